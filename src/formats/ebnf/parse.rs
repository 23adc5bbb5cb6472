//! From any dialect's tokens to one tree. The nesting limit bounds the recursion here and in the
//! lowering.

use super::Dialect;
use super::token::{Bracket, Times, Token, Tokens};
use crate::diagnostic::{Diagnostic, MAX_ERRORS, Span};
use crate::error::{Error, Result};
use crate::formats::scanner::unclosed;
use crate::grammar::Terminal;
use crate::source::no_rules;
use crate::text::{composed, shortened};

const MAX_NESTING: usize = 200;
const MAX_OPERATORS: usize = 4;
pub(super) const MAX_COUNT: u32 = 100_000;

pub(super) enum Expression {
    Name(String, Span),
    Terminals(Vec<Terminal>),
    Prose(Span),
    /// Sequences to choose from.
    Choice(Vec<Sequence>),
    Repeat(Box<Self>, Times),
    /// ISO's `{ x }-`: a repetition without the empty word.
    NotEmpty(Box<Self>, Span),
    Difference(Box<[Self; 2]>, Span),
}

pub(super) type Sequence = (Vec<Expression>, Span);

pub(super) struct Rule {
    pub(super) name: String,
    pub(super) span: Span,
    pub(super) extends: bool,
    pub(super) alternatives: Vec<Sequence>,
}

pub(super) fn rules(text: &str, mut tokens: Tokens, dialect: Dialect) -> Result<Vec<Rule>> {
    let (mut rules, mut errors) = (Vec::new(), Vec::new());
    // A rule begins wherever a name is followed by a defining sign, so layout does not matter.
    let begins = |pair: &[(Token, Span)]| {
        matches!(pair, [(Token::Name(_), _), (Token::Defines | Token::Extends, _)])
    };
    while let Some(at) = tokens.windows(2).rposition(begins) {
        let mut body = tokens.split_off(at + 2);
        let (Some((sign, sign_span)), Some((Token::Name(name), span))) =
            (tokens.pop(), tokens.pop())
        else {
            break;
        };
        let stray = stray_line(text, &span, &body).filter(|_| dialect == Dialect::Abnf);
        body.reverse();
        let mut parser = Parser { text, rest: body, last: sign_span, dialect };
        match stray.map_or_else(|| parser.body(), Err) {
            Ok(alternatives) => rules.push(Rule {
                name: composed(&name).into(),
                span,
                extends: sign == Token::Extends,
                alternatives,
            }),
            Err(error) => errors.push(error),
        }
    }
    if let Some((_, span)) = tokens.first() {
        let line = shortened(text[span.start..].lines().next().unwrap_or_default(), 40);
        let error =
            Diagnostic::error(format!("`{line}` stands before the first rule")).at(span.clone());
        errors.push(error.with_help("if it is a title, make it a comment").or_other_format());
    }
    rules.reverse();
    match errors.is_empty() {
        true if rules.is_empty() => Err(no_rules()),
        true => Ok(rules),
        false => Err(Error::Malformed(errors.into_iter().rev().take(MAX_ERRORS).collect())),
    }
}

/// In ABNF a rule goes on only in lines that are indented further, which a page's footer is not.
fn stray_line(text: &str, name: &Span, body: &Tokens) -> Option<Diagnostic> {
    let indentation = |at: usize| {
        let before = text[..at].trim_end_matches(|c: char| c.is_whitespace() && c != '\n');
        let width = text[before.len()..at].chars().map(|c| if c == '\t' { 8 } else { 1 });
        (before.is_empty() || before.ends_with('\n')).then(|| width.sum::<usize>())
    };
    let own = indentation(name.start)?;
    let is_stray = |pair: &&[(Token, Span)]| {
        !matches!(pair[0].0, Token::Or | Token::Open(_))
            && matches!(pair[1].0, Token::Name(_))
            && indentation(pair[1].1.start).is_some_and(|width| width <= own)
    };
    let error =
        Diagnostic::error("this line neither begins a rule nor is indented to continue one");
    Some(
        error
            .at(body.windows(2).find(is_stray)?[1].1.clone())
            .with_help("write `name = …`, indent the line, or make it a comment with `;`"),
    )
}

struct Parser<'a> {
    text: &'a str,
    /// The next token is last.
    rest: Tokens,
    last: Span,
    dialect: Dialect,
}

type Parsed<T> = Result<T, Diagnostic>;

