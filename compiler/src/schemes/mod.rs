//! Evaluation schemes: the ways to put parentheses in an expression.

mod chain;

pub use chain::{chain, chain_within};
