//! Singular points, free coefficients and choices, against values from the literature.
#![cfg(all(feature = "parse", feature = "big"))]

use odeseries::{ErrorKind, Floats, Method, Ode, Rationals, Ring, Value, Zp, ode};

const RAMANUJAN: &str = "x*P' = (P^2-Q)/12; x*Q' = (P*Q-R)/3; x*R' = (P*R-Q^2)/2; P(0) = 1; Q(0) = 1; R(0) = 1";

fn series<R: Ring>(ring: &R, text: &str, terms: usize) -> Result<String, odeseries::Error> {
    Ok(Ode::parse(text)?.solve(ring, terms)?.to_string())
}

#[test]
fn ramanujans_system_gives_the_divisor_sums() {
    let (ring, terms) = (Zp::new(998_244_353).unwrap(), 600);
    let solution = Ode::parse(&format!("{RAMANUJAN}; P'(0) = -24")).unwrap().solve_all(&ring, terms).unwrap();
    for (series, (factor, power)) in solution.iter().zip([(-24, 1), (240, 3), (-504, 5)]) {
        for n in 1..terms as i64 {
            let sigma: i64 = (1..=n).filter(|d| n % d == 0).map(|d| d.pow(power)).sum();
            assert_eq!(series.coefficients()[n as usize], ring.integer(factor * sigma));
        }
    }
}

#[test]
fn determined_series_are_found() {
    for (text, expected) in [
        ("y'' + y'/x + (1 - 1/x^2)*y = 0; y'(0) = 1/2", "1/2*x - 1/16*x^3 + 1/384*x^5 + O(x^6)"),
        ("y'' + 2*y'/x + y^(3/2) = 0; y(0) = 1", "1 - 1/6*x^2 + 1/80*x^4 + O(x^6)"),
        ("y'' + cos(x)/sin(x)*y' + 2*y = 0; y(0) = 1", "1 - 1/2*x^2 + 1/24*x^4 + O(x^6)"),
        ("y' = exp(sin(x)/x - 1); y(0) = 0", "x - 1/18*x^3 + 1/225*x^5 + O(x^6)"),
        ("x^2*y' = y - x", "x + x^2 + 2*x^3 + 6*x^4 + 24*x^5 + O(x^6)"),
        ("y'^2 = 1 - y^2; y(0) = 1; y''(0) = -1", "1 - 1/2*x^2 + 1/24*x^4 + O(x^6)"),
        ("y' = y; y'(0) = 2", "2 + 2*x + x^2 + 1/3*x^3 + 1/12*x^4 + 1/60*x^5 + O(x^6)"),
        ("exp(y') = 1 + x; y(0) = 0", "1/2*x^2 - 1/6*x^3 + 1/12*x^4 - 1/20*x^5 + O(x^6)"),
        ("y^2 = x^2*(1 + x); y'(0) = -1", "-x - 1/2*x^2 + 1/8*x^3 - 1/16*x^4 + 5/128*x^5 + O(x^6)"),
        ("x*y' = 5*y + x^4; y'''''(0) = 120", "-x^4 + x^5 + O(x^6)"),
        ("s' = c; s^2 + c^2 = 1; s(0) = 0; c(0) = -1", "-x + 1/6*x^3 - 1/120*x^5 + O(x^6)"),
        ("y' = 1/t^2; y(-1) = 1", "1 + (t + 1) + (t + 1)^2 + (t + 1)^3 + (t + 1)^4 + (t + 1)^5 + O((t + 1)^6)"),
    ] {
        assert_eq!(series(&Rationals, text, 6).expect(text), expected, "{text}");
    }
}

#[test]
fn the_pendulum_keeps_its_length_under_a_constraint_of_index_three() {
    let ring = Zp::new(1_000_000_007).unwrap();
    let pendulum = ode!("u'' = -L*u; v'' = -L*v - 1; u^2 + v^2 = 1; u(0) = 3/5; v(0) = -4/5; u'(0) = 0");
    let [u, v, tension] = &pendulum.solve_all(&ring, 400).unwrap()[..] else { panic!("there are three unknowns") };
    assert_eq!(u * u + v * v, u.pow(0));
    assert_eq!(u.derivative().derivative(), -(tension * u).truncated(398));
}

