//! The binary form of a grammar, indexed in the directions in which the charts look things up.
//!
//! No chart holds an empty span. Instead `A -> B C` with a nullable `C` also acts as the unit rule
//! `A -> B`, which remembers the `C` that it skips.

use std::sync::OnceLock;

use fixedbitset::FixedBitSet;

use super::filter::Filter;
use super::verdict::Rejection;
use crate::analysis::{Relation, Shortest, sets};
use crate::grammar::{Grammar, NonterminalId, Symbol};
use crate::groups::Groups;
use crate::transform::binarized;

/// A symbol by its [`Grammar::code`].
pub(crate) type Code = u32;

/// `parent -> left right`, where both children derive at least one terminal.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Pair {
    pub(crate) parent: Code,
    pub(crate) left: Code,
    pub(crate) right: Code,
}

/// `parent` covers the same span as `child`, beside an empty `skipped` or beside nothing.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Unit {
    pub(crate) parent: Code,
    pub(crate) child: Code,
    pub(crate) skipped: Code,
    pub(crate) child_is_first: bool,
}

impl Unit {
    /// The two children in order.
    pub(crate) fn around<T>(self, child: T, skipped: T) -> [T; 2] {
        if self.child_is_first { [child, skipped] } else { [skipped, child] }
    }
}

#[derive(Debug)]
pub(crate) struct Rules {
    pub(crate) grammar: Grammar,
    pub(crate) start: Code,
    pub(crate) first_terminal: Code,
    /// One past the symbols. As a child it means "none", and as a parent "the whole word".
    pub(crate) nothing: Code,
    pub(crate) pairs: Vec<Pair>,
    pub(crate) pairs_by_left: Groups<Pair>,
    pub(crate) pairs_by_right: Groups<Pair>,
    pub(crate) pairs_by_parent: Groups<Pair>,
    pub(crate) units_by_child: Groups<Unit>,
    pub(crate) units_by_parent: Groups<Unit>,
    /// The ways in which each nonterminal derives ε. The first one always leads to an end.
    pub(crate) empties: Groups<[Code; 2]>,
    /// The symbols with which each nonterminal can begin, one level down.
    pub(crate) firsts: Groups<Code>,
    /// The reverse of `firsts`.
    pub(crate) begun: Groups<Code>,
    /// The nonterminals with which each one can end, one level down.
    pub(crate) lasts: Groups<Code>,
    pub(crate) is_right_recursive: FixedBitSet,
    has_cycle: OnceLock<bool>,
    pub(crate) unit_count: usize,
    /// One for each terminal, made when a word first needs it.
    pub(super) filters: Vec<OnceLock<Filter>>,
}

impl Rules {
    pub(crate) fn new(written: &Grammar) -> Self {
        let grammar = binarized(&with_repetitions_turned(written));
        let shortest = Shortest::new(&grammar);
        let solid = sets::solid(&grammar, &shortest);
        let is_solid =
            |symbol: Symbol| symbol.nonterminal().is_none_or(|n| solid.contains(n.index()));
        let code = |symbol: Symbol| grammar.code(symbol) as Code;
        let nothing = grammar.code_count() as Code;

        let (mut pairs, mut units, mut empties) = (Vec::new(), Vec::new(), Vec::new());
        for (id, production) in grammar.numbered() {
            let (parent, right) = (code(production.left().into()), production.right());
            if let [left, right] = *right
                && is_solid(left)
                && is_solid(right)
            {
                pairs.push(Pair { parent, left: code(left), right: code(right) });
            }
            for (at, &child) in right.iter().enumerate() {
                let other = right.get(1 - at).copied();
                if is_solid(child) && other.is_none_or(|other| shortest.is_nullable(other)) {
                    units.push(Unit {
                        parent,
                        child: code(child),
                        skipped: other.map_or(nothing, code),
                        child_is_first: at == 0,
                    });
                }
            }
            if right.iter().all(|&symbol| shortest.is_nullable(symbol)) {
                let children = [0, 1].map(|at| right.get(at).copied().map_or(nothing, code));
                empties.push((
                    shortest.production(production.left()) != Some(id),
                    parent as usize,
                    children,
                ));
            }
        }
        empties.sort_by_key(|&(is_roundabout, ..)| is_roundabout);

        let size = nothing as usize + 1;
        let first_terminal = grammar.nonterminal_count();
        let edges = |child: fn(&Pair) -> Code| {
            let mut edges: Vec<_> = pairs
                .iter()
                .map(|pair| (pair.parent, child(pair)))
                .chain(units.iter().map(|unit| (unit.parent, unit.child)))
                .collect();
            edges.sort_unstable();
            edges.dedup();
            edges
        };
        let (firsts, mut lasts) = (edges(|pair| pair.left), edges(|pair| pair.right));
        lasts.retain(|&(_, last)| (last as usize) < first_terminal);
        let grouped = |edges: &[(Code, Code)]| {
            Groups::new(size, edges.iter().map(|&(parent, child)| (parent as usize, child)))
        };
        let pairs_by = |key: fn(&Pair) -> Code| {
            Groups::new(size, pairs.iter().map(|pair| (key(pair) as usize, *pair)))
        };
        let units_by = |key: fn(&Unit) -> Code| {
            Groups::new(size, units.iter().map(|unit| (key(unit) as usize, *unit)))
        };
        Self {
            start: code(grammar.start().into()),
            first_terminal: first_terminal as Code,
            nothing,
            pairs_by_left: pairs_by(|pair| pair.left),
            pairs_by_right: pairs_by(|pair| pair.right),
            pairs_by_parent: pairs_by(|pair| pair.parent),
            units_by_child: units_by(|unit| unit.child),
            units_by_parent: units_by(|unit| unit.parent),
            empties: Groups::new(
                size,
                empties.into_iter().map(|(_, parent, children)| (parent, children)),
            ),
            firsts: grouped(&firsts),
            begun: Groups::new(
                size,
                firsts.iter().map(|&(parent, child)| (child as usize, parent)),
            ),
            lasts: grouped(&lasts),
            is_right_recursive: Relation::new(
                first_terminal,
                lasts.iter().map(|&(parent, last)| (parent as usize, last as usize)),
            )
            .on_cycles(),
            unit_count: units.len(),
            has_cycle: OnceLock::new(),
            filters: grammar.alphabet().terminals().map(|_| OnceLock::new()).collect(),
            pairs,
            grammar,
        }
    }

