//! Recording how the sparse chart found its items, for counts and trees.

use super::rules::{Code, Rules, Unit};

/// Hears of every derivation step. `()` ignores them all, at no cost.
pub(super) trait Recorder {
    /// A node of the forest, or a deferred chain of steps.
    type Link: Copy + Ord + Default;
    /// Whether two ways to the same item are as good as one.
    const FORGETS: bool;

    /// The node of a terminal, of a symbol that derives ε, or of nothing.
    fn constant(symbol: Code) -> Self::Link;
    fn new_node(&mut self, symbol: Code) -> Self::Link;
    fn add_pack(&mut self, node: Self::Link, children: [Self::Link; 2]);
    /// A left child that stands for "make `symbol` from `left`, climb `units`, then go on with `outer`".
    fn defer(
        &mut self,
        symbol: Code,
        left: Self::Link,
        units: &[Unit],
        outer: Self::Link,
    ) -> Self::Link;
    fn bytes(&self) -> usize;
}

impl Recorder for () {
    type Link = ();
    const FORGETS: bool = true;

    fn constant(_: Code) {}
    fn new_node(&mut self, _: Code) {}
    fn add_pack(&mut self, (): (), _: [(); 2]) {}
    fn defer(&mut self, _: Code, (): (), _: &[Unit], (): ()) {}
    fn bytes(&self) -> usize {
        0
    }
}

/// Marks a link as an index into the frames.
const DEFERRED: u32 = 1 << 31;
const NO_PACK: u32 = u32::MAX;

/// One way to make a node. The first is stored in the node, since most have no other.
#[derive(Clone, Copy)]
struct Pack {
    children: [u32; 2],
    next: u32,
}

/// A node that was skipped, with the child that it had beside the one that is still to come.
#[derive(Clone, Copy)]
struct Frame {
    symbol: Code,
    sibling: u32,
    sibling_is_first: bool,
    outer: u32,
}

/// A shared packed forest. Links below `first_node` are constants.
pub(super) struct Arena {
    first_node: u32,
    nodes: Vec<(Code, Pack)>,
    more_packs: Vec<Pack>,
    frames: Vec<Frame>,
}

impl Arena {
    pub(super) fn new(rules: &Rules) -> Self {
        Self {
            first_node: rules.size() as u32,
            nodes: Vec::new(),
            more_packs: Vec::new(),
            frames: Vec::new(),
        }
    }

    pub(super) fn symbol(&self, node: u32) -> Code {
        self.nodes[(node - self.first_node) as usize].0
    }

    /// Calls `visit` with the children of each pack, the one that was found first at the head.
    pub(super) fn packs(&mut self, node: u32, mut visit: impl FnMut([u32; 2])) {
        let index = (node - self.first_node) as usize;
        let Pack { children, mut next } = self.nodes[index].1;
        self.nodes[index].1.children = self.unfold(children);
        visit(self.nodes[index].1.children);
        while next != NO_PACK {
            let pack = self.more_packs[next as usize];
            let children = self.unfold(pack.children);
            self.more_packs[next as usize].children = children;
            visit(children);
            next = pack.next;
        }
    }

    /// Makes the nodes that right recursion skipped. Only those that reach the root are ever made.
    fn unfold(&mut self, [mut left, mut child]: [u32; 2]) -> [u32; 2] {
        while left & DEFERRED != 0 {
            let Frame { symbol, sibling, sibling_is_first, outer } =
                self.frames[(left ^ DEFERRED) as usize];
            let node = self.new_node(symbol);
            self.add_pack(node, if sibling_is_first { [sibling, child] } else { [child, sibling] });
            (left, child) = (outer, node);
        }
        [left, child]
    }

    fn frame(&mut self, frame: Frame) -> u32 {
        self.frames.push(frame);
        DEFERRED | (self.frames.len() as u32 - 1)
    }
}

impl Recorder for Arena {
    type Link = u32;
    const FORGETS: bool = false;

    fn constant(symbol: Code) -> u32 {
        symbol
    }

    fn new_node(&mut self, symbol: Code) -> u32 {
        self.nodes.push((symbol, Pack { children: [NO_PACK; 2], next: NO_PACK }));
        self.first_node + self.nodes.len() as u32 - 1
    }

    fn add_pack(&mut self, node: u32, children: [u32; 2]) {
        let first = &mut self.nodes[(node - self.first_node) as usize].1;
        if first.children[1] == NO_PACK {
            first.children = children;
        } else {
            let next = std::mem::replace(&mut first.next, self.more_packs.len() as u32);
            self.more_packs.push(Pack { children, next });
        }
    }

    fn defer(&mut self, symbol: Code, left: u32, units: &[Unit], mut outer: u32) -> u32 {
        for unit in units.iter().rev() {
            outer = self.frame(Frame {
                symbol: unit.parent,
                sibling: unit.skipped,
                sibling_is_first: !unit.child_is_first,
                outer,
            });
        }
        self.frame(Frame { symbol, sibling: left, sibling_is_first: true, outer })
    }

    /// More than any budget once the links would run out of bits.
    fn bytes(&self) -> usize {
        let records = self.nodes.len() + self.more_packs.len() + self.frames.len();
        if records < (DEFERRED / 2) as usize { records * 16 } else { usize::MAX / 2 }
    }
}
