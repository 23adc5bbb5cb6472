//! The habits of a whole grammar file: final stops and weights.

use super::ast::{Kind, Rule, Token};
use crate::diagnostic::Diagnostic;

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

/// Where the weight with which an alternative ends begins, and whether it has a fraction.
fn weight_in(text: &str, alternative: &[Token]) -> Option<(usize, bool)> {
    let token = alternative.last().filter(|token| token.kind == Kind::Bare)?;
    let (before, number) = token.text(text).strip_suffix(']')?.rsplit_once('[')?;
    let is_number = number.starts_with(|c: char| c.is_ascii_digit() || c == '.')
        && number.parse::<f64>().is_ok();
    is_number.then(|| (token.span().start + before.len(), number.contains('.')))
}

/// Skips NLTK's `[0.25]`. In the project's notation `S -> a[0]` is more likely an index, so
/// weights need two of three signs: all alternatives have one, some fraction, quoted terminals.
pub(super) fn strip_weights(
    text: &str,
    rules: &mut [Rule],
    is_nltk: bool,
    remarks: &mut Vec<Diagnostic>,
) {
    let alternatives = || rules.iter().flat_map(|rule| &rule.alternatives);
    let weights: Vec<_> = alternatives().map(|own| weight_in(text, own)).collect();
    let Some(&(first, _)) = weights.iter().flatten().next() else { return };
    let signs = [
        weights.iter().all(Option::is_some),
        weights.iter().flatten().any(|&(_, has_fraction)| has_fraction),
        alternatives().flatten().any(|token| token.kind == Kind::Quoted),
    ];
    if !is_nltk && signs.into_iter().filter(|&sign| sign).count() < 2 {
        return;
    }
    remarks
        .push(Diagnostic::note("the weights of the productions are skipped").at(first..first + 1));
    for (alternative, weight) in
        rules.iter_mut().flat_map(|rule| &mut rule.alternatives).zip(weights)
    {
        let Some((start, _)) = weight else { continue };
        let rest = alternative.pop().map(|token| token.span().start..start);
        alternative
            .extend(rest.filter(|span| !span.is_empty()).map(|span| Token::new(Kind::Bare, span)));
    }
}
