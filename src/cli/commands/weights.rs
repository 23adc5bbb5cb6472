//! The commands that are only about weights.

use std::path::PathBuf;

use clap::Args;

use super::{SOURCE, grammars};
use crate::cli::session::name;
use crate::cli::words::{WordList, read_text};
use crate::cli::{Outcome, Session, wrong_call};
use crate::cyk::{Given, Parser};
use crate::formats::decode::Fallback;
use crate::report::{self, EstimateOptions};

#[derive(Args)]
pub(in crate::cli) struct Weigh {
    #[arg(help = SOURCE)]
    source: PathBuf,
    #[command(flatten)]
    words: WordList,
    /// Also give the weight of all words that begin so
    #[arg(long)]
    prefix: bool,
}

impl Weigh {
    pub(in crate::cli) fn run(self, session: &mut Session<'_>) -> Outcome {
        session.use_weights(true);
        let parser = session.parser(&self.source)?;
        let answer = |parser: &Parser, word: Given<'_>| report::weigh(parser, &word, self.prefix);
        self.words.each(session, parser, answer, |session, subject, report| {
            session.output.show(&report, subject)?;
            let begins_a_word = report.prefix.is_some_and(|prefix| prefix > f64::NEG_INFINITY);
            Ok((!report.weight.is_zero() || begins_a_word).into())
        })
    }
}

#[derive(Args)]
pub(in crate::cli) struct Estimate {
    /// Files of trees in Penn brackets; - is standard input
    #[arg(value_name = "TREEBANK", required = true)]
    treebanks: Vec<PathBuf>,
    /// Cut each label at its first - or =, so that NP-SBJ-1 is NP
    #[arg(long)]
    strip_functions: bool,
    /// Turn the words seen fewer than N times into one terminal, which unknown words then match
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(2..))]
    unknown: Option<u32>,
}

impl Estimate {
    pub(in crate::cli) fn run(self, session: &mut Session<'_>) -> Outcome {
        let (mut files, mut remarks) = (Vec::new(), Vec::new());
        let mut meter = session.budget.meter("reading the treebank");
        for path in &self.treebanks {
            let text =
                read_text(&session.inputs, path, Fallback::Windows1252, &meter, &mut remarks)?;
            meter.hold(text.len())?;
            files.push((name(path), text));
        }
        session.reporter.remarks(&remarks, usize::MAX);
        let files: Vec<(&str, &str)> =
            files.iter().map(|(name, text)| (&**name, &**text)).collect();
        let options = EstimateOptions::default()
            .with_strip_functions(self.strip_functions)
            .with_unknown(self.unknown.unwrap_or(0) as usize);
        let mut report = report::estimate(&files, options, &session.budget)?;
        if let Some(label) = &session.inputs.start {
            let unknown =
                || wrong_call(format!("no tree has the label `{label}`"), "check --start");
            let start = report.grammar.find(label).ok_or_else(unknown)?;
            report.grammar = report.grammar.with_start(start);
        }
        grammars::show(session, report, false)
    }
}
