//! All trees of one word, behind one interface for both charts.

use std::collections::VecDeque;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::dense::DenseChart;
use super::recorder::Arena;
use super::rules::{Code, Rules};
use crate::grammar::Symbol;

/// A symbol with a span. Indices are dense within each page, so side tables can be arrays.
///
/// Page 0 holds the constants and the recorded nodes. The dense chart has a page for each start and
/// symbol, indexed by length.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Node {
    pub(super) page: u32,
    pub(super) index: u32,
}

impl Node {
    fn linked(index: u32) -> Self {
        Self { page: 0, index }
    }
}

/// The two children of one way to make a node. Either may be nothing.
pub(super) type Pack = [Node; 2];

enum Store {
    Recorded(Arena),
    /// The packs are looked up when they are asked for, since there are cubically many.
    Implied(DenseChart),
}

pub(super) struct Forest {
    rules: Arc<Rules>,
    store: Store,
    pub(super) root: Node,
}

impl Forest {
    pub(super) fn recorded(rules: &Arc<Rules>, arena: Arena, root: u32) -> Self {
        Self { rules: rules.clone(), store: Store::Recorded(arena), root: Node::linked(root) }
    }

    pub(super) fn implied(rules: &Arc<Rules>, chart: DenseChart) -> Option<Self> {
        let root = chart
            .has(rules.start, 0, chart.length())
            .then(|| item(rules, rules.start, 0, chart.length()))?;
        Some(Self { rules: rules.clone(), store: Store::Implied(chart), root })
    }

    pub(super) fn dense_chart(&self) -> Option<(&Rules, &DenseChart)> {
        match &self.store {
            Store::Implied(chart) => Some((&self.rules, chart)),
            Store::Recorded(_) => None,
        }
    }

    /// The node's symbol in the binary grammar; `None` for nothing, and for the whole word.
    pub(super) fn symbol(&self, node: Node) -> Option<Symbol> {
        let code = match &self.store {
            Store::Implied(_) if node.page > 0 => (node.page - 1) % self.rules.nothing,
            Store::Recorded(arena) if node.index > self.rules.nothing => arena.symbol(node.index),
            _ => node.index,
        };
        (code != self.rules.nothing).then(|| self.rules.grammar.decode(code as usize))
    }

    /// Whether the node is a terminal or nothing, and so has no packs.
    #[inline]
    pub(super) fn is_leaf(&self, node: Node) -> bool {
        node.page == 0 && (self.rules.first_terminal..=self.rules.nothing).contains(&node.index)
    }

    /// Appends the node's packs, or at least `enough` of them. Always taking the first pack leads
    /// to an end, also in a grammar with cycles.
    pub(super) fn packs(&mut self, node: Node, enough: usize, out: &mut Vec<Pack>) {
        let rules = &*self.rules;
        match &mut self.store {
            Store::Implied(chart) if node.page > 0 => {
                implied_packs(rules, chart, node, enough, out)
            }
            Store::Recorded(arena) if node.index > rules.nothing => {
                arena.packs(node.index, |pack| out.push(pack.map(Node::linked)))
            }
            _ => out.extend(
                rules.empties[node.index as usize].iter().map(|pack| pack.map(Node::linked)),
            ),
        }
    }
}

#[inline]
fn item(rules: &Rules, symbol: Code, start: usize, end: usize) -> Node {
    match symbol < rules.first_terminal {
        true => {
            Node { page: 1 + start as u32 * rules.nothing + symbol, index: (end - start) as u32 }
        }
        false => Node::linked(symbol),
    }
}

fn splits<'a>(
    rules: &'a Rules,
    chart: &'a DenseChart,
    symbol: Code,
    start: usize,
    end: usize,
) -> impl Iterator<Item = Pack> + 'a {
    rules.pairs_by_parent[symbol as usize].iter().flat_map(move |pair| {
        (chart.ends(pair.left, start, end))
            .filter(move |&split| chart.has(pair.right, split, end))
            .map(move |split| {
                [item(rules, pair.left, start, split), item(rules, pair.right, split, end)]
            })
    })
}

fn implied_packs(
    rules: &Rules,
    chart: &DenseChart,
    node: Node,
    enough: usize,
    out: &mut Vec<Pack>,
) {
    let (symbol, start) =
        ((node.page - 1) % rules.nothing, ((node.page - 1) / rules.nothing) as usize);
    let end = start + node.index as usize;
    let known = out.len();
    splits(rules, chart, symbol, start, end).take(enough).for_each(|pack| out.push(pack));
    let is_split = out.len() > known;
    let units = |parent: Code| {
        rules.units_by_parent[parent as usize]
            .iter()
            .filter(|unit| chart.has(unit.child, start, end))
    };
    out.extend(
        units(symbol).map(|unit| {
            unit.around(item(rules, unit.child, start, end), Node::linked(unit.skipped))
        }),
    );
    if is_split || out.len() - known < 2 {
        return;
    }
    // Unit rules may run in a circle, so the one that is nearest to a real split must come first.
    let mut seen = FxHashSet::from_iter([symbol]);
    let mut frontier: VecDeque<(usize, Code)> =
        units(symbol).map(|unit| unit.child).enumerate().collect();
    while let Some((choice, below)) = frontier.pop_front() {
        if below >= rules.first_terminal || splits(rules, chart, below, start, end).next().is_some()
        {
            return out.swap(known, known + choice);
        }
        if seen.insert(below) {
            frontier.extend(units(below).map(|unit| (choice, unit.child)));
        }
    }
}
