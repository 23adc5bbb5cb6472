//! Words, samples, comparisons and ambiguity against brute force.

use std::collections::HashMap;

use cykada::language::{
    Ambiguity, Comparison, Equality, Samples, Search, Which, Words, compare, find_ambiguity,
};
use cykada::{Budget, Grammar};
use proptest::prelude::*;

use crate::reference::{check, grammar_text, leaves, tree_count, words_up_to};

const LENGTH: usize = 6;

fn search() -> Search {
    Search::default().with_max_length(LENGTH)
}

fn listed(grammar: &Grammar, max_length: Option<usize>, most: usize) -> Vec<String> {
    Words::new(grammar, max_length, &Budget::default())
        .take(most)
        .map(|word| word.unwrap().text().to_owned())
        .collect()
}

#[test]
fn words_come_once_each_and_in_order() {
    check(300, grammar_text(), |text| {
        let grammar: Grammar = text.parse().unwrap();
        let mut expected = Vec::from_iter(words_up_to(&grammar, LENGTH));
        expected.sort_by_key(String::len);
        assert_eq!(listed(&grammar, Some(LENGTH), usize::MAX), expected);
    });
}

#[test]
fn listing_handles_sets_gaps_and_exhausted_languages() {
    let all = |text: &str, most| listed(&text.parse().unwrap(), None, most);
    assert_eq!(
        all("S -> %[a-c] | \"ab\" | %[^\\u{0}-y] x", 6),
        ["a", "ab", "b", "c", "z x", "{ x"]
    );
    assert_eq!(all("S -> a S", usize::MAX), [""; 0]);
    assert_eq!(all("S -> S | a | A A \n A -> b | ε", usize::MAX), ["", "a", "b", "bb"]);
    assert_eq!(
        all(&format!("S -> {} S | ε", "a ".repeat(300)), 3)
            .iter()
            .map(String::len)
            .collect::<Vec<_>>(),
        [0, 300, 600]
    );
}

#[test]
fn samples_are_words_of_their_length() {
    check(200, (grammar_text(), 0..LENGTH), |(text, length)| {
        let grammar: Grammar = text.parse().unwrap();
        let mut language = words_up_to(&grammar, length);
        language.retain(|word| word.len() == length);
        let draw = || {
            Samples::new(&grammar, length, 7, &Budget::default())
                .unwrap()
                .take(5)
                .map(|word| word.text().to_owned())
                .collect::<Vec<_>>()
        };
        assert_eq!(draw().len(), if language.is_empty() { 0 } else { 5 });
        assert!(draw().iter().all(|word| language.contains(word)) && draw() == draw());
    });
}

#[test]
fn samples_are_uniform_over_trees() {
    let grammar: Grammar =
        "S -> A | %[b-d] | e N \n A -> a | B \n B -> a \n N -> ε | M | M M \n M -> ε"
            .parse()
            .unwrap();
    let mut drawn: HashMap<String, i32> = HashMap::new();
    Samples::new(&grammar, 1, 1, &Budget::default())
        .unwrap()
        .take(8_000)
        .for_each(|word| *drawn.entry(word.text().to_owned()).or_default() += 1);
    for (word, trees) in [("a", 2), ("b", 1), ("c", 1), ("d", 1), ("e", 3)] {
        assert!((drawn[word] - 1_000 * trees).abs() < 150, "{drawn:?}");
    }
}

