//! Unit elimination: give `A` the other productions of every `B` that it reaches by `A -> B` steps.
//!
//! ```text
//! S -> A | a b        S -> a b | c
//! A -> S | c          A -> c | a b
//! ```

use rustc_hash::FxHashMap;

use super::{Draft, Finding};
use crate::analysis::Relation;
use crate::error::Result;
use crate::grammar::{Grammar, NonterminalId, Symbol};

/// Up to this many productions the stage is done in full, as a reader would do it by hand.
const WORKED_IN_FULL: usize = 500;

/// With `is_trimmed_next`, a large grammar gets no productions that the next stage would remove:
/// on a chain of unit productions those alone are quadratically many.
pub(super) fn apply(draft: &mut Draft<'_>, is_trimmed_next: bool) -> Result<()> {
    let grammar = draft.before;
    let is_small = grammar.productions().len() <= WORKED_IN_FULL;
    let lands_at =
        if is_small { grammar.nonterminals().collect() } else { ends_of_chains(grammar) };
    let mut todo: Vec<NonterminalId> = if is_small || !is_trimmed_next {
        grammar.nonterminals().collect()
    } else {
        vec![grammar.start()]
    };
    let mut is_needed = vec![false; grammar.nonterminal_count()];
    todo.iter().for_each(|nonterminal| is_needed[nonterminal.index()] = true);
    todo.reverse();

    let mut visited_by = vec![None; grammar.nonterminal_count()];
    while let Some(left) = todo.pop() {
        let mut written: FxHashMap<&[Symbol], usize> = FxHashMap::default();
        let mut targets = vec![left];
        visited_by[left.index()] = Some(left);
        let mut next = 0;
        while let Some(&target) = targets.get(next) {
            next += 1;
            draft.meter.step(1 + 4 * grammar.productions_of(target).len())?;
            for &id in grammar.productions_of(target) {
                let production = grammar.production(id);
                if let Some(further) = production.unit_target().map(|unit| lands_at[unit.index()]) {
                    if visited_by[further.index()].replace(left) != Some(left) {
                        targets.push(further);
                    }
                } else if let Some(&index) = written.get(production.right()) {
                    draft.add_origin(index, id)?;
                } else {
                    written
                        .insert(production.right(), draft.rewrite(id, left, production.right())?);
                    for used in production.nonterminals() {
                        if !std::mem::replace(&mut is_needed[used.index()], true) {
                            todo.push(used);
                        }
                    }
                }
            }
        }
        if is_small && targets.len() > 1 {
            draft.findings.push(Finding::UnitTargets(left, targets.split_off(1)));
        }
    }
    Ok(())
}

/// For each nonterminal, the first one on its way that does more than pass on to one other.
fn ends_of_chains(grammar: &Grammar) -> Vec<NonterminalId> {
    let passes_to = |from: NonterminalId| match *grammar.productions_of(from) {
        [only] => grammar.production(only).unit_target(),
        _ => None,
    };
    let links =
        grammar.nonterminals().filter_map(|from| Some((from.index(), passes_to(from)?.index())));
    let mut ends: Vec<NonterminalId> = grammar.nonterminals().collect();
    for component in Relation::new(ends.len(), links).components() {
        if let [only] = component[..]
            && let Some(next) = passes_to(NonterminalId::new(only))
        {
            ends[only] = ends[next.index()];
        }
    }
    ends
}
