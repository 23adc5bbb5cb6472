//! The line of an input that fails among several.

use super::{Exit, Outcome, Session};
use crate::error::{Error, Result};
use crate::render::json::Json;
use crate::render::{Block, Context, Format, Style, Subject, View};

struct Failed {
    verdict: &'static str,
    cause: String,
}

impl View for Failed {
    fn blocks(&self, context: &mut Context<'_>) -> Result<Vec<Block>> {
        let label = context.subject.label().unwrap_or_default();
        Ok(vec![Block::Record(vec![Style::Bad.of(self.verdict), label, (&self.cause).into()])])
    }

    fn json(&self, json: &mut Json<'_, '_>) -> Result<()> {
        json.line(|json| {
            json.subject()?;
            json.field("verdict", self.verdict)?;
            json.field("error", &self.cause)
        })
    }
}

/// Reports the failure, and gives it its line of output where the format has lines.
pub(super) fn failed(session: &mut Session<'_>, subject: Subject<'_>, error: &Error) -> Outcome {
    session.output.flush()?;
    let exit = session.reporter.error(error);
    if session.output.format() == Format::Dot {
        return Ok(exit);
    }
    let verdict = if exit == Exit::Undecided { "undecided" } else { "error" };
    session.output.show(&Failed { verdict, cause: error.in_one_line() }, subject)?;
    Ok(exit)
}
