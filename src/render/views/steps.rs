//! Stages as a worked solution: what each is for, what it found, and what it changed and why.

use serde_json::json;

use super::grammar;
use super::symbols::{nonterminals, one, production, symbol};
use crate::error::Result;
use crate::grammar::{Grammar, NonterminalId, ProductionId};
use crate::render::json::{Json, values};
use crate::render::{Block, Context, Style, Table, Text, text};
use crate::transform::{Finding, Reason, Stage, Step};

/// The title, and what the stage is for.
pub(crate) fn describe(stage: Stage) -> (&'static str, &'static str) {
    match stage {
        Stage::Start => (
            "New start symbol",
            "The start symbol must not stand on a right side, so that it alone can have an \
             ε-production.",
        ),
        Stage::Term => (
            "Separate the terminals",
            "A terminal may stand only alone, so beside other symbols a nonterminal takes its \
             place.",
        ),
        Stage::TermAfterFirst => (
            "Separate the later terminals",
            "A terminal may stand only at the front, so elsewhere a nonterminal takes its place.",
        ),
        Stage::Bin => (
            "Split long right sides",
            "A right side may have two symbols at most, so a new nonterminal derives all after \
             the first.",
        ),
        Stage::Epsilon => (
            "Remove ε-productions",
            "A nullable nonterminal derives ε. Each production gets a copy for every way to \
             leave those out, and then only the start symbol needs an ε-production.",
        ),
        Stage::DropEmpty => (
            "Remove ε-productions and ε",
            "A nullable nonterminal derives ε. Each production gets a copy for every way to \
             leave those out, and then all ε-productions go.",
        ),
        Stage::Unit => (
            "Remove unit productions",
            "A unit production only renames. Each nonterminal takes over the other productions \
             of all that it reaches by renaming.",
        ),
        Stage::Useless => (
            "Remove useless symbols",
            "First the nonterminals that derive no word go, and then those that the start \
             symbol no longer reaches.",
        ),
        Stage::LeftRecursion => (
            "Remove left recursion",
            "A left-recursive A now begins with a production that leaves the recursion. Then \
             A-X derives the rest of an A whose first part is an X, and A' is short for A-A.",
        ),
        Stage::LeftCorner => (
            "Begin at the left corner",
            "Each A now begins with a production that starts with a terminal. Then A-X derives \
             the rest of an A whose first part is an X, and A' is short for A-A.",
        ),
        Stage::LeftFactor => (
            "Factor out common prefixes",
            "Alternatives that begin alike become one, and a new nonterminal chooses among \
             their rests.",
        ),
        Stage::Substitute => (
            "Substitute leading nonterminals",
            "A nonterminal at the front of a right side is replaced by each of its alternatives.",
        ),
    }
}

pub(super) fn all(steps: &[Step], context: &mut Context<'_>) -> Result<Vec<Block>> {
    let Some(first) = steps.first() else { return Ok(Vec::new()) };
    let mut blocks = vec![Block::heading("The grammar")];
    blocks.extend(grammar::rules(first.before(), context)?);
    for (number, one) in (1..).zip(steps) {
        blocks.extend(step(number, one, context)?);
    }
    Ok(blocks)
}

pub(crate) fn step(number: usize, step: &Step, context: &mut Context<'_>) -> Result<Vec<Block>> {
    let (before, (title, purpose)) = (step.before(), describe(step.stage()));
    let heading = Block::heading(format!("{number}. {title} ({})", step.stage()));
    let mut blocks = vec![heading, Block::paragraph(purpose)];
    if !step.findings().is_empty() {
        let rows = step.findings().iter().map(|finding| {
            let Found { label, owner, members, .. } = Found::of(finding);
            let owner = owner.map(|owner| symbol(before, owner).and(" ")).unwrap_or_default();
            vec![one(owner.and(label)), nonterminals(before, members, usize::MAX)]
        });
        blocks.push(Block::Table(Table::without_header(context.collect(rows)?)));
    }
    let row = |sign: Text, changed: Text, reason: &Reason| {
        vec![one(sign), one(changed), one(why(step, reason).1)]
    };
    let removals =
        step.removals().map(|(id, why)| row(Style::Bad.of("−"), production(before, id), &why));
    let additions = step.additions().map(|(id, reason)| {
        let mut row = row(Style::Good.of("+"), production(step.after(), id), &reason);
        if let Reason::ThroughUnits(source) = reason {
            let [left, target] = [step.after().production(id), before.production(source)]
                .map(|production| symbol(before, production.left()));
            row[2] = one(text![row[2].remove(0), ", since ", left, " reaches ", target]);
        }
        row
    });
    let changes = context.collect(removals.chain(additions))?;
    if changes.is_empty() {
        blocks.push(Block::paragraph("Nothing needs to change."));
    } else {
        blocks.push(Block::Table(Table::new(["", "production", "why"], changes)));
        blocks.extend(grammar::rules(step.after(), context)?);
    }
    Ok(blocks)
}

