//! Yacc and Bison files. The C code in them is skipped.

mod lexer;
mod read;
mod write;

pub(super) use self::read::read;
pub(super) use self::write::write;
