//! `check`.

use std::path::{Path, PathBuf};

use clap::Args;
use serde_json::{Map, Value, json};

use crate::analysis::{ChomskyType, Properties};
use crate::cli::session::name;
use crate::cli::words::failed;
use crate::cli::{Exit, Failure, Outcome, Session};
use crate::error::unless_limited;
use crate::language::classify;
use crate::render::{Block, json, views};
use crate::source::Source;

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
        let mut exit = Exit::Yes;
        for path in &self.sources {
            match self.check(session, path) {
                Err(Failure::Library(error)) if self.sources.len() > 1 => {
                    exit = exit.max(failed(
                        session,
                        name(path).into(),
                        json!({"source": name(path)}),
                        &error,
                    )?)
                }
                result => result?,
            }
            session.output.flush()?;
        }
        Ok(exit)
    }

    fn check(&self, session: &mut Session<'_>, path: &Path) -> Outcome<()> {
        let loaded = session.inputs.load(path)?;
        session.reporter.remarks(&loaded.diagnostics, usize::MAX);
        let (block, mut object) = match &loaded.source {
            Source::Grammar(grammar) => {
                let properties = Properties::of(grammar);
                (
                    views::check::grammar(grammar, &properties),
                    json::check_grammar(grammar, &properties),
                )
            }
            Source::Pda(pda) => {
                let properties = unless_limited(pda.to_grammar(&session.budget))?
                    .map(|grammar| Properties::of(&grammar));
                (
                    views::check::pda(pda, properties.as_ref()),
                    json::merged(
                        json::check_pda(pda),
                        properties.as_ref().map_or(Value::Null, json::language),
                    ),
                )
            }
            Source::Unrestricted(grammar) => {
                let own = json!({"kind": "unrestricted", "cnf": false, "gnf": false});
                (
                    views::check::unrestricted(grammar),
                    json::merged(own, json::chomsky_type(&ChomskyType::of_unrestricted(grammar))),
                )
            }
        };
        let mut blocks =
            Vec::from_iter((self.sources.len() > 1).then(|| Block::heading(name(path))));
        blocks.push(block);
        if self.classes {
            session.note_ignored_precedence(&loaded.source);
            let classes = classify(&loaded.source.to_grammar(&session.budget)?, &session.budget)?;
            blocks.push(views::check::classes(&classes));
            object["classes"] = classes
                .iter()
                .map(|(class, answer)| (class.to_string(), json!(answer)))
                .collect::<Map<_, _>>()
                .into();
        }
        object["source"] = name(path).into();
        object["diagnostics"] = loaded.diagnostics.iter().map(json::diagnostic).collect();
        session.output.either(|| json::line(&object), || blocks)
    }
}
