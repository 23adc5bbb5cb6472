//! Writing NLTK grammars. The project's own reader reads them.

use std::fmt::Write;

use rustc_hash::FxHashSet;
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use super::Format;
use super::export::{identifier, legal_names, plain, refusal};
use crate::diagnostic::Diagnostic;
use crate::error::Result;
use crate::grammar::{Grammar, Symbol, Terminal};
use crate::text::is_invisible;

/// Tells the reader that backslashes escape nothing.
pub(super) const HEADING: &str = "# NLTK grammar";

/// What follows each production.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Weights {
    None,
    /// The productions of a nonterminal share 1, since NLTK loads no `.pcfg` without weights.
    Equal,
}

pub(super) fn write(
    grammar: &Grammar,
    weights: Weights,
    notes: &mut Vec<Diagnostic>,
) -> Result<String> {
    let grammar = plain(grammar, Format::Nltk)?;
    // Python's `\w` leaves out some signs that Unicode calls alphabetic.
    let legal = |name: &str| {
        let is_allowed = |c: char| c.is_alphanumeric() && !is_combining_mark(c) || c == '_';
        identifier(&name.nfkc().collect::<String>(), '_', is_allowed)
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
        if weights == Weights::Equal {
            let count = grammar.productions_of(production.left()).len();
            let _ = write!(out, " [{}]", 1.0 / count as f64);
        }
        out.push('\n');
    }
    if weights == Weights::Equal {
        notes.push(Diagnostic::note(
            "a .pcfg file needs weights, so the productions of each nonterminal get equal ones",
        ));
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
