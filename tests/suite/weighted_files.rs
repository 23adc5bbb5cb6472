//! Reading and writing weights.

use cykada::cyk::Parser;
use cykada::formats::{Format, Reader, Weighting, write};
use cykada::grammar::{GrammarBuilder, Production, Symbol};
use cykada::{Budget, Grammar, Source};
use proptest::prelude::*;
use proptest::sample::select;

use crate::command::{Scratch, cykada, root};
use crate::reference::{assert_close, check, with_weights};

const FORMATS: [(Format, &str); 4] = [
    (Format::Cfg, "g.cfg"),
    (Format::Json, "g.json"),
    (Format::Nltk, "g.pcfg"),
    (Format::Gr, "g.gr"),
];

/// Labels and words as treebanks have them.
const SIGNS: [&str; 16] = [
    "S", "ROOT", "PRP$", ",", ".", ":", "#", "-LRB-", "NP-SBJ=2", "``", "|", "[1]", "->", "ε", "%",
    "1",
];
const WEIGHTS: [f64; 8] =
    [0.0, 1.0, 0.1, 1.0 / 3.0, 7.0, 1e-7, 5e-324, 1.234_567_890_123_456_7e300];

fn outline(grammar: &Grammar) -> Vec<String> {
    let spell = |symbol: &Symbol| match *symbol {
        Symbol::Terminal(id) => grammar.alphabet().terminal(id).to_string(),
        Symbol::Nonterminal(id) => format!("<{}>", grammar.name(id)),
    };
    let line = |(production, weight): (&Production, &f64)| {
        let right: Vec<String> = production.right().iter().map(spell).collect();
        format!("{} {right:?} {weight:?}", grammar.name(production.left()))
    };
    let mut all: Vec<_> =
        grammar.productions().iter().zip(grammar.weights().unwrap()).map(line).collect();
    all.sort();
    all
}

#[test]
fn what_is_written_loads_with_the_same_weights() {
    let symbol = (any::<bool>(), select(&SIGNS[..]));
    let production = (select(&SIGNS[..]), prop::collection::vec(symbol, 0..4));
    let productions = prop::collection::btree_map(production, select(&WEIGHTS[..]), 1..12);
    check(400, productions, |productions| {
        let mut builder = GrammarBuilder::new();
        for ((left, right), &weight) in &productions {
            let symbol = |&(is_name, text)| {
                if is_name { builder.nonterminal(text).into() } else { builder.token(text) }
            };
            let right: Vec<_> = right.iter().map(symbol).collect();
            let left = builder.nonterminal(left);
            builder.weighted_production(left, right, weight);
        }
        // A name without rules would get one from the foreign formats.
        for name in SIGNS {
            let (left, right) = (builder.nonterminal(name), builder.token("word"));
            builder.weighted_production(left, [right], 0.25);
        }
        let start = builder.nonterminal(productions.keys().next_back().unwrap().0);
        let grammar = builder.build(start).unwrap();
        for (format, name) in FORMATS {
            let text =
                write(&Source::Grammar(grammar.clone()), format, &Budget::default()).unwrap().text;
            let again = with_weights(name, &text);
            assert_eq!(outline(&again), outline(&grammar), "{text}");

            assert_eq!(again.name(again.start()), grammar.name(start));

            let skipped = Reader::new().read(name, text.as_bytes()).unwrap().source;
            let skipped = skipped.to_grammar(&Budget::default()).unwrap();
            assert_eq!(skipped.to_string(), again.without_weights().to_string());
        }
    });
}

fn remarks(name: &str, text: &str, weighting: Weighting) -> String {
    match Reader::new().with_weights(weighting).read(name, text.as_bytes()) {
        Ok(loaded) => loaded.diagnostics.iter().map(|remark| format!("{remark}\n")).collect(),
        Err(error) => error.to_string(),
    }
}

