//! Productions with a dot, numbered so that moving the dot adds one.

use rustc_hash::FxHashSet;

use crate::grammar::{Grammar, NonterminalId, ProductionId, Symbol};

/// A production with a dot. The one with no id is `S' -> S`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Dotted {
    pub(crate) production: Option<ProductionId>,
    pub(crate) dot: usize,
}

/// The number of `S' -> • S`.
pub(super) const FIRST: u32 = 0;

#[derive(Clone, Debug)]
pub(super) struct Items {
    pub(super) grammar: Grammar,
    /// Per item, the symbol after its dot.
    next: Vec<Option<Symbol>>,
    owners: Vec<Option<ProductionId>>,
    /// Per production, its item with the dot in front.
    firsts: Vec<u32>,
}

impl Items {
    pub(super) fn new(grammar: &Grammar) -> Self {
        let (mut next, mut owners, mut firsts) =
            (vec![Some(grammar.start().into()), None], vec![None; 2], Vec::new());
        for (id, production) in grammar.numbered() {
            firsts.push(next.len() as u32);
            next.extend(production.right().iter().copied().map(Some).chain([None]));
            owners.resize(next.len(), Some(id));
        }
        Self { grammar: grammar.clone(), next, owners, firsts }
    }

    pub(super) fn next(&self, item: u32) -> Option<Symbol> {
        self.next[item as usize]
    }

    pub(super) fn production(&self, item: u32) -> Option<ProductionId> {
        self.owners[item as usize]
    }

    pub(super) fn describe(&self, item: u32) -> Dotted {
        let production = self.production(item);
        Dotted { production, dot: (item - production.map_or(FIRST, |id| self.first(id))) as usize }
    }

    pub(super) fn first(&self, production: ProductionId) -> u32 {
        self.firsts[production.index()]
    }

    pub(super) fn firsts_of(&self, nonterminal: NonterminalId) -> impl Iterator<Item = u32> {
        self.grammar.productions_of(nonterminal).iter().map(|&id| self.first(id))
    }

    /// The kernel, and after it the items that it predicts.
    pub(super) fn closure(&self, kernel: &[u32]) -> Vec<u32> {
        let (mut items, mut opened) = (kernel.to_vec(), FxHashSet::default());
        let mut at = 0;
        while let Some(&item) = items.get(at) {
            if let Some(Symbol::Nonterminal(wanted)) = self.next(item)
                && opened.insert(wanted)
            {
                items.extend(self.firsts_of(wanted));
            }
            at += 1;
        }
        items
    }
}
