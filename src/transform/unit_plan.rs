//! The choice between the two ways to remove `A -> B`, and the search for a good one.
//!
//! Copying `B`'s productions to `A` multiplies right sides. If `B` *stays* instead, each use of `A`
//! gets a variant with `B`, which multiplies uses. A nonterminal that is *whole* copies everything
//! even so, which pays if it has many uses. The search turns these two switches one at a time, and
//! keeps each turn that lowers the number of productions.

use std::cmp::Reverse;

use crate::budget::Meter;
use crate::error::Result;
use crate::grammar::{Grammar, NonterminalId, ProductionId};
use crate::groups::Groups;
use crate::relation::Relation;

/// The search may take this many steps for each symbol of the grammar.
const EFFORT: u64 = 1_000;
const MAX_PASSES: usize = 4;
/// One production's variants are counted up to here, so that no sum overflows.
const MAX_VARIANTS: u64 = 1 << 24;

#[derive(Clone, Copy)]
enum Switch {
    Stays,
    Whole,
}

/// What becomes of one nonterminal.
#[derive(Default)]
pub(super) struct Share {
    /// It gets the productions of these, apart from their unit productions.
    pub(super) copied: Vec<usize>,
    /// Each of its uses becomes one use of each of these.
    pub(super) variants: Vec<usize>,
}

pub(super) struct Plan<'a> {
    grammar: &'a Grammar,
    targets: Groups<usize>,
    sources: Groups<usize>,
    /// The productions that use a nonterminal and are no unit productions.
    uses: Groups<ProductionId>,
    pub(super) stays: Vec<bool>,
    is_whole: Vec<bool>,
    variant_counts: Vec<u64>,
    /// How many productions one copy of a production makes, and one of a nonterminal.
    production_weights: Vec<u64>,
    weights: Vec<u64>,
    copies: Vec<u64>,
    total: u128,
    /// The walk in which each nonterminal was last seen.
    seen_in: Vec<u64>,
    walks: u64,
}

impl<'a> Plan<'a> {
    pub(super) fn search(grammar: &'a Grammar, meter: &mut Meter) -> Result<Self> {
        let mut plan = Self::copying(grammar);
        let everyone: Vec<usize> = (0..grammar.nonterminal_count()).collect();
        plan.enter(&everyone, meter)?;
        let deadline = meter.steps() + EFFORT * grammar.size() as u64;
        for _ in 0..MAX_PASSES {
            let before = plan.total;
            for (nonterminal, switch) in plan.candidates() {
                if meter.steps() > deadline {
                    return Ok(plan);
                }
                plan.try_switch(nonterminal, switch, meter)?;
            }
            if plan.total == before {
                break;
            }
        }
        Ok(plan)
    }

    fn copying(grammar: &'a Grammar) -> Self {
        let count = grammar.nonterminal_count();
        let units = || {
            let all = grammar.productions().iter();
            all.filter_map(|p| Some((p.left().index(), p.unit_target()?.index())))
        };
        let others = || grammar.numbered().filter(|(_, p)| p.unit_target().is_none());
        let uses = others().flat_map(|(id, p)| p.nonterminals().map(move |n| (n.index(), id)));
        let (mut weights, mut is_whole) = (vec![0; count], vec![false; count]);
        others().for_each(|(_, production)| weights[production.left().index()] += 1);
        is_whole[grammar.start().index()] = true;
        Self {
            grammar,
            targets: Groups::new(count, units()),
            sources: Groups::new(count, units().map(|(from, to)| (to, from))),
            uses: Groups::new(count, uses),
            stays: vec![false; count],
            is_whole,
            variant_counts: vec![1; count],
            production_weights: vec![1; grammar.productions().len()],
            weights,
            copies: vec![0; count],
            total: 0,
            seen_in: vec![0; count],
            walks: 0,
        }
    }

    /// Whether the result has productions for it.
    pub(super) fn is_needed(&self, nonterminal: usize) -> bool {
        self.stays[nonterminal]
            || !self.uses[nonterminal].is_empty()
            || nonterminal == self.grammar.start().index()
    }

    /// The most copied first. Each switch to stay is followed by those that it may make worthwhile.
    fn candidates(&self) -> Vec<(usize, Switch)> {
        let count = self.grammar.nonterminal_count();
        let units =
            (0..count).flat_map(|from| self.targets[from].iter().map(move |&to| (from, to)));
        let mut below = self.weights.clone();
        for from in Relation::new(count, units).components().into_iter().flatten() {
            let heaviest = self.targets[from].iter().map(|&to| below[to]).max();
            below[from] += heaviest.unwrap_or(0);
        }
        let mut staying: Vec<usize> = (0..count).filter(|&n| !self.sources[n].is_empty()).collect();
        staying
            .sort_by_key(|&n| Reverse(self.copies[n].saturating_sub(1).saturating_mul(below[n])));
        let can_be_whole =
            |&n: &usize| !self.targets[n].is_empty() && n != self.grammar.start().index();
        let whole = (0..count).filter(can_be_whole).map(|n| (n, Switch::Whole));
        staying.into_iter().map(|n| (n, Switch::Stays)).chain(whole).collect()
    }

