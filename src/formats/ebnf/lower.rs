//! From the tree of any dialect to plain productions. Brackets and repetitions become helpers.

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use super::Dialect;
use super::parse::{Expression, Rule, Sequence};
use super::token::Times;
use crate::analysis::Shortest;
use crate::relation::Relation;

use crate::diagnostic::{Diagnostic, MAX_ERRORS, Span};
use crate::error::{Error, Result};
use crate::grammar::{CharSet, Grammar, GrammarBuilder, NonterminalId, Symbol, Terminal};
use crate::groups::{FastMap, FastSet};
use crate::source::Reading;
use crate::text::single_char;

/// A name that the file defines or uses.
struct Entry<'t> {
    nonterminal: NonterminalId,
    alternatives: Vec<&'t Sequence>,
    is_core: bool,
}

struct Lowering<'t, 'a, 'r> {
    reading: &'r mut Reading<'a>,
    dialect: Dialect,
    builder: GrammarBuilder,
    entries: FastMap<Cow<'t, str>, Entry<'t>>,
    /// Per entry, its characters if it derives only single ones. Filled only for differences.
    sets: Vec<Option<CharSet>>,
    /// What the helpers of the current rule are named after.
    stem: String,
    /// The helper of each `{ x }-`, with the place of its sign.
    not_empty: Vec<(NonterminalId, Span)>,
    errors: Vec<Diagnostic>,
}

pub(super) fn lower(
    reading: &mut Reading<'_>,
    rules: &[Rule],
    core: &[Rule],
    dialect: Dialect,
) -> Result<Grammar> {
    let builder =
        if dialect == Dialect::Bnf { GrammarBuilder::new() } else { GrammarBuilder::exact() };
    reading.meter.begin("expanding repetitions");
    let mut lowering = Lowering {
        reading,
        dialect,
        builder,
        entries: FastMap::default(),
        sets: Vec::new(),
        stem: String::new(),
        not_empty: Vec::new(),
        errors: Vec::new(),
    };
    let core: FxHashMap<Cow<'_, str>, &Rule> =
        core.iter().map(|rule| (lowering.key(&rule.name), rule)).collect();
    rules.iter().for_each(|rule| lowering.define(rule, &core));
    lowering.resolve_names(&core);
    for index in 0..lowering.entries.len() {
        let Entry { nonterminal, ref alternatives, .. } = lowering.entries[index];
        lowering.stem = format!("{}_", lowering.builder.name(nonterminal));
        for (items, span) in alternatives.clone() {
            let right = lowering.sequence(items)?;
            lowering.reading.add_once(&mut lowering.builder, nonterminal, right, span.clone());
        }
    }
    if !lowering.errors.is_empty() {
        lowering.errors.truncate(MAX_ERRORS);
        return Err(Error::Malformed(lowering.errors));
    }
    let wanted = lowering.reading.start.unwrap_or(if dialect == Dialect::Gbnf {
        "root"
    } else {
        &rules[0].name
    });
    let start = lowering
        .entries
        .get(&*lowering.key(wanted))
        .map_or(wanted, |entry| lowering.builder.name(entry.nonterminal))
        .to_owned();
    let Lowering { reading, builder, not_empty, .. } = lowering;
    reading.start = None;
    let grammar = reading.finish_grammar(builder, (&start, None))?;
    reading.remarks.extend(still_empty(&grammar, not_empty));
    Ok(grammar)
}

/// `{ x }-` is read as "one or more", which leaves the empty word in if `x` can be empty.
fn still_empty(grammar: &Grammar, repetitions: Vec<(NonterminalId, Span)>) -> Vec<Diagnostic> {
    if repetitions.is_empty() {
        return Vec::new();
    }
    let shortest = Shortest::new(grammar);
    let nullable = repetitions.into_iter().filter(|&(first, _)| shortest.is_nullable(first));
    let warning = Diagnostic::warning("this repetition keeps the empty word, which its body has")
        .with_help("`{ x }-` is read as one or more `x`; write `x` so that it is never empty");
    nullable.map(|(_, sign)| warning.clone().at(sign)).collect()
}

fn unbracketed(name: &str) -> &str {
    name.strip_prefix('<').and_then(|name| name.strip_suffix('>')).unwrap_or(name)
}

fn is_one_character(expression: &Expression) -> bool {
    let Expression::Terminals(terminals) = expression else { return false };
    matches!(&terminals[..], [Terminal::Token(text)] if single_char(text).is_some())
}

/// Calls `visit` on `expression` and all that it holds.
pub(super) fn walk<'t>(expression: &'t Expression, visit: &mut impl FnMut(&'t Expression)) {
    visit(expression);
    match expression {
        Expression::Choice(alternatives) => {
            alternatives.iter().flat_map(|(items, _)| items).for_each(|item| walk(item, visit))
        }
        Expression::Repeat(body, _) | Expression::NotEmpty(body, _) => walk(body, visit),
        Expression::Difference(sides, _) => sides.iter().for_each(|side| walk(side, visit)),
        _ => {}
    }
}

