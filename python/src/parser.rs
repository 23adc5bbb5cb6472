//! The questions about given words. Most take many, and answer them side by side.

use std::sync::atomic::{AtomicBool, Ordering};

use cykada::Result;
use cykada::cyk::{self, BigUint, Count};
use cykada::grammar::{Alphabet, Tokens, Word};
use cykada::report::{self, Mismatch};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedStr;
use pyo3::types::PyString;
use rayon::prelude::*;

use crate::answer::Answer;
use crate::errors::exception;
use crate::job::{Job, Limits};
use crate::names::Named;
use crate::source::Source;
use crate::tree::{Tree, TreeStream, name_of};

/// Up to these, a verdict takes too little time to be worth another thread.
const SHORT_WORD: usize = 64;
const SMALL_GRAMMAR: usize = 500;

/// A text, or its terminals.
enum Given {
    Text(PyBackedStr),
    Terminals(Vec<PyBackedStr>),
}

impl FromPyObject<'_, '_> for Given {
    type Error = PyErr;

    fn extract(object: Borrowed<'_, '_, PyAny>) -> PyResult<Self> {
        if object.is_instance_of::<PyString>() {
            return object.extract().map(Self::Text);
        }
        object.extract().map(Self::Terminals).map_err(|_| {
            pyo3::exceptions::PyTypeError::new_err("a word is a string, or a sequence of strings")
        })
    }
}

/// A treebank's grammar has names for its brackets.
fn word_of(alphabet: &Alphabet, terminals: &[PyBackedStr]) -> Word {
    let tokens = terminals.iter().map(|terminal| match &**terminal {
        "(" if alphabet.find("(").is_none() && alphabet.find("-LRB-").is_some() => "-LRB-",
        ")" if alphabet.find(")").is_none() && alphabet.find("-RRB-").is_some() => "-RRB-",
        other => other,
    });
    Word::from_tokens(alphabet, tokens)
}

/// Evaluates a call with `$word` as the text, or as a `Word`.
macro_rules! with_word {
    ($parser:expr, $given:expr, |$word:ident| $call:expr) => {
        match $given {
            Given::Text(text) => {
                let $word: &str = text;
                $call
            }
            Given::Terminals(terminals) => {
                let $word = &word_of($parser.grammar().alphabet(), terminals);
                $call
            }
        }
    };
}

/// The position from 0, what stands there, what could, whether the end could, the line and column.
type Rejection = (usize, Option<String>, Vec<String>, bool, usize, usize);

/// The terminal, the text, the line and column, and whether it is hidden.
type Token = (Option<String>, String, usize, usize, bool);

fn rejection(mismatch: &Mismatch) -> Rejection {
    let Mismatch { rejection, alphabet, found, line, column, .. } = mismatch;
    let expected = rejection.expected().iter().map(|&id| name_of(alphabet.terminal(id)));
    (rejection.position(), found.clone(), expected.collect(), rejection.could_end(), *line, *column)
}

#[pyclass(frozen, module = "cykada._core")]
pub(crate) struct Parser {
    parser: cyk::Parser,
    /// Whether its tables are made, and the grammar is small.
    is_quick: AtomicBool,
}

impl Parser {
    fn each<T: Send>(
        &self,
        py: Python<'_>,
        words: &[Given],
        budget: Option<Limits>,
        ask: impl Fn(&cyk::Parser, &Given) -> Result<T> + Sync,
    ) -> PyResult<Vec<T>> {
        Job::new(budget).run(py, |budget| {
            let parser = self.parser.clone().with_budget(budget);
            words.par_iter().map(|word| ask(&parser, word)).collect()
        })
    }

    fn one<T: Send>(
        &self,
        py: Python<'_>,
        budget: Option<Limits>,
        ask: impl FnOnce(&cyk::Parser) -> Result<T> + Send,
    ) -> PyResult<T> {
        Job::new(budget).run(py, |budget| ask(&self.parser.clone().with_budget(budget)))
    }
}

#[pymethods]
impl Parser {
    #[staticmethod]
    fn of(
        py: Python<'_>,
        source: &Source,
        tokens: Named<Tokens>,
        budget: Option<Limits>,
    ) -> PyResult<Self> {
        let grammar = Job::new(budget).run(py, |budget| source.get().to_grammar(budget))?;
        let parser = cyk::Parser::new(&grammar).with_tokens(tokens.0);
        Ok(Self { parser, is_quick: AtomicBool::new(false) })
    }

