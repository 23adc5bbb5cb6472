//! One function for each kind of result, which says how it is shown. The command and the workbench
//! both use them.

pub(crate) mod automata;
pub(crate) mod check;
mod conflicts;
pub(crate) mod grammar;
pub(crate) mod language;
pub(crate) mod ll;
pub(crate) mod lr;
pub(crate) mod steps;
mod traces;
pub(crate) mod words;

pub(crate) use self::conflicts::examples;

/// Which parts of an LL or LR report are wanted, beyond those that a small grammar gets anyway.
#[derive(Clone, Copy, Default)]
pub(crate) struct Parts {
    pub(crate) table: bool,
    pub(crate) items: bool,
    pub(crate) rounds: bool,
    pub(crate) resolutions: bool,
    pub(crate) diagram: bool,
}
