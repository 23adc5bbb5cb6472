//! How a tree's nodes are stored: in eight bytes each, since long words have tens of millions.

use super::{ProductionId, TerminalId};
use crate::budget::Meter;
use crate::error::Result;

#[derive(Clone, Copy, Debug)]
pub(super) struct Record {
    /// A production, or a terminal with [`Record::LEAF`] set.
    content: u32,
    /// The nodes of its subtree, itself included.
    pub(super) size: u32,
}

pub(super) enum Content {
    Leaf(TerminalId),
    Inner(ProductionId),
}

impl Record {
    const LEAF: u32 = 1 << 31;

    pub(super) fn leaf(terminal: TerminalId) -> Self {
        Self { content: terminal.index() as u32 | Self::LEAF, size: 1 }
    }

    pub(super) fn inner(production: ProductionId, size: usize) -> Self {
        Self { content: production.index() as u32, size: size as u32 }
    }

    #[inline]
    pub(super) fn content(self) -> Content {
        match self.content.checked_sub(Self::LEAF) {
            Some(terminal) => Content::Leaf(TerminalId::new(terminal as usize)),
            None => Content::Inner(ProductionId::new(self.content as usize)),
        }
    }
}

/// Says how many leaves come before a node.
#[derive(Clone, Debug)]
pub(super) struct LeafCounts {
    /// For each 64 nodes: the leaves before them, and a bit for each leaf among them.
    blocks: Vec<(u32, u64)>,
}

impl LeafCounts {
    pub(super) fn new(records: &[Record]) -> Self {
        let (mut blocks, mut before) = (Vec::with_capacity(records.len() / 64 + 1), 0);
        for start in (0..=records.len()).step_by(64) {
            let block = records[start..].iter().take(64).enumerate();
            let bits =
                block.fold(0, |bits, (at, record)| bits | u64::from(record.content >> 31) << at);
            blocks.push((before, bits));
            before += bits.count_ones();
        }
        Self { blocks }
    }

    /// The index may be that after the last node.
    #[inline]
    pub(super) fn before(&self, index: usize) -> usize {
        let (before, bits) = self.blocks[index / 64];
        (before + (bits & ((1 << (index % 64)) - 1)).count_ones()) as usize
    }

    pub(super) fn bytes(&self) -> usize {
        size_of_val(&self.blocks[..])
    }
}

/// Trees in a row, with each node after its children.
#[derive(Clone, Default)]
pub(crate) struct Postorder(Vec<Record>);

impl Postorder {
    pub(crate) fn len(&self) -> usize {
        self.0.len()
    }

    #[inline(always)]
    pub(crate) fn leaf(&mut self, terminal: TerminalId, meter: &mut Meter) -> Result<()> {
        meter.push(&mut self.0, Record::leaf(terminal))
    }

    /// Adds the parent of the trees from the index `start` on.
    #[inline(always)]
    pub(crate) fn parent(
        &mut self,
        production: ProductionId,
        start: usize,
        meter: &mut Meter,
    ) -> Result<()> {
        let size = self.len() + 1 - start;
        meter.push(&mut self.0, Record::inner(production, size))
    }

    /// `at` must lie between two trees.
    #[inline]
    pub(crate) fn insert(&mut self, at: usize, trees: &Self, meter: &mut Meter) -> Result<()> {
        meter.reserve(&mut self.0, trees.len())?;
        if let [only] = trees.0[..] {
            self.0.insert(at, only);
        } else {
            self.0.splice(at..at, trees.0.iter().copied());
        }
        Ok(())
    }

    /// Backwards, a node waits while its children pass, and so is never written before it is read.
    pub(super) fn into_preorder(self, meter: &mut Meter) -> Result<Vec<Record>> {
        let Self(mut records) = self;
        meter.step(records.len())?;
        let mut waiting: Vec<(usize, Record)> = Vec::new();
        for at in (0..records.len()).rev() {
            let record = records[at];
            if record.size > 1 {
                meter.push(&mut waiting, (at + 1 - record.size as usize, record))?;
                continue;
            }
            records[at + waiting.len()] = record;
            while let Some((_, parent)) = waiting.pop_if(|(first, _)| *first == at) {
                records[at + waiting.len()] = parent;
            }
        }
        meter.free(waiting);
        Ok(records)
    }
}
