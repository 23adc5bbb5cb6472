//! Linear equations `x = A x + b`, solved once for any number of `b`.
//!
//! Each variable in turn passes shares of its value on to later ones. Without cycles that is all.
//! A cycle is broken by Gaussian elimination, which gives each of its variables a second turn:
//!
//! ```text
//! x = ½ y + b₁      first x:   passes 1 to second x, and ½ to first y
//! y = ½ x + b₂      first y:   passes 1 / (1 − ¼) to second y
//!                   second y:  is y, and passes ½ to second x
//!                   second x:  is x
//! ```

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

use super::Number;
use crate::budget::Meter;
use crate::error::Result;
use crate::groups::{FastMap, FastSet, Groups};
use crate::relation::Relation;

/// What a variable and a share take in the tables below.
const VARIABLE_BYTES: usize = 200;
const SHARE_BYTES: usize = 120;

/// `to` gets `factor` times the value.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Share<V> {
    pub(crate) to: u32,
    pub(crate) factor: V,
}

/// The sum in one slot is complete, and is passed on.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Turn {
    pub(crate) slot: u32,
    /// The variable whose value it is, unless that has a second turn.
    pub(crate) settles: Option<u32>,
}

/// Slot `i` begins with `bᵢ`. The slots of second turns come after those of all variables.
#[derive(Debug)]
pub(crate) struct Flow<V> {
    pub(crate) turns: Vec<Turn>,
    /// By slot.
    pub(crate) shares: Groups<Share<V>>,
    pub(crate) slot_count: usize,
    /// By slot, the index of its turn.
    ranks: Vec<u32>,
}

impl<V: Copy> Flow<V> {
    fn of_turns(slot_count: usize, turns: Vec<Turn>, shares: Vec<(usize, Share<V>)>) -> Self {
        let mut ranks = vec![0; slot_count];
        for (rank, turn) in turns.iter().enumerate() {
            ranks[turn.slot as usize] = rank as u32;
        }
        Self { turns, shares: Groups::new(slot_count, shares), slot_count, ranks }
    }

    /// For shares, each with its source, that all lead forwards in `order`.
    pub(crate) fn without_cycles(
        size: usize,
        order: Vec<u32>,
        shares: Vec<(usize, Share<V>)>,
    ) -> Self {
        let turns = order.into_iter().map(|slot| Turn { slot, settles: Some(slot) });
        Self::of_turns(size, turns.collect(), shares)
    }
}

impl<N: Number> Flow<N> {
    /// For shares, each with its source. The variables from `inner` to `size` get no share and no
    /// turn: the caller passes their values on.
    pub(crate) fn new(
        (inner, size): (usize, usize),
        mut given: Vec<(usize, Share<N>)>,
        meter: &mut Meter,
    ) -> Result<Self> {
        meter.grow(size * VARIABLE_BYTES + given.len() * SHARE_BYTES)?;
        given.retain(|(_, share)| share.factor != N::ZERO);
        let needs = given.iter().map(|&(from, share)| (share.to as usize, from));
        let components = Relation::new(inner, needs.filter(|&(_, from)| from < inner)).components();
        let by_source = Groups::new(size, given);
        let mut plan = Plan { turns: Vec::new(), shares: Vec::new(), slot_count: size };
        for variable in inner..size {
            plan.shares.extend(by_source[variable].iter().map(|&share| (variable, share)));
        }
        for component in components {
            match component[..] {
                [only] if by_source[only].iter().all(|share| share.to as usize != only) => {
                    plan.turns.push(Turn { slot: only as u32, settles: Some(only as u32) });
                    plan.shares.extend(by_source[only].iter().map(|&share| (only, share)));
                }
                _ => plan.break_cycles(component.into_iter().collect(), &by_source, meter)?,
            }
        }
        Ok(Self::of_turns(plan.slot_count, plan.turns, plan.shares))
    }

    /// The variables that are not 0, with their values, given those entries of `b`.
    pub(crate) fn solve(
        &self,
        given: impl IntoIterator<Item = (usize, N)>,
        meter: &mut Meter,
    ) -> Result<Vec<(usize, N)>> {
        let mut pending: BTreeMap<u32, N> =
            given.into_iter().map(|(variable, value)| (self.ranks[variable], value)).collect();
        let mut solution = Vec::new();
        while let Some((rank, value)) = pending.pop_first() {
            if value == N::ZERO {
                continue;
            }
            let Turn { slot, settles } = self.turns[rank as usize];
            solution.extend(settles.map(|variable| (variable as usize, value)));
            let shares = &self.shares[slot as usize];
            meter.step(8 + 8 * shares.len())?;
            for share in shares {
                let sum = pending.entry(self.ranks[share.to as usize]).or_insert(N::ZERO);
                *sum = sum.plus(value.times(share.factor));
            }
        }
        Ok(solution)
    }
}

