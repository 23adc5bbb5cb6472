//! The nullable, productive and reachable sets as they grow when they are worked out by hand.

use super::Shortest;
use crate::grammar::{Grammar, NonterminalId, Production};

/// A set of nonterminals that is found by adding members until nothing changes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Closure {
    /// Those that derive ε.
    Nullable,
    /// Those that derive some word.
    Productive,
    /// Those that the start symbol leads to, by productions that derive some word.
    Reachable,
}

impl Closure {
    /// The members that each round adds. A round uses only what the earlier ones have found.
    pub fn rounds(self, grammar: &Grammar) -> Vec<Vec<NonterminalId>> {
        match self {
            Self::Nullable => upwards(grammar, |production| production.right().len()),
            Self::Productive => upwards(grammar, |production| production.nonterminals().count()),
            Self::Reachable => {
                let shortest = Shortest::new(grammar);
                grow(grammar, vec![grammar.start()], |member, found| {
                    let finishing = grammar.alternatives(member).filter(|p| shortest.can_finish(p));
                    found.extend(finishing.flat_map(Production::nonterminals));
                })
            }
        }
    }
}

/// A left side joins when `needs` of the symbols in one of its right sides are members.
fn upwards(grammar: &Grammar, needs: fn(&Production) -> usize) -> Vec<Vec<NonterminalId>> {
    let uses = grammar.uses();
    let mut lacking: Vec<usize> = grammar.productions().iter().map(needs).collect();
    let first = grammar.productions().iter().filter(|p| needs(p) == 0).map(Production::left);
    grow(grammar, first.collect(), |member, found| {
        for &user in &uses[member.index()] {
            lacking[user.index()] -= 1;
            if lacking[user.index()] == 0 {
                found.push(grammar.production(user).left());
            }
        }
    })
}

fn grow(
    grammar: &Grammar,
    mut round: Vec<NonterminalId>,
    mut follow: impl FnMut(NonterminalId, &mut Vec<NonterminalId>),
) -> Vec<Vec<NonterminalId>> {
    let mut is_member = vec![false; grammar.nonterminal_count()];
    let mut rounds = Vec::new();
    loop {
        round.retain(|found| !std::mem::replace(&mut is_member[found.index()], true));
        if round.is_empty() {
            return rounds;
        }
        round.sort_unstable();
        let mut next = Vec::new();
        round.iter().for_each(|&member| follow(member, &mut next));
        rounds.push(std::mem::replace(&mut round, next));
    }
}
