//! Trees, verdicts and comparisons on grammars with helpers, character sets and long tokens.

use std::collections::{BTreeSet, HashMap};

use cykada::cyk::Parser;
use cykada::formats::Reader;
use cykada::grammar::{Node, Symbol, Tree};
use cykada::language::{Comparison, Search, compare};
use cykada::{Budget, Grammar};
use proptest::prelude::*;

use crate::reference::{
    check, ebnf_text, grammar_text, letters, short_words, token_text, words_up_to,
};

const MOST_TREES: usize = 12;

fn read(name: &str, text: &str) -> Grammar {
    let loaded = Reader::new().read(name, text.as_bytes()).unwrap();
    loaded.source.to_grammar(&Budget::default()).unwrap()
}

fn shown_trees(grammar: &Grammar, word: &str, most: usize) -> Vec<String> {
    let trees = Parser::new(grammar).trees(word).unwrap().take(most);
    trees.map(|tree| tree.unwrap().to_string()).collect()
}

/// All trees as they print, or more than [`MOST_TREES`] of them. Only S and A are no helpers.
fn all_shown_trees(grammar: &Grammar, word: &str) -> BTreeSet<String> {
    let mut found: HashMap<(Symbol, &str), BTreeSet<String>> = HashMap::new();
    let parts: Vec<&str> =
        (0..=word.len()).flat_map(|end| (0..=end).map(move |start| &word[start..end])).collect();
    for id in grammar.alphabet().terminals() {
        let members = letters(grammar.alphabet().terminal(id));
        for &part in parts.iter().filter(|part| members.contains(**part)) {
            found.insert((id.into(), part), [format!(" {part}")].into());
        }
    }
    let mut has_grown = true;
    while std::mem::take(&mut has_grown) {
        for (production, &part) in
            grammar.productions().iter().flat_map(|p| parts.iter().map(move |w| (p, w)))
        {
            let mut heads = BTreeSet::from([(0, String::new())]);
            for &symbol in production.right() {
                let mut longer = BTreeSet::new();
                for ((at, head), end) in
                    heads.iter().flat_map(|h| (h.0..=part.len()).map(move |end| (h, end)))
                {
                    let tails = found.get(&(symbol, &part[*at..end])).into_iter().flatten();
                    longer.extend(tails.map(|tail| (end, format!("{head}{tail}"))));
                }
                heads = longer;
            }
            let name = grammar.name(production.left());
            let known = found.entry((production.left().into(), part)).or_default();
            for (_, children) in heads.into_iter().filter(|(at, _)| *at == part.len()) {
                let shown = if ["S", "A"].contains(&name) {
                    format!(" ({name}{children})")
                } else {
                    children
                };
                has_grown |= known.len() <= MOST_TREES && known.insert(shown);
            }
        }
    }
    let trees = found.remove(&(grammar.start().into(), word)).unwrap_or_default();
    trees.into_iter().map(|tree| tree.trim().to_owned()).collect()
}

#[test]
fn each_tree_that_looks_different_comes_once() {
    check(120, ebnf_text(), |text| {
        let grammar = read("g.ebnf", &text);
        for word in short_words(3) {
            let (trees, all) =
                (shown_trees(&grammar, &word, MOST_TREES + 1), all_shown_trees(&grammar, &word));
            let distinct = BTreeSet::from_iter(trees.iter().cloned());
            assert_eq!((distinct.len(), trees.len()), (all.len(), all.len()), "{word}");
            assert!(all.len() > MOST_TREES || distinct == all, "{word}: {distinct:?}");
        }
    });
}

#[test]
fn no_number_of_lookalikes_hides_a_tree_or_stalls_the_walk() {
    let after_lookalikes = read("g.abnf", "s = (\"a\" / p) *(*\"x\")\np = \"a\"\n");
    let word = format!("a{}", "x".repeat(30));
    assert_eq!(shown_trees(&after_lookalikes, &word, 5).len(), 2);
    let nested = read("g.abnf", "s = 999(999(999(999(\"\"))))\n");
    assert_eq!(shown_trees(&nested, "", 5), ["(s)"]);
    let optional = read("g.abnf", "s = 999(999(999([p])))\np = \"\"\n");
    assert!(shown_trees(&optional, "", 1).len() == 1);
}

