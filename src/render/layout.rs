//! Laying out a state diagram. This is the only file that knows the layout crate.

use graphlay::{Direction, GraphBuilder, LayoutOptions, Node, Size};

use super::scene::{Point, Scene, Shape, cell_size};
use super::{Cell, Graph, Style};
use crate::groups::FastSet;

/// Past these a diagram is no help to a reader, and slow to lay out.
pub(super) const MAX_NODES: usize = 150;
const MAX_EDGES: usize = 600;

/// An edge shows this many of its lines, and counts the rest.
const MAX_LABEL_LINES: usize = 24;

const RING: f64 = 4.0;
const LOOP_HEIGHT: f64 = 26.0;
const TIP: f64 = 9.0;
const CORNER: f64 = 12.0;

fn shortened(lines: &Cell) -> Cell {
    let more = lines.len().saturating_sub(MAX_LABEL_LINES);
    lines
        .iter()
        .take(MAX_LABEL_LINES)
        .cloned()
        .chain((more > 0).then(|| Style::Muted.of(format!("and {more} more"))))
        .collect()
}

pub(super) fn draw(graph: &Graph) -> Option<Scene> {
    if graph.nodes.len() > MAX_NODES || graph.edges.len() > MAX_EDGES {
        return None;
    }
    let (loops, links): (Vec<_>, Vec<_>) = graph
        .edges
        .iter()
        .map(|(from, to, lines)| (*from, *to, shortened(lines)))
        .partition(|edge| edge.0 == edge.1);
    let loop_label = |node: usize| loops.iter().find(|edge| edge.0 == node).map(|edge| &edge.2);

    let mut builder = GraphBuilder::new();
    let mut ids = Vec::new();
    for (index, node) in graph.nodes.iter().enumerate() {
        let (width, height) = cell_size(&node.lines);
        let is_round = node.lines.len() == 1;
        let size = if is_round {
            Size::new((width + 28.0).max(48.0), 48.0)
        } else {
            Size::new(width + 24.0, height + 18.0)
        };
        let mut placed_node = Node {
            size,
            shape: if is_round { graphlay::Shape::Ellipse } else { graphlay::Shape::default() },
            ..Node::default()
        };
        // Loops are drawn here, above their node, in a margin that the layout keeps free.
        if let Some((width, height)) = loop_label(index).map(|lines| cell_size(lines)) {
            placed_node.margin.cross_neg = LOOP_HEIGHT + height + RING;
            placed_node.margin.along_neg = ((width - size.width) / 2.0).max(0.0);
            placed_node.margin.along_pos = placed_node.margin.along_neg;
        }
        ids.push(builder.add_node(placed_node));
    }
    // Laid out away from the start, each state stands about as far right as it is from it.
    let ranks = ranks(graph);
    let points_back = |&(from, to, _): &(usize, usize, Cell)| ranks[from] > ranks[to];
    // A label is a node in the middle of its edge, so it has room and cannot drift away from it.
    for link @ (from, to, lines) in &links {
        let (from, to) = if points_back(link) { (to, from) } else { (from, to) };
        let (width, height) = cell_size(lines);
        let label = builder.add_box(Size::new(width + 6.0, height));
        builder.connect(ids[*from], label);
        builder.connect(label, ids[*to]);
    }
    let entry = builder.add_box(Size::new(1.0, 1.0));
    builder.connect(entry, ids[graph.start]);
    let mut options = LayoutOptions::layered_default();
    options.direction = Direction::LeftRight;
    (options.spacing.layer_gap, options.spacing.node_gap) = (26.0, 14.0);
    let placed = graphlay::layout(&builder.build(), &options).ok()?;

    let mut scene = Scene::default();
    for (index, (node, place)) in graph.nodes.iter().zip(&placed.nodes).enumerate() {
        let ((x, y), (width, height)) =
            ((place.center.x, place.center.y), (place.size.width, place.size.height));
        let is_round = node.lines.len() == 1;
        for inset in [0.0, RING].into_iter().take(1 + usize::from(node.is_final)) {
            let (at, size) = (
                (x - width / 2.0 + inset, y - height / 2.0 + inset),
                (width - 2.0 * inset, height - 2.0 * inset),
            );
            scene.shapes.push(Shape::Frame {
                at,
                size,
                radius: if is_round { size.1 / 2.0 } else { 6.0 },
                is_marked: node.is_marked,
                node: Some(index),
            });
        }
        let (text_width, text_height) = cell_size(&node.lines);
        scene.write(
            &node.lines,
            (if is_round { x } else { x - text_width / 2.0 }, y - text_height / 2.0),
            is_round,
        );
        if let Some(lines) = loop_label(index) {
            let (top, dip) = (y - height / 2.0, if is_round { 2.5 } else { 0.0 });
            arrow(
                &mut scene,
                vec![
                    (x - 11.0, top + dip),
                    (x - 16.0, top - LOOP_HEIGHT),
                    (x + 16.0, top - LOOP_HEIGHT),
                    (x + 11.0, top + dip),
                ],
                16.0,
            );
            caption(&mut scene, lines, (x, top - LOOP_HEIGHT - RING - cell_size(lines).1 / 2.0));
        }
    }
    for (index, halves) in placed.edges.chunks(2).enumerate() {
        let mut points: Vec<Point> =
            halves.iter().flat_map(|half| &half.points).map(|point| (point.x, point.y)).collect();
        if links.get(index).is_some_and(points_back) {
            points.reverse();
        }
        arrow(&mut scene, points, CORNER);
    }
    for ((_, _, lines), place) in links.iter().zip(&placed.nodes[graph.nodes.len()..]) {
        caption(&mut scene, lines, (place.center.x, place.center.y));
    }
    Some(cropped(scene))
}

