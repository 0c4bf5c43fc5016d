//! The integrator and the long floats.

use std::f64::consts::{FRAC_PI_2, TAU};

use odeseries::{BigFloats, ErrorKind, Floats, Ode, Real, Ring, Value, ode};

fn assert_near(found: &[f64], expected: &[f64], tolerance: f64) {
    assert_eq!(found.len(), expected.len());
    assert!(
        found.iter().zip(expected).all(|(a, b)| (a - b).abs() <= tolerance * b.abs().max(1.0)),
        "{found:?} {expected:?}"
    );
}

#[test]
fn closed_forms() {
    let cases: [(&str, f64, &[f64]); 14] = [
        ("y'' = -y; y(0) = 0; y'(0) = 1", 100.0, &[100f64.sin(), 100f64.cos()]),
        ("y' = y; y(1) = 1", -3.0, &[(-4f64).exp()]),
        ("y' = 1 + y^2; y(0) = 0", 1.5, &[1.5f64.tan()]),
        ("y' = 1; y(0) = 2", 1e6, &[1e6 + 2.0]),
        ("y' = 7*x^6*y; y(0) = 1", 1.2, &[1.2f64.powi(7).exp()]),
        ("y' = 31*x^30; y(0) = 0", 1.0, &[1.0]),
        ("y' = 1/(2*y); y(0) = 1", 8.0, &[3.0]),
        ("y' = 3*y^(2/3); y(0) = -8", -1.0, &[-27.0]),
        ("y' = 2*sqrt(y); y(0) = 1", 4.0, &[25.0]),
        ("y' = exp(-y); z = y^2; y(0) = 0", 9.0, &[10f64.ln(), 10f64.ln().powi(2)]),
        ("y'^2 = 1 + y^2; y(0) = 0; y'(0) = -1", 3.0, &[-(3f64.sinh())]),
        ("y + log(y) = x + 1; y(0) = 1", 1.0 + 2f64.ln(), &[2.0]),
        ("y'' + 2*y'/x + y = 0; y(0) = 1", 10.0, &[10f64.sin() / 10.0, 10f64.cos() / 10.0 - 10f64.sin() / 100.0]),
        ("x*y'' + y' + x*y = 0; y(0) = 1", 10.0, &[-0.245_935_764_451_348_3, -0.043_472_746_168_861_44]),
    ];
    for (text, to, expected) in cases {
        let (ode, long) = (Ode::parse(text).unwrap(), BigFloats::new(25));
        let end = ode.integrate(&Floats, to).unwrap_or_else(|error| panic!("{text}: {error}"));
        assert_near(end.values(), expected, 2e-14);
        assert_near(
            &Vec::from_iter(ode.integrate(&long, to).unwrap().values().iter().map(|value| long.to_f64(value))),
            expected,
            3e-15,
        );
    }
}

/// The compiled code, the interpreter and the general machine share only the flow.
#[test]
fn every_function_agrees_in_every_way_to_run_it() {
    macro_rules! compare {
        ($($text:literal),*) => {$(
            let (long, parsed) = (BigFloats::new(30), Ode::parse($text).unwrap());
            let expected = Vec::from_iter(parsed.integrate(&long, 0.6).unwrap().values().iter().map(|value| long.to_f64(value)));
            assert_near(ode!($text).integrate(&Floats, 0.6).unwrap().values(), &expected, 4e-15);
            assert_near(parsed.integrate(&Floats, 0.6).unwrap().values(), &expected, 4e-15);
            let series = parsed.solve(&Floats, 120).unwrap();
            let near = series.coefficients().iter().rev().fold(0.0, |sum, c| sum * 0.1 + c);
            assert_near(&parsed.integrate(&Floats, 0.1).unwrap().values()[..1], &[near], 4e-15);
        )*};
    }
    compare!(
        "y' = tan(y) - sinh(x*y) + cosh(y)*tanh(y)/3; y(0) = 0.1",
        "y' = asin(y/2) + acos(y/3)/4 - atan(y) + asinh(y) - atanh(y/4); y(0) = 0.2",
        "y' = sech(y) + coth(1 + y) - sec(y)/pi + log(2 + x)*(1 + y)^(-1/3); y(0) = 0.3",
        "2*u'' = -v*u + x^3; v' = u'/(1 + v^2) - u'' + u*u'*v; u(0) = 1; u'(0) = 0.5; v(0) = 2"
    );
}

#[test]
fn a_thousand_kepler_orbits_keep_their_energy() {
    let kepler = ode!(
        "p'' = -p/(p^2 + q^2)^(3/2); q'' = -q/(p^2 + q^2)^(3/2); p(0) = 1/2; p'(0) = 0; q(0) = 0; q'(0) = sqrt(3)"
    );
    let end = kepler.integrate(&Floats, 1000.0 * TAU).unwrap();
    let &[p, u, q, v] = end.values() else { panic!("there are four values") };
    assert_near(&[(u * u + v * v) / 2.0 - 1.0 / p.hypot(q)], &[-0.5], 1e-13);
    assert_near(&[p, q], &[0.5, 0.0], 1e-8);
}

