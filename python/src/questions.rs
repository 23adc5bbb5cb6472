//! The questions about a whole source.

use cykada::combine::{Operation, Regular};
use cykada::grammar::Tokens;
use cykada::language::{Ambiguity, Comparison, Search};
use cykada::pda::{Acceptance, GrammarMethod, TranslationOptions};
use cykada::report::{
    self, EquivOptions, EquivReport, EstimateOptions, PdaOptions, Requirement, TableOptions,
};
use cykada::transform::{CnfOptions, Method, Order, Stage};
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;

use crate::answer::{Answer, WordStream};
use crate::errors::exception;
use crate::job::{Job, Limits};
use crate::names::{Family, Named, Operator};
use crate::source::Source;

/// A text to trace, and how it is cut.
type Traced = (String, Named<Tokens>);

fn search(max_length: Option<usize>) -> Search {
    max_length.into_iter().fold(Search::default(), Search::with_max_length)
}

#[pyfunction]
pub(crate) fn check(
    py: Python<'_>,
    source: &Source,
    classes: bool,
    budget: Option<Limits>,
) -> PyResult<Answer> {
    let report =
        Job::new(budget).run(py, |budget| report::check(&source.loaded, classes, budget))?;
    let notes = [&report.diagnostics[..], &report.notes].concat();
    Ok(Answer::new(report, notes))
}

#[pyfunction]
pub(crate) fn grammar(
    py: Python<'_>,
    source: &Source,
    method: Named<GrammarMethod>,
    keep_useless: bool,
    budget: Option<Limits>,
) -> PyResult<Answer> {
    let options = TranslationOptions::default().with_method(method.0).with_useless(keep_useless);
    Job::new(budget)
        .run(py, |budget| report::translate(source.get(), options, budget).map(Answer::from))
}

#[pyfunction]
pub(crate) fn cnf(
    py: Python<'_>,
    source: &Source,
    order: Named<Order>,
    drop_empty: bool,
    budget: Option<Limits>,
) -> PyResult<Answer> {
    let options = CnfOptions::default().with_order(order.0).with_drop_empty(drop_empty);
    Job::new(budget).run(py, |budget| report::cnf(source.get(), options, budget).map(Answer::from))
}

#[pyfunction]
pub(crate) fn gnf(
    py: Python<'_>,
    source: &Source,
    method: Named<Method>,
    budget: Option<Limits>,
) -> PyResult<Answer> {
    Job::new(budget).run(py, |budget| report::gnf(source.get(), method.0, budget).map(Answer::from))
}

#[pyfunction]
pub(crate) fn transform(
    py: Python<'_>,
    source: &Source,
    stages: Vec<Named<Stage>>,
    method: Named<Method>,
    budget: Option<Limits>,
) -> PyResult<Answer> {
    let by_method = |Named(stage)| match (stage, method.0) {
        (Stage::LeftRecursion, Method::Substitution) => Stage::OrderedSubstitution,
        _ => stage,
    };
    let stages: Vec<Stage> = stages.into_iter().map(by_method).collect();
    Job::new(budget)
        .run(py, |budget| report::transform(source.get(), &stages, budget).map(Answer::from))
}

#[derive(FromPyObject)]
pub(crate) enum Operand {
    Pattern(String),
    Source(Source),
}

#[pyfunction]
pub(crate) fn combine(
    py: Python<'_>,
    source: &Source,
    operator: Named<Operator>,
    operand: Option<Operand>,
    budget: Option<Limits>,
) -> PyResult<Answer> {
    let job = Job::new(budget);
    let regular = || match &operand {
        Some(Operand::Pattern(pattern)) => job.run(py, |budget| Regular::pattern(pattern, budget)),
        Some(Operand::Source(other)) => job.run(py, |budget| Regular::of(other.get(), budget)),
        None => Err(PyTypeError::new_err("this takes a pattern, a grammar or an automaton")),
    };
    let operation = match (operator.0, &operand) {
        (Operator::Union, Some(Operand::Source(other))) => Operation::Union(other.get()),
        (Operator::Concat, Some(Operand::Source(other))) => Operation::Concat(other.get()),
        (Operator::Union | Operator::Concat, _) => {
            return Err(PyTypeError::new_err("this takes a grammar or an automaton"));
        }
        (Operator::Star, _) => Operation::Star,
        (Operator::Reverse, _) => Operation::Reverse,
        (Operator::Intersect, _) => Operation::Intersect(&regular()?),
        (Operator::Minus, _) => Operation::Minus(&regular()?),
    };
    job.run(py, |budget| report::combine(source.get(), operation, budget).map(Answer::from))
}

#[pyfunction]
pub(crate) fn estimate(
    py: Python<'_>,
    files: Vec<(String, String)>,
    strip_functions: bool,
    unknown: usize,
    budget: Option<Limits>,
) -> PyResult<Answer> {
    let options =
        EstimateOptions::default().with_strip_functions(strip_functions).with_unknown(unknown);
    let files: Vec<(&str, &str)> = files.iter().map(|(name, text)| (&**name, &**text)).collect();
    Job::new(budget).run(py, |budget| report::estimate(&files, options, budget).map(Answer::from))
}

#[pyfunction]
pub(crate) fn pda(
    py: Python<'_>,
    source: &Source,
    method: Option<Named<cykada::pda::Method>>,
    accept_by: Option<Named<Acceptance>>,
    single_state: bool,
    budget: Option<Limits>,
) -> PyResult<Answer> {
    let mut options = PdaOptions::default().with_single_state(single_state);
    options = method.into_iter().fold(options, |all, it| all.with_method(it.0));
    options = accept_by.into_iter().fold(options, |all, it| all.with_acceptance(it.0));
    Job::new(budget).run(py, |budget| report::pda(source.get(), options, budget).map(Answer::from))
}

