//! Functional equations and recurrences for `odeseries`. Use that crate: it re-exports what is stable.
//!
//! Each part uses only those before it: `laurent`, `dual`, `evaluate`, `linear`, `newton`, `open`, `branches`,
//! `equations`; and beside the last five, `recurrence` and `term`.
#![forbid(unsafe_code)]

mod branches;
mod dual;
mod equations;
mod evaluate;
#[doc(hidden)]
pub mod laurent;
mod linear;
mod newton;
mod open;
mod recurrence;
mod setting;
mod solve;
#[doc(hidden)]
pub mod stop;
mod symbolic;
mod term;

pub use open::Open;
pub use setting::Problem;
pub use solve::{derived_term, solve, term};
