//! Yacc and Bison files. The C code in them is skipped.

mod declarations;
mod file;
mod lexer;
mod lower;
mod write;

pub(super) use self::write::write;
use crate::error::Result;
use crate::source::{Reading, Source};

pub(super) fn read(reading: &mut Reading<'_>) -> Result<Source> {
    let file = file::File::parse(reading)?;
    lower::lower(&file, reading)
}
