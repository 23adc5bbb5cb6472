//! Italic, bold and wide letters, as PDFs and East Asian keyboards give them.

use super::{Angles, Edits, unquoted_code};
use crate::text::{is_styled, unstyled};

pub(super) fn plain(text: &str, edits: &mut Edits) {
    // A character grammar means each character as it is.
    if text.is_ascii() || text.lines().any(|line| line.starts_with("%tokens")) {
        return;
    }
    if !text.contains(|c| is_styled(c) || c == '′') {
        return;
    }
    for (offset, stretch) in unquoted_code(text, Angles::Open) {
        for (at, character) in stretch.char_indices() {
            let span = offset + at..offset + at + character.len_utf8();
            if is_styled(character) {
                edits.replace(span, unstyled(character).collect::<String>());
            } else if character == '′' && ends_with_capital_and_blank(&stretch[..at]) {
                // A PDF sets a prime apart from its letter.
                edits.remove(span.start - 1..span.start);
            }
        }
    }
}

fn ends_with_capital_and_blank(text: &str) -> bool {
    text.strip_suffix(' ').is_some_and(|rest| rest.ends_with(char::is_uppercase))
}
