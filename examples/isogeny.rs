//! From two elliptic curves and a degree to the isogeny between them (Bostan, Morain, Salvy and Schost).
//!
//! `cargo run --example isogeny [P A B A' B' DEGREE]` finds the normalised isogeny from `y² = x³ + A x + B` to
//! `y² = x³ + A' x + B'` modulo a prime `P` of at least four times the degree. It maps `(x, y)` to `(N/D, y (N/D)')`.

use std::error::Error;

use odeseries::algebra::{Polynomial, pade};
use odeseries::{BigZp, Residue, Ring, Series, ode};

/// `A` and `B`.
type Curve = [Residue; 2];
type Fraction = (Polynomial<BigZp>, Polynomial<BigZp>);

const DEFAULT: [&str; 6] = ["101", "1", "1", "75", "16", "11"];

fn cubic(ring: &BigZp, [a, b]: &Curve) -> Polynomial<BigZp> {
    Polynomial::new(ring, vec![b.clone(), a.clone(), ring.zero(), ring.one()])
}

/// `N` and `D`. With `N(x)/D(x) = 1/S(x^(-1/2))²`, the isogeny's defining equation is one for the series `S`.
fn isogeny(ring: &BigZp, source: &Curve, target: &Curve, degree: usize) -> Result<Fraction, odeseries::Error> {
    let ([a, b], [c, d]) = (source.clone(), target.clone());
    let equation =
        ode!("(1 + a*x^4 + b*x^6)*S'^2 = 1 + c*S^4 + d*S^6; S(0) = 0; S'(0) = 1", a = a, b = b, c = c, d = d);
    let odd_terms = equation.solve(ring, 4 * degree)?.into_coefficients().into_iter().skip(1).step_by(2);
    let (top, bottom) = pade(&Series::new(ring, odd_terms.collect()).pow(2).inverse()?, degree, degree - 1)?;
    let reversed = |f: Polynomial<BigZp>, terms| {
        Polynomial::new(ring, f.to_series(terms).into_coefficients().into_iter().rev().collect())
    };
    Ok((reversed(top, degree + 1), reversed(bottom, degree)))
}

/// How many points with a small `x` were mapped, if each landed on the target.
fn verify(ring: &BigZp, source: &Curve, target: &Curve, (top, bottom): &Fraction) -> Option<usize> {
    let slope = top.derivative() * bottom - top * bottom.derivative();
    let abscissas = (0..64).map(|x| ring.integer(x));
    let points = abscissas.filter_map(|x| Some((ring.root(&cubic(ring, source).evaluate(&x), 2)?, x)));
    // The kernel, where `D` vanishes, goes to the point at infinity.
    let images = points.filter_map(|(y, x)| {
        let inverse = ring.inverse(&bottom.evaluate(&x))?;
        let y = ring.mul(&ring.mul(&y, &slope.evaluate(&x)), &ring.mul(&inverse, &inverse));
        Some((ring.mul(&top.evaluate(&x), &inverse), y))
    });
    images.map(|(x, y)| (ring.mul(&y, &y) == cubic(ring, target).evaluate(&x)).then_some(1)).sum()
}

fn run(arguments: &[&str]) -> Result<String, Box<dyn Error>> {
    let [p, a, b, c, d, degree] = arguments else { return Err("usage: isogeny [P A B A' B' DEGREE]".into()) };
    let degree = degree
        .parse()
        .ok()
        .filter(|degree| (1..=1 << 24).contains(degree))
        .ok_or("the degree must be from 1 to 2^24")?;
    let ring = BigZp::new(p)?;
    let (source, target) = ([ring.element(a)?, ring.element(b)?], [ring.element(c)?, ring.element(d)?]);
    let map = isogeny(&ring, &source, &target, degree)?;
    // A fraction that only approximates the series fails the curve's equation.
    let (top, bottom, [c, d]) = (&map.0, &map.1, &target);
    let slope = top.derivative() * bottom - top * bottom.derivative();
    let image = (top * top * top + (top.scaled(c) + bottom.scaled(d)) * bottom * bottom) * bottom;
    let is_isogeny = cubic(&ring, &source) * &slope * &slope == image && top.gcd(bottom)?.degree() == Some(0);
    let points = verify(&ring, &source, &target, &map)
        .filter(|_| is_isogeny)
        .ok_or("there is no normalised isogeny of this degree between these curves")?;
    Ok(format!("N = {top}\nD = {bottom}\n(x, y) -> (N/D, y*(N/D)') was verified on {points} points"))
}

fn main() -> std::process::ExitCode {
    let given: Vec<String> = std::env::args().skip(1).collect();
    let given: Vec<&str> = given.iter().map(String::as_str).collect();
    match run(if given.is_empty() { &DEFAULT } else { &given }) {
        Ok(report) => println!("{report}"),
        Err(error) => {
            eprintln!("error: {error}");
            return std::process::ExitCode::FAILURE;
        }
    }
    std::process::ExitCode::SUCCESS
}

#[test]
fn the_default_curves_are_isogenous_and_others_are_not() {
    assert!(run(&DEFAULT).unwrap().contains("x^11\nD = "));
    assert!(run(&["101", "1", "1", "75", "17", "11"]).is_err());
}

/// Tate's normal form `y² + (1 - c) x y - b y = x³ - b x²`, with `b = d³ - d²` and `c = d² - d`, has points of order 7
/// at `x = 0, b, c`. Vélu's formulas give the curve that results from dividing by them.
#[test]
fn a_256_bit_isogeny_has_the_kernel_that_velu_started_from() {
    let ring = BigZp::new("0xffffffff00000001000000000000000000000000ffffffffffffffffffffffff").unwrap();
    let constant = |c: &Residue| Polynomial::new(&ring, vec![c.clone()]);
    let (k, value) = (|text| constant(&ring.element(text).unwrap()), |f: &Polynomial<BigZp>| f.evaluate(&ring.zero()));
    let d = k("314159265358979323846264338327950288419716939937510582097494459230781640628");
    let c = &d * &d - &d;
    let (b, a1) = (&c * &d, k("1") - &c);
    let (b2, b4, b6) = (&a1 * &a1 - k("4") * &b, -(&a1 * &b), &b * &b);
    let source = [
        (&b2 * &b2 - k("24") * &b4) * k("-1/48"),
        (&b2 * &b2 * &b2 - k("36") * &b2 * &b4 + k("216") * b6) * k("1/864"),
    ];
    let (mut target, mut kernel) = (source.clone(), k("1"));
    for x in [k("0"), b, c].map(|x| x + &b2 * k("1/12")) {
        let (v, u) = (k("6") * &x * &x + k("2") * &source[0], k("4") * (&x * &x * &x + &source[0] * &x + &source[1]));
        target = [&target[0] - k("5") * &v, &target[1] - k("7") * (u + &x * v)];
        kernel = kernel * (Polynomial::new(&ring, vec![ring.zero(), ring.one()]) - x);
    }
    let (source, target) = (source.each_ref().map(value), target.each_ref().map(value));
    let map = isogeny(&ring, &source, &target, 7).unwrap();
    assert_eq!(map.1, &kernel * &kernel);
    assert!(verify(&ring, &source, &target, &map) > Some(10));
}
