//! ANTLR 4. The result is a grammar over tokens, with a lexer and with preferences among its trees.
//!
//! | file | job |
//! |---|---|
//! | `cursor.rs`, `characters.rs`, `parse.rs` | From a file to its `syntax.rs` |
//! | `parts.rs` | Finding the lexer and the imports, and joining their rules |
//! | `tokens.rs` | The token types, and the lexer |
//! | `productions.rs`, `endings.rs` | The parser's rules as productions, and `EOF` taken out of them |
//! | `order.rs` | The same rules as preferences, with ANTLR's reading of left recursion |

mod characters;
mod cursor;
mod endings;
mod order;
mod parse;
mod parts;
mod productions;
mod syntax;
mod tokens;

use std::path::Path;

use self::parts::Parts;
use self::productions::Rules;
use self::tokens::Vocabulary;
use crate::diagnostic::MAX_ERRORS;
use crate::error::{Error, Result};
use crate::grammar::GrammarBuilder;
use crate::source::{Reading, Source};

pub(super) use self::parse::has_heading;

/// `name` is that of the text. Without a `folder`, all its parts must stand in the text itself.
pub(super) fn read(reading: &mut Reading<'_>, name: &str, folder: Option<&Path>) -> Result<Source> {
    let mut parts = Parts::new(name, reading.text, folder);
    match lower(reading, &mut parts) {
        Err(Error::Malformed(mut errors)) => {
            errors.truncate(MAX_ERRORS);
            Err(Error::Malformed(parts.placed(errors)))
        }
        outcome => {
            reading.remarks = parts.placed(std::mem::take(&mut reading.remarks));
            outcome
        }
    }
}

fn lower(reading: &mut Reading<'_>, parts: &mut Parts<'_>) -> Result<Source> {
    let whole = parts.join(reading)?;
    let (vocabulary, lexer) = Vocabulary::new(&whole, parts, reading)?;
    let rules = Rules::new(&whole.parser_rules, &vocabulary, reading)?;
    let mut builder = GrammarBuilder::new();
    vocabulary.add_terminals(&mut builder);
    let names = endings::add_productions(&rules, &mut builder, &mut reading.meter)?;
    let start = builder.name(names.start).to_owned();
    // A start symbol that no rule has is left to the usual error.
    reading.start.take_if(|&mut name| rules.names.contains(name));
    let grammar = reading.finish_grammar(builder, (&start, None))?;
    let preferences = order::preferences(&rules, names, &mut reading.meter)?;
    let alphabet = grammar.alphabet().with_lexer(Some(lexer));
    Ok(Source::Grammar(grammar.with_alphabet(alphabet).with_preferences(preferences)))
}