impl Parser<'_> {
    fn peek(&self) -> Option<&Token> {
        self.rest.last().map(|(token, _)| token)
    }

    fn take(&mut self) -> Option<Token> {
        let (token, span) = self.rest.pop()?;
        self.last = span;
        Some(token)
    }

    fn eat(&mut self, wanted: &Token) -> bool {
        self.peek() == Some(wanted) && self.take().is_some()
    }

    fn unexpected(&self) -> Diagnostic {
        let shown = shortened(&self.text[self.last.clone()], 40);
        Diagnostic::error(format!("`{shown}` cannot stand here")).at(self.last.clone())
    }

    fn body(&mut self) -> Parsed<Vec<Sequence>> {
        let alternatives = self.choice(0)?;
        self.eat(&Token::End);
        self.take().map_or(Ok(alternatives), |_| Err(self.unexpected()))
    }

    fn choice(&mut self, depth: usize) -> Parsed<Vec<Sequence>> {
        let mut alternatives = Vec::new();
        loop {
            let start = self.rest.last().map_or(self.last.start, |(_, span)| span.start);
            let mut items = Vec::new();
            while !self.sequence_ends() {
                if !self.eat(&Token::Comma) {
                    items.push(self.difference(depth)?);
                }
            }
            if items.is_empty() && self.dialect == Dialect::Abnf {
                let error =
                    Diagnostic::error("an alternative is missing after this").at(self.last.clone());
                return Err(error.with_help("the empty word is written \"\""));
            }
            alternatives.push((items, start.min(self.last.start)..self.last.end));
            if !self.eat(&Token::Or) {
                return Ok(alternatives);
            }
        }
    }

    fn sequence_ends(&self) -> bool {
        matches!(self.peek(), None | Some(Token::Or | Token::Close(_) | Token::End))
    }

    fn deeper(&self, depth: usize) -> Parsed<usize> {
        let error = || {
            Diagnostic::error(format!(
                "brackets and operators nest more than {MAX_NESTING} deep here"
            ))
        };
        (depth < MAX_NESTING).then_some(depth + 1).ok_or_else(|| {
            error().at(self.last.clone()).with_help("give an inner part a rule of its own")
        })
    }

    fn difference(&mut self, mut depth: usize) -> Parsed<Expression> {
        let mut whole = self.repetition(depth)?;
        while self.eat(&Token::Minus) {
            let sign = self.last.clone();
            depth = self.deeper(depth)?;
            whole = match whole {
                // ISO writes "one or more" as `{ x }-`.
                Expression::Repeat(body, Times { min: 0, max: None })
                    if self.sequence_ends() || self.peek() == Some(&Token::Comma) =>
                {
                    Expression::NotEmpty(body, sign)
                }
                whole => Expression::Difference(Box::new([whole, self.repetition(depth)?]), sign),
            };
        }
        Ok(whole)
    }

    fn repetition(&mut self, depth: usize) -> Parsed<Expression> {
        let mut whole = self.primary(depth)?;
        let mut operators = 0;
        while let Some(&Token::After(times)) = self.peek() {
            self.take();
            // Only brackets count towards the depth, so a run of operators must be short.
            operators += 1;
            if operators > MAX_OPERATORS {
                return Err(self.unexpected().with_help("put brackets around what is repeated"));
            }
            whole = Expression::Repeat(Box::new(whole), self.checked(times)?);
        }
        Ok(whole)
    }

    fn checked(&self, times: Times) -> Parsed<Times> {
        let error = match times.max {
            max if max.unwrap_or(0).max(times.min) > MAX_COUNT => {
                Diagnostic::error(format!("a repetition may count up to {MAX_COUNT}"))
                    .with_help("leave the upper bound open, or repeat a repetition")
            }
            Some(max) if max < times.min => {
                Diagnostic::error("this repetition's least count is above its greatest")
            }
            _ => return Ok(times),
        };
        Err(error.at(self.last.clone()))
    }

    fn primary(&mut self, depth: usize) -> Parsed<Expression> {
        let token = self.take().ok_or_else(|| {
            Diagnostic::error("the rule ends too early after this").at(self.last.clone())
        })?;
        let span = self.last.clone();
        Ok(match token {
            Token::Name(name) => Expression::Name(composed(&name).into(), span),
            Token::Terminals(terminals) => Expression::Terminals(terminals),
            Token::Prose => Expression::Prose(span),
            Token::Before(times) => {
                let times = self.checked(times)?;
                if let Some(Token::Before(_)) = self.peek() {
                    let error = Diagnostic::error("one count follows another").at(span);
                    return Err(error.with_help("write a count without blanks, as in `1*DIGIT`"));
                }
                Expression::Repeat(Box::new(self.primary(depth)?), times)
            }
            Token::Open(bracket) => {
                let inside = Expression::Choice(self.choice(self.deeper(depth)?)?);
                let (closer, max) = match bracket {
                    Bracket::Group => (")", None),
                    Bracket::Option => ("]", Some(Some(1))),
                    Bracket::Repeat => ("}", Some(None)),
                };
                if !self.eat(&Token::Close(bracket)) {
                    return Err(unclosed("bracket", span, closer));
                }
                match max {
                    Some(max) => Expression::Repeat(Box::new(inside), Times { min: 0, max }),
                    None => inside,
                }
            }
            _ => return Err(self.unexpected().with_help("quote it if it is a terminal")),
        })
    }
}
