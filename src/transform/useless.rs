//! Useless symbols: remove those that derive no word, and then those that are out of reach.
//!
//! The order matters, since removing the first kind can cut the way to others.
//!
//! ```text
//! S -> a | A B        S -> a
//! A -> a A
//! B -> b
//! ```

use super::{Draft, Finding};
use crate::analysis::{Shortest, sets};
use crate::error::Result;

pub(super) fn apply(draft: &mut Draft<'_>) -> Result<()> {
    let grammar = draft.before;
    let shortest = Shortest::new(grammar);
    let useful = sets::useful(grammar, &shortest);
    let useless = grammar.nonterminals().filter(|n| !useful.contains(n.index()));
    // The start symbol stays even if the language is empty.
    draft.dropped.extend(useless.clone().filter(|&n| n != grammar.start()).map(|n| n.index()));
    let (unreachable, unproductive) = useless.partition(|&n| shortest.is_productive(n));
    draft.findings.extend([Finding::Unproductive(unproductive), Finding::Unreachable(unreachable)]);
    for (id, production) in grammar.numbered() {
        if useful.contains(production.left().index()) && shortest.can_finish(production) {
            draft.keep(id)?;
        }
    }
    Ok(())
}
