//! The dialects with brackets and repetition. Each has a lexer; they share the tree and the lowering.

mod abnf;
mod brackets;
mod dots;
mod gbnf;
mod iso;
mod llama;
mod lower;
mod names;
mod parse;
mod token;
mod w3c;

use self::gbnf::Literals;
use self::parse::Rule;
use super::{Format, detect};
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
    let dialect = match format {
        Format::Abnf => Dialect::Abnf,
        Format::Gbnf => Dialect::Gbnf,
        Format::Bnf => Dialect::Bnf,
        _ if detect::defines_with_equals(reading.text) => Dialect::Iso,
        _ => Dialect::W3c,
    };
    let rules = rules(reading, dialect)?;
    let core = match dialect {
        Dialect::Abnf => parse::rules(abnf::CORE_RULES, abnf::tokens(abnf::CORE_RULES)?, dialect)?,
        _ => Vec::new(),
    };
    let grammar = lower::lower(reading, &rules, &core, dialect)?;
    if dialect == Dialect::Gbnf {
        reading.remarks.extend(llama::objections_to_rules(&grammar, &rules));
    }
    Ok(Source::Grammar(grammar))
}

fn rules(reading: &mut Reading<'_>, dialect: Dialect) -> Result<Vec<Rule>> {
    let text = reading.text;
    let tokens = match dialect {
        Dialect::Abnf => return parse::rules(text, abnf::tokens(text)?, dialect),
        // A quote that is never closed has its clearest error where literals end with their line.
        Dialect::Gbnf => {
            return gbnf_rules(reading, Literals::AnyLength)
                .or_else(|error| gbnf_rules(reading, Literals::OneLine).and(Err(error)));
        }
        Dialect::Iso => iso::tokens(text, &mut reading.remarks)?,
        Dialect::W3c | Dialect::Bnf => w3c::tokens(reading, dialect)?,
    };
    let tokens = names::settled(text, tokens, dialect);
    let tokens = dots::settled(tokens, dialect, &mut reading.remarks)?;
    parse::rules(text, tokens, dialect)
}

fn gbnf_rules(reading: &mut Reading<'_>, literals: Literals) -> Result<Vec<Rule>> {
    let tokens = gbnf::tokens(reading.text, literals, &mut reading.remarks)?;
    reading.remarks.extend(llama::objections_to_tokens(reading.text, &tokens));
    parse::rules(reading.text, tokens, Dialect::Gbnf)
}
