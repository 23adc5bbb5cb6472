//! Floating-point numbers whose exponent does not run out.

use std::f64::consts::LN_2;

use super::{Number, ROUNDING};

const FRACTION_BITS: u32 = 52;
const EXPONENT_BIAS: f64 = 1023.0;

/// `fraction × 2^exponent`, with a fraction from 1 to below 2 and a whole exponent. The exponent of
/// 0 and of infinity is infinite.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub(crate) struct Wide {
    exponent: f64,
    fraction: f64,
}

/// `2^exponent` for a whole exponent up to 1023; 0 if that is too small or no number.
#[inline(always)]
fn power_of_two(exponent: f64) -> f64 {
    let biased = if exponent > -EXPONENT_BIAS { exponent + EXPONENT_BIAS } else { 0.0 };
    // Adding 2⁵² puts a small whole number into the lowest bits, with no conversion.
    f64::from_bits((biased + (1u64 << FRACTION_BITS) as f64).to_bits() << FRACTION_BITS)
}

impl Wide {
    const INFINITY: Self = Self { exponent: f64::INFINITY, fraction: 1.0 };

    /// Of a finite number from 0 up.
    pub(crate) fn new(plain: f64) -> Self {
        match plain {
            0.0 => Self::ZERO,
            _ if plain.is_normal() => Self::scaled(plain, 0.0),
            _ => Self::scaled(plain * power_of_two(64.0), -64.0),
        }
    }

    pub(super) fn of_logarithm(logarithm: f64) -> Self {
        let exponent = (logarithm / LN_2).floor();
        Self::scaled((logarithm / LN_2 - exponent).exp2(), exponent)
    }

    /// `positive × 2^exponent`, where the first is a normal number unless the second is not finite.
    #[inline(always)]
    fn scaled(positive: f64, exponent: f64) -> Self {
        if !exponent.is_finite() {
            return if exponent > 0.0 { Self::INFINITY } else { Self::ZERO };
        }
        let bits = positive.to_bits();
        Self {
            exponent: exponent + (f64::from((bits >> FRACTION_BITS) as u32) - EXPONENT_BIAS),
            fraction: f64::from_bits(bits & ((1 << FRACTION_BITS) - 1) | 1f64.to_bits()),
        }
    }

    /// The nearest plain number, which may be 0 or infinite where this is not.
    pub(crate) fn plain(self) -> f64 {
        // In two halves, since a result can be in range where the power alone is not.
        let exponent = self.exponent.clamp(-2000.0, 2000.0);
        let half = (exponent / 2.0).floor();
        self.fraction * power_of_two(half) * power_of_two(exponent - half)
    }

    /// Divided by a positive, finite number.
    pub(crate) fn over(self, divisor: Self) -> Self {
        Self::scaled(self.fraction / divisor.fraction, self.exponent - divisor.exponent)
    }

    /// The nearest number with so many decimal digits, as far as plain numbers reach.
    pub(crate) fn with_digits(self, digits: usize) -> Self {
        let written = format!("{:.*e}", digits - 1, self.plain());
        match written.parse::<f64>() {
            Ok(plain) if plain.is_normal() => Self::new(plain),
            _ => self,
        }
    }
}

impl Number for Wide {
    const ZERO: Self = Self { exponent: f64::NEG_INFINITY, fraction: 1.0 };
    const ONE: Self = Self { exponent: 0.0, fraction: 1.0 };
    const PRODUCTS_PER_STEP: usize = 2;
    const NOISE: f64 = 0.0;

    fn of(weight: Wide) -> Self {
        weight
    }

    fn wide(self) -> Wide {
        self
    }

    #[inline(always)]
    fn plus(self, other: Self) -> Self {
        let (large, small) =
            if self.exponent > other.exponent { (self, other) } else { (other, self) };
        let aligned = small.fraction * power_of_two(small.exponent - large.exponent);
        Self::scaled(large.fraction + aligned, large.exponent)
    }

    #[inline(always)]
    fn times(self, other: Self) -> Self {
        Self::scaled(self.fraction * other.fraction, self.exponent + other.exponent)
    }

    fn star(self) -> Self {
        let rest = 1.0 - self.plain();
        if rest > ROUNDING { Self::new(1.0 / rest) } else { Self::INFINITY }
    }

    #[inline(always)]
    fn dot(lefts: &[Self], rights: &[Self]) -> Self {
        let exponents =
            lefts.iter().zip(rights).map(|(left, right)| left.exponent + right.exponent);
        let largest = exponents.fold(f64::NEG_INFINITY, f64::max);
        let mut sum = 0.0;
        for (left, right) in lefts.iter().zip(rights) {
            let scale = power_of_two(left.exponent + right.exponent - largest);
            sum += left.fraction * right.fraction * scale;
        }
        Self::scaled(sum, largest)
    }

    fn ln(self) -> f64 {
        // Near 1 the two parts would cancel.
        let plain = self.plain();
        if plain.is_normal() { plain.ln() } else { self.fraction.ln() + self.exponent * LN_2 }
    }

    fn growth(self, other: Self) -> f64 {
        if self == other { 0.0 } else { other.over(self).plain() - 1.0 }
    }

    fn rounded(self) -> Self {
        self.with_digits(6)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn plain_numbers_survive() {
        for plain in [0.0, 5e-324, 1e-310, 0.3, 1.0, 7.5, f64::MAX] {
            assert_eq!(Wide::new(plain).plain(), plain);
        }
    }

    #[test]
    fn products_neither_underflow_nor_overflow() {
        let [tiny, huge] = [1e-300, 1e300].map(Wide::new);
        let power = |base: Wide| (0..80).fold(base, |power, _| power.times(power));
        assert!((power(tiny).ln() / (1e-300f64.ln() * 2f64.powi(80)) - 1.0).abs() < 1e-12);
        assert!(!power(huge).is_infinite());
        let sum = Wide::dot(&[tiny, tiny, Wide::ZERO], &[tiny, tiny, Wide::INFINITY]);
        assert!((sum.times(huge).times(huge).plain() - 2.0).abs() < 1e-14);
    }

    #[test]
    fn zero_absorbs_infinity_and_infinity_absorbs_the_rest() {
        assert_eq!(Wide::ZERO.times(Wide::INFINITY), Wide::ZERO);
        assert_eq!(Wide::ZERO.plus(Wide::ZERO), Wide::ZERO);
        assert_eq!(Wide::ONE.plus(Wide::INFINITY), Wide::INFINITY);
        assert_eq!(Wide::new(0.7).plus(Wide::new(0.2)).plus(Wide::new(0.1)).star(), Wide::INFINITY);
    }
}
