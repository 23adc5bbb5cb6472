//! Taking `EOF` out of the productions, with the same words and the same trees.
//!
//! A node lies before the first `EOF` of its tree, around it or after it. A nonterminal gets a copy
//! for each [`Side`] that it needs; after the end it can only derive ε. Most grammars need no copy.
//!
//! ```text
//! file : line line ;             file     -> line line | line line_end
//! line : X (';' | EOF) ;         line     -> X ";"
//!                                line_end -> X
//! ```

use rustc_hash::FxHashMap;

use super::productions::{Part, Plain, Rules};
use crate::budget::Meter;
use crate::error::Result;
use crate::grammar::{Correspondence, GrammarBuilder, NonterminalId, ProductionId, Side, Symbol};
use crate::groups::{FastMap, Groups};
use crate::relation::Relation;

/// By nonterminal, the sides on which it can lie.
struct Sides {
    before: Vec<bool>,
    around: Vec<bool>,
    after: Vec<bool>,
    is_used: Vec<bool>,
}

impl Sides {
    fn of(plain: &Plain) -> Self {
        let count = plain.nonterminals.len();
        let (mut users, mut is_used) = (Vec::new(), vec![false; count]);
        for (left, nonterminal) in plain.nonterminals.iter().enumerate() {
            for &part in nonterminal.rights.iter().flatten() {
                match part {
                    Part::Nonterminal(other) => {
                        users.push((other, left));
                        is_used[other] = true;
                    }
                    Part::End => users.push((count, left)),
                    Part::Token(_) => {}
                }
            }
        }
        let reaches_end = Relation::new(count + 1, users).reachable([count]);
        let around: Vec<bool> = (0..count).map(|index| reaches_end[index]).collect();
        // One that has nothing to do with the end stays as it is, even if it derives nothing.
        let is_free = |part| match part {
            Part::Nonterminal(other) => !around[other],
            _ => part != Part::End,
        };
        let mut before = finishing(plain, is_free);
        before.iter_mut().zip(&around).for_each(|(before, around)| *before |= !around);
        Self { before, around, after: finishing(plain, |part| part == Part::End), is_used }
    }

    fn allows(&self, part: Part, side: Side) -> bool {
        match (part, side) {
            (Part::Token(_), _) => side == Side::Before,
            (Part::End, _) => side != Side::Before,
            (Part::Nonterminal(index), Side::Before) => self.before[index],
            (Part::Nonterminal(index), Side::Around) => self.around[index],
            (Part::Nonterminal(index), Side::After) => self.after[index],
        }
    }
}

/// By nonterminal, whether it derives a form whose parts are all `is_given`.
fn finishing(plain: &Plain, is_given: impl Fn(Part) -> bool) -> Vec<bool> {
    let (mut open, mut waits, mut todo) = (Vec::new(), Vec::new(), Vec::new());
    for (left, nonterminal) in plain.nonterminals.iter().enumerate() {
        for right in &nonterminal.rights {
            let missing: Vec<Part> =
                right.iter().copied().filter(|&part| !is_given(part)).collect();
            for &part in &missing {
                if let Part::Nonterminal(other) = part {
                    waits.push((other, open.len()));
                }
            }
            todo.extend(missing.is_empty().then_some(left));
            open.push((left, missing.len()));
        }
    }
    let mut finishes = vec![false; plain.nonterminals.len()];
    let waits = Groups::new(finishes.len(), waits);
    while let Some(done) = todo.pop() {
        if std::mem::replace(&mut finishes[done], true) {
            continue;
        }
        for &right in &waits[done] {
            let (left, missing) = &mut open[right];
            *missing -= 1;
            todo.extend((*missing == 0).then_some(*left));
        }
    }
    finishes
}

struct Copier<'a> {
    rules: &'a Rules,
    plain: Plain,
    sides: Sides,
    builder: &'a mut GrammarBuilder,
    /// In the order in which they get their productions.
    copies: FastMap<(usize, Side), NonterminalId>,
    names: Correspondence,
}

