//! The reading flags that the server was started with. They hold for every request.

use super::request::File;
use crate::budget::Budget;
use crate::error::Result;
use crate::formats::{Loaded, Reader};
use crate::grammar::Tokens;

pub(crate) struct Settings {
    pub(crate) reader: Reader,
    /// The encoding of the files that the page opens.
    pub(crate) encoding: Option<String>,
    pub(crate) tokens: Tokens,
}

impl Settings {
    pub(super) fn read(&self, file: &File, budget: &Budget) -> Result<Loaded> {
        // The page's text has been decoded already.
        let reader = self.reader.clone().with_budget(budget).with_encoding("utf-8");
        reader.read(&file.name, file.text.as_bytes())
    }
}
