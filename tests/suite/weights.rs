//! Weights of words, trees, samples and stages. `src/cyk/tests.rs` holds both ways of scoring to the
//! definition.

use std::cell::Cell;
use std::collections::HashMap;

use cykada::cyk::Parser;
use cykada::language::Search;
use cykada::report::{self, EquivOptions, PdaOptions};
use cykada::transform::{CnfOptions, Method, Order, Stage, Transformation};
use cykada::{Budget, Cnf, Error, Grammar, Source, language};

use crate::command::cykada;
use crate::reference::{
    assert_close, best_weights, check, inside_weight, short_words, weighted_text, with_weights,
};
use crate::stages::STAGES;

fn parser(text: &str) -> Parser {
    Parser::new(&with_weights("", text))
}

fn assert_same_weights(grammar: &Grammar, other: &Grammar, skips_empty: bool) {
    let parser = Parser::new(other);
    for word in &short_words(3)[usize::from(skips_empty)..] {
        assert_close(parser.weigh(word).unwrap().inside, inside_weight(grammar, word));
    }
}

#[test]
fn each_stage_keeps_the_inside_weights_or_is_one_that_refuses() {
    check(120, weighted_text(), |text| {
        let grammar = with_weights("", &text);
        for stage in STAGES.into_iter().chain([Stage::DropEmpty]) {
            match Transformation::of(
                &grammar,
                &[stage],
                &Budget::default().with_max_memory(1 << 22),
            ) {
                Ok(result) => {
                    assert_same_weights(&grammar, result.grammar(), stage == Stage::DropEmpty)
                }
                Err(Error::Limit(_)) => assert_eq!(stage, Stage::OrderedSubstitution),
                Err(error) => {
                    assert!(matches!(stage, Stage::FactorEnds | Stage::UnitVariants), "{error}")
                }
            }
        }
    });
}

#[test]
fn normal_forms_keep_the_inside_weights_and_print_them() {
    check(100, weighted_text(), |text| {
        let (grammar, budget) = (with_weights("", &text), Budget::default());
        for order in [Order::Compact, Order::Textbook, Order::Sipser, Order::Hopcroft] {
            let cnf = Cnf::with_options(&grammar, CnfOptions::default().with_order(order), &budget);
            assert_same_weights(&grammar, &with_weights("", &cnf.unwrap().to_string()), false);
        }
        let gnf = Transformation::greibach_by(&grammar, Method::LeftCorner, &budget).unwrap();
        assert_same_weights(&grammar, gnf.grammar(), false);
    });
}

#[test]
fn merging_joins_only_what_weighs_the_same() {
    let text = "S -> A B C D [1.0]\nA -> a [0.5] | A [0.25]\nB -> a [0.5] | B [0.25]\n\
                C -> a [0.4] | C [0.25]\nD -> A [1.0]";
    let merged = Transformation::of(&with_weights("", text), &[Stage::Merge], &Budget::default());
    let wanted = "S -> A A C A [1.0]\nA -> a [0.5] | A [0.25]\nC -> a [0.4] | C [0.25]\n";
    assert_eq!(merged.unwrap().grammar().to_string(), wanted);
}

#[test]
fn probabilities_stay_probabilities_in_the_normal_form() {
    let text = "S -> a S b S [0.3] | A [0.5] | [0.2]\nA -> S [0.1] | A a [0.3] | [0.6]";
    let cnf = Cnf::new(&with_weights("", text)).unwrap();
    for left in cnf.nonterminals() {
        let weights = cnf.productions_of(left).iter().map(|id| cnf.weights().unwrap()[id.index()]);
        assert_close(weights.sum(), 1.0);
    }
}

#[test]
fn the_table_has_the_best_weight_of_each_entry() {
    let entries = Cell::new(0);
    check(60, weighted_text(), |text| {
        let parser = parser(&text);
        let table = report::cyk(&parser, "abab").unwrap().table;
        for word in short_words(3) {
            let in_table = Parser::new(table.grammar()).weigh(&word).unwrap();
            assert_close(in_table.best, parser.weigh(&word).unwrap().best);
        }
        for (start, length) in [(0, 1), (1, 2), (0, 3), (0, 4)] {
            let weights = table.weights(start, length).unwrap();
            for (&(nonterminal, _), &weight) in table.cell(start, length).iter().zip(weights) {
                let grammar = table.grammar().clone().with_start(nonterminal);
                let best = best_weights(&grammar, &"abab"[start..start + length], 1).pop();
                assert_close(weight, best.unwrap_or(f64::NEG_INFINITY));
                entries.set(entries.get() + 1);
            }
        }
    });
    assert!(entries.get() > 50);
}

