//! Unit elimination that copies productions or varies uses, whichever makes fewer.
//!
//! ```text
//! S -> A x            S -> A x | B x
//! A -> B | a          A -> a
//! B -> b | c | d      B -> b | c | d
//! ```

use rustc_hash::FxHashMap;

use super::draft::PRODUCTION_BYTES;
use super::unit_plan::{Plan, Share};
use super::{Draft, Finding};
use crate::budget::Meter;
use crate::error::Result;
use crate::grammar::{NonterminalId, Symbol};

/// What the plan takes for each symbol and each nonterminal of the grammar.
const PLAN_BYTES: usize = 160;

pub(super) fn apply(draft: &mut Draft<'_>) -> Result<()> {
    let grammar = draft.before;
    let mut table_bytes = (grammar.size() + grammar.nonterminal_count()) * PLAN_BYTES;
    draft.meter.hold(table_bytes)?;
    let mut plan = Plan::search(grammar, draft.meter)?;
    let staying = grammar.nonterminals().filter(|n| plan.stays[n.index()]);
    draft.findings.push(Finding::Staying(staying.collect()));

    let mut shares = Vec::new();
    for owner in 0..grammar.nonterminal_count() {
        let share =
            if plan.is_needed(owner) { plan.share(owner, draft.meter)? } else { Share::default() };
        let bytes = (share.copied.capacity() + share.variants.capacity()) * size_of::<usize>();
        draft.meter.hold(bytes)?;
        table_bytes += bytes;
        shares.push(share);
    }
    for left in grammar.nonterminals() {
        write_productions(draft, left, &shares)?;
    }
    draft.meter.release(table_bytes);
    Ok(())
}

fn write_productions(draft: &mut Draft<'_>, left: NonterminalId, shares: &[Share]) -> Result<()> {
    let grammar = draft.before;
    let mut written: FxHashMap<Vec<Symbol>, usize> = FxHashMap::default();
    let mut copied_bytes = 0;
    let copied = shares[left.index()].copied.iter().map(|&from| NonterminalId::new(from));
    for &id in copied.flat_map(|from| grammar.productions_of(from)) {
        let production = grammar.production(id);
        if production.unit_target().is_some() {
            continue;
        }
        for right in variants(production.right(), shares, draft.meter)? {
            if let Some(&index) = written.get(&right) {
                draft.add_origin(index, id)?;
                continue;
            }
            let bytes = PRODUCTION_BYTES + size_of_val(&right[..]);
            draft.meter.hold(bytes)?;
            copied_bytes += bytes;
            let index = draft.rewrite(id, left, &right)?;
            written.insert(right, index);
        }
    }
    draft.meter.release(copied_bytes);
    Ok(())
}

/// `right` with each choice of variants for its nonterminals.
fn variants(right: &[Symbol], shares: &[Share], meter: &mut Meter) -> Result<Vec<Vec<Symbol>>> {
    let mut all = vec![right.to_vec()];
    for (at, symbol) in right.iter().enumerate() {
        let Some(used) = symbol.nonterminal() else { continue };
        let choices = &shares[used.index()].variants;
        if choices[..] == [used.index()] {
            continue;
        }
        let count = all.len() * choices.len();
        meter.fits(count.saturating_mul(PRODUCTION_BYTES + 2 * size_of_val(right)))?;
        meter.step(count * right.len())?;
        let with = |old: &Vec<Symbol>, choice: usize| {
            let mut new = old.clone();
            new[at] = NonterminalId::new(choice).into();
            new
        };
        all = all.iter().flat_map(|old| choices.iter().map(|&choice| with(old, choice))).collect();
    }
    Ok(all)
}
