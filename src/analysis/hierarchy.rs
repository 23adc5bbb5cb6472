//! Placing a grammar in the Chomsky hierarchy.

use crate::grammar::{Grammar, Production, Symbol, UnrestrictedGrammar};

/// The most restricted type whose form a grammar has. Its language may be simpler.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ChomskyType {
    /// 0 (unrestricted), 1 (context-sensitive), 2 (context-free) or 3 (regular).
    pub number: u8,
    /// The production that rules out the next type, and why; `None` for type 3.
    pub obstacle: Option<String>,
}

/// The end of a right side at which a linear grammar has its nonterminal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Side {
    Left,
    Right,
}

/// The first production that is not terminals with at most one nonterminal, at `side`.
fn linear_violation(grammar: &Grammar, side: Side) -> Option<&Production> {
    grammar.productions().iter().find(|production| {
        let right = production.right();
        let others = if side == Side::Left { right.split_first() } else { right.split_last() };
        others.is_some_and(|(_, others)| others.iter().any(|s| s.nonterminal().is_some()))
    })
}

impl ChomskyType {
    /// Type 3 if the grammar is left-linear or right-linear, else type 2.
    pub fn of(grammar: &Grammar) -> Self {
        let violations = [Side::Right, Side::Left].map(|side| linear_violation(grammar, side));
        let [Some(not_right), Some(not_left)] =
            violations.map(|p| p.map(|p| grammar.spell_production(p)))
        else {
            return Self { number: 3, obstacle: None };
        };
        let obstacle = match not_right == not_left {
            true => format!("`{not_right}` is neither left- nor right-linear"),
            false => {
                format!("`{not_right}` is not right-linear, and `{not_left}` is not left-linear")
            }
        };
        Self { number: 2, obstacle: Some(obstacle) }
    }

    /// Type 1 if no production shortens, apart from a harmless `S -> ε`, else type 0.
    pub fn of_unrestricted(grammar: &UnrestrictedGrammar) -> Self {
        let symbols = grammar.symbols();
        let start = Symbol::from(symbols.start());
        let start_recurs = grammar.rules().any(|(_, right)| right.contains(&start));
        let spell = |(left, right)| {
            format!("`{} -> {}`", symbols.spell_all(left), symbols.spell_all(right))
        };
        let shortens = |&(left, right): &(&[Symbol], &[Symbol])| {
            right.len() < left.len() && (left != [start] || start_recurs)
        };
        if let Some(rule) = grammar.rules().find(shortens) {
            let obstacle = format!("{} has a right side shorter than its left", spell(rule));
            return Self { number: 0, obstacle: Some(obstacle) };
        }
        let long = grammar.rules().find(|(left, _)| !matches!(left, [Symbol::Nonterminal(_)]));
        let obstacle =
            long.map(|rule| format!("{} has more than a nonterminal on its left", spell(rule)));
        Self { number: 1, obstacle }
    }
}
