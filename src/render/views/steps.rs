//! Stages as a worked solution: what each is for, what it found, and what it changed and why.

use super::grammar::{self, nonterminals, production, symbol};
use crate::budget::Budget;
use crate::error::Result;
use crate::grammar::{NonterminalId, Origin, Production};
use crate::render::{Block, Cell, Style, Table, Text, text};
use crate::transform::{Finding, Stage, Step};

pub(crate) fn title(stage: Stage) -> &'static str {
    describe(stage).0
}

fn describe(stage: Stage) -> (&'static str, &'static str) {
    match stage {
        Stage::Start => (
            "New start symbol",
            "The start symbol must not stand on a right side, so that it alone can have an ε-production.",
        ),
        Stage::Term => (
            "Separate the terminals",
            "A terminal may stand only alone, so beside other symbols a nonterminal takes its place.",
        ),
        Stage::TermAfterFirst => (
            "Separate the later terminals",
            "A terminal may stand only at the front, so elsewhere a nonterminal takes its place.",
        ),
        Stage::Bin => (
            "Split long right sides",
            "A right side may have two symbols at most, so a new nonterminal derives all after the first.",
        ),
        Stage::Epsilon => (
            "Remove ε-productions",
            "A nullable nonterminal derives ε. Each production gets a copy for every way to leave those out, and then only the start symbol needs an ε-production.",
        ),
        Stage::DropEmpty => (
            "Remove ε-productions and ε",
            "A nullable nonterminal derives ε. Each production gets a copy for every way to leave those out, and then all ε-productions go.",
        ),
        Stage::Unit => (
            "Remove unit productions",
            "A unit production only renames. Each nonterminal takes over the other productions of all that it reaches by renaming.",
        ),
        Stage::Useless => (
            "Remove useless symbols",
            "First the nonterminals that derive no word go, and then those that the start symbol no longer reaches.",
        ),
        Stage::LeftRecursion => (
            "Remove left recursion",
            "A left-recursive A now begins with a production that leaves the recursion. Then A-X derives the rest of an A whose first part is an X, and A' is short for A-A.",
        ),
        Stage::LeftCorner => (
            "Begin at the left corner",
            "Each A now begins with a production that starts with a terminal. Then A-X derives the rest of an A whose first part is an X, and A' is short for A-A.",
        ),
        Stage::LeftFactor => (
            "Factor out common prefixes",
            "Alternatives that begin alike become one, and a new nonterminal chooses among their rests.",
        ),
        Stage::Substitute => (
            "Substitute leading nonterminals",
            "A nonterminal at the front of a right side is replaced by each of its alternatives.",
        ),
    }
}

/// An account shows the whole grammar after each step.
pub(crate) fn afford(steps: &[Step], budget: &Budget) -> Result<()> {
    let size: usize = steps.iter().map(|step| step.after().size()).sum();
    budget.meter("explaining the steps").fits(size.saturating_mul(500))
}

pub(crate) fn view(steps: &[Step]) -> Vec<Block> {
    let given = steps.first().into_iter().flat_map(|first| {
        std::iter::once(Block::heading("The grammar")).chain(grammar::view(first.before()))
    });
    given.chain(steps.iter().enumerate().flat_map(|(index, own)| step(index + 1, own))).collect()
}

pub(crate) fn step(number: usize, step: &Step) -> Vec<Block> {
    let (title, purpose) = describe(step.stage());
    let mut blocks = vec![
        Block::heading(format!("{number}. {title} ({})", step.stage())),
        Block::paragraph(purpose),
    ];
    if !step.findings.is_empty() {
        blocks.push(Block::facts(step.findings.iter().map(|own| finding(step, own))));
    }
    let mut changes = Table::new(["", "production", "why"]);
    let dropped = dropped(step);
    for removed in step.removed().into_iter().map(|id| step.before().production(id)) {
        changes.push([
            Style::Bad.of("−"),
            production(step.before(), removed),
            why_removed(step, removed, &dropped),
        ]);
    }
    for added in
        step.after().productions().iter().filter(|added| !matches!(added.origin(), Origin::Kept(_)))
    {
        changes.push([
            Style::Good.of("+"),
            production(step.after(), added),
            why_added(step, added),
        ]);
    }
    if changes.rows.is_empty() {
        blocks.push(Block::paragraph("Nothing needs to change."));
    } else {
        blocks.push(Block::Table(changes));
        blocks.extend(grammar::view(step.after()));
    }
    blocks
}

