//! The binary form of a grammar, indexed in the directions in which the charts look things up.
//!
//! No chart holds an empty span. So each production is filed as up to four rules, by which of its
//! children derive ε:
//!
//! ```text
//! A -> B C    a pair     if both can derive terminals
//!             a unit     A -> B that skips C, if C is nullable; likewise A -> C
//!             an empty   if both are nullable
//! ```

use std::sync::OnceLock;

use fixedbitset::FixedBitSet;

use crate::analysis::{Shortest, sets};
use crate::budget::Meter;
use crate::equations::Share;
use crate::error::Result;
use crate::grammar::{Grammar, NonterminalId, ProductionId, Symbol};
use crate::groups::Groups;
use crate::relation::Relation;
use crate::transform::{Stage, binarized};

/// What the indices take for each production and each symbol, while they are built.
const PRODUCTION_BYTES: usize = 200;
const SYMBOL_BYTES: usize = 120;

/// A symbol by its [`Grammar::code`].
pub(crate) type Code = u32;

/// `parent -> left right`, where both children derive at least one terminal.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Pair {
    pub(crate) parent: Code,
    pub(crate) left: Code,
    pub(crate) right: Code,
    pub(crate) production: ProductionId,
}

/// `parent` covers the same span as `child`, beside an empty `skipped` or beside nothing.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Unit {
    pub(crate) parent: Code,
    pub(crate) child: Code,
    pub(crate) skipped: Code,
    pub(crate) child_is_first: bool,
    pub(crate) production: ProductionId,
}

impl Unit {
    /// The two children in order.
    pub(crate) fn around<T>(self, child: T, skipped: T) -> [T; 2] {
        if self.child_is_first { [child, skipped] } else { [skipped, child] }
    }
}

/// `parent` derives ε, since both children do or are nothing.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Empty {
    pub(crate) parent: Code,
    pub(crate) children: [Code; 2],
    pub(crate) production: ProductionId,
}

#[derive(Debug)]
pub(crate) struct Rules {
    /// The binary form. The origins of its productions are those of the grammar as written.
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
    pub(crate) unit_count: usize,
    /// By parent. Always taking the first one leads to an end.
    pub(crate) empties: Groups<Empty>,
    /// The symbols with which each nonterminal can begin, one level down.
    pub(crate) firsts: Groups<Code>,
    /// The reverse of `firsts`.
    pub(crate) begun: Groups<Code>,
    /// The nonterminals with which each one can end, one level down.
    pub(crate) lasts: Groups<Code>,
    pub(crate) is_right_recursive: FixedBitSet,
    cyclic: OnceLock<FixedBitSet>,
}

/// The rules of a binary grammar, before they are indexed.
#[derive(Default)]
struct Filed {
    pairs: Vec<Pair>,
    units: Vec<Unit>,
    empties: Vec<Empty>,
}

impl Filed {
    fn of(grammar: &Grammar) -> Self {
        let shortest = Shortest::new(grammar);
        let solid = sets::solid(grammar, &shortest);
        let is_solid =
            |symbol: Symbol| symbol.nonterminal().is_none_or(|id| solid.contains(id.index()));
        let code = |symbol: Symbol| grammar.code(symbol) as Code;
        let nothing = grammar.code_count() as Code;

        let mut filed = Self::default();
        for (production, written) in grammar.numbered() {
            let (parent, right) = (code(written.left().into()), written.right());
            if let [left, right] = *right
                && is_solid(left)
                && is_solid(right)
            {
                filed.pairs.push(Pair { parent, left: code(left), right: code(right), production });
            }
            for (at, &child) in right.iter().enumerate() {
                let other = right.get(1 - at).copied();
                if is_solid(child) && other.is_none_or(|other| shortest.is_nullable(other)) {
                    let (child, skipped) = (code(child), other.map_or(nothing, code));
                    let child_is_first = at == 0;
                    filed.units.push(Unit { parent, child, skipped, child_is_first, production });
                }
            }
            if right.iter().all(|&symbol| shortest.is_nullable(symbol)) {
                let children = [0, 1].map(|at| right.get(at).copied().map_or(nothing, code));
                filed.empties.push(Empty { parent, children, production });
            }
        }
        filed.empties.sort_by_key(|empty| {
            let parent = NonterminalId::new(empty.parent as usize);
            shortest.production(parent) != Some(empty.production)
        });
        filed
    }

