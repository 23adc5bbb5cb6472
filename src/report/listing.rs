//! The questions whose answer is a list of words.

use super::Job;
use crate::budget::Budget;
use crate::diagnostic::Diagnostic;
use crate::error::Result;
use crate::grammar::Word;
use crate::language::{Samples, WeightedSamples, Words};
use crate::source::Source;
use crate::text::counted;

/// The answer of [`words`], [`sample`] and [`sample_by_weight`].
#[derive(Debug)]
pub struct WordsReport {
    /// The words.
    pub words: Vec<Word>,
    /// Choices that were made on the way.
    pub notes: Vec<Diagnostic>,
    rest: Rest,
}

#[derive(Debug)]
enum Rest {
    Listed(Box<Words>),
    Drawn(Box<Samples>),
    Weighted(Box<WeightedSamples>),
}

impl Rest {
    fn next(&mut self) -> Result<Option<Word>> {
        match self {
            Self::Listed(words) => words.next().transpose(),
            Self::Drawn(samples) => Ok(samples.next()),
            Self::Weighted(samples) => samples.draw(),
        }
    }
}

impl WordsReport {
    fn new(mut rest: Rest, limit: usize, mut job: Job) -> Result<Self> {
        let mut words = Vec::new();
        while words.len() < limit
            && let Some(word) = rest.next()?
        {
            job.meter.begin("collecting the words").grow(word.bytes())?;
            job.meter.push(&mut words, word)?;
        }
        Ok(Self { words, notes: job.notes, rest })
    }

    /// Puts the next word in place of those that the report has, if there is one. So any number of
    /// words can be shown one by one.
    ///
    /// # Errors
    /// [`Error::Limit`](crate::Error::Limit).
    pub fn advance(&mut self) -> Result<bool> {
        self.words.clear();
        self.words.extend(self.rest.next()?);
        Ok(!self.words.is_empty())
    }

    /// Whether the next word may be long in coming, since it is of another length.
    pub fn may_pause(&self) -> bool {
        matches!(&self.rest, Rest::Listed(words) if words.ends_length())
    }
}

/// The first `limit` words of at most `max_length` terminals, shortest first.
///
/// # Errors
/// As for [`grammar`](super::grammar).
pub fn words(
    source: &Source,
    max_length: Option<usize>,
    limit: usize,
    budget: &Budget,
) -> Result<WordsReport> {
    let mut job = Job::new(budget);
    let words = Words::metered(&job.grammar(source)?, max_length, job.meter.clone());
    WordsReport::new(Rest::Listed(Box::new(words)), limit, job)
}

/// `limit` random words of one length, as [`Samples`] draws them; none if there is no such word.
///
/// # Errors
/// As for [`grammar`](super::grammar).
pub fn sample(
    source: &Source,
    length: usize,
    seed: u64,
    limit: usize,
    budget: &Budget,
) -> Result<WordsReport> {
    let mut job = Job::new(budget);
    let samples = Samples::metered(&job.grammar(source)?, length, seed, &mut job.meter)?;
    if samples.uses_cnf() {
        job.note(
            "the grammar has a cycle and so infinitely many trees; those of its Chomsky normal \
             form are drawn",
        );
    }
    if !samples.has_length(length) {
        job.note(format!("the language has no word of {}", counted(length, "terminal")));
    }
    WordsReport::new(Rest::Drawn(Box::new(samples)), limit, job)
}

/// `limit` random words, each as likely as its share of the weight of all finite words, or of all
/// words of one `length`.
///
/// # Errors
/// As for [`grammar`](super::grammar), and [`Error::Unsuitable`](crate::Error::Unsuitable) if that
/// weight is infinite.
pub fn sample_by_weight(
    source: &Source,
    length: Option<usize>,
    seed: u64,
    limit: usize,
    budget: &Budget,
) -> Result<WordsReport> {
    let mut job = Job::new(budget);
    let grammar = job.grammar_with_weights(source)?;
    let samples = WeightedSamples::new(&grammar, length, seed, &mut job.meter)?;
    if samples.is_empty() {
        let of_length = length.map(|length| format!(" of {}", counted(length, "terminal")));
        job.note(format!("no word{} has a weight above 0", of_length.unwrap_or_default()));
    }
    WordsReport::new(Rest::Weighted(Box::new(samples)), limit, job)
}
