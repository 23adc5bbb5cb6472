//! Direct left recursion: `A -> A α | β` derives a `β` and then any number of `α`.
//!
//! ```text
//! E -> E + T | T      E  -> T E'            or, without ε,    E  -> T | T E'
//!                     E' -> + T E' | ε                        E' -> + T | + T E'
//! ```

use fixedbitset::FixedBitSet;

use super::arithmetic::idle_rounds;
use super::{Draft, Finding, Product};
use crate::analysis::sets;
use crate::error::Result;
use crate::grammar::{NonterminalId, Symbol};

/// How the repetition ends.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Ending {
    EmptyProduction,
    /// Each production stands once with the helper and once without it.
    SecondCopy,
}

pub(super) fn apply(draft: &mut Draft<'_>) -> Result<()> {
    let recursive = draft.before.productions().iter().filter(|p| p.corner() == Some(p.left()));
    let chosen = recursive.map(|production| production.left().index()).collect();
    remove(draft, &chosen, Ending::EmptyProduction)
}

pub(super) fn remove(draft: &mut Draft<'_>, chosen: &FixedBitSet, ending: Ending) -> Result<()> {
    let grammar = draft.before;
    draft.findings.push(Finding::LeftRecursive(sets::members(chosen)));
    for left in grammar.nonterminals() {
        if chosen.contains(left.index()) {
            turn_round(draft, left, ending)?;
        } else {
            grammar.productions_of(left).iter().try_for_each(|&id| draft.keep(id).map(drop))?;
        }
    }
    Ok(())
}

fn turn_round(draft: &mut Draft<'_>, left: NonterminalId, ending: Ending) -> Result<()> {
    let grammar = draft.before;
    let (helper, rounds) = (draft.fresh(grammar.name(left))?, idle_rounds(grammar, left));
    for &id in grammar.productions_of(left) {
        let (new_left, symbols) = match grammar.production(id).right() {
            [only] if *only == left.into() => continue,
            [first, rest @ ..] if *first == left.into() => (helper, rest),
            right => (left, right),
        };
        let mut write = |right: &[Symbol]| {
            let index = draft.rewrite(id, new_left, right)?;
            draft.weigh(index, |weight| Product::of([weight(id), rounds]))
        };
        if ending == Ending::SecondCopy {
            write(symbols)?;
        }
        write(&[symbols, &[Symbol::from(helper)]].concat())?;
    }
    if ending == Ending::EmptyProduction {
        draft.introduce(helper, &[])?;
    }
    Ok(())
}
