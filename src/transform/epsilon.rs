//! ε-removal: leave out nullable symbols in every way, then drop the empty right sides.
//!
//! ```text
//! S -> a S b | ε      S0 -> S | ε
//!                     S  -> a S b | a b
//! ```
//!
//! With weights, a symbol that is left out leaves the weight of its trees for ε behind. Where the
//! weights are probabilities, they are then scaled to add up to 1 again.

use rustc_hash::{FxHashMap, FxHashSet};

use super::draft::PRODUCTION_BYTES;
use super::reasons::left_out;
use super::{Draft, Finding, Kept, Product, Quantity};
use crate::analysis::{Shortest, sets, weights};
use crate::budget::Meter;
use crate::equations::{Best, Number, Wide};
use crate::error::Result;
use crate::grammar::{Grammar, NonterminalId, Origin, ProductionId, Symbol};
use crate::groups::FastMap;

/// A right side with more nullable symbols than this is better split first.
const FEW_NULLABLE: usize = 3;

/// A nonterminal that leaves less than this to other words than ε is not scaled.
const LEAST_REST: f64 = 1e-9;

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
    let wraps_start = needs_empty && grammar.start_recurs();
    let scales = Scales::new(draft, &shortest, wraps_start)?;
    if wraps_start {
        let index = draft.wrap_start()?;
        draft.weigh(index, |_| Product::of([scales.rest[grammar.start().index()]]))?;
    }
    for left in grammar.nonterminals() {
        let mut symbols = grammar.alternatives(left).flat_map(|production| production.right());
        if symbols.any(|&symbol| shortest.is_nullable(symbol)) {
            write_variants(draft, left, &shortest, &scales)?;
            continue;
        }
        for &id in grammar.productions_of(left) {
            let right = grammar.production(id).right();
            if !right.is_empty() {
                let index = draft.keep(id)?;
                scales.weigh(draft, index, id, (right, Wide::ONE))?;
            }
        }
    }
    if needs_empty {
        let mut productions = grammar.numbered();
        let written = productions.find(|(_, p)| p.left() == draft.start && p.right().is_empty());
        let origin = written.map_or(Origin::Introduced, |(id, _)| Origin::Kept(id));
        let index = draft.add(draft.start, &[], origin)?;
        draft.weigh(index, |_| Product::of([scales.empty[grammar.start().index()]]))?;
    }
    Ok(())
}

/// By [`Grammar::code`], the two [quantities](Quantity) of each symbol. Empty without weights.
#[derive(Default)]
struct Scales {
    empty: Vec<Wide>,
    rest: Vec<Wide>,
}

impl Scales {
    fn new(draft: &mut Draft<'_>, shortest: &Shortest, wraps_start: bool) -> Result<Self> {
        if !draft.is_weighted() {
            return Ok(Self::default());
        }
        let grammar = draft.before;
        let empty = match draft.arithmetic.kept {
            Kept::Inside => weights::of_empty_word::<Wide>(grammar, draft.meter)?,
            Kept::Best => weights::of_empty_word::<Best>(grammar, draft.meter)?,
        };
        let mut rest = draft.meter.filled(empty.len(), Wide::ONE)?;
        let has_probabilities =
            draft.arithmetic.kept == Kept::Inside && weights::odd_sums(grammar).next().is_none();
        for nullable in grammar.nonterminals().filter(|&id| shortest.is_nullable(id)) {
            draft.note(Quantity::Empty(nullable), empty[nullable.index()])?;
            let others = 1.0 - empty[nullable.index()].plain();
            // Nothing would make up for scaling the start symbol.
            let is_inner = wraps_start || nullable != grammar.start();
            if has_probabilities && is_inner && others > LEAST_REST {
                rest[nullable.index()] = Wide::new(others);
                draft.note(Quantity::Rest(nullable), Wide::new(others))?;
            }
        }
        Ok(Self { empty, rest })
    }

