//! Drawing words of one length, uniformly over their trees.

use std::fmt;

use num_bigint::BigUint;
use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{RngCore, SeedableRng};

use super::lengths::Lengths;
use crate::analysis::{Shortest, sets};
use crate::budget::{Budget, Meter};
use crate::cyk::rules::{Code, Rules};
use crate::error::Result;
use crate::grammar::{Grammar, Terminal, Word};
use crate::transform::{Cnf, CnfOptions, trimmed};

/// An endless, repeatable stream of random words of one length; empty if there is no such word.
///
/// Every tree is equally likely, so for an unambiguous grammar every word is. A grammar with a
/// cycle has infinitely many trees, and then those of its Chomsky normal form are drawn.
///
/// ```
/// use cykada::{Budget, Grammar, language::Samples};
///
/// let grammar: Grammar = "S -> a S b | ε".parse()?;
/// assert_eq!(Samples::new(&grammar, 4, 1, &Budget::default())?.next().unwrap().text(), "aabb");
/// assert!(Samples::new(&grammar, 5, 1, &Budget::default())?.next().is_none());
/// # Ok::<(), cykada::Error>(())
/// ```
pub struct Samples {
    rules: Rules,
    lengths: Lengths,
    /// By length and then by symbol, the number of trees; a set counts once for each member.
    trees: Vec<Vec<BigUint>>,
    length: usize,
    random: ChaCha8Rng,
    uses_cnf: bool,
}

/// The two children of one way to derive a length, each with its own length.
type Way = [(Code, usize); 2];

impl Samples {
    /// Counts the trees of every length up to `length`.
    ///
    /// # Errors
    /// [`Error::Limit`](crate::Error::Limit) if those numbers would pass the budget.
    pub fn new(grammar: &Grammar, length: usize, seed: u64, budget: &Budget) -> Result<Self> {
        Self::counted(grammar, length, seed, |samples| samples.has_length(length), budget)
    }

    /// Ready to [`draw`](Self::draw) every length up to `length`.
    pub(super) fn up_to(
        grammar: &Grammar,
        length: usize,
        seed: u64,
        budget: &Budget,
    ) -> Result<Self> {
        Self::counted(grammar, length, seed, |_| true, budget)
    }

    fn counted(
        grammar: &Grammar,
        length: usize,
        seed: u64,
        is_needed: impl Fn(&Self) -> bool,
        budget: &Budget,
    ) -> Result<Self> {
        let useful = trimmed(grammar, budget)?;
        let shortest = Shortest::new(&useful);
        let uses_cnf = !sets::cyclic(&useful, &shortest).is_clear();
        let rules = if uses_cnf {
            Rules::new(&*Cnf::with_options(&useful, CnfOptions::default(), budget)?)
        } else {
            Rules::new(&useful)
        };
        let mut meter = budget.meter("counting the trees to draw from");
        let horizon = sets::longest(&useful, &shortest).unwrap_or(u64::MAX).min(length as u64);
        let lengths = Lengths::new(&rules, horizon as usize, &mut meter)?;
        let mut samples = Self {
            rules,
            lengths,
            trees: Vec::new(),
            length,
            random: ChaCha8Rng::seed_from_u64(seed),
            uses_cnf,
        };
        if is_needed(&samples) {
            meter.grow((length + 1).saturating_mul(samples.rules.size() * size_of::<BigUint>()))?;
            samples.count_trees(&mut meter)?;
        }
        Ok(samples)
    }

    pub(crate) fn uses_cnf(&self) -> bool {
        self.uses_cnf
    }

    fn has_length(&self, length: usize) -> bool {
        if length == 0 {
            self.rules.accepts_empty()
        } else {
            self.lengths.of(self.rules.start).contains(length)
        }
    }

