//! Deciding where rules and moves end, since both may run over several lines.

use super::ast::{Kind, Token};
use crate::diagnostic::{Diagnostic, MAX_ERRORS};

fn end_after(token: &Token) -> Token {
    Token::new(Kind::End, token.span().end..token.span().end)
}

fn close(tokens: &mut Vec<Token>) {
    if let Some(last) = tokens.last().filter(|last| last.kind != Kind::End) {
        tokens.push(end_after(last));
    }
}

/// Marks a directive, and turns an unclosed literal into an error and a symbol to go on with.
fn prepare(text: &str, line: &mut [Token], errors: &mut Vec<Diagnostic>) {
    let first = line[0].text(text);
    if line[0].kind == Kind::Bare
        && first != "%empty"
        && first.strip_prefix('%').is_some_and(|name| name.starts_with(char::is_alphabetic))
    {
        line[0].kind = Kind::Directive;
    }
    for token in line {
        let error = match token.kind {
            Kind::UnclosedQuote => Diagnostic::error("this quote is not closed on its line")
                .with_help("close it; a quote mark as a terminal is written \"'\" or '\"'"),
            Kind::UnclosedSet => Diagnostic::error("this set is not closed on its line")
                .with_help("close it with `]`"),
            _ => continue,
        };
        if errors.len() < MAX_ERRORS {
            errors.push(error.at(token.span()));
        }
        token.kind = Kind::Quoted;
    }
}

fn indentation(text: &str, token: Token) -> usize {
    let before = text[..token.span().start].chars().rev().take_while(|&c| c != '\n');
    before.map(|c| if c == '\t' { 8 } else { 1 }).sum()
}

/// The tokens of a grammar, with an [`End`](Kind::End) after each rule and directive.
pub(super) fn rules(
    text: &str,
    lines: impl Iterator<Item = Vec<Token>>,
    errors: &mut Vec<Diagnostic>,
    remarks: &mut Vec<Diagnostic>,
) -> Vec<Token> {
    let mut lines: Vec<Vec<Token>> = lines.collect();
    let first_arrow = (lines.iter().filter(|line| !line[0].text(text).starts_with(';')).flatten())
        .find(|token| token.kind == Kind::Arrow)
        .map_or("", |arrow| arrow.text(text));
    if first_arrow == "::=" {
        strip_semicolon_comments(text, &mut lines);
    } else if first_arrow.starts_with('\\') {
        lines.iter_mut().for_each(|line| strip_latex(text, line));
    }

    let mut tokens: Vec<Token> = Vec::new();
    // The indentation and the arrow of the rule that is still open.
    let mut open: Option<(usize, &str)> = None;
    for mut line in lines.into_iter().filter(|line| !line.is_empty()) {
        prepare(text, &mut line, errors);
        let is_arrow =
            |t: &Token| t.kind == Kind::Arrow && (t.text(text) != ":=" || first_arrow == ":=");
        let arrow = line.iter().take_while(|token| token.kind != Kind::Bar).position(is_arrow);
        let indent = indentation(text, line[0]);
        let last = tokens.last().copied();
        match (open, arrow) {
            _ if line[0].kind == Kind::Directive => {
                close(&mut tokens);
                tokens.extend(line);
                close(&mut tokens);
                open = None;
                continue;
            }
            (Some(_), Some(0)) => line[0].kind = Kind::Bar,
            // The left side stood alone on the line before.
            (None, Some(0)) => open = Some((0, line[0].text(text))),
            (Some(_), None) if last.is_some_and(|last| last.is_bare(text, "\\")) => {
                _ = tokens.pop()
            }
            (Some(_), None) if line[0].kind == Kind::Bar || last.is_some_and(is_dangling) => {}
            (Some(_), None) if line.len() == 1 && [";", "."].contains(&line[0].text(text)) => {}
            (Some((rule_indent, rule_arrow)), None) if indent > rule_indent => {
                if rule_arrow != "::=" {
                    let note = Diagnostic::note(
                        "this indented line is read as the rest of the alternative above it",
                    );
                    remarks.push(
                        note.at(line[0].span())
                            .with_help("begin it with `|` if it is an alternative of its own"),
                    );
                }
            }
            _ => {
                close(&mut tokens);
                open = arrow.map(|at| (indent, line[at].text(text)));
            }
        }
        let own_arrow = arrow.filter(|&at| line[at].kind == Kind::Arrow);
        for (at, mut token) in line.into_iter().enumerate() {
            if token.kind == Kind::Arrow && Some(at) != own_arrow {
                match open {
                    Some((_, rule_arrow)) if token.text(text) == rule_arrow => {
                        split_rules(text, &mut tokens)
                    }
                    // `S -> id := E`
                    _ => token.kind = Kind::Bare,
                }
            }
            tokens.push(token);
        }
    }
    close(&mut tokens);
    tokens
}

fn is_dangling(token: Token) -> bool {
    matches!(token.kind, Kind::Bar | Kind::Arrow)
}

