//! The pipeline to Chomsky normal form.

use std::ops::Deref;

use super::{Kept, Stage, Step, Transformation};
use crate::analysis::cnf_violation;
use crate::budget::{Budget, Meter};
use crate::error::Result;
use crate::grammar::Grammar;

/// The order of the stages.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Order {
    /// Splits long right sides before it removes ε. The result is at most quadratic.
    #[default]
    Compact,
    /// Removes ε and unit productions first, as most courses do. The result can be exponential.
    Textbook,
    /// Looks for as few productions as it can find, and never makes more than `Compact`.
    Smallest,
    /// As in Sipser's *Introduction to the Theory of Computation*: a new start symbol, ε, unit
    /// productions, long productions, terminals. The result can be exponential.
    Sipser,
    /// As in Hopcroft, Motwani and Ullman's *Introduction to Automata Theory, Languages, and
    /// Computation*: ε, unit productions, useless symbols, terminals, and helpers of its own for
    /// each long production. The result can be exponential.
    Hopcroft,
}

/// How to convert to Chomsky normal form.
#[derive(Clone, Copy, Debug, Default)]
pub struct CnfOptions {
    pub(crate) order: Order,
    drop_empty: bool,
}

impl CnfOptions {
    /// Sets the order of the stages.
    #[must_use]
    pub fn with_order(mut self, order: Order) -> Self {
        self.order = order;
        self
    }

    /// Leaves ε out of the language, so that no ε-production remains.
    #[must_use]
    pub fn with_drop_empty(mut self, drop_empty: bool) -> Self {
        self.drop_empty = drop_empty;
        self
    }

    fn stages(self) -> Vec<Stage> {
        use Stage::*;
        let epsilon = if self.drop_empty { Stage::DropEmpty } else { Stage::Epsilon };
        match self.order {
            Order::Compact => vec![Start, Term, Bin, epsilon, Unit, Useless],
            Order::Textbook => vec![Start, epsilon, Unit, Useless, Term, Bin],
            Order::Smallest => vec![
                Useless,
                Merge,
                Term,
                FactorEnds,
                epsilon,
                Useless,
                Merge,
                UnitVariants,
                Useless,
                Merge,
            ],
            Order::Sipser => vec![NewStart, epsilon, Unit, SharedChain, Term],
            Order::Hopcroft => vec![epsilon, Unit, Useless, Term, Chain],
        }
    }
}

/// A grammar in Chomsky normal form: `A -> B C`, `A -> a`, and `S -> ε` if `S` is on no right side.
///
/// ```
/// use cykada::{Cnf, Grammar};
///
/// let grammar: Grammar = "S -> a b".parse()?;
/// assert_eq!(Cnf::new(&grammar)?.to_string(), "S -> T_a T_b\nT_a -> a\nT_b -> b\n");
/// # Ok::<(), cykada::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Cnf(Transformation);

impl Cnf {
    /// Converts `grammar` in the compact order, within the default budget.
    ///
    /// # Errors
    /// [`Error::Limit`](crate::Error::Limit) if the result would not fit.
    pub fn new(grammar: &Grammar) -> Result<Self> {
        Self::with_options(grammar, CnfOptions::default(), &Budget::default())
    }

    /// Converts `grammar`.
    ///
    /// # Errors
    /// [`Error::Limit`](crate::Error::Limit) if the result would not fit.
    pub fn with_options(grammar: &Grammar, options: CnfOptions, budget: &Budget) -> Result<Self> {
        Self::metered(grammar, options, &mut budget.meter("rewriting the grammar"))
    }

    pub(crate) fn metered(
        grammar: &Grammar,
        options: CnfOptions,
        meter: &mut Meter,
    ) -> Result<Self> {
        let result = Transformation::metered(grammar, &options.stages(), meter)?;
        if options.order != Order::Smallest {
            return Ok(Self(result));
        }
        // The search is greedy, so the plain way may win.
        let plain = options.with_order(Order::Compact).stages();
        let size = |result: &Transformation| result.grammar.productions().len();
        let rival =
            meter.attempt(u64::MAX, |meter| Transformation::metered(grammar, &plain, meter))?;
        Ok(Self(rival.filter(|rival| size(rival) < size(&result)).unwrap_or(result)))
    }

    /// `grammar` as it stands, if it has the form already.
    pub fn check(grammar: &Grammar) -> Option<Self> {
        cnf_violation(grammar).is_none().then(|| Self(Transformation::unchanged(grammar)))
    }

    /// The stages that led here.
    pub fn steps(&self) -> &[Step] {
        self.0.steps()
    }

    /// `grammar` as it stands if it has the form, and else converted so that each word keeps the
    /// weight of its best tree.
    pub(crate) fn with_best_weights(grammar: &Grammar, meter: &mut Meter) -> Result<Self> {
        if let Some(cnf) = Self::check(grammar) {
            return Ok(cnf);
        }
        let mut result = Transformation { kept: Kept::Best, ..Transformation::unchanged(grammar) };
        result.extend(&CnfOptions::default().stages(), meter)?;
        Ok(Self(result))
    }

    /// `grammar` as it stands if it has the form, and else converted.
    pub(crate) fn checked_or_converted(grammar: &Grammar, meter: &mut Meter) -> Result<Self> {
        match Self::check(grammar) {
            Some(cnf) => Ok(cnf),
            None => Self::metered(grammar, CnfOptions::default(), meter),
        }
    }
}

impl Deref for Cnf {
    type Target = Grammar;

    fn deref(&self) -> &Grammar {
        self.0.grammar()
    }
}
