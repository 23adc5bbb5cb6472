//! The stream: recognition by a deterministic pushdown automaton that is built as the input needs it.
//!
//! It is for long, ordinary input and for many words. It reads each terminal once, mostly by one
//! look into a table, and holds memory for the nesting alone. It gives no trees.
//!
//! A *configuration* is a finite set of forms whose words are just those that can still follow. It is
//! kept as a product: a *state*, followed by the *frames* of a stack, each a set of forms itself. A
//! terminal turns the state into its derivative (Brzozowski). Where all forms of a long state pass
//! through one point, what lies beyond is pushed as a frame. A nullable state is joined with the top
//! frame. Ambiguity costs nothing as long as the forms fall together again, as those of two rules
//! that share a run of blanks do.
//!
//! **Invariant.** The state is not nullable, so its derivative does not depend on the stack, and
//! can be cached. Each form has a word, so the first empty derivative is where the word fails.
//!
//! With `S -> a S b | c`, and with states of at most two symbols:
//!
//! ```text
//! read       state     frames
//!            S ⊣
//! a          S b       ⊣
//! a a        S b       b, ⊣
//! a a c      b         b, ⊣
//! a a c b    b         ⊣          after joining the empty form with b
//! ```
//!
//! On palindromes or dense words nearly each state is new. So finding moves has an allowance, which
//! is a small part of what the charts would take, and without it they take over.

mod automaton;
mod derivatives;
mod forms;
mod rests;

use std::sync::Mutex;

use self::automaton::{Automaton, Run};
use super::Rejection;
use super::filter::Filters;
use crate::binary::Rules;
use crate::budget::Meter;
use crate::error::Result;

/// A cache is flushed at this size, or at an eighth of a job's free memory.
const MAX_BYTES: usize = 16 << 20;
/// The steps that a new cache is given to get going, and how many of them a terminal releases.
const GRANT: usize = 150_000;
const GRANT_EACH: usize = 50;
/// A word that cannot use a shared cache gets its own only from this length on.
const WORTH_A_CACHE: usize = 1_000;
/// Threads beyond this many share slots, and do without a cache while theirs is in use.
const SLOTS: usize = 64;

/// What finding moves has taken.
#[derive(Clone, Copy, Default)]
struct Cost {
    steps: usize,
    most_steps: usize,
    bytes: usize,
}

impl Cost {
    fn spend(&mut self, steps: usize) -> Option<()> {
        self.steps += steps;
        (self.steps <= self.most_steps).then_some(())
    }
}

/// What finding moves may use during one word.
#[derive(Clone, Copy, Debug)]
pub(super) struct Allowance {
    pub(super) steps: usize,
    /// The further steps that each terminal earns once it is read.
    pub(super) steps_each: usize,
    pub(super) bytes: usize,
}

pub(super) enum Outcome {
    Decided(Option<Rejection>),
    /// The charts will be faster.
    Costly,
}

struct Cache {
    automaton: Automaton,
    /// The steps that earlier words have left, or have saved.
    credit: usize,
    grant: usize,
}

/// It has a line of the processor's cache to itself, so that threads do not slow each other.
#[derive(Default)]
#[repr(align(64))]
struct Slot(Mutex<Option<Box<Cache>>>);

/// A cache for each thread, which lasts from word to word.
pub(super) struct Streams {
    slots: Vec<Slot>,
    /// What a test has set in place of the usual allowance.
    limits: Option<Allowance>,
}

impl std::fmt::Debug for Streams {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Streams").finish_non_exhaustive()
    }
}

impl Streams {
    pub(super) fn new(limits: Option<Allowance>) -> Self {
        Self { slots: (0..SLOTS).map(|_| Slot::default()).collect(), limits }
    }

    /// There are at most `most` terminals. On a rejection the last one taken is where it fails.
    #[inline]
    pub(super) fn read(
        &self,
        (rules, filters): (&Rules, &Filters),
        terminals: &mut impl Iterator<Item = u32>,
        most: usize,
        meter: &mut Meter,
    ) -> Result<Outcome> {
        // Where a job stops must not depend on the words that came before it.
        let is_shared = !meter.has_step_limit() && meter.room() / 8 >= MAX_BYTES;
        let slot = rayon::current_thread_index().map_or(0, |index| 1 + index % (SLOTS - 1));
        let mut shared = if is_shared { self.slots[slot].0.try_lock().ok() } else { None };
        if shared.is_none() && most < WORTH_A_CACHE {
            return Ok(Outcome::Costly);
        }
        let mut private = None;
        let cache = shared.as_deref_mut().unwrap_or(&mut private).get_or_insert_with(|| {
            Box::new(Cache { automaton: Automaton::new(rules), credit: 0, grant: GRANT })
        });
        let Some(allowance) = self.limits.or_else(|| cache.allowance(rules, most, meter)) else {
            return Ok(Outcome::Costly);
        };
        let automaton = &mut cache.automaton;
        let mut run = Run { automaton, rules, filters, allowance, position: 0 };
        let outcome = meter.begin("reading the word").scratch(|meter| {
            meter.hold(2 * allowance.bytes)?;
            run.read(terminals, most, meter)
        });
        let (steps, position) = (run.automaton.take_steps(), run.position);
        let saved = if let Ok(Outcome::Decided(_)) = outcome { position } else { 0 };
        cache.credit += saved * chart_steps(rules);
        cache.credit = cache.credit.saturating_sub(steps).min(4 * GRANT);
        meter.step(steps).and(outcome)
    }
}

/// About what the sparse chart takes for a terminal.
fn chart_steps(rules: &Rules) -> usize {
    16 + (rules.size() / 16).min(100)
}

impl Cache {
    /// For a word of at most `most` terminals; `None` if there is too little to find a move.
    fn allowance(&mut self, rules: &Rules, most: usize, meter: &Meter) -> Option<Allowance> {
        let granted = (GRANT_EACH * most).min(self.grant);
        self.grant -= granted;
        self.credit += granted + most / 2;
        let affordable = usize::try_from(meter.steps_left_or(u64::MAX) / 8).unwrap_or(usize::MAX);
        let steps = self.credit.min(affordable);
        let bytes = MAX_BYTES.min(meter.room() / 8);
        let allowance = Allowance { steps, steps_each: chart_steps(rules) / 8, bytes };
        (steps >= 500 + 2 * rules.size()).then_some(allowance)
    }
}
