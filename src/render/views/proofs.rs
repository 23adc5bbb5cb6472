//! A proof of one inclusion: its equations, its counts, and its lemmas with their cases.

use std::collections::BTreeMap;

use serde_json::json;

use super::counts;
use super::proof_outline::{self, Lemma, Line};
use super::symbols::{symbol, symbols};
use crate::error::Result;
use crate::formats::json::SymbolEntry;
use crate::grammar::{Grammar, Symbol};
use crate::proof::{Basis, Certificate, Form, System};
use crate::render::json::Json;
use crate::render::{Block, Cell, Context, Style, Table, Text, text};

/// A chain of forms breaks its line here.
const CHAIN_WIDTH: usize = 72;

const METHOD: &str = "X ⊆ Y says that Y has every word of X. All lemmas are proved together, by \
    induction on the length of a word: each is used only for a shorter word, or else in an order \
    without a circle. A step that names nothing is a production. The empty word has been \
    compared apart.";

/// What the proofs of one report have shown already, and need not show again.
#[derive(Default)]
pub(super) struct Shown {
    rules: Vec<(Text, Vec<Text>)>,
    counts: Vec<(Text, Vec<Vec<Cell>>)>,
    has_method: bool,
}

/// `names` are those of the two sides.
pub(super) fn blocks(
    certificate: &Certificate,
    names: [&str; 2],
    shown: &mut Shown,
    context: &mut Context<'_>,
) -> Result<Vec<Block>> {
    let grammar = certificate.system.grammar();
    let mut blocks = equations(certificate, &grammar, names, shown, context)?;
    let mut used = BTreeMap::new();
    for index in certificate.used_counts() {
        let (words, table) = counts::described(certificate, index, &grammar);
        let count = (words.clone(), context.afford(table.rows.clone())?);
        let known = shown.counts.iter().position(|known| *known == count);
        let number = 1 + known.unwrap_or(shown.counts.len());
        if known.is_none() {
            shown.counts.push(count);
            let title = Style::Strong.of(format!("Count {number}."));
            blocks.extend([Block::Paragraph(text![title, " ", words]), Block::Table(table)]);
        }
        used.insert(index, number);
    }
    if !std::mem::replace(&mut shown.has_method, true) {
        blocks.push(Block::paragraph(METHOD));
    }
    for (number, Lemma { target, lines }) in
        (1..).zip(proof_outline::lemmas(certificate, context.meter)?)
    {
        let claim = text![symbols(&grammar, &lines[0].chain[0]), " ⊆ ", symbol(&grammar, target)];
        let title = text![Style::Strong.of(format!("Lemma {number}.")), " ", claim];
        let grounds = |line| grounds(line, &used, &certificate.system, &grammar);
        // The title says all that a first line without a step would.
        let is_folded = lines[0].chain.len() == 1 && lines[0].split.is_some();
        blocks.push(Block::Paragraph(match (is_folded, lines.len()) {
            (true, 1) => text![title, ", since it has no word."],
            (true, _) => text![title, ", ", grounds(&lines[0])],
            (false, _) => title,
        }));
        let row = |line| {
            let chain = chain(line, usize::from(is_folded), &grammar);
            let mut beside = vec![Text::default(); chain.len() - 1];
            beside.push(grounds(line));
            vec![chain, beside]
        };
        let rows = context.collect(lines[usize::from(is_folded)..].iter().map(row))?;
        blocks.extend((!rows.is_empty()).then(|| Block::Table(Table::without_header(rows))));
    }
    Ok(blocks)
}

fn equations(
    certificate: &Certificate,
    grammar: &Grammar,
    names: [&str; 2],
    shown: &mut Shown,
    context: &mut Context<'_>,
) -> Result<Vec<Block>> {
    let system = &certificate.system;
    let mut groups = [
        format!("Simplified and without ε, {} is:", names[0]),
        format!("Simplified and without ε, {} is:", names[1]),
        "Removing left recursion gives further rules for the same words:".to_owned(),
        "Removing right recursion gives further rules for the same words:".to_owned(),
        "Some forms get a name:".to_owned(),
    ]
    .map(|introduction| (introduction, Vec::new()));
    let mut used: Vec<usize> = proof_outline::equations(certificate).into_iter().collect();
    used.sort_by_key(|&index| !system.starts.contains(&system.equations[index].left));
    for equation in used.into_iter().map(|index| &system.equations[index]) {
        let mut rights = context.collect(equation.rights.iter().map(|r| symbols(grammar, r)))?;
        if rights.is_empty() {
            rights.push(Style::Muted.of("∅"));
        }
        let rule = (symbol(grammar, equation.left), rights);
        let group = match equation.basis {
            Basis::Productions => system.side(equation.left),
            Basis::NoLeftRecursion => 2,
            Basis::NoRightRecursion => 3,
            Basis::Abbreviation => 4,
        };
        if !shown.rules.contains(&rule) {
            shown.rules.push(rule.clone());
            groups[group].1.push(rule);
        }
    }
    let filled = groups.into_iter().filter(|(_, rules)| !rules.is_empty());
    Ok(filled.flat_map(|(words, rules)| [Block::paragraph(words), Block::Rules(rules)]).collect())
}

