//! From an automaton to a grammar, by the triple construction.
//!
//! The nonterminal `<p,X,q>` derives the inputs on which the automaton gets from state `p`, with
//! `X` on top, to state `q` with that `X` gone. Only triples that occur in an accepting computation
//! are made.

use fixedbitset::FixedBitSet;

use super::triples::{Pile, Triples};
use super::{Acceptance, Construction, Move, Pda, StateId};
use crate::budget::{Budget, Meter};
use crate::error::Result;
use crate::grammar::{Grammar, Names, NonterminalId, Origin, Production, ProductionId, Symbol};
use crate::groups::{FastMap, FastSet};
use crate::text::joined;

const PHASE: &str = "turning the automaton into a grammar";

/// A pile's name shows at most this many of its symbols.
const NAMED_SYMBOLS: usize = 6;

/// A grammar of an automaton's language, with the move behind each production.
#[derive(Clone, Debug)]
pub struct Translation {
    pub(crate) grammar: Grammar,
    normal: Pda,
    /// Per production, a move of `normal`. The given automaton's moves have kept their indices.
    pub(super) moves: Vec<Option<usize>>,
}

impl Pda {
    /// A grammar of the automaton's language, with only useful nonterminals.
    ///
    /// # Errors
    /// [`Error::Limit`](crate::Error::Limit) if it would not fit the budget.
    pub fn to_grammar(&self, budget: &Budget) -> Result<Grammar> {
        Ok(Translation::new(self, &mut budget.meter(PHASE))?.grammar)
    }

    /// The same language by empty stack, from a stack of one symbol, with moves that pop at most
    /// one symbol and none that applies to an empty stack.
    fn normal(&self) -> Self {
        let mut normal = match self.acceptance {
            Acceptance::FinalState => Construction::draining(self).pda,
            _ if self.bottom.is_some() && self.moves.iter().all(|step| step.pop.len() == 1) => {
                self.clone()
            }
            Acceptance::EmptyStack => {
                Construction::watching_bottom(self).pda.read_as(Acceptance::EmptyStack)
            }
        };
        // Moves that begin alike pop through the same states.
        let mut popping = FastMap::default();
        for (at, step) in self.moves.iter().enumerate().filter(|(_, step)| step.pop.len() > 1) {
            let (first, last) = step.pop.split_at(step.pop.len() - 1);
            let mut from = step.from;
            for (depth, &symbol) in first.iter().enumerate() {
                let read = if depth == 0 { &step.read[..] } else { &[] };
                from = *popping.entry((from, read, symbol)).or_insert_with(|| {
                    let next = StateId::new(
                        normal.states.numbered(&format!("{}_", self.state_name(step.from))),
                    );
                    normal.add(from, read, &[symbol], next, &[]);
                    next
                });
            }
            normal.moves[at] = Move { from, read: Vec::new(), pop: last.to_vec(), ..step.clone() };
        }
        normal
    }
}

impl Translation {
    /// The grammar.
    pub fn grammar(&self) -> &Grammar {
        &self.grammar
    }

    /// The automaton in the form that the construction needs.
    pub fn automaton(&self) -> &Pda {
        &self.normal
    }

    /// The move of that automaton behind a production. There is none behind those of the start
    /// symbol, and behind those that pop one symbol and then the rest.
    pub fn origin(&self, production: ProductionId) -> Option<&Move> {
        self.moves[production.index()].map(|index| &self.normal.moves[index])
    }

    pub(crate) fn new(pda: &Pda, meter: &mut Meter) -> Result<Self> {
        let translation = meter.begin(PHASE).scratch(|meter| Self::write(pda, meter))?;
        meter.hold(translation.grammar.bytes() + translation.normal.bytes())?;
        Ok(translation)
    }

    fn write(pda: &Pda, meter: &mut Meter) -> Result<Self> {
        // Each further symbol that a move pops becomes a state and a move.
        let pops: usize = pda.moves.iter().map(|step| step.pop.len().saturating_sub(1)).sum();
        meter.grow(3 * pda.bytes() + pops * 600)?;
        let normal = pda.normal();
        let bottom = normal.bottom.expect("the normal form has a bottom");
        let triples = Triples::new(&normal, bottom, meter)?;
        let mut names = Names::default();
        let start = NonterminalId::new(names.intern("S"));
        let mut writer = Writer {
            pda: &normal,
            triples,
            meter,
            names,
            needed: FastSet::default(),
            productions: FastMap::default(),
        };

        let root = writer.triples.pile(&[bottom], None).expect("it has one symbol");
        for end in writer.triples.ends(normal.start, root).clone() {
            let right = vec![writer.nonterminal(normal.start, root, end)];
            writer.add(start, right, None)?;
        }
        let mut next = 0;
        while let Some(&(from, pile, end)) = writer.needed.get_index(next) {
            next += 1;
            writer.write_rules(NonterminalId::new(next), from, pile, end)?;
        }

        let Writer { names, productions, .. } = writer;
        let (productions, moves) = (productions.into_iter())
            .map(|((left, right), step)| (Production::new(left, right, Origin::Written), step))
            .unzip();
        let grammar =
            Grammar::new(pda.alphabet.clone(), names, FixedBitSet::new(), start, productions);
        Ok(Self { grammar, normal, moves })
    }
}