impl<'t> Lowering<'t, '_, '_> {
    /// What two spellings of one name have in common.
    fn key<'n>(&self, name: &'n str) -> Cow<'n, str> {
        match self.dialect {
            Dialect::Abnf if name.contains(char::is_uppercase) => name.to_lowercase().into(),
            Dialect::Iso if name.contains(' ') => unbracketed(name).replace(' ', "").into(),
            _ => unbracketed(name).into(),
        }
    }

    fn entry(&mut self, name: &'t str) -> &mut Entry<'t> {
        let key = self.key(name);
        let new = || Entry {
            nonterminal: self.builder.nonterminal(unbracketed(name)),
            alternatives: Vec::new(),
            is_core: false,
        };
        self.entries.entry(key).or_insert_with(new)
    }

    fn define(&mut self, rule: &'t Rule, core: &FxHashMap<Cow<'t, str>, &'t Rule>) {
        let (replaces, inherited) =
            (self.dialect == Dialect::Gbnf, core.get(&self.key(&rule.name)));
        let entry = self.entry(&rule.name);
        let warning = match (entry.alternatives.is_empty(), rule.extends, inherited) {
            (true, true, Some(core)) => {
                entry.alternatives.extend(&core.alternatives);
                None
            }
            (true, true, None) => Some("is extended with `=/`, but not defined before"),
            (false, false, _) if replaces => {
                entry.alternatives.clear();
                Some("is defined twice, and only this definition counts")
            }
            (false, false, _) => Some("is defined twice, and both definitions count"),
            _ => None,
        };
        entry.alternatives.extend(&rule.alternatives);
        let nonterminal = entry.nonterminal;
        self.builder.mention(nonterminal, rule.span.clone(), true);
        self.reading.remarks.extend(warning.map(|what| {
            Diagnostic::warning(format!("`{}` {what}", rule.name)).at(rule.span.clone())
        }));
    }

    /// Gives every used name its entry before any helper takes a name, and brings in core rules.
    fn resolve_names(&mut self, core: &FxHashMap<Cow<'t, str>, &'t Rule>) {
        let (mut uses, mut has_difference) = (Vec::new(), false);
        let mut index = 0;
        while let Some((_, entry)) = self.entries.get_index(index) {
            let (mut names, is_core): (Vec<(&str, &Span)>, _) = (Vec::new(), entry.is_core);
            for item in entry.alternatives.iter().flat_map(|&(items, _)| items) {
                walk(item, &mut |inner| match inner {
                    Expression::Name(name, span) => names.push((name, span)),
                    other => has_difference |= matches!(other, Expression::Difference(..)),
                });
            }
            for (name, span) in names {
                let key = self.key(name);
                match core.get(&key).filter(|_| !self.entries.contains_key(&key)) {
                    Some(rule) => {
                        let entry = self.entry(&rule.name);
                        (entry.alternatives, entry.is_core) =
                            (rule.alternatives.iter().collect(), true);
                    }
                    None if self.dialect == Dialect::Bnf
                        && !name.starts_with('<')
                        && !self.entries.contains_key(&key) =>
                    {
                        continue;
                    }
                    None => {
                        let &mut Entry { nonterminal, is_core: uses_core, .. } = self.entry(name);
                        if !is_core && !uses_core {
                            self.builder.mention(nonterminal, span.clone(), false);
                        }
                    }
                }
                uses.extend(self.entries.get_index_of(&key).map(|used| (index, used)));
            }
            index += 1;
        }
        if has_difference {
            self.sets = vec![None; index];
            for entry in Relation::new(index, uses).components().into_iter().flatten() {
                self.sets[entry] = self.union(self.entries[entry].alternatives.iter().copied());
            }
        }
    }

    fn union(&self, alternatives: impl Iterator<Item = &'t Sequence>) -> Option<CharSet> {
        let sets = alternatives
            .map(|(items, _)| if let [only] = &items[..] { self.characters(only) } else { None });
        Some(CharSet::union(&sets.collect::<Option<Vec<_>>>()?))
    }

    /// The characters of an expression that derives only single ones.
    fn characters(&self, expression: &'t Expression) -> Option<CharSet> {
        match expression {
            Expression::Name(name, _) => {
                self.sets[self.entries.get_index_of(&self.key(name))?].clone()
            }
            Expression::Terminals(terminals) if terminals.len() == 1 => terminals[0].chars(),
            // It derives nothing, and gets its warning as a name with no rules does.
            Expression::Prose(_) => Some(CharSet::default()),
            Expression::Choice(alternatives) => self.union(alternatives.iter()),
            Expression::Difference(sides, _) => {
                Some(self.characters(&sides[0])?.without(&self.characters(&sides[1])?))
            }
            _ => None,
        }
    }

    fn sequence(&mut self, items: &'t [Expression]) -> Result<Vec<Symbol>> {
        let mut symbols = Vec::new();
        for item in items {
            self.append(item, &mut symbols)?;
        }
        Ok(symbols)
    }

    fn alternatives(&mut self, expression: &'t Expression) -> Result<Vec<Vec<Symbol>>> {
        let Expression::Choice(alternatives) = expression else {
            return Ok(vec![self.sequence(std::slice::from_ref(expression))?]);
        };
        let distinct: Result<FastSet<_>> =
            alternatives.iter().map(|(items, _)| self.sequence(items)).collect();
        Ok(distinct?.into_iter().collect())
    }

    fn helper(&mut self, alternatives: impl FnOnce(Symbol) -> Vec<Vec<Symbol>>) -> Result<Symbol> {
        self.reading.meter.grow(400 + self.stem.len())?;
        let helper = self.builder.helper(&self.stem);
        alternatives(helper.into())
            .into_iter()
            .for_each(|right| self.builder.production(helper, right));
        Ok(helper.into())
    }

    fn append(&mut self, expression: &'t Expression, symbols: &mut Vec<Symbol>) -> Result<()> {
        match expression {
            Expression::Name(name, _) => symbols.push(match self.entries.get(&self.key(name)) {
                Some(entry) => entry.nonterminal.into(),
                None => self.builder.token(name),
            }),
            Expression::Terminals(terminals) => {
                symbols.extend(terminals.iter().map(|own| self.builder.terminal(own.clone())));
            }
            Expression::Prose(span) => {
                self.warn_of_prose(span);
                symbols.push(self.helper(|_| Vec::new())?);
            }
            Expression::NotEmpty(body, sign) => {
                let at = symbols.len();
                self.repeat(body, Times { min: 1, max: None }, symbols)?;
                self.not_empty.extend(symbols[at].nonterminal().map(|first| (first, sign.clone())));
            }
            Expression::Choice(_) => match self.alternatives(expression)? {
                mut only if only.len() == 1 => symbols.append(&mut only[0]),
                several => symbols.push(self.helper(|_| several)?),
            },
            Expression::Repeat(_, Times { max: Some(0), .. }) => {}
            Expression::Repeat(body, times) => self.repeat(body, *times, symbols)?,
            Expression::Difference(sides, sign) => match self.difference(expression, sides) {
                Ok(set) => symbols.push(self.builder.set(set)),
                Err(error) => self.errors.push(error.at(sign.clone())),
            },
        }
        Ok(())
    }

    fn warn_of_prose(&mut self, span: &Span) {
        let (what, help) = match self.dialect {
            Dialect::Gbnf => ("a token that only llama.cpp's model knows", "write out its text"),
            Dialect::W3c | Dialect::Bnf => ("a link to a rule elsewhere", "copy that rule here"),
            _ => ("a description in prose", "replace it by the rule that it describes"),
        };
        let warning = Diagnostic::warning(format!("this is {what}, so it derives nothing"));
        self.reading.remarks.push(warning.at(span.clone()).with_help(help));
    }

    fn difference(
        &mut self,
        whole: &'t Expression,
        sides: &[Expression; 2],
    ) -> Result<CharSet, Diagnostic> {
        if sides.iter().all(is_one_character) {
            return Err(Diagnostic::error(
                "this is a difference of two single characters, and no range",
            )
            .with_help("a range is written without quotes, as [0-9], or as \"0\" .. \"9\""));
        }
        walk(whole, &mut |operand| match operand {
            Expression::Name(name, _) => {
                if let Some(entry) = self.entries.get(&self.key(name)) {
                    self.builder.mark_as_operand(entry.nonterminal);
                }
            }
            Expression::Prose(span) => self.warn_of_prose(span),
            _ => {}
        });
        self.characters(whole).ok_or_else(|| {
            Diagnostic::error("a difference is read only between sets of single characters")
                .with_help("another difference need not be context-free; write out what remains")
        })
    }

    /// Each count has one derivation, so the repetition adds no ambiguity of its own.
    fn repeat(
        &mut self,
        body: &'t Expression,
        Times { min, max }: Times,
        symbols: &mut Vec<Symbol>,
    ) -> Result<()> {
        let mut choices = self.alternatives(body)?;
        let is_copied = min > 0 || max.is_some_and(|max| max > 1);
        if is_copied
            && !matches!(&choices[..], [only] if only.len() == 1 && self.builder.is_one_symbol(only[0]))
        {
            choices = vec![vec![self.helper(|_| choices)?]];
        }
        self.reading.meter.grow(min as usize * 64)?;
        (0..min).for_each(|_| symbols.extend(&choices[0]));
        let optional = |rest: Option<Symbol>| {
            let longer =
                choices.iter().map(|choice| choice.iter().copied().chain(rest).collect::<Vec<_>>());
            longer.filter(|right| !right.is_empty()).chain([Vec::new()]).collect()
        };
        let mut rest = None;
        match max {
            None => rest = Some(self.helper(|again| optional(Some(again)))?),
            Some(max) => {
                for _ in min..max {
                    rest = Some(self.helper(|_| optional(rest))?);
                }
            }
        }
        symbols.extend(rest);
        Ok(())
    }
}