#[test]
fn total_weights_are_the_least_solutions() {
    for (text, total) in [
        ("S -> S S [0.5] | a [0.5]", 1.0),
        ("S -> S S [0.6] | a [0.4]", 2.0 / 3.0),
        ("S -> S S S [0.25] | S [0.25] | a [0.5]", 1.0),
        ("S -> S S [0.5] | A [0.5]\nA -> A A [0.5] | B [0.5]\nB -> B B [0.5] | b [0.5]", 1.0),
        ("S -> S S [0.1] | S [0.8] | a [0.1]", 1.0),
        ("S -> S S [0.1] | a [2.5]", 5.0),
        ("S -> %[a-j] S [0.05] | [1.0]", 2.0),
        ("S -> a S [1.0]", 0.0),
        ("S -> a [0.5] | A [0.0]\nA -> A A [1.0] | a [1.0]", 0.5),
        ("S -> S S [0.5] | a [0.501]", f64::INFINITY),
        ("S -> a S [0.7] | b S [0.2] | c S [0.1] | [1.0e-9]", f64::INFINITY),
    ] {
        assert_close(parser(text).prefix_weight("").unwrap(), f64::ln(total));
    }
}

#[test]
fn a_sum_that_diverges_is_infinite_and_only_then() {
    let looping = parser("S -> S [1.0] | a [0.5]");
    let weight = looping.weigh("a").unwrap();
    assert_eq!((weight.inside, weight.best), (f64::INFINITY, 0.5f64.ln()));
    assert!(looping.weigh("aa").unwrap().is_zero());
    let trees = looping.best_trees("a").unwrap().take(3).map(|tree| tree.unwrap().to_string());
    assert_eq!(trees.collect::<Vec<_>>(), ["(S a)", "(S (S a))", "(S (S (S a)))"]);

    let growing = parser("S -> A [1.0] | b [0.5]\nA -> A [1.5] | a [1.0]");
    assert_eq!(growing.weigh("a").unwrap().best, f64::INFINITY);
    assert!(matches!(growing.best_trees("a"), Err(Error::Unsuitable(_))));
    assert_close(growing.weigh("b").unwrap().inside, 0.5f64.ln());
    assert!(matches!(Cnf::new(growing.grammar()), Err(Error::Unsuitable(_))));

    // The weight of ε is just 1, and so the cycle through `S S` weighs 1 too.
    let critical = parser("S -> S S [0.1] | S [0.8] | [0.1] | a [0.1]");
    assert_eq!(critical.weigh("a").unwrap().inside, f64::INFINITY);
    let unreached = with_weights("", "S -> a [0.5]\nA -> A [1.0] | a [1.0]");
    assert_eq!(Cnf::new(&unreached).unwrap().to_string(), "S -> a [0.5]\n");
}

#[test]
fn nothing_underflows() {
    let (chain, long) = (parser("S -> a S [0.001] | [0.999]"), "a".repeat(30_000));
    let wanted = 30_000.0 * 0.001f64.ln();
    assert_close(chain.weigh(&long).unwrap().inside, wanted + 0.999f64.ln());
    assert_close(chain.prefix_weight(&long).unwrap(), wanted);
    let tree = chain.best_trees(&long).unwrap().next().unwrap().unwrap();
    assert_close(tree.weight().unwrap(), wanted + 0.999f64.ln());

    // All trees weigh the same, and there are a Catalan number of them.
    let weight = parser("S -> S S [1.0e-200] | a [1.0e-100]").weigh(&long[..300]).unwrap();
    assert_close(weight.best, 299.0 * 1e-200f64.ln() + 300.0 * 1e-100f64.ln());
    let trees: f64 = (2..300).map(|k| f64::ln(f64::from(299 + k) / f64::from(k))).sum();
    assert_close(weight.inside, weight.best + trees);

    let tiny = with_weights("", "S -> A [1.0e-200]\nA -> a [1.0e-200]");
    assert!(Cnf::new(&tiny).unwrap_err().to_string().contains("below 1e-308"));
}

