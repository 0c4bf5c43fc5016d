//! Polynomial tools, structured matrices and guessing for `odeseries`. Use that crate: it re-exports what is stable.
#![forbid(unsafe_code)]

mod polynomial;

pub use polynomial::Polynomial;
