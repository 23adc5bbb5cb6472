//! Merging: nonterminals that plainly derive the same words become one.
//!
//! Those are the members of a cycle of unit productions, a nonterminal that only renames another,
//! and nonterminals whose productions are equal once the merged ones count as equal.
//!
//! ```text
//! S -> A B            S -> A A
//! A -> a A | b        A -> a A | b
//! B -> a B | b
//! ```

use rustc_hash::FxHashMap;

use super::{Draft, Finding};
use crate::analysis::Relation;
use crate::budget::Meter;
use crate::error::Result;
use crate::grammar::{Grammar, NonterminalId, Production, Symbol};
use crate::groups::{FastMap, Groups};

/// What the tables below take for each symbol of the grammar.
const SYMBOL_BYTES: usize = 160;

pub(super) fn apply(draft: &mut Draft<'_>) -> Result<()> {
    let grammar = draft.before;
    let table_bytes = (grammar.size() + grammar.nonterminal_count()) * SYMBOL_BYTES;
    draft.meter.hold(table_bytes)?;
    let class_of = Partition::new(grammar).refine(draft.meter)?;
    let mut leaders = vec![None; grammar.nonterminal_count() + 1];
    for nonterminal in [grammar.start()].into_iter().chain(grammar.nonterminals()) {
        leaders[class_of[nonterminal.index()]].get_or_insert(nonterminal);
    }
    let leader = |member: NonterminalId| leaders[class_of[member.index()]].unwrap_or(member);

    let mut merged: FastMap<NonterminalId, Vec<NonterminalId>> = FastMap::default();
    for member in grammar.nonterminals().filter(|&member| leader(member) != member) {
        draft.dropped.insert(member.index());
        merged.entry(leader(member)).or_default().push(member);
    }
    draft.findings.extend(merged.into_iter().map(|(leader, rest)| Finding::Merged(leader, rest)));

    let renamed = |symbol: &Symbol| symbol.nonterminal().map_or(*symbol, |n| leader(n).into());
    let is_unchanged = |p: &Production| p.nonterminals().chain([p.left()]).all(|n| leader(n) == n);
    let (unchanged, changed): (Vec<_>, Vec<_>) =
        grammar.numbered().partition(|(_, production)| is_unchanged(production));
    let mut written: FxHashMap<(NonterminalId, Vec<Symbol>), usize> = FxHashMap::default();
    for (id, production) in unchanged.into_iter().chain(changed) {
        let key: (_, Vec<_>) =
            (leader(production.left()), production.right().iter().map(renamed).collect());
        if let Some(&index) = written.get(&key) {
            draft.add_origin(index, id)?;
        } else if key.1 != [key.0.into()] {
            let index = draft.rewrite(id, key.0, &key.1)?;
            written.insert(key, index);
        }
    }
    draft.meter.release(table_bytes);
    Ok(())
}

/// Begins with one class, and splits it until the members of each have equal productions.
struct Partition<'a> {
    grammar: &'a Grammar,
    /// Nonterminals that rename each other are one node from the start.
    node_of: Vec<usize>,
    productions: Groups<&'a Production>,
    users: Groups<usize>,
    class_of: Vec<usize>,
    sizes: Vec<usize>,
}

impl<'a> Partition<'a> {
    fn new(grammar: &'a Grammar) -> Self {
        let count = grammar.nonterminal_count();
        let mut renamings = Vec::new();
        for production in grammar.productions() {
            let (left, Some(target)) = (production.left(), production.unit_target()) else {
                continue;
            };
            renamings.push((left.index(), target.index()));
            if grammar.productions_of(left).len() == 1 {
                renamings.push((target.index(), left.index()));
            }
        }
        let node_of = Relation::new(count, renamings).component_of();
        let nodes = node_of.iter().max().map_or(0, |last| last + 1);
        let node = |nonterminal: NonterminalId| node_of[nonterminal.index()];
        let telling = || {
            let all = grammar.productions().iter();
            all.filter(|p| p.unit_target().map(node) != Some(node(p.left())))
        };
        let uses =
            telling().flat_map(|p| p.nonterminals().map(|used| (node(used), node(p.left()))));
        Self {
            grammar,
            productions: Groups::new(nodes, telling().map(|p| (node(p.left()), p))),
            users: Groups::new(nodes, uses),
            class_of: vec![0; nodes],
            sizes: vec![nodes],
            node_of,
        }
    }

    /// The node's distinct right sides, with classes for nonterminals.
    fn signature(&self, node: usize) -> Vec<Vec<usize>> {
        let code = |symbol: &Symbol| match *symbol {
            Symbol::Terminal(terminal) => terminal.index(),
            Symbol::Nonterminal(used) => {
                self.grammar.alphabet().len() + self.class_of[self.node_of[used.index()]]
            }
        };
        let rights = self.productions[node].iter().map(|p| p.right().iter().map(code).collect());
        let mut rights: Vec<Vec<usize>> = rights.collect();
        rights.sort_unstable();
        rights.dedup();
        rights
    }

    /// The class of each nonterminal. Only the users of a node that has moved are looked at again.
    fn refine(mut self, meter: &mut Meter) -> Result<Vec<usize>> {
        let mut doubtful: Vec<usize> = (0..self.class_of.len()).collect();
        while !doubtful.is_empty() {
            let mut alike: FastMap<_, Vec<usize>> = FastMap::default();
            for &node in doubtful.iter().filter(|&&node| self.sizes[self.class_of[node]] > 1) {
                meter.step(8 + 8 * self.productions[node].len())?;
                alike.entry((self.class_of[node], self.signature(node))).or_default().push(node);
            }
            // The largest part of a class comes last, and stays if it is all that is left.
            let mut parts: Vec<Vec<usize>> = alike.into_values().collect();
            parts.sort_by_key(Vec::len);
            doubtful.clear();
            for part in parts {
                let old = self.class_of[part[0]];
                if self.sizes[old] == part.len() {
                    continue;
                }
                self.sizes[old] -= part.len();
                for &node in &part {
                    self.class_of[node] = self.sizes.len();
                    doubtful.extend(&self.users[node]);
                }
                self.sizes.push(part.len());
            }
            doubtful.sort_unstable();
            doubtful.dedup();
        }
        Ok(self.node_of.iter().map(|&node| self.class_of[node]).collect())
    }
}