    fn try_switch(&mut self, nonterminal: usize, switch: Switch, meter: &mut Meter) -> Result<()> {
        let (before, affected) = (self.total, self.with_ancestors(nonterminal));
        self.turn(nonterminal, switch, &affected, meter)?;
        if self.total >= before {
            self.turn(nonterminal, switch, &affected, meter)?;
        }
        Ok(())
    }

    fn turn(
        &mut self,
        nonterminal: usize,
        switch: Switch,
        affected: &[usize],
        meter: &mut Meter,
    ) -> Result<()> {
        self.withdraw(affected, meter)?;
        match switch {
            Switch::Stays => self.stays[nonterminal] ^= true,
            Switch::Whole => self.is_whole[nonterminal] ^= true,
        }
        self.enter(affected, meter)
    }

    fn is_new(&mut self, nonterminal: usize) -> bool {
        std::mem::replace(&mut self.seen_in[nonterminal], self.walks) != self.walks
    }

    fn with_ancestors(&mut self, nonterminal: usize) -> Vec<usize> {
        self.walks += 1;
        self.is_new(nonterminal);
        let (mut found, mut next) = (vec![nonterminal], 0);
        while let Some(&below) = found.get(next) {
            next += 1;
            for at in 0..self.sources[below].len() {
                let above = self.sources[below][at];
                if self.is_new(above) {
                    found.push(above);
                }
            }
        }
        found
    }

    /// Follows the unit productions from `owner`: first those that are copied, then the rest.
    pub(super) fn share(&mut self, owner: usize, meter: &mut Meter) -> Result<Share> {
        self.walks += 1;
        self.is_new(owner);
        let mut share = Share::default();
        let (mut to_copy, mut to_pass) = (vec![owner], Vec::new());
        let mut has_productions = self.is_whole[owner] || self.stays[owner];
        while let Some(from) = to_copy.pop() {
            meter.step(1 + self.targets[from].len())?;
            share.copied.push(from);
            let all = self.grammar.productions_of(NonterminalId::new(from));
            has_productions |= all.len() > self.targets[from].len();
            for at in 0..self.targets[from].len() {
                let to = self.targets[from][at];
                if self.is_new(to) {
                    let is_copied = self.is_whole[owner] || !self.stays[to];
                    if is_copied { to_copy.push(to) } else { to_pass.push(to) }
                }
            }
        }
        if has_productions {
            share.variants.push(owner);
        }
        while let Some(from) = to_pass.pop() {
            meter.step(1 + self.targets[from].len())?;
            if self.stays[from] {
                share.variants.push(from);
                if self.is_whole[from] {
                    continue;
                }
            }
            for at in 0..self.targets[from].len() {
                let to = self.targets[from][at];
                if self.is_new(to) {
                    to_pass.push(to);
                }
            }
        }
        Ok(share)
    }

    /// Takes the copies of `owners` out of the count.
    fn withdraw(&mut self, owners: &[usize], meter: &mut Meter) -> Result<()> {
        for &owner in owners {
            if self.is_needed(owner) {
                for copied in self.share(owner, meter)?.copied {
                    self.copies[copied] -= 1;
                    self.total -= u128::from(self.weights[copied]);
                }
            }
        }
        Ok(())
    }

    /// Counts the copies and the variants of `owners`.
    fn enter(&mut self, owners: &[usize], meter: &mut Meter) -> Result<()> {
        for &owner in owners {
            if self.is_needed(owner) {
                let share = self.share(owner, meter)?;
                for copied in share.copied {
                    self.copies[copied] += 1;
                    self.total += u128::from(self.weights[copied]);
                }
                self.set_variant_count(owner, share.variants.len() as u64, meter)?;
            }
        }
        Ok(())
    }

    fn set_variant_count(&mut self, used: usize, count: u64, meter: &mut Meter) -> Result<()> {
        if std::mem::replace(&mut self.variant_counts[used], count) == count {
            return Ok(());
        }
        for &id in &self.uses[used] {
            let production = self.grammar.production(id);
            meter.step(production.right().len())?;
            let counts = production.nonterminals().map(|n| self.variant_counts[n.index()]);
            let new = counts.fold(1, |product, count| MAX_VARIANTS.min(product * count));
            let old = std::mem::replace(&mut self.production_weights[id.index()], new);
            let left = production.left().index();
            self.weights[left] = self.weights[left] + new - old;
            let copies = u128::from(self.copies[left]);
            self.total = self.total + copies * u128::from(new) - copies * u128::from(old);
        }
        Ok(())
    }
}
