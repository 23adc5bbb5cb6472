//! The library's choices by the names that the command has for them.

use cykada::formats::{Format, Notation};
use cykada::grammar::{Derivation, Tokens};
use cykada::pda::{self, Acceptance, GrammarMethod};
use cykada::render::{self, Detail};
use cykada::report::Requirement;
use cykada::transform::{self, Order, Stage};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedStr;

pub(crate) trait Choice: Copy + 'static {
    const NAMES: &'static [(&'static str, Self)];
}

/// An argument that names a choice.
#[derive(Clone, Copy)]
pub(crate) struct Named<T>(pub(crate) T);

impl<T: Choice> FromPyObject<'_, '_> for Named<T> {
    type Error = PyErr;

    fn extract(object: Borrowed<'_, '_, PyAny>) -> PyResult<Self> {
        let given: PyBackedStr = object.extract()?;
        let found = T::NAMES.iter().find(|(name, _)| *name == &*given);
        found.map(|&(_, choice)| Self(choice)).ok_or_else(|| {
            let names: Vec<&str> = T::NAMES.iter().map(|&(name, _)| name).collect();
            PyValueError::new_err(format!("{:?} is none of {}", &*given, names.join(", ")))
        })
    }
}

macro_rules! choices {
    ($($kind:ty { $($name:literal => $value:expr,)+ })+) => {
        $(impl Choice for $kind {
            const NAMES: &'static [(&'static str, Self)] = &[$(($name, $value)),+];
        })+
    };
}

#[derive(Clone, Copy)]
pub(crate) enum Operator {
    Union,
    Concat,
    Star,
    Reverse,
    Intersect,
    Minus,
}

#[derive(Clone, Copy)]
pub(crate) enum Family {
    Lr0,
    Slr,
    Lalr,
    Canonical,
}

choices! {
    Format {
        "cfg" => Self::Cfg, "pda" => Self::Pda, "json" => Self::Json, "jflap" => Self::Jflap,
        "nltk" => Self::Nltk, "gr" => Self::Gr, "yacc" => Self::Yacc, "gbnf" => Self::Gbnf,
        "abnf" => Self::Abnf, "ebnf" => Self::Ebnf, "bnf" => Self::Bnf, "antlr" => Self::Antlr,
    }
    Notation { "compact" => Self::Compact, "spaced" => Self::Spaced, }
    Acceptance { "final" => Self::FinalState, "empty" => Self::EmptyStack, }
    Tokens { "auto" => Self::Auto, "chars" => Self::Chars, "words" => Self::Words, }
    Order {
        "compact" => Self::Compact, "smallest" => Self::Smallest, "textbook" => Self::Textbook,
        "sipser" => Self::Sipser, "hopcroft" => Self::Hopcroft,
    }
    transform::Method { "left-corner" => Self::LeftCorner, "substitution" => Self::Substitution, }
    Stage {
        "start" => Self::Start, "term" => Self::Term, "bin" => Self::Bin,
        "epsilon" => Self::Epsilon, "unit" => Self::Unit, "useless" => Self::Useless,
        "left-recursion" => Self::LeftRecursion, "left-factor" => Self::LeftFactor,
        "merge" => Self::Merge,
    }
    GrammarMethod { "triples" => Self::Triples, "sipser" => Self::Sipser, }
    pda::Method {
        "cnf" => Self::Cnf, "top-down" => Self::TopDown, "greibach" => Self::Greibach,
        "bottom-up" => Self::BottomUp, "sipser" => Self::Sipser,
    }
    Operator {
        "union" => Self::Union, "concat" => Self::Concat, "star" => Self::Star,
        "reverse" => Self::Reverse, "intersect" => Self::Intersect, "minus" => Self::Minus,
    }
    Family {
        "lr0" => Self::Lr0, "slr" => Self::Slr, "lalr" => Self::Lalr,
        "canonical" => Self::Canonical,
    }
    Requirement {
        "cnf" => Self::Cnf, "gnf" => Self::Gnf, "deterministic" => Self::Deterministic,
        "unambiguous" => Self::Unambiguous, "ll1" => Self::Ll1,
    }
    render::Format {
        "text" => Self::Text, "json" => Self::Json, "markdown" => Self::Markdown,
        "html" => Self::Html, "latex" => Self::Latex, "svg" => Self::Svg, "dot" => Self::Dot,
    }
    Detail {
        "steps" => Self::Steps, "table" => Self::Table, "items" => Self::Items,
        "resolutions" => Self::Resolutions, "diagram" => Self::Diagram, "counts" => Self::Counts,
        "pointers" => Self::Pointers, "splits" => Self::Splits, "list" => Self::List,
        "leftmost" => Self::Derivation(Derivation::Leftmost),
        "rightmost" => Self::Derivation(Derivation::Rightmost),
        "brackets" => Self::Brackets, "blank" => Self::Blank, "fragment" => Self::Fragment,
    }
}
