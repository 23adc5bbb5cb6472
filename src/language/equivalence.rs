//! Comparing two languages: by proof where one is in reach, and else length by length.

use std::fmt;

use super::dawg::{Dawg, MAX_LENGTH};
use super::derivable::imitates;
use super::fingerprint::{Fingerprints, error_chance};
use super::regular::{Nfa, separating_word};
use super::renaming::are_alike;
use super::slices::Slices;
use super::{Bound, Samples, Search};
use crate::analysis::{Shortest, sets};
use crate::budget::Budget;
use crate::cyk::{Parser, Rejection};
use crate::error::{Error, Result, unless_limited};
use crate::grammar::{Grammar, GrammarBuilder, NonterminalId, Symbol, TerminalId, Tree, Word};
use crate::transform::{Cnf, CnfOptions, trimmed};

/// What the names of each grammar begin with while both are one.
const SIDES: [&str; 2] = ["first ", "second "];

/// How many random words of each length and side are tried beyond the exact search.
const SAMPLES_PER_LENGTH: usize = 3;
const MAX_SAMPLED_LENGTH: usize = 100;

/// The answer to "do these grammars have the same language?".
#[derive(Clone, Debug)]
pub enum Comparison {
    /// No, and here is a word that shows it.
    Different(Box<Difference>),
    /// Yes, by this proof.
    Equal(Equality),
    /// They agree as far as the search went.
    Undecided(Bound),
}

/// One of two grammars.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Which {
    /// The first.
    First,
    /// The second.
    Second,
}

/// A word in just one of two languages. Both parsers have confirmed it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Difference {
    /// The grammar that derives it.
    pub accepted_by: Which,
    /// The word, with a tree in that grammar.
    pub tree: Tree,
    /// The word as the other grammar reads it.
    pub rejected: Word,
    /// Where it fails in the other grammar.
    pub rejection: Rejection,
    /// Whether every shorter word was ruled out.
    pub is_shortest: bool,
}

/// Why two languages are equal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Equality {
    /// The grammars are the same up to renaming, perhaps after normalisation.
    Renaming,
    /// Both languages are finite, and all their words were compared.
    Finite,
    /// Both grammars amount to finite automata, and those are equivalent.
    FiniteAutomata,
    /// Each grammar derives every production of the other.
    Derivation,
}

impl fmt::Display for Equality {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Renaming => "the grammars are the same up to renaming, after normalisation",
            Self::Derivation => "each grammar derives every production of the other",
            Self::Finite => "both languages are finite, and have the same words",
            Self::FiniteAutomata => {
                "both grammars are regular, and their finite automata are equivalent"
            }
        })
    }
}

/// Compares two languages. If one grammar reads characters, both are compared as characters.
///
/// # Errors
/// [`Error::Limit`] if a normal form or a witness passes the budget. A search that runs out is no
/// error, but [`Comparison::Undecided`].
pub fn compare(
    first: &Grammar,
    second: &Grammar,
    search: Search,
    budget: &Budget,
) -> Result<Comparison> {
    let joint = over_one_alphabet([first, second], budget)?;
    let comparer =
        Comparer { given: [first, second], joint, budget, search: search.budget(budget) };
    let [a, b] = &comparer.joint;
    let are_alike = |grammars| {
        Ok::<_, Error>(
            unless_limited(are_alike(
                grammars,
                &mut comparer.search.share(8).meter("comparing the rules"),
            ))? == Some(true),
        )
    };
    if let Some(difference) = comparer.check(&[], true)? {
        return Ok(difference);
    }
    if are_alike([a, b])? {
        return Ok(Comparison::Equal(Equality::Renaming));
    }
    let longest = [a, b].map(|grammar| sets::longest(grammar, &Shortest::new(grammar)));
    let longest = longest[0].zip(longest[1]).map(|(a, b)| a.max(b));
    if let Some(verdict) = unless_limited(comparer.as_automata(longest.is_some()))?.flatten() {
        return Ok(verdict);
    }
    let cnfs = [
        Cnf::with_options(a, CnfOptions::default(), budget)?,
        Cnf::with_options(b, CnfOptions::default(), budget)?,
    ];
    if are_alike([&cnfs[0], &cnfs[1]])? {
        return Ok(Comparison::Equal(Equality::Renaming));
    }
    if unless_limited(comparer.imitate_each_other())? == Some(true) {
        return Ok(Comparison::Equal(Equality::Derivation));
    }
    comparer.by_length(
        &cnfs,
        search.max_length(),
        longest.and_then(|length| usize::try_from(length).ok()),
    )
}

