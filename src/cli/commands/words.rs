//! The commands that ask about given words.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::{Args, ValueEnum};

use super::{BLANK, SOURCE, WORD};
use crate::cli::options::one_of;
use crate::cli::words::WordList;
use crate::cli::{Exit, Outcome, Session};
use crate::cyk::{self, Given, Parser};
use crate::diagnostic::Diagnostic;
use crate::grammar::Derivation;
use crate::render::views::words::{cause, mismatch};
use crate::render::{Detail, Format, Subject};
use crate::report::{self, Mismatch};
use crate::text::shortened;

const ORDERS: [(&str, Derivation); 2] =
    [("leftmost", Derivation::Leftmost), ("rightmost", Derivation::Rightmost)];
const LAYOUTS: [(&str, bool); 2] = [("triangle", false), ("list", true)];

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Method {
    /// The fast chart
    Chart,
    /// Three nested loops over the Chomsky normal form
    Textbook,
    /// A search through all derivations of 2n − 1 steps
    Derivations,
}

/// Marks the place at which a file fails.
fn conclude(session: &mut Session<'_>, subject: Subject<'_>, why: Option<&Mismatch>) -> Outcome {
    if let (Subject::File(name), Some(why)) = (subject, why) {
        session.output.flush()?;
        let error = Diagnostic::error(cause(why)).placed(why.place(name));
        session.reporter.remarks(&[error], 1);
    }
    Ok(why.is_none().into())
}

#[derive(Args)]
pub(in crate::cli) struct Recognize {
    #[arg(help = SOURCE)]
    source: PathBuf,
    #[command(flatten)]
    words: WordList,
    /// How to decide
    #[arg(long, default_value = "chart")]
    method: Method,
}

impl Recognize {
    pub(in crate::cli) fn run(self, session: &mut Session<'_>) -> Outcome {
        let parser = session.parser(&self.source)?.with_method(match self.method {
            Method::Chart => cyk::Method::Chart,
            Method::Textbook => cyk::Method::Textbook,
            Method::Derivations => cyk::Method::Derivations,
        });
        let answer = |parser: &Parser, word: Given<'_>| report::recognize(parser, &word);
        self.words.each(session, parser, answer, |session, subject, report| {
            session.output.show(&report, subject)?;
            conclude(session, subject, report.mismatch.as_ref())
        })
    }
}

#[derive(Args)]
pub(in crate::cli) struct Count {
    #[arg(help = SOURCE)]
    source: PathBuf,
    #[command(flatten)]
    words: WordList,
}

impl Count {
    pub(in crate::cli) fn run(self, session: &mut Session<'_>) -> Outcome {
        let parser = session.parser(&self.source)?;
        let answer = |parser: &Parser, word: Given<'_>| report::count(parser, &word);
        self.words.each(session, parser, answer, |session, subject, report| {
            session.output.show(&report, subject).map(|()| Exit::Yes)
        })
    }
}

#[derive(Args)]
pub(in crate::cli) struct Tokens {
    #[arg(help = SOURCE)]
    source: PathBuf,
    #[command(flatten)]
    words: WordList,
}

impl Tokens {
    pub(in crate::cli) fn run(self, session: &mut Session<'_>) -> Outcome {
        let parser = session.parser(&self.source)?;
        let answer = |parser: &Parser, word: Given<'_>| report::tokens(parser, &word);
        self.words.each(session, parser, answer, |session, subject, report| {
            session.output.show(&report, subject)?;
            Ok(report.unknown().is_none().into())
        })
    }
}

#[derive(Args)]
pub(in crate::cli) struct Parse {
    #[arg(help = SOURCE)]
    source: PathBuf,
    #[command(flatten)]
    words: WordList,
    /// Show at most this many trees of each word
    #[arg(long, value_name = "N", default_value = "1")]
    limit: NonZeroUsize,
    /// Show each tree as a derivation
    #[arg(long, value_name = "ORDER", value_parser = one_of(ORDERS))]
    derivation: Option<Derivation>,
    /// Show the trees of the highest weight, from the best down
    #[arg(long)]
    best: bool,
    /// Show each tree on one line, in Penn brackets; a word without one gets (()). With --limit, a
    /// blank line follows each word's trees
    #[arg(long, conflicts_with = "derivation")]
    brackets: bool,
}

