//! Why a stage removed or added a production.

use super::{Stage, Step};
use crate::analysis::Closure;
use crate::grammar::{NonterminalId, Origin, ProductionId, Symbol};

/// A set that a stage computed, in the ids of the grammar before it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Finding {
    /// These derive ε.
    Nullable(Vec<NonterminalId>),
    /// The first derives the others by unit productions alone.
    UnitTargets(NonterminalId, Vec<NonterminalId>),
    /// These derive no word. They are sorted.
    Unproductive(Vec<NonterminalId>),
    /// These derive words, but the start symbol does not lead to them.
    Unreachable(Vec<NonterminalId>),
    /// These derive a form that begins with themselves.
    LeftRecursive(Vec<NonterminalId>),
    /// The others are replaced where a right side of the first begins with them.
    Substituted(NonterminalId, Vec<NonterminalId>),
    /// The first takes the place of the others.
    Merged(NonterminalId, Vec<NonterminalId>),
    /// These keep their productions, and stand in variants for those that reach them.
    Staying(Vec<NonterminalId>),
}

/// Why a production went or came. The ids are those of the grammar before the stage.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Reason {
    /// It went, since it uses this nonterminal, which derives no word.
    Unproductive(NonterminalId),
    /// It went, since the start symbol does not lead to this nonterminal, its left side.
    Unreachable(NonterminalId),
    /// It went, since it has a terminal beside other symbols.
    TerminalBesideOthers,
    /// It went, since it has a terminal after its first symbol.
    TerminalAfterFirst,
    /// It went, since it has more than two symbols.
    TooLong,
    /// It went, since it is an ε-production.
    Empty,
    /// It went, since it is a unit production.
    Unit,
    /// It went, since nothing leads to its left side any more.
    NoLongerNeeded,
    /// It went, since it is `A -> A`.
    Idle,
    /// It went, since it was rebuilt from its left corner.
    LeftCorner,
    /// It went, since it begins like another.
    SharedPrefix,
    /// It went, since it begins with a nonterminal.
    LeadingNonterminal,
    /// It went, since it begins with its own left side or is followed by the repetition now.
    DirectRecursion,
    /// It went, since it has a nonterminal that was merged into another.
    Merged,
    /// It came to be the only production of a new start symbol.
    NewStart,
    /// It came from several productions, which share it. They are its origins.
    Shared,
    /// It came from this production, where these nonterminals already stood for its terminals.
    ReusesStandIns(ProductionId, Vec<NonterminalId>),
    /// It came to stand for a terminal.
    StandsForTerminal,
    /// It came to end a repetition.
    EndsRepetition,
    /// It came to keep ε in the language.
    KeepsEmptyWord,
    /// It came to keep the start symbol off the right sides.
    FreesStart,
    /// It came from this production.
    Rewritten(ProductionId),
    /// It came from this production, by leaving out these nullable symbols.
    WithoutNullable(ProductionId, Vec<Symbol>),
    /// It came from this production, whose left side its own reaches by unit productions.
    ThroughUnits(ProductionId),
}

impl Step {
    /// The sets that the stage computed.
    pub fn findings(&self) -> &[Finding] {
        &self.findings
    }

