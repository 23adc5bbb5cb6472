//! The CYK table as textbooks draw it: every cell, with tree counts and back-pointers.

use std::collections::BTreeMap;

use num_bigint::BigUint;

use crate::budget::Budget;
use crate::error::Result;
use crate::grammar::{Grammar, NonterminalId, ProductionId, Symbol, Word};
use crate::groups::Groups;
use crate::transform::Cnf;

/// For every part of a word, the nonterminals that derive it.
///
/// ```
/// use cykada::cyk::{Parser, Table};
/// use cykada::{Budget, Cnf, Grammar};
///
/// let cnf = Cnf::new(&"S -> A A \n A -> a".parse::<Grammar>()?)?;
/// let table = Table::new(&cnf, &Parser::new(&cnf).read("aa")?, &Budget::default())?;
/// assert_eq!(table.cell(0, 2), [(cnf.start(), 1u8.into())]);
/// # Ok::<(), cykada::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Table {
    grammar: Grammar,
    word: Word,
    /// By length less one, then by start.
    cells: Vec<Vec<Vec<(NonterminalId, BigUint)>>>,
    by_first: Groups<ProductionId>,
}

/// One reason for a nonterminal to stand in a cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct BackPointer {
    /// `A -> B C` or `A -> a`.
    pub production: ProductionId,
    /// How many terminals its first symbol covers.
    pub split: usize,
}

impl Table {
    /// Fills the table, in cubic time.
    ///
    /// # Errors
    /// [`Error::Limit`](crate::Error::Limit) if it would pass the budget.
    pub fn new(cnf: &Cnf, word: &Word, budget: &Budget) -> Result<Self> {
        let firsts = cnf.numbered().filter_map(|(id, p)| Some((cnf.code(*p.right().first()?), id)));
        let by_first = Groups::new(cnf.code_count(), firsts);
        let word = word.in_alphabet(cnf.alphabet()).into_owned();
        let mut table = Self { grammar: Grammar::clone(cnf), word, cells: Vec::new(), by_first };
        let size = table.word.len();
        let mut meter = budget.meter("filling the table");
        meter.grow(size.saturating_mul(size).saturating_mul(16))?;
        for length in 1..=size {
            let mut row = Vec::new();
            for start in 0..=size - length {
                let mut cell: BTreeMap<NonterminalId, BigUint> = BTreeMap::new();
                let mut steps = length;
                table.visit(start, length, |pointer, factors| {
                    steps += 16;
                    let trees = factors.map_or(1u8.into(), |(left, right)| left * right);
                    *cell.entry(cnf.production(pointer.production).left()).or_default() += trees;
                });
                meter.step(steps)?;
                meter.grow(cell.values().map(|trees| 64 + trees.bits() as usize / 8).sum())?;
                row.push(cell.into_iter().collect());
            }
            table.cells.push(row);
            meter.progress(length, size);
        }
        Ok(table)
    }

    /// Visits each way to derive a part from shorter ones, with the two parts' tree counts.
    fn visit(
        &self,
        start: usize,
        length: usize,
        mut visit: impl FnMut(BackPointer, Option<(&BigUint, &BigUint)>),
    ) {
        let beginning_with = |symbol: Symbol| &self.by_first[self.grammar.code(symbol)];
        if let Some(terminal) = self.word.terminal(start).filter(|_| length == 1) {
            beginning_with(terminal.into())
                .iter()
                .for_each(|&production| visit(BackPointer { production, split: 1 }, None));
        }
        for split in 1..length {
            let rights = self.cell(start + split, length - split);
            for (left, left_trees) in self.cell(start, split).iter().filter(|_| !rights.is_empty())
            {
                for &production in beginning_with((*left).into()) {
                    let wanted = self.grammar.production(production).right()[1];
                    if let Ok(at) = rights.binary_search_by_key(&wanted, |&(right, _)| right.into())
                    {
                        visit(BackPointer { production, split }, Some((left_trees, &rights[at].1)));
                    }
                }
            }
        }
    }

    /// The grammar that the ids belong to.
    pub fn grammar(&self) -> &Grammar {
        &self.grammar
    }

    /// The word.
    pub fn word(&self) -> &Word {
        &self.word
    }

    /// The nonterminals that derive `length` terminals from index `start` on, each with its number
    /// of trees. A cell outside the table is empty.
    pub fn cell(&self, start: usize, length: usize) -> &[(NonterminalId, BigUint)] {
        self.cells
            .get(length.wrapping_sub(1))
            .and_then(|row| row.get(start))
            .map_or(&[], Vec::as_slice)
    }

    /// Every way in which a cell was filled.
    pub fn back_pointers(&self, start: usize, length: usize) -> Vec<BackPointer> {
        let mut pointers = Vec::new();
        if !self.cell(start, length).is_empty() {
            self.visit(start, length, |pointer, _| pointers.push(pointer));
        }
        pointers
    }

    /// Whether the start symbol derives the whole word.
    pub fn is_accepted(&self) -> bool {
        let start = self.grammar.start();
        match self.word.len() {
            0 => self.grammar.has_empty_production(start),
            size => self.cell(0, size).iter().any(|&(nonterminal, _)| nonterminal == start),
        }
    }
}