#[test]
fn a_faulty_weight_is_named_with_its_place() {
    let json = r#"{"start":"S","productions":[{"left":"S","right":[],"weight":1},
{"left":"S","right":[{"terminal":"weight"}],"weight":-1}]}"#;
    for (name, text, says) in [
        ("g.pcfg", "S -> 'a' [-0.5]", "1:10: error: the weight `-0.5` is negative"),
        ("g.pcfg", "S -> 'a' [half]", "1:10: error: the weight `half` cannot be read"),
        ("g.pcfg", "S -> 'a' [0,5]", "1:10: error: the weight `0,5` cannot be read"),
        ("g.pcfg", "S -> 'a' [0.5 | 'b' [0.5]", "1:10: error: this bracket begins no weight"),
        ("g.pcfg", "S -> 'a' [ 1.0 ]", "1:10: error: this bracket begins no weight"),
        ("g.pcfg", "S -> 'a' [1e999]", "1:10: error: the weight `1e999` is not a finite"),
        ("g.pcfg", "S -> 'a' [nan]", "1:10: error: the weight `nan` is not a finite"),
        ("g.pcfg", "S -> 'a' [1e-999]", "1:10: error: the weight `1e-999` is too small"),
        ("g.cfg", "S -> a [0.5] | b[-0.5]", "1:17: error: the weight `-0.5` is negative"),
        ("g.cfg", "S -> a [0.5] | b [0.5", "1:18: error: this bracket begins no weight"),
        ("g.gr", "1\tS\ta\n-2\tS\tb", "2:1: error: the weight `-2` is negative"),
        ("g.gr", "1\tS\ta\nS\tb", "2:1: error: the weight `S` cannot be read"),
        ("g.gr", "1\tS\ta\n0.5", "2:1: error: this line has a weight, but no production"),
        ("g.json", json, "2:45: error: the weight `-1.0` is negative"),
        ("g.pcfg", "S -> 'a' [0.0] | 'b'", "1:18: warning: a production has no weight"),
        (
            "g.pcfg",
            "S -> A [1]\nA -> 'a' [0.5]",
            "2:1: warning: the weights do not add up to 1: `A` has 0.5",
        ),
        ("g.cfg", "S -> a [0.5] | a [0.5]", "counts once with the sum of its weights"),
        ("g.cfg", "S -> a", "warning: the source has no weights"),
        ("g.pda", "p, a -> p", "an automaton has no weights"),
    ] {
        let remarks = remarks(name, text, Weighting::Require);
        assert!(remarks.contains(says), "{text}: {remarks}");
    }
}

#[test]
fn a_gr_file_may_be_untidy() {
    let text = "# A comment\r\n\r\n 1e0 NP  # CD\t# a tag, then a comment\r\n1\tROOT\tNP\r\n\
                1\t#\t£\r\n.25\tCD\t1\r\n0.75\tCD\r\n";
    let wanted =
        "ROOT -> NP [1.0]\nNP -> <#> CD [1.0]\n<#> -> \"£\" [1.0]\nCD -> 1 [0.25] | ε [0.75]\n";
    assert_eq!(with_weights("g.gr", text).to_string(), wanted);
    assert_eq!(remarks("g.gr", text, Weighting::Keep), "");
    assert_eq!(
        with_weights("", "0.5\tS\ta S\n0.5\tS\tb").to_string(),
        "S -> a S [0.5] | b [0.5]\n"
    );
}

#[test]
fn what_looks_like_a_weight_is_none_unless_weights_are_asked_for() {
    let read = |name, text: &str| {
        let loaded = Reader::new().with_weights(Weighting::Keep).read(name, text.as_bytes());
        loaded.unwrap().source.to_grammar(&Budget::default()).unwrap()
    };
    for (name, text) in
        [("g.cfg", "S -> a[0] | b"), ("g.gr", "S -> a | b"), ("", "1.\tS -> a\n2.\tS -> b")]
    {
        assert!(read(name, text).weights().is_none(), "{text}");
    }
    assert_eq!(with_weights("g.cfg", "S -> a [3] | b [1]").weights(), Some(&[3.0, 1.0][..]));
}

#[test]
fn a_format_without_weights_refuses_them_and_nltk_gets_plain_decimals() {
    let text = "S -> a [1.0e-7] | b [0.9999999]";
    let refused = cykada(&["convert", "-", "--to", "yacc", "--weights"], text);
    assert!(refused.code == 2 && refused.err.contains("cannot express weights"), "{refused:?}");
    let written = cykada(&["convert", "-", "--to", "nltk", "--weights"], text);
    assert!(written.out.contains("'a' [0.0000001]") && written.err.is_empty(), "{written:?}");
    let odd = cykada(&["convert", "-", "--to", "nltk", "--weights"], "S -> a [0.5]");
    assert!(odd.err.contains("NLTK will refuse"), "{odd:?}");
}

#[test]
fn a_file_that_needs_weights_gets_those_of_its_source() {
    let scratch = Scratch::new();
    for name in ["out.pcfg", "out.gr"] {
        let target = scratch.path(name);
        assert_eq!(cykada(&["cnf", "-", "-o", &target], "S -> a [0.9] | b [0.1]").code, 0);
        let written = with_weights(name, &std::fs::read_to_string(target).unwrap());
        assert_eq!(written.weights(), Some(&[0.9, 0.1][..]));
    }
}

#[test]
fn the_files_of_format_version_2_open_whole() {
    for extension in ["cfg", "json", "pcfg", "gr"] {
        let name = format!("unknown.{extension}");
        let text = std::fs::read_to_string(root().join("tests/fixtures/v2").join(&name)).unwrap();
        let weight = Parser::new(&with_weights(&name, &text)).weigh("the zebra").unwrap();
        assert_close(weight.inside, (2.0f64 / 3.0).ln());
    }
}
