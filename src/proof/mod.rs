//! Proving that one language includes another.
#![expect(dead_code, reason = "no prover uses it yet")]

mod simplify;
mod system;
