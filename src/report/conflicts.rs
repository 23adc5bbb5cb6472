//! Why a table has a conflict, and what may remove it.

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashSet;

use super::Advice;
use crate::budget::{Meter, SEARCH_STEPS};
use crate::error::{Error, Resource, Result};
use crate::tables::{Example, Witness};
use crate::transform::Stage;
use crate::{ll, lr};

/// What a node of a witness's tree takes, and what it can take to show it.
const NODE_BYTES: usize = 64;
const SHOWN_NODE_BYTES: usize = 2_000;

/// The likely cause of a conflict.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Diagnosis {
    /// One word needs two of the choices.
    Ambiguous,
    /// The nonterminal is useless, so no input gets there.
    Useless,
    /// The nonterminal is left-recursive.
    LeftRecursive,
    /// The right sides begin alike.
    CommonPrefix,
    /// The choices are needed after different inputs, which a finer table may tell apart.
    CoarseTable,
    /// Precedence sends the parser another way on the example's input.
    Barred,
    /// None of the above: more lookahead may decide it.
    ShortLookahead,
    /// No example was found within the budget.
    Unknown,
}

/// What is known about one conflict.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Explanation {
    /// An input that reaches it.
    pub example: Option<Example>,
    /// Its likely cause.
    pub diagnosis: Diagnosis,
    /// What to try.
    pub advice: Option<Advice>,
}

/// An example, or what ran out, or neither if no input reaches the conflict.
pub(super) type Sought = Result<Example, Option<Resource>>;

/// Seeks an example for each conflict. They share the steps of one search, and each may take half
/// of what is left, so that a hopeless one does not starve the rest.
pub(super) fn examples<C>(
    conflicts: &[C],
    find: impl Fn(&C, &mut Meter) -> Result<Example>,
    meter: &mut Meter,
) -> Result<Vec<Sought>> {
    let end = meter.steps().saturating_add(meter.steps_left_or(2 * SEARCH_STEPS));
    // An example that left no room to show the report would do more harm than good.
    let mut nodes_left = meter.room() / SHOWN_NODE_BYTES;
    let mut all = Vec::new();
    for conflict in conflicts {
        let found = meter.within(end.saturating_sub(meter.steps()) / 2, |meter| {
            let example = meter.scratch(|meter| find(conflict, meter))?;
            let nodes: usize = example.witnesses.iter().map(|witness| witness.tree.size()).sum();
            nodes_left = nodes_left.checked_sub(nodes).ok_or_else(|| meter.out_of_memory())?;
            meter.hold(nodes * NODE_BYTES).map(|()| example)
        });
        all.push(match found {
            Ok(example) => Ok(example),
            Err(Error::Limit(limit)) => Err(Some(limit.resource())),
            Err(Error::Unsuitable(_)) => Err(None),
            Err(error) => return Err(error),
        });
        meter.progress(all.len(), conflicts.len());
    }
    Ok(all)
}

/// Whether two choices are needed by one and the same word at the same place.
fn shows_ambiguity(example: &Example) -> bool {
    let [first, second, ..] = &example.witnesses[..] else { return false };
    first.has_lookahead
        && second.has_lookahead
        && first.position == second.position
        && first.tree.word().text() == second.tree.word().text()
}

/// Whether the choices never really compete after one input.
fn is_artefact(example: &Example) -> bool {
    fn prefix(witness: &Witness) -> impl Iterator<Item = &str> {
        witness.tree.word().pieces().take(witness.position)
    }
    let differs = |witness: &Witness| prefix(witness).ne(prefix(&example.witnesses[0]));
    example.witnesses.iter().any(|witness| !witness.has_lookahead || differs(witness))
}

fn begin_alike(table: &ll::Table, conflict: &ll::Conflict) -> bool {
    let rights = conflict.productions.iter().map(|&id| table.grammar().production(id).right());
    let mut seen = FxHashSet::default();
    !rights.filter_map(<[_]>::first).all(|first| seen.insert(first))
}

pub(super) fn of_ll(
    table: &ll::Table,
    left_recursive: &FixedBitSet,
    conflict: &ll::Conflict,
    sought: Sought,
) -> Explanation {
    let k = table.lookaheads().k();
    let transform = |stage| Some(Advice::Transform(stage));
    let (diagnosis, advice) = match &sought {
        _ if table.is_useless(conflict) => (Diagnosis::Useless, transform(Stage::Useless)),
        _ if left_recursive.contains(conflict.nonterminal.index()) => {
            (Diagnosis::LeftRecursive, transform(Stage::LeftRecursion))
        }
        Ok(example) if shows_ambiguity(example) => {
            (Diagnosis::Ambiguous, Some(Advice::FindAmbiguity))
        }
        _ if begin_alike(table, conflict) => {
            (Diagnosis::CommonPrefix, transform(Stage::LeftFactor))
        }
        Err(lacking) => (Diagnosis::Unknown, lacking.map(Advice::Raise)),
        Ok(example) if k > 1 && table.is_strong() && is_artefact(example) => {
            (Diagnosis::CoarseTable, Some(Advice::Lookahead(k)))
        }
        Ok(_) => (Diagnosis::ShortLookahead, Some(Advice::Lookahead(k + 1))),
    };
    Explanation { example: sought.ok(), diagnosis, advice }
}

pub(super) fn of_lr(table: &lr::Table, sought: Sought) -> Explanation {
    let finer = match table.method() {
        lr::Method::Lr0 => Some(lr::Method::Slr),
        lr::Method::Slr => Some(lr::Method::Lalr),
        lr::Method::Lalr => Some(lr::Method::Canonical(1)),
        lr::Method::Canonical(_) => None,
    };
    let (diagnosis, advice) = match &sought {
        Err(lacking) => (Diagnosis::Unknown, lacking.map(Advice::Raise)),
        Ok(example) if example.is_barred => (Diagnosis::Barred, None),
        Ok(example) if shows_ambiguity(example) => {
            (Diagnosis::Ambiguous, Some(Advice::FindAmbiguity))
        }
        Ok(example) if finer.is_some() && is_artefact(example) => {
            (Diagnosis::CoarseTable, finer.map(Advice::Method))
        }
        Ok(_) => (Diagnosis::ShortLookahead, Some(Advice::Lookahead(table.k() + 1))),
    };
    Explanation { example: sought.ok(), diagnosis, advice }
}
