//! LL and LR parsers against CYK, their examples against the grammar, and their counts against Bison.

use cykada::analysis::Lookaheads;
use cykada::cyk::Parser;
use cykada::formats::{Format, write};
use cykada::ll::{Ending, Example, Trace};
use cykada::lr::Method;
use cykada::{Budget, Grammar, Source, ll, lr};
use proptest::prelude::*;

use crate::command::tool;
use crate::reference::{Language, beginnings, check, grammar_text, leaves, short_words};

const METHODS: [Method; 5] =
    [Method::Lr0, Method::Slr, Method::Lalr, Method::Canonical(1), Method::Canonical(2)];

fn lr_table(grammar: &Grammar, method: Method) -> lr::Table {
    lr::Table::new(grammar, lr::Options::default().with_method(method), &Budget::default()).unwrap()
}

/// With conflicts a parser may fail on a word of the language, but never accept another.
fn assert_agrees<A>(
    parser: &Parser,
    has_conflicts: bool,
    trace: impl Fn(&cykada::grammar::Word) -> Trace<A>,
) {
    for text in short_words(4) {
        let word = parser.read(&text).unwrap();
        let expected = parser.trees(&word).unwrap().next().map(|tree| tree.unwrap().to_string());
        match trace(&word).ending {
            Ending::Accepted(tree) if has_conflicts => {
                assert_eq!(leaves(parser.grammar(), &tree), text)
            }
            Ending::Accepted(tree) => assert_eq!(Some(tree.to_string()), expected, "{text}"),
            Ending::Stuck => assert!(has_conflicts || expected.is_none(), "{text}"),
            _ => assert!(has_conflicts, "{text}"),
        }
    }
}

fn assert_explains(grammar: &Grammar, example: &Example, choices: usize, is_exact: bool) {
    assert_eq!(example.witnesses.len(), choices);
    for witness in &example.witnesses {
        leaves(grammar, &witness.tree);
        // A method that knows its contexts needs all its choices after one and the same input.
        let prefix = (0..witness.position).map(|at| witness.tree.word().terminal(at).unwrap());
        assert!(!is_exact || witness.has_lookahead && prefix.eq(example.prefix.iter().copied()));
    }
}

#[test]
fn ll_parsers_agree_with_cyk_and_explain_their_conflicts() {
    check(300, grammar_text(), |text| {
        let (grammar, budget): (Grammar, _) = (text.parse().unwrap(), Budget::default());
        let useless = cykada::analysis::Properties::of(&grammar).useless;
        for (k, strong) in [(0, false), (1, false), (2, true), (2, false), (3, false)] {
            let table = ll::Table::new(
                &grammar,
                ll::Options::default().with_k(k).with_strong(strong),
                &budget,
            )
            .unwrap();
            assert_agrees(&Parser::new(&grammar), !table.conflicts().is_empty(), |word| {
                table.trace(word, &budget).unwrap()
            });
            for conflict in table.conflicts().iter().take(6) {
                assert!(conflict.productions.iter().all(|id| {
                    table.productions(conflict.nonterminal, &conflict.lookahead).contains(id)
                }));
                match table.example(conflict, &budget) {
                    Ok(example) => assert_explains(
                        &grammar,
                        &example,
                        conflict.productions.len(),
                        k > 1 && !strong,
                    ),
                    Err(_) => assert!(useless.contains(&conflict.nonterminal)),
                }
            }
        }
    });
}

#[test]
fn lr_parsers_agree_with_cyk_and_explain_their_conflicts() {
    check(300, grammar_text(), |text| {
        let (grammar, budget): (Grammar, _) = (text.parse().unwrap(), Budget::default());
        let tables = METHODS.map(|method| lr_table(&grammar, method));
        assert!(
            tables.is_sorted_by_key(|table| table.conflicts().is_empty()),
            "a finer method has more conflicts"
        );
        for table in &tables {
            assert_agrees(&Parser::new(&grammar), !table.conflicts().is_empty(), |word| {
                table.trace(word, &budget).unwrap()
            });
            for conflict in table.conflicts().iter().step_by(3).take(6) {
                let is_exact = matches!(table.method(), Method::Canonical(_));
                assert_explains(
                    &grammar,
                    &table.example(conflict, &budget).unwrap(),
                    conflict.actions.len(),
                    is_exact,
                );
            }
        }
    });
}

#[test]
fn first_sets_are_the_beginnings_of_the_words() {
    check(200, (grammar_text(), 1..4usize), |(text, k)| {
        let grammar: Grammar = text.parse().unwrap();
        let sets = Lookaheads::new(&grammar, k, &Budget::default()).unwrap();
        for (own, expected) in grammar.nonterminals().zip(beginnings(&grammar, k)) {
            let spelled = sets.first(own).into_iter().map(|string| {
                string.iter().map(|&id| grammar.alphabet().terminal(id).to_string()).collect()
            });
            assert_eq!(spelled.collect::<Language>(), expected);
        }
    });
}