fn finding(step: &Step, finding: &Finding) -> (Text, Cell) {
    let (label, members) = match finding {
        Finding::Nullable(members) => ("nullable".into(), members),
        Finding::UnitTargets(from, members) => {
            (text![symbol(step.before(), *from), " reaches"], members)
        }
        Finding::Unproductive(members) => ("derive no word".into(), members),
        Finding::Unreachable(members) => ("not reached".into(), members),
        Finding::LeftRecursive(members) => ("left-recursive".into(), members),
    };
    (label, nonterminals(step.before(), members, usize::MAX))
}

/// The nonterminals that derive no word, sorted.
fn dropped(step: &Step) -> Vec<NonterminalId> {
    step.findings
        .iter()
        .filter_map(|finding| {
            if let Finding::Unproductive(members) = finding { Some(members.clone()) } else { None }
        })
        .flatten()
        .collect()
}

fn why_removed(step: &Step, removed: &Production, unproductive: &[NonterminalId]) -> Text {
    let name = |nonterminal: NonterminalId| symbol(step.before(), nonterminal);
    match step.stage() {
        Stage::Useless => {
            match removed.nonterminals().find(|used| unproductive.binary_search(used).is_ok()) {
                Some(used) => text![name(used), " derives no word"],
                None => text![name(removed.left()), " is not reached"],
            }
        }
        Stage::Start | Stage::Term => "a terminal beside other symbols".into(),
        Stage::TermAfterFirst => "a terminal after the first symbol".into(),
        Stage::Bin => "more than two symbols".into(),
        Stage::Epsilon | Stage::DropEmpty => "an ε-production".into(),
        Stage::Unit if removed.unit_target().is_some() => "a unit production".into(),
        Stage::Unit => "no longer needed".into(),
        Stage::LeftRecursion | Stage::LeftCorner
            if removed.unit_target() == Some(removed.left()) =>
        {
            "it changes nothing".into()
        }
        Stage::LeftRecursion | Stage::LeftCorner => "rebuilt from its left corner".into(),
        Stage::LeftFactor => "it begins like another".into(),
        Stage::Substitute => "it begins with a nonterminal".into(),
    }
}

fn why_added(step: &Step, added: &Production) -> Text {
    let before = step.before();
    let Origin::Derived(id) = added.origin() else {
        return match (step.stage(), added.right()) {
            (Stage::Term | Stage::TermAfterFirst, _) => "stands for the terminal",
            (Stage::LeftRecursion | Stage::LeftCorner, _) => "ends the repetition",
            (_, []) => "ε is in the language",
            _ => "the old start symbol is on a right side",
        }
        .into();
    };
    let source = before.production(id);
    let from = text!["from ", production(before, source)];
    match step.stage() {
        Stage::Epsilon | Stage::DropEmpty => {
            let mut missing = source.right().to_vec();
            added.right().iter().for_each(|kept| {
                _ = missing.iter().position(|own| own == kept).map(|at| missing.remove(at))
            });
            text![
                from,
                " without ",
                Text::join(missing.into_iter().map(|own| symbol(before, own)), ", ")
            ]
        }
        Stage::Unit => text![
            from,
            ", since ",
            symbol(before, added.left()),
            " reaches ",
            symbol(before, source.left())
        ],
        _ => from,
    }
}
