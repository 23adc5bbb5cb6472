//! Comparing with a second source, grading many, and ambiguity.

use serde_json::json;

use crate::diagnostic::Severity;
use crate::error::{Error, Result};
use crate::language::Search;
use crate::render::{Block, Detail, Style, Subject, Table, Text, View};
use crate::report::{self, EquivOptions, Requirement};
use crate::workbench::job::{Job, Shown};
use crate::workbench::request::{Answer, refusal};

impl Job<'_> {
    fn equiv_options(&self) -> EquivOptions {
        let mut options = EquivOptions::default();
        for (name, form) in Requirement::NAMED {
            if self.options().require.split(',').any(|required| required == name) {
                options = options.with_requirement(form);
            }
        }
        options
    }

    pub(in crate::workbench) fn compare(&self) -> Result<Vec<Block>> {
        let (second, has_proof) = (self.second_source()?, self.options().steps);
        let options = self.equiv_options().with_lemmas(has_proof);
        let report = report::equiv(&self.loaded.source, &second, &options, self.search_budget)?;
        self.view(&report, &report.notes, &[(has_proof, Detail::Steps)])
    }

    pub(in crate::workbench) fn ambiguity(&self) -> Result<Vec<Block>> {
        let report = report::ambiguity(&self.loaded.source, Search::default(), self.search_budget)?;
        self.view(&report, &report.notes, &[])
    }

    /// A row for each answer, and as data their verdicts.
    pub(in crate::workbench) fn grade(&self) -> Result<Shown> {
        let answers = &self.options().answers;
        let (mut sources, mut names, mut readings) = (Vec::new(), Vec::new(), Vec::new());
        for Answer { file, fault } in answers {
            let document = match fault {
                Some(fault) => Err(refusal(fault)),
                None => self.settings.read(file, &self.budget),
            };
            readings.push(document.map(|document| {
                let loaded = document.loaded;
                sources.push(loaded.source);
                names.push(file.name.as_str());
                loaded.diagnostics.into_iter().find(|it| it.severity() == Severity::Warning)
            }));
        }
        let reports = report::grade(
            &self.loaded.source,
            &sources,
            &self.equiv_options(),
            self.search_budget,
        )?;
        let mut reports = reports.into_iter().enumerate();
        let mut table = Table::new(["file", "verdict", "why", "first warning"], Vec::new());
        for (Answer { file, .. }, reading) in answers.iter().zip(readings) {
            let graded = reading.and_then(|warning| {
                let (index, report) = reports.next().expect("each source has its report");
                let subject = Subject::Answer { reference: "the solution", answers: &names, index };
                let blocks =
                    self.draw(&[], |context| report?.blocks(&mut context.about(subject)))?;
                Ok((blocks, warning.map(|warning| warning.in_one_line())))
            });
            let (verdict, why, warning) = match graded {
                Ok((blocks, warning)) => match &blocks[..] {
                    [Block::Record(fields), ..] => (fields[0].clone(), fields[2].clone(), warning),
                    _ => unreachable!("an answer among several is shown as a record"),
                },
                Err(Error::Cancelled) => return Err(Error::Cancelled),
                Err(error @ Error::Limit(_)) => {
                    ("undecided".into(), error.in_one_line().into(), None)
                }
                Err(error) => (Style::Bad.of("error"), error.in_one_line().into(), None),
            };
            table.push([
                Text::from(&file.name),
                verdict,
                why,
                Style::Muted.of(warning.unwrap_or_default()),
            ]);
        }
        let verdicts: Vec<String> = table.rows.iter().map(|row| row[1][0].plain()).collect();
        Ok(Shown::with_data(vec![Block::Table(table)], json!(verdicts)))
    }
}
