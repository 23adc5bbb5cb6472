//! START: keep the start symbol off the right sides.
//!
//! ```text
//! S -> a S | b        S0 -> S
//!                     S  -> a S | b
//! ```

use super::Draft;
use crate::error::Result;

pub(super) fn apply(draft: &mut Draft<'_>) -> Result<()> {
    if draft.before.start_recurs() {
        draft.wrap_start()?;
    }
    draft.before.numbered().try_for_each(|(id, _)| draft.keep(id).map(drop))
}
