//! Results as JSON. Fields may be added in later versions, and none is removed or changed.

mod tables;

use serde_json::{Map, Value, json};

pub(crate) use self::tables::{line_with_trace, ll_action, ll_table, lr_action, lr_table};
use crate::analysis::{ChomskyType, Properties};
use crate::cyk::{self, Rejection};
use crate::diagnostic::Diagnostic;
use crate::formats::json::{MoveEntry, SymbolEntry, grammar_file};
use crate::grammar::{
    Alphabet, Derivation, Grammar, Node, NonterminalId, Origin, ProductionId, Terminal, TerminalId,
    Tree, Word,
};
use crate::language::{Ambiguity, Bound, Comparison, Which};
use crate::pda::{Construction, Pda, Run};
use crate::transform::Step;

pub(crate) use crate::formats::json::line;

/// `object` with the fields of `more`.
pub(crate) fn merged(mut object: Value, more: Value) -> Value {
    if let (Some(object), Value::Object(more)) = (object.as_object_mut(), more) {
        object.extend(more);
    }
    object
}

pub(crate) fn diagnostic(diagnostic: &Diagnostic) -> Value {
    let place = diagnostic.place();
    json!({
        "severity": diagnostic.severity().to_string(), "message": diagnostic.message(), "help": diagnostic.help(),
        "line": place.map(|place| place.line), "column": place.map(|place| place.column),
        "width": place.map(|place| place.excerpt[place.mark.clone()].chars().count()),
    })
}

pub(crate) fn word(word: &Word) -> Value {
    word.pieces().collect()
}

fn terminals(alphabet: &Alphabet, ids: &[TerminalId]) -> Value {
    let name = |&id: &TerminalId| match alphabet.terminal(id) {
        Terminal::Token(text) => text.clone(),
        Terminal::Set(set) => set.to_string(),
    };
    ids.iter().map(name).collect()
}

fn production(grammar: &Grammar, id: ProductionId) -> Value {
    let production = grammar.production(id);
    let right: Vec<_> =
        production.right().iter().map(|&symbol| SymbolEntry::new(grammar, symbol)).collect();
    json!({"left": grammar.name(production.left()), "right": right})
}

pub(crate) fn steps(steps: &[Step]) -> Value {
    let step = |step: &Step| {
        let added = step.after().numbered().filter(|(_, p)| !matches!(p.origin(), Origin::Kept(_)));
        json!({
            "stage": step.stage().to_string(),
            "added": added.map(|(id, _)| production(step.after(), id)).collect::<Value>(),
            "removed": step.removed().into_iter().map(|id| production(step.before(), id)).collect::<Value>(),
            "grammar": grammar_file(step.after()),
        })
    };
    steps.iter().map(step).collect()
}

pub(crate) fn constructions<'a>(constructions: impl Iterator<Item = &'a Construction>) -> Value {
    let parts = constructions.flat_map(|built| {
        built.parts().map(|(reason, moves)| json!({"reason": reason, "moves": moves.iter().map(|step| MoveEntry::new(built.pda(), step)).collect::<Vec<_>>()}))
    });
    parts.collect()
}

pub(crate) fn chomsky_type(kind: &ChomskyType) -> Value {
    json!({"type": kind.number, "type_obstacle": kind.obstacle})
}

pub(crate) fn language(properties: &Properties) -> Value {
    json!({"empty": properties.shortest_length.is_none(), "finite": properties.is_finite})
}

pub(crate) fn check_grammar(grammar: &Grammar, properties: &Properties) -> Value {
    let names = |set: &[NonterminalId]| {
        set.iter().map(|&nonterminal| grammar.name(nonterminal)).collect::<Value>()
    };
    let own = json!({
        "kind": "grammar", "start": grammar.name(grammar.start()),
        "nonterminals": grammar.nonterminal_count(), "terminals": grammar.used_terminals().len(), "productions": grammar.productions().len(),
        "cnf": properties.is_cnf, "gnf": properties.is_gnf,
        "nullable": names(&properties.nullable), "unproductive": names(&properties.unproductive),
        "unreachable": names(&properties.unreachable), "useless": names(&properties.useless),
        "cyclic": names(&properties.cyclic), "left_recursive": names(&properties.left_recursive),
    });
    merged(merged(own, language(properties)), chomsky_type(&ChomskyType::of(grammar)))
}

pub(crate) fn check_pda(pda: &Pda) -> Value {
    let clash = pda.clash().map(|moves| moves.map(|step| MoveEntry::new(pda, step)));
    json!({"kind": "pda", "states": pda.states().len(), "moves": pda.moves().len(), "deterministic": clash.is_none(), "clash": clash})
}

/// Positions count terminals from 1, like the starts of CYK cells.
pub(crate) fn rejection(word: &Word, rejection: &Rejection) -> Value {
    let at = rejection.position();
    let found = (at < word.len()).then(|| word.piece(at));
    json!({"position": at + 1, "found": found, "expected": terminals(word.alphabet(), rejection.expected()), "could_end": rejection.could_end()})
}

