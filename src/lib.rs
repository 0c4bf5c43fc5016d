//! Power series solutions of differential equations.
