//! Lines such as `Start state: q0`, `F = {q1, q2}` and `M = (Q, Σ, Γ, δ, q0, Z, F)`.

use super::{Edits, code_lines, heads};
use crate::diagnostic::{Diagnostic, Span};

/// What a header line gives.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Field {
    Start,
    Bottom,
    Finals,
    Acceptance,
    /// A list of symbols or states, which the rules show anyway.
    Listing,
    Tuple,
}

/// The field and the value of a header line.
fn header(line: &str) -> Option<(Field, &str)> {
    let line = line.trim();
    if line.len() > 2_000 || heads::arrow(line).is_some() || heads::is_move(line) {
        return None;
    }
    let lower = line.to_ascii_lowercase();
    if lower.starts_with("accept")
        && [" by ", " on ", " with "].iter().any(|own| lower.contains(own))
    {
        return Some((Field::Acceptance, line));
    }
    let splits = [":", "=", " is ", " are "].into_iter().filter_map(|sign| line.split_once(sign));
    let (key, value) = splits.min_by_key(|(key, _)| key.len())?;
    let value =
        value.trim().trim_start_matches([':', '=']).trim_end_matches([',', ';', '.']).trim();
    let field = in_words(&key.to_lowercase()).or_else(|| in_letters(key.trim(), value))?;
    // In `start state: q0 = p` the value comes last.
    Some((field, value.rsplit('=').next().unwrap_or(value).trim()))
}

pub(super) fn is_header(line: &str) -> bool {
    header(line).is_some()
}

fn in_words(key: &str) -> Option<Field> {
    let words: Vec<&str> = key.split([' ', '-', '_', '(', ')', '*']).collect();
    let has = |choices: &str| choices.split(' ').any(|choice| words.contains(&choice));
    let is_first = has("start starting initial init bottom first");
    let is_one_symbol = (is_first || has("symbol marker")) && !has("symbols alphabet");
    Some(if has("stack") && is_one_symbol || has("bottom") {
        Field::Bottom
    } else if is_first || has("axiom") {
        Field::Start
    } else if has("acceptance mode") {
        Field::Acceptance
    } else if has("final finals accept accepting accepted") {
        Field::Finals
    } else if has("states alphabet symbols terminals nonterminals variables transitions transition")
    {
        Field::Listing
    } else {
        return None;
    })
}

fn in_letters(key: &str, value: &str) -> Option<Field> {
    let is_set = value.starts_with('{') && value.ends_with('}') || value == "∅";
    let is_tuple = value.starts_with(['(', '<', '⟨']) && value.matches(',').count() >= 3;
    Some(match key {
        "F" => Field::Finals,
        "q0" | "q_0" | "q₀" | "s" | "s0" => Field::Start,
        "Z" | "Z0" | "Z_0" | "Z₀" | "z" | "z0" => Field::Bottom,
        "δ" | "Δ" if value.is_empty() => Field::Listing,
        _ if key.chars().count() > 3 => return None,
        _ if is_set => Field::Listing,
        _ if is_tuple => Field::Tuple,
        _ => return None,
    })
}

fn headers(text: &str) -> impl Iterator<Item = (Span, Field, &str)> {
    let candidates =
        code_lines(text).filter(|(_, line)| !line.trim_start().starts_with(['%', '|']));
    candidates.filter_map(|(offset, line)| {
        let (field, value) = header(line)?;
        Some((offset..offset + line.len(), field, value))
    })
}

/// `$q_0$`, `` `q0` `` or `{q0}` without what surrounds it.
fn bare(value: &str) -> &str {
    let pairs = [('$', '$'), ('`', '`'), ('{', '}')];
    let inside = pairs.iter().find_map(|&(a, b)| value.strip_prefix(a)?.strip_suffix(b));
    inside.unwrap_or(value).trim()
}

