//! Slow, plain answers from the definitions, and the random inputs that they are asked about.
//!
//! Words are strings. Except in [`words_up_to`], every terminal must be one character.

use std::collections::{BTreeSet, HashMap, HashSet};

use cykada::formats::{Reader, Weighting};
use cykada::grammar::{NonterminalId, Symbol, Terminal, Tree};
use cykada::pda::Acceptance;
use cykada::{Budget, Grammar, Pda};
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngSeed, TestRunner};

pub type Language = BTreeSet<String>;

/// Runs `test` on seeded cases, and shrinks one that fails. `CYKADA_TEST_SEED` picks other cases.
pub fn check<S: Strategy>(cases: u32, inputs: S, test: impl Fn(S::Value)) {
    let seed = std::env::var("CYKADA_TEST_SEED").map_or(1, |seed| seed.parse().unwrap());
    let config = Config {
        cases,
        rng_seed: RngSeed::Fixed(seed),
        failure_persistence: None,
        max_shrink_iters: 300,
        ..Config::default()
    };
    let outcome = TestRunner::new(config).run(&inputs, |input| {
        test(input);
        Ok(())
    });
    outcome.unwrap();
}

fn sequence(
    symbols: &'static [&'static str],
    lengths: &'static [usize],
) -> impl Strategy<Value = String> {
    let symbols =
        select(lengths).prop_flat_map(move |length| prop::collection::vec(select(symbols), length));
    symbols.prop_map(|symbols| if symbols.is_empty() { "ε".to_owned() } else { symbols.join(" ") })
}

/// Grammars over a and b, rich in ε, unit cycles and useless symbols.
pub fn grammar_text() -> impl Strategy<Value = String> {
    let alternatives = prop::collection::vec(
        sequence(&["a", "b", "a", "b", "S", "A", "B", "C"], &[0, 1, 1, 2, 2, 2, 3, 3, 4]),
        1..5,
    );
    prop::collection::vec(alternatives, 1..5).prop_map(|rules| {
        rules
            .iter()
            .zip(["S", "A", "B", "C"])
            .map(|(rights, left)| format!("{left} -> {}\n", rights.join(" | ")))
            .collect()
    })
}

/// The same with weights, some of them 0 and some equal. Those of a nonterminal add up to less than
/// 1, so all sums converge.
pub fn weighted_text() -> impl Strategy<Value = String> {
    let shares = prop::collection::vec(select(&[0.0, 0.1, 0.3, 0.3, 0.55, 0.7, 0.9, 0.9][..]), 16);
    (grammar_text(), shares).prop_map(|(text, mut shares)| {
        let line = |line: &str| {
            let count = line.split(" | ").count() as f64;
            let weigh = |part| format!("{part} [{:?}]", shares.pop().unwrap() / count);
            line.split(" | ").map(weigh).collect::<Vec<_>>().join(" | ") + "\n"
        };
        text.lines().map(line).collect()
    })
}

pub fn with_weights(name: &str, text: &str) -> Grammar {
    let loaded = Reader::new().with_weights(Weighting::Require).read(name, text.as_bytes());
    loaded
        .unwrap_or_else(|error| panic!("{text}{error}"))
        .source
        .to_grammar(&Budget::default())
        .unwrap()
}

/// Holds two logarithms to be equal but for rounding.
#[track_caller]
pub fn assert_close(got: f64, wanted: f64) {
    let is_close = got == wanted || (got - wanted).abs() < 1e-9 * wanted.abs().clamp(1.0, 1e6);
    assert!(is_close, "{got} is not {wanted}");
}

/// The weights of a word's trees by plain iteration, where `condense` shortens each list of them:
/// to their sum, or to the largest.
pub fn tree_weights(
    grammar: &Grammar,
    word: &str,
    condense: impl Fn(Vec<f64>) -> Vec<f64>,
) -> Vec<f64> {
    let mut found: HashMap<(Symbol, &str), Vec<f64>> = HashMap::new();
    for id in grammar.alphabet().terminals() {
        let letter = ["a", "b"].into_iter().find(|it| grammar.alphabet().find(it) == Some(id));
        found.insert((id.into(), letter.unwrap()), vec![1.0]);
    }
    let spans = (0..=word.len())
        .flat_map(|length| (0..=word.len() - length).map(move |at| at..at + length));
    for part in spans.map(|span| &word[span]) {
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            for left in grammar.nonterminals() {
                let of_production = |id: &cykada::grammar::ProductionId| {
                    let weight = grammar.weights().unwrap()[id.index()];
                    products(weight, grammar.production(*id).right(), part, &found)
                };
                let all = grammar.productions_of(left).iter().flat_map(of_production);
                let new = condense(all.filter(|&weight| weight > 0.0).collect());
                has_changed |= found.insert((left.into(), part), new.clone()) != Some(new);
            }
        }
    }
    found.remove(&(grammar.start().into(), word)).unwrap()
}

