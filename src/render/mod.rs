//! Showing results. A view turns a result into blocks, and a backend turns blocks into a format.

mod document;
mod dot;
pub(crate) mod json;
mod latex;
mod latex_text;
mod layout;
mod markdown;
pub(crate) mod scene;
pub(crate) mod spreadsheet;
mod svg;
mod terminal;
mod terminal_trees;
pub(crate) mod views;

pub(crate) use self::document::{Block, Cell, Graph, Outline, Style, Table, Text, text};
pub(crate) use self::terminal::lines as plain_lines;
use crate::error::Result;

/// How blocks are written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Backend {
    Terminal { has_colour: bool },
    Markdown,
    Latex,
    Dot,
    Svg,
}

impl Backend {
    /// Whether it shows graphs, so that a view need not build one in vain.
    pub(crate) fn draws(self) -> bool {
        matches!(self, Self::Latex | Self::Dot | Self::Svg)
    }

    /// Whether blocks can be written as they come, with a blank line between two batches.
    pub(crate) fn streams(self) -> bool {
        !self.draws()
    }

    pub(crate) fn write(self, blocks: &[Block]) -> Result<String> {
        match self {
            Self::Terminal { has_colour } => Ok(terminal::write(blocks, has_colour)),
            Self::Markdown => Ok(markdown::write(blocks)),
            Self::Latex => Ok(latex::write(blocks)),
            Self::Dot => dot::write(blocks),
            Self::Svg => svg::write(blocks),
        }
    }
}
