//! How an automaton became a grammar.

use super::automata::{move_text, moves, write_fields};
use super::symbols::{one, production};
use crate::error::Result;
use crate::formats::json::MoveEntry;
use crate::grammar::ProductionId;
use crate::pda::{GrammarMethod, Speller, Translation};
use crate::render::json::{Json, values};
use crate::render::{Block, Context, Table, Text, text};

/// The shape that the automaton needs, and what the nonterminals mean.
fn describe(method: GrammarMethod) -> (&'static str, &'static str) {
    match method {
        GrammarMethod::Triples => (
            "It must accept by empty stack, begin with one symbol on the stack, and pop at most one \
             symbol in a move.",
            "The nonterminal <p,X,q> derives the inputs on which the automaton gets from state p, \
             with X on top, to state q with that X gone. A move gives one production for each \
             choice of the states in between.",
        ),
        GrammarMethod::Sipser => (
            "It must have one final state and be able to empty its stack before it accepts, and \
             each move must either push one symbol or pop one. Only an empty stack counts there.",
            "The nonterminal <p,q> derives the inputs on which the automaton gets from state p to \
             state q, from an empty stack to an empty stack. Either its first push is undone by \
             its last move, or the stack is empty on the way, or it makes no move.",
        ),
    }
}

fn source(translation: &Translation, speller: &Speller<'_>, id: ProductionId) -> Text {
    let (grammar, method) = (translation.grammar(), translation.options().method);
    let written = grammar.production(id);
    match (translation.origin(id), translation.closing_move(id), method) {
        (Some(push), Some(pop), _) => {
            text![move_text(speller, push), "  and  ", move_text(speller, pop)]
        }
        (Some(step), None, _) => move_text(speller, step),
        (None, _, GrammarMethod::Sipser) if written.right().is_empty() => "making no move".into(),
        (None, _, GrammarMethod::Sipser) => "an empty stack on the way".into(),
        _ if written.left() == grammar.start() => "emptying the first stack".into(),
        _ => "popping one symbol, and then the rest".into(),
    }
}

pub(super) fn steps(translation: &Translation, context: &mut Context<'_>) -> Result<Vec<Block>> {
    let (grammar, speller) = (translation.grammar(), translation.automaton().speller());
    let rows = (grammar.numbered())
        .map(|(id, _)| vec![one(production(grammar, id)), one(source(translation, &speller, id))]);
    let (options, (shape, meaning)) =
        (translation.options(), describe(translation.options().method));
    let kept = match options.method {
        _ if options.keeps_useless => "All are written, useful or not.",
        GrammarMethod::Triples => "Only triples that occur in an accepting computation are kept.",
        GrammarMethod::Sipser => "Only pairs that occur in an accepting computation are kept.",
    };
    Ok(vec![
        Block::heading("1. Bring the automaton into shape"),
        Block::paragraph(shape),
        moves(translation.automaton(), context)?,
        Block::heading("2. Turn moves into productions"),
        Block::paragraph(format!("{meaning} {kept}")),
        Block::Table(Table::new(["production", "from"], context.collect(rows)?)),
    ])
}

pub(super) fn write_json(json: &mut Json<'_, '_>, translation: &Translation) -> Result<()> {
    let (grammar, pda) = (translation.grammar(), translation.automaton());
    json.object(|json| {
        json.key("automaton")?.object(|json| write_fields(json, pda))?;
        json.key("productions")?.array(grammar.numbered(), |json, (id, _)| {
            json.object(|json| {
                json.fields(values::production(grammar, id))?;
                json.field("move", translation.origin(id).map(|step| MoveEntry::new(pda, step)))?;
                match translation.closing_move(id) {
                    Some(step) => json.field("closing_move", MoveEntry::new(pda, step)),
                    None => Ok(()),
                }
            })
        })
    })
}