/// The members of a tuple.
fn members(tuple: &str) -> Vec<&str> {
    let inside = tuple.trim_start_matches(['(', '<', '⟨']).trim_end_matches([')', '>', '⟩']);
    let mut depth = 0;
    let parts = inside.split(|character| {
        depth += i32::from(character == '{') - i32::from(character == '}');
        character == ',' && depth == 0
    });
    parts.map(str::trim).collect()
}

pub(super) fn of_grammar(text: &str, edits: &mut Edits) {
    // Where `=` or `:` defines, `start = a b` is a rule.
    if !text.contains([':', '=']) && !text.contains(" is ") || !heads::has_arrows(text) {
        return;
    }
    let mut skipped = None;
    for (span, field, value) in headers(text) {
        let line = &text[span.clone()];
        let is_in_words = line.split([':', '=']).next().is_some_and(|key| key.trim().len() > 3);
        // `F = {A, B}` lists something, and `F = a` is a rule.
        let is_listing = !line.contains('|')
            && (is_in_words && line.contains(':')
                || line.contains(['{', '(', '<', '⟨']) && line.contains(','));
        let is_one_set = value.starts_with('{') && !value.contains(' ') && field == Field::Listing;
        if line.starts_with(char::is_whitespace) && !is_in_words && !is_listing {
            continue;
        }
        if field == Field::Start
            && is_in_words
            && heads::name_length(bare(value)) == bare(value).len()
        {
            edits.replace(span, format!("%start {}", bare(value)));
        } else if field != Field::Start && (is_listing || is_one_set) {
            skipped.get_or_insert(span.clone());
            edits.remove(span);
        }
    }
    edits.remarks.extend(skipped.map(|span| {
        Diagnostic::note("lines that only list symbols are skipped; the rules decide").at(span)
    }));
}

pub(super) fn of_automaton(text: &str, edits: &mut Edits) {
    let found: Vec<_> = headers(text).collect();
    let is_given = |wanted: Field| {
        let directive = directive(wanted, "x");
        let name = directive.split(' ').next().unwrap_or_default();
        found.iter().any(|(_, field, _)| *field == wanted) || text.contains(name)
    };
    for (span, field, value) in &found {
        let mut lines = vec![directive(*field, value)];
        if *field == Field::Tuple {
            let fields = tuple_fields(value).into_iter().filter(|&(field, _)| !is_given(field));
            lines.extend(fields.map(|(field, value)| directive(field, value)));
        }
        edits.replace(span.clone(), lines.join("\n"));
    }
}

/// Hopcroft's seven members or Sipser's six. The last is skipped if it only names the set.
fn tuple_fields(tuple: &str) -> Vec<(Field, &str)> {
    let is_set = |member: &str| member.starts_with('{') || member == "∅";
    match members(tuple)[..] {
        [_, _, _, _, start, bottom, finals] if is_set(finals) => {
            vec![(Field::Start, start), (Field::Bottom, bottom), (Field::Finals, finals)]
        }
        [_, _, _, _, start, finals] if is_set(finals) => {
            vec![(Field::Start, start), (Field::Finals, finals)]
        }
        [_, _, _, _, start, "F"] => vec![(Field::Start, start)],
        [_, _, _, _, start, bottom] | [_, _, _, _, start, bottom, _] => {
            vec![(Field::Start, start), (Field::Bottom, bottom)]
        }
        _ => Vec::new(),
    }
}

fn directive(field: Field, value: &str) -> String {
    let (value, lower) = (bare(value), value.to_lowercase());
    match field {
        Field::Start => format!("%start {value}"),
        Field::Bottom => format!("%stack {value}"),
        Field::Acceptance | Field::Finals if lower.contains("empty") => "%accept empty".to_owned(),
        Field::Acceptance if lower.contains("final") => "%accept final".to_owned(),
        Field::Acceptance => format!("%accept {value}"),
        Field::Finals if lower == "final state" => "%accept final".to_owned(),
        Field::Finals if ["", "∅", "Ø", "φ", "none", "None", "-"].contains(&value) => {
            String::new()
        }
        Field::Finals => format!("%final {}", value.replace(" and ", " ")),
        Field::Listing | Field::Tuple => String::new(),
    }
}
