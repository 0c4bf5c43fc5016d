//! Solvers that find one coefficient after another, for any equation that determines its series.
//!
//! A [`System`] is a program in a ring. If its highest derivatives can be solved for at the expansion
//! point it is [`Regular`]. Otherwise its denominators are cleared, the [`Startup`] finds the first
//! coefficients symbolically, and the [`singular`] solver the rest by linear algebra. Both evaluate
//! the program on an [`Engine`], whose products are Taylor's quadratic sums or relaxed.

mod clear;
mod engine;
mod footprint;
mod messages;
mod origins;
mod regular;
pub(crate) mod singular;
mod startup;
mod system;
mod tangent;

pub(crate) use engine::Engine;
pub(crate) use messages::Failure;
pub(crate) use regular::Regular;
pub(crate) use startup::{Goal, Startup};
pub(crate) use system::System;
