//! Reachability and cycles in a relation between symbols.

use fixedbitset::FixedBitSet;
use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::Dfs;

/// A relation on the numbers below a bound.
#[derive(Debug)]
pub(crate) struct Relation(DiGraph<(), ()>);

impl Relation {
    pub(crate) fn new(size: usize, pairs: impl IntoIterator<Item = (usize, usize)>) -> Self {
        let mut graph = DiGraph::with_capacity(size, size);
        for _ in 0..size {
            graph.add_node(());
        }
        for (from, to) in pairs {
            graph.add_edge(NodeIndex::new(from), NodeIndex::new(to), ());
        }
        Self(graph)
    }

    /// The roots and all that they lead to.
    pub(crate) fn reachable(&self, roots: impl IntoIterator<Item = usize>) -> FixedBitSet {
        let mut search = Dfs::empty(&self.0);
        search.stack.extend(roots.into_iter().map(NodeIndex::new));
        std::iter::from_fn(|| search.next(&self.0)).map(NodeIndex::index).fold(
            FixedBitSet::with_capacity(self.0.node_count()),
            |mut found, node| {
                found.insert(node);
                found
            },
        )
    }

    /// The strongly connected components, each after all that it leads to.
    pub(crate) fn components(&self) -> Vec<Vec<usize>> {
        // Of petgraph's two algorithms, only this one does not recurse.
        let components = kosaraju_scc(&self.0).into_iter();
        components.map(|nodes| nodes.into_iter().map(NodeIndex::index).collect()).collect()
    }

    /// For each node, the index of its component in [`components`](Self::components).
    pub(crate) fn component_of(&self) -> Vec<usize> {
        let mut component_of = vec![0; self.0.node_count()];
        for (index, component) in self.components().into_iter().enumerate() {
            component.into_iter().for_each(|node| component_of[node] = index);
        }
        component_of
    }

    /// The nodes that lead back to themselves.
    pub(crate) fn on_cycles(&self) -> FixedBitSet {
        let component_of = self.component_of();
        let mut cyclic = FixedBitSet::with_capacity(self.0.node_count());
        for edge in self.0.raw_edges() {
            if component_of[edge.source().index()] == component_of[edge.target().index()] {
                cyclic.insert(edge.source().index());
            }
        }
        cyclic
    }

    pub(crate) fn successors(&self, node: usize) -> impl Iterator<Item = usize> + '_ {
        self.0.neighbors(NodeIndex::new(node)).map(NodeIndex::index)
    }
}
