//! Words as JSON Lines: on each line an array with the text of each terminal.

use crate::diagnostic::{Diagnostic, MAX_ERRORS, locate};
use crate::error::{Error, Result};
use crate::grammar::{Alphabet, Word};

/// Whether a file's name says that it is in this format.
pub(crate) fn has_extension(name: &str) -> bool {
    name.to_lowercase().ends_with(".jsonl")
}

/// The words of `text`, which is called `name`. Blank lines hold none.
pub(crate) fn read(name: &str, text: &str, alphabet: &Alphabet) -> Result<Vec<Word>> {
    let (mut words, mut errors) = (Vec::new(), Vec::new());
    for (offset, line) in crate::text::lines(text).filter(|(_, line)| !line.trim().is_empty()) {
        match serde_json::from_str::<Vec<String>>(line) {
            Ok(pieces) => words.push(Word::of_pieces(alphabet, pieces)),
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