/// The parts of a finding.
struct Found<'a> {
    kind: &'static str,
    label: &'static str,
    owner: Option<NonterminalId>,
    members: &'a [NonterminalId],
}

impl<'a> Found<'a> {
    fn of(finding: &'a Finding) -> Self {
        let (kind, label, owner, members) = match finding {
            Finding::Nullable(all) => ("nullable", "nullable", None, all),
            Finding::UnitTargets(from, all) => ("unit-targets", "reaches", Some(*from), all),
            Finding::Unproductive(all) => ("unproductive", "derive no word", None, all),
            Finding::Unreachable(all) => ("unreachable", "not reached", None, all),
            Finding::LeftRecursive(all) => ("left-recursive", "left-recursive", None, all),
        };
        Self { kind, label, owner, members }
    }
}

/// A reason's name in JSON, and its wording.
fn why(step: &Step, reason: &Reason) -> (&'static str, Text) {
    let before = step.before();
    let from = |source: &ProductionId| text!["from ", production(before, *source)];
    let (kind, wording) = match reason {
        Reason::Unproductive(used) => {
            return ("unproductive", text![symbol(before, *used), " derives no word"]);
        }
        Reason::Unreachable(left) => {
            return ("unreachable", text![symbol(before, *left), " is not reached"]);
        }
        Reason::Rewritten(source) => return ("rewritten", from(source)),
        Reason::ThroughUnits(source) => return ("through-units", from(source)),
        Reason::WithoutNullable(source, left_out) => {
            let left_out = Text::join(left_out.iter().map(|&one| symbol(before, one)), ", ");
            return ("without-nullable", text![from(source), " without ", left_out]);
        }
        Reason::TerminalBesideOthers => {
            ("terminal-beside-others", "a terminal beside other symbols")
        }
        Reason::TerminalAfterFirst => ("terminal-after-first", "a terminal after the first symbol"),
        Reason::TooLong => ("too-long", "more than two symbols"),
        Reason::Empty => ("empty", "an ε-production"),
        Reason::Unit => ("unit", "a unit production"),
        Reason::NoLongerNeeded => ("no-longer-needed", "no longer needed"),
        Reason::Idle => ("idle", "it changes nothing"),
        Reason::LeftCorner => ("left-corner", "rebuilt from its left corner"),
        Reason::SharedPrefix => ("shared-prefix", "it begins like another"),
        Reason::LeadingNonterminal => ("leading-nonterminal", "it begins with a nonterminal"),
        Reason::StandsForTerminal => ("stands-for-terminal", "stands for the terminal"),
        Reason::EndsRepetition => ("ends-repetition", "ends the repetition"),
        Reason::KeepsEmptyWord => ("keeps-empty-word", "ε is in the language"),
        Reason::FreesStart => ("frees-start", "the old start symbol is on a right side"),
    };
    (kind, wording.into())
}

pub(super) fn write_json(json: &mut Json<'_, '_>, step: &Step) -> Result<()> {
    let before = step.before();
    let change = |json: &mut Json<'_, '_>, grammar: &Grammar, id, reason: &Reason| {
        let (kind, wording) = why(step, reason);
        json.fields(values::production(grammar, id))?;
        json.field("reason", json!({"kind": kind, "text": wording.plain()}))
    };
    json.object(|json| {
        json.field("stage", step.stage().to_string())?;
        json.key("added")?.array(step.additions(), |json, (id, reason)| {
            json.object(|json| {
                change(json, step.after(), id, &reason)?;
                let origins = step.after().production(id).origins().iter();
                json.list("origins", origins.map(|&origin| values::production(before, origin)))
            })
        })?;
        json.key("removed")?.array(step.removals(), |json, (id, reason)| {
            json.object(|json| change(json, before, id, &reason))
        })?;
        json.key("grammar")?.object(|json| grammar::write_fields(json, step.after()))?;
        let findings = step.findings().iter().map(Found::of).map(|found| {
            let (owner, members) = (found.owner.map(|id| before.name(id)), found.members);
            json!({"kind": found.kind, "of": owner, "nonterminals": values::names(before, members)})
        });
        json.list("findings", findings)
    })
}