#[test]
fn nothing_is_chosen_silently() {
    for (text, kind, words) in [
        (RAMANUJAN, ErrorKind::InitialValues, "P'(0) is free"),
        ("x^2*y'' + x*y' + (x^2 - 900)*y = 0", ErrorKind::InitialValues, "diff(y, x, 30)(0) is free"),
        ("y'^2 = 4*y; y(0) = 0", ErrorKind::InitialValues, "y''(0) may be"),
        ("y*y' = x; y(0) = 0", ErrorKind::InitialValues, "y'(0) may be"),
        ("sin(y') = x; y(0) = 0", ErrorKind::InitialValues, "y'(0) is not given"),
        ("y' = 1 + y^2; y(0) = 0; y'''(0) = 3", ErrorKind::InitialValues, "y'''(0) = 2"),
        ("x*y' = 5*y + x^5", ErrorKind::NoSeries, "order 5"),
        ("x*y' = 33*y + x^33", ErrorKind::NoSeries, "order 33"),
        ("y^2 = x", ErrorKind::NoSeries, "order 1"),
        ("y'/y = 1; y(0) = 0", ErrorKind::NoSeries, "denominator"),
        ("y' = sqrt(y); y(0) = 0", ErrorKind::InitialValues, "y''(0) may be"),
        ("y' = sqrt(x); y(0) = 0", ErrorKind::NoSeries, "no series was found"),
        ("y' = -sqrt(y); y(0) = 0; y''(0) = 1/2", ErrorKind::NoSeries, "no even root is negative"),
        ("x*y' = sqrt(y)^2; y(0) = 0", ErrorKind::InitialValues, "y'(0) is"),
        ("y' = tan(y/x); y(0) = 0", ErrorKind::InitialValues, "`y'(0) = 0`"),
        ("y'^3 = y^2*x; y(0) = 0", ErrorKind::InitialValues, "y''''(0) may be"),
        ("(y' - y)^2 = x^50; y(0) = 0", ErrorKind::InitialValues, "diff(y, x, 26)(0) may be"),
        ("x^2*y'^2 = 900*y^2; y(0) = 0", ErrorKind::InitialValues, "diff(y, x, 30)(0) is free"),
        ("y'^2/y = y; y(0) = 0", ErrorKind::NoSeries, "denominator"),
        // A condition at degree 30 makes y(0) zero, so it is not free.
        ("x*y'' - 29*y' + x*y = 0", ErrorKind::InitialValues, "y(0) is not given"),
    ] {
        let errors =
            [series(&Rationals, text, 40), series(&Zp::new(998_244_353).unwrap(), text, 40), series(&Floats, text, 40)];
        for error in errors.map(|outcome| outcome.expect_err(text)) {
            assert!(error.kind() == kind && error.to_string().contains(words), "{text}: {error}");
        }
    }
}

/// Compares with an equation that has the same solution and is plainly solved.
fn assert_same_in_every_ring(text: &str, plain: &str) {
    fn both<R: Ring>(ring: &R, texts: [&str; 2], terms: usize) -> [Vec<R::Element>; 2] {
        texts.map(|text| Ode::parse(text).and_then(|ode| ode.solve(ring, terms)).expect(text).into_coefficients())
    }
    let texts = [text, plain];
    for terms in [3, 50] {
        let [found, expected] = both(&Rationals, texts, terms);
        assert_eq!(found, expected, "{text}");
    }
    for (p, terms) in [(998_244_353, 700), (1009, 30)] {
        let [found, expected] = both(&Zp::new(p).unwrap(), texts, terms);
        assert_eq!(found, expected, "{text} modulo {p}");
    }
    let [found, expected] = both(&Floats, texts, 30);
    assert_eq!(found.len(), 30);
    assert!(found.iter().zip(expected).all(|(a, b)| (a - b).abs() <= 1e-9 * b.abs().max(1e-3)), "{text}: {found:?}");
}

