//! How a text is cut.

use std::ops::Range;

use crate::cyk::{Input, Parser};
use crate::error::Result;
use crate::grammar::{Alphabet, TerminalId};

/// One piece of a text.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Token {
    /// `None` for a piece that is no terminal. A lexer stops there.
    pub terminal: Option<TerminalId>,
    /// Its bytes in the report's text.
    pub span: Range<usize>,
    /// Its line, from 1.
    pub line: usize,
    /// Its column in characters, from 1.
    pub column: usize,
    /// Whether the lexer keeps it from the parser, on another channel.
    pub is_hidden: bool,
}

/// The answer of [`tokens`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct TokensReport {
    /// The alphabet that the terminals belong to.
    pub alphabet: Alphabet,
    /// The text as it was read.
    pub text: String,
    /// Its pieces, without those that are skipped.
    pub tokens: Vec<Token>,
}

impl TokensReport {
    /// The first piece that is no terminal.
    pub fn unknown(&self) -> Option<&Token> {
        self.tokens.iter().find(|token| token.terminal.is_none())
    }
}

/// The tokens that the grammar's lexer finds in a text. Without a lexer, they are the pieces that
/// [`Parser::read`] gives.
///
/// # Errors
/// As for [`recognize`](super::recognize).
pub fn tokens(parser: &Parser, input: &(impl Input + ?Sized)) -> Result<TokensReport> {
    let (alphabet, meter) = (parser.grammar().alphabet().clone(), &mut parser.meter());
    let word = parser.word(input, meter)?;
    let text = word.text().to_owned();
    meter.hold(text.len())?;
    let token = |terminal, span, is_hidden| Token { terminal, span, line: 1, column: 1, is_hidden };
    let mut tokens = Vec::new();
    if let (Some(lexer), true) = (alphabet.lexer(), word.is_lexed) {
        let mut lexemes = lexer.lexemes(&text, meter);
        while let Some(next) = lexemes.token()? {
            meter.push(&mut tokens, token(next.terminal, next.span, next.is_hidden))?;
        }
        lexemes.finish(meter)?;
    } else {
        let pieces = (0..word.len()).map(|at| token(word.terminal(at), word.span(at), false));
        meter.extend(&mut tokens, pieces)?;
    }
    let (mut done, mut line, mut column) = (0, 1, 1);
    for token in &mut tokens {
        for character in text[done..token.span.start].chars() {
            (line, column) = if character == '\n' { (line + 1, 1) } else { (line, column + 1) };
        }
        (done, token.line, token.column) = (token.span.start, line, column);
    }
    Ok(TokensReport { alphabet, text, tokens })
}
