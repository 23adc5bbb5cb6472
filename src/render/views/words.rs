//! What is known about one word: its rejection, its CYK table, its trees and derivations.

use super::grammar::{production, symbol};
use crate::budget::{Budget, Meter};
use crate::cyk::{self, Rejection};
use crate::error::Result;
use crate::grammar::spelling::quoted;
use crate::grammar::{CharSet, Derivation, Node, Terminal, Tree, Word};
use crate::render::{Block, Cell, Outline, Style, Table, Text, text};
use crate::text::{listed, shortened};

const MAX_EXPECTED: usize = 12;
const CELL_WIDTH: usize = 20;

/// Text that a terminal matched, in quotes only if it would otherwise be hard to see.
pub(super) fn piece(text: &str) -> Text {
    let is_clear = !text.contains(char::is_whitespace) && text != "ε" && text != "•";
    Style::Terminal.of(if is_clear { text.to_owned() } else { quoted(text) })
}

pub(crate) fn letters(word: &Word) -> Vec<Text> {
    word.pieces().map(piece).collect()
}

pub(super) fn word(word: &Word) -> Text {
    if word.is_empty() { Style::Muted.of("ε") } else { Style::Terminal.of(word.text()) }
}

/// Where a word fails and what could come there, as one sentence without a stop.
pub(crate) fn rejection(word: &Word, rejection: &Rejection) -> String {
    let at = rejection.position();
    let terminals = rejection.expected().iter().map(|&id| word.alphabet().terminal(id));
    let mut expected: Vec<String> = terminals
        .clone()
        .map(|terminal| match terminal {
            Terminal::Token(text) => quoted(text),
            Terminal::Set(set) => set.to_string(),
        })
        .collect();
    // The reader cut sets apart, so they are put together again.
    if let Some(sets) = terminals
        .map(Terminal::chars)
        .collect::<Option<Vec<_>>>()
        .filter(|sets| sets.iter().map(CharSet::len).sum::<usize>() > 8)
    {
        expected = vec![format!("one of {}", CharSet::union(&sets))];
    }
    if rejection.could_end() {
        expected.insert(expected.len().min(MAX_EXPECTED - 1), "the end".to_owned());
    }
    let expected = match expected.split_last() {
        None => return "the language is empty".to_owned(),
        Some((last, others @ [_, ..])) if others.len() < MAX_EXPECTED => {
            format!("{} or {last}", others.join(", "))
        }
        Some(_) => listed(&expected, MAX_EXPECTED),
    };
    if at == word.len() {
        return format!("ends too early; expected {expected}");
    }
    let before = &word.text()[..word.span(at).start];
    let place = match before.rsplit_once('\n') {
        Some((lines, column)) => format!(
            "line {}, column {}",
            lines.matches('\n').count() + 2,
            column.chars().count() + 1
        ),
        None => format!("position {}", at + 1),
    };
    let kind = if word.terminal(at).is_some() || word.alphabet().is_exact() {
        "unexpected"
    } else {
        "unknown terminal"
    };
    format!("{kind} {} at {place}; expected {expected}", quoted(&shortened(word.piece(at), 40)))
}

pub(crate) fn rejected(label: Text, own: &Word, why: &Rejection) -> Block {
    Block::Paragraph(text![
        label,
        " is ",
        Style::Bad.of("rejected"),
        format!(": {}.", rejection(own, why))
    ])
}

#[derive(Clone, Copy, Default)]
pub(crate) struct TableStyle {
    pub(crate) as_list: bool,
    pub(crate) counts: bool,
    pub(crate) pointers: bool,
}

fn cell(table: &cyk::Table, start: usize, length: usize, has_counts: bool) -> Cell {
    let entries = table.cell(start, length).iter().map(|(nonterminal, trees)| {
        text![
            symbol(table.grammar(), *nonterminal),
            Style::Muted.of(if has_counts { format!(":{trees}") } else { String::new() })
        ]
    });
    Text::wrap(entries, ", ", CELL_WIDTH)
}

pub(crate) fn pointer(table: &cyk::Table, pointer: cyk::BackPointer) -> Text {
    production(table.grammar(), table.grammar().production(pointer.production))
}

