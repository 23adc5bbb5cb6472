//! Which library calls answer each view of a whole source.

use serde_json::{Value, json};

use super::request::{Request, View, refusal};
use super::wire;
use crate::analysis::Properties;
use crate::budget::Budget;
use crate::cyk::Parser;
use crate::error::{Result, unless_limited};
use crate::formats::{self, Format, Reader};
use crate::grammar::{Grammar, Tokens, Word};
use crate::language::{Search, classify, compare, find_ambiguity};
use crate::pda::{self, Construction};
use crate::render::views::{self, Parts};
use crate::render::{Backend, Block};
use crate::source::Source;
use crate::transform::{Cnf, CnfOptions, Order, Stage, Transformation};
use crate::{ll, lr};

const MAX_STEPS_SHOWN: usize = 5_000;
const MAX_EXAMPLES: usize = 20;

/// Blocks, and what an interactive view needs beside them.
pub(super) type Shown = (Vec<Block>, Value);

pub(super) struct Job<'a> {
    pub(super) request: &'a Request,
    pub(super) source: &'a Source,
    pub(super) search_budget: &'a Budget,
    pub(super) budget: Budget,
}

impl Job<'_> {
    pub(super) fn is_download(&self) -> bool {
        self.request.format.is_some()
    }

    fn grammar(&self) -> Result<Grammar> {
        self.source.to_grammar(&self.budget)
    }

    pub(super) fn parser(&self) -> Result<Parser> {
        Ok(Parser::new(&self.grammar()?).with_budget(&self.budget))
    }

    pub(super) fn word(&self, parser: &Parser) -> Result<Word> {
        parser.read(
            parser.grammar().alphabet().typed(self.request.word.as_deref().unwrap_or_default()),
        )
    }

    pub(super) fn file(&self, format: &str) -> Result<String> {
        let backend = match format {
            "txt" => Backend::Terminal { has_colour: false },
            "md" => Backend::Markdown,
            "tex" => Backend::Latex,
            "dot" => Backend::Dot,
            "svg" => Backend::Svg,
            extension => {
                let format = Format::of_extension(extension)
                    .ok_or_else(|| refusal("this format is unknown"))?;
                return Ok(formats::write(self.source, format, &self.budget)?.text);
            }
        };
        backend.write(&self.show()?.0)
    }

    pub(super) fn show(&self) -> Result<Shown> {
        let plain = |blocks: Vec<Block>| (blocks, Value::Null);
        match self.request.view {
            View::Diagnostics | View::Check => self.check().map(plain),
            View::Normal => self.normal_form(),
            View::Words => self.words(),
            View::Cyk => self.cyk(),
            View::Trees => self.trees(),
            View::Automaton => self.automaton(),
            View::Tables => self.tables().map(plain),
            View::Compare => self.compare().map(plain),
            View::Ambiguity => Ok(plain(views::language::ambiguity(&find_ambiguity(
                &self.grammar()?,
                Search::default(),
                self.search_budget,
            )?))),
        }
    }

    fn check(&self) -> Result<Vec<Block>> {
        Ok(match self.source {
            Source::Unrestricted(grammar) => vec![views::check::unrestricted(grammar)],
            Source::Pda(pda) => vec![views::check::pda(
                pda,
                unless_limited(self.grammar())?.map(|grammar| Properties::of(&grammar)).as_ref(),
            )],
            Source::Grammar(grammar) => {
                let classes = classify(grammar, &self.budget.share(50))?;
                let facts = [
                    views::check::grammar(grammar, &Properties::of(grammar)),
                    views::check::classes(&classes),
                    Block::heading("The grammar as it is read"),
                ];
                [facts.to_vec(), views::grammar::view(grammar)].concat()
            }
        })
    }

    fn normal_form(&self) -> Result<Shown> {
        let (grammar, budget) = (self.grammar()?, &self.budget);
        let in_order = |order| {
            Cnf::with_options(&grammar, CnfOptions::default().with_order(order), budget)
                .map(|cnf| cnf.steps().to_vec())
        };
        let steps = match self.request.method.as_str() {
            "textbook" => in_order(Order::Textbook)?,
            "gnf" => Transformation::greibach(&grammar, budget)?.steps().to_vec(),
            "left-recursion" => {
                Transformation::of(&grammar, &[Stage::LeftRecursion], budget)?.steps().to_vec()
            }
            "left-factor" => {
                Transformation::of(&grammar, &[Stage::LeftFactor], budget)?.steps().to_vec()
            }
            _ => in_order(Order::Compact)?,
        };
        views::steps::afford(&steps, budget)?;
        let result = || views::grammar::view(steps.last().map_or(&grammar, |last| last.after()));
        let blocks = match steps.get(self.request.index) {
            _ if self.is_download() => {
                [views::steps::view(&steps), vec![Block::heading("The result")], result()].concat()
            }
            Some(step) => views::steps::step(self.request.index + 1, step),
            None => result(),
        };
        Ok((blocks, steps.iter().map(|step| views::steps::title(step.stage())).collect()))
    }

    fn automaton(&self) -> Result<Shown> {
        let method = match self.request.method.as_str() {
            "cnf" => pda::Method::Cnf,
            "greibach" => pda::Method::Greibach,
            "bottom-up" => pda::Method::BottomUp,
            _ => pda::Method::TopDown,
        };
        let pda = match self.source {
            Source::Pda(pda) => pda.clone(),
            _ => Construction::from_grammar(&self.grammar()?, method, &self.budget)?.pda().clone(),
        };
        let run = pda.run(
            pda.alphabet().typed(self.request.word.as_deref().unwrap_or_default()),
            Tokens::Auto,
            &self.budget,
        )?;
        if run.moves().len().max(run.word().len()) > MAX_STEPS_SHOWN {
            return Err(refusal(format!(
                "the computation has more than {MAX_STEPS_SHOWN} moves; `cykada run` shows it"
            )));
        }
        let mut blocks = vec![
            views::automata::diagram(&pda),
            Block::heading("Moves"),
            views::automata::moves(&pda),
        ];
        if self.is_download() {
            blocks.push(Block::heading("Run"));
            blocks.extend(views::automata::run(&run));
        }
        let speller = pda.speller();
        let steps = run.glimpses(views::automata::STACK_DEPTH).enumerate().map(|(index, (now, height))| {
            json!({
                "state": now.state.index(), "name": speller.state(now.state), "position": now.position, "height": height,
                "stack": now.stack.iter().map(|&symbol| speller.symbol(symbol)).collect::<Vec<_>>(),
                "next": run.moves().get(index).map(|step| views::automata::move_text(&speller, step)),
            })
        });
        let data = json!({
            "isBuilt": !matches!(self.source, Source::Pda(_)), "letters": views::words::letters(run.word()),
            "steps": steps.collect::<Value>(), "verdict": wire::blocks(&[views::automata::run_verdict(&run)]),
        });
        Ok((blocks, data))
    }

    /// The method is a name with a lookahead, such as `ll 2` or `lalr 1`.
    fn tables(&self) -> Result<Vec<Block>> {
        let (name, k) = self.request.method.split_once(' ').unwrap_or(("ll", "1"));
        let k = k.parse::<u8>().map_err(|_| refusal("the lookahead is no small number"))?.into();
        let (grammar, budget, file) = (self.grammar()?, &self.budget, &self.request.source.name);
        let word = self
            .request
            .word
            .as_ref()
            .map(|_| self.word(&self.parser()?))
            .transpose()?
            .filter(|word| word.len() <= MAX_STEPS_SHOWN);
        let method = match name {
            "lr0" => lr::Method::Lr0,
            "slr" => lr::Method::Slr,
            "lalr" => lr::Method::Lalr,
            "lr" => lr::Method::Canonical(k),
            _ => {
                let table = ll::Table::new(
                    &grammar,
                    ll::Options::default().with_k(k).with_strong(name == "strong"),
                    budget,
                )?;
                let examples =
                    views::examples(table.conflicts(), MAX_EXAMPLES, budget, |conflict, meter| {
                        table.example_metered(conflict, meter)
                    })?;
                let parts = Parts {
                    table: table.rows().iter().map(|row| row.entries.len()).sum::<usize>() < 20_000,
                    ..Parts::default()
                };
                let trace = word
                    .map(|word| views::ll::trace(&table, &table.trace(&word, budget)?, budget))
                    .transpose()?;
                return Ok(with_trace(views::ll::report(&table, &examples, parts, file), trace));
            }
        };
        let table = lr::Table::new(&grammar, lr::Options::default().with_method(method), budget)?;
        let examples =
            views::examples(table.conflicts(), MAX_EXAMPLES, budget, |conflict, meter| {
                table.example_metered(conflict, meter)
            })?;
        let (states, resolutions) = (table.state_count(), !table.resolutions().is_empty());
        let parts = Parts {
            table: states <= 1_000,
            items: states <= 150,
            diagram: states <= 30 || self.is_download(),
            resolutions,
            ..Parts::default()
        };
        let trace = word
            .map(|word| views::lr::trace(&table, &table.trace(&word, budget)?, budget))
            .transpose()?;
        Ok(with_trace(views::lr::report(&table, &examples, parts, file), trace))
    }

    fn compare(&self) -> Result<Vec<Block>> {
        let other =
            self.request.other.as_ref().ok_or_else(|| refusal("there is no second grammar"))?;
        let loaded =
            Reader::new().with_budget(&self.budget).read(&other.name, other.text.as_bytes());
        let second = loaded
            .map_err(|_| refusal("the second grammar cannot be read"))?
            .source
            .to_grammar(&self.budget)?;
        let comparison = compare(&self.grammar()?, &second, Search::default(), self.search_budget)?;
        Ok(views::language::comparison(&comparison, ["the first", "the second"]))
    }
}

/// The trace answers what was just typed, so it comes right after the summary.
fn with_trace(mut report: Vec<Block>, trace: Option<Vec<Block>>) -> Vec<Block> {
    report.splice(
        1..1,
        trace.into_iter().flat_map(|trace| std::iter::once(Block::heading("Trace")).chain(trace)),
    );
    report
}
