//! A report of any kind, with the parts of it that are no plain data.

use std::sync::Mutex;

use cykada::render::{Detail, Format, Renderer, Report};
use cykada::report::{AutomatonReport, GrammarReport, WordsReport};
use cykada::{Diagnostic, Result};
use pyo3::prelude::*;

use crate::errors::{Remark, remarks};
use crate::job::{Job, Limits, locked};
use crate::names::Named;
use crate::source::Source;
use crate::tree::Tree;

type Show = dyn Fn(&Renderer) -> Result<String> + Send + Sync;

#[pyclass(frozen, module = "cykada._core")]
pub(crate) struct Answer {
    show: Box<Show>,
    #[pyo3(get)]
    notes: Vec<Remark>,
    /// The grammar or automaton that it has made.
    #[pyo3(get)]
    source: Option<Source>,
    /// Each stage, with the grammar after it.
    #[pyo3(get)]
    steps: Vec<(String, Source)>,
    #[pyo3(get)]
    verdict: &'static str,
    #[pyo3(get)]
    trees: Vec<Tree>,
}

impl Answer {
    pub(crate) fn new(report: impl Report + Send + Sync + 'static, notes: Vec<Diagnostic>) -> Self {
        Self {
            show: Box::new(move |renderer| renderer.render(&report)),
            notes: remarks(&notes),
            source: None,
            steps: Vec::new(),
            verdict: "",
            trees: Vec::new(),
        }
    }

    pub(crate) fn with_verdict(
        self,
        verdict: &'static str,
        trees: Vec<cykada::grammar::Tree>,
    ) -> Self {
        Self { verdict, trees: trees.into_iter().map(Tree).collect(), ..self }
    }
}

impl From<GrammarReport> for Answer {
    fn from(report: GrammarReport) -> Self {
        let source = Some(report.grammar.clone().into());
        let steps = report.steps.iter();
        let steps =
            steps.map(|step| (step.stage().to_string(), step.after().clone().into())).collect();
        let notes = report.notes.clone();
        Self { source, steps, ..Self::new(report, notes) }
    }
}

impl From<AutomatonReport> for Answer {
    fn from(report: AutomatonReport) -> Self {
        let (source, notes) = (cykada::Source::Pda(report.pda.clone()), report.notes.clone());
        Self { source: Some(Source::new(source.into())), ..Self::new(report, notes) }
    }
}

#[pymethods]
impl Answer {
    fn render(
        &self,
        py: Python<'_>,
        format: Named<Format>,
        details: Vec<Named<Detail>>,
        budget: Option<Limits>,
    ) -> PyResult<String> {
        Job::new(budget).run(py, |budget| {
            let renderer = Renderer::new(format.0).with_budget(budget);
            (self.show)(&details.iter().fold(renderer, |all, detail| all.with(detail.0)))
        })
    }
}

/// Words that are made as they are asked for.
#[pyclass(frozen, module = "cykada._core")]
pub(crate) struct WordStream {
    pub(crate) report: Mutex<WordsReport>,
    pub(crate) job: Job,
}

#[pymethods]
impl WordStream {
    /// Up to `most`, but no more once the next may be long in coming. None are left if it is empty.
    fn take(&self, py: Python<'_>, most: usize) -> PyResult<Vec<String>> {
        self.job.resume(py, || {
            let (mut report, mut words) = (locked(&self.report), Vec::new());
            while words.len() < most && report.advance()? {
                words.extend(report.words.iter().map(|word| word.text().to_owned()));
                if report.may_pause() {
                    break;
                }
            }
            Ok(words)
        })
    }
}