#[test]
fn comparisons_are_right_and_their_words_shortest() {
    let extra = (
        prop::sample::select(&["S", "A", "B"][..]),
        prop::collection::vec(prop::sample::select(&["a", "b", "S", "A"][..]), 0..5),
    );
    let pairs = (grammar_text(), extra)
        .prop_map(|(text, (left, right))| (format!("{text}{left} -> {}\n", right.join(" ")), text));
    check(
        500,
        prop_oneof![4 => pairs, 1 => (grammar_text(), grammar_text())],
        |(first, second)| {
            let [first, second]: [Grammar; 2] = [first.parse().unwrap(), second.parse().unwrap()];
            let shortest = (&words_up_to(&first, LENGTH + 1) ^ &words_up_to(&second, LENGTH + 1))
                .iter()
                .map(String::len)
                .min();
            match compare(&first, &second, search(), &Budget::default()).unwrap() {
                Comparison::Equal(_) => assert_eq!(shortest, None),
                Comparison::Undecided(bound) => {
                    assert!(bound.length == LENGTH && shortest.is_none_or(|length| length > LENGTH))
                }
                Comparison::Different(difference) => {
                    let (holder, other) = if difference.accepted_by == Which::First {
                        (&first, &second)
                    } else {
                        (&second, &first)
                    };
                    let word = leaves(holder, &difference.tree);
                    assert!(difference.is_shortest && tree_count(other, &word) == Some(0));
                    assert_eq!(Some(word.len()).filter(|&length| length <= LENGTH + 1), shortest);
                }
            }
        },
    );
}

#[test]
fn each_kind_of_proof_is_named() {
    for (first, second, proof) in [
        ("S -> a S b | T \n T -> c", "X -> a X b | c", Equality::Renaming),
        ("S -> A A \n A -> a | b", "S -> a A | b a | b b \n A -> a | b", Equality::Finite),
        ("S -> %[a-z] S | ε", "S -> S %[a-m] | S %[n-z] | ε", Equality::FiniteAutomata),
        ("S -> S S | a S b | ε", "S -> a S b S | S S | ε", Equality::Derivation),
        ("S -> a S b S | ε", "S -> S a S b | ε", Equality::Induction),
        (
            "S -> SS | aSaSb | aSbSa | bSaSa | ε",
            "S -> SS | aaSb | bSaa | aSbSa | ε",
            Equality::Counting,
        ),
        ("S -> \"ab\" \"c\"", "%tokens chars \n S -> a \"bc\"", Equality::Renaming),
    ] {
        let comparison = compare(
            &first.parse().unwrap(),
            &second.parse().unwrap(),
            search(),
            &Budget::default(),
        )
        .unwrap();
        assert!(
            matches!(comparison, Comparison::Equal(found) if found == proof),
            "{first}: {comparison:?}"
        );
    }
}

#[test]
fn a_search_that_runs_out_is_undecided_and_says_how_far_it_got() {
    let [first, second]: [Grammar; 2] =
        ["S -> S S | a S b | b S a | ε", "S -> a S b S | b S a S | ε"]
            .map(|text| text.parse().unwrap());
    let comparison =
        compare(&first, &second, Search::default(), &Budget::default().with_max_steps(200_000))
            .unwrap();
    assert!(
        matches!(&comparison, Comparison::Undecided(bound) if bound.limit.is_some() && (2..50).contains(&bound.length)),
        "{comparison:?}"
    );
}

#[test]
fn ambiguity_is_found_with_a_shortest_word() {
    check(500, grammar_text(), |text| {
        let grammar: Grammar = text.parse().unwrap();
        let is_ambiguous = |word: &String| tree_count(&grammar, word) != Some(1);
        let mut words = Vec::from_iter(words_up_to(&grammar, LENGTH));
        words.sort_by_key(String::len);
        let shortest = words.into_iter().find(is_ambiguous).map(|word| word.len());
        match find_ambiguity(&grammar, search(), &Budget::default()).unwrap() {
            Ambiguity::Ambiguous(two) => {
                let [word, same] = two.trees.each_ref().map(|tree| leaves(&grammar, tree));
                assert!(word == same && two.trees[0].to_string() != two.trees[1].to_string());
                assert_eq!(Some(word.len()).filter(|&length| length <= LENGTH), shortest);
                assert!(two.is_shortest || word.len() > LENGTH + 1);
            }
            _ => assert_eq!(shortest, None),
        }
    });
}

#[test]
fn the_letter_epsilon_is_not_listed_as_the_empty_word() {
    let grammar: Grammar = r#"S -> "ε" | ε"#.parse().unwrap();
    let words = Words::new(&grammar, None, &Budget::default());
    assert_eq!(words.map(|word| word.unwrap().to_string()).collect::<Vec<_>>(), ["ε", "\"ε\""]);
}