fn products(
    factor: f64,
    symbols: &[Symbol],
    part: &str,
    found: &HashMap<(Symbol, &str), Vec<f64>>,
) -> Vec<f64> {
    let Some((&first, rest)) = symbols.split_first() else {
        return if part.is_empty() { vec![factor] } else { Vec::new() };
    };
    let mut all = Vec::new();
    for split in 0..=part.len() {
        for weight in found.get(&(first, &part[..split])).into_iter().flatten() {
            all.extend(products(factor * weight, rest, &part[split..], found));
        }
    }
    all
}

/// The logarithm of the sum over a word's trees.
pub fn inside_weight(grammar: &Grammar, word: &str) -> f64 {
    tree_weights(grammar, word, |weights| vec![weights.iter().sum::<f64>() + 0.0])[0].ln()
}

/// The logarithms of the weights of a word's `most` best trees.
pub fn best_weights(grammar: &Grammar, word: &str, most: usize) -> Vec<f64> {
    let largest = |mut weights: Vec<f64>| {
        weights.sort_by(|a, b| b.total_cmp(a));
        weights.truncate(most);
        weights
    };
    tree_weights(grammar, word, largest).into_iter().map(f64::ln).collect()
}

/// Grammars whose tokens and sets overlap, so that a text has many cuts.
pub fn token_text() -> impl Strategy<Value = String> {
    let symbols = &["\"a\"", "\"b\"", "\"ab\"", "\"aa\"", "\"aba\"", "%[ab]", "S", "S", "A"];
    let rule = || prop::collection::vec(sequence(symbols, &[0, 1, 2, 2, 3]), 1..4);
    (rule(), rule()).prop_map(|(s, a)| format!("S -> {}\nA -> {}\n", s.join(" | "), a.join(" | ")))
}

/// W3C EBNF over a and b with rules for S and A, rich in helpers that nest and derive ε.
pub fn ebnf_text() -> impl Strategy<Value = String> {
    let atom = select(&["'a'", "'b'", "'ab'", "[a-b]", "S", "A", "A"][..]).prop_map(String::from);
    let expression = atom.prop_recursive(3, 8, 2, |inner| {
        let joined = |separator| {
            (inner.clone(), inner.clone()).prop_map(move |(a, b)| format!("({a}{separator}{b})"))
        };
        let repeated = (inner.clone(), select(&["*", "?", "+"][..]));
        prop_oneof![
            joined(" "),
            joined(" | "),
            repeated.prop_map(|(a, sign)| format!("({a}){sign}"))
        ]
    });
    (expression.clone(), expression).prop_map(|(s, a)| format!("S ::= {s}\nA ::= {a}\n"))
}

/// Automata over a and b whose moves read, pop and push any number of symbols.
pub fn pda_text() -> impl Strategy<Value = String> {
    let (state, stack) = (select(&["p", "p", "q", "r"][..]), &["Z", "A", "B"]);
    let step = (
        state.clone(),
        sequence(&["a", "b"], &[0, 1, 1, 1, 2]),
        sequence(stack, &[0, 1, 1, 1, 2]),
        state,
        sequence(stack, &[0, 0, 1, 2, 3]),
    );
    let head = (
        select(&["%stack Z\n", "%stack Z\n", ""][..]),
        select(&["%final q\n", "%final p r\n", "%accept empty\n"][..]),
    );
    (head, prop::collection::vec(step, 3..12)).prop_map(|((bottom, mode), moves)| {
        let lines = moves
            .iter()
            .map(|(from, read, pop, to, push)| format!("{from}, {read}, {pop} -> {to}, {push}\n"));
        format!("%start p\n{bottom}{mode}{}", lines.collect::<String>())
    })
}

pub fn short_words(limit: usize) -> Vec<String> {
    let word = |length: usize, bits: usize| {
        (0..length).rev().map(|at| if bits >> at & 1 == 0 { 'a' } else { 'b' }).collect()
    };
    (0..=limit).flat_map(|length| (0..1 << length).map(move |bits| word(length, bits))).collect()
}

pub fn letters(terminal: &Terminal) -> Language {
    if let Terminal::Set(set) = terminal {
        return set.ranges().flatten().map(String::from).collect();
    }
    let Terminal::Token(text) = terminal else { panic!("{terminal} is of a new kind") };
    [text.clone()].into()
}

/// Each nonterminal's words, where `fit` drops or cuts one that has grown too long.
fn fixpoint(grammar: &Grammar, fit: impl Fn(String) -> Option<String>) -> Vec<Language> {
    let mut found = vec![Language::new(); grammar.nonterminals().len()];
    loop {
        let before = found.clone();
        for production in grammar.productions() {
            let mut heads = Language::from([String::new()]);
            for &symbol in production.right() {
                let tails = match symbol {
                    Symbol::Terminal(id) => letters(grammar.alphabet().terminal(id)),
                    Symbol::Nonterminal(inner) => found[inner.index()].clone(),
                };
                heads = heads
                    .iter()
                    .flat_map(|head| tails.iter().map(move |tail| format!("{head}{tail}")))
                    .filter_map(&fit)
                    .collect();
            }
            found[production.left().index()].extend(heads);
        }
        if found == before {
            return found;
        }
    }
}

