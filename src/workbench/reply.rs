//! The shape of the replies.

use std::sync::Arc;

use serde_json::{Value, json};

use super::job::Job;
use super::request::{Request, View, refusal};
use super::{Settings, wire, wording};
use crate::budget::Budget;
use crate::error::Result;
use crate::formats::decode::{self, Fallback};
use crate::formats::{self, Loaded};
use crate::render::{Format, Page, Renderer};

/// Several seconds. Searches keep their own, smaller default.
const JOB_STEPS: u64 = 1_500_000_000;

const MAX_DIAGNOSTICS: usize = 100;

pub(super) fn decode(bytes: &[u8], settings: &Settings) -> Value {
    let (encoding, mut remarks) = (settings.encoding.as_deref(), Vec::new());
    match decode::text("file", bytes, encoding, Fallback::Windows1252, &mut remarks) {
        Ok(text) => {
            let text = decode::with_plain_line_ends(&text);
            json!({"text": text, "diagnostics": wording::diagnostics(&remarks)})
        }
        Err(error) => json!({"errors": wording::errors(&error)}),
    }
}

pub(super) fn answer(request: &Request, settings: &Settings, budget: &Budget) -> Value {
    match settings.read(&request.source, budget) {
        Ok(loaded) => reply(request, &loaded, settings, budget)
            .unwrap_or_else(|error| json!({"errors": wording::errors(&error)})),
        Err(error) => json!({"broken": true, "errors": wording::errors(&error)}),
    }
}

fn reply(
    request: &Request,
    loaded: &Loaded,
    settings: &Settings,
    budget: &Budget,
) -> Result<Value> {
    let job = |format: Format| {
        let mut renderer = Renderer::new(format).with_budget(budget);
        (renderer.means, renderer.settings) = (Arc::new(wording::means), wording::setting);
        let (search_budget, budget) = (budget, budget.or_max_steps(JOB_STEPS));
        Job { request, loaded, settings, renderer, search_budget, budget }
    };
    let Some(extension) = &request.format else {
        if let View::Diagnostics = request.view {
            let diagnostics = wording::diagnostics(loaded.diagnostics.iter().take(MAX_DIAGNOSTICS));
            return Ok(json!({"format": loaded.format.to_string(), "diagnostics": diagnostics}));
        }
        // Like Markdown, the page gets diagrams only where a view asks for them.
        let (blocks, data) = job(Format::Markdown).show()?;
        return Ok(json!({"blocks": wire::blocks(&blocks), "data": data}));
    };
    let text = match (formats::Format::of_extension(extension), Format::of_extension(extension)) {
        (Some(format), _) => {
            formats::write(&loaded.source, format, &budget.or_max_steps(JOB_STEPS))?.text
        }
        (None, Some(format)) if format != Format::Json => {
            let job = job(format);
            let (blocks, _) = job.show()?;
            let mut page = Page::new(job.renderer);
            page.lay_out(blocks)? + &page.finish()?
        }
        _ => return Err(refusal("this format is unknown")),
    };
    Ok(json!({"file": text}))
}
