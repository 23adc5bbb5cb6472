//! ε-removal: leave out nullable symbols in every way, then drop the empty right sides.
//!
//! ```text
//! S -> a S b | ε      S0 -> S | ε
//!                     S  -> a S b | a b
//! ```

use rustc_hash::FxHashSet;

use super::draft::PRODUCTION_BYTES;
use super::{Draft, Finding};
use crate::analysis::Shortest;
use crate::budget::Meter;
use crate::error::Result;
use crate::grammar::{Grammar, Origin, Symbol};

/// A right side with more nullable symbols than this is better split first.
const FEW_NULLABLE: usize = 3;

pub(super) fn would_multiply(grammar: &Grammar) -> bool {
    let shortest = Shortest::new(grammar);
    let nullable =
        |right: &[Symbol]| right.iter().filter(|&&symbol| shortest.is_nullable(symbol)).count();
    grammar.productions().iter().any(|production| nullable(production.right()) > FEW_NULLABLE)
}

pub(super) fn apply(draft: &mut Draft<'_>, keeps_empty_word: bool) -> Result<()> {
    let grammar = draft.before;
    let shortest = Shortest::new(grammar);
    draft.findings.push(Finding::Nullable(
        grammar.nonterminals().filter(|&n| shortest.is_nullable(n)).collect(),
    ));
    let needs_empty = keeps_empty_word && shortest.is_nullable(grammar.start());
    if needs_empty && grammar.start_recurs() {
        draft.wrap_start()?;
    }
    for left in grammar.nonterminals() {
        let mut seen: Option<FxHashSet<Vec<Symbol>>> = None;
        for &id in grammar.productions_of(left) {
            let right = grammar.production(id).right();
            if !right.is_empty() {
                draft.keep(id)?;
            }
            if right.iter().any(|&symbol| shortest.is_nullable(symbol)) {
                let seen = seen.get_or_insert_with(|| {
                    grammar.alternatives(left).map(|p| p.right().to_vec()).collect()
                });
                for variant in variants(right, &shortest, &mut draft.meter)? {
                    if !variant.is_empty() && seen.insert(variant.clone()) {
                        draft.add(left, &variant, Origin::Derived(id))?;
                    }
                }
            }
        }
    }
    if !needs_empty {
        return Ok(());
    }
    let written = grammar.numbered().find(|(_, p)| p.left() == draft.start && p.right().is_empty());
    draft.add(draft.start, &[], written.map_or(Origin::Introduced, |(id, _)| Origin::Kept(id)))
}

/// The distinct ways to leave nullable symbols out of `right`.
fn variants(right: &[Symbol], shortest: &Shortest, meter: &mut Meter) -> Result<Vec<Vec<Symbol>>> {
    let bytes_each = 2 * PRODUCTION_BYTES + size_of_val(right);
    // Each choice of distinct symbols gives another variant, so a hopeless case is refused at once.
    let distinct: FxHashSet<&Symbol> =
        right.iter().filter(|&&symbol| shortest.is_nullable(symbol)).collect();
    meter.fits(2usize.saturating_pow(distinct.len() as u32).saturating_mul(bytes_each))?;
    let mut variants = vec![Vec::new()];
    for &symbol in right {
        if shortest.is_nullable(symbol) {
            meter.fits(2 * variants.len() * bytes_each)?;
            meter.step(variants.len() * right.len())?;
            let mut seen = FxHashSet::default();
            let both =
                variants.into_iter().flat_map(|head| [[&head[..], &[symbol]].concat(), head]);
            variants = both.filter(|variant| seen.insert(variant.clone())).collect();
        } else {
            variants.iter_mut().for_each(|variant| variant.push(symbol));
        }
    }
    Ok(variants)
}
