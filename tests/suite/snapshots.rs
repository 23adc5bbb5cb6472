//! What users see. The other modules check that it is right; these show when it changes.

use cykada::transform::Transformation;
use cykada::{Budget, Grammar};

use crate::command::cykada;
use crate::documentation::words;
use crate::reference::words_up_to;
use crate::stages::STAGES;

fn snapshot(name: &str, text: &str) {
    insta::with_settings!({snapshot_path => "../../snapshots", prepend_module_to_snapshot => false, omit_expression => true}, {
        insta::assert_snapshot!(name, text);
    });
}

#[test]
fn each_stage() {
    let grammar: Grammar =
        "S -> S a A | S a b | B \n A -> a A b | ε \n B -> A | b C \n C -> c C \n D -> d"
            .parse()
            .unwrap();
    for stage in STAGES {
        let result = Transformation::of(&grammar, &[stage], &Budget::default()).unwrap();
        assert_eq!(words_up_to(result.grammar(), 6), words_up_to(&grammar, 6));
        snapshot(&format!("stage-{stage}"), &result.grammar().to_string());
    }
}

#[test]
fn each_command() {
    for (name, call, input) in [
        ("welcome", "", ""),
        ("errors", "cnf -", "Exercise 3\nS -> a A\nA -> b -> c\nB -> \"x\n"),
        ("check", "check - --classes", "S -> a S | B | <Lst>\nB -> B | ε\n<List> -> b\n"),
        ("check-others", "check grammars/wwr-empty.pda grammars/anbncn.cfg", ""),
        ("cnf", "cnf grammars/untidy.cfg --steps", ""),
        ("cnf-json", "cnf grammars/anbn.cfg --json", ""),
        ("gnf", "gnf - --steps", "S -> S a | b S c | b"),
        ("transform", "transform grammars/dangling-else.cfg left-factor --steps", ""),
        ("recognize", "recognize grammars/arithmetic.cfg id*(id+id) id++id id+ x", ""),
        ("count", "count grammars/untidy.cfg b c", ""),
        ("parse", "parse grammars/english.cfg 'I saw the dog in the park' --limit 3", ""),
        ("parse-derivation", "parse grammars/arithmetic.cfg id+id --derivation rightmost", ""),
        ("parse-characters", "parse grammars/version.abnf 1.20.3-rc", ""),
        ("cyk", "cyk grammars/baaba.cfg baaba --counts", ""),
        (
            "cyk-wide-script",
            "cyk - 猫が寝る --pointers",
            "文 -> 句 動詞\n句 -> 名詞 助詞\n名詞 -> 猫\n助詞 -> が\n動詞 -> 寝る",
        ),
        ("cyk-list", "cyk grammars/anbn.cfg aab --layout list", ""),
        ("pda", "pda grammars/anbn.cfg --method bottom-up --accept empty --steps", ""),
        ("pda-table", "pda grammars/wwr-final.pda --table", ""),
        (
            "grammar",
            "grammar - --steps",
            "%stack Z\np, a, Z -> p, Z Z\np, b, Z -> q, ε\nq, b, Z -> q, ε",
        ),
        ("run", "run grammars/wwr-empty.pda abba", ""),
        ("run-stuck", "run grammars/wcwr.pda abcab", ""),
        ("complement", "complement grammars/anbn.pda --steps", ""),
        ("ll", "ll grammars/arithmetic-ll.cfg --steps", ""),
        ("ll-conflict", "ll - -k 2 --strong", "S -> a A a a | b A b a\nA -> b | ε"),
        ("ll-trace", "ll grammars/arithmetic.cfg id", ""),
        ("lr", "lr grammars/dangling-else.cfg", ""),
        ("lr-artefact", "lr - --items", "S -> a E c | a F d | b F c | b E d\nE -> e\nF -> e"),
        ("lr-trace", "lr grammars/calculator.y NUMBER-NUMBER*NUMBER", ""),
        ("words", "words grammars/brackets.cfg --limit 5", ""),
        ("sample", "sample grammars/arithmetic.cfg --length 7 --limit 3 --seed 1", ""),
        ("equiv", "equiv grammars/anbn.cfg grammars/brackets.cfg", ""),
        (
            "equiv-many",
            "equiv grammars/wwr-empty.pda grammars/wwr-final.pda grammars/palindromes.cfg grammars/wwr-empty.pda",
            "",
        ),
        ("ambiguity", "ambiguity grammars/catalan.cfg", ""),
        ("convert-yacc", "convert grammars/calculator.y --to yacc", ""),
        ("convert-gbnf", "convert grammars/arithmetic.cfg --to gbnf", ""),
        ("convert-jflap", "convert grammars/anbn.pda --to jflap", ""),
        ("markdown", "ll grammars/anbn.cfg --format markdown", ""),
    ] {
        let done = cykada(&words(call), input);
        snapshot(name, &format!("$ cykada {call}\n{}{}[exit {}]", done.err, done.out, done.code));
    }
}