    /// Each parent with the child that `side` picks from a pair, or with the child of a unit.
    fn edges(&self, side: fn(&Pair) -> Code) -> Vec<(usize, Code)> {
        let of_pairs = self.pairs.iter().map(|pair| (pair.parent as usize, side(pair)));
        let of_units = self.units.iter().map(|unit| (unit.parent as usize, unit.child));
        let mut edges: Vec<_> = of_pairs.chain(of_units).collect();
        edges.sort_unstable();
        edges.dedup();
        edges
    }
}

fn indexed<T: Copy>(size: usize, rules: &[T], key: fn(&T) -> Code) -> Groups<T> {
    Groups::new(size, rules.iter().map(|rule| (key(rule) as usize, *rule)))
}

impl Rules {
    pub(crate) fn new(written: &Grammar, meter: &mut Meter) -> Result<Self> {
        Self::split_by(Stage::Bin, written, meter)
    }

    /// A larger form, in which each production comes from just one written production.
    pub(crate) fn unshared(written: &Grammar, meter: &mut Meter) -> Result<Self> {
        Self::split_by(Stage::Chain, written, meter)
    }

    fn split_by(stage: Stage, written: &Grammar, meter: &mut Meter) -> Result<Self> {
        let phase = meter.phase();
        let grammar = binarized(stage, &with_repetitions_turned(written), meter)?;
        Self::of_binary(grammar, meter.begin(phase))
    }

    /// No right side may have more than two symbols.
    pub(super) fn of_binary(grammar: Grammar, meter: &mut Meter) -> Result<Self> {
        let (size, first_terminal) = (grammar.code_count() + 1, grammar.nonterminal_count());
        meter.hold(grammar.productions().len() * PRODUCTION_BYTES + size * SYMBOL_BYTES)?;

        let filed = Filed::of(&grammar);
        let (firsts, mut lasts) = (filed.edges(|pair| pair.left), filed.edges(|pair| pair.right));
        lasts.retain(|&(_, last)| (last as usize) < first_terminal);
        let begun = firsts.iter().map(|&(parent, child)| (child as usize, parent as Code));
        let endings = lasts.iter().map(|&(parent, last)| (parent, last as usize));
        let Filed { pairs, units, empties } = filed;
        Ok(Self {
            start: grammar.code(grammar.start().into()) as Code,
            first_terminal: first_terminal as Code,
            nothing: grammar.code_count() as Code,
            pairs_by_left: indexed(size, &pairs, |pair| pair.left),
            pairs_by_right: indexed(size, &pairs, |pair| pair.right),
            pairs_by_parent: indexed(size, &pairs, |pair| pair.parent),
            units_by_child: indexed(size, &units, |unit| unit.child),
            units_by_parent: indexed(size, &units, |unit| unit.parent),
            unit_count: units.len(),
            empties: indexed(size, &empties, |empty| empty.parent),
            begun: Groups::new(size, begun),
            is_right_recursive: Relation::new(first_terminal, endings).on_cycles(),
            firsts: Groups::new(size, firsts),
            lasts: Groups::new(size, lasts),
            cyclic: OnceLock::new(),
            pairs,
            grammar,
        })
    }

    /// How many codes there are, `nothing` included.
    pub(crate) fn size(&self) -> usize {
        self.nothing as usize + 1
    }

    pub(crate) fn terminal_count(&self) -> usize {
        (self.nothing - self.first_terminal) as usize
    }

    /// Stands for a production that derives the start symbol from `nothing`.
    pub(crate) fn whole_word(&self) -> ProductionId {
        ProductionId::new(self.grammar.productions().len())
    }

