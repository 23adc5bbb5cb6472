//! The operations that copy their operands: union, concatenation, star and reversal.

use super::{Combination, Kind};
use crate::budget::Meter;
use crate::error::Result;
use crate::grammar::{Grammar, GrammarBuilder, NonterminalId, Symbol};

pub(super) fn write(kind: Kind, operands: Vec<Grammar>, meter: &mut Meter) -> Result<Combination> {
    meter.grow(4 * operands.iter().map(|one| one.bytes() + 4 * one.letters()).sum::<usize>())?;
    let mut builder = GrammarBuilder::for_all(&operands);
    let mut sources = Vec::new();
    let mut starts: Vec<NonterminalId> = Vec::new();
    for (side, operand) in operands.iter().enumerate() {
        // Only a name that both have gets the number of its grammar.
        let is_shared = |name: &str| operands.iter().filter(|o| o.find(name).is_some()).count() > 1;
        starts.push(builder.copy(operand, |builder, name| {
            if !is_shared(name) {
                return builder.nonterminal(name);
            }
            // Behind a triple the number would look like part of a state's name.
            if name.contains(',') {
                return free_name(builder, &operands, format!("{}:{name}", side + 1));
            }
            let joint = if name.ends_with(|c: char| c.is_ascii_digit()) { "_" } else { "" };
            free_name(builder, &operands, format!("{name}{joint}{}", side + 1))
        }));
        sources.extend(operand.numbered().map(|(id, _)| Some((side, id))));
    }
    let start = match kind {
        Kind::Reverse => starts[0],
        _ if builder.find("S").is_none() => builder.nonterminal("S"),
        _ => free_name(&mut builder, &operands, "S0".to_owned()),
    };
    let starts = starts.into_iter().map(Symbol::from);
    match kind {
        Kind::Union => starts.for_each(|one| builder.production(start, [one])),
        Kind::Concat => builder.production(start, starts),
        Kind::Star => {
            builder.production(start, starts.chain([start.into()]));
            builder.production(start, []);
        }
        _ => {}
    }
    let mut grammar = builder.metered(start, meter)?;
    if kind == Kind::Reverse {
        grammar = grammar.mirrored();
    }
    Ok(Combination { kind, grammar, operands, automaton: None, sources })
}

/// A new nonterminal called `wanted`, with primes if an operand has that name or will get it.
fn free_name(
    builder: &mut GrammarBuilder,
    operands: &[Grammar],
    mut wanted: String,
) -> NonterminalId {
    let is_given = |name: &str| operands.iter().any(|operand| operand.find(name).is_some());
    while builder.find(&wanted).is_some() || is_given(&wanted) {
        wanted.push('\'');
    }
    builder.nonterminal(&wanted)
}
