//! Proving that one language includes another.
#![allow(unused, reason = "no prover uses it yet")]

mod counting;
mod simplify;
mod system;
