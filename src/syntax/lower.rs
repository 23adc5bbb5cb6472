//! From the tree of a grammar text to a grammar.

use rustc_hash::FxHashSet;

use super::ast::{Directive, Kind, Line, Rule, Token, sorted, span_of};
use super::chunks::{Known, Notation, is_letter_name, normalized};
use super::{literals, slips, style};
use crate::diagnostic::{Diagnostic, MAX_ERRORS, Span};
use crate::error::{Error, Result};
use crate::grammar::spelling::EMPTY_WORDS;
use crate::grammar::{GrammarBuilder, Symbol, UnrestrictedGrammar};
use crate::source::{Reading, Source, no_rules};
use crate::text::composed;

pub(super) fn lower(
    reading: &mut Reading<'_>,
    lines: Vec<Line<Rule>>,
    notation: Option<Notation>,
    nltk: bool,
) -> Result<Source> {
    let text = reading.text;
    let ((directives, mut rules), mut header) = (sorted(lines), Header::default());
    let errors: Vec<_> = directives.iter().filter_map(|own| header.read(text, own).err()).collect();
    if rules.is_empty() && errors.is_empty() {
        return Err(no_rules());
    }
    style::strip_terminators(text, &mut rules, &mut reading.remarks);
    style::strip_weights(text, &mut rules, &mut reading.remarks);
    reading.remarks.extend(slips::warnings(text, &rules));
    let (known, notation, signs_cut) =
        style::settle_notation(text, &rules, notation, &mut reading.remarks);

    let builder = if header.exact { GrammarBuilder::exact() } else { GrammarBuilder::new() };
    let mut lowering = Lowering {
        reading,
        builder,
        known,
        notation,
        signs_cut,
        nltk,
        errors,
        noted: FxHashSet::default(),
    };
    let lefts: Vec<Vec<Symbol>> =
        rules.iter().map(|rule| lowering.side(&rule.left, true)).collect();
    let long_left = rules
        .iter()
        .zip(&lefts)
        .find(|(_, left)| left.len() > 1)
        .map(|(rule, _)| span_of(&rule.left).unwrap_or_default());
    let mut unrestricted = Vec::new();
    for (rule, left) in rules.iter().zip(&lefts) {
        if left.iter().all(|symbol| symbol.terminal().is_some()) {
            let error = Diagnostic::error(
                "this left side has no nonterminal, so the rule is not context-free or of any other type",
            );
            lowering.errors.push(
                error
                    .at(span_of(&rule.left))
                    .with_help("write one name, or <a name with blanks>, before the arrow"),
            );
        }
        if let [first, _, ..] = rule.left[..]
            && (is_number(first.text(text))
                || rule.left.iter().any(|token| token.is_bare(text, "=")))
        {
            let error =
                Diagnostic::error("something other than a nonterminal stands before this rule");
            lowering.errors.push(
                error
                    .at(first.span())
                    .with_help("remove numbers and wrappers such as `1.` or `P = {`"),
            );
        }
        for alternative in rule
            .alternatives
            .iter()
            .filter(|own| !matches!(own[..], [only] if only.is_bare(text, "∅")))
        {
            let right = lowering.side(alternative, false);
            match left[..] {
                [Symbol::Nonterminal(left)] if long_left.is_none() => {
                    lowering.reading.add_once(
                        &mut lowering.builder,
                        left,
                        right,
                        span_of(alternative).unwrap_or(rule.arrow.span()),
                    );
                }
                _ => unrestricted.push((left.clone(), right)),
            }
        }
    }
    let Lowering { reading, mut builder, mut errors, .. } = lowering;
    errors.truncate(MAX_ERRORS);
    let first = lefts.iter().flatten().find_map(|symbol| symbol.nonterminal());
    let Some(first) = first.filter(|_| errors.is_empty()) else {
        return Err(Error::Malformed(errors));
    };
    let (start, start_span) = header
        .start
        .map_or((builder.name(first).to_owned(), None), |(name, span)| (name, Some(span)));

    if let Some(culprit) = long_left {
        let start = builder.nonterminal(reading.start.unwrap_or(&start));
        return UnrestrictedGrammar::new(
            builder,
            start,
            unrestricted,
            culprit,
            "write one name as <a name>",
        )
        .map(Source::Unrestricted);
    }
    reading.finish_grammar(builder, (&start, start_span)).map(Source::Grammar)
}

/// `1.`, `2)` or `(3)`.
fn is_number(run: &str) -> bool {
    let digits = run.trim_start_matches('(').strip_suffix(['.', ')', ':']);
    digits.is_some_and(|digits| {
        !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit())
    })
}

/// What the directives say.
#[derive(Default)]
struct Header {
    start: Option<(String, Span)>,
    exact: bool,
}

