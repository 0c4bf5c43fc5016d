//! The rational roots of a polynomial, by lifting its roots modulo a prime.

use dashu_int::IBig;
use dashu_int::ops::{BitTest, DivRem, RemEuclid, UnsignedAbs};

use super::Rational;
use super::lift::lift_one;
use super::number::integral;
use super::primes::{self, Reducer};
use super::real_roots::may_have_real_root;
use crate::Zp;
use crate::ring::roots::square_free;
use crate::ring::{Inspect, Modulus, Roots};

/// The distinct rational roots in increasing order, and whether there may be other real ones.
pub fn roots(f: &[Rational]) -> Option<Roots<Rational>> {
    let f = &f[..=f.iter().rposition(|c| !c.numerator.is_zero()).filter(|&degree| degree > 0)?];
    // A prime can only merge roots, so the greatest number of distinct ones is the true one.
    let samples = primes::unforeseen().filter_map(|prime| distinct(f, prime)).take(2);
    let len = samples.map(|sample| sample.len()).max()?;
    let image = |prime| distinct(f, prime).filter(|image| image.len() == len);
    let mut f = if len == f.len() { integral(f) } else { integral(&lift_one(|prime| Ok(image(prime)))?) };
    let whole: Vec<_> = f.iter().cloned().map(Rational::whole).collect();
    let (prime, image) =
        primes::descending().find_map(|prime| Some((prime, distinct(&whole, prime).filter(|f| f.len() == len)?)))?;
    let mut found = Vec::new();
    for residue in Zp::new(prime.value()).ok()?.roots(&image).found {
        let candidate = lifted(&f, residue, prime)?;
        if let Some(quotient) = deflated(&f, &candidate) {
            f = quotient;
            found.push(candidate);
        }
    }
    found.sort();
    Some(Roots { found, incomplete: may_have_real_root(f) })
}

/// The monic polynomial with each root of `f` modulo `prime` once, if `f` keeps its degree.
fn distinct(f: &[Rational], prime: Modulus) -> Option<Vec<u64>> {
    let image = Reducer::new(prime).all(f).filter(|image| image.last() != Some(&0))?;
    let part = square_free(&Zp::new(prime.value()).ok()?, &image)?;
    let inverse = prime.inverse(*part.last()?)?;
    Some(part.into_iter().map(|c| prime.mul(c, inverse)).collect())
}

/// The only fraction congruent to a simple root modulo `prime` that could be a root of `f`.
fn lifted(f: &[IBig], residue: u64, prime: Modulus) -> Option<Rational> {
    let (lead, reducer) = (f.last()?, Reducer::new(prime));
    let at = |x: &IBig, modulus: &IBig| {
        f.iter().rev().fold((IBig::ZERO, IBig::ZERO), |(value, slope), c| {
            ((&value * x + c) % modulus, (slope * x + value) % modulus)
        })
    };
    let (mut root, mut modulus) = (IBig::from(residue), IBig::from(prime.value()));
    let mut inverse = IBig::from(prime.inverse(reducer.integer(&at(&root, &modulus).1))?);
    // `lead × root` is an integer, and by Cauchy's bound at most twice the largest coefficient.
    let bits = f.iter().map(|c| c.unsigned_abs().bit_len()).max()? + 3;
    loop {
        let scaled = IBig::from((&root * lead).rem_euclid(&modulus));
        let scaled = if &scaled * 2 > modulus { scaled - &modulus } else { scaled };
        // A value far below the modulus is no accident, so most roots are known well before the bound.
        let is_short = (&scaled).unsigned_abs().bit_len() + 32 < modulus.bit_len();
        if is_short || modulus.bit_len() > bits {
            let candidate = Rational::reduced(scaled * lead.signum(), lead.unsigned_abs());
            let is_congruent = reducer.rational(&candidate) == Some(residue);
            if modulus.bit_len() > bits || is_congruent && deflated(f, &candidate).is_some() {
                return Some(candidate);
            }
        }
        modulus = modulus.sqr().into();
        let (value, slope) = at(&root, &modulus);
        inverse = &inverse * (2 - slope * &inverse % &modulus) % &modulus;
        root = (root - value * &inverse) % &modulus;
    }
}

/// `f / (b x - a)` for the root `a/b`. By Gauss's lemma it is integral, so a remainder refutes the root early.
fn deflated(f: &[IBig], root: &Rational) -> Option<Vec<IBig>> {
    let (low, high) = (-&root.numerator, root.denominator.as_ibig().clone());
    // Dividing by the larger part keeps the quotient from growing when `root` is none.
    let from_top = (&low).unsigned_abs() <= root.denominator;
    let (mut f, (divisor, other)) = (f.to_vec(), if from_top { (high, low) } else { (low, high) });
    if from_top {
        f.reverse();
    }
    let (last, mut carry, mut quotient) = (f.pop()?, IBig::ZERO, Vec::new());
    for c in f {
        let (next, rest) = (c - carry).div_rem(&divisor);
        carry = rest.is_zero().then(|| &next * &other)?;
        quotient.push(next);
    }
    if from_top {
        quotient.reverse();
    }
    (last == carry).then_some(quotient)
}
