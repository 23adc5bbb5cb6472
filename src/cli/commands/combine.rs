//! The operations on languages.

use std::path::PathBuf;

use clap::{Args, Subcommand};

use super::grammars::show;
use super::{SOURCE, STEPS};
use crate::cli::session::name;
use crate::cli::{Outcome, Session, wrong_call};
use crate::combine::{Operation, Regular};
use crate::error::Result;
use crate::report;

#[derive(Args)]
pub(in crate::cli) struct Combine {
    #[command(subcommand)]
    operation: Call,
    #[arg(long, global = true, help = STEPS)]
    steps: bool,
}

#[derive(Subcommand)]
enum Call {
    /// The words of either language
    Union(Two),
    /// A word of the first language, followed by one of the second
    Concat(Two),
    /// Any number of words in a row
    Star(One),
    /// Each word backwards
    Reverse(One),
    /// The words that a regular language has too
    Intersect(WithRegular),
    /// The words that a regular language does not have
    Minus(WithRegular),
}

#[derive(Args)]
struct One {
    #[arg(help = SOURCE)]
    source: PathBuf,
}

#[derive(Args)]
struct Two {
    #[arg(help = SOURCE)]
    source: PathBuf,
    /// The second grammar or automaton
    other: PathBuf,
}

#[derive(Args)]
struct WithRegular {
    #[arg(help = SOURCE)]
    source: PathBuf,
    /// A finite automaton, or a grammar that is regular by its form
    #[arg(required_unless_present = "regex", conflicts_with = "regex")]
    regular: Option<PathBuf>,
    /// A pattern that the whole word must match; a blank in it matches between two tokens
    #[arg(long, value_name = "PATTERN", allow_hyphen_values = true)]
    regex: Option<String>,
}

impl WithRegular {
    fn language(&self, session: &Session<'_>) -> Result<Regular> {
        match &self.regular {
            Some(path) if !path.exists() && name(path).contains(['*', '|', '(', '+']) => {
                Err(wrong_call(
                    format!("there is no file `{}`", name(path)),
                    "a pattern comes after --regex",
                ))
            }
            Some(path) => Regular::of(&session.operand(path)?, &session.budget),
            None => Regular::pattern(self.regex.as_deref().unwrap_or_default(), &session.budget),
        }
    }
}

impl Combine {
    pub(in crate::cli) fn run(self, session: &mut Session<'_>) -> Outcome {
        let source = session.source(match &self.operation {
            Call::Union(two) | Call::Concat(two) => &two.source,
            Call::Star(one) | Call::Reverse(one) => &one.source,
            Call::Intersect(with) | Call::Minus(with) => &with.source,
        })?;
        let combine =
            |operation: Operation<'_>| report::combine(&source, operation, &session.budget);
        let report = match &self.operation {
            Call::Union(two) => combine(Operation::Union(&session.operand(&two.other)?)),
            Call::Concat(two) => combine(Operation::Concat(&session.operand(&two.other)?)),
            Call::Star(_) => combine(Operation::Star),
            Call::Reverse(_) => combine(Operation::Reverse),
            Call::Intersect(with) => combine(Operation::Intersect(&with.language(session)?)),
            Call::Minus(with) => combine(Operation::Minus(&with.language(session)?)),
        }?;
        show(session, report, self.steps)
    }
}
