//! Other programs accept the exports, and find the user's symbols in them as text.

use crate::command::{Scratch, cykada, tool};

const SYMBOLS: [&str; 12] = ["$", "#", "_", "\\", "<b>", "\"", "&amp;", "%", "{", "^~", "é字", "]"];

/// Each view of a grammar whose terminals and names are markup in some format.
fn exports(format: &str, pictures_only: bool) -> Vec<String> {
    let quoted: Vec<String> = SYMBOLS
        .iter()
        .map(|symbol| format!("\"{}\"", symbol.replace('\\', "\\\\").replace('"', "\\\"")))
        .collect();
    let scratch = Scratch::new();
    let file = scratch.file(
        "odd.cfg",
        format!("S -> {} <a_$#&\\\\b>\n<a_$#&\\\\b> -> ε | S | S", quoted.join(" ")),
    );
    let longer = scratch.file("longer.cfg", format!("S -> {0} | {0} S", quoted.join(" ")));
    let word = SYMBOLS.join(" ");
    let pictures =
        [&["parse", &file, &word][..], &["pda", &file, "--method=bottom-up"], &["lr", &file]];
    let others = [
        &["cnf", &file, "--steps"][..],
        &["cyk", &file, &word],
        &["ll", &file],
        &["lr", &file, "--table"],
        &["pda", &file, "--table"],
        &["run", &file, &word],
        &["equiv", &file, &longer, "--steps"],
    ];
    let run = |call: &&[&str]| {
        let done = cykada(&[call, &["--format", format][..]].concat(), "");
        assert_eq!(done.code, 0, "{done:?}");
        done.out
    };
    pictures.iter().chain(others.iter().filter(|_| !pictures_only)).map(run).collect()
}

fn assert_shows_symbols(svg: &str) {
    let document = roxmltree::Document::parse_with_options(
        svg,
        roxmltree::ParsingOptions { allow_dtd: true, ..Default::default() },
    )
    .unwrap();
    let shown: String = document
        .descendants()
        .filter(roxmltree::Node::is_text)
        .filter_map(|node| node.text())
        .collect();
    assert!(SYMBOLS.iter().all(|symbol| shown.contains(symbol)), "{shown}");
    assert!(!document.descendants().any(|node| node.has_tag_name("b")));
}

#[test]
fn svg_is_well_formed_and_keeps_text_as_text() {
    exports("svg", false).iter().for_each(|svg| assert_shows_symbols(svg));
}

#[test]
fn markdown_escapes_what_stands_outside_its_fences() {
    for page in exports("markdown", false) {
        let prose: String = page.split("```").step_by(2).collect();
        assert!(!prose.contains("<b>") && !prose.replace("\\&", "").contains("&amp;"), "{prose}");
    }
}

#[test]
fn dot_is_refused_where_there_is_nothing_to_draw() {
    let done = cykada(&["cnf", "grammars/anbn.cfg", "--format", "dot"], "");
    assert!(done.code == 2 && done.out.is_empty() && done.err.contains("trees and automata"));
}

#[test]
#[ignore = "needs Graphviz"]
fn graphviz_draws_the_dot() {
    let folder = tempfile::tempdir().unwrap();
    exports("dot", true).iter().for_each(|dot| {
        assert_shows_symbols(&tool(folder.path(), "dot", &["-Tsvg"], "picture.dot", dot))
    });
}

#[test]
#[ignore = "needs pdflatex"]
fn pdflatex_compiles_the_latex() {
    let folder = tempfile::tempdir().unwrap();
    let letters: String = ('!'..='\u{17f}')
        .chain('Α'..='ω')
        .filter(|c| c.is_alphabetic() || c.is_ascii_punctuation())
        .map(|c| format!(" \"\\u{{{:x}}}\"", u32::from(c)))
        .collect();
    let every_letter = cykada(&["grammar", "-", "--format=latex"], format!("S ->{letters}")).out;
    for latex in exports("latex", false).into_iter().chain([every_letter]) {
        let log = tool(
            folder.path(),
            "pdflatex",
            &["-interaction=nonstopmode", "-halt-on-error"],
            "page.tex",
            &latex,
        );
        assert!(log.contains("Output written") && !log.contains("Missing character"), "{log}");
    }
}

#[test]
#[ignore = "needs pdflatex"]
fn a_fragment_compiles_with_the_packages_that_it_names() {
    let folder = tempfile::tempdir().unwrap();
    for call in [
        "pda grammars/wcwr.pda",
        "cnf grammars/untidy.cfg --steps",
        "cyk grammars/baaba.cfg baaba --blank",
        "ll grammars/arithmetic-ll.cfg --blank",
        "lr grammars/arithmetic.cfg --blank",
    ] {
        let fragment = fragment(call, "");
        let needs = fragment.lines().next().unwrap().split(' ');
        let packages: String = needs
            .filter(|word| word.starts_with('\\'))
            .map(|word| word.trim_end_matches(['.', ',']))
            .collect();
        let page = format!(
            "\\documentclass{{article}}{packages}\n\\begin{{document}}\n{fragment}\\end{{document}}\n"
        );
        let flags = ["-interaction=nonstopmode", "-halt-on-error"];
        let log = tool(folder.path(), "pdflatex", &flags, "page.tex", &page);
        assert!(log.contains("Output written"), "{log}");
    }
}

fn fragment(call: &str, input: &str) -> String {
    let call: Vec<&str> = call.split(' ').chain(["--format=latex", "--fragment"]).collect();
    let done = cykada(&call, input);
    assert_eq!(done.code, 0, "{done:?}");
    done.out
}

#[test]
fn a_fragment_has_subscripts_and_states_that_can_be_moved() {
    insta::assert_snapshot!(fragment("pda -", "%final q1\nq0, \"$\", ε -> q1, A1\nq1, b -> q1"));
}

#[test]
fn a_blank_table_keeps_its_headings_and_gives_nothing_away() {
    let blank = |call: &[&str]| cykada(&[call, &["--blank"]].concat(), "S -> a S b | c").out;
    insta::assert_snapshot!(
        [blank(&["cyk", "-", "acb"]), blank(&["ll", "-"]), blank(&["lr", "-"])].join("\n")
    );
}

#[test]
fn an_empty_result_is_still_a_document() {
    let export = |format| cykada(&["words", "-", "--format", format], "S -> S").out;
    assert!(export("svg").starts_with("<svg") && export("svg").contains(">empty.<"));
    assert!(export("latex").ends_with("The result is empty.\n\n\\end{document}\n"));
}

#[test]
fn markdown_parts_a_mail_address() {
    let page = cykada(&["count", "grammars/anbn.cfg", "a@b.org", "--format=markdown"], "").out;
    assert!(page.contains("a<!-- -->\\@b.org"), "{page}");
}
