//! The sparse chart: CYK from left to right, over only the items that can matter.
//!
//! An *item* is a symbol with a span. It is kept only if the symbol is predicted at the span's start
//! and can be followed by the next terminal (Graham, Harrison and Ruzzo). Once a column is done,
//! all that is stored of its items is what they wait for as left children.

use rustc_hash::FxHashMap;

use super::filter::{Filter, Predicted, Predictions};
use super::recorder::Recorder;
use super::rules::{Code, Rules, Unit};
use super::verdict::Rejection;
use crate::budget::Meter;
use crate::error::Result;

/// The budget and the observer hear from the chart about this often, in steps.
const REPORT_INTERVAL: usize = 1 << 12;

pub(super) enum Outcome<Link> {
    Accepted(Link),
    Rejected(Rejection),
    /// The dense chart will be faster.
    Crowded,
}

/// If `wanted` begins here, then `parent` reaches from `origin` to where `wanted` ends.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Wait<Link> {
    wanted: Code,
    parent: Code,
    origin: u32,
    left: Link,
}

#[derive(Clone, Copy)]
struct Column {
    /// Its waits end here in [`Chart::waits`], and are sorted by what they want.
    end: u32,
    predicted: Predicted,
}

/// The items that end in the current column.
struct Items<Link> {
    /// Per symbol: the column in which it was last found, and its first origin and node there.
    first: Vec<(u32, u32, Link)>,
    others: FxHashMap<(Code, u32), Link>,
    todo: Vec<(Code, u32, Link)>,
    stamp: u32,
}

struct Chart<'a, R: Recorder> {
    rules: &'a Rules,
    recorder: &'a mut R,
    columns: Vec<Column>,
    waits: Vec<Wait<R::Link>>,
    predictions: Predictions,
    items: Items<R::Link>,
    /// The current column's waits for nonterminals, and for the next terminal.
    fresh: Vec<Wait<R::Link>>,
    fresh_scans: Vec<Wait<R::Link>>,
    /// The last column's waits for its terminal. No later column needs them.
    scans: Vec<Wait<R::Link>>,
    climbed: Vec<Unit>,
    steps: usize,
}

/// Gives up as [`Outcome::Crowded`] once it expects to need more than `patience` further steps.
pub(super) fn fill<R: Recorder>(
    rules: &Rules,
    word: &[u32],
    patience: Option<usize>,
    recorder: &mut R,
    meter: &mut Meter,
) -> Result<Outcome<R::Link>> {
    if word.is_empty() && rules.accepts_empty() {
        return Ok(Outcome::Accepted(R::constant(rules.start)));
    }
    let mut chart = Chart::new(rules, word.len(), recorder);
    let mut reported = 0;
    for (position, &terminal) in word.iter().enumerate() {
        if terminal as usize >= rules.filters.len() {
            return Ok(chart.conclude(word, position));
        }
        let filter = Filter::of_terminal(rules, terminal as usize);
        let before = chart.steps;
        chart.advance(word, position, filter);
        if chart.fresh.is_empty() && chart.fresh_scans.is_empty() {
            return Ok(chart.conclude(word, position));
        }
        chart.seal(terminal);
        if patience.is_some_and(|patience| {
            (chart.steps - before).saturating_mul(word.len() - position) > patience
        }) {
            return Ok(Outcome::Crowded);
        }
        if chart.steps - reported > REPORT_INTERVAL {
            meter.step(chart.steps - std::mem::replace(&mut reported, chart.steps))?;
            meter.fits(chart.bytes())?;
            meter.progress(position, word.len());
        }
    }
    meter.step(chart.steps - reported)?;
    Ok(chart.conclude(word, word.len()))
}

impl<Link: Copy + Default> Items<Link> {
    fn begin_column(&mut self) {
        self.stamp += 1;
        if !self.others.is_empty() {
            // Clearing costs the capacity, which one crowded column must not raise for ever.
            let used = self.others.len();
            self.others.clear();
            self.others.shrink_to(used * 4);
        }
    }

