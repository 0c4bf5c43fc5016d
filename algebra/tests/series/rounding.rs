//! In rings that round, a result is near the exact one or is refused.

use num_complex::Complex64;
use odeseries_algebra::{Polynomial, StructuredMatrix, guess, pade};
use odeseries_runtime::internals::Gauge;
use odeseries_runtime::{ErrorKind, Floats, NumRing, Ring, Series};

/// A ring as a user would write it, whose results go through a function that rounds them.
#[derive(Clone, Debug, PartialEq)]
enum Own {
    Floating,
    /// To multiples of 2^-40.
    Fixed,
}

impl Own {
    fn round(&self, a: f64) -> f64 {
        if *self == Own::Fixed { (a * 2f64.powi(40)).floor() / 2f64.powi(40) } else { a }
    }
}

impl Ring for Own {
    type Element = f64;

    fn integer(&self, value: i64) -> f64 {
        value as f64
    }

    fn add(&self, a: &f64, b: &f64) -> f64 {
        a + b
    }

    fn sub(&self, a: &f64, b: &f64) -> f64 {
        a - b
    }

    fn mul(&self, a: &f64, b: &f64) -> f64 {
        self.round(a * b)
    }

    fn inverse(&self, a: &f64) -> Option<f64> {
        (*a != 0.0).then(|| self.round(1.0 / a))
    }

    fn is_exact(&self) -> bool {
        false
    }
}

#[test]
fn arithmetic_alone_finds_sizes() {
    let (complex, mut random) = (NumRing::<Complex64>::new(), fastrand::Rng::with_seed(3));
    let (plane, floating, fixed) = (Gauge::new(&complex), Gauge::new(&Own::Floating), Gauge::new(&Own::Fixed));
    for whole in (-1060..1020).step_by(7) {
        let exponent = f64::from(whole) + f64::from(random.u8(..)) / 256.0;
        let (size, angle) = (exponent.exp2(), f64::from(random.u8(..16)) * std::f64::consts::FRAC_PI_8);
        let mut found = vec![floating.log_size(&-size), plane.log_size(&Complex64::from_polar(size, angle))];
        found.extend((exponent.abs() < 36.0).then(|| fixed.log_size(&Own::Fixed.round(-size))));
        assert!(found.iter().all(|found| (found - exponent).abs() <= 3.0), "{exponent}, {angle}: {found:?}");
    }
    for (found, bits) in [(plane.bits(), 53.0), (Gauge::new(&NumRing::<f32>::new()).bits(), 24.0), (fixed.bits(), 40.0)]
    {
        assert!((bits..=bits + 1.0).contains(&found), "{found} for {bits}");
    }
}

/// `lift` takes a float and a degree to a coefficient, and `back` undoes that.
fn check_pade<R: Ring>(
    ring: &R,
    lift: impl Fn(f64, i32) -> R::Element,
    back: impl Fn(&R::Element, i32) -> f64,
    tolerance: f64,
) {
    let assert_denominator = |terms: &[f64], degree, expected: &[f64]| {
        let series = Series::new(ring, terms.iter().zip(0..).map(|(&c, k)| lift(c, k)).collect());
        let (_, bottom) = pade(&series, degree, degree).unwrap();
        let found = Vec::from_iter(bottom.coefficients().iter().zip(0..).map(|(c, k)| back(c, k)));
        let is_near = found.iter().zip(expected).all(|(a, b)| (a - b).abs() < tolerance);
        assert!(is_near && found.len() == expected.len(), "{ring:?}: {found:?}");
    };
    // The system is [[e, 1], [1, e]] q = -[1, 2], and then [[1, 1], [e, 1]] q = -[e, 2]: either order meets a tiny pivot.
    let e = 3e-12;
    assert_denominator(&[1.0, 1.0, e, 1.0, 2.0], 2, &[1.0, -2.0 + e, -1.0 + 2.0 * e]);
    assert_denominator(&[1.0, 1.0, 1.0, e, 2.0], 2, &[1.0, 2.0 + e, -2.0 - 2.0 * e]);
    // A geometric series leaves only rounding error after one step.
    assert_denominator(&[0, 1, 2, 3, 4, 5, 6].map(|k| 0.7f64.powi(k)), 3, &[1.0, -0.7]);
    assert!(pade(&Series::new(ring, vec![ring.one(), ring.zero(), ring.one()]), 1, 1).is_err());
}

