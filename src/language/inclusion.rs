//! Half of a comparison: whether one language has every word of the other.

use super::Equality;
use crate::grammar::Word;
use crate::proof::Certificate;

/// The answer to "is each word of this language a word of that one?".
#[derive(Clone, Debug)]
pub enum Inclusion {
    /// Yes, by this proof.
    Proved(Proof),
    /// No: both parsers have confirmed that this word is not.
    Refuted(Word),
    /// It is so for the words of at most this length.
    Undecided(usize),
}

/// Why one language has every word of another. A renderer shows its lemmas as the report's steps.
#[derive(Clone, Debug)]
pub struct Proof {
    method: Equality,
    pub(crate) certificate: Option<Certificate>,
    pub(crate) through: Option<usize>,
}

impl Proof {
    pub(super) fn by(method: Equality) -> Self {
        Self { method, certificate: None, through: None }
    }

    pub(super) fn of(certificate: Certificate) -> Self {
        let has_counts = !certificate.used_counts().is_empty();
        let method = if has_counts { Equality::Counting } else { Equality::Induction };
        Self { certificate: Some(certificate), ..Self::by(method) }
    }

    /// How it was proved.
    pub fn method(&self) -> Equality {
        self.method
    }

    /// Among several answers, the index of the one that stands in for the reference in this proof.
    /// That one was proved equal to the reference before.
    pub fn through(&self) -> Option<usize> {
        self.through
    }
}

impl Inclusion {
    pub(crate) fn proof(&self) -> Option<&Proof> {
        match self {
            Self::Proved(proof) => Some(proof),
            _ => None,
        }
    }
}

/// What two inclusions prove together. It is named after the more involved of their methods.
pub(crate) fn equality(halves: [Option<&Proof>; 2]) -> Option<Equality> {
    let methods = [halves[0]?.method, halves[1]?.method];
    let involved = [Equality::Counting, Equality::Induction, Equality::Derivation];
    Some(involved.into_iter().find(|method| methods.contains(method)).unwrap_or(methods[0]))
}