/// The useful parts of both grammars, with their character sets cut by each other's.
fn over_one_alphabet(grammars: [&Grammar; 2], budget: &Budget) -> Result<[Grammar; 2]> {
    let is_exact = grammars.iter().any(|grammar| grammar.alphabet().is_exact());
    let mut builder = if is_exact { GrammarBuilder::exact() } else { GrammarBuilder::new() };
    let starts = [0, 1].map(|side| {
        let grammar = grammars[side];
        let copies: Vec<NonterminalId> = grammar
            .nonterminals()
            .map(|own| builder.nonterminal(&format!("{}{}", SIDES[side], grammar.name(own))))
            .collect();
        for production in grammar.productions() {
            let copy = |&symbol: &Symbol| match symbol {
                Symbol::Nonterminal(nonterminal) => copies[nonterminal.index()].into(),
                Symbol::Terminal(id) => builder.terminal(grammar.alphabet().terminal(id).clone()),
            };
            let right: Vec<Symbol> = production.right().iter().map(copy).collect();
            builder.production(copies[production.left().index()], right);
        }
        copies[grammar.start().index()]
    });
    let both = builder.build_within(starts[0], budget)?;
    Ok([trimmed(&both, budget)?, trimmed(&both.with_start(starts[1]), budget)?])
}

struct Comparer<'a> {
    given: [&'a Grammar; 2],
    joint: [Grammar; 2],
    budget: &'a Budget,
    /// The budget with the search's own step limit.
    search: Budget,
}

