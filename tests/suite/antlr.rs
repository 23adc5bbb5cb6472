//! ANTLR's files and lexers, and the texts that are made for their tokens.

use cykada::cyk::Parser;
use cykada::grammar::Terminal;
use cykada::language::{Samples, Words};
use cykada::{Budget, Grammar, report};
use serde_json::json;

use crate::command::{Scratch, cykada};

const SHEET: &str = include_str!("../../grammars/Sheet.g4");

const TAGS: &str = r#"lexer grammar L; tokens { QUOTED }
    TEXT : ~[<]+ ; OPEN : '<' -> pushMode(TAG) ;
    mode TAG; NAME : [a-z]+ ; GAP : ' ' -> skip ; CLOSE : '>' -> popMode ;
        QUOTE : '"' -> more, pushMode(STRING) ;
    mode STRING; END : '"' -> type(QUOTED), popMode ; INSIDE : . -> more ;
"#;
const TAG_RULES: &str =
    "parser grammar P; options { tokenVocab = L; } s : (TEXT | '<' NAME+ QUOTED? '>')* EOF ;";

/// Each as `TYPE:text`, with `!` for the type where there is none.
fn tokens(grammar: &str, text: &str) -> String {
    let grammar: Grammar = grammar.parse().unwrap();
    let report = report::tokens(&Parser::new(&grammar), text).unwrap();
    let shown = report.tokens.iter().map(|token| {
        let name = match token.terminal.map(|id| report.alphabet.terminal(id)) {
            Some(Terminal::Token(name)) => name,
            _ => "!",
        };
        format!("{}{name}:{}", if token.is_hidden { "~" } else { "" }, &text[token.span.clone()])
    });
    shown.collect::<Vec<_>>().join(" ")
}

