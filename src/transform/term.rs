//! TERM: give terminals a nonterminal of their own.
//!
//! ```text
//! S -> a S b | c      S   -> T_a S T_b | c
//!                     T_a -> a
//!                     T_b -> b
//! ```

use super::Draft;
use crate::error::Result;
use crate::grammar::{NonterminalId, Symbol, Terminal, TerminalId};

const SIGN_NAMES: [(&str, &str); 16] = [
    ("+", "plus"),
    ("-", "minus"),
    ("*", "star"),
    ("/", "slash"),
    ("(", "open"),
    (")", "close"),
    ("[", "lsquare"),
    ("]", "rsquare"),
    ("{", "lbrace"),
    ("}", "rbrace"),
    (",", "comma"),
    (";", "semi"),
    (":", "colon"),
    (".", "dot"),
    ("=", "equals"),
    ("#", "hash"),
];

/// `replaces` is given a terminal's position and the length of its right side.
pub(super) fn apply(draft: &mut Draft<'_>, replaces: fn(usize, usize) -> bool) -> Result<()> {
    let grammar = draft.before;
    let mut stand_ins: Vec<Option<NonterminalId>> = vec![None; grammar.alphabet().len()];
    // A nonterminal serves only if it derives nothing else, and the start symbol must stay free.
    for nonterminal in grammar.nonterminals().filter(|&n| n != grammar.start()) {
        if let [only] = *grammar.productions_of(nonterminal)
            && grammar.weight(only) == 1.0
            && let [Symbol::Terminal(terminal)] = *grammar.production(only).right()
        {
            stand_ins[terminal.index()].get_or_insert(nonterminal);
        }
    }
    for (id, production) in grammar.numbered() {
        let mut right = production.right().to_vec();
        for (at, symbol) in right.iter_mut().enumerate() {
            if let Some(terminal) = symbol.terminal()
                && replaces(at, production.right().len())
            {
                let stand_in = match stand_ins[terminal.index()] {
                    Some(known) => known,
                    None => *stand_ins[terminal.index()].insert(introduce(draft, terminal)?),
                };
                *symbol = stand_in.into();
            }
        }
        draft.rewrite(id, production.left(), &right)?;
    }
    Ok(())
}

fn introduce(draft: &mut Draft<'_>, terminal: TerminalId) -> Result<NonterminalId> {
    let is_name =
        |text: &str| text.len() <= 16 && text.chars().all(|c| c.is_alphanumeric() || c == '_');
    let name = match draft.before.alphabet().terminal(terminal) {
        Terminal::Token(text) if is_name(text) => Some(text.as_str()),
        Terminal::Token(text) => {
            SIGN_NAMES.iter().find(|(sign, _)| sign == text).map(|(_, name)| *name)
        }
        Terminal::Set(_) => None,
    };
    let stand_in = match name {
        Some(name) => draft.fresh(&format!("T_{name}"))?,
        None => draft.numbered("T")?,
    };
    draft.introduce(stand_in, &[terminal.into()])?;
    Ok(stand_in)
}
