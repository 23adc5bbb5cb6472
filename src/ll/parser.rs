//! The predictive parser.

use super::{Ending, Table, Trace};
use crate::budget::Budget;
use crate::error::Result;
use crate::grammar::{ProductionId, Symbol, Tree, Word};
use crate::tables::{LoopGuard, lookahead_at};

/// One step of the predictive parser.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    /// Replaces the nonterminal on top of the stack by this production's right side.
    Expand(ProductionId),
    /// Pops the terminal on top of the stack, and reads it.
    Match,
}

impl Table {
    /// Runs the parser on `word`. It always ends.
    ///
    /// # Errors
    /// [`Error::Limit`](crate::Error::Limit) if the trace would not fit the budget.
    pub fn trace(&self, word: &Word, budget: &Budget) -> Result<Trace<Action>> {
        let grammar = self.grammar();
        let word = word.in_alphabet(grammar.alphabet()).into_owned();
        let mut meter = budget.meter("tracing the parser");
        let mut stack = vec![(Symbol::from(grammar.start()), Some(self.start_row))];
        let (mut actions, mut steps, mut position, mut met_conflict) =
            (Vec::new(), Vec::new(), 0, false);
        let mut guard = LoopGuard::new();
        let ending = loop {
            meter.grow(64)?;
            match stack.pop() {
                None if position == word.len() => {
                    break Ending::Accepted(Tree::of_leftmost(grammar, &word, &steps));
                }
                Some((Symbol::Terminal(terminal), _))
                    if word.terminal(position) == Some(terminal) =>
                {
                    actions.push(Action::Match);
                    position += 1;
                    guard.sink_to(0);
                }
                Some((_, Some(row))) => {
                    let cell =
                        self.rows[row].cell(lookahead_at(&self.sets.strings, &word, position));
                    let Some(&(_, id)) = cell.first() else { break Ending::Stuck };
                    if guard.repeats(row, stack.len() + 1) {
                        break Ending::Loops;
                    }
                    met_conflict |= cell.len() > 1;
                    actions.push(Action::Expand(id));
                    steps.push(id);
                    stack.extend(self.expansion(row, id).into_iter().rev());
                    meter.fits(size_of_val(&stack[..]))?;
                }
                _ => break Ending::Stuck,
            }
        };
        Ok(Trace { word, actions, ending, met_conflict })
    }
}
