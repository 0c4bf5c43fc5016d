//! Evaluation schemes: the ways to put parentheses in an expression, and to factor it.
//!
//! A [`Rule`] says how the expressions of a family come apart. Over any rule, the engine can
//! [`generate`] the schemes, [`count`] them, and find the [`best`] under a [`Cost`] or the
//! [`trade_offs`] between two (Mouilleron's thesis, part II). Results are exact and deterministic,
//! and effort is a count of steps. [`chain`] is the fast path for powers alone.
//!
//! ```
//! use odeseries_optimiser::schemes::{Cost, Part, Polynomials, best, count};
//!
//! let (rule, quartic) = (Polynomials::AnySplit, Part::dense(4));
//! assert_eq!(count(&rule, quartic, 10_000)?, 11602);
//! assert_eq!(best(&rule, quartic, Cost::NonScalarProducts, 10_000)?.0, 2);
//! # Ok::<(), odeseries_optimiser::schemes::Limit>(())
//! ```

mod cost;
mod count;
mod generate;
mod limit;
mod optimise;
mod polynomial;
mod power;
mod rule;
mod scheme;
mod space;

pub use cost::Cost;
pub use count::count;
pub use generate::generate;
pub use limit::Limit;
pub use odeseries_compiler::chain::{chain, chain_within};
pub use optimise::{Optimum, TradeOff, best, trade_offs};
pub use polynomial::{Part, Polynomials};
pub use power::Powers;
pub use rule::{Decomposition, Operation, Rule};
pub use scheme::Scheme;
