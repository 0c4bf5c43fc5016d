//! The check against series that are known by other means, and against corrupted ones.

use odeseries::{Floats, Rationals};

use super::*;

/// Equations, and the first derivatives of their solutions at the point.
const CASES: [(&str, [i64; 6]); 17] = [
    ("y' = 1 + y^2; y(0) = 0", [0, 1, 0, 2, 0, 16]),
    ("y = tan(x)", [0, 1, 0, 2, 0, 16]),
    ("atan(y) = x", [0, 1, 0, 2, 0, 16]),
    ("y = tanh(x)", [0, 1, 0, -2, 0, 16]),
    ("y' = cos(x); y(0) = 0", [0, 1, 0, -1, 0, 1]),
    ("asin(y) = x", [0, 1, 0, -1, 0, 1]),
    ("y = sinh(x) + cosh(x) + tanh(atanh(x)) - sinh(asinh(x))", [1; 6]),
    ("log(y) = x", [1; 6]),
    ("y'' - y; y(0) = y'(0) = 1", [1; 6]),
    ("y' + x = 0; y(1) = 2", [2, -1, -1, 0, 0, 0]),
    ("(x^2*y')'/x^2 = 0.6e1; y(0) = 1", [1, 0, 2, 0, 0, 0]),
    ("y = (1 - 3x)^(-1/3)", [1, 1, 4, 28, 280, 3640]),
    ("y' = 2*sqrt(y); y(0) = 1", [1, 2, 2, 0, 0, 0]),
    ("y' = 2*sqrt(y); y(0) = 3600", [3600, 120, 2, 0, 0, 0]),
    ("y = (exp(x) - 1 - x)*2520/x^2", [1260, 420, 210, 126, 84, 60]),
    ("cos(y) = cos(x); y(0) = 0; y'(0) = 1", [0, 1, 0, 0, 0, 0]),
    ("y = (1 + x)^x", [1, 0, 2, -3, 20, -90]),
];

fn coefficients<R: Ring>(ring: &R, derivatives: [i64; 6]) -> Vec<R::Element> {
    let divide = |(value, factorial)| ring.div(&ring.integer(value), &ring.integer(factorial)).unwrap();
    derivatives.into_iter().zip([1, 1, 2, 6, 24, 120]).map(divide).collect()
}

fn check<R: Ring>(ring: &R, text: &str, coefficients: Vec<R::Element>) -> Result<(), Failure> {
    let parameters = Parameters::default();
    let problem = Problem { text, source: &parameters.source(text).unwrap(), parameters: &parameters };
    verify(ring, &problem, &[Series::new(ring, coefficients)])
}

/// Every truncation passes, and a change of `error` in any one coefficient fails.
fn tells_apart<R: Ring>(ring: &R, text: &str, right: &[R::Element], error: &R::Element) {
    for k in 0..right.len() {
        let outcome = check(ring, text, right[..=k].to_vec());
        assert!(outcome.is_ok(), "{text} to degree {k} in {ring:?}: {outcome:?}");
        let mut corrupted = right.to_vec();
        corrupted[k] = ring.add(&corrupted[k], error);
        assert!(check(ring, text, corrupted).is_err(), "{text}, coefficient {k} in {ring:?}");
    }
}

#[test]
fn accepts_a_solution_and_rejects_any_one_wrong_coefficient() {
    let prime = Zp::new(101).unwrap();
    for (text, derivatives) in CASES {
        tells_apart(&prime, text, &coefficients(&prime, derivatives), &1);
        tells_apart(&Rationals, text, &coefficients(&Rationals, derivatives), &Rationals.one());
        tells_apart(&Floats, text, &coefficients(&Floats, derivatives), &1e-5);
    }
}

#[test]
fn floats_have_every_function_at_any_constant() {
    for name in "exp log sqrt sin cos tan sinh cosh tanh asin acos atan asinh atanh".split(' ') {
        let text = format!("y = {name}(0.3 + x + x^2)");
        let right = odeseries::Ode::parse(&text).unwrap().solve(&Floats, 8).unwrap();
        tells_apart(&Floats, &text, right.coefficients(), &1e-3);
    }
}

#[test]
fn a_long_rational_series_is_checked_to_its_end() {
    let mut terms = vec![Rationals.one(); 2 * RATIONAL_TERMS];
    assert!(check(&Rationals, "y' = y^2; y(0) = 1", terms.clone()).is_ok());
    terms.push(Rationals.zero());
    let outcome = check(&Rationals, "y' = y^2; y(0) = 1", terms);
    assert!(outcome.unwrap_err().render().contains("differ at order 127"));
}
