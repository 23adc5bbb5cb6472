//! Finite sets of forms, as one graph in which equal sets are one node.
//!
//! Each set has at most one edge for each label, so forms share their beginnings as well as their
//! ends. The operations recurse once for each label of a form, which [`MAX_HEIGHT`] bounds. They give
//! `None` where a set would be higher, or where the steps run out.

use rustc_hash::FxHashMap;

use super::Cost;
use super::rests::{Label, Rests};
use crate::groups::FastSet;

const MAX_HEIGHT: u16 = 150;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Set(u32);

impl Set {
    pub(super) const NONE: Self = Self(0);
    /// Has only the empty form.
    pub(super) const END: Self = Self(1);
}

type Edge = (Label, Set);

#[derive(Clone, Copy)]
pub(super) struct Shape {
    /// The most labels in a form, and the fewest that are not nullable.
    pub(super) height: u16,
    pub(super) solid: u16,
    /// The nearest other set that every form passes through.
    pub(super) waist: Set,
}

pub(super) struct Forms {
    pub(super) rests: Rests,
    pub(super) cost: Cost,
    /// Each set's edges, sorted.
    sets: FastSet<Box<[Edge]>>,
    shapes: Vec<Shape>,
    unions: FxHashMap<(Set, Set), Set>,
}

impl Forms {
    pub(super) fn new() -> Self {
        Self {
            rests: Rests::default(),
            cost: Cost::default(),
            sets: [Box::default(), Box::from([(Label::End, Set::END)])].into_iter().collect(),
            shapes: vec![Shape { height: 0, solid: 0, waist: Set::END }; 2],
            unions: FxHashMap::default(),
        }
    }

    pub(super) fn edges(&self, set: Set) -> &[Edge] {
        &self.sets[set.0 as usize]
    }

    pub(super) fn shape(&self, set: Set) -> Shape {
        self.shapes[set.0 as usize]
    }

    fn intern(&mut self, edges: Vec<Edge>) -> Option<Set> {
        self.cost.spend(20 + 2 * edges.len())?;
        if let Some(index) = self.sets.get_index_of(&edges[..]) {
            return Some(Set(index as u32));
        }
        let mut shape = Shape { height: 0, solid: u16::MAX, waist: edges[0].1 };
        for &(label, next) in &edges {
            let Shape { height, solid, .. } = self.shape(next);
            shape.height = shape.height.max(height + u16::from(label != Label::End));
            shape.solid = shape.solid.min(solid + u16::from(!self.rests.is_nullable(label)));
            shape.waist = self.meeting(shape.waist, next);
        }
        if shape.height > MAX_HEIGHT {
            return None;
        }
        self.cost.steps += 20 + 4 * edges.len();
        self.cost.bytes += 120 + size_of_val(&edges[..]);
        self.shapes.push(shape);
        Some(Set(self.sets.insert_full(edges.into()).0 as u32))
    }

    /// The nearest set that every form of both passes through.
    fn meeting(&self, mut a: Set, mut b: Set) -> Set {
        while a != b {
            let higher = if self.shape(a).height > self.shape(b).height { &mut a } else { &mut b };
            *higher = self.shape(*higher).waist;
        }
        a
    }

    /// Puts a label, if there is one, before each form.
    pub(super) fn prefixed(&mut self, label: Option<Label>, mut set: Set) -> Option<Set> {
        let Some(label) = label else { return Some(set) };
        if let Some(&(_, after)) = self.edges(set).iter().find(|edge| edge.0 == label)
            && self.rests.repeats(label)
        {
            let others = self.edges(set).iter().copied().filter(|edge| edge.0 != label).collect();
            let others = self.intern(others)?;
            set = self.union(after, others)?;
        }
        self.intern(vec![(label, set)])
    }

    pub(super) fn union(&mut self, a: Set, b: Set) -> Option<Set> {
        let (a, b) = (a.min(b), a.max(b));
        if a == Set::NONE || a == b {
            return Some(b);
        }
        self.cost.spend(8)?;
        if let Some(&known) = self.unions.get(&(a, b)) {
            return Some(known);
        }
        let mut both = [self.edges(a), self.edges(b)].concat();
        both.sort_unstable();
        let mut edges = Vec::with_capacity(both.len());
        for same in both.chunk_by(|x, y| x.0 == y.0) {
            edges.push((same[0].0, self.union(same[0].1, same[same.len() - 1].1)?));
        }
        let union = self.intern(edges)?;
        self.cost.bytes += 40;
        self.unions.insert((a, b), union);
        Some(union)
    }

    /// `set` with `new` in place of `old`, which every form must pass through.
    pub(super) fn replaced(&mut self, set: Set, old: Set, new: Set) -> Option<Set> {
        self.rebuilt(set, &mut FxHashMap::from_iter([(old, new)]), None)
    }

    /// Builds a set anew, from here or from `source`, down to the sets that are `done`.
    fn rebuilt(
        &mut self,
        set: Set,
        done: &mut FxHashMap<Set, Set>,
        source: Option<&Self>,
    ) -> Option<Set> {
        if let Some(&known) = done.get(&set) {
            return Some(known);
        }
        let mut whole = Set::NONE;
        for (label, next) in source.unwrap_or(self).edges(set).to_vec() {
            let next = self.rebuilt(next, done, source)?;
            let part = if label == Label::End { next } else { self.prefixed(Some(label), next)? };
            whole = self.union(whole, part)?;
        }
        done.insert(set, whole);
        Some(whole)
    }

    /// Forgets all sets but those that are `live`, which get new ids.
    pub(super) fn keep_only<'a>(&mut self, live: impl Iterator<Item = &'a mut Set>) -> Option<()> {
        let mut old = std::mem::replace(self, Self::new());
        self.rests = std::mem::take(&mut old.rests);
        self.cost = Cost { bytes: 0, ..old.cost };
        let mut done = FxHashMap::from_iter([(Set::END, Set::END)]);
        for set in live {
            self.cost.spend(1)?;
            *set = self.rebuilt(*set, &mut done, Some(&old))?;
        }
        Some(())
    }
}
