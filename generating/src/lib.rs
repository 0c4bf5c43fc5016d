//! Functional equations and recurrences for `odeseries`. Use that crate: it re-exports what is stable.
//!
//! Each part uses only those before it: `laurent`, `dual`, `evaluate`, `linear`, `newton`, `branches`, `equations`;
//! and beside the last four, `recurrence` and `term`.
#![forbid(unsafe_code)]

mod branches;
mod dual;
mod equations;
mod evaluate;
mod laurent;
mod linear;
mod newton;
mod recurrence;
mod setting;
mod solve;
mod stop;
mod symbolic;
mod term;

pub use setting::Problem;
pub use solve::{derived_term, solve, term};
