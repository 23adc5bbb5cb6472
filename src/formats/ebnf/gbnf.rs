//! The tokens of llama.cpp's GBNF.

use super::token::{Lexed, Times, Token, Tokens, character, lex, name, stray};
use crate::diagnostic::Diagnostic;
use crate::error::Result;
use crate::formats::scanner::{Scanner, unclosed};
use crate::grammar::CharSet;
use crate::syntax::literals::{class, closers};

pub(super) fn tokens(text: &str) -> Result<Tokens> {
    lex(text, next)
}

fn next(scanner: &mut Scanner<'_>, first: char) -> Lexed {
    Ok(Some(match first {
        '#' => {
            scanner.skip_line();
            return Ok(None);
        }
        ':' if scanner.eat(":=") => Token::Defines,
        '(' | ')' | '|' | '?' | '*' | '+' => return Ok(Token::of_sign(first)),
        '.' => Token::set(CharSet::default().complement()),
        '"' | '“' | '”' | '„' => Token::text(
            &characters(scanner, first, closers(first))?
                .into_iter()
                .map(|(c, _)| c)
                .collect::<String>(),
        ),
        '[' => Token::set(class(&characters(scanner, first, &[']'])?)?),
        '{' => Token::After(times(scanner).ok_or_else(|| {
            Diagnostic::error("this is no count").with_help("write {3}, {2,} or {2,5}")
        })?),
        '<' | '!' => {
            return Err(Diagnostic::error(
                "a model's token is no character, so only llama.cpp can match it",
            ));
        }
        _ if first.is_alphanumeric() || first == '_' => {
            Token::Name(name(scanner, first, "-_").to_owned())
        }
        _ => return Err(stray(first, "GBNF")),
    }))
}

fn times(scanner: &mut Scanner<'_>) -> Option<Times> {
    let number = |scanner: &mut Scanner<'_>| {
        scanner.skip_blanks();
        let number = scanner.number(10);
        scanner.skip_blanks();
        number
    };
    let min = number(scanner);
    let max = if scanner.eat(",") { number(scanner) } else { Some(min?) };
    scanner.eat("}").then_some(Times { min: min.unwrap_or(0), max })
}

/// The characters up to one of `ends`, each with whether it was escaped.
fn characters(
    scanner: &mut Scanner<'_>,
    opener: char,
    ends: &[char],
) -> Result<Vec<(char, bool)>, Diagnostic> {
    let opened = scanner.at - opener.len_utf8()..scanner.at;
    let mut found = Vec::new();
    loop {
        match scanner.bump() {
            None | Some('\n') => {
                return Err(unclosed(
                    if opener == '[' { "class" } else { "quote" },
                    opened,
                    &ends[0].to_string(),
                ));
            }
            Some('\\') => found.push((escape(scanner)?, true)),
            Some(end) if ends.contains(&end) => return Ok(found),
            Some(plain) => found.push((plain, false)),
        }
    }
}

fn escape(scanner: &mut Scanner<'_>) -> Result<char, Diagnostic> {
    let start = scanner.at - 1;
    let unknown = |scanner: &Scanner<'_>| {
        Diagnostic::error("this escape is unknown")
            .at(scanner.since(start))
            .with_help(r#"GBNF has \n \r \t \\ \" \[ \] \xHH \uHHHH and \UHHHHHHHH"#)
    };
    let digits = match scanner.bump() {
        Some('n') => return Ok('\n'),
        Some('r') => return Ok('\r'),
        Some('t') => return Ok('\t'),
        Some(sign) if sign.is_ascii_punctuation() => return Ok(sign),
        Some('x') => 2,
        Some('u') => 4,
        Some('U') => 8,
        _ => return Err(unknown(scanner)),
    };
    let hex =
        scanner.rest().get(..digits).filter(|hex| hex.bytes().all(|byte| byte.is_ascii_hexdigit()));
    let code =
        hex.and_then(|hex| u32::from_str_radix(hex, 16).ok()).ok_or_else(|| unknown(scanner))?;
    scanner.at += digits;
    character(code).map_err(|error| error.at(scanner.since(start)))
}
