//! Comparing all words of one length at once.
//!
//! Each pair of a position and a terminal gets a random number modulo a random prime. A word's value
//! is the product along it, and a grammar's is the sum over all its trees.
//!
//! If some word of length `n` has different tree counts, the values still agree in two cases. The
//! prime may divide the difference of those counts, which has few such factors. Or else the values
//! are different polynomials of degree `n`, which agree at few points (Schwartz, Zippel).
//!
//! The draws are seeded from the two grammars. So a run can be repeated, and yet no grammar can be
//! written to suit the prime.

use std::ops::Range;
use std::sync::Arc;

use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::SeedableRng;

use crate::binary::{Code, Inside, Modular, Rules};
use crate::budget::Meter;
use crate::error::Result;
use crate::grammar::TerminalId;

/// The fingerprints of two grammars in Chomsky normal form over one alphabet, for growing lengths.
pub(super) struct Fingerprints {
    rules: [Arc<Rules>; 2],
    sides: [Inside<Modular>; 2],
    /// By position and terminal.
    weights: Vec<Vec<u64>>,
    numbers: Modular,
    random: ChaCha8Rng,
}

impl Fingerprints {
    pub(super) fn new(rules: [&Arc<Rules>; 2], meter: &mut Meter) -> Result<Self> {
        let mut seed = [0; 32];
        for (bytes, rules) in seed.chunks_mut(8).zip(rules) {
            bytes.copy_from_slice(&rules.grammar.digest().to_le_bytes());
        }
        let mut random = ChaCha8Rng::from_seed(seed);
        let numbers = Modular::draw(&mut random);
        let sides =
            [Inside::new(rules[0], numbers, meter)?, Inside::new(rules[1], numbers, meter)?];
        Ok(Self { rules: rules.map(Arc::clone), sides, weights: Vec::new(), numbers, random })
    }

    /// A bound on the chance that some length so far has wrongly seemed equal.
    pub(super) fn error_chance(&self) -> f64 {
        let productions = self.rules.iter().map(|rules| rules.grammar.productions().len());
        // A word's tree is given by its at most `2n` productions in order.
        let bits_per_terminal = 2.0 * (productions.max().unwrap_or(0) as f64 + 1.0).log2();
        let factors_per_terminal = bits_per_terminal / f64::from(Modular::BITS);
        let chance_per_terminal = factors_per_terminal / 2f64.powi(Modular::PRIME_COUNT_BITS)
            + 1.0 / 2f64.powi(Modular::BITS);
        let length = self.weights.len() as f64;
        chance_per_terminal * length * (length + 1.0) / 2.0
    }

    fn differ(&self) -> bool {
        let value =
            |side: usize| self.sides[side].value(self.rules[side].start, 0, self.weights.len());
        value(0) != value(1)
    }

    /// Goes on to the next length, and says whether some word of it has two different tree counts.
    pub(super) fn differ_at_next_length(&mut self, meter: &mut Meter) -> Result<bool> {
        let mut weights = meter.filled(self.rules[0].terminal_count(), 0)?;
        weights.fill_with(|| self.numbers.draw_number(&mut self.random));
        meter.push(&mut self.weights, weights)?;
        let all = 0..self.rules[0].terminal_count();
        self.push(self.weights.len() - 1, all, meter)?;
        Ok(self.differ())
    }

    /// Adds a position at which only the `allowed` terminals stand.
    fn push(&mut self, position: usize, allowed: Range<usize>, meter: &mut Meter) -> Result<()> {
        for (side, rules) in self.sides.iter_mut().zip(&self.rules) {
            let weights = &self.weights[position];
            let leaf =
                |terminal: usize| (rules.first_terminal + terminal as Code, weights[terminal]);
            side.push(&allowed.clone().map(leaf).collect::<Vec<_>>(), meter)?;
        }
        Ok(())
    }

    fn recompute(
        &mut self,
        allowed: &[Range<usize>],
        from: usize,
        meter: &mut Meter,
    ) -> Result<()> {
        self.sides.iter_mut().for_each(|side| side.truncate(from));
        (from..allowed.len()).try_for_each(|at| self.push(at, allowed[at].clone(), meter))
    }

    /// A word of the current length whose tree counts differ, given that the fingerprints do.
    ///
    /// The difference is linear in each position's weights. So if it vanishes on one half of the
    /// terminals that are left there, it cannot vanish on the other.
    pub(super) fn narrow_down(&mut self, meter: &mut Meter) -> Result<Vec<TerminalId>> {
        let all = vec![0..self.rules[0].terminal_count(); self.weights.len()];
        let mut allowed = all.clone();
        for position in 0..all.len() {
            while allowed[position].len() > 1 {
                let Range { start, end } = allowed[position];
                let middle = start.midpoint(end);
                allowed[position] = start..middle;
                // The last try at the position before may have been with the other half.
                self.recompute(&allowed, position.saturating_sub(1), meter)?;
                if !self.differ() {
                    allowed[position] = middle..end;
                }
            }
        }
        self.recompute(&all, 0, meter)?;
        Ok(allowed.into_iter().map(|only| TerminalId::new(only.start)).collect())
    }
}
