//! The tokens of a Yacc file, up to its second `%%`.

use std::iter::Peekable;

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

impl Name {
    pub(super) fn text(&self) -> &str {
        let (Self::Identifier(text) | Self::Character(text) | Self::Text(text)) = self;
        text
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Token<'a> {
    Name(Name),
    /// An identifier and the colon after it.
    Left(String),
    /// Without its `%`.
    Directive(&'a str),
    Number(u32),
    Code {
        /// The greatest `n` of a `$n` in it.
        highest_value: u32,
    },
    /// A type in angle brackets.
    Tag,
    /// The name in `[name]`.
    Label(&'a str),
    Equals,
    /// A sign that means nothing anywhere.
    Stray(char),
    Bar,
    Semicolon,
    Separator,
}

pub(super) type Stream<'a> = Peekable<std::vec::IntoIter<(Token<'a>, Span)>>;

pub(super) fn tokens<'a>(
    text: &'a str,
    remarks: &mut Vec<Diagnostic>,
) -> Result<Vec<(Token<'a>, Span)>, Diagnostic> {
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
            '%' if scanner.peek().is_some_and(|c| c.is_ascii_alphabetic()) => Token::Directive(
                scanner.take_while(|c| c.is_ascii_alphanumeric() || "_-".contains(c)),
            ),
            '{' => Token::Code { highest_value: skip_code(&mut scanner, start, false)? },
            '<' => skip_tag(&mut scanner, start).map(|()| Token::Tag)?,
            '[' => label(&mut scanner).ok_or_else(|| stray('[').at(start..start + 1))?,
            '#' if scanner.rest().starts_with("line") => {
                scanner.skip_line();
                continue;
            }
            // `_("text")` marks an alias for translation.
            '_' if scanner.eat("(\"") => {
                let alias = literal(&mut scanner, '"')?;
                scanner.eat(")");
                Token::Name(Name::Text(alias))
            }
            ',' => {
                let warning = Diagnostic::warning("this `,` is read as a blank, as Bison does");
                let help = "remove it, or write ',' for the terminal";
                remarks.push(warning.at(start..start + 1).with_help(help));
                continue;
            }
            '=' => Token::Equals,
            '|' => Token::Bar,
            ';' => Token::Semicolon,
            ':' => {
                tokens.pop_if(|(token, _)| matches!(token, Token::Label(_)));
                let Some((Token::Name(Name::Identifier(name)), span)) = tokens.pop() else {
                    let error = Diagnostic::error("a colon must follow the name of a rule");
                    return Err(error.at(start..start + 1));
                };
                tokens.push((Token::Left(name), span));
                continue;
            }
            '\'' | '‘' | '’' => Token::Name(Name::Character(literal(&mut scanner, first)?)),
            '"' | '“' | '”' | '„' => Token::Name(Name::Text(literal(&mut scanner, first)?)),
            '0'..='9' => {
                scanner.at = start;
                let radix = if scanner.eat("0x") || scanner.eat("0X") { 16 } else { 10 };
                Token::Number(scanner.number(radix).unwrap_or(0))
            }
            _ if first.is_alphabetic() || "_.".contains(first) => {
                scanner.take_while(is_in_name);
                Token::Name(Name::Identifier(text[scanner.since(start)].to_owned()))
            }
            _ => Token::Stray(first),
        };
        let span = scanner.since(start);
        if let Token::Name(name) = &token
            && let Some(fault) = fault_in(name, &text[span.clone()])
        {
            remarks.push(Diagnostic::warning(format!("Bison refuses {fault}")).at(span.clone()));
        }
        tokens.push((token, span));
    }
    Ok(tokens)
}

pub(super) fn stray(sign: char) -> Diagnostic {
    Diagnostic::error(format!("`{sign}` means nothing here in Yacc")).with_help(format!(
        "as a terminal it is written '{sign}', and a comment is written /* … */"
    ))
}

fn is_in_name(character: char) -> bool {
    character.is_alphanumeric() || "_.-".contains(character)
}

/// What Bison has against a name that is read all the same. `written` includes its quotes.
fn fault_in(name: &Name, written: &str) -> Option<&'static str> {
    let is_one_byte = name.text().chars().count() == 1 && written.is_ascii();
    Some(match name {
        Name::Identifier(text) if text.is_ascii() => return None,
        Name::Identifier(_) => "a name with letters outside ASCII",
        _ if !written.starts_with(|c: char| c.is_ascii()) => "curly quotes",
        _ if name.text().contains('\0') => "the zero character in a literal",
        Name::Character(text) if !is_one_byte || text.chars().any(|c| c > '\u{ff}') => {
            "single quotes around anything but one byte"
        }
        _ => return None,
    })
}

/// After a `[`, reads `name]`.
fn label<'a>(scanner: &mut Scanner<'a>) -> Option<Token<'a>> {
    scanner.skip_blanks();
    let name = scanner.take_while(is_in_name);
    scanner.skip_blanks();
    (!name.is_empty() && scanner.eat("]")).then_some(Token::Label(name))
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
/// Returns the greatest `n` of a `$n`.
fn skip_code(
    scanner: &mut Scanner<'_>,
    start: usize,
    is_prologue: bool,
) -> Result<u32, Diagnostic> {
    let opened = scanner.since(start);
    let (mut depth, mut highest_value) = (1, 0);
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
            Some('$') => highest_value = highest_value.max(scanner.number(10).unwrap_or(0)),
            Some(_) => {}
        }
    }
    Ok(highest_value)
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

/// A literal's text. C's escapes stand for bytes, so several can make up one character of UTF-8.
fn literal(scanner: &mut Scanner<'_>, opener: char) -> Result<String, Diagnostic> {
    let opened = scanner.at - opener.len_utf8()..scanner.at;
    let (mut text, mut bytes) = (String::new(), Vec::new());
    loop {
        let start = scanner.at;
        let is_escaped = scanner.eat("\\");
        let character = match if is_escaped { escape(scanner) } else { scanner.bump() } {
            None if is_escaped => {
                return Err(Diagnostic::error("this escape is unknown").at(scanner.since(start)));
            }
            Some(escaped) if is_escaped => escaped,
            None | Some('\n') => {
                return Err(unclosed("quote", opened, &closers(opener)[0].to_string()));
            }
            // Bytes that are no UTF-8 are taken for Latin-1.
            Some(closer) if closers(opener).contains(&closer) => {
                return Ok(String::from_utf8(bytes).unwrap_or(text));
            }
            Some(character) => character,
        };
        text.push(character);
        match u8::try_from(character) {
            Ok(byte) if is_escaped => bytes.push(byte),
            _ => bytes.extend(character.encode_utf8(&mut [0; 4]).bytes()),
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
