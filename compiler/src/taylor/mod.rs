//! Taylor's recurrence as straight-line code, for a system that may be regular at the expansion point.
//!
//! Coefficient `t >= 1` of each node is affine in coefficient `t` of the highest derivatives. So the code evaluates
//! the residuals with those at zero, solves for them, corrects the nodes that they reach, and evaluates the rest.
//! An explicit equation needs no correction. The code is generic over the runtime's `Arithmetic`.

mod emit;
mod survey;

use odeseries_plan::Program;
use odeseries_plan::taylor::{Constant, Row};

/// A longer program is left to the runtime's interpreter, so that it stays quick to compile.
const MOST_NODES: usize = 96;
const MOST_TERMS: usize = 192;

/// The code for one coefficient, and what it works on.
#[derive(Default)]
pub(crate) struct Taylor {
    /// Row `i` is the slice `r{i}`.
    pub rows: Vec<Row>,
    /// The two rows of each product. The sum of its pairs that are far from both ends is `far[i]`.
    pub products: Vec<[usize; 2]>,
    /// The array `c`.
    pub constants: Vec<Constant>,
    /// Rust statements in the arithmetic `a`, the index `t` and the table `reciprocals`.
    pub statements: Vec<String>,
}

/// The recurrence of a program, unless that is long, or singular in every ring.
pub(crate) fn plan(program: &Program) -> Option<Taylor> {
    if program.nodes.len() > MOST_NODES || program.terms.len() > MOST_TERMS {
        return None;
    }
    survey::Survey::of(program).map(|survey| emit::emit(program, &survey))
}
