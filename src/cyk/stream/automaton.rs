//! The moves of the stream that are known so far, and the loop that follows them.

use rustc_hash::FxHashMap;

use super::derivatives::{Derivation, wanted};
use super::forms::{Forms, Set};
use super::rests::Label;
use super::{Allowance, Outcome};
use crate::binary::Rules;
use crate::budget::Meter;
use crate::cyk::Rejection;
use crate::cyk::filter::Filters;
use crate::error::Result;
use crate::groups::FastMap;

/// While there are few states, they may be this long, so that the stack is seldom used. Later ones
/// are as short as can be, since a large grammar has too many long ones.
const FEW_STATES: usize = 200;
const LONG: u16 = 6;

/// The meter hears from the loop after this many terminals.
const STRETCH: usize = 1 << 15;

/// The offset of a state's row in the table, or one of the things above all offsets.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Move(u32);

impl Move {
    /// From here on a move is an index into the actions.
    const ACTIONS: u32 = 1 << 31;
    const UNKNOWN: Self = Self(u32::MAX);
    const DEAD: Self = Self(u32::MAX - 1);
}

/// A move that uses the stack.
#[derive(Clone, Copy)]
enum Action {
    Push {
        frame: Set,
        row: u32,
    },
    /// This set is nullable, so it is joined with the top frame.
    Pop(Set),
}

pub(super) struct Automaton {
    forms: Forms,
    /// A row for each state: a move for each terminal, and one for unknown pieces.
    table: Vec<Move>,
    width: usize,
    /// Each state, with whether the word can end there.
    states: FastMap<Set, bool>,
    actions: Vec<Action>,
    /// The move that leads to a set.
    arrivals: FxHashMap<Set, Move>,
    /// The move after a nullable set has been joined with a frame.
    joins: FxHashMap<(Set, Set), Move>,
    first: Move,
    stack: Vec<Set>,
}

/// One word's way through the automaton.
pub(super) struct Run<'a> {
    pub(super) automaton: &'a mut Automaton,
    pub(super) rules: &'a Rules,
    pub(super) filters: &'a Filters,
    pub(super) allowance: Allowance,
    /// The terminals that have been read.
    pub(super) position: usize,
}

impl Automaton {
    pub(super) fn new(rules: &Rules) -> Self {
        Self {
            forms: Forms::new(),
            table: Vec::new(),
            width: rules.terminal_count() + 1,
            states: FastMap::default(),
            actions: Vec::new(),
            arrivals: FxHashMap::default(),
            joins: FxHashMap::default(),
            first: Move::UNKNOWN,
            stack: Vec::new(),
        }
    }

    /// Beside the stack.
    pub(super) fn bytes(&self) -> usize {
        self.forms.cost.bytes + self.forms.rests.bytes() + 4 * self.table.capacity()
    }

    /// The steps that finding moves has taken since this was last asked.
    pub(super) fn take_steps(&mut self) -> usize {
        std::mem::take(&mut self.forms.cost.steps)
    }

    fn state(&self, row: u32) -> (Set, bool) {
        let (&set, &can_end) =
            self.states.get_index(row as usize / self.width).expect("it has a row");
        (set, can_end)
    }

    fn row(&mut self, set: Set, rules: &Rules) -> Option<u32> {
        let index = match self.states.get_index_of(&set) {
            Some(known) => known,
            None => {
                let wanted = wanted(&self.forms, set);
                self.forms.cost.spend(40 + wanted.len() + self.width / 4)?;
                self.forms.cost.bytes += 60;
                self.table.resize(self.table.len() + self.width, Move::UNKNOWN);
                self.states.insert_full(set, wanted.contains(&rules.nothing)).0
            }
        };
        Some((index * self.width) as u32)
    }

    /// The move that makes `set` the top of the configuration.
    fn arrive(&mut self, set: Set, rules: &Rules) -> Option<Move> {
        if set == Set::NONE {
            return Some(Move::DEAD);
        }
        if let Some(&known) = self.arrivals.get(&set) {
            return Some(known);
        }
        let shape = self.forms.shape(set);
        let (longest, kept) = if self.states.len() < FEW_STATES { (LONG, 2) } else { (0, 1) };
        let mut frame = if shape.height > longest { shape.waist } else { Set::END };
        while frame != Set::END && shape.solid - self.forms.shape(frame).solid < kept {
            frame = self.forms.shape(frame).waist;
        }
        let action = if shape.solid == 0 {
            Some(Action::Pop(set))
        } else if frame != Set::END {
            let top = self.forms.replaced(set, frame, Set::END)?;
            Some(Action::Push { frame, row: self.row(top, rules)? })
        } else {
            None
        };
        let found = match action {
            Some(action) => {
                self.actions.push(action);
                Move(Move::ACTIONS + self.actions.len() as u32 - 1)
            }
            None => Move(self.row(set, rules)?),
        };
        self.forms.cost.bytes += 60;
        self.arrivals.insert(set, found);
        Some(found)
    }

    /// Forgets all moves, and all sets but `top` and the frames.
    fn flush(&mut self, top: &mut Set) -> Option<()> {
        (self.table, self.actions, self.first) = (Vec::new(), Vec::new(), Move::UNKNOWN);
        (self.states, self.arrivals, self.joins) = Default::default();
        self.forms.keep_only(self.stack.iter_mut().chain([top]))
    }
}

