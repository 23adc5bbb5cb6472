//! What a proof has found by counting letters.

use serde_json::{Value, json};

use super::symbols::{one, symbol};
use crate::formats::json::SymbolEntry;
use crate::grammar::{Grammar, NonterminalId, TerminalId};
use crate::groups::ones;
use crate::proof::{BOUND, Certificate, Claim, Condition, Letters, Reason, Totals};
use crate::render::{Cell, Table, Text, text};

const WHY: &str = "Each right side keeps to its symbol's row. A symbol that has all such words has \
    them because each can be cut along one of its right sides, into shorter words that fit their \
    rows.";

/// The nonterminals that the claims on one count are about, and those that they are made of.
fn concerned(certificate: &Certificate, index: usize) -> Vec<NonterminalId> {
    let is_about = |claim: &&Claim| claim.reason == Reason::Counted { count: index };
    let claims = certificate.claims.iter().filter(is_about);
    let symbols = claims.flat_map(|claim| claim.form.iter().chain([&claim.target]));
    certificate.system.reached_from(symbols.filter_map(|symbol| symbol.nonterminal()))
}

/// Such as `≥ 1`, `-1, 0` or `2, 4, 6, 8, …`.
fn numbers(totals: Totals) -> String {
    const FAR: i32 = BOUND + 4;
    let has = |number: &i32| totals.includes(Totals::of(*number));
    let at_most = (-FAR..=FAR).take_while(has).last().filter(|&most| most > -FAR);
    let at_least = (-FAR..=FAR).rev().take_while(has).last().filter(|&least| least < FAR);
    if at_most == Some(FAR) {
        return "any".to_owned();
    }
    let between = at_most.map_or(-FAR, |most| most + 1)..=at_least.map_or(FAR, |least| least - 1);
    let goes_on = |sign: i32| (has(&(sign * FAR)) || has(&(sign * (FAR - 1)))).then(|| "…".into());
    let mut parts = Vec::from_iter(at_most.map(|most| format!("≤ {most}")).or(goes_on(-1)));
    parts.extend(between.filter(has).map(|number| number.to_string()));
    parts.extend(at_least.map(|least| format!("≥ {least}")).or(goes_on(1)));
    if parts.is_empty() { "none".to_owned() } else { parts.join(", ") }
}

fn members(letters: Letters) -> impl Iterator<Item = TerminalId> {
    ones(letters.into()).map(TerminalId::new)
}

/// What a condition says about the order of letters, as far as it rules something out.
fn order(condition: &Condition, grammar: &Grammar, is_backwards: bool) -> Cell {
    let Condition { firsts, lasts, followers, .. } = *condition;
    let all = grammar.used_terminals().iter().fold(0, |all, id| all | 1 << id.index());
    let present = followers.iter().fold(firsts, |present, next| present | next);
    let any_of = |letters| Text::join(members(letters).map(|id| symbol(grammar, id)), " or ");
    let (begins, ends) = if is_backwards { (lasts, firsts) } else { (firsts, lasts) };
    let mut lines = Vec::new();
    if present != all {
        lines.push(text!["has only ", any_of(present)]);
    }
    for (phrase, letters) in [("begins with ", begins), ("ends with ", ends)] {
        if letters != present {
            lines.push(text![phrase, any_of(letters)]);
        }
    }
    for letter in members(present) {
        let next = followers[letter.index()];
        if next != present && condition.on_the_way != Totals::default() {
            let place = if is_backwards { "before " } else { "after " };
            let allowed = if next == 0 { "nothing".into() } else { any_of(next) };
            lines.push(text![place, symbol(grammar, letter), " comes ", allowed]);
        }
    }
    if lines.is_empty() { one("any") } else { lines }
}

/// How the letters are weighed, and a row for each nonterminal.
pub(super) fn described(
    certificate: &Certificate,
    index: usize,
    grammar: &Grammar,
) -> (Text, Table) {
    let count = &certificate.counts[index];
    let (weights, is_backwards) = (&count.weighing.weights, count.weighing.is_backwards);
    let weighed =
        |id: TerminalId| text![symbol(grammar, id), format!(" as {}", weights[id.index()])];
    let counted = grammar.alphabet().terminals().filter(|id| weights[id.index()] != 0);
    let opening = match Text::join(counted.map(weighed), ", ") {
        none if none.width() == 0 => "Look only at which letters stand side by side.".into(),
        some if weights.contains(&0) => text!["Weigh ", some, ", and the rest as 0."],
        some => text!["Weigh ", some, "."],
    };

    let part = if is_backwards { "suffix" } else { "prefix" };
    let header = ["", "has", "total", &format!("total of a proper {part}"), "letters"];
    let mut table = Table::new(header, Vec::new());
    for nonterminal in concerned(certificate, index) {
        let condition = &count.conditions[nonterminal.index()];
        let is_exact = count.is_exact[nonterminal.index()];
        table.rows.push(vec![
            one(symbol(grammar, nonterminal)),
            one(if is_exact { "all words with" } else { "only words with" }),
            one(numbers(condition.total)),
            one(numbers(condition.on_the_way)),
            order(condition, grammar, is_backwards),
        ]);
    }
    (text![opening, " ", WHY], table)
}

pub(super) fn json(certificate: &Certificate, index: usize, grammar: &Grammar) -> Value {
    let count = &certificate.counts[index];
    let entry = |id: TerminalId| SymbolEntry::new(grammar, id.into());
    let entries = |letters| members(letters).map(entry).collect::<Vec<_>>();
    let condition = |nonterminal: NonterminalId| {
        let condition = &count.conditions[nonterminal.index()];
        let followers = grammar.alphabet().terminals().map(|id| condition.followers[id.index()]);
        json!({
            "nonterminal": grammar.name(nonterminal),
            "exact": count.is_exact[nonterminal.index()],
            "total": numbers(condition.total),
            "on_the_way": numbers(condition.on_the_way),
            "first": entries(condition.firsts),
            "last": entries(condition.lasts),
            "followers": followers.map(entries).collect::<Vec<_>>(),
        })
    };
    json!({
        "terminals": grammar.alphabet().terminals().map(entry).collect::<Vec<_>>(),
        "weights": count.weighing.weights,
        "backwards": count.weighing.is_backwards,
        "conditions": concerned(certificate, index).into_iter().map(condition).collect::<Vec<_>>(),
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sets_of_totals_read_as_ranges_and_lists() {
        let worded = |has: fn(&i32) -> bool| {
            numbers((-20..=20).filter(has).map(Totals::of).fold(Totals::default(), Totals::union))
        };
        assert_eq!(worded(|_| true), "any");
        assert_eq!(worded(|_| false), "none");
        assert_eq!(worded(|&n| n != 0), "≤ -1, ≥ 1");
        assert_eq!(worded(|&n| n == -1 || n == 0), "-1, 0");
        assert_eq!(worded(|&n| n > 0 && n % 2 == 0), "2, 4, 6, 8, …");
        assert_eq!(worded(|&n| n < -2 && n % 2 != 0), "…, -9, -7, -5, -3");
    }
}
