//! The rule for `x^n`.

use super::{Decomposition, Operation, Rule};

/// The powers of `x`, each written as its positive exponent.
#[derive(Clone, Copy, Debug)]
pub struct Powers;

impl Rule for Powers {
    type Expression = u32;

    fn decompose(&self, n: u32) -> impl Iterator<Item = Decomposition<u32>> {
        (1..=n / 2).map(move |low| (Operation::Multiply, [low, n - low]))
    }

    fn is_shared(&self, _: u32) -> bool {
        true
    }
}
