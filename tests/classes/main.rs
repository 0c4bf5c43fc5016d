//! Seeded random equations of every class: the residual vanishes, and all methods and rings agree.
#![cfg(all(feature = "parse", feature = "big"))]

mod draw;
mod expression;

use draw::{CLASSES, Class, Problem};
use expression::{NAMES, P, inverse, mul};
use odeseries::{Floats, Method, Ode, Rationals, Ring, Zp};

fn problems(seed: u64, rounds: usize) -> impl Iterator<Item = (Class, Problem)> {
    let mut random = fastrand::Rng::with_seed(seed);
    CLASSES
        .into_iter()
        .cycle()
        .take(rounds * CLASSES.len())
        .map(move |class| (class, Problem::draw(&mut random, class)))
}

/// The coefficients of the unknowns, in the order of their names.
fn solve<R: Ring>(text: &str, ring: &R, method: Method, terms: usize) -> Vec<Vec<R::Element>> {
    let ode = Ode::parse(text).expect(text).method(method);
    let mut named: Vec<_> = ode.unknowns().into_iter().zip(ode.solve_all(ring, terms).expect(text)).collect();
    named.sort_by_key(|(name, _)| NAMES.iter().position(|known| known == name));
    named.into_iter().map(|(_, series)| series.into_coefficients()).collect()
}

fn residue(fraction: &str) -> u64 {
    let integer = |digits: &str| digits.bytes().fold(0, |value, digit| (mul(value, 10) + u64::from(digit - b'0')) % P);
    let (numerator, denominator) =
        fraction.trim_start_matches('-').split_once('/').unwrap_or((fraction.trim_start_matches('-'), "1"));
    mul(mul(integer(numerator), inverse(integer(denominator))), if fraction.starts_with('-') { P - 1 } else { 1 })
}

#[test]
fn the_residual_vanishes() {
    let ring = Zp::new(P).unwrap();
    for (class, problem) in problems(1, 25) {
        let solution = solve(&problem.text(), &ring, Method::Auto, 36);
        for &(unknown, order, value) in &problem.values {
            assert_eq!((1..=order as u64).fold(solution[unknown][order], mul), expression::ratio(value, 1));
        }
        for equation in &problem.equations {
            assert_eq!(equation.value(&solution, 30), [0; 30], "{class:?}: {}", problem.text());
        }
    }
}

#[test]
fn all_methods_agree() {
    let mut random = fastrand::Rng::with_seed(2);
    for (class, problem) in problems(2, 20) {
        let ring = Zp::new([998_244_353, 1_000_000_007, P][random.usize(..3)]).unwrap();
        let terms =
            if random.bool() { random.usize(..1400) } else { (1 << random.usize(..11)) + random.usize(..4) - 1 };
        let (text, newton) = (problem.text(), matches!(class, Class::ExplicitFirstOrder | Class::ImplicitFirstOrder));
        let expected = solve(&text, &ring, Method::Taylor, terms);
        for method in [Method::Auto, Method::Relaxed].into_iter().chain(newton.then_some(Method::Newton)) {
            assert!(solve(&text, &ring, method, terms) == expected, "{method:?}, {ring:?}, {terms} terms: {text}");
        }
    }
}

#[test]
fn rationals_agree_with_residues() {
    let ring = Zp::new(P).unwrap();
    for ((_, problem), terms) in problems(3, 6).zip([7, 70, 33, 140].into_iter().cycle()) {
        let (text, reduce) =
            (problem.text(), |series: &Vec<_>| series.iter().map(|c| residue(&format!("{c}"))).collect::<Vec<_>>());
        let exact: Vec<_> = solve(&text, &Rationals, Method::Auto, terms).iter().map(reduce).collect();
        assert!(exact == solve(&text, &ring, Method::Auto, terms), "{text}");
    }
}

/// The largest error of any coefficient, relative to the largest of it and its neighbours.
fn float_error(text: &str) -> f64 {
    let (exact, floats) = (solve(text, &Rationals, Method::Auto, 33), solve(text, &Floats, Method::Auto, 30));
    let errors = exact.iter().zip(&floats).flat_map(|(exact, floats)| {
        floats.iter().enumerate().map(|(k, float)| {
            let scale =
                exact[k.saturating_sub(3)..k + 4].iter().map(|c| c.to_f64().abs()).fold(f64::MIN_POSITIVE, f64::max);
            (float - exact[k].to_f64()).abs() / scale
        })
    });
    errors.fold(0.0, f64::max)
}

#[test]
fn floats_are_accurate_on_well_conditioned_equations() {
    for text in [
        "u' = 1 + u^2; u(0) = 0",
        "u'' = -sin(u); u(0) = 0; u'(0) = 1",
        "u = x*exp(u)",
        "u'' + 2*u'/x = -exp(u); u(0) = 0",
        "x*u'' + u' + x*u = 0; u(0) = 1",
        "u = 1 + x*u^2 + x^2*u*u'",
        "u' = 10*(v - u); v' = u*(28 - w) - v; w' = u*v - 8/3*w; u(0) = 1; v(0) = 1; w(0) = 1",
        "(1+x+x^2)*u'^2 - (2+x)*u'*u^2 - u^2 + 5*u' + 3 = 0; u(0) = 1; u'(0) = -2",
        "u' = sqrt(1 + u^4) + atan(u) + (8 + x)^(1/3); u(0) = 0",
    ] {
        assert!(float_error(text) <= 1e-12, "{text}: {}", float_error(text));
    }
}

/// A random equation may be ill-conditioned, so all are held to a loose bound and most to the tight one.
#[test]
fn floats_follow_random_equations() {
    let errors: Vec<_> = problems(4, 10).map(|(_, problem)| (float_error(&problem.text()), problem.text())).collect();
    let loose: Vec<_> = errors.iter().filter(|(error, _)| *error > 1e-12).collect();
    assert!(10 * loose.len() <= errors.len() && loose.iter().all(|(error, _)| *error <= 1e-6), "{loose:#?}");
}
