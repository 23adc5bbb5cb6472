//! Making a grammar small and free of ε, since proofs go by induction on the length of a word.
//!
//! ```text
//! S -> A T | ε        S -> a S b | a b
//! T -> S b
//! A -> a
//! ```

use crate::analysis::sets;
use crate::budget::Meter;
use crate::error::Result;
use crate::grammar::{Grammar, NonterminalId, Origin, Production, Symbol};
use crate::groups::FastSet;
use crate::transform::{Stage, rewritten};

/// Putting one nonterminal's right sides in its place may not make a right side longer than this.
const MAX_RIGHT_SIDE: usize = 8;
/// With more nullable symbols in one right side, right sides are split before ε is removed.
const MAX_NULLABLE: usize = 5;

/// A grammar of the same words but ε, without useless symbols and without cycles.
pub(super) fn simplified(grammar: &Grammar, meter: &mut Meter) -> Result<Grammar> {
    let merged = rewritten(grammar, &[Stage::Useless, Stage::Merge], meter)?;
    let small = inlined(merged, meter)?;
    let must_split = sets::most_nullable(&small) > MAX_NULLABLE;
    let stages = [Stage::Bin, Stage::DropEmpty, Stage::Useless, Stage::Merge];
    let solid = rewritten(&small, &stages[usize::from(!must_split)..], meter)?;
    rewritten(&without_squares(&inlined(solid, meter)?), &[Stage::Merge], meter)
}

/// If `α` does not use `A`, then `A -> A A | α` becomes `A -> α A | α`, which has fewer cases.
fn without_squares(grammar: &Grammar) -> Grammar {
    let mut productions = Vec::new();
    for left in grammar.nonterminals() {
        let square = [Symbol::from(left); 2];
        let recursive = grammar.alternatives(left).filter(|p| p.right().contains(&left.into()));
        let repeats = recursive.map(Production::right).eq([square]);
        for production in grammar.alternatives(left) {
            if repeats && production.right() == square {
                continue;
            }
            productions.push(production.clone());
            if repeats {
                let right = [production.right(), &[left.into()]].concat();
                productions.push(Production::new(left, right, Origin::Introduced));
            }
        }
    }
    grammar.with_productions(productions)
}

/// Replaces nonterminals that only abbreviate by what they stand for.
fn inlined(mut grammar: Grammar, meter: &mut Meter) -> Result<Grammar> {
    loop {
        meter.step(60 * grammar.size())?;
        let uses = grammar.uses();
        let abbreviates = |&name: &NonterminalId| {
            let (users, rights) = (&uses[name.index()], grammar.productions_of(name));
            let longest = grammar.alternatives(name).map(|p| p.right().len()).max().unwrap_or(0);
            let has_room = |user: &Production| {
                let count = user.nonterminals().filter(|&used| used == name).count();
                longest <= 1 || user.right().len() + count * (longest - 1) <= MAX_RIGHT_SIDE
            };
            let mut users = users.iter().map(|&id| grammar.production(id));
            name != grammar.start()
                && users.len() != 0
                && (rights.len() == 1 || users.len() == 1)
                && users.all(|user| user.left() != name && has_room(user))
        };
        match grammar.nonterminals().find(abbreviates) {
            Some(name) => grammar = without(name, &grammar),
            None => return rewritten(&grammar, &[Stage::Useless], meter),
        }
    }
}

/// `name` must not use itself.
fn without(name: NonterminalId, grammar: &Grammar) -> Grammar {
    let mut written: FastSet<(NonterminalId, Vec<Symbol>)> = FastSet::default();
    for production in grammar.productions().iter().filter(|p| p.left() != name) {
        let mut rights = vec![Vec::new()];
        for &symbol in production.right() {
            let parts: Vec<&[Symbol]> = if symbol == name.into() {
                grammar.alternatives(name).map(Production::right).collect()
            } else {
                vec![std::slice::from_ref(&symbol)]
            };
            let longer = |head: &Vec<Symbol>| -> Vec<Vec<Symbol>> {
                parts.iter().map(|part| [head, *part].concat()).collect()
            };
            rights = rights.iter().flat_map(longer).collect();
        }
        written.extend(rights.into_iter().map(|right| (production.left(), right)));
    }
    let productions = written.into_iter();
    grammar.with_productions(
        productions.map(|(left, right)| Production::new(left, right, Origin::Introduced)).collect(),
    )
}
