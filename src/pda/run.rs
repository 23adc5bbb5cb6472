//! Running an automaton on a word.
//!
//! Searching configurations need not end, so the word is parsed with the automaton's grammar
//! instead. The tree's productions, read from left to right, are the moves.

use rustc_hash::FxHashMap;

use super::{Acceptance, Move, Pda, StackId, StateId, Translation};
use crate::budget::Budget;
use crate::cyk::Parser;
use crate::error::Result;
use crate::grammar::{Node, Symbol, Tokens, Word};

/// An accepting computation, or one that reads as much of the word as any can.
#[derive(Clone, Debug)]
pub struct Run<'a> {
    pda: &'a Pda,
    word: Word,
    moves: Vec<&'a Move>,
    is_accepting: bool,
}

/// A moment of a computation.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Configuration {
    /// The state.
    pub state: StateId,
    /// How many terminals have been read.
    pub position: usize,
    /// The stack, top first.
    pub stack: Vec<StackId>,
}

impl Pda {
    /// Finds a computation on `text`, in polynomial time apart from the computation's own length.
    ///
    /// # Errors
    /// [`Error::Limit`](crate::Error::Limit) if the search or the computation passes the budget.
    pub fn run(&self, text: &str, tokens: Tokens, budget: &Budget) -> Result<Run<'_>> {
        let exact = Tracer::new(self, self, tokens, budget)?;
        let word = exact.parser.read(text)?;
        if let Some(moves) = exact.moves_on(&word)? {
            return Ok(Run { pda: self, word, moves, is_accepting: true });
        }
        // With every state final, the language is all that some computation can read.
        let lenient = Self { finals: self.states().collect(), ..self.clone() }
            .read_as(Acceptance::FinalState);
        let lenient = Tracer::new(self, &lenient, tokens, budget)?;
        let verdict = lenient.parser.recognize(&word)?;
        // A move that reads several terminals may stop short of where the word fails.
        for length in
            (0..=verdict.rejection().map_or(word.len(), |rejection| rejection.position())).rev()
        {
            if let Some(moves) =
                lenient.moves_on(&Word::of_pieces(&self.alphabet, word.pieces().take(length)))?
            {
                return Ok(Run { pda: self, word, moves, is_accepting: false });
            }
        }
        unreachable!("the start state is final and reads the empty word")
    }
}

/// Maps the trees of an automaton's grammar back to moves.
struct Tracer<'a> {
    pda: &'a Pda,
    translation: Translation,
    parser: Parser,
}

impl<'a> Tracer<'a> {
    /// `variant` has the moves of `pda`, and may accept differently.
    fn new(pda: &'a Pda, variant: &Pda, tokens: Tokens, budget: &Budget) -> Result<Self> {
        let translation = Translation::new(variant, budget)?;
        let parser = Parser::new(&translation.grammar).with_tokens(tokens).with_budget(budget);
        Ok(Self { pda, translation, parser })
    }

    fn moves_on(&self, word: &Word) -> Result<Option<Vec<&'a Move>>> {
        let Some(tree) = self.parser.trees(word)?.next().transpose()? else { return Ok(None) };
        let productions = self.translation.grammar.productions().iter();
        let move_of: FxHashMap<(Symbol, &[Symbol]), Option<usize>> = productions
            .map(|p| (p.left().into(), p.right()))
            .zip(self.translation.moves.iter().copied())
            .collect();
        let inner =
            tree.nodes().map(|(_, node)| node).filter(|node| node.symbol().nonterminal().is_some());
        let moves = inner.filter_map(|node| {
            let right: Vec<Symbol> = node.children().map(Node::symbol).collect();
            self.pda.moves.get(move_of[&(node.symbol(), &right[..])]?)
        });
        Ok(Some(moves.collect()))
    }
}

impl<'a> Run<'a> {
    /// Whether the computation reads the whole word and accepts.
    pub fn is_accepting(&self) -> bool {
        self.is_accepting
    }

    /// The word, as it was cut into terminals.
    pub fn word(&self) -> &Word {
        &self.word
    }

    /// The moves in order.
    pub fn moves(&self) -> &[&'a Move] {
        &self.moves
    }

    /// The first configuration, and the one after each move.
    pub fn configurations(&self) -> impl Iterator<Item = Configuration> + '_ {
        self.glimpses(usize::MAX).map(|(configuration, _)| configuration)
    }

    /// The configurations with at most `depth` stack symbols each, and the stack's true height.
    pub(crate) fn glimpses(
        &self,
        depth: usize,
    ) -> impl Iterator<Item = (Configuration, usize)> + '_ {
        let (mut state, mut position, mut stack) =
            (self.pda.start, 0, Vec::from_iter(self.pda.bottom));
        std::iter::once(None).chain(self.moves.iter().map(Some)).map(move |step| {
            if let Some(step) = step {
                (state, position) = (step.to, position + step.read.len());
                stack.truncate(stack.len() - step.pop.len());
                stack.extend(step.push.iter().rev());
            }
            (
                Configuration {
                    state,
                    position,
                    stack: stack.iter().rev().take(depth).copied().collect(),
                },
                stack.len(),
            )
        })
    }

    pub(crate) fn pda(&self) -> &'a Pda {
        self.pda
    }
}
