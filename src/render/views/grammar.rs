//! Symbols, productions and whole grammars.

use crate::grammar::{Grammar, NonterminalId, Production, Symbol, TerminalId};
use crate::render::{Block, Cell, Style, Text, text};

/// A set in a cell breaks its line here.
const SET_WIDTH: usize = 56;

/// Stands for the end of the input. `$` would not do, since it can be a terminal.
pub(super) const END: &str = "⊣";

pub(super) fn symbol(grammar: &Grammar, symbol: impl Into<Symbol>) -> Text {
    let symbol = symbol.into();
    (if symbol.terminal().is_some() { Style::Terminal } else { Style::Nonterminal })
        .of(grammar.spell(symbol))
}

pub(super) fn symbols(grammar: &Grammar, symbols: &[Symbol]) -> Text {
    match symbols {
        [] => Style::Muted.of("ε"),
        _ => Text::join(symbols.iter().map(|&own| symbol(grammar, own)), " "),
    }
}

pub(super) fn arrow() -> Text {
    text![" ", Style::Arrow.of("->"), " "]
}

pub(super) fn production(grammar: &Grammar, production: &Production) -> Text {
    text![symbol(grammar, production.left()), arrow(), symbols(grammar, production.right())]
}

/// `before • after`.
pub(super) fn dotted(
    before: impl Iterator<Item = Text>,
    after: impl Iterator<Item = Text>,
) -> Text {
    Text::join(before.chain([Style::Bad.of("•")]).chain(after), " ")
}

pub(super) fn dotted_symbols(grammar: &Grammar, symbols: &[Symbol], dot: usize) -> Text {
    let [before, after] =
        [&symbols[..dot], &symbols[dot..]].map(|part| part.iter().map(|&own| symbol(grammar, own)));
    dotted(before, after)
}

/// A lookahead string, with the end of the input if it is shorter than `k`.
pub(super) fn lookahead(grammar: &Grammar, string: &[TerminalId], k: usize) -> Text {
    let end = (string.len() < k).then(|| Style::Code.of(END));
    match Text::join(string.iter().map(|&id| symbol(grammar, id)).chain(end), " ") {
        empty if empty.width() == 0 => Style::Muted.of("ε"),
        text => text,
    }
}

pub(super) fn set(members: impl IntoIterator<Item = Text>) -> Cell {
    Some(Text::wrap(members, ", ", SET_WIDTH))
        .filter(|lines| !lines.is_empty())
        .unwrap_or_else(|| vec![Style::Muted.of("none")])
}

/// The first `most` nonterminals, and how many more there are.
pub(super) fn nonterminals(grammar: &Grammar, members: &[NonterminalId], most: usize) -> Cell {
    let more = (members.len() > most)
        .then(|| Style::Muted.of(format!("and {} more", members.len() - most)));
    set(members.iter().take(most).map(|&member| symbol(grammar, member)).chain(more))
}

/// On a terminal these blocks read back as the same grammar.
pub(crate) fn view(grammar: &Grammar) -> Vec<Block> {
    let rule = |left: NonterminalId| {
        let alternatives: Vec<Text> = grammar
            .alternatives(left)
            .map(|production| symbols(grammar, production.right()))
            .collect();
        (
            symbol(grammar, left),
            if alternatives.is_empty() { vec![Style::Muted.of("∅")] } else { alternatives },
        )
    };
    let directives = (!grammar.directives().is_empty()).then(|| {
        Block::Lines(grammar.directives().iter().map(|line| Style::Muted.of(line)).collect())
    });
    directives
        .into_iter()
        .chain([Block::Rules(grammar.printing_order().map(rule).collect())])
        .collect()
}