struct Plan<N> {
    turns: Vec<Turn>,
    shares: Vec<(usize, Share<N>)>,
    slot_count: usize,
}

impl<N: Number> Plan<N> {
    /// Plans both turns of each member of a strongly connected component.
    fn break_cycles(
        &mut self,
        members: FastSet<usize>,
        by_source: &Groups<Share<N>>,
        meter: &mut Meter,
    ) -> Result<()> {
        let first_new_slot = self.slot_count;
        self.slot_count += members.len();
        let first = |member: usize| members[member];
        let second = |member: usize| first_new_slot + member;
        let share = |from: usize, to: usize, factor: N| (from, Share { to: to as u32, factor });

        let mut matrix = Matrix::new(members.len());
        for member in 0..members.len() {
            for &outgoing in &by_source[first(member)] {
                match members.get_index_of(&(outgoing.to as usize)) {
                    Some(user) => matrix.add(user, member, outgoing.factor, meter)?,
                    None => self.shares.push((second(member), outgoing)),
                }
            }
        }
        // The member that adds the fewest entries goes first, so a sparse matrix stays sparse.
        let mut cheapest: BinaryHeap<Reverse<(usize, usize)>> =
            (0..members.len()).map(|member| Reverse((matrix.cost(member), member))).collect();
        let mut pivots = Vec::new();
        while let Some(Reverse((cost, pivot))) = cheapest.pop() {
            if matrix.cost(pivot) > cost {
                cheapest.push(Reverse((matrix.cost(pivot), pivot)));
                continue;
            }
            let Eliminated { star, row, column } = matrix.eliminate(pivot, meter)?;
            self.shares.push(share(first(pivot), second(pivot), star));
            for (user, factor) in column {
                self.shares.push(share(first(pivot), first(user), factor.times(star)));
            }
            for (source, factor) in row {
                self.shares.push(share(second(source), second(pivot), star.times(factor)));
            }
            pivots.push(pivot);
        }
        for &pivot in &pivots {
            self.turns.push(Turn { slot: first(pivot) as u32, settles: None });
        }
        for &pivot in pivots.iter().rev() {
            self.turns
                .push(Turn { slot: second(pivot) as u32, settles: Some(first(pivot) as u32) });
        }
        Ok(())
    }
}

/// The factors among the members of a component that are not yet eliminated.
struct Matrix<N> {
    /// For each member, the factor of each of its sources.
    rows: Vec<FastMap<usize, N>>,
    users: Vec<FastSet<usize>>,
}

/// What a member had to do with those that remain.
struct Eliminated<N> {
    /// The weight of all ways from it to itself.
    star: N,
    row: FastMap<usize, N>,
    column: Vec<(usize, N)>,
}

impl<N: Number> Matrix<N> {
    fn new(size: usize) -> Self {
        Self { rows: vec![FastMap::default(); size], users: vec![FastSet::default(); size] }
    }

    fn cost(&self, member: usize) -> usize {
        self.rows[member].len() * self.users[member].len()
    }

    fn add(&mut self, user: usize, source: usize, factor: N, meter: &mut Meter) -> Result<()> {
        if let Some(known) = self.rows[user].get_mut(&source) {
            *known = known.plus(factor);
            return meter.step(2);
        }
        self.rows[user].insert(source, factor);
        self.users[source].insert(user);
        meter.grow(2 * SHARE_BYTES)
    }

    /// Puts the equation of `pivot` into those of its users.
    fn eliminate(&mut self, pivot: usize, meter: &mut Meter) -> Result<Eliminated<N>> {
        let mut row = std::mem::take(&mut self.rows[pivot]);
        let star = row.swap_remove(&pivot).map_or(N::ONE, N::star);
        for &source in row.keys() {
            self.users[source].swap_remove(&pivot);
        }
        let mut column = Vec::new();
        for user in std::mem::take(&mut self.users[pivot]) {
            let Some(factor) = self.rows[user].swap_remove(&pivot) else { continue };
            for (&source, &further) in &row {
                self.add(user, source, factor.times(star).times(further), meter)?;
            }
            column.push((user, factor));
        }
        Ok(Eliminated { star, row, column })
    }
}
