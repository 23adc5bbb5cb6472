//! Blocks as data for the page. It builds elements from them, so no text ever passes as markup.

use serde_json::{Value, json};

use crate::render::scene::{Scene, Shape, path_data};
use crate::render::{Block, Text, plain_lines};

/// The page gets this much of a block, and of a whole view. A download has everything.
const MAX_ROWS: usize = 2_000;
const MAX_ALTERNATIVES: usize = 100;
const MAX_BLOCKS: usize = 400;

pub(super) fn blocks(blocks: &[Block]) -> Value {
    let cut = (blocks.len() > MAX_BLOCKS).then(|| Block::paragraph("The rest is in the download."));
    blocks.iter().take(MAX_BLOCKS).chain(&cut).map(block).collect()
}

fn head<T>(rows: &[T]) -> &[T] {
    &rows[..rows.len().min(MAX_ROWS)]
}

fn block(block: &Block) -> Value {
    let lines =
        |lines: &[Text]| json!({"kind": "lines", "rows": head(lines), "total": lines.len()});
    match block {
        Block::Heading(text) => json!({"kind": "heading", "text": text}),
        Block::Paragraph(text) => json!({"kind": "paragraph", "text": text}),
        Block::Lines(own) => lines(own),
        Block::Table(table) => {
            json!({"kind": "table", "header": table.header, "rows": head(&table.rows), "total": table.rows.len()})
        }
        Block::Rules(rules) => {
            let rule = |(left, rights): &(Text, Vec<Text>)| {
                json!([left, rights[..rights.len().min(MAX_ALTERNATIVES)], rights.len()])
            };
            json!({"kind": "rules", "rows": head(rules).iter().map(rule).collect::<Value>(), "total": rules.len()})
        }
        Block::Trees(trees) if !Scene::can_draw(trees) => lines(&plain_lines(block)),
        Block::Triangle(..) | Block::Trees(_) | Block::Graph(_) => match Scene::of(block) {
            Some(scene) => {
                json!({"kind": "scene", "size": scene.size, "shapes": scene.shapes.iter().map(shape).collect::<Value>()})
            }
            None => {
                json!({"kind": "paragraph", "text": Text::from("The diagram is too large to draw here. The DOT download has it.")})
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
        Shape::Frame { at, size, radius, is_marked, node } => {
            json!({"kind": "frame", "at": at, "size": size, "radius": radius, "marked": is_marked, "node": node})
        }
    }
}
