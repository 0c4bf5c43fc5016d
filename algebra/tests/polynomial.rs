//! Each tool for polynomials, checked by its defining identity.

use fastrand::Rng;
use odeseries_algebra::Polynomial;
use odeseries_runtime::{BigZp, Error, Rationals, Ring, Series, Zp};

fn elements<R: Ring>(ring: &R, random: &mut Rng, len: usize) -> Vec<R::Element> {
    (0..len).map(|_| ring.integer(random.i64(-99..100))).collect()
}

/// Monic, and sparse half the time, so that long quotients occur.
fn monic<R: Ring>(ring: &R, random: &mut Rng, most: usize) -> Polynomial<R> {
    let (degree, is_sparse) = ([most, random.usize(..=most)][random.usize(..2)], random.bool());
    let mut coefficients = elements(ring, random, degree);
    coefficients.iter_mut().filter(|_| is_sparse && random.u8(..40) > 0).for_each(|c| *c = ring.zero());
    coefficients.push(ring.one());
    Polynomial::new(ring, coefficients)
}

fn rest<R: Ring>(f: &Polynomial<R>, g: &Polynomial<R>) -> Polynomial<R> {
    let (quotient, rest) = f.div_rem(g).unwrap();
    assert!(rest.degree() < g.degree() && quotient * g + &rest == *f);
    rest
}

/// Runs a check with degrees on both sides of every cut-off, in every kind of ring.
macro_rules! in_every_ring {
    ($($check:ident)*) => {
        mod every_ring {
            use super::*;
            $(#[test]
            fn $check() {
                let (random, big) = (&mut Rng::with_seed(1), BigZp::new(&(u128::MAX >> 1).to_string()).unwrap());
                for p in [2, 3, 101, 998_244_353, 1_152_921_504_606_846_883] {
                    for most in [0, 1, 2, 31, 64, 65, 128, 129, 256, 700].repeat(4) {
                        super::$check(&Zp::new(p).unwrap(), random, most);
                    }
                }
                [3, 150].into_iter().for_each(|most| super::$check(&big, random, most));
                [0, 1, 5, 12].into_iter().for_each(|most| super::$check(&Rationals, random, most));
            })*
        }
    };
}

in_every_ring!(gcd reconstruction multipoint shift remainders lifting);

fn gcd<R: Ring>(ring: &R, random: &mut Rng, most: usize) {
    let common = monic(ring, random, most / 8);
    let [a, b] = [(); 2].map(|()| monic(ring, random, most) * &common);
    let zero = Polynomial::new(ring, Vec::new());
    for (a, b) in [(&a, &b), (&a, &a), (&a, &zero), (&zero, &b)] {
        let (gcd, s, t) = a.extended_gcd(b).unwrap();
        assert!(rest(a, &gcd) == zero && rest(b, &gcd) == zero && &s * a + &t * b == gcd);
        assert!(s.degree() < b.degree().max(Some(1)) && t.degree() < a.degree().max(Some(1)));
        assert_eq!(gcd.coefficients().last(), Some(&ring.one()));
    }
}

fn reconstruction<R: Ring>(ring: &R, random: &mut Rng, most: usize) {
    let [r, t] = [(); 2].map(|()| monic(ring, random, most));
    let degree = r.degree().unwrap() + t.degree().unwrap() + random.usize(1..4);
    let modulus = Polynomial::new(ring, [elements(ring, random, degree), vec![ring.one()]].concat());
    let (gcd, inverse, _) = t.extended_gcd(&modulus).unwrap();
    if gcd.degree() == Some(0) {
        let (numerator, denominator) = (&r * inverse).reconstruct(&modulus, r.degree().unwrap()).unwrap();
        assert!(denominator.degree() <= t.degree() && numerator * t == denominator * r);
    }
}

fn multipoint<R: Ring>(ring: &R, random: &mut Rng, most: usize) {
    let f = monic(ring, random, most);
    for len in [0, most / 3, most, 3 * most] {
        let points = elements(ring, random, len);
        assert_eq!(f.evaluate_many(&points).unwrap(), points.iter().map(|x| f.evaluate(x)).collect::<Vec<_>>());
    }
    let points: Vec<_> = (0..=most as i64).map(|x| ring.integer(x)).collect();
    let are_distinct = !points[1..].contains(&ring.zero());
    let found = Polynomial::interpolate(ring, &points, &f.evaluate_many(&points).unwrap());
    assert_eq!(found.ok(), are_distinct.then_some(f));
}

fn shift<R: Ring>(ring: &R, random: &mut Rng, most: usize) {
    let (f, base) = (monic(ring, random, most), Polynomial::new(ring, vec![ring.integer(7), ring.one()]));
    let terms = f.coefficients().iter().rev().map(|c| Polynomial::new(ring, vec![c.clone()]));
    assert_eq!(Some(f.taylor_shift(&ring.integer(7))), terms.reduce(|sum, c| sum * &base + c));
}