impl Header {
    fn read(
        &mut self,
        text: &str,
        Directive { name, arguments }: &Directive,
    ) -> Result<(), Diagnostic> {
        let error = |message: &str, help: &str| {
            Err(Diagnostic::error(message).at(name.span()).with_help(help))
        };
        match (name.text(text), &arguments[..]) {
            ("%start", _) if self.start.is_some() => {
                return error("the start symbol is named twice", "remove one `%start`");
            }
            ("%start", [symbol]) => self.start = Some((name_of(text, *symbol)?, symbol.span())),
            ("%start", _) => return error("`%start` takes one name", "write `%start S`"),
            ("%tokens", [mode]) if mode.is_bare(text, "chars") => self.exact = true,
            ("%tokens", _) => {
                return error("`%tokens` takes the word `chars`", "write `%tokens chars`");
            }
            (other, _) => {
                let help = "a grammar takes `%start` and `%tokens`; for another format, name it with --from";
                return error(&format!("`{other}` is no directive of a grammar"), help);
            }
        }
        Ok(())
    }
}

/// The name that a bare, quoted or bracketed token stands for.
pub(super) fn name_of(text: &str, token: Token) -> Result<String, Diagnostic> {
    match token.kind {
        Kind::Bare => Ok(normalized(token.text(text)).into_owned()),
        _ => literals::text(token.text(text)).map_err(|error| error.at(token.span())),
    }
}

struct Lowering<'a, 'r> {
    reading: &'r mut Reading<'a>,
    builder: GrammarBuilder,
    known: Known<'a>,
    notation: Notation,
    /// Whether spaced runs such as `(Expr)` are cut around their names.
    signs_cut: bool,
    nltk: bool,
    errors: Vec<Diagnostic>,
    /// The runs that have had their remark.
    noted: FxHashSet<String>,
}

impl Lowering<'_, '_> {
    fn side(&mut self, tokens: &[Token], is_left: bool) -> Vec<Symbol> {
        let text = self.reading.text;
        let mut symbols = Vec::with_capacity(tokens.len());
        for &token in tokens {
            let lowered = match token.kind {
                Kind::Bare => {
                    self.run(token, tokens.len() == 1, is_left, &mut symbols);
                    continue;
                }
                Kind::Set => literals::set(token.text(text)).map(|set| Some(self.builder.set(set))),
                Kind::Angle => name_of(text, token)
                    .map(|name| Some(self.nonterminal(&name, token.span(), is_left))),
                _ if self.nltk => {
                    Ok(Some(self.builder.token(&composed(literals::inside(token.text(text))))))
                }
                _ => name_of(text, token)
                    .map(|token| (!token.is_empty()).then(|| self.builder.token(&token))),
            };
            match lowered {
                Ok(symbol) => symbols.extend(symbol),
                Err(error) => self.errors.push(error.at(token.span())),
            }
        }
        symbols
    }

    fn nonterminal(&mut self, name: &str, span: Span, defines: bool) -> Symbol {
        let nonterminal = self.builder.nonterminal(name);
        self.builder.mention(nonterminal, span, defines);
        nonterminal.into()
    }

    fn run(&mut self, token: Token, is_alone: bool, is_left: bool, symbols: &mut Vec<Symbol>) {
        let run = normalized(token.text(self.reading.text));
        if self.known.contains(&run) {
            return symbols.push(self.nonterminal(&run, token.span(), is_left));
        }
        if is_alone && EMPTY_WORDS.contains(&&*run) {
            return;
        }
        let pieces = match self.notation {
            Notation::Compact => self.known.cut_compact(&run),
            Notation::Spaced => match self.known.cut_at_signs(&run).filter(|_| self.signs_cut) {
                Some(pieces) => {
                    let note =
                        Diagnostic::note(format!("`{run}` is read as `{}`", pieces.join(" ")));
                    self.remark(
                        "",
                        note.at(token.span())
                            .with_help("put blanks between symbols, or quote it as one terminal"),
                    );
                    pieces
                }
                None => vec![&*run],
            },
        };
        let mut start = token.span().start;
        for piece in pieces {
            // Normalising can move the pieces, and then the whole run is marked.
            let span = if run.len() == token.span().len() {
                start..start + piece.len()
            } else {
                token.span()
            };
            start += piece.len();
            symbols.extend(self.piece(piece, span, is_left));
        }
    }

    fn piece(&mut self, piece: &str, span: Span, is_left: bool) -> Option<Symbol> {
        if self.known.contains(piece) || is_letter_name(piece) || self.nltk {
            return Some(self.nonterminal(piece, span, is_left));
        }
        if EMPTY_WORDS.contains(&piece) {
            // Among other symbols, λ is the lambda calculus's.
            if !["λ", "lambda", "\\lambda"].contains(&piece) {
                return None;
            }
            let note = Diagnostic::note(format!(
                "`{piece}` is read as a terminal here, since other symbols stand beside it"
            ));
            self.remark(piece, note.at(span).with_help("remove it if it means the empty word"));
        } else if piece.len() > 1 && self.builder.find(piece).is_some() {
            let warning = Diagnostic::warning(format!(
                "`{piece}` without angle brackets is read as a terminal"
            ));
            self.remark(
                piece,
                warning.at(span).with_help(format!("write `<{piece}>` for the nonterminal")),
            );
        }
        Some(self.builder.token(piece))
    }

    fn remark(&mut self, topic: &str, remark: Diagnostic) {
        if self.noted.insert(topic.to_owned()) {
            self.reading.remarks.push(remark);
        }
    }
}