/// The builder must have its terminals, and nothing else.
pub(super) fn add_productions(
    rules: &Rules,
    builder: &mut GrammarBuilder,
    meter: &mut Meter,
) -> Result<Correspondence> {
    let plain = Plain::new(rules, meter)?;
    let (sides, start) = (Sides::of(&plain), NonterminalId::new(rules.start));
    let mut copies = FastMap::default();
    for (rule, name) in rules.names.iter().enumerate() {
        let nonterminal = builder.nonterminal(name);
        builder.mention(nonterminal, rules.spans[rule].clone(), rule < rules.bodies.len());
        if sides.before[rule] {
            copies.insert((rule, Side::Before), nonterminal);
        }
        if sides.around[rule] {
            // It may be meant as another start, or be used only through a copy.
            builder.mark_as_operand(nonterminal);
            if !sides.before[rule] || !sides.is_used[rule] {
                copies.insert((rule, Side::Around), nonterminal);
            }
        }
    }
    let names = Correspondence {
        start,
        productions: vec![[None; 3]; rules.bodies.iter().map(Vec::len).sum()],
        root_productions: FxHashMap::default(),
        originals: FxHashMap::default(),
    };
    let mut copier = Copier { rules, plain, sides, builder, copies, names };
    let mut root = None;
    if copier.sides.around[rules.start] && copier.copy(rules.start, Side::Around) != start {
        copier.names.start = copier.named_copy(rules.start, "whole");
        copier.builder.mention(copier.names.start, rules.spans[rules.start].clone(), true);
        root = Some(copier.names.start);
    }
    let mut done = 0;
    while let Some((&(index, side), &left)) = copier.copies.get_index(done) {
        let is_start = index == rules.start && side != Side::After;
        copier.fill(index, side, left, if is_start { root } else { None }, meter)?;
        done += 1;
    }
    Ok(copier.names)
}

impl Copier<'_> {
    fn named_copy(&mut self, rule: usize, suffix: &str) -> NonterminalId {
        let copy = self.builder.fresh(&format!("{}_{suffix}", self.rules.names[rule]));
        self.names.originals.insert(copy, NonterminalId::new(rule));
        copy
    }

    fn helper(&mut self, index: usize) -> NonterminalId {
        self.builder.helper(&self.rules.names[self.plain.nonterminals[index].rule])
    }

    fn copy(&mut self, index: usize, side: Side) -> NonterminalId {
        if let Some(&known) = self.copies.get(&(index, side)) {
            return known;
        }
        let copy = match side {
            _ if index >= self.rules.names.len() => self.helper(index),
            Side::After => self.named_copy(index, "empty"),
            _ => self.named_copy(index, "end"),
        };
        self.copies.insert((index, side), copy);
        copy
    }

    /// Gives `left` its productions, and `root` the same ones.
    fn fill(
        &mut self,
        index: usize,
        side: Side,
        left: NonterminalId,
        root: Option<NonterminalId>,
        meter: &mut Meter,
    ) -> Result<()> {
        for (position, written) in self.plain.nonterminals[index].rights.clone().iter().enumerate()
        {
            let mut rights = self.rights(written, side, meter)?;
            let Some(body) = self.rules.bodies.get(index) else {
                rights.into_iter().for_each(|right| self.builder.production(left, right));
                continue;
            };
            if rights.len() > 1 {
                let helper = self.helper(index);
                rights.drain(..).for_each(|right| self.builder.production(helper, right));
                rights.push(vec![helper.into()]);
            }
            let Some(right) = rights.pop() else { continue };
            let id = ProductionId::new(self.builder.production_count());
            self.names.productions[body[position].number as usize][side as usize] = Some(id);
            self.builder.production(left, right.clone());
            if let Some(root) = root {
                self.names.root_productions.insert(id, ProductionId::new(id.index() + 1));
                self.builder.production(root, right);
            }
        }
        Ok(())
    }

    /// Around the end, there is one for each part that can hold it.
    fn rights(
        &mut self,
        written: &[Part],
        side: Side,
        meter: &mut Meter,
    ) -> Result<Vec<Vec<Symbol>>> {
        let fits = |side| {
            let sides = &self.sides;
            move |part: &&Part| sides.allows(**part, side)
        };
        let before = written.iter().take_while(fits(Side::Before)).count();
        let after = written.iter().rev().take_while(fits(Side::After)).count();
        // Each is a number of parts that lie before the end, and a number that do not lie after it.
        let cuts: Vec<(usize, usize)> = match side {
            Side::Before if before == written.len() => vec![(before, before)],
            Side::After if after == written.len() => vec![(0, 0)],
            Side::Before | Side::After => Vec::new(),
            Side::Around => (0..written.len())
                .filter(|&at| at <= before && at + 1 + after >= written.len())
                .filter(|&at| self.sides.allows(written[at], Side::Around))
                .map(|at| (at, at + 1))
                .collect(),
        };
        meter.grow(cuts.len() * (64 + 16 * written.len()))?;
        let right = |(before, until_after): (usize, usize)| {
            let symbol = |(at, &part): (usize, &Part)| match part {
                Part::Token(terminal) => Some(terminal.into()),
                Part::End => None,
                Part::Nonterminal(other) if at < before => {
                    Some(self.copy(other, Side::Before).into())
                }
                Part::Nonterminal(other) if at < until_after => {
                    Some(self.copy(other, Side::Around).into())
                }
                Part::Nonterminal(other) => Some(self.copy(other, Side::After).into()),
            };
            written.iter().enumerate().filter_map(symbol).collect()
        };
        Ok(cuts.into_iter().map(right).collect())
    }
}
