//! Sets of nonterminals that follow from the shape of the productions.

use fixedbitset::FixedBitSet;

use super::Shortest;
use crate::grammar::{Grammar, NonterminalId, Production, Symbol};
use crate::relation::Relation;

pub(crate) fn members(set: &FixedBitSet) -> Vec<NonterminalId> {
    set.ones().map(NonterminalId::new).collect()
}

/// Relates each left side to the nonterminals on its right, in the productions that `counts` picks.
fn uses(
    grammar: &Grammar,
    counts: impl Fn(&Production) -> bool,
) -> impl Iterator<Item = (usize, usize)> {
    (grammar.productions().iter().filter(move |production| counts(production)))
        .flat_map(|p| p.nonterminals().map(|used| (p.left().index(), used.index())))
}

/// Relates each left side to the nonterminals on its right.
pub(crate) fn usage(grammar: &Grammar) -> Relation {
    Relation::new(grammar.nonterminal_count(), uses(grammar, |_| true))
}

/// The most nullable symbols that one right side has.
pub(crate) fn most_nullable(grammar: &Grammar) -> usize {
    let shortest = Shortest::new(grammar);
    let nullable =
        |right: &[Symbol]| right.iter().filter(|&&symbol| shortest.is_nullable(symbol)).count();
    grammar.productions().iter().map(|production| nullable(production.right())).max().unwrap_or(0)
}

pub(crate) fn reachable(grammar: &Grammar) -> FixedBitSet {
    usage(grammar).reachable([grammar.start().index()])
}

/// The nonterminals that occur in the derivation of some word.
pub(crate) fn useful(grammar: &Grammar, shortest: &Shortest) -> FixedBitSet {
    let start = Some(grammar.start()).filter(|&start| shortest.is_productive(start));
    Relation::new(grammar.nonterminal_count(), uses(grammar, |p| shortest.can_finish(p)))
        .reachable(start.map(NonterminalId::index))
}

/// The nonterminals that derive a word other than ε.
pub(crate) fn solid(grammar: &Grammar, shortest: &Shortest) -> FixedBitSet {
    let used_by = uses(grammar, |p| shortest.can_finish(p)).map(|(left, used)| (used, left));
    let with_terminal = (grammar.productions().iter())
        .filter(|p| shortest.can_finish(p) && p.right().iter().any(|s| s.terminal().is_some()));
    Relation::new(grammar.nonterminal_count(), used_by)
        .reachable(with_terminal.map(|p| p.left().index()))
}

/// The leading symbols of `right`: all up to and including the first that cannot vanish.
fn leading<'a>(right: &'a [Symbol], shortest: &Shortest) -> &'a [Symbol] {
    let firm = right.iter().position(|&symbol| !shortest.is_nullable(symbol));
    &right[..firm.map_or(right.len(), |at| at + 1)]
}

/// Relates `A` to `B` where `A -> B β`.
pub(crate) fn written_corners(grammar: &Grammar) -> Relation {
    let pairs =
        grammar.productions().iter().filter_map(|p| Some((p.left().index(), p.corner()?.index())));
    Relation::new(grammar.nonterminal_count(), pairs)
}

/// Relates `A` to `B` where `A ⇒ α B β` and `α` can vanish.
pub(crate) fn left_corners(grammar: &Grammar, shortest: &Shortest) -> Relation {
    let pairs = grammar.productions().iter().flat_map(|production| {
        let corners = leading(production.right(), shortest).iter().filter_map(|s| s.nonterminal());
        corners.map(|corner| (production.left().index(), corner.index()))
    });
    Relation::new(grammar.nonterminal_count(), pairs)
}

/// The nonterminals with `A ⇒⁺ A α`.
pub(crate) fn left_recursive(grammar: &Grammar) -> FixedBitSet {
    left_corners(grammar, &Shortest::new(grammar)).on_cycles()
}

/// The nonterminals with `A ⇒⁺ A`.
pub(crate) fn cyclic(grammar: &Grammar, shortest: &Shortest) -> FixedBitSet {
    let pairs = grammar.productions().iter().flat_map(|production| {
        let firm = production.right().iter().filter(|&&s| !shortest.is_nullable(s)).count();
        (production.nonterminals())
            .filter(move |&kept| firm == usize::from(!shortest.is_nullable(kept)))
            .map(|kept| (production.left().index(), kept.index()))
    });
    Relation::new(grammar.nonterminal_count(), pairs).on_cycles()
}

/// The length of the longest word, saturating, or `None` if there are infinitely many words.
pub(crate) fn longest(grammar: &Grammar, shortest: &Shortest) -> Option<u64> {
    let (useful, solid) = (useful(grammar, shortest), solid(grammar, shortest));
    let counts = |p: &Production| useful.contains(p.left().index()) && shortest.can_finish(p);
    let relation = Relation::new(grammar.nonterminal_count(), uses(grammar, counts));
    let component_of = relation.component_of();
    let is_solid =
        |symbol: &&Symbol| symbol.nonterminal().is_none_or(|n| solid.contains(n.index()));
    let mut productions: Vec<&Production> =
        grammar.productions().iter().filter(|p| counts(p)).collect();
    productions.sort_by_key(|production| component_of[production.left().index()]);
    let mut longest = vec![0u64; grammar.nonterminal_count()];
    for production in productions {
        let component = component_of[production.left().index()];
        let recurses = production.nonterminals().any(|n| component_of[n.index()] == component);
        // A cycle pumps as soon as anything beside the recursion can be more than ε.
        if recurses && production.right().iter().filter(is_solid).count() > 1 {
            return None;
        }
        let length_of =
            |s: &Symbol| s.nonterminal().map_or(1, |n| longest[component_of[n.index()]]);
        let length = production.right().iter().map(length_of).fold(0, u64::saturating_add);
        longest[component] = longest[component].max(length);
    }
    Some(longest[component_of[grammar.start().index()]])
}