fn are_coprime<R: Ring>(all: &[Polynomial<R>]) -> bool {
    (0..all.len()).all(|i| all[..i].iter().all(|f| f.gcd(&all[i]).unwrap().degree() == Some(0)))
}

fn remainders<R: Ring>(ring: &R, random: &mut Rng, most: usize) {
    let moduli = [(); 3].map(|()| monic(ring, random, most / 2));
    let congruences = moduli.clone().map(|modulus| (monic(ring, random, most), modulus));
    let found = Polynomial::chinese_remainder(&congruences);
    assert_eq!(found.is_ok(), are_coprime(&moduli));
    if let Ok((f, product)) = found {
        assert!(f.degree() < product.degree() && product == &moduli[0] * &moduli[1] * &moduli[2]);
        assert!(congruences.iter().all(|(residue, modulus)| rest(&f, modulus) == rest(residue, modulus)));
    }
}

fn lifting<R: Ring>(ring: &R, random: &mut Rng, most: usize) {
    let terms = 1 + most / 2;
    let constant = |c| Polynomial::new(ring, vec![ring.integer(c)]).to_series(terms);
    let mut series = || Series::new(ring, elements(ring, random, terms));
    let factors = [1, 4, 2].map(|degree| (0..degree).map(|_| series()).chain([constant(1)]).collect::<Vec<_>>());
    let mut f = vec![Polynomial::new(ring, vec![ring.integer(-1), ring.one()]).to_series(terms)];
    for factor in &factors {
        let mut product = vec![constant(0); f.len() + factor.len() - 1];
        for (i, a) in f.iter().enumerate() {
            factor.iter().zip(&mut product[i..]).for_each(|(b, sum)| *sum = &*sum + &(a * b));
        }
        f = product;
    }
    let at_zero =
        factors.each_ref().map(|f| Polynomial::new(ring, f.iter().map(|c| c.coefficients()[0].clone()).collect()));
    assert_eq!(Polynomial::hensel_lift(&f, &at_zero).ok(), are_coprime(&at_zero).then(|| factors.to_vec()));
}

#[test]
fn interpolation_over_the_rationals_spans_several_leaves() {
    multipoint(&Rationals, &mut Rng::with_seed(2), 63);
}

#[test]
fn roots_are_found_once_each() {
    let random = &mut Rng::with_seed(3);
    // Each prime but 2 is 3 modulo 4, so x^2 + 1 has no root.
    for (p, count) in [(2, 5), (67, 300), (1_000_000_007, 1), (1_000_000_007, 200)] {
        let ring = Zp::new(p).unwrap();
        let mut roots = elements(&ring, random, count);
        let rootless = Polynomial::new(&ring, vec![1, u64::from(p == 2), 1]);
        let f = roots.iter().fold(rootless, |f, root| f * Polynomial::new(&ring, vec![ring.neg(root), 1]));
        let mut found = f.roots().unwrap();
        found.sort_unstable();
        roots.sort_unstable();
        roots.dedup();
        assert_eq!(found, roots);
    }
}

#[test]
fn bad_input_is_refused_with_its_cause() {
    fn refused<T: std::fmt::Debug>(result: Result<T, Error>, cause: &str) {
        let message = result.unwrap_err().to_string();
        assert!(message.contains(cause) && message.contains("help:"), "{message}");
    }
    let ring = Zp::new(101).unwrap();
    let of = |coefficients: &[u64]| Polynomial::new(&ring, coefficients.to_vec());
    refused(of(&[1]).div_rem(&of(&[])), "zero polynomial");
    refused(of(&[]).roots(), "zero polynomial");
    refused(Polynomial::new(&Rationals, vec![Rationals.one()]).roots(), "modulo a prime");
    refused(of(&[1]).reconstruct(&of(&[0, 1]), 1), "cannot fix");
    refused(of(&[1, 0, 1]).reconstruct(&of(&[0, 0, 0, 1]), 1), "no fraction");
    refused(Polynomial::interpolate(&ring, &[1, 102], &[1, 2]), "repeated");
    refused(Polynomial::interpolate(&ring, &[1], &[]), "0 values");
    refused(Polynomial::<Zp>::chinese_remainder(&[]), "no congruences");
    let f = [of(&[1]).to_series(3), of(&[1]).to_series(3)];
    refused(Polynomial::hensel_lift(&f, &[of(&[2, 1])]), "do not multiply");
    refused(Polynomial::hensel_lift(&f, &[of(&[2])]), "constant");
    refused(Polynomial::hensel_lift(&[], &[of(&[2, 1])]), "leading coefficient");
}