pub fn words_up_to(grammar: &Grammar, limit: usize) -> Language {
    fixpoint(grammar, |word| (word.chars().count() <= limit).then_some(word))
        .swap_remove(grammar.start().index())
}

/// FIRST_k of every nonterminal.
pub fn beginnings(grammar: &Grammar, k: usize) -> Vec<Language> {
    fixpoint(grammar, |word| Some(word.chars().take(k).collect()))
}

/// The number of trees; `None` for infinitely many.
pub fn tree_count(grammar: &Grammar, word: &str) -> Option<u128> {
    let derived = fixpoint(grammar, |part| word.contains(&part).then_some(part));
    Counter { grammar, derived, known: HashMap::new() }.trees(grammar.start().into(), word)
}

struct Counter<'a> {
    grammar: &'a Grammar,
    derived: Vec<Language>,
    known: HashMap<(NonterminalId, &'a str), Option<u128>>,
}

impl<'a> Counter<'a> {
    fn derives(&self, symbols: &[Symbol], word: &str) -> bool {
        match *symbols {
            [] => word.is_empty(),
            [Symbol::Terminal(id)] => letters(self.grammar.alphabet().terminal(id)).contains(word),
            [Symbol::Nonterminal(own)] => self.derived[own.index()].contains(word),
            _ => self.splits(symbols, word).next().is_some(),
        }
    }

    fn splits(&self, symbols: &[Symbol], word: &str) -> impl Iterator<Item = usize> {
        (0..=word.len()).filter(move |&at| {
            self.derives(&symbols[..1], &word[..at]) && self.derives(&symbols[1..], &word[at..])
        })
    }

    /// Only parts that are derived are visited, so meeting one again below itself is a cycle.
    fn trees(&mut self, symbol: Symbol, word: &'a str) -> Option<u128> {
        let Symbol::Nonterminal(own) = symbol else { return Some(1) };
        if let Some(&known) = self.known.get(&(own, word)) {
            return known;
        }
        self.known.insert((own, word), None);
        let grammar = self.grammar;
        let total = grammar
            .productions_of(own)
            .iter()
            .map(|&id| self.sequences(grammar.production(id).right(), word))
            .sum();
        self.known.insert((own, word), total);
        total
    }

    fn sequences(&mut self, symbols: &[Symbol], word: &'a str) -> Option<u128> {
        let Some((&first, rest)) = symbols.split_first() else {
            return Some(word.is_empty().into());
        };
        let splits: Vec<usize> = self.splits(symbols, word).collect();
        splits
            .into_iter()
            .map(|at| Some(self.trees(first, &word[..at])? * self.sequences(rest, &word[at..])?))
            .sum()
    }
}

/// The word under a tree, once every node has been found to be a production of `grammar`.
pub fn leaves(grammar: &Grammar, tree: &Tree) -> String {
    let name = |symbol: Symbol| match symbol {
        Symbol::Nonterminal(own) => grammar.name(own).to_owned(),
        Symbol::Terminal(id) => letters(grammar.alphabet().terminal(id)).pop_first().unwrap(),
    };
    assert_eq!(tree.root().label(), grammar.name(grammar.start()));
    for (_, node) in tree.nodes().filter(|(_, node)| node.symbol().terminal().is_none()) {
        let rights = grammar
            .productions_of(grammar.find(node.label()).unwrap())
            .iter()
            .map(|&id| grammar.production(id).right());
        let mut matching = rights.filter(|right| {
            right.iter().map(|&symbol| name(symbol)).eq(node.children().map(|child| child.label()))
        });
        assert!(matching.next().is_some(), "{tree} is no tree of the grammar");
    }
    tree.nodes()
        .filter(|(_, node)| node.symbol().terminal().is_some())
        .map(|(_, node)| node.label())
        .collect()
}

/// Searches the configurations whose stack stays low. What it finds is true, but it can miss some.
/// Returns whether one accepts, and how far any has read.
pub fn explore(pda: &Pda, word: &str) -> (bool, usize) {
    let mut todo = vec![(pda.start(), 0, Vec::from_iter(pda.bottom()))];
    let mut seen = HashSet::new();
    while let Some((state, at, stack)) = todo.pop() {
        if stack.len() > 6 || !seen.insert((state, at, stack.clone())) {
            continue;
        }
        for step in
            pda.moves().iter().filter(|step| step.from == state && stack.starts_with(&step.pop))
        {
            let read: String =
                step.read.iter().flat_map(|&id| letters(pda.alphabet().terminal(id))).collect();
            if word[at..].starts_with(&read) {
                todo.push((
                    step.to,
                    at + read.len(),
                    [&step.push, &stack[step.pop.len()..]].concat(),
                ));
            }
        }
    }
    let by_stack = pda.acceptance() == Acceptance::EmptyStack;
    let accepts = seen.iter().any(|(state, at, stack)| {
        *at == word.len() && if by_stack { stack.is_empty() } else { pda.finals().contains(state) }
    });
    (accepts, seen.iter().map(|configuration| configuration.1).max().unwrap())
}
