//! A whole grammar, and the report that ends in one.

use super::symbols::{symbol, symbols};
use super::{combinations, steps, translations};
use crate::error::Result;
use crate::formats::json::grammar_file;
use crate::grammar::Grammar;
use crate::render::json::Json;
use crate::render::{Block, Context, Detail, Format, Style, View};
use crate::report::{Form, GrammarReport};

/// A grammar with more symbols is printed without alignment or colour, which takes far less memory.
const MAX_LAID_OUT: usize = 100_000;

/// What a symbol takes beside its letters, before its production can be paid for.
const SYMBOL_BYTES: usize = 100;

/// As text these blocks read back as the same grammar.
pub(crate) fn rules(grammar: &Grammar, context: &mut Context<'_>) -> Result<Vec<Block>> {
    if context.format() == Format::Text && grammar.size() > MAX_LAID_OUT {
        let digits = 4 * grammar.weights().map_or(0, size_of_val);
        context.meter.grow(4 * (grammar.letters() + digits + 2 * grammar.size()))?;
        return Ok(vec![Block::Verbatim(grammar.to_string())]);
    }
    context.meter.fits(grammar.size() * SYMBOL_BYTES + grammar.letters())?;
    let mut rules = Vec::new();
    let weight = |id| Style::Muted.of(grammar.spell_weight(id));
    for left in grammar.printing_order() {
        let rights = grammar
            .productions_of(left)
            .iter()
            .map(|&id| symbols(grammar, grammar.production(id).right()).and(weight(Some(id))));
        let mut rights = context.collect(rights)?;
        if rights.is_empty() {
            rights.push(Style::Muted.of("∅").and(weight(None)));
        }
        rules.push((context.afford(symbol(grammar, left))?, rights));
    }
    let directives: Vec<_> =
        grammar.directives().iter().map(|line| Style::Muted.of(line)).collect();
    let directives = (!directives.is_empty()).then_some(Block::Lines(directives));
    Ok(directives.into_iter().chain([Block::Rules(rules)]).collect())
}

/// The fields that load again as the same grammar.
pub(super) fn write_fields(json: &mut Json<'_, '_>, grammar: &Grammar) -> Result<()> {
    json.context.meter.fits(2 * grammar.size() * SYMBOL_BYTES + 4 * grammar.letters())?;
    json.fields(grammar_file(grammar))
}

impl View for GrammarReport {
    fn bytes(&self) -> usize {
        let operands = self.combination.iter().flat_map(|combination| combination.operands());
        let earlier = self.steps.iter().map(|step| step.before()).chain(operands);
        let automaton = self.combination.as_ref().and_then(|combination| combination.automaton());
        self.grammar.bytes()
            + earlier.map(Grammar::bytes).sum::<usize>()
            + automaton.map_or(0, |automaton| automaton.bytes())
    }

    fn blocks(&self, context: &mut Context<'_>) -> Result<Vec<Block>> {
        let mut blocks = match (&self.translation, &self.combination) {
            _ if !context.has(Detail::Steps) => Vec::new(),
            (Some(translation), _) => translations::steps(translation, context)?,
            (_, Some(combination)) => combinations::steps(combination, context)?,
            (None, None) => steps::all(&self.steps, context)?,
        };
        if !blocks.is_empty() {
            blocks.push(Block::heading(match self.form {
                Form::Given => "The grammar",
                Form::Chomsky => "Chomsky normal form",
                Form::Greibach => "Greibach normal form",
                Form::Transformed => "The result",
            }));
        }
        blocks.extend(rules(&self.grammar, context)?);
        Ok(blocks)
    }

    fn json(&self, json: &mut Json<'_, '_>) -> Result<()> {
        json.line(|json| {
            write_fields(json, &self.grammar)?;
            if !json.context.has(Detail::Steps) {
                return Ok(());
            }
            json.key("steps")?.array(&self.steps, steps::write_json)?;
            if let Some(translation) = &self.translation {
                translations::write_json(json.key("translation")?, translation)?;
            }
            if let Some(combination) = &self.combination {
                combinations::write_json(json.key("combination")?, combination)?;
            }
            Ok(())
        })
    }
}
