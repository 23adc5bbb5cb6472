//! A conflict with its example, for LL and LR alike.

use rayon::prelude::*;

use super::grammar::{dotted, dotted_symbols, lookahead, symbol, symbols};
use super::words::piece;
use crate::budget::{Budget, Meter};
use crate::error::{Error, Result, unless_limited};
use crate::grammar::{Grammar, Symbol, TerminalId};
use crate::render::{Block, Cell, Style, Text, text};
use crate::tables::{Example, Witness};

/// A derivation shows its start and this many of its last forms.
const MAX_FORMS: usize = 4;

/// Examples are sought this many at a time.
const BATCH: usize = 8;

/// What a node of a witness's tree costs, with its display.
const NODE_BYTES: usize = 500;

/// The examples of the first `most` conflicts. They share one budget; one that does not fit is `None`.
pub(crate) fn examples<C: Sync>(
    conflicts: &[C],
    most: usize,
    budget: &Budget,
    find: impl Fn(&C, &mut Meter) -> Result<Example> + Sync,
) -> Result<Vec<Option<Example>>> {
    const JOB: &str = "finding an example";
    let (wanted, mut total) = (&conflicts[..conflicts.len().min(most)], budget.meter(JOB));
    let attempt = |conflict| {
        let mut meter = budget.meter(JOB);
        let example = match find(conflict, &mut meter) {
            Err(Error::Unsuitable(_)) => None,
            result => unless_limited(result)?,
        };
        Ok((example, meter.steps() as usize))
    };
    let mut examples = Vec::new();
    'search: for batch in wanted.chunks(BATCH) {
        for (example, steps) in batch.par_iter().map(attempt).collect::<Result<Vec<_>>>()? {
            let witnesses = example.iter().flat_map(|example| &example.witnesses);
            let nodes: usize = witnesses.map(|witness| witness.tree.records().len()).sum();
            if unless_limited(total.step(steps).and(total.grow(nodes * NODE_BYTES)))?.is_none() {
                break 'search;
            }
            examples.push(example);
        }
    }
    examples.resize(wanted.len(), None);
    Ok(examples)
}

/// The sentential forms down to the conflict. Steps that only rename are skipped.
fn derivation(grammar: &Grammar, witness: &Witness) -> Cell {
    let (mut before, mut after): (Vec<Symbol>, Vec<Symbol>) = (Vec::new(), Vec::new());
    let right = |at: usize| grammar.production(witness.spine[at].production).right();
    let last = witness.spine.len() - 1;
    let shown: Vec<usize> =
        (0..=last).rev().filter(|&at| at == last || right(at).len() > 1).take(MAX_FORMS).collect();
    let mut lines = vec![symbol(grammar, grammar.start())];
    for (at, link) in witness.spine.iter().enumerate() {
        if shown.contains(&at) {
            let form: Vec<Symbol> =
                before.iter().chain(right(at)).chain(after.iter().rev()).copied().collect();
            let form = if at == last {
                dotted_symbols(grammar, &form, before.len() + link.dot)
            } else {
                symbols(grammar, &form)
            };
            lines.push(text![
                Style::Muted.of(if at == 0 || shown.contains(&(at - 1)) {
                    "⇒  "
                } else {
                    "⇒* "
                }),
                form
            ]);
        }
        before.extend(&right(at)[..link.dot]);
        after.extend(right(at).iter().skip(link.dot + 1).rev());
    }
    lines
}

/// `choices` names the competing actions, in the order of the example's witnesses.
pub(super) fn explain(
    grammar: &Grammar,
    (ahead, k): (&[TerminalId], usize),
    choices: Vec<Text>,
    example: Option<&Example>,
) -> Block {
    let mut facts: Vec<(Text, Cell)> = Vec::new();
    let Some(example) = example else {
        facts.extend(choices.into_iter().map(|choice| ("choice".into(), vec![choice])));

        return Block::facts(facts);
    };
    let read = example.prefix.iter().map(|&id| symbol(grammar, id));
    facts.push((
        "input".into(),
        vec![dotted(read, (k > 0).then(|| lookahead(grammar, ahead, k)).into_iter())],
    ));
    for (number, (choice, witness)) in (1..).zip(choices.into_iter().zip(&example.witnesses)) {
        let pieces = || witness.tree.word().pieces().map(piece);
        let mut word =
            vec![dotted(pieces().take(witness.position), pieces().skip(witness.position))];
        word.extend(
            (!witness.has_lookahead)
                .then(|| Style::Muted.of("no word needs this choice before this lookahead")),
        );
        facts.push((Style::Strong.of(format!("choice {number}")), vec![choice]));
        facts.push(("  word".into(), word));
        facts.push(("  derivation".into(), derivation(grammar, witness)));
    }
    Block::facts(facts)
}

/// Whether two actions are needed by one and the same word at the same place.
pub(super) fn shows_ambiguity(example: &Example) -> bool {
    let [first, second, ..] = &example.witnesses[..] else { return false };
    first.has_lookahead
        && second.has_lookahead
        && first.position == second.position
        && first.tree.word().text() == second.tree.word().text()
}

/// Whether the actions never really compete after one input, so that a finer method can part them.
pub(super) fn is_artefact(example: &Example) -> bool {
    let prefix = |witness: &Witness| {
        witness.tree.word().pieces().take(witness.position).map(String::from).collect::<Vec<_>>()
    };
    example
        .witnesses
        .iter()
        .any(|witness| !witness.has_lookahead || prefix(witness) != prefix(&example.witnesses[0]))
}

pub(super) fn remedy(diagnosis: &str, command: &str) -> Block {
    Block::Paragraph(text![diagnosis, " Try ", Style::Code.of(format!("cykada {command}"))])
}

pub(super) fn too_long() -> Block {
    Block::paragraph("An example would pass --max-memory or --max-steps.")
}

pub(super) fn more(shown: usize, all: usize) -> Option<Block> {
    (shown < all).then(|| {
        Block::paragraph(format!(
            "{} more conflicts are not shown; --limit raises the number.",
            all - shown
        ))
    })
}
