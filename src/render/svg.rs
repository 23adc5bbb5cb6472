//! Blocks as one SVG picture.

use super::scene::{FONT_SIZE, Scene, Shape, path_data};
use super::{Block, Style, layout};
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
        blocks.iter().filter(|block| !has_picture || is_picture(block)).map(Scene::of).collect();
    let too_large = || {
        let error = Diagnostic::error(format!(
            "the diagram is too large to lay out: about {} states is the limit",
            layout::MAX_NODES
        ));
        Error::unsuitable(error.with_help("--format dot has no limit, and --table shows the table"))
    };
    let scene = Scene::arranged(scenes.ok_or_else(too_large)?.into_iter(), true);
    let (width, height) =
        ((scene.size.0 + 2.0 * MARGIN).ceil(), (scene.size.1 + 2.0 * MARGIN).ceil());
    let mut out = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" viewBox=\"-{MARGIN} -{MARGIN} {width} {height}\" \
         font-family=\"DejaVu Sans Mono, Menlo, Consolas, monospace\" font-size=\"{FONT_SIZE}\" fill=\"{INK}\">\n\
         <rect x=\"-{MARGIN}\" y=\"-{MARGIN}\" width=\"{width}\" height=\"{height}\" fill=\"#fff\"/>\n"
    );
    scene.shapes.iter().for_each(|shape| out += &(element(shape) + "\n"));
    Ok(out + "</svg>\n")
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
        Shape::Path { points, radius } => {
            format!("<path d=\"{}\" fill=\"none\" stroke=\"{LINES}\"/>", path_data(points, *radius))
        }
        Shape::Backing { at: (x, y), size: (width, height) } => {
            format!(
                "<rect x=\"{x:.1}\" y=\"{y:.1}\" width=\"{width:.1}\" height=\"{height:.1}\" fill=\"#fff\"/>"
            )
        }
        Shape::Tip { points } => {
            format!("<path d=\"{}Z\" fill=\"{LINES}\"/>", path_data(points, 0.0))
        }
        Shape::Frame { at: (x, y), size: (width, height), radius, is_marked, .. } => {
            let stroke = if *is_marked { "#c01c28" } else { LINES };
            format!(
                "<rect x=\"{x:.1}\" y=\"{y:.1}\" width=\"{width:.1}\" height=\"{height:.1}\" rx=\"{radius:.1}\" fill=\"none\" stroke=\"{stroke}\"/>"
            )
        }
    }
}