pub(crate) fn cyk_table(table: &cyk::Table, style: TableStyle) -> Vec<Block> {
    let (own, size) = (table.word(), table.word().len());
    let part = |start: usize, length: usize| {
        Style::Terminal.of(&own.text()[own.span(start).start..own.span(start + length - 1).end])
    };
    let spans =
        || (1..=size).flat_map(|length| (0..=size - length).map(move |start| (start, length)));
    let head = |start: usize, length: usize| {
        vec![
            vec![(start + 1).to_string().into()],
            vec![length.to_string().into()],
            vec![part(start, length)],
        ]
    };
    let mut blocks = Vec::new();
    if style.as_list {
        let rows = spans().map(|(start, length)| {
            [head(start, length), vec![cell(table, start, length, style.counts)]].concat()
        });
        blocks.push(Block::Table(Table {
            rows: rows.collect(),
            ..Table::new(["start", "length", "part", "nonterminals"])
        }));
    } else if size > 0 {
        let rows = (1..=size).map(|length| {
            (0..=size - length).map(|start| cell(table, start, length, style.counts)).collect()
        });
        blocks.push(Block::Triangle(letters(own), rows.collect()));
    }
    if style.pointers {
        let mut reasons = Table::new(["start", "length", "part", "production", "from"]);
        for (start, length) in
            spans().filter(|&(start, length)| !table.cell(start, length).is_empty())
        {
            let pointers = table.back_pointers(start, length);
            let source = |&cyk::BackPointer { split, .. }: &_| match length {
                1 => Text::default(),
                _ => format!(
                    "({}, {split}) and ({}, {})",
                    start + 1,
                    start + split + 1,
                    length - split
                )
                .into(),
            };
            let cells = vec![
                pointers.iter().map(|&own| pointer(table, own)).collect(),
                pointers.iter().map(source).collect(),
            ];
            reasons.rows.push([head(start, length), cells].concat());
        }
        blocks.push(Block::Table(reasons));
    }
    blocks.push(cyk_verdict(table));
    blocks
}

pub(crate) fn cyk_verdict(table: &cyk::Table) -> Block {
    let (own, start) = (table.word(), symbol(table.grammar(), table.grammar().start()));
    let unknown = (0..own.len()).find(|&at| own.terminal(at).is_none());
    let reason = match (unknown, own.is_empty(), table.is_accepted()) {
        (Some(at), ..) => text![piece(own.piece(at)), " is no terminal of the grammar"],
        (_, true, true) => text![start, " has an ε-production"],
        (_, true, false) => text![start, " has no ε-production"],
        (_, false, true) => text![start, " is in the cell of the whole word"],
        (_, false, false) => text![start, " is not in the cell of the whole word"],
    };
    let verdict =
        if table.is_accepted() { Style::Good.of("accepted") } else { Style::Bad.of("rejected") };
    Block::Paragraph(text![word(own), " is ", verdict, ": ", reason, "."])
}

fn label(node: Node<'_>) -> Text {
    if node.symbol().terminal().is_some() {
        piece(node.label())
    } else {
        Style::Nonterminal.of(node.label())
    }
}

/// In a character grammar, neighbouring leaves are shown as one text.
pub(super) fn outline(tree: &Tree) -> Outline {
    let mut outline = Outline::new();
    let mut nodes = tree.nodes().peekable();
    while let Some((depth, node)) = nodes.next() {
        if node.symbol().terminal().is_some() && tree.word().alphabet().is_exact() {
            let mut text = node.label().to_owned();
            while let Some((_, next)) =
                nodes.next_if(|&(own, next)| own == depth && next.symbol().terminal().is_some())
            {
                text += next.label();
            }
            outline.push((depth, Style::Terminal.of(quoted(&text))));
            continue;
        }
        outline.push((depth, label(node)));
        if node.symbol().nonterminal().is_some() && node.children().next().is_none() {
            outline.push((depth + 1, Style::Muted.of("ε")));
        }
    }
    outline
}

pub(crate) fn tree(tree: &Tree, budget: &Budget) -> Result<Block> {
    budget.meter("drawing the tree").fits(tree.records().len() * 400)?;
    Ok(Block::Trees(vec![outline(tree)]))
}

/// A derivation can be quadratic in the size of its tree.
pub(crate) fn afford_derivation(tree: &Tree, order: Derivation, meter: &mut Meter) -> Result<()> {
    tree.derivation(order).try_for_each(|form| meter.grow(form.len() * 256))
}

/// The nonterminal that is rewritten next is emphasised.
pub(crate) fn derivation(tree: &Tree, order: Derivation, budget: &Budget) -> Result<Block> {
    afford_derivation(tree, order, &mut budget.meter("writing the derivation"))?;
    let lines = tree.derivation(order).enumerate().map(|(index, form)| {
        let next = order.next_in(&form);
        let labels = form.iter().enumerate().map(|(at, &node)| {
            if Some(at) == next { label(node).styled(Style::Strong) } else { label(node) }
        });
        text![
            Style::Muted.of(if index == 0 { "  " } else { "⇒ " }),
            if form.is_empty() { Style::Muted.of("ε") } else { Text::join(labels, " ") }
        ]
    });
    Ok(Block::Lines(lines.collect()))
}

pub(crate) fn tree_heading(label: &Text, number: Option<usize>) -> Block {
    Block::Heading(text![
        shortened(&label.plain(), 60),
        number.map_or(String::new(), |number| format!(": tree {number}"))
    ])
}
