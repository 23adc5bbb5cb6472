//! Recognizing, counting and parsing words.
//!
//! [`Parser`] is the fast engine. [`Table`], [`textbook`] and [`search_derivations`] are the plain
//! methods, for teaching and as references.

mod count;
mod dense;
mod derivations;
mod filter;
mod forest;
mod matrix;
mod natural;
mod recorder;
mod recut;
mod residues;
pub(crate) mod rules;
mod sparse;
mod table;
#[cfg(test)]
mod tests;
mod textbook;
mod tile;
mod trees;
mod verdict;

use std::borrow::Cow;
use std::sync::{Arc, OnceLock};

pub use num_bigint::BigUint;

pub use self::count::Count;
use self::dense::DenseChart;
pub use self::derivations::search_derivations;
use self::forest::Forest;
use self::recorder::{Arena, Recorder};
use self::recut::Recutter;
use self::rules::Rules;
use self::sparse::Outcome;
pub use self::table::{BackPointer, Table};
pub use self::textbook::textbook;
pub use self::trees::Trees;
pub use self::verdict::{Rejection, Verdict};
use crate::budget::{Budget, Meter};
use crate::error::Result;
use crate::grammar::{Grammar, Tokens, Word};

/// So many cuts of a text are tried one by one, before all are tried at once.
const FEW_CUTS: usize = 12;

/// A grammar prepared for any number of words. Threads can share it.
///
/// It works on the grammar with its right sides split in two, which is linear in size and has the
/// same trees. So it takes any grammar, and answers in terms of the one that it was given.
///
/// ```
/// use cykada::{Grammar, cyk::Parser};
///
/// let grammar: Grammar = "E -> E + E | id".parse()?;
/// let parser = Parser::new(&grammar);
/// assert_eq!(parser.count("id + id + id")?.to_string(), "2");
/// assert_eq!(parser.recognize("id + +")?.rejection().map(|r| r.position()), Some(2));
/// # Ok::<(), cykada::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Parser {
    grammar: Grammar,
    rules: Arc<Rules>,
    recutter: OnceLock<Arc<Recutter>>,
    tokens: Tokens,
    budget: Budget,
    strategy: Strategy,
    vectors: pulp::Arch,
}

/// Which chart is used. Only tests force one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(not(test), expect(dead_code))]
enum Strategy {
    Adaptive,
    Sparse,
    Dense,
}

/// A word as text, or as a [`Word`] that is already cut into terminals.
pub trait Input: sealed::ToWord {}

mod sealed {
    use super::{Cow, Parser, Result, Word};

    pub trait ToWord {
        fn to_word(&self, parser: &Parser) -> Result<Cow<'_, Word>>;
    }
}

impl<T: sealed::ToWord + ?Sized> Input for T {}

impl sealed::ToWord for str {
    fn to_word(&self, parser: &Parser) -> Result<Cow<'_, Word>> {
        parser.read(self).map(Cow::Owned)
    }
}

impl sealed::ToWord for String {
    fn to_word(&self, parser: &Parser) -> Result<Cow<'_, Word>> {
        self.as_str().to_word(parser)
    }
}

impl sealed::ToWord for Word {
    fn to_word(&self, parser: &Parser) -> Result<Cow<'_, Word>> {
        Ok(self.in_alphabet(parser.grammar.alphabet()))
    }
}

impl Parser {
    /// Prepares `grammar`, in time linear in its size.
    pub fn new(grammar: &Grammar) -> Self {
        Self {
            grammar: grammar.clone(),
            rules: Arc::new(Rules::new(grammar)),
            recutter: OnceLock::new(),
            tokens: Tokens::Auto,
            budget: Budget::default(),
            strategy: Strategy::Adaptive,
            vectors: pulp::Arch::new(),
        }
    }

    /// Sets how text is cut into terminals.
    #[must_use]
    pub fn with_tokens(mut self, tokens: Tokens) -> Self {
        self.tokens = tokens;
        self
    }

    /// Sets what each word may use.
    #[must_use]
    pub fn with_budget(mut self, budget: &Budget) -> Self {
        self.budget = budget.clone();
        self
    }

    /// The grammar that it was given.
    pub fn grammar(&self) -> &Grammar {
        &self.grammar
    }

