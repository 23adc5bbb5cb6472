//! Where a JFLAP file has its states, as a comment that goes with the automaton's rules.
//!
//! ```text
//! # places {"q0":[80,120],"q1":[240,120]}
//! ```

use std::collections::HashMap;

use crate::pda::{Pda, Place};

const MARK: &str = "# places ";

/// A line, or nothing if the automaton has no places.
#[cfg(feature = "workbench")]
pub(crate) fn write(pda: &Pda) -> String {
    let places = pda.states().filter_map(|state| {
        let (x, y) = pda.place(state)?;
        Some((pda.state_name(state).to_owned(), serde_json::json!([x, y])))
    });
    let places: serde_json::Map<_, _> = places.collect();
    if places.is_empty() { String::new() } else { MARK.to_owned() + &super::json::line(&places) }
}

/// A comment that only begins so is a comment like any other.
pub(super) fn read(text: &str, pda: Pda) -> Pda {
    let parse =
        |line: &str| serde_json::from_str::<HashMap<String, Place>>(line.strip_prefix(MARK)?).ok();
    match text.lines().find_map(parse) {
        Some(places) => pda.with_places(|name| places.get(name).copied()),
        None => pda,
    }
}