impl Run<'_> {
    /// There are at most `most` terminals.
    #[inline(always)]
    pub(super) fn read(
        &mut self,
        terminals: &mut impl Iterator<Item = u32>,
        most: usize,
        meter: &mut Meter,
    ) -> Result<Outcome> {
        let Some(first) = self.first_move() else { return Ok(Outcome::Costly) };
        let Some(mut row) = self.follow(first, meter)? else { return Ok(Outcome::Costly) };
        let (unknown, mut reported) = (self.automaton.width as u32 - 1, 0);
        loop {
            let (table, mut position) = (&self.automaton.table[..], self.position);
            let mut special = None;
            for terminal in terminals.by_ref() {
                let terminal = terminal.min(unknown);
                let next = table[(row + terminal) as usize];
                if next.0 >= Move::ACTIONS || position - reported == STRETCH {
                    special = Some((terminal, next));
                    break;
                }
                (row, position) = (next.0, position + 1);
            }
            self.position = position;
            if special.is_none() || position - reported == STRETCH {
                meter.step(position - std::mem::replace(&mut reported, position))?;
                meter.progress(position, most);
            }
            let Some((terminal, mut next)) = special else {
                let (_, can_end) = self.automaton.state(row);
                return Ok(Outcome::Decided((!can_end).then(|| self.rejection(row))));
            };
            if next == Move::UNKNOWN {
                let Some(found) = self.find_move(&mut row, terminal) else {
                    return Ok(Outcome::Costly);
                };
                next = found;
            }
            if next == Move::DEAD {
                return Ok(Outcome::Decided(Some(self.rejection(row))));
            }
            let Some(next_row) = self.follow(next, meter)? else { return Ok(Outcome::Costly) };
            (row, self.position) = (next_row, position + 1);
        }
    }

    /// Does what a move does to the stack, and gives the row of the next state.
    #[inline(always)]
    fn follow(&mut self, mut next: Move, meter: &mut Meter) -> Result<Option<u32>> {
        while next.0 >= Move::ACTIONS {
            let Automaton { actions, stack, joins, .. } = &mut *self.automaton;
            match actions[(next.0 - Move::ACTIONS) as usize] {
                Action::Push { frame, row } => return meter.push(stack, frame).map(|()| Some(row)),
                Action::Pop(set) => {
                    let frame = stack.pop().expect("the end of the input lies below all else");
                    let known = joins.get(&(set, frame)).copied();
                    let Some(joined) = known.or_else(|| self.find_join(set, frame)) else {
                        return Ok(None);
                    };
                    next = joined;
                }
            }
        }
        Ok(Some(next.0))
    }

    fn first_move(&mut self) -> Option<Move> {
        if self.automaton.first == Move::UNKNOWN {
            self.allow_steps();
            let (forms, rules) = (&mut self.automaton.forms, self.rules);
            let end = forms.prefixed(Some(Label::Whole(rules.nothing)), Set::END)?;
            let nonempty = forms.prefixed(Some(Label::Whole(rules.start)), end)?;
            let all = if rules.accepts_empty() { forms.union(nonempty, end)? } else { nonempty };
            self.automaton.first = self.automaton.arrive(all, rules)?;
        }
        Some(self.automaton.first)
    }

    fn allow_steps(&mut self) {
        let Allowance { steps, steps_each, bytes } = self.allowance;
        let cost = &mut self.automaton.forms.cost;
        // A step makes a few bytes, so this also bounds what one move can add to a full cache.
        let for_one_move = bytes.max(1 << 16) / 8 + self.automaton.stack.len();
        cost.most_steps = (steps + steps_each * self.position).min(cost.steps + for_one_move);
    }

    /// Says whether it had to flush. If that leaves too much, it gives the word up.
    fn make_room(&mut self, top: &mut Set) -> Option<bool> {
        self.allow_steps();
        let (automaton, most) = (&mut *self.automaton, self.allowance.bytes);
        if automaton.bytes() <= most {
            return Some(false);
        }
        if automaton.flush(top).is_some() && automaton.bytes() <= most / 2 {
            return Some(true);
        }
        let steps = automaton.take_steps();
        *automaton = Automaton::new(self.rules);
        automaton.forms.cost.steps = steps;
        None
    }

    /// After a flush the state has another row.
    #[cold]
    fn find_move(&mut self, row: &mut u32, terminal: u32) -> Option<Move> {
        let (mut set, rules) = (self.automaton.state(*row).0, self.rules);
        if self.make_room(&mut set)? {
            *row = self.automaton.row(set, rules)?;
        }
        let (forms, mut spare) = (&mut self.automaton.forms, None);
        let after = match self.filters.get(rules, terminal, &mut spare, &mut 0) {
            Some(filter) => {
                Derivation::new(rules, forms, rules.first_terminal + terminal, &filter.begins)
                    .of(set)?
            }
            None => Set::NONE,
        };
        let found = self.automaton.arrive(after, rules)?;
        self.automaton.table[(*row + terminal) as usize] = found;
        Some(found)
    }

    #[cold]
    fn find_join(&mut self, mut set: Set, frame: Set) -> Option<Move> {
        self.automaton.stack.push(frame);
        self.make_room(&mut set)?;
        let frame = self.automaton.stack.pop()?;
        let joined = self.automaton.forms.replaced(set, Set::END, frame)?;
        let found = self.automaton.arrive(joined, self.rules)?;
        self.automaton.forms.cost.bytes += 40;
        self.automaton.joins.insert((set, frame), found);
        Some(found)
    }

    #[cold]
    fn rejection(&self, row: u32) -> Rejection {
        let (set, can_end) = self.automaton.state(row);
        let mut wanted = wanted(&self.automaton.forms, set);
        wanted.retain(|&symbol| symbol != self.rules.nothing);
        Rejection::new(self.rules, self.position, wanted, can_end)
    }
}

impl Drop for Run<'_> {
    fn drop(&mut self) {
        self.automaton.stack = Vec::new();
    }
}
