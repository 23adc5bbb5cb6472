//! Parse trees, stored flat so that no operation on them recurses.

use std::fmt;

use super::{Grammar, NonterminalId, Symbol, Word};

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
    word: Word,
    /// In preorder.
    nodes: Vec<Record>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Record {
    symbol: Symbol,
    /// The index after its last descendant.
    end: u32,
    /// How many leaves come before it.
    position: u32,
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

impl Tree {
    /// The node of the start symbol.
    pub fn root(&self) -> Node<'_> {
        Node { tree: self, index: 0 }
    }

    /// The word at its leaves.
    pub fn word(&self) -> &Word {
        &self.word
    }

    /// Every node with its depth, parents before their children.
    pub fn nodes(&self) -> impl Iterator<Item = (usize, Node<'_>)> {
        let mut open: Vec<u32> = Vec::new();
        self.nodes.iter().enumerate().map(move |(index, record)| {
            while open.pop_if(|end| *end as usize <= index).is_some() {}
            open.push(record.end);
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

    pub(crate) fn records(&self) -> &[Record] {
        &self.nodes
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
    pub fn symbol(self) -> Symbol {
        self.tree.nodes[self.index].symbol
    }

    /// A nonterminal's name, or the text that a terminal matched.
    pub fn label(self) -> &'a str {
        match self.symbol() {
            Symbol::Nonterminal(nonterminal) => self.tree.grammar.name(nonterminal),
            Symbol::Terminal(_) => {
                self.tree.word.piece(self.tree.nodes[self.index].position as usize)
            }
        }
    }

    /// The children from left to right. A nonterminal that derives ε directly has none.
    pub fn children(self) -> impl Iterator<Item = Node<'a>> {
        let (tree, end) = (self.tree, self.tree.nodes[self.index].end as usize);
        let within = move |index: usize| (index < end).then_some(Node { tree, index });
        std::iter::successors(within(self.index + 1), move |n| {
            within(tree.nodes[n.index].end as usize)
        })
    }
}

impl fmt::Display for Tree {
    /// Writes the tree in brackets, as `(S a (S) b)`.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut open = 0;
        for (depth, node) in self.nodes() {
            write!(f, "{}{}", ")".repeat(open - depth), if depth > 0 { " " } else { "" })?;
            let is_inner = node.symbol().nonterminal().is_some();
            write!(f, "{}{}", if is_inner { "(" } else { "" }, node.label())?;
            open = depth + usize::from(is_inner);
        }
        f.write_str(&")".repeat(open))
    }
}

/// Builds a [`Tree`] from its nodes in preorder.
pub(crate) struct TreeBuilder<'a> {
    grammar: &'a Grammar,
    nodes: Vec<Record>,
    open: Vec<u32>,
    leaves: u32,
}

impl<'a> TreeBuilder<'a> {
    pub(crate) fn new(grammar: &'a Grammar) -> Self {
        Self { grammar, nodes: Vec::new(), open: Vec::new(), leaves: 0 }
    }

    /// Begins a nonterminal's node, and says whether it is shown and so must be closed.
    pub(crate) fn open(&mut self, nonterminal: NonterminalId) -> bool {
        let is_shown = self.nodes.is_empty() || !self.grammar.is_helper(nonterminal);
        if is_shown {
            self.open.push(self.nodes.len() as u32);
            self.nodes.push(Record { symbol: nonterminal.into(), end: 0, position: self.leaves });
        }
        is_shown
    }

    pub(crate) fn close(&mut self) {
        let index = self.open.pop().expect("only an open node is closed");
        self.nodes[index as usize].end = self.nodes.len() as u32;
    }

    pub(crate) fn leaf(&mut self, symbol: Symbol) {
        self.nodes.push(Record { symbol, end: self.nodes.len() as u32 + 1, position: self.leaves });
        self.leaves += 1;
    }

    pub(crate) fn bytes(&self) -> usize {
        size_of_val(&self.nodes[..])
    }

    pub(crate) fn finish(self, word: &Word) -> Tree {
        Tree { grammar: self.grammar.clone(), word: word.clone(), nodes: self.nodes }
    }
}

impl Tree {
    /// The tree of a leftmost derivation, given as the productions that it uses.
    pub(crate) fn of_leftmost(
        grammar: &Grammar,
        word: &Word,
        steps: &[super::ProductionId],
    ) -> Self {
        let mut builder = TreeBuilder::new(grammar);
        let mut steps = steps.iter();
        let mut todo = vec![Some(Symbol::from(grammar.start()))];
        while let Some(next) = todo.pop() {
            match next {
                None => builder.close(),
                Some(leaf @ Symbol::Terminal(_)) => builder.leaf(leaf),
                Some(Symbol::Nonterminal(nonterminal)) => {
                    if builder.open(nonterminal) {
                        todo.push(None);
                    }
                    let step = *steps.next().expect("the derivation is complete");
                    todo.extend(grammar.production(step).right.iter().rev().map(|&s| Some(s)));
                }
            }
        }
        builder.finish(word)
    }
}
