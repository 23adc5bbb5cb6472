//! Each command's own arguments, and what it does with them.

pub(super) mod automata;
pub(super) mod check;
pub(super) mod combine;
pub(super) mod equiv;
pub(super) mod grammars;
pub(super) mod language;
pub(super) mod meta;
pub(super) mod tables;
pub(super) mod weights;
pub(super) mod words;

const SOURCE: &str = "A grammar or an automaton in any format; - is standard input";
const STEPS: &str = "Explain every step";
const WEIGHTS: &str = "Keep the weights, so that each word's inside weight stays the same";
const BLANK: &str = "Leave the table's entries out, for an exercise";
const WORD: &str = "The word; an empty argument or a lone ε is the empty word";
const MAX_LENGTH: &str = "Look at words of up to this many terminals";