impl Parse {
    pub(in crate::cli) fn run(self, session: &mut Session<'_>) -> Outcome {
        session.use_weights(self.best);
        let (parser, limit) = (session.parser(&self.source)?, self.limit.get());
        session.output.ask_for([(self.brackets, Detail::Brackets)]);
        let is_bare = self.brackets && session.output.format() == Format::Text;
        session.output.ask_for(self.derivation.map(|order| (true, Detail::Derivation(order))));
        // A line of JSON has all trees. In other formats the later ones are made as they are shown.
        let at_once = if session.output.format() == Format::Json { limit } else { 1 };
        let answer = |parser: &Parser, word: Given<'_>| {
            let mut report = if self.best {
                report::parse_best(parser, &word, at_once)?
            } else {
                report::parse(parser, &word, at_once)?
            };
            if at_once == limit {
                report.rest = None;
            } else {
                report.first_number = Some(1);
            }
            Ok(report)
        };
        self.words.each(session, parser, answer, |session, subject, mut report| {
            session.output.show(&report, subject)?;
            let mut shown = at_once;
            while shown < limit && report.advance()? {
                session.output.show(&report, subject)?;
                shown += 1;
            }
            if is_bare && limit > 1 {
                session.output.write("\n")?;
            }
            // Bare trees leave no room to say why a word has none.
            if let (true, Subject::Input(text), Some(why)) = (is_bare, subject, &report.mismatch) {
                session.output.flush()?;
                let message = format!("`{}` has no tree: {}", shortened(text, 60), mismatch(why));
                session.reporter.remarks(&[Diagnostic::warning(message)], 1);
            }
            conclude(session, subject, report.mismatch.as_ref())
        })
    }
}

#[derive(Args)]
pub(in crate::cli) struct Pump {
    #[arg(help = SOURCE)]
    source: PathBuf,
    #[arg(help = WORD, allow_negative_numbers = true)]
    word: String,
}

impl Pump {
    pub(in crate::cli) fn run(self, session: &mut Session<'_>) -> Outcome {
        let parser = session.parser(&self.source)?;
        let report = report::pump(&parser, parser.grammar().alphabet().typed(&self.word))?;
        session.output.show(&report, Subject::Unnamed)?;
        Ok(report.pumping.is_some().into())
    }
}

#[derive(Args)]
pub(in crate::cli) struct Cyk {
    #[arg(help = SOURCE)]
    source: PathBuf,
    #[arg(help = WORD, allow_negative_numbers = true)]
    word: String,
    /// Draw a triangle, or list the cells by start and length
    #[arg(long = "layout", value_name = "LAYOUT", default_value = "triangle")]
    #[arg(action = clap::ArgAction::Set, value_parser = one_of(LAYOUTS))]
    as_list: bool,
    /// Show each nonterminal's number of trees
    #[arg(long)]
    counts: bool,
    /// Show the productions and cells from which each entry came
    #[arg(long, visible_alias = "back-pointers")]
    pointers: bool,
    /// Show the splits that were tried for each empty cell
    #[arg(long)]
    splits: bool,
    /// Show the weight of each entry's best tree
    #[arg(long)]
    weights: bool,
    #[arg(long, help = BLANK, conflicts_with_all = ["as_list", "counts", "pointers", "splits"])]
    blank: bool,
}

impl Cyk {
    pub(in crate::cli) fn run(self, session: &mut Session<'_>) -> Outcome {
        session.use_weights(self.weights);
        let parser = session.parser(&self.source)?;
        let report = report::cyk(&parser, parser.grammar().alphabet().typed(&self.word))?;
        session.output.ask_for([
            (self.as_list, Detail::List),
            (self.counts, Detail::Counts),
            (self.pointers, Detail::Pointers),
            (self.splits, Detail::Splits),
        ]);
        session.output.ask_for_blanks(self.blank)?;
        session.show(&report, &report.notes, Subject::Unnamed)?;
        Ok((self.blank || report.table.is_accepted()).into())
    }
}
