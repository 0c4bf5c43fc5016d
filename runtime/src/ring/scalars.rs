//! Arithmetic that any ring gets from its required methods.

use super::{Bulk, Inspect, Ring};
use crate::Function;
use crate::kernels::{Recurrence, Scaled};

/// [`Bulk::combine`], one coefficient at a time.
pub fn combine<R: Ring>(ring: &R, out: &mut [R::Element], keep: bool, terms: &[Scaled<R::Element>]) {
    if !keep {
        out.fill(ring.zero());
    }
    let (one, minus_one) = (ring.one(), ring.integer(-1));
    for term in terms {
        let pairs = out.iter_mut().skip(term.start).zip(term.values);
        if term.factor == one {
            pairs.for_each(|(out, value)| *out = ring.add(out, value));
        } else if term.factor == minus_one {
            pairs.for_each(|(out, value)| *out = ring.sub(out, value));
        } else {
            pairs.for_each(|(out, value)| *out = ring.add(out, &ring.mul(&term.factor, value)));
        }
    }
}

/// [`Bulk::schoolbook`], as a sum of shifted copies of `g`.
pub fn shifted_copies<R: Ring>(ring: &R, out: &mut [R::Element], from: usize, f: &[R::Element], g: &[R::Element]) {
    let terms: Vec<_> = f.iter().enumerate().map(|(shift, c)| Scaled::new(c.clone(), shift, g).from(from)).collect();
    ring.combine(out, false, &terms);
}

/// [`Bulk::scale`], one coefficient at a time.
pub fn scale<R: Ring>(ring: &R, out: &mut [R::Element], factors: &[R::Element]) {
    out.iter_mut().zip(factors).for_each(|(out, factor)| *out = ring.mul(out, factor));
}

/// [`Bulk::scale_by_index`], one coefficient at a time.
pub fn scale_by_index<R: Ring>(ring: &R, out: &mut [R::Element], values: &[R::Element], first: usize) {
    for ((out, value), index) in out.iter_mut().zip(values).zip(first..) {
        *out = ring.mul(value, &ring.integer(index as i64));
    }
}

/// The coefficient of `x^index` in `f g`. A square takes half the products.
#[cfg_attr(optimised, inline(always))]
pub fn coefficient<R: Ring>(ring: &R, index: usize, f: &[R::Element], g: &[R::Element]) -> R::Element {
    let (first, end) = ((index + 1).saturating_sub(g.len()), f.len().min(index + 1));
    if first >= end {
        return ring.zero();
    }
    if !std::ptr::eq(f, g) {
        return ring.dot(&f[first..end], &g[index + 1 - end..=index - first]);
    }
    let pairs = (end - first) / 2;
    let half = ring.dot(&f[first..first + pairs], &f[end - pairs..end]);
    let sum = ring.add(&half, &half);
    if index.is_multiple_of(2) { ring.add(&sum, &ring.mul(&f[index / 2], &f[index / 2])) } else { sum }
}

/// [`Bulk::recur`], one sum at a time.
pub fn recur<R: Ring>(ring: &R, w: &mut [R::Element], rule: &Recurrence<R::Element>) {
    for t in 1..w.len() {
        let known = coefficient(ring, t, rule.factor.unwrap_or(&w[..t]), &w[..t]);
        let rest = rule.source.get(t).map_or_else(|| ring.neg(&known), |source| ring.sub(source, &known));
        w[t] = ring.mul(&rest, &rule.scales[t.min(rule.scales.len() - 1)]);
    }
}

/// The image of an integer of any primitive width.
pub fn wide_integer<R: Ring>(ring: &R, value: i128) -> R::Element {
    match i64::try_from(value) {
        Ok(value) => ring.integer(value),
        Err(_) => {
            let high = ring.mul(&wide_integer(ring, value >> 62), &ring.integer(1 << 62));
            ring.add(&high, &ring.integer((value & ((1 << 62) - 1)) as i64))
        }
    }
}

/// `numerator / denominator`, if the denominator has an inverse.
pub fn ratio<R: Ring>(ring: &R, numerator: i128, denominator: i128) -> Option<R::Element> {
    let numerator = wide_integer(ring, numerator);
    if denominator == 1 { Some(numerator) } else { ring.div(&numerator, &wide_integer(ring, denominator)) }
}

/// `base^exponent`.
pub fn power<R: Ring>(ring: &R, base: &R::Element, exponent: u64) -> R::Element {
    (0..u64::BITS - exponent.leading_zeros()).rev().fold(ring.one(), |power, bit| {
        let square = ring.mul(&power, &power);
        if exponent >> bit & 1 == 1 { ring.mul(&square, base) } else { square }
    })
}

/// `k (k - 1) ... (k - count + 1)`, the factor that `count` derivatives put on `x^k`.
pub fn falling<R: Ring>(ring: &R, k: usize, count: usize) -> R::Element {
    (0..count).fold(ring.one(), |product, i| ring.mul(&product, &ring.integer(k as i64 - i as i64)))
}

/// The part of a float that the few dozen roundings on the way to it may have spoilt: 2^-46.
pub const NOISE: f64 = 64.0 * f64::EPSILON;

/// The part of a given value by which it may miss the one that the equation asks for.
pub const FIT: f64 = 1e-11;

/// Whether the ring rounds, and `small` is at most this `part` of `large`, or as many last places in another precision.
pub fn is_negligible<R: Ring>(ring: &R, small: &R::Element, large: &R::Element, part: f64) -> bool {
    match (ring.magnitude(small), ring.magnitude(large)) {
        _ if ring.is_exact() => false,
        (Some(small), Some(large)) => small.is_finite() && small <= part * large,
        _ => {
            let places = ring.integer(((2.0 * part / f64::EPSILON) as i64).min(1 << 10));
            ring.div(small, &places).is_some_and(|trace| ring.add(large, &trace) == *large)
        }
    }
}

/// `a + b`, but exactly zero if all that is left of them is [`NOISE`].
///
/// Decisions about singular points rest on what vanishes, so in floats they are made on such sums.
pub fn cancelling_sum<R: Ring>(ring: &R, a: &R::Element, b: &R::Element) -> R::Element {
    let sum = ring.add(a, b);
    if !ring.is_exact() && is_negligible(ring, &sum, a, NOISE) { ring.zero() } else { sum }
}

/// The roots that every ring has.
pub fn trivial_root<R: Ring>(ring: &R, a: &R::Element, degree: u64) -> Option<R::Element> {
    (degree == 1 || ring.is_zero(a) || *a == ring.one()).then(|| a.clone())
}

/// The value of a function that every ring has.
pub fn trivial_value<R: Ring>(ring: &R, function: Function, a: &R::Element) -> Option<R::Element> {
    let (argument, value) = function.exact_point();
    (*a == ring.integer(argument)).then(|| ring.integer(value))
}

/// `f` without its trailing zeros.
pub fn trimmed<'a, R: Ring>(ring: &R, f: &'a [R::Element]) -> &'a [R::Element] {
    &f[..f.iter().rposition(|c| !ring.is_zero(c)).map_or(0, |last| last + 1)]
}
