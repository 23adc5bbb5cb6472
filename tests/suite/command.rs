//! Running the real binary, and the conventions that all its commands keep.

use std::io::{BufRead, BufReader, Write};
use std::path::Path;
use std::process::{Command, Stdio};

use serde_json::Value;

pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

pub fn binary() -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_cykada"));
    command.current_dir(root()).env_remove("CLICOLOR_FORCE");
    command
}

#[derive(Debug)]
pub struct Done {
    pub code: i32,
    pub out: String,
    pub err: String,
}

impl Done {
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.out).unwrap_or_else(|_| panic!("{self:?}"))
    }

    /// The first field of each line.
    pub fn answers(&self) -> Vec<&str> {
        self.out.lines().map(|line| line.split('\t').next().unwrap()).collect()
    }
}

pub fn cykada(arguments: &[&str], input: impl AsRef<[u8]>) -> Done {
    let mut child = binary()
        .args(arguments)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    // A command that refuses its arguments never reads.
    _ = child.stdin.take().unwrap().write_all(input.as_ref());
    let output = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Done { code: output.status.code().unwrap(), out: text(output.stdout), err: text(output.stderr) }
}

/// A folder of files that lasts as long as the value.
pub struct Scratch(tempfile::TempDir);

impl Scratch {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: &str) -> String {
        self.0.path().join(name).to_str().unwrap().to_owned()
    }

    pub fn file(&self, name: &str, content: impl AsRef<[u8]>) -> String {
        std::fs::write(self.path(name), content).unwrap();
        self.path(name)
    }
}

/// Has another program accept `content`, and returns what it prints.
pub fn tool(folder: &Path, program: &str, flags: &[&str], name: &str, content: &str) -> String {
    std::fs::write(folder.join(name), content).unwrap();
    let output = Command::new(program)
        .args(flags)
        .arg(name)
        .current_dir(folder)
        .env("LC_ALL", "C")
        .output()
        .unwrap();
    let [out, err] =
        [&output.stdout, &output.stderr].map(|bytes| String::from_utf8_lossy(bytes).into_owned());
    assert!(output.status.success(), "{program} refuses:\n{content}\n{out}\n{err}");
    out
}

#[test]
fn words_come_from_arguments_lines_and_files() {
    let scratch = Scratch::new();
    let expected = ["accept", "accept", "accept", "reject"];
    assert_eq!(
        cykada(&["recognize", "grammars/anbn.cfg", "", "ε", "a a b b", "abx"], "").answers(),
        expected
    );
    assert_eq!(
        cykada(&["recognize", "grammars/anbn.cfg", "--words", "-"], "\u{feff}\r\nε\raabb\nabx")
            .answers(),
        expected
    );
    let files = [
        scratch.file("good", "1.2.3"),
        scratch.path("missing"),
        scratch.file("latin", b"1.2.\xe9"),
        scratch.file("line", "1.2.3\n"),
    ];
    let done = cykada(
        &[
            &["recognize", "grammars/version.abnf", "--files"],
            &files.each_ref().map(String::as_str)[..],
        ]
        .concat(),
        "",
    );
    assert_eq!((done.code, done.answers()), (2, vec!["accept", "error", "error", "reject"]));
}

#[test]
fn a_grader_gives_every_source_its_line_in_order() {
    let scratch = Scratch::new();
    let (broken, huge) =
        (scratch.file("broken.cfg", "S a b"), scratch.file("huge.cfg", "S -> a\n".repeat(5_000)));
    let call = [
        "equiv",
        "grammars/anbn.cfg",
        "grammars/brackets.cfg",
        &broken,
        "grammars/anbn.cfg",
        &huge,
        "grammars/anbn.pda",
        "--max-memory=1M",
    ];
    let done = cykada(&[&call[..], &["--threads=1"]].concat(), "");
    assert_eq!(
        (done.code, done.answers()),
        (2, vec!["different", "error", "equal", "undecided", "equal"])
    );
    assert_eq!(cykada(&[&call[..], &["--threads=4"]].concat(), "").out, done.out);
}

