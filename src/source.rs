//! What a file can hold, and the state that all readers share.

use crate::analysis::Suspects;
use crate::budget::{Budget, Meter};
use crate::diagnostic::{Diagnostic, Severity, Span, closest};
use crate::error::{Error, Result};
use crate::grammar::{Grammar, GrammarBuilder, NonterminalId, Symbol, UnrestrictedGrammar};
use crate::pda::{Pda, PdaBuilder, Translation};

/// A description of a language.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Source {
    /// A context-free grammar.
    Grammar(Grammar),
    /// A pushdown automaton.
    Pda(Pda),
    /// A grammar with a longer left side.
    Unrestricted(UnrestrictedGrammar),
}

impl Source {
    /// The grammar itself, or a grammar of the automaton's language.
    ///
    /// # Errors
    /// [`Error::Unsuitable`] if it is not context-free, and [`Error::Limit`].
    pub fn to_grammar(&self, budget: &Budget) -> Result<Grammar> {
        match self {
            Self::Grammar(grammar) => Ok(grammar.clone()),
            _ => self.grammar(&mut budget.meter("reading the source")),
        }
    }

    /// About the memory that it holds, where it is context-free.
    #[cfg(feature = "cli")]
    pub(crate) fn bytes(&self) -> usize {
        match self {
            Self::Grammar(grammar) => grammar.bytes(),
            Self::Pda(pda) => pda.bytes(),
            Self::Unrestricted(_) => 0,
        }
    }

    /// [`to_grammar`](Self::to_grammar) for a job, which is charged for the source as well.
    pub(crate) fn grammar(&self, meter: &mut Meter) -> Result<Grammar> {
        match self {
            Self::Grammar(grammar) => meter.hold(grammar.bytes()).map(|()| grammar.clone()),
            Self::Pda(pda) => Ok(Translation::new(pda, meter)?.grammar),
            Self::Unrestricted(grammar) => Err(Error::unsuitable(grammar.refusal.clone())),
        }
    }
}

/// What speaks against a reading of a grammar.
#[derive(Clone, Copy, Default)]
pub(crate) struct Faults {
    /// The warnings about how the text is spelled.
    pub(crate) slips: usize,
    /// The nonterminals that have no rules, derive no word or cannot be reached.
    pub(crate) useless: usize,
    pub(crate) has_no_words: bool,
    /// Whether a terminal spells out names that have rules.
    pub(crate) may_be_compact: bool,
}

/// One reading of one text.
pub(crate) struct Reading<'a> {
    pub(crate) text: &'a str,
    pub(crate) meter: Meter,
    /// The start symbol that the caller asks for, in place of the text's own.
    pub(crate) start: Option<&'a str>,
    /// Whether the extension or the caller has named the format, so that it is no guess.
    pub(crate) is_format_named: bool,
    /// Warnings and notes.
    pub(crate) remarks: Vec<Diagnostic>,
    pub(crate) faults: Faults,
    /// The index and the place of each production that may count only once.
    written: Vec<(usize, Span)>,
}

impl<'a> Reading<'a> {
    pub(crate) fn new(text: &'a str, start: Option<&'a str>, meter: Meter) -> Self {
        Self {
            text,
            meter,
            start,
            is_format_named: true,
            remarks: Vec::new(),
            faults: Faults::default(),
            written: Vec::new(),
        }
    }

    /// Adds a production that counts once, however often it is written.
    pub(crate) fn add_once(
        &mut self,
        builder: &mut GrammarBuilder,
        left: NonterminalId,
        right: Vec<Symbol>,
        span: Span,
    ) {
        self.written.push((builder.production_count(), span));
        builder.production(left, right);
    }

    /// Seals the grammar and warns about its symbols. `declared` is the text's own start symbol.
    pub(crate) fn finish_grammar(
        &mut self,
        mut builder: GrammarBuilder,
        declared: (&str, Option<Span>),
    ) -> Result<Grammar> {
        let is_warning = |remark: &&Diagnostic| remark.severity() == Severity::Warning;
        self.faults.slips = self.remarks.iter().filter(is_warning).count();
        for (left, span) in builder.remove_repeats(std::mem::take(&mut self.written)) {
            let message = format!(
                "this alternative of `{}` is written twice, and counts once",
                builder.name(left)
            );
            self.remarks
                .push(Diagnostic::warning(message).at(span).with_help("remove one of the two"));
        }
        let mentions = builder.take_mentions();
        let defined = mentions
            .iter()
            .enumerate()
            .filter(|(_, mention)| mention.as_ref().is_some_and(|mention| mention.defines));
        let defined = defined.map(|(index, _)| NonterminalId::new(index));
        let (name, span) = self.start.map_or(declared, |name| (name, None));
        let bracketed = name.strip_prefix('<').and_then(|name| name.strip_suffix('>'));
        let found = builder.find(name).or_else(|| builder.find(bracketed?));
        let Some(start) = found.filter(|&start| defined.clone().any(|other| other == start)) else {
            let help = match closest(name, defined.map(|other| builder.name(other))) {
                Some(similar) => format!("did you mean `{similar}`?"),
                None => "name a nonterminal that stands on a left side".to_owned(),
            };
            let error = Diagnostic::error(format!("the start symbol `{name}` has no rules"));
            return Err(error.at(span).with_help(help).into());
        };
        let grammar = builder.metered(start, &mut self.meter)?;
        let suspects = Suspects::of(&grammar, &mentions);
        (self.faults.useless, self.faults.has_no_words) = (suspects.count(), suspects.has_start());
        self.remarks.extend(suspects.warnings());
        Ok(grammar)
    }

    /// Seals the automaton and warns about its states.
    pub(crate) fn finish_pda(&mut self, builder: PdaBuilder) -> Result<Source> {
        if let Some(name) = self.start
            && !builder.leaves_start()
        {
            return Err(
                Diagnostic::error(format!("no move leaves the start state `{name}`")).into()
            );
        }
        self.remarks.extend(builder.warnings());
        builder.metered(&mut self.meter).map(Source::Pda)
    }
}

pub(crate) fn no_rules() -> Error {
    Diagnostic::error("the source has no rules")
        .with_help("write a rule such as `S -> a S b | ε`")
        .into()
}
