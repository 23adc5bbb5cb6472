//! Arithmetic modulo a large prime, for comparing sums that are too large to hold.

use rand_chacha::rand_core::RngCore;

use super::Semiring;
use crate::budget::Meter;
use crate::error::Result;

/// The numbers modulo a prime between 2⁶¹ and 2⁶².
#[derive(Clone, Copy, Debug)]
pub(crate) struct Modular {
    prime: u128,
}

impl Modular {
    /// Each prime is above this power of two.
    pub(crate) const BITS: i32 = 61;
    /// There are more primes to draw from than this power of two.
    pub(crate) const PRIME_COUNT_BITS: i32 = 55;

    /// Each prime is equally likely.
    pub(crate) fn draw(random: &mut impl RngCore) -> Self {
        loop {
            let candidate = random.next_u64() >> (64 - Self::BITS) | 1 << Self::BITS | 1;
            if primal_check::miller_rabin(candidate) {
                return Self { prime: candidate.into() };
            }
        }
    }

    /// Each number is equally likely.
    pub(crate) fn draw_number(self, random: &mut impl RngCore) -> u64 {
        loop {
            let candidate = random.next_u64() >> (63 - Self::BITS);
            if u128::from(candidate) < self.prime {
                return candidate;
            }
        }
    }

    /// `sum + a × b`.
    pub(crate) fn multiply_add(self, sum: u64, a: u64, b: u64) -> u64 {
        ((u128::from(sum) + u128::from(a) * u128::from(b)) % self.prime) as u64
    }
}

impl Semiring for Modular {
    type Value = u64;
    type Sum = u128;
    const ZERO: u64 = 0;
    const ONE: u64 = 1;
    const PRODUCTS_PER_STEP: usize = 2;

    #[inline]
    fn add_products(&mut self, sum: &mut u128, lefts: &[u64], rights: &[u64]) {
        for (&left, &right) in lefts.iter().zip(rights) {
            *sum += u128::from(left) * u128::from(right);
            // A product has at most 124 bits, so the next one fits while the top bit is clear.
            if *sum >> 127 == 1 {
                *sum %= self.prime;
            }
        }
    }

    fn take(&mut self, sum: &mut u128, meter: &mut Meter) -> Result<u64> {
        meter.step(4)?;
        Ok((std::mem::take(sum) % self.prime) as u64)
    }
}
