//! Sets of whole numbers, in which those beyond a small bound differ only in sign and parity.

use crate::groups::ones;

/// Numbers up to this size are told apart. Each of the next two stands for itself and for every
/// second number after it.
pub(crate) const BOUND: i32 = 5;
const LAST: i32 = BOUND + 2;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Totals(u16);

impl Totals {
    pub(crate) fn of(number: i32) -> Self {
        Self(1 << (LAST + member(number)))
    }

    /// In rising order.
    pub(crate) fn members(self) -> impl Iterator<Item = i32> {
        ones(self.0.into()).map(|bit| bit as i32 - LAST)
    }

    pub(crate) fn union(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub(crate) fn includes(self, other: Self) -> bool {
        self.union(other) == self
    }

    /// Has every sum of a number of each.
    pub(super) fn plus(self, other: Self) -> Self {
        let sums = self.members().flat_map(|a| other.members().map(move |b| Self::sum(a, b)));
        sums.fold(Self::default(), Self::union)
    }

    /// Has every sum of what two members stand for.
    pub(super) fn sum(a: i32, b: i32) -> Self {
        let least = member(a + b - if a.min(b) < -BOUND { 4 * LAST } else { 0 });
        let most = member(a + b + if a.max(b) > BOUND { 4 * LAST } else { 0 });
        let range = (2u32 << (LAST + most)) - (1 << (LAST + least));
        let every_second = 0x5555 << (LAST + least);
        Self((range & every_second) as u16)
    }
}

/// The member that stands for a number.
fn member(number: i32) -> i32 {
    let size = number.abs();
    number.signum() * if size > LAST { LAST - (size - LAST) % 2 } else { size }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_sum_of_sets_has_every_sum_of_numbers() {
        for a in -30..=30 {
            for b in -30..=30 {
                let sum = Totals::of(a).plus(Totals::of(b));
                assert!(sum.includes(Totals::of(a + b)), "{a} + {b}");
                assert!(!sum.includes(Totals::of(a + b + 1)), "{a} + {b}");
                assert!(a.abs().max(b.abs()) > BOUND || sum == Totals::of(a + b), "{a} + {b}");
            }
        }
    }
}
