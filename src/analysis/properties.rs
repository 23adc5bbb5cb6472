//! What `check` reports about a grammar.

use super::{Shortest, sets};
use crate::grammar::{Grammar, NonterminalId, ProductionId, Symbol};

/// The properties of a grammar, all found in near-linear time.
///
/// ```
/// use cykada::{Grammar, analysis::Properties};
///
/// let grammar: Grammar = "S -> a S | A \n A -> ε".parse()?;
/// let properties = Properties::of(&grammar);
/// assert_eq!(properties.nullable.len(), 2);
/// assert!(!properties.is_finite);
/// # Ok::<(), cykada::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Properties {
    /// The nonterminals that derive ε.
    pub nullable: Vec<NonterminalId>,
    /// The nonterminals that derive no word.
    pub unproductive: Vec<NonterminalId>,
    /// The nonterminals that the start symbol never leads to.
    pub unreachable: Vec<NonterminalId>,
    /// The nonterminals that occur in no derivation of a word.
    pub useless: Vec<NonterminalId>,
    /// The nonterminals with `A ⇒⁺ A`.
    pub cyclic: Vec<NonterminalId>,
    /// The nonterminals with `A ⇒⁺ A α`.
    pub left_recursive: Vec<NonterminalId>,
    /// The length of a shortest word, at most `u64::MAX`; `None` for the empty language.
    pub shortest_length: Option<u64>,
    /// Whether the language has finitely many words.
    pub is_finite: bool,
    /// Whether the grammar is in Chomsky normal form.
    pub is_cnf: bool,
    /// Whether the grammar is in Greibach normal form.
    pub is_gnf: bool,
    /// The first production that keeps it from being in Chomsky normal form.
    pub cnf_violation: Option<ProductionId>,
    /// The first production that keeps it from being in Greibach normal form.
    pub gnf_violation: Option<ProductionId>,
}

impl Properties {
    /// Analyses `grammar`.
    pub fn of(grammar: &Grammar) -> Self {
        let shortest = Shortest::new(grammar);
        let (reachable, useful) = (sets::reachable(grammar), sets::useful(grammar, &shortest));
        let those = |test: &dyn Fn(NonterminalId) -> bool| {
            grammar.nonterminals().filter(|&n| test(n)).collect()
        };
        let (cnf_violation, gnf_violation) = (cnf_violation(grammar), gnf_violation(grammar));
        Self {
            nullable: those(&|n| shortest.is_nullable(n)),
            unproductive: those(&|n| !shortest.is_productive(n)),
            unreachable: those(&|n| !reachable.contains(n.index())),
            useless: those(&|n| !useful.contains(n.index())),
            cyclic: sets::members(&sets::cyclic(grammar, &shortest)),
            left_recursive: sets::members(&sets::left_recursive(grammar)),
            shortest_length: shortest.length(grammar.start()),
            is_finite: sets::longest(grammar, &shortest).is_some(),
            is_cnf: cnf_violation.is_none(),
            is_gnf: gnf_violation.is_none(),
            cnf_violation,
            gnf_violation,
        }
    }
}

/// The first production that is not `A -> B C`, `A -> a` or a harmless `S -> ε`.
pub(crate) fn cnf_violation(grammar: &Grammar) -> Option<ProductionId> {
    violation(grammar, |right| {
        matches!(right, [Symbol::Terminal(_)] | [Symbol::Nonterminal(_), Symbol::Nonterminal(_)])
    })
}

/// The first production that is not `A -> a B₁ … Bₙ` or a harmless `S -> ε`.
fn gnf_violation(grammar: &Grammar) -> Option<ProductionId> {
    violation(grammar, |right| {
        right.iter().enumerate().all(|(at, symbol)| symbol.terminal().is_some() == (at == 0))
    })
}

fn violation(grammar: &Grammar, has_shape: impl Fn(&[Symbol]) -> bool) -> Option<ProductionId> {
    let (start, start_recurs) = (grammar.start(), grammar.start_recurs());
    let found = grammar.numbered().find(|(_, production)| match production.right() {
        [] => production.left() != start || start_recurs,
        right => !has_shape(right),
    });
    found.map(|(id, _)| id)
}
