//! Polynomial tools, structured matrices and guessing for `odeseries`. Use that crate: it re-exports what is stable.
#![forbid(unsafe_code)]

mod compose;
mod guess;
mod pade;
mod polynomial;
mod structured;

pub use compose::{compose, revert};
pub use guess::{EquationKind, Guess, NoGuess, guess, guess_recurrence};
pub use pade::pade;
pub use polynomial::Polynomial;
#[doc(hidden)]
pub use structured::internals as structured_internals;
pub use structured::{StructuredInverse, StructuredMatrix};
