//! `ll` and `lr`.

use std::path::PathBuf;

use clap::Args;

use super::{BLANK, SOURCE};
use crate::cli::options::one_of;
use crate::cli::wording::LR_METHODS;
use crate::cli::{Exit, Outcome, Session, wrong_call};
use crate::error::Result;
use crate::lr::Method;
use crate::render::views::tables::{Family, Section};
use crate::render::{Detail, Subject};
use crate::report::{self, LlReport, LrReport, TableOptions, TableReport};
use crate::tables::Ending;
use crate::{ll, lr};

#[derive(Args)]
struct Common {
    #[arg(help = SOURCE)]
    source: PathBuf,
    /// A word, to trace the parser on it
    #[arg(allow_negative_numbers = true)]
    word: Option<String>,
    /// Look this many terminals ahead [default: 1]
    #[arg(short, value_parser = clap::value_parser!(u16).range(..=1_000))]
    k: Option<u16>,
    /// Show the table, however large it is
    #[arg(long)]
    table: bool,
    #[arg(long, help = BLANK, conflicts_with = "word")]
    blank: bool,
    /// Explain at most this many conflicts
    #[arg(long, value_name = "N", default_value = "200")]
    limit: usize,
}

impl Common {
    /// The conflicts are explained later, so that the verdict need not wait for their examples.
    fn wanted(&self, session: &Session<'_>) -> TableOptions {
        let wanted = TableOptions::default().with_explanations(0);
        match &self.word {
            Some(text) => wanted.with_word(text, session.tokens),
            None => wanted,
        }
    }

    fn show<T: Family>(
        &self,
        session: &mut Session<'_>,
        mut report: TableReport<T, T::Action>,
        explain: fn(&mut TableReport<T, T::Action>, usize) -> Result<()>,
    ) -> Outcome {
        session.output.ask_for([(self.table, Detail::Table)]);
        session.output.ask_for_blanks(self.blank)?;
        session.show(&Section::Verdict(&report), &report.notes, Subject::Unnamed)?;
        if self.blank {
            return Ok(Exit::Yes);
        }
        session.output.flush()?;
        // With a word, the trace is the point, and the conflicts go unexplained.
        if self.word.is_none() {
            explain(&mut report, self.limit)?;
        }
        session.output.show(&Section::Conflicts(&report), Subject::Unnamed)?;
        Ok(match &report.trace {
            Some(trace) => matches!(trace.ending, Ending::Accepted(_)).into(),
            None => (report.table.conflict_count() == 0).into(),
        })
    }
}

#[derive(Args)]
pub(in crate::cli) struct Ll {
    #[command(flatten)]
    common: Common,
    /// Give each nonterminal one row, whatever its context
    #[arg(long)]
    strong: bool,
    /// Show how FIRST and FOLLOW grow, round by round
    #[arg(long)]
    steps: bool,
}

impl Ll {
    pub(in crate::cli) fn run(self, session: &mut Session<'_>) -> Outcome {
        let Self { common, strong, steps } = self;
        let options =
            ll::Options::default().with_k(common.k.unwrap_or(1).into()).with_strong(strong);
        let source = session.source(&common.source)?;
        let report = report::ll(&source, options, &common.wanted(session), &session.budget)?;
        session.output.advise_on("ll", &common.source);
        session.output.ask_for([(steps, Detail::Steps)]);
        common.show(session, report, LlReport::explain)
    }
}

#[derive(Args)]
pub(in crate::cli) struct Lr {
    #[command(flatten)]
    common: Common,
    /// How lookaheads are found [default: lalr, and canonical if -k or a Yacc file asks for it]
    #[arg(long, value_parser = one_of(LR_METHODS))]
    method: Option<Method>,
    /// Show the item sets, however many there are
    #[arg(long)]
    items: bool,
    /// List the conflicts that precedence resolves
    #[arg(long)]
    resolved: bool,
}

impl Lr {
    fn method(&self) -> Result<Method> {
        match (self.method, self.common.k.map(usize::from)) {
            (None | Some(Method::Lalr), None | Some(1)) => Ok(Method::Lalr),
            (None | Some(Method::Canonical(_)), k) => Ok(Method::Canonical(k.unwrap_or(1))),
            (Some(Method::Slr), None | Some(1)) => Ok(Method::Slr),
            (Some(Method::Lr0), None | Some(0)) => Ok(Method::Lr0),
            (Some(method), _) => Err(wrong_call(
                format!("{method} has a fixed lookahead"),
                "pass -k with --method canonical",
            )),
        }
    }

    pub(in crate::cli) fn run(self, session: &mut Session<'_>) -> Outcome {
        let common = &self.common;
        let source = session.source(&common.source)?;
        let mut options = lr::Options::default();
        if self.method.is_some() || common.k.is_some() {
            options = options.with_method(self.method()?);
        }
        let report = report::lr(&source, options, &common.wanted(session), &session.budget)?;
        session.output.advise_on("lr", &common.source);
        session.output.ask_for([(self.items, Detail::Items), (self.resolved, Detail::Resolutions)]);
        common.show(session, report, LrReport::explain)
    }
}
