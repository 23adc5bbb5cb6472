//! A regular language, as a nondeterministic automaton that is not yet bound to an alphabet.

use crate::analysis::sets;
use crate::budget::{Budget, Meter};
use crate::diagnostic::Diagnostic;
use crate::error::{Error, Result};
use crate::grammar::spelling::quoted;
use crate::grammar::{Alphabet, CharSet, Grammar, Production, Terminal, TerminalId};
use crate::groups::FastSet;
use crate::language::Nfa;
use crate::pda::{Acceptance, Move, Pda};
use crate::source::Source;
use crate::text::{listed, shortened, single_char};
use crate::transform::trimmed;

pub(super) const PHASE: &str = "building the finite automaton";

/// What a state takes, and an edge beside the ranges of its set.
const STATE_BYTES: usize = 100;
const EDGE_BYTES: usize = 200;

/// When an edge may be taken.
#[derive(Clone, Debug)]
pub(super) enum Label {
    Always,
    AtStart,
    AtEnd,
    /// Between two tokens of a grammar that does not read characters, or at an end of its word.
    AtGap,
    Reads(Terminal),
}

/// The regular side of an intersection or a difference.
#[derive(Clone, Debug, Default)]
pub struct Regular {
    pub(super) start: usize,
    pub(super) edges: Vec<Vec<(Label, usize)>>,
    pub(super) is_final: Vec<bool>,
    /// What the user has called the first states.
    pub(super) names: Vec<String>,
    /// Whether it reads a long token character by character.
    pub(super) spells: bool,
    /// Where it may not be what the user has meant.
    pub(crate) doubts: Vec<Diagnostic>,
    bytes: usize,
}

impl Regular {
    /// The language of an automaton that leaves its stack alone, or of a grammar in which each
    /// recursion is only on the left or only on the right.
    ///
    /// # Errors
    /// [`Error::Unsuitable`] for any other source, and [`Error::Limit`].
    pub fn of(source: &Source, budget: &Budget) -> Result<Self> {
        let meter = &mut budget.meter(PHASE);
        if let Source::Pda(pda) = source
            && pda.moves().iter().all(|step| leaves_stack_alone(pda, step))
        {
            return Self::of_automaton(pda, meter);
        }
        let grammar = trimmed(&source.grammar(meter)?, meter)?;
        let Some(nfa) = Nfa::of(&grammar, meter.begin(PHASE))? else {
            return Err(not_regular(&grammar, source));
        };
        let alphabet = grammar.alphabet();
        let mut regular = Self::with_states(nfa.edges.len(), alphabet, meter)?;
        regular.start = nfa.start as usize;
        regular.is_final[Nfa::ACCEPTING as usize] = true;
        for (from, edges) in nfa.edges.iter().enumerate() {
            for (terminal, to) in edges {
                regular.path(from, alphabet, terminal.as_slice(), *to as usize, meter)?;
            }
        }
        Ok(regular)
    }

    fn of_automaton(pda: &Pda, meter: &mut Meter) -> Result<Self> {
        let mut regular = Self::with_states(pda.states().len(), pda.alphabet(), meter)?;
        regular.start = pda.start().index();
        for state in pda.states() {
            regular.names.push(pda.state_name(state).to_owned());
            regular.is_final[state.index()] = match pda.acceptance() {
                Acceptance::FinalState => pda.is_final(state),
                Acceptance::EmptyStack => pda.bottom().is_none(),
            };
        }
        if pda.finals().is_empty() {
            let effect =
                if regular.is_final[0] { "accepts in every state" } else { "accepts no word" };
            let doubt = Diagnostic::warning(format!(
                "the finite automaton has no final state, and {effect}"
            ));
            regular
                .doubts
                .push(doubt.with_help("name the final states in a line such as `%final q`"));
        }
        for step in pda.moves() {
            regular.path(step.from.index(), pda.alphabet(), &step.read, step.to.index(), meter)?;
        }
        Ok(regular)
    }

    fn with_states(count: usize, alphabet: &Alphabet, meter: &mut Meter) -> Result<Self> {
        let mut regular = Self { spells: alphabet.is_exact(), ..Self::default() };
        (0..count).try_for_each(|_| regular.state(meter).map(drop))?;
        Ok(regular)
    }

    pub(super) fn state(&mut self, meter: &mut Meter) -> Result<usize> {
        meter.grow(STATE_BYTES)?;
        self.bytes += STATE_BYTES;
        self.edges.push(Vec::new());
        self.is_final.push(false);
        Ok(self.edges.len() - 1)
    }

