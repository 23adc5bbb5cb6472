//! Substitution: replace each leading nonterminal by its alternatives, once.
//!
//! ```text
//! S -> A c            S -> a c | b B c
//! A -> a | b B        A -> a | b B
//! ```

use rustc_hash::FxHashMap;

use super::draft::PRODUCTION_BYTES;
use super::{Draft, Product};
use crate::error::Result;
use crate::grammar::{NonterminalId, Production, ProductionId, Symbol};

/// `replaces` is given a left side and the nonterminal with which one of its right sides begins.
pub(super) fn apply(
    draft: &mut Draft<'_>,
    replaces: impl Fn(NonterminalId, NonterminalId) -> bool,
) -> Result<()> {
    let grammar = draft.before;
    let replaced = |p: &Production| p.corner().filter(|&corner| replaces(p.left(), corner));
    let fan_out = |p: &Production| replaced(p).map_or(1, |n| grammar.productions_of(n).len());
    let expected: usize = grammar.productions().iter().map(fan_out).sum();
    draft.meter.fits(expected.saturating_mul(PRODUCTION_BYTES))?;
    for left in grammar.nonterminals() {
        let mut written: FxHashMap<Vec<Symbol>, usize> = FxHashMap::default();
        let mut copied_bytes = 0;
        let mut write = |right: Vec<Symbol>, sources: &[ProductionId]| {
            let index = match written.get(&right) {
                Some(&index) => index,
                None => {
                    copied_bytes += PRODUCTION_BYTES + size_of_val(&right[..]);
                    draft.meter.fits(copied_bytes)?;
                    let index = draft.rewrite(sources[0], left, &right)?;
                    *written.entry(right).or_insert(index)
                }
            };
            draft.weigh(index, |weight| Product::of(sources.iter().copied().map(weight)))?;
            sources.iter().try_for_each(|&id| draft.add_origin(index, id))
        };
        for &id in grammar.productions_of(left) {
            let right = grammar.production(id).right();
            let Some(first) = replaced(grammar.production(id)) else {
                write(right.to_vec(), &[id])?;
                continue;
            };
            for &inner in grammar.productions_of(first) {
                write([grammar.production(inner).right(), &right[1..]].concat(), &[id, inner])?;
            }
        }
    }
    Ok(())
}