#[test]
fn an_output_file_is_whole_or_untouched() {
    let scratch = Scratch::new();
    let target = scratch.file("out.jff", "earlier");
    assert_eq!(cykada(&["convert", "grammars/english.cfg", "-o", &target], "").code, 2);
    assert_eq!(std::fs::read_to_string(&target).unwrap(), "earlier");
    assert_eq!(cykada(&["cnf", "grammars/anbn.cfg", "-o", &target], "").code, 0);
    assert_eq!(cykada(&["check", &target, "--json"], "").json()["cnf"], true);
    assert_eq!(std::fs::read_dir(scratch.path("")).unwrap().count(), 1);
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let mut child = binary()
        .args(["words", "grammars/brackets.cfg"])
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    assert_eq!(BufReader::new(child.stdout.take().unwrap()).lines().nth(1).unwrap().unwrap(), "ab");
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
}

#[test]
fn control_characters_never_reach_the_terminal() {
    let (grammar, word) = ("S -> \"\u{1b}[2J\" <\u{9b}1m\u{202e}> | \"\u{1b}[2J\"\n", "\u{1b}[2J");
    for call in [
        &["check", "-"][..],
        &["cnf", "-", "--steps"],
        &["recognize", "-", word, "\u{7}"],
        &["parse", "-", word],
        &["cyk", "-", word],
        &["lr", "-"],
        &["pda", "-"],
    ] {
        for format in ["text", "json"] {
            let done = cykada(&[call, &["--format", format]].concat(), grammar);
            assert!(
                done.code < 2
                    && !(done.out + &done.err).contains(['\u{1b}', '\u{9b}', '\u{202e}', '\u{7}']),
                "{call:?}"
            );
        }
    }
}

#[test]
fn every_command_has_help_with_an_example_that_runs() {
    let overview = cykada(&["--help"], "").out;
    let listing = overview.split_once("Grammars:\n").unwrap().1.split_once("Options").unwrap().0;
    let names: Vec<_> = listing
        .lines()
        .filter(|line| line.starts_with("  ") && !line.starts_with("   "))
        .filter_map(|line| line.split_whitespace().next())
        .collect();
    assert!(names.len() > 20);
    let (manual, completions) =
        (cykada(&["manual"], "").out, cykada(&["completions", "bash"], "").out);
    for name in names {
        let help = cykada(&[name, "--help"], "").out;
        let example =
            help.split_once("Example:\n  cykada ").unwrap().1.trim().split(" -o ").next().unwrap();
        assert!(
            example.starts_with(name)
                && manual.contains(&format!(".SS {name}\n"))
                && completions.contains(name)
        );
        assert!(
            name == "serve" || cykada(&crate::documentation::words(example), "").code != 2,
            "{example}"
        );
    }
}

#[test]
fn a_word_is_passed_on_before_a_long_search_for_the_next() {
    let scratch = Scratch::new();
    let source = scratch.file("gap.cfg", format!("S -> c | {}", "a ".repeat(100_000)));
    let mut child = binary().args(["words", &source]).stdout(Stdio::piped()).spawn().unwrap();
    let first = BufReader::new(child.stdout.as_mut().unwrap()).lines().next().unwrap().unwrap();
    child.kill().unwrap();
    assert_eq!((first.as_str(), child.wait().unwrap().success()), ("c", false));
}

#[test]
fn conflict_examples_share_one_budget() {
    let grammar = format!("S -> {}\nA -> a | ε", "A ".repeat(150));
    let done = cykada(&["lr", "-", "--json", "--max-memory", "4M"], grammar).json();
    let has_example = |at: usize| done["conflicts"][at]["example"].is_object();
    assert_eq!((has_example(0), has_example(100)), (true, false));
}

#[cfg(unix)]
#[test]
fn output_goes_through_links_and_to_open_files() {
    let scratch = Scratch::new();
    let log = scratch.file("log", "before\n");
    let appending = std::fs::File::options().append(true).open(&log).unwrap();
    let arguments = ["grammar", "grammars/anbn.cfg", "-o", "/dev/stdout"];
    assert!(binary().args(arguments).stdout(appending).status().unwrap().success());
    assert_eq!(std::fs::read_to_string(&log).unwrap(), "before\nS -> a S b | ε\n");

    let (link, target) = (scratch.path("link"), scratch.path("target"));
    std::os::unix::fs::symlink("target", &link).unwrap();
    assert_eq!(cykada(&["grammar", "grammars/anbn.cfg", "-o", &link], "").code, 0);
    assert!(Path::new(&link).is_symlink());
    assert_eq!(std::fs::read_to_string(target).unwrap(), "S -> a S b | ε\n");
}

