//! What each stage is called, and what it is for.

use crate::transform::Stage;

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
        Stage::NewStart => (
            "New start symbol",
            "A new start symbol stands on no right side, so it alone can have an ε-production.",
        ),
        Stage::Chain => (
            "Split long right sides",
            "A right side may have two symbols at most, so each longer one becomes a chain of new \
             nonterminals.",
        ),
        Stage::SharedChain => (
            "Split long right sides",
            "A right side may have two symbols at most, so each longer one becomes a chain of new \
             nonterminals. Right sides that end alike share that end.",
        ),
        Stage::FactorEnds => (
            "Split long right sides at a common end",
            "A right side may have two symbols at most. Alternatives with the same first or last \
             symbol become one, and a new nonterminal derives their rests.",
        ),
        Stage::Merge => (
            "Merge equal nonterminals",
            "Nonterminals that rename each other, or whose productions are equal, derive the same \
             words, so one of them is enough.",
        ),
        Stage::UnitVariants => (
            "Remove unit productions by the cheaper way",
            "For A -> B, either A takes over the productions of B, or B is not copied and each \
             use of A gets a variant with B. The choice goes by the size of the result.",
        ),
        Stage::DirectRecursion => (
            "Remove direct left recursion",
            "With A -> A α | β, an A is a β and then any number of α. A new nonterminal derives \
             that repetition from the left.",
        ),
        Stage::OrderedSubstitution => (
            "Remove left recursion",
            "Nonterminals are taken in order. Where one begins with an earlier one of the same \
             recursion, that is substituted, until the recursion is direct and can be removed.",
        ),
    }
}
