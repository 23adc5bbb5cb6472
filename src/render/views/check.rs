//! The properties of a source.

use super::automata::move_text;
use super::grammar::{nonterminals, production, symbol};
use crate::analysis::{ChomskyType, Properties, cnf_violation, gnf_violation};
use crate::grammar::{Grammar, Production, UnrestrictedGrammar};
use crate::language::Class;
use crate::pda::{Acceptance, Pda};
use crate::render::{Block, Cell, Style, Table, Text, text};
use crate::text::counted;

/// A longer list of nonterminals is cut short; the JSON has them all.
const MAX_NAMES: usize = 30;

fn one(text: impl Into<Text>) -> Cell {
    vec![text.into()]
}

fn language(properties: &Properties) -> Cell {
    let size = if properties.is_finite { "finite" } else { "infinite" };
    one(match properties.shortest_length {
        None => "empty".to_owned(),
        Some(0) => format!("{size}, with ε"),
        Some(u64::MAX) => format!("{size}; its shortest word has more than 10^19 terminals"),
        Some(length) => {
            format!("{size}; its shortest word has {}", counted(length as usize, "terminal"))
        }
    })
}

fn chomsky_type(kind: &ChomskyType) -> Cell {
    let name =
        ["unrestricted", "context-sensitive", "context-free", "regular"][usize::from(kind.number)];
    let obstacle = kind
        .obstacle
        .iter()
        .map(|obstacle| format!("not {}, since {obstacle}", kind.number + 1).into());
    std::iter::once(format!("{} ({name})", kind.number).into()).chain(obstacle).collect()
}

pub(crate) fn grammar(grammar: &Grammar, properties: &Properties) -> Block {
    let sizes = [
        (grammar.productions().len(), "production"),
        (grammar.nonterminal_count(), "nonterminal"),
        (grammar.used_terminals().len(), "terminal"),
    ];
    let form = |violation: Option<&Production>| {
        one(violation.map_or(Style::Good.of("yes"), |own| text!["no: ", production(grammar, own)]))
    };
    let list = |members| nonterminals(grammar, members, MAX_NAMES);
    Block::facts([
        ("start symbol", one(symbol(grammar, grammar.start()))),
        ("size", one(sizes.map(|(count, noun)| counted(count, noun)).join(", "))),
        ("language", language(properties)),
        ("Chomsky type", chomsky_type(&ChomskyType::of(grammar))),
        ("Chomsky normal form", form(cnf_violation(grammar))),
        ("Greibach normal form", form(gnf_violation(grammar))),
        ("nullable", list(&properties.nullable)),
        ("left-recursive", list(&properties.left_recursive)),
        ("cyclic", list(&properties.cyclic)),
        ("useless", list(&properties.useless)),
    ])
}

pub(crate) fn unrestricted(grammar: &UnrestrictedGrammar) -> Block {
    Block::facts([
        ("size", one(counted(grammar.rules().count(), "production"))),
        ("Chomsky type", chomsky_type(&ChomskyType::of_unrestricted(grammar))),
    ])
}

/// `properties` are those of the automaton's grammar, if that fitted the budget.
pub(crate) fn pda(pda: &Pda, properties: Option<&Properties>) -> Block {
    let sizes = [
        (pda.states().len(), "state"),
        (pda.moves().len(), "move"),
        (pda.input_symbols().len(), "input symbol"),
        (pda.stack_symbols().len(), "stack symbol"),
    ];
    let speller = pda.speller();
    let determinism = match pda.clash() {
        None => one(Style::Good.of("yes")),
        Some(moves) => std::iter::once("no, these two moves can apply at once:".into())
            .chain(moves.map(|step| move_text(&speller, step)))
            .collect(),
    };
    Block::facts([
        ("size", one(sizes.map(|(count, noun)| counted(count, noun)).join(", "))),
        (
            "accepts by",
            one(if pda.acceptance() == Acceptance::FinalState {
                "final state"
            } else {
                "empty stack"
            }),
        ),
        (
            "language",
            properties.map_or_else(|| one("not examined: its grammar passes the budget"), language),
        ),
        ("deterministic", determinism),
    ])
}

pub(crate) fn classes(classes: &[(Class, Option<bool>)]) -> Block {
    let mut table = Table::new(["class", "member"]);
    for (class, answer) in classes {
        let answer = match answer {
            Some(true) => Style::Good.of("yes"),
            Some(false) => Style::Bad.of("no"),
            None => Style::Muted.of("undecided: the table passes --max-steps or --max-memory"),
        };
        table.push([class.to_string().into(), answer]);
    }
    Block::Table(table)
}
