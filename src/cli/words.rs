//! Words from arguments, from the lines of a file, or from whole files.

use std::borrow::Cow;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};

use clap::Args;
use rayon::prelude::*;
use serde_json::{Value, json};

use super::session::{Inputs, name};
use super::{Exit, Outcome, Session};
use crate::budget::Budget;
use crate::cyk::Parser;
use crate::diagnostic::Diagnostic;
use crate::error::{Error, Result};
use crate::formats::decode::{self, Fallback};
use crate::formats::word_lines;
use crate::grammar::{Grammar, Word};
use crate::render::{Style, Text, json};

/// Words are answered in batches of this many, and each batch is written before the next begins.
const BATCH: usize = 1_024;

/// The most memory that a byte of JSON Lines takes once it is read.
const WORD_LINE_BYTES: usize = 48;

#[derive(Args)]
#[group(required = true, multiple = false)]
pub(super) struct WordList {
    /// The words; an empty argument or a lone ε is the empty word
    #[arg(value_name = "WORD", allow_negative_numbers = true)]
    arguments: Vec<String>,
    /// Take each line of this file as a word; - is standard input, and a .jsonl file is read as
    /// `words --json` writes it
    #[arg(long, value_name = "FILE")]
    words: Option<PathBuf>,
    /// Take each whole file as a word
    #[arg(long, value_name = "FILE", num_args = 1..)]
    files: Vec<PathBuf>,
}

/// One word as the user gave it.
#[derive(Clone, Copy)]
pub(super) enum Given<'a> {
    Typed(&'a str),
    Cut(&'a Word),
    File(&'a Path),
}

impl Given<'_> {
    pub(super) fn label(self) -> Text {
        match self {
            Self::Typed("") => "ε".into(),
            Self::Typed(text) => text.into(),
            Self::Cut(word) => word.to_string().into(),
            Self::File(path) => name(path).into(),
        }
    }

    /// `fields` after the one that names the word.
    pub(super) fn json(self, fields: Value) -> Value {
        let head = match self {
            Self::Typed(text) => json!({"input": text}),
            Self::Cut(word) => json!({"input": word.text()}),
            Self::File(path) => json!({"file": name(path)}),
        };
        json::merged(head, fields)
    }
}

fn read_text(
    inputs: &Inputs,
    path: &Path,
    fallback: Fallback,
    budget: &Budget,
    remarks: &mut Vec<Diagnostic>,
) -> Result<String> {
    let meter = budget.meter("reading the words");
    let bytes = inputs.bytes(path, meter.room() / 4)?;
    meter.fits(bytes.len().saturating_mul(4))?;
    decode::text(&name(path), &bytes, inputs.encoding.as_deref(), fallback, remarks)
        .map(Cow::into_owned)
}

impl WordList {
    /// The text of the file of words, with plain line ends.
    fn listing(&self, session: &Session<'_>) -> Result<String> {
        let Some(path) = &self.words else { return Ok(String::new()) };
        let (inputs, budget, mut remarks) = (&session.inputs, &session.budget, Vec::new());
        let text = read_text(inputs, path, Fallback::Windows1252, budget, &mut remarks)?;
        session.reporter.remarks(&remarks, usize::MAX);
        Ok(decode::with_plain_line_ends(&text).into_owned())
    }

    /// Calls `answer` on the words side by side, and `show` on the answers in order. A word that
    /// fails gets its line and stops no other.
    pub(super) fn each<T: Send>(
        &self,
        session: &mut Session<'_>,
        grammar: &Grammar,
        answer: impl Fn(&Parser, Word) -> Result<T> + Sync,
        mut show: impl FnMut(&mut Session<'_>, Given<'_>, T) -> Outcome,
    ) -> Outcome {
        let mut listing = self.listing(session)?;
        let mut cut = Vec::new();
        let file = self.words.as_deref().map(name).unwrap_or_default();
        if word_lines::has_extension(&file) {
            session.budget.meter("reading the words").fits(listing.len() * WORD_LINE_BYTES)?;
            cut = word_lines::read(&file, &std::mem::take(&mut listing), grammar.alphabet())?;
        }
        let typed = self.arguments.iter().map(String::as_str).chain(listing.lines());
        let all: Vec<Given<'_>> = (typed.map(Given::Typed))
            .chain(cut.iter().map(Given::Cut))
            .chain(self.files.iter().map(|path| Given::File(path)))
            .collect();

        let parser = session.parser(grammar).with_budget(if all.len() > 1 {
            &session.silent_budget
        } else {
            &session.budget
        });
        // Guessing at a code page could alter the text, which a character grammar must see as it is.
        let fallback =
            if grammar.alphabet().is_exact() { Fallback::Refuse } else { Fallback::Windows1252 };
        let (mut exit, meter) = (Exit::Yes, session.budget.meter("going through the words"));
        let finished = AtomicUsize::new(0);
        for batch in all.chunks(BATCH) {
            let (inputs, budget) = (&session.inputs, &session.silent_budget);
            let work = |given: &Given<'_>| {
                let mut remarks = Vec::new();
                let word = match *given {
                    Given::Typed(text) => parser.read(grammar.alphabet().typed(text)),
                    Given::Cut(word) => Ok(word.clone()),
                    Given::File(path) => read_text(inputs, path, fallback, budget, &mut remarks)
                        .and_then(|text| parser.read(&text)),
                };
                let result = word.and_then(|word| answer(&parser, word));
                meter.progress(finished.fetch_add(1, Ordering::Relaxed) + 1, all.len());
                (result, remarks)
            };
            let answers: Vec<_> = if let [only] = batch {
                vec![work(only)]
            } else {
                batch.par_iter().map(work).collect()
            };
            for (&given, (result, remarks)) in batch.iter().zip(answers) {
                session.reporter.remarks(&remarks, usize::MAX);
                exit = exit.max(match result {
                    Ok(value) => show(session, given, value)?,
                    Err(error) => failed(session, given.label(), given.json(json!({})), &error)?,
                });
            }
            session.output.flush()?;
        }
        Ok(exit)
    }
}

/// Reports the failure of one input among several, and gives it its line of output.
pub(super) fn failed(
    session: &mut Session<'_>,
    label: Text,
    head: Value,
    error: &Error,
) -> Outcome {
    session.output.flush()?;
    let exit = session.reporter.error(error);
    let verdict = if exit == Exit::Undecided { "undecided" } else { "error" };
    let first = match error {
        Error::Malformed(errors) => errors.first(),
        Error::Unsuitable(error) => Some(&**error),
        _ => None,
    };
    let cause = match first.map(|first| (first.place(), first.message())) {
        Some((Some(place), message)) => format!("line {}: {message}", place.line),
        Some((None, message)) => message.to_owned(),
        None => error.to_string(),
    };
    match session.output.is_json() {
        true => session
            .output
            .write(&json::line(&json::merged(head, json!({"verdict": verdict, "error": cause}))))?,
        false => session.output.record(vec![Style::Bad.of(verdict), label, cause.into()])?,
    }
    Ok(exit)
}
