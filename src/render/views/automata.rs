//! Automata, their constructions and their runs.

use super::grammar::{self, arrow};
use super::steps;
use super::traces::rest_of;
use crate::groups::FastMap;
use crate::pda::{Acceptance, Configuration, Construction, Move, Pda, Run, Speller, Translation};
use crate::render::document::GraphNode;
use crate::render::terminal::padded;
use crate::render::{Block, Cell, Graph, Style, Table, Text, text};
use crate::text::counted;

/// A configuration shows this much of the top of its stack.
pub(crate) const STACK_DEPTH: usize = 24;

fn condition(speller: &Speller<'_>, step: &Move) -> Text {
    text![
        Style::Terminal.of(speller.read(&step.read)),
        ", ",
        Style::Nonterminal.of(speller.stack(&step.pop))
    ]
}

fn sides(speller: &Speller<'_>, step: &Move) -> (Text, Text) {
    let [from, to] =
        [step.from, step.to].map(|state| text![Style::Code.of(speller.state(state)), ", "]);
    (from.and(condition(speller, step)), to.and(Style::Nonterminal.of(speller.stack(&step.push))))
}

pub(crate) fn move_text(speller: &Speller<'_>, step: &Move) -> Text {
    let (left, right) = sides(speller, step);
    text![left, arrow(), right]
}

fn move_lines(pda: &Pda, moves: &[Move]) -> Vec<Text> {
    let speller = pda.speller();
    let sides: Vec<_> = moves.iter().map(|step| sides(&speller, step)).collect();
    let width =
        sides.iter().map(|(left, _)| left.width()).filter(|&width| width <= 32).max().unwrap_or(0);
    sides.into_iter().map(|(left, right)| text![padded(left, width), arrow(), right]).collect()
}

fn directives(pda: &Pda) -> Vec<Text> {
    pda.speller().directives().iter().map(|line| Style::Muted.of(line)).collect()
}

/// On a terminal this block reads back as the same automaton.
pub(crate) fn moves(pda: &Pda) -> Block {
    Block::Lines([directives(pda), move_lines(pda, pda.moves())].concat())
}

/// A row for each state and top of the stack, and a column for each input.
pub(crate) fn transition_table(pda: &Pda) -> Vec<Block> {
    let speller = pda.speller();
    let mut reads: Vec<_> =
        pda.moves().iter().map(|step| (step.read.is_empty(), &step.read)).collect();
    reads.sort_unstable();
    reads.dedup();
    let mut rows: FastMap<_, Vec<Cell>> = FastMap::default();
    for step in pda.moves() {
        let cells =
            rows.entry((step.from, &step.pop)).or_insert_with(|| vec![Cell::new(); reads.len()]);
        cells[reads.partition_point(|&read| read < (step.read.is_empty(), &step.read))]
            .push(sides(&speller, step).1);
    }
    rows.sort_by(|a, _, b, _| a.0.cmp(&b.0));
    let header = ["state".into(), "pop".into()]
        .into_iter()
        .chain(reads.iter().map(|(_, read)| Style::Terminal.of(speller.read(read))));
    let rows = rows.into_iter().map(|((state, pop), cells)| {
        [
            vec![
                vec![Style::Code.of(speller.state(state))],
                vec![Style::Nonterminal.of(speller.stack(pop))],
            ],
            cells,
        ]
        .concat()
    });
    vec![
        Block::Lines(directives(pda)),
        Block::Table(Table { rows: rows.collect(), ..Table::new(header) }),
    ]
}

pub(crate) fn diagram(pda: &Pda) -> Block {
    let speller = pda.speller();
    let mut edges: FastMap<(usize, usize), Cell> = FastMap::default();
    for step in pda.moves() {
        let label = text![
            condition(&speller, step),
            arrow(),
            Style::Nonterminal.of(speller.stack(&step.push))
        ];
        edges.entry((step.from.index(), step.to.index())).or_default().push(label);
    }
    let nodes = pda.states().map(|state| GraphNode {
        lines: vec![Style::Code.of(pda.state_name(state))],
        is_final: pda.is_final(state),
        is_marked: false,
    });
    let edges = edges.into_iter().map(|((from, to), lines)| (from, to, lines)).collect();
    Block::Graph(Graph { nodes: nodes.collect(), start: pda.start().index(), edges })
}

