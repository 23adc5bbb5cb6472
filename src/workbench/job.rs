//! Which report answers each view of a whole source.

use serde_json::{Value, json};

use super::request::{Request, View, refusal};
use super::{Settings, wire};
use crate::budget::Budget;
use crate::diagnostic::Diagnostic;
use crate::error::Result;
use crate::formats::Loaded;
use crate::language::Search;
use crate::render::{self, Block, Context, Detail, Renderer, Style, Subject, views};
use crate::report::{self, PdaOptions, TableOptions};
use crate::source::Source;
use crate::transform::{self, CnfOptions, Order, Stage};
use crate::{ll, lr, pda};

const MAX_STEPS_SHOWN: usize = 5_000;
const MAX_EXAMPLES: usize = 20;

/// The parser classes follow each key press, so they get this share of a job's steps.
const CLASSES_SHARE: u64 = 20;

/// Up to these sizes the page shows the parts of a table.
const MAX_LL_ENTRIES: usize = 20_000;
const MAX_TABLE_STATES: usize = 1_000;
const MAX_ITEM_STATES: usize = 150;
const MAX_DIAGRAM_STATES: usize = 30;

/// Blocks, and what an interactive view needs beside them.
pub(super) type Shown = (Vec<Block>, Value);

pub(super) struct Job<'a> {
    pub(super) request: &'a Request,
    pub(super) loaded: &'a Loaded,
    pub(super) settings: &'a Settings,
    pub(super) renderer: Renderer,
    pub(super) search_budget: &'a Budget,
    pub(super) budget: Budget,
}