#[test]
fn coinciding_branches_give_their_series() {
    for (text, plain) in [
        ("y'^2 = y^2; y(0) = 0", "y = 0"),
        ("(y' - 1)^2 = (y - x)^2; y(0) = 0", "y = x"),
        ("(y' - y)^2 = 0; y(0) = 1", "y = exp(x)"),
        ("y'^2 - 2*y*y' + y^2 = 0; y(0) = 1", "y = exp(x)"),
        ("y'^3 - 3*y*y'^2 + 3*y^2*y' = y^3; y(0) = 1", "y = exp(x)"),
        ("(y' - exp(x))^2 = (y - exp(x))^2; y(0) = 1", "y = exp(x)"),
        ("y'^2 - 2*y'*exp(x) = y^2 - 2*y*exp(x); y(0) = 1", "y = exp(x)"),
        ("y''^2 + 2*y*y'' + y^2 = 0; y(0) = 0; y'(0) = 1", "y = sin(x)"),
        ("y^2 - 2*y/(1 - x) + 1/(1 - x)^2 = 0", "y = 1/(1 - x)"),
        ("y*y'' = y'^2; y(0) = 0", "y = 0"),
        ("y'^3 = y^2*x; y(0) = 0; y''''(0) = 0", "y = 0"),
        ("y'^2 = 4*y; y(0) = 0; y''(0) = 0", "y = 0"),
        ("y'^2 = sin(y)^2; y(0) = 0; y'(0) = 0; y''(0) = 0; diff(y, x, 9)(0) = 0", "y = 0"),
        ("y' = y + z; z'^2 = z^2; y(0) = 1; z(0) = 0", "y = exp(x)"),
        ("(1 + x)*(y' - 1 - y^2)^9*(1 + y) = 0; y(0) = 0", "y = tan(x)"),
        ("(y' - z)^2 = 0; z' = -y; y(0) = 0; z(0) = 1", "y = sin(x)"),
        ("y'^2*(y' - 1) = x; y(0) = 0", "y'^2*(y' - 1) = x; y(0) = 0; y'(0) = 1"),
    ] {
        assert_same_in_every_ring(text, plain);
    }
}

#[test]
fn a_high_power_of_the_variable_does_not_exhaust_the_search() {
    let values = "y(0) = 0; y'(0) = 1";
    assert_same_in_every_ring(&format!("x^90*y'' = x^90*sin(y); {values}"), &format!("y'' = sin(y); {values}"));
}

#[test]
fn branches_that_part_late_are_not_taken_for_one() {
    let (ring, text) = (Zp::new(998_244_353).unwrap(), "(y' - y)^2 = x^1200; y(0) = 1");
    assert_eq!(series(&ring, text, 601), series(&ring, "y = exp(x)", 601));
    assert!(series(&ring, text, 602).unwrap_err().to_string().contains("at most 601 terms"));
}

#[test]
fn roots_of_vanishing_bases_give_their_series() {
    for (text, plain) in [
        ("y = sqrt(x^4 + x^5)", "y = x^2*sqrt(1 + x)"),
        ("y = sqrt(x^2/36 + x^3)", "y = x/6*sqrt(1 + 36*x)"),
        ("y = (x^3 + x^4)^(1/3)", "y = x*(1 + x)^(1/3)"),
        ("y = x^2*(x^4 - 8*x^3)^(-2/3)", "y = (1 - x/8)^(-2/3)/4"),
        ("y = sqrt(1 - cos(x)^2)", "y = sin(x)"),
        ("y = sqrt(sqrt(x^4 + x^5))", "y = x*(1 + x)^(1/4)"),
        ("y = sqrt(x^100 + x^101)/x^50", "y = sqrt(1 + x)"),
        ("y = cos(sqrt(x))", "4*x*y'' + 2*y' + y = 0; y(0) = 1"),
        ("y = cos(sqrt(2*x))", "2*x*y'' + y' + y = 0; y(0) = 1"),
        ("y = cosh(sqrt(x))", "4*x*y'' + 2*y' = y; y(0) = 1"),
        ("y = cos(sqrt(-x))", "4*x*y'' + 2*y' = y; y(0) = 1"),
        ("y = sin(sqrt(x))/sqrt(x)", "4*x*y'' + 6*y' + y = 0; y(0) = 1"),
        ("y = sqrt(x)*tan(sqrt(x))", "2*x*y' = x + y + y^2; y(0) = 0"),
        ("y'' = sqrt(x)^2*y; y(0) = 1; y'(0) = 2", "y'' = x*y; y(0) = 1; y'(0) = 2"),
        ("y = x^(1/2)*x^(3/2) + x^(1/3)*x^(2/3)", "y = x^2 + x"),
        ("y' = sqrt(x - 1)^2; y(1) = 1", "y' = x - 1; y(1) = 1"),
        ("y' = sqrt(y); y(0) = 0; y''(0) = 1/2", "y = x^2/4"),
        ("y' = sqrt(y); y(0) = 0; y''(0) = 0", "y = 0"),
        ("y' = sqrt(1 - y^2)*(-1); y(0) = 1; y''(0) = -1", "y = cos(x)"),
        ("y' = 1 + sqrt(y)^2; y(0) = 0", "y = exp(x) - 1"),
    ] {
        assert_same_in_every_ring(text, plain);
    }
}

