//! The factors of a square-free polynomial modulo a word prime (Cantor and Zassenhaus).

use odeseries_runtime::internals::polynomials::{divide, gcd, product, sum, trimmed};
use odeseries_runtime::{Ring, Zp};

pub fn remainder(ring: &Zp, f: Vec<u64>, modulus: &[u64]) -> Vec<u64> {
    divide(ring, f, modulus).map(|[_, rest]| rest).unwrap_or_default()
}

fn quotient(ring: &Zp, f: Vec<u64>, divisor: &[u64]) -> Vec<u64> {
    divide(ring, f, divisor).map(|[quotient, _]| quotient).unwrap_or_default()
}

fn monic(ring: &Zp, f: Vec<u64>) -> Vec<u64> {
    let lead = [f[f.len() - 1]];
    quotient(ring, f, &lead)
}

fn power(ring: &Zp, base: &[u64], exponent: u64, modulus: &[u64]) -> Vec<u64> {
    (0..=exponent.ilog2()).rev().fold(vec![1], |power, bit| {
        let square = remainder(ring, product(ring, &power, &power), modulus);
        if exponent >> bit & 1 == 1 { remainder(ring, product(ring, &square, base), modulus) } else { square }
    })
}

/// `1/f` modulo a polynomial that is prime to it.
pub fn inverse(ring: &Zp, f: Vec<u64>, modulus: &[u64]) -> Vec<u64> {
    let (mut before, mut now) = ([modulus.to_vec(), Vec::new()], [remainder(ring, f, modulus), vec![1]]);
    while let Some([quotient, rest]) = divide(ring, before[0].clone(), &now[0]) {
        let opposite = product(ring, &quotient, &[ring.integer(-1)]);
        let next = [rest, sum(ring, &before[1], &product(ring, &opposite, &now[1]))];
        before = std::mem::replace(&mut now, next);
    }
    let [unit, cofactor] = before;
    quotient(ring, cofactor, &unit)
}

/// The monic irreducible factors.
pub fn factors(ring: &Zp, f: &[u64]) -> Vec<Vec<u64>> {
    let (mut rest, mut frobenius, mut found) = (monic(ring, f.to_vec()), vec![0, 1], Vec::new());
    let mut random = fastrand::Rng::with_seed(1);
    for degree in 1.. {
        if rest.len() <= 2 * degree {
            break;
        }
        frobenius = power(ring, &frobenius, ring.modulus(), &rest);
        let common = gcd(ring, rest.clone(), sum(ring, &frobenius, &[0, ring.integer(-1)])).unwrap_or_default();
        if common.len() > 1 {
            rest = monic(ring, quotient(ring, rest, &common));
            split(ring, monic(ring, common), degree, &mut random, &mut found);
        }
    }
    found.extend((rest.len() > 1).then_some(rest));
    found
}

/// Splits a product of factors of one degree, by whether the norm of a random element is a square.
fn split(ring: &Zp, f: Vec<u64>, degree: usize, random: &mut fastrand::Rng, found: &mut Vec<Vec<u64>>) {
    while f.len() > degree + 1 {
        let mut conjugate = trimmed(ring, (1..f.len()).map(|_| random.u64(..ring.modulus())).collect());
        let norm = (1..degree).fold(conjugate.clone(), |norm, _| {
            conjugate = power(ring, &conjugate, ring.modulus(), &f);
            remainder(ring, product(ring, &norm, &conjugate), &f)
        });
        let part =
            gcd(ring, f.clone(), sum(ring, &power(ring, &norm, ring.modulus() / 2, &f), &[1])).unwrap_or_default();
        if (2..f.len()).contains(&part.len()) {
            split(ring, monic(ring, quotient(ring, f, &part)), degree, random, found);
            return split(ring, monic(ring, part), degree, random, found);
        }
    }
    found.push(f);
}
