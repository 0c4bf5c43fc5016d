//! Short polynomials over a field, from the constant term up, by quadratic methods.

use super::{Bulk, Ring, scalars};

/// `f` without its trailing zeros.
pub fn trimmed<R: Ring>(ring: &R, mut f: Vec<R::Element>) -> Vec<R::Element> {
    f.truncate(scalars::trimmed(ring, &f).len());
    f
}

/// The quotient and the remainder of `f` by a trimmed `g` over a field.
pub fn divide<R: Ring>(ring: &R, mut f: Vec<R::Element>, g: &[R::Element]) -> Option<[Vec<R::Element>; 2]> {
    let (lead, rest) = g.split_last()?;
    let (inverse, mut quotient) = (ring.inverse(lead)?, Vec::new());
    while f.len() >= g.len() {
        let factor = ring.mul(&f.pop()?, &inverse);
        for (f, g) in f.iter_mut().rev().zip(rest.iter().rev()) {
            *f = scalars::cancelling_sum(ring, f, &ring.neg(&ring.mul(&factor, g)));
        }
        quotient.push(factor);
    }
    quotient.reverse();
    Some([quotient, trimmed(ring, f)])
}

/// A greatest common divisor of trimmed polynomials.
pub fn gcd<R: Ring>(ring: &R, mut f: Vec<R::Element>, mut g: Vec<R::Element>) -> Option<Vec<R::Element>> {
    while !g.is_empty() {
        let [_, rest] = divide(ring, f, &g)?;
        (f, g) = (g, rest);
    }
    Some(f)
}

/// `f g`.
pub fn product<R: Ring>(ring: &R, f: &[R::Element], g: &[R::Element]) -> Vec<R::Element> {
    let len = if f.is_empty() || g.is_empty() { 0 } else { f.len() + g.len() - 1 };
    (0..len).map(|degree| scalars::coefficient(ring, degree, f, g)).collect()
}

/// `f + g`, trimmed.
pub fn sum<R: Ring>(ring: &R, f: &[R::Element], g: &[R::Element]) -> Vec<R::Element> {
    let (mut longer, shorter) = if f.len() >= g.len() { (f.to_vec(), g) } else { (g.to_vec(), f) };
    longer.iter_mut().zip(shorter).for_each(|(a, b)| *a = ring.add(a, b));
    trimmed(ring, longer)
}

/// `f'`, trimmed.
pub fn derivative<R: Ring>(ring: &R, f: &[R::Element]) -> Vec<R::Element> {
    let f = f.get(1..).unwrap_or_default();
    let mut derivative = f.to_vec();
    ring.scale_by_index(&mut derivative, f, 1);
    trimmed(ring, derivative)
}

/// `f(x + shift)`.
pub fn shifted<R: Ring>(ring: &R, mut f: Vec<R::Element>, shift: &R::Element) -> Vec<R::Element> {
    for low in 0..f.len() {
        for index in (low + 1..f.len()).rev() {
            f[index - 1] = ring.add(&f[index - 1], &ring.mul(shift, &f[index]));
        }
    }
    f
}
