//! Solvers that find one coefficient after another, for any equation that determines its series.
//!
//! A [`System`] is a program in a ring. If its highest derivatives can be solved for at the expansion
//! point it is [`Regular`]. Otherwise the [`Search`] has it rewritten so that every node is a power series,
//! the [`Startup`] finds the first coefficients symbolically, and the [`singular`] solver the rest by linear
//! algebra, on a partial derivative of the equation if the solution is [`multiple`]. Both solvers evaluate
//! the program on an [`Engine`], whose products are Taylor's quadratic sums or relaxed.

mod engine;
mod footprint;
mod messages;
mod multiple;
mod origins;
mod regular;
mod rewrite;
mod rounding;
mod search;
mod singular;
mod startup;
mod system;
mod tangent;

pub(crate) use engine::Engine;
use messages::Failure;
pub use messages::Quotes;
pub(crate) use regular::Regular;
pub(crate) use search::{Kind, Search};
use startup::{Goal, Startup};
pub(crate) use system::System;
