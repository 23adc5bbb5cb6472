//! Which report answers each view of the page.

mod automata;
mod comparisons;
mod grammars;
mod practice;
mod tables;
mod words;
