//! JFLAP's files, versions 4 to 7. Every character is one symbol, and capitals are nonterminals.

mod read;
mod write;
mod xml;

pub(super) use self::read::read;
pub(super) use self::write::{write_grammar, write_pda};

/// JFLAP starts every stack with this symbol, and its files do not say so.
const BOTTOM: char = 'Z';

/// What people type for the empty word, which JFLAP itself takes for a symbol.
const TYPED_EMPTY: [char; 2] = ['λ', 'ε'];
