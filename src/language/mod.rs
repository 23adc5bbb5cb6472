//! Questions about whole languages: their words, equivalence, ambiguity and parser classes.
//!
//! Equivalence and ambiguity are undecidable. So every answer is a checked witness, a named proof,
//! or the length up to which nothing was found.
//!
//! ```
//! use cykada::language::{Comparison, Search, compare};
//! use cykada::{Budget, Grammar};
//!
//! let exercise: Grammar = "S -> a S b | ε".parse()?;
//! let answer: Grammar = "S -> a S b | a S | ε".parse()?;
//! let Comparison::Different(difference) = compare(&exercise, &answer, Search::default(), &Budget::default())? else {
//!     panic!("the answer derives too much");
//! };
//! assert_eq!(difference.tree.word().text(), "a");
//! # Ok::<(), cykada::Error>(())
//! ```

mod ambiguity;
mod classes;
mod dawg;
mod derivable;
mod equivalence;
mod fingerprint;
mod lengths;
mod regular;
mod renaming;
mod sample;
mod slices;
mod words;

pub use self::ambiguity::{Ambiguity, TwoTrees, Unambiguous, find_ambiguity};
pub use self::classes::{Class, classify};
pub use self::equivalence::{Comparison, Difference, Equality, Which, compare};
pub use self::sample::Samples;
pub use self::words::Words;
use crate::budget::Budget;
use crate::error::Limit;

/// What a search takes if the caller names neither a length nor steps: a second or two.
const DEFAULT_STEPS: u64 = 300_000_000;

/// How far a search for a witness goes.
#[derive(Clone, Copy, Debug, Default)]
pub struct Search {
    max_length: Option<usize>,
}

impl Search {
    /// Sets the greatest length to search; the default is 100. Unless the budget names its steps,
    /// asking for a length also allows eight times the default 300 million.
    #[must_use]
    pub fn with_max_length(mut self, length: usize) -> Self {
        self.max_length = Some(length);
        self
    }

    fn max_length(self) -> usize {
        self.max_length.unwrap_or(100)
    }

    fn budget(self, budget: &Budget) -> Budget {
        budget.or_max_steps(if self.max_length.is_some() {
            8 * DEFAULT_STEPS
        } else {
            DEFAULT_STEPS
        })
    }
}

/// How far a search got that found nothing.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Bound {
    /// No word of at most this length is a witness.
    pub length: usize,
    /// The chance that this is wrong, where fingerprints were used; else 0.
    pub error_chance: f64,
    /// The limit that ended the search, unless it reached the length that was asked for.
    pub limit: Option<Limit>,
}
