//! Blocks as one SVG picture.

use super::scene::{FONT_SIZE, Point, Scene, Shape, curve_data, path_data};
use super::{Block, Style, diagram, pictures};
use crate::diagnostic::Diagnostic;
use crate::error::{Error, Result};
use crate::text::{joined, xml_escaped};

const MARGIN: f64 = 12.0;
const INK: &str = "#1f2430";
const LINES: &str = "#667085";

/// A result that has a diagram or a tree is drawn as that alone, and any other in full.
pub(super) fn write(blocks: &[Block]) -> Result<String> {
    let is_picture = |block: &&Block| matches!(block, Block::Graph(_) | Block::Trees(_));
    let has_picture = blocks.iter().any(|block| is_picture(&block));
    let scenes: Option<Vec<Scene>> =
        blocks.iter().filter(|block| !has_picture || is_picture(block)).map(pictures::of).collect();
    let too_large = || {
        let error = Diagnostic::error(format!(
            "the diagram is too large to lay out: about {} states is the limit",
            diagram::MAX_NODES
        ));
        Error::unsuitable(
            error.with_help("DOT has no limit, and the table can be shown in its place"),
        )
    };
    Ok(picture(&Scene::arranged(scenes.ok_or_else(too_large)?.into_iter(), true)))
}

pub(super) fn picture(scene: &Scene) -> String {
    let (width, height) =
        ((scene.size.0 + 2.0 * MARGIN).ceil(), (scene.size.1 + 2.0 * MARGIN).ceil());
    let size = format!("width=\"{width}\" height=\"{height}\"");
    let mut out = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" {size} \
         viewBox=\"-{MARGIN} -{MARGIN} {width} {height}\" \
         font-family=\"DejaVu Sans Mono, Menlo, Consolas, monospace\" \
         font-size=\"{FONT_SIZE}\" fill=\"{INK}\">\n\
         <rect x=\"-{MARGIN}\" y=\"-{MARGIN}\" {size} fill=\"#fff\"/>\n"
    );
    scene.shapes.iter().for_each(|shape| out += &(element(shape) + "\n"));
    out + "</svg>\n"
}

fn attributes(style: Style) -> &'static str {
    match style {
        Style::Plain | Style::Code => "",
        Style::Strong => " font-weight=\"bold\"",
        Style::Muted | Style::Arrow => " fill=\"#667085\"",
        Style::Good => " fill=\"#15803d\"",
        Style::Bad => " fill=\"#c01c28\"",
        Style::Terminal => " fill=\"#a04a00\"",
        Style::Nonterminal => " fill=\"#1553b7\"",
    }
}

fn element(shape: &Shape) -> String {
    match shape {
        Shape::Label { at: (x, y), is_centred, text } => {
            let spans = text.typeset().map(|(style, span)| {
                format!("<tspan{}>{}</tspan>", attributes(style), xml_escaped(span))
            });
            let anchor = if *is_centred { " text-anchor=\"middle\"" } else { "" };
            format!(
                "<text x=\"{x:.1}\" y=\"{:.1}\"{anchor} xml:space=\"preserve\">{}</text>",
                y + 0.35 * FONT_SIZE,
                joined(spans, "")
            )
        }
        Shape::Path { points, radius, .. } => line(&path_data(points, *radius)),
        Shape::Curve { points, .. } => line(&curve_data(points)),
        Shape::Backing { at, size } => format!("<rect {} fill=\"#fff\"/>", bounds(*at, *size)),
        Shape::Tip { points, .. } => {
            format!("<path d=\"{}Z\" fill=\"{LINES}\"/>", path_data(points, 0.0))
        }
        Shape::Frame { at, size, radius, is_marked, .. } => {
            let (bounds, stroke) = (bounds(*at, *size), if *is_marked { "#c01c28" } else { LINES });
            format!("<rect {bounds} rx=\"{radius:.1}\" fill=\"none\" stroke=\"{stroke}\"/>")
        }
    }
}

fn line(data: &str) -> String {
    format!("<path d=\"{data}\" fill=\"none\" stroke=\"{LINES}\"/>")
}

fn bounds((x, y): Point, (width, height): Point) -> String {
    format!("x=\"{x:.1}\" y=\"{y:.1}\" width=\"{width:.1}\" height=\"{height:.1}\"")
}
