//! What set notation puts around the rules: `P = { … }`, `G[S]:` or `G = (V, T, { … }, S)`.

use super::{Angles, Edits, code_lines, heads, unquoted, unquoted_code};
use crate::diagnostic::Diagnostic;
use crate::text::shortened;

pub(super) fn unwrap(text: &str, edits: &mut Edits) {
    let mut lines = code_lines(text).filter(|(_, line)| !line.trim().is_empty());
    let mut opening = None;
    let (offset, head) = loop {
        let Some((offset, line)) = lines.next() else { return };
        match heads::arrow(line) {
            Some(head) => break (offset, &line[..head.at]),
            None if opening.is_none() && is_opening(line) => opening = Some(offset),
            None if opening.is_some() && line.trim() == "{" => {}
            None if line.trim_start().starts_with('%') && opening.is_none() => {}
            None => return,
        }
    };
    let own = head.rfind(['{', ':']).map(|at| &head[..=at]).filter(|own| is_opening(own));
    let Some(start) = opening.or(own.map(|_| offset)) else { return };
    let wrapper = start..offset + own.map_or(0, str::len);
    if text[wrapper.end..offset + head.len()].trim().is_empty() {
        return;
    }
    let written = text[wrapper.clone()].trim();
    let message = format!("`{}` is skipped as a wrapper around the rules", shortened(written, 40));
    let help = "if it is part of the first name, write that as <a name>";
    edits.remarks.push(Diagnostic::warning(message).at(wrapper.clone()).with_help(help));
    if written.ends_with('{') {
        close(text, wrapper.end, edits);
    }
    edits.remove(wrapper);
}

/// `{`, `P = {`, `G[S]:` or `Productions:`, but not the `A_{` of `A_{pq}` or a part of `<a:b>`.
fn is_opening(text: &str) -> bool {
    let text = text.trim();
    let Some(before) = text.strip_suffix('{').map(str::trim_end) else {
        let is_title = |c: char| c.is_alphanumeric() || " _'[]():".contains(c);
        return text.strip_suffix(" =").is_some_and(|name| heads::name_length(name) == name.len())
            || text.ends_with(':') && text.chars().all(is_title);
    };
    !text.starts_with('<') && (before.is_empty() || before.ends_with(['=', ':', ',', '(']))
}

/// Removes the brace that closes the wrapper, and the commas between the lines before it. The rest
/// of its line can name the start symbol.
fn close(text: &str, from: usize, edits: &mut Edits) {
    let rules = &text[from..];
    let last_brace = unquoted_code(rules, Angles::Shut)
        .filter_map(|(offset, stretch)| Some(offset + stretch.rfind('}')?))
        .last();
    let count = |brace: char| -> usize {
        unquoted_code(rules, Angles::Shut).map(|(_, own)| own.matches(brace).count()).sum()
    };
    let end = last_brace.filter(|_| count('}') > count('{')).unwrap_or(rules.len());
    let line_end = rules[end..].find('\n').map_or(rules.len(), |at| end + at);
    let members: Vec<&str> = rules[end..line_end].split([',', ')']).map(str::trim).collect();
    match super::headers::start_among(&members, rules) {
        Some(start) if !text.contains("%start") => {
            edits.replace(from + end..from + line_end, format!("\n%start {start}"));
        }
        _ => edits.remove(from + end..from + line_end),
    }
    for (offset, line) in code_lines(&rules[..end]) {
        let line = line.trim_end();
        if unquoted(line, Angles::Shut).last().is_some_and(|(_, own)| own.ends_with([',', ';'])) {
            edits.remove(from + offset + line.len() - 1..from + offset + line.len());
        }
    }
}
