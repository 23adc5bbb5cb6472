//! The ways to make each item of a scored word, from the best down.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::hash::Hash;

use rustc_hash::FxHashMap;

use crate::binary::{Code, Weighted};
use crate::budget::Meter;
use crate::equations::{Best, Number};
use crate::error::Result;
use crate::grammar::ProductionId;
use crate::groups::FastSet;

/// What a way takes while those of a cycle are put in order.
const WAY_BYTES: usize = 100;

/// One way to make an item. Either child may be nothing.
#[derive(Clone, Copy)]
pub(in crate::cyk) struct Way<I> {
    pub(super) production: ProductionId,
    pub(super) children: [I; 2],
}

/// The items of one word, each a symbol over a span, with the weight of each one's best tree.
pub(in crate::cyk) trait Scores: Send + Sync {
    type Item: Copy + Eq + Hash + Send + Sync;

    fn form(&self) -> &Weighted;
    fn root(&self) -> Self::Item;
    fn symbol(&self, item: Self::Item) -> Code;
    fn is_empty(&self, item: Self::Item) -> bool;
    fn best(&self, item: Self::Item) -> Best;
    /// Some may weigh 0.
    fn ways(&self, item: Self::Item) -> impl Iterator<Item = Way<Self::Item>>;
}

pub(super) struct Choice<I> {
    pub(super) way: Way<I>,
    /// By how much its logarithm falls short of the first way's.
    pub(super) loss: f64,
}

pub(super) struct Choices<S: Scores> {
    pub(super) scores: S,
    known: FxHashMap<S::Item, Vec<Choice<S::Item>>>,
}

impl<S: Scores> Choices<S> {
    pub(super) fn new(scores: S) -> Self {
        Self { scores, known: FxHashMap::default() }
    }

    /// From the least loss up. Always taking the first leads to an end.
    pub(super) fn of(&mut self, item: S::Item, meter: &mut Meter) -> Result<&[Choice<S::Item>]> {
        if !self.known.contains_key(&item) {
            if self.is_cyclic(item) {
                self.resolve_cycle(item, meter)?;
            } else {
                let choices = self.sorted(item, meter)?;
                meter.insert(&mut self.known, item, choices)?;
            }
        }
        Ok(&self.known[&item])
    }

    fn is_cyclic(&self, item: S::Item) -> bool {
        self.scores.form().rules.cyclic().contains(self.scores.symbol(item) as usize)
    }

    fn sorted(&self, item: S::Item, meter: &mut Meter) -> Result<Vec<Choice<S::Item>>> {
        let (scores, mut choices) = (&self.scores, Vec::new());
        for way in scores.ways(item) {
            meter.step(4)?;
            let [first, second] = way.children.map(|child| scores.best(child));
            let below = first.times(second);
            if below != Best::ZERO {
                let weight = below.times(Best::of(scores.form().weight(way.production)));
                meter.push(&mut choices, Choice { way, loss: -weight.ln() })?;
            }
        }
        choices.sort_by(|a, b| a.loss.total_cmp(&b.loss));
        let least = choices.first().map_or(0.0, |first| first.loss);
        for choice in &mut choices {
            choice.loss = (choice.loss - least).abs();
        }
        Ok(choices)
    }

    /// The children that cover all of their parent's span, and may yet lead back to it.
    fn open_children(&self, way: Way<S::Item>) -> impl Iterator<Item = S::Item> {
        let [first, second] = way.children;
        [(first, second), (second, first)].into_iter().filter_map(|(child, sibling)| {
            let is_open = self.scores.is_empty(sibling)
                && self.is_cyclic(child)
                && !self.known.contains_key(&child);
            is_open.then_some(child)
        })
    }

    /// A cycle of weight 1 ties with the way out of it. So of the items that `entry` reaches within
    /// its span, each gets a first way only once that way's children have theirs.
    fn resolve_cycle(&mut self, entry: S::Item, meter: &mut Meter) -> Result<()> {
        let mut items: FastSet<S::Item> = [entry].into_iter().collect();
        let mut lists: Vec<Vec<Choice<S::Item>>> = Vec::new();
        // Ways are named by the index of their item and their rank.
        let mut waiting: FxHashMap<usize, Vec<(usize, usize)>> = FxHashMap::default();
        let mut lacking: FxHashMap<(usize, usize), usize> = FxHashMap::default();
        let mut ready = BinaryHeap::new();
        let mut borrowed_bytes = 0;
        while let Some(&item) = items.get_index(lists.len()) {
            let (index, choices) = (lists.len(), self.sorted(item, meter)?);
            borrowed_bytes += (2 + choices.len()) * WAY_BYTES;
            meter.fits(borrowed_bytes)?;
            for (rank, choice) in choices.iter().enumerate() {
                for child in self.open_children(choice.way) {
                    waiting.entry(items.insert_full(child).0).or_default().push((index, rank));
                    *lacking.entry((index, rank)).or_default() += 1;
                }
                if !lacking.contains_key(&(index, rank)) {
                    ready.push(Reverse((choice.loss.to_bits(), index, rank)));
                }
            }
            lists.push(choices);
        }
        let mut firsts: Vec<Option<usize>> = vec![None; lists.len()];
        while let Some(Reverse((_, index, rank))) = ready.pop() {
            firsts[index].get_or_insert(rank);
            for (user, rank) in waiting.remove(&index).unwrap_or_default() {
                let count = lacking.entry((user, rank)).or_default();
                *count -= 1;
                if *count == 0 {
                    ready.push(Reverse((lists[user][rank].loss.to_bits(), user, rank)));
                }
            }
        }
        for ((item, mut choices), first) in items.into_iter().zip(lists).zip(firsts) {
            choices[..=first.expect("an item with a weight has a finite tree")].rotate_right(1);
            // It differs from the best by rounding at most.
            choices[0].loss = 0.0;
            meter.insert(&mut self.known, item, choices)?;
        }
        Ok(())
    }
}
