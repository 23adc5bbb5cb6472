//! The left-corner construction, which turns left recursion into right recursion.
//!
//! The helper `A-X` derives what is left of an `A` once an `X` has been read at its start; `A'` is
//! short for `A-A`. Each nonterminal gets at most one production for each old one, so the result is
//! quadratic, where substituting in order is exponential. For direct recursion it is the usual rule:
//!
//! ```text
//! E -> E + T | T      E  -> T E'
//!                     E' -> + T E' | ε
//! ```

use super::arithmetic::idle_rounds;
use super::{Draft, Finding, Product};
use crate::analysis::sets;
use crate::error::Result;
use crate::grammar::{NonterminalId, Production, Symbol};
use crate::groups::FastMap;

/// Climbs through every leading nonterminal, so that only helpers begin with one.
pub(super) fn apply(draft: &mut Draft<'_>) -> Result<()> {
    rewrite(draft, Production::corner)
}

/// Climbs only through cycles, and leaves the rest of the grammar as it is.
pub(super) fn remove_recursion(draft: &mut Draft<'_>) -> Result<()> {
    let grammar = draft.before;
    let recursive = sets::left_recursive(grammar);
    draft.findings.push(Finding::LeftRecursive(sets::members(&recursive)));
    let component_of = sets::written_corners(grammar).component_of();
    rewrite(draft, |production| {
        production.corner().filter(|corner| {
            component_of[corner.index()] == component_of[production.left().index()]
        })
    })
}

/// `climbs` gives the leading nonterminal of each production that is to be turned round.
fn rewrite(
    draft: &mut Draft<'_>,
    climbs: impl Fn(&Production) -> Option<NonterminalId>,
) -> Result<()> {
    let grammar = draft.before;
    // What occurs only as a corner is not needed afterwards. What was unreachable is not ours to drop.
    draft.dropped = sets::reachable(grammar);
    draft.dropped.remove(grammar.start().index());
    for production in grammar.productions() {
        let skipped = usize::from(climbs(production).is_some());
        production.nonterminals().skip(skipped).for_each(|used| draft.dropped.remove(used.index()));
    }
    for goal in grammar.nonterminals() {
        if !draft.dropped.contains(goal.index()) {
            rewrite_goal(draft, goal, &climbs)?;
        }
    }
    Ok(())
}

fn rewrite_goal(
    draft: &mut Draft<'_>,
    goal: NonterminalId,
    climbs: impl Fn(&Production) -> Option<NonterminalId>,
) -> Result<()> {
    let grammar = draft.before;
    let is_idle = |production: &Production| production.unit_target() == Some(production.left());
    // Each corner of the goal, with its helper. The goal has one only if it is its own corner.
    let mut rests: FastMap<NonterminalId, Option<NonterminalId>> =
        [(goal, None)].into_iter().collect();
    let mut next = 0;
    while let Some((&below, _)) = rests.get_index(next) {
        next += 1;
        for corner in grammar.alternatives(below).filter(|p| !is_idle(p)).filter_map(&climbs) {
            let rest = rests.entry(corner).or_default();
            if rest.is_none() && corner == goal {
                *rest = Some(draft.fresh(grammar.name(goal))?);
            } else if rest.is_none() {
                let name = format!("{}-{}", grammar.name(goal), grammar.name(corner));
                *rest = Some(draft.fresh(&name)?);
            }
        }
    }
    for (&left, rest) in &rests {
        let rounds = idle_rounds(grammar, left);
        for &id in
            grammar.productions_of(left).iter().filter(|&&id| !is_idle(grammar.production(id)))
        {
            let production = grammar.production(id);
            let (new_left, symbols) = match climbs(production).and_then(|corner| rests[&corner]) {
                Some(helper) => (helper, &production.right()[1..]),
                None => (goal, production.right()),
            };
            let right: Vec<Symbol> =
                symbols.iter().copied().chain(rest.map(Symbol::from)).collect();
            let index = draft.rewrite(id, new_left, &right)?;
            draft.weigh(index, |weight| Product::of([weight(id), rounds]))?;
        }
    }
    rests[&goal].map_or(Ok(()), |finished| draft.introduce(finished, &[]))
}
