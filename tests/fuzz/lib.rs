//! What every target checks: a reader does not panic, and what it has read prints and reads back.

use cykada::cyk::Parser;
use cykada::formats::{Format, Reader, Weighting};
use cykada::report::{self, EstimateOptions};
use cykada::{Budget, Grammar, Pda, Source};

fn budget() -> Budget {
    Budget::default().with_max_memory(1 << 20)
}

/// For a treebank.
pub fn estimate(text: &str) {
    let options = EstimateOptions::default().with_strip_functions(true).with_unknown(2);
    if let Ok(report) = report::estimate(&[("input", text)], options, &budget()) {
        let again: Grammar = report.grammar.to_string().parse().expect("a printed grammar loads");
        assert_eq!(again.productions().len(), report.grammar.productions().len());
    }
}

/// With no format, it is found from the content.
pub fn read(format: Option<Format>, bytes: &[u8]) {
    let reader = Reader::new().with_budget(&budget());
    let reader = format.into_iter().fold(reader, Reader::with_format);
    let reader = reader.with_weights(Weighting::Keep);
    match reader.read("input", bytes).map(|loaded| loaded.source) {
        Ok(Source::Grammar(grammar)) => {
            let again: Grammar = grammar.to_string().parse().expect("a printed grammar loads");
            assert_eq!(again.name(again.start()), grammar.name(grammar.start()));
            assert_eq!(again.nonterminals().len(), grammar.nonterminals().len());
            if grammar.weights().is_some() {
                let parser = Parser::new(&grammar).with_budget(&budget());
                assert!(!parser.prefix_weight("").is_ok_and(f64::is_nan));
            }
        }
        Ok(Source::Pda(pda)) => {
            let again: Pda = pda.to_string().parse().expect("a printed automaton loads");
            assert_eq!(again.moves().len(), pda.moves().len());
        }
        _ => {}
    }
}
