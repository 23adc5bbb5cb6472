//! Comparing two languages: by proof where one is in reach, and else length by length.

use std::sync::Arc;

use super::dawg::{Dawg, MAX_LENGTH};
use super::fingerprint::Fingerprints;
use super::pair::Pair;
use super::provers::{PROVERS, Prover, longest_word};
use super::slices::Slices;
use super::{Bound, Comparison, Equality, Samples, Search, most_of};
use crate::binary::Rules;
use crate::budget::{Budget, Meter};
use crate::error::{Error, Result};
use crate::grammar::Grammar;

/// How many random words of each length and side are tried beyond the exact search.
const SAMPLES_PER_LENGTH: usize = 3;
const MAX_SAMPLED_LENGTH: usize = 100;

/// Compares two languages. If one grammar reads characters, both are compared as characters.
///
/// # Errors
/// [`Error::Limit`] if a normal form passes the budget. A search that runs out is no error, but
/// [`Comparison::Undecided`].
pub fn compare(
    first: &Grammar,
    second: &Grammar,
    search: Search,
    budget: &Budget,
) -> Result<Comparison> {
    compare_metered([first, second], search, &mut budget.meter("comparing the languages"))
}

pub(crate) fn compare_metered(
    grammars: [&Grammar; 2],
    search: Search,
    meter: &mut Meter,
) -> Result<Comparison> {
    let steps = search.steps(meter);
    let mut pair = Pair::new(grammars, meter.begin("comparing the languages"))?;
    if let Some(difference) = pair.check(&pair.word(&[], meter)?, true, meter)? {
        return Ok(difference);
    }
    for Prover { phase, share, needs_cnfs, prove } in PROVERS {
        if needs_cnfs {
            pair.cnfs(meter)?;
        }
        let work = |meter: &mut Meter| meter.scratch(|meter| prove(&mut pair, meter));
        if let Some(Some(verdict)) = meter.begin(phase).attempt(steps / share, work)? {
            return Ok(verdict);
        }
    }
    let [first, second] = pair.cnfs(meter)?;
    let rules = [Arc::new(Rules::new(first, meter)?), Arc::new(Rules::new(second, meter)?)];
    by_length(&pair, &rules, search.max_length(), steps, meter)
}

fn by_length(
    pair: &Pair<'_>,
    rules: &[Arc<Rules>; 2],
    max_length: usize,
    steps: u64,
    meter: &mut Meter,
) -> Result<Comparison> {
    let mut bound = Bound { length: 0, error_chance: 0.0, limit: None };
    let scan = |lengths, is_exact, bound: &mut Bound, meter: &mut Meter| {
        meter.scratch(|meter| scan(pair, rules, lengths, is_exact, bound, meter))
    };
    // Exact sets of all words of two finite languages give a proof.
    if let Some(longest) = longest_word(&pair.joint).filter(|&length| length <= MAX_LENGTH as u64) {
        let prove = |meter: &mut Meter| scan(longest as usize, true, &mut bound.clone(), meter);
        if let Some(difference) = meter.attempt(most_of(steps, meter), prove)? {
            return Ok(difference.unwrap_or(Comparison::Equal(Equality::Finite)));
        }
    }
    match meter.within(most_of(steps, meter), |meter| scan(max_length, false, &mut bound, meter)) {
        Ok(Some(difference)) => return Ok(difference),
        Ok(None) => {}
        Err(Error::Limit(limit)) => bound.limit = Some(limit),
        Err(error) => return Err(error),
    }
    let (from, to) = (bound.length + 1, max_length.min(MAX_SAMPLED_LENGTH));
    let sampled = meter.attempt(steps / 4, |meter| sample(pair, from, to, meter))?;
    Ok(sampled.flatten().unwrap_or(Comparison::Undecided(bound)))
}

/// Compares each length in turn, and records in `bound` how far they agree. Unless it `is_exact`,
/// equal fingerprints are taken for equal words.
fn scan(
    pair: &Pair<'_>,
    rules: &[Arc<Rules>; 2],
    max_length: usize,
    is_exact: bool,
    bound: &mut Bound,
    meter: &mut Meter,
) -> Result<Option<Comparison>> {
    const PHASE: &str = "comparing the languages";
    meter.begin(PHASE);
    let mut prints =
        if is_exact { None } else { Some(Fingerprints::new(rules.each_ref(), meter)?) };
    let mut dawg = Dawg::new();
    let mut slices = [Slices::new(&rules[0], false, meter)?, Slices::new(&rules[1], false, meter)?];
    let mut is_ambiguous = false;
    for length in 1..=max_length {
        meter.begin(PHASE).progress(length - 1, max_length);
        if let Some(prints) = &mut prints {
            if !prints.differ_at_next_length(meter)? {
                (bound.length, bound.error_chance) = (length, prints.error_chance());
                continue;
            }
            // Tree counts differ. If that was all once, it will be again, and only sets can tell.
            if !std::mem::replace(&mut is_ambiguous, true) {
                let word = pair.word(&prints.narrow_down(meter)?, meter)?;
                if let Some(difference) = pair.check(&word, true, meter)? {
                    return Ok(Some(difference));
                }
            }
        }
        if length > MAX_LENGTH {
            break;
        }
        let mut words = |side: usize| {
            slices[side].get(rules[side].start, length, &mut dawg, meter.begin(PHASE))
        };
        let (first, second) = (words(0)?, words(1)?);
        if first != second {
            let word = pair.word(&dawg.separating_word(first, second), meter)?;
            return Ok(Some(pair.check(&word, true, meter)?.expect("the sets are exact")));
        }
        bound.length = length;
    }
    Ok(None)
}

/// Tries random words that are too long for the exact search.
fn sample(
    pair: &Pair<'_>,
    from: usize,
    to: usize,
    meter: &mut Meter,
) -> Result<Option<Comparison>> {
    if from > to {
        return Ok(None);
    }
    let [first, second] = &pair.joint;
    let mut sources = [Samples::up_to(first, to, meter)?, Samples::up_to(second, to, meter)?];
    for length in from..=to {
        for side in [0, 1].repeat(SAMPLES_PER_LENGTH) {
            let Some(word) = sources[side].draw(length) else { continue };
            if !pair.parsers[1 - side].recognize_metered(&word, meter)?.is_accepted() {
                return pair.check(&word, length == from, meter);
            }
        }
    }
    Ok(None)
}
