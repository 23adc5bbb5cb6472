//! What the page can ask for.

use serde::Deserialize;

use crate::diagnostic::Diagnostic;
use crate::error::Error;

#[derive(Deserialize)]
pub(super) struct File {
    /// Only a hint at the format. Nothing is ever opened.
    pub(super) name: String,
    pub(super) text: String,
}

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum View {
    Diagnostics,
    Check,
    Normal,
    Words,
    Cyk,
    Trees,
    Automaton,
    Tables,
    Compare,
    Ambiguity,
}

#[derive(Deserialize)]
pub(super) struct Request {
    pub(super) view: View,
    pub(super) source: File,
    pub(super) other: Option<File>,
    pub(super) word: Option<String>,
    #[serde(default)]
    pub(super) words: Vec<String>,
    #[serde(default)]
    pub(super) method: String,
    /// The stage or the tree, from 0.
    #[serde(default)]
    pub(super) index: usize,
    /// Asks for a file in this format, in place of the view.
    pub(super) format: Option<String>,
}

pub(super) fn refusal(message: impl AsRef<str>) -> Error {
    Error::unsuitable(Diagnostic::error(message))
}
