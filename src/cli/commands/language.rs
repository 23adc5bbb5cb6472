//! The commands that ask about a whole language.

use std::path::PathBuf;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::{Duration, Instant};

use clap::Args;
use rayon::prelude::*;
use serde_json::json;

use super::{MAX_LENGTH, SOURCE};
use crate::cli::session::name;
use crate::cli::words::failed;
use crate::cli::{Exit, Outcome, Session};
use crate::error::Result;
use crate::grammar::Word;
use crate::language::{self, Comparison, Samples, Search, Which, compare, find_ambiguity};
use crate::render::views::language as view;
use crate::render::{Text, json};
use crate::text::{counted, is_invisible};

/// A slow stream of words is passed on at least this often.
const FLUSH_INTERVAL: Duration = Duration::from_millis(100);

/// Sources are compared in batches of this many, and each batch is written before the next begins.
const BATCH: usize = 32;

/// Writes a word a line, and returns how many there were. `true` says that a pause may follow.
fn stream(
    session: &mut Session<'_>,
    words: impl Iterator<Item = (Result<Word>, bool)>,
) -> Outcome<usize> {
    let (mut count, mut flushed) = (0, Instant::now());
    let mut meter = session.budget.meter("collecting the words");
    let mut has_escapes = false;
    for (word, may_pause) in words {
        let word = word?;
        if session.output.is_json() {
            session.output.write(&json::line(&json::word(&word)))?;
        } else {
            meter.grow(if session.output.is_text() { 0 } else { 400 + word.text().len() })?;
            session.output.record(vec![word.to_string().into()])?;
            has_escapes |= word.text().contains(is_invisible);
        }
        count += 1;
        if may_pause || flushed.elapsed() > FLUSH_INTERVAL {
            session.output.flush()?;
            flushed = Instant::now();
        }
    }
    if has_escapes && session.output.is_text() {
        session.output.flush()?;
        session.reporter.note(
            "invisible characters are shown as escapes; `-o FILE.jsonl` keeps them for --words",
        );
    }
    Ok(count)
}

#[derive(Args)]
pub(in crate::cli) struct Words {
    #[arg(help = SOURCE)]
    source: PathBuf,
    #[arg(long, value_name = "N", help = MAX_LENGTH)]
    max_length: Option<usize>,
    /// Show at most this many words [default: all, or 20 on a terminal with no --max-length]
    #[arg(long, value_name = "N")]
    limit: Option<usize>,
}

impl Words {
    pub(in crate::cli) fn run(self, session: &mut Session<'_>) -> Outcome {
        const GLANCE: usize = 20;
        let mut words =
            language::Words::new(&session.grammar(&self.source)?, self.max_length, &session.budget);
        let is_glance =
            self.limit.is_none() && self.max_length.is_none() && session.output.is_watched();
        let limit = self.limit.unwrap_or(if is_glance { GLANCE } else { usize::MAX });
        stream(
            session,
            std::iter::from_fn(|| Some((words.next()?, words.ends_length()))).take(limit),
        )?;
        if is_glance && words.next().is_some() {
            session.output.flush()?;
            session
                .reporter
                .note("there are more words; --limit or --max-length says how many to show");
        }
        Ok(Exit::Yes)
    }
}

#[derive(Args)]
pub(in crate::cli) struct Sample {
    #[arg(help = SOURCE)]
    source: PathBuf,
    /// How many terminals each word has
    #[arg(long, value_name = "N")]
    length: usize,
    /// Draw this many words
    #[arg(long, value_name = "N", default_value = "10")]
    limit: usize,
    /// The same seed gives the same words
    #[arg(long, value_name = "N", default_value = "0")]
    seed: u64,
}

impl Sample {
    pub(in crate::cli) fn run(self, session: &mut Session<'_>) -> Outcome {
        let samples =
            Samples::new(&session.grammar(&self.source)?, self.length, self.seed, &session.budget)?;
        if samples.uses_cnf() {
            session.reporter.note("the grammar has a cycle and so infinitely many trees; those of its Chomsky normal form are drawn");
        }
        let has_none =
            stream(session, samples.take(self.limit).map(|word| (Ok(word), false)))? < self.limit;
        if has_none {
            session
                .reporter
                .note(format!("the language has no word of {}", counted(self.length, "terminal")));
        }
        Ok((!has_none).into())
    }
}

fn search(max_length: Option<usize>) -> Search {
    max_length.into_iter().fold(Search::default(), Search::with_max_length)
}

