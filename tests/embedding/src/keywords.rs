//! Unknowns and parameters that are named as Rust's keywords, or as items of the expansion.

use series::{ode, Ode};

/// Each is `exp(2*x)`, beside the name of its unknown.
#[must_use]
pub fn doublings() -> Vec<(&'static str, Ode)> {
    vec![
        ("fn", ode!("fn' = type*fn; fn(0) = 1", type = 2)),
        ("self", ode!("self'(crate) = match*self; self(0) = 1", r#match = 2)),
        ("loop", ode!(D(loop) = async*gen*loop; loop(0) = 1, async = 1, gen = 2)),
        ("if", ode!(D(r#if) = r#else*r#if; r#if(0) = 1, r#else = 2)),
        ("odeseries", ode!(D(odeseries) = w*odeseries; odeseries(0) = 1, w = 2)),
    ]
}
