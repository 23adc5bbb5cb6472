//! Item sets, the LR table, its conflicts and the shift-reduce parser's trace.

use super::Parts;
use super::conflicts::{self, is_artefact, remedy, shows_ambiguity};
use super::grammar::{END, arrow, dotted_symbols, lookahead, production, symbol};
use super::traces::{self, GLIMPSE, conclude, rest_of};
use crate::analysis::Strings;
use crate::budget::Budget;
use crate::error::Result;
use crate::grammar::{Grammar, Symbol, TerminalId};
use crate::groups::FastSet;
use crate::lr::{self, Action, Conflict, Ending, Example, Item, Method, Trace};
use crate::render::document::GraphNode;
use crate::render::{Block, Cell, Graph, Style, Table, Text, text};
use crate::text::counted;

/// Up to this many states the items and the table are shown unasked.
const SMALL_STATES: usize = 40;

/// A table with more columns is listed state by state.
const MAX_COLUMNS: usize = 30;

pub(crate) fn is_small(table: &lr::Table) -> bool {
    table.state_count() <= SMALL_STATES && table.grammar().productions().len() <= 2 * SMALL_STATES
}

pub(crate) fn summary(table: &lr::Table) -> Block {
    let (method, states) = (table.method(), counted(table.state_count(), "state"));
    let counts = format!(
        "{} shift/reduce and {} reduce/reduce conflicts",
        table.shift_reduce(),
        table.reduce_reduce()
    );
    let resolved = format!(
        " Precedence resolves {}; --resolved lists them.",
        counted(table.resolutions().len(), "conflict")
    );
    Block::Paragraph(match (table.conflicts().is_empty(), table.resolutions().is_empty()) {
        (true, true) => text![
            "The grammar ",
            Style::Good.of(format!("is {method}")),
            format!(", with {states}.")
        ],
        (true, false) => text![
            format!("The {method} table has {states} and "),
            Style::Good.of("no conflict"),
            ".",
            resolved
        ],
        (false, none) => text![
            "The grammar ",
            Style::Bad.of(format!("is not {method}")),
            format!(": its {states} have {counts}."),
            if none { "" } else { &resolved }
        ],
    })
}

fn item(grammar: &Grammar, Item { production, dot }: Item) -> Text {
    match production.map(|id| grammar.production(id)) {
        Some(own) => {
            text![symbol(grammar, own.left()), arrow(), dotted_symbols(grammar, own.right(), dot)]
        }
        None => {
            let mut names = grammar.names().clone();
            let augmented = names.fresh(grammar.name(grammar.start()));
            text![
                Style::Nonterminal.of(names.get(augmented)),
                arrow(),
                dotted_symbols(grammar, &[grammar.start().into()], dot)
            ]
        }
    }
}

fn item_lines(table: &lr::Table, state: usize) -> Cell {
    let grammar = table.grammar();
    let line = |(own, looks): (Item, Option<Vec<&[TerminalId]>>)| match looks {
        Some(looks) => text![
            item(grammar, own),
            "  [",
            Text::join(looks.into_iter().map(|string| lookahead(grammar, string, table.k())), ", "),
            "]"
        ],
        None => item(grammar, own),
    };
    table.item_set(state).into_iter().map(line).collect()
}

fn long_action(grammar: &Grammar, action: Action) -> Text {
    match action {
        Action::Shift(state) => format!("shift to state {state}").into(),
        Action::Reduce(id) => text!["reduce ", production(grammar, grammar.production(id))],
        Action::Accept => "accept".into(),
    }
}

fn short_action(action: Action) -> String {
    match action {
        Action::Shift(state) => format!("s{state}"),
        Action::Reduce(id) => format!("r{}", id.index() + 1),
        Action::Accept => "acc".to_owned(),
    }
}

