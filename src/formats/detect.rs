//! Telling a file's format from its extension and its content.

use super::{Format, nltk};
use crate::syntax::literals::closers;

pub(super) fn format(name: &str, text: &str) -> Format {
    // People put anything into a `.cfg` file.
    let named = name.rsplit_once('.').and_then(|(_, extension)| Format::of_extension(extension));
    named.filter(|&format| format != Format::Cfg).unwrap_or_else(|| by_content(text))
}

fn by_content(text: &str) -> Format {
    let start = text.trim_start();
    let is_xml = ["<?xml", "<!--", "<!DOCTYPE"].iter().any(|mark| start.starts_with(mark))
        || start
            .strip_prefix("<structure>")
            .is_some_and(|rest| rest.trim_start().starts_with(['<', '&']));
    if is_xml {
        return Format::Jflap;
    }
    if start.strip_prefix('{').is_some_and(|rest| rest.trim_start().starts_with('"')) {
        return Format::Json;
    }
    if start.starts_with(nltk::HEADING) {
        return Format::Nltk;
    }
    let lines = || {
        text.lines()
            .map(str::trim)
            .filter(|line| !["#", "//", ";"].iter().any(|mark| line.starts_with(mark)))
    };
    if lines().any(|line| line.starts_with("%%")) {
        return Format::Yacc;
    }
    if lines().any(|line| ["%stack", "%final", "%accept"].iter().any(|mark| line.starts_with(mark)))
    {
        return Format::Pda;
    }
    let code = without_block_comments(start);
    let first_rule = code
        .lines()
        .map(str::trim)
        .filter(|line| !line.starts_with(['#', ';']) && !line.starts_with("//"))
        .find_map(definition);
    match first_rule {
        Some((left, _)) if is_move(left) => Format::Pda,
        Some((_, "::="))
            if lines().any(|line| {
                definition(line).is_some_and(|(_, sign)| !["::=", "="].contains(&sign))
            }) =>
        {
            Format::Cfg
        }
        Some((left, "::=")) => bnf_dialect(left, lines()),
        Some((_, "=")) if is_iso(text) => Format::Ebnf,
        Some((_, "=")) if text.contains(['"', '%', '/', '*']) => Format::Abnf,
        _ => Format::Cfg,
    }
}

/// `text` after the comments with which it begins.
pub(super) fn without_block_comments(mut text: &str) -> &str {
    while let Some(closer) = [("/*", "*/"), ("(*", "*)")]
        .iter()
        .find(|(opener, _)| text.starts_with(opener))
        .map(|pair| pair.1)
    {
        text = text.split_once(closer).map_or("", |(_, rest)| rest.trim_start());
    }
    text
}

/// The left side of a line and the sign after it.
fn definition(line: &str) -> Option<(&str, &'static str)> {
    let signs = ["::=", ":=", "->", "=>", "==>", "→", "⟶", "⇒", "\\to", "\\rightarrow", "="];
    let (name, rest) = line.split_at(angle_name_length(line));
    let quote = rest.find('"').unwrap_or(rest.len());
    let head = if rest[..quote].contains(',') { rest } else { &rest[..quote] };
    let found = head
        .char_indices()
        .find_map(|(at, _)| Some((at, *signs.iter().find(|sign| head[at..].starts_with(**sign))?)));
    found.map(|(at, sign)| (line[..name.len() + at].trim(), sign))
}

/// The length of the `<name>` that begins a line, if one does. A sign in it defines nothing.
fn angle_name_length(line: &str) -> usize {
    let is_escaped = |at: usize| (at - line[..at].trim_end_matches('\\').len()) % 2 == 1;
    let mut closers = line.match_indices('>').map(|(at, _)| at).filter(|_| line.starts_with('<'));
    closers.find(|&at| !is_escaped(at)).map_or(0, |at| at + 1)
}

/// `p, a, Z` or `δ(p, a, Z)`, but not the nonterminal `<p,Z,q>`.
fn is_move(left: &str) -> bool {
    let is_one_name = angle_name_length(left) == left.len();
    left.matches(',').count() >= 2 && !is_one_name && !left.starts_with('[')
}

/// `line` with its quoted texts and angle names blanked, and whether it had a quoted text.
fn bare_part(line: &str) -> (String, bool) {
    let (mut bare, mut has_quotes) = (String::new(), false);
    let mut characters = line.chars();
    while let Some(character) = characters.next() {
        let is_prime = character != '"' && bare.ends_with(char::is_alphanumeric);
        if "\"'“”„‘".contains(character) && !is_prime {
            has_quotes |= characters.any(|c| closers(character).contains(&c));
            bare.push(' ');
        } else if character == '<' && characters.as_str().starts_with(char::is_alphabetic) {
            characters.find(|&c| c == '>');
            bare.push(' ');
        } else {
            bare.push(character);
        }
    }
    (bare, has_quotes)
}

/// Brackets and `* + ?` are operators only in a file that quotes its terminals.
fn bnf_dialect<'a>(first_left: &str, lines: impl Iterator<Item = &'a str>) -> Format {
    let (mut has_quotes, mut has_operators, mut has_classes, mut has_root, mut has_hex) =
        (false, false, false, false, false);
    for line in lines {
        let (bare, quotes) = bare_part(line);
        let bare = bare.split(';').next().unwrap_or_default();
        has_quotes |= quotes;
        has_operators |= bare.contains(['(', '[', '{', '*', '+', '?']) || bare.contains("#x");
        has_classes |=
            ["[a-", "[A-", "[0-", "[1-", "[^", "[#x"].iter().any(|class| bare.contains(class));
        has_root |= definition(line) == Some(("root", "::="));
        has_hex |= bare.contains("#x");
    }
    match first_left.starts_with('<') {
        _ if !(has_operators && (has_quotes || has_classes || has_hex))
            && !(has_root && has_quotes) =>
        {
            Format::Cfg
        }
        true => Format::Bnf,
        false if has_root && !has_hex => Format::Gbnf,
        false => Format::Ebnf,
    }
}

/// ISO ends its rules with `;` or `.`; in ABNF a `;` begins a comment, and `/` separates choices.
fn is_iso(text: &str) -> bool {
    let lines = || text.lines().map(|line| bare_part(line).0);
    let code = || lines().map(|line| line.split(';').next().unwrap_or_default().to_owned());
    text.trim_start().starts_with("(*")
        || !code().any(|line| line.contains('%'))
            && lines().any(|line| {
                !line.trim_start().starts_with(';')
                    && line.trim_end().ends_with([';', '.'])
                    && line.matches(';').count() == usize::from(line.trim_end().ends_with(';'))
            })
}
