//! Which report answers each view of the Words tab.

use serde_json::{Value, json};

use super::job::{Job, Shown};
use super::request::refusal;
use super::wire;
use crate::cyk::Parser;
use crate::error::{Result, unless_limited};
use crate::grammar::{Derivation, Word};
use crate::render::{Block, Detail, Style, Subject, Table, Text, View, views};
use crate::report;
use crate::text::shortened;

const MAX_TEST_WORDS: usize = 200;
const MAX_TRIANGLE: usize = 40;

/// Each word of a list gets at least this share of a job's steps.
const LEAST_SHARE: usize = 20;

/// A count with more digits is cut short on the page.
const MAX_DIGITS: usize = 30;

impl Job<'_> {
    fn parser(&self) -> Result<Parser> {
        let grammar = report::grammar(&self.loaded.source, &self.budget)?.grammar;
        Ok(Parser::new(&grammar).with_tokens(self.settings.tokens).with_budget(&self.budget))
    }

    pub(super) fn words(&self) -> Result<Vec<Block>> {
        let words = &self.request.words[..self.request.words.len().min(MAX_TEST_WORDS)];
        let share = self.budget.share(words.len().clamp(1, LEAST_SHARE) as u64);
        let parser = self.parser()?.with_budget(&share);
        let mut table = Table::new(["word", "verdict", "trees", "where it fails"], Vec::new());
        for text in words {
            let word = Style::Terminal.of(if text.is_empty() { "ε" } else { text });
            let cells = unless_limited(self.judge(&parser, text))?.unwrap_or_else(|| {
                ["undecided".into(), Text::default(), Style::Muted.of("it passes the budget")]
            });
            table.push(std::iter::once(word).chain(cells));
        }
        let mut blocks = vec![Block::Table(table)];
        if words.len() < self.request.words.len() {
            blocks.push(Block::paragraph(format!(
                "Only the first {MAX_TEST_WORDS} words are tested."
            )));
        }
        Ok(blocks)
    }

    /// The verdict, the count and where the word fails.
    fn judge(&self, parser: &Parser, text: &str) -> Result<[Text; 3]> {
        let word = read(parser, text)?;
        if let Some(why) = report::recognize(parser, &word)?.mismatch {
            let place = Style::Muted.of(views::words::mismatch(&why));
            return Ok([Style::Bad.of("reject"), "0".into(), place]);
        }
        let count = match count(parser, &word)? {
            None => "too many to count here".to_owned(),
            Some(count) if self.is_download() || count.len() <= MAX_DIGITS => count,
            Some(count) => format!("{} ({} digits)", shortened(&count, 12), count.len()),
        };
        Ok([Style::Good.of("accept"), count.into(), Text::default()])
    }

    pub(super) fn cyk(&self) -> Result<Shown> {
        let parser = self.parser()?;
        let word = read(&parser, self.word())?;
        if word.len() > MAX_TRIANGLE {
            return Err(refusal(format!(
                "the table is drawn for words of up to {MAX_TRIANGLE} terminals, and this one has {}",
                word.len()
            )));
        }
        let report = report::cyk(&parser, &word)?;
        if self.is_download() {
            return Ok((self.view(&report, &[], &[])?, Value::Null));
        }
        let mut blocks = vec![views::cyk::verdict(&report.table)];
        let rules = self.draw(&[], |context| views::cyk::normal_form(&report, context))?;
        if !rules.is_empty() {
            blocks.push(Block::paragraph("The table uses this Chomsky normal form:"));
            blocks.extend(rules);
        }
        let letters = views::cyk::letters(&word);
        Ok((blocks, json!({"letters": letters, "rows": wire::triangle(&report.table)})))
    }

    pub(super) fn trees(&self) -> Result<Shown> {
        let parser = self.parser()?;
        let word = read(&parser, self.word())?;
        let mut report = report::parse(&parser, &word, 1)?;
        if report.mismatch.is_some() {
            let label = shortened(&word.to_string(), 60).to_string();
            let blocks = self
                .draw(&[], |context| report.blocks(&mut context.about(Subject::Input(&label))))?;
            return Ok((blocks, json!({"index": 0, "count": "0", "hasNext": false})));
        }
        // An index past the end shows the last tree.
        let mut index = 0;
        while index < self.request.index && report.advance()? {
            index += 1;
        }
        report.first_number = None;
        let method = self.request.method.as_str();
        let details = [
            (method == "leftmost", Detail::Derivation(Derivation::Leftmost)),
            (method == "rightmost", Detail::Derivation(Derivation::Rightmost)),
        ];
        let blocks = self.view(&report, &[], &details)?;
        let has_next = report.advance().unwrap_or(true);
        drop(report);
        let count = count(&parser, &word)?.filter(|count| count.len() <= 20);
        Ok((blocks, json!({"index": index, "count": count, "hasNext": has_next})))
    }
}

fn read(parser: &Parser, text: &str) -> Result<Word> {
    parser.read(parser.grammar().alphabet().typed(text))
}

/// `None` if it passes the budget.
fn count(parser: &Parser, word: &Word) -> Result<Option<String>> {
    Ok(unless_limited(report::count(parser, word))?.map(|report| report.count.to_string()))
}
