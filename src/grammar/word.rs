//! Cutting typed text into terminals.

use std::borrow::Cow;
use std::fmt;
use std::ops::Range;

use super::alphabet::{Alphabet, Terminal};
use super::symbol::TerminalId;
use crate::text::offset_in;

/// How text is cut into terminals.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Tokens {
    /// As people type: `aabb`, `a a b b`, `(id + id)*id` and `I saw the dog` all work.
    #[default]
    Auto,
    /// Every character is a terminal.
    Chars,
    /// Every run of characters between blanks is a terminal.
    Words,
}

/// A text, cut into the terminals of one alphabet. Pieces that are no terminal stay in it.
#[derive(Clone, Debug)]
pub struct Word {
    alphabet: Alphabet,
    text: String,
    /// Terminal indices, or [`Word::UNKNOWN`].
    codes: Vec<u32>,
    /// The byte at which each piece starts; left empty where piece `i` is byte `i`.
    starts: Vec<u32>,
    choices: Vec<Choice>,
}

/// A place where more than one terminal fits.
#[derive(Clone, Copy, Debug)]
struct Choice {
    piece: usize,
    /// Which one was taken, counting from the longest.
    rank: usize,
    has_shorter: bool,
}

impl Word {
    pub(crate) const UNKNOWN: u32 = u32::MAX;

    fn empty(alphabet: &Alphabet, text: String) -> Self {
        let alphabet = alphabet.clone();
        Self { alphabet, text, codes: Vec::new(), starts: Vec::new(), choices: Vec::new() }
    }

    /// Cuts `text`, preferring long terminals where there is a choice.
    pub(crate) fn cut(alphabet: &Alphabet, text: &str, tokens: Tokens) -> Self {
        let text = alphabet.tidied(text);
        let mut word = Self::empty(alphabet, text.to_string());
        match tokens {
            Tokens::Words => word.cut_at_blanks(&text),
            Tokens::Auto if !alphabet.token_lengths().is_empty() => word.cut_by_rank(&text, &[]),
            Tokens::Auto | Tokens::Chars => word.cut_into_chars(&text),
        }
        word
    }

    /// The word of these terminals, with one member standing for each set.
    pub(crate) fn of_terminals(alphabet: &Alphabet, terminals: &[TerminalId]) -> Self {
        Self::of_pieces(alphabet, terminals.iter().map(|&id| alphabet.terminal(id).example()))
    }

    /// The word of these pieces, written so that it can be typed again.
    pub(crate) fn of_pieces(
        alphabet: &Alphabet,
        pieces: impl IntoIterator<Item = impl AsRef<str>>,
    ) -> Self {
        let spaced = !alphabet.token_lengths().is_empty() && alphabet.skips(' ');
        let mut word = Self::empty(alphabet, String::new());
        for piece in pieces {
            if spaced && !word.is_empty() {
                word.text.push(' ');
            }
            word.push(word.text.len(), alphabet.find(piece.as_ref()));
            word.text.push_str(piece.as_ref());
        }
        word
    }

