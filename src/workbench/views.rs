//! What the page can ask for, and which library calls answer it.

use serde::Deserialize;
use serde_json::{Value, json};

use super::wire;
use crate::analysis::Properties;
use crate::budget::Budget;
use crate::cyk::{self, Parser};
use crate::diagnostic::Diagnostic;
use crate::error::{Error, Result, unless_limited};
use crate::formats::decode::{self, Fallback};
use crate::formats::{self, Format, Reader};
use crate::grammar::{Derivation, Grammar, Tokens, Word};
use crate::language::{Search, classify, compare, find_ambiguity};
use crate::pda::{self, Construction};
use crate::render::views::{self, Parts, words::TableStyle};
use crate::render::{Backend, Block, Style, Table, Text, json};
use crate::source::Source;
use crate::text::shortened;
use crate::transform::{Cnf, CnfOptions, Order, Stage, Transformation};
use crate::{ll, lr};

/// Several seconds. Searches keep their own, smaller default.
const JOB_STEPS: u64 = 1_500_000_000;

const MAX_DIAGNOSTICS: usize = 100;
const MAX_TEST_WORDS: usize = 200;
const MAX_TRIANGLE: usize = 40;
const MAX_STEPS_SHOWN: usize = 5_000;
const MAX_EXAMPLES: usize = 20;

#[derive(Deserialize)]
struct File {
    /// Only a hint at the format. Nothing is ever opened.
    name: String,
    text: String,
}

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "lowercase")]
enum View {
    Diagnostics,
    Check,
    Normal,
    Words,
    Cyk,
    Trees,
    Automaton,
    Tables,
    Compare,
    Ambiguity,
}

#[derive(Deserialize)]
pub(super) struct Request {
    view: View,
    source: File,
    other: Option<File>,
    word: Option<String>,
    #[serde(default)]
    words: Vec<String>,
    #[serde(default)]
    method: String,
    /// The stage or the tree, from 0.
    #[serde(default)]
    index: usize,
    /// Asks for a file in this format, in place of the view.
    format: Option<String>,
}

/// Blocks, and what an interactive view needs beside them.
type Shown = (Vec<Block>, Value);

fn refusal(message: impl AsRef<str>) -> Error {
    Error::unsuitable(Diagnostic::error(message))
}

fn errors(error: &Error) -> Value {
    match error {
        Error::Malformed(errors) => errors.iter().map(json::diagnostic).collect(),
        Error::Unsuitable(error) => json!([json::diagnostic(error)]),
        Error::Limit(limit) => json!([json::diagnostic(
            &Diagnostic::error(limit.to_string())
                .with_help(format!("`cykada serve {}` raises the limit", limit.flag()))
        )]),
        Error::Cancelled => json!([]),
    }
}

pub(super) fn decode(bytes: &[u8]) -> Value {
    let mut remarks = Vec::new();
    match decode::text("file", bytes, None, Fallback::Windows1252, &mut remarks) {
        Ok(text) => {
            json!({"text": decode::with_plain_line_ends(&text), "diagnostics": remarks.iter().map(json::diagnostic).collect::<Value>()})
        }
        Err(error) => json!({"errors": errors(&error)}),
    }
}

pub(super) fn answer(request: &Request, budget: &Budget) -> Value {
    let loaded = match Reader::new()
        .with_budget(budget)
        .read(&request.source.name, request.source.text.as_bytes())
    {
        Ok(loaded) => loaded,
        Err(error) => return json!({"broken": true, "errors": errors(&error)}),
    };
    let job = Job {
        request,
        source: &loaded.source,
        search_budget: budget,
        budget: budget.or_max_steps(JOB_STEPS),
    };
    let result = match (request.view, &request.format) {
        (View::Diagnostics, None) => {
            let diagnostics: Value =
                loaded.diagnostics.iter().take(MAX_DIAGNOSTICS).map(json::diagnostic).collect();
            Ok(json!({"format": loaded.format.to_string(), "diagnostics": diagnostics}))
        }
        (_, Some(format)) => job.file(format).map(|text| json!({"file": text})),
        (_, None) => {
            job.show().map(|(blocks, data)| json!({"blocks": wire::blocks(&blocks), "data": data}))
        }
    };
    result.unwrap_or_else(|error| json!({"errors": errors(&error)}))
}

struct Job<'a> {
    request: &'a Request,
    source: &'a Source,
    search_budget: &'a Budget,
    budget: Budget,
}