    #[inline(always)]
    fn add<R: Recorder<Link = Link>>(
        &mut self,
        symbol: Code,
        origin: u32,
        children: [Link; 2],
        recorder: &mut R,
    ) {
        let mut discover = || {
            let node = recorder.new_node(symbol);
            self.todo.push((symbol, origin, node));
            node
        };
        let first = &mut self.first[symbol as usize];
        let node = if first.0 != self.stamp {
            *first = (self.stamp, origin, discover());
            first.2
        } else if first.1 == origin {
            first.2
        } else {
            other_node(&mut self.others, (symbol, origin), discover)
        };
        recorder.add_pack(node, children);
    }
}

impl<'a, R: Recorder> Chart<'a, R> {
    fn new(rules: &'a Rules, length: usize, recorder: &'a mut R) -> Self {
        let first = vec![(0, 0, R::Link::default()); rules.size()];
        Self {
            rules,
            recorder,
            columns: Vec::with_capacity(length),
            waits: Vec::new(),
            predictions: Predictions::new(rules),
            items: Items { first, others: FxHashMap::default(), todo: Vec::new(), stamp: 0 },
            fresh: Vec::new(),
            fresh_scans: Vec::new(),
            scans: Vec::new(),
            climbed: Vec::new(),
            steps: 0,
        }
    }

    fn bytes(&self) -> usize {
        let waits =
            if self.waits.len() < 1 << 31 { size_of_val(&self.waits[..]) } else { usize::MAX / 4 };
        waits + size_of_val(&self.columns[..]) + self.predictions.bytes() + self.recorder.bytes()
    }

    /// Finds the items that end at `position`, and what they wait for.
    #[inline(always)]
    fn advance(&mut self, word: &[u32], position: usize, next: &Filter) {
        let rules = self.rules;
        self.fresh.clear();
        self.fresh_scans.clear();
        self.items.begin_column();
        let Some(last) = position.checked_sub(1) else {
            let whole = Wait {
                wanted: rules.start,
                parent: rules.nothing,
                origin: 0,
                left: R::constant(rules.nothing),
            };
            return self.fresh.extend(next.begins.contains(rules.start as usize).then_some(whole));
        };
        let terminal = rules.first_terminal + word[last];
        let leaf = R::constant(terminal);
        for scan in self.scans.iter().filter(|scan| next.follows.contains(scan.parent as usize)) {
            self.items.add(scan.parent, scan.origin, [scan.left, leaf], self.recorder);
        }
        self.steps += self.scans.len();

        let mut item = Some((terminal, last as u32, leaf));
        while let Some((symbol, origin, node)) = item {
            let predicted = self.predictions.members(self.columns[origin as usize].predicted);
            let (pairs, units) =
                (&rules.pairs_by_left[symbol as usize], &rules.units_by_child[symbol as usize]);
            for pair in pairs {
                if next.begins.contains(pair.right as usize) && predicted.contains(pair.parent) {
                    let list = if pair.right < rules.first_terminal {
                        &mut self.fresh
                    } else {
                        &mut self.fresh_scans
                    };
                    list.push(Wait { wanted: pair.right, parent: pair.parent, origin, left: node });
                }
            }
            for unit in units {
                if predicted.contains(unit.parent) && next.follows.contains(unit.parent as usize) {
                    self.items.add(
                        unit.parent,
                        origin,
                        unit.around(node, R::constant(unit.skipped)),
                        self.recorder,
                    );
                }
            }
            let waits = if symbol < rules.first_terminal {
                waiting(&self.columns, &self.waits, origin, symbol)
            } else {
                &[]
            };
            for wait in waits.iter().filter(|wait| next.follows.contains(wait.parent as usize)) {
                self.items.add(wait.parent, wait.origin, [wait.left, node], self.recorder);
            }
            self.steps += 1 + waits.len() + (pairs.len() + units.len()) / 4;
            item = self.items.todo.pop();
        }
    }

