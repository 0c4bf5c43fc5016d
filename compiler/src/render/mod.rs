//! A plan as text, as a drawing and as Rust.

mod dot;
mod explain;
mod flow;
mod formula;
pub(crate) mod functional;
mod rust;
mod taylor;