struct Writer<'a> {
    pda: &'a Pda,
    triples: Triples<'a>,
    meter: &'a mut Meter,
    names: Names,
    /// Triple `i` is nonterminal `i + 1`.
    needed: FastSet<(StateId, usize, StateId)>,
    productions: FastMap<(NonterminalId, Vec<Symbol>), Option<usize>>,
}

impl Writer<'_> {
    fn nonterminal(&mut self, from: StateId, pile: usize, end: StateId) -> Symbol {
        let (index, is_new) = self.needed.insert_full((from, pile, end));
        if is_new {
            let piles = std::iter::successors(Some(pile), |&pile| self.triples.split(pile).1);
            let symbols = piles
                .take(NAMED_SYMBOLS)
                .map(|pile| self.pda.stack_name(self.triples.split(pile).0));
            self.names.fresh(&format!(
                "{},{},{}",
                self.pda.state_name(from),
                joined(symbols, " "),
                self.pda.state_name(end)
            ));
        }
        NonterminalId::new(index + 1).into()
    }

    fn add(&mut self, left: NonterminalId, right: Vec<Symbol>, step: Option<usize>) -> Result<()> {
        // It may name new nonterminals, and is copied into the grammar at the end.
        self.meter.grow(200 + 2 * size_of_val(&right[..]))?;
        self.meter.reserve(&mut self.productions, 1)?;
        self.productions.entry((left, right)).or_insert(step);
        Ok(())
    }

    fn write_rules(
        &mut self,
        left: NonterminalId,
        from: StateId,
        pile: usize,
        end: StateId,
    ) -> Result<()> {
        let (top, rest) = self.triples.split(pile);
        if rest.is_some() {
            return self.write_splits(left, Vec::new(), (from, Some(pile), end), None);
        }
        for (at, replacement) in self.triples.moves_on(from, top) {
            self.meter.step(8)?;
            let step = &self.pda.moves[at];
            if self.can_end(step.to, replacement, end) {
                let read = step.read.iter().map(|&terminal| terminal.into()).collect();
                self.write_splits(left, read, (step.to, replacement, end), Some(at))?;
            }
        }
        Ok(())
    }

    fn can_end(&self, from: StateId, pile: Pile, end: StateId) -> bool {
        pile.map_or(from == end, |pile| self.triples.ends(from, pile).contains(&end))
    }

    /// Writes `right` followed by a triple for each symbol of the pile. At the first choice of
    /// state the rest of the pile gets one nonterminal, or the choices would multiply.
    fn write_splits(
        &mut self,
        left: NonterminalId,
        mut right: Vec<Symbol>,
        (mut from, mut pile, end): (StateId, Pile, StateId),
        step: Option<usize>,
    ) -> Result<()> {
        while let Some((top, rest)) = pile.map(|pile| self.triples.split(pile)) {
            let alone = self.triples.pile(&[top], None).expect("it has one symbol");
            let candidates = self.triples.ends(from, alone);
            self.meter.step(if rest.is_some() { 4 * candidates.len() } else { 1 })?;
            let middles: Vec<StateId> = match rest {
                None => vec![end],
                Some(_) => candidates
                    .iter()
                    .copied()
                    .filter(|&middle| self.can_end(middle, rest, end))
                    .collect(),
            };
            if let (Some(rest), [_, _, ..]) = (rest, &middles[..]) {
                for middle in middles {
                    let both = [
                        self.nonterminal(from, alone, middle),
                        self.nonterminal(middle, rest, end),
                    ];
                    self.add(left, [&right[..], &both].concat(), step)?;
                }
                return Ok(());
            }
            right.push(self.nonterminal(from, alone, middles[0]));
            (from, pile) = (middles[0], rest);
        }
        self.add(left, right, step)
    }
}