/// Lines of depth `outermost` are not indented.
fn chain(line: &Line, outermost: usize, grammar: &Grammar) -> Vec<Text> {
    let indentation = Style::Muted.of("· ".repeat(line.depth - outermost));
    let forms = line.chain.iter().map(|form| symbols(grammar, form));
    let lines = Text::wrap(forms, "  ⊆  ", CHAIN_WIDTH).into_iter().enumerate();
    lines
        .map(|(at, part)| text![indentation.clone(), if at == 0 { "" } else { "  " }, part])
        .collect()
}

/// What a line rests on. `numbers` has the number under which each count is shown.
fn grounds(
    line: &Line,
    numbers: &BTreeMap<usize, usize>,
    system: &System,
    grammar: &Grammar,
) -> Text {
    let lemmas = line.lemmas.iter().map(|index| format!("lemma {}", index + 1));
    let counts = line.counts.iter().map(|index| format!("count {}", numbers[index]));
    let cited: Vec<String> = lemmas.chain(counts).collect();
    let mut parts = Vec::new();
    if !cited.is_empty() {
        parts.push(format!("by {}", cited.join(", ")).into());
    }
    if let (Some((at, equation)), Some(form)) = (line.split, line.chain.last()) {
        let split = form[at];
        let rules = match system.equations[equation].basis {
            Basis::NoLeftRecursion => " without left recursion:",
            Basis::NoRightRecursion => " without right recursion:",
            Basis::Productions | Basis::Abbreviation => ":",
        };
        let alike = |part: &[Symbol]| part.iter().filter(|&&other| other == split).count();
        let which = match (alike(&form[..at]), alike(&form[at + 1..])) {
            (0, 0) => String::new(),
            (0, _) => "the first ".to_owned(),
            (_, 0) => "the last ".to_owned(),
            (before, _) => format!("occurrence {} of ", before + 1),
        };
        parts.push(text!["by the cases of ", which, symbol(grammar, split), rules]);
    }
    Text::join(parts, ", then ")
}

pub(super) fn write_fields(json: &mut Json<'_, '_>, certificate: &Certificate) -> Result<()> {
    let (system, grammar) = (&certificate.system, &certificate.system.grammar());
    let entries = |form: &Form| form.iter().map(|&s| SymbolEntry::new(grammar, s)).collect();
    let forms = |forms: &[Form]| forms.iter().map(entries).collect::<Vec<Vec<_>>>();
    let equation = |index: usize| {
        let equation = &system.equations[index];
        let basis = match equation.basis {
            Basis::Productions => "productions",
            Basis::NoLeftRecursion => "no-left-recursion",
            Basis::NoRightRecursion => "no-right-recursion",
            Basis::Abbreviation => "abbreviation",
        };
        let left = grammar.name(equation.left);
        json!({"left": left, "rights": forms(&equation.rights), "basis": basis})
    };
    json.list("equations", proof_outline::equations(certificate).into_iter().map(equation))?;
    let used = certificate.used_counts();
    json.list("counts", used.iter().map(|&index| counts::json(certificate, index, grammar)))?;
    let case = |line: &Line| {
        let counts = (1..).zip(&used).filter(|(_, index)| line.counts.contains(index));
        json!({
            "depth": line.depth,
            "chain": forms(&line.chain),
            "lemmas": line.lemmas.iter().map(|index| index + 1).collect::<Vec<_>>(),
            "counts": counts.map(|(number, _)| number).collect::<Vec<usize>>(),
            "split": line.split.map(|(at, _)| at + 1),
        })
    };
    let lemmas = proof_outline::lemmas(certificate, json.context.meter)?;
    json.key("lemmas")?.array(lemmas, |json, Lemma { target, lines }| {
        json.object(|json| {
            json.field("form", entries(&lines[0].chain[0]))?;
            json.field("target", SymbolEntry::new(grammar, target))?;
            json.list("cases", lines.iter().map(case))
        })
    })
}
