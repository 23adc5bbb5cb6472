//! BIN: split long right sides.
//!
//! Alternatives that begin alike share one helper for all their tails, and equal sets of tails
//! share it across the grammar. Trees before and after correspond one to one.
//!
//! ```text
//! S -> A B C | A C D        S  -> A X1
//! T -> D B C | D C D        T  -> D X1
//!                           X1 -> B C | C D
//! ```

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::Draft;
use crate::error::Result;
use crate::grammar::{NonterminalId, ProductionId, Symbol};
use crate::groups::FastMap;

/// The symbols of a production from `from` on.
#[derive(Clone, Copy)]
struct Tail {
    production: ProductionId,
    from: usize,
}

pub(super) fn apply(draft: &mut Draft<'_>) -> Result<()> {
    let grammar = draft.before;
    let numbers = TailNumbers::new(draft);
    let mut helpers: FxHashMap<Vec<u32>, NonterminalId> = FxHashMap::default();
    let mut todo: VecDeque<(NonterminalId, Vec<Tail>)> = VecDeque::new();
    let mut by_first: FastMap<Symbol, Vec<Tail>> = FastMap::default();
    for nonterminal in grammar.nonterminals() {
        let whole = grammar
            .productions_of(nonterminal)
            .iter()
            .map(|&production| Tail { production, from: 0 });
        todo.push_back((nonterminal, whole.collect()));
        while let Some((left, tails)) = todo.pop_front() {
            let symbols = |tail: Tail| &grammar.production(tail.production).right()[tail.from..];
            for &tail in tails.iter().filter(|&&tail| symbols(tail).len() > 2) {
                by_first
                    .entry(symbols(tail)[0])
                    .or_default()
                    .push(Tail { from: tail.from + 1, ..tail });
            }
            for tail in tails {
                if symbols(tail).len() <= 2 {
                    draft.rewrite(tail.production, left, symbols(tail))?;
                } else if let Some((first, rests)) = by_first.swap_remove_entry(&symbols(tail)[0]) {
                    let mut key: Vec<u32> = rests.iter().map(|&rest| numbers.of(rest)).collect();
                    key.sort_unstable();
                    let helper = *helpers.entry(key).or_insert_with(|| {
                        let helper = draft.numbered("X");
                        todo.push_back((helper, rests));
                        helper
                    });
                    draft.rewrite(tail.production, left, &[first, helper.into()])?;
                }
            }
        }
    }
    Ok(())
}

/// Gives equal tails equal numbers, so that comparing two costs nothing however long they are.
struct TailNumbers {
    /// Per production, where its numbers end. They run from the shortest tail to the longest.
    offsets: Vec<usize>,
    numbers: Vec<u32>,
}

impl TailNumbers {
    fn new(draft: &Draft<'_>) -> Self {
        let mut known: FxHashMap<(Symbol, u32), u32> = FxHashMap::default();
        let (mut offsets, mut numbers) = (Vec::new(), Vec::new());
        for production in draft.before.productions() {
            let mut number = 0;
            for &symbol in
                production.right().iter().skip(1).rev().filter(|_| production.right().len() > 2)
            {
                let next = known.len() as u32 + 1;
                number = *known.entry((symbol, number)).or_insert(next);
                numbers.push(number);
            }
            offsets.push(numbers.len());
        }
        Self { offsets, numbers }
    }

    fn of(&self, tail: Tail) -> u32 {
        self.numbers[self.offsets[tail.production.index()] - tail.from]
    }
}
