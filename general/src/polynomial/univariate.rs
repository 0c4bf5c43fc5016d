//! Factors in one variable over the integers: those modulo a prime, lifted and recombined (Zassenhaus).

use dashu_int::ops::{BitTest, RemEuclid, SquareRoot, UnsignedAbs};
use dashu_int::{IBig, UBig};
use odeseries_runtime::internals::polynomials::{derivative, divide, gcd, product, trimmed};
use odeseries_runtime::{Rational, Rationals, Ring, Zp};

use super::{Monomial, Polynomial, modular};
use crate::excess::{Excess, Within};

/// The highest degree that is factored.
const MOST_DEGREE: usize = 128;

/// The most subsets of factors that are tried.
const MOST_SUBSETS: usize = 1 << 15;

/// From the constant term up.
pub type Dense = Vec<IBig>;

pub fn times(f: &[IBig], g: &[IBig]) -> Dense {
    let mut product = vec![IBig::ZERO; f.len() + g.len() - 1];
    for (i, a) in f.iter().enumerate() {
        product[i..].iter_mut().zip(g).for_each(|(sum, b)| *sum += a * b);
    }
    product
}

/// The representative of least size.
pub fn balanced(value: &IBig, modulus: &IBig) -> IBig {
    let residue = IBig::from(value.rem_euclid(modulus));
    if &residue * 2 > *modulus { residue - modulus } else { residue }
}

fn sparse(f: Dense) -> Polynomial {
    Polynomial::new(f.into_iter().enumerate().map(|(degree, c)| (Monomial::power(0, degree), c)))
}

fn dense(f: &Polynomial) -> Dense {
    let mut dense = vec![IBig::ZERO; f.degree(0) + 1];
    f.terms().iter().for_each(|(m, c)| dense[m.degree(0)] = c.clone());
    dense
}

fn residues(ring: &Zp, f: &[IBig]) -> Vec<u64> {
    let prime = IBig::from(ring.modulus());
    trimmed(ring, f.iter().map(|c| c.rem_euclid(&prime).try_into().unwrap_or(0)).collect())
}

/// Offers subsets of the `parts` to `take`, the smaller first, and leaves out those that were taken.
///
/// With `halves`, it ends at half of the parts that are left, which then belong together.
pub fn recombine<T>(mut parts: Vec<T>, halves: bool, mut take: impl FnMut(&[&T]) -> Within<bool>) -> Within<()> {
    let (mut places, mut trials) = (vec![0], 0);
    while places.len() * if halves { 2 } else { 1 } <= parts.len() {
        trials += 1;
        if trials > MOST_SUBSETS {
            return Err(Excess::Factors);
        }
        let size = places.len();
        if take(&Vec::from_iter(places.iter().map(|&place| &parts[place])))? {
            places.iter().rev().for_each(|&place| _ = parts.remove(place));
            places = Vec::from_iter(0..size);
        } else if let Some(last) = (0..size).rfind(|&i| places[i] + size - i < parts.len()) {
            let next = places[last] + 1;
            places.splice(last.., next..next + size - last);
        } else {
            places = Vec::from_iter(0..=size);
        }
    }
    Ok(())
}

