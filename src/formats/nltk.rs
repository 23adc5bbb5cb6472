//! Writing NLTK grammars. The project's own reader reads them.

use std::fmt::Write;

use rustc_hash::FxHashSet;

use super::Format;
use super::export::{identifier, legal_names, plain, refusal};
use crate::diagnostic::Diagnostic;
use crate::error::Result;
use crate::grammar::{Grammar, Symbol, Terminal};
use crate::text::{composed, is_invisible};

/// Tells the reader that backslashes escape nothing.
pub(super) const HEADING: &str = "# NLTK grammar";

pub(super) fn write(grammar: &Grammar, notes: &mut Vec<Diagnostic>) -> Result<String> {
    let grammar = plain(grammar, Format::Nltk)?;
    let legal = |name: &str| {
        composed(&identifier(name, '_', |c| c.is_alphanumeric() || c == '_')).into_owned()
    };
    let names = legal_names(&grammar, legal, '_', &FxHashSet::default(), notes);
    let mut out = format!("{HEADING}\n%start {}\n", names[grammar.start().index()]);
    for production in grammar.printing_order().flat_map(|left| grammar.alternatives(left)) {
        let _ = write!(out, "{} ->", names[production.left().index()]);
        for &symbol in production.right() {
            out.push(' ');
            match symbol {
                Symbol::Nonterminal(nonterminal) => out += &names[nonterminal.index()],
                Symbol::Terminal(id) => out += &quoted(grammar.alphabet().terminal(id))?,
            }
        }
        out.push('\n');
    }
    Ok(out)
}

fn quoted(terminal: &Terminal) -> Result<String> {
    let text = terminal.example();
    if text.chars().any(|c| is_invisible(c) && c != '\t') {
        return Err(refusal(
            Format::Nltk,
            terminal,
            "it has no escapes for line ends and control characters",
        ));
    }
    let quote = ['\'', '"'].into_iter().find(|&quote| !text.contains(quote));
    let quote = quote.ok_or_else(|| {
        refusal(
            Format::Nltk,
            terminal,
            "it has no escapes, so a terminal cannot hold both kinds of quote",
        )
    })?;
    Ok(format!("{quote}{text}{quote}"))
}