    fn accepts(&self, py: Python<'_>, word: Given) -> PyResult<bool> {
        let ask = |parser: &cyk::Parser| {
            with_word!(parser, &word, |word| parser.recognize(word)).map(|it| it.is_accepted())
        };
        let length = match &word {
            Given::Text(text) => text.len(),
            Given::Terminals(terminals) => terminals.len(),
        };
        if length <= SHORT_WORD && self.is_quick.load(Ordering::Relaxed) {
            return ask(&self.parser).map_err(|error| exception(py, &error));
        }
        let is_accepted = self.one(py, None, ask)?;
        let productions = self.parser.grammar().productions();
        let is_small = productions.len() <= SMALL_GRAMMAR
            && productions.iter().all(|production| production.right().len() <= SHORT_WORD);
        self.is_quick.store(is_small, Ordering::Relaxed);
        Ok(is_accepted)
    }

    /// For each word, `None` or where it fails and a sentence that says so.
    fn recognize(
        &self,
        py: Python<'_>,
        words: Vec<Given>,
        budget: Option<Limits>,
    ) -> PyResult<Vec<Option<(Rejection, String)>>> {
        self.each(py, &words, budget, |parser, word| {
            let report = with_word!(parser, word, |word| report::recognize(parser, word))?;
            Ok(report.mismatch.map(|why| (rejection(&why), why.to_string())))
        })
    }

    /// `None` for infinitely many.
    fn count(
        &self,
        py: Python<'_>,
        words: Vec<Given>,
        budget: Option<Limits>,
    ) -> PyResult<Vec<Option<BigUint>>> {
        self.each(py, &words, budget, |parser, word| {
            Ok(match with_word!(parser, word, |word| parser.count(word))? {
                Count::Finite(count) => Some(count),
                Count::Infinite => None,
            })
        })
    }

    fn parse(
        &self,
        py: Python<'_>,
        words: Vec<Given>,
        best: bool,
        budget: Option<Limits>,
    ) -> PyResult<Vec<Option<Tree>>> {
        self.each(py, &words, budget, |parser, word| {
            Ok(trees(parser, word, best)?.next().transpose()?.map(Tree))
        })
    }

    /// The logarithms of the inside, the best and the prefix weight.
    fn weigh(
        &self,
        py: Python<'_>,
        words: Vec<Given>,
        prefix: bool,
        budget: Option<Limits>,
    ) -> PyResult<Vec<(f64, f64, Option<f64>)>> {
        self.each(py, &words, budget, |parser, word| {
            let report = with_word!(parser, word, |word| report::weigh(parser, word, prefix))?;
            Ok((report.weight.inside, report.weight.best, report.prefix))
        })
    }

    fn trees(
        &self,
        py: Python<'_>,
        word: Given,
        best: bool,
        budget: Option<Limits>,
    ) -> PyResult<TreeStream> {
        let job = Job::new(budget);
        let trees =
            job.run(py, |budget| trees(&self.parser.clone().with_budget(budget), &word, best))?;
        Ok(TreeStream { trees: trees.into(), job })
    }

    fn tokens(&self, py: Python<'_>, text: &str, budget: Option<Limits>) -> PyResult<Vec<Token>> {
        let report = self.one(py, budget, |parser| report::tokens(parser, text))?;
        let tokens = report.tokens.iter().map(|token| {
            let terminal = token.terminal.map(|id| name_of(report.alphabet.terminal(id)));
            let text = report.text[token.span.clone()].to_owned();
            (terminal, text, token.line, token.column, token.is_hidden)
        });
        Ok(tokens.collect())
    }

    fn cyk(&self, py: Python<'_>, word: Given, budget: Option<Limits>) -> PyResult<Answer> {
        let report = self.one(py, budget, |parser| {
            with_word!(parser, &word, |word| report::cyk(parser, word))
        })?;
        let notes = report.notes.clone();
        Ok(Answer::new(report, notes))
    }

    fn pump(&self, py: Python<'_>, word: Given, budget: Option<Limits>) -> PyResult<Answer> {
        let report = self.one(py, budget, |parser| {
            with_word!(parser, &word, |word| report::pump(parser, word))
        })?;
        Ok(Answer::new(report, Vec::new()))
    }
}

fn trees(parser: &cyk::Parser, word: &Given, best: bool) -> Result<cyk::Trees> {
    with_word!(parser, word, |word| if best { parser.best_trees(word) } else { parser.trees(word) })
}
