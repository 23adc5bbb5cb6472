//! The tokens of ISO 14977 EBNF, and of Wirth's form without commas.

use super::token::{Bracket, Lexed, Times, Token, Tokens, lex, name, stray};
use crate::diagnostic::Diagnostic;
use crate::error::Result;
use crate::formats::scanner::{Scanner, unclosed};

pub(super) fn tokens(text: &str) -> Result<Tokens> {
    let words = lex(text, next)?;
    // Where commas join, blanks lie inside names. Without commas only left sides can show that.
    let has_commas = words.iter().any(|(token, _)| *token == Token::Comma);
    let is_name = |(token, _): &(Token, _)| matches!(token, Token::Name(_));
    let has_long_left = words.windows(4).any(|w| {
        w[0].0 == Token::End && is_name(&w[1]) && is_name(&w[2]) && w[3].0 == Token::Defines
    });
    let mut tokens: Tokens = Vec::with_capacity(words.len());
    for at in 0..words.len() {
        let (token, span) = words[at].clone();
        let is_left = || {
            words[at..]
                .iter()
                .take(8)
                .find(|word| !is_name(word))
                .is_some_and(|word| word.0 == Token::Defines)
        };
        match (tokens.last_mut(), token) {
            (Some((Token::Name(before), whole)), Token::Name(word))
                if (has_commas || has_long_left)
                    && !(text[whole.end..span.start].contains('\n') && is_left()) =>
            {
                before.extend([" ", &word]);
                whole.end = span.end;
            }
            (_, token) => tokens.push((token, span)),
        }
    }
    Ok(tokens)
}

fn next(scanner: &mut Scanner<'_>, first: char) -> Lexed {
    let start = scanner.at - first.len_utf8();
    Ok(Some(match first {
        '(' if scanner.eat("*") => return skip_comment(scanner, start).map(|()| None),
        '(' if scanner.eat("/") => Token::Open(Bracket::Option),
        '(' if scanner.eat(":") => Token::Open(Bracket::Repeat),
        '/' if scanner.eat(")") => Token::Close(Bracket::Option),
        ':' if scanner.eat(")") => Token::Close(Bracket::Repeat),
        '/' | '!' => Token::Or,
        '=' => Token::Defines,
        'ε' if !scanner.rest().starts_with(char::is_alphanumeric) => Token::text(""),
        ',' => Token::Comma,
        '-' | '–' | '−' => Token::Minus,
        ';' | '.' => Token::End,
        '?' => scanner.until("?", start, "special sequence").map(|_| Token::Prose)?,
        '"' | '\'' | '“' | '”' | '„' | '‘' | '’' => Token::text(scanner.quoted(first)?),
        '0'..='9' => {
            scanner.at = start;
            let count = scanner.number(10).unwrap_or(0);
            scanner.skip_blanks();
            if !scanner.eat("*") {
                return Err(Diagnostic::error("a number must be followed by `*`")
                    .with_help("write `3 * x`, or quote the digits"));
            }
            Token::Before(Times { min: count, max: Some(count) })
        }
        _ if first.is_alphabetic() || first == '_' => {
            name(scanner, first, "_");
            // A hyphen between two letters is part of a name; the operator has blanks around it.
            while scanner
                .rest()
                .strip_prefix('-')
                .is_some_and(|rest| rest.starts_with(char::is_alphanumeric))
            {
                scanner.bump();
                scanner.take_while(|c| c.is_alphanumeric() || c == '_');
            }
            Token::Name(scanner.text[scanner.since(start)].to_owned())
        }
        _ => Token::of_sign(first).ok_or_else(|| stray(first, "ISO EBNF"))?,
    }))
}

/// Comments nest.
fn skip_comment(scanner: &mut Scanner<'_>, start: usize) -> Result<(), Diagnostic> {
    let mut depth = 1;
    while depth > 0 {
        if scanner.eat("*)") {
            depth -= 1;
        } else if scanner.eat("(*") {
            depth += 1;
        } else if scanner.bump().is_none() {
            return Err(unclosed("comment", start..start + 2, "*)"));
        }
    }
    Ok(())
}