/// The order in which a breadth-first search from the start finds the nodes.
fn ranks(graph: &Graph) -> Vec<usize> {
    let mut found = FastSet::from_iter([graph.start]);
    let mut next = 0;
    while let Some(&node) = found.get_index(next) {
        found.extend(graph.edges.iter().filter(|edge| edge.0 == node).map(|edge| edge.1));
        next += 1;
    }
    (0..graph.nodes.len()).map(|node| found.insert_full(node).0).collect()
}

/// An edge's label around `centre`, on a backing that hides the line behind it.
fn caption(scene: &mut Scene, lines: &Cell, centre: Point) {
    let (width, height) = cell_size(lines);
    let at = (centre.0 - width / 2.0, centre.1 - height / 2.0);
    scene.shapes.push(Shape::Backing { at: (at.0 - 3.0, at.1), size: (width + 6.0, height) });
    scene.write(lines, at, false);
}

fn arrow(scene: &mut Scene, mut points: Vec<Point>, radius: f64) {
    points.dedup();
    if let [.., (from_x, from_y), (x, y)] = points[..] {
        let length = (x - from_x).hypot(y - from_y);
        let (dx, dy) = ((x - from_x) / length * TIP, (y - from_y) / length * TIP);
        scene.shapes.push(Shape::Path { points, radius });
        scene.shapes.push(Shape::Tip {
            points: [
                (x, y),
                (x - dx - 0.4 * dy, y - dy + 0.4 * dx),
                (x - dx + 0.4 * dy, y - dy - 0.4 * dx),
            ],
        });
    }
}

/// Moves the scene to the origin, and gives it the size of what is in it.
fn cropped(scene: Scene) -> Scene {
    let corners = scene.shapes.iter().flat_map(|shape| match shape {
        Shape::Label { at, is_centred, text } => {
            let (width, height) = cell_size(std::slice::from_ref(text));
            let left = at.0 - if *is_centred { width / 2.0 } else { 0.0 };
            vec![(left, at.1 - height / 2.0), (left + width, at.1 + height / 2.0)]
        }
        Shape::Path { points, .. } => points.clone(),
        Shape::Tip { points } => points.to_vec(),
        Shape::Frame { at, size, .. } | Shape::Backing { at, size } => {
            vec![*at, (at.0 + size.0, at.1 + size.1)]
        }
    });
    let (low, high) = corners
        .fold(((f64::MAX, f64::MAX), (f64::MIN, f64::MIN)), |(low, high), (x, y)| {
            ((low.0.min(x), low.1.min(y)), (high.0.max(x), high.1.max(y)))
        });
    Scene {
        size: (high.0 - low.0, high.1 - low.1),
        shapes: scene.shapes.into_iter().map(|shape| shape.moved((-low.0, -low.1))).collect(),
    }
}
