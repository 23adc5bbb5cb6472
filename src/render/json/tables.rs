//! LL and LR tables, their conflicts and their traces as JSON.

use serde_json::{Map, Value, json};

use super::{line_with_trees, merged, production, terminals, word};
use crate::analysis::Lookaheads;
use crate::grammar::{Grammar, NonterminalId, TerminalId};
use crate::tables::{Ending, Example, Trace};
use crate::{ll, lr};

fn example(grammar: &Grammar, example: Option<&Example>) -> Value {
    let Some(example) = example else { return Value::Null };
    let witnesses = example.witnesses.iter().map(|witness| {
        let path = witness.spine.iter().map(|link| merged(production(grammar, link.production), json!({"dot": link.dot})));
        json!({"word": word(witness.tree.word()), "read": witness.position, "has_lookahead": witness.has_lookahead, "derivation": path.collect::<Value>()})
    });
    json!({"prefix": terminals(grammar.alphabet(), &example.prefix), "barred": example.is_barred, "witnesses": witnesses.collect::<Value>()})
}

pub(crate) fn ll_table(table: &ll::Table, examples: &[Option<Example>], has_rows: bool) -> Value {
    let (grammar, sets) = (table.grammar(), table.lookaheads());
    let strings = |strings: Vec<&[TerminalId]>| {
        strings.into_iter().map(|string| terminals(grammar.alphabet(), string)).collect::<Value>()
    };
    let family = |of: fn(&Lookaheads, NonterminalId) -> Vec<&[TerminalId]>| {
        grammar
            .nonterminals()
            .map(|n| (grammar.name(n).to_owned(), strings(of(sets, n))))
            .collect::<Map<_, _>>()
    };
    let conflicts = table.conflicts().iter().enumerate().map(|(at, conflict)| {
        json!({
            "nonterminal": grammar.name(conflict.nonterminal), "lookahead": terminals(grammar.alphabet(), &conflict.lookahead),
            "productions": conflict.productions.iter().map(|&id| production(grammar, id)).collect::<Value>(),
            "example": example(grammar, examples.get(at).and_then(Option::as_ref)),
        })
    });
    let rows = table.rows().iter().map(|row| {
        let entries = row.entries.iter().map(|&(look, id)| json!({"lookahead": terminals(grammar.alphabet(), sets.strings.get(look)), "production": production(grammar, id)}));
        json!({"nonterminal": grammar.name(row.nonterminal), "context": strings(sets.strings.in_order(&row.context)), "entries": entries.collect::<Value>()})
    });
    let own = json!({"k": sets.k(), "first": family(Lookaheads::first), "follow": family(Lookaheads::follow), "conflicts": conflicts.collect::<Value>()});
    if has_rows { merged(own, json!({"table": rows.collect::<Value>()})) } else { own }
}

pub(crate) fn ll_action(grammar: &Grammar, action: ll::Action) -> Value {
    match action {
        ll::Action::Expand(id) => {
            json!({"action": "expand", "production": production(grammar, id)})
        }
        ll::Action::Match => json!({"action": "match"}),
    }
}

pub(crate) fn lr_action(grammar: &Grammar, action: lr::Action) -> Value {
    match action {
        lr::Action::Shift(state) => json!({"action": "shift", "state": state}),
        lr::Action::Reduce(id) => {
            json!({"action": "reduce", "production": production(grammar, id)})
        }
        lr::Action::Accept => json!({"action": "accept"}),
    }
}

pub(crate) fn lr_table(
    table: &lr::Table,
    examples: &[Option<Example>],
    has_rows: bool,
    has_resolutions: bool,
) -> Value {
    let grammar = table.grammar();
    let string = |ids: &[TerminalId]| terminals(grammar.alphabet(), ids);
    let conflicts = table.conflicts().iter().enumerate().map(|(at, conflict)| {
        json!({
            "state": conflict.state, "lookahead": string(&conflict.lookahead),
            "actions": conflict.actions.iter().map(|&action| lr_action(grammar, action)).collect::<Value>(),
            "example": example(grammar, examples.get(at).and_then(Option::as_ref)),
        })
    });
    let mut own = json!({
        "method": table.method().to_string(), "states": table.state_count(), "shift_reduce": table.shift_reduce(),
        "reduce_reduce": table.reduce_reduce(), "resolved": table.resolutions().len(), "conflicts": conflicts.collect::<Value>(),
    });
    if has_rows {
        let row = |state: usize| {
            let actions = table.entries(state).map(|(ahead, action)| {
                merged(json!({"lookahead": string(ahead)}), lr_action(grammar, action))
            });
            let gotos = table.transitions(state).filter_map(|(symbol, to)| {
                Some((grammar.name(symbol.nonterminal()?).to_owned(), to.into()))
            });
            json!({"actions": actions.collect::<Value>(), "goto": gotos.collect::<Map<_, _>>()})
        };
        own["table"] = (0..table.state_count()).map(row).collect();
    }
    if has_resolutions {
        let resolution = |r: &lr::Resolution| json!({"state": r.state, "lookahead": string(&r.lookahead), "production": production(grammar, r.production), "winner": r.winner.map(|action| lr_action(grammar, action))});
        own["resolutions"] = table.resolutions().iter().map(resolution).collect();
    }
    own
}

/// One line: the table's object with the trace's fields.
pub(crate) fn line_with_trace<A: Copy>(
    table: Value,
    trace: &Trace<A>,
    action: impl Fn(A) -> Value,
) -> String {
    let tree = if let Ending::Accepted(tree) = &trace.ending { Some(tree) } else { None };
    let actions: Value = trace.actions.iter().map(|&own| action(own)).collect();
    let more = json!({"accepted": tree.is_some(), "loops": matches!(trace.ending, Ending::Loops), "met_conflict": trace.met_conflict, "trace": actions});
    line_with_trees(&merged(table, more), tree)
}
