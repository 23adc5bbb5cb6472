//! The words of one length that a symbol derives, computed exactly and on demand.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::dawg::{Dawg, MAX_LENGTH, Set};
use super::lengths::Lengths;
use crate::binary::{Code, Rules};
use crate::budget::Meter;
use crate::error::Result;
use crate::grammar::TerminalId;

type Slice = (Code, usize);

pub(super) struct Slices {
    pub(super) rules: Arc<Rules>,
    lengths: Lengths,
    known: FxHashMap<Slice, Set>,
    /// Words that a symbol derives in two ways which differ at the top, in the order found.
    pub(super) overlaps: Vec<(Code, Vec<TerminalId>)>,
    keeps_overlaps: bool,
}

impl Slices {
    pub(super) fn new(rules: &Arc<Rules>, keeps_overlaps: bool, meter: &mut Meter) -> Result<Self> {
        let lengths = Lengths::new(rules, 32, meter)?;
        Ok(Self {
            rules: rules.clone(),
            lengths,
            known: FxHashMap::default(),
            overlaps: Vec::new(),
            keeps_overlaps,
        })
    }

    /// The words of `length ≥ 1` terminals. No symbol that they pass through may derive itself.
    pub(super) fn get(
        &mut self,
        symbol: Code,
        length: usize,
        dawg: &mut Dawg,
        meter: &mut Meter,
    ) -> Result<Set> {
        assert!(length <= MAX_LENGTH, "callers stop at the greatest length");
        self.lengths.reach(&self.rules, length, meter)?;
        if !self.lengths.of(symbol).contains(length) {
            return Ok(Set::NONE);
        }
        let mut todo = meter.filled(1, (symbol, length))?;
        while let Some(&slice) = todo.last() {
            if self.known.contains_key(&slice) {
                todo.pop();
                continue;
            }
            let ways = self.ways(slice);
            meter.step(8 + 4 * ways.len())?;
            let pending = todo.len();
            let parts =
                ways.iter().flat_map(|&(first, second)| std::iter::once(first).chain(second));
            meter.extend(&mut todo, parts.filter(|part| !self.known.contains_key(part)))?;
            if todo.len() == pending {
                let set = self.combine(slice, &ways, dawg, meter)?;
                meter.insert(&mut self.known, slice, set)?;
            }
        }
        meter.free(todo);
        Ok(self.known[&(symbol, length)])
    }

    /// The one or two slices that make up each way to derive `symbol` at `length`.
    fn ways(&self, (symbol, length): Slice) -> Vec<(Slice, Option<Slice>)> {
        let units = self.rules.units_by_parent[symbol as usize]
            .iter()
            .filter(|unit| self.lengths.of(unit.child).contains(length));
        let pairs = self.rules.pairs_by_parent[symbol as usize].iter().flat_map(|pair| {
            self.lengths
                .splits(pair.left, pair.right, length)
                .map(move |split| ((pair.left, split), Some((pair.right, length - split))))
        });
        pairs.chain(units.map(|unit| ((unit.child, length), None))).collect()
    }

    fn combine(
        &mut self,
        (symbol, _): Slice,
        ways: &[(Slice, Option<Slice>)],
        dawg: &mut Dawg,
        meter: &mut Meter,
    ) -> Result<Set> {
        if let Some(terminal) = self.rules.grammar.decode(symbol as usize).terminal() {
            return dawg.single(terminal, meter);
        }
        let (mut all, mut wants_overlap) = (Set::NONE, self.keeps_overlaps);
        for (first, second) in ways {
            let words = match second {
                Some(second) => dawg.product(self.known[first], self.known[second], meter)?,
                None => self.known[first],
            };
            let (union, overlap) = dawg.union(all, words, meter)?;
            if overlap && std::mem::take(&mut wants_overlap) {
                self.overlaps.push((symbol, dawg.common_word(all, words)));
            }
            all = union;
        }
        Ok(all)
    }
}