    /// The left side of a production, or `nothing` for [`whole_word`](Self::whole_word).
    pub(crate) fn parent(&self, production: ProductionId) -> Code {
        let found = self.grammar.productions().get(production.index());
        found.map_or(self.nothing, |production| production.left().index() as Code)
    }

    pub(crate) fn accepts_empty(&self) -> bool {
        !self.empties[self.start as usize].is_empty()
    }

    /// The nonterminals, each after those that it derives by unit rules unless they lie on a cycle.
    pub(crate) fn unit_order(&self) -> Vec<Code> {
        let nonterminals = self.first_terminal as usize;
        let units = (0..nonterminals).flat_map(|child| &self.units_by_child[child]);
        children_first(nonterminals, units.map(|unit| (unit.parent, unit.child)))
    }

    /// Each unit rule as its child, and what its parent gets of the child's value.
    pub(super) fn unit_shares<V>(&self, factor: impl Fn(&Unit) -> V) -> Vec<(usize, Share<V>)> {
        let units = (0..self.size()).flat_map(|child| &self.units_by_child[child]);
        units
            .map(|unit| (unit.child as usize, Share { to: unit.parent, factor: factor(unit) }))
            .collect()
    }

    /// All codes, each after the children of its first `most` empties unless they lie on a cycle.
    pub(crate) fn empty_order(&self, most: usize) -> Vec<Code> {
        let empties = (0..self.size()).flat_map(|parent| self.empties[parent].iter().take(most));
        let edges = empties.flat_map(|empty| empty.children.map(|child| (empty.parent, child)));
        children_first(self.size(), edges)
    }

    /// The nonterminals that derive themselves.
    pub(crate) fn cyclic(&self) -> &FixedBitSet {
        self.cyclic.get_or_init(|| sets::cyclic(&self.grammar, &Shortest::new(&self.grammar)))
    }

    pub(crate) fn has_cycle(&self) -> bool {
        !self.cyclic().is_clear()
    }

    /// `roots`, and all symbols that they can begin with.
    pub(crate) fn beginnings(&self, roots: impl IntoIterator<Item = Code>) -> FixedBitSet {
        spread(self.size(), roots, &self.firsts)
    }
}

/// The codes below `size`, each after its children unless they lie on a cycle.
fn children_first(size: usize, edges: impl Iterator<Item = (Code, Code)>) -> Vec<Code> {
    let edges = edges.map(|(parent, child)| (parent as usize, child as usize));
    Relation::new(size, edges).components().into_iter().flatten().map(|code| code as Code).collect()
}

/// `roots`, and whatever `next` leads to from them.
pub(crate) fn spread(
    size: usize,
    roots: impl IntoIterator<Item = Code>,
    next: &Groups<Code>,
) -> FixedBitSet {
    let mut found = FixedBitSet::with_capacity(size);
    let mut todo: Vec<Code> = roots.into_iter().filter(|&root| !found.put(root as usize)).collect();
    while let Some(symbol) = todo.pop() {
        todo.extend(next[symbol as usize].iter().filter(|&&other| !found.put(other as usize)));
    }
    found
}

/// Turns each helper `H -> α H | ε` into `H -> H α | ε`. Trees leave helpers out and so stay the
/// same, but a repetition no longer leaves a wait behind at each of its steps.
fn with_repetitions_turned(grammar: &Grammar) -> Grammar {
    let is_repetition = |&index: &usize| {
        let helper = NonterminalId::new(index);
        let rights = grammar.alternatives(helper).map(|production| production.right());
        let ends = rights.filter(|right| right.last() != Some(&helper.into()));
        helper != grammar.start() && ends.map(<[Symbol]>::len).eq([0])
    };
    let repetitions: FixedBitSet = grammar.helpers().ones().filter(is_repetition).collect();
    if repetitions.is_clear() {
        return grammar.clone();
    }
    let mut productions = grammar.productions().to_vec();
    for production in &mut productions {
        if repetitions.contains(production.left.index()) && !production.right.is_empty() {
            production.right.rotate_right(1);
        }
    }
    grammar.with_productions(productions)
}
