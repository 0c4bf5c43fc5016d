//! Syntactic decomposition: a short straight-line program for a polynomial in many variables.
//!
//! `read` expands the text. `hypergraph` and `horner` each turn the terms into a circuit with no
//! repeated subexpression, `anneal` shortens the circuits, and `search` keeps the best. `schedule`
//! shares the terms among processors. Every choice is seeded, so a text always gives the same program.
//!
//! ```
//! use odeseries_optimiser::polynomial::{Effort, Polynomial};
//!
//! let program = Polynomial::read("a*c + a*d + b*c + b*d")?.optimise(Effort::default());
//! assert_eq!(program.lines().len(), 3);
//! # Ok::<(), odeseries_compiler::Diagnostic>(())
//! ```

pub mod limits;

mod anneal;
mod circuit;
mod hash;
mod horner;
mod hypergraph;
mod integer;
mod order;
mod print;
mod program;
mod read;
mod schedule;
mod search;
mod terms;

use std::num::NonZeroUsize;

use odeseries_compiler::Diagnostic;

use circuit::Circuit;
pub use print::Language;
pub use program::{Line, Operand, Operator, Program, Source};
pub use search::Effort;
use terms::Term;

/// A polynomial with integer coefficients.
#[derive(Clone, Debug)]
pub struct Polynomial {
    atoms: Vec<Atom>,
    terms: Vec<Term>,
    /// The form in the text, which may be far shorter than any that the terms suggest.
    written: Circuit,
}

/// What the passes treat as an indeterminate. With long integers among these, coefficients fit a word.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Atom {
    Variable(String),
    Digits(String),
}

impl Polynomial {
    /// Reads sums, products, powers and brackets of names and integers.
    ///
    /// # Errors
    /// The text is malformed, or exceeds one of the [`limits`].
    pub fn read(text: &str) -> Result<Self, Diagnostic> {
        read::polynomial(text)
    }

    /// The number of terms after expansion.
    pub fn terms(&self) -> usize {
        self.terms.len()
    }

    /// The operations that it takes to evaluate the expanded terms one by one, with no sharing.
    pub fn expanded_operations(&self) -> u64 {
        let factors = |term: &Term| terms::degree(&term.monomial) + u64::from(term.coefficient.abs() != 1);
        self.terms.iter().map(|term| factors(term).max(1)).sum::<u64>().saturating_sub(1)
    }

    /// The shortest program that the search finds. It is never longer than the form in the text.
    pub fn optimise(&self, effort: Effort) -> Program {
        Program::serial(&self.atoms, &search::shortest(&self.terms, &self.atoms, Some(&self.written), effort))
    }

    /// A program in which each of the `processors` reads only the variables and its own lines.
    pub fn schedule(&self, processors: NonZeroUsize, effort: Effort) -> Program {
        Program::parallel(&self.atoms, &schedule::parts(self, processors.get(), effort))
    }
}
