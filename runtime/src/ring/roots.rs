//! Roots of the small polynomials that initial values satisfy.

use super::polynomials::{derivative, divide, gcd, product, trimmed};
use super::{Inspect, Ring, scalars};

/// The distinct roots of a polynomial that lie in a ring.
#[derive(Clone, Debug)]
pub struct Roots<E> {
    /// The roots that were found.
    pub found: Vec<E>,
    /// Whether there may be others that a user could mean.
    pub incomplete: bool,
}

/// `f` with each repeated root left once, in characteristic 0.
pub(crate) fn square_free<R: Ring>(ring: &R, f: &[R::Element]) -> Option<Vec<R::Element>> {
    let [quotient, _] = divide(ring, f.to_vec(), &gcd(ring, f.to_vec(), derivative(ring, f))?)?;
    Some(quotient)
}

/// The roots of `f`, if it has at most two distinct ones.
pub(super) fn by_radicals<R: Ring>(ring: &R, f: &[R::Element]) -> Roots<R::Element> {
    let solve = || match &square_free(ring, f)?[..] {
        [b, a] => Some(vec![ring.neg(&ring.div(b, a)?)]),
        [c, b, a] => {
            let root = ring.root(&ring.sub(&ring.mul(b, b), &ring.mul(&ring.integer(4), &ring.mul(a, c))), 2)?;
            [ring.neg(&root), root].iter().map(|root| ring.div(&ring.sub(root, b), &ring.add(a, a))).collect()
        }
        _ => None,
    };
    solve().map_or(Roots { found: Vec::new(), incomplete: true }, |found| Roots { found, incomplete: false })
}

/// The distinct roots of `f` modulo the prime whose little-endian words are `p` (Cantor and Zassenhaus).
pub(crate) fn modulo_prime<R: Ring>(ring: &R, f: &[R::Element], p: &[u64]) -> Vec<R::Element> {
    let is_root = |f: &[R::Element], x: &R::Element| {
        ring.is_zero(&f.iter().rev().fold(ring.zero(), |sum, c| ring.add(&ring.mul(&sum, x), c)))
    };
    if let [p @ ..64] = *p {
        return (0..p as i64).map(|x| ring.integer(x)).filter(|x| is_root(f, x)).collect();
    }
    // Each root is -shift, or makes x + shift a square or not; the factors of the first two kinds split off.
    let (mut found, mut waiting) = (Vec::new(), vec![(f.to_vec(), 0)]);
    while let Some((f, shift)) = waiting.pop() {
        if let [b, a] = &f[..] {
            found.extend(ring.div(&ring.neg(b), a));
        } else if f.len() > 2 {
            found.extend(Some(ring.integer(-shift)).filter(|x| is_root(&f, x)));
            let Some(mut character) = half_power(ring, ring.integer(shift), &f, p) else { continue };
            character.resize(character.len().max(1), ring.zero());
            for sign in [1, -1] {
                let mut difference = character.clone();
                difference[0] = ring.sub(&difference[0], &ring.integer(sign));
                waiting.extend(gcd(ring, f.clone(), trimmed(ring, difference)).map(|factor| (factor, shift + 1)));
            }
        }
    }
    found
}

/// The least root of `a` modulo a prime `p`, given `gcd = u degree` modulo `p - 1` and `power = a^u`.
///
/// The roots are among those of `x^gcd = power`. All are listed, so `gcd` may be at most 1024.
pub(super) fn least_radical<R: Ring<Element: Ord>>(
    ring: &R,
    a: &R::Element,
    degree: u64,
    gcd: u64,
    power: R::Element,
) -> Option<R::Element> {
    let (mut rest, mut radicals) = (usize::try_from(gcd).ok().filter(|&gcd| gcd <= 1024)?, vec![power]);
    // One prime factor at a time, since splitting a polynomial costs the square of its degree.
    while let Some(factor) = (2..=rest).find(|factor| rest % factor == 0) {
        let roots = |radical: &R::Element| {
            let mut binomial = vec![ring.zero(); factor + 1];
            (binomial[0], binomial[factor]) = (ring.neg(radical), ring.one());
            ring.roots(&binomial).found
        };
        (rest, radicals) = (rest / factor, radicals.iter().flat_map(roots).collect());
    }
    radicals.into_iter().filter(|root| scalars::power(ring, root, degree) == *a).min()
}

/// `(x + shift)^((p - 1)/2) mod f`.
fn half_power<R: Ring>(ring: &R, shift: R::Element, f: &[R::Element], p: &[u64]) -> Option<Vec<R::Element>> {
    let times = |a: &[R::Element], b: &[R::Element]| divide(ring, product(ring, a, b), f).map(|[_, rest]| rest);
    let base = [shift, ring.one()];
    (1..64 * p.len()).rev().try_fold(vec![ring.one()], |power, bit| {
        let square = times(&power, &power)?;
        if p[bit / 64] >> (bit % 64) & 1 == 1 { times(&square, &base) } else { Some(square) }
    })
}
