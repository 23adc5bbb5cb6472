//! What the page can ask for, and the shape of the replies.

use serde::Deserialize;
use serde_json::{Value, json};

use super::job::Job;
use super::wire;
use crate::budget::Budget;
use crate::diagnostic::Diagnostic;
use crate::error::Error;
use crate::formats::Reader;
use crate::formats::decode::{self, Fallback};
use crate::render::json;

/// Several seconds. Searches keep their own, smaller default.
const JOB_STEPS: u64 = 1_500_000_000;

const MAX_DIAGNOSTICS: usize = 100;

#[derive(Deserialize)]
pub(super) struct File {
    /// Only a hint at the format. Nothing is ever opened.
    pub(super) name: String,
    pub(super) text: String,
}

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum View {
    Diagnostics,
    Check,
    Normal,
    Words,
    Cyk,
    Trees,
    Automaton,
    Tables,
    Compare,
    Ambiguity,
}

#[derive(Deserialize)]
pub(super) struct Request {
    pub(super) view: View,
    pub(super) source: File,
    pub(super) other: Option<File>,
    pub(super) word: Option<String>,
    #[serde(default)]
    pub(super) words: Vec<String>,
    #[serde(default)]
    pub(super) method: String,
    /// The stage or the tree, from 0.
    #[serde(default)]
    pub(super) index: usize,
    /// Asks for a file in this format, in place of the view.
    pub(super) format: Option<String>,
}

pub(super) fn refusal(message: impl AsRef<str>) -> Error {
    Error::unsuitable(Diagnostic::error(message))
}

fn errors(error: &Error) -> Value {
    match error {
        Error::Malformed(errors) => errors.iter().map(json::diagnostic).collect(),
        Error::Unsuitable(error) => json!([json::diagnostic(error)]),
        Error::Limit(limit) => json!([json::diagnostic(
            &Diagnostic::error(limit.to_string())
                .with_help(format!("`cykada serve {}` raises the limit", limit.flag()))
        )]),
        Error::Cancelled => json!([]),
    }
}

pub(super) fn decode(bytes: &[u8]) -> Value {
    let mut remarks = Vec::new();
    match decode::text("file", bytes, None, Fallback::Windows1252, &mut remarks) {
        Ok(text) => {
            json!({"text": decode::with_plain_line_ends(&text), "diagnostics": remarks.iter().map(json::diagnostic).collect::<Value>()})
        }
        Err(error) => json!({"errors": errors(&error)}),
    }
}

pub(super) fn answer(request: &Request, budget: &Budget) -> Value {
    let loaded = match Reader::new()
        .with_budget(budget)
        .read(&request.source.name, request.source.text.as_bytes())
    {
        Ok(loaded) => loaded,
        Err(error) => return json!({"broken": true, "errors": errors(&error)}),
    };
    let job = Job {
        request,
        source: &loaded.source,
        search_budget: budget,
        budget: budget.or_max_steps(JOB_STEPS),
    };
    let result = match (request.view, &request.format) {
        (View::Diagnostics, None) => {
            let diagnostics: Value =
                loaded.diagnostics.iter().take(MAX_DIAGNOSTICS).map(json::diagnostic).collect();
            Ok(json!({"format": loaded.format.to_string(), "diagnostics": diagnostics}))
        }
        (_, Some(format)) => job.file(format).map(|text| json!({"file": text})),
        (_, None) => {
            job.show().map(|(blocks, data)| json!({"blocks": wire::blocks(&blocks), "data": data}))
        }
    };
    result.unwrap_or_else(|error| json!({"errors": errors(&error)}))
}