/// The distinct irreducible factors, each primitive, of a polynomial that is not constant.
pub fn factors(f: Dense) -> Within<Vec<Dense>> {
    let f = dense(&sparse(f).primitive().1);
    match &f[..] {
        [_, _] => return Ok(vec![f]),
        [c, b, a] => return Ok(quadratic(a, b, c)),
        _ if f.len() > MOST_DEGREE + 1 => return Err(Excess::Factors),
        _ => {}
    }
    let fields = (1 << 29..1 << 30).rev().filter_map(|prime| Zp::new(prime).ok());
    let images = fields.map(|ring| (residues(&ring, &f), ring)).filter(|(image, _)| image.len() == f.len());
    let mut images = images.take(8).filter(|(image, ring)| {
        gcd(ring, image.clone(), derivative(ring, image)).is_some_and(|common| common.len() == 1)
    });
    let Some((image, ring)) = images.next() else { return factors(square_free(&f).ok_or(Excess::Factors)?) };
    let mut best = (modular::factors(&ring, &image), ring);
    for (image, ring) in images.take(if best.0.len() > 4 { 3 } else { 0 }) {
        best = std::cmp::min_by_key(best, (modular::factors(&ring, &image), ring), |(parts, _)| parts.len());
    }
    if best.0.len() == 1 {
        return Ok(vec![f]);
    }
    let (parts, modulus) = lifted(&best.1, &f, best.0);
    let (mut rest, mut found) = (sparse(f), Vec::new());
    recombine(parts, true, |parts| {
        let reduced = |f: Dense| Vec::from_iter(f.iter().map(|c| balanced(c, &modulus)));
        let candidate = parts.iter().fold(vec![rest.terms()[0].1.clone()], |all, part| reduced(times(&all, part)));
        let candidate = sparse(candidate).primitive().1;
        let Some(quotient) = rest.divide(&candidate) else { return Ok(false) };
        found.push(dense(&candidate));
        rest = quotient;
        Ok(true)
    })?;
    found.push(dense(&rest));
    Ok(found)
}

fn quadratic(a: &IBig, b: &IBig, c: &IBig) -> Vec<Dense> {
    let discriminant = UBig::try_from(b * b - 4 * a * c).ok();
    let Some(root) = discriminant.and_then(|square| Some(square.sqrt()).filter(|root| root.sqr() == square)) else {
        return vec![vec![c.clone(), b.clone(), a.clone()]];
    };
    let mut factors = Vec::from([b + &root, b - root].map(|c| dense(&sparse(vec![c, 2 * a]).primitive().1)));
    factors.dedup();
    factors
}

/// `f` with each repeated factor left once, if it has any.
fn square_free(f: &[IBig]) -> Option<Dense> {
    let f: Vec<_> = f.iter().map(|c| Rational::of(c.clone(), UBig::ONE)).collect();
    let common = gcd(&Rationals, f.clone(), derivative(&Rationals, &f)).filter(|common| common.len() > 1)?;
    let [quotient, _] = divide(&Rationals, f.clone(), &common)?;
    let scaled = product(&Rationals, &quotient, &[Rationals.div(f.last()?, quotient.last()?)?]);
    Some(scaled.iter().map(|c| c.parts().0.clone()).collect())
}

/// The monic `parts` of `f`, modulo a power of the prime that passes Mignotte's bound, and that power.
fn lifted(ring: &Zp, f: &[IBig], parts: Vec<Vec<u64>>) -> (Vec<Dense>, IBig) {
    let (lead, image) = (&f[f.len() - 1], residues(ring, f));
    let bits = f.iter().map(|c| c.unsigned_abs().bit_len()).fold(0, usize::max) + lead.bit_len() + f.len() + 8;
    let cofactor =
        |part: &Vec<u64>| divide(ring, image.clone(), part).map(|[quotient, _]| quotient).unwrap_or_default();
    let inverses: Vec<_> = parts.iter().map(|part| modular::inverse(ring, cofactor(part), part)).collect();
    let mut lifted: Vec<Dense> = parts.iter().map(|part| part.iter().map(|&c| c.into()).collect()).collect();
    let mut modulus = IBig::from(ring.modulus());
    while modulus.bit_len() <= bits {
        let all = lifted.iter().fold(vec![lead.clone()], |all, part| times(&all, part));
        let error = residues(ring, &Vec::from_iter(f.iter().zip(all).map(|(f, all)| (f - all) / &modulus)));
        for ((lifted, part), inverse) in lifted.iter_mut().zip(&parts).zip(&inverses) {
            let correction = modular::remainder(ring, product(ring, &error, inverse), part);
            lifted.iter_mut().zip(correction).for_each(|(c, step)| *c += &modulus * step);
        }
        modulus *= ring.modulus();
    }
    (lifted, modulus)
}
