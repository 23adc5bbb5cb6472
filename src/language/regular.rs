//! Deciding equivalence for grammars that are finite automata in disguise.
//!
//! That is so if each group of mutually recursive nonterminals is left-linear or right-linear in
//! its own members (Nederhof). Linear grammars are the simplest case.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::differences::Wanted;
use crate::budget::Meter;
use crate::error::Result;
use crate::grammar::{Grammar, NonterminalId, Production, Symbol, TerminalId};
use crate::groups::{FastMap, Groups};
use crate::relation::Relation;

pub(crate) struct Nfa {
    pub(crate) start: u32,
    /// Per state; an edge with no terminal reads nothing.
    pub(crate) edges: Vec<Vec<(Option<TerminalId>, u32)>>,
}

/// The groups of nonterminals, and which of them recurse on the left.
struct Shape {
    group_of: Vec<usize>,
    members: Groups<NonterminalId>,
    is_left: Vec<bool>,
}

impl Shape {
    fn new(grammar: &Grammar, group_of: Vec<usize>) -> Option<Self> {
        let count = grammar.nonterminal_count();
        let (mut is_left, mut is_right) = (vec![true; count], vec![true; count]);
        for production in grammar.productions() {
            let group = group_of[production.left().index()];
            for (at, symbol) in production.right().iter().enumerate() {
                if symbol.nonterminal().is_some_and(|used| group_of[used.index()] == group) {
                    is_left[group] &= at == 0;
                    is_right[group] &= at + 1 == production.right().len();
                }
            }
        }
        let members = Groups::new(count, grammar.nonterminals().map(|n| (group_of[n.index()], n)));
        let is_regular = is_left.iter().zip(&is_right).all(|(left, right)| left | right);
        is_regular.then(|| Self {
            group_of,
            members,
            is_left: is_right.iter().map(|right| !right).collect(),
        })
    }

    /// A wholly left-linear grammar is one group, since its parts would be copied for each context.
    fn of(grammar: &Grammar) -> Option<Self> {
        let is_class = |n: NonterminalId| {
            grammar.alternatives(n).all(|p| matches!(p.right(), [Symbol::Terminal(_)]))
        };
        let start = grammar.start().index();
        let as_one =
            grammar.nonterminals().map(|n| if is_class(n) { n.index() } else { start }).collect();
        let uses = grammar
            .productions()
            .iter()
            .flat_map(|p| p.nonterminals().map(|used| (p.left().index(), used.index())));
        Self::new(grammar, as_one).or_else(|| {
            Self::new(grammar, Relation::new(grammar.nonterminal_count(), uses).component_of())
        })
    }
}

struct Builder<'a> {
    grammar: &'a Grammar,
    shape: Shape,
    edges: Vec<Vec<(Option<TerminalId>, u32)>>,
    /// The state that reads a nonterminal's word and then goes on as another state does.
    entries: FastMap<(NonterminalId, u32), u32>,
}

impl Builder<'_> {
    fn state(&mut self) -> u32 {
        self.edges.push(Vec::new());
        self.edges.len() as u32 - 1
    }

    /// The state that reads `symbols` and then goes on as `next` does.
    fn entry(&mut self, symbols: &[Symbol], next: u32) -> u32 {
        symbols.iter().rev().fold(next, |next, &symbol| match symbol {
            Symbol::Terminal(terminal) => {
                self.edges.push(vec![(Some(terminal), next)]);
                self.edges.len() as u32 - 1
            }
            Symbol::Nonterminal(nonterminal) => {
                *self.entries.entry((nonterminal, next)).or_insert_with(|| {
                    self.edges.push(Vec::new());
                    self.edges.len() as u32 - 1
                })
            }
        })
    }

    fn link(&mut self, from: u32, symbols: &[Symbol], next: u32, meter: &mut Meter) -> Result<()> {
        meter.grow(100 * (1 + symbols.len()))?;
        meter.step(40 * (1 + symbols.len()))?;
        let to = self.entry(symbols, next);
        self.edges[from as usize].push((None, to));
        Ok(())
    }

    fn expand(
        &mut self,
        (nonterminal, next): (NonterminalId, u32),
        from: u32,
        meter: &mut Meter,
    ) -> Result<()> {
        let (grammar, group) = (self.grammar, self.shape.group_of[nonterminal.index()]);
        if !self.shape.is_left[group] {
            return grammar
                .alternatives(nonterminal)
                .try_for_each(|production| self.link(from, production.right(), next, meter));
        }
        // Here a state stands for "this member has been read".
        let members = self.shape.members[group].to_vec();
        let after: FxHashMap<NonterminalId, u32> =
            members.iter().map(|&member| (member, self.state())).collect();
        for production in members.iter().flat_map(|&member| grammar.alternatives(member)) {
            let leading =
                |production: &Production| after.get(&production.right().first()?.nonterminal()?);
            let (source, rest) = leading(production)
                .map_or((from, production.right()), |&state| (state, &production.right()[1..]));
            self.link(source, rest, after[&production.left()], meter)?;
        }
        self.link(after[&nonterminal], &[], next, meter)
    }
}

