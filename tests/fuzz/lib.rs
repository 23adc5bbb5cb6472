//! What every target checks: a reader does not panic, and what it has read prints and reads back.

use cykada::formats::{Format, Reader};
use cykada::{Budget, Grammar, Pda, Source};

/// With no format, it is found from the content.
pub fn read(format: Option<Format>, bytes: &[u8]) {
    let reader = Reader::new().with_budget(&Budget::default().with_max_memory(1 << 20));
    let reader = format.into_iter().fold(reader, Reader::with_format);
    match reader.read("input", bytes).map(|loaded| loaded.source) {
        Ok(Source::Grammar(grammar)) => {
            let again: Grammar = grammar.to_string().parse().expect("a printed grammar loads");
            assert_eq!(again.name(again.start()), grammar.name(grammar.start()));
            assert_eq!(again.nonterminals().len(), grammar.nonterminals().len());
        }
        Ok(Source::Pda(pda)) => {
            let again: Pda = pda.to_string().parse().expect("a printed automaton loads");
            assert_eq!(again.moves().len(), pda.moves().len());
        }
        _ => {}
    }
}
