//! What the traces of LL parsers, LR parsers and automata have in common.

use super::words::{outline, piece};
use crate::budget::Budget;
use crate::error::Result;
use crate::grammar::Word;
use crate::render::{Block, Style, Table, Text, text};
use crate::tables::{Ending, Trace};

/// A row shows this much of the stack and of the input, so that a trace stays linear in size.
pub(super) const GLIMPSE: usize = 12;

/// An empty table of steps, if one row for each action fits the budget.
pub(super) fn table<A>(stack: &str, trace: &Trace<A>, budget: &Budget) -> Result<Table> {
    budget.meter("showing the trace").fits(trace.actions.len().saturating_mul(4_000))?;
    Ok(Table::new([stack, "input", "action"]))
}

/// The input from `position` on, and `end` after it if all of it is shown.
pub(super) fn rest_of(word: &Word, position: usize, end: &str) -> Text {
    let shown = (position..word.len()).take(2 * GLIMPSE).map(|at| piece(word.piece(at)));
    let is_cut = word.len() - position > 2 * GLIMPSE;
    let last = if is_cut {
        Some("…")
    } else {
        Some(end).filter(|&end| end != "ε" || position == word.len())
    };
    Text::join(shown.chain(last.map(|mark| Style::Muted.of(mark))), " ")
}

/// `position` is how far the parser has read.
pub(super) fn conclude<A>(steps: Table, trace: &Trace<A>, position: usize) -> Vec<Block> {
    let guessed = if trace.met_conflict {
        " It took the first choice at a conflict, so the word may still be in the language."
    } else {
        ""
    };
    let mut blocks = vec![Block::Table(steps)];
    match &trace.ending {
        Ending::Accepted(tree) => blocks.extend([
            Block::Paragraph(text![Style::Good.of("Accepted"), "."]),
            Block::Trees(vec![outline(tree)]),
        ]),
        Ending::Loops => blocks.push(Block::Paragraph(text![
            Style::Bad.of("Stopped"),
            ": the parser would repeat these steps for ever.",
            guessed
        ])),
        Ending::Stuck => {
            let place = if position == trace.word.len() {
                "at the end of the input".into()
            } else {
                text![
                    format!("at position {}, before ", position + 1),
                    piece(trace.word.piece(position))
                ]
            };
            blocks.push(Block::Paragraph(text![
                Style::Bad.of("Rejected"),
                ": the table has no action ",
                place,
                ".",
                guessed
            ]));
        }
    }
    blocks
}