    /// The same pieces as terminals of `alphabet`.
    pub(crate) fn in_alphabet(&self, alphabet: &Alphabet) -> Cow<'_, Self> {
        if self.alphabet.is_same(alphabet) {
            Cow::Borrowed(self)
        } else {
            Cow::Owned(Self::of_pieces(alphabet, self.pieces()))
        }
    }

    /// The same text, cut at other places.
    pub(crate) fn recut(&self, pieces: impl Iterator<Item = (usize, TerminalId)>) -> Self {
        let mut word = Self::empty(&self.alphabet, self.text.clone());
        pieces.for_each(|(start, terminal)| word.push(start, Some(terminal)));
        word
    }

    #[inline]
    fn push(&mut self, start: usize, terminal: Option<TerminalId>) {
        if !self.starts.is_empty() || start != self.codes.len() {
            self.starts.extend(self.starts.len() as u32..self.codes.len() as u32);
            self.starts.push(start as u32);
        }
        self.codes.push(terminal.map_or(Self::UNKNOWN, |id| id.index() as u32));
    }

    fn cut_into_chars(&mut self, text: &str) {
        self.codes.reserve(text.len());
        for (start, character) in text.char_indices() {
            let terminal = self.alphabet.find_char(character);
            if terminal.is_some() || !self.alphabet.skips(character) {
                self.push(start, terminal);
            }
        }
    }

    fn cut_at_blanks(&mut self, text: &str) {
        for piece in text.split_whitespace() {
            self.push(offset_in(text, piece), self.alphabet.find(piece));
        }
    }

    /// Follows `ranks` at the first choices, and takes the longest terminal at all others.
    fn cut_by_rank(&mut self, text: &str, ranks: &[usize]) {
        let alphabet = self.alphabet.clone();
        let cuts = Cuts::new(&alphabet, text);
        // Whether the text from each byte on can be cut into terminals.
        let mut finishes = vec![false; text.len() + 1];
        finishes[text.len()] = true;
        for (start, character) in text.char_indices().rev() {
            finishes[start] = if alphabet.skips(character) {
                finishes[start + character.len_utf8()]
            } else {
                cuts.allows(start) && cuts.matches(start).any(|(end, _)| finishes[end])
            };
        }
        let mut start = 0;
        while let Some(character) = text[start..].chars().next() {
            if alphabet.skips(character) {
                start += character.len_utf8();
                continue;
            }
            let usable: Vec<_> = cuts.matches(start).filter(|&(end, _)| finishes[end]).collect();
            let rank =
                ranks.get(self.choices.len()).copied().filter(|_| usable.len() > 1).unwrap_or(0);
            if usable.len() > 1 {
                self.choices.push(Choice {
                    piece: self.len(),
                    rank,
                    has_shorter: rank + 1 < usable.len(),
                });
            }
            let chosen = usable.get(rank).copied().or_else(|| cuts.matches(start).next());
            self.push(start, chosen.map(|(_, terminal)| terminal));
            start = chosen.map_or_else(|| cuts.end_of_unknown(start), |(end, _)| end);
        }
    }

    /// The number of pieces.
    pub fn len(&self) -> usize {
        self.codes.len()
    }

    /// Whether this is the empty word.
    pub fn is_empty(&self) -> bool {
        self.codes.is_empty()
    }

    /// The terminal at `index`, or `None` where the piece is unknown or the word has ended.
    pub fn terminal(&self, index: usize) -> Option<TerminalId> {
        let code = *self.codes.get(index)?;
        (code != Self::UNKNOWN).then(|| TerminalId::new(code as usize))
    }

    /// The text of each piece.
    pub fn pieces(&self) -> impl ExactSizeIterator<Item = &str> {
        (0..self.len()).map(|index| self.piece(index))
    }

    /// The whole text. Unless the alphabet is exact, accents and quote marks are as in its terminals.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The bytes of [`text`](Self::text) that the piece at `index` covers; empty past the end.
    pub fn span(&self, index: usize) -> Range<usize> {
        let start_of = |index: usize| match self.starts.get(index) {
            _ if index >= self.len() => self.text.len(),
            start => start.map_or(index, |&start| start as usize),
        };
        let start = start_of(index);
        let rest = &self.text[start..start_of(index + 1)];
        let length = match self.terminal(index).map(|id| self.alphabet.terminal(id)) {
            Some(Terminal::Token(token)) => token.len(),
            Some(Terminal::Set(_)) => rest.chars().next().map_or(0, char::len_utf8),
            None if rest.trim_end().is_empty() => rest.len(),
            None => rest.trim_end().len(),
        };
        start..start + length
    }

    pub(crate) fn piece(&self, index: usize) -> &str {
        &self.text[self.span(index)]
    }

    pub(crate) fn alphabet(&self) -> &Alphabet {
        &self.alphabet
    }

    pub(crate) fn codes(&self) -> &[u32] {
        &self.codes
    }

    pub(crate) fn has_other_cuts(&self) -> bool {
        !self.choices.is_empty()
    }

    /// The next cut that differs from this one no later than at the piece where this one fails.
    pub(crate) fn next_cut(&self, failure: usize) -> Option<Self> {
        let last = self
            .choices
            .iter()
            .rposition(|choice| choice.has_shorter && choice.piece <= failure)?;
        let mut ranks: Vec<usize> =
            self.choices[..=last].iter().map(|choice| choice.rank).collect();
        ranks[last] += 1;
        let mut word = Self::empty(&self.alphabet, self.text.clone());
        word.cut_by_rank(&self.text, &ranks);
        Some(word)
    }
}

impl fmt::Display for Word {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match &*self.text {
            _ if self.is_empty() => "ε",
            "ε" => "\"ε\"",
            text => text,
        })
    }
}

impl Alphabet {
    /// Blanks separate terminals, unless the alphabet gives them a meaning of their own.
    pub(crate) fn skips(&self, character: char) -> bool {
        character.is_whitespace() && !self.is_exact() && self.find_char(character).is_none()
    }
}

/// The places at which a text may be cut.
pub(crate) struct Cuts<'a> {
    alphabet: &'a Alphabet,
    text: &'a str,
    is_sentence: bool,
}

impl<'a> Cuts<'a> {
    pub(crate) fn new(alphabet: &'a Alphabet, text: &'a str) -> Self {
        Self { alphabet, text, is_sentence: text.trim().chars().any(|c| alphabet.skips(c)) }
    }

    /// Whoever separates words by blanks does not mean a cut between two letters.
    pub(crate) fn allows(&self, at: usize) -> bool {
        let is_letter = |character: Option<char>| character.is_some_and(char::is_alphabetic);
        let (before, after) = self.text.split_at(at);
        !(self.is_sentence
            && is_letter(before.chars().next_back())
            && is_letter(after.chars().next()))
    }

    /// The terminals that can stand at `start`, longest first, each with its end.
    fn matches(&self, start: usize) -> impl Iterator<Item = (usize, TerminalId)> {
        let rest = &self.text[start..];
        let first = rest.chars().next().map_or(0, char::len_utf8);
        let longer = self.alphabet.token_lengths().iter().copied().filter(move |&n| n > first);
        (longer.chain([first]))
            .filter(move |&length| rest.is_char_boundary(length) && self.allows(start + length))
            .filter_map(move |length| Some((start + length, self.alphabet.find(&rest[..length])?)))
    }

    /// An unknown piece is a run of letters and digits, or one other character.
    fn end_of_unknown(&self, start: usize) -> usize {
        let rest = &self.text[start..];
        let run = rest.find(|c: char| !c.is_alphanumeric()).unwrap_or(rest.len());
        start + run.max(rest.chars().next().map_or(0, char::len_utf8))
    }
}
