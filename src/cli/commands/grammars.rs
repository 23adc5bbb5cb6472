//! The commands whose result is a grammar, and `convert`.

use std::path::PathBuf;

use clap::Args;

use super::{SOURCE, STEPS, WEIGHTS};
use crate::cli::options::{self, one_of};
use crate::cli::wording::SMALLEST_ORDER;
use crate::cli::{Exit, Failure, Outcome, Session, wrong_call};
use crate::error::{Error, Result};
use crate::formats::{self, Format, Weighting};
use crate::pda::{GrammarMethod, TranslationOptions};
use crate::render::{self, Detail, Subject};
use crate::report::{self, Advice, GrammarReport};
use crate::source::Source;
use crate::transform::{CnfOptions, Method, Order, Stage};

const ORDERS: [(&str, Order); 5] = [
    ("compact", Order::Compact),
    ("smallest", Order::Smallest),
    ("textbook", Order::Textbook),
    ("sipser", Order::Sipser),
    ("hopcroft", Order::Hopcroft),
];
const ORDER: &str = "\
The order of the stages:
compact   splits long right sides first, and so stays at most quadratic
smallest  looks for as few productions as it can find
textbook  removes ε first, as the next two do, which can be exponential
sipser    as in Sipser, Introduction to the Theory of Computation
hopcroft  as in Hopcroft, Motwani and Ullman, Introduction to Automata Theory
";

const METHOD: &str = "How to remove left recursion: `left-corner` is polynomial; `substitution` \
    is what most courses teach, and can be exponential";
const METHODS: [(&str, Method); 2] =
    [("left-corner", Method::LeftCorner), ("substitution", Method::Substitution)];

const GRAMMAR_METHODS: [(&str, GrammarMethod); 2] =
    [("triples", GrammarMethod::Triples), ("sipser", GrammarMethod::Sipser)];

const STAGES: [(&str, Stage); 9] = [
    ("start", Stage::Start),
    ("term", Stage::Term),
    ("bin", Stage::Bin),
    ("epsilon", Stage::Epsilon),
    ("unit", Stage::Unit),
    ("useless", Stage::Useless),
    ("left-recursion", Stage::LeftRecursion),
    ("left-factor", Stage::LeftFactor),
    ("merge", Stage::Merge),
];

pub(super) fn write_as(session: &mut Session<'_>, source: &Source, format: Format) -> Outcome {
    // Of the extensions, only `.pcfg` stands for NLTK.
    write_with(session, source, format, session.output.file_format == Some(Format::Nltk))
}

fn write_with(
    session: &mut Session<'_>,
    source: &Source,
    format: Format,
    needs_weights: bool,
) -> Outcome {
    let written = if format == Format::Nltk && needs_weights {
        formats::write_pcfg(source, &session.budget)?
    } else {
        formats::write(source, format, &session.budget)?
    };
    session.reporter.remarks(&written.notes, usize::MAX);
    session.output.write(&written.text).map(|()| Exit::Yes)
}

/// Shows a grammar, after the steps that led to it if they are wanted.
pub(super) fn show(session: &mut Session<'_>, report: GrammarReport, has_steps: bool) -> Outcome {
    session.reporter.remarks(&report.notes, usize::MAX);
    let grammar = &report.grammar;
    if report.advice == Some(Advice::SmallestOrder) {
        let size = grammar.productions().len();
        session
            .reporter
            .note(format!("the result has {size} productions; `{SMALLEST_ORDER}` looks for fewer"));
    }
    if !has_steps {
        if let Some(format) = session.output.file_format {
            return write_as(session, &Source::Grammar(grammar.without_lexer()), format);
        }
        if grammar.distinct_productions().count() < grammar.productions().len() {
            session
                .reporter
                .note("a production stands twice, and counts once when this is read back");
        }
    }
    session.output.ask_for([(has_steps, Detail::Steps)]);
    session.output.show(&report, Subject::Unnamed).map(|()| Exit::Yes)
}

/// Where substitution stops at a limit, names the method that would not.
fn show_rewritten(
    session: &mut Session<'_>,
    result: Result<GrammarReport>,
    method: Method,
    has_steps: bool,
) -> Outcome {
    let outcome = result.map_err(Failure::from).and_then(|report| show(session, report, has_steps));
    if method == Method::Substitution && matches!(outcome, Err(Failure::Library(Error::Limit(_)))) {
        session
            .reporter
            .note("substitution can be exponential; `--method left-corner` is polynomial");
    }
    outcome
}

#[derive(Args)]
pub(in crate::cli) struct Cnf {
    #[arg(help = SOURCE)]
    source: PathBuf,
    #[arg(long, help = STEPS)]
    steps: bool,
    #[arg(long, help = ORDER, default_value = "compact")]
    #[arg(value_parser = one_of(ORDERS), hide_possible_values = true)]
    order: Order,
    /// Leave the empty word out of the language
    #[arg(long)]
    drop_empty: bool,
    #[arg(long, help = WEIGHTS)]
    weights: bool,
}

