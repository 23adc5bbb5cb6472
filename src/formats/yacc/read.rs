//! From the tokens of a Yacc file to a grammar with precedence.

use std::iter::Peekable;

use rustc_hash::{FxHashMap, FxHashSet};

use super::lexer::{Name, Token, tokens};
use crate::diagnostic::{Diagnostic, MAX_ERRORS, Span};
use crate::error::{Error, Result};
use crate::grammar::{Associativity, GrammarBuilder, Names, Precedence, Symbol};
use crate::source::{Reading, Source, no_rules};
use crate::text::shortened;

/// One alternative. `None` stands for an action in its middle.
struct Alternative {
    left: (String, Span),
    items: Vec<Option<(Name, Span)>>,
    ranked_as: Option<Name>,
}

#[derive(Default)]
struct File {
    declared: FxHashSet<Name>,
    aliases: FxHashMap<Name, Name>,
    ranks: Vec<(Name, Precedence)>,
    levels: u32,
    /// Set by `%no-default-prec`: a production is not ranked by its last terminal.
    needs_prec: bool,
    start: Option<(String, Span)>,
    alternatives: Vec<Alternative>,
    errors: Vec<Diagnostic>,
}

type Stream<'a> = Peekable<std::vec::IntoIter<(Token<'a>, Span)>>;

pub(in crate::formats) fn read(reading: &mut Reading<'_>) -> Result<Source> {
    let mut stream = tokens(reading.text)?.into_iter().peekable();
    let mut file = File::default();
    let mut left = None;
    while let Some((token, span)) = stream.next().filter(|_| file.errors.len() < MAX_ERRORS) {
        match (token, &left) {
            (Token::Separator | Token::Semicolon, _) => {}
            (Token::Directive(name), _) => file.declaration(name, &mut stream),
            (Token::Left(name), _) => {
                file.alternative(left.insert((name, span)).clone(), &mut stream)
            }
            (Token::Bar, Some(left)) => file.alternative(left.clone(), &mut stream),
            _ => {
                let error = Diagnostic::error(format!(
                    "`{}` belongs to no rule or declaration",
                    shortened(&reading.text[span.clone()], 40)
                ));
                file.errors.push(
                    error.at(span).with_help(
                        "a rule reads `name : a b | c ;`, and a title belongs in /* … */",
                    ),
                );
                while stream
                    .next_if(|(token, _)| !matches!(token, Token::Left(_) | Token::Directive(_)))
                    .is_some()
                {}
            }
        }
    }
    if !file.errors.is_empty() {
        return Err(Error::Malformed(file.errors));
    }
    file.lower(reading)
}

impl File {
    /// A directive that does not shape the grammar is skipped with its arguments.
    fn declaration(&mut self, directive: &str, stream: &mut Stream<'_>) {
        let associativity = match directive {
            "left" => Some(Associativity::Left),
            "right" => Some(Associativity::Right),
            "nonassoc" | "binary" => Some(Associativity::Forbidden),
            "precedence" => Some(Associativity::Unknown),
            _ => None,
        };
        self.levels += u32::from(associativity.is_some());
        if let Some(negation) = directive.replace('_', "-").strip_suffix("default-prec") {
            self.needs_prec = negation == "no-";
        }
        let mut named = None;
        while let Some((token, span)) = stream
            .next_if(|(token, _)| matches!(token, Token::Name(_) | Token::Number(_) | Token::Code))
        {
            let Token::Name(name) = token else { continue };
            match (directive, associativity, name) {
                (_, Some(associativity), name) => {
                    self.declared.insert(name.clone());
                    self.ranks.push((name, Precedence { level: self.levels, associativity }));
                }
                ("token" | "term", _, alias @ Name::Text(_)) => {
                    self.aliases.extend(named.take().map(|name| (alias, name)))
                }
                ("token" | "term", _, name) => _ = self.declared.insert(named.insert(name).clone()),
                ("start", _, Name::Identifier(name)) => _ = self.start.get_or_insert((name, span)),
                _ => {}
            }
        }
    }