    pub(super) fn edge(
        &mut self,
        from: usize,
        label: Label,
        to: usize,
        meter: &mut Meter,
    ) -> Result<()> {
        let bytes = EDGE_BYTES
            + match &label {
                Label::Reads(Terminal::Set(set)) => 16 * set.ranges().count(),
                Label::Reads(Terminal::Token(text)) => text.len(),
                _ => 0,
            };
        meter.grow(bytes)?;
        self.bytes += bytes;
        self.edges[from].push((label, to));
        Ok(())
    }

    fn path(
        &mut self,
        mut from: usize,
        alphabet: &Alphabet,
        read: &[TerminalId],
        to: usize,
        meter: &mut Meter,
    ) -> Result<()> {
        for (at, &id) in read.iter().enumerate() {
            let next = if at + 1 == read.len() { to } else { self.state(meter)? };
            self.edge(from, Label::Reads(alphabet.terminal(id).clone()), next, meter)?;
            from = next;
        }
        if read.is_empty() { self.edge(from, Label::Always, to, meter) } else { Ok(()) }
    }

    /// The same language, with each long token read by its characters.
    pub(super) fn spelled_out(&self, meter: &mut Meter) -> Result<Self> {
        meter.grow(self.bytes)?;
        let edges = vec![Vec::new(); self.edges.len()];
        let mut spelled = Self { edges, spells: true, ..self.clone() };
        for (state, edges) in self.edges.iter().enumerate() {
            for (label, to) in edges {
                let (mut from, mut label) = (state, label.clone());
                if let Label::Reads(Terminal::Token(text)) = label.clone() {
                    let mut letters = text.chars().map(|c| Label::Reads(Terminal::Token(c.into())));
                    label = letters.next_back().expect("no token is empty");
                    for letter in letters {
                        let next = spelled.state(meter)?;
                        spelled.edge(from, letter, next, meter)?;
                        from = next;
                    }
                }
                spelled.edge(from, label, *to, meter)?;
            }
        }
        Ok(spelled)
    }

    /// Sets whose characters it may treat differently from others.
    pub(super) fn sets(&self) -> impl Iterator<Item = CharSet> + '_ {
        self.edges.iter().flatten().flat_map(|(label, _)| match label {
            Label::Reads(Terminal::Set(set)) => vec![set.clone()],
            Label::Reads(Terminal::Token(text)) => text.chars().map(CharSet::from).collect(),
            _ => Vec::new(),
        })
    }

    /// Warns of tokens that meet none of the grammar's, where the two may cut their words apart
    /// differently.
    pub(crate) fn unmatched_tokens(&self, alphabet: &Alphabet) -> Option<Diagnostic> {
        if self.spells || alphabet.is_exact() {
            return None;
        }
        let has_long_tokens = !alphabet.token_lengths().is_empty();
        let tokens = self.edges.iter().flatten().filter_map(|(label, _)| match label {
            Label::Reads(Terminal::Token(text)) => Some(text.as_str()),
            _ => None,
        });
        let unmatched: FastSet<&str> = tokens
            .filter(|text| alphabet.find(text).is_none())
            .filter(|text| has_long_tokens || single_char(text).is_none())
            .collect();
        if unmatched.is_empty() {
            return None;
        }
        let names = listed(unmatched.into_iter().map(quoted), 10);
        let doubt = Diagnostic::warning(format!("the first source has no such terminals: {names}"));
        Some(doubt.with_help("terminals are compared whole, so both sides must cut words alike"))
    }

    pub(super) fn bytes(&self) -> usize {
        self.bytes
    }
}

fn not_regular(grammar: &Grammar, source: &Source) -> Error {
    let group_of = sets::usage(grammar).component_of();
    let recurs_before_end = |production: &&Production| {
        let group = group_of[production.left().index()];
        let before_end = production.right().iter().rev().skip(1);
        before_end
            .filter_map(|symbol| symbol.nonterminal())
            .any(|used| group_of[used.index()] == group)
    };
    let is_embedded = |production: &&Production| production.corner().is_none();
    let suspects = || grammar.productions().iter().filter(recurs_before_end);
    let cause = match (source, suspects().find(is_embedded).or(suspects().next())) {
        (Source::Grammar(_), Some(production)) => {
            format!(
                "`{}` recurs, and not only at one end",
                shortened(grammar.name(production.left()), 40)
            )
        }
        _ => "it uses its stack".to_owned(),
    };
    let error = Diagnostic::error(format!("the second source is not regular by its form: {cause}"));
    Error::unsuitable(error.with_help(
        "the regular one comes second: a finite automaton, or a grammar in which each recursion is \
         only on the left or only on the right",
    ))
}

fn leaves_stack_alone(pda: &Pda, step: &Move) -> bool {
    step.pop == step.push && (step.pop.is_empty() || step.pop == pda.bottom().as_slice())
}