impl Job<'_> {
    pub(super) fn is_download(&self) -> bool {
        self.request.format.is_some()
    }

    pub(super) fn word(&self) -> &str {
        self.request.word.as_deref().unwrap_or_default()
    }

    /// Makes blocks with each detail that is wanted.
    pub(super) fn draw(
        &self,
        details: &[(bool, Detail)],
        draw: impl FnOnce(&mut Context<'_>) -> Result<Vec<Block>>,
    ) -> Result<Vec<Block>> {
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
        let note = |note: &Diagnostic| format!("{}: {}", note.severity(), note.message());
        blocks.extend(notes.iter().map(|one| Block::Paragraph(Style::Muted.of(note(one)))));
        Ok(blocks)
    }

    pub(super) fn show(&self) -> Result<Shown> {
        let blocks = match self.request.view {
            View::Normal => return self.normal_form(),
            View::Cyk => return self.cyk(),
            View::Trees => return self.trees(),
            View::Automaton => return self.automaton(),
            View::Diagnostics | View::Check => self.check()?,
            View::Words => self.words()?,
            View::Tables => self.tables()?,
            View::Compare => self.compare()?,
            View::Ambiguity => {
                let search = Search::default();
                let report = report::ambiguity(&self.loaded.source, search, self.search_budget)?;
                self.view(&report, &report.notes, &[])?
            }
        };
        Ok((blocks, Value::Null))
    }

    fn check(&self) -> Result<Vec<Block>> {
        let Source::Grammar(grammar) = &self.loaded.source else {
            return self.view(&report::check(self.loaded, false, &self.budget)?, &[], &[]);
        };
        let report = report::check(self.loaded, true, &self.budget.share(CLASSES_SHARE))?;
        let mut blocks = self.view(&report, &report.notes, &[])?;
        blocks.push(Block::heading("The grammar as it is read"));
        blocks.extend(self.draw(&[], |context| views::grammar::rules(grammar, context))?);
        Ok(blocks)
    }

    fn normal_form(&self) -> Result<Shown> {
        let (source, budget) = (&self.loaded.source, &self.budget);
        let in_order = |order| report::cnf(source, CnfOptions::default().with_order(order), budget);
        let report = match self.request.method.as_str() {
            "textbook" => in_order(Order::Textbook)?,
            "smallest" => in_order(Order::Smallest)?,
            "sipser" => in_order(Order::Sipser)?,
            "hopcroft" => in_order(Order::Hopcroft)?,
            "gnf" => report::gnf(source, transform::Method::LeftCorner, budget)?,
            "gnf-substitution" => report::gnf(source, transform::Method::Substitution, budget)?,
            "left-recursion-substitution" => {
                report::transform(source, &[Stage::OrderedSubstitution], budget)?
            }
            "left-recursion" => report::transform(source, &[Stage::LeftRecursion], budget)?,
            "left-factor" => report::transform(source, &[Stage::LeftFactor], budget)?,
            _ => in_order(Order::Compact)?,
        };
        let blocks = match report.steps.get(self.request.index) {
            Some(step) if !self.is_download() => {
                self.draw(&[], |context| views::steps::step(self.request.index + 1, step, context))?
            }
            _ => self.view(&report, &report.notes, &[(self.is_download(), Detail::Steps)])?,
        };
        let titles = report.steps.iter().map(|step| views::stages::describe(step.stage()).0);
        Ok((blocks, titles.collect()))
    }

    fn automaton(&self) -> Result<Shown> {
        let is_built = !matches!(self.loaded.source, Source::Pda(_));
        let mut options = PdaOptions::default();
        if is_built {
            options = options.with_method(match self.request.method.as_str() {
                "cnf" => pda::Method::Cnf,
                "greibach" => pda::Method::Greibach,
                "bottom-up" => pda::Method::BottomUp,
                "sipser" => pda::Method::Sipser,
                _ => pda::Method::TopDown,
            });
        }
        let built = report::pda(&self.loaded.source, options, &self.budget)?;
        let source = Source::Pda(built.pda.clone());
        let report = report::run(&source, self.word(), self.settings.tokens, &self.budget)?;
        let run = report.run();
        if run.moves().len().max(run.word().len()) > MAX_STEPS_SHOWN {
            return Err(refusal(format!(
                "the computation has more than {MAX_STEPS_SHOWN} moves; `cykada run` shows it"
            )));
        }
        let mut blocks = self.view(&built, &built.notes, &[(true, Detail::Diagram)])?;
        if self.is_download() {
            blocks.push(Block::heading("Run"));
            blocks.extend(self.view(&report, &[], &[])?);
        }
        let data = json!({
            "isBuilt": is_built,
            "letters": views::cyk::letters(run.word()),
            "steps": wire::configurations(&run),
            "verdict": wire::blocks(&[views::runs::verdict(&run)]),
        });
        Ok((blocks, data))
    }

    /// The method is a name with a lookahead, such as `ll 2` or `lalr 1`.
    fn tables(&self) -> Result<Vec<Block>> {
        let (name, k) = self.request.method.split_once(' ').unwrap_or(("ll", "1"));
        let k = k.parse::<u8>().map_err(|_| refusal("the lookahead is no small number"))?.into();
        let (source, budget) = (&self.loaded.source, &self.budget);
        let mut wanted = TableOptions::default().with_explanations(MAX_EXAMPLES);
        if let Some(word) = &self.request.word {
            wanted = wanted.with_word(word, self.settings.tokens);
        }
        let method = match name {
            "lr0" => lr::Method::Lr0,
            "slr" => lr::Method::Slr,
            "lalr" => lr::Method::Lalr,
            "lr" => lr::Method::Canonical(k),
            _ => {
                let options = ll::Options::default().with_k(k).with_strong(name == "strong");
                let mut report = report::ll(source, options, &wanted, budget)?;
                report.trace.take_if(|trace| trace.word.len() > MAX_STEPS_SHOWN);
                let entries = report.table.rows().flat_map(ll::Row::entries).count();
                let details = [(entries < MAX_LL_ENTRIES, Detail::Table)];
                return self.view(&report, &report.notes, &details);
            }
        };
        let options = lr::Options::default().with_method(method);
        let mut report = report::lr(source, options, &wanted, budget)?;
        report.trace.take_if(|trace| trace.word.len() > MAX_STEPS_SHOWN);
        let states = report.table.state_count();
        let details = [
            (states <= MAX_TABLE_STATES, Detail::Table),
            (states <= MAX_ITEM_STATES, Detail::Items),
            (states <= MAX_DIAGRAM_STATES || self.is_download(), Detail::Diagram),
            (!report.table.resolutions().is_empty(), Detail::Resolutions),
        ];
        self.view(&report, &report.notes, &details)
    }

    fn compare(&self) -> Result<Vec<Block>> {
        let Some(other) = &self.request.other else {
            return Err(refusal("there is no second grammar"));
        };
        let Ok(Loaded { source: second, .. }) = self.settings.read(other, &self.budget) else {
            return Err(refusal("the second grammar cannot be read"));
        };
        let options = report::EquivOptions::default();
        let report = report::equiv(&self.loaded.source, &second, &options, self.search_budget)?;
        self.view(&report, &report.notes, &[])
    }
}