    fn alternative(&mut self, left: (String, Span), stream: &mut Stream<'_>) {
        let (mut items, mut ranked_as) = (Vec::new(), None);
        let belongs = |(token, _): &(Token<'_>, Span)| {
            matches!(
                token,
                Token::Name(_)
                    | Token::Code
                    | Token::Directive(
                        "prec" | "empty" | "dprec" | "merge" | "expect" | "expect-rr"
                    )
            )
        };
        while let Some((token, span)) = stream.next_if(belongs) {
            match token {
                Token::Name(name) => items.push(Some((name, span))),
                Token::Code => items.push(None),
                Token::Directive("prec") => {
                    match stream.next_if(|(token, _)| matches!(token, Token::Name(_))) {
                        Some((Token::Name(name), _)) => ranked_as = Some(name),
                        _ => self.errors.push(
                            Diagnostic::error("`%prec` must be followed by a terminal").at(span),
                        ),
                    }
                }
                _ => _ = stream.next_if(|(token, _)| matches!(token, Token::Number(_))),
            }
        }
        items.pop_if(|last| last.is_none());
        self.alternatives.push(Alternative { left, items, ranked_as });
    }

    fn resolved<'n>(&'n self, name: &'n Name) -> &'n Name {
        self.aliases.get(name).unwrap_or(name)
    }

    fn lower(&self, reading: &mut Reading<'_>) -> Result<Source> {
        let mut builder = GrammarBuilder::new();
        for Alternative { left: (name, span), .. } in &self.alternatives {
            if self.declared.contains(&Name::Identifier(name.clone())) {
                return Err(Diagnostic::error(format!(
                    "`{name}` is declared as a terminal, but has rules"
                ))
                .at(span.clone())
                .into());
            }
            let left = builder.nonterminal(name);
            builder.mention(left, span.clone(), true);
        }
        let ranks: FxHashMap<&Name, Precedence> =
            self.ranks.iter().map(|(name, rank)| (self.resolved(name), *rank)).collect();
        let symbols = self.symbols(&mut builder, &mut reading.remarks);
        for (name, symbol) in &symbols {
            if let (Some(terminal), Some(&rank)) = (symbol.terminal(), ranks.get(name)) {
                builder.rank_terminal(terminal, rank);
            }
        }
        for Alternative { left: (name, _), items, ranked_as } in &self.alternatives {
            let right: Vec<Symbol> = (items.iter())
                .map(|item| match item {
                    Some((name, _)) => symbols[self.resolved(name)],
                    // Bison reduces an empty rule to run the action, which can cause conflicts.
                    None => {
                        let action = builder.helper("action");
                        builder.production(action, []);
                        action.into()
                    }
                })
                .collect();
            let left = builder.nonterminal(name);
            builder.production(left, right);
            let last_terminal = items
                .iter()
                .flatten()
                .map(|(name, _)| name)
                .rfind(|name| symbols[self.resolved(name)].terminal().is_some());
            if let Some(&rank) = ranked_as
                .as_ref()
                .or(last_terminal.filter(|_| !self.needs_prec))
                .and_then(|name| ranks.get(self.resolved(name)))
            {
                builder.rank_last_production(rank);
            }
        }
        let (start, span) = self
            .start
            .as_ref()
            .or(self.alternatives.first().map(|first| &first.left))
            .ok_or_else(no_rules)?;
        reading.finish(builder, (start, Some(span.clone())))
    }

    /// The symbol of each name in a rule. A terminal is typed as its name or its literal's text.
    fn symbols(
        &self,
        builder: &mut GrammarBuilder,
        remarks: &mut Vec<Diagnostic>,
    ) -> FxHashMap<&Name, Symbol> {
        let (mut symbols, mut texts) = (FxHashMap::default(), Names::default());
        for (name, span) in
            self.alternatives.iter().flat_map(|alternative| &alternative.items).flatten()
        {
            let name = self.resolved(name);
            let (Name::Identifier(text) | Name::Character(text) | Name::Text(text)) = name;
            symbols.entry(name).or_insert_with(|| {
                if let Name::Identifier(_) = name {
                    if let Some(nonterminal) = builder.find(text) {
                        return nonterminal.into();
                    }
                    if !self.declared.contains(name) && text != "error" {
                        let warning = Diagnostic::warning(format!(
                            "`{text}` has no rules and is not declared, so it is read as a terminal"
                        ));
                        remarks.push(
                            warning
                                .at(span.clone())
                                .with_help(format!("declare it with `%token {text}`")),
                        );
                    }
                }
                let index = texts.fresh(if text.is_empty() { "\"\"" } else { text });
                if texts.get(index) != text {
                    remarks.push(
                        Diagnostic::note(format!(
                            "this terminal is typed as `{}`, to tell it from another",
                            texts.get(index)
                        ))
                        .at(span.clone()),
                    );
                }
                builder.token(texts.get(index))
            });
        }
        symbols
    }
}
