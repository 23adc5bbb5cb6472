//! Trees in characters: as a picture while they are small, and else as an outline.

use super::document::{PAGE_WIDTH, parents, tree_columns};
use super::{Outline, Style, Text, text};

const MAX_PICTURE_DEPTH: usize = 16;

/// Deeper nodes show their depth as a number, or the output would be quadratic.
const MAX_INDENT: usize = 30;

const BETWEEN_TREES: usize = 6;

pub(super) fn lines(trees: &[Outline]) -> Vec<Text> {
    let drawn: Vec<Vec<Text>> =
        trees.iter().map(|tree| picture(tree).unwrap_or_else(|| outline(tree))).collect();
    let widths: Vec<usize> = drawn
        .iter()
        .map(|lines| lines.iter().map(Text::width).max().unwrap_or(0) + BETWEEN_TREES)
        .collect();
    if drawn.len() == 1 || widths.iter().sum::<usize>() > PAGE_WIDTH + BETWEEN_TREES {
        return drawn.join(&Text::default());
    }
    let line = |index: usize| {
        let parts = drawn
            .iter()
            .zip(&widths)
            .map(|(lines, &width)| lines.get(index).cloned().unwrap_or_default().padded(width));
        Text::join(parts, "")
    };
    (0..drawn.iter().map(Vec::len).max().unwrap_or(0)).map(line).collect()
}

fn picture(tree: &Outline) -> Option<Vec<Text>> {
    let height =
        tree.iter().map(|&(depth, _)| depth).max().filter(|&depth| depth <= MAX_PICTURE_DEPTH)?;
    let (centres, width) = Some(tree_columns(tree, 2)).filter(|&(_, width)| width <= PAGE_WIDTH)?;
    let mut labels = vec![Text::default(); height + 1];
    // Per level and column, the directions in which a line leaves: up, down, left, right.
    let mut joints = vec![vec![0usize; width + 1]; height];
    for ((&(depth, ref label), &centre), parent) in tree.iter().zip(&centres).zip(parents(tree)) {
        let left = centre - label.width().saturating_sub(1) / 2;
        labels[depth] = std::mem::take(&mut labels[depth]).padded(left).and(label.clone());
        if let Some(above) = parent.map(|parent| centres[parent]) {
            let row = &mut joints[depth - 1];
            row[above] |= 1;
            row[centre] |= 2;
            for column in above.min(centre)..above.max(centre) {
                row[column] |= 8;
                row[column + 1] |= 4;
            }
        }
    }
    let signs: Vec<char> = " │││─┘┐┤─└┌├─┴┬┼".chars().collect();
    let mut links = joints.into_iter().map(|row| {
        Style::Muted.of(row.into_iter().map(|joint| signs[joint]).collect::<String>().trim_end())
    });
    Some(labels.into_iter().flat_map(|line| [Some(line), links.next()]).flatten().collect())
}

fn outline(tree: &Outline) -> Vec<Text> {
    let parents = parents(tree);
    let mut last_child = vec![0; tree.len()];
    parents
        .iter()
        .enumerate()
        .for_each(|(node, parent)| parent.iter().for_each(|&parent| last_child[parent] = node));
    // For each ancestor below the root, whether siblings follow it.
    let mut continues: Vec<bool> = Vec::new();
    let line = |(node, (depth, label)): (usize, &(usize, Text))| {
        let Some(parent) = parents[node] else { return label.clone() };
        continues.truncate(depth - 1);
        let mut stem: String =
            continues.iter().take(MAX_INDENT).map(|&more| if more { "│ " } else { "  " }).collect();
        if continues.len() > MAX_INDENT {
            stem += &format!("[{depth}] ");
        }
        continues.push(last_child[parent] != node);
        text![
            Style::Muted.of(stem + if last_child[parent] == node { "└ " } else { "├ " }),
            label.clone()
        ]
    };
    tree.iter().enumerate().map(line).collect()
}