pub(crate) fn cyk_table(table: &cyk::Table, has_pointers: bool) -> Value {
    let (grammar, size) = (table.grammar(), table.word().len());
    let cell = |(start, length): (usize, usize)| {
        let symbols: Map<_, _> = table
            .cell(start, length)
            .iter()
            .map(|(n, trees)| (grammar.name(*n).to_owned(), trees.to_string().into()))
            .collect();
        let cell = json!({"start": start + 1, "length": length, "symbols": symbols});
        let pointer = |pointer: cyk::BackPointer| {
            merged(production(grammar, pointer.production), json!({"split": pointer.split}))
        };
        if has_pointers {
            merged(
                cell,
                json!({"pointers": table.back_pointers(start, length).into_iter().map(pointer).collect::<Value>()}),
            )
        } else {
            cell
        }
    };
    let spans = (1..=size).flat_map(|length| (0..=size - length).map(move |start| (start, length)));
    json!({"accepted": table.is_accepted(), "word": word(table.word()), "cells": spans.map(cell).collect::<Value>()})
}

fn node(node: Node<'_>) -> Value {
    json!({if node.symbol().terminal().is_some() { "terminal" } else { "nonterminal" }: node.label()})
}

/// Written by hand, since serialising nested values would recurse as deep as the tree.
fn push_tree(out: &mut String, tree: &Tree) {
    let mut open = 0;
    for (depth, node) in tree.nodes() {
        out.extend(std::iter::repeat_n("]}", open - depth));
        *out += if out.ends_with('[') { "" } else { "," };
        let is_leaf = node.symbol().terminal().is_some();
        *out += if is_leaf { "{\"terminal\":" } else { "{\"nonterminal\":" };
        match node.label() {
            plain
                if plain
                    .bytes()
                    .all(|byte| byte.is_ascii_alphanumeric() || b"-_ ".contains(&byte)) =>
            {
                out.extend(["\"", plain, "\""])
            }
            other => *out += line(&other).trim_end(),
        }
        *out += if is_leaf { "}" } else { ",\"children\":[" };
        open = depth + usize::from(!is_leaf);
    }
    out.extend(std::iter::repeat_n("]}", open));
}

/// One line: `object`, and `trees` under that name.
pub(crate) fn line_with_trees<'a>(
    object: &Value,
    trees: impl IntoIterator<Item = &'a Tree>,
) -> String {
    let mut out = line(object);
    out.replace_range(out.len() - "}\n".len().., ",\"trees\":[");
    trees.into_iter().for_each(|tree| push_tree(&mut out, tree));
    out + "]}\n"
}

pub(crate) fn derivation(tree: &Tree, order: Derivation) -> Value {
    tree.derivation(order).map(|form| form.into_iter().map(node).collect::<Value>()).collect()
}

pub(crate) fn run(run: &Run<'_>) -> Value {
    let pda = run.pda();
    let configurations = run.configurations().map(|now| {
        json!({"state": pda.state_name(now.state), "read": now.position, "stack": now.stack.iter().map(|&symbol| pda.stack_name(symbol)).collect::<Value>()})
    });
    let moves: Vec<_> = run.moves().iter().map(|step| MoveEntry::new(pda, step)).collect();
    json!({"accepted": run.is_accepting(), "word": word(run.word()), "configurations": configurations.collect::<Value>(), "moves": moves})
}

fn undecided(bound: &Bound) -> Value {
    json!({"verdict": "undecided", "checked_length": bound.length, "error_chance": bound.error_chance, "limit": bound.limit.as_ref().map(ToString::to_string)})
}

pub(crate) fn comparison_line(head: Value, comparison: &Comparison) -> String {
    match comparison {
        Comparison::Equal(proof) => {
            line(&merged(head, json!({"verdict": "equal", "proof": proof.to_string()})))
        }
        Comparison::Undecided(bound) => line(&merged(head, undecided(bound))),
        Comparison::Different(difference) => {
            let own = json!({
                "verdict": "different", "word": word(difference.tree.word()),
                "accepted_by": if difference.accepted_by == Which::First { "first" } else { "second" },
                "shortest": difference.is_shortest, "rejection": rejection(&difference.rejected, &difference.rejection),
            });
            line_with_trees(&merged(head, own), [&difference.tree])
        }
    }
}

pub(crate) fn ambiguity_line(ambiguity: &Ambiguity) -> String {
    match ambiguity {
        Ambiguity::Unambiguous(proof) => {
            line(&json!({"verdict": "unambiguous", "proof": proof.to_string()}))
        }
        Ambiguity::Undecided(bound) => line(&undecided(bound)),
        Ambiguity::Ambiguous(two) => line_with_trees(
            &json!({"verdict": "ambiguous", "word": word(two.trees[0].word()), "shortest": two.is_shortest}),
            &two.trees,
        ),
    }
}