impl Nfa {
    pub(crate) const ACCEPTING: u32 = 0;

    /// The automaton of a grammar without useless symbols, if it has the shape for one.
    pub(crate) fn of(grammar: &Grammar, meter: &mut Meter) -> Result<Option<Self>> {
        let Some(shape) = Shape::of(grammar) else { return Ok(None) };
        let mut builder =
            Builder { grammar, shape, edges: vec![Vec::new()], entries: FastMap::default() };
        let start = builder.entry(&[grammar.start().into()], Nfa::ACCEPTING);
        let mut expanded = 0;
        while let Some((&entry, &state)) = builder.entries.get_index(expanded) {
            builder.expand(entry, state, meter)?;
            expanded += 1;
        }
        Ok(Some(Self { start, edges: builder.edges }))
    }

    /// The states that `states` reach without reading and that read or accept, sorted.
    fn closure(&self, mut todo: Vec<u32>, meter: &mut Meter) -> Result<Vec<u32>> {
        let mut seen: FxHashSet<u32> = todo.iter().copied().collect();
        while let Some(state) = todo.pop() {
            todo.extend(
                self.edges[state as usize]
                    .iter()
                    .filter(|edge| edge.0.is_none() && seen.insert(edge.1))
                    .map(|edge| edge.1),
            );
        }
        meter.step(20 + 8 * seen.len())?;
        let matters = |&state: &u32| {
            state == Nfa::ACCEPTING
                || self.edges[state as usize].iter().any(|edge| edge.0.is_some())
        };
        let mut states: Vec<u32> = seen.into_iter().filter(matters).collect();
        states.sort_unstable();
        Ok(states)
    }
}

/// A shortest word that just one automaton accepts, by a breadth-first subset construction on both.
pub(super) fn separating_word(
    automata: [&Nfa; 2],
    wanted: Wanted,
    meter: &mut Meter,
) -> Result<Option<Vec<TerminalId>>> {
    let first = [
        automata[0].closure(vec![automata[0].start], meter)?,
        automata[1].closure(vec![automata[1].start], meter)?,
    ];
    let mut reached: FastMap<[Vec<u32>; 2], Option<(usize, TerminalId)>> =
        [(first, None)].into_iter().collect();
    let mut next = 0;
    while let Some((subsets, _)) = reached.get_index(next) {
        let accepts = subsets.each_ref().map(|states| states.first() == Some(&Nfa::ACCEPTING));
        if [0, 1].into_iter().any(|side| wanted.allows(side) && accepts[side] && !accepts[1 - side])
        {
            let mut word: Vec<TerminalId> =
                std::iter::successors(reached[next], |&(before, _)| reached[before])
                    .map(|step| step.1)
                    .collect();
            word.reverse();
            return Ok(Some(word));
        }
        let mut targets = BTreeMap::<TerminalId, [Vec<u32>; 2]>::new();
        for side in [0, 1] {
            for &(terminal, to) in
                subsets[side].iter().flat_map(|&state| &automata[side].edges[state as usize])
            {
                terminal
                    .into_iter()
                    .for_each(|terminal| targets.entry(terminal).or_default()[side].push(to));
            }
        }
        for (terminal, [a, b]) in targets {
            let subsets = [automata[0].closure(a, meter)?, automata[1].closure(b, meter)?];
            if !reached.contains_key(&subsets) {
                meter.grow(160 + 4 * (subsets[0].len() + subsets[1].len()))?;
                reached.insert(subsets, Some((next, terminal)));
            }
        }
        next += 1;
    }
    Ok(None)
}
