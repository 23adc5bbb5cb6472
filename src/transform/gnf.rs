//! The pipeline to Greibach normal form.

use super::Stage::{Epsilon, LeftCorner, Substitute, TermAfterFirst, Useless};
use super::Transformation;
use crate::budget::{Budget, Meter};
use crate::error::Result;
use crate::grammar::{Grammar, Production};

impl Transformation {
    /// Converts to Greibach normal form: `A -> a B₁ … Bₙ`, and `S -> ε` if `S` is on no right side.
    ///
    /// The result is polynomial in size.
    ///
    /// # Errors
    /// [`Error::Limit`](crate::Error::Limit) if it would not fit the budget.
    pub fn greibach(grammar: &Grammar, budget: &Budget) -> Result<Self> {
        Self::greibach_metered(grammar, &mut budget.meter("rewriting the grammar"))
    }

    pub(crate) fn greibach_metered(grammar: &Grammar, meter: &mut Meter) -> Result<Self> {
        let mut result = Self::unchanged(grammar);
        result.make_proper(meter)?;
        let leads_with_nonterminal =
            |p: &Production| p.right().first().is_some_and(|s| s.terminal().is_none());
        if result.grammar.productions().iter().any(leads_with_nonterminal) {
            // After the left-corner stage the old nonterminals begin with terminals, and helpers
            // with terminals or old nonterminals. So one round of substitution is enough.
            result.extend(&[LeftCorner, Epsilon, Substitute, Useless], meter)?;
        }
        result.extend(&[TermAfterFirst], meter)?;
        Ok(result)
    }
}
