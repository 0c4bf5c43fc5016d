//! From text to a tree with every name resolved.

mod tree;

pub use tree::*;
