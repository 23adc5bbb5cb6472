//! What all views of one request share, and which function makes each.

use serde_json::Value;

use super::Settings;
use super::request::{Options, Request, View, refusal};
use crate::budget::Budget;
use crate::diagnostic::Diagnostic;
use crate::error::Result;
use crate::formats::Loaded;
use crate::grammar::Tokens;
use crate::render::{self, Block, Context, Detail, Renderer, Style, Subject};
use crate::source::Source;

/// The page steps through no longer run or trace.
pub(super) const MAX_STEPS_SHOWN: usize = 5_000;

#[derive(Default)]
pub(super) struct Shown {
    pub(super) blocks: Vec<Block>,
    /// What an interactive view needs beside the blocks.
    pub(super) data: Value,
    /// A grammar or an automaton that can become the document.
    pub(super) result: Option<Source>,
}

impl From<Vec<Block>> for Shown {
    fn from(blocks: Vec<Block>) -> Self {
        Self { blocks, ..Self::default() }
    }
}

impl Shown {
    pub(super) fn with_data(blocks: Vec<Block>, data: Value) -> Self {
        Self { blocks, data, result: None }
    }
}

pub(super) struct Job<'a> {
    pub(super) request: &'a Request,
    pub(super) loaded: &'a Loaded,
    pub(super) settings: &'a Settings,
    pub(super) renderer: Renderer,
    pub(super) search_budget: &'a Budget,
    pub(super) budget: Budget,
}

impl Job<'_> {
    pub(super) fn show(&self) -> Result<Shown> {
        match self.request.view {
            View::Diagnostics | View::Open | View::Check => self.check().map(Shown::from),
            View::Grammar => self.grammar(),
            View::Normal => self.normal_form(),
            View::Combine => self.combine(),
            View::Language => self.language(),
            View::Words => self.words().map(Shown::from),
            View::Tokens => self.tokens_of_word().map(Shown::from),
            View::Cyk => self.cyk(),
            View::Trees => self.trees(),
            View::Automaton => self.automaton(),
            View::Tables => self.tables().map(Shown::from),
            View::Compare => self.compare().map(Shown::from),
            View::Ambiguity => self.ambiguity().map(Shown::from),
            View::Grade => self.grade(),
            View::Derive => self.derive(),
            View::Stage => self.stage(),
        }
    }

    pub(super) fn is_download(&self) -> bool {
        self.request.format.is_some()
    }

    pub(super) fn options(&self) -> &Options {
        &self.request.options
    }

    pub(super) fn method(&self) -> &str {
        &self.request.method
    }

    pub(super) fn word(&self) -> &str {
        self.request.word.as_deref().unwrap_or_default()
    }

    pub(super) fn tokens(&self) -> Tokens {
        match self.options().tokens.as_str() {
            "chars" => Tokens::Chars,
            "words" => Tokens::Words,
            _ => self.settings.tokens,
        }
    }

    /// With its weights only if the view is asked to use them.
    pub(super) fn source(&self) -> Source {
        match &self.loaded.source {
            Source::Grammar(grammar) if !self.options().weights => {
                Source::Grammar(grammar.without_weights())
            }
            source => source.clone(),
        }
    }

    pub(super) fn second_source(&self) -> Result<Source> {
        let other =
            self.request.other.as_ref().ok_or_else(|| refusal("there is no second grammar"))?;
        let document = self.settings.read(other, &self.budget);
        Ok(document.map_err(|_| refusal("the second grammar cannot be read"))?.loaded.source)
    }

    /// Makes blocks with each detail that is wanted.
    pub(super) fn draw<T>(
        &self,
        details: &[(bool, Detail)],
        draw: impl FnOnce(&mut Context<'_>) -> Result<T>,
    ) -> Result<T> {
        let wanted = details.iter().filter(|(is_wanted, _)| *is_wanted);
        let renderer = &wanted.fold(self.renderer.clone(), |all, &(_, detail)| all.with(detail));
        let meter = &mut self.budget.meter("showing the result").without_step_limit();
        draw(&mut Context { renderer, subject: Subject::Unnamed, meter })
    }

    /// A report's own view, and its notes after it.
    pub(super) fn view(
        &self,
        report: &impl render::View,
        notes: &[Diagnostic],
        details: &[(bool, Detail)],
    ) -> Result<Vec<Block>> {
        let mut blocks = self.draw(details, |context| {
            context.meter.hold(report.bytes())?;
            report.blocks(context)
        })?;
        blocks.extend(notes.iter().map(note));
        Ok(blocks)
    }
}

pub(super) fn note(note: &Diagnostic) -> Block {
    Block::Paragraph(Style::Muted.of(format!("{}: {}", note.severity(), note.message())))
}