#[derive(Args)]
pub(in crate::cli) struct Equiv {
    /// The reference: a grammar or an automaton in any format; - is standard input
    #[arg(value_name = "SOURCE")]
    first: PathBuf,
    /// What is compared with it; more than one gives a line each
    #[arg(value_name = "SOURCE", required = true)]
    others: Vec<PathBuf>,
    /// Look at words of up to this many terminals [default: 100]
    #[arg(long, value_name = "N")]
    max_length: Option<usize>,
}

fn exit_of(comparison: &Comparison) -> Exit {
    match comparison {
        Comparison::Equal(_) => Exit::Yes,
        Comparison::Different(_) => Exit::No,
        Comparison::Undecided(_) => Exit::Undecided,
    }
}

impl Equiv {
    pub(in crate::cli) fn run(self, session: &mut Session<'_>) -> Outcome {
        let (reference, first) = (session.grammar(&self.first)?, name(&self.first));
        let head = |path: &PathBuf| json!({"source": name(path)});
        if let [only] = &self.others[..] {
            let source = if reference.precedences().is_some() {
                session.source_with_precedence(only)?
            } else {
                session.source(only)?
            };
            let other = source.to_grammar(&session.budget)?;
            let comparison = compare(&reference, &other, search(self.max_length), &session.budget)?;
            if let Comparison::Different(difference) = &comparison {
                let rejecter =
                    if difference.accepted_by == Which::First { &other } else { &reference };
                if session
                    .parser(rejecter)
                    .recognize(difference.tree.word().text())
                    .is_ok_and(|verdict| verdict.is_accepted())
                {
                    session
                        .reporter
                        .note("both accept this text, but cut it into different terminals");
                }
            }
            session.output.either(
                || json::comparison_line(head(only), &comparison),
                || view::comparison(&comparison, [&first, &name(only)]),
            )?;
            return Ok(exit_of(&comparison));
        }
        let (mut exit, meter, finished) =
            (Exit::Yes, session.budget.meter("comparing the sources"), AtomicUsize::new(0));
        for batch in self.others.chunks(BATCH) {
            let (inputs, budget) = (&session.inputs, &session.silent_budget);
            let grade = |path: &PathBuf| {
                let loaded = inputs.load(path)?;
                let comparison = compare(
                    &reference,
                    &loaded.source.to_grammar(budget)?,
                    search(self.max_length),
                    budget,
                )?;
                Ok((comparison, loaded.diagnostics))
            };
            let progress = |_: &Result<_>| {
                meter.progress(finished.fetch_add(1, Ordering::Relaxed) + 1, self.others.len())
            };
            let results: Vec<Result<_>> =
                batch.par_iter().with_max_len(1).map(grade).inspect(progress).collect();
            for (path, result) in batch.iter().zip(results) {
                let (comparison, remarks) = match result {
                    Ok(graded) => graded,
                    Err(error) => {
                        exit = exit.max(failed(session, name(path).into(), head(path), &error)?);
                        continue;
                    }
                };
                session.reporter.remarks(&remarks, 2);
                exit = exit.max(exit_of(&comparison));
                if session.output.is_json() {
                    session.output.write(&json::comparison_line(head(path), &comparison))?;
                } else {
                    let (verdict, reason) =
                        view::comparison_line(&comparison, [&first, &name(path)]);
                    session.output.record(vec![verdict, Text::from(name(path)), reason])?;
                }
                session.output.flush()?;
            }
        }
        Ok(exit)
    }
}

#[derive(Args)]
pub(in crate::cli) struct Ambiguity {
    #[arg(help = SOURCE)]
    source: PathBuf,
    /// Look at words of up to this many terminals [default: 100]
    #[arg(long, value_name = "N")]
    max_length: Option<usize>,
}

impl Ambiguity {
    pub(in crate::cli) fn run(self, session: &mut Session<'_>) -> Outcome {
        let answer = find_ambiguity(
            &session.grammar(&self.source)?,
            search(self.max_length),
            &session.budget,
        )?;
        session.output.either(|| json::ambiguity_line(&answer), || view::ambiguity(&answer))?;
        Ok(match answer {
            language::Ambiguity::Unambiguous(_) => Exit::Yes,
            language::Ambiguity::Ambiguous(_) => Exit::No,
            language::Ambiguity::Undecided(_) => Exit::Undecided,
        })
    }
}
