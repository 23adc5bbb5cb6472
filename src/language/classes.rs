//! Which deterministic parsers a grammar suits.

use std::fmt;

use super::DEFAULT_STEPS;
use crate::analysis::sets;
use crate::budget::Budget;
use crate::error::{Result, unless_limited};
use crate::grammar::Grammar;
use crate::transform::trimmed;
use crate::{ll, lr};

/// A class of grammars that a deterministic parser can handle.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Class {
    /// LL(k).
    Ll(usize),
    /// Strong LL(k).
    StrongLl(usize),
    /// A method's LR table has no conflict.
    Lr(lr::Method),
}

impl fmt::Display for Class {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Ll(k) => write!(f, "LL({k})"),
            Self::StrongLl(k) => write!(f, "strong LL({k})"),
            Self::Lr(method) => method.fmt(f),
        }
    }
}

/// Whether the grammar is in each of the usual classes, precedence aside. The answer is `None`
/// where a table would pass the budget, or 300 million steps if it names none.
///
/// # Errors
/// [`Error::Cancelled`](crate::Error::Cancelled), and [`Error::Limit`](crate::Error::Limit) if not
/// even the grammar fits.
pub fn classify(grammar: &Grammar, budget: &Budget) -> Result<Vec<(Class, Option<bool>)>> {
    use lr::Method::{Canonical, Lalr, Lr0, Slr};
    let (useful, budget) = (trimmed(grammar, budget)?, budget.or_max_steps(DEFAULT_STEPS));
    let is_left_recursive = !sets::left_recursive(&useful).is_clear();
    let fits_ll = |k, strong| {
        let options = ll::Options::default().with_k(k).with_strong(strong);
        Ok(!is_left_recursive && ll::Table::new(grammar, options, &budget)?.conflicts().is_empty())
    };
    let belongs = |class| match class {
        Class::Ll(k) => fits_ll(k, false),
        Class::StrongLl(k) => fits_ll(k, true),
        Class::Lr(method) => {
            let options = lr::Options::default().with_method(method).with_precedence(false);
            Ok(lr::Table::new(grammar, options, &budget)?.conflicts().is_empty())
        }
    };
    // Each class includes those before it in its chain.
    let chains: [&[Class]; 2] = [
        &[Class::Ll(1), Class::StrongLl(2), Class::Ll(2), Class::Ll(3)],
        &[Lr0, Slr, Lalr, Canonical(1), Canonical(2), Canonical(3)].map(Class::Lr),
    ];
    let mut answers = Vec::new();
    for chain in chains {
        let mut answer = Some(false);
        for &class in chain {
            // After a table that was too large, the larger ones are not tried.
            if answer == Some(false) {
                answer = unless_limited(belongs(class))?;
            }
            answers.push((class, answer));
        }
    }
    Ok(answers)
}
