//! Warnings about terminals that were probably meant as something else.

use super::ast::{Kind, Rule, Token};
use crate::diagnostic::Diagnostic;

/// What people type when they cannot find ε.
const EMPTY_STAND_INS: [&str; 9] = ["e", "∈", "Є", "є", "€", "^", "null", "nil", "empty"];

/// At most one warning of each kind, at its first place.
pub(super) fn warnings(text: &str, rules: &[Rule]) -> impl Iterator<Item = Diagnostic> {
    let checks = [
        stand_in_for_empty,
        trailing_comment,
        list_punctuation,
        ellipsis,
        double_bar,
        bare_brackets,
    ];
    checks.map(|check| check(text, rules)).into_iter().flatten()
}

fn bare_tokens(rules: &[Rule]) -> impl Iterator<Item = Token> + '_ {
    rules
        .iter()
        .flat_map(|rule| &rule.alternatives)
        .flatten()
        .copied()
        .filter(|token| token.kind == Kind::Bare)
}

fn warning(token: Token, message: String, help: &str) -> Option<Diagnostic> {
    Some(Diagnostic::warning(message).at(token.span()).with_help(help))
}

/// One of several alternatives is a stand-in, which occurs in no other way.
fn stand_in_for_empty(text: &str, rules: &[Rule]) -> Option<Diagnostic> {
    let whole = |rule: &Rule| -> Vec<Token> {
        let alone =
            rule.alternatives.iter().filter_map(|own| <[Token; 1]>::try_from(&own[..]).ok());
        // Among single letters, `e` is one of them.
        let has_longer = rule.alternatives.iter().any(|own| {
            own.len() > 1 || own.iter().any(|token| token.text(text).contains(char::is_uppercase))
        });
        alone
            .flatten()
            .filter(|token| {
                has_longer
                    && token.kind == Kind::Bare
                    && EMPTY_STAND_INS.contains(&token.text(text))
            })
            .collect()
    };
    let found: Vec<Token> = rules.iter().flat_map(whole).collect();
    let spelling = found.first()?.text(text);
    let is_defined =
        rules.iter().any(|rule| rule.left.iter().any(|left| left.text(text) == spelling));
    let uses = bare_tokens(rules).filter(|token| token.text(text).contains(spelling)).count();
    warning(
        found[0],
        format!("`{spelling}` is not read as the empty word"),
        "write ε or `eps` for that, or quote it if it is a terminal",
    )
    .filter(|_| !is_defined && uses <= found.len())
}

fn trailing_comment(text: &str, rules: &[Rule]) -> Option<Diagnostic> {
    let begins_word = |rest: &str| rest.chars().take(2).filter(|c| c.is_alphabetic()).count() == 2;
    let mark = bare_tokens(rules).find(|token| {
        ["#", "//", "/*"].contains(&token.text(text))
            && text[token.span().end..].strip_prefix(' ').is_some_and(begins_word)
    })?;
    warning(
        mark,
        format!("`{}` and the words after it are read as terminals", mark.text(text)),
        "a comment needs a line of its own",
    )
}

/// Every rule but the last ends with the same mark, as in a list.
fn list_punctuation(text: &str, rules: &[Rule]) -> Option<Diagnostic> {
    let last = |rule: &Rule| {
        rule.alternatives.last()?.last().copied().filter(|token| token.kind == Kind::Bare)
    };
    let (first, (_, others)) = (last(rules.first()?)?, rules.split_last()?);
    let ends_with = |&mark: &char| {
        !others.is_empty()
            && others
                .iter()
                .all(|rule| last(rule).is_some_and(|token| token.text(text).ends_with(mark)))
    };
    let mark = [',', ';'].into_iter().find(ends_with)?;
    warning(
        first,
        format!("the `{mark}` at the end of this rule is read as a terminal"),
        "remove it, or quote it if it is one",
    )
}

fn ellipsis(text: &str, rules: &[Rule]) -> Option<Diagnostic> {
    let inner = rules.iter().flat_map(|rule| rule.alternatives.windows(3)).map(|three| &three[1]);
    let dots = inner
        .filter(|own| own.len() == 1)
        .map(|own| own[0])
        .find(|token| token.is_bare(text, "…") || token.is_bare(text, "..."))?;
    warning(
        dots,
        "these dots are read as a terminal".to_owned(),
        "a range of characters is written %[a-z]",
    )
}

fn double_bar(text: &str, rules: &[Rule]) -> Option<Diagnostic> {
    let mut ends = rules.iter().flat_map(|rule| &rule.alternatives).filter_map(|own| own.last());
    let before =
        ends.find(|token| text[token.span().end..].trim_start_matches(' ').starts_with("||"))?;
    warning(
        *before,
        "the `||` after this is read as two bars with the empty word between them".to_owned(),
        "write \"||\" for the terminal",
    )
}

/// In a `::=` file that quotes its terminals they would have been operators.
fn bare_brackets(text: &str, rules: &[Rule]) -> Option<Diagnostic> {
    let bracket = bare_tokens(rules)
        .find(|token| token.text(text).starts_with(['{', '[']))
        .filter(|_| rules[0].arrow.text(text) == "::=")?;
    let note = Diagnostic::note("brackets are read as terminals, since the file quotes none");
    Some(note.at(bracket.span()).with_help("--from bnf reads them as options and repetitions"))
}
