//! Whether a run of characters such as `aSb` is one symbol or several.

use std::borrow::Cow;

use rustc_hash::FxHashSet;

use super::literals::is_prime;
use crate::grammar::spelling::TOKEN_WORDS;
use crate::text::composed;

/// How unquoted symbols are separated.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Notation {
    /// As on a blackboard: `aSb` is three symbols.
    Compact,
    /// By blanks: `aSb` is one symbol.
    Spaced,
}

/// A bare run with its accents composed and its primes straightened.
pub(super) fn normalized(run: &str) -> Cow<'_, str> {
    if run.is_ascii() {
        return Cow::Borrowed(run);
    }
    Cow::Owned(composed(run).replace('″', "''").replace(is_prime, "'"))
}

/// The length of the capital letter with which `run` begins, with its index and primes.
fn letter_name_length(run: &str, with_digits: bool) -> Option<usize> {
    let rest = run.strip_prefix(char::is_uppercase)?;
    let is_digit = |c: char| c.is_ascii_digit();
    let rest = match rest.strip_prefix('_') {
        Some(index) if index.starts_with('{') => {
            index.split_once('}').map_or(rest, |(_, after)| after)
        }
        Some(index) if index.starts_with(is_digit) => index.trim_start_matches(is_digit),
        Some(index) => index.strip_prefix(char::is_alphabetic).unwrap_or(rest),
        None => rest
            .trim_start_matches(|c: char| ('₀'..='₉').contains(&c) || with_digits && is_digit(c)),
    };
    Some(run.len() - rest.trim_start_matches('\'').len())
}

/// `S`, `A1`, `T_a`, `E'`: a nonterminal even if it has no rules.
pub(super) fn is_letter_name(run: &str) -> bool {
    letter_name_length(run, true) == Some(run.len())
}

pub(super) fn is_capitalised_word(name: &str) -> bool {
    name.strip_prefix(char::is_uppercase)
        .is_some_and(|rest| rest.len() > 2 && rest.chars().all(char::is_lowercase))
}

pub(super) fn is_token_word(run: &str) -> bool {
    TOKEN_WORDS.contains(&run)
}

/// The names that are known to be symbols, against which runs are cut.
#[derive(Default)]
pub(super) struct Known<'a> {
    names: FxHashSet<Cow<'a, str>>,
    /// The distinct lengths of the names, longest first.
    lengths: Vec<usize>,
}

impl<'a> FromIterator<Cow<'a, str>> for Known<'a> {
    fn from_iter<I: IntoIterator<Item = Cow<'a, str>>>(names: I) -> Self {
        let names: FxHashSet<_> = names.into_iter().collect();
        let mut lengths: Vec<usize> = names.iter().map(|name| name.len()).collect();
        lengths.sort_unstable_by(|a, b| b.cmp(a));
        lengths.dedup();
        Self { names, lengths }
    }
}

impl Known<'_> {
    pub(super) fn contains(&self, name: &str) -> bool {
        self.names.contains(name)
    }

    pub(super) fn are_letter_names(&self) -> bool {
        !self.names.is_empty() && self.names.iter().all(|name| is_letter_name(name))
    }

    fn longest_prefix(&self, run: &str) -> Option<usize> {
        self.lengths
            .iter()
            .copied()
            .find(|&length| run.get(..length).is_some_and(|name| self.contains(name)))
    }

    /// Cuts a compact run: known names, longest first, then capitals, then single characters.
    pub(super) fn cut_compact<'r>(&self, run: &'r str) -> Vec<&'r str> {
        let mut pieces: Vec<&str> = Vec::new();
        let mut rest = run;
        while let Some(first) = rest.chars().next() {
            let is_small = |c: char| c.is_ascii_lowercase();
            let word = match run[..run.len() - rest.len()].ends_with(is_small) {
                true => None,
                false => Some(rest.len() - rest.trim_start_matches(is_small).len()),
            };
            let command = rest
                .strip_prefix('\\')
                .map(|name| rest.len() - name.trim_start_matches(is_small).len());
            let length = (self.longest_prefix(rest).max(letter_name_length(rest, false)))
                .or(word.filter(|&length| is_token_word(&rest[..length])))
                .or(command)
                .unwrap_or(first.len_utf8());
            let (piece, after) = rest.split_at(length);
            pieces.push(piece);
            rest = after;
        }
        pieces
    }

    /// Whether `run` joins a known name to something else, and does not look like a word itself.
    pub(super) fn is_glued(&self, run: &str) -> bool {
        if self.contains(run) || is_letter_name(run) {
            return false;
        }
        let pieces = self.cut_compact(run);
        let is_constant = run.chars().all(|c| c.is_uppercase() || c == '_' || c.is_ascii_digit())
            && pieces.iter().any(|piece| is_letter_name(piece) && !self.contains(piece));
        pieces.iter().any(|piece| self.contains(piece)) && !is_constant && !is_capitalised_word(run)
    }

    /// Cuts `(Expr+Term)` around its known names. Gives nothing if the run holds none.
    pub(super) fn cut_at_signs<'r>(&self, run: &'r str) -> Option<Vec<&'r str>> {
        let in_name = |c: char| c.is_alphanumeric() || "_'".contains(c);
        if run.chars().all(in_name) {
            return None;
        }
        let mut pieces = Vec::new();
        let mut rest = run;
        while let Some(first) = rest.chars().next() {
            let name = rest.len() - rest.trim_start_matches(in_name).len();
            let known =
                self.longest_prefix(rest).filter(|&length| !rest[length..].starts_with(in_name));
            let (piece, after) = rest.split_at(known.unwrap_or(name).max(first.len_utf8()));
            pieces.push(piece);
            rest = after;
        }
        // `well-known` and `a.m.` are words, even beside a rule for `well` or `a`.
        let is_word =
            pieces.iter().all(|piece| ["-", "."].contains(piece) || piece.starts_with(in_name))
                && pieces.iter().any(|piece| piece.starts_with(in_name) && !self.contains(piece));
        (!is_word && pieces.iter().any(|piece| self.contains(piece))).then_some(pieces)
    }
}
