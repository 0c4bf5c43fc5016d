use series::{Method, Ode, Zp};

use crate::{fragments, growth, keywords, long, shadowed};

const PRIME: u64 = 998_244_353;

/// Enough that the generated iteration runs.
const TERMS: usize = 300;

/// Checks `y(0) = 1` and `(k + 1) y[k + 1] = rate y[k]`.
fn assert_exponential(y: Vec<u64>, rate: u64) {
    assert_eq!((y.len(), y[0]), (TERMS, 1));
    y.into_iter().zip(0..).reduce(|(before, _), (next, k)| {
        assert_eq!(k * next % PRIME, rate * before % PRIME);
        (next, k)
    });
}

fn solve(ode: &Ode) -> Vec<u64> {
    ode.solve(&Zp::new(PRIME).unwrap(), TERMS).unwrap().into_coefficients()
}

#[test]
fn a_generic_function_takes_a_parameter() {
    assert_exponential(growth(&Zp::new(PRIME).unwrap(), 3, TERMS).unwrap().into_coefficients(), 3);
}

#[test]
fn fragments_keep_their_meaning() {
    for ode in fragments::doublings() {
        assert_exponential(solve(&ode), 2);
    }
}

#[test]
fn keywords_are_names() {
    for (name, ode) in keywords::doublings() {
        assert_eq!(ode.unknowns(), [name]);
        assert_exponential(solve(&ode), 2);
    }
}

#[test]
fn neighbouring_items_are_not_captured() {
    for ode in &shadowed::doublings() {
        assert_exponential(solve(ode), 2);
    }
}

#[test]
fn a_long_plan_runs_in_parts() {
    assert_exponential(solve(&long().method(Method::Newton)), 1);
}
