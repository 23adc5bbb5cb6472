//! The methods that settle a comparison for all lengths at once, and need no search.

use super::derivable::imitates;
use super::differences::Wanted;
use super::pair::Pair;
use super::regular::{Nfa, separating_word};
use super::renaming::are_alike;
use super::{Comparison, Equality, Inclusion, Proof};
use crate::analysis::{Shortest, sets};
use crate::budget::Meter;
use crate::error::Result;
use crate::grammar::Grammar;

pub(super) struct Decider {
    /// Completes the sentence "stopped while …".
    pub(super) phase: &'static str,
    /// It gets this fraction of a search's steps.
    pub(super) share: u64,
    /// Whether it works on the normal forms, which are made outside that share.
    pub(super) needs_cnfs: bool,
    /// `None` leaves the question to the next one.
    pub(super) decide: fn(&mut Pair<'_>, &mut Meter) -> Result<Option<Comparison>>,
}

/// In the order in which they are tried. Both languages agree on ε by then.
pub(super) const DECIDERS: [Decider; 3] = [
    Decider { phase: "comparing the rules", share: 8, needs_cnfs: false, decide: by_renaming },
    Decider { phase: "comparing automata", share: 4, needs_cnfs: false, decide: as_automata },
    Decider { phase: "comparing the rules", share: 1, needs_cnfs: true, decide: by_renaming_cnfs },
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

/// A shortest word that is wanted, or why there is none. `None` unless both have a regular shape.
fn by_automata(pair: &Pair<'_>, wanted: Wanted, meter: &mut Meter) -> Result<Option<Comparison>> {
    let Some(first) = Nfa::of(&pair.joint[0], meter)? else { return Ok(None) };
    let Some(second) = Nfa::of(&pair.joint[1], meter)? else { return Ok(None) };
    if let Some(terminals) = separating_word([&first, &second], wanted, meter)? {
        let difference = pair.check(&pair.word(&terminals, meter)?, true, meter)?;
        return Ok(difference.map(Comparison::Different));
    }
    let are_finite = longest_word(&pair.joint).is_some();
    let method = if are_finite { Equality::Finite } else { Equality::FiniteAutomata };
    Ok(Some(Comparison::Equal(method)))
}

fn as_automata(pair: &mut Pair<'_>, meter: &mut Meter) -> Result<Option<Comparison>> {
    by_automata(pair, Wanted::Any, meter)
}

/// Whether the other side has all words of this one, if both have a regular shape.
pub(super) fn only_in_automaton(
    pair: &Pair<'_>,
    side: usize,
    meter: &mut Meter,
) -> Result<Option<Inclusion>> {
    Ok(match by_automata(pair, Wanted::Of(side), meter)? {
        Some(Comparison::Different(found)) => Some(Inclusion::Refuted(found.tree.word().clone())),
        Some(Comparison::Equal(method)) => Some(Inclusion::Proved(Proof::by(method))),
        Some(Comparison::Undecided(_)) | None => None,
    })
}

/// Whether the other side derives every production of this one.
pub(super) fn by_derivation(pair: &Pair<'_>, side: usize, meter: &mut Meter) -> Result<bool> {
    let counterpart = |nonterminal| pair.namesake(side, nonterminal);
    imitates(&pair.joint[1 - side], &pair.joint[side], counterpart, meter)
}
