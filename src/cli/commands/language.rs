//! The commands that ask about a whole language.

use std::path::PathBuf;

use std::time::{Duration, Instant};

use clap::Args;

use super::{MAX_LENGTH, SOURCE};

use crate::cli::{Exit, Outcome, Session};
use crate::language::{self, Search};
use crate::render::{Format, Subject};
use crate::report::{self, WordsReport};

use crate::text::is_invisible;

/// A slow stream of words is passed on at least this often.
const FLUSH_INTERVAL: Duration = Duration::from_millis(100);

/// Shows up to `limit` words as they come, and says whether there were that many.
fn stream(session: &mut Session<'_>, report: &mut WordsReport, limit: usize) -> Outcome<bool> {
    session.reporter.remarks(&report.notes, usize::MAX);
    let (mut shown, mut flushed, mut has_escapes) = (0, Instant::now(), false);
    while shown < limit && report.advance()? {
        session.output.show(report, Subject::Unnamed)?;
        shown += 1;
        has_escapes |= report.words.iter().any(|word| word.text().contains(is_invisible));
        if report.may_pause() || flushed.elapsed() > FLUSH_INTERVAL {
            session.output.flush()?;
            flushed = Instant::now();
        }
    }
    if has_escapes && session.output.format() == Format::Text {
        session.output.flush()?;
        session.reporter.note(
            "invisible characters are shown as escapes; `-o FILE.jsonl` keeps them for --words",
        );
    }
    Ok(shown == limit)
}

#[derive(Args)]
pub(in crate::cli) struct Words {
    #[arg(help = SOURCE)]
    source: PathBuf,
    #[arg(long, value_name = "N", help = MAX_LENGTH)]
    max_length: Option<usize>,
    /// Show at most this many words [default: all, or 20 on a terminal with no --max-length]
    #[arg(long, value_name = "N")]
    limit: Option<usize>,
}

impl Words {
    pub(in crate::cli) fn run(self, session: &mut Session<'_>) -> Outcome {
        const GLANCE: usize = 20;
        let source = session.source(&self.source)?;
        let mut report = report::words(&source, self.max_length, 0, &session.budget)?;
        let is_glance =
            self.limit.is_none() && self.max_length.is_none() && session.output.is_watched();
        let limit = self.limit.unwrap_or(if is_glance { GLANCE } else { usize::MAX });
        stream(session, &mut report, limit)?;
        if is_glance && report.advance().unwrap_or(true) {
            session.output.flush()?;
            let note = "there are more words; --limit or --max-length says how many to show";
            session.reporter.note(note);
        }
        Ok(Exit::Yes)
    }
}

#[derive(Args)]
pub(in crate::cli) struct Sample {
    #[arg(help = SOURCE)]
    source: PathBuf,
    /// How many terminals each word has
    #[arg(long, value_name = "N", required_unless_present = "weights")]
    length: Option<usize>,
    /// Make each word as likely as its weight says
    #[arg(long)]
    weights: bool,
    /// Draw this many words
    #[arg(long, value_name = "N", default_value = "10")]
    limit: usize,
    /// The same seed gives the same words
    #[arg(long, value_name = "N", default_value = "0")]
    seed: u64,
}

impl Sample {
    pub(in crate::cli) fn run(self, session: &mut Session<'_>) -> Outcome {
        session.use_weights(self.weights);
        let (source, budget) = (session.source(&self.source)?, &session.budget);
        let mut report = match (self.length, self.weights) {
            (Some(length), false) => report::sample(&source, length, self.seed, 0, budget)?,
            (length, _) => report::sample_by_weight(&source, length, self.seed, 0, budget)?,
        };
        let is_complete = stream(session, &mut report, self.limit)?;
        if !is_complete && report.notes.is_empty() {
            session.reporter.note("no text was found for the tokens that were drawn");
        }
        Ok(is_complete.into())
    }
}

pub(super) fn search(max_length: Option<usize>) -> Search {
    max_length.into_iter().fold(Search::default(), Search::with_max_length)
}

#[derive(Args)]
pub(in crate::cli) struct Ambiguity {
    #[arg(help = SOURCE)]
    source: PathBuf,
    /// Look at words of up to this many terminals [default: 100]
    #[arg(long, value_name = "N")]
    max_length: Option<usize>,
}

impl Ambiguity {
    pub(in crate::cli) fn run(self, session: &mut Session<'_>) -> Outcome {
        let source = session.source(&self.source)?;
        let report = report::ambiguity(&source, search(self.max_length), &session.budget)?;
        session.show(&report, &report.notes, Subject::Unnamed)?;
        Ok(match report.ambiguity {
            language::Ambiguity::Unambiguous(_) => Exit::Yes,
            language::Ambiguity::Ambiguous(_) => Exit::No,
            language::Ambiguity::Undecided(_) => Exit::Undecided,
        })
    }
}