    /// Cuts `text` into terminals: longest first, unless only another cut is in the language.
    ///
    /// # Errors
    /// [`Error::Limit`](crate::Error::Limit), as for every method that takes a word.
    pub fn read(&self, text: &str) -> Result<Word> {
        let meter = self.budget.meter("reading the word");
        // Positions are 32 bits wide.
        meter.fits(if text.len() < Word::UNKNOWN as usize {
            text.len() * 5
        } else {
            usize::MAX
        })?;
        let word = Word::cut(self.grammar.alphabet(), text, self.tokens);
        if !word.has_other_cuts() {
            return Ok(word);
        }
        // Of the cuts that fail, the one that gets furthest has the most telling error.
        let (mut next, mut furthest) = (Some(word.clone()), (0, word));
        for _ in 0..FEW_CUTS {
            let Some(cut) = next else { return Ok(furthest.1) };
            let Some(failure) = self.recognize(&cut)?.rejection().map(Rejection::position) else {
                return Ok(cut);
            };
            next = cut.next_cut(failure);
            if cut.span(failure).start > furthest.0 {
                furthest = (cut.span(failure).start, cut);
            }
        }
        let (_, word) = furthest;
        let recutter = match self.recutter.get() {
            Some(recutter) => recutter,
            None => {
                let new = Arc::new(Recutter::new(&self.grammar)?);
                self.recutter.get_or_init(|| new)
            }
        };
        Ok(recutter.accepted_cut(&word, &self.budget)?.unwrap_or(word))
    }

    /// Like [`read`](Self::read), but blanks are only ever parts of terminals.
    pub(crate) fn read_without_gaps(&self, text: &str) -> Result<Word> {
        Self::new(&self.grammar.clone().with_alphabet(self.grammar.alphabet().without_gaps()))
            .with_budget(&self.budget)
            .read(text)
    }

    /// Whether the word is in the language and, if not, where it fails.
    ///
    /// # Errors
    /// [`Error::Limit`](crate::Error::Limit) if the chart would pass the budget.
    pub fn recognize(&self, input: &(impl Input + ?Sized)) -> Result<Verdict> {
        self.recognize_metered(&*input.to_word(self)?, &mut self.budget.meter("filling the chart"))
    }

    pub(crate) fn recognize_metered(&self, word: &Word, meter: &mut Meter) -> Result<Verdict> {
        Ok(Verdict(match self.sparse(word, &mut (), meter)? {
            Outcome::Accepted(()) => None,
            Outcome::Rejected(rejection) => Some(rejection),
            Outcome::Crowded => {
                DenseChart::new(&self.rules, word.codes(), self.vectors, meter)?.rejection()
            }
        }))
    }

    /// The exact number of the word's parse trees.
    ///
    /// # Errors
    /// [`Error::Limit`](crate::Error::Limit) if the chart or the number would pass the budget.
    pub fn count(&self, input: &(impl Input + ?Sized)) -> Result<Count> {
        self.count_metered(&*input.to_word(self)?, &mut self.budget.meter("filling the chart"))
    }

    pub(crate) fn count_metered(&self, word: &Word, meter: &mut Meter) -> Result<Count> {
        let Some(mut forest) = self.forest(word, meter)? else { return Ok(Count::ZERO) };
        meter.rename("counting trees");
        count::count(&mut forest, meter)
    }

    /// The word's distinct parse trees, made one at a time. There may be none, or no end to them.
    ///
    /// # Errors
    /// [`Error::Limit`](crate::Error::Limit) if the chart would pass the budget.
    pub fn trees(&self, input: &(impl Input + ?Sized)) -> Result<Trees> {
        let word = input.to_word(self)?.into_owned();
        let mut meter = self.budget.meter("filling the chart");
        let forest = self.forest(&word, &mut meter)?;
        meter.rename("building a tree");
        Ok(Trees::new(&self.grammar, word, forest, meter))
    }

    fn sparse<R: Recorder>(
        &self,
        word: &Word,
        recorder: &mut R,
        meter: &mut Meter,
    ) -> Result<Outcome<R::Link>> {
        let patience = match self.strategy {
            Strategy::Dense if !word.is_empty() => return Ok(Outcome::Crowded),
            Strategy::Adaptive => dense::estimated_steps(&self.rules, word.len(), meter),
            _ => None,
        };
        sparse::fill(&self.rules, word.codes(), patience, recorder, meter)
    }

    fn forest(&self, word: &Word, meter: &mut Meter) -> Result<Option<Forest>> {
        let mut arena = Arena::new(&self.rules);
        Ok(match self.sparse(word, &mut arena, meter)? {
            Outcome::Accepted(root) => {
                meter.grow(arena.bytes())?;
                Some(Forest::recorded(&self.rules, arena, root))
            }
            Outcome::Rejected(_) => None,
            Outcome::Crowded => {
                drop(arena);
                Forest::implied(
                    &self.rules,
                    DenseChart::new(&self.rules, word.codes(), self.vectors, meter)?,
                )
            }
        })
    }
}
