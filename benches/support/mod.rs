//! Rings and timing for the benchmarks that compare algorithms.

use std::time::{Duration, Instant};

use odeseries::Ring;
use odeseries_runtime::internals::{Backend, Cutoffs};

/// A prime field as a user would write it, with the required methods only, and given cut-offs.
#[derive(Clone, Debug)]
pub struct Scalar(pub Cutoffs);

const P: u64 = 4_294_967_291;

impl PartialEq for Scalar {
    fn eq(&self, _: &Scalar) -> bool {
        true
    }
}

impl Ring for Scalar {
    type Element = u64;

    fn integer(&self, value: i64) -> u64 {
        value.rem_euclid(P as i64) as u64
    }

    fn add(&self, a: &u64, b: &u64) -> u64 {
        (a + b).min((a + b).wrapping_sub(P))
    }

    fn sub(&self, a: &u64, b: &u64) -> u64 {
        self.add(a, &(P - b))
    }

    fn mul(&self, a: &u64, b: &u64) -> u64 {
        a * b % P
    }

    fn inverse(&self, a: &u64) -> Option<u64> {
        let step = |power, bit: u32| self.mul(&self.mul(&power, &power), if (P - 2) >> bit & 1 == 1 { a } else { &1 });
        (*a != 0).then(|| (0..32).rev().fold(1, step))
    }

    #[inline]
    fn is_exact(&self) -> bool {
        true
    }

    #[inline(always)]
    fn backend() -> impl Backend<Self> {
        Hooks
    }
}

struct Hooks;

impl Backend<Scalar> for Hooks {
    fn cutoffs(&self, ring: &Scalar) -> Cutoffs {
        ring.0
    }
}

/// `len` elements of a finite ring that are soon of full size.
pub fn dense<R: Ring>(ring: &R, len: usize) -> Vec<R::Element> {
    let next = |a: &R::Element| Some(ring.add(&ring.mul(a, a), &ring.integer(7)));
    std::iter::successors(Some(ring.integer(3)), next).skip(12).take(len).collect()
}

/// The best time in seconds of each of `count` jobs. They take turns, so that a busy spell slows all alike.
pub fn race(count: usize, budget: Duration, mut job: impl FnMut(usize)) -> Vec<f64> {
    let (start, mut best, mut rounds) = (Instant::now(), vec![f64::MAX; count], 0);
    while rounds < 2 || start.elapsed() < budget {
        for (index, best) in best.iter_mut().enumerate() {
            let begun = Instant::now();
            job(index);
            *best = best.min(begun.elapsed().as_secs_f64());
        }
        rounds += 1;
    }
    best
}
