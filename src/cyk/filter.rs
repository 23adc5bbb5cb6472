//! What may stand where: the tests that keep hopeless items out of the sparse chart.

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

use super::rules::{Code, Rules, spread};

/// What the next terminal allows.
#[derive(Debug)]
pub(super) struct Filter {
    /// The symbols that can begin with it.
    pub(super) begins: FixedBitSet,
    /// The symbols that it can follow.
    pub(super) follows: FixedBitSet,
}

impl Filter {
    pub(super) fn of_terminal(rules: &Rules, terminal: usize) -> &Self {
        rules.filters[terminal].get_or_init(|| {
            let mut begins = FixedBitSet::with_capacity(rules.size());
            spread(&mut begins, [rules.first_terminal + terminal as Code], |symbol, todo| {
                todo.extend(rules.pairs_by_left[symbol].iter().map(|pair| pair.parent));
                todo.extend(rules.units_by_child[symbol].iter().map(|unit| unit.parent));
            });
            let before =
                begins.ones().flat_map(|right| &rules.pairs_by_right[right]).map(|pair| pair.left);
            let mut follows = FixedBitSet::with_capacity(rules.size());
            spread(&mut follows, before, |symbol, todo| {
                todo.extend(rules.pairs_by_parent[symbol].iter().map(|pair| pair.right));
                todo.extend(rules.units_by_parent[symbol].iter().map(|unit| unit.child));
            });
            Self { begins, follows }
        })
    }

    /// Lets everything through, to find out what could come next.
    pub(super) fn open(rules: &Rules) -> Self {
        let mut all = FixedBitSet::with_capacity(rules.size());
        all.insert_range(..);
        Self { begins: all.clone(), follows: all }
    }
}

/// A set of nonterminals that are predicted at some position.
#[derive(Clone, Copy, Default)]
pub(super) struct Predicted(u32);

/// The predicted sets that one word has needed. Ordinary input needs few, again and again.
#[derive(Default)]
pub(super) struct Predictions {
    /// A trie over the next terminal and the wanted symbols. Its nodes index `windows`.
    trie: FxHashMap<(u32, Code), u32>,
    windows: Vec<Option<Window>>,
    words: Vec<u64>,
    scratch: Vec<u64>,
    todo: Vec<Code>,
}

/// The non-zero stretch of a bit set.
#[derive(Clone, Copy)]
struct Window {
    offset: u32,
    first_word: u32,
    length: u32,
}

/// A view of one predicted set.
#[derive(Clone, Copy)]
pub(super) struct Members<'a> {
    first_word: u32,
    words: &'a [u64],
}

impl Members<'_> {
    #[inline]
    pub(super) fn contains(self, symbol: Code) -> bool {
        let word = self.words.get((symbol / 64).wrapping_sub(self.first_word) as usize);
        word.is_some_and(|word| word >> (symbol % 64) & 1 == 1)
    }
}

impl Predictions {
    /// The nonterminals that begin with `terminal`, and with which one of `wanted` can begin.
    #[inline]
    pub(super) fn intern(
        &mut self,
        rules: &Rules,
        terminal: Code,
        filter: &Filter,
        wanted: impl Iterator<Item = Code> + Clone,
    ) -> Predicted {
        if self.windows.is_empty() {
            self.windows.push(Some(Window { offset: 0, first_word: 0, length: 0 }));
        }
        // Roots count down from the top, so they never meet the nodes, which count up.
        let (mut node, mut last) = (!terminal, None);
        for symbol in wanted.clone() {
            if last.replace(symbol) != Some(symbol) {
                node = *self.trie.entry((node, symbol)).or_insert_with(|| {
                    self.windows.push(None);
                    self.windows.len() as u32 - 1
                });
            }
        }
        if last.is_none() {
            return Predicted::default();
        }
        if self.windows[node as usize].is_none() {
            self.todo.extend(wanted);
            self.windows[node as usize] = Some(self.close(rules, filter));
        }
        Predicted(node)
    }

    #[cold]
    fn close(&mut self, rules: &Rules, filter: &Filter) -> Window {
        self.scratch.resize(rules.size().div_ceil(64), 0);
        let (mut low, mut high) = (usize::MAX, 0);
        while let Some(symbol) = self.todo.pop() {
            let (word, bit) = (symbol as usize / 64, 1 << (symbol % 64));
            if self.scratch[word] & bit == 0 {
                self.scratch[word] |= bit;
                (low, high) = (low.min(word), high.max(word));
                let firsts = rules.firsts[symbol as usize]
                    .iter()
                    .take_while(|&&first| first < rules.first_terminal);
                self.todo.extend(firsts.filter(|&&first| filter.begins.contains(first as usize)));
            }
        }
        let window = Window {
            offset: self.words.len() as u32,
            first_word: low as u32,
            length: (high + 1 - low) as u32,
        };
        self.words.extend(self.scratch[low..=high].iter_mut().map(std::mem::take));
        window
    }

    #[inline]
    pub(super) fn members(&self, predicted: Predicted) -> Members<'_> {
        let window = self.windows[predicted.0 as usize].expect("an interned set is computed");
        Members {
            first_word: window.first_word,
            words: &self.words[window.offset as usize..][..window.length as usize],
        }
    }

    pub(super) fn bytes(&self) -> usize {
        self.windows.len() * 48 + self.words.len() * 8
    }
}
