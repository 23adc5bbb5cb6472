//! What web pages and Markdown put around rules.

use super::lists::without_marks;
use super::{Angles, Edits, code_lines, heads, unquoted, unquoted_code};
use crate::diagnostic::Diagnostic;
use crate::text::lines;

const ENTITIES: [(&str, &str); 12] = [
    ("lt", "<"),
    ("gt", ">"),
    ("amp", "&"),
    ("quot", "\""),
    ("nbsp", " "),
    ("rarr", "→"),
    ("rArr", "⇒"),
    ("epsilon", "ε"),
    ("lambda", "λ"),
    ("delta", "δ"),
    ("vert", "|"),
    ("mid", "|"),
];

/// `&rarr;` and `&#949;`, where the source of a page was pasted. The sign of that is an entity
/// before or in some rule's arrow, or one for ε, since a grammar may well be about entities.
pub(super) fn entities(text: &str, edits: &mut Edits) {
    if !text.contains('&') {
        return;
    }
    let mut is_source = false;
    for (offset, line) in code_lines(text) {
        let first_sign = heads::first(line).map_or(line.len(), |head| head.at);
        for (start, stretch) in unquoted(line, Angles::Shut) {
            for (at, _) in stretch.match_indices('&') {
                let Some((length, meaning)) = entity(&stretch[at..]) else { continue };
                is_source |= start + at < first_sign && !line.trim_start().starts_with('|');
                is_source |= meaning == "ε";
                edits.replace(offset + start + at..offset + start + at + length, meaning);
            }
        }
    }
    if !is_source {
        edits.list.clear();
    }
}

/// The length and the meaning of the entity with which `text` begins.
fn entity(text: &str) -> Option<(usize, String)> {
    let end = text.bytes().take(12).position(|byte| byte == b';')?;
    let name = &text[1..end];
    let Some(number) = name.strip_prefix('#') else {
        return ENTITIES.iter().find(|own| own.0 == name).map(|own| (end + 1, own.1.to_owned()));
    };
    let code = match number.strip_prefix('x') {
        Some(digits) => u32::from_str_radix(digits, 16).ok()?,
        None => number.parse().ok()?,
    };
    Some((end + 1, char::from_u32(code).filter(|c| !c.is_control())?.to_string()))
}

/// Code fences, and the prose outside them.
pub(super) fn fences(text: &str, edits: &mut Edits) {
    if !text.contains("```") && !text.contains("~~~") {
        return;
    }
    let count = lines(text).filter(|(_, line)| is_fence(line)).count();
    let (mut is_inside, mut prose) = (count % 2 == 1, None);
    for (offset, line) in lines(text).filter(|_| count > 0) {
        let span = offset..offset + line.len();
        if is_fence(line) {
            is_inside = !is_inside || count % 2 == 1;
            edits.remove(span);
        } else if !is_inside && !line.trim().is_empty() && !may_be_code(line) {
            prose.get_or_insert(span.clone());
            edits.remove(span);
        }
    }
    edits.remarks.extend(prose.map(|span| {
        Diagnostic::note("the text outside the code fences is skipped, unless it is a rule")
            .at(span)
    }));
}

fn is_fence(line: &str) -> bool {
    let line = without_marks(line);
    let language = line.trim_start_matches(['`', '~']);
    line.len() - language.len() >= 3
        && language.trim().chars().all(|c| c.is_alphanumeric() || "-+_{}.".contains(c))
}

fn may_be_code(line: &str) -> bool {
    let line = without_marks(line).trim_start_matches(['`', '$', '*']);
    heads::arrow(line).is_some_and(|head| head.has_one_name())
        || heads::is_move(line)
        || line.starts_with('%')
        || super::headers::is_header(line)
}

/// Backticks and stars for bold, if some line begins with them, and Markdown's escaped bar.
pub(super) fn inline_marks(text: &str, edits: &mut Edits) {
    for mark in ["`", "**"].into_iter().filter(|mark| text.contains(mark)) {
        let opens = |line: &str| {
            let rest = without_marks(line).trim_start_matches(['*', '`']);
            line[..line.len() - rest.len()].contains(mark) && rest.contains(mark)
        };
        if !code_lines(text).any(|(_, line)| opens(line)) {
            continue;
        }
        for (offset, line) in code_lines(text) {
            remove_all(mark, offset, line, edits);
        }
    }
    if text.contains("\\|") {
        escaped_bars(text, edits);
    }
}

fn remove_all(mark: &str, offset: usize, line: &str, edits: &mut Edits) {
    for (start, stretch) in unquoted(line, Angles::Shut) {
        // Of three stars after a name, the first is the grammar's own.
        for (at, _) in stretch.rmatch_indices(mark) {
            let is_last = matches!(line[start + at + mark.len()..].trim(), "," | "." | ";");
            let end = if is_last { line.len() } else { start + at + mark.len() };
            edits.remove(offset + start + at..offset + end);
        }
    }
}

/// `\|` parts alternatives, unless plain bars do that and it is the terminal.
fn escaped_bars(text: &str, edits: &mut Edits) {
    let bars = || {
        unquoted_code(text, Angles::Shut).flat_map(|(offset, stretch)| {
            let places = stretch.match_indices('|').map(|(at, _)| at);
            places.map(move |at| (offset + at, stretch[..at].ends_with('\\')))
        })
    };
    let has_plain = bars().any(|(_, is_escaped)| !is_escaped) || text.contains("\\mid");
    for (at, _) in bars().filter(|&(_, is_escaped)| is_escaped) {
        edits.replace(at - 1..at + 1, if has_plain { "\"|\"" } else { "|" });
    }
}
