//! Which deterministic parsers a grammar suits.

use std::fmt;

use crate::analysis::sets;
use crate::budget::{Budget, Meter, SEARCH_STEPS};
use crate::error::Result;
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
    classify_metered(grammar, &mut budget.meter("classifying the grammar"))
}

pub(crate) fn classify_metered(
    grammar: &Grammar,
    meter: &mut Meter,
) -> Result<Vec<(Class, Option<bool>)>> {
    use lr::Method::{Canonical, Lalr, Lr0, Slr};
    let is_left_recursive = !sets::left_recursive(&trimmed(grammar, meter)?).is_clear();
    let belongs = |class, meter: &mut Meter| match class {
        Class::Ll(_) | Class::StrongLl(_) if is_left_recursive => Ok(false),
        Class::Ll(k) | Class::StrongLl(k) => {
            let options = ll::Options::default().with_k(k).with_strong(class != Class::Ll(k));
            Ok(ll::Table::metered(grammar, options, meter)?.conflicts().is_empty())
        }
        Class::Lr(method) => {
            let options = lr::Options::default().with_method(method).with_precedence(false);
            Ok(lr::Table::metered(grammar, options, meter)?.conflicts().is_empty())
        }
    };
    // Each class includes those before it in its chain.
    let chains: [&[Class]; 2] = [
        &[Class::Ll(1), Class::StrongLl(2), Class::Ll(2), Class::Ll(3)],
        &[Lr0, Slr, Lalr, Canonical(1), Canonical(2), Canonical(3)].map(Class::Lr),
    ];
    let mut answers = Vec::new();
    for (chain, chains_left) in chains.into_iter().zip([2, 1]) {
        let mut answer = Some(false);
        for &class in chain {
            // After a table that was too large, the larger ones are not tried.
            if answer == Some(false) {
                let steps = meter.steps_left_or(chains_left * SEARCH_STEPS) / chains_left;
                answer =
                    meter.attempt(steps, |meter| meter.scratch(|meter| belongs(class, meter)))?;
            }
            answers.push((class, answer));
        }
    }
    Ok(answers)
}
