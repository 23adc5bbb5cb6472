//! Views as data for the page. It builds elements from them, so no text ever passes as markup.

use serde_json::{Value, json};

use crate::cyk;
use crate::pda::Run;
use crate::render::scene::{Shape, path_data};
use crate::render::{Block, Text, pictures, terminal, views};

/// The page gets this much of a block, and of a whole view. A download has everything.
const MAX_ROWS: usize = 2_000;
const MAX_ALTERNATIVES: usize = 100;
const MAX_BLOCKS: usize = 400;
const MAX_POINTERS: usize = 200;

pub(super) fn blocks(blocks: &[Block]) -> Value {
    let cut = (blocks.len() > MAX_BLOCKS).then(|| Block::paragraph("The rest is in the download."));
    blocks.iter().take(MAX_BLOCKS).chain(&cut).map(block).collect()
}

fn head<T>(rows: &[T], most: usize) -> &[T] {
    &rows[..rows.len().min(most)]
}

fn block(block: &Block) -> Value {
    match block {
        Block::Heading(text) => json!({"kind": "heading", "text": text}),
        Block::Paragraph(text) => json!({"kind": "paragraph", "text": text}),
        Block::Table(table) => {
            let (rows, total) = (head(&table.rows, MAX_ROWS), table.rows.len());
            json!({"kind": "table", "header": table.header, "rows": rows, "total": total})
        }
        Block::Rules(rules) => {
            let rule = |(left, rights): &(Text, Vec<Text>)| {
                json!([left, head(rights, MAX_ALTERNATIVES), rights.len()])
            };
            let rows: Value = head(rules, MAX_ROWS).iter().map(rule).collect();
            json!({"kind": "rules", "rows": rows, "total": rules.len()})
        }
        _ if !pictures::is_picture(block) => {
            let lines = terminal::lines(block);
            json!({"kind": "lines", "rows": head(&lines, MAX_ROWS), "total": lines.len()})
        }
        _ => match pictures::of(block) {
            Some(scene) => {
                let shapes: Value = scene.shapes.iter().map(shape).collect();
                json!({"kind": "scene", "size": scene.size, "shapes": shapes})
            }
            None => {
                let text =
                    Text::from("The diagram is too large to draw here. The DOT download has it.");
                json!({"kind": "paragraph", "text": text})
            }
        },
    }
}

fn shape(shape: &Shape) -> Value {
    match shape {
        Shape::Label { at, is_centred, text } => {
            json!({"kind": "label", "at": at, "centred": is_centred, "text": text})
        }
        Shape::Path { points, radius } => {
            json!({"kind": "path", "data": path_data(points, *radius)})
        }
        Shape::Backing { at, size } => json!({"kind": "backing", "at": at, "size": size}),
        Shape::Tip { points } => json!({"kind": "tip", "data": path_data(points, 0.0)}),
        Shape::Frame { at, size, radius, is_marked, node } => json!({
            "kind": "frame",
            "at": at,
            "size": size,
            "radius": radius,
            "marked": is_marked,
            "node": node,
        }),
    }
}

/// What the page shows at each moment of a run.
pub(super) fn configurations(run: &Run<'_>) -> Value {
    let speller = run.pda().speller();
    let moments = run.glimpses(views::runs::STACK_DEPTH).enumerate();
    let steps = moments.map(|(index, (now, height))| {
        let stack: Vec<_> = now.stack.iter().map(|&symbol| speller.symbol(symbol)).collect();
        let next = run.moves().get(index).map(|step| views::automata::move_text(&speller, step));
        json!({
            "state": now.state.index(),
            "name": speller.state(now.state),
            "position": now.position,
            "height": height,
            "stack": stack,
            "next": next,
        })
    });
    steps.collect()
}

/// The cells of a CYK table, by length and then by start.
pub(super) fn triangle(table: &cyk::Table) -> Value {
    let cell = |start: usize, length: usize| {
        let entries = table.cell(start, length).iter();
        let symbols: Vec<_> = entries.map(|(id, _)| table.grammar().spell(*id)).collect();
        let pointers = table.back_pointers(start, length);
        let shown = head(&pointers, MAX_POINTERS).iter().map(|&pointer| {
            json!({"production": views::cyk::pointer(table, pointer), "split": pointer.split})
        });
        json!({"symbols": symbols, "pointers": shown.collect::<Value>(), "total": pointers.len()})
    };
    let size = table.word().len();
    let row =
        |length: usize| (0..=size - length).map(|start| cell(start, length)).collect::<Value>();
    (1..=size).map(row).collect()
}