#[test]
fn words_are_drawn_as_often_as_they_weigh() {
    let text = "S -> a S b [0.3] | S S [0.1] | A [0.2] | [0.2]\nA -> %[bc] [0.4] | S [0.3]";
    let (parser, source) = (parser(text), Source::Grammar(with_weights("", text)));
    for length in [None, Some(3)] {
        let drawn = report::sample_by_weight(&source, length, 1, 8_000, &Budget::default());
        let mut counts: HashMap<String, f64> = HashMap::new();
        for word in drawn.unwrap().words {
            assert!(length.is_none_or(|length| word.len() == length));
            *counts.entry(word.text().to_owned()).or_default() += 1.0;
        }
        let weight = |word: &str| parser.weigh(word).unwrap().inside.exp();
        let total = match length {
            None => parser.prefix_weight("").unwrap().exp(),
            Some(_) => counts.keys().map(|word| weight(word)).sum(),
        };
        assert!(counts.len() > 8);
        for (word, count) in counts {
            let expected = 8_000.0 * weight(&word) / total;
            assert!((count - expected).abs() < 4.0 * expected.sqrt() + 2.0, "{word}: {count}");
        }
    }
}

#[test]
fn other_questions_ignore_weights_that_no_stage_could_keep() {
    let grammar = with_weights("", "S -> S [2.0] | a S b [0.0] | [3.0]");
    let (source, budget) = (Source::Grammar(grammar.clone()), Budget::default());
    let plain = Source::Grammar("S -> a S b | ε".parse().unwrap());
    let textbook = Parser::new(&grammar).with_method(cykada::cyk::Method::Textbook);
    assert!(textbook.recognize("ab").unwrap().is_accepted());
    let report = report::equiv(&source, &plain, &EquivOptions::default(), &budget).unwrap();
    assert!(matches!(report.comparison, language::Comparison::Equal(_)));
    assert_eq!(
        language::Samples::new(&grammar, 4, 1, &budget).unwrap().next().unwrap().text(),
        "aabb"
    );
    report::ambiguity(&source, Search::default(), &budget).unwrap();
    report::pda(&source, PdaOptions::default(), &budget).unwrap();
    cykada::pda::Construction::from_grammar(&grammar, cykada::pda::Method::Greibach, &budget)
        .unwrap();
}

#[test]
fn the_command_gives_logarithms_and_says_why_a_word_weighs_nothing() {
    let text = "S -> a [0.5] | b [0.0] | c A [1.0]\nA -> A [1.0] | [1.0]";
    let weigh = |word| cykada(&["weigh", "-", word, "--json", "--prefix"], text);
    assert_eq!(weigh("a").json()["inside"], 0.5f64.ln());
    assert_eq!(weigh("c").json()["inside"], "infinite");
    let weightless = weigh("b");
    assert!(weightless.json()["best"].is_null() && weightless.code == 1);
    assert_eq!(weightless.json()["rejection"]["found"], "b");
    assert!(cykada(&["weigh", "-", "b"], text).out.contains("a production of weight 0"));
    assert_eq!(weigh("").code, 0);

    let refused = cykada(&["cnf", "-", "--weights", "--order", "smallest"], "S -> a [1.0]");
    assert!(refused.code == 2 && refused.err.contains("cannot keep weights"), "{refused:?}");
    assert_eq!(cykada(&["cnf", "-"], "S -> a [0.5] | b [0.5]").out, "S -> a | b\n");
}

#[test]
fn brackets_have_a_line_for_each_word_and_no_stray_bracket() {
    let text = "S -> ( <a b> ) [1.0]\n<a b> -> \"x y\" [0.6] | <a b> [0.4]";
    let done = cykada(&["parse", "-", "--best", "--brackets", "( x y )", "( z )"], text);
    assert_eq!((done.out.as_str(), done.code), ("(S -LRB- (a_b x_y) -RRB-)\n(())\n", 1));
    assert!(done.err.contains("unknown terminal \"z\""), "{done:?}");
}
