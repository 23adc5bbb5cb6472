//! What every command needs: the resolved flags, and sources read under them.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering};

use super::options::Options;
use super::output::Output;
use super::report::Reporter;
use super::{Outcome, wrong_call};
use crate::budget::Budget;
use crate::cyk::Parser;
use crate::diagnostic::Diagnostic;
use crate::error::Result;
use crate::formats::{Format, Loaded, Reader, Weighting};
use crate::grammar::Tokens;
use crate::render::{Subject, View};
use crate::report;
use crate::source::Source;

/// A command that is not about the warnings shows only this many.
const FEW_REMARKS: usize = 5;

/// Reads files and standard input. Threads can share it.
pub(super) struct Inputs {
    pub(super) reader: Reader,
    /// The same without `--start`, for a second operand.
    operand_reader: Reader,
    pub(super) start: Option<String>,
    pub(super) encoding: Option<String>,
    has_read_stdin: AtomicBool,
}

pub(super) struct Session<'a> {
    pub(super) inputs: Inputs,
    pub(super) output: Output<'a>,
    pub(super) reporter: &'a Reporter,
    pub(super) budget: Budget,
    pub(super) tokens: Tokens,
}

/// How messages name a path.
pub(super) fn name(path: &Path) -> String {
    if path == Path::new("-") { "<stdin>".to_owned() } else { path.display().to_string() }
}

impl Inputs {
    /// The content, cut off one byte past `most` so that an endless stream ends too.
    pub(super) fn bytes(&self, path: &Path, most: usize) -> Result<Vec<u8>> {
        let is_stdin = path == Path::new("-");
        if is_stdin && self.has_read_stdin.swap(true, Ordering::Relaxed) {
            return Err(wrong_call(
                "standard input can be read only once",
                "put one of the two inputs in a file",
            ));
        }
        let (mut bytes, limit) = (Vec::new(), most as u64 + 1);
        let result = match is_stdin {
            true => io::stdin().take(limit).read_to_end(&mut bytes),
            false => File::open(path).and_then(|file| file.take(limit).read_to_end(&mut bytes)),
        };
        result.map(|_| bytes).map_err(|error| {
            let help = if name(path).contains("->") {
                "to give the rules directly, pipe them in and name the source `-`"
            } else {
                "check the path"
            };
            let cause = match error.kind() {
                io::ErrorKind::NotFound => "there is no such file".to_owned(),
                kind => kind.to_string(),
            };
            wrong_call(format!("cannot read `{}`: {cause}", name(path)), help)
        })
    }

    pub(super) fn load(&self, path: &Path) -> Result<Loaded> {
        self.load_with(&self.reader, path)
    }

    fn load_with(&self, reader: &Reader, path: &Path) -> Result<Loaded> {
        let bytes = self.bytes(path, reader.max_size())?;
        match path.parent() {
            Some(folder) if path != Path::new("-") => {
                reader.clone().with_folder(folder).read(&name(path), &bytes)
            }
            _ => reader.read(&name(path), &bytes),
        }
    }
}

impl<'a> Session<'a> {
    pub(super) fn new(options: &Options, reporter: &'a Reporter) -> Outcome<Self> {
        if let Some(threads) = options.threads {
            let started =
                rayon::ThreadPoolBuilder::new().num_threads(threads.get().min(256)).build_global();
            started.map_err(|error| {
                wrong_call(format!("cannot start the threads: {error}"), "lower --threads")
            })?;
        }
        let budget = Budget::default();
        let budget = options.max_memory.into_iter().fold(budget, |budget, bytes| {
            budget.with_max_memory(usize::try_from(bytes).unwrap_or(usize::MAX))
        });
        let budget = options.max_steps.into_iter().fold(budget, Budget::with_max_steps);
        let reader = Reader::new().with_budget(&budget);
        let reader = options.from.into_iter().fold(reader, Reader::with_format);
        let reader = options.notation.into_iter().fold(reader, Reader::with_notation);
        let reader = options.accept_by.into_iter().fold(reader, Reader::with_acceptance);
        let reader = options.encoding.as_deref().into_iter().fold(reader, Reader::with_encoding);
        Ok(Self {
            inputs: Inputs {
                reader: options
                    .start
                    .as_deref()
                    .into_iter()
                    .fold(reader.clone(), Reader::with_start),
                operand_reader: reader,
                start: options.start.clone(),
                encoding: options.encoding.clone(),
                has_read_stdin: AtomicBool::new(false),
            },
            output: Output::new(options, reporter, &budget)?,
            reporter,
            budget: reporter.watching(budget),
            tokens: options.tokens.unwrap_or_default(),
        })
    }

    /// Reads sources with their weights if they are `wanted`, or if the output needs some.
    pub(super) fn use_weights(&mut self, is_wanted: bool) {
        if is_wanted {
            self.read_with(Weighting::Require);
        } else if matches!(self.output.file_format, Some(Format::Gr | Format::Nltk)) {
            self.read_with(Weighting::Keep);
        }
    }

    pub(super) fn read_with(&mut self, weighting: Weighting) {
        self.inputs.reader = self.inputs.reader.clone().with_weights(weighting);
    }

    /// Loads a source, and shows its first remarks.
    pub(super) fn source(&self, path: &Path) -> Result<Source> {
        Ok(self.remarked(self.inputs.load(path)?))
    }

    /// Loads a second source, which keeps its own start symbol.
    pub(super) fn operand(&self, path: &Path) -> Result<Source> {
        Ok(self.remarked(self.inputs.load_with(&self.inputs.operand_reader, path)?))
    }

    fn remarked(&self, loaded: Loaded) -> Source {
        self.reporter.remarks(&loaded.diagnostics, FEW_REMARKS);
        loaded.source
    }

    pub(super) fn parser(&self, path: &Path) -> Result<Parser> {
        let report = report::grammar(&self.source(path)?, &self.budget)?;
        // The notes about a lexer are for those who print the grammar.
        if !report.grammar.alphabet().has_lexer() {
            self.reporter.remarks(&report.notes, usize::MAX);
        }
        Ok(Parser::new(&report.grammar).with_tokens(self.tokens).with_budget(&self.budget))
    }

    /// Shows a report's notes on standard error, and its view in the output.
    pub(super) fn show(
        &mut self,
        view: &impl View,
        notes: &[Diagnostic],
        subject: Subject<'_>,
    ) -> Outcome<()> {
        self.reporter.remarks(notes, usize::MAX);
        self.output.show(view, subject)
    }
}
