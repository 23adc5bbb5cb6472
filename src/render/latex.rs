//! Blocks as a LaTeX document that needs only pdflatex, `longtable` and TikZ.

use std::fmt::Write;

use super::latex_text::inline;
use super::scene::{FONT_SIZE, Point, Scene, Shape, rounded};
use super::{Block, Cell, Table, Text, pictures, terminal};
use crate::text::joined;

const PREAMBLE: &str = r"\documentclass{article}
\usepackage[T1]{fontenc}
\usepackage[margin=2cm]{geometry}
\usepackage{longtable,tikz}
\setlength{\parindent}{0pt}
\setlength{\parskip}{1ex}
\setlength{\LTleft}{0pt}
\setcounter{LTchunksize}{500}
\hyphenpenalty=10000
\begin{document}
\raggedright
";

/// What fits on a page: characters across, and points across and down.
const PAGE_COLUMNS: usize = 96;
const PAGE: Point = (480.0, 640.0);

/// In a table that is too wide, columns past the first width break their lines, and count as no
/// wider than the second.
const NARROW_COLUMN: usize = 12;
const MAX_COLUMN: usize = 44;

pub(super) fn write(blocks: &[Block]) -> String {
    let parts = blocks.iter().map(|block| match block {
        Block::Heading(title) => format!("\\subsection*{{{}}}\n", inline(title, false)),
        Block::Paragraph(paragraph) => format!("{}\n", inline(paragraph, false)),
        Block::Rules(content) => rules(content),
        Block::Table(content) => table(content),
        _ if !pictures::is_picture(block) => lines(&terminal::lines(block)),
        _ => pictures::of(block)
            .map_or("The diagram is too large to draw.\n".to_owned(), |scene| picture(&scene)),
    });
    format!("{PREAMBLE}\n{}\n\\end{{document}}\n", joined(parts, "\n"))
}

fn lines(lines: &[Text]) -> String {
    let body = lines.iter().map(|line| format!("\\mbox{{}}{}\\par\n", inline(line, true)));
    format!("{{\\ttfamily\\small\\medskip\\setlength{{\\parskip}}{{0pt}}\n{}}}\n", joined(body, ""))
}

fn rules(rules: &[(Text, Vec<Text>)]) -> String {
    let mut out = String::from("\\begin{longtable}{r@{\\ }c@{\\ }p{0.7\\linewidth}}\n");
    for (left, alternatives) in rules {
        let mut rest = &alternatives[..];
        let mut head = format!("{} & $\\rightarrow$", inline(left, false));
        while !rest.is_empty() {
            let widths = rest.iter().scan(0, |width, next| {
                Some(*width + next.width() + 3).inspect(|sum| *width = *sum)
            });
            let (row, later) =
                rest.split_at(widths.take_while(|&width| width <= 60).count().max(1));
            let _ = writeln!(
                out,
                "{head} & {} \\\\",
                joined(row.iter().map(|right| inline(right, false)), " $\\mid$ ")
            );
            (rest, head) = (later, " & $\\mid$".to_owned());
        }
    }
    out + "\\end{longtable}\n"
}

/// A table that is wider than the page goes on in further tables, each with the first column.
fn table(table: &Table) -> String {
    let widths = table.column_widths();
    let mut groups: Vec<Vec<usize>> = vec![Vec::new()];
    let used = |group: &[usize]| {
        group.iter().map(|&column| widths[column].min(MAX_COLUMN) + 3).sum::<usize>()
    };
    for column in 0..widths.len() {
        if groups.last().is_some_and(|group| {
            group.len() > 1 && used(group) + used(&[column]) > PAGE_COLUMNS + 8 && widths.len() > 4
        }) {
            groups.push(vec![0]);
        }
        groups.last_mut().into_iter().for_each(|group| group.push(column));
    }
    let part = |group: &Vec<usize>| {
        let total: usize = group.iter().map(|&column| widths[column] + 3).sum();
        // The wide columns share what the narrow ones leave.
        let wide: usize =
            group.iter().map(|&column| widths[column]).filter(|&width| width > NARROW_COLUMN).sum();
        let left =
            PAGE_COLUMNS.saturating_sub(total - wide).max(MAX_COLUMN) as f64 / PAGE_COLUMNS as f64;
        let kind = |&column: &usize| match widths[column] {
            width if total <= PAGE_COLUMNS || width <= NARROW_COLUMN => "l".to_owned(),
            width => format!("p{{{:.2}\\linewidth}}", left * width as f64 / wide as f64),
        };
        let mut out = format!("\\begin{{longtable}}{{{}}}\n", joined(group.iter().map(kind), ""));
        let line = |texts: Vec<Option<&Text>>| {
            joined(
                texts
                    .into_iter()
                    .map(|text| text.map_or(String::new(), |text| inline(text, false))),
                " & ",
            ) + " \\\\\n"
        };
        if !table.header.is_empty() {
            out += &(line(group.iter().map(|&column| table.header.get(column)).collect())
                + "\\hline\n");
        }
        for row in &table.rows {
            let cells: Vec<Option<&Cell>> = group.iter().map(|&column| row.get(column)).collect();
            for index in 0..cells.iter().flatten().map(|cell| cell.len()).max().unwrap_or(0) {
                out += &line(cells.iter().map(|cell| (*cell)?.get(index)).collect());
            }
        }
        out + "\\end{longtable}\n"
    };
    joined(groups.iter().filter(|group| !group.is_empty()).map(part), "")
}

fn picture(scene: &Scene) -> String {
    // TeX's lengths end at 16,383 points, so coordinates are scaled here and not by TikZ.
    let scale = (PAGE.0 / scene.size.0).min(PAGE.1 / scene.size.1).min(0.7);
    let point = |(x, y): Point| format!("({:.2},{:.2})", x * scale, -y * scale);
    let text_scale = (FONT_SIZE * 1.14 / 10.0 * scale).max(0.02);
    let node_style = format!("font=\\ttfamily,inner sep=0pt,scale={text_scale:.3}");
    let mut out =
        format!("\\begin{{tikzpicture}}[x=1pt,y=1pt,every node/.style={{{node_style}}}]\n");
    for shape in &scene.shapes {
        let _ = match shape {
            Shape::Label { at, is_centred, text } => {
                writeln!(
                    out,
                    "\\node[anchor={}] at {} {{{}}};",
                    if *is_centred { "mid" } else { "mid west" },
                    point(*at),
                    inline(text, true)
                )
            }
            Shape::Path { points, radius } => {
                let turns = rounded(points, *radius).into_iter().map(|[line, corner, curve]| {
                    format!(" -- {} .. controls {} .. {}", point(line), point(corner), point(curve))
                });
                writeln!(
                    out,
                    "\\draw {}{} -- {};",
                    point(points[0]),
                    joined(turns, ""),
                    point(points[points.len() - 1])
                )
            }
            Shape::Backing { at, size } => writeln!(
                out,
                "\\fill[white] {} rectangle {};",
                point(*at),
                point((at.0 + size.0, at.1 + size.1))
            ),
            Shape::Tip { points } => {
                writeln!(out, "\\fill {} -- cycle;", joined(points.map(point), " -- "))
            }
            Shape::Frame { at, size, radius, is_marked, .. } => {
                let colour = if *is_marked { "red," } else { "" };
                writeln!(
                    out,
                    "\\draw[{colour}rounded corners={:.2}pt] {} rectangle {};",
                    radius * scale,
                    point(*at),
                    point((at.0 + size.0, at.1 + size.1))
                )
            }
        };
    }
    out + "\\end{tikzpicture}\n"
}
