//! The commands whose result is a grammar, and `convert`.

use std::path::PathBuf;

use clap::Args;
use serde_json::json;

use super::{SOURCE, STEPS};
use crate::cli::options::{self, WRITABLE, one_of};
use crate::cli::{Exit, Outcome, Session, wrong_call};
use crate::formats::json::grammar_file;
use crate::formats::{self, Format};
use crate::pda::Translation;
use crate::render::{Block, json, views};
use crate::source::Source;
use crate::transform::{self, CnfOptions, Order, Stage, Step, Transformation};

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

/// What a symbol costs in a laid-out grammar.
const SYMBOL_BYTES: usize = 200;

/// A grammar with more symbols is printed without alignment or colour, which takes far less memory.
const MAX_LAID_OUT: usize = 100_000;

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
fn show(
    session: &mut Session<'_>,
    grammar: &crate::Grammar,
    title: &str,
    steps: Option<&[Step]>,
) -> Outcome {
    match (steps, session.output.file_format) {
        (None, Some(format)) => {
            return write_as(session, &Source::Grammar(grammar.clone()), format);
        }
        (None, None) => {
            if grammar.distinct_productions().count() < grammar.productions().len() {
                session
                    .reporter
                    .note("a production stands twice, and counts once when this is read back");
            }
            if session.output.is_text() && grammar.size() > MAX_LAID_OUT {
                return session.output.write(&grammar.to_string()).map(|()| Exit::Yes);
            }
            session.budget.meter("showing the grammar").fits(grammar.size() * SYMBOL_BYTES)?;
            session
                .output
                .either(|| json::line(&grammar_file(grammar)), || views::grammar::view(grammar))?;
        }
        (Some(steps), _) => {
            views::steps::afford(steps, &session.budget)?;
            let object = || {
                json::line(&json::merged(
                    json!(grammar_file(grammar)),
                    json!({"steps": json::steps(steps)}),
                ))
            };
            session.output.either(object, || {
                [
                    views::steps::view(steps),
                    vec![Block::heading(title)],
                    views::grammar::view(grammar),
                ]
                .concat()
            })?;
        }
    }
    Ok(Exit::Yes)
}

#[derive(Args)]
pub(in crate::cli) struct Cnf {
    #[arg(help = SOURCE)]
    source: PathBuf,
    #[arg(long, help = STEPS)]
    steps: bool,
    /// `compact` splits long right sides first; `textbook` removes ε first, which can be exponential
    #[arg(long, default_value = "compact", value_parser = one_of([("compact", Order::Compact), ("textbook", Order::Textbook)]))]
    order: Order,
    /// Leave the empty word out of the language
    #[arg(long)]
    drop_empty: bool,
}

impl Cnf {
    pub(in crate::cli) fn run(self, session: &mut Session<'_>) -> Outcome {
        let options = CnfOptions::default().with_order(self.order).with_drop_empty(self.drop_empty);
        let cnf = transform::Cnf::with_options(
            &session.grammar(&self.source)?,
            options,
            &session.budget,
        )?;
        show(session, &cnf, "Chomsky normal form", self.steps.then(|| cnf.steps()))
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
        let gnf = Transformation::greibach(&session.grammar(&self.source)?, &session.budget)?;
        show(session, gnf.grammar(), "Greibach normal form", self.steps.then(|| gnf.steps()))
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
        let result =
            Transformation::of(&session.grammar(&self.source)?, &self.stages, &session.budget)?;
        show(session, result.grammar(), "The result", self.steps.then(|| result.steps()))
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
        match session.source(&self.source)? {
            Source::Pda(pda) if self.steps && !session.output.is_json() => {
                let translation = Translation::new(&pda, &session.budget)?;
                session
                    .output
                    .blocks(views::automata::translation(&translation))
                    .map(|()| Exit::Yes)
            }
            source => show(session, &source.to_grammar(&session.budget)?, "", None),
        }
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
        let format = self
            .to
            .or(session.output.file_format)
            .or(session.output.is_json().then_some(Format::Json));
        let format = format.ok_or_else(|| {
            wrong_call("no format to write is named", "pass --to, such as --to jflap")
        })?;
        let source = if format == Format::Yacc {
            session.source_with_precedence(&self.source)?
        } else {
            session.source(&self.source)?
        };
        write_as(session, &source, format)
    }
}
