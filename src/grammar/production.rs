//! Productions, and where they come from.

use super::symbol::{NonterminalId, ProductionId, Symbol};

/// `left -> right`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Production {
    pub(crate) left: NonterminalId,
    pub(crate) right: Box<[Symbol]>,
    pub(crate) origin: Origin,
}

impl Production {
    /// The nonterminal that it rewrites.
    pub fn left(&self) -> NonterminalId {
        self.left
    }

    /// What it rewrites to; empty for ε.
    pub fn right(&self) -> &[Symbol] {
        &self.right
    }

    /// How it came from the grammar that the last stage was applied to.
    pub fn origin(&self) -> Origin {
        self.origin
    }

    pub(crate) fn nonterminals(&self) -> impl Iterator<Item = NonterminalId> + '_ {
        self.right.iter().filter_map(|symbol| symbol.nonterminal())
    }

    /// `B`, if this is `A -> B`.
    pub(crate) fn unit_target(&self) -> Option<NonterminalId> {
        match *self.right {
            [only] => only.nonterminal(),
            _ => None,
        }
    }
}

/// Where a production comes from. The ids are those of the grammar before the stage.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Origin {
    /// It stands in the source.
    Written,
    /// The stage left it as it was.
    Kept(ProductionId),
    /// The stage made it from this production.
    Derived(ProductionId),
    /// The stage needed it, but made it from no production in particular.
    Introduced,
}
