//! The sizes of numbers in any ring that rounds, found by its arithmetic where the ring does not give them.

use std::any::Any;
use std::iter::successors;

use super::{Inspect, NumRing, Ring};

/// Powers of two are tried up to 2^(2^15), which bounds the work in a ring that never rounds a sum.
const SQUARINGS: usize = 16;
/// More halvings than take the largest `f64` to zero.
const MOST_HALVINGS: usize = 2200;

/// Measures the elements of one ring.
pub struct Gauge<'a, R: Ring> {
    ring: &'a R,
    bits: f64,
    method: Method<R::Element>,
}

enum Method<E> {
    /// Floating point: a large number absorbs a small one that is added to it.
    Absorption {
        /// Near 1, and with no short expansion.
        full: E,
        /// The largest power of two that `full` absorbs.
        speck: E,
        /// `2^(2^j)` and its inverse.
        steps: Vec<[E; 2]>,
    },
    /// Fixed point and intervals: halving a number ends in one that halving does not change.
    Underflow { half: E, halvings_of_one: usize },
    /// Neither happens, so all numbers but 0 have size 1.
    Blind,
}

impl<'a, R: Ring> Gauge<'a, R> {
    /// Costs a few operations for each bit of precision.
    pub fn new(ring: &'a R) -> Self {
        let usual = f64::MANTISSA_DIGITS as usize;
        let (bits, method) = absorption(ring)
            .or_else(|| {
                let half = ring.inverse(&ring.integer(2))?;
                let halvings_of_one = halvings(ring, &ring.one(), &half)?;
                Some((halvings_of_one.min(usual), Method::Underflow { half, halvings_of_one }))
            })
            .unwrap_or((usual, Method::Blind));
        Gauge { ring, bits: bits as f64, method }
    }

    /// The bits of precision: about 53 for `f64`.
    pub fn bits(&self) -> f64 {
        self.bits
    }

    /// `log2 |a|`, to within 3. As a logarithm it serves numbers beyond the range of `f64` too.
    pub fn log_size(&self, a: &R::Element) -> f64 {
        let ring = self.ring;
        if let Some(size) =
            ring.magnitude(a).or_else(|| primitive::<R, f64>(ring, a)).or_else(|| primitive::<R, f32>(ring, a))
        {
            return if size.is_nan() { f64::INFINITY } else { size.log2() };
        }
        match &self.method {
            _ if ring.is_zero(a) => f64::NEG_INFINITY,
            Method::Absorption { .. } if !is_finite(ring, a) => f64::INFINITY,
            Method::Absorption { full, speck, steps } => {
                // Only a real part absorbs, and a complex number or its square has a large one.
                let is_large = |b: &R::Element| {
                    [full, &ring.mul(full, b)]
                        .map(|c| ring.mul(b, c))
                        .iter()
                        .any(|c| !is_finite(ring, c) || absorbs(ring, c, speck))
                };
                let (large, mut b, mut distance) = (is_large(a), a.clone(), 0.0);
                // Twice each, since subnormal numbers lie further from 1 than all the steps together go.
                for (step, j) in steps.iter().zip(0..SQUARINGS as i32).rev().flat_map(|step| [step; 2]) {
                    let nearer = ring.mul(&b, &step[usize::from(large)]);
                    if is_large(&nearer) == large {
                        (b, distance) = (nearer, distance + 2f64.powi(j));
                    }
                }
                if large { distance } else { -1.0 - distance }
            }
            Method::Underflow { half, halvings_of_one } => {
                halvings(ring, a, half).map_or(f64::INFINITY, |count| count as f64 - *halvings_of_one as f64)
            }
            Method::Blind => 0.0,
        }
    }
}

/// The size of `a`, if the ring is that of the primitive type `T`.
fn primitive<R: Ring, T: Any + Copy + Into<f64>>(ring: &R, a: &R::Element) -> Option<f64> {
    (ring as &dyn Any).downcast_ref::<NumRing<T>>()?;
    (a as &dyn Any).downcast_ref::<T>().map(|&a| a.into().abs())
}

fn is_finite<R: Ring>(ring: &R, a: &R::Element) -> bool {
    ring.is_zero(&ring.sub(a, a))
}

fn absorbs<R: Ring>(ring: &R, a: &R::Element, speck: &R::Element) -> bool {
    ring.add(a, speck) == *a
}

fn absorption<R: Ring>(ring: &R) -> Option<(usize, Method<R::Element>)> {
    let (full, half) = (ring.div(&ring.integer(103), &ring.integer(101))?, ring.inverse(&ring.integer(2))?);
    let squares = |first: &R::Element| successors(Some(first.clone()), |a| Some(ring.mul(a, a))).take(SQUARINGS);
    let j = squares(&half).take_while(|a| !ring.is_zero(a)).position(|a| absorbs(ring, &full, &a))?;
    let mut halves = successors(Some(half.clone()), |a| Some(ring.mul(a, &half))).zip(1..=2 << j);
    let (speck, bits) = halves.find(|(a, _)| absorbs(ring, &full, a))?;
    let steps = squares(&ring.integer(2))
        .zip(squares(&half))
        .take_while(|(up, down)| is_finite(ring, up) && !ring.is_zero(down));
    Some((bits, Method::Absorption { full, speck, steps: steps.map(Into::into).collect() }))
}

fn halvings<R: Ring>(ring: &R, a: &R::Element, half: &R::Element) -> Option<usize> {
    let halved = |b: &R::Element| Some(ring.mul(b, half)).filter(|next| next != b);
    Some(successors(halved(a), halved).take(MOST_HALVINGS).count()).filter(|&count| count < MOST_HALVINGS)
}