pub(crate) fn construction(title: &str, built: &Construction) -> Vec<Block> {
    let mut blocks = steps::view(built.preparation());
    blocks.push(Block::heading(title));
    for (reason, moves) in built.parts() {
        blocks.push(Block::paragraph(reason));
        blocks.extend((!moves.is_empty()).then(|| Block::Lines(move_lines(built.pda(), moves))));
    }
    blocks
}

pub(crate) fn translation(translation: &Translation) -> Vec<Block> {
    let Translation { grammar, normal, moves: origins } = translation;
    let speller = normal.speller();
    let mut table = Table::new(["production", "from"]);
    for (production, origin) in grammar.productions().iter().zip(origins) {
        let from = match origin {
            Some(at) => move_text(&speller, &normal.moves()[*at]),
            None if production.left() == grammar.start() => "emptying the first stack".into(),
            None => "popping one symbol, and then the rest".into(),
        };
        table.push([grammar::production(grammar, production), from]);
    }
    let mut blocks = vec![
        Block::heading("1. Bring the automaton into shape"),
        Block::paragraph(
            "It must accept by empty stack, begin with one symbol on the stack, and pop at most one symbol in a move.",
        ),
        moves(normal),
        Block::heading("2. Turn moves into productions"),
        Block::paragraph(
            "The nonterminal <p,X,q> derives the inputs on which the automaton gets from state p, with X on top, to state q \
             with that X gone. A move gives one production for each choice of the states in between. Only triples that occur \
             in an accepting computation are kept.",
        ),
        Block::Table(table),
        Block::heading("The grammar"),
    ];
    blocks.extend(grammar::view(grammar));
    blocks
}

/// `⟨state, remaining input, stack⟩`.
fn configuration(run: &Run<'_>, speller: &Speller<'_>, now: &Configuration, height: usize) -> Text {
    let hidden = if height > now.stack.len() { " …" } else { "" };
    let stack = Style::Nonterminal.of(speller.stack(&now.stack) + hidden);
    text![
        "⟨",
        Style::Code.of(speller.state(now.state)),
        ", ",
        rest_of(run.word(), now.position, "ε"),
        ", ",
        stack,
        "⟩"
    ]
}

pub(crate) fn run(run: &Run<'_>) -> Vec<Block> {
    let speller = run.pda().speller();
    let mut table = Table::new(["", "configuration", "by the move"]);
    for (index, (now, height)) in run.glimpses(STACK_DEPTH).enumerate() {
        let step = index.checked_sub(1).map(|before| move_text(&speller, run.moves()[before]));
        table.push([
            Style::Muted.of(if index == 0 { "" } else { "⊢" }),
            configuration(run, &speller, &now, height),
            step.unwrap_or_default(),
        ]);
    }
    vec![Block::Table(table), run_verdict(run)]
}

pub(crate) fn run_verdict(run: &Run<'_>) -> Block {
    let by_state = run.pda().acceptance() == Acceptance::FinalState;
    let goal = if by_state { "in a final state" } else { "with an empty stack" };
    let (word, read) = (run.word(), run.moves().iter().map(|step| step.read.len()).sum::<usize>());
    Block::Paragraph(match run.is_accepting() {
        true => text![
            Style::Good.of("Accepted"),
            format!(": the input is read, and the computation ends {goal}.")
        ],
        false if read == word.len() => text![
            Style::Bad.of("Rejected"),
            format!(": the input can be read, but no computation ends {goal}.")
        ],
        false => text![
            Style::Bad.of("Rejected"),
            format!(
                ": no computation gets further than this one, which reads {} and stops at ",
                counted(read, "terminal")
            ),
            super::words::piece(word.piece(read)),
            if word.terminal(read).is_some() { "." } else { ", which no move reads." },
        ],
    })
}
