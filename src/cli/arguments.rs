//! The commands. This one definition is behind the help, the manual page and the completions.

use std::ffi::OsString;
use std::fmt::Write;

use clap::{CommandFactory, FromArgMatches, Parser, Subcommand};

use super::commands::{
    automata, check, combine, equiv, grammars, language, meta, tables, weights, words,
};
use super::options::Options;
use super::{Outcome, Session};

const EXIT_STATUS: &str = "\
Exit status:
  0  done, or yes: accepted, equal, unambiguous, free of conflicts
  1  no
  2  wrong call or unreadable input
  3  undecided, or stopped at a limit";

/// Context-free grammars and pushdown automata: normal forms, CYK, LL and LR tables, equivalence
#[derive(Parser)]
#[command(name = "cykada", version, after_help = EXIT_STATUS, max_term_width = 100)]
pub(super) struct Arguments {
    #[command(subcommand)]
    pub(super) command: Option<Command>,
    #[command(flatten)]
    pub(super) options: Options,
}

/// The commands as the help lists them.
const GROUPS: [(&str, &str); 7] = [
    ("Grammars", "check grammar cnf gnf transform convert"),
    ("Words", "recognize parse count cyk tokens pump"),
    ("Languages", "words sample equiv ambiguity combine"),
    ("Automata", "pda run complement"),
    ("Parser tables", "ll lr"),
    ("Weights", "weigh estimate"),
    ("Tools", "serve completions manual"),
];

impl Arguments {
    /// clap has one list for all commands, so the groups are written into its template.
    pub(super) fn of(
        arguments: impl IntoIterator<Item = impl Into<OsString> + Clone>,
    ) -> Result<Self, clap::Error> {
        let whole = Self::command();
        let (header, literal) = (whole.get_styles().get_header(), whole.get_styles().get_literal());
        let mut groups = String::new();
        for (title, names) in GROUPS {
            _ = writeln!(groups, "{header}{title}:{header:#}");
            for command in names.split(' ').filter_map(|name| whole.find_subcommand(name)) {
                let (name, about) = (command.get_name(), command.get_about().unwrap_or_default());
                _ = writeln!(groups, "  {literal}{name:13}{literal:#}{about}");
            }
            groups.push('\n');
        }
        let template = format!(
            "{{about}}\n\n{{usage-heading}} {{usage}}\n\n{groups}\
             {header}Options, for every command:{header:#}\n{{options}}{{after-help}}"
        );
        Self::from_arg_matches(&whole.help_template(template).try_get_matches_from(arguments)?)
    }
}

macro_rules! example {
    ($call:literal) => {
        concat!("Example:\n  cykada ", $call)
    };
}

