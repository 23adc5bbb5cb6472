//! Parse trees, and their iterator.

use std::sync::Mutex;

use cykada::cyk::Trees;
use cykada::grammar::Terminal;
use pyo3::prelude::*;

use crate::answer::Answer;
use crate::job::{Job, locked};

#[derive(Clone)]
#[pyclass(frozen, module = "cykada._core")]
pub(crate) struct Tree(pub(crate) cykada::grammar::Tree);

pub(crate) fn name_of(terminal: &Terminal) -> String {
    match terminal {
        Terminal::Token(text) => text.clone(),
        set => set.to_string(),
    }
}

#[pymethods]
impl Tree {
    /// In preorder: the depth, the label, and for a leaf its terminal.
    fn nodes(&self) -> Vec<(usize, &str, Option<String>)> {
        let alphabet = self.0.grammar().alphabet();
        let nodes = self.0.nodes().map(|(depth, node)| {
            let terminal = node.symbol().terminal().map(|id| name_of(alphabet.terminal(id)));
            (depth, node.label(), terminal)
        });
        nodes.collect()
    }

    #[getter]
    fn word(&self) -> &str {
        self.0.word().text()
    }

    #[getter]
    fn weight(&self) -> Option<f64> {
        self.0.weight()
    }

    fn answer(&self) -> Answer {
        Answer::new(self.0.clone(), Vec::new())
    }
}

#[pyclass(frozen, module = "cykada._core")]
pub(crate) struct TreeStream {
    pub(crate) trees: Mutex<Trees>,
    pub(crate) job: Job,
}

#[pymethods]
impl TreeStream {
    fn take(&self, py: Python<'_>) -> PyResult<Option<Tree>> {
        Ok(self.job.resume(py, || locked(&self.trees).next().transpose())?.map(Tree))
    }
}
