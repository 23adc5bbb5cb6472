//! Counting the trees of a forest, over only the nodes that the root leads to.

use std::fmt;

use num_bigint::BigUint;

use super::forest::{Forest, Node, Pack};
use super::natural::{Sum, to_big};
use super::residues;
use crate::budget::Meter;
use crate::error::Result;

/// One number may take this share of the memory: multiplying longer ones takes minutes.
const NUMBER_SHARE: usize = 2048;

/// A number of parse trees.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Count {
    /// Exactly this many.
    Finite(BigUint),
    /// A nonterminal in some tree derives itself, and can do so any number of times.
    Infinite,
}

impl Count {
    pub(crate) const ZERO: Self = Self::Finite(BigUint::ZERO);

    /// Whether the word is outside the language.
    pub fn is_zero(&self) -> bool {
        *self == Self::ZERO
    }

    /// Whether the word has two trees or more.
    pub fn is_ambiguous(&self) -> bool {
        *self > Self::Finite(1u8.into())
    }
}

impl fmt::Display for Count {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Finite(number) => number.fmt(f),
            Self::Infinite => f.write_str("infinite"),
        }
    }
}

/// Where a number's limbs lie in [`Counter::limbs`]. A length of 0 marks one of the states below.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Value {
    offset: u32,
    length: u32,
}

const UNSEEN: Value = Value { offset: 0, length: 0 };
const OPEN: Value = Value { offset: 1, length: 0 };
/// Too long to hold. It is no error yet, since a cycle elsewhere would settle the answer.
const HUGE: Value = Value { offset: 2, length: 0 };
const ONE: Value = Value { offset: 0, length: 1 };

struct Counter<'a> {
    meter: &'a mut Meter,
    pages: Vec<Vec<Value>>,
    limbs: Vec<u64>,
    sum: Sum,
}

/// A node whose children are being counted.
struct Frame {
    node: Node,
    /// Where its packs begin on the shared stack, and the first that may have an uncounted child.
    begin: usize,
    next: usize,
}

/// Follows the packs from the root. If that proves slow, so many splits count that residues win.
pub(super) fn count(forest: &mut Forest, meter: &mut Meter) -> Result<Count> {
    let pass_steps = forest
        .dense_chart()
        .and_then(|(rules, chart)| residues::pass_steps(rules, chart.length(), meter));
    if let Some(steps) = pass_steps {
        let room = meter.room();
        if let Some(count) = follow_packs(forest, meter.steps() + steps as u64, meter)? {
            return Ok(count);
        }
        meter.release(room - meter.room());
        let (rules, chart) = forest.dense_chart().expect("only a dense chart has passes");
        if let Some(count) = residues::count(rules, chart, max_bits(meter), steps, meter)? {
            return Ok(Count::Finite(count));
        }
    }
    Ok(follow_packs(forest, u64::MAX, meter)?.expect("it has no deadline"))
}

fn max_bits(meter: &Meter) -> usize {
    (meter.max_memory() / NUMBER_SHARE).saturating_mul(8) + 4_096
}

/// Gives up once the meter has passed `deadline` steps.
fn follow_packs(forest: &mut Forest, deadline: u64, meter: &mut Meter) -> Result<Option<Count>> {
    let length = forest.dense_chart().map_or(0, |(_, chart)| chart.length());
    let mut counter = Counter { meter, pages: Vec::new(), limbs: vec![1], sum: Sum::default() };
    let (mut frames, mut packs): (Vec<Frame>, Vec<Pack>) = (Vec::new(), Vec::new());
    let mut unseen = Some(forest.root);
    let mut longest = 0;
    while counter.meter.steps() <= deadline {
        match unseen {
            Some(leaf) if forest.is_leaf(leaf) => counter.set(leaf, ONE)?,
            Some(node) => {
                counter.set(node, OPEN)?;
                frames.push(Frame { node, begin: packs.len(), next: packs.len() });
                forest.packs(node, usize::MAX, &mut packs);
                counter.meter.fits(size_of_val(&packs[..]) + size_of_val(&frames[..]))?;
            }
            None => {}
        }
        let Some(frame) = frames.last_mut() else { return counter.result(forest.root).map(Some) };
        unseen = None;
        while let (None, Some(pack)) = (unseen, packs.get(frame.next)) {
            match pack.map(|child| counter.get(child)) {
                // Every node has a tree, so a cycle gives the root infinitely many.
                [OPEN, _] | [_, OPEN] => return Ok(Some(Count::Infinite)),
                [UNSEEN, _] => unseen = Some(pack[0]),
                [_, UNSEEN] => unseen = Some(pack[1]),
                _ => frame.next += 1,
            }
        }
        if unseen.is_none() {
            let value = counter.total(&packs[frame.begin..])?;
            counter.set(frame.node, value)?;
            if frame.node.page > 0 && frame.node.index > longest {
                longest = frame.node.index;
                counter.meter.progress(longest as usize, length);
            }
            packs.truncate(frame.begin);
            frames.pop();
        }
    }
    Ok(None)
}

impl Counter<'_> {
    #[inline]
    fn get(&self, node: Node) -> Value {
        *self
            .pages
            .get(node.page as usize)
            .and_then(|page| page.get(node.index as usize))
            .unwrap_or(&UNSEEN)
    }

    fn set(&mut self, node: Node, value: Value) -> Result<()> {
        extend(&mut self.pages, node.page, Vec::new(), self.meter)?;
        let page = &mut self.pages[node.page as usize];
        extend(page, node.index, UNSEEN, self.meter)?;
        page[node.index as usize] = value;
        Ok(())
    }

    fn total(&mut self, packs: &[Pack]) -> Result<Value> {
        if let [only] = packs
            && let [ONE, other] | [other, ONE] = only.map(|child| self.get(child))
        {
            return self.meter.step(1).map(|()| other);
        }
        let longest = max_bits(self.meter) / 64;
        let (mut is_huge, mut work) = (false, 0);
        for pack in packs {
            let [a, b] = pack.map(|child| self.get(child));
            is_huge |= a == HUGE || b == HUGE || (a.length + b.length) as usize > longest;
            if !is_huge {
                let limbs =
                    |value: Value| &self.limbs[value.offset as usize..][..value.length as usize];
                self.sum.add_product(limbs(a), limbs(b));
                work += a.length.max(b.length) as usize * a.length.min(b.length).min(1024) as usize;
            }
        }
        self.meter.step(8 * packs.len() + work / 2)?;
        let limbs = self.sum.take();
        let (Ok(offset), false) = (u32::try_from(self.limbs.len()), is_huge) else {
            return Ok(HUGE);
        };
        let value = Value { offset, length: limbs.len() as u32 };
        self.meter.grow(8 * limbs.len())?;
        self.limbs.extend(limbs);
        Ok(value)
    }

    fn result(&self, root: Node) -> Result<Count> {
        match self.get(root) {
            HUGE => Err(self.meter.out_of_memory()),
            Value { offset, length } => {
                Ok(Count::Finite(to_big(&self.limbs[offset as usize..][..length as usize])))
            }
        }
    }
}

/// Makes `index` valid in `table`.
fn extend<T: Clone>(table: &mut Vec<T>, index: u32, filler: T, meter: &mut Meter) -> Result<()> {
    if let Some(missing @ 1..) = (index as usize + 1).checked_sub(table.len()) {
        meter.grow(missing * size_of::<T>())?;
        table.resize(index as usize + 1, filler);
    }
    Ok(())
}
