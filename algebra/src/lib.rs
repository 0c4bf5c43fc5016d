//! Polynomial tools, structured matrices and guessing for `odeseries`. Use that crate: it re-exports what is stable.
#![forbid(unsafe_code)]

mod compose;
mod guess;
mod pade;
mod polynomial;

pub use compose::{compose, revert};
pub use guess::{EquationKind, Guess, NoGuess, guess};
pub use pade::pade;
pub use polynomial::Polynomial;
