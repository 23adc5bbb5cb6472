//! Bounds on work that can explode.

use std::fmt;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use crate::error::{Error, Limit, Resource, Result};

/// How many steps pass between two looks at the cancellation flag.
const POLL_INTERVAL: u64 = 1 << 14;

type Observer = Arc<dyn Fn(Progress) + Send + Sync>;

/// What one job may use. A job is one call that takes a budget, or one word given to a parser.
///
/// Steps and bytes are counted, not measured, so a job stops at the same point on every run.
///
/// ```
/// use cykada::{Budget, Error, Grammar, cyk::Parser};
///
/// let grammar: Grammar = "S -> S S | a".parse()?;
/// let parser = Parser::new(&grammar).with_budget(&Budget::default().with_max_steps(1_000));
/// assert!(matches!(parser.count(&"a".repeat(200)), Err(Error::Limit(_))));
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone)]
pub struct Budget {
    max_memory: usize,
    max_steps: Option<u64>,
    cancelled: Option<Arc<AtomicBool>>,
    observer: Option<Observer>,
}

/// How far a long job has come.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Progress {
    /// What the job is doing, such as "filling the chart".
    pub job: &'static str,
    /// The parts that are finished.
    pub done: u64,
    /// All parts.
    pub total: u64,
}

impl Default for Budget {
    /// 2 GiB. Polynomial jobs get any number of steps, and each search has a limit of its own.
    fn default() -> Self {
        Self { max_memory: 2 << 30, max_steps: None, cancelled: None, observer: None }
    }
}

impl Budget {
    /// Bounds the bytes that a job's tables may hold.
    #[must_use]
    pub fn with_max_memory(mut self, bytes: usize) -> Self {
        self.max_memory = bytes;
        self
    }

    /// Bounds a job's steps. A step is a few nanoseconds of work.
    #[must_use]
    pub fn with_max_steps(mut self, steps: u64) -> Self {
        self.max_steps = Some(steps);
        self
    }

    /// Stops jobs with [`Error::Cancelled`] soon after `flag` is set.
    #[must_use]
    pub fn with_cancellation(mut self, flag: Arc<AtomicBool>) -> Self {
        self.cancelled = Some(flag);
        self
    }

    /// Calls `observer` as long jobs advance, possibly from several threads.
    #[must_use]
    pub fn with_progress(mut self, observer: impl Fn(Progress) + Send + Sync + 'static) -> Self {
        self.observer = Some(Arc::new(observer));
        self
    }

    /// Starts counting for one job. `job` completes the sentence "stopped while …".
    pub(crate) fn meter(&self, job: &'static str) -> Meter {
        Meter { budget: self.clone(), job, steps: 0, next_poll: 0, memory: 0 }
    }

    /// This budget, with a search's own step limit unless the caller has chosen one.
    pub(crate) fn or_max_steps(&self, steps: u64) -> Self {
        self.clone().with_max_steps(self.max_steps.unwrap_or(steps))
    }

    /// A `1 / parts` share of the steps, for one of several attempts at the same question.
    pub(crate) fn share(&self, parts: u64) -> Self {
        Self { max_steps: self.max_steps.map(|steps| steps / parts), ..self.clone() }
    }
}

impl fmt::Debug for Budget {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Budget")
            .field("max_memory", &self.max_memory)
            .field("max_steps", &self.max_steps)
            .finish_non_exhaustive()
    }
}

/// The running account of one job.
#[derive(Debug)]
pub(crate) struct Meter {
    budget: Budget,
    job: &'static str,
    steps: u64,
    next_poll: u64,
    memory: usize,
}

impl Meter {
    #[inline]
    pub(crate) fn step(&mut self, steps: usize) -> Result<()> {
        self.steps = self.steps.saturating_add(steps as u64);
        if self.steps >= self.next_poll { self.poll() } else { Ok(()) }
    }

    #[cold]
    fn poll(&mut self) -> Result<()> {
        if self.budget.cancelled.as_ref().is_some_and(|flag| flag.load(Ordering::Relaxed)) {
            return Err(Error::Cancelled);
        }
        let allowed = self.budget.max_steps.unwrap_or(u64::MAX);
        if self.steps > allowed {
            return Err(Limit::new(self.job, Resource::Steps, allowed).into());
        }
        self.next_poll = self.steps.saturating_add(POLL_INTERVAL).min(allowed.saturating_add(1));
        Ok(())
    }

    /// Accounts for `bytes` more, to be called before they are allocated. Filling them is work too.
    #[inline]
    pub(crate) fn grow(&mut self, bytes: usize) -> Result<()> {
        self.memory = self.memory.saturating_add(bytes);
        self.fits(0)?;
        self.step(bytes / 16)
    }

    pub(crate) fn release(&mut self, bytes: usize) {
        self.memory = self.memory.saturating_sub(bytes);
    }

    /// Checks that `bytes` fit on top of the account, for a table that knows its own size.
    #[inline]
    pub(crate) fn fits(&self, bytes: usize) -> Result<()> {
        if bytes > self.room() || self.memory > self.budget.max_memory {
            return Err(self.out_of_memory());
        }
        Ok(())
    }

    pub(crate) fn room(&self) -> usize {
        self.budget.max_memory.saturating_sub(self.memory)
    }

    #[cold]
    pub(crate) fn out_of_memory(&self) -> Error {
        Limit::new(self.job, Resource::Memory, self.budget.max_memory as u64).into()
    }

    pub(crate) fn max_memory(&self) -> usize {
        self.budget.max_memory
    }

    pub(crate) fn steps(&self) -> u64 {
        self.steps
    }

    /// Names the next phase of the same job.
    pub(crate) fn rename(&mut self, job: &'static str) {
        self.job = job;
    }

    pub(crate) fn progress(&self, done: usize, total: usize) {
        if let Some(observer) = &self.budget.observer {
            observer(Progress { job: self.job, done: done as u64, total: total as u64 });
        }
    }
}
