//! The tokens of a text.

use serde_json::json;

use super::symbols::piece;
use crate::error::Result;
use crate::render::json::Json;
use crate::render::{Block, Context, Style, Table, Text, View};
use crate::report::{Token, TokensReport};

impl TokensReport {
    fn name(&self, token: &Token) -> Option<String> {
        token.terminal.map(|id| self.alphabet.terminal(id).name())
    }
}

impl View for TokensReport {
    fn bytes(&self) -> usize {
        self.text.len() + self.tokens.capacity() * size_of::<Token>()
    }

    fn blocks(&self, context: &mut Context<'_>) -> Result<Vec<Block>> {
        let mut table = Table::new(["at", "token", "text"], Vec::new());
        for token in &self.tokens {
            let name: Text = match self.name(token) {
                None => Style::Bad.of("no token"),
                Some(name) if token.is_hidden => Style::Muted.of(format!("{name} (hidden)")),
                Some(name) => piece(&name).styled(Style::Plain),
            };
            let place = Style::Muted.of(format!("{}:{}", token.line, token.column));
            let row = context.afford(vec![place, name, piece(&self.text[token.span.clone()])])?;
            table.push(row);
        }
        let heading = context.subject.label();
        Ok(heading.map(Block::Heading).into_iter().chain([Block::Table(table)]).collect())
    }

    fn json(&self, json: &mut Json<'_, '_>) -> Result<()> {
        json.line(|json| {
            json.subject()?;
            json.key("tokens")?.array(&self.tokens, |json, token| {
                json.value(json!({
                    "terminal": self.name(token),
                    "text": &self.text[token.span.clone()],
                    "line": token.line,
                    "column": token.column,
                    "hidden": token.is_hidden,
                }))
            })
        })
    }
}
