//! Examples for LR conflicts. A context is a nonterminal and the place at which it begins: a state,
//! or a height on one particular stack.

use std::rc::Rc;

use super::{Action, Conflict, Example, Item, Table, Witness};
use crate::budget::{Budget, Meter};
use crate::error::Result;
use crate::grammar::{NonterminalId, ProductionId, Symbol};
use crate::groups::Groups;
use crate::tables::{Link, Spine, Surroundings, explain, lookahead_at};

/// The places that a search may go through.
#[derive(Clone)]
enum Places {
    /// All states, with the predecessors of each.
    States(Rc<Groups<usize>>),
    Stack(Vec<usize>),
}

impl Places {
    fn state(&self, place: usize) -> usize {
        match self {
            Self::States(_) => place,
            Self::Stack(states) => states[place],
        }
    }

    /// The places from which `steps` symbols lead to `place`.
    fn back(&self, place: usize, steps: usize) -> Vec<usize> {
        let Self::States(predecessors) = self else { return vec![place - steps] };
        (0..steps).fold(vec![place], |places, _| {
            let mut earlier: Vec<usize> =
                places.iter().flat_map(|&place| &predecessors[place]).copied().collect();
            earlier.sort_unstable();
            earlier.dedup();
            earlier
        })
    }
}

impl Table {
    /// An input that reaches one of this table's conflicts, and a derivation for each action. Each
    /// derivation has been replayed through the states.
    ///
    /// # Errors
    /// [`Error::Limit`](crate::Error::Limit) if even the shortest example passes the budget.
    pub fn example(&self, conflict: &Conflict, budget: &Budget) -> Result<Example> {
        self.example_metered(conflict, &mut budget.meter("finding an example"))
    }

    pub(crate) fn example_metered(
        &self,
        conflict: &Conflict,
        meter: &mut Meter,
    ) -> Result<Example> {
        meter.step(self.automaton.states.iter().map(|state| 2 * state.transitions.len()).sum())?;
        let edges = (0..self.state_count())
            .flat_map(|from| self.transitions(from).map(move |(_, to)| (to, from)));
        let anywhere = self.surroundings(
            conflict,
            Places::States(Rc::new(Groups::new(self.state_count(), edges))),
            conflict.state,
        );
        let narrowed = |spine: &Spine| {
            let mut stack = self.stack_along(spine);
            // The spine of an accepting word ends before the start symbol is on the stack.
            if stack[stack.len() - 1] != conflict.state {
                stack = vec![0, conflict.state];
            }
            let top = stack.len() - 1;
            self.surroundings(conflict, Places::Stack(stack), top)
        };
        let evidence =
            explain(self.grammar(), (&conflict.lookahead, self.k()), &anywhere, narrowed, meter)?;
        for (evidence, &action) in evidence.iter().zip(&conflict.actions) {
            assert!(
                self.replays(&evidence.witness, conflict, action),
                "the example does not reach its conflict"
            );
        }
        Ok(Example::new(evidence.into_iter().map(|evidence| evidence.witness).collect()))
    }

    fn context(&self, place: usize, nonterminal: NonterminalId) -> usize {
        place * self.grammar().nonterminal_count() + nonterminal.index()
    }

    fn surroundings(&self, conflict: &Conflict, places: Places, top: usize) -> Surroundings<'_> {
        let grammar = self.grammar();
        let calls_for = |action: Action| match action {
            Action::Shift(_) => self.links(&places, top, |_, next| {
                next == conflict.lookahead.first().map(|&first| first.into())
            }),
            Action::Reduce(id) => {
                self.links(&places, top, |production, next| production == id && next.is_none())
            }
            // Accepting follows any finished production of the start symbol.
            Action::Accept => (grammar.productions_of(grammar.start()).iter())
                .map(|&production| Link {
                    context: self.context(0, grammar.start()),
                    production,
                    dot: grammar.production(production).right().len(),
                })
                .collect(),
        };
        let innermost = conflict.actions.iter().map(|&action| calls_for(action)).collect();
        let parents = move |context: usize| {
            let (place, wanted) = (
                context / grammar.nonterminal_count(),
                NonterminalId::new(context % grammar.nonterminal_count()),
            );
            self.links(&places, place, |_, next| next == Some(wanted.into()))
        };
        Surroundings {
            root: self.context(0, grammar.start()),
            parents: Box::new(parents),
            innermost,
        }
    }

    /// The items at a place that `is_wanted` picks by production and next symbol, in each context.
    fn links(
        &self,
        places: &Places,
        place: usize,
        is_wanted: impl Fn(ProductionId, Option<Symbol>) -> bool,
    ) -> Vec<Link> {
        let items = &self.automaton.items;
        let mut links = Vec::new();
        for item in items.closure(&self.automaton.states[places.state(place)].kernel) {
            if let Item { production: Some(production), dot } = items.describe(item)
                && is_wanted(production, items.next(item))
            {
                let left = self.grammar().production(production).left();
                links.extend(places.back(place, dot).into_iter().map(|begin| Link {
                    context: self.context(begin, left),
                    production,
                    dot,
                }));
            }
        }
        links
    }

    /// Whether the stack at the witness's position puts the parser into the conflict, and the
    /// derivation goes on with `action` there.
    fn replays(&self, witness: &Witness, conflict: &Conflict, action: Action) -> bool {
        let (word, last) = (witness.tree.word(), witness.spine[witness.spine.len() - 1]);
        let next = self.grammar().production(last.production).right().get(last.dot);
        let is_taken = match action {
            Action::Shift(_) => {
                next.is_some()
                    && next.and_then(|symbol| symbol.terminal()) == word.terminal(witness.position)
            }
            Action::Reduce(id) => last.production == id && next.is_none(),
            Action::Accept => witness.position == word.len(),
        };
        let sees_lookahead = lookahead_at(&self.strings, word, witness.position)
            == self.strings.find(&conflict.lookahead);
        is_taken
            && sees_lookahead == witness.has_lookahead
            && (action == Action::Accept
                || self.stack_along(&witness.spine).last() == Some(&conflict.state))
    }

    /// The states that the symbols before the dots lead through.
    fn stack_along(&self, spine: &Spine) -> Vec<usize> {
        let mut read = spine
            .iter()
            .flat_map(|link| &self.grammar().production(link.production).right()[..link.dot]);
        std::iter::successors(Some(0), |&state| self.automaton.successor(state, *read.next()?))
            .collect()
    }
}
