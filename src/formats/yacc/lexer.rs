//! The tokens of a Yacc file, up to its second `%%`.

use crate::diagnostic::{Diagnostic, Span};
use crate::formats::scanner::{Scanner, unclosed};
use crate::syntax::literals::closers;

/// The three ways to name a symbol. `a`, `'a'` and `"a"` are three different ones.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Name {
    Identifier(String),
    Character(String),
    Text(String),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Token<'a> {
    Name(Name),
    /// An identifier and the colon after it.
    Left(String),
    /// Without its `%`.
    Directive(&'a str),
    Number(u32),
    Code,
    Bar,
    Semicolon,
    Separator,
}

pub(super) fn tokens(text: &str) -> Result<Vec<(Token<'_>, Span)>, Diagnostic> {
    let (mut scanner, mut tokens) = (Scanner::new(text), Vec::<(Token<'_>, Span)>::new());
    let mut separators = 0;
    while separators < 2 {
        scanner.skip_blanks();
        let start = scanner.at;
        if skip_comment(&mut scanner)? {
            continue;
        }
        let Some(first) = scanner.bump() else { break };
        let token = match first {
            '%' if scanner.eat("%") => {
                separators += 1;
                Token::Separator
            }
            '%' if scanner.eat("{") => {
                skip_code(&mut scanner, start, true)?;
                continue;
            }
            '%' if scanner.eat("?") => continue,
            '%' => Token::Directive(
                scanner.take_while(|c| c.is_ascii_alphanumeric() || "_-".contains(c)),
            ),
            '{' => skip_code(&mut scanner, start, false).map(|()| Token::Code)?,
            '<' => {
                skip_tag(&mut scanner, start)?;
                continue;
            }
            '[' => {
                scanner.until("]", start, "named reference")?;
                continue;
            }
            '#' if scanner.rest().starts_with("line") => {
                scanner.skip_line();
                continue;
            }
            // `_("text")` marks an alias for translation, and old files put `=` before actions.
            '_' if scanner.eat("(") => continue,
            ')' | '=' | ',' => continue,
            '|' => Token::Bar,
            ';' => Token::Semicolon,
            ':' => match tokens.pop() {
                Some((Token::Name(Name::Identifier(name)), span)) => {
                    tokens.push((Token::Left(name), span));
                    continue;
                }
                _ => {
                    return Err(Diagnostic::error("a colon must follow the name of a rule")
                        .at(scanner.since(start)));
                }
            },
            '\'' | '‘' | '’' => Token::Name(Name::Character(literal(&mut scanner, first)?)),
            '"' | '“' | '”' | '„' => Token::Name(Name::Text(literal(&mut scanner, first)?)),
            '0'..='9' => {
                scanner.at = start;
                let radix = if scanner.eat("0x") || scanner.eat("0X") { 16 } else { 10 };
                Token::Number(scanner.number(radix).unwrap_or(0))
            }
            _ if first.is_alphabetic() || "_.".contains(first) => {
                scanner.take_while(|c| c.is_alphanumeric() || "_.-".contains(c));
                Token::Name(Name::Identifier(text[scanner.since(start)].to_owned()))
            }
            _ => {
                let error = Diagnostic::error(format!("`{first}` means nothing here in Yacc"))
                    .at(scanner.since(start));
                return Err(error.with_help(format!(
                    "as a terminal it is written '{first}', and a comment is written /* … */"
                )));
            }
        };
        tokens.push((token, scanner.since(start)));
    }
    Ok(tokens)
}

fn skip_comment(scanner: &mut Scanner<'_>) -> Result<bool, Diagnostic> {
    let start = scanner.at;
    if scanner.eat("/*") {
        scanner.until("*/", start, "comment")?;
    } else if scanner.eat("//") {
        scanner.skip_line();
    }
    Ok(scanner.at > start)
}

/// Skips C up to the closing brace or `%}`. Braces in comments and literals do not count.
fn skip_code(scanner: &mut Scanner<'_>, start: usize, is_prologue: bool) -> Result<(), Diagnostic> {
    let opened = scanner.since(start);
    let mut depth = 1;
    while depth > 0 {
        if skip_comment(scanner)? {
            continue;
        }
        match scanner.bump() {
            None => {
                return Err(unclosed(
                    "block of code",
                    opened,
                    if is_prologue { "%}" } else { "}" },
                ));
            }
            Some('%') if is_prologue && scanner.eat("}") => depth = 0,
            Some('{') if !is_prologue => depth += 1,
            Some('}') if !is_prologue => depth -= 1,
            // C++ separates digits with apostrophes.
            Some('0'..='9') if !scanner.text[..scanner.at - 1].ends_with(char::is_alphabetic) => {
                scanner.take_while(|c| c.is_ascii_alphanumeric() || c == '\'');
            }
            Some(quote @ ('"' | '\'')) => {
                while let Some(character) = scanner.bump().filter(|&c| c != quote && c != '\n') {
                    if character == '\\' {
                        scanner.bump();
                    }
                }
            }
            Some(_) => {}
        }
    }
    Ok(())
}

/// Skips a type such as `<std::vector<int>>`.
fn skip_tag(scanner: &mut Scanner<'_>, start: usize) -> Result<(), Diagnostic> {
    let mut depth = 1;
    while depth > 0 {
        match scanner.bump().ok_or_else(|| unclosed("type tag", start..start + 1, ">"))? {
            '-' => _ = scanner.eat(">"),
            '<' => depth += 1,
            '>' => depth -= 1,
            _ => {}
        }
    }
    Ok(())
}

/// A literal's text, with C's escapes.
fn literal(scanner: &mut Scanner<'_>, opener: char) -> Result<String, Diagnostic> {
    let opened = scanner.at - opener.len_utf8()..scanner.at;
    let mut text = String::new();
    loop {
        let start = scanner.at;
        match scanner.bump() {
            None | Some('\n') => {
                return Err(unclosed("quote", opened, &closers(opener)[0].to_string()));
            }
            Some('\\') => text.push(escape(scanner).ok_or_else(|| {
                Diagnostic::error("this escape is unknown").at(scanner.since(start))
            })?),
            Some(closer) if closers(opener).contains(&closer) => return Ok(text),
            Some(character) => text.push(character),
        }
    }
}

fn escape(scanner: &mut Scanner<'_>) -> Option<char> {
    let (radix, most) = match scanner.bump()? {
        '0'..='7' => {
            scanner.at -= 1;
            (8, 3)
        }
        'x' => (16, 8),
        'u' => (16, 4),
        'U' => (16, 8),
        letter => {
            let known = "abfnrtv".find(letter).map(|at| char::from(b"\x07\x08\x0c\n\r\t\x0b"[at]));
            return known.or(Some(letter).filter(|sign| "\\'\"?’‘“”".contains(*sign)));
        }
    };
    let length = scanner.rest().chars().take(most).take_while(|c| c.is_digit(radix)).count();
    let code = u32::from_str_radix(&scanner.rest()[..length], radix).ok()?;
    scanner.at += length;
    char::from_u32(code)
}