fn assert_nodes_know_their_place(tree: &Tree, has_helpers: bool) {
    assert_eq!(tree.root().span(), 0..tree.word().len());
    for (_, node) in tree.nodes() {
        let Some(id) = node.production() else {
            assert_eq!(tree.word().text()[tree.word().span(node.span().start)], *node.label());
            assert_eq!(node.span().len(), 1);
            continue;
        };
        let end = node.children().fold(node.span().start, |at, child| {
            assert_eq!(child.span().start, at);
            child.span().end
        });
        assert_eq!(end, node.span().end);
        let right = tree.grammar().production(id).right().iter().copied();
        assert!(has_helpers || right.eq(node.children().map(Node::symbol)), "{tree}");
    }
}

#[test]
fn each_node_knows_its_span_and_its_production() {
    let texts = prop_oneof![
        grammar_text().prop_map(|text| ("g.cfg", text)),
        ebnf_text().prop_map(|text| ("g.ebnf", text))
    ];
    check(200, texts, |(name, text)| {
        let parser = Parser::new(&read(name, &text));
        for word in short_words(4) {
            for tree in parser.trees(&word).unwrap().take(8) {
                assert_nodes_know_their_place(&tree.unwrap(), name == "g.ebnf");
            }
        }
    });
}

#[test]
fn a_production_that_stands_twice_gives_a_tree_for_each() {
    let grammar = read("g.y", "%%\ns : 'a' 'b' t | 'x' 'b' t | 'a' 'b' t ;\nt : 'c' 'b' t | ;\n");
    let trees = Parser::new(&grammar).trees("a b").unwrap();
    let used: BTreeSet<_> =
        trees.map(|tree| tree.unwrap().root().production().unwrap().index()).collect();
    assert_eq!(used, BTreeSet::from([0, 2]));
}

#[test]
fn a_text_is_accepted_if_any_cut_into_tokens_is() {
    check(150, token_text(), |text| {
        let grammar = read("g.cfg", &text);
        let (language, parser) = (words_up_to(&grammar, 6), Parser::new(&grammar));
        for text in short_words(6) {
            let word = parser.read(&text).unwrap();
            assert_eq!(word.pieces().collect::<String>(), text);
            assert_eq!(
                parser.recognize(&word).unwrap().is_accepted(),
                language.contains(&text),
                "{text}"
            );
        }
    });
}

#[test]
fn a_comparison_with_sets_and_helpers_finds_a_shortest_difference() {
    check(150, (ebnf_text(), ebnf_text()), |(first, second)| {
        let [first, second] = [first, second].map(|text| read("g.ebnf", &text));
        let (ours, theirs) = (words_up_to(&first, 5), words_up_to(&second, 5));
        let shortest = ours.symmetric_difference(&theirs).map(String::len).min();
        let search = Search::default().with_max_length(5);
        let found = match compare(&first, &second, search, &Budget::default()).unwrap() {
            Comparison::Different(difference) => Some(difference.tree.word().len()),
            _ => None,
        };
        assert_eq!(found.filter(|&length| length <= 5), shortest);
    });
}

#[test]
fn a_count_that_is_a_multiple_of_a_famous_prime_does_not_vanish() {
    // The first has 2ⁿ − 1 trees of aⁿ, and the second lacks only a⁶¹.
    let shared = "S -> X | P\nP -> b P c | b c\nY -> a Y | a\n";
    let first = read("g.cfg", &format!("{shared}X -> A X | B X | a Y | a\nA -> a\nB -> a\n"));
    let (options, letters) = ("O ".repeat(59), "a ".repeat(61));
    let second = read("g.cfg", &format!("{shared}X -> a {options}| {letters}Y\nO -> a | ε\n"));
    let comparison = compare(&first, &second, Search::default(), &Budget::default()).unwrap();
    let Comparison::Different(difference) = comparison else { panic!("{comparison:?}") };
    assert_eq!(difference.tree.word().text(), "a".repeat(61));
}
