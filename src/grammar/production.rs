//! Productions, where they come from, and Yacc's precedence.

use super::Grammar;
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

/// How a Yacc operator groups with itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Associativity {
    Left,
    Right,
    /// `%nonassoc`: it may not follow itself.
    Forbidden,
    /// `%precedence`: the file does not say.
    Unknown,
}

/// A higher level binds tighter.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Precedence {
    pub(crate) level: u32,
    pub(crate) associativity: Associativity,
}

/// A Yacc file's precedence, by terminal and by production.
#[derive(Clone, Debug, Default)]
pub(crate) struct Precedences {
    pub(crate) terminals: Vec<Option<Precedence>>,
    pub(crate) productions: Vec<Option<Precedence>>,
}

impl Precedences {
    /// The same for a grammar that a stage has made by keeping some productions.
    pub(crate) fn carried_to(&self, kept: &Grammar) -> Self {
        let rank = |production: &Production| match production.origin {
            Origin::Kept(id) => self.productions[id.index()],
            _ => None,
        };
        Self {
            terminals: self.terminals.clone(),
            productions: kept.productions().iter().map(rank).collect(),
        }
    }
}
