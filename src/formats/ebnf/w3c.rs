//! The tokens of W3C EBNF, and of BNF that has borrowed brackets and `* + ?`.

use rustc_hash::FxHashSet;

use super::token::{Lexed, Token, Tokens, character, lex, name, stray};
use crate::diagnostic::Diagnostic;
use crate::error::Result;
use crate::formats::detect::without_block_comments;
use crate::formats::scanner::{Scanner, unclosed};
use crate::grammar::CharSet;
use crate::syntax::literals::class;

/// A class or a rule's number closes within this many bytes, which keeps looking ahead linear.
const BRACKET_HORIZON: usize = 4_000;

/// Whether the first rule is written with `::=`, where ISO has `=`.
pub(super) fn is_used_in(text: &str) -> bool {
    let mut lines = without_block_comments(text.trim_start())
        .lines()
        .filter(|line| !line.trim_start().starts_with(['#', '/']));
    lines.find_map(|line| line.split_once('=')).is_some_and(|(left, _)| left.ends_with(':'))
}

pub(super) fn tokens(text: &str, remarks: &mut Vec<Diagnostic>) -> Result<Tokens> {
    let lefts =
        text.lines().filter_map(|line| line.split_once("::=")?.0.split_whitespace().next_back());
    let mut lexer = Lexer { defined: lefts.collect(), remarks };
    lex(text, |scanner, first| lexer.next(scanner, first))
}

struct Lexer<'a, 'r> {
    defined: FxHashSet<&'a str>,
    remarks: &'r mut Vec<Diagnostic>,
}

impl Lexer<'_, '_> {
    fn next(&mut self, scanner: &mut Scanner<'_>, first: char) -> Lexed {
        let start = scanner.at - first.len_utf8();
        let rest = scanner.rest();
        Ok(Some(match first {
            '#' if is_code(rest) => Token::set(character(code(scanner))?.into()),
            '/' if scanner.eat("*") => return scanner.until("*/", start, "comment").map(|_| None),
            '(' if rest.starts_with("* ") || rest.starts_with("*\n") => {
                return scanner.until("*)", start, "comment").map(|_| None);
            }
            '#' | '/' | '@' | ';' if first != '/' || rest.starts_with('/') => {
                if rest.starts_with("pass") && first == '@' {
                    let warning = Diagnostic::warning(
                        "`@pass` is skipped, so blanks count only where the rules allow them",
                    );
                    self.remarks.push(warning.at(start..start + 5));
                }
                // A rule may follow the `;` that ends another.
                if first == ';'
                    && rest.lines().next().is_some_and(|line| line.contains("::="))
                    && !scanner.text[..start].trim_end_matches([' ', '\t']).ends_with('\n')
                    && start > 0
                {
                    return Ok(Some(Token::End));
                }
                scanner.skip_line();
                return Ok(None);
            }
            ':' if scanner.eat(":=") || scanner.eat("=") => Token::Defines,
            '-' | '–' | '−' => Token::Minus,
            ',' => Token::Comma,
            '.' => Token::End,
            'ε' if !rest.starts_with(char::is_alphanumeric) => Token::text(""),
            '"' | '\'' | '“' | '”' | '„' | '‘' | '’' => {
                Token::text(scanner.quoted(first)?)
            }
            '<' => {
                scanner.take_while(|c| !">\n".contains(c));
                let is_closed = scanner.eat(">");
                is_closed
                    .then(|| Token::Name(scanner.text[scanner.since(start)].to_owned()))
                    .ok_or_else(|| unclosed("name", start..start + 1, ">"))?
            }
            '[' => return self.bracket(scanner),
            '{' if rest.starts_with(|c: char| c.is_ascii_digit())
                && rest
                    .trim_start_matches(|c: char| c.is_ascii_digit() || c == ',')
                    .starts_with('}') =>
            {
                return Err(Diagnostic::error("W3C EBNF has no counts")
                    .with_help("write the repeated part out, or use ABNF or GBNF"));
            }
            '*' | '+'
                if scanner.text[..start].ends_with(' ')
                    && rest.strip_prefix(' ').is_some_and(|next| {
                        next.starts_with(|c: char| c.is_alphabetic() || c == '<')
                    }) =>
            {
                let warning = Diagnostic::warning(format!(
                    "this `{first}` is read as a repetition of what stands before it"
                ));
                self.remarks.push(warning.at(start..start + 1).with_help(
                    "quote it if it is a terminal; --from cfg reads all signs as terminals",
                ));
                return Ok(Token::of_sign(first));
            }
            _ if first.is_alphanumeric() || first == '_' => {
                Token::Name(self.name(scanner, first).to_owned())
            }
            _ => Token::of_sign(first).ok_or_else(|| stray(first, "W3C EBNF"))?,
        }))
    }

