//! Words as JSON Lines: on each line an array with the text of each terminal.

use crate::budget::Budget;
use crate::diagnostic::{Diagnostic, MAX_ERRORS, locate};
use crate::error::{Error, Result};
use crate::grammar::{Alphabet, Word};

/// Reads a word a line, each a JSON array of tokens. Blank lines hold none, and `name` appears in
/// diagnostics. A lexer is given the tokens' texts in a row.
///
/// # Errors
/// [`Error::Malformed`] with up to 20 lines that are no such array.
pub fn read_words(name: &str, text: &str, alphabet: &Alphabet) -> Result<Vec<Word>> {
    let (mut words, mut errors) = (Vec::new(), Vec::new());
    for (offset, line) in crate::text::lines(text).filter(|(_, line)| !line.trim().is_empty()) {
        match serde_json::from_str::<Vec<String>>(line) {
            Ok(pieces) => words.push(match alphabet.lexer() {
                Some(lexer) => {
                    let meter = &mut Budget::default().meter("reading the words");
                    Word::lexed(alphabet, lexer, &pieces.concat(), meter)?
                }
                None => Word::from_tokens(alphabet, pieces),
            }),
            Err(_) if errors.len() == MAX_ERRORS => break,
            Err(_) => errors.push(
                Diagnostic::error("this line is no JSON array of strings")
                    .at(offset..offset + line.len())
                    .with_help(r#"write a word as ["a", "b"], and the empty word as []"#),
            ),
        }
    }
    if errors.is_empty() {
        return Ok(words);
    }
    locate(&mut errors, name, text);
    Err(Error::Malformed(errors))
}