    /// Stores the current column, which `terminal` follows.
    #[inline(always)]
    fn seal(&mut self, terminal: u32) {
        for at in 0..self.fresh.len() {
            if self.rules.is_right_recursive.contains(self.fresh[at].parent as usize) {
                self.fresh[at] = self.shortcut(self.fresh[at]);
            }
        }
        let predicted = match self.fresh[..] {
            [] => Predicted::default(),
            [only] => {
                self.waits.push(only);
                self.predictions.of_one(self.rules, terminal, only.wanted)
            }
            _ => {
                self.steps += self.fresh.len();
                self.fresh.sort_unstable();
                if R::FORGETS {
                    self.fresh.dedup();
                }
                self.waits.extend_from_slice(&self.fresh);
                self.predictions.of_all(
                    self.rules,
                    terminal,
                    self.fresh.iter().map(|wait| wait.wanted),
                )
            }
        };
        self.columns.push(Column { end: self.waits.len() as u32, predicted });
        std::mem::swap(&mut self.scans, &mut self.fresh_scans);
    }

    /// If the parent's item could do nothing but complete one earlier wait, completes that one
    /// directly. The earlier wait was shortened in the same way, so right recursion of any depth
    /// unwinds in one step (Leo). Every predicted symbol leads to a wait, so the climb ends.
    #[inline(never)]
    fn shortcut(&mut self, wait: Wait<R::Link>) -> Wait<R::Link> {
        let predicted = self.predictions.members(self.columns[wait.origin as usize].predicted);
        let mut symbol = wait.parent;
        self.climbed.clear();
        loop {
            let outers = waiting(&self.columns, &self.waits, wait.origin, symbol);
            let mut units = self.rules.units_by_child[symbol as usize]
                .iter()
                .filter(|unit| predicted.contains(unit.parent));
            let (unit, pairs) = (units.next(), &self.rules.pairs_by_left[symbol as usize]);
            if outers.len() + usize::from(unit.is_some()) != 1
                || units.next().is_some()
                || pairs.iter().any(|pair| predicted.contains(pair.parent))
            {
                return wait;
            }
            let Some(unit) = unit else {
                let left =
                    self.recorder.defer(wait.parent, wait.left, &self.climbed, outers[0].left);
                return Wait { wanted: wait.wanted, left, ..outers[0] };
            };
            self.climbed.push(*unit);
            symbol = unit.parent;
        }
    }

    /// Does the column at `position` with no filter, to see what the word could have done there.
    fn conclude(mut self, word: &[u32], position: usize) -> Outcome<R::Link> {
        let rules = self.rules;
        self.advance(word, position, &Filter::open(rules));
        let (stamp, _, root) = self.items.first[rules.nothing as usize];
        let is_complete = stamp == self.items.stamp;
        if is_complete && position == word.len() {
            return Outcome::Accepted(root);
        }
        let wanted = self.fresh.iter().chain(&self.fresh_scans).map(|wait| wait.wanted);
        Outcome::Rejected(rules.rejection(
            position,
            wanted,
            is_complete || position == 0 && rules.accepts_empty(),
        ))
    }
}

/// Kept out of line, so that the hash table does not crowd the usual path.
#[inline(never)]
fn other_node<Link: Copy>(
    others: &mut FxHashMap<(Code, u32), Link>,
    item: (Code, u32),
    discover: impl FnOnce() -> Link,
) -> Link {
    *others.entry(item).or_insert_with(discover)
}

/// The waits of the column at `origin` that want `symbol`.
#[inline(always)]
fn waiting<'a, Link>(
    columns: &[Column],
    waits: &'a [Wait<Link>],
    origin: u32,
    symbol: Code,
) -> &'a [Wait<Link>] {
    let begin = origin.checked_sub(1).map_or(0, |before| columns[before as usize].end);
    match &waits[begin as usize..columns[origin as usize].end as usize] {
        [] => &[],
        all @ [only] => &all[..usize::from(only.wanted == symbol)],
        all => {
            let rest = &all[all.partition_point(|wait| wait.wanted < symbol)..];
            &rest[..rest.iter().take_while(|wait| wait.wanted == symbol).count()]
        }
    }
}
