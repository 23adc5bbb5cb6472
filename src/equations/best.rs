//! The weight of the best tree, as a logarithm: the sum is a maximum, and the product a sum.

use super::{Number, ROUNDING, Wide};

/// As many maxima are kept side by side as the widest vectors hold.
const LANES: usize = 4;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Best(f64);

/// Passes over a `candidate` that is no number, which is what 0 times infinity gives.
#[inline(always)]
fn larger(known: f64, candidate: f64) -> f64 {
    if candidate > known { candidate } else { known }
}

impl Number for Best {
    const ZERO: Self = Self(f64::NEG_INFINITY);
    const ONE: Self = Self(0.0);
    const PRODUCTS_PER_STEP: usize = 8;
    const NOISE: f64 = ROUNDING;

    fn of(weight: Wide) -> Self {
        Self(weight.ln())
    }

    fn wide(self) -> Wide {
        Wide::of_logarithm(self.0)
    }

    #[inline(always)]
    fn plus(self, other: Self) -> Self {
        Self(larger(self.0, other.0))
    }

    #[inline(always)]
    fn times(self, other: Self) -> Self {
        Self(larger(f64::NEG_INFINITY, self.0 + other.0))
    }

    fn star(self) -> Self {
        if self.0 > ROUNDING { Self(f64::INFINITY) } else { Self::ONE }
    }

    #[inline(always)]
    fn dot(lefts: &[Self], rights: &[Self]) -> Self {
        let mut best = f64::NEG_INFINITY;
        let (Some(last_lefts), Some(last_rights)) =
            (lefts.last_chunk::<LANES>(), rights.last_chunk::<LANES>())
        else {
            for (left, right) in lefts.iter().zip(rights) {
                best = larger(best, left.0 + right.0);
            }
            return Self(best);
        };
        // The last chunk may overlap the one before it, which does a maximum no harm.
        let chunks = lefts.as_chunks::<LANES>().0.iter().zip(rights.as_chunks::<LANES>().0);
        let mut lanes = [best; LANES];
        let mut take = |lefts: &[Self; LANES], rights: &[Self; LANES]| {
            for lane in 0..LANES {
                lanes[lane] = larger(lanes[lane], lefts[lane].0 + rights[lane].0);
            }
        };
        take(last_lefts, last_rights);
        for (lefts, rights) in chunks {
            take(lefts, rights);
        }
        Self(lanes.into_iter().fold(best, larger))
    }

    #[inline(always)]
    fn ln(self) -> f64 {
        self.0
    }

    fn growth(self, other: Self) -> f64 {
        if self == other {
            return 0.0;
        }
        // A large logarithm has a large rounding error.
        (other.0 - self.0) / other.0.abs().clamp(1.0, f64::MAX)
    }

    fn rounded(self) -> Self {
        self
    }
}