#[test]
fn a_contradiction_is_found_however_few_terms_are_asked_for() {
    for order in [5, 33, 500] {
        let error = series(&Rationals, &format!("x*y' = {order}*y + x^{order}"), 3).unwrap_err();
        assert!(error.to_string().contains(&format!("order {order}")), "{error}");
    }
}

#[test]
fn a_small_prime_limits_only_what_divides_by_it() {
    let ring = Zp::new(2).unwrap();
    let catalan = ode!("y = 1 + x*y^2").solve(&ring, 300).unwrap();
    assert!(catalan.coefficients().iter().zip(1usize..).all(|(&c, next)| (c == 1) == next.is_power_of_two()));
    assert_eq!(ode!("x*y'' + y' = x*y; y(0) = 1").solve(&ring, 2).unwrap().coefficients(), [1, 0]);
    let (bessel, ring) = (ode!("x*y'' + y' = y; y(0) = 1"), Zp::new(13).unwrap());
    assert_eq!(bessel.solve(&ring, 13).unwrap().len(), 13);
    assert!(bessel.solve(&ring, 14).unwrap_err().to_string().contains("13 terms"));
}

#[test]
fn a_root_modulo_a_prime_takes_its_rational_value() {
    for p in [11, 13, 101, 103, 998_244_353] {
        let ring = Zp::new(p).unwrap();
        let y = ode!("y' = sqrt(a + y); y(0) = 1/4", a = 12).solve(&ring, 3).unwrap();
        assert_eq!(ring.mul(&y.coefficients()[1], &2), 7, "modulo {p}");
    }
}

#[test]
fn constants_that_a_ring_lacks_are_named() {
    for (text, constant) in [("y' = exp(y); y(0) = 1", "exp(1)"), ("y' = x*sqrt(1 + y); y(0) = 12", "sqrt(13)")] {
        let error = series(&Rationals, text, 5).unwrap_err();
        assert!(
            error.kind() == ErrorKind::Constant
                && error.to_string().contains(constant)
                && error.to_string().contains("--float")
        );
    }
    let arcs = ode!("y = acos(1/2 + x) + asin(1/2 + x)").solve(&Floats, 20).unwrap();
    assert!(
        arcs.coefficients().iter().enumerate().all(|(k, c)| (c - if k == 0 {
            std::f64::consts::FRAC_PI_2
        } else {
            0.0
        })
        .abs()
            < 1e-9)
    );
}

#[test]
fn floats_refuse_overflow_and_fast_products() {
    assert_eq!(series(&Floats, "x^2*y' = y - x", 200).unwrap_err().kind(), ErrorKind::Limit);
    assert_eq!(
        ode!("y' = y; y(0) = 1").method(Method::Newton).solve(&Floats, 5).unwrap_err().kind(),
        ErrorKind::Method
    );
}

#[test]
fn a_series_parameter_is_used_as_far_as_it_is_known() {
    let ring = Zp::new(998_244_353).unwrap();
    let f = ode!("y' = 1 + y^2; y(0) = 0").solve(&ring, 700).unwrap();
    let secant = ode!("y' = f*y; y(0) = 1", f = &f);
    let expected = ode!("y*cos(x) = 1").solve(&ring, 701).unwrap();
    for method in [Method::Newton, Method::Relaxed, Method::Taylor] {
        assert_eq!(secant.clone().method(method).solve(&ring, 701).unwrap(), expected);
        assert_eq!(secant.clone().method(method).solve(&ring, 702).unwrap_err().kind(), ErrorKind::Parameter);
    }
    let gaussian = secant.set("f", Value::polynomial([0, 2])).solve(&Rationals, 6).unwrap();
    assert_eq!(gaussian.to_string(), "1 + x^2 + 1/2*x^4 + O(x^6)");
}
