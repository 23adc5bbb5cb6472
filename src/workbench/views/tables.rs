//! The LL and LR tables.

use crate::error::Result;
use crate::render::{Block, Detail};
use crate::report::{self, TableOptions};
use crate::workbench::job::{Job, MAX_STEPS_SHOWN};
use crate::workbench::request::refusal;
use crate::{ll, lr};

const MAX_EXAMPLES: usize = 20;

/// Up to these sizes the page shows the parts of a table.
const MAX_LL_ENTRIES: usize = 20_000;
const MAX_TABLE_STATES: usize = 1_000;
const MAX_ITEM_STATES: usize = 150;
const MAX_DIAGRAM_STATES: usize = 30;

impl Job<'_> {
    /// The method is a name with a lookahead, such as `ll 2` or `lalr 1`.
    pub(in crate::workbench) fn tables(&self) -> Result<Vec<Block>> {
        let (name, k) = self.method().split_once(' ').unwrap_or(("ll", "1"));
        let k = k.parse::<u8>().map_err(|_| refusal("the lookahead is no small number"))?.into();
        let (source, budget, is_blank) = (&self.loaded.source, &self.budget, self.options().blank);
        let mut wanted =
            TableOptions::default().with_explanations(if is_blank { 0 } else { MAX_EXAMPLES });
        if let Some(word) = &self.request.word {
            wanted = wanted.with_word(word, self.tokens());
        }
        let method = match name {
            "lr0" => lr::Method::Lr0,
            "slr" => lr::Method::Slr,
            "lalr" => lr::Method::Lalr,
            "lr" => lr::Method::Canonical(k),
            _ => {
                let options = ll::Options::default().with_k(k).with_strong(name == "strong");
                let mut report = report::ll(source, options, &wanted, budget)?;
                report.trace.take_if(|trace| trace.word.len() > MAX_STEPS_SHOWN);
                let entries = report.table.rows().flat_map(ll::Row::entries).count();
                let details = [
                    (entries < MAX_LL_ENTRIES, Detail::Table),
                    (self.options().steps, Detail::Steps),
                    (is_blank, Detail::Blank),
                ];
                return self.view(&report, &report.notes, &details);
            }
        };
        let options = lr::Options::default().with_method(method);
        let mut report = report::lr(source, options, &wanted, budget)?;
        report.trace.take_if(|trace| trace.word.len() > MAX_STEPS_SHOWN);
        let states = report.table.state_count();
        let details = [
            (states <= MAX_TABLE_STATES, Detail::Table),
            (states <= MAX_ITEM_STATES && !is_blank, Detail::Items),
            (states <= MAX_DIAGRAM_STATES || self.is_download(), Detail::Diagram),
            (!report.table.resolutions().is_empty(), Detail::Resolutions),
            (is_blank, Detail::Blank),
        ];
        self.view(&report, &report.notes, &details)
    }
}
