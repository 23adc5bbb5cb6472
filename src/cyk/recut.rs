//! Finding a cut of a text into terminals that the grammar accepts.
//!
//! There can be exponentially many cuts, so they are tried all at once. Each terminal becomes a nonterminal
//! that spells it, the text is parsed as characters, and the cut is read off the tree.

use super::Parser;
use crate::budget::Budget;
use crate::error::Result;
use crate::grammar::{Cuts, Grammar, GrammarBuilder, NonterminalId, Symbol, Terminal, Word};

/// Stands between two characters that may not be parted. No terminal begins or ends with it.
const GLUE: &str = "glue";

#[derive(Debug)]
pub(super) struct Recutter {
    grammar: Grammar,
    /// Its nonterminal `i` is the symbol with code `i`.
    spelled: Parser,
}

impl Recutter {
    pub(super) fn new(grammar: &Grammar) -> Result<Self> {
        let alphabet = grammar.alphabet();
        let mut builder = GrammarBuilder::new();
        for code in 0..grammar.code_count() {
            builder.nonterminal(&code.to_string());
        }
        let spelled = |symbol: Symbol| NonterminalId::new(grammar.code(symbol));
        for production in grammar.productions() {
            builder.production(
                production.left(),
                production.right().iter().map(|&symbol| spelled(symbol).into()),
            );
        }
        let [start, blanks, joint] = ["start", "blanks", "joint"].map(|stem| builder.helper(stem));
        let blank = builder
            .set(('\0'..='\u{3000}').filter(|&c| alphabet.skips(c)).map(|c| c..=c).collect());
        let glue = builder.token(GLUE);
        builder.production(start, [blanks.into(), grammar.start().into()]);
        builder.production(blanks, [blanks.into(), blank]);
        builder.production(blanks, []);
        builder.production(joint, [glue]);
        builder.production(joint, []);
        for id in alphabet.terminals() {
            let mut right: Vec<Symbol> = match alphabet.terminal(id) {
                Terminal::Set(set) => vec![joint.into(), builder.set(set.clone())],
                Terminal::Token(text) => {
                    text.chars().flat_map(|c| [joint.into(), builder.set(c.into())]).collect()
                }
            };
            right.push(blanks.into());
            builder.production(spelled(id.into()), right.into_iter().skip(1));
        }
        Ok(Self { grammar: grammar.clone(), spelled: Parser::new(&builder.build(start)?) })
    }

    pub(super) fn accepted_cut(&self, word: &Word, budget: &Budget) -> Result<Option<Word>> {
        let text = word.text();
        let cuts = Cuts::new(word.alphabet(), text);
        let atoms: Vec<(usize, &str)> = (text.char_indices())
            .flat_map(|(at, c)| {
                [(!cuts.allows(at)).then_some((at, GLUE)), Some((at, &text[at..at + c.len_utf8()]))]
            })
            .flatten()
            .collect();
        let characters =
            Word::of_pieces(self.spelled.grammar().alphabet(), atoms.iter().map(|&(_, atom)| atom));
        let Some(tree) =
            self.spelled.clone().with_budget(budget).trees(&characters)?.next().transpose()?
        else {
            return Ok(None);
        };
        let mut leaves = 0;
        let pieces = tree.nodes().filter_map(|(_, node)| {
            leaves += usize::from(node.symbol().terminal().is_some());
            let code = Some(node.symbol().nonterminal()?.index())
                .filter(|&code| code < self.grammar.code_count())?;
            let terminal = self.grammar.decode(code).terminal()?;
            Some((atoms[leaves].0, terminal))
        });
        Ok(Some(word.recut(pieces)))
    }
}
