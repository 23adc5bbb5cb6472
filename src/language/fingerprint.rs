//! Comparing all words of one length at once.
//!
//! Each pair of a position and a terminal gets a random number modulo a large prime. A word's value
//! is the product along it, and a grammar's is the sum over all its trees. That is a polynomial of
//! degree `n`, so two different ones agree with a chance of at most `n / PRIME` (Schwartz, Zippel).

use std::ops::Range;

use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{RngCore, SeedableRng};

use crate::budget::Meter;
use crate::cyk::rules::Rules;
use crate::error::Result;
use crate::grammar::TerminalId;
use crate::transform::Cnf;

const PRIME: u64 = (1 << 61) - 1;

/// `sum + a × b`, modulo the prime.
fn multiply_add(sum: u64, a: u64, b: u64) -> u64 {
    let wide = u128::from(a) * u128::from(b) + u128::from(sum);
    let folded = (wide as u64 & PRIME) + (wide >> 61) as u64;
    if folded >= PRIME { folded - PRIME } else { folded }
}

/// The chance that some length up to `length` wrongly seems equal.
pub(super) fn error_chance(length: usize) -> f64 {
    (length * (length + 1) / 2) as f64 / PRIME as f64
}

/// The inside algorithm, one end position at a time.
struct Inside {
    rules: Rules,
    /// By end position from 1, and by symbol: the starts whose value is not zero.
    columns: Vec<Vec<Vec<(u32, u64)>>>,
}

impl Inside {
    fn push(&mut self, weights: &[u64], meter: &mut Meter) -> Result<()> {
        let (rules, end) = (&self.rules, self.columns.len() + 1);
        let size = rules.first_terminal as usize;
        meter.fits(size.saturating_mul(end * 8))?;
        let mut values = vec![0u64; size * end];
        for (terminal, &weight) in (size..).zip(weights) {
            for unit in &rules.units_by_child[terminal] {
                let value = &mut values[unit.parent as usize * end + end - 1];
                *value = multiply_add(*value, weight, 1);
            }
        }
        let mut column = vec![Vec::new(); size];
        for split in (0..end).rev() {
            let mut steps = size;
            for right in 0..size {
                let value = values[right * end + split];
                if value == 0 {
                    continue;
                }
                column[right].push((split as u32, value));
                for pair in rules.pairs_by_right[right].iter().filter(|_| split > 0) {
                    let lefts = &self.columns[split - 1][pair.left as usize];
                    let sums = &mut values[pair.parent as usize * end..][..end];
                    lefts.iter().for_each(|&(start, left)| {
                        sums[start as usize] = multiply_add(sums[start as usize], left, value)
                    });
                    steps += 1 + lefts.len() / 2;
                }
            }
            meter.step(steps)?;
        }
        meter.grow(bytes(&column))?;
        self.columns.push(column);
        Ok(())
    }

    fn truncate(&mut self, length: usize, meter: &mut Meter) {
        self.columns.drain(length..).for_each(|column| meter.release(bytes(&column)));
    }

    /// The value of all words as long as the columns so far.
    fn value(&self) -> u64 {
        self.columns
            .last()
            .and_then(|column| column[self.rules.start as usize].last())
            .filter(|item| item.0 == 0)
            .map_or(0, |item| item.1)
    }
}

fn bytes(column: &[Vec<(u32, u64)>]) -> usize {
    column.iter().map(|items| 24 + 16 * items.capacity()).sum()
}

/// The fingerprints of two grammars over one alphabet, for growing lengths.
pub(super) struct Fingerprints {
    sides: [Inside; 2],
    /// By position and terminal.
    weights: Vec<Vec<u64>>,
    random: ChaCha8Rng,
}

impl Fingerprints {
    pub(super) fn new(grammars: &[Cnf; 2]) -> Self {
        let sides =
            grammars.each_ref().map(|cnf| Inside { rules: Rules::new(cnf), columns: Vec::new() });
        Self { sides, weights: Vec::new(), random: ChaCha8Rng::seed_from_u64(0) }
    }

    fn differ(&self) -> bool {
        self.sides[0].value() != self.sides[1].value()
    }

    /// Goes on to the next length, and says whether some word of it has two different tree counts.
    pub(super) fn differ_at_next_length(&mut self, meter: &mut Meter) -> Result<bool> {
        let terminals = self.sides[0].rules.grammar.alphabet().len();
        let weights: Vec<u64> =
            (0..terminals).map(|_| 1 + self.random.next_u64() % (PRIME - 1)).collect();
        meter.grow(8 * terminals)?;
        self.sides.iter_mut().try_for_each(|side| side.push(&weights, meter))?;
        self.weights.push(weights);
        Ok(self.differ())
    }

    fn recompute(&mut self, weights: &[Vec<u64>], from: usize, meter: &mut Meter) -> Result<()> {
        self.sides.iter_mut().try_for_each(|side| {
            side.truncate(from, meter);
            weights[from..].iter().try_for_each(|weights| side.push(weights, meter))
        })
    }

    /// A word of the current length whose tree counts differ, given that the fingerprints do.
    ///
    /// The difference is linear in each position's weights. So if it vanishes on one half of the
    /// terminals that are left there, it cannot vanish on the other.
    pub(super) fn narrow_down(&mut self, meter: &mut Meter) -> Result<Vec<TerminalId>> {
        let (all, mut word) = (self.weights.clone(), Vec::new());
        let mut weights = all.clone();
        for position in 0..all.len() {
            let only = |kept: &Range<usize>| {
                (0..)
                    .zip(&all[position])
                    .map(|(at, &weight)| if kept.contains(&at) { weight } else { 0 })
                    .collect()
            };
            let mut left = 0..all[position].len();
            while left.len() > 1 {
                let half = left.start..left.start + left.len() / 2;
                weights[position] = only(&half);
                self.recompute(&weights, position.saturating_sub(1), meter)?;
                left = if self.differ() { half } else { half.end..left.end };
            }
            weights[position] = only(&left);
            word.push(TerminalId::new(left.start));
        }
        self.recompute(&all, 0, meter)?;
        Ok(word)
    }
}
