//! The methods that can settle a comparison for all lengths at once.

use super::derivable::imitates;
use super::pair::Pair;
use super::regular::{Nfa, separating_word};
use super::renaming::are_alike;
use super::{Comparison, Equality};
use crate::analysis::{Shortest, sets};
use crate::budget::Meter;
use crate::error::Result;
use crate::grammar::Grammar;

pub(super) struct Prover {
    /// Completes the sentence "stopped while …".
    pub(super) phase: &'static str,
    /// It gets this fraction of a search's steps.
    pub(super) share: u64,
    /// Whether it works on the normal forms, which are made outside that share.
    pub(super) needs_cnfs: bool,
    /// `None` leaves the question to the next one.
    pub(super) prove: fn(&mut Pair<'_>, &mut Meter) -> Result<Option<Comparison>>,
}

/// In the order in which they are tried. Both languages agree on ε by then.
pub(super) const PROVERS: [Prover; 4] = [
    Prover { phase: "comparing the rules", share: 8, needs_cnfs: false, prove: by_renaming },
    Prover { phase: "comparing finite automata", share: 4, needs_cnfs: false, prove: as_automata },
    Prover { phase: "comparing the rules", share: 8, needs_cnfs: true, prove: by_renaming_cnfs },
    Prover { phase: "comparing the rules", share: 8, needs_cnfs: false, prove: by_derivation },
];

fn equal_if(is_proved: bool, proof: Equality) -> Option<Comparison> {
    is_proved.then_some(Comparison::Equal(proof))
}

/// The length of the longest word of either, if both languages are finite.
pub(super) fn longest_word(grammars: &[Grammar; 2]) -> Option<u64> {
    let [first, second] = grammars.each_ref().map(|one| sets::longest(one, &Shortest::new(one)));
    Some(first?.max(second?))
}

fn by_renaming(pair: &mut Pair<'_>, meter: &mut Meter) -> Result<Option<Comparison>> {
    Ok(equal_if(are_alike(pair.joint.each_ref(), meter)?, Equality::Renaming))
}

fn by_renaming_cnfs(pair: &mut Pair<'_>, meter: &mut Meter) -> Result<Option<Comparison>> {
    let [first, second] = pair.cnfs(meter)?;
    Ok(equal_if(are_alike([first, second], meter)?, Equality::Renaming))
}

fn as_automata(pair: &mut Pair<'_>, meter: &mut Meter) -> Result<Option<Comparison>> {
    let Some(first) = Nfa::of(&pair.joint[0], meter)? else { return Ok(None) };
    let Some(second) = Nfa::of(&pair.joint[1], meter)? else { return Ok(None) };
    if let Some(terminals) = separating_word([&first, &second], meter)? {
        return pair.check(&pair.word(&terminals, meter)?, true, meter);
    }
    let are_finite = longest_word(&pair.joint).is_some();
    Ok(Some(Comparison::Equal(if are_finite {
        Equality::Finite
    } else {
        Equality::FiniteAutomata
    })))
}

fn by_derivation(pair: &mut Pair<'_>, meter: &mut Meter) -> Result<Option<Comparison>> {
    let mut is_imitated = |model: usize| {
        let counterpart = |nonterminal| pair.namesake(model, nonterminal);
        meter.scratch(|meter| {
            imitates(&pair.joint[1 - model], &pair.joint[model], counterpart, meter)
        })
    };
    Ok(equal_if(is_imitated(1)? && is_imitated(0)?, Equality::Derivation))
}
