//! The commands that ask about given words.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::{Args, ValueEnum};
use serde_json::{Value, json};

use super::{SOURCE, WORD};
use crate::cli::options::one_of;
use crate::cli::words::{Given, WordList};
use crate::cli::{Exit, Outcome, Session};
use crate::cyk::{self, Parser, Rejection, Trees};
use crate::error::Result;
use crate::grammar::{Derivation, Tree, Word};
use crate::render::views::words::{self as view, TableStyle};
use crate::render::{Block, Style, json, views};
use crate::transform::Cnf;

/// The grammar of a table is shown beside it up to this many productions.
const SMALL_GRAMMAR: usize = 60;

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Method {
    /// The fast chart
    Chart,
    /// Three nested loops over the Chomsky normal form
    Textbook,
    /// A search through all derivations of 2n − 1 steps
    Derivations,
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

/// A rejection in words and in JSON, so that the word itself need not be kept.
fn described(word: &Word, rejection: &Rejection) -> (String, Value) {
    (view::rejection(word, rejection), json::rejection(word, rejection))
}

impl Recognize {
    pub(in crate::cli) fn run(self, session: &mut Session<'_>) -> Outcome {
        let (grammar, budget) = (session.grammar(&self.source)?, session.budget.clone());
        let cnf = (self.method != Method::Chart)
            .then(|| Cnf::checked_or_converted(&grammar, &budget))
            .transpose()?;
        let plain =
            if self.method == Method::Textbook { cyk::textbook } else { cyk::search_derivations };
        // The plain methods only say no, so the chart is asked where the word fails.
        let answer = |parser: &Parser, word: Word| match &cnf {
            Some(cnf) if plain(cnf, &word, &budget)? => Ok(None),
            _ => Ok(parser
                .recognize(&word)?
                .rejection()
                .map(|rejection| described(&word, rejection))),
        };
        self.words.each(session, &grammar, answer, |session, given, rejection| {
            let is_accepted = rejection.is_none();
            let (sentence, object) = rejection.unzip();
            if session.output.is_json() {
                session.output.write(&json::line(
                    &given.json(json!({"accepted": is_accepted, "rejection": object})),
                ))?;
            } else {
                let verdict =
                    if is_accepted { Style::Good.of("accept") } else { Style::Bad.of("reject") };
                session.output.record(
                    [verdict, given.label()]
                        .into_iter()
                        .chain(sentence.map(|own| Style::Muted.of(own)))
                        .collect(),
                )?;
            }
            Ok(is_accepted.into())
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
        let grammar = session.grammar(&self.source)?;
        self.words.each(
            session,
            &grammar,
            |parser, word| Ok(parser.count(&word)?.to_string()),
            |session, given, count| {
                match session.output.is_json() {
                    true => {
                        session.output.write(&json::line(&given.json(json!({"count": count}))))?
                    }
                    false => session.output.record(vec![count.into(), given.label()])?,
                }
                Ok(Exit::Yes)
            },
        )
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
    #[arg(long, value_name = "ORDER", value_parser = one_of([("leftmost", Derivation::Leftmost), ("rightmost", Derivation::Rightmost)]))]
    derivation: Option<Derivation>,
}

/// The first tree is made beside the other words' and the rest when they are shown.
enum Parsed {
    Accepted(Tree, Option<Box<Trees>>),
    Rejected(Word, Rejection),
}

impl Parse {
    pub(in crate::cli) fn run(self, session: &mut Session<'_>) -> Outcome {
        let grammar = session.grammar(&self.source)?;
        let answer = |parser: &Parser, word: Word| {
            let mut trees = parser.trees(&word)?;
            if let Some(first) = trees.next().transpose()? {
                return Ok(Parsed::Accepted(
                    first,
                    (self.limit.get() > 1).then(|| Box::new(trees)),
                ));
            }
            let rejection = parser
                .recognize(&word)?
                .rejection()
                .cloned()
                .expect("a word with no tree is rejected");
            Ok(Parsed::Rejected(word, rejection))
        };
        self.words.each(session, &grammar, answer, |session, given, parsed| match parsed {
            Parsed::Accepted(first, rest) => {
                let trees = std::iter::once(Ok(first)).chain(rest.into_iter().flatten()).take(self.limit.get());
                if session.output.is_json() { self.write_json(session, given, trees) } else { self.draw(session, given, trees) }.map(|()| Exit::Yes)
            }
            Parsed::Rejected(word, rejection) => {
                let object = || json::line(&given.json(json!({"accepted": false, "rejection": json::rejection(&word, &rejection), "trees": []})));
                session.output.either(object, || vec![view::rejected(given.label(), &word, &rejection)]).map(|()| Exit::No)
            }
        })
    }

    fn draw(
        &self,
        session: &mut Session<'_>,
        given: Given<'_>,
        trees: impl Iterator<Item = Result<Tree>>,
    ) -> Outcome<()> {
        let mut meter = session.budget.meter("drawing the trees");
        for (number, tree) in (1..).zip(trees) {
            let tree = tree?;
            meter.grow(if session.output.draws() { tree.records().len() * 400 } else { 0 })?;
            let body = match self.derivation {
                Some(order) => view::derivation(&tree, order, &session.budget)?,
                None => view::tree(&tree, &session.budget)?,
            };
            session.output.blocks(vec![
                view::tree_heading(&given.label(), (self.limit.get() > 1).then_some(number)),
                body,
            ])?;
        }
        Ok(())
    }

    fn write_json(
        &self,
        session: &mut Session<'_>,
        given: Given<'_>,
        trees: impl Iterator<Item = Result<Tree>>,
    ) -> Outcome<()> {
        let mut meter = session.budget.meter("collecting the trees");
        let trees: Vec<Tree> = trees
            .map(|tree| {
                tree.and_then(|tree| meter.grow(500 + tree.records().len() * 48).map(|()| tree))
            })
            .collect::<Result<_>>()?;
        let mut object = given.json(json!({"accepted": true}));
        if let Some(order) = self.derivation {
            trees.iter().try_for_each(|tree| view::afford_derivation(tree, order, &mut meter))?;
            object["derivations"] =
                trees.iter().map(|tree| json::derivation(tree, order)).collect();
        }
        session.output.write(&json::line_with_trees(&object, &trees))
    }
}

#[derive(Args)]
pub(in crate::cli) struct Cyk {
    #[arg(help = SOURCE)]
    source: PathBuf,
    #[arg(help = WORD, allow_negative_numbers = true)]
    word: String,
    /// Draw a triangle, or list the cells by start and length
    #[arg(long = "layout", value_name = "LAYOUT", default_value = "triangle", action = clap::ArgAction::Set, value_parser = one_of([("triangle", false), ("list", true)]))]
    as_list: bool,
    /// Show each nonterminal's number of trees
    #[arg(long)]
    counts: bool,
    /// Show the productions and cells from which each entry came
    #[arg(long, visible_alias = "back-pointers")]
    pointers: bool,
}

impl Cyk {
    pub(in crate::cli) fn run(self, session: &mut Session<'_>) -> Outcome {
        let grammar = session.grammar(&self.source)?;
        let cnf = Cnf::checked_or_converted(&grammar, &session.budget)?;
        let word = session.word(&grammar, &self.word)?;
        let shown_cells = word.len().saturating_pow(if self.pointers { 3 } else { 2 });
        session.budget.meter("drawing the table").fits(shown_cells.saturating_mul(500))?;
        let table = cyk::Table::new(&cnf, &word, &session.budget)?;
        let mut blocks = Vec::new();
        if !cnf.steps().is_empty() {
            session.reporter.note("the grammar is not in Chomsky normal form, so the table is that of `cykada cnf`'s result");
            blocks.extend(
                Some(&cnf)
                    .filter(|cnf| cnf.productions().len() <= SMALL_GRAMMAR)
                    .into_iter()
                    .flat_map(|cnf| views::grammar::view(cnf)),
            );
        }
        let style =
            TableStyle { as_list: self.as_list, counts: self.counts, pointers: self.pointers };
        let view = || -> Vec<Block> { [blocks, view::cyk_table(&table, style)].concat() };
        session.output.either(|| json::line(&json::cyk_table(&table, self.pointers)), view)?;
        Ok(table.is_accepted().into())
    }
}