#[test]
fn pade_pivots_by_size_in_every_ring() {
    check_pade(&Floats, |c, _| c, |c, _| *c, 1e-14);
    check_pade(&NumRing::<f64>::new(), |c, _| c, |c, _| *c, 1e-14);
    check_pade(&NumRing::<f32>::new(), |c, _| c as f32, |c, _| (*c).into(), 1e-5);
    check_pade(&Own::Floating, |c, _| c, |c, _| *c, 1e-14);
    check_pade(&Own::Fixed, |c, _| Own::Fixed.round(c), |c, _| *c, 1e-10);
    let i = Complex64::I;
    check_pade(&NumRing::<Complex64>::new(), |c, k| c * i.powi(k), |c, k| (c / i.powi(k)).re, 1e-14);
}

#[test]
fn a_gcd_is_right_or_refused() {
    let (ring, mut random) = (NumRing::<f64>::new(), fastrand::Rng::with_seed(4));
    let with_roots = |tenths: &[i32]| {
        let factors = tenths.iter().map(|&root| Polynomial::new(&ring, vec![f64::from(root) / -10.0, 1.0]));
        factors.reduce(|f, g| f * g).unwrap()
    };
    let mut refused = [0; 3];
    for round in 0..300 {
        let mut roots = Vec::from_iter((-30..30).step_by(3));
        random.shuffle(&mut roots);
        let (shared, len) = (round % 3, random.usize(3..6));
        match with_roots(&roots[..len]).gcd(&with_roots(&roots[len - shared..len + 2])) {
            Ok(gcd) => {
                assert_eq!(gcd.degree(), Some(shared), "{roots:?}");
                assert!(
                    roots[len - shared..len].iter().all(|&root| gcd.evaluate(&(f64::from(root) / 10.0)).abs() < 1e-7)
                );
            }
            Err(error) => {
                assert_eq!(error.kind(), ErrorKind::Limit, "{roots:?}: {error}");
                refused[shared] += 1;
            }
        }
    }
    assert!(refused[0] < 5 && refused[1] > 0, "{refused:?}");
    assert_eq!(with_roots(&[10, 20]).gcd(&with_roots(&[10, -30])).unwrap(), with_roots(&[10]));
}

#[test]
fn reconstruction_is_right_or_refused() {
    let polynomial = |values: &[f64]| Polynomial::new(&Floats, values.to_vec());
    let exponential = polynomial(&[1.0, 1.0, 0.5, 1.0 / 6.0, 1.0 / 24.0]);
    let power = polynomial(&[0.0, 0.0, 0.0, 0.0, 0.0, 1.0]);
    let (top, bottom) = exponential.reconstruct(&power, 2).unwrap();
    let errors = [top - polynomial(&[12.0, 6.0, 1.0]), bottom - polynomial(&[12.0, -6.0, 1.0])];
    assert!(errors.iter().flat_map(Polynomial::coefficients).all(|error| error.abs() < 1e-12), "{errors:?}");
    // Euclid's algorithm has no choice of pivots, and here divides by 1e-15.
    let refusal = polynomial(&[1.0, 0.3, 0.7, 1.1, 1e-15]).reconstruct(&power, 2).unwrap_err();
    assert_eq!(refusal.kind(), ErrorKind::Limit);
}

#[test]
fn an_interpolant_takes_its_values() {
    let points = Vec::from_iter((0..20).map(|k| f64::from(k) / 20.0));
    let values = Vec::from_iter(points.iter().map(|x| x.sin()));
    let f = Polynomial::interpolate(&Floats, &points, &values).unwrap();
    assert!(points.iter().zip(values).all(|(x, y)| (f.evaluate(x) - y).abs() < 1e-13));
    assert!(Polynomial::interpolate(&Floats, &[1.0, 2.0, 1.0], &[0.0; 3]).is_err());
}

#[test]
fn guessing_and_structured_matrices_are_refused() {
    let ring = NumRing::<f64>::new();
    assert!(guess(&Series::new(&ring, vec![1.0; 50]), Some).err().unwrap().to_string().contains("exact"));
    let columns = [vec![1.0, 2.0]];
    assert!(StructuredMatrix::toeplitz_like(&ring, &columns, &columns).err().unwrap().to_string().contains("exact"));
}
