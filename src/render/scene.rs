//! Pictures as plain shapes, which SVG, TikZ and the workbench all draw alike.
//!
//! All text is in a fixed-width font, so sizes follow from counting columns.

use std::fmt::Write;

use super::document::{parents, tree_columns};
use super::{Block, Cell, Outline, Style, Table, Text, layout, terminal};

pub(super) const FONT_SIZE: f64 = 14.0;
pub(super) const COLUMN: f64 = 8.5;
pub(super) const LINE: f64 = 19.0;

const LEVEL: f64 = 48.0;
const PADDING: f64 = 7.0;
const SPACING: f64 = 28.0;

/// A larger tree is drawn as an outline.
const MAX_TREE_NODES: usize = 3_000;

pub(super) type Point = (f64, f64);

#[derive(Clone, Debug)]
pub(crate) enum Shape {
    /// `at` is the middle of the text's left edge, or of the whole text if it is centred.
    Label { at: Point, is_centred: bool, text: Text },
    /// Straight lines, with corners that are rounded by `radius`.
    Path { points: Vec<Point>, radius: f64 },
    /// A patch in the colour of the page.
    Backing { at: Point, size: Point },
    /// A filled triangle.
    Tip { points: [Point; 3] },
    /// `node` is the index of the graph's node that it stands for.
    Frame { at: Point, size: Point, radius: f64, is_marked: bool, node: Option<usize> },
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Scene {
    pub(crate) size: Point,
    pub(crate) shapes: Vec<Shape>,
}

pub(super) fn cell_size(cell: &[Text]) -> Point {
    let columns = |line: &Text| {
        line.width() - line.spans().filter(|&(style, _)| style == Style::Arrow).count()
    };
    (cell.iter().map(columns).max().unwrap_or(0) as f64 * COLUMN, cell.len() as f64 * LINE)
}

impl Scene {
    /// The picture of a block; `None` for a graph that is too large to lay out.
    pub(crate) fn of(block: &Block) -> Option<Self> {
        Some(match block {
            Block::Graph(graph) => layout::draw(graph)?,
            Block::Trees(trees) if Self::can_draw(trees) => {
                Self::arranged(trees.iter().map(Self::tree), false)
            }
            Block::Table(table) if !table.header.is_empty() => Self::table(table),
            Block::Triangle(letters, rows) => Self::triangle(letters, rows),
            Block::Heading(title) => Self::lines(&[title.clone().styled(Style::Strong)]),
            _ => Self::lines(&terminal::lines(block)),
        })
    }

    pub(crate) fn can_draw(trees: &[Outline]) -> bool {
        trees.iter().all(|tree| tree.len() <= MAX_TREE_NODES)
    }

    /// The scenes one below the other, or one beside the other.
    pub(super) fn arranged(scenes: impl Iterator<Item = Self>, is_vertical: bool) -> Self {
        let mut all = Self::default();
        for scene in scenes {
            let gap = if all.shapes.is_empty() { 0.0 } else { SPACING };
            let (dx, dy) = if is_vertical {
                (0.0, all.size.1 + gap / 2.0)
            } else {
                (all.size.0 + 2.0 * gap, 0.0)
            };
            all.size = (all.size.0.max(dx + scene.size.0), all.size.1.max(dy + scene.size.1));
            all.shapes.extend(scene.shapes.into_iter().map(|shape| shape.moved((dx, dy))));
        }
        all
    }

    /// Sets lines below each other, with the block's top left corner, or its top centre, at `at`.
    pub(super) fn write(&mut self, lines: &[Text], at: Point, is_centred: bool) {
        for (index, text) in lines.iter().enumerate().filter(|(_, text)| text.width() > 0) {
            self.shapes.push(Shape::Label {
                at: (at.0, at.1 + (index as f64 + 0.5) * LINE),
                is_centred,
                text: text.clone(),
            });
        }
    }

    fn lines(lines: &[Text]) -> Self {
        let mut scene = Self { size: cell_size(lines), shapes: Vec::new() };
        scene.write(lines, (0.0, 0.0), false);
        scene
    }

