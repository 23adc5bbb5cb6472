//! Which library calls answer each view of the Words tab.

use serde_json::{Value, json};

use super::job::{Job, Shown};
use super::request::refusal;
use crate::cyk::{self};
use crate::error::{Result, unless_limited};
use crate::grammar::Derivation;
use crate::render::views::{self, words::TableStyle};
use crate::render::{Block, Style, Table, Text};
use crate::text::shortened;
use crate::transform::Cnf;

const MAX_TEST_WORDS: usize = 200;
const MAX_TRIANGLE: usize = 40;
const MAX_POINTERS: usize = 200;

impl Job<'_> {
    pub(super) fn words(&self) -> Result<Shown> {
        let words = &self.request.words[..self.request.words.len().min(MAX_TEST_WORDS)];
        let parser =
            self.parser()?.with_budget(&self.budget.share(words.len().clamp(1, 20) as u64));
        let mut table = Table::new(["word", "verdict", "trees", "where it fails"]);
        for text in words {
            let judge = || {
                let word = parser.read(parser.grammar().alphabet().typed(text))?;
                Ok(match parser.recognize(&word)?.rejection() {
                    Some(rejection) => [
                        Style::Bad.of("reject"),
                        "0".into(),
                        Style::Muted.of(views::words::rejection(&word, rejection)),
                    ],
                    None => {
                        let count = unless_limited(parser.count(&word))?
                            .map_or("too many to count here".to_owned(), |count| count.to_string());
                        let is_whole = self.is_download() || count.len() <= 30;
                        [
                            Style::Good.of("accept"),
                            if is_whole {
                                count.into()
                            } else {
                                format!("{} ({} digits)", shortened(&count, 12), count.len()).into()
                            },
                            Text::default(),
                        ]
                    }
                })
            };
            let cells = unless_limited(judge())?.unwrap_or_else(|| {
                ["undecided".into(), Text::default(), Style::Muted.of("it passes the budget")]
            });
            table.push(
                std::iter::once(Style::Terminal.of(if text.is_empty() { "ε" } else { text }))
                    .chain(cells),
            );
        }
        let cut = (words.len() < self.request.words.len()).then(|| {
            Block::paragraph(format!("Only the first {MAX_TEST_WORDS} words are tested."))
        });
        Ok((std::iter::once(Block::Table(table)).chain(cut).collect(), Value::Null))
    }

    pub(super) fn cyk(&self) -> Result<Shown> {
        let parser = self.parser()?;
        let word = self.word(&parser)?;
        if word.len() > MAX_TRIANGLE {
            return Err(refusal(format!(
                "the table is drawn for words of up to {MAX_TRIANGLE} terminals, and this one has {}",
                word.len()
            )));
        }
        let cnf = Cnf::checked_or_converted(parser.grammar(), &self.budget)?;
        let table = cyk::Table::new(&cnf, &word, &self.budget)?;
        if self.is_download() {
            return Ok((views::words::cyk_table(&table, TableStyle::default()), Value::Null));
        }
        let cell = |start: usize, length: usize| {
            let pointers = table.back_pointers(start, length);
            let shown = pointers.iter().take(MAX_POINTERS).map(|&pointer| json!({"production": views::words::pointer(&table, pointer), "split": pointer.split}));
            let symbols =
                table.cell(start, length).iter().map(|(nonterminal, _)| cnf.spell(*nonterminal));
            json!({"symbols": symbols.collect::<Vec<_>>(), "pointers": shown.collect::<Value>(), "total": pointers.len()})
        };
        let rows: Value = (1..=word.len())
            .map(|length| {
                (0..=word.len() - length).map(|start| cell(start, length)).collect::<Value>()
            })
            .collect();
        let mut blocks = vec![views::words::cyk_verdict(&table)];
        if !cnf.steps().is_empty() && cnf.productions().len() <= 60 {
            blocks.push(Block::paragraph("The table uses this Chomsky normal form:"));
            blocks.extend(views::grammar::view(&cnf));
        }
        Ok((blocks, json!({"letters": views::words::letters(&word), "rows": rows})))
    }

    pub(super) fn trees(&self) -> Result<Shown> {
        let parser = self.parser()?;
        let word = self.word(&parser)?;
        if let Some(rejection) = parser.recognize(&word)?.rejection() {
            return Ok((
                vec![views::words::rejected(
                    shortened(&word.to_string(), 60).into(),
                    &word,
                    rejection,
                )],
                json!({"index": 0, "count": "0", "hasNext": false}),
            ));
        }
        // An index past the end shows the last tree.
        let (mut trees, mut shown) = (parser.trees(&word)?.peekable(), None);
        for (index, tree) in trees.by_ref().take(self.request.index.saturating_add(1)).enumerate() {
            shown = Some((index, tree?));
        }
        let (index, tree) = shown.expect("an accepted word has a tree");
        let block = match self.request.method.as_str() {
            "leftmost" => views::words::derivation(&tree, Derivation::Leftmost, &self.budget)?,
            "rightmost" => views::words::derivation(&tree, Derivation::Rightmost, &self.budget)?,
            _ => views::words::tree(&tree, &self.budget)?,
        };
        let count = unless_limited(parser.count(&word))?
            .map(|count| count.to_string())
            .filter(|count| count.len() <= 20);
        Ok((
            vec![block],
            json!({"index": index, "count": count, "hasNext": trees.peek().is_some()}),
        ))
    }
}