#[pyfunction]
pub(crate) fn complement(
    py: Python<'_>,
    source: &Source,
    budget: Option<Limits>,
) -> PyResult<Answer> {
    Job::new(budget).run(py, |budget| report::complement(source.get(), budget).map(Answer::from))
}

#[pyfunction]
pub(crate) fn run(
    py: Python<'_>,
    source: &Source,
    word: Traced,
    budget: Option<Limits>,
) -> PyResult<Answer> {
    let (text, Named(tokens)) = word;
    let report =
        Job::new(budget).run(py, |budget| report::run(source.get(), &text, tokens, budget))?;
    let notes = report.notes.clone();
    Ok(Answer::new(report, notes))
}

fn wanted(word: Option<Traced>) -> TableOptions {
    word.iter().fold(TableOptions::default(), |all, (text, tokens)| all.with_word(text, tokens.0))
}

#[pyfunction]
pub(crate) fn ll(
    py: Python<'_>,
    source: &Source,
    k: usize,
    strong: bool,
    word: Option<Traced>,
    budget: Option<Limits>,
) -> PyResult<Answer> {
    let options = cykada::ll::Options::default().with_k(k).with_strong(strong);
    let report = Job::new(budget)
        .run(py, |budget| report::ll(source.get(), options, &wanted(word), budget))?;
    let notes = report.notes.clone();
    Ok(Answer::new(report, notes))
}

#[pyfunction]
pub(crate) fn lr(
    py: Python<'_>,
    source: &Source,
    family: Named<Family>,
    k: usize,
    precedence: bool,
    word: Option<Traced>,
    budget: Option<Limits>,
) -> PyResult<Answer> {
    use cykada::lr::{Method, Options};
    let method = match family.0 {
        Family::Lr0 => Method::Lr0,
        Family::Slr => Method::Slr,
        Family::Lalr => Method::Lalr,
        Family::Canonical => Method::Canonical(k),
    };
    let options = Options::default().with_method(method).with_precedence(precedence);
    let report = Job::new(budget)
        .run(py, |budget| report::lr(source.get(), options, &wanted(word), budget))?;
    let notes = report.notes.clone();
    Ok(Answer::new(report, notes))
}

#[pyfunction]
pub(crate) fn words(
    py: Python<'_>,
    source: &Source,
    max_length: Option<usize>,
    budget: Option<Limits>,
) -> PyResult<WordStream> {
    let job = Job::new(budget);
    let report = job.run(py, |budget| report::words(source.get(), max_length, 0, budget))?;
    Ok(WordStream { report: report.into(), job })
}

#[pyfunction]
pub(crate) fn sample(
    py: Python<'_>,
    source: &Source,
    length: Option<usize>,
    seed: u64,
    weights: bool,
    budget: Option<Limits>,
) -> PyResult<WordStream> {
    let job = Job::new(budget);
    let report = job.run(py, |budget| match length {
        Some(length) if !weights => report::sample(source.get(), length, seed, 0, budget),
        _ => report::sample_by_weight(source.get(), length, seed, 0, budget),
    })?;
    Ok(WordStream { report: report.into(), job })
}

#[pyfunction]
pub(crate) fn ambiguity(
    py: Python<'_>,
    source: &Source,
    max_length: Option<usize>,
    budget: Option<Limits>,
) -> PyResult<Answer> {
    let report = Job::new(budget)
        .run(py, |budget| report::ambiguity(source.get(), search(max_length), budget))?;
    let (verdict, trees) = match &report.ambiguity {
        Ambiguity::Ambiguous(two) => ("ambiguous", two.trees.to_vec()),
        Ambiguity::Unambiguous(_) => ("unambiguous", Vec::new()),
        Ambiguity::Undecided(_) => ("undecided", Vec::new()),
    };
    let notes = report.notes.clone();
    Ok(Answer::new(report, notes).with_verdict(verdict, trees))
}

fn comparison(report: EquivReport) -> Answer {
    let (verdict, trees) = match &report.comparison {
        Comparison::Equal(_) => ("equal", Vec::new()),
        Comparison::Different(difference) => ("different", vec![difference.tree.clone()]),
        Comparison::Undecided(_) => ("undecided", Vec::new()),
    };
    let notes = report.notes.clone();
    Answer::new(report, notes).with_verdict(verdict, trees)
}

/// For each answer its comparison, or the exception that it has met.
#[pyfunction]
pub(crate) fn grade(
    py: Python<'_>,
    source: &Source,
    answers: Vec<Source>,
    max_length: Option<usize>,
    require: Vec<Named<Requirement>>,
    proof: bool,
    budget: Option<Limits>,
) -> PyResult<Vec<Py<PyAny>>> {
    let options = EquivOptions::default().with_search(search(max_length)).with_lemmas(proof);
    let options = require.into_iter().fold(options, |all, form| all.with_requirement(form.0));
    let answers: Vec<cykada::Source> = answers.iter().map(|answer| answer.get().clone()).collect();
    let reports = Job::new(budget)
        .run(py, |budget| report::grade(source.get(), &answers, &options, budget))?;
    let outcome = |report: cykada::Result<EquivReport>| match report {
        Ok(report) => Py::new(py, comparison(report)).map(Py::into_any),
        Err(error) => Ok(exception(py, &error).into_value(py).into_any()),
    };
    reports.into_iter().map(outcome).collect()
}
