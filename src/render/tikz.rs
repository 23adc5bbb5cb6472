//! Pictures in TikZ, with no library.

use std::fmt::Write;

use super::diagram::{CORNER, Diagram, ENTRY_LENGTH, Edge, LOOP_SPREAD, Label, RING, Route, Side};
use super::latex_text::inline;
use super::scene::{FONT_SIZE, Point, Scene, Shape, rounded};
use super::{Cell, Graph};
use crate::text::joined;

/// What fits on a page, in points across and down.
const PAGE: Point = (480.0, 640.0);

/// Points for each pixel of a picture that fits. Its text then has the document's size.
const FULL_SCALE: f64 = 0.7;

/// TeX's lengths end at 16,383 points, so coordinates are scaled here and not by TikZ.
#[derive(Clone, Copy)]
struct Scale(f64);

impl Scale {
    fn fitting(size: Point) -> Self {
        Self((PAGE.0 / size.0).min(PAGE.1 / size.1).min(FULL_SCALE))
    }

    fn point(self, (x, y): Point) -> String {
        format!("({:.1},{:.1})", x * self.0, 0.0 - y * self.0)
    }

    fn length(self, pixels: f64) -> String {
        format!("{:.1}pt", pixels * self.0)
    }
}

pub(super) fn picture(scene: &Scene) -> String {
    let scale = Scale::fitting(scene.size);
    let point = |point: Point| scale.point(point);
    let corner = |at: Point, size: Point| point((at.0 + size.0, at.1 + size.1));
    let text_scale = (FONT_SIZE * 1.14 / 10.0 * scale.0).max(0.02);
    let node_style = format!("font=\\ttfamily,inner sep=0pt,scale={text_scale:.3}");
    let mut out =
        format!("\\begin{{tikzpicture}}[x=1pt,y=1pt,every node/.style={{{node_style}}}]\n");
    for shape in &scene.shapes {
        let _ = match shape {
            Shape::Label { at, is_centred, text } => {
                let anchor = if *is_centred { "mid" } else { "mid west" };
                writeln!(
                    out,
                    "\\node[anchor={anchor}] at {} {{{}}};",
                    point(*at),
                    inline(text, true)
                )
            }
            Shape::Path { points, radius, .. } => {
                let (first, last) = (point(points[0]), point(points[points.len() - 1]));
                writeln!(out, "\\draw {first}{} -- {last};", turns(points, *radius, scale))
            }
            Shape::Frame { at, size, .. } => {
                writeln!(out, "\\draw {} rectangle {};", point(*at), corner(*at, *size))
            }
            // Only diagrams have these.
            Shape::Curve { .. } | Shape::Backing { .. } | Shape::Tip { .. } => Ok(()),
        };
    }
    out + "\\end{tikzpicture}\n"
}

fn turns(points: &[Point], radius: f64, scale: Scale) -> String {
    let turns = rounded(points, radius).into_iter().map(|turn| {
        let [line, corner, curve] = turn.map(|point| scale.point(point));
        format!(" -- {line} .. controls {corner} .. {curve}")
    });
    joined(turns, "")
}

/// Each state is a named node, and edges and labels follow it when it is moved.
pub(super) fn diagram(diagram: &Diagram<'_>) -> String {
    let (graph, scale) = (diagram.graph, Scale::fitting(diagram.scene().size));
    let (names, origin) = (node_names(graph), diagram.figures[graph.start].centre);
    let point = |(x, y): Point| (x - origin.0, y - origin.1);
    let [font, line] = [FONT_SIZE, 1.25 * FONT_SIZE].map(|size| (size * scale.0).max(0.5));
    let font = format!("\\fontsize{{{font:.1}}}{{{line:.1}}}\\selectfont");
    let mut out = format!(
        "\\begin{{tikzpicture}}[x=1pt,y=1pt,>=stealth,font={font},\n  \
         every node/.style={{inner sep=0pt,align=left}},\n  \
         final/.style={{double,double distance={}}}]\n",
        scale.length(RING / 2.0)
    );
    for ((node, figure), name) in graph.nodes.iter().zip(&diagram.figures).zip(&names) {
        let [width, height] = [figure.half.0, figure.half.1].map(|half| scale.length(2.0 * half));
        let mut style = if figure.is_round {
            format!("draw,circle,minimum size={width}")
        } else {
            format!("draw,rounded corners=2pt,minimum width={width},minimum height={height}")
        };
        style += if node.is_final { ",final" } else { "" };
        style += if node.is_marked { ",draw=red" } else { "" };
        let at = scale.point(point(figure.centre));
        let _ = writeln!(out, "\\node[{style}] ({name}) at {at} {{{}}};", lines(&node.lines));
    }
    let (start, entry) = (&names[graph.start], diagram.entry);
    let _ = writeln!(
        out,
        "\\draw[<-] ({start}.{entry}) -- ++({entry}:{});",
        scale.length(ENTRY_LENGTH)
    );
    let mut last_labels = String::new();
    for (&(from, to, _), edge) in graph.edges.iter().zip(&diagram.edges) {
        let (from, to) = (&names[from], &names[to]);
        let way = match &edge.route {
            Route::Bent(0.0) => "to".to_owned(),
            Route::Bent(bend) if *bend > 0.0 => format!("to[bend left={bend}]"),
            Route::Bent(bend) => format!("to[bend right={}]", -bend),
            Route::Loop { direction, reach } => {
                let (leaves, returns) = (direction + LOOP_SPREAD, direction - LOOP_SPREAD);
                format!("to[out={leaves},in={returns},distance={}]", scale.length(*reach))
            }
            Route::Through(points) => {
                let points: Vec<Point> = points.iter().copied().map(point).collect();
                turns(&points, CORNER, scale).trim_start().to_owned() + " --"
            }
        };
        let Edge { label, lines: text, .. } = edge;
        let label = match *label {
            Label::Beside { share, side, gap } => {
                format!(
                    " node[pos={share},{}={}] {{{}}}",
                    side_name(side),
                    scale.length(gap),
                    lines(text)
                )
            }
            Label::Upon(centre) => {
                let at = scale.point(point(centre));
                let _ = writeln!(
                    last_labels,
                    "\\node[fill=white,inner sep=1pt] at {at} {{{}}};",
                    lines(text)
                );
                String::new()
            }
        };
        let _ = writeln!(out, "\\draw[->] ({from}) {way}{label} ({to});");
    }
    out + &last_labels + "\\end{tikzpicture}\n"
}

fn lines(cell: &Cell) -> String {
    joined(cell.iter().map(|line| inline(line, false)), "\\\\{}")
}

/// The states' own names, unless one of them would mean something to TikZ.
fn node_names(graph: &Graph) -> Vec<String> {
    let names: Vec<String> = graph.nodes.iter().map(|node| node.lines[0].plain()).collect();
    let is_safe = |name: &String| {
        name.starts_with(|c: char| c.is_ascii_alphabetic())
            && name.chars().all(|c| c.is_ascii_alphanumeric())
            && !name.starts_with("intersection")
    };
    if names.iter().all(is_safe) {
        return names;
    }
    (0..names.len()).map(|state| format!("s{state}")).collect()
}

fn side_name(Side { right, down }: Side) -> String {
    let names =
        [["above", "", "below"][(down + 1) as usize], ["left", "", "right"][(right + 1) as usize]];
    names.join(" ").trim().to_owned()
}
