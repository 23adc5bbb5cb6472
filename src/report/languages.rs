//! The questions about a whole language that a search may leave undecided.

use super::{Advice, Job};
use crate::budget::{Budget, Meter};
use crate::cyk::Parser;
use crate::diagnostic::Diagnostic;
use crate::error::Result;
use crate::language::{
    Ambiguity, Bound, Comparer, Comparison, Search, Which, find_ambiguity_metered,
};
use crate::source::Source;

fn further(bound: &Bound) -> Advice {
    bound.limit.as_ref().map_or(Advice::SearchLonger, |limit| Advice::Raise(limit.resource()))
}

/// The answer of [`equiv`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct EquivReport {
    /// The verdict, with its witness, proof or bound.
    pub comparison: Comparison,
    /// How to search further, if it is undecided.
    pub advice: Option<Advice>,
    /// Choices that were made on the way.
    pub notes: Vec<Diagnostic>,
}

/// Whether two sources have the same language.
///
/// # Errors
/// As for [`grammar`](super::grammar).
pub fn equiv(
    first: &Source,
    second: &Source,
    search: Search,
    budget: &Budget,
) -> Result<EquivReport> {
    let mut job = Job::new(budget);
    let (first, second) = (job.grammar(first)?, job.grammar(second)?);
    let comparison =
        job.meter.scratch(|meter| Comparer::new([&first, &second], search, meter)?.compare(meter))?;
    let mut advice = None;
    match &comparison {
        Comparison::Equal(_) => {}
        Comparison::Undecided(bound) => advice = Some(further(bound)),
        Comparison::Different(difference) => {
            let rejecting = if difference.accepted_by == Which::First { &second } else { &first };
            let (parser, text) = (Parser::new(rejecting), difference.tree.word().text());
            let accepts_text = |meter: &mut Meter| {
                Ok(parser
                    .recognize_metered(&parser.read_metered(text, meter)?, meter)?
                    .is_accepted())
            };
            if job.meter.attempt(u64::MAX, accepts_text)? == Some(true) {
                job.note("both accept this text, but cut it into different terminals");
            }
        }
    }
    Ok(EquivReport { comparison, advice, notes: job.notes })
}

/// The answer of [`ambiguity`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct AmbiguityReport {
    /// The verdict, with its witness, proof or bound.
    pub ambiguity: Ambiguity,
    /// How to search further, if it is undecided.
    pub advice: Option<Advice>,
    /// Choices that were made on the way.
    pub notes: Vec<Diagnostic>,
}

/// Whether some word has two trees.
///
/// # Errors
/// As for [`grammar`](super::grammar).
pub fn ambiguity(source: &Source, search: Search, budget: &Budget) -> Result<AmbiguityReport> {
    let mut job = Job::new(budget);
    let ambiguity = find_ambiguity_metered(&job.grammar(source)?, search, &mut job.meter)?;
    let advice = match &ambiguity {
        Ambiguity::Undecided(bound) => Some(further(bound)),
        _ => None,
    };
    Ok(AmbiguityReport { ambiguity, advice, notes: job.notes })
}
