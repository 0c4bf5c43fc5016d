//! Composition, reversion and Padé approximants, by their definitions.

mod rounding;

use odeseries_algebra::{Polynomial, compose, pade, revert};
use odeseries_runtime::{Floats, Rationals, Ring, Series, Zp};

fn check_composition<R: Ring>(ring: &R, random: &mut fastrand::Rng, n: usize) {
    let mut draw = |start: &[i64]| {
        Series::new(
            ring,
            (0..n).map(|k| ring.integer(start.get(k).copied().unwrap_or_else(|| random.i64(-9..9)))).collect(),
        )
    };
    let (f, g) = (draw(&[]), draw(&[0, 5]));
    let horner = f.coefficients().iter().rev().fold(g.scaled(&ring.zero()), |sum, c| sum * &g + g.pow(0).scaled(c));
    assert_eq!(compose(&f, &g).unwrap(), horner, "{ring:?}, n = {n}");
    let x = Polynomial::new(ring, vec![ring.zero(), ring.one()]).to_series(n);
    assert_eq!(compose(&g, &revert(&g).unwrap()).unwrap(), x, "{ring:?}, n = {n}");
}

#[test]
fn composition_is_horners_rule_and_reversion_undoes_it() {
    let mut random = fastrand::Rng::with_seed(1);
    for p in [2, 3, 101, 998_244_353, 1_152_921_504_606_846_883] {
        for n in (0..20).chain([63, 64, 65, 101, 102, 300]) {
            check_composition(&Zp::new(p).unwrap(), &mut random, n);
        }
    }
    (0..14).for_each(|n| check_composition(&Rationals, &mut random, n));
    let ring = Zp::new(7).unwrap();
    assert!(revert(&Series::new(&ring, vec![0, 0, 1])).is_err() && revert(&Series::new(&ring, vec![1, 1])).is_err());
}

#[test]
fn an_approximant_agrees_with_its_series() {
    let (ring, mut random) = (Zp::new(998_244_353).unwrap(), fastrand::Rng::with_seed(2));
    for _ in 0..40 {
        let (l, m) = (random.usize(..150), random.usize(..150));
        let series = Series::new(&ring, (0..=l + m).map(|_| random.u64(..)).collect());
        let (top, bottom) = pade(&series, l, m).unwrap();
        assert!(top.degree() <= Some(l) && bottom.degree() <= Some(m) && bottom.coefficients()[0] == 1);
        assert_eq!(top.to_series(l + m + 1).divide(&bottom.to_series(l + m + 1)).unwrap(), series);
    }
}

#[test]
fn a_degenerate_approximant_is_reduced_or_refused() {
    fn check<R: Ring>(ring: &R) {
        let series = |values: &[i64]| Series::new(ring, values.iter().map(|&c| ring.integer(c)).collect());
        assert!(pade(&series(&[1, 0, 1]), 1, 1).is_err() && pade(&series(&[1, 1]), 1, 1).is_err());
        let (top, bottom) = pade(&series(&[1, 2, 4, 8, 16, 32, 64]), 3, 3).unwrap();
        assert_eq!((top.to_string(), bottom.to_string()), ("1".into(), "1 - 2*x".into()));
    }
    check(&Rationals);
    check(&Floats);
}

#[test]
fn complex_roots_come_smallest_first() {
    let polynomial = |values: &[f64]| Polynomial::new(&Floats, values.to_vec());
    let f = polynomial(&[0.0, 1.0])
        * polynomial(&[-1e-3, 1.0])
        * polynomial(&[25.0, -6.0, 1.0])
        * polynomial(&[400.0, 1.0]);
    let roots = f.complex_roots().unwrap();
    assert_eq!(roots.len(), 5);
    for (root, expected) in roots.iter().zip([(0.0, 0.0), (1e-3, 0.0), (3.0, 4.0), (3.0, 4.0), (-400.0, 0.0)]) {
        assert!((root.0 - expected.0).hypot(root.1.abs() - expected.1) <= 1e-11 * root.0.abs(), "{roots:?}");
    }
    let double = polynomial(&[1.0, -2.0, 1.0]).complex_roots().unwrap();
    assert!(double.iter().all(|root| (root.0 - 1.0).hypot(root.1) < 1e-6), "{double:?}");
}
