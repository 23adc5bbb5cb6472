//! Proofs of equality and of one inclusion, required forms, and grading through proved answers.

use cykada::language::{Comparison, Inclusion, Search};
use cykada::report::{self, EquivOptions, EquivReport};
use cykada::transform::{Stage, Transformation};
use cykada::{Budget, Grammar, Source};
use proptest::prelude::*;
use serde_json::json;

use crate::command::{Scratch, cykada};
use crate::reference::{check, grammar_text, pda_text, tree_count, words_up_to};

const LENGTH: usize = 8;

/// Words that are not of the form `w w`. The answers differ in how they make the odd lengths.
const NOT_WW: &str = "A -> X A X | a \n B -> X B X | b \n X -> a | b";

/// With no search for a difference, the prover meets the false claims too.
fn proofs_only(first: &Grammar, second: &Grammar) -> EquivReport {
    let options = EquivOptions::default().with_search(Search::default().with_max_length(0));
    let [first, second] = [first, second].map(|grammar| Source::Grammar(grammar.clone()));
    report::equiv(&first, &second, &options, &Budget::default().with_max_steps(10_000_000)).unwrap()
}

fn assert_halves_are_right(report: &EquivReport, grammars: [&Grammar; 2]) {
    let words = grammars.map(|grammar| words_up_to(grammar, LENGTH));
    for (side, inclusion) in report.inclusions.iter().enumerate() {
        let mut missing = words[side].difference(&words[1 - side]);
        match inclusion {
            Inclusion::Proved(_) => assert_eq!(missing.next(), None),
            Inclusion::Undecided(length) => assert!(missing.all(|word| word.len() > *length)),
            Inclusion::Refuted(word) => {
                let word = word.text().replace(' ', "");
                assert_ne!(tree_count(grammars[side], &word), Some(0));
                assert_eq!(tree_count(grammars[1 - side], &word), Some(0));
            }
        }
    }
}

#[test]
fn a_grammar_with_one_symbol_changed_is_never_wrongly_included() {
    let symbol = prop::sample::select(&["a", "b", "S", "a a", "S S"][..]);
    check(300, (grammar_text(), any::<prop::sample::Index>(), symbol), |(text, place, symbol)| {
        let spots: Vec<usize> = text.match_indices(['a', 'b']).map(|(at, _)| at).collect();
        let mut changed = text.clone();
        if !spots.is_empty() {
            let at = *place.get(&spots);
            changed.replace_range(at..=at, symbol);
        }
        let [first, second]: [Grammar; 2] = [text, changed].map(|text| text.parse().unwrap());
        assert_halves_are_right(&proofs_only(&first, &second), [&first, &second]);
    });
}

#[test]
fn each_half_of_a_comparison_with_an_automaton_is_right() {
    check(150, (grammar_text(), pda_text()), |(grammar, pda)| {
        let [first, second] =
            [Source::Grammar(grammar.parse().unwrap()), Source::Pda(pda.parse().unwrap())];
        let budget = Budget::default().with_max_steps(10_000_000);
        let options = EquivOptions::default().with_search(Search::default().with_max_length(6));
        let report = report::equiv(&first, &second, &options, &budget).unwrap();
        let grammars = [first, second].map(|source| source.to_grammar(&budget).unwrap());
        assert_halves_are_right(&report, grammars.each_ref());
    });
}

#[test]
fn nearly_every_grammar_is_proved_equal_to_its_form_without_left_recursion() {
    let undecided = std::cell::Cell::new(0);
    check(100, grammar_text(), |text| {
        let grammar: Grammar = text.parse().unwrap();
        let stages = [Stage::LeftRecursion, Stage::LeftFactor];
        let rewritten = Transformation::of(&grammar, &stages, &Budget::default()).unwrap();
        match proofs_only(&grammar, rewritten.grammar()).comparison {
            Comparison::Equal(_) => {}
            Comparison::Undecided(_) => undecided.set(undecided.get() + 1),
            Comparison::Different(difference) => panic!("{}", difference.tree),
        }
    });
    assert!(undecided.get() <= 20, "{} of 100 are undecided", undecided.get());
}