impl Cnf {
    pub(in crate::cli) fn run(self, session: &mut Session<'_>) -> Outcome {
        session.use_weights(self.weights);
        let options = CnfOptions::default().with_order(self.order).with_drop_empty(self.drop_empty);
        let report = report::cnf(&session.source(&self.source)?, options, &session.budget)?;
        show(session, report, self.steps)
    }
}

#[derive(Args)]
pub(in crate::cli) struct Gnf {
    #[arg(help = SOURCE)]
    source: PathBuf,
    #[arg(long, help = STEPS)]
    steps: bool,
    #[arg(long, help = METHOD, default_value = "left-corner", value_parser = one_of(METHODS))]
    method: Method,
    #[arg(long, help = WEIGHTS)]
    weights: bool,
}

impl Gnf {
    pub(in crate::cli) fn run(self, session: &mut Session<'_>) -> Outcome {
        session.use_weights(self.weights);
        let result = report::gnf(&session.source(&self.source)?, self.method, &session.budget);
        show_rewritten(session, result, self.method, self.steps)
    }
}

#[derive(Args)]
pub(in crate::cli) struct Transform {
    #[arg(help = SOURCE)]
    source: PathBuf,
    /// The stages, in the order in which they are applied
    #[arg(value_name = "STAGE", required = true, value_parser = one_of(STAGES))]
    stages: Vec<Stage>,
    #[arg(long, help = STEPS)]
    steps: bool,
    #[arg(long, help = METHOD, default_value = "left-corner", value_parser = one_of(METHODS))]
    method: Method,
    #[arg(long, help = WEIGHTS)]
    weights: bool,
}

impl Transform {
    pub(in crate::cli) fn run(self, session: &mut Session<'_>) -> Outcome {
        session.use_weights(self.weights);
        let source = session.source(&self.source)?;
        let by_method = |stage| match (stage, self.method) {
            (Stage::LeftRecursion, Method::Substitution) => Stage::OrderedSubstitution,
            _ => stage,
        };
        let stages: Vec<Stage> = self.stages.iter().copied().map(by_method).collect();
        let result = report::transform(&source, &stages, &session.budget);
        show_rewritten(session, result, self.method, self.steps)
    }
}

#[derive(Args)]
pub(in crate::cli) struct Grammar {
    #[arg(help = SOURCE)]
    source: PathBuf,
    #[arg(long, help = STEPS)]
    steps: bool,
    /// For an automaton: nonterminals that are `triples`, or pairs of states as in Sipser's book
    #[arg(long, default_value = "triples", value_parser = one_of(GRAMMAR_METHODS))]
    method: GrammarMethod,
    /// For an automaton: write all productions of the construction, also the useless ones
    #[arg(long)]
    keep_useless: bool,
    /// Show the weights too
    #[arg(long)]
    weights: bool,
}

impl Grammar {
    pub(in crate::cli) fn run(self, session: &mut Session<'_>) -> Outcome {
        session.use_weights(self.weights);
        let options =
            TranslationOptions::default().with_method(self.method).with_useless(self.keep_useless);
        let report = report::translate(&session.source(&self.source)?, options, &session.budget)?;
        let has_steps = self.steps && report.translation.is_some();
        show(session, report, has_steps)
    }
}

#[derive(Args)]
pub(in crate::cli) struct Convert {
    #[arg(help = SOURCE)]
    source: PathBuf,
    /// The format to write; the extension of --output can stand in for it
    #[arg(long, value_name = "FORMAT", value_parser = options::formats(Format::WRITABLE))]
    to: Option<Format>,
    /// Write the weights too; for NLTK, a source without any gets equal ones
    #[arg(long)]
    weights: bool,
}

impl Convert {
    pub(in crate::cli) fn run(self, session: &mut Session<'_>) -> Outcome {
        if !matches!(session.output.format(), render::Format::Text | render::Format::Json) {
            let message = "`convert` writes source files, and no documents or pictures";
            return Err(wrong_call(message, "`cykada grammar` and `cykada pda` write those").into());
        }
        let as_json = (session.output.format() == render::Format::Json).then_some(Format::Json);
        let Some(format) = self.to.or(session.output.file_format).or(as_json) else {
            return Err(
                wrong_call("no format to write is named", "pass --to, such as --to jflap").into()
            );
        };
        match format {
            Format::Gr => session.read_with(Weighting::Keep),
            Format::Nltk if self.weights => session.read_with(Weighting::Keep),
            _ => session.use_weights(self.weights),
        }
        let source = session.source(&self.source)?;
        let has_no_lexer = matches!(&source, Source::Grammar(it) if !it.alphabet().has_lexer());
        if format != Format::Yacc && has_no_lexer {
            session.reporter.remarks(&report::grammar(&source, &session.budget)?.notes, usize::MAX);
        }
        let is_pcfg = self.weights || session.output.file_format == Some(Format::Nltk);
        write_with(session, &source, format, is_pcfg)
    }
}