#[test]
fn a_command_that_is_killed_leaves_no_file() {
    let scratch = Scratch::new();
    let mut endless = binary();
    endless.args(["words", "-", "-o", &scratch.path("words.txt")]);
    let mut child = endless.stdin(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    child.stdin.take().unwrap().write_all(b"S -> a S | b S | a\nT -> b").unwrap();
    // The warning about T comes after the output has been opened.
    BufReader::new(child.stderr.take().unwrap()).lines().next().unwrap().unwrap();
    child.kill().unwrap();
    child.wait().unwrap();
    assert_eq!(std::fs::read_dir(scratch.path("")).unwrap().count(), 0);
}

#[test]
fn notes_say_what_a_printed_answer_hides() {
    let scratch = Scratch::new();
    let letters = scratch.file("letters.cfg", r#"S -> "a" "b""#);
    assert!(cykada(&["equiv", "-", &letters], r#"S -> "ab""#).err.contains("different terminals"));
    assert!(cykada(&["grammar", "-"], "%%\ns: 'a' | 'a';").err.contains("stands twice"));
}

#[test]
fn a_spreadsheet_finds_no_formula_and_no_open_quote() {
    let words = ["=1+1", " +a", "-1", "@x", "\"a", "a=\""];
    let done = cykada(&[&["count", "grammars/anbn.cfg", "--"], &words[..]].concat(), "");
    assert_eq!(done.out, "0\t'=1+1\n0\t' +a\n0\t'-1\n0\t'@x\n0\t\"\"\"a\"\n0\ta=\"\n");
    assert_eq!(cykada(&["words", "-"], "S -> - 1").out, "-1\n");
}

#[test]
fn any_word_survives_as_json_lines() {
    let scratch = Scratch::new();
    let source = scratch.file("odd.cfg", r#"S -> "\n" S | "a b" S | "ε" | "a" "b" | "ab" | ε"#);
    let list = scratch.path("words.jsonl");
    assert_eq!(cykada(&["words", &source, "--limit=12", "-o", &list], "").code, 0);
    assert_eq!(cykada(&["count", &source, "--words", &list], "").answers(), ["1"; 12]);
    assert!(cykada(&["words", &source, "--limit=12"], "").err.contains(".jsonl"));

    let broken = scratch.file("broken.jsonl", "[]\n\n[1]\n");
    let done = cykada(&["count", &source, "--words", &broken], "");
    assert!(done.code == 2 && done.err.contains("broken.jsonl:3:1"), "{done:?}");
}

#[test]
fn a_pcfg_file_gets_weights_and_plain_names() {
    let scratch = Scratch::new();
    let target = scratch.path("out.pcfg");
    assert_eq!(cykada(&["convert", "-", "-o", &target], "A₁ -> a A₁ | ε").code, 0);
    assert_eq!(
        std::fs::read_to_string(target).unwrap(),
        "# NLTK grammar\n%start A1\nA1 -> 'a' A1 [0.5]\nA1 -> [0.5]\n"
    );
}

#[test]
fn a_rejected_file_has_its_place_marked() {
    let scratch = Scratch::new();
    let (wrong, short) =
        (scratch.file("wrong.txt", "aa\n ab bbb"), scratch.file("short.txt", "aab"));
    let done = cykada(&["recognize", "grammars/anbn.cfg", "--files", &wrong, &short], "");
    assert!(
        done.out.contains("unexpected \"b\" at line 2, column 7; expected the end"),
        "{done:?}"
    );
    assert!(done.out.contains("ends too early at line 1, column 4; expected \"b\""), "{done:?}");
    assert!(
        done.err.contains("wrong.txt:2:7") && done.err.contains("2 |  ab bbb\n  |       ^"),
        "{done:?}"
    );
}

#[test]
fn the_json_of_a_large_tree_is_whole() {
    let word = "ab".repeat(30_000);
    let done = cykada(&["parse", "grammars/brackets.cfg", "--json", "--words", "-"], &word);
    let [open, empty] =
        ["{\"nonterminal\":\"S\",\"children\":[", "{\"nonterminal\":\"S\",\"children\":[]}"];
    let level = format!("{open}{{\"terminal\":\"a\"}},{empty},{{\"terminal\":\"b\"}},");
    let tree = level.repeat(30_000) + empty + &"]}".repeat(30_000);
    assert!(done.out == format!("{{\"input\":\"{word}\",\"accepted\":true,\"trees\":[{tree}]}}\n"));
}
