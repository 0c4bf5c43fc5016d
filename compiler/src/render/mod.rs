//! A plan as text, as a drawing and as Rust.

mod dot;
mod explain;
mod formula;
mod rust;
mod taylor;
