//! ε-removal: leave out nullable symbols in every way, then drop the empty right sides.
//!
//! ```text
//! S -> a S b | ε      S0 -> S | ε
//!                     S  -> a S b | a b
//! ```

use rustc_hash::{FxHashMap, FxHashSet};

use super::draft::PRODUCTION_BYTES;
use super::{Draft, Finding};
use crate::analysis::{Shortest, sets};
use crate::budget::Meter;
use crate::error::Result;
use crate::grammar::{Grammar, NonterminalId, Origin, ProductionId, Symbol};

/// A right side with more nullable symbols than this is better split first.
const FEW_NULLABLE: usize = 3;

pub(super) fn would_multiply(grammar: &Grammar) -> bool {
    sets::most_nullable(grammar) > FEW_NULLABLE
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
        let mut symbols = grammar.alternatives(left).flat_map(|production| production.right());
        if symbols.any(|&symbol| shortest.is_nullable(symbol)) {
            write_variants(draft, left, &shortest)?;
            continue;
        }
        for &id in grammar.productions_of(left) {
            if !grammar.production(id).right().is_empty() {
                draft.keep(id)?;
            }
        }
    }
    if needs_empty {
        let mut productions = grammar.numbered();
        let written = productions.find(|(_, p)| p.left() == draft.start && p.right().is_empty());
        let origin = written.map_or(Origin::Introduced, |(id, _)| Origin::Kept(id));
        draft.add(draft.start, &[], origin)?;
    }
    Ok(())
}

/// Writes each production of `left`, and after it its variants that are new.
fn write_variants(draft: &mut Draft<'_>, left: NonterminalId, shortest: &Shortest) -> Result<()> {
    let grammar = draft.before;
    // Each right side with its index. One that will be kept has none until its turn comes.
    let mut indices: FxHashMap<Vec<Symbol>, Option<usize>> =
        grammar.alternatives(left).map(|production| (production.right().to_vec(), None)).collect();
    let mut early: Vec<(Vec<Symbol>, ProductionId)> = Vec::new();
    let mut copied_bytes = 0;
    for &id in grammar.productions_of(left) {
        let right = grammar.production(id).right();
        if right.is_empty() {
            continue;
        }
        indices.insert(right.to_vec(), Some(draft.keep(id)?));
        for variant in variants(right, shortest, draft.meter)? {
            let bytes = PRODUCTION_BYTES + size_of_val(&variant[..]);
            match indices.get(&variant) {
                _ if variant.is_empty() || variant == right => continue,
                Some(&Some(index)) => {
                    draft.add_origin(index, id)?;
                    continue;
                }
                Some(None) => early.push((variant, id)),
                None => {
                    let index = draft.add(left, &variant, Origin::Derived(id))?;
                    indices.insert(variant, Some(index));
                }
            }
            draft.meter.hold(bytes)?;
            copied_bytes += bytes;
        }
    }
    for (variant, id) in early {
        draft.add_origin(indices[&variant].expect("it has been kept by now"), id)?;
    }
    draft.meter.release(copied_bytes);
    Ok(())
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
