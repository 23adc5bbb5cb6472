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
            spread(&mut begins, [rules.first_terminal + terminal as Code], |symbol| {
                rules.begun[symbol].iter().copied()
            });
            let before =
                begins.ones().flat_map(|right| &rules.pairs_by_right[right]).map(|pair| pair.left);
            let mut follows = FixedBitSet::with_capacity(rules.size());
            spread(&mut follows, before, |symbol| rules.lasts[symbol].iter().copied());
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

/// A set of nonterminals that are predicted at some position. The default is the empty one.
#[derive(Clone, Copy, Default)]
pub(super) struct Predicted(u32);

/// The predicted sets that one word has needed. Ordinary input needs few, again and again.
pub(super) struct Predictions {
    /// A trie over the next terminal and the wanted symbols. Its nodes index `windows`.
    trie: FxHashMap<(u32, Code), u32>,
    /// Per terminal, the last single symbol that was wanted before it, with its set.
    recent: Vec<(Code, Predicted)>,
    windows: Vec<Window>,
    words: Vec<u64>,
    scratch: Vec<u64>,
}

/// The non-zero stretch of a bit set. Its first word is all that a small grammar has.
#[derive(Clone, Copy, Default)]
struct Window {
    head: u64,
    first_word: u32,
    length: u32,
    offset: usize,
}

/// A view of one predicted set.
#[derive(Clone, Copy)]
pub(super) struct Members<'a> {
    window: &'a Window,
    words: &'a [u64],
}

impl Members<'_> {
    #[inline(always)]
    pub(super) fn contains(self, symbol: Code) -> bool {
        let word = match (symbol / 64).wrapping_sub(self.window.first_word) {
            0 => self.window.head,
            index if index < self.window.length => self.words[self.window.offset + index as usize],
            _ => 0,
        };
        word >> (symbol % 64) & 1 == 1
    }
}

impl Predictions {
    pub(super) fn new(rules: &Rules) -> Self {
        Self {
            trie: FxHashMap::default(),
            recent: vec![(rules.nothing, Predicted::default()); rules.filters.len()],
            windows: vec![Window::default()],
            words: Vec::new(),
            scratch: vec![0; rules.size().div_ceil(64)],
        }
    }

    /// Like [`of_all`](Self::of_all), for the usual case of one wanted symbol.
    #[inline(always)]
    pub(super) fn of_one(&mut self, rules: &Rules, terminal: u32, wanted: Code) -> Predicted {
        if self.recent[terminal as usize].0 != wanted {
            self.recent[terminal as usize] =
                (wanted, self.of_all(rules, terminal, std::iter::once(wanted)));
        }
        self.recent[terminal as usize].1
    }

    /// The nonterminals that begin with `terminal`, and with which one of `wanted` can begin.
    /// `wanted` is sorted and not empty.
    pub(super) fn of_all(
        &mut self,
        rules: &Rules,
        terminal: u32,
        wanted: impl Iterator<Item = Code> + Clone,
    ) -> Predicted {
        // Roots count down from the top, so they never meet the nodes, which count up.
        let (mut node, mut last) = (!terminal, None);
        for symbol in wanted.clone().filter(|&symbol| last.replace(symbol) != Some(symbol)) {
            node = *self.trie.entry((node, symbol)).or_insert_with(|| {
                self.windows.push(Window::default());
                self.windows.len() as u32 - 1
            });
        }
        if self.windows[node as usize].length == 0 {
            self.windows[node as usize] =
                self.close(rules, Filter::of_terminal(rules, terminal as usize), wanted.collect());
        }
        Predicted(node)
    }

    #[cold]
    fn close(&mut self, rules: &Rules, filter: &Filter, mut todo: Vec<Code>) -> Window {
        let (mut low, mut high) = (usize::MAX, 0);
        while let Some(symbol) = todo.pop() {
            let (word, bit) = (symbol as usize / 64, 1 << (symbol % 64));
            if self.scratch[word] & bit == 0 {
                self.scratch[word] |= bit;
                (low, high) = (low.min(word), high.max(word));
                let firsts = rules.firsts[symbol as usize]
                    .iter()
                    .take_while(|&&first| first < rules.first_terminal);
                todo.extend(firsts.filter(|&&first| filter.begins.contains(first as usize)));
            }
        }
        let window = Window {
            head: self.scratch[low],
            first_word: low as u32,
            length: (high + 1 - low) as u32,
            offset: self.words.len(),
        };
        self.words.extend(self.scratch[low..=high].iter_mut().map(std::mem::take));
        window
    }

    #[inline(always)]
    pub(super) fn members(&self, predicted: Predicted) -> Members<'_> {
        Members { window: &self.windows[predicted.0 as usize], words: &self.words }
    }

    pub(super) fn bytes(&self) -> usize {
        self.windows.len() * 56 + self.words.len() * 8
    }
}
