//! What the next terminal allows: the tests that keep hopeless items out of the sparse chart.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};

use fixedbitset::FixedBitSet;

use crate::binary::{Rules, spread};
use crate::budget::Meter;
use crate::error::Result;

/// The filters that are kept may take this share of the memory.
const MEMORY_SHARE: usize = 8;

#[derive(Debug)]
pub(super) struct Filter {
    /// The symbols that can begin with it.
    pub(super) begins: FixedBitSet,
    /// The symbols that it can follow.
    pub(super) follows: FixedBitSet,
}

impl Filter {
    #[cold]
    fn of_terminal(rules: &Rules, terminal: u32) -> Self {
        let begins = spread(rules.size(), [rules.first_terminal + terminal], &rules.begun);
        let pairs = begins.ones().flat_map(|right| &rules.pairs_by_right[right]);
        let follows = spread(rules.size(), pairs.map(|pair| pair.left), &rules.lasts);
        Self { begins, follows }
    }

    /// Lets everything through, to find out what could come next.
    pub(super) fn open(rules: &Rules) -> Self {
        let mut all = FixedBitSet::with_capacity(rules.size());
        all.insert_range(..);
        Self { begins: all.clone(), follows: all }
    }
}

/// Each terminal's filter is made when a word first needs it, and is kept while there is room. All
/// of them together are quadratic in the number of terminals.
#[derive(Debug)]
pub(super) struct Filters {
    kept: Vec<OnceLock<Filter>>,
    /// How many more may be kept.
    vacancies: AtomicUsize,
    /// What each use is charged. It must not depend on which words came before.
    steps_each: usize,
}

impl Filters {
    pub(super) fn new(rules: &Rules, meter: &mut Meter) -> Result<Self> {
        let (terminals, bytes_each) = (rules.terminal_count(), rules.size() / 4 + 64);
        let most = terminals.min(meter.max_memory() / MEMORY_SHARE / bytes_each);
        meter.hold(most * bytes_each + terminals * size_of::<OnceLock<Filter>>())?;
        Ok(Self {
            kept: std::iter::repeat_with(OnceLock::new).take(terminals).collect(),
            vacancies: AtomicUsize::new(most),
            steps_each: if most < terminals { rules.size() / 64 } else { 0 },
        })
    }

    /// The filter of `terminal`, unless that is none of the grammar's. One that cannot be kept
    /// lives in `spare`.
    #[inline(always)]
    pub(super) fn get<'a>(
        &'a self,
        rules: &Rules,
        terminal: u32,
        spare: &'a mut Option<Filter>,
        steps: &mut usize,
    ) -> Option<&'a Filter> {
        let slot = self.kept.get(terminal as usize)?;
        *steps += self.steps_each;
        if let Some(filter) = slot.get() {
            return Some(filter);
        }
        let take_one = |left: usize| left.checked_sub(1);
        Some(match self.vacancies.fetch_update(Ordering::Relaxed, Ordering::Relaxed, take_one) {
            Ok(_) => slot.get_or_init(|| Filter::of_terminal(rules, terminal)),
            Err(_) => spare.insert(Filter::of_terminal(rules, terminal)),
        })
    }
}
