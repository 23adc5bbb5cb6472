//! One square of the dense chart, and the Boolean matrix products that fill it.
//!
//! Everything here is inlined into one function, which is compiled once for each vector width.

use std::ops::{BitOr, BitOrAssign};

use super::rules::{Code, Rules};

/// The positions along each side of a tile.
pub(super) const SIDE: usize = 256;

/// A set of positions within a tile.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
#[repr(align(32))]
pub(super) struct Row([u64; SIDE / 64]);

impl Row {
    #[inline(always)]
    fn is_empty(self) -> bool {
        self.0.iter().fold(0, |all, word| all | word) == 0
    }

    #[inline(always)]
    fn without(self, other: Self) -> Self {
        Self(std::array::from_fn(|at| self.0[at] & !other.0[at]))
    }

    #[inline(always)]
    pub(super) fn contains(&self, position: usize) -> bool {
        self.0[position / 64] >> (position % 64) & 1 == 1
    }

    pub(super) fn ones(self) -> impl Iterator<Item = usize> {
        self.0.into_iter().enumerate().flat_map(|(at, word)| {
            let remaining =
                std::iter::successors(Some(word), |word| Some(word & word.wrapping_sub(1)));
            remaining
                .take_while(|&word| word != 0)
                .map(move |word| at * 64 + word.trailing_zeros() as usize)
        })
    }
}

impl BitOr for Row {
    type Output = Self;

    #[inline(always)]
    fn bitor(self, other: Self) -> Self {
        Self(std::array::from_fn(|at| self.0[at] | other.0[at]))
    }
}

impl BitOrAssign for Row {
    #[inline(always)]
    fn bitor_assign(&mut self, other: Self) {
        *self = *self | other;
    }
}

/// One symbol's items in a tile: for each start, the set of ends.
pub(super) struct Matrix {
    pub(super) rows: [Row; SIDE],
    /// The union of the rows. No product with this matrix on the right can give more.
    any: Row,
}

impl Matrix {
    #[inline(never)]
    fn empty() -> Box<Self> {
        Box::new(Self { rows: [Row::default(); SIDE], any: Row::default() })
    }
}

/// The matrices by symbol. A symbol with no item in the tile has none.
pub(super) struct Tile(Vec<Option<Box<Matrix>>>);

impl Tile {
    pub(super) fn new(rules: &Rules) -> Self {
        Self(std::iter::repeat_with(|| None).take(rules.size()).collect())
    }

    #[inline(always)]
    pub(super) fn matrix(&self, symbol: Code) -> Option<&Matrix> {
        self.0[symbol as usize].as_deref()
    }

    #[inline(always)]
    pub(super) fn row(&self, symbol: Code, start: usize) -> Row {
        self.matrix(symbol).map_or(Row::default(), |matrix| matrix.rows[start])
    }

    /// Adds items, and returns those that were new.
    #[inline(always)]
    fn add(&mut self, symbol: Code, start: usize, ends: Row) -> Row {
        let new = ends.without(self.row(symbol, start));
        if !new.is_empty() {
            let matrix = self.0[symbol as usize].get_or_insert_with(Matrix::empty);
            matrix.rows[start] |= new;
            matrix.any |= new;
        }
        new
    }

    pub(super) fn add_item(&mut self, symbol: Code, start: usize, end: usize) {
        let mut ends = Row::default();
        ends.0[end / 64] = 1 << (end % 64);
        self.add(symbol, start, ends);
    }

    pub(super) fn bytes(&self) -> usize {
        size_of_val(&self.0[..]) + self.0.iter().flatten().count() * size_of::<Matrix>()
    }

    /// Adds the items that split in a block strictly between this tile's starts and its ends.
    #[inline(always)]
    pub(super) fn add_product(&mut self, rules: &Rules, lefts: &Self, rights: &Self) {
        for pair in &rules.pairs {
            let (Some(left), Some(right)) = (lefts.matrix(pair.left), rights.matrix(pair.right))
            else {
                continue;
            };
            for (start, &splits) in left.rows.iter().enumerate() {
                self.add_through(pair.parent, start, splits, right);
            }
        }
    }

    /// Adds the rows of `right` that `splits` selects, and returns what was new.
    #[inline(always)]
    fn add_through(&mut self, parent: Code, start: usize, splits: Row, right: &Matrix) -> Row {
        let missing = right.any.without(self.row(parent, start));
        if splits.is_empty() || missing.is_empty() {
            return Row::default();
        }
        self.add(parent, start, union(splits, right, missing))
    }

    /// Adds the items that split within the block of the starts or of the ends, or not at all.
    /// `diagonals` holds those two blocks' own tiles, unless this tile is one itself.
    ///
    /// Starts go from last to first, so a right child in this tile is finished before it is used.
    #[inline(always)]
    pub(super) fn close(&mut self, rules: &Rules, diagonals: Option<(&Self, &Self)>) {
        let mut unseen = vec![Row::default(); rules.size()];
        let mut todo: Vec<Code> = Vec::new();
        for start in (0..SIDE).rev() {
            for pair in diagonals.map_or(&[][..], |_| &rules.pairs) {
                let splits =
                    diagonals.map_or(Row::default(), |(starts, _)| starts.row(pair.left, start));
                self.add_within(pair.parent, start, splits, pair.right);
            }
            for symbol in 0..rules.nothing {
                unseen[symbol as usize] = self.row(symbol, start);
                if !unseen[symbol as usize].is_empty() {
                    todo.push(symbol);
                }
            }
            // Each item is used once as a left child, together with all that were found with it.
            while let Some(symbol) = todo.pop() {
                let found = std::mem::take(&mut unseen[symbol as usize]);
                for unit in &rules.units_by_child[symbol as usize] {
                    let new = self.add(unit.parent, start, found);
                    note(&mut unseen, &mut todo, unit.parent, new);
                }
                for pair in &rules.pairs_by_left[symbol as usize] {
                    let new = match diagonals.map(|(_, ends)| ends.matrix(pair.right)) {
                        Some(Some(right)) => self.add_through(pair.parent, start, found, right),
                        Some(None) => continue,
                        None => self.add_within(pair.parent, start, found, pair.right),
                    };
                    note(&mut unseen, &mut todo, pair.parent, new);
                }
            }
        }
    }

    /// Like [`add_through`](Self::add_through), with this tile's own matrix on the right.
    #[inline(always)]
    fn add_within(&mut self, parent: Code, start: usize, splits: Row, right: Code) -> Row {
        let Some(right) = self.matrix(right) else { return Row::default() };
        let ends = union(splits, right, right.any.without(self.row(parent, start)));
        self.add(parent, start, ends)
    }
}

#[inline(always)]
fn note(unseen: &mut [Row], todo: &mut Vec<Code>, symbol: Code, new: Row) {
    if !new.is_empty() {
        if unseen[symbol as usize].is_empty() {
            todo.push(symbol);
        }
        unseen[symbol as usize] |= new;
    }
}

/// The union of the rows that `splits` selects. It stops early once it has all of `missing`.
#[inline(always)]
fn union(splits: Row, matrix: &Matrix, missing: Row) -> Row {
    let mut ends = Row::default();
    for (mut word, rows) in splits.0.into_iter().zip(matrix.rows.chunks_exact(64)) {
        if missing.without(ends).is_empty() {
            break;
        }
        while word != 0 {
            ends |= rows[word.trailing_zeros() as usize % 64];
            word &= word - 1;
        }
    }
    ends
}
