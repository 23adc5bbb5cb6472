//! Weights as numbers, and the equations that a grammar sets up between them.
//!
//! The total weight of a nonterminal, its weight for ε, and the weight of a node in a forest are all
//! least solutions of such equations. Sums and maxima differ only in the kind of [`Number`].

mod best;
mod flow;
mod newton;
mod wide;

pub(crate) use self::best::Best;
pub(crate) use self::flow::{Flow, Share};
pub(crate) use self::newton::{Equations, NO_FACTOR, Term};
pub(crate) use self::wide::Wide;

/// A cycle whose weight is this close to 1 is taken to have weight 1, as `0.1 + 0.2 + 0.7` has.
const ROUNDING: f64 = 1e-13;

/// A weight from 0 to infinity, where 0 times infinity is 0.
pub(crate) trait Number: Copy + PartialEq + Send + Sync {
    const ZERO: Self;
    const ONE: Self;
    /// How many products in [`dot`](Self::dot) take as long as one step.
    const PRODUCTS_PER_STEP: usize;
    /// A [`growth`](Self::growth) that rounding alone can cause.
    const NOISE: f64;

    fn of(weight: Wide) -> Self;
    fn wide(self) -> Wide;
    fn plus(self, other: Self) -> Self;
    fn times(self, other: Self) -> Self;
    /// `1 + x + x² + …`, the weight of going round a cycle any number of times.
    fn star(self) -> Self;
    /// The sum of the products, pair by pair.
    fn dot(lefts: &[Self], rights: &[Self]) -> Self;
    /// The natural logarithm.
    fn ln(self) -> f64;
    /// About the share by which `other` is larger.
    fn growth(self, other: Self) -> f64;
    /// The nearest number with few digits.
    fn rounded(self) -> Self;

    fn is_infinite(self) -> bool {
        self.ln() == f64::INFINITY
    }
}