    /// Adds the weight with which production `id` becomes `variant`, in so many `ways`.
    fn weigh(
        &self,
        draft: &mut Draft<'_>,
        index: usize,
        id: ProductionId,
        (variant, ways): (&[Symbol], Wide),
    ) -> Result<()> {
        let (grammar, production) = (draft.before, draft.before.production(id));
        let ways = if draft.arithmetic.kept == Kept::Best { Wide::ONE } else { ways };
        draft.weigh(index, |weight| {
            let gone = left_out(production.right(), variant).into_iter();
            let gone = gone.map(|symbol| self.empty[grammar.code(symbol)]);
            let kept = variant.iter().map(|&symbol| self.rest[grammar.code(symbol)]);
            Product::of([ways, weight(id)].into_iter().chain(gone).chain(kept))
                .over(self.rest[production.left().index()])
        })
    }
}

/// Writes each production of `left`, and after it its variants that are new.
fn write_variants(
    draft: &mut Draft<'_>,
    left: NonterminalId,
    shortest: &Shortest,
    scales: &Scales,
) -> Result<()> {
    let grammar = draft.before;
    // Each right side with its index. One that will be kept has none until its turn comes.
    let mut indices: FxHashMap<Vec<Symbol>, Option<usize>> =
        grammar.alternatives(left).map(|production| (production.right().to_vec(), None)).collect();
    let mut early: Vec<(Vec<Symbol>, Wide, ProductionId)> = Vec::new();
    let mut copied_bytes = 0;
    for &id in grammar.productions_of(left) {
        let right = grammar.production(id).right();
        if right.is_empty() {
            continue;
        }
        let index = draft.keep(id)?;
        scales.weigh(draft, index, id, (right, Wide::ONE))?;
        indices.insert(right.to_vec(), Some(index));
        for (variant, ways) in variants(right, shortest, draft.meter)? {
            let bytes = PRODUCTION_BYTES + size_of_val(&variant[..]);
            match indices.get(&variant) {
                _ if variant.is_empty() || variant == right => continue,
                Some(&Some(index)) => {
                    draft.add_origin(index, id)?;
                    scales.weigh(draft, index, id, (&variant, ways))?;
                    continue;
                }
                Some(None) => early.push((variant, ways, id)),
                None => {
                    let index = draft.add(left, &variant, Origin::Derived(id))?;
                    scales.weigh(draft, index, id, (&variant, ways))?;
                    indices.insert(variant, Some(index));
                }
            }
            draft.meter.hold(bytes)?;
            copied_bytes += bytes;
        }
    }
    for (variant, ways, id) in early {
        let index = indices[&variant].expect("it has been kept by now");
        draft.add_origin(index, id)?;
        scales.weigh(draft, index, id, (&variant, ways))?;
    }
    draft.meter.release(copied_bytes);
    Ok(())
}

/// What can remain of `right` when nullable symbols are left out, and in how many ways.
fn variants(
    right: &[Symbol],
    shortest: &Shortest,
    meter: &mut Meter,
) -> Result<Vec<(Vec<Symbol>, Wide)>> {
    let bytes_each = 2 * PRODUCTION_BYTES + size_of_val(right);
    // Each choice of distinct symbols gives another variant, so a hopeless case is refused at once.
    let distinct: FxHashSet<&Symbol> =
        right.iter().filter(|&&symbol| shortest.is_nullable(symbol)).collect();
    meter.fits(2usize.saturating_pow(distinct.len() as u32).saturating_mul(bytes_each))?;
    let mut variants = vec![(Vec::new(), Wide::ONE)];
    for &symbol in right {
        if shortest.is_nullable(symbol) {
            meter.fits(2 * variants.len() * bytes_each)?;
            meter.step(variants.len() * right.len())?;
            let mut longer: FastMap<Vec<Symbol>, Wide> = FastMap::default();
            for (head, ways) in variants {
                for variant in [[&head[..], &[symbol]].concat(), head] {
                    let known = longer.entry(variant).or_insert(Wide::ZERO);
                    *known = known.plus(ways);
                }
            }
            variants = longer.into_iter().collect();
        } else {
            variants.iter_mut().for_each(|(variant, _)| variant.push(symbol));
        }
    }
    Ok(variants)
}
