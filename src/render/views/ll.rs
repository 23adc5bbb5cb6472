//! FIRST and FOLLOW, the LL table, its conflicts and the predictive parser's trace.

use super::Parts;
use super::conflicts::{self, is_artefact, remedy, shows_ambiguity};
use super::grammar::{END, lookahead, production, set, symbol, symbols};
use super::traces::{self, GLIMPSE, conclude, rest_of};
use crate::analysis::{Growth, Look, Strings, sets};
use crate::budget::Budget;
use crate::error::Result;
use crate::grammar::Symbol;
use crate::ll::{self, Action, Example, Trace};
use crate::render::{Block, Cell, Style, Table, Text, text};
use crate::text::counted;

/// Up to these sizes the sets and the table are shown unasked.
const SMALL_ROWS: usize = 40;
const SMALL_CELLS: usize = 1_200;

/// A table with more columns is listed entry by entry.
const MAX_COLUMNS: usize = 12;

fn name(table: &ll::Table) -> String {
    let k = table.lookaheads().k();
    format!("{}LL({k})", if table.is_strong() && k > 1 { "strong " } else { "" })
}

pub(crate) fn summary(table: &ll::Table) -> Block {
    Block::Paragraph(match table.conflicts().len() {
        0 => text!["The grammar ", Style::Good.of(format!("is {}", name(table))), "."],
        count => text![
            "The grammar ",
            Style::Bad.of(format!("is not {}", name(table))),
            format!(": its table has {}.", counted(count, "conflict"))
        ],
    })
}

/// `file` is how the remedies name the source.
pub(crate) fn report(
    table: &ll::Table,
    examples: &[Option<Example>],
    parts: Parts,
    file: &str,
) -> Vec<Block> {
    let (grammar, sets) = (table.grammar(), table.lookaheads());
    let is_small = table.rows().len() <= SMALL_ROWS
        && table.rows().iter().map(|row| row.entries.len()).sum::<usize>() <= SMALL_CELLS;
    let mut blocks = vec![summary(table)];
    if parts.rounds {
        blocks.extend(rounds(
            table,
            "FIRST",
            &sets.first_rounds,
            0,
            "Each round joins the sets so far along every right side, and keeps what is new.",
        ));
        blocks.extend(rounds(table, "FOLLOW", &sets.follow_rounds, sets.k(), "The end of the input follows the start symbol. In A -> α B β, FIRST of β and what follows A go to B."));
    }
    if is_small || parts.table {
        let mut both = Table::new(["", "FIRST", "FOLLOW"]);
        for own in grammar.nonterminals() {
            let strings = |strings: Vec<&[_]>, k| {
                set(strings.into_iter().map(|string| lookahead(grammar, string, k)))
            };
            both.rows.push(vec![
                vec![symbol(grammar, own)],
                strings(sets.first(own), 0),
                strings(sets.follow(own), sets.k()),
            ]);
        }
        blocks.extend([
            Block::heading(format!("FIRST and FOLLOW ({END} is the end of the input)")),
            Block::Table(both),
        ]);
        blocks.extend([
            Block::heading(format!("{} table", name(table))),
            Block::Table(entries(table)),
        ]);
    } else {
        blocks.push(remedy(
            &format!("The sets and the table have {}.", counted(table.rows().len(), "row")),
            &format!("ll {file} --table"),
        ));
    }
    let left_recursive = sets::left_recursive(grammar);
    for (number, (conflict, example)) in (1..).zip(table.conflicts().iter().zip(examples)) {
        blocks.push(Block::Heading(text![
            format!("Conflict {number}: "),
            symbol(grammar, conflict.nonterminal),
            " before ",
            lookahead(grammar, &conflict.lookahead, sets.k())
        ]));
        let choices = conflict
            .productions
            .iter()
            .map(|&id| production(grammar, grammar.production(id)))
            .collect();
        blocks.push(conflicts::explain(
            grammar,
            (&conflict.lookahead, sets.k()),
            choices,
            example.as_ref(),
        ));
        let firsts: Vec<_> = conflict
            .productions
            .iter()
            .filter_map(|&id| grammar.production(id).right().first())
            .collect();
        blocks.push(if table.is_useless(conflict) {
            remedy(
                "The nonterminal is useless, so no input gets here.",
                &format!("transform {file} useless"),
            )
        } else if example.is_none() {
            conflicts::too_long()
        } else if left_recursive.contains(conflict.nonterminal.index()) {
            remedy(
                "The nonterminal is left-recursive, which no lookahead can help.",
                &format!("transform {file} left-recursion"),
            )
        } else if example.as_ref().is_some_and(shows_ambiguity) {
            remedy(
                "One word needs both choices, so the grammar is ambiguous.",
                &format!("ambiguity {file}"),
            )
        } else if (1..firsts.len()).any(|at| firsts[..at].contains(&firsts[at])) {
            remedy("The right sides begin alike.", &format!("transform {file} left-factor"))
        } else if sets.k() > 1 && table.is_strong() && example.as_ref().is_some_and(is_artefact) {
            remedy(
                "The choices are needed in different contexts, which the full table tells apart.",
                &format!("ll {file} -k {}", sets.k()),
            )
        } else {
            remedy("More lookahead may decide it.", &format!("ll {file} -k {}", sets.k() + 1))
        });
    }
    blocks.extend(conflicts::more(examples.len(), table.conflicts().len()));
    blocks
}

