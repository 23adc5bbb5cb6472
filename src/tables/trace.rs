//! The record of a table-driven parser's work on one word.

use std::hash::Hash;

use crate::analysis::{Look, Strings};
use crate::grammar::{TerminalId, Tree, Word};
use crate::groups::FastMap;

/// What an LL or LR parser did with a word. At a conflict it takes the first action, as Yacc does.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Trace<Action> {
    /// The word.
    pub word: Word,
    /// The actions in order.
    pub actions: Vec<Action>,
    /// How it ended.
    pub ending: Ending,
    /// Whether it had to choose. If so, a word that it fails on may still be in the language.
    pub met_conflict: bool,
}

/// How a parser's run ended.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Ending {
    /// With this tree.
    Accepted(Tree),
    /// With no action for the input that came next.
    Stuck,
    /// It would repeat itself for ever without reading on.
    Loops,
}

/// The next `k` terminals, if any table could have an entry for them.
pub(crate) fn lookahead_at(strings: &Strings, word: &Word, position: usize) -> Option<Look> {
    let ahead = (position..word.len()).take(strings.k()).map(|at| word.terminal(at));
    strings.find(&ahead.collect::<Option<Vec<TerminalId>>>()?)
}

/// Notices that a parser has come back to a situation without reading or looking deeper.
pub(crate) struct LoopGuard<Situation>(FastMap<Situation, usize>);

impl<Situation: Hash + Eq> LoopGuard<Situation> {
    pub(crate) fn new() -> Self {
        Self(FastMap::default())
    }

    /// Forgets the situations that needed a stack higher than `height`.
    pub(crate) fn sink_to(&mut self, height: usize) {
        while self.0.last().is_some_and(|(_, &needed)| needed > height) {
            self.0.pop();
        }
    }

    /// Whether `situation`, which lasts while the stack is at least `height` high, is a repeat.
    pub(crate) fn repeats(&mut self, situation: Situation, height: usize) -> bool {
        self.sink_to(height);
        self.0.insert(situation, height).is_some()
    }
}
