//! Straight-line programs, behind the commands `odeseries optimize` and `odeseries approximate`.
//!
//! This crate changes with any release.
//!
//! [`polynomial`] finds a short program for a polynomial in many variables. [`schemes`] searches all
//! the ways to evaluate a small expression. [`fixed`] turns a function into code on 32-bit words.

pub mod fixed;
pub mod polynomial;
pub mod schemes;
