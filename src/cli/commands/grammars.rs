//! The commands whose result is a grammar, and `convert`.

use std::path::PathBuf;

use clap::Args;

use super::{SOURCE, STEPS};
use crate::cli::options::{self, WRITABLE, one_of};
use crate::cli::{Exit, Outcome, Session, wrong_call};
use crate::formats::{self, Format};
use crate::render::{self, Detail, Subject};
use crate::report::{self, GrammarReport};
use crate::source::Source;
use crate::transform::{CnfOptions, Order, Stage};

const ORDERS: [(&str, Order); 2] = [("compact", Order::Compact), ("textbook", Order::Textbook)];

const STAGES: [(&str, Stage); 8] = [
    ("start", Stage::Start),
    ("term", Stage::Term),
    ("bin", Stage::Bin),
    ("epsilon", Stage::Epsilon),
    ("unit", Stage::Unit),
    ("useless", Stage::Useless),
    ("left-recursion", Stage::LeftRecursion),
    ("left-factor", Stage::LeftFactor),
];

pub(super) fn write_as(session: &mut Session<'_>, source: &Source, format: Format) -> Outcome {
    // Of the extensions, only `.pcfg` stands for NLTK.
    let written = if format == Format::Nltk && session.output.file_format == Some(format) {
        formats::write_pcfg(source, &session.budget)?
    } else {
        formats::write(source, format, &session.budget)?
    };
    session.reporter.remarks(&written.notes, usize::MAX);
    session.output.write(&written.text).map(|()| Exit::Yes)
}

/// Shows a grammar, after the steps that led to it if they are wanted.
fn show(session: &mut Session<'_>, report: GrammarReport, has_steps: bool) -> Outcome {
    session.reporter.remarks(&report.notes, usize::MAX);
    let grammar = &report.grammar;
    if !has_steps {
        if let Some(format) = session.output.file_format {
            return write_as(session, &Source::Grammar(grammar.clone()), format);
        }
        if grammar.distinct_productions().count() < grammar.productions().len() {
            session
                .reporter
                .note("a production stands twice, and counts once when this is read back");
        }
    }
    session.output.ask_for([(has_steps, Detail::Steps)]);
    session.output.show(&report, Subject::Unnamed).map(|()| Exit::Yes)
}

#[derive(Args)]
pub(in crate::cli) struct Cnf {
    #[arg(help = SOURCE)]
    source: PathBuf,
    #[arg(long, help = STEPS)]
    steps: bool,
    /// `compact` splits long right sides first; `textbook` removes ε first, which can be exponential
    #[arg(long, default_value = "compact", value_parser = one_of(ORDERS))]
    order: Order,
    /// Leave the empty word out of the language
    #[arg(long)]
    drop_empty: bool,
}

impl Cnf {
    pub(in crate::cli) fn run(self, session: &mut Session<'_>) -> Outcome {
        let options = CnfOptions::default().with_order(self.order).with_drop_empty(self.drop_empty);
        let report = report::cnf(&session.source(&self.source)?, options, &session.budget)?;
        show(session, report, self.steps)
    }
}

#[derive(Args)]
pub(in crate::cli) struct Gnf {
    #[arg(help = SOURCE)]
    source: PathBuf,
    #[arg(long, help = STEPS)]
    steps: bool,
}

impl Gnf {
    pub(in crate::cli) fn run(self, session: &mut Session<'_>) -> Outcome {
        let report = report::gnf(&session.source(&self.source)?, &session.budget)?;
        show(session, report, self.steps)
    }
}

#[derive(Args)]
pub(in crate::cli) struct Transform {
    #[arg(help = SOURCE)]
    source: PathBuf,
    /// The stages, in the order in which they are applied
    #[arg(value_name = "STAGE", required = true, value_parser = one_of(STAGES))]
    stages: Vec<Stage>,
    #[arg(long, help = STEPS)]
    steps: bool,
}

impl Transform {
    pub(in crate::cli) fn run(self, session: &mut Session<'_>) -> Outcome {
        let source = session.source(&self.source)?;
        let report = report::transform(&source, &self.stages, &session.budget)?;
        show(session, report, self.steps)
    }
}

#[derive(Args)]
pub(in crate::cli) struct Grammar {
    #[arg(help = SOURCE)]
    source: PathBuf,
    #[arg(long, help = STEPS)]
    steps: bool,
}

impl Grammar {
    pub(in crate::cli) fn run(self, session: &mut Session<'_>) -> Outcome {
        let report = report::grammar(&session.source(&self.source)?, &session.budget)?;
        let has_steps = self.steps && report.translation.is_some();
        show(session, report, has_steps)
    }
}

#[derive(Args)]
pub(in crate::cli) struct Convert {
    #[arg(help = SOURCE)]
    source: PathBuf,
    /// The format to write; the extension of --output can stand in for it
    #[arg(long, value_name = "FORMAT", value_parser = options::formats(WRITABLE))]
    to: Option<Format>,
}

impl Convert {
    pub(in crate::cli) fn run(self, session: &mut Session<'_>) -> Outcome {
        let as_json = (session.output.format() == render::Format::Json).then_some(Format::Json);
        let Some(format) = self.to.or(session.output.file_format).or(as_json) else {
            return Err(
                wrong_call("no format to write is named", "pass --to, such as --to jflap").into()
            );
        };
        let source = session.source(&self.source)?;
        if format != Format::Yacc && matches!(source, Source::Grammar(_)) {
            session.reporter.remarks(&report::grammar(&source, &session.budget)?.notes, usize::MAX);
        }
        write_as(session, &source, format)
    }
}
