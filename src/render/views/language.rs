//! Verdicts on equivalence and ambiguity.

use super::words::{outline, rejection, word};
use crate::language::{Ambiguity, Bound, Comparison, Which};
use crate::render::{Block, Style, Text, text};

fn bound(bound: &Bound, claim: &str) -> String {
    let chance = if bound.error_chance > 0.0 {
        format!(", with a chance of error below {:.0e}", 2.0 * bound.error_chance)
    } else {
        String::new()
    };
    let flag = bound.limit.as_ref().map_or("--max-length", |limit| limit.flag());
    format!("{claim} up to length {}{chance}; {flag} searches further", bound.length)
}

fn shortest(is_shortest: bool) -> &'static str {
    if is_shortest { "a shortest such word" } else { "not known to be the shortest such word" }
}

/// The verdict in one word, and its reason in one line. `names` are those of the two sources.
pub(crate) fn comparison_line(comparison: &Comparison, names: [&str; 2]) -> (Text, Text) {
    match comparison {
        Comparison::Equal(proof) => (Style::Good.of("equal"), proof.to_string().into()),
        Comparison::Undecided(own) => {
            ("undecided".into(), bound(own, "the languages agree").into())
        }
        Comparison::Different(difference) => {
            let holder = names[usize::from(difference.accepted_by == Which::Second)];
            let reason = text![
                word(difference.tree.word()),
                format!(" is only in {holder}"),
                if difference.is_shortest { "" } else { " (perhaps not the shortest)" }
            ];
            (Style::Bad.of("different"), reason)
        }
    }
}

pub(crate) fn comparison(comparison: &Comparison, names: [&str; 2]) -> Vec<Block> {
    let Comparison::Different(difference) = comparison else {
        let (verdict, reason) = comparison_line(comparison, names);
        return vec![Block::Paragraph(text![verdict, ": ", reason, "."])];
    };
    let [holder, other] =
        if difference.accepted_by == Which::First { names } else { [names[1], names[0]] };
    vec![
        Block::Paragraph(text![
            Style::Bad.of("different"),
            ": ",
            word(difference.tree.word()),
            format!(" is only in {holder}, and is {}.", shortest(difference.is_shortest))
        ]),
        Block::paragraph(format!("Its tree in {holder}:")),
        Block::Trees(vec![outline(&difference.tree)]),
        Block::paragraph(format!(
            "In {other}: {}.",
            rejection(&difference.rejected, &difference.rejection)
        )),
    ]
}

pub(crate) fn ambiguity(ambiguity: &Ambiguity) -> Vec<Block> {
    match ambiguity {
        Ambiguity::Unambiguous(proof) => {
            vec![Block::Paragraph(text![Style::Good.of("unambiguous"), format!(": {proof}.")])]
        }
        Ambiguity::Undecided(own) => {
            vec![Block::paragraph(format!("undecided: {}.", bound(own, "no word has two trees")))]
        }
        Ambiguity::Ambiguous(two) => {
            let trees: Vec<_> = two.trees.iter().map(outline).collect();
            let alike = if trees[0] == trees[1] {
                " They look alike, since a production is written twice."
            } else {
                ""
            };
            let verdict = text![
                Style::Bad.of("ambiguous"),
                ": ",
                word(two.trees[0].word()),
                format!(" has two trees, and is {}.{alike}", shortest(two.is_shortest))
            ];
            vec![Block::Paragraph(verdict), Block::Trees(trees)]
        }
    }
}