    fn count_trees(&mut self, meter: &mut Meter) -> Result<()> {
        let size = self.rules.size();
        let (empty_order, unit_order) = (self.rules.empty_order(), self.rules.unit_order());
        // The empty word is the only one of its length, however many trees it has.
        for length in (0..=self.length).filter(|_| self.length > 0) {
            self.trees.push(vec![BigUint::ZERO; size]);
            self.trees[0][self.rules.nothing as usize] = 1u8.into();
            for id in self.rules.grammar.alphabet().terminals().filter(|_| length == 1) {
                let members =
                    self.rules.grammar.alphabet().terminal(id).chars().map_or(1, |set| set.len());
                self.trees[1][self.rules.grammar.code(id.into())] = members.into();
            }
            for &symbol in (if length == 0 { &empty_order } else { &unit_order })
                .iter()
                .filter(|&&code| code < self.rules.first_terminal)
            {
                meter.step(self.rules.pairs_by_parent[symbol as usize].len() * length / 4)?;
                let mut total = BigUint::ZERO;
                for way in self.ways(symbol, length) {
                    let [a, b] = way
                        .map(|(child, length)| self.trees[length][child as usize].bits() as usize);
                    meter.fits((a + b).saturating_mul(256))?;
                    meter.step(16 + (a / 64) * (b / 64) / 4)?;
                    total += self.weight(way);
                }
                meter.grow(total.bits() as usize / 8)?;
                self.trees[length][symbol as usize] = total;
            }
            meter.progress(length, self.length);
        }
        Ok(())
    }

    fn ways(&self, symbol: Code, length: usize) -> impl Iterator<Item = Way> + '_ {
        let rules = &self.rules;
        let empties = rules.empties[symbol as usize]
            .iter()
            .filter(move |_| length == 0)
            .map(|pack| pack.map(|child| (child, 0)));
        let units = rules.units_by_parent[symbol as usize].iter().filter(move |_| length > 0);
        let pairs = rules.pairs_by_parent[symbol as usize].iter().flat_map(move |pair| {
            self.lengths
                .splits(pair.left, pair.right, length)
                .map(move |split| [(pair.left, split), (pair.right, length - split)])
        });
        empties.chain(units.map(move |unit| [(unit.child, length), (unit.skipped, 0)])).chain(pairs)
    }

    fn weight(&self, [(a, a_length), (b, b_length)]: Way) -> BigUint {
        &self.trees[a_length][a as usize] * &self.trees[b_length][b as usize]
    }

    /// A word of any length up to the one that was counted for.
    pub(super) fn draw(&mut self, length: usize) -> Option<Word> {
        let mut todo = vec![
            Some((self.rules.start, length))
                .filter(|_| length <= self.length && self.has_length(length))?,
        ];
        let mut pieces: Vec<String> = Vec::with_capacity(length);
        while let Some((symbol, length)) = todo.pop() {
            let Some(total) =
                self.trees.get(length).map(|row| &row[symbol as usize]).filter(|_| length > 0)
            else {
                continue;
            };
            let mut ticket = below(total, &mut self.random);
            match self
                .rules
                .grammar
                .decode(symbol as usize)
                .terminal()
                .map(|id| self.rules.grammar.alphabet().terminal(id))
            {
                Some(Terminal::Token(text)) => pieces.push(text.clone()),
                Some(Terminal::Set(set)) => pieces.extend(
                    usize::try_from(ticket).ok().and_then(|index| set.nth(index)).map(String::from),
                ),
                None => {
                    let holds_ticket = |&way: &Way| {
                        let weight = self.weight(way);
                        let is_drawn = ticket < weight;
                        ticket -= if is_drawn { BigUint::ZERO } else { weight };
                        is_drawn
                    };
                    todo.extend(
                        self.ways(symbol, length).find(holds_ticket).into_iter().flatten().rev(),
                    );
                }
            }
        }
        Some(Word::of_pieces(self.rules.grammar.alphabet(), pieces))
    }
}

/// A uniform number below `bound`.
fn below(bound: &BigUint, random: &mut ChaCha8Rng) -> BigUint {
    let mut bytes = vec![0; bound.bits().div_ceil(8) as usize];
    loop {
        random.fill_bytes(&mut bytes);
        let candidate = BigUint::from_bytes_le(&bytes) >> (8 * bytes.len() as u64 - bound.bits());
        if candidate < *bound {
            return candidate;
        }
    }
}

impl Iterator for Samples {
    type Item = Word;

    fn next(&mut self) -> Option<Word> {
        self.draw(self.length)
    }
}

impl fmt::Debug for Samples {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Samples").field("length", &self.length).finish_non_exhaustive()
    }
}
