//! Cutting text into lines of tokens.

use logos::Logos;

use super::ast::{Kind, Token};
use super::literals::{closing_quote, is_prime, set_length};

/// What can be told without context. [`lines`] joins neighbouring letters and signs.
#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
enum Atom {
    #[regex(r"[\s\u{200b}\u{feff}--\n]+")]
    Blank,
    #[regex(
        r"--?>|==?>|::?=|[–—−]>|[→⟶⇒⟹➔➝↦]|\\(to|rightarrow|longrightarrow|Rightarrow)",
        priority = 3
    )]
    Arrow,
    #[regex(r"[|∣｜]|\\mid", priority = 3)]
    Bar,
    #[regex(r#"["'“”„‘’]"#)]
    Quote,
    #[token("<")]
    AngleOpens,
    #[token("%[")]
    SetOpens,
    #[regex(r"[0-9A-Za-z_]+|\\[A-Za-z]+", priority = 2)]
    Letters,
    #[regex(r"[^\n]", priority = 1)]
    Sign,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Dialect {
    Grammar,
    /// A backslash escapes nothing.
    Nltk,
    /// Commas and brackets are tokens of their own.
    Automaton,
}

/// The tokens of each line that is neither blank nor a comment.
pub(super) fn lines(text: &str, dialect: Dialect) -> impl Iterator<Item = Vec<Token>> + '_ {
    let mut next = 0;
    let mut lines = text.split('\n').peekable();
    std::iter::from_fn(move || {
        let (offset, line) = (next, lines.next()?);
        next += line.len() + 1;
        let content = line.trim_start_matches(|c: char| c.is_whitespace() || c == '\u{feff}');
        if content.starts_with('#') || content.starts_with("//") {
            return Some(Vec::new());
        }
        let found = tokens(line, offset, dialect);
        // BNF has no escapes, and writes a line end by breaking the line between two quotes.
        let is_broken = found
            .last()
            .is_some_and(|last| last.kind == Kind::UnclosedQuote && last.text(text) == "\"");
        let Some(rest) = lines.next_if(|rest| is_broken && rest.starts_with('"')) else {
            return Some(found);
        };
        next += rest.len() + 1;
        Some(tokens(&text[offset..next - 1], offset, dialect))
    })
    .filter(|tokens| !tokens.is_empty())
}

fn tokens(line: &str, offset: usize, dialect: Dialect) -> Vec<Token> {
    let mut lexer = Atom::lexer(line);
    let mut tokens: Vec<Token> = Vec::new();
    while let Some(atom) = lexer.next() {
        let start = lexer.span().start;
        let touching = tokens
            .last()
            .filter(|last| last.kind == Kind::Bare && last.span().end == offset + start);
        let glued_to = touching.map(|last| last.span().start);
        let rest = &line[start..];
        let (kind, length) = match atom.unwrap_or(Atom::Sign) {
            Atom::Blank => continue,
            Atom::Arrow => (Kind::Arrow, None),
            Atom::Bar => (Kind::Bar, None),
            Atom::Quote if glued_to.is_some() && continues_name(&line[..start], rest) => {
                (Kind::Bare, None)
            }
            Atom::Quote => enclosed(
                closing_quote(rest, dialect != Dialect::Nltk),
                rest,
                Kind::Quoted,
                Kind::UnclosedQuote,
            ),
            Atom::SetOpens => enclosed(set_length(rest), rest, Kind::Set, Kind::UnclosedSet),
            Atom::AngleOpens => {
                angle_length(rest).map_or((Kind::Bare, None), |n| (Kind::Angle, Some(n)))
            }
            Atom::Sign if dialect == Dialect::Automaton => (punctuation(lexer.slice()), None),
            Atom::Letters | Atom::Sign => (Kind::Bare, None),
        };
        if let Some(length) = length {
            lexer.bump(length - lexer.span().len());
        }
        let end = offset + lexer.span().end;
        match glued_to {
            Some(start) if kind == Kind::Bare => {
                *tokens.last_mut().expect("it touches") = Token::new(kind, start..end)
            }
            _ => tokens.push(Token::new(kind, offset + start..end)),
        }
    }
    tokens
}

fn enclosed(
    length: Option<usize>,
    rest: &str,
    closed: Kind,
    unclosed: Kind,
) -> (Kind, Option<usize>) {
    length.map_or((unclosed, Some(rest.len())), |length| (closed, Some(length)))
}

/// An apostrophe right after a name is a prime.
fn continues_name(before: &str, rest: &str) -> bool {
    let ends_name = |c: char| c.is_alphanumeric() || is_prime(c) || "_}".contains(c);
    rest.starts_with(is_prime) && before.ends_with(ends_name)
}

/// The length of `<a name>`. In `E < E | E > E` and in `a <= b` the sign is a terminal.
fn angle_length(rest: &str) -> Option<usize> {
    let inside = &rest[1..];
    if inside.starts_with(|c: char| c.is_whitespace() || "=->\"'".contains(c)) {
        return None;
    }
    let mut characters = inside.char_indices();
    while let Some((at, character)) = characters.next() {
        match character {
            '\\' => _ = characters.next(),
            '>' if !inside[..at].ends_with(char::is_whitespace) => return Some(at + 2),
            '<' | '>' | '|' => return None,
            _ => {}
        }
    }
    None
}

fn punctuation(sign: &str) -> Kind {
    match sign {
        "," => Kind::Comma,
        "=" | "∋" => Kind::Equals,
        "(" => Kind::Open,
        ")" => Kind::Close,
        "{" => Kind::OpenBrace,
        "}" => Kind::CloseBrace,
        _ => Kind::Bare,
    }
}
