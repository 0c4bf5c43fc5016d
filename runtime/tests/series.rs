//! The series functions, by their defining identities.

use odeseries_runtime::internals::{Bulk, Cutoffs, Path};
use odeseries_runtime::{ErrorKind, Ring, Series, Zp};

#[test]
fn functions_satisfy_their_identities() {
    let mut random = fastrand::Rng::with_seed(6);
    let usual = Zp::new(2).unwrap().cutoffs();
    let eager = Cutoffs { start: 1, recurrence: 0, relaxed: 0, function: 0, ..usual };
    let without_transforms =
        Cutoffs { start: 3, recurrence: 0, relaxed: 0, function: 0, transform: usize::MAX, schemes: &[4, 9], ..usual };
    for cutoffs in [usual, eager, without_transforms] {
        for p in [998_244_353, 1_000_000_007, 1_152_921_504_606_846_883, 18_446_744_073_709_551_557] {
            for n in [1, 2, 3, 31, 64, 65, 129, 257, 512, 530, random.usize(600..1500)] {
                let ring = Zp::with_kernels(p, &Path::available()[n % Path::available().len()], Some(cutoffs)).unwrap();
                // Some inputs are polynomials, whose later blocks are missing.
                let degree = if random.bool() { n } else { random.usize(..n) };
                let mut draw = |constant| {
                    Series::new(
                        &ring,
                        (0..n)
                            .map(|k| {
                                if k == 0 {
                                    constant
                                } else if k <= degree {
                                    random.u64(..p)
                                } else {
                                    0
                                }
                            })
                            .collect(),
                    )
                };
                let (f, g, h) = (draw(1), draw(0), draw(7));
                let one = f.pow(0);
                assert_eq!(h.inverse().unwrap() * &h, one, "inverse, n = {n}, p = {p}");
                assert_eq!(f.divide(&h).unwrap() * &h, f, "quotient, n = {n}, p = {p}");
                assert_eq!(f.sqrt().unwrap().pow(2), f, "root, n = {n}, p = {p}");
                let exp = g.exp().unwrap();
                assert_eq!(
                    (exp.coefficients()[0], exp.derivative()),
                    (1, g.derivative() * &exp),
                    "exp, n = {n}, p = {p}"
                );
                assert_eq!(exp.log().unwrap(), g, "log, n = {n}, p = {p}");
                let (sin, cos) = g.sin_cos().unwrap();
                assert_eq!((sin.derivative(), cos.derivative()), (g.derivative() * &cos, -(g.derivative() * &sin)));
                assert_eq!(g.derivative().integral().unwrap(), g);
            }
        }
    }
}

#[test]
fn what_has_no_series_is_refused() {
    let ring = Zp::new(7).unwrap();
    let series = |coefficients: &[u64]| Series::new(&ring, coefficients.to_vec());
    assert_eq!(series(&[0, 1]).inverse().unwrap_err().kind(), ErrorKind::NoSeries);
    assert_eq!(series(&[0, 1]).sqrt().unwrap_err().kind(), ErrorKind::NoSeries);
    assert_eq!(series(&[3, 1]).sqrt().unwrap_err().kind(), ErrorKind::Constant);
    assert_eq!(series(&[1, 1]).exp().unwrap_err().kind(), ErrorKind::Constant);
    assert_eq!(series(&[0; 8]).exp().unwrap_err().kind(), ErrorKind::TooManyTerms);
    assert_eq!(series(&[0, 0, 2, 4]).divide(&series(&[0, 2, 0, 0])).unwrap(), series(&[0, 1, 2]));
    assert!(series(&[]).exp().unwrap().is_empty());
}

#[test]
fn series_print_as_on_paper() {
    let ring = Zp::new(7).unwrap();
    for (coefficients, text) in [(&[][..], "O(1)"), (&[0], "O(x)"), (&[1, 8, 0, 3], "1 + x + 3*x^3 + O(x^4)")] {
        assert_eq!(Series::new(&ring, coefficients.to_vec()).to_string(), text);
    }
}

#[test]
fn roots_prefer_rational_values_and_else_the_least() {
    let ring = Zp::new(1_000_003).unwrap();
    let fraction = |a, b| ring.div(&ring.integer(a), &ring.integer(b)).unwrap();
    assert_eq!(ring.root(&fraction(9, 4), 2), Some(fraction(3, 2)));
    assert_eq!(ring.root(&fraction(-8, 27), 3), Some(fraction(-2, 3)));
    for p in [2, 3, 13, 101, 109] {
        let ring = Zp::new(p).unwrap();
        for (a, degree) in (0..p).flat_map(|a| [2, 3, 6].map(|degree| (a, degree))) {
            let roots: Vec<_> = (0..p).filter(|x| x.pow(degree) % p == a).collect();
            assert!(ring.root(&a, degree.into()).map_or(roots.is_empty(), |root| roots.contains(&root)), "{a} mod {p}");
        }
    }
}
