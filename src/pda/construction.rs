//! An automaton together with the account of how it was built.

use std::ops::Range;

use super::{Move, Pda};
use crate::transform::Step;

/// The result of a construction: the automaton, and a reason for each group of its moves.
#[derive(Clone, Debug)]
pub struct Construction {
    pub(super) pda: Pda,
    preparation: Vec<Step>,
    parts: Vec<(String, Range<usize>)>,
}

impl Construction {
    /// Starts from `pda`, none of whose moves is explained yet.
    pub(super) fn new(pda: Pda) -> Self {
        Self { pda, preparation: Vec::new(), parts: Vec::new() }
    }

    pub(super) fn unchanged(pda: &Pda, reason: &str) -> Self {
        let mut construction = Self::new(pda.clone());
        construction.explain(reason);
        construction
    }

    pub(super) fn prepared_by(self, steps: &[Step]) -> Self {
        Self { preparation: steps.to_vec(), ..self }
    }

    /// Gives the reason for the moves that were added since the last one.
    pub(super) fn explain(&mut self, reason: impl Into<String>) {
        let explained = self.parts.last().map_or(0, |(_, moves)| moves.end);
        self.parts.push((reason.into(), explained..self.pda.moves.len()));
    }

    /// Like [`explain`](Self::explain), but silent if there are no such moves.
    pub(super) fn explain_any(&mut self, reason: &str) {
        self.explain(reason);
        self.parts.pop_if(|(_, moves)| Range::is_empty(moves));
    }

    /// The automaton.
    pub fn pda(&self) -> &Pda {
        &self.pda
    }

    /// The stages that brought a grammar into the form that the construction needs.
    pub fn preparation(&self) -> &[Step] {
        &self.preparation
    }

    /// The moves in groups, each with the reason for it in English.
    pub fn parts(&self) -> impl Iterator<Item = (&str, &[Move])> {
        self.parts.iter().map(|(reason, moves)| (reason.as_str(), &self.pda.moves[moves.clone()]))
    }
}
