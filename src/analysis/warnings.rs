//! Warnings about symbols that cannot do what their author meant.

use super::{Shortest, sets};
use crate::diagnostic::{Diagnostic, closest};
use crate::grammar::{Grammar, Mention};

/// Each suggestion looks at every name, so only the first few warnings get one.
const MAX_SUGGESTIONS: usize = 20;

pub(crate) fn warnings(grammar: &Grammar, mentions: &[Option<Mention>]) -> Vec<Diagnostic> {
    let (shortest, reachable) = (Shortest::new(grammar), sets::reachable(grammar));
    let start = grammar.spell(grammar.start());
    let mut warnings = Vec::new();
    for (nonterminal, mention) in grammar.nonterminals().zip(mentions) {
        let Some(Mention { span, defines }) = mention else { continue };
        if *defines
            && shortest.is_productive(nonterminal)
            && reachable.contains(nonterminal.index())
        {
            continue;
        }
        let name = grammar.spell(nonterminal);
        let warning = if !defines {
            let defined = (grammar.nonterminals())
                .filter(|&other| !grammar.productions_of(other).is_empty())
                .map(|other| grammar.name(other));
            let help = match (warnings.len() < MAX_SUGGESTIONS)
                .then(|| closest(grammar.name(nonterminal), defined))
            {
                Some(Some(similar)) => format!("did you mean `{similar}`?"),
                _ => "give it a rule, or put it in quotes if it is a terminal".to_owned(),
            };
            Diagnostic::warning(format!("`{name}` has no rules, so it derives nothing"))
                .with_help(help)
        } else if !shortest.is_productive(nonterminal)
            && !grammar.productions_of(nonterminal).is_empty()
        {
            let effect =
                if nonterminal == grammar.start() { ", so the language is empty" } else { "" };
            Diagnostic::warning(format!("`{name}` derives no word{effect}"))
                .with_help("each of its alternatives needs a nonterminal that never finishes")
        } else if !reachable.contains(nonterminal.index()) {
            Diagnostic::warning(format!(
                "`{name}` cannot be reached from the start symbol `{start}`"
            ))
            .with_help("use it in a rule, remove it, or pick another start symbol with --start")
        } else {
            continue;
        };
        warnings.push(warning.at(span.clone()));
    }
    warnings
}