impl Comparer<'_> {
    fn check(&self, terminals: &[TerminalId], is_shortest: bool) -> Result<Option<Comparison>> {
        let parsers =
            self.joint.each_ref().map(|grammar| Parser::new(grammar).with_budget(self.budget));
        self.check_with(
            &parsers,
            &Word::of_terminals(self.joint[0].alphabet(), terminals),
            is_shortest,
        )
    }

    /// The difference that `word` shows, in the terms of the given grammars, if it shows one.
    fn check_with(
        &self,
        parsers: &[Parser; 2],
        word: &Word,
        is_shortest: bool,
    ) -> Result<Option<Comparison>> {
        let (holder, accepted_by) = match (
            parsers[0].recognize(word)?.is_accepted(),
            parsers[1].recognize(word)?.is_accepted(),
        ) {
            (true, false) => (0, Which::First),
            (false, true) => (1, Which::Second),
            _ => return Ok(None),
        };
        let read = |side: usize| {
            let parser = Parser::new(self.given[side]).with_budget(self.budget);
            let was_spelled_out =
                word.alphabet().is_exact() && !self.given[side].alphabet().is_exact();
            let own = if was_spelled_out {
                parser.read_without_gaps(word.text())?
            } else {
                word.in_alphabet(self.given[side].alphabet()).into_owned()
            };
            Ok::<_, Error>((parser, own))
        };
        let ((accepting, accepted), (rejecting, rejected)) = (read(holder)?, read(1 - holder)?);
        let (tree, verdict) =
            (accepting.trees(&accepted)?.next().transpose()?, rejecting.recognize(&rejected)?);
        Ok(tree.zip(verdict.rejection().cloned()).map(|(tree, rejection)| {
            Comparison::Different(Box::new(Difference {
                accepted_by,
                tree,
                rejected,
                rejection,
                is_shortest,
            }))
        }))
    }

    fn imitate_each_other(&self) -> Result<bool> {
        let mut meter = self.search.share(8).meter("comparing the rules");
        let mut imitates = |imitator: usize| {
            let (own, model) = (&self.joint[imitator], &self.joint[1 - imitator]);
            let counterpart = |nonterminal| {
                let name = model.name(nonterminal);
                own.find(
                    &name
                        .strip_prefix(SIDES[1 - imitator])
                        .map_or(name.to_owned(), |bare| format!("{}{bare}", SIDES[imitator])),
                )
            };
            imitates(own, model, counterpart, &mut meter)
        };
        Ok(imitates(0)? && imitates(1)?)
    }

    fn as_automata(&self, are_finite: bool) -> Result<Option<Comparison>> {
        let mut meter = self.search.share(4).meter("comparing finite automata");
        let (Some(a), Some(b)) =
            (Nfa::of(&self.joint[0], &mut meter)?, Nfa::of(&self.joint[1], &mut meter)?)
        else {
            return Ok(None);
        };
        match separating_word([&a, &b], &mut meter)? {
            Some(word) => self.check(&word, true),
            None => Ok(Some(Comparison::Equal(if are_finite {
                Equality::Finite
            } else {
                Equality::FiniteAutomata
            }))),
        }
    }

    /// `longest` is known if both languages are finite. Exact sets can then give a proof.
    fn by_length(
        &self,
        cnfs: &[Cnf; 2],
        max_length: usize,
        longest: Option<usize>,
    ) -> Result<Comparison> {
        let mut bound = Bound { length: 0, error_chance: 0.0, limit: None };
        let provable = longest.filter(|&longest| longest <= MAX_LENGTH);
        if let Some(longest) = provable {
            match unless_limited(self.scan(cnfs, longest, None, &mut bound.clone()))? {
                Some(Some(difference)) => return Ok(difference),
                Some(None) => return Ok(Comparison::Equal(Equality::Finite)),
                None => {}
            }
        }
        match self.scan(cnfs, max_length, Some(Fingerprints::new(cnfs)), &mut bound) {
            Ok(Some(difference)) => return Ok(difference),
            Ok(None) => {}
            Err(Error::Limit(limit)) => bound.limit = Some(limit),
            Err(error) => return Err(error),
        }
        let sampled =
            unless_limited(self.sample(bound.length + 1, max_length.min(MAX_SAMPLED_LENGTH)))?;
        Ok(sampled.flatten().unwrap_or(Comparison::Undecided(bound)))
    }

    /// Compares each length in turn, and records in `bound` how far they agree.
    fn scan(
        &self,
        cnfs: &[Cnf; 2],
        max_length: usize,
        mut prints: Option<Fingerprints>,
        bound: &mut Bound,
    ) -> Result<Option<Comparison>> {
        let mut meter = self.search.meter("comparing the languages");
        let mut dawg = Dawg::new();
        let mut slices =
            [Slices::new(&cnfs[0], false, &mut meter)?, Slices::new(&cnfs[1], false, &mut meter)?];
        let mut is_ambiguous = false;
        for length in 1..=max_length {
            if prints
                .as_mut()
                .map_or(Ok(true), |prints| prints.differ_at_next_length(&mut meter))?
            {
                // Tree counts differ. If that was all once, it will be again, and only sets can tell.
                if let Some(prints) = prints.as_mut().filter(|_| !is_ambiguous) {
                    if let Some(difference) = self.check(&prints.narrow_down(&mut meter)?, true)? {
                        return Ok(Some(difference));
                    }
                    is_ambiguous = true;
                }
                if length > MAX_LENGTH {
                    break;
                }
                let [a, b] = slices
                    .each_mut()
                    .map(|slices| slices.get(slices.rules.start, length, &mut dawg, &mut meter));
                let (a, b) = (a?, b?);
                if a != b {
                    return Ok(Some(
                        self.check(&dawg.separating_word(a, b), true)?.expect("the sets are exact"),
                    ));
                }
            } else {
                bound.error_chance = error_chance(length);
            }
            bound.length = length;
            meter.progress(length, max_length);
        }
        Ok(None)
    }

    /// Tries random words that are too long for the exact search.
    fn sample(&self, from: usize, to: usize) -> Result<Option<Comparison>> {
        let budget = self.search.share(8);
        let parsers = self.joint.each_ref().map(Parser::new);
        let mut meter = budget.meter("trying random words");
        let mut sources = Vec::new();
        for grammar in self.joint.iter().filter(|_| from <= to) {
            sources.push(Samples::up_to(grammar, to, 0, &budget)?);
        }
        for length in from..=to {
            for source in (0..SAMPLES_PER_LENGTH * sources.len()).map(|turn| turn % 2) {
                let Some(word) = sources[source].draw(length) else { continue };
                if !parsers[1 - source].recognize_metered(&word, &mut meter)?.is_accepted() {
                    return self.check_with(&parsers, &word, length == from);
                }
            }
        }
        Ok(None)
    }
}
