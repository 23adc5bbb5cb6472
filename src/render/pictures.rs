//! Drawing blocks as scenes.

use super::diagram::Diagram;
use super::document::{parents, tree_columns};
use super::scene::{COLUMN, LINE, Part, Point, Scene, Shape, cell_size};
use super::{Block, Cell, Outline, Style, Table, Text, terminal};

const LEVEL: f64 = 48.0;
const PADDING: f64 = 7.0;

/// A larger tree is drawn as an outline.
const MAX_TREE_NODES: usize = 3_000;

/// Whether the block is drawn even in a format that can set text and tables.
pub(crate) fn is_picture(block: &Block) -> bool {
    match block {
        Block::Trees(trees) => trees.iter().all(|tree| tree.len() <= MAX_TREE_NODES),
        _ => matches!(block, Block::Triangle(..) | Block::Graph(_)),
    }
}

/// `None` for a graph that is too large to lay out.
pub(crate) fn of(block: &Block) -> Option<Scene> {
    Some(match block {
        Block::Graph(graph) => Diagram::of(graph)?.scene(),
        Block::Trees(trees) if is_picture(block) => Scene::arranged(trees.iter().map(tree), false),
        Block::Table(rows) if !rows.header.is_empty() => table(rows),
        Block::Triangle(letters, rows) => triangle(letters, rows),
        Block::Heading(title) => lines(&[title.clone().styled(Style::Strong)]),
        _ => lines(&terminal::lines(block)),
    })
}

fn lines(lines: &[Text]) -> Scene {
    let mut scene = Scene { size: cell_size(lines), shapes: Vec::new() };
    scene.write(lines, (0.0, 0.0), false);
    scene
}

fn boxed(scene: &mut Scene, cell: &[Text], at: Point, size: Point, is_centred: bool) {
    scene.shapes.push(Shape::Frame { at, size, radius: 0.0, is_marked: false, part: Part::Other });
    let left = if is_centred { size.0 / 2.0 } else { PADDING };
    scene.write(cell, (at.0 + left, at.1 + (size.1 - cell_size(cell).1) / 2.0), is_centred);
    scene.size = (scene.size.0.max(at.0 + size.0), scene.size.1.max(at.1 + size.1));
}

fn table(table: &Table) -> Scene {
    let widths = table.column_widths();
    let header: Vec<Cell> =
        table.header.iter().map(|head| vec![head.clone().styled(Style::Strong)]).collect();
    let mut scene = Scene::default();
    for row in std::iter::once(&header).chain(&table.rows) {
        let (mut left, top) = (0.0, scene.size.1);
        let height = row.iter().map(Vec::len).max().unwrap_or(0).max(1) as f64 * LINE + PADDING;
        for (cell, &columns) in row.iter().zip(&widths) {
            let width = columns as f64 * COLUMN + 2.0 * PADDING;
            boxed(&mut scene, cell, (left, top), (width, height), false);
            left += width;
        }
    }
    scene
}

/// Each cell stands centred above the terminals that it covers.
fn triangle(letters: &[Text], rows: &[Vec<Cell>]) -> Scene {
    let sizes = rows.iter().flatten().map(|cell| cell_size(cell).0).chain([cell_size(letters).0]);
    let width = sizes.fold(3.0 * COLUMN, f64::max) + 2.0 * PADDING;
    let mut scene = Scene::default();
    for (index, row) in rows.iter().enumerate().rev() {
        let (top, height) = (
            scene.size.1,
            row.iter().map(Vec::len).max().unwrap_or(0).max(1) as f64 * LINE + 2.0 * PADDING,
        );
        for (start, cell) in row.iter().enumerate() {
            boxed(
                &mut scene,
                cell,
                ((start as f64 + index as f64 / 2.0) * width, top),
                (width, height),
                true,
            );
        }
    }
    for (start, letter) in letters.iter().enumerate() {
        scene.write(
            std::slice::from_ref(letter),
            ((start as f64 + 0.5) * width, scene.size.1 + PADDING),
            true,
        );
    }
    scene.size.1 += LINE + PADDING;
    scene
}

fn tree(outline: &Outline) -> Scene {
    let (centres, columns) = tree_columns(outline, 3);
    let middle = |node: usize| {
        let is_even = outline[node].1.width().is_multiple_of(2);
        (
            (centres[node] as f64 + if is_even { 1.0 } else { 0.5 }) * COLUMN,
            outline[node].0 as f64 * LEVEL + LINE / 2.0,
        )
    };
    let mut scene = Scene::default();
    for (node, parent) in parents(outline).into_iter().enumerate() {
        let (x, y) = middle(node);
        if let Some((above_x, above_y)) = parent.map(middle) {
            scene.shapes.push(Shape::Path {
                points: vec![(above_x, above_y + LINE / 2.0), (x, y - LINE / 2.0)],
                radius: 0.0,
                part: Part::Other,
            });
        }
        scene.shapes.push(Shape::Label {
            at: (x, y),
            is_centred: true,
            text: outline[node].1.clone(),
        });
        scene.size = (columns as f64 * COLUMN, scene.size.1.max(y + LINE / 2.0));
    }
    scene
}
