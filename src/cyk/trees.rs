//! Walking through the trees of a forest, one at a time.
//!
//! A tree is the list of packs chosen at its ambiguous nodes, in preorder. The next tree advances
//! the last choice that can advance, and takes first packs from there on, like an odometer.

use std::fmt;

use rustc_hash::FxHashSet;

use super::forest::{Forest, Node};
use crate::budget::Meter;
use crate::error::Result;
use crate::grammar::{Grammar, Record, Symbol, Tree, TreeBuilder, Word};

/// Trees that differ only inside a repetition look alike. After this many such in a row, the rest
/// are taken to be more of the same, since there can be infinitely many.
const MAX_LOOKALIKES: usize = 500;

/// The parse trees of one word, from [`Parser::trees`](super::Parser::trees).
pub struct Trees {
    grammar: Grammar,
    word: Word,
    forest: Option<Forest>,
    meter: Meter,
    /// The pack chosen at each ambiguous node, and whether a later one exists.
    choices: Vec<(usize, bool)>,
    shown: FxHashSet<Vec<Record>>,
}

impl Trees {
    pub(super) fn new(grammar: &Grammar, word: Word, forest: Option<Forest>, meter: Meter) -> Self {
        Self {
            grammar: grammar.clone(),
            word,
            forest,
            meter,
            choices: Vec::new(),
            shown: FxHashSet::default(),
        }
    }

    fn build(&mut self, forest: &mut Forest) -> Result<Tree> {
        let mut builder = TreeBuilder::new(&self.grammar);
        let mut todo: Vec<Option<Node>> = vec![Some(forest.root)];
        let (mut packs, mut decided) = (Vec::new(), 0);
        while let Some(next) = todo.pop() {
            let Some(node) = next else {
                builder.close();
                continue;
            };
            match forest.symbol(node) {
                Some(Symbol::Nonterminal(nonterminal)) => {
                    todo.extend(builder.open(nonterminal).then_some(None))
                }
                Some(leaf) => builder.leaf(leaf),
                None => {}
            }
            if forest.is_leaf(node) {
                continue;
            }
            let mut choice = self.choices.get(decided).map_or(0, |&(choice, _)| choice);
            packs.clear();
            forest.packs(node, choice + 2, &mut packs);
            if packs.len() == 1 {
                choice = 0;
            } else {
                self.choices.resize(self.choices.len().max(decided + 1), (0, false));
                self.choices[decided].1 = choice + 1 < packs.len();
                decided += 1;
            }
            todo.extend(packs[choice].into_iter().rev().map(Some));
            self.meter.step(packs.len())?;
            self.meter.fits(
                2 * builder.bytes() + size_of_val(&todo[..]) + size_of_val(&self.choices[..]),
            )?;
        }
        Ok(builder.finish(&self.word))
    }

    /// Moves on to the next list of choices, if there is one.
    fn advance(&mut self) -> bool {
        while self.choices.pop_if(|(_, has_later)| !*has_later).is_some() {}
        self.choices.last_mut().map(|(choice, _)| *choice += 1).is_some()
    }

    fn next_distinct(&mut self) -> Result<Option<Tree>> {
        for _ in 0..MAX_LOOKALIKES {
            let Some(mut forest) = self.forest.take() else { break };
            let tree = self.build(&mut forest)?;
            self.forest = self.advance().then_some(forest);
            let is_only_tree = self.forest.is_none() && self.shown.is_empty();
            if is_only_tree || self.grammar.helpers().is_clear() {
                return Ok(Some(tree));
            }
            if self.shown.insert(tree.records().to_vec()) {
                self.meter.grow(size_of_val(tree.records()))?;
                return Ok(Some(tree));
            }
        }
        self.forest = None;
        Ok(None)
    }
}

impl Iterator for Trees {
    type Item = Result<Tree>;

    fn next(&mut self) -> Option<Result<Tree>> {
        self.next_distinct().transpose()
    }
}

impl fmt::Debug for Trees {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Trees").field("word", &self.word.text()).finish_non_exhaustive()
    }
}