#[test]
fn precedence_shapes_the_tree_and_survives_conversion() {
    let grammar: Grammar = include_str!("../../grammars/calculator.y").parse().unwrap();
    let again = write(&Source::Grammar(grammar.clone()), Format::Yacc, &Budget::default())
        .unwrap()
        .text
        .parse()
        .unwrap();
    for grammar in [grammar, again] {
        let table = lr_table(&grammar, Method::Lalr);
        let shape = |text: &str| match table
            .trace(
                &Parser::new(&grammar).read(&text.replace('n', "NUMBER")).unwrap(),
                &Budget::default(),
            )
            .unwrap()
            .ending
        {
            Ending::Accepted(tree) => {
                tree.to_string().replace("(value NUMBER)", "n").replace("value ", "")
            }
            _ => "error".to_owned(),
        };
        assert_eq!(
            ["n-n-n", "n+n*n", "-n*n", "n<n<n"].map(shape),
            ["((n - n) - n)", "(n + (n * n))", "((- n) * n)", "error"]
        );
        assert_eq!((table.conflicts().len(), table.resolutions().len()), (0, 20));
    }
}

#[test]
#[ignore = "needs bison"]
fn states_and_conflicts_are_counted_as_bison_counts_them() {
    let folder = tempfile::tempdir().unwrap();
    let ranks = prop::sample::select(
        &["", "%left 'a'\n%right 'b'\n", "%nonassoc 'a' 'b'\n", "%precedence 'b'\n%left 'a'\n"][..],
    );
    check(150, (grammar_text(), ranks), |(text, ranks)| {
        let Ok(written) =
            write(&Source::Grammar(text.parse().unwrap()), Format::Yacc, &Budget::default())
        else {
            return;
        };
        let text = format!("{ranks}{}", written.text);
        tool(folder.path(), "bison", &["--report=state"], "grammar.y", &text);
        let report = std::fs::read_to_string(folder.path().join("grammar.output")).unwrap();
        let heads = || report.lines().filter_map(|line| line.strip_prefix("State "));
        let total = |kind: &str| {
            heads()
                .filter_map(|head| {
                    head.split_once(kind)?.0.split_whitespace().last()?.parse::<usize>().ok()
                })
                .sum::<usize>()
        };
        let table = lr_table(&text.parse().unwrap(), Method::Lalr);
        for conflict in table.conflicts().iter().take(3) {
            let example = table.example(conflict, &Budget::default()).unwrap();
            assert_eq!(example.witnesses.len(), conflict.actions.len(), "{text}");
        }
        let states = heads().filter(|head| !head.contains("conflict")).count() - 1;
        assert_eq!(
            (table.state_count(), table.shift_reduce(), table.reduce_reduce()),
            (states, total("shift/reduce"), total("reduce/reduce")),
            "{text}"
        );
    });
}

#[test]
fn an_example_takes_a_way_that_precedence_leaves_open() {
    let example = |other_way: &str| {
        let rules = format!("s: x 'a' c | 'a' 'a' {other_way}; x: 'a'; c: 'k' | d; d: 'k';");
        let table = lr_table(&format!("%right 'a'\n%%\n{rules}").parse().unwrap(), Method::Lalr);
        let example = table.example(&table.conflicts()[0], &Budget::default()).unwrap();
        (example.witnesses[0].tree.word().to_string(), example.is_barred)
    };
    assert_eq!(example("| 'b' 'b' 'b' c"), ("bbbk".to_owned(), false));
    assert_eq!(example(""), ("aak".to_owned(), true));
}

#[test]
fn precedence_puts_no_ambiguous_grammar_into_a_class() {
    let grammar = "%nonassoc '<'\n%%\ne: e '<' e | 'n';".parse().unwrap();
    let classes = cykada::language::classify(&grammar, &Budget::default()).unwrap();
    assert!(classes.iter().all(|&(_, answer)| answer == Some(false)), "{classes:?}");
}

#[test]
fn a_yacc_file_gets_the_table_that_bison_builds() {
    let counts = |text: &str| {
        let grammar: Grammar = text.parse().unwrap();
        let table = lr::Table::new(&grammar, lr::Options::default(), &Budget::default()).unwrap();
        (table.shift_reduce(), table.reduce_reduce())
    };
    assert_eq!(counts("%token END 0\n%%\ns: 'a' | 'a' END;"), (1, 0));
    assert_eq!(counts("%%\ns: error ';' | YYerror ';';"), (0, 1));
    let lines = "%%\nall: | all e '\\n' | all e YYEOF;\ne: e '-' t | t;\nt: 'n' | '-' t;";
    assert_eq!(counts(lines), (0, 0));
    let merged = "%%\ns: 'a' x 'c' | 'a' y 'd' | 'b' y 'c' | 'b' x 'd';\nx: 'e';\ny: 'e';";
    assert_eq!(counts(merged), (0, 2));
    assert_eq!(counts(&format!("%define lr.type canonical-lr\n{merged}")), (0, 0));
    let unmet = crate::command::cykada(&["lr", "-"], format!("%expect 1\n{merged}"));
    assert!(unmet.err.contains("`%expect 1` does not hold"), "{unmet:?}");
}
