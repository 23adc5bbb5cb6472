//! Counting trees where nearly every split counts.
//!
//! Big numbers are slow to multiply one pair at a time. Modulo a small prime, all splits of an item
//! are one dot product, which vectors are made for. So one pass bounds the count's size, enough
//! passes find its residues, and the Chinese remainder theorem puts them together.

use num_bigint::BigUint;
use rayon::prelude::*;

use super::dense::DenseChart;
use super::rules::{Code, Rules};
use crate::budget::Meter;
use crate::error::Result;

/// Each prime lies between this power of two and the next.
const PRIME_BITS: u32 = 27;

/// So many products of two residues fit into 64 bits.
const CHUNK: usize = 1 << (64 - 2 * (PRIME_BITS + 1) - 1);

/// The passes between two looks at the budget.
const BATCH: usize = 8;

/// A way to add and multiply counts. Zero is 0 in each.
trait Arithmetic: Copy {
    const ONE: u32;

    /// `sum` plus the products of `a` and `b`, pair by pair.
    fn add_products(self, sum: u32, a: &[u32], b: &[u32]) -> u32;
}

#[derive(Clone, Copy)]
struct Modulo(u64);

impl Arithmetic for Modulo {
    const ONE: u32 = 1;

    #[inline(always)]
    fn add_products(self, sum: u32, a: &[u32], b: &[u32]) -> u32 {
        let mut sum = u64::from(sum);
        for (a, b) in a.chunks(CHUNK).zip(b.chunks(CHUNK)) {
            for (&x, &y) in a.iter().zip(b) {
                sum += u64::from(x) * u64::from(y);
            }
            sum %= self.0;
        }
        sum as u32
    }
}

/// An upper bound on a count's logarithm, in 256ths of a bit, plus one.
#[derive(Clone, Copy)]
struct Magnitude;

const MAX_MAGNITUDE: u32 = 1 << 29;

impl Arithmetic for Magnitude {
    const ONE: u32 = 1;

    #[inline(always)]
    fn add_products(self, sum: u32, a: &[u32], b: &[u32]) -> u32 {
        let product = |(&x, &y): (&u32, &u32)| if x.min(y) == 0 { 0 } else { x + y - 1 };
        let largest = a.iter().zip(b).map(product).fold(sum, u32::max);
        // A power of two that is rounded up to its chord, as a share of the largest, over 2^30.
        let share = |term: u32| {
            let exponent = (30 * 256u32).saturating_sub(largest - term);
            if term == 0 {
                0
            } else {
                ((256 + u64::from(exponent % 256)) << (exponent / 256)).div_ceil(256)
            }
        };
        let total =
            a.iter().zip(b).map(product).map(share).fold(share(sum), |total, share| total + share);
        let extra = ((total as f64).log2() - 30.0) * 256.0;
        if total == 0 { 0 } else { (largest + extra.ceil() as u32).min(MAX_MAGNITUDE) }
    }
}

struct Counter<'a> {
    rules: &'a Rules,
    chart: &'a DenseChart,
    unit_order: Vec<Code>,
    empty_order: Vec<Code>,
}

/// One pass over the chart, for [`pulp::Arch::dispatch`].
struct Pass<'a, A>(&'a Counter<'a>, A);

