//! `ll` and `lr`.

use std::path::PathBuf;

use clap::Args;

use super::SOURCE;
use crate::cli::options::one_of;
use crate::cli::{Exit, Outcome, Session, wrong_call};
use crate::error::Result;
use crate::grammar::{Grammar, Word};
use crate::lr::Method;
use crate::render::json;
use crate::render::views::{self, Parts};
use crate::tables::{Ending, Trace};
use crate::text::listed;
use crate::{ll, lr};

const METHODS: [(&str, Method); 4] = [
    ("lr0", Method::Lr0),
    ("slr", Method::Slr),
    ("lalr", Method::Lalr),
    ("canonical", Method::Canonical(1)),
];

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
    /// Explain at most this many conflicts
    #[arg(long, value_name = "N", default_value = "200")]
    limit: usize,
}

impl Common {
    /// Says what was removed from the grammar, and reads the word.
    fn prepare(
        &self,
        session: &Session<'_>,
        given: &Grammar,
        useful: &Grammar,
    ) -> Result<Option<Word>> {
        let useless: Vec<_> = given
            .nonterminals()
            .filter(|&own| useful.find(given.name(own)).is_none())
            .map(|own| given.spell(own))
            .collect();
        if !useless.is_empty() {
            session
                .reporter
                .note(format!("useless nonterminals were removed first: {}", listed(useless, 10)));
        }
        self.word.as_ref().map(|text| session.word(useful, text)).transpose()
    }

    /// With a word, the trace is the point, and the conflicts go unexplained.
    fn examples_wanted(&self) -> usize {
        if self.word.is_some() { 0 } else { self.limit }
    }
}

fn exit_of<A>(trace: &Trace<A>) -> Exit {
    matches!(trace.ending, Ending::Accepted(_)).into()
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
        let Self { common, .. } = &self;
        let (grammar, budget) = (session.grammar(&common.source)?, &session.silent_budget);
        let options =
            ll::Options::default().with_k(common.k.unwrap_or(1).into()).with_strong(self.strong);
        let table = ll::Table::new(&grammar, options, &session.budget)?;
        let word = common.prepare(session, &grammar, table.grammar())?;
        let examples = views::examples(
            table.conflicts(),
            common.examples_wanted(),
            budget,
            |conflict, meter| table.example_metered(conflict, meter),
        )?;
        let parts = Parts { table: common.table, rounds: self.steps, ..Parts::default() };
        let object = || json::ll_table(&table, &examples, common.table);
        let report =
            || views::ll::report(&table, &examples, parts, &common.source.display().to_string());
        let Some(word) = word else {
            session.output.either(|| json::line(&object()), report)?;
            return Ok(table.conflicts().is_empty().into());
        };
        let trace = table.trace(&word, &session.budget)?;
        let steps = views::ll::trace(&table, &trace, budget)?;
        let head =
            || if common.table || self.steps { report() } else { vec![views::ll::summary(&table)] };
        let line = || {
            json::line_with_trace(object(), &trace, |action| {
                json::ll_action(table.grammar(), action)
            })
        };
        session.output.either(line, || [head(), steps].concat())?;
        Ok(exit_of(&trace))
    }
}

#[derive(Args)]
pub(in crate::cli) struct Lr {
    #[command(flatten)]
    common: Common,
    /// How lookaheads are found [default: lalr, and canonical if -k or a Yacc file asks for it]
    #[arg(long, value_parser = one_of(METHODS))]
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
        let Self { common, .. } = &self;
        let (grammar, budget) = (
            session.source_with_precedence(&common.source)?.to_grammar(&session.budget)?,
            &session.silent_budget,
        );
        let mut options = lr::Options::default();
        if self.method.is_some() || common.k.is_some() {
            options = options.with_method(self.method()?);
        }
        let table = lr::Table::new(&grammar, options, &session.budget)?;
        session.reporter.remarks(table.unmet_expectation().as_slice(), 1);
        let word = common.prepare(session, &grammar, table.grammar())?;
        let examples = views::examples(
            table.conflicts(),
            common.examples_wanted(),
            budget,
            |conflict, meter| table.example_metered(conflict, meter),
        )?;
        let diagram = session.output.draws() && !common.table;
        let parts = Parts {
            table: common.table,
            items: self.items,
            resolutions: self.resolved,
            diagram,
            ..Parts::default()
        };
        let object = || json::lr_table(&table, &examples, common.table, self.resolved);
        let report =
            || views::lr::report(&table, &examples, parts, &common.source.display().to_string());
        let Some(word) = word else {
            session.output.either(|| json::line(&object()), report)?;
            return Ok(table.conflicts().is_empty().into());
        };
        let trace = table.trace(&word, &session.budget)?;
        let steps = views::lr::trace(&table, &trace, budget)?;
        let head = || {
            if common.table || self.items || self.resolved {
                report()
            } else {
                vec![views::lr::summary(&table)]
            }
        };
        let line = || {
            json::line_with_trace(object(), &trace, |action| {
                json::lr_action(table.grammar(), action)
            })
        };
        session.output.either(line, || [head(), steps].concat())?;
        Ok(exit_of(&trace))
    }
}
