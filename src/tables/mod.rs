//! What LL and LR parsers have in common: traces, and examples that explain conflicts.

mod cover;
mod example;
mod spine;
mod trace;

pub(crate) use self::example::{Evidence, Surroundings, explain};
pub use self::example::{Example, Witness};
pub(crate) use self::spine::{Link, Spine};
pub use self::trace::{Ending, Trace};
pub(crate) use self::trace::{LoopGuard, lookahead_at};

use crate::analysis::Look;

/// The entries for `look` in a row that is sorted by lookahead.
pub(crate) fn cell<T>(row: &[(Look, T)], look: Option<Look>) -> &[(Look, T)] {
    let rest = &row[row.partition_point(|entry| Some(entry.0) < look)..];
    &rest[..rest.partition_point(|entry| Some(entry.0) == look)]
}