    /// `a-b` is one name, unless it is not defined and `a` is.
    fn name<'t>(&self, scanner: &mut Scanner<'t>, first: char) -> &'t str {
        let whole = name(scanner, first, "_-.");
        let head = whole.split('-').next().unwrap_or(whole);
        let is_difference = !self.defined.contains(whole)
            && whole.split('-').all(|part| self.defined.contains(part));
        let kept = if is_difference && whole.len() < 200 {
            head
        } else {
            whole.trim_end_matches(['-', '.'])
        };
        scanner.at -= whole.len() - kept.len();
        kept
    }

    /// After a `[`: a rule's number, a constraint, an option or a class.
    fn bracket(&mut self, scanner: &mut Scanner<'_>) -> Lexed {
        let rest = scanner.rest();
        let end = rest.bytes().take(BRACKET_HORIZON).position(|byte| byte == b']' || byte == b'\n');
        let Some(inside) = end
            .map(|end| &rest[..end])
            .filter(|inside| rest[inside.len()..].starts_with(']') && !self.is_option(inside))
        else {
            return Ok(Token::of_sign('['));
        };
        let after = rest[inside.len() + 1..].trim_start_matches([' ', '\t', '\u{a0}']);
        let begins_line = scanner.text[..scanner.at - 1]
            .chars()
            .rev()
            .take_while(|&c| c != '\n')
            .all(char::is_whitespace);
        let after_name = after.trim_start_matches(|c: char| !c.is_whitespace() && c != ':');
        let is_number = begins_line
            && after_name.len() < after.len()
            && after_name.trim_start().starts_with("::=");
        let is_constraint =
            ["wfc:", "vc:"].iter().any(|kind| inside.trim_start().to_lowercase().starts_with(kind));
        if ["\\t", "\\n", "\\r"].iter().any(|escape| inside.contains(escape)) {
            let warning = Diagnostic::warning(
                "a backslash escapes nothing in W3C EBNF, so this class holds it and the letter",
            );
            self.remarks.push(
                warning
                    .at(scanner.at..scanner.at + inside.len())
                    .with_help("write #x9, #xA and #xD for tab, line feed and return"),
            );
        }
        scanner.at += inside.len() + 1;
        if is_number || is_constraint {
            Ok(None)
        } else {
            set(inside).map(|set| Some(Token::set(set)))
        }
    }

    /// `[ sign ]`, `["-"]` and `[<sign>]` hold an expression, where `[+-]` holds characters.
    fn is_option(&self, inside: &str) -> bool {
        let trimmed = inside.trim();
        let first_word = trimmed.split_whitespace().next().unwrap_or_default();
        let is_quoted = |quote: char| {
            trimmed.starts_with(quote) && trimmed[1..].find(quote).is_some_and(|at| at > 0)
        };
        let is_constraint = trimmed
            .split_once(':')
            .is_some_and(|(kind, _)| ["wfc", "vc"].contains(&kind.to_lowercase().as_str()));
        !is_constraint
            && (self.defined.contains(first_word)
                || is_quoted('"')
                || is_quoted('\'')
                || trimmed.starts_with(['“', '‘'])
                || trimmed
                    .strip_prefix('<')
                    .is_some_and(|name| name.starts_with(char::is_alphabetic))
                || !trimmed.is_empty() && inside.starts_with(' ') && inside.ends_with(' '))
    }
}

/// Whether `rest`, after a `#`, is `x41`.
fn is_code(rest: &str) -> bool {
    rest.strip_prefix('x').is_some_and(|digits| digits.starts_with(|c: char| c.is_ascii_hexdigit()))
}

fn code(scanner: &mut Scanner<'_>) -> u32 {
    scanner.bump();
    scanner.number(16).unwrap_or(u32::MAX)
}

fn set(inside: &str) -> Result<CharSet, Diagnostic> {
    let (mut scanner, mut characters) = (Scanner::new(inside), Vec::new());
    while let Some(first) = scanner.bump() {
        if first != '#' || !is_code(scanner.rest()) {
            characters.push((first, false));
            continue;
        }
        // Specifications leave the surrogates out by naming them, and no text can hold one.
        let ends_range = characters.len() > 1 && characters.last() == Some(&('-', false));
        characters.push(match code(&mut scanner) {
            0xd800..0xe000 if ends_range && characters[characters.len() - 2].0 == '\u{e000}' => {
                characters.truncate(characters.len() - 2);
                continue;
            }
            0xd800..0xe000 => (if ends_range { '\u{d7ff}' } else { '\u{e000}' }, true),
            code => (character(code)?, true),
        });
    }
    class(&characters)
}
