//! Proving that two grammars are the same up to the names of their nonterminals.

use crate::budget::Meter;
use crate::error::Result;
use crate::grammar::{Grammar, NonterminalId, Symbol};
use crate::groups::FastSet;

/// Whether the start symbols fall into one block of the coarsest partition in which the members of a
/// block have the same productions, block for block. By induction on the height of trees, they then
/// derive the same words. The grammars must share their alphabet.
pub(super) fn are_alike(grammars: [&Grammar; 2], meter: &mut Meter) -> Result<bool> {
    let mut blocks = grammars.map(|grammar| vec![0; grammar.nonterminal_count()]);
    let mut count = 1;
    meter.fits(grammars[0].bytes() + grammars[1].bytes())?;
    loop {
        meter.step(20 * (grammars[0].size() + grammars[1].size()))?;
        let mut signatures = FastSet::default();
        blocks = [0, 1].map(|side| {
            let block_of = |symbol: &Symbol| {
                symbol
                    .nonterminal()
                    .map_or(*symbol, |n| NonterminalId::new(blocks[side][n.index()]).into())
            };
            let refine = |nonterminal: NonterminalId| {
                let mut rights: Vec<Vec<Symbol>> = grammars[side]
                    .alternatives(nonterminal)
                    .map(|p| p.right().iter().map(block_of).collect())
                    .collect();
                rights.sort_unstable();
                rights.dedup();
                signatures.insert_full((blocks[side][nonterminal.index()], rights)).0
            };
            grammars[side].nonterminals().map(refine).collect()
        });
        if blocks[0][grammars[0].start().index()] != blocks[1][grammars[1].start().index()] {
            return Ok(false);
        }
        if std::mem::replace(&mut count, signatures.len()) == signatures.len() {
            return Ok(true);
        }
    }
}
