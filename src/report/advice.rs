//! What a user can do next.

use crate::error::Resource;
use crate::lr;
use crate::transform::Stage;

/// A next step. Each front end words it by its own means: a flag, a tab or a call.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Advice {
    /// Ask again with more of this part of the budget.
    Raise(Resource),
    /// Ask again with a greater length.
    SearchLonger,
    /// Apply this stage to the grammar.
    Transform(Stage),
    /// Convert to Chomsky normal form in the [smallest](crate::transform::Order::Smallest) order.
    SmallestOrder,
    /// Look for a word with two trees.
    FindAmbiguity,
    /// Build the full table of the same family with this lookahead.
    Lookahead(usize),
    /// Build the LR table by this method.
    Method(lr::Method),
    /// Have more conflicts explained.
    ExplainMore,
    /// Have the whole table shown.
    ShowTable,
    /// Have the conflicts shown that precedence resolves.
    ShowResolutions,
}
