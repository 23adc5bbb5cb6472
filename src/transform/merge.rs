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
//!
//! With weights, the productions must weigh the same too, and a renaming must weigh 1.

use rustc_hash::FxHashMap;

use super::{Draft, Finding, Product};
use crate::budget::Meter;
use crate::error::Result;
use crate::grammar::{Grammar, NonterminalId, Production, ProductionId, Symbol};
use crate::groups::{FastMap, Groups};
use crate::relation::Relation;

/// What the tables below take for each symbol of the grammar.
const SYMBOL_BYTES: usize = 160;

pub(super) fn apply(draft: &mut Draft<'_>) -> Result<()> {
    let grammar = draft.before;
    let table_bytes = (grammar.size() + grammar.nonterminal_count()) * SYMBOL_BYTES;
    draft.meter.hold(table_bytes)?;
    let mut partition = Partition::new(grammar);
    let class_of = partition.refine(draft.meter)?;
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
        // `A -> A` changes no language, but it does change weights.
        let is_idle = key.1 == [key.0.into()] && !draft.is_weighted();
        if is_idle || is_renaming(grammar, &partition.node_of, production) {
            continue;
        }
        let is_of_leader = partition.node(production.left()) == partition.node(key.0);
        let index = match written.get(&key) {
            Some(&index) => draft.add_origin(index, id).map(|()| index)?,
            None => draft.rewrite(id, key.0, &key.1)?,
        };
        written.insert(key, index);
        if is_of_leader {
            draft.weigh(index, |weight| Product::of([weight(id)]))?;
        }
    }
    draft.meter.release(table_bytes);
    Ok(())
}

/// Whether a production only leads from one name of its node to another.
fn is_renaming(grammar: &Grammar, node_of: &[usize], production: &Production) -> bool {
    let (left, Some(target)) = (production.left(), production.unit_target()) else { return false };
    let is_sole = matches!(*grammar.productions_of(left), [only] if grammar.weight(only) == 1.0);
    node_of[left.index()] == node_of[target.index()] && (is_sole || grammar.weights().is_none())
}

/// Begins with one class, and splits it until the members of each have equal productions.
struct Partition<'a> {
    grammar: &'a Grammar,
    /// Nonterminals that rename each other are one node from the start.
    node_of: Vec<usize>,
    productions: Groups<ProductionId>,
    users: Groups<usize>,
    class_of: Vec<usize>,
    sizes: Vec<usize>,
}

impl<'a> Partition<'a> {
    fn new(grammar: &'a Grammar) -> Self {
        let count = grammar.nonterminal_count();
        let mut renamings = Vec::new();
        for (id, production) in grammar.numbered() {
            let (left, Some(target)) = (production.left(), production.unit_target()) else {
                continue;
            };
            if grammar.productions_of(left).len() == 1 && grammar.weight(id) == 1.0 {
                renamings.extend([(left.index(), target.index()), (target.index(), left.index())]);
            } else if grammar.weights().is_none() {
                renamings.push((left.index(), target.index()));
            }
        }
        let node_of = Relation::new(count, renamings).component_of();
        let nodes = node_of.iter().max().map_or(0, |last| last + 1);
        let node = |nonterminal: NonterminalId| node_of[nonterminal.index()];
        let telling = || grammar.numbered().filter(|(_, p)| !is_renaming(grammar, &node_of, p));
        let uses =
            telling().flat_map(|(_, p)| p.nonterminals().map(|used| (node(used), node(p.left()))));
        Self {
            grammar,
            productions: Groups::new(nodes, telling().map(|(id, p)| (node(p.left()), id))),
            users: Groups::new(nodes, uses),
            class_of: vec![0; nodes],
            sizes: vec![nodes],
            node_of,
        }
    }

    fn node(&self, nonterminal: NonterminalId) -> usize {
        self.node_of[nonterminal.index()]
    }

    /// The node's right sides, with classes for nonterminals, and the bits of their weights.
    fn signature(&self, node: usize) -> Vec<(Vec<usize>, u64)> {
        let code = |symbol: &Symbol| match *symbol {
            Symbol::Terminal(terminal) => terminal.index(),
            Symbol::Nonterminal(used) => {
                self.grammar.alphabet().len() + self.class_of[self.node(used)]
            }
        };
        let entry = |&id: &ProductionId| {
            let right = self.grammar.production(id).right().iter().map(code).collect();
            (right, self.grammar.weight(id).to_bits())
        };
        let mut rights: Vec<_> = self.productions[node].iter().map(entry).collect();
        rights.sort_unstable();
        if self.grammar.weights().is_none() {
            rights.dedup();
        }
        rights
    }

    /// The class of each nonterminal. Only the users of a node that has moved are looked at again.
    fn refine(&mut self, meter: &mut Meter) -> Result<Vec<usize>> {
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