/// Before a second arrow, ends the rule at the `;` of `S -> a A; A`, if there is one.
fn split_rules(text: &str, tokens: &mut Vec<Token>) {
    let Some(left) = tokens.pop() else { return };
    let marks = [';', ',', '.'];
    let cut = |token: Token, at: usize| {
        let (span, mark) = (token.span(), token.span().start + at);
        [
            (Kind::Bare, span.start..mark),
            (Kind::End, mark..mark + 1),
            (Kind::Bare, mark + 1..span.end),
        ]
        .into_iter()
        .filter(|(_, span)| !span.is_empty())
        .map(|(kind, span)| Token::new(kind, span))
    };
    match left.text(text).rfind(marks) {
        Some(at) if left.kind == Kind::Bare => tokens.extend(cut(left, at)),
        _ => {
            if let Some(before) =
                tokens.pop_if(|t| t.kind == Kind::Bare && t.text(text).ends_with(marks))
            {
                tokens.extend(cut(before, before.span().len() - 1));
            }
            tokens.push(left);
        }
    }
}

/// In BNF that quotes its terminals, a bare `;` ends the rule and may be followed by a comment.
fn strip_semicolon_comments(text: &str, lines: &mut [Vec<Token>]) {
    let is_mark = |token: &Token| token.kind == Kind::Bare && token.text(text).starts_with(';');
    let code = || lines.iter().flat_map(|line| line.iter().take_while(|token| !is_mark(token)));
    let quotes_all = code().any(|t| t.kind == Kind::Quoted)
        && code().all(|t| t.kind != Kind::Bare || t.text(text) == "ε");
    for line in lines {
        let Some(at) = line.iter().position(is_mark) else { continue };
        let has_words = line[at].span().len() > 1
            || line.get(at + 1).is_some_and(|next| next.kind == Kind::Bare);
        if at == 0 && has_words || quotes_all && (has_words || at + 1 == line.len()) {
            line.truncate(at);
        }
    }
}

/// Drops the alignment marks, line breaks and dollar signs of a grammar pasted from LaTeX.
fn strip_latex(text: &str, line: &mut Vec<Token>) {
    for token in line.iter_mut().filter(|token| token.kind == Kind::Bare) {
        let whole = token.text(text);
        let rest = whole.trim_start_matches(['&', '$']);
        let start = token.span().end - rest.len();
        let kept = rest.trim_end_matches("\\\\").trim_end_matches(['&', '$']);
        let is_spacing = ["\\,", "\\;", "\\", "\\quad"].contains(&kept);
        *token = Token::new(Kind::Bare, start..start + if is_spacing { 0 } else { kept.len() });
    }
    line.retain(|token| !token.span().is_empty());
}

/// The tokens of an automaton, with an [`End`](Kind::End) after each move and directive.
pub(super) fn moves(
    text: &str,
    lines: impl Iterator<Item = Vec<Token>>,
    errors: &mut Vec<Diagnostic>,
) -> Vec<Token> {
    let mut tokens = Vec::new();
    let mut in_braces = false;
    let mut lines: Vec<Vec<Token>> = lines.collect();
    strip_final_semicolons(text, &mut lines);
    for mut line in lines.into_iter().filter(|line| !line.is_empty()) {
        prepare(text, &mut line, errors);
        let is_delta =
            ["δ", "Δ", "d", "delta", "\\delta"].iter().any(|name| line[0].is_bare(text, name))
                && line.get(1).is_some_and(|next| next.kind == Kind::Open);
        if is_delta {
            line[0].kind = Kind::Delta;
        }
        let continues = line[0].kind == Kind::Bar
            || in_braces && matches!(line[0].kind, Kind::Open | Kind::CloseBrace);
        if !continues {
            close(&mut tokens);
            in_braces = false;
        }
        let is_arrow_move = !in_braces && !matches!(line[0].kind, Kind::Delta | Kind::Open);
        let is_directive = line[0].kind == Kind::Directive;
        for at in 0..line.len() {
            let kind_at = |at: Option<usize>| Some(line.get(at?)?.kind);
            let alone = kind_at(at.checked_sub(1)) == Some(Kind::Comma)
                && kind_at(Some(at + 1)) == Some(Kind::Comma);
            let mut token = line[at];
            match token.kind {
                Kind::OpenBrace | Kind::CloseBrace if is_directive => {}
                // With an arrow only commas are syntax, and `δ(p, (, Z)` reads a bracket.
                Kind::Open | Kind::Close | Kind::OpenBrace | Kind::CloseBrace | Kind::Equals
                    if is_arrow_move || alone =>
                {
                    token.kind = Kind::Bare;
                }
                Kind::OpenBrace | Kind::CloseBrace => in_braces = token.kind == Kind::OpenBrace,
                Kind::Bare
                    if token.text(text) == "∅"
                        && kind_at(at.checked_sub(1)) == Some(Kind::Equals) =>
                {
                    tokens.push(Token::new(Kind::OpenBrace, token.span()));
                    token.kind = Kind::CloseBrace;
                }
                _ => {}
            }
            tokens.push(token);
        }
    }
    close(&mut tokens);
    tokens
}

/// As in a grammar, a final `;` ends a move only where every move has one.
fn strip_final_semicolons(text: &str, lines: &mut [Vec<Token>]) {
    let has_one = |token: &Token| token.kind == Kind::Bare && token.text(text).ends_with(';');
    if lines
        .iter()
        .all(|line| line[0].text(text).starts_with('%') || line.last().is_some_and(has_one))
    {
        for line in lines {
            let rest = line
                .pop_if(|last| has_one(last))
                .map(|last| last.span().start..last.span().end - 1);
            line.extend(
                rest.filter(|span| !span.is_empty()).map(|span| Token::new(Kind::Bare, span)),
            );
        }
    }
}
