//! The dialects with brackets and repetition. Each has a lexer; they share the tree and the lowering.

mod abnf;
mod gbnf;
mod iso;
mod lower;
mod parse;
mod token;
mod w3c;

use super::Format;
use crate::error::Result;
use crate::source::{Reading, Source};

/// What differs between the dialects once their text is tokens.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Dialect {
    Abnf,
    Gbnf,
    Iso,
    W3c,
    /// W3C's operators over tokens, where a bare name with no rules is a terminal.
    Bnf,
}

pub(super) fn read(reading: &mut Reading<'_>, format: Format) -> Result<Source> {
    let text = reading.text;
    let (dialect, tokens) = match format {
        Format::Abnf => (Dialect::Abnf, abnf::tokens(text)?),
        Format::Gbnf => (Dialect::Gbnf, gbnf::tokens(text)?),
        Format::Bnf => (Dialect::Bnf, w3c::tokens(text, &mut reading.remarks)?),
        _ if w3c::is_used_in(text) => (Dialect::W3c, w3c::tokens(text, &mut reading.remarks)?),
        _ => (Dialect::Iso, iso::tokens(text)?),
    };
    let rules = parse::rules(text, tokens, dialect)?;
    let core = match dialect {
        Dialect::Abnf => parse::rules(abnf::CORE_RULES, abnf::tokens(abnf::CORE_RULES)?, dialect)?,
        _ => Vec::new(),
    };
    lower::lower(reading, &rules, &core, dialect)
}
