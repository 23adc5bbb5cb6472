//! The pipeline to Greibach normal form.

use super::Stage::{Epsilon, LeftCorner, Substitute, TermAfterFirst, Useless};
use super::Transformation;
use super::direct_recursion::Ending;
use crate::budget::{Budget, Meter};
use crate::error::Result;
use crate::grammar::Grammar;

/// How the nonterminals are taken from the front of right sides.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// The left-corner construction. The result is polynomial in size.
    #[default]
    LeftCorner,
    /// Ordered substitution, as most courses teach it. The result can be exponential.
    Substitution,
}

impl Transformation {
    /// Converts to Greibach normal form: `A -> a B₁ … Bₙ`, and `S -> ε` if `S` is on no right side.
    ///
    /// The result is polynomial in size.
    ///
    /// # Errors
    /// [`Error::Limit`](crate::Error::Limit) if it would not fit the budget.
    pub fn greibach(grammar: &Grammar, budget: &Budget) -> Result<Self> {
        Self::greibach_by(grammar, Method::LeftCorner, budget)
    }

    /// Converts to Greibach normal form by `method`.
    ///
    /// # Errors
    /// As for [`greibach`](Self::greibach).
    pub fn greibach_by(grammar: &Grammar, method: Method, budget: &Budget) -> Result<Self> {
        Self::greibach_metered(grammar, method, &mut budget.meter("rewriting the grammar"))
    }

    pub(crate) fn greibach_metered(
        grammar: &Grammar,
        method: Method,
        meter: &mut Meter,
    ) -> Result<Self> {
        let mut result = Self::unchanged(grammar);
        result.make_proper(meter)?;
        let has_corners = result.grammar.productions().iter().any(|p| p.corner().is_some());
        match method {
            _ if !has_corners => {}
            // After the left-corner stage the old nonterminals begin with terminals, and helpers
            // with terminals or old nonterminals. So one round of substitution is enough.
            Method::LeftCorner => {
                result.extend(&[LeftCorner, Epsilon, Substitute, Useless], meter)?
            }
            Method::Substitution => {
                result.substitute_forwards(Ending::SecondCopy, meter)?;
                result.substitute_backwards(meter)?;
                result.extend(&[Useless], meter)?;
            }
        }
        result.extend(&[TermAfterFirst], meter)?;
        Ok(result)
    }
}