/// `file` is how the remedies name the source.
pub(crate) fn report(
    table: &lr::Table,
    examples: &[Option<Example>],
    parts: Parts,
    file: &str,
) -> Vec<Block> {
    let grammar = table.grammar();
    let mut blocks = vec![summary(table)];
    if parts.diagram {
        blocks.push(diagram(table));
    }
    if parts.items || is_small(table) && !parts.table {
        let mut states = Table::new(["state", "items", "goes to"]);
        for state in 0..table.state_count() {
            let moves = table
                .transitions(state)
                .map(|(on, to)| text![symbol(grammar, on), format!(": {to}")]);
            states.rows.push(vec![
                vec![state.to_string().into()],
                item_lines(table, state),
                Text::wrap(moves, ", ", 36),
            ]);
        }
        blocks.extend([Block::heading("Item sets"), Block::Table(states)]);
    }
    if parts.table || is_small(table) && !parts.items {
        let numbered = grammar.numbered().map(|(id, own)| {
            (Style::Muted.of(format!("r{}", id.index() + 1)), vec![production(grammar, own)])
        });
        blocks.extend([
            Block::heading(format!("Action and goto ({END} is the end of the input)")),
            Block::Table(entries(table)),
            Block::facts(numbered),
        ]);
    } else if !parts.items {
        blocks.push(remedy(
            "The item sets and the table are long.",
            &format!("lr {file} --items --table"),
        ));
    }
    if parts.resolutions {
        blocks.extend([Block::heading("Resolved by precedence"), Block::Table(resolutions(table))]);
    }
    for (number, (own, example)) in (1..).zip(table.conflicts().iter().zip(examples)) {
        blocks.extend(conflict(table, number, own, example.as_ref(), file));
    }
    blocks.extend(conflicts::more(examples.len(), table.conflicts().len()));
    blocks
}

fn conflict(
    table: &lr::Table,
    number: usize,
    conflict: &Conflict,
    example: Option<&Example>,
    file: &str,
) -> [Block; 3] {
    let grammar = table.grammar();
    let kind = if conflict.reductions() < conflict.actions.len() {
        "shift/reduce"
    } else {
        "reduce/reduce"
    };
    let title = text![
        format!("Conflict {number}: {kind} in state {} before ", conflict.state),
        lookahead(grammar, &conflict.lookahead, table.k())
    ];
    let choices = conflict.actions.iter().map(|&action| long_action(grammar, action)).collect();
    let finer = match table.method() {
        Method::Lr0 => Some("slr"),
        Method::Slr => Some("lalr"),
        Method::Lalr => Some("canonical"),
        Method::Canonical(_) => None,
    };
    let advice = match (example, finer) {
        (None, _) => conflicts::too_long(),
        (Some(example), _) if example.is_barred => Block::paragraph(
            "Precedence sends the parser another way on this input, so the conflict may never arise.",
        ),
        (Some(example), _) if shows_ambiguity(example) => remedy(
            "One word needs both choices, so the grammar is ambiguous.",
            &format!("ambiguity {file}"),
        ),
        (Some(example), Some(finer)) if is_artefact(example) => remedy(
            "The choices are not needed after the same input, which a finer method may see.",
            &format!("lr {file} --method {finer}"),
        ),
        _ => remedy(
            "Unless the grammar is ambiguous, more lookahead may decide it.",
            &format!("lr {file} -k {}", table.k() + 1),
        ),
    };
    [
        Block::Heading(title),
        conflicts::explain(grammar, (&conflict.lookahead, table.k()), choices, example),
        advice,
    ]
}

fn entries(table: &lr::Table) -> Table {
    let grammar = table.grammar();
    let states = 0..table.state_count();
    let columns: FastSet<&[TerminalId]> =
        states.clone().flat_map(|state| table.entries(state)).map(|entry| entry.0).collect();
    let mut columns = Vec::from_iter(columns);
    columns.sort_by(|a, b| Strings::compare(a, b));
    let cell = |state: usize, ahead: &[TerminalId]| {
        let actions: Vec<String> = table.actions(state, ahead).map(short_action).collect();
        (if actions.len() > 1 { Style::Bad } else { Style::Plain }).of(actions.join("/"))
    };
    let heading = |ahead: &[TerminalId]| lookahead(grammar, ahead, table.k());
    if columns.len() + grammar.nonterminal_count() <= MAX_COLUMNS {
        let heads = columns
            .iter()
            .map(|ahead| heading(ahead))
            .chain(grammar.nonterminals().map(|own| symbol(grammar, own)));
        let mut grid = Table::new(std::iter::once("state".into()).chain(heads));
        for state in states {
            let gotos = grammar.nonterminals().map(|own| {
                table.goto(state, own).map_or(Text::default(), |to| to.to_string().into())
            });
            grid.push(
                std::iter::once(state.to_string().into())
                    .chain(columns.iter().map(|ahead| cell(state, ahead)))
                    .chain(gotos),
            );
        }
        return grid;
    }
    let mut list = Table::new(["state", "action", "goto"]);
    for state in states {
        let mut aheads: Vec<_> = table.entries(state).map(|entry| entry.0).collect();
        aheads.dedup();
        let actions =
            aheads.into_iter().map(|ahead| text![heading(ahead), ": ", cell(state, ahead)]);
        let gotos = table
            .transitions(state)
            .filter(|(on, _)| on.nonterminal().is_some())
            .map(|(on, to)| text![symbol(grammar, on), format!(": {to}")]);
        list.rows.push(vec![
            vec![state.to_string().into()],
            Text::wrap(actions, ", ", 56),
            Text::wrap(gotos, ", ", 36),
        ]);
    }
    list
}

