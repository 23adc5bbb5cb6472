//! START: keep the start symbol off the right sides.
//!
//! ```text
//! S -> a S | b        S0 -> S
//!                     S  -> a S | b
//! ```

use super::Draft;
use crate::error::Result;

pub(super) fn apply(draft: &mut Draft<'_>, is_always_new: bool) -> Result<()> {
    if is_always_new || draft.before.start_recurs() {
        draft.wrap_start()?;
    }
    draft.keep_all()
}