impl<A: Arithmetic> pulp::WithSimd for Pass<'_, A> {
    type Output = u32;

    #[inline(always)]
    fn with_simd<S: pulp::Simd>(self, _: S) -> u32 {
        let Self(Counter { rules, chart, unit_order, empty_order }, arithmetic) = self;
        let mut empty = vec![0; rules.size()];
        empty[rules.nothing as usize] = A::ONE;
        for &symbol in empty_order {
            for &[a, b] in &rules.empties[symbol as usize] {
                empty[symbol as usize] = arithmetic.add_products(
                    empty[symbol as usize],
                    &[empty[a as usize]],
                    &[empty[b as usize]],
                );
            }
        }
        // The span from i to j is stored at (i, j) and at (j, i), so both factors lie along a row.
        let side = chart.length() + 1;
        let mut counts = vec![0; rules.first_terminal as usize * side * side];
        let at = |symbol: Code, row: usize, column: usize| {
            (symbol as usize * side + row) * side + column
        };
        for end in 1..side {
            for start in (0..end).rev() {
                for &symbol in unit_order.iter().filter(|&&symbol| chart.has(symbol, start, end)) {
                    let one =
                        |child: Code, from: usize, to: usize| match child < rules.first_terminal {
                            true => counts[at(child, from, to)],
                            false => A::ONE * u32::from(chart.has(child, from, to)),
                        };
                    let mut sum = 0;
                    for pair in &rules.pairs_by_parent[symbol as usize] {
                        sum = if pair.left.max(pair.right) < rules.first_terminal {
                            let lefts =
                                &counts[at(pair.left, start, start + 1)..at(pair.left, start, end)];
                            arithmetic.add_products(
                                sum,
                                lefts,
                                &counts[at(pair.right, end, start + 1)..at(pair.right, end, end)],
                            )
                        } else {
                            let split =
                                if pair.left < rules.first_terminal { end - 1 } else { start + 1 };
                            arithmetic.add_products(
                                sum,
                                &[one(pair.left, start, split)],
                                &[one(pair.right, split, end)],
                            )
                        };
                    }
                    for unit in &rules.units_by_parent[symbol as usize] {
                        sum = arithmetic.add_products(
                            sum,
                            &[one(unit.child, start, end)],
                            &[empty[unit.skipped as usize]],
                        );
                    }
                    counts[at(symbol, start, end)] = sum;
                    counts[at(symbol, end, start)] = sum;
                }
            }
        }
        counts[at(rules.start, 0, side - 1)]
    }
}

fn pass_bytes(rules: &Rules, length: usize) -> usize {
    (4 * rules.first_terminal as usize).saturating_mul((length + 1).saturating_pow(2))
}

/// What one pass costs, in steps; `None` if this method does not apply.
pub(super) fn pass_steps(rules: &Rules, length: usize, meter: &Meter) -> Option<usize> {
    let fits = meter.fits(pass_bytes(rules, length)).is_ok() && !rules.has_cycle();
    length
        .checked_pow(3)?
        .checked_mul(rules.pairs.len())
        .filter(|_| fits)
        .map(|splits| splits / 100 + rules.size() * length * length)
}

/// The number of trees, unless it may have more than `max_bits`. The grammar must have no cycle.
pub(super) fn count(
    rules: &Rules,
    chart: &DenseChart,
    max_bits: usize,
    steps: usize,
    meter: &mut Meter,
) -> Result<Option<BigUint>> {
    let counter =
        Counter { rules, chart, unit_order: rules.unit_order(), empty_order: rules.empty_order() };
    meter.step(4 * steps)?;
    let magnitude = chart.vectors.dispatch(Pass(&counter, Magnitude));
    let bits = magnitude as usize / 256 + 2;
    if bits > max_bits || magnitude == MAX_MAGNITUDE {
        return Ok(None);
    }
    let is_prime = |&n: &u64| (3..).step_by(2).take_while(|d| d * d <= n).all(|d| n % d != 0);
    let primes: Vec<u64> = ((1 << PRIME_BITS) + 1..)
        .step_by(2)
        .filter(is_prime)
        .take(bits.div_ceil(PRIME_BITS as usize))
        .collect();
    let at_once = (meter.room() / pass_bytes(rules, chart.length())).clamp(1, BATCH);
    let (mut count, mut modulus) = (BigUint::ZERO, BigUint::from(1u8));
    for (done, batch) in (0..).step_by(at_once).zip(primes.chunks(at_once)) {
        meter.step(batch.len() * steps)?;
        meter.progress(done, primes.len());
        let residues: Vec<u32> = batch
            .par_iter()
            .map(|&prime| chart.vectors.dispatch(Pass(&counter, Modulo(prime))))
            .collect();
        for (prime, residue) in batch.iter().map(|&prime| BigUint::from(prime)).zip(residues) {
            let inverse = (&modulus % &prime).modinv(&prime).expect("the primes are distinct");
            count += (residue + &prime - &count % &prime) * inverse % &prime * &modulus;
            modulus *= prime;
        }
    }
    Ok(Some(count))
}
