//! Tables that the first word makes, under its budget, and that all later words share.

use std::sync::{Mutex, OnceLock, PoisonError};

use crate::budget::Meter;
use crate::error::Result;

#[derive(Debug)]
pub(super) struct Prepared<T> {
    /// With the memory that it holds.
    made: OnceLock<(T, usize)>,
    /// Held while it is made, so that threads do not each make their own.
    lock: Mutex<()>,
}

impl<T> Default for Prepared<T> {
    fn default() -> Self {
        Self { made: OnceLock::new(), lock: Mutex::new(()) }
    }
}

impl<T> Prepared<T> {
    /// Each word's job is charged for the memory.
    pub(super) fn get(
        &self,
        meter: &mut Meter,
        make: impl FnOnce(&mut Meter) -> Result<T>,
    ) -> Result<&T> {
        if self.made.get().is_none() {
            let _alone = self.lock.lock().unwrap_or_else(PoisonError::into_inner);
            if self.made.get().is_none() {
                // Which word comes first must not decide which one pays the steps.
                let mut apart = meter.without_step_limit();
                let value = make(apart.begin("preparing the grammar"))?;
                self.made.get_or_init(|| (value, apart.held() - meter.held()));
            }
        }
        let (value, bytes) = self.made.wait();
        meter.begin("filling the chart").hold(*bytes)?;
        Ok(value)
    }
}
