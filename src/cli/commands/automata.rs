//! The commands that build or run an automaton.

use std::path::{Path, PathBuf};

use clap::Args;
use serde_json::json;

use super::grammars::write_as;
use super::{SOURCE, STEPS, WORD};
use crate::cli::options::{acceptance, one_of};
use crate::cli::{Exit, Outcome, Session, wrong_call};
use crate::error::Result;
use crate::formats::json::pda_file;
use crate::pda::{self, Acceptance, Construction, Method};
use crate::render::views::automata as view;
use crate::render::{Block, json};
use crate::source::Source;

const METHODS: [(&str, Method); 4] = [
    ("cnf", Method::Cnf),
    ("top-down", Method::TopDown),
    ("greibach", Method::Greibach),
    ("bottom-up", Method::BottomUp),
];

/// An automaton, and the constructions that led to it with their titles.
struct Built {
    pda: pda::Pda,
    history: Vec<(&'static str, Construction)>,
}

impl Built {
    /// A grammar becomes an automaton by `method`.
    fn load(session: &Session<'_>, path: &Path, method: Option<Method>) -> Result<Self> {
        match (session.source(path)?, method) {
            (Source::Pda(pda), None) => Ok(Self { pda, history: Vec::new() }),
            (source, method) => {
                let construction = Construction::from_grammar(
                    &source.to_grammar(&session.budget)?,
                    method.unwrap_or_default(),
                    &session.budget,
                )?;
                Ok(Self {
                    pda: construction.pda().clone(),
                    history: vec![("From the grammar to an automaton", construction)],
                })
            }
        }
    }

    fn then(&mut self, title: &'static str, construction: Construction) {
        self.pda = construction.pda().clone();
        self.history.push((title, construction));
    }
}

#[derive(Args)]
struct Display {
    #[arg(long, help = STEPS)]
    steps: bool,
    /// Show the transition table in place of the moves or the diagram
    #[arg(long)]
    table: bool,
}

impl Display {
    fn show(&self, session: &mut Session<'_>, Built { pda, history }: Built) -> Outcome {
        if let Some(format) = session.output.file_format.filter(|_| !self.steps && !self.table) {
            return write_as(session, &Source::Pda(pda), format);
        }
        let cells = if self.table {
            pda.moves().len().min(pda.states().len() * (pda.stack_symbols().len() + 1))
                * pda.alphabet().len()
        } else {
            0
        };
        session.budget.meter("showing the automaton").fits(cells.saturating_mul(100))?;
        let object = || match self.steps {
            true => json::line(&json::merged(
                json!(pda_file(&pda)),
                json!({"steps": json::constructions(history.iter().map(|(_, built)| built))}),
            )),
            false => json::line(&pda_file(&pda)),
        };
        let has_diagram = session.output.draws() && !self.table;
        session.output.either(object, || {
            let mut blocks: Vec<Block> = history
                .iter()
                .filter(|_| self.steps)
                .flat_map(|(title, built)| view::construction(title, built))
                .collect();
            blocks.extend((!blocks.is_empty()).then(|| Block::heading("The automaton")));
            blocks.extend(has_diagram.then(|| view::diagram(&pda)));
            blocks.extend(if self.table {
                view::transition_table(&pda)
            } else {
                vec![view::moves(&pda)]
            });
            blocks
        })?;
        Ok(Exit::Yes)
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
        let mut built = Built::load(session, &self.source, self.method)?;
        if let Some(acceptance) = self.accept {
            let title = if acceptance == Acceptance::FinalState {
                "To acceptance by final state"
            } else {
                "To acceptance by empty stack"
            };
            built.then(title, Construction::accepting_by(&built.pda, acceptance));
        }
        if self.single_state {
            built.then(
                "To a single state",
                Construction::single_state(&built.pda, &session.budget)?,
            );
        }
        self.display.show(session, built)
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
        let mut built = Built::load(session, &self.source, None)?;
        if !built.history.is_empty() && built.pda.clash().is_some() {
            return Err(wrong_call(
                "this is a grammar, and the automaton that is built from it is not deterministic",
                "give a deterministic automaton",
            )
            .into());
        }
        built.then("The complement", Construction::complement(&built.pda, &session.budget)?);
        self.display.show(session, built)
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
        let Built { pda, history } = Built::load(session, &self.source, None)?;
        if !history.is_empty() {
            session.reporter.note(
                "the source is a grammar, so this runs the automaton that `cykada pda` prints",
            );
        }
        let run = pda.run(pda.alphabet().typed(&self.word), session.tokens, &session.budget)?;
        let is_json = session.output.is_json();
        let shown: usize =
            run.glimpses(0).map(|(_, height)| 4_000 + if is_json { 64 * height } else { 0 }).sum();
        session.budget.meter("showing the computation").fits(shown)?;
        session.output.either(|| json::line(&json::run(&run)), || view::run(&run))?;
        Ok(run.is_accepting().into())
    }
}
