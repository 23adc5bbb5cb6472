//! Facts about a grammar: useless, nullable and cyclic symbols, Chomsky type, FIRST and FOLLOW.

mod hierarchy;
mod lookahead;
mod properties;
mod rounds;
pub(crate) mod sets;
mod shortest;
mod warnings;
pub(crate) mod weights;

pub use self::hierarchy::ChomskyType;
pub(crate) use self::lookahead::{Look, LookSet, Strings};
pub use self::lookahead::{Lookaheads, Round};
pub use self::properties::Properties;
pub(crate) use self::properties::cnf_violation;
pub use self::rounds::Closure;
pub(crate) use self::shortest::{Contexts, Shortest};
pub(crate) use self::warnings::Suspects;