    /// The sets that the stage needs, whose [rounds](Closure::rounds) on [`before`](Self::before)
    /// show how they are found.
    pub fn closures(&self) -> &'static [Closure] {
        match self.stage {
            Stage::Epsilon | Stage::DropEmpty => &[Closure::Nullable],
            Stage::Useless => &[Closure::Productive, Closure::Reachable],
            _ => &[],
        }
    }

    /// The productions of [`before`](Self::before) that the stage did not keep, each with its reason.
    pub fn removals(&self) -> impl Iterator<Item = (ProductionId, Reason)> {
        self.removed().into_iter().map(|id| (id, self.why_removed(id)))
    }

    /// The productions of [`after`](Self::after) that the stage made, each with its reason.
    pub fn additions(&self) -> impl Iterator<Item = (ProductionId, Reason)> {
        self.after.numbered().filter_map(|(id, _)| Some((id, self.why_added(id)?)))
    }

    fn is_unproductive(&self, nonterminal: NonterminalId) -> bool {
        self.findings.iter().any(|finding| {
            matches!(finding, Finding::Unproductive(all) if all.binary_search(&nonterminal).is_ok())
        })
    }

    fn why_removed(&self, id: ProductionId) -> Reason {
        let removed = self.before.production(id);
        match self.stage {
            Stage::Useless => match removed.nonterminals().find(|&used| self.is_unproductive(used))
            {
                Some(used) => Reason::Unproductive(used),
                None => Reason::Unreachable(removed.left()),
            },
            Stage::Start | Stage::NewStart | Stage::Term => Reason::TerminalBesideOthers,
            Stage::TermAfterFirst => Reason::TerminalAfterFirst,
            Stage::Bin | Stage::Chain | Stage::SharedChain | Stage::FactorEnds => Reason::TooLong,
            Stage::Epsilon | Stage::DropEmpty => Reason::Empty,
            Stage::Unit | Stage::UnitVariants if removed.unit_target().is_some() => Reason::Unit,
            Stage::Unit | Stage::UnitVariants => Reason::NoLongerNeeded,
            Stage::LeftRecursion | Stage::LeftCorner | Stage::DirectRecursion | Stage::Merge
                if removed.unit_target() == Some(removed.left()) =>
            {
                Reason::Idle
            }
            Stage::LeftRecursion | Stage::LeftCorner => Reason::LeftCorner,
            Stage::DirectRecursion | Stage::OrderedSubstitution => Reason::DirectRecursion,
            Stage::Merge => Reason::Merged,
            Stage::LeftFactor => Reason::SharedPrefix,
            Stage::Substitute => Reason::LeadingNonterminal,
        }
    }

    /// The nonterminals of the old grammar that `right` has where `source` had terminals.
    fn reused_stand_ins(&self, source: ProductionId, right: &[Symbol]) -> Vec<NonterminalId> {
        let pairs = self.before.production(source).right().iter().zip(right);
        let stand_ins =
            pairs.filter(|(old, new)| old != new).filter_map(|(_, new)| new.nonterminal());
        let mut reused: Vec<NonterminalId> =
            stand_ins.filter(|new| new.index() < self.before.nonterminal_count()).collect();
        reused.sort_unstable();
        reused.dedup();
        reused
    }

    fn why_added(&self, id: ProductionId) -> Option<Reason> {
        let added = self.after.production(id);
        Some(match (added.origin(), self.stage) {
            (Origin::Kept(_), _) => return None,
            (Origin::Derived(source), Stage::Epsilon | Stage::DropEmpty) => {
                let whole = self.before.production(source).right();
                Reason::WithoutNullable(source, left_out(whole, added.right()))
            }
            (Origin::Derived(source), Stage::Unit) => Reason::ThroughUnits(source),
            (_, Stage::Bin | Stage::SharedChain | Stage::FactorEnds)
                if added.origins().len() > 1 =>
            {
                Reason::Shared
            }
            (Origin::Derived(source), Stage::Term | Stage::TermAfterFirst) => {
                match &self.reused_stand_ins(source, added.right())[..] {
                    [] => Reason::Rewritten(source),
                    reused => Reason::ReusesStandIns(source, reused.to_vec()),
                }
            }
            (Origin::Derived(source), _) => Reason::Rewritten(source),
            (_, Stage::NewStart) => Reason::NewStart,
            (_, Stage::Term | Stage::TermAfterFirst) => Reason::StandsForTerminal,
            (_, Stage::LeftRecursion | Stage::LeftCorner | Stage::DirectRecursion) => {
                Reason::EndsRepetition
            }
            _ if added.right().is_empty() => Reason::KeepsEmptyWord,
            _ => Reason::FreesStart,
        })
    }
}

/// What `whole` has beside its subsequence `kept`.
pub(super) fn left_out(whole: &[Symbol], kept: &[Symbol]) -> Vec<Symbol> {
    let mut kept = kept.iter().peekable();
    whole.iter().copied().filter(|symbol| kept.next_if_eq(&symbol).is_none()).collect()
}
