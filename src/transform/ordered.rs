//! Ordered substitution, the method of most courses for left recursion and for Greibach's form.
//!
//! The nonterminals are taken in the order of their rules. Where a right side of one begins with an
//! earlier one of the same recursion, that is substituted. What recursion remains is direct.

use fixedbitset::FixedBitSet;

use super::direct_recursion::{self, Ending};
use super::{Draft, Finding, Stage, Transformation, is_left_recursive, substitute};
use crate::analysis::{Shortest, sets};
use crate::budget::Meter;
use crate::error::Result;
use crate::grammar::{Grammar, NonterminalId};
use crate::groups::{FastMap, FastSet};

/// In a grammar with more productions, substitutions that do not depend on each other are one step.
const ONE_BY_ONE: usize = 500;

/// For some nonterminals, the one that is to go from the front of their right sides.
type Substitutions = FastMap<NonterminalId, NonterminalId>;

impl Transformation {
    pub(super) fn remove_recursion_in_order(&mut self, meter: &mut Meter) -> Result<()> {
        if !is_left_recursive(&self.grammar) {
            self.push(self.step(Stage::OrderedSubstitution, false, meter)?);
            return Ok(());
        }
        if has_hidden_recursion(&self.grammar) {
            self.make_proper(meter)?;
        }
        self.substitute_forwards(Ending::EmptyProduction, meter)
    }

    /// Removes the left recursion of a grammar in which none is hidden.
    pub(super) fn substitute_forwards(&mut self, ending: Ending, meter: &mut Meter) -> Result<()> {
        loop {
            let (direct, indirect): (Substitutions, Substitutions) =
                next_in_recursions(&self.grammar).partition(|(left, corner)| left == corner);
            if direct.is_empty() && indirect.is_empty() {
                return Ok(());
            }
            if !indirect.is_empty() {
                self.substitute(&indirect, meter)?;
            }
            if !direct.is_empty() {
                let chosen: FixedBitSet = direct.keys().map(|left| left.index()).collect();
                let mut draft = Draft::new(Stage::DirectRecursion, &self.grammar, meter)?;
                direct_recursion::remove(&mut draft, &chosen, ending)?;
                self.push(draft.finish()?);
            }
        }
    }

    /// Makes every right side of a grammar without left recursion begin with a terminal.
    pub(super) fn substitute_backwards(&mut self, meter: &mut Meter) -> Result<()> {
        loop {
            let grammar = &self.grammar;
            let corners = |left| grammar.alternatives(left).filter_map(|p| p.corner());
            let is_finished: Vec<bool> =
                grammar.nonterminals().map(|left| corners(left).next().is_none()).collect();
            let mut order: Vec<NonterminalId> = grammar.printing_order().collect();
            order.reverse();
            order.sort_by_key(|&left| grammar.is_helper(left));
            let ready = order.into_iter().filter_map(|left| {
                Some((left, corners(left).find(|corner| is_finished[corner.index()])?))
            });
            let substitutions: Substitutions = ready.take(at_once(grammar)).collect();
            if substitutions.is_empty() {
                return Ok(());
            }
            self.substitute(&substitutions, meter)?;
        }
    }

    fn substitute(&mut self, substitutions: &Substitutions, meter: &mut Meter) -> Result<()> {
        let mut draft = Draft::new(Stage::Substitute, &self.grammar, meter)?;
        let finding = |(&left, &corner)| Finding::Substituted(left, vec![corner]);
        draft.findings.extend(substitutions.iter().map(finding));
        substitute::apply(&mut draft, |left, corner| substitutions.get(&left) == Some(&corner))?;
        self.push(draft.finish()?);
        Ok(())
    }
}

fn at_once(grammar: &Grammar) -> usize {
    if grammar.productions().len() <= ONE_BY_ONE { 1 } else { usize::MAX }
}

/// In each recursion, the first nonterminal that begins with itself or an earlier one, and that one.
fn next_in_recursions(grammar: &Grammar) -> impl Iterator<Item = (NonterminalId, NonterminalId)> {
    let order: FastSet<NonterminalId> = grammar.printing_order().collect();
    let recursion_of = sets::written_corners(grammar).component_of();
    let mut found = FastMap::default();
    for (rank, &left) in order.iter().enumerate() {
        let recursion = recursion_of[left.index()];
        let corners = grammar.alternatives(left).filter_map(|production| production.corner());
        let earliest = corners
            .filter(|corner| recursion_of[corner.index()] == recursion)
            .filter_map(|corner| order.get_index_of(&corner))
            .min();
        if let Some(earliest) = earliest.filter(|&earliest| earliest <= rank) {
            found.entry(recursion).or_insert((left, order[earliest]));
        }
    }
    found.into_values().take(at_once(grammar))
}

/// Whether some recursion passes a nullable symbol or is a cycle. Substitution need not end then.
fn has_hidden_recursion(grammar: &Grammar) -> bool {
    let shortest = Shortest::new(grammar);
    let recursion_of = sets::left_corners(grammar, &shortest).component_of();
    let hides = grammar.productions().iter().any(|production| {
        let recursion = recursion_of[production.left().index()];
        let exposed = production.right().windows(2).take_while(|two| shortest.is_nullable(two[0]));
        exposed
            .filter_map(|two| two[1].nonterminal())
            .any(|behind| recursion_of[behind.index()] == recursion)
    });
    hides || !sets::cyclic(grammar, &shortest).is_clear()
}
