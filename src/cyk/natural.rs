//! Sums of products of natural numbers, with no allocation for each operation.
//!
//! Limbs have 56 bits, so a 128-bit column can take tens of thousands of limb products before any
//! carry has to move.

use num_bigint::BigUint;

const LIMB_BYTES: usize = 7;
const LIMB_BITS: usize = 8 * LIMB_BYTES;
const LIMB_MASK: u64 = (1 << LIMB_BITS) - 1;

/// How many limb products a column may take between two carries.
const HEADROOM: usize = 1 << 15;

/// From this many limbs in both factors, num-bigint's subquadratic multiplication is faster.
const LONG: usize = 256;

pub(super) fn to_big(limbs: &[u64]) -> BigUint {
    let bytes: Vec<u8> =
        limbs.iter().flat_map(|limb| limb.to_le_bytes().into_iter().take(LIMB_BYTES)).collect();
    BigUint::from_bytes_le(&bytes)
}

fn from_big(number: &BigUint) -> Vec<u64> {
    let limb = |bytes: &[u8]| bytes.iter().rev().fold(0, |limb, &byte| limb << 8 | u64::from(byte));
    number.to_bytes_le().chunks(LIMB_BYTES).map(limb).collect()
}

#[derive(Default)]
pub(super) struct Sum {
    columns: Vec<u128>,
    load: usize,
}

impl Sum {
    #[inline]
    pub(super) fn add_product(&mut self, a: &[u64], b: &[u64]) {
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
    pub(super) fn take(&mut self) -> impl ExactSizeIterator<Item = u64> + '_ {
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
            let mut sum = Sum::default();
            (0..repeats).for_each(|_| sum.add_product(&factor, &factor));
            assert_eq!(to_big(&sum.take().collect::<Vec<_>>()), to_big(&factor).pow(2) * repeats);
        }
    }
}
