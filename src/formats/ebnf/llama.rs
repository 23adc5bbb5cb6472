//! Warnings about GBNF that is read here, but that llama.cpp would refuse.

use rustc_hash::FxHashSet;

use super::lower::walk;
use super::parse::{Expression, Rule};
use super::token::{Times, Token, Tokens};
use crate::analysis::sets;
use crate::diagnostic::{Diagnostic, Span};
use crate::grammar::Grammar;

/// llama.cpp lets a repetition make fewer rules than this.
const MAX_RULES: u64 = 2_000;

pub(super) fn refusal(what: &str, span: Span, help: &str) -> Diagnostic {
    Diagnostic::warning(format!("llama.cpp refuses {what}")).at(span).with_help(help)
}

/// The first fault of each kind in spelling, layout and counts.
pub(super) fn objections_to_tokens(text: &str, tokens: &Tokens) -> Vec<Diagnostic> {
    let mut found: Vec<_> = tokens.iter().filter_map(|own| spelling(text, own)).collect();
    found.extend(layout(text, tokens));
    found.extend(counts(tokens));
    let mut seen = FxHashSet::default();
    found.retain(|warning| seen.insert(warning.message().to_owned()));
    found
}

fn spelling(text: &str, (token, span): &(Token, Span)) -> Option<Diagnostic> {
    let written = &text[span.clone()];
    let (what, help) = match token {
        Token::Name(name) if !name.chars().all(|c| c.is_ascii_alphanumeric() || c == '-') => {
            ("a name with `_` or with letters outside ASCII", "use letters, digits and `-`")
        }
        Token::Terminals(_) if written.starts_with(['“', '”', '„']) => {
            ("curly quotes", "write straight ones")
        }
        Token::After(_) if written[1..].trim_start().starts_with(',') => {
            ("a count with no lower bound", "write 0 before the comma")
        }
        _ => return None,
    };
    Some(refusal(what, span.clone(), help))
}

/// Outside parentheses a line may end after `::=` or `|`, and anywhere else it ends the rule.
fn layout(text: &str, tokens: &Tokens) -> Vec<Diagnostic> {
    let (mut found, mut depth) = (Vec::new(), 0usize);
    for (at, pair) in tokens.windows(2).enumerate() {
        let [(before, before_span), (_, span)] = pair else { continue };
        match before {
            Token::Open(_) => depth += 1,
            Token::Close(_) => depth = depth.saturating_sub(1),
            _ => {}
        }
        let gap = &text[before_span.end..span.start];
        let blanks = gap.lines().map(|line| line.split('#').next().unwrap_or_default());
        let is_open = matches!(before, Token::Defines | Token::Or);
        let begins_rule = matches!(tokens.get(at + 2), Some((Token::Defines, _)));
        let (what, help) = match (begins_rule, gap.contains('\n')) {
            _ if blanks.flat_map(str::chars).any(|c| !" \t".contains(c)) => {
                ("blanks other than spaces and tabs", "replace the one before this")
            }
            (true, false) => ("two rules on one line", "begin a new line here"),
            (true, true) if is_open => {
                ("a rule after a line that ends with `|` or `::=`", "end that line with \"\"")
            }
            (false, true) if !is_open && depth == 0 => (
                "a rule that goes on in the next line",
                "end the line before with `|`, or put parentheses around the right side",
            ),
            _ => continue,
        };
        found.push(refusal(what, span.clone(), help));
    }
    found
}

/// A repetition's count is multiplied by the number of rules that its body has made.
fn counts(tokens: &Tokens) -> Vec<Diagnostic> {
    let mut found = Vec::new();
    let (mut made, mut last_item) = (0u64, 1u64);
    let mut made_before_groups = Vec::new();
    for (at, (token, span)) in tokens.iter().enumerate() {
        match *token {
            Token::Open(_) => {
                made_before_groups.push(made);
                made += 1;
            }
            Token::Close(_) => last_item = made - made_before_groups.pop().unwrap_or(made),
            Token::After(Times { min, max }) => {
                if at > 0 && tokens[at - 1].0 == Token::Terminals(Vec::new()) {
                    found.push(refusal("a repetition of nothing", span.clone(), "remove it"));
                }
                last_item = last_item.saturating_mul(max.unwrap_or(min).max(1).into());
                made += u64::from(max.map_or(1, |max| max.saturating_sub(min)));
                if last_item >= MAX_RULES {
                    let what = "or leaves unbounded a repetition that makes 2,000 rules or more";
                    found.push(refusal(what, span.clone(), "use a smaller count, or `*`"));
                }
            }
            _ => last_item = 1,
        }
    }
    found
}

/// The first name with no rules, and the first left recursion.
pub(super) fn objections_to_rules(grammar: &Grammar, rules: &[Rule]) -> Vec<Diagnostic> {
    let defined: FxHashSet<&str> = rules.iter().map(|rule| rule.name.as_str()).collect();
    let mut undefined = None;
    for item in rules.iter().flat_map(|rule| &rule.alternatives).flat_map(|(items, _)| items) {
        walk(item, &mut |inner| match inner {
            Expression::Name(name, span) if !defined.contains(name.as_str()) => {
                undefined.get_or_insert_with(|| {
                    refusal("a name that has no rule", span.clone(), "give it one")
                });
            }
            _ => {}
        });
    }
    let recursion = sets::left_recursive(grammar).minimum().map(|index| {
        let name = grammar.names().get(index);
        // A helper is named after its rule, with a number.
        let stem = name.rsplit_once('_').map_or(name, |(stem, _)| stem);
        let named = |wanted: &str| rules.iter().find(|rule| rule.name == wanted);
        let span = named(name).or_else(|| named(stem)).unwrap_or(&rules[0]).span.clone();
        let what = match defined.contains(name) {
            true => "left recursion",
            false => "or loops on a repetition of what can be empty",
        };
        refusal(what, span, "converting the file to GBNF removes it")
    });
    undefined.into_iter().chain(recursion).collect()
}
