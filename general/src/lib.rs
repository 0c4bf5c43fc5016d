//! General solutions and symbols for `odeseries`. Use that crate: it re-exports what is stable.
//!
//! Each part uses only those before it: `polynomial`, `symbolic`, `local`, the three methods `linear`, `curve` and
//! `constants`, then `seed`, `solution` and `solve`.
#![forbid(unsafe_code)]

mod constants;
mod curve;
mod excess;
mod linear;
mod local;
mod polynomial;
mod seed;
mod solution;
mod solve;
mod symbolic;

pub use local::{Point, Problem};
pub use solution::{Expansion, Family, General};
pub use solve::{check, solve};
pub use symbolic::{Exact, Symbolic};
