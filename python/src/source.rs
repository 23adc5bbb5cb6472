//! A grammar or an automaton, read and written.

use std::path::PathBuf;
use std::sync::Arc;

use cykada::Grammar;
use cykada::formats::{self, Format, Loaded, Notation, Reader, Weighting};
use cykada::pda::Acceptance;
use pyo3::prelude::*;

use crate::errors::{Remark, remarks};
use crate::job::{Job, Limits};
use crate::names::Named;

#[derive(Clone)]
#[pyclass(frozen, from_py_object, module = "cykada._core")]
pub(crate) struct Source {
    pub(crate) loaded: Arc<Loaded>,
}

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
struct Options {
    format: Option<Named<Format>>,
    start: Option<String>,
    notation: Option<Named<Notation>>,
    encoding: Option<String>,
    accept_by: Option<Named<Acceptance>>,
}

impl From<Grammar> for Source {
    fn from(grammar: Grammar) -> Self {
        Self::new(cykada::Source::Grammar(grammar).into())
    }
}

impl Source {
    pub(crate) fn new(loaded: Loaded) -> Self {
        Self { loaded: Arc::new(loaded) }
    }

    pub(crate) fn get(&self) -> &cykada::Source {
        &self.loaded.source
    }

    fn changed(&self, change: fn(&Grammar) -> Grammar) -> Self {
        match self.get() {
            cykada::Source::Grammar(grammar) => change(grammar).into(),
            _ => self.clone(),
        }
    }
}

#[pymethods]
impl Source {
    #[staticmethod]
    fn read(
        py: Python<'_>,
        name: &str,
        content: &[u8],
        folder: Option<PathBuf>,
        options: Options,
        budget: Option<Limits>,
    ) -> PyResult<Self> {
        let mut reader = Reader::new().with_weights(Weighting::Keep);
        reader = options.format.into_iter().fold(reader, |all, it| all.with_format(it.0));
        reader = options.notation.into_iter().fold(reader, |all, it| all.with_notation(it.0));
        reader = options.accept_by.into_iter().fold(reader, |all, it| all.with_acceptance(it.0));
        reader = options.start.as_deref().into_iter().fold(reader, Reader::with_start);
        reader = options.encoding.as_deref().into_iter().fold(reader, Reader::with_encoding);
        reader = folder.as_deref().into_iter().fold(reader, Reader::with_folder);
        Job::new(budget)
            .run(py, |budget| reader.with_budget(budget).read(name, content))
            .map(Self::new)
    }

    #[getter]
    fn kind(&self) -> &'static str {
        match self.get() {
            cykada::Source::Grammar(_) => "grammar",
            cykada::Source::Pda(_) => "pda",
            _ => "unrestricted",
        }
    }

    #[getter]
    fn has_lexer(&self) -> bool {
        match self.get() {
            cykada::Source::Grammar(grammar) => grammar.alphabet().has_lexer(),
            cykada::Source::Pda(pda) => pda.alphabet().has_lexer(),
            _ => false,
        }
    }

    #[getter]
    fn diagnostics(&self) -> Vec<Remark> {
        remarks(&self.loaded.diagnostics)
    }

    fn without_lexer(&self) -> Self {
        self.changed(Grammar::without_lexer)
    }

    fn without_weights(&self) -> Self {
        self.changed(Grammar::without_weights)
    }

    fn write(
        &self,
        py: Python<'_>,
        format: Named<Format>,
        budget: Option<Limits>,
    ) -> PyResult<(String, Vec<Remark>)> {
        let written =
            Job::new(budget).run(py, |budget| formats::write(self.get(), format.0, budget))?;
        Ok((written.text, remarks(&written.notes)))
    }
}