    fn boxed(&mut self, cell: &[Text], at: Point, size: Point, is_centred: bool) {
        self.shapes.push(Shape::Frame { at, size, radius: 0.0, is_marked: false, node: None });
        let left = if is_centred { size.0 / 2.0 } else { PADDING };
        self.write(cell, (at.0 + left, at.1 + (size.1 - cell_size(cell).1) / 2.0), is_centred);
        self.size = (self.size.0.max(at.0 + size.0), self.size.1.max(at.1 + size.1));
    }

    fn table(table: &Table) -> Self {
        let widths = table.column_widths();
        let header: Vec<Cell> =
            table.header.iter().map(|head| vec![head.clone().styled(Style::Strong)]).collect();
        let mut scene = Self::default();
        for row in std::iter::once(&header).chain(&table.rows) {
            let (mut left, top) = (0.0, scene.size.1);
            let height = row.iter().map(Vec::len).max().unwrap_or(0).max(1) as f64 * LINE + PADDING;
            for (cell, &columns) in row.iter().zip(&widths) {
                let width = columns as f64 * COLUMN + 2.0 * PADDING;
                scene.boxed(cell, (left, top), (width, height), false);
                left += width;
            }
        }
        scene
    }

    /// Each cell stands centred above the terminals that it covers.
    fn triangle(letters: &[Text], rows: &[Vec<Cell>]) -> Self {
        let sizes =
            rows.iter().flatten().map(|cell| cell_size(cell).0).chain([cell_size(letters).0]);
        let width = sizes.fold(3.0 * COLUMN, f64::max) + 2.0 * PADDING;
        let mut scene = Self::default();
        for (index, row) in rows.iter().enumerate().rev() {
            let (top, height) = (
                scene.size.1,
                row.iter().map(Vec::len).max().unwrap_or(0).max(1) as f64 * LINE + 2.0 * PADDING,
            );
            for (start, cell) in row.iter().enumerate() {
                scene.boxed(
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

    fn tree(outline: &Outline) -> Self {
        let (centres, columns) = tree_columns(outline, 3);
        let middle = |node: usize| {
            let is_even = outline[node].1.width().is_multiple_of(2);
            (
                (centres[node] as f64 + if is_even { 1.0 } else { 0.5 }) * COLUMN,
                outline[node].0 as f64 * LEVEL + LINE / 2.0,
            )
        };
        let mut scene = Self::default();
        for (node, parent) in parents(outline).into_iter().enumerate() {
            let (x, y) = middle(node);
            if let Some((above_x, above_y)) = parent.map(middle) {
                scene.shapes.push(Shape::Path {
                    points: vec![(above_x, above_y + LINE / 2.0), (x, y - LINE / 2.0)],
                    radius: 0.0,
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
}

impl Shape {
    pub(super) fn moved(mut self, by: Point) -> Self {
        let points = match &mut self {
            Self::Label { at, .. } | Self::Frame { at, .. } | Self::Backing { at, .. } => {
                std::slice::from_mut(at)
            }
            Self::Path { points, .. } => points,
            Self::Tip { points } => &mut points[..],
        };
        points.iter_mut().for_each(|point| *point = (point.0 + by.0, point.1 + by.1));
        self
    }
}

/// A polyline with round corners, as the start and then a `(line end, corner, curve end)` for each.
pub(super) fn rounded(points: &[Point], radius: f64) -> Vec<[Point; 3]> {
    let toward = |from: Point, to: Point| {
        let share = (radius / (to.0 - from.0).hypot(to.1 - from.1)).min(0.5);
        (from.0 + (to.0 - from.0) * share, from.1 + (to.1 - from.1) * share)
    };
    points
        .windows(3)
        .map(|turn| [toward(turn[1], turn[0]), turn[1], toward(turn[1], turn[2])])
        .collect()
}

/// The `d` of an SVG path.
pub(crate) fn path_data(points: &[Point], radius: f64) -> String {
    let point = |(x, y): Point| format!("{x:.1},{y:.1}");
    let mut data = format!("M{}", point(points[0]));
    for [line, corner, curve] in rounded(points, radius) {
        let _ = write!(data, "L{}Q{} {}", point(line), point(corner), point(curve));
    }
    data + "L" + &point(points[points.len() - 1])
}
