//! Separators, labels and comments that are read as terminals.

use super::{Atom, MAX_SUSPECTS, Role, Row, Sheet};
use crate::diagnostic::Diagnostic;

/// A sign that stands where `|` would.
pub(super) fn separator(sheet: &Sheet<'_>) -> Option<Diagnostic> {
    let has_bars = sheet.rules.iter().any(|rule| rule.alternatives.len() > 1);
    let has_slash = |row: &&Row<'_>| !has_bars && row.atoms.iter().any(|atom| atom.is_sign("/"));
    let mut with_slashes = sheet.rows.iter().filter(has_slash).take(MAX_SUSPECTS);
    let sign = (sheet.rows.iter().find_map(beside_empty))
        .or_else(|| with_slashes.find_map(|row| slash(sheet, row)))?;
    let message = format!("`{sign}` is read as a terminal, and not as a separator of alternatives");
    Some(sheet.warning(sign, message, "write `|` between alternatives, or quote it if it is one"))
}

/// The sign in `a S b + ε`: nobody writes ε as a part of a longer word.
fn beside_empty<'a>(row: &Row<'a>) -> Option<&'a str> {
    let separates = |atom: &Atom<'_>| {
        atom.is_sign("/\\+,;!∪") || ["or", "l", "I", "j", "ǀ"].contains(&atom.text)
    };
    let is_empty = |atom: &Atom<'_>| atom.role == Role::Empty;
    match &row.atoms[..] {
        [_, .., sign, last] if separates(sign) && is_empty(last) => Some(sign.text),
        [first, sign, _, ..] if separates(sign) && is_empty(first) => Some(sign.text),
        atoms => {
            let mut threes = atoms.windows(3);
            threes.find(|own| is_empty(&own[1]) && separates(&own[0])).map(|own| own[0].text)
        }
    }
}

/// A `/` that is no division, as in `E -> E / T` beside `E -> T`, and no part of `</` or `/*`.
fn slash<'a>(sheet: &Sheet<'a>, row: &Row<'a>) -> Option<&'a str> {
    let mut threes = row.atoms.windows(3).filter(|three| three[1].is_sign("/"));
    let found = threes.find(|three| {
        let (before, after) = (&three[0], &three[2]);
        let is_between_names = before.role == Role::Nonterminal && after.role == Role::Nonterminal;
        let is_binary = row.atoms.len() == 3
            && (before.text == after.text || before.text == row.left)
            || is_between_names && row.atoms.len() <= 5 && sheet.siblings(row).next().is_some();
        let is_prefix_operator = before.is_sign("(") && after.role == Role::Nonterminal;
        !is_binary && !is_prefix_operator && !before.is_sign("</*") && !after.is_sign(">/*")
    });
    // In `T' -> / F T'`, `a /` and `/ a` it begins or ends the alternative, and divides.
    found.map(|three| three[1].text)
}

/// A number set apart at the end of a rule, or ANTLR's `# Label`.
pub(super) fn label(sheet: &Sheet<'_>) -> Option<Diagnostic> {
    let lasts = sheet.rules.iter().filter_map(|rule| rule.alternatives.last()?.last());
    let labels: Vec<&str> = (lasts.map(|token| token.text(sheet.text)))
        .filter(|run| run.len() > 2 && run.starts_with(['(', '[', '{', '#']))
        .filter(|run| {
            let inside = run.trim_matches(|c| "()[]{}#".contains(c));
            let number = inside.trim_start_matches(['R', 'r', 'P', 'p']);
            number.parse::<u32>().is_ok() || run.starts_with('#') && inside.len() > 2
        })
        .collect();
    let before = |run: &str| &sheet.text[..sheet.span(run).start];
    let is_apart = |run: &&&str| before(run).ends_with("  ") || before(run).ends_with('\t');
    let is_on_most = labels.len() > 1 && 2 * labels.len() > sheet.rules.len();
    let label = labels.iter().find(|run| is_on_most || is_apart(run))?;
    let message = format!("`{label}` is read as terminals, and not as the rule's number or label");
    Some(sheet.warning(label, message, "remove it, or quote it if it is a terminal"))
}

pub(super) fn trailing_comment(sheet: &Sheet<'_>) -> Option<Diagnostic> {
    let begins_word = |rest: &str| rest.chars().take(2).filter(|c| c.is_alphabetic()).count() == 2;
    let mut signs = sheet.all_atoms().filter(|atom| atom.is_sign("#/(-%"));
    let mark = signs.find_map(|atom| {
        let (before, rest) = sheet.text.split_at(sheet.span(atom.text).start);
        let marks = ["# ", "// ", "//", "/* ", "/*", "(* ", "-- ", "% "];
        let mark = marks.iter().find(|mark| rest.strip_prefix(**mark).is_some_and(begins_word))?;
        let word = rest[mark.len()..].split_whitespace().next()?;
        let is_operator = ["% ", "-- "].contains(mark) && !before.ends_with("  ");
        (before.ends_with([' ', '\t']) && !is_operator && !sheet.known.contains(word))
            .then(|| &rest[..mark.trim_end().len()])
    })?;
    let message = format!("`{mark}` and the words after it are read as terminals");
    Some(sheet.warning(mark, message, "a comment needs a line of its own"))
}

/// Every rule but the last ends with the same mark, as in a list.
pub(super) fn list_marks(sheet: &Sheet<'_>) -> Option<Diagnostic> {
    let rules = sheet.rows.chunk_by(|a, b| a.rule == b.rule);
    let lasts: Vec<Option<&Atom<'_>>> = rules.map(|rows| rows.last()?.atoms.last()).collect();
    let (first, (_, others)) = ((*lasts.first()?)?, lasts.split_last()?);
    let is_everywhere = others.iter().all(|last| last.is_some_and(|own| own.text == first.text));
    let message = format!("the `{}` at the end of this rule is read as a terminal", first.text);
    (!others.is_empty() && first.is_sign(",;") && is_everywhere)
        .then(|| sheet.warning(first.text, message, "remove it, or quote it if it is one"))
}

pub(super) fn double_bar(sheet: &Sheet<'_>) -> Option<Diagnostic> {
    let after = |row: &Row<'_>| sheet.text[sheet.span(row.text).end..].trim_start_matches(' ');
    let row = sheet.rows.iter().find(|row| !row.text.is_empty() && after(row).starts_with("||"))?;
    let message = "`||` is read as two bars with the empty word between them";
    Some(sheet.warning(&after(row)[..2], message, "write \"||\" for the terminal"))
}

/// Backticks around a terminal, in place of quotes.
pub(super) fn backticks(sheet: &Sheet<'_>) -> Option<Diagnostic> {
    let pair = sheet.rows.iter().find_map(|row| {
        let mut ticks = row.atoms.iter().filter(|atom| atom.is_sign("`"));
        ticks.next().filter(|_| ticks.next().is_some())
    })?;
    let help = "write double quotes around a terminal";
    Some(sheet.warning(pair.text, "these backticks are read as terminals", help))
}
