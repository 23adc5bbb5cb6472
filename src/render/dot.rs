//! Trees and state diagrams as Graphviz's DOT.

use std::fmt::Write;

use super::document::parents;
use super::{Block, Graph, Outline, Text};
use crate::diagnostic::Diagnostic;
use crate::error::{Error, Result};
use crate::text::joined;

/// Graphviz refuses a quoted string of more than 16 KiB, and joins shorter ones with `+`.
const STRING_PIECE: usize = 2_000;

pub(super) fn write(blocks: &[Block]) -> Result<String> {
    let mut body = String::new();
    for (index, block) in blocks.iter().enumerate() {
        match block {
            Block::Graph(diagram) => graph(&mut body, &format!("s{index}_"), diagram),
            Block::Trees(trees) => trees
                .iter()
                .enumerate()
                .for_each(|(at, outline)| tree(&mut body, &format!("t{index}_{at}_"), outline)),
            _ => {}
        }
    }
    if body.is_empty() {
        let error = Diagnostic::error("DOT draws trees and automata, and this result has none");
        return Err(Error::unsuitable(
            error.with_help("SVG, LaTeX and Markdown show every result"),
        ));
    }
    Ok(format!(
        "digraph {{\n  node [fontname=\"monospace\"];\n  edge [fontname=\"monospace\"];\n{body}}}\n"
    ))
}

/// `end` follows each line: `\n` centres it, and `\l` sets it flush left.
fn label(lines: &[Text], end: &str) -> String {
    let characters = lines.iter().flat_map(|line| {
        let escaped =
            line.typeset().flat_map(|(_, span)| span.chars()).map(|character| match character {
                '"' | '\\' => format!("\\{character}"),
                '&' => "&amp;".to_owned(),
                _ => character.to_string(),
            });
        escaped.chain((lines.len() > 1).then(|| end.to_owned()))
    });
    format!(
        "\"{}\"",
        joined(
            characters.collect::<Vec<_>>().chunks(STRING_PIECE).map(<[String]>::concat),
            "\" + \""
        )
    )
}

fn graph(out: &mut String, id: &str, graph: &Graph) {
    let _ = writeln!(
        out,
        "  rankdir=LR;\n  {id}start [shape=point, style=invis];\n  {id}start -> {id}{};",
        graph.start
    );
    for (index, node) in graph.nodes.iter().enumerate() {
        let shape = if node.lines.len() > 1 { "box" } else { "ellipse" };
        let (rings, colour) =
            (1 + usize::from(node.is_final), if node.is_marked { ", color=red" } else { "" });
        let _ = writeln!(
            out,
            "  {id}{index} [shape={shape}, peripheries={rings}{colour}, label={}];",
            label(&node.lines, "\\l")
        );
    }
    for (from, to, lines) in &graph.edges {
        let _ = writeln!(out, "  {id}{from} -> {id}{to} [label={}];", label(lines, "\\n"));
    }
}

fn tree(out: &mut String, id: &str, outline: &Outline) {
    for (node, ((_, text), parent)) in outline.iter().zip(parents(outline)).enumerate() {
        let _ = writeln!(
            out,
            "  {id}{node} [shape=plain, ordering=out, label={}];",
            label(std::slice::from_ref(text), "")
        );
        if let Some(parent) = parent {
            let _ = writeln!(out, "  {id}{parent} -> {id}{node} [arrowhead=none];");
        }
    }
}
