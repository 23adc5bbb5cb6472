//! Parse trees, stored flat so that no operation on them recurses.

use std::fmt;
use std::ops::Range;
use std::sync::Arc;

use super::tree_records::{Content, LeafCounts, Postorder, Record};
use super::{Grammar, NonterminalId, ProductionId, Symbol, TerminalId, Word};
use crate::budget::Meter;
use crate::error::Result;

/// A parse tree in the grammar as written. Helpers that a reader or a stage added are left out.
///
/// ```
/// use cykada::{Grammar, cyk::Parser};
///
/// let grammar: Grammar = "S -> a S b | ε".parse()?;
/// let tree = Parser::new(&grammar).trees("ab")?.next().expect("the word is in the language")?;
/// assert_eq!(tree.to_string(), "(S a (S) b)");
/// assert_eq!(tree.root().children().count(), 3);
/// # Ok::<(), cykada::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Tree {
    grammar: Grammar,
    word: Arc<Word>,
    /// In preorder. Clones share them.
    nodes: Arc<Vec<Record>>,
    leaves: LeafCounts,
    weight: Option<f64>,
}

/// One node of a [`Tree`].
#[derive(Clone, Copy, Debug)]
pub struct Node<'a> {
    tree: &'a Tree,
    index: usize,
}

/// Which nonterminal a derivation rewrites next.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Derivation {
    /// The first one.
    Leftmost,
    /// The last one.
    Rightmost,
}

/// A part of a tree that is written in brackets.
#[derive(Clone, Copy)]
pub(crate) enum Bracketed<'a> {
    Marks(&'static str),
    Label(&'a str),
}

impl Tree {
    /// The node of the start symbol.
    pub fn root(&self) -> Node<'_> {
        Node { tree: self, index: 0 }
    }

    /// The grammar that the ids belong to.
    pub fn grammar(&self) -> &Grammar {
        &self.grammar
    }

    /// The word at its leaves.
    pub fn word(&self) -> &Word {
        &self.word
    }

    /// The natural logarithm of its weight, if it comes from
    /// [`Parser::best_trees`](crate::cyk::Parser::best_trees).
    pub fn weight(&self) -> Option<f64> {
        self.weight
    }

    pub(crate) fn with_weight(self, weight: f64) -> Self {
        Self { weight: Some(weight), ..self }
    }

    /// Every node with its depth, parents before their children.
    pub fn nodes(&self) -> impl Iterator<Item = (usize, Node<'_>)> {
        let mut open: Vec<u32> = Vec::new();
        self.nodes.iter().enumerate().map(move |(index, record)| {
            while open.pop_if(|end| *end as usize <= index).is_some() {}
            open.push(index as u32 + record.size);
            (open.len() - 1, Node { tree: self, index })
        })
    }

    /// The sentential forms from the start symbol to the word.
    pub fn derivation(&self, order: Derivation) -> impl Iterator<Item = Vec<Node<'_>>> {
        std::iter::successors(Some(vec![self.root()]), move |form| {
            let at = order.next_in(form)?;
            let mut next = form.clone();
            next.splice(at..=at, form[at].children());
            Some(next)
        })
    }

    /// The parts of `(S a (S) b)`.
    pub(crate) fn brackets(&self) -> impl Iterator<Item = Bracketed<'_>> {
        let mut open = 0;
        self.nodes().map(Some).chain([None]).flat_map(move |next| {
            let depth = next.map_or(0, |(depth, _)| depth);
            let closers = std::iter::repeat_n(Bracketed::Marks(")"), open - depth);
            let opening = next.map(|(_, node)| {
                let is_inner = node.production().is_some();
                open = depth + usize::from(is_inner);
                let marks = match (depth, is_inner) {
                    (0, _) => "(",
                    (_, true) => " (",
                    (_, false) => " ",
                };
                [Bracketed::Marks(marks), Bracketed::Label(node.label())]
            });
            closers.chain(opening.into_iter().flatten())
        })
    }

    /// The number of nodes.
    pub(crate) fn size(&self) -> usize {
        self.nodes.len()
    }

    /// The memory that it holds beside its word.
    pub(crate) fn bytes(&self) -> usize {
        size_of::<Self>() + self.nodes.capacity() * size_of::<Record>() + self.leaves.bytes()
    }
}

impl Derivation {
    /// The index of the node that is rewritten next.
    pub(crate) fn next_in(self, form: &[Node<'_>]) -> Option<usize> {
        let is_open = |node: &Node<'_>| node.symbol().nonterminal().is_some();
        match self {
            Self::Leftmost => form.iter().position(is_open),
            Self::Rightmost => form.iter().rposition(is_open),
        }
    }
}

impl<'a> Node<'a> {
    /// The node's symbol in the parser's grammar.
    #[inline]
    pub fn symbol(self) -> Symbol {
        match self.tree.nodes[self.index].content() {
            Content::Leaf(terminal) => terminal.into(),
            Content::Inner(production) => self.tree.grammar.production(production).left().into(),
        }
    }

    /// The production that rewrites it, unless it is a leaf. Where the right side has a helper, the
    /// node has that helper's children in its place.
    pub fn production(self) -> Option<ProductionId> {
        match self.tree.nodes[self.index].content() {
            Content::Leaf(_) => None,
            Content::Inner(production) => Some(production),
        }
    }

