//! Small facts about text that readers and writers share.

use std::borrow::Cow;
use std::f64::consts::LN_10;
use std::fmt::{self, Display};

use unicode_normalization::{UnicodeNormalization, is_nfc};

/// Whether a character would move the cursor, reorder its neighbours or not show at all.
pub(crate) fn is_invisible(character: char) -> bool {
    character.is_control()
        || matches!(character, '\u{ad}' | '\u{61c}' | '\u{200b}' | '\u{200e}' | '\u{200f}')
        || matches!(character, '\u{2028}'..='\u{202e}' | '\u{2060}'..='\u{2069}' | '\u{feff}')
        || matches!(character, '\u{fdd0}'..='\u{fdef}')
        || u32::from(character) & 0xfffe == 0xfffe
}

fn has_invisible(text: &str) -> bool {
    // Without a branch for each byte, plain ASCII is ruled out a vector at a time.
    let is_plain =
        |chunk: &[u8]| chunk.iter().fold(true, |plain, byte| plain & (b' '..=b'~').contains(byte));
    let plain = text
        .as_bytes()
        .chunks(64)
        .take_while(|chunk| is_plain(chunk))
        .map(<[u8]>::len)
        .sum::<usize>();
    text[plain..].chars().any(is_invisible)
}

pub(crate) fn push_escape(out: &mut String, character: char) {
    match character {
        '\n' => out.push_str("\\n"),
        '\r' => out.push_str("\\r"),
        '\t' => out.push_str("\\t"),
        _ => out.extend(character.escape_unicode()),
    }
}

/// `text` with every invisible character escaped, so that it cannot act on a terminal.
pub(crate) fn visible(text: &str) -> Cow<'_, str> {
    if !has_invisible(text) {
        return Cow::Borrowed(text);
    }
    let mut out = String::with_capacity(text.len() + 8);
    for character in text.chars() {
        if is_invisible(character) { push_escape(&mut out, character) } else { out.push(character) }
    }
    Cow::Owned(out)
}

/// `text` with its accents composed, so that both ways of saving `ü` give the same name.
pub(crate) fn composed(text: &str) -> Cow<'_, str> {
    if text.is_ascii() || is_nfc(text) { Cow::Borrowed(text) } else { text.nfc().collect() }
}

/// Whether a character is another in a style: mathematical italic or bold, wide, or a ligature.
pub(crate) fn is_styled(character: char) -> bool {
    matches!(character, '\u{1d400}'..='\u{1d7ff}' | 'ℎ' | '\u{ff01}'..='\u{ff5e}' | 'ﬀ'..='ﬄ')
}

/// The plain characters that a styled one stands for.
pub(crate) fn unstyled(character: char) -> impl Iterator<Item = char> {
    std::iter::once(character).nfkc()
}

/// The character that `text` consists of.
pub(crate) fn single_char(text: &str) -> Option<char> {
    let mut characters = text.chars();
    characters.next().filter(|_| characters.next().is_none())
}

/// Each line with the byte at which it starts.
pub(crate) fn lines(text: &str) -> impl Iterator<Item = (usize, &str)> + Clone {
    text.split('\n').map(move |line| (offset_in(text, line), line))
}

/// The byte at which `part`, which is a slice of `text`, starts.
pub(crate) fn offset_in(text: &str, part: &str) -> usize {
    part.as_ptr().addr() - text.as_ptr().addr()
}

/// "1 rule", "2 rules".
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// Shows the number that has this natural logarithm, to six digits and however small it is.
pub(crate) struct Approximately(pub(crate) f64);

impl Display for Approximately {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let decades = self.0 / LN_10;
        if !decades.is_finite() {
            return f.write_str(if decades > 0.0 { "infinite" } else { "0" });
        }
        // What would be rounded up to 10 belongs to the next power.
        let exponent = (decades + 2.2e-7).floor();
        let fraction = (10f64.powf(decades - exponent) * 1e5).round() / 1e5;
        if !(-4.0..6.0).contains(&exponent) {
            return write!(f, "{fraction}e{exponent}");
        }
        let digits = format!("{:.*}", (6.0 - exponent) as usize, fraction * 10f64.powf(exponent));
        f.write_str(digits.trim_end_matches('0').trim_end_matches('.'))
    }
}

pub(crate) fn joined(items: impl IntoIterator<Item = impl Display>, separator: &str) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(separator)
}

/// The first `most` items with commas, and how many were left out.
pub(crate) fn listed(items: impl IntoIterator<Item = impl Display>, most: usize) -> String {
    let mut items = items.into_iter();
    let shown = joined(items.by_ref().take(most), ", ");
    match items.count() {
        0 => shown,
        more => format!("{shown} and {more} more"),
    }
}

/// At most `most` characters of `text`, and an ellipsis for the rest.
pub(crate) fn shortened(text: &str, most: usize) -> Cow<'_, str> {
    match text.char_indices().nth(most) {
        Some((end, _)) => Cow::Owned(format!("{}…", &text[..end])),
        None => Cow::Borrowed(text),
    }
}

/// `text` as XML character data or as an attribute's value.
pub(crate) fn xml_escaped(text: &str) -> String {
    visible(text)
        .replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;")
}

/// `json` with its invisible characters escaped too. They can occur only inside strings.
pub(crate) fn json_escaped(json: String) -> String {
    if !has_invisible(&json) {
        return json;
    }
    let escaped = |character: char| match is_invisible(character) {
        true => joined(
            character.encode_utf16(&mut [0; 2]).iter().map(|unit| format!("\\u{unit:04x}")),
            "",
        ),
        false => character.to_string(),
    };
    json.chars().map(escaped).collect()
}