fn rounds(table: &ll::Table, family: &str, log: &[Growth], k: usize, rule: &str) -> [Block; 3] {
    let (grammar, strings) = (table.grammar(), &table.lookaheads().strings);
    let mut rounds = Table::new(["round", "nonterminal", "gains"]);
    for Growth { round, nonterminal, added } in log {
        let gains =
            set(strings.in_order(added).into_iter().map(|string| lookahead(grammar, string, k)));
        rounds.rows.push(vec![
            vec![round.to_string().into()],
            vec![symbol(grammar, *nonterminal)],
            gains,
        ]);
    }
    [
        Block::heading(format!("{family}, round by round")),
        Block::paragraph(rule),
        Block::Table(rounds),
    ]
}

fn entries(table: &ll::Table) -> Table {
    let (grammar, strings) = (table.grammar(), &table.lookaheads().strings);
    let ahead = |look: Look| lookahead(grammar, strings.get(look), strings.k());
    let mut columns: Vec<Look> =
        table.rows().iter().flat_map(|row| &row.entries).map(|entry| entry.0).collect();
    columns.sort_by(|&a, &b| Strings::compare(strings.get(a), strings.get(b)));
    columns.dedup();
    let cell = |row: &ll::Row, look: Look| -> Cell {
        let entries = row.cell(Some(look));
        let rights =
            entries.iter().map(|&(_, id)| symbols(grammar, grammar.production(id).right()));
        rights
            .map(|right| if entries.len() > 1 { right.styled(Style::Bad) } else { right })
            .collect()
    };
    let head = |row: &ll::Row| {
        let context = (!table.is_strong()).then(|| {
            set(strings
                .in_order(&row.context)
                .into_iter()
                .map(|string| lookahead(grammar, string, strings.k())))
        });
        std::iter::once(vec![symbol(grammar, row.nonterminal)]).chain(context)
    };
    let heads =
        ["".into()].into_iter().chain((!table.is_strong()).then(|| Text::from("followed by")));
    if columns.len() <= MAX_COLUMNS {
        let rows = table
            .rows()
            .iter()
            .map(|row| head(row).chain(columns.iter().map(|&look| cell(row, look))).collect());
        return Table {
            rows: rows.collect(),
            ..Table::new(heads.chain(columns.iter().map(|&look| ahead(look))))
        };
    }
    let mut list = Table::new(heads.chain(["expands to".into(), "before".into()]));
    for row in table.rows() {
        for &id in grammar.productions_of(row.nonterminal) {
            let looks = row.entries.iter().filter(|entry| entry.1 == id).map(|entry| entry.0);
            let marked = looks.map(|look| {
                if row.cell(Some(look)).len() > 1 {
                    ahead(look).styled(Style::Bad)
                } else {
                    ahead(look)
                }
            });
            list.rows.push(
                head(row)
                    .chain([vec![symbols(grammar, grammar.production(id).right())], set(marked)])
                    .collect(),
            );
        }
    }
    list
}

pub(crate) fn trace(
    table: &ll::Table,
    trace: &Trace<Action>,
    budget: &Budget,
) -> Result<Vec<Block>> {
    let grammar = table.grammar();
    let mut steps = traces::table("stack, top first", trace, budget)?;
    let (mut stack, mut position) = (vec![Symbol::from(grammar.start())], 0);
    for action in trace.actions.iter().map(Some).chain([None]) {
        let bottom = Style::Muted.of(if stack.len() > GLIMPSE { "…" } else { END });
        let shown = Text::join(
            stack.iter().rev().take(GLIMPSE).map(|&own| symbol(grammar, own)).chain([bottom]),
            " ",
        );
        let input = rest_of(&trace.word, position, END);
        let description = match (action, stack.pop()) {
            (Some(&Action::Expand(id)), _) => {
                stack.extend(grammar.production(id).right().iter().rev());
                production(grammar, grammar.production(id))
            }
            (Some(Action::Match), Some(top)) => {
                position += 1;
                text!["match ", symbol(grammar, top)]
            }
            _ => Text::default(),
        };
        steps.push([shown, input, description]);
    }
    Ok(conclude(steps, trace, position))
}
