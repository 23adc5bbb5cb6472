//! Substitution: replace each leading nonterminal by its alternatives, once.
//!
//! ```text
//! S -> A c            S -> a c | b B c
//! A -> a | b B        A -> a | b B
//! ```

use rustc_hash::FxHashSet;

use super::Draft;
use super::draft::PRODUCTION_BYTES;
use crate::error::Result;
use crate::grammar::Symbol;

pub(super) fn apply(draft: &mut Draft<'_>) -> Result<()> {
    let grammar = draft.before;
    let fan_out = |right: &[Symbol]| {
        right.first().and_then(|s| s.nonterminal()).map_or(1, |n| grammar.productions_of(n).len())
    };
    let expected: usize =
        grammar.productions().iter().map(|production| fan_out(production.right())).sum();
    draft.meter.fits(expected.saturating_mul(PRODUCTION_BYTES))?;
    for left in grammar.nonterminals() {
        let mut seen = FxHashSet::default();
        for &id in grammar.productions_of(left) {
            let rights: Vec<Vec<Symbol>> = match grammar.production(id).right() {
                [Symbol::Nonterminal(first), rest @ ..] => grammar
                    .alternatives(*first)
                    .map(|inner| [inner.right(), rest].concat())
                    .collect(),
                right => vec![right.to_vec()],
            };
            for right in rights {
                if !seen.contains(&right) {
                    draft.rewrite(id, left, &right)?;
                    seen.insert(right);
                }
            }
        }
    }
    Ok(())
}
