//! The habits of a whole grammar file: compact or spaced, final stops, weights.

use std::borrow::Cow;

use super::ast::{Kind, Rule, Token};
use super::chunks::{
    Known, Notation, is_capitalised_word, is_letter_name, is_token_word, normalized,
};
use crate::diagnostic::Diagnostic;
use crate::grammar::spelling::EMPTY_WORDS;

/// A final `;` or `.` ends a rule only where every rule has one.
pub(super) fn strip_terminators(text: &str, rules: &mut [Rule], remarks: &mut Vec<Diagnostic>) {
    let last = |rule: &Rule| {
        rule.alternatives.last()?.last().copied().filter(|token| token.kind == Kind::Bare)
    };
    let was_split = |rule: &Rule| !rule.end.span().is_empty();
    let ends_all = |mark| {
        rules.iter().all(|r| was_split(r) || last(r).is_some_and(|t| t.text(text).ends_with(mark)))
    };
    let Some(mark) = [';', '.'].into_iter().find(|&mark| ends_all(mark)) else { return };
    if let [only] = rules {
        let note = Diagnostic::note(format!("the final `{mark}` is read as the end of the rule"));
        remarks.push(
            note.at(last(only).map(Token::span)).with_help("put it in quotes if it is a terminal"),
        );
    }
    for alternative in
        rules.iter_mut().filter(|r| !was_split(r)).filter_map(|r| r.alternatives.last_mut())
    {
        let rest = alternative.pop().map(|token| token.span().start..token.span().end - 1);
        alternative
            .extend(rest.filter(|span| !span.is_empty()).map(|span| Token::new(Kind::Bare, span)));
    }
}

/// Skips NLTK's `[0.25]` where every alternative ends with such a weight.
pub(super) fn strip_weights(text: &str, rules: &mut [Rule], remarks: &mut Vec<Diagnostic>) {
    let weight_at = |token: &Token| {
        let (before, number) = token.text(text).strip_suffix(']')?.rsplit_once('[')?;
        let is_number = number.starts_with(|c: char| c.is_ascii_digit() || c == '.')
            && number.parse::<f64>().is_ok();
        (token.kind == Kind::Bare && is_number)
            .then(|| (token.span().start + before.len(), number.contains('.')))
    };
    let weights = rules.iter().flat_map(|rule| &rule.alternatives).map(|a| weight_at(a.last()?));
    let Some(weights) = weights.collect::<Option<Vec<_>>>() else { return };
    let quotes = || {
        rules.iter().flat_map(|rule| &rule.alternatives).flatten().any(|t| t.kind == Kind::Quoted)
    };
    // `S -> a[0]` is an index, not a weight.
    let Some(&(first, _)) = weights.first().filter(|_| weights.iter().any(|w| w.1) || quotes())
    else {
        return;
    };
    remarks
        .push(Diagnostic::note("the weights of the productions are skipped").at(first..first + 1));
    for (alternative, (start, _)) in
        rules.iter_mut().flat_map(|rule| &mut rule.alternatives).zip(weights)
    {
        let rest = alternative.pop().map(|token| token.span().start..start);
        alternative
            .extend(rest.filter(|span| !span.is_empty()).map(|span| Token::new(Kind::Bare, span)));
    }
}

/// The names with rules, the notation, and whether it was found rather than given.
pub(super) fn settle_notation<'a>(
    text: &'a str,
    rules: &[Rule],
    given: Option<Notation>,
    remarks: &mut Vec<Diagnostic>,
) -> (Known<'a>, Notation, bool) {
    let lefts = || {
        rules.iter().filter_map(|rule| match rule.left[..] {
            [only] if only.kind == Kind::Bare => Some(normalized(only.text(text))),
            _ => None,
        })
    };
    let alternatives = || rules.iter().flat_map(|rule| &rule.alternatives);
    let known: Known<'a> = lefts().collect();
    // The runs whose reading depends on the notation.
    let open: Vec<(Token, Cow<'a, str>)> = (alternatives().flatten())
        .filter(|token| token.kind == Kind::Bare)
        .map(|&token| (token, normalized(token.text(text))))
        .filter(|(_, run)| run.chars().nth(1).is_some() && !known.contains(run))
        .filter(|(_, run)| !EMPTY_WORDS.contains(&&**run) && !is_token_word(run))
        .collect();
    let has_blanks =
        alternatives().any(|a| a.windows(2).any(|pair| pair[0].span().end < pair[1].span().start));
    let has_quotes = alternatives().flatten().any(|token| token.kind == Kind::Quoted);

    // `cB -> Bc` in a compact file is a rule with context, not a nonterminal called `cB`.
    let has_context = !known.are_letter_names()
        && given.map_or(
            !has_blanks && open.iter().any(|(_, run)| run.contains(char::is_uppercase)),
            |n| n == Notation::Compact,
        )
        && lefts().next().is_some_and(|first| is_letter_name(&first))
        && lefts().all(|left| {
            left.len() <= 6 && left.contains(char::is_uppercase) && !is_capitalised_word(&left)
        });
    if has_context {
        return (lefts().filter(|left| is_letter_name(left)).collect(), Notation::Compact, false);
    }
    if let Some(notation) = given {
        return (known, notation, false);
    }

    let glued = open.iter().find(|(_, run)| known.is_glued(run));
    // `<S> ::= a<S>b | ab` is as compact as `S -> aSb | ab`.
    let is_tight_bnf = lefts().next().is_none() && alternatives().any(|own| own.len() > 1);
    let is_tight = !has_blanks && !has_quotes;
    let is_compact =
        known.are_letter_names() && (glued.is_some() || is_tight) || is_tight_bnf && is_tight;
    // `S2` beside a rule for `S1` is more likely a name than `S 2`.
    let has_sibling = |(_, run): &&(Token, Cow<'_, str>)| {
        let stem = run.trim_end_matches(|c: char| c.is_ascii_digit());
        is_letter_name(run) && (0..10).any(|index| known.contains(&format!("{stem}{index}")))
    };
    let is_cut = |(_, run): &&(Token, Cow<'_, str>)| known.cut_compact(run).len() > 1;
    let doubtful = match (is_compact, glued) {
        (true, _) if open.iter().any(|own| has_sibling(&own)) => open.iter().find(has_sibling),
        (true, Some(_)) if !has_blanks => None,
        (true, Some(_)) => open.iter().find(|(_, run)| run.chars().all(char::is_alphabetic)),
        (true, None) => open.iter().find(|(_, run)| {
            !known.cut_compact(run).iter().any(|piece| known.contains(piece))
                && !is_letter_name(run)
        }),
        (false, _) if known.are_letter_names() => open.iter().find(is_cut),
        (false, _) => open.iter().find(|(_, run)| {
            run.len() <= 5
                && run.contains(char::is_uppercase)
                && known.is_glued(run)
                && known.cut_at_signs(run).is_none()
        }),
    };
    if let Some((token, run)) = doubtful {
        let pieces = known.cut_compact(run).join(" ");
        let (message, help) = match is_compact {
            true => (
                format!("read as compact notation, so `{run}` is `{pieces}`"),
                "--notation spaced keeps it one symbol",
            ),
            false => (
                format!("read as spaced notation, so `{run}` is one symbol"),
                "--notation compact cuts it into several",
            ),
        };
        remarks.push(Diagnostic::note(message).at(token.span()).with_help(help));
    }
    (known, if is_compact { Notation::Compact } else { Notation::Spaced }, true)
}
