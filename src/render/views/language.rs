//! Verdicts on equivalence and ambiguity.

use serde_json::json;

use super::symbols::word;
use super::trees::outline;
use super::words::mismatch;
use crate::error::Result;
use crate::language::{Ambiguity, Bound, Comparison, Difference, Which};
use crate::render::json::{Json, values};
use crate::render::{Block, Context, Style, Subject, Text, View, text};
use crate::report::{Advice, AmbiguityReport, EquivReport, Mismatch};

fn undecided(claim: &str, bound: &Bound, advice: Option<Advice>, context: &Context<'_>) -> Text {
    let mut sentence = text![format!("{claim} up to length {}", bound.length)];
    if bound.error_chance > 0.0 {
        // Doubled, so that rounding to one digit cannot make it too small.
        let chance = 2.0 * bound.error_chance;
        sentence = sentence.and(format!(", with a chance of error below {chance:.0e}"));
    }
    match context.means(advice) {
        Some(means) => text![sentence, "; ", means, " searches further"],
        None => sentence,
    }
}

fn write_undecided(json: &mut Json<'_, '_>, bound: &Bound, advice: Option<Advice>) -> Result<()> {
    json.fields(json!({
        "verdict": "undecided",
        "checked_length": bound.length,
        "error_chance": bound.error_chance,
        "limit": bound.limit.as_ref().map(ToString::to_string),
        "advice": advice.map(values::advice),
    }))
}

fn shortest(is_shortest: bool) -> &'static str {
    if is_shortest { "a shortest such word" } else { "not known to be the shortest such word" }
}

/// The names of the source that has the word, and of the other.
fn names<'a>(difference: &Difference, context: &Context<'a>) -> [&'a str; 2] {
    let [first, second] = match context.subject {
        Subject::Sources { names: &[first, second], .. } => [first, second],
        _ => ["the first", "the second"],
    };
    if difference.accepted_by == Which::First { [first, second] } else { [second, first] }
}

/// The verdict in one word, and its reason in one line.
fn in_brief(report: &EquivReport, context: &Context<'_>) -> (Text, Text) {
    match &report.comparison {
        Comparison::Equal(proof) => (Style::Good.of("equal"), proof.to_string().into()),
        Comparison::Undecided(bound) => {
            ("undecided".into(), undecided("the languages agree", bound, report.advice, context))
        }
        Comparison::Different(difference) => {
            let [holder, _] = names(difference, context);
            let doubt = if difference.is_shortest { "" } else { " (perhaps not the shortest)" };
            let reason = text![word(difference.tree.word()), " is only in ", holder, doubt];
            (Style::Bad.of("different"), reason)
        }
    }
}

impl View for EquivReport {
    fn blocks(&self, context: &mut Context<'_>) -> Result<Vec<Block>> {
        let (verdict, reason) = in_brief(self, context);
        if context.subject.is_one_of_many() {
            let source = context.subject.label().unwrap_or_default();
            return Ok(vec![Block::Record(context.afford(vec![verdict, source, reason])?)]);
        }
        let Comparison::Different(difference) = &self.comparison else {
            return Ok(vec![Block::Paragraph(text![verdict, ": ", reason, "."])]);
        };
        let [holder, other] = names(difference, context);
        let place = format!(" is only in {holder}, and is {}.", shortest(difference.is_shortest));
        let why = mismatch(&Mismatch::new(&difference.rejected, &difference.rejection));
        Ok(vec![
            Block::Paragraph(text![verdict, ": ", word(difference.tree.word()), place]),
            Block::paragraph(format!("Its tree in {holder}:")),
            Block::Trees(vec![outline(&difference.tree, context)?]),
            Block::paragraph(format!("In {other}: {why}.")),
        ])
    }

    fn json(&self, json: &mut Json<'_, '_>) -> Result<()> {
        json.line(|json| {
            json.subject()?;
            match &self.comparison {
                Comparison::Equal(proof) => {
                    json.fields(json!({"verdict": "equal", "proof": proof.to_string()}))
                }
                Comparison::Undecided(bound) => write_undecided(json, bound, self.advice),
                Comparison::Different(difference) => {
                    let Difference { tree, rejected, rejection, accepted_by, .. } = &**difference;
                    let holder = if *accepted_by == Which::First { "first" } else { "second" };
                    json.field("verdict", "different")?;
                    json.field("word", values::word(tree.word()))?;
                    json.field("accepted_by", holder)?;
                    json.field("shortest", difference.is_shortest)?;
                    json.field(
                        "rejection",
                        values::rejection(&Mismatch::new(rejected, rejection)),
                    )?;
                    json.trees([tree])
                }
            }
        })
    }
}

impl View for AmbiguityReport {
    fn blocks(&self, context: &mut Context<'_>) -> Result<Vec<Block>> {
        let two = match &self.ambiguity {
            Ambiguity::Ambiguous(two) => two,
            Ambiguity::Unambiguous(proof) => {
                let verdict = text![Style::Good.of("unambiguous"), format!(": {proof}.")];
                return Ok(vec![Block::Paragraph(verdict)]);
            }
            Ambiguity::Undecided(bound) => {
                let reason = undecided("no word has two trees", bound, self.advice, context);
                return Ok(vec![Block::Paragraph(text!["undecided: ", reason, "."])]);
            }
        };
        let trees = vec![outline(&two.trees[0], context)?, outline(&two.trees[1], context)?];
        let mut claim = format!(" has two trees, and is {}.", shortest(two.is_shortest));
        if trees[0] == trees[1] {
            claim += " They look alike, since a production is written twice.";
        }
        let verdict = text![Style::Bad.of("ambiguous"), ": ", word(two.trees[0].word()), claim];
        Ok(vec![Block::Paragraph(verdict), Block::Trees(trees)])
    }

    fn json(&self, json: &mut Json<'_, '_>) -> Result<()> {
        json.line(|json| match &self.ambiguity {
            Ambiguity::Unambiguous(proof) => {
                json.fields(json!({"verdict": "unambiguous", "proof": proof.to_string()}))
            }
            Ambiguity::Undecided(bound) => write_undecided(json, bound, self.advice),
            Ambiguity::Ambiguous(two) => {
                json.field("verdict", "ambiguous")?;
                json.field("word", values::word(two.trees[0].word()))?;
                json.field("shortest", two.is_shortest)?;
                json.trees(&two.trees)
            }
        })
    }
}