    /// The indices of the word's pieces that it covers. [`Word::span`] gives their bytes.
    pub fn span(self) -> Range<usize> {
        self.tree.leaves.before(self.index)..self.tree.leaves.before(self.end())
    }

    /// The index after its last descendant.
    fn end(self) -> usize {
        self.index + self.tree.nodes[self.index].size as usize
    }

    /// A nonterminal's name, or the text that a terminal matched.
    pub fn label(self) -> &'a str {
        match self.symbol() {
            Symbol::Nonterminal(nonterminal) => self.tree.grammar.label(nonterminal),
            Symbol::Terminal(_) => self.tree.word.piece(self.tree.leaves.before(self.index)),
        }
    }

    /// The children from left to right. A nonterminal that derives ε directly has none.
    pub fn children(self) -> impl Iterator<Item = Node<'a>> {
        let (tree, end) = (self.tree, self.end());
        let within = move |index: usize| (index < end).then_some(Node { tree, index });
        std::iter::successors(within(self.index + 1), move |child| within(child.end()))
    }
}

impl fmt::Display for Tree {
    /// Writes the tree in brackets, as `(S a (S) b)`.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.brackets()
            .try_for_each(|(Bracketed::Marks(part) | Bracketed::Label(part))| f.write_str(part))
    }
}

/// An inner node of a tree that is being built.
#[derive(Clone, Copy)]
pub(crate) struct NodeIndex(u32);

/// Builds a [`Tree`] from its nodes in preorder.
pub(crate) struct TreeBuilder<'a> {
    grammar: &'a Grammar,
    nodes: Vec<Record>,
    open: Vec<u32>,
}

impl<'a> TreeBuilder<'a> {
    pub(crate) fn new(grammar: &'a Grammar) -> Self {
        Self { grammar, nodes: Vec::new(), open: Vec::new() }
    }

    /// Whether a nonterminal that came next would get a node. The root always does.
    pub(crate) fn shows(&self, nonterminal: NonterminalId) -> bool {
        self.nodes.is_empty() || !self.grammar.is_helper(nonterminal)
    }

    /// Begins a node, which must be closed after its children.
    pub(crate) fn open(
        &mut self,
        production: ProductionId,
        meter: &mut Meter,
    ) -> Result<NodeIndex> {
        let index = self.nodes.len() as u32;
        meter.push(&mut self.open, index)?;
        meter.push(&mut self.nodes, Record::inner(production, 0))?;
        Ok(NodeIndex(index))
    }

    /// For a node whose production is known in full only after its first children.
    pub(crate) fn revise(
        &mut self,
        NodeIndex(index): NodeIndex,
        better: impl FnOnce(ProductionId) -> ProductionId,
    ) {
        let record = &mut self.nodes[index as usize];
        if let Content::Inner(guess) = record.content() {
            *record = Record::inner(better(guess), record.size as usize);
        }
    }

    pub(crate) fn close(&mut self) {
        let index = self.open.pop().expect("only an open node is closed");
        self.nodes[index as usize].size = self.nodes.len() as u32 - index;
    }

    pub(crate) fn leaf(&mut self, terminal: TerminalId, meter: &mut Meter) -> Result<()> {
        meter.push(&mut self.nodes, Record::leaf(terminal))
    }

    /// The tree is no longer charged, since it may be handed out and dropped.
    pub(crate) fn finish(self, word: &Arc<Word>, meter: &mut Meter) -> Tree {
        meter.release(self.nodes.capacity() * size_of::<Record>());
        meter.free(self.open);
        Tree::new(self.grammar, word, self.nodes)
    }
}

impl Tree {
    fn new(grammar: &Grammar, word: &Arc<Word>, mut nodes: Vec<Record>) -> Self {
        nodes.shrink_to_fit();
        let leaves = LeafCounts::new(&nodes);
        let (grammar, word, nodes) = (grammar.clone(), word.clone(), Arc::new(nodes));
        Self { grammar, word, nodes, leaves, weight: None }
    }

    pub(crate) fn of_postorder(
        grammar: &Grammar,
        word: &Arc<Word>,
        nodes: Postorder,
        meter: &mut Meter,
    ) -> Result<Self> {
        Ok(Self::new(grammar, word, nodes.into_preorder(meter)?))
    }

    /// The tree of a leftmost derivation, given as the productions that it uses. It stays charged.
    pub(crate) fn of_leftmost(
        grammar: &Grammar,
        word: Word,
        steps: &[ProductionId],
        meter: &mut Meter,
    ) -> Result<Self> {
        let mut builder = TreeBuilder::new(grammar);
        let mut steps = steps.iter();
        // `None` closes a node.
        let mut todo = Vec::new();
        meter.push(&mut todo, Some(Symbol::from(grammar.start())))?;
        while let Some(next) = todo.pop() {
            match next {
                None => builder.close(),
                Some(Symbol::Terminal(terminal)) => builder.leaf(terminal, meter)?,
                Some(Symbol::Nonterminal(nonterminal)) => {
                    let step = *steps.next().expect("the derivation is complete");
                    if builder.shows(nonterminal) {
                        builder.open(step, meter)?;
                        meter.push(&mut todo, None)?;
                    }
                    let right = grammar.production(step).right();
                    meter.extend(&mut todo, right.iter().rev().copied().map(Some))?;
                }
            }
        }
        meter.free(todo);
        let tree = builder.finish(&Arc::new(word), meter);
        meter.grow(tree.bytes() + tree.word.bytes())?;
        Ok(tree)
    }
}