#[derive(Subcommand)]
pub(super) enum Command {
    /// Show warnings and properties: useless symbols, normal forms, type, determinism
    #[command(after_help = example!("check grammars/arithmetic.cfg --classes"))]
    Check(check::Check),
    /// Convert to Chomsky normal form
    #[command(after_help = example!("cnf grammars/anbn.cfg --steps"))]
    Cnf(grammars::Cnf),
    /// Convert to Greibach normal form
    #[command(after_help = example!("gnf grammars/arithmetic.cfg --steps"))]
    Gnf(grammars::Gnf),
    /// Apply any stages in any order
    #[command(after_help = example!("transform grammars/arithmetic.cfg left-recursion left-factor"))]
    Transform(grammars::Transform),
    /// Unite, concatenate, repeat or reverse languages, or intersect with a regular one
    #[command(after_help = example!("combine intersect grammars/anbn.cfg --regex '(aa)*b*'"))]
    Combine(combine::Combine),
    /// Say of each word whether it is in the language, and where it fails if not
    #[command(after_help = example!("recognize grammars/arithmetic.cfg '(id + id) * id'"))]
    Recognize(words::Recognize),
    /// Count each word's parse trees exactly
    #[command(after_help = example!("count grammars/baaba.cfg baaba"))]
    Count(words::Count),
    /// Show parse trees or derivations
    #[command(after_help = example!(
        "parse grammars/english.cfg 'I saw the dog with the telescope' --limit 2"
    ))]
    Parse(words::Parse),
    /// Show how each text is cut into tokens
    #[command(after_help = example!("tokens grammars/Sheet.g4 'total = 2 * price;'"))]
    Tokens(words::Tokens),
    /// Give each word's inside weight and that of its best tree
    #[command(after_help = example!("weigh grammars/english.pcfg 'I saw the dog' --prefix"))]
    Weigh(weights::Weigh),
    /// Make a weighted grammar from a treebank
    #[command(after_help = example!("estimate grammars/english.mrg --strip-functions --unknown 2"))]
    Estimate(weights::Estimate),
    /// Show the CYK table of a word
    #[command(after_help = example!("cyk grammars/baaba.cfg baaba --counts"))]
    Cyk(words::Cyk),
    /// Split a word into u v x y z for the pumping lemma
    #[command(after_help = example!("pump grammars/anbn.cfg aabb"))]
    Pump(words::Pump),
    /// Build a pushdown automaton from a grammar, or convert one
    #[command(after_help = example!("pda grammars/anbn.cfg --method top-down --accept final"))]
    Pda(automata::Pda),
    /// Show a grammar as it was read, or the grammar of an automaton
    #[command(after_help = example!("grammar grammars/anbn.pda"))]
    Grammar(grammars::Grammar),
    /// Show an automaton's computation on a word
    #[command(after_help = example!("run grammars/wcwr.pda abcba"))]
    Run(automata::Run),
    /// Build the complement of a deterministic automaton
    #[command(after_help = example!("complement grammars/anbn.pda"))]
    Complement(automata::Complement),
    /// Show FIRST, FOLLOW, the LL table and its conflicts, or the parser's trace
    #[command(after_help = example!("ll grammars/arithmetic-ll.cfg 'id + id'"))]
    Ll(tables::Ll),
    /// Show item sets, the LR table and its conflicts, or the parser's trace
    #[command(after_help = example!("lr grammars/arithmetic.cfg --method slr"))]
    Lr(tables::Lr),
    /// List the words of the language, shortest first
    #[command(after_help = example!("words grammars/brackets.cfg --max-length 6"))]
    Words(language::Words),
    /// Draw random words of a given length, or by their weights
    #[command(after_help = example!("sample grammars/arithmetic.cfg --length 9 --seed 7"))]
    Sample(language::Sample),
    /// Compare each later source with the first: a counterexample, a proof or a bound
    #[command(after_help = example!("equiv grammars/anbn.cfg grammars/anbn.pda grammars/brackets.cfg"))]
    Equiv(equiv::Equiv),
    /// Find a word with two trees, or prove that there is none
    #[command(after_help = example!("ambiguity grammars/dangling-else.cfg"))]
    Ambiguity(language::Ambiguity),
    /// Write a source in another format
    #[command(after_help = example!("convert grammars/anbn.cfg --to jflap"))]
    Convert(grammars::Convert),
    /// Open the workbench in a browser
    #[cfg(feature = "workbench")]
    #[command(after_help = example!("serve --port 8080 --no-open"))]
    Serve(meta::Serve),
    /// Print a shell's completion script
    #[command(after_help = example!("completions bash"))]
    Completions(meta::Completions),
    /// Print the manual page
    #[command(after_help = example!("manual -o cykada.1"))]
    Manual,
}

impl Command {
    pub(super) fn run(self, session: &mut Session<'_>) -> Outcome {
        match self {
            Self::Check(command) => command.run(session),
            Self::Cnf(command) => command.run(session),
            Self::Gnf(command) => command.run(session),
            Self::Transform(command) => command.run(session),
            Self::Combine(command) => command.run(session),
            Self::Pump(command) => command.run(session),
            Self::Recognize(command) => command.run(session),
            Self::Count(command) => command.run(session),
            Self::Parse(command) => command.run(session),
            Self::Tokens(command) => command.run(session),
            Self::Weigh(command) => command.run(session),
            Self::Estimate(command) => command.run(session),
            Self::Cyk(command) => command.run(session),
            Self::Pda(command) => command.run(session),
            Self::Grammar(command) => command.run(session),
            Self::Run(command) => command.run(session),
            Self::Complement(command) => command.run(session),
            Self::Ll(command) => command.run(session),
            Self::Lr(command) => command.run(session),
            Self::Words(command) => command.run(session),
            Self::Sample(command) => command.run(session),
            Self::Equiv(command) => command.run(session),
            Self::Ambiguity(command) => command.run(session),
            Self::Convert(command) => command.run(session),
            #[cfg(feature = "workbench")]
            Self::Serve(command) => command.run(session),
            Self::Completions(command) => command.run(session, Arguments::command()),
            Self::Manual => meta::manual(session, Arguments::command()),
        }
    }
}

#[test]
fn each_command_is_in_one_group() {
    for command in Arguments::command().get_subcommands().map(clap::Command::get_name) {
        let names = GROUPS.iter().flat_map(|(_, names)| names.split(' '));
        assert_eq!(names.filter(|&name| name == command).count(), 1, "{command}");
    }
}
