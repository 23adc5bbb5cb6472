//! The command that compares languages and grades answers.

use std::path::PathBuf;

use clap::Args;

use super::language::search;
use crate::cli::failed::failed;
use crate::cli::options::one_of;
use crate::cli::session::name;
use crate::cli::{Exit, Outcome, Session};
use crate::diagnostic::Diagnostic;
use crate::error::Result;
use crate::language::Comparison;
use crate::render::{Detail, Subject};
use crate::report::{self, Compliance, EquivOptions, EquivReport, Requirement};
use crate::source::Source;

/// Answers are graded together until they take this much memory. Then their lines are written.
const BATCH_BYTES: usize = 32 << 20;

#[derive(Args)]
pub(in crate::cli) struct Equiv {
    /// The reference: a grammar or an automaton in any format; - is standard input
    #[arg(value_name = "SOURCE")]
    first: PathBuf,
    /// What is compared with it; more than one gives a line each
    #[arg(value_name = "SOURCE", required = true)]
    others: Vec<PathBuf>,
    /// Show the proof: its lemmas and their cases
    #[arg(long)]
    steps: bool,
    /// Also hold each source but the reference to these forms, separated by commas
    #[arg(long, value_name = "FORM", value_delimiter = ',', value_parser = one_of(Requirement::NAMED))]
    require: Vec<Requirement>,
    /// Look at words of up to this many terminals [default: 100]
    #[arg(long, value_name = "N")]
    max_length: Option<usize>,
}

/// One sure fault is a "no", whatever else stays open.
fn exit_of(report: &EquivReport) -> Exit {
    let language = match report.comparison {
        Comparison::Equal(_) => Exit::Yes,
        Comparison::Different(_) => Exit::No,
        Comparison::Undecided(_) => Exit::Undecided,
    };
    let forms = report.requirements.iter().map(|(_, compliance)| match compliance {
        Compliance::Met => Exit::Yes,
        Compliance::Broken(_) => Exit::No,
        Compliance::Undecided(_) => Exit::Undecided,
    });
    forms.fold(
        language,
        |all, form| if all == Exit::No || form == Exit::No { Exit::No } else { all.max(form) },
    )
}

/// Answers that are graded together.
#[derive(Default)]
struct Batch {
    sources: Vec<Source>,
    source_names: Vec<String>,
    /// Each file in order: its name, and its remarks if it is among the sources.
    files: Vec<(String, Result<Vec<Diagnostic>>)>,
    bytes: usize,
}

impl Equiv {
    pub(in crate::cli) fn run(self, session: &mut Session<'_>) -> Outcome {
        let options = EquivOptions::default().with_search(search(self.max_length));
        let options = self.require.iter().copied().fold(options, EquivOptions::with_requirement);
        let options = options.with_lemmas(self.steps);
        session.output.ask_for([(self.steps, Detail::Steps)]);
        let reference = session.source(&self.first)?;
        let [only] = &self.others[..] else { return self.grade(session, &reference, &options) };
        let report = report::equiv(&reference, &session.source(only)?, &options, &session.budget)?;
        let names = &[&*name(&self.first), &*name(only)];
        session.show(&report, &report.notes, Subject::Sources { names, is_one_of_many: false })?;
        Ok(exit_of(&report))
    }

    fn grade(
        &self,
        session: &mut Session<'_>,
        reference: &Source,
        options: &EquivOptions,
    ) -> Outcome {
        let converted = report::grammar(reference, &session.budget)?;
        session.reporter.remarks(&converted.notes, usize::MAX);
        let reference = Source::Grammar(converted.grammar);
        let (mut exit, mut batch) = (Exit::Yes, Batch::default());
        for (index, path) in self.others.iter().enumerate() {
            let remarks = session.inputs.load(path).map(|loaded| {
                batch.bytes += loaded.source.bytes();
                batch.sources.push(loaded.source);
                batch.source_names.push(name(path));
                loaded.diagnostics
            });
            batch.files.push((name(path), remarks));
            if batch.bytes > BATCH_BYTES || index + 1 == self.others.len() {
                let batch = std::mem::take(&mut batch);
                exit = exit.max(self.grade_batch(session, &reference, batch, options)?);
            }
        }
        Ok(exit)
    }

    fn grade_batch(
        &self,
        session: &mut Session<'_>,
        reference: &Source,
        batch: Batch,
        options: &EquivOptions,
    ) -> Outcome {
        let results = report::grade(reference, &batch.sources, options, &session.budget)?;
        let answers: &Vec<&str> = &batch.source_names.iter().map(String::as_str).collect();
        let (mut results, reference) = (results.into_iter().enumerate(), &name(&self.first));
        let mut exit = Exit::Yes;
        for (file, remarks) in batch.files {
            let graded = remarks.and_then(|remarks| {
                let (index, result) = results.next().expect("each source has its result");
                session.reporter.remarks(&remarks, 2);
                Ok((index, result?))
            });
            exit = exit.max(match graded {
                Ok((index, report)) => {
                    session.reporter.remarks(&report.notes, usize::MAX);
                    session.output.show(&report, Subject::Answer { reference, answers, index })?;
                    exit_of(&report)
                }
                Err(error) => failed(
                    session,
                    Subject::Sources { names: &[&file], is_one_of_many: true },
                    &error,
                )?,
            });
            session.output.flush()?;
        }
        Ok(exit)
    }
}
