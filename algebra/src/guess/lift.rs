//! From a relation modulo primes to one with coprime integer coefficients.

use odeseries_runtime::{Rational, Rationals, Ring, Series, Zp};

use super::order_basis::order_basis;
use super::search::Candidate;
use super::shape::Products;

/// Enough for a numerator and a denominator of about 580 digits each.
const MOST_PRIMES: usize = 64;
/// A partial quotient this large occurs by chance once in a billion.
const TELLING_QUOTIENT: f64 = 1e9;

/// The series modulo each 61-bit prime that divides none of its denominators, from the largest down.
pub fn images(y: &Series<Rationals>) -> impl Iterator<Item = (i64, Series<Zp>)> {
    let digits: Vec<_> = y.coefficients().iter().map(|c| (c.numerator(), c.denominator())).collect();
    (1i64 << 60..1 << 61).rev().filter_map(move |prime| {
        let ring = Zp::new(prime as u64).ok()?;
        let terms = digits.iter().map(|(above, below)| ring.div(&residue(&ring, above), &residue(&ring, below)));
        Some((prime, Series::new(&ring, terms.collect::<Option<_>>()?)))
    })
}

fn residue(ring: &Zp, decimal: &str) -> u64 {
    let size = decimal.trim_start_matches('-').as_bytes().chunks(18).fold(0, |high, chunk| {
        let low = chunk.iter().fold(0, |low, digit| 10 * low + i64::from(digit - b'0'));
        ring.add(&ring.mul(&high, &ring.integer(10i64.pow(chunk.len() as u32))), &ring.integer(low))
    });
    if decimal.starts_with('-') { ring.neg(&size) } else { size }
}

/// The candidate's entries over the integers. They are only likely to be right, and must be checked.
///
/// Elimination over the rationals would pass through numbers far longer than those of the result.
pub fn lift(y: &Series<Rationals>, candidate: &Candidate<u64>) -> Option<Vec<Rational>> {
    let Candidate { shape, place, settled, entries } = candidate;
    let mut modulus = Rationals.one();
    let mut residues = vec![Rationals.zero(); entries.len()];
    for ((prime, image), count) in images(&y.truncated(settled + shape.order())).zip(1..=MOST_PRIMES) {
        let ring = image.ring().clone();
        let row = &order_basis(&mut Products::new(image), shape, *settled)[*place];
        let Some(found) = row.normalised(&ring, shape.monomials.len()).filter(|row| row.len() == entries.len()) else {
            continue;
        };
        let inverse = ring.inverse(&residue(&ring, &modulus.numerator()))?;
        for (old, new) in residues.iter_mut().zip(found) {
            let step = ring.mul(&ring.sub(&new, &residue(&ring, &old.numerator())), &inverse);
            *old = &*old + &modulus * Rational::from(step);
        }
        modulus = &modulus * Rational::from(prime);
        if count.is_power_of_two()
            && let Some(fractions) = residues.iter().map(|residue| fraction(residue, &modulus)).collect()
        {
            return without_denominators(fractions);
        }
    }
    None
}

/// The fraction with this residue that is much shorter than the modulus, if there is one.
fn fraction(residue: &Rational, modulus: &Rational) -> Option<Rational> {
    if Rationals.is_zero(residue) {
        return Some(residue.clone());
    }
    let (mut before, mut now) = ([modulus.clone(), Rationals.zero()], [residue.clone(), Rationals.one()]);
    loop {
        // Any integer near the quotient keeps the invariant `now[0] = now[1] × residue`, so a float will do.
        let quotient = Rationals.div(&before[0], &now[0])?.to_f64().round();
        if quotient.abs() > TELLING_QUOTIENT {
            return Rationals.div(&now[0], &now[1]);
        }
        let next = [0, 1].map(|i| &before[i] - &now[i] * Rational::from(quotient as i64));
        (before, now) = (now, next);
    }
}

/// The least integer multiple. Its entries are coprime because one of the fractions is 1.
fn without_denominators(fractions: Vec<Rational>) -> Option<Vec<Rational>> {
    let mut multiple = Rationals.one();
    for fraction in &fractions {
        multiple = &multiple * (fraction * &multiple).denominator().parse::<Rational>().ok()?;
    }
    Some(fractions.iter().map(|fraction| fraction * &multiple).collect())
}
