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
        ("cnf-smallest", "cnf grammars/arithmetic.cfg --order smallest --steps", ""),
        ("cnf-sipser", "cnf - --order sipser --steps", "S -> ASA | aB\nA -> B | S\nB -> b | ε"),
        ("cnf-hopcroft", "cnf - --order hopcroft --steps", "S -> a S B | a B b\nB -> b"),
        (
            "cnf-weights",
            "cnf - --weights --steps",
            "S -> a S S [0.25] | A [0.75]\nA -> S [0.2] | [0.8]",
        ),
        (
            "cnf-weights-json",
            "transform - epsilon --weights --steps --json",
            "S -> a S [0.4] | [0.6]",
        ),
        ("check-weights", "check -", "S -> S S [0.6] | a [0.4]\nA -> b [2.5] | c"),
        ("weigh", "weigh grammars/english.pcfg --words - --prefix", "I saw a dog\nI saw\nI sang"),
        ("parse-best", "parse - aaa --best --limit 3", "S -> S S [0.2] | a S [0.1] | a [0.7]"),
        (
            "cyk-weights",
            "cyk - aab --weights",
            "S -> A S [0.3] | b [0.7]\nA -> a [0.5] | A A [0.5]",
        ),
        ("estimate", "estimate grammars/english.mrg --strip-functions --unknown 2", ""),
        ("cnf-large", "cnf -", "S -> a b c d S | ε"),
        ("gnf-substitution", "gnf - --method substitution --steps", "S -> A A | a\nA -> S S | b"),
        ("gnf-stopped", "gnf grammars/arithmetic.cfg --method substitution --max-memory 9K", ""),
        (
            "recursion-substitution",
            "transform - left-recursion --method substitution --steps",
            "S -> Aa | b\nA -> Ac | Sd | ε",
        ),
        ("check-empty-word", "check grammars/anbn.cfg -", "S -> A A | ε\nA -> S S | a"),
        ("combine-union", "combine union grammars/anbn.cfg grammars/brackets.cfg --steps", ""),
        (
            "combine-intersect",
            "combine intersect grammars/anbn.cfg - --steps",
            "%final p\np, a -> q\nq, a -> p\np, b -> p",
        ),
        ("combine-minus", "combine minus grammars/anbn.cfg --regex ab --steps", ""),
        ("combine-bad-pattern", "combine intersect grammars/anbn.cfg --regex a(b|c", ""),
        ("combine-plus", "combine intersect grammars/anbn.cfg --regex (a+b)*", ""),
        ("combine-no-final", "combine minus grammars/anbn.cfg -", "p, a -> q\nq, b -> p"),
        ("combine-book-signs", "combine intersect grammars/anbn.cfg --regex (a∪λ)^*", ""),
        ("combine-other-tokens", "combine minus grammars/anbn.cfg -", "S -> 'ab' | 'c'"),
        ("combine-start", "combine concat grammars/arithmetic.cfg grammars/anbn.cfg --start F", ""),
        ("combine-not-regular", "combine minus grammars/anbn.cfg grammars/anbn.cfg", ""),
        ("pump", "pump grammars/arithmetic.cfg (id+id)*id", ""),
        ("pump-none", "pump grammars/arithmetic.cfg id", ""),
        ("cyk-splits", "cyk grammars/baaba.cfg baab --splits", ""),
        ("pda-sipser", "pda grammars/anbn.cfg --method sipser --steps", ""),
        (
            "grammar-sipser",
            "grammar - --method sipser --steps",
            "%final q\np, a, ε -> p, A\np, b, A -> q, ε",
        ),
        (
            "grammar-all-triples",
            "grammar - --keep-useless",
            "%stack Z\np, a, Z -> p, Z Z\np, b, Z -> q, ε",
        ),
        ("ll-useless", "ll -", "S -> a | a B\nB -> B b\nC -> c | c d"),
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
        ("equiv-steps", "equiv grammars/anbn.cfg grammars/anbn.pda --steps", ""),
        (
            "equiv-corners",
            "equiv grammars/brackets.cfg - --steps",
            "S -> S P | ε \n P -> a R \n R -> b | a R R",
        ),
        ("equiv-counts", "equiv grammars/equal-ab.cfg grammars/equal-ab.pda --steps", ""),
        ("equiv-json", "equiv grammars/anbn.cfg - --steps --json", "X -> a X b | ε"),
        (
            "equiv-forms",
            "equiv grammars/anbn.cfg - --require cnf,ll1,unambiguous",
            "S -> aSb | ab | ε",
        ),
        (
            "equiv-many-forms",
            "equiv grammars/anbn.cfg grammars/anbn.pda grammars/anbn.cfg grammars/wwr-final.pda --require deterministic",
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
