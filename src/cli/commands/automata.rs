//! The commands that build or run an automaton.

use std::path::PathBuf;

use clap::Args;

use super::grammars::write_as;
use super::{SOURCE, STEPS, WORD};
use crate::cli::options::{acceptance, one_of};
use crate::cli::{Exit, Outcome, Session};
use crate::pda::{Acceptance, Method};
use crate::render::{Detail, Subject};
use crate::report::{self, AutomatonReport, PdaOptions};
use crate::source::Source;

const METHODS: [(&str, Method); 5] = [
    ("cnf", Method::Cnf),
    ("top-down", Method::TopDown),
    ("greibach", Method::Greibach),
    ("bottom-up", Method::BottomUp),
    ("sipser", Method::Sipser),
];

#[derive(Args)]
struct Display {
    #[arg(long, help = STEPS)]
    steps: bool,
    /// Show the transition table in place of the moves or the diagram
    #[arg(long)]
    table: bool,
}

impl Display {
    fn show(&self, session: &mut Session<'_>, report: AutomatonReport) -> Outcome {
        session.reporter.remarks(&report.notes, usize::MAX);
        if let Some(format) = session.output.file_format
            && !self.steps
            && !self.table
        {
            return write_as(session, &Source::Pda(report.pda), format);
        }
        session.output.ask_for([(self.steps, Detail::Steps), (self.table, Detail::Table)]);
        session.output.show(&report, Subject::Unnamed).map(|()| Exit::Yes)
    }
}

#[derive(Args)]
pub(in crate::cli) struct Pda {
    #[arg(help = SOURCE)]
    source: PathBuf,
    /// How to build it from a grammar [default: cnf]
    #[arg(long, value_parser = one_of(METHODS))]
    method: Option<Method>,
    /// Convert it to accept by final state or by empty stack
    #[arg(long, value_name = "MODE", value_parser = acceptance())]
    accept: Option<Acceptance>,
    /// Convert it to have one state
    #[arg(long, conflicts_with = "accept")]
    single_state: bool,
    #[command(flatten)]
    display: Display,
}

impl Pda {
    pub(in crate::cli) fn run(self, session: &mut Session<'_>) -> Outcome {
        let mut options = PdaOptions::default().with_single_state(self.single_state);
        if let Some(method) = self.method {
            options = options.with_method(method);
        }
        if let Some(acceptance) = self.accept {
            options = options.with_acceptance(acceptance);
        }
        let report = report::pda(&session.source(&self.source)?, options, &session.budget)?;
        self.display.show(session, report)
    }
}

#[derive(Args)]
pub(in crate::cli) struct Complement {
    /// A deterministic automaton in any format; - is standard input
    #[arg(value_name = "PDA")]
    source: PathBuf,
    #[command(flatten)]
    display: Display,
}

impl Complement {
    pub(in crate::cli) fn run(self, session: &mut Session<'_>) -> Outcome {
        let report = report::complement(&session.source(&self.source)?, &session.budget)?;
        self.display.show(session, report)
    }
}

#[derive(Args)]
pub(in crate::cli) struct Run {
    /// An automaton in any format, or a grammar to build one from; - is standard input
    #[arg(value_name = "PDA")]
    source: PathBuf,
    #[arg(help = WORD, allow_negative_numbers = true)]
    word: String,
}

impl Run {
    pub(in crate::cli) fn run(self, session: &mut Session<'_>) -> Outcome {
        let source = session.source(&self.source)?;
        let report = report::run(&source, &self.word, session.tokens, &session.budget)?;
        session.show(&report, &report.notes, Subject::Unnamed)?;
        Ok(report.run().is_accepting().into())
    }
}
