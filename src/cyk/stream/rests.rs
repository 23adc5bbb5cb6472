//! What is left of a goal once one of its left corners has been read.
//!
//! With `E -> E + a | a`, the rest of `E` after `a` is any number of `+ a`. Rests do away with left
//! recursion, and with choosing a production before its first symbol has been seen.

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

use crate::binary::{Code, Rules};
use crate::groups::FastSet;

/// A symbol of a form.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Label {
    /// A nonempty word of this symbol. [`Rules::nothing`] stands for the end of the input.
    Whole(Code),
    /// An index into [`Rests`].
    Rest(u32),
    /// Closes each form.
    End,
}

#[derive(PartialEq, Eq, Hash)]
pub(super) struct Rest {
    pub(super) goal: Code,
    /// Each symbol that can come next, with the larger corner that it completes.
    pub(super) ways: Vec<(Code, Code)>,
    /// Whether the corner can be all of the goal.
    pub(super) is_nullable: bool,
}

#[derive(Default)]
pub(super) struct Rests {
    /// Corners that go on alike, such as all letters of a name, have one rest.
    distinct: FastSet<Rest>,
    /// `None` where nothing is left.
    by_corner: FxHashMap<(Code, Code), Option<Label>>,
    /// Per goal, the symbols that it can begin with.
    corners: FxHashMap<Code, FixedBitSet>,
    bytes: usize,
}

impl Rests {
    pub(super) fn bytes(&self) -> usize {
        self.bytes
    }

    pub(super) fn get(&self, index: u32) -> &Rest {
        &self.distinct[index as usize]
    }

    pub(super) fn is_nullable(&self, label: Label) -> bool {
        match label {
            Label::Whole(_) => false,
            Label::Rest(index) => self.get(index).is_nullable,
            Label::End => true,
        }
    }

    /// The rest of a goal after itself is a repetition: two in a row are as good as one.
    pub(super) fn repeats(&self, label: Label) -> bool {
        let Label::Rest(index) = label else { return false };
        let goal = self.get(index).goal;
        self.by_corner[&(goal, goal)] == Some(label)
    }

    /// `corner` must be one that `goal` can begin with.
    pub(super) fn after(
        &mut self,
        goal: Code,
        corner: Code,
        rules: &Rules,
        steps: &mut usize,
    ) -> Option<Label> {
        *steps += 4;
        if let Some(&known) = self.by_corner.get(&(goal, corner)) {
            return known;
        }
        if corner != goal {
            self.after(goal, goal, rules, steps);
        }
        let corners = self.corners.entry(goal).or_insert_with(|| {
            let corners = rules.beginnings([goal]);
            *steps += 4 * corners.count_ones(..) + rules.size() / 64;
            self.bytes += 100 + rules.size() / 8;
            corners
        });
        let mut rest = Rest { goal, ways: Vec::new(), is_nullable: false };
        let mut climbed: FastSet<Code> = [corner].into_iter().collect();
        let mut next = 0;
        while let Some(&symbol) = climbed.get_index(next) {
            next += 1;
            let (pairs, units) =
                (&rules.pairs_by_left[symbol as usize], &rules.units_by_child[symbol as usize]);
            *steps += 15 + pairs.len() + units.len();
            rest.is_nullable |= symbol == goal;
            let useful = pairs.iter().filter(|pair| corners.contains(pair.parent as usize));
            rest.ways.extend(useful.map(|pair| (pair.right, pair.parent)));
            let parents = units.iter().map(|unit| unit.parent);
            climbed.extend(parents.filter(|&parent| corners.contains(parent as usize)));
        }
        rest.ways.sort_unstable();
        rest.ways.dedup();
        *steps += 40 + 4 * rest.ways.len();
        self.bytes += 160 + 8 * rest.ways.capacity();
        let is_left = !rest.ways.is_empty();
        let label = is_left.then(|| Label::Rest(self.distinct.insert_full(rest).0 as u32));
        self.by_corner.insert((goal, corner), label);
        label
    }
}
