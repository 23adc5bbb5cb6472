//! Conditions on the letters of a word, and what they say about two words in a row.

use super::totals::Totals;
use crate::groups::ones;

/// The terminals that a count can be about.
pub(super) const MAX_LETTERS: usize = 16;

/// A set of terminals, with a bit for each index.
pub(crate) type Letters = u16;

/// Holds for the nonempty words that keep to all its fields. The default holds for none.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Condition {
    /// What the weights of the whole word may add up to.
    pub(crate) total: Totals,
    /// The same for each prefix that is neither empty nor the whole word.
    pub(crate) on_the_way: Totals,
    pub(crate) firsts: Letters,
    pub(crate) lasts: Letters,
    /// Per terminal, those that may follow it.
    pub(crate) followers: [Letters; MAX_LETTERS],
}

impl Condition {
    pub(super) fn of_letter(letter: usize, weight: i32) -> Self {
        let only = 1 << letter;
        Self { total: Totals::of(weight), firsts: only, lasts: only, ..Self::default() }
    }

    /// Holds for each word of this followed by one of `next`.
    pub(super) fn then(&self, next: &Self) -> Self {
        if *self == Self::default() || *next == Self::default() {
            return Self::default();
        }
        let mut followers = self.union(next).followers;
        ones(self.lasts.into()).for_each(|last| followers[last] |= next.firsts);
        Self {
            total: self.total.plus(next.total),
            on_the_way: self.on_the_way.union(self.total).union(self.total.plus(next.on_the_way)),
            firsts: self.firsts,
            lasts: next.lasts,
            followers,
        }
    }

    /// Holds for the words of both.
    pub(in crate::proof) fn union(&self, other: &Self) -> Self {
        Self {
            total: self.total.union(other.total),
            on_the_way: self.on_the_way.union(other.on_the_way),
            firsts: self.firsts | other.firsts,
            lasts: self.lasts | other.lasts,
            followers: std::array::from_fn(|at| self.followers[at] | other.followers[at]),
        }
    }

    pub(super) fn includes(&self, other: &Self) -> bool {
        self.union(other) == *self
    }
}
