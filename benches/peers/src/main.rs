//! Recognizes a word with gearley: `gearley-peer GRAMMAR WORD_FILE`.
//!
//! The grammar is spaced `A -> b C | d` lines, and each byte of the word is one terminal.

use std::collections::HashMap;
use std::error::Error;

use cfg::Symbol;
use gearley::forest::NullForest;
use gearley::grammar::{Grammar, InternalGrammar};
use gearley::recognizer::Recognizer;

fn main() -> Result<(), Box<dyn Error>> {
    let paths: Vec<String> = std::env::args().skip(1).collect();
    let [rules, word] = &paths[..] else {
        return Err("usage: gearley-peer GRAMMAR WORD_FILE".into());
    };
    let (rules, word) = (std::fs::read_to_string(rules)?, std::fs::read(word)?);

    let mut grammar = Grammar::new();
    let mut symbols: HashMap<&str, Symbol> = HashMap::new();
    let mut start = None;
    for (left, alternatives) in rules.lines().filter_map(|line| line.split_once(" -> ")) {
        for alternative in alternatives.split(" | ") {
            let names = std::iter::once(left).chain(alternative.split(' '));
            let all: Vec<Symbol> =
                names.map(|name| *symbols.entry(name).or_insert_with(|| grammar.sym())).collect();
            grammar.rule(all[0]).rhs(&all[1..]);
            start.get_or_insert(all[0]);
        }
    }
    grammar.set_start(start.ok_or("the grammar has no rules")?);
    let by_byte: Vec<Option<Symbol>> =
        (0..=255u8).map(|byte| symbols.get(&*char::from(byte).to_string()).copied()).collect();

    let internal = InternalGrammar::from_grammar(&grammar);
    let mut recognizer = Recognizer::new(&internal, NullForest);
    let word = word.trim_ascii_end();
    let terminal = |at: usize| word.get(at).and_then(|&byte| by_byte[usize::from(byte)]);
    let reads_all = (0..word.len()).all(|at| {
        recognizer.begin_earleme();
        terminal(at).into_iter().for_each(|next| recognizer.scan(next, ()));
        recognizer.lookahead_hint(terminal(at + 1));
        recognizer.end_earleme()
    });
    println!("{}", if reads_all && recognizer.is_finished() { "accept" } else { "reject" });
    Ok(())
}
