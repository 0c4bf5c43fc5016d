//! Straight-line programs, behind the command `odeseries optimize`.
//!
//! This crate changes with any release.
//!
//! [`polynomial`] finds a short program for a polynomial in many variables. [`schemes`] searches all
//! the ways to evaluate a small expression.

pub mod polynomial;
pub mod schemes;