#[test]
fn a_difference_comes_with_what_is_known_about_the_other_direction() {
    let other_way = |answer: &str| {
        let report = cykada(&["equiv", "grammars/anbn.cfg", "-", "--json"], answer).json();
        assert_eq!(report["first_in_second"]["verdict"], "refuted", "{report}");
        report["second_in_first"].clone()
    };
    assert_eq!(other_way("S -> a a S b b | ε")["verdict"], "proved");
    assert_eq!(other_way("S -> ε")["verdict"], "proved");
    assert_eq!(other_way("S -> S")["verdict"], "proved");
    assert_eq!(
        other_way("S -> a S b | a b | b b a"),
        json!({"verdict": "refuted", "word": ["b", "b", "a"]})
    );
    let late = format!("S -> a a S b b | ε | {}", "b ".repeat(40));
    assert_eq!(other_way(&late), json!({"verdict": "undecided", "checked_length": 30}));
}

#[test]
fn an_answer_is_proved_through_another_with_any_number_of_threads() {
    let scratch = Scratch::new();
    let file = |name, odd| scratch.file(name, format!("S -> A B | B A | {odd} \n {NOT_WW}"));
    let reference = file("reference.cfg", "A | B");
    let hard = file("hard.cfg", "O \n O -> O O O | a | b");
    let easy = file("easy.cfg", "O \n O -> X X O | X");
    let call = ["equiv", &reference, &hard, "--max-length", "10"];
    let alone = cykada(&call, "");
    assert!(alone.code == 3 && alone.out.starts_with("undecided: every word of"), "{alone:?}");
    let together = |threads| cykada(&[&call[..], &[&easy, "--threads", threads]].concat(), "");
    let (one, four) = (together("1"), together("4"));
    assert!(one.code == 0 && one.out.contains(&format!("\tthrough {easy}: ")), "{one:?}");
    assert_eq!(one.out, four.out);
}

#[test]
fn a_required_form_names_what_breaks_it() {
    let required = |form: &str, answer: &str| {
        let done =
            cykada(&["equiv", "grammars/anbn.cfg", "-", "--json", "--require", form], answer);
        let report = done.json();
        assert_eq!(report["verdict"], "equal", "{report}");
        assert_eq!(done.code == 0, report["requirements"][0]["verdict"] == "met", "{done:?}");
        (done.code, report["requirements"][0]["reason"].as_str().unwrap_or_default().to_owned())
    };
    let guessing =
        "%stack Z \n p, a, ε -> p, A \n p, ε, ε -> q, ε \n q, b, A -> q, ε \n q, ε, Z -> q, ε";
    for (form, answer, reason) in [
        ("cnf", "S -> A T | ε \n T -> U B | b \n U -> A T \n A -> a \n B -> b", ""),
        ("cnf", "S -> A T | ε \n T -> U b | b \n U -> A T \n A -> a", "it has T -> U b"),
        ("cnf", guessing, "it is an automaton, not a grammar"),
        ("gnf", "S -> a T | ε \n T -> a T B | b \n B -> b", ""),
        (
            "gnf",
            "S -> a S B | ε \n B -> b",
            "it has S -> ε, and the start symbol is on a right side",
        ),
        ("ll1", "S -> a S b | ε", ""),
        (
            "ll1",
            "S -> T | ε \n T -> a T b | a b",
            "T -> a T b  and  T -> a b  both apply if a comes next",
        ),
        ("unambiguous", "S -> T | ε \n T -> a T b | a b", ""),
        (
            "unambiguous",
            "S -> a S b | a b | ε",
            "ab has two trees, which part at S -> a b  and  S -> a S b",
        ),
        ("deterministic", guessing, "p, a, ε -> p, A  and  p, ε, ε -> q, ε  can apply at once"),
        ("deterministic", "S -> a S b | ε", "it is a grammar, not an automaton"),
    ] {
        assert_eq!(required(form, answer), (i32::from(!reason.is_empty()), reason.to_owned()));
    }
}
