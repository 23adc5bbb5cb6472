//! Whole numbers of any size as a semiring, with no allocation for each operation.
//!
//! Limbs have 56 bits, so a 128-bit column can take tens of thousands of limb products before any
//! carry has to move.

use num_bigint::BigUint;

use super::Semiring;
use crate::budget::Meter;
use crate::error::Result;

const LIMB_BYTES: usize = 7;
const LIMB_BITS: usize = 8 * LIMB_BYTES;
const LIMB_MASK: u64 = (1 << LIMB_BITS) - 1;

/// How many limb products a column may take between two carries.
const HEADROOM: usize = 1 << 15;

/// From this many limbs in both factors, num-bigint's subquadratic multiplication is faster.
const LONG: usize = 256;

/// One number may take this share of the memory: multiplying longer ones takes minutes.
const NUMBER_SHARE: usize = 2048;

/// Where a number's limbs lie in its [`Naturals`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Natural {
    offset: u32,
    length: u32,
}

impl Natural {
    /// Too long to hold. It is no error until its value is asked for.
    const HUGE: Self = Self { offset: u32::MAX, length: 0 };
}

/// Holds the limbs of all its numbers, lowest first.
pub(crate) struct Naturals {
    limbs: Vec<u64>,
    max_limbs: usize,
    /// The steps of work since the meter was last told.
    steps: usize,
}

/// A number that is being added up.
#[derive(Clone, Default)]
pub(crate) struct Sum {
    /// A term that has needed no arithmetic so far. Most sums have one term, with a factor of one.
    plain: Option<Natural>,
    columns: Columns,
}

impl Naturals {
    pub(crate) fn new(meter: &Meter) -> Self {
        Self { limbs: vec![1], max_limbs: Self::max_bits(meter) / 64, steps: 0 }
    }

    /// The greatest length of one number.
    pub(crate) fn max_bits(meter: &Meter) -> usize {
        (meter.max_memory() / NUMBER_SHARE).saturating_mul(8) + 4_096
    }

    /// A number below 2⁵⁶.
    pub(crate) fn small(&mut self, number: usize, meter: &mut Meter) -> Result<Natural> {
        if number == 1 {
            return Ok(Self::ONE);
        }
        meter.push(&mut self.limbs, number as u64)?;
        Ok(Natural { offset: self.limbs.len() as u32 - 1, length: 1 })
    }

    /// The number's value, if it has one that fits.
    pub(crate) fn to_big(&self, number: Natural, meter: &mut Meter) -> Result<BigUint> {
        if number == Natural::HUGE {
            return Err(meter.out_of_memory());
        }
        meter.grow(size_of_val(self.limbs(number)))?;
        Ok(to_big(self.limbs(number)))
    }

    fn limbs(&self, number: Natural) -> &[u64] {
        &self.limbs[number.offset as usize..][..number.length as usize]
    }

    #[inline]
    fn add_product(&mut self, sum: &mut Sum, a: Natural, b: Natural) {
        if a == Self::ZERO || b == Self::ZERO || sum.plain == Some(Natural::HUGE) {
            return;
        }
        let (short, long) = (a.length.min(b.length) as usize, a.length.max(b.length) as usize);
        if short == 0 || short + long > self.max_limbs {
            sum.plain = Some(Natural::HUGE);
        } else if sum.plain.is_none() && (a == Self::ONE || b == Self::ONE) {
            sum.plain = Some(if a == Self::ONE { b } else { a });
        } else {
            sum.columns.add_product(self.limbs(a), self.limbs(b));
            self.steps += 8 + long * short.min(1024) / 2;
        }
    }
}

impl Semiring for Naturals {
    type Value = Natural;
    type Sum = Sum;
    const ZERO: Natural = Natural { offset: 0, length: 0 };
    const ONE: Natural = Natural { offset: 0, length: 1 };
    const PRODUCTS_PER_STEP: usize = 4;

    #[inline]
    fn add_products(&mut self, sum: &mut Sum, lefts: &[Natural], rights: &[Natural]) {
        for (&left, &right) in lefts.iter().zip(rights) {
            self.add_product(sum, left, right);
        }
    }

    #[inline]
    fn take(&mut self, sum: &mut Sum, meter: &mut Meter) -> Result<Natural> {
        meter.step(1 + std::mem::take(&mut self.steps))?;
        let plain = sum.plain.take().unwrap_or(Self::ZERO);
        if sum.columns.columns.is_empty() || plain == Natural::HUGE {
            sum.columns.columns.clear();
            return Ok(plain);
        }
        sum.columns.add_product(&[1], self.limbs(plain));
        let limbs = sum.columns.take();
        let number = Natural { offset: self.limbs.len() as u32, length: limbs.len() as u32 };
        meter.reserve(&mut self.limbs, limbs.len())?;
        self.limbs.extend(limbs);
        Ok(number)
    }
}

fn to_big(limbs: &[u64]) -> BigUint {
    let bytes: Vec<u8> =
        limbs.iter().flat_map(|limb| limb.to_le_bytes().into_iter().take(LIMB_BYTES)).collect();
    BigUint::from_bytes_le(&bytes)
}

fn from_big(number: &BigUint) -> Vec<u64> {
    let limb = |bytes: &[u8]| bytes.iter().rev().fold(0, |limb, &byte| limb << 8 | u64::from(byte));
    number.to_bytes_le().chunks(LIMB_BYTES).map(limb).collect()
}

/// A sum of products whose carries have not moved yet.
#[derive(Clone, Default)]
struct Columns {
    columns: Vec<u128>,
    load: usize,
}

impl Columns {
    #[inline]
    fn add_product(&mut self, a: &[u64], b: &[u64]) {
        let (short, long) = if a.len() <= b.len() { (a, b) } else { (b, a) };
        if short.len() >= LONG {
            return self.add_long_product(short, long);
        }
        if self.load > HEADROOM {
            self.carry();
        }
        self.load += short.len();
        if self.columns.len() < short.len() + long.len() {
            self.columns.resize(short.len() + long.len(), 0);
        }
        for (shift, &factor) in short.iter().enumerate() {
            for (column, &limb) in self.columns[shift..].iter_mut().zip(long) {
                *column += u128::from(factor) * u128::from(limb);
            }
        }
    }

    #[cold]
    fn add_long_product(&mut self, a: &[u64], b: &[u64]) {
        self.add_product(&[1], &from_big(&(to_big(a) * to_big(b))));
    }

    fn carry(&mut self) {
        let mut carry = 0;
        self.columns.extend([0, 0]);
        for column in &mut self.columns {
            carry += *column;
            *column = carry & u128::from(LIMB_MASK);
            carry >>= LIMB_BITS;
        }
        while self.columns.pop_if(|column| *column == 0).is_some() {}
        self.load = 0;
    }

    /// The limbs of the sum, lowest first, leaving it zero.
    fn take(&mut self) -> impl ExactSizeIterator<Item = u64> + '_ {
        self.carry();
        self.columns.drain(..).map(|column| column as u64)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sums_agree_with_big_integers_past_every_threshold() {
        for (limbs, repeats) in [(1, 3 * HEADROOM), (3, HEADROOM), (LONG - 1, 300), (LONG, 2)] {
            let factor = vec![LIMB_MASK; limbs];
            let mut sum = Columns::default();
            (0..repeats).for_each(|_| sum.add_product(&factor, &factor));
            assert_eq!(to_big(&sum.take().collect::<Vec<_>>()), to_big(&factor).pow(2) * repeats);
        }
    }
}