fn resolutions(table: &lr::Table) -> Table {
    let grammar = table.grammar();
    let mut list = Table::new(["state", "before", "production", "outcome", "why"]);
    for own in table.resolutions() {
        let (outcome, why) = match (own.winner, own.is_by_associativity) {
            (None, _) => ("error", "%nonassoc"),
            (Some(Action::Shift(_)), true) => ("shift", "%right"),
            (Some(Action::Shift(_)), false) => ("shift", "the terminal binds tighter"),
            (Some(_), true) => ("reduce", "%left"),
            (Some(_), false) => ("reduce", "the production binds tighter"),
        };
        let ahead = lookahead(grammar, &own.lookahead, table.k());
        list.push([
            own.state.to_string().into(),
            ahead,
            production(grammar, grammar.production(own.production)),
            outcome.into(),
            why.into(),
        ]);
    }
    list
}

fn diagram(table: &lr::Table) -> Block {
    let node = |state: usize| GraphNode {
        lines: std::iter::once(Style::Strong.of(state.to_string()))
            .chain(item_lines(table, state))
            .collect(),
        is_final: table.entries(state).any(|(_, action)| action == Action::Accept),
        is_marked: table
            .conflicts()
            .binary_search_by_key(&state, |conflict| conflict.state)
            .is_ok(),
    };
    let edges = (0..table.state_count()).flat_map(|from| {
        table.transitions(from).map(move |(on, to)| (from, to, vec![symbol(table.grammar(), on)]))
    });
    Block::Graph(Graph {
        nodes: (0..table.state_count()).map(node).collect(),
        start: 0,
        edges: edges.collect(),
    })
}

pub(crate) fn trace(
    table: &lr::Table,
    trace: &Trace<Action>,
    budget: &Budget,
) -> Result<Vec<Block>> {
    let grammar = table.grammar();
    let mut steps = traces::table("stack", trace, budget)?;
    let (mut states, mut symbols, mut position) = (vec![0], Vec::<Symbol>::new(), 0);
    let unfinished = (!matches!(trace.ending, Ending::Accepted(_))).then_some(None);
    for action in trace.actions.iter().copied().map(Some).chain(unfinished) {
        let hidden = symbols.len().saturating_sub(GLIMPSE / 2);
        let pairs = symbols.iter().zip(&states[1..]).skip(hidden).map(|(&own, state)| {
            text![symbol(grammar, own), " ", Style::Muted.of(state.to_string())]
        });
        let stack = Text::join(
            std::iter::once(Style::Muted.of(if hidden > 0 { "…" } else { "0" })).chain(pairs),
            " ",
        );
        steps.push([
            stack,
            rest_of(&trace.word, position, END),
            action.map(|own| long_action(grammar, own)).unwrap_or_default(),
        ]);
        let pushed = match action {
            Some(Action::Reduce(id)) => Some(grammar.production(id).left().into()),
            Some(Action::Shift(_)) => {
                trace.word.terminal(position).map(Symbol::from).inspect(|_| position += 1)
            }
            _ => None,
        };
        action.into_iter().for_each(|own| table.apply(own, &mut states));
        symbols.truncate(states.len().saturating_sub(2));
        symbols.extend(pushed);
    }
    Ok(conclude(steps, trace, position))
}