impl Job<'_> {
    fn is_download(&self) -> bool {
        self.request.format.is_some()
    }

    fn grammar(&self) -> Result<Grammar> {
        self.source.to_grammar(&self.budget)
    }

    fn parser(&self) -> Result<Parser> {
        Ok(Parser::new(&self.grammar()?).with_budget(&self.budget))
    }

    fn word(&self, parser: &Parser) -> Result<Word> {
        parser.read(
            parser.grammar().alphabet().typed(self.request.word.as_deref().unwrap_or_default()),
        )
    }

    fn file(&self, format: &str) -> Result<String> {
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

    fn show(&self) -> Result<Shown> {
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

    fn words(&self) -> Result<Shown> {
        let words = &self.request.words[..self.request.words.len().min(MAX_TEST_WORDS)];
        let parser =
            self.parser()?.with_budget(&self.budget.share(words.len().clamp(1, 20) as u64));
        let mut table = Table::new(["word", "verdict", "trees", "where it fails"]);
        for text in words {
            let judge = || {
                let word = parser.read(parser.grammar().alphabet().typed(text))?;
                Ok(match parser.recognize(&word)?.rejection() {
                    Some(rejection) => [
                        Style::Bad.of("reject"),
                        "0".into(),
                        Style::Muted.of(views::words::rejection(&word, rejection)),
                    ],
                    None => {
                        let count = unless_limited(parser.count(&word))?
                            .map_or("too many to count here".to_owned(), |count| count.to_string());
                        let is_whole = self.is_download() || count.len() <= 30;
                        [
                            Style::Good.of("accept"),
                            if is_whole {
                                count.into()
                            } else {
                                format!("{} ({} digits)", shortened(&count, 12), count.len()).into()
                            },
                            Text::default(),
                        ]
                    }
                })
            };
            let cells = unless_limited(judge())?.unwrap_or_else(|| {
                ["undecided".into(), Text::default(), Style::Muted.of("it passes the budget")]
            });
            table.push(
                std::iter::once(Style::Terminal.of(if text.is_empty() { "ε" } else { text }))
                    .chain(cells),
            );
        }
        let cut = (words.len() < self.request.words.len()).then(|| {
            Block::paragraph(format!("Only the first {MAX_TEST_WORDS} words are tested."))
        });
        Ok((std::iter::once(Block::Table(table)).chain(cut).collect(), Value::Null))
    }

    fn cyk(&self) -> Result<Shown> {
        let parser = self.parser()?;
        let word = self.word(&parser)?;
        if word.len() > MAX_TRIANGLE {
            return Err(refusal(format!(
                "the table is drawn for words of up to {MAX_TRIANGLE} terminals, and this one has {}",
                word.len()
            )));
        }
        let cnf = Cnf::checked_or_converted(parser.grammar(), &self.budget)?;
        let table = cyk::Table::new(&cnf, &word, &self.budget)?;
        if self.is_download() {
            return Ok((views::words::cyk_table(&table, TableStyle::default()), Value::Null));
        }
        let cell = |start: usize, length: usize| {
            let pointers = table.back_pointers(start, length);
            let shown = pointers.iter().take(MAX_TEST_WORDS).map(|&pointer| json!({"production": views::words::pointer(&table, pointer), "split": pointer.split}));
            let symbols =
                table.cell(start, length).iter().map(|(nonterminal, _)| cnf.spell(*nonterminal));
            json!({"symbols": symbols.collect::<Vec<_>>(), "pointers": shown.collect::<Value>(), "total": pointers.len()})
        };
        let rows: Value = (1..=word.len())
            .map(|length| {
                (0..=word.len() - length).map(|start| cell(start, length)).collect::<Value>()
            })
            .collect();
        let mut blocks = vec![views::words::cyk_verdict(&table)];
        if !cnf.steps().is_empty() && cnf.productions().len() <= 60 {
            blocks.push(Block::paragraph("The table uses this Chomsky normal form:"));
            blocks.extend(views::grammar::view(&cnf));
        }
        Ok((blocks, json!({"letters": views::words::letters(&word), "rows": rows})))
    }

    fn trees(&self) -> Result<Shown> {
        let parser = self.parser()?;
        let word = self.word(&parser)?;
        if let Some(rejection) = parser.recognize(&word)?.rejection() {
            return Ok((
                vec![views::words::rejected(
                    shortened(&word.to_string(), 60).into(),
                    &word,
                    rejection,
                )],
                json!({"index": 0, "count": "0", "hasNext": false}),
            ));
        }
        // An index past the end shows the last tree.
        let (mut trees, mut shown) = (parser.trees(&word)?.peekable(), None);
        for (index, tree) in trees.by_ref().take(self.request.index.saturating_add(1)).enumerate() {
            shown = Some((index, tree?));
        }
        let (index, tree) = shown.expect("an accepted word has a tree");
        let block = match self.request.method.as_str() {
            "leftmost" => views::words::derivation(&tree, Derivation::Leftmost, &self.budget)?,
            "rightmost" => views::words::derivation(&tree, Derivation::Rightmost, &self.budget)?,
            _ => views::words::tree(&tree, &self.budget)?,
        };
        let count = unless_limited(parser.count(&word))?
            .map(|count| count.to_string())
            .filter(|count| count.len() <= 20);
        Ok((
            vec![block],
            json!({"index": index, "count": count, "hasNext": trees.peek().is_some()}),
        ))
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
                let examples = views::examples(table.conflicts(), MAX_EXAMPLES, |conflict| {
                    table.example(conflict, budget)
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
        let examples = views::examples(table.conflicts(), MAX_EXAMPLES, |conflict| {
            table.example(conflict, budget)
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