#[test]
fn a_text_is_cut_as_antlr_cuts_it() {
    for (rules, text, wanted) in [
        ("L : '<' ; S : '<<' ; A : '<<<=' ;", "<<<", "S:<< L:<"),
        ("W : [a-z]+ ; D : 'do' ;", "do", "W:do"),
        ("t : 'do' ; W : [a-z]+ ; G : ' ' -> skip ;", "do dot", "do:do W:dot"),
        ("t : 'do' ; W : [a-z]+ ; D : 'do' ;", "do", "W:do"),
        ("A : 'xy' ; B : 'x' ; C : 'yz' ;", "xyz", "A:xy !:z"),
        ("Q : '[' .*? ']' ; O : . ;", "[a]]", "Q:[a] O:]"),
        ("Q : '[' ('^]' | .)*? ']' ; O : . ;", "[^]]", "Q:[^]]"),
        ("Q : '[' (. | '^]')*? ']' ; O : . ;", "[^]]", "Q:[^] O:]"),
        ("Q : '[' .*? ']' ; R : '[' .*? '!' ;", "[]!", "R:[]!"),
        ("A : 'x' 'y'+? ; B : 'y' ;", "xyy", "A:xy B:y"),
        ("Q : '[' (Q | ~[[\\]])* ']' ; O : . ;", "[[]][[]", "Q:[[]] O:[ Q:[]"),
        ("A : 'x' B ; B : 'y' -> skip ;", "xyy", "A:xy"),
        ("A : 'x' ('.' | EOF) ;", "x.x", "A:x. A:x"),
        ("A : 'x' -> channel(HIDDEN) | 'y' -> channel(0) ;", "xy", "~A:x A:y"),
        ("A : 'x'* ;", "xy", "A:x !:y"),
        ("A : 'x' -> popMode ;", "x", "!:x"),
        ("A : -> mode(M) ; mode M; B : -> mode(DEFAULT_MODE), skip ;", "", "A:"),
        ("options { caseInsensitive = true; } A : 'é' [b-c] ; B : ~[x] ;", "ÉBX", "A:ÉB !:X"),
        (r"G : [\p{Greek}] ; C : [\p{InCyrillic}] ; E : '\u{1F600}' ;", "αж😀", "G:α C:ж E:😀"),
        (r"A : [+\-] | [a-] | '\'' | '0'..'1' ;", "-'1", "A:- A:' A:1"),
    ] {
        assert_eq!(tokens(&format!("grammar G; {rules}"), text), wanted, "{rules}");
    }
    let tag = r#"TEXT:x  OPEN:< NAME:a QUOTED:"> b" CLOSE:>"#;
    assert_eq!(tokens(TAGS, r#"x <a "> b">"#), tag);
    let circle = "grammar G; A : -> mode(M), skip ; mode M; B : -> mode(DEFAULT_MODE), skip ;";
    assert_eq!(tokens(circle, "x"), "!:x");
}

#[test]
fn unclosed_comments_take_linear_work() {
    let grammar: Grammar = "grammar G; s : O* ; C : '/*' .*? '*/' ; O : . ;".parse().unwrap();
    let parser = Parser::new(&grammar).with_budget(&Budget::default().with_max_steps(10_000_000));
    assert!(parser.recognize(&"/* ".repeat(30_000)).unwrap().is_accepted());
}

#[test]
fn labels_options_and_code_are_passed_over() {
    let text = r#"/** Doc */ grammar G; options { language = Java; superClass = a.B; }
        @parser::members { String s = "}"; char c = '}'; /* } */ int it's; }
        channels { NOTES }
        s[int depth] returns [int[] v] throws A, B locals [int i] @init { i = 0; }
            : first = t[1] rest += ('+' | X)* {act();} EOF # Sum
            | {ok()}? <fail = 'no'> (options { greedy = true; } : X) # Other
            ; catch [Error e] { } finally { }
        t[int x] : X<tag = 1> ; X : 'x' {ok()}? ;"#;
    let done = cykada(&["recognize", "-", "x+x", "+"], text);
    assert_eq!(done.answers(), ["accept", "reject"], "{done:?}");
    assert_eq!(done.err.matches("warning").count(), 1, "{}", done.err);
    assert!(done.err.contains("code in 3 places"), "{}", done.err);
}

#[test]
fn parts_are_found_beside_the_grammar_or_in_its_text() {
    let scratch = Scratch::new();
    let main = "parser grammar P; import Lists; options { tokenVocab = L; }
        item : NAME ; page : list EOF ;";
    let parser = scratch.file("P.g4", main);
    let missing = |what: &str| {
        let done = cykada(&["check", &parser], "");
        assert!(done.code == 2 && done.err.contains(what), "{done:?}");
    };
    missing("the import `Lists` is missing");
    let lists = "parser grammar Lists; import P; list : '<' item* '>' ; item : QUOTED ;";
    scratch.file("Lists.g4", lists);
    missing("the lexer `L` is missing");
    scratch.file("L.g4", "lexer grammar L;\n\nA : B ;");
    missing("L.g4:3:5");
    scratch.file("L.g4", TAGS);
    for (source, input) in [(&*parser, String::new()), ("-", format!("{TAGS}{main}{lists}"))] {
        let done = cykada(&["parse", source, "<a b>", "--brackets"], input);
        assert_eq!(done.out, "(page (list < (item a) (item b) >))\n", "{done:?}");
    }
}

#[test]
fn faults_have_their_place_and_cause() {
    let rules = [
        "s : A\nt : A ;",
        "s : 'a ;",
        "s : \"a\" ;",
        "s : [a] ;",
        "s : A ; s : A ;",
        "A : [z-a] ;",
        r"A : [\p{Nothing}] ;",
        r"A : '\u12' ;",
        "A : B? A 'x' ; B : 'b' ;",
        "A : ~'ab' ;",
        "A : 'a' -> pushMode(Nowhere), skipp ;",
        "A : ('a' -> skip) ;",
        "s : A { ;",
        "s : WORD GAP NUMBR ; WORD : [a-z]+ ; DO : 'do' ; GAP : ' ' -> skip ; NUMBER : [0-9] ;
         mode Far; X : 'x' ;",
    ];
    let shown = rules.map(|rules| cykada(&["check", "-"], format!("grammar G;\n{rules}")).err);
    insta::assert_snapshot!(shown.join("\n"));
}

#[test]
fn json_has_each_tokens_type_and_text_and_a_rejection_its_line() {
    let done = cykada(&["parse", "-", "x = 1;", "--json"], SHEET);
    let leaves = &done.json()["trees"][0]["children"][0]["children"];
    assert_eq!(leaves[0], json!({"terminal": "NAME", "text": "x"}));
    let done = cykada(&["recognize", "-", "x = 1;\n y = §"], SHEET);
    assert!(done.out.contains(r#"no token matches "§" at line 2, column 6"#), "{done:?}");
}

#[test]
fn listed_and_drawn_words_are_texts_with_just_their_tokens() {
    let glued = "grammar G; s : (W | N | '-' | '--')+ ; W : [a-z]+ ; N : [0-9]+ ;";
    for text in [SHEET, &format!("{TAG_RULES}{TAGS}"), glued] {
        let (grammar, budget): (Grammar, _) = (text.parse().unwrap(), Budget::default());
        let listed = Words::new(&grammar, None, &budget).take(60).map(Result::unwrap);
        let words: Vec<_> =
            listed.chain(Samples::new(&grammar, 8, 1, &budget).unwrap().take(40)).collect();
        assert_eq!(words.len(), 100);
        let parser = Parser::new(&grammar);
        for word in words {
            let again = parser.read(word.text()).unwrap();
            assert!((0..=word.len()).all(|at| again.terminal(at) == word.terminal(at)), "{word}");
            assert!(parser.recognize(&again).unwrap().is_accepted(), "{word}");
        }
    }
    let scratch = Scratch::new();
    let file = scratch.path("words.jsonl");
    cykada(&["sample", "-", "--length=8", "-o", &file], format!("{TAG_RULES}{TAGS}"));
    let done = cykada(&["recognize", "-", "--words", &file], format!("{TAG_RULES}{TAGS}"));
    assert_eq!(done.answers(), ["accept"; 10]);
}

#[test]
fn a_list_of_words_ends_where_tokens_run_together() {
    let done = cykada(&["words", "-", "--max-steps=1M"], "grammar G; s : A* ; A : 'a'+ ;");
    assert_eq!((done.code, done.answers()), (3, vec!["ε", "a"]), "{done:?}");
    assert_eq!(cykada(&["words", "-"], "grammar G; s : A ; A : 'a' EOF ;").answers(), ["a"]);
}

#[test]
fn a_token_that_no_text_gives_makes_no_ambiguity() {
    let verdict = |lexer: &str| {
        cykada(&["ambiguity", "-"], format!("grammar G; s : DO | DO | W; {lexer}")).code
    };
    assert_eq!([verdict("DO : 'do'; W : [a-z]+;"), verdict("W : [a-z]+; DO : 'do';")], [1, 0]);
}

#[test]
fn two_grammars_are_compared_as_texts() {
    let scratch = Scratch::new();
    let sheet = scratch.file("Sheet.g4", SHEET);
    let compare = |other: String| {
        let done = cykada(&["equiv", &sheet, "-", "--json"], &other).json();
        if let Some(pieces) = done["word"].as_array() {
            let text: String = pieces.iter().filter_map(|piece| piece.as_str()).collect();
            let code = |grammar: &str| cykada(&["recognize", "-", &text], grammar).code;
            assert_eq!(code(SHEET) + code(&other), 1, "{text}");
        }
        done["verdict"].as_str().unwrap().to_owned()
    };
    assert_eq!(compare(SHEET.replace("NAME", "WORD") + "PLUS : '+' ;"), "equal");
    assert_eq!(compare(SHEET.replace("| '-' value", "")), "different");
    assert_eq!(compare(SHEET.replace("_0-9]", "_]")), "different");
    assert_eq!(compare(SHEET.replace(r"[ \t\r\n]+", r"[ \t\r\n]")), "undecided");
}

#[test]
fn what_has_no_lexer_says_so_and_convert_refuses() {
    for command in ["cnf", "ll", "lr", "pda", "grammar"] {
        assert!(cykada(&[command, "-"], SHEET).err.contains("this has no lexer"), "{command}");
    }
    let cnf = cykada(&["cnf", "-"], SHEET).out;
    assert_eq!(cykada(&["recognize", "-", "NAME = NUMBER ;"], cnf).code, 0);
    for format in ["cfg", "json", "yacc", "pda"] {
        let done = cykada(&["convert", "-", "--to", format], SHEET);
        assert!(done.code == 2 && done.err.contains("cannot express a lexer"), "{done:?}");
    }
}
