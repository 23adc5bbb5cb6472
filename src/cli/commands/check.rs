//! `check`.

use std::path::{Path, PathBuf};

use clap::Args;

use crate::cli::failed::failed;
use crate::cli::session::name;
use crate::cli::{Exit, Outcome, Session};
use crate::error::Result;
use crate::formats::Weighting;
use crate::render::Subject;
use crate::report::{self, CheckReport};

#[derive(Args)]
pub(in crate::cli) struct Check {
    /// Grammars or automata in any format; - is standard input
    #[arg(value_name = "SOURCE", required = true)]
    sources: Vec<PathBuf>,
    /// Also say which LL and LR classes the grammar is in
    #[arg(long)]
    classes: bool,
}

impl Check {
    pub(in crate::cli) fn run(self, session: &mut Session<'_>) -> Outcome {
        session.read_with(Weighting::Keep);
        let (mut exit, is_one_of_many) = (Exit::Yes, self.sources.len() > 1);
        for path in &self.sources {
            let subject = Subject::Sources { names: &[&name(path)], is_one_of_many };
            match self.check(session, path) {
                Ok(report) => session.show(&report, &report.notes, subject)?,
                Err(error) if is_one_of_many => exit = exit.max(failed(session, subject, &error)?),
                Err(error) => return Err(error.into()),
            }
            session.output.flush()?;
        }
        Ok(exit)
    }

    fn check(&self, session: &Session<'_>, path: &Path) -> Result<CheckReport> {
        let loaded = session.inputs.load(path)?;
        session.reporter.remarks(&loaded.diagnostics, usize::MAX);
        let report = report::check(&loaded, self.classes, &session.budget)?;
        session.reporter.remarks(&report.diagnostics[loaded.diagnostics.len()..], usize::MAX);
        Ok(report)
    }
}
