//! What the weights of a grammar add up to.

use crate::budget::Meter;
use crate::equations::{Equations, Number, Wide};
use crate::error::Result;
use crate::grammar::{Grammar, NonterminalId, TerminalId};

/// NLTK allows the weights of a nonterminal to miss 1 by less than this.
const TOLERANCE: f64 = 0.01;

/// The nonterminals whose productions' weights are far from adding up to 1, each with the sum.
pub(crate) fn odd_sums(grammar: &Grammar) -> impl Iterator<Item = (NonterminalId, f64)> {
    grammar.nonterminals().filter_map(|left| {
        let weights = grammar.productions_of(left).iter().map(|&id| grammar.weight(id));
        let sum = weights.reduce(|sum, weight| sum + weight)?;
        ((sum - 1.0).abs() >= TOLERANCE).then_some((left, sum))
    })
}

/// By [`Grammar::code`], the weight of all of a symbol's finite trees.
pub(crate) fn totals(grammar: &Grammar, meter: &mut Meter) -> Result<Vec<Wide>> {
    let members = |id: TerminalId| grammar.alphabet().terminal(id).member_count() as f64;
    let weight = |id| Wide::new(grammar.weight(id));
    Equations::of_trees(grammar, weight, members, meter.begin("summing the weights"))
}

/// By [`Grammar::code`], the weight of a symbol's trees for ε.
pub(crate) fn of_empty_word<N: Number>(grammar: &Grammar, meter: &mut Meter) -> Result<Vec<Wide>> {
    let weights = Equations::of_trees(grammar, |id| Wide::new(grammar.weight(id)), |_| 0.0, meter)?;
    Ok(weights.into_iter().map(N::wide).collect())
}
