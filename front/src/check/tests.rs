//! The check against series that are known by other means, and against corrupted ones.

use odeseries::{Floats, Rationals};

use super::*;
use crate::Parameters;

/// Equations, and the first derivatives of their solutions at the point.
const CASES: [(&str, [i64; 6]); 19] = [
    ("y' = 1 + y^2; y(0) = 0", [0, 1, 0, 2, 0, 16]),
    ("y = tan(x)", [0, 1, 0, 2, 0, 16]),
    ("atan(y) = x", [0, 1, 0, 2, 0, 16]),
    ("y = sec(x) + 15*x*cot(x) + 15*x*csc(x)", [31, 0, -4, 0, 4, 0]),
    ("y = sech(x) + 15*x*coth(x) + 15*x*csch(x)", [31, 0, 4, 0, 4, 0]),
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
    let problem = Problem::read(text.into(), Parameters::default(), &crate::Silence).unwrap();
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
    for name in
        "exp log sqrt sin cos tan sinh cosh tanh asin acos atan asinh atanh sec csc cot sech csch coth".split(' ')
    {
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
    assert!(outcome.unwrap_err().diagnostic.label.contains("differ at order 127"));
}

/// Equations, and series that are wrong by a rewriting which cancels or by a small sum taken for 0.
const SPOILT: [(&str, &[f64]); 7] = [
    (
        "y' = cot(x); y(1.57) = 0",
        &[
            0.0,
            0.0007963269632231926,
            -0.5000003170683163,
            0.00026544248948786263,
            -0.08333354471591796,
            0.00010607324002308933,
            -0.022139926728238085,
            0.07147027551508063,
            -11.489952900171438,
            -190011.0146648115,
        ],
    ),
    ("y' = 40*(y - y^2); y(0) = 0.999999999995", &[0.999999999995, 0.0, 0.0, 0.0]),
    ("y' = 40*(y - y^2); y(0) = 1 - 2^(-40)", &[0.9999999999990905, 0.0, 0.0, 0.0]),
    ("y' = (y - 1)^8; y(0) = 1 - 2^(-40)", &[0.9999999999990905, 0.0]),
    ("y' = tanh(x); y(20) = 0", &[0.0, 1.0, 0.0, 0.0]),
    ("y' = coth(x); y(20) = 0", &[0.0, 1.0, 0.0, 0.0]),
    ("y' = x^0.123456789; y(7) = 0", &[0.0, 1.271548959283182, 0.011212953683528098]),
];

#[test]
fn floats_that_rounding_has_spoilt_fail() {
    for (text, spoilt) in SPOILT {
        let failure = check(&Floats, text, spoilt.to_vec()).expect_err(text).diagnostic.render(text);
        assert!(failure.contains("the sides differ"), "{failure}");
        let right = odeseries::Ode::parse(text).unwrap().solve(&Floats, 20).unwrap();
        assert!(check(&Floats, text, right.into_coefficients()).is_ok(), "{text}");
    }
}
