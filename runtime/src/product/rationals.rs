//! Products of series of fractions, through word primes.

use crate::ring::rationals::{Reducer, lift_one};
use crate::{Rational, Rationals, Ring, Zp};

/// Below this many terms in a factor or in the window, setting up primes costs more than it saves.
const SHORT: usize = 24;

/// The type of [`window`].
pub(super) type Window<E> = fn(usize, usize, &[E], &[E]) -> Option<Vec<E>>;

/// The `len` coefficients of `f g` from `from` on, through word primes, if that pays.
pub(super) fn window(len: usize, from: usize, f: &[Rational], g: &[Rational]) -> Option<Vec<Rational>> {
    let weight = |f: &[Rational]| f.iter().filter(|c| !Rationals.is_zero(c)).count();
    if len.min(f.len()).min(g.len()) < SHORT || weight(f).min(weight(g)) < 2 {
        return None;
    }
    lift_one(|prime| {
        let (ring, reducer, mut out) = (Zp::new(prime.value())?, Reducer::new(prime), vec![0; len]);
        Ok(reducer.all(f).and_then(|left| {
            let right = if std::ptr::eq(f, g) { None } else { Some(reducer.all(g)?) };
            super::window(&ring, &mut out, from, &left, right.as_ref().unwrap_or(&left));
            Some(out)
        }))
    })
}