#[test]
fn the_arenstorf_orbit_returns() {
    let orbit = ode!(
        "p'' = p + 2*q' - (1 - m)*(p + m)/((p + m)^2 + q^2)^(3/2) - m*(p - 1 + m)/((p - 1 + m)^2 + q^2)^(3/2)
         q'' = q - 2*p' - (1 - m)*q/((p + m)^2 + q^2)^(3/2) - m*q/((p - 1 + m)^2 + q^2)^(3/2)
         p(0) = 0.994; p'(0) = 0; q(0) = 0; q'(0) = -2.00158510637908252240537862224",
        m = 0.012_277_471
    );
    let (period, long) = ("17.0652165601579625588917206249".parse::<Value>().unwrap(), BigFloats::new(32));
    assert_near(
        orbit.integrate(&Floats, period.clone()).unwrap().values(),
        &[0.994, 0.0, 0.0, -2.001_585_106_379_082],
        1e-9,
    );
    assert!(long.to_f64(&orbit.integrate(&long, period).unwrap().values()[2]).abs() < 1e-24);
}

#[test]
fn there_and_back() {
    let there = ode!("y'' = -sin(y) + cos(x)/5; y(0) = 1; y'(0) = 0").integrate(&Floats, 20).unwrap();
    let back = ode!("y'' = -sin(y) + cos(x)/5; y(20) = a; y'(20) = b", a = there.values()[0], b = there.values()[1]);
    assert_near(back.integrate(&Floats, 0).unwrap().values(), &[1.0, 0.0], 1e-12);
}

#[test]
fn a_hundred_digits_agree_with_a_hundred_and_twenty() {
    let (pendulum, ring) = (ode!("y'' = -sin(y); y(0) = 0; y'(0) = 1"), BigFloats::new(120));
    let [rough, fine] =
        [BigFloats::new(100), ring.clone()].map(|ring| pendulum.integrate(&ring, 10).unwrap().values()[0].clone());
    assert!(ring.to_f64(&ring.sub(&ring.round(&rough), &fine)).abs() < 1e-98);
    let e = ode!("y' = y; y(0) = 1").integrate(&BigFloats::new(60), 1).unwrap();
    assert_eq!(format!("{:.50}", e.values()[0]), "2.7182818284590452353602874713526624977572470937");
}

#[test]
fn steps_tile_the_way_and_give_values_within() {
    let (sine, mut reached) = (ode!("y'' = -y; y(0) = 0; y'(0) = 1"), 0.0);
    for step in sine.steps(&Floats, -9).tolerance(1e-9) {
        let step = step.unwrap();
        let middle = step.start().midpoint(*step.end());
        assert_eq!((*step.start(), step.polynomials().len()), (reached, 2));
        assert_near(step.at(&middle).values(), &[middle.sin(), middle.cos()], 1e-8);
        reached = *step.end();
    }
    assert_eq!(reached, -9.0);
    assert_near(&[*sine.steps(&Floats, 9).until(1).finish().unwrap().time()], &[FRAC_PI_2], 1e-15);
    assert_near(&[*sine.steps(&Floats, 9).until(0).finish().unwrap().time()], &[TAU / 2.0], 1e-15);
}

#[test]
fn a_run_that_cannot_go_on_says_where_and_why() {
    for (text, to, kind, said) in [
        ("y' = 1 + y^2; y(0) = 0", 2, ErrorKind::NoSeries, "singularity near x = 1.570796326795"),
        ("y' = y; y(0) = 1", 1000, ErrorKind::NoSeries, "range of floats"),
        ("y'^2 = 1 - y^2; y(0) = 0; y'(0) = 1", 3, ErrorKind::NoSeries, "singular"),
        ("y' = -10^9*(y - cos(x)); y(0) = 1", 1, ErrorKind::Limit, "stiff"),
        ("y = 1 + Integral y dx", 1, ErrorKind::Method, "differential"),
    ] {
        let error = Ode::parse(text).unwrap().steps(&Floats, to).limit(5000).finish().unwrap_err();
        assert!(error.kind() == kind && error.to_string().contains(said), "{text}: {error}");
    }
}

/// The series at 0 is `(1 - x/2)^2`, which rises again after 2. The solution does not.
#[test]
fn a_polynomial_is_not_followed_past_a_branch_point() {
    for (text, to) in [("y' = -sqrt(y); y(0) = 1", 2.05), ("y' = -sqrt(y)*(1 + sin(x)); y(0) = 1", 1.3)] {
        match Ode::parse(text).unwrap().integrate(&Floats, to) {
            Ok(end) => assert!(end.values()[0].abs() < 1e-9, "{text}: {:?}", end.values()),
            Err(error) => assert_eq!(error.kind(), ErrorKind::NoSeries, "{text}: {error}"),
        }
    }
}

#[test]
fn precision_rises_until_the_digits_are_settled() {
    let settled = ode!("y' = sin(x)/x; y(0.001) = 0").solve_settled(20, 12).unwrap();
    assert_eq!(settled.terms(), 12);
    // From the series of sin(x)/x, differentiated ten times.
    let expected = -(1.0 / 11.0 - 1e-6 / 26.0 + 1e-12 / 360.0) / 39_916_800.0;
    assert_near(&[settled.series()[0].coefficients()[11].to_f64() / expected], &[1.0], 1e-15);
    let cosine = ode!("y = sin(x + pi/2)").solve_settled(20, 4).unwrap();
    assert_eq!((cosine.terms(), format!("{:.20}", cosine.series()[0].coefficients()[1])), (4, "0".into()));
}
