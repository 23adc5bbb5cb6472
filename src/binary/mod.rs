//! The binary form of a grammar, and sums over its trees. The charts and the questions about whole
//! languages both work on it.

mod inside;
mod modular;
mod naturals;
mod rules;
mod weighted;

pub(crate) use self::inside::{Inside, Semiring};
pub(crate) use self::modular::Modular;
pub(crate) use self::naturals::Naturals;
pub(crate) use self::rules::{Code, Rules, Unit, spread};
pub(crate) use self::weighted::{Summation, Weighted, Weights};
