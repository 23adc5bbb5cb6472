//! Large graphs and those of item sets, in layers. This is the only file that knows the layout crate.

use graphlay::{Direction, GraphBuilder, LayoutOptions, Node, Shape, Size};

use super::geometry::Figure;
use super::{Diagram, Edge, Label, Measured, Route};
use crate::render::scene::{Point, cell_size};

pub(super) fn arrange<'a>(measured: &Measured<'a>) -> Option<Diagram<'a>> {
    let (graph, mut builder) = (measured.graph, GraphBuilder::new());
    let add_state = |figure: &Figure| {
        let size = Size::new(2.0 * figure.half.0, 2.0 * figure.half.1);
        let shape = if figure.is_round { Shape::Ellipse } else { Shape::default() };
        builder.add_node(Node { size, shape, ..Node::default() })
    };
    let states: Vec<_> = measured.figures.iter().map(add_state).collect();
    // Laid out away from the start, each state stands about as far right as it is from it.
    let ranks = measured.ranks();
    // A label is a node in the middle of its edge, so it has room and cannot drift away from it.
    for (&(from, to, _), lines) in graph.edges.iter().zip(&measured.labels) {
        let (width, height) = cell_size(lines);
        let label = builder.add_box(Size::new(width + 6.0, height));
        let (near, far) = if ranks[from] > ranks[to] { (to, from) } else { (from, to) };
        builder.connect(states[near], label);
        if from == to {
            builder.connect(states[near], label);
        } else {
            builder.connect(label, states[far]);
        }
    }
    // This keeps the room for the arrow to the start state.
    let entry = builder.add_box(Size::new(8.0, 8.0));
    builder.connect(entry, states[graph.start]);
    let mut options = LayoutOptions::layered_default();
    options.direction = Direction::LeftRight;
    (options.spacing.layer_gap, options.spacing.node_gap) = (26.0, 14.0);
    let placed = graphlay::layout(&builder.build(), &options).ok()?;

    let mut centres = placed.nodes.iter().map(|node| (node.center.x, node.center.y));
    let figures = measured.figures.iter().zip(centres.by_ref());
    let figures = figures.map(|(&figure, centre)| Figure { centre, ..figure }).collect();
    let mut edges = Vec::new();
    for (index, (&(from, to, _), centre)) in graph.edges.iter().zip(centres).enumerate() {
        let [mut points, mut rest]: [Vec<Point>; 2] = [2 * index, 2 * index + 1]
            .map(|half| placed.edges[half].points.iter().map(|point| (point.x, point.y)).collect());
        if from == to {
            rest.reverse();
        }
        points.extend(rest);
        if ranks[from] > ranks[to] {
            points.reverse();
        }
        points.dedup();
        let lines = measured.labels[index].clone();
        edges.push(Edge { route: Route::Through(points), lines, label: Label::Upon(centre) });
    }
    Some(Diagram { graph, figures, edges, entry: 180.0 })
}
