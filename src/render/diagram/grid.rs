//! Placing states on a grid: from left to right, with short edges that cross little.
//!
//! States are moved at random, and a move stands unless it costs more than a threshold, which falls
//! to nothing. The numbers are seeded, so an automaton always looks the same.

use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{RngCore, SeedableRng};

use super::Measured;
use super::geometry::{Rectangle, distance, distance_to_segment, segments_cross};
use crate::groups::FastSet;
use crate::render::scene::{Point, cell_size};

const ATTEMPTS: u64 = 6;

/// All attempts together look at about this many pairs of an edge with an edge or a state.
const EFFORT: usize = 20_000_000;
const MOVES_PER_STATE: usize = 600;

/// More columns than this are too wide for a page.
const MAX_COLUMNS: f64 = 5.0;

const LEAST_GAP: f64 = 64.0;
const ROW_GAP: f64 = 76.0;

/// Some good placements, all different.
pub(super) fn placements(measured: &Measured<'_>) -> Vec<Vec<Point>> {
    let search = Search::new(measured);
    let mut found: Vec<Vec<Point>> = Vec::new();
    for seed in 0..ATTEMPTS {
        let places = in_pixels(measured, &search.run(seed));
        if !found.contains(&places) {
            found.push(places);
        }
    }
    found
}

struct Search<'m, 'a> {
    measured: &'m Measured<'a>,
    ranks: Vec<usize>,
    /// The pairs of states that an edge joins, with the one that is nearer to the start first.
    links: Vec<[usize; 2]>,
}

impl<'m, 'a> Search<'m, 'a> {
    fn new(measured: &'m Measured<'a>) -> Self {
        let ranks = measured.ranks();
        let links = measured.graph.edges.iter().filter(|edge| edge.0 != edge.1);
        let ordered =
            |&(a, b, _): &(usize, usize, _)| if ranks[a] < ranks[b] { [a, b] } else { [b, a] };
        let links: FastSet<[usize; 2]> = links.map(ordered).collect();
        Self { measured, links: links.into_iter().collect(), ranks }
    }

    /// Columns are whole numbers, and rows are halves.
    fn run(&self, seed: u64) -> Vec<Point> {
        let count = self.ranks.len();
        let columns = count.min(MAX_COLUMNS as usize + count / 12);
        let rows = 2 * count.div_ceil(columns) + 3;
        let mut random = ChaCha8Rng::seed_from_u64(seed);
        let mut below = |bound: usize| random.next_u32() as usize % bound;
        let cell = |&rank: &usize| ((rank % columns) as f64, (rank / columns + 1) as f64);
        let mut cells: Vec<Point> = self.ranks.iter().map(cell).collect();
        let mut cost = self.cost(&cells);
        let effort_each = ATTEMPTS as usize * (1 + self.links.len()) * (self.links.len() + count);
        let moves = (count * MOVES_PER_STATE).min(EFFORT / effort_each);
        for done in 0..moves {
            let (state, target) = (below(count), (below(columns) as f64, below(rows) as f64 / 2.0));
            let mut moved = cells.clone();
            if let Some(other) = cells.iter().position(|&cell| cell == target) {
                moved[other] = cells[state];
            }
            moved[state] = target;
            let is_too_close =
                |(other, &cell): (usize, &Point)| other != state && distance(cell, target) < 1.0;
            if moved.iter().enumerate().any(is_too_close) {
                continue;
            }
            let (new_cost, threshold) =
                (self.cost(&moved), 2.5 * (1.0 - done as f64 / moves as f64).powi(2));
            if new_cost < cost + threshold {
                (cells, cost) = (moved, new_cost);
            }
        }
        cells
    }

    fn cost(&self, cells: &[Point]) -> f64 {
        let (graph, Rectangle { low, high }) =
            (self.measured.graph, Rectangle::enclosing(cells.iter().copied()));
        let mut cost = 0.1 * (high.0 - low.0) + 0.6 * (high.1 - low.1);
        // The start state is on the left, and not low. Final states are on the right.
        cost += 3.0 * (cells[graph.start].0 - low.0) + 0.1 * (cells[graph.start].1 - low.1);
        for (node, cell) in graph.nodes.iter().zip(cells) {
            cost += 0.15 * f64::from(node.is_final) * (high.0 - cell.0);
        }
        for (index, &[from, to]) in self.links.iter().enumerate() {
            let (a, b) = (cells[from], cells[to]);
            cost += distance(a, b) + 0.5 * f64::from(b.0 == a.0) + 0.9 * f64::from(b.0 < a.0);
            let passed = cells
                .iter()
                .filter(|&&cell| cell != a && cell != b && distance_to_segment(cell, a, b) < 0.3);
            cost += 1.4 * passed.count() as f64;
            let crosses = |&&[c, d]: &&[usize; 2]| segments_cross([a, b], [cells[c], cells[d]]);
            cost += 3.0 * self.links[..index].iter().filter(crosses).count() as f64;
        }
        cost
    }
}

/// Two columns lie as far apart as the labels between them need, and rows as the tallest does.
fn in_pixels(measured: &Measured<'_>, cells: &[Point]) -> Vec<Point> {
    let Rectangle { low, high } = Rectangle::enclosing(cells.iter().copied());
    let column = |state: usize| (cells[state].0 - low.0) as usize;
    let mut gaps = vec![LEAST_GAP; (high.0 - low.0) as usize + 1];
    let mut radii = vec![0.0_f64; gaps.len() + 1];
    for (state, figure) in measured.figures.iter().enumerate() {
        radii[column(state)] = radii[column(state)].max(figure.half.0);
    }
    let mut row_gap = ROW_GAP;
    for (&(from, to, _), lines) in measured.graph.edges.iter().zip(&measured.labels) {
        let (width, height) = cell_size(lines);
        let (left, right) = (column(from).min(column(to)), column(from).max(column(to)));
        if right == left + 1 {
            gaps[left] = gaps[left].max(width + 24.0);
        } else if right == left {
            // A loop's label reaches out on both sides of its state.
            for gap in &mut gaps[left.saturating_sub(1)..=left] {
                *gap = gap.max(width - 30.0);
            }
        }
        if from != to {
            row_gap = row_gap.max(height + 40.0);
        }
    }
    let mut across = vec![0.0];
    for (column, gap) in gaps.iter().enumerate() {
        across.push(across[column] + radii[column] + gap + radii[column + 1]);
    }
    let tallest = measured.figures.iter().map(|figure| 2.0 * figure.half.1).fold(0.0, f64::max);
    (0..cells.len())
        .map(|state| (across[column(state)], (cells[state].1 - low.1) * (tallest + row_gap)))
        .collect()
}
