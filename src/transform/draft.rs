//! The grammar that a stage is writing.

use fixedbitset::FixedBitSet;

use super::{Stage, Step};
use crate::budget::{Budget, Meter};
use crate::error::Result;
use crate::grammar::{Grammar, Names, NonterminalId, Origin, Production, ProductionId, Symbol};

/// What a production costs beside its symbols, with its share of the indices around it.
pub(super) const PRODUCTION_BYTES: usize = 96;

/// A set that a stage computed, in the ids of the grammar before it.
#[derive(Clone, Debug)]
pub(crate) enum Finding {
    Nullable(Vec<NonterminalId>),
    /// What the first nonterminal derives by unit productions.
    UnitTargets(NonterminalId, Vec<NonterminalId>),
    Unproductive(Vec<NonterminalId>),
    Unreachable(Vec<NonterminalId>),
    LeftRecursive(Vec<NonterminalId>),
}

/// Starts with the nonterminals of `before`, under the same ids, and with no productions.
pub(super) struct Draft<'a> {
    pub(super) before: &'a Grammar,
    pub(super) start: NonterminalId,
    pub(super) findings: Vec<Finding>,
    pub(super) meter: Meter,
    /// Nonterminals that the result leaves out. No production may use them.
    pub(super) dropped: FixedBitSet,
    stage: Stage,
    names: Names,
    productions: Vec<Production>,
}

impl<'a> Draft<'a> {
    pub(super) fn new(stage: Stage, before: &'a Grammar, budget: &Budget) -> Self {
        let job = match stage {
            Stage::Epsilon | Stage::DropEmpty => "removing ε-productions",
            Stage::Unit => "removing unit productions",
            Stage::LeftRecursion => "removing left recursion",
            _ => "rewriting the grammar",
        };
        Self {
            before,
            start: before.start(),
            findings: Vec::new(),
            meter: budget.meter(job),
            dropped: FixedBitSet::with_capacity(before.nonterminal_count()),
            stage,
            names: before.names().clone(),
            productions: Vec::with_capacity(before.productions().len()),
        }
    }

    /// A new nonterminal called `wanted`, or nearly so.
    pub(super) fn fresh(&mut self, wanted: &str) -> NonterminalId {
        NonterminalId::new(self.names.fresh(wanted))
    }

    pub(super) fn numbered(&mut self, stem: &str) -> NonterminalId {
        NonterminalId::new(self.names.numbered(stem))
    }

    /// Makes a new start symbol that derives the old one.
    pub(super) fn wrap_start(&mut self) -> Result<()> {
        let old = self.start;
        self.start = self.fresh(&format!("{}0", self.before.name(old)));
        self.add(self.start, &[old.into()], Origin::Introduced)
    }

    pub(super) fn add(
        &mut self,
        left: NonterminalId,
        right: &[Symbol],
        origin: Origin,
    ) -> Result<()> {
        self.meter.grow(PRODUCTION_BYTES + size_of_val(right))?;
        self.productions.push(Production { left, right: right.into(), origin });
        Ok(())
    }

    pub(super) fn keep(&mut self, id: ProductionId) -> Result<()> {
        let production = self.before.production(id);
        self.add(production.left(), production.right(), Origin::Kept(id))
    }

    /// Adds what became of production `id`, which counts as kept if it is the same.
    pub(super) fn rewrite(
        &mut self,
        id: ProductionId,
        left: NonterminalId,
        right: &[Symbol],
    ) -> Result<()> {
        let old = self.before.production(id);
        let is_same = old.left() == left && old.right() == right;
        self.add(left, right, if is_same { Origin::Kept(id) } else { Origin::Derived(id) })
    }

    pub(super) fn finish(mut self) -> Step {
        let before = self.before;
        let mut helpers = before.helpers().clone();
        helpers.grow(self.names.len());
        helpers.insert_range(before.nonterminal_count()..);
        if !self.dropped.is_clear() {
            helpers = self.renumber(&helpers);
        }
        let after = Grammar::new(
            before.alphabet().clone(),
            self.names,
            helpers,
            self.start,
            self.productions,
        );
        Step { stage: self.stage, before: before.clone(), after, findings: self.findings }
    }

    /// Closes the gaps that dropped nonterminals leave, and returns the helpers' new ids.
    fn renumber(&mut self, helpers: &FixedBitSet) -> FixedBitSet {
        let old = std::mem::take(&mut self.names);
        let ids: Vec<Option<NonterminalId>> = (0..old.len())
            .map(|index| {
                (!self.dropped.contains(index))
                    .then(|| NonterminalId::new(self.names.intern(old.get(index))))
            })
            .collect();
        let renumbered =
            |old: NonterminalId| ids[old.index()].expect("dropped nonterminals are unused");
        self.start = renumbered(self.start);
        for production in &mut self.productions {
            production.left = renumbered(production.left);
            for symbol in &mut production.right {
                *symbol = symbol.nonterminal().map_or(*symbol, |old| renumbered(old).into());
            }
        }
        helpers.ones().filter_map(|old| Some(ids[old]?.index())).collect()
    }
}
