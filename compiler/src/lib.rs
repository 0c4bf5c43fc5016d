//! The equation compiler behind `odeseries`.

pub mod syntax;