    /// How many codes there are, `nothing` included.
    pub(crate) fn size(&self) -> usize {
        self.nothing as usize + 1
    }

    pub(crate) fn accepts_empty(&self) -> bool {
        !self.empties[self.start as usize].is_empty()
    }

    /// The nonterminals, each after those that it derives by unit rules unless they lie on a cycle.
    pub(crate) fn unit_order(&self) -> Vec<Code> {
        let units = (0..self.first_terminal as usize).flat_map(|child| &self.units_by_child[child]);
        children_first(
            self.first_terminal as usize,
            units.map(|unit| (unit.parent as usize, unit.child as usize)),
        )
    }

    /// All codes, each after those through which it derives ε unless they lie on a cycle.
    pub(crate) fn empty_order(&self) -> Vec<Code> {
        let edges = (0..self.size()).flat_map(|parent| {
            self.empties[parent].iter().flatten().map(move |&child| (parent, child as usize))
        });
        children_first(self.size(), edges)
    }

    /// Whether some nonterminal derives itself.
    pub(crate) fn has_cycle(&self) -> bool {
        *self
            .has_cycle
            .get_or_init(|| !sets::cyclic(&self.grammar, &Shortest::new(&self.grammar)).is_clear())
    }

    /// Adds `roots` to `set`, with all symbols that they can begin with.
    pub(crate) fn add_beginnings(
        &self,
        set: &mut FixedBitSet,
        roots: impl IntoIterator<Item = Code>,
    ) {
        spread(set, roots, |symbol| self.firsts[symbol].iter().copied());
    }

    /// A rejection at `position`, where one of `wanted` should have begun.
    pub(crate) fn rejection(
        &self,
        position: usize,
        wanted: impl IntoIterator<Item = Code>,
        could_end: bool,
    ) -> Rejection {
        let mut beginnings = FixedBitSet::with_capacity(self.size());
        self.add_beginnings(&mut beginnings, wanted);
        let expected =
            beginnings.ones().filter_map(|code| self.grammar.decode(code).terminal()).collect();
        Rejection { position, expected, could_end }
    }
}

/// The codes below `size`, each after its children unless they lie on a cycle.
fn children_first(size: usize, edges: impl Iterator<Item = (usize, usize)>) -> Vec<Code> {
    Relation::new(size, edges).components().into_iter().flatten().map(|code| code as Code).collect()
}

/// Adds `roots` to `set`, and whatever `next` names for each new member.
pub(crate) fn spread<Next: Iterator<Item = Code>>(
    set: &mut FixedBitSet,
    roots: impl IntoIterator<Item = Code>,
    next: impl Fn(usize) -> Next,
) {
    let mut todo: Vec<Code> = roots.into_iter().filter(|&root| !set.put(root as usize)).collect();
    while let Some(symbol) = todo.pop() {
        next(symbol as usize)
            .filter(|&other| !set.put(other as usize))
            .for_each(|other| todo.push(other));
    }
}

/// Turns each helper `H -> α H | ε` into `H -> H α | ε`. Trees leave helpers out and so stay the
/// same, but a repetition no longer leaves a wait behind at each of its steps.
fn with_repetitions_turned(grammar: &Grammar) -> Grammar {
    let is_repetition = |&helper: &usize| {
        let own = NonterminalId::new(helper);
        let others = grammar.alternatives(own).filter(|p| p.right().last() != Some(&own.into()));
        own != grammar.start() && others.map(|production| production.right().len()).eq([0])
    };
    let repetitions: FixedBitSet = grammar.helpers().ones().filter(is_repetition).collect();
    if repetitions.is_clear() {
        return grammar.clone();
    }
    let mut productions = grammar.productions().to_vec();
    for production in productions
        .iter_mut()
        .filter(|p| repetitions.contains(p.left.index()) && !p.right.is_empty())
    {
        production.right.rotate_right(1);
    }
    Grammar::new(
        grammar.alphabet().clone(),
        grammar.names().clone(),
        grammar.helpers().clone(),
        grammar.start(),
        productions,
    )
}
