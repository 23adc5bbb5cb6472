//! The questions whose answer is a grammar.

use super::Job;
use crate::budget::Budget;
use crate::diagnostic::Diagnostic;
use crate::error::Result;
use crate::grammar::Grammar;
use crate::pda::Translation;
use crate::source::Source;
use crate::transform::{Cnf, CnfOptions, Stage, Step, Transformation};

/// What a grammar was asked to be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Form {
    /// The source's own grammar.
    Given,
    /// In Chomsky normal form.
    Chomsky,
    /// In Greibach normal form.
    Greibach,
    /// Whatever the chosen stages make.
    Transformed,
}

/// The answer of [`grammar`], [`cnf`], [`gnf`] and [`transform`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct GrammarReport {
    /// The result.
    pub grammar: Grammar,
    /// What was asked for.
    pub form: Form,
    /// The stages that led to it.
    pub steps: Vec<Step>,
    /// How [`grammar`] made it from an automaton.
    pub translation: Option<Translation>,
    /// Choices that were made on the way.
    pub notes: Vec<Diagnostic>,
}

impl GrammarReport {
    fn new(grammar: &Grammar, form: Form, steps: &[Step], job: Job) -> Self {
        let (grammar, steps) = (grammar.clone(), steps.to_vec());
        Self { grammar, form, steps, translation: None, notes: job.notes }
    }
}

/// The grammar as it was read, or the grammar of an automaton.
///
/// # Errors
/// [`Error::Unsuitable`](crate::Error::Unsuitable) if the source is not context-free, and
/// [`Error::Limit`](crate::Error::Limit), as for every question about its language.
pub fn grammar(source: &Source, budget: &Budget) -> Result<GrammarReport> {
    let mut job = Job::new(budget);
    let Source::Pda(pda) = source else {
        return Ok(GrammarReport::new(&job.grammar(source)?, Form::Given, &[], job));
    };
    let translation = Translation::new(pda, &mut job.meter)?;
    let report = GrammarReport::new(translation.grammar(), Form::Given, &[], job);
    Ok(GrammarReport { translation: Some(translation), ..report })
}

/// The Chomsky normal form.
///
/// # Errors
/// As for [`grammar`].
pub fn cnf(source: &Source, options: CnfOptions, budget: &Budget) -> Result<GrammarReport> {
    let mut job = Job::new(budget);
    let cnf = Cnf::metered(&job.grammar(source)?, options, &mut job.meter)?;
    Ok(GrammarReport::new(&cnf, Form::Chomsky, cnf.steps(), job))
}

/// The Greibach normal form.
///
/// # Errors
/// As for [`grammar`].
pub fn gnf(source: &Source, budget: &Budget) -> Result<GrammarReport> {
    let mut job = Job::new(budget);
    let gnf = Transformation::greibach_metered(&job.grammar(source)?, crate::transform::Method::LeftCorner, &mut job.meter)?;
    Ok(GrammarReport::new(gnf.grammar(), Form::Greibach, gnf.steps(), job))
}

/// The grammar after `stages`, in their order.
///
/// # Errors
/// As for [`grammar`].
pub fn transform(source: &Source, stages: &[Stage], budget: &Budget) -> Result<GrammarReport> {
    let mut job = Job::new(budget);
    let result = Transformation::metered(&job.grammar(source)?, stages, &mut job.meter)?;
    Ok(GrammarReport::new(result.grammar(), Form::Transformed, result.steps(), job))
}
