//! Linear passes over coefficients modulo any `p < 2^63`: schoolbook products and scalings.
//!
//! A sum of products is formed twice: exactly modulo `2^64`, and roughly, divided by `p`, in floats.
//! If the rough value is within 1/2 of the truth, subtracting its nearest multiple of `p` from the
//! exact one leaves a remainder in `-p..p`, which 64 bits hold.

use super::middle::{Middle, RUN};
use super::sliding::{Multiplier, slide};
use super::words::Words;
use super::{Modulus, Recurrence, Scaled};

/// The linear loops of one instruction set.
pub trait LinearKernels: Send + Sync {
    /// Sets `out` to the sum of the `terms`, plus itself if `keep`.
    fn combine(&self, modulus: &Modulus, out: &mut [u64], keep: bool, terms: &[Scaled<u64>]);
    /// Multiplies `out` by `factors`, one by one.
    fn scale(&self, modulus: &Modulus, out: &mut [u64], factors: &[u64]);
    /// Sets `out[i]` to `(first + i) values[i]`, for indices below `2^48`.
    fn scale_by_index(&self, modulus: &Modulus, out: &mut [u64], values: &[u64], first: u64);
    /// `Σ a[i] b[len - 1 - i]`, for values and lengths below `2^32`.
    fn dot(&self, a: &[u64], b: &[u64]) -> u128;
    /// See [`super::spreading`].
    fn spread(&self, modulus: &Modulus, out: &mut [u64], rule: &Recurrence<u64>);
    /// Whether [`LinearKernels::slide`] is faster than scalar sums.
    fn slides(&self, modulus: &Modulus) -> bool;
    /// Sets `out[k]` to `Σ multipliers[i] values[k + len - 1 - i]`, for at most a tile, all of which is read.
    fn slide(&self, modulus: &Modulus, out: &mut [u64], multipliers: &[Multiplier], values: &[u64]);
    /// See [`super::middle::narrow`].
    fn middle(&self, modulus: &Modulus, out: &mut [u64; RUN], parts: &[Middle]);
}

/// The most terms in one pass. With factors up to `2^31`, the rough sum stays below `2^37`.
const BATCH: usize = 32;

/// A sum, exactly modulo `2^64` and roughly in floats.
#[derive(Clone, Copy)]
pub(super) struct Sum<W: Words>(pub W::Integers, pub W::Floats);

#[derive(Clone, Copy)]
pub(super) struct Reducer<W: Words> {
    words: W,
    p: W::Integers,
    reciprocal: W::Floats,
}

impl<W: Words> Reducer<W> {
    #[cfg_attr(optimised, inline(always))]
    pub fn new(words: W, modulus: &Modulus) -> Self {
        Reducer { words, p: words.integers(modulus.value()), reciprocal: words.floats(modulus.reciprocal()) }
    }

    #[cfg_attr(optimised, inline(always))]
    pub fn zero(self) -> Sum<W> {
        Sum(self.words.integers(0), self.words.floats(0.0))
    }

    #[cfg_attr(optimised, inline(always))]
    pub fn shadowed(self, a: W::Integers) -> Sum<W> {
        Sum(a, self.words.to_floats(a))
    }

    #[cfg_attr(optimised, inline(always))]
    fn constant(self, value: i64) -> Sum<W> {
        Sum(self.words.integers(value as u64), self.words.floats(value as f64))
    }

    #[cfg_attr(optimised, inline(always))]
    pub fn mul_add(self, sum: Sum<W>, a: Sum<W>, b: Sum<W>) -> Sum<W> {
        Sum(self.words.plus(sum.0, self.words.times(a.0, b.0)), self.words.fma(a.1, b.1, sum.1))
    }

    #[cfg_attr(optimised, inline(always))]
    pub fn reduce(self, sum: Sum<W>) -> W::Integers {
        let words = self.words;
        let quotient = words.round(words.fma(sum.1, self.reciprocal, words.floats(0.0)));
        words.lift(words.minus(sum.0, words.times(quotient, self.p)), self.p)
    }

    /// `high × 2^32 + low`, reduced.
    #[cfg_attr(optimised, inline(always))]
    pub fn reduce_halves(self, low: Sum<W>, high: Sum<W>) -> W::Integers {
        let (words, high) = (self.words, self.shadowed(self.reduce(high)));
        let rough = words.fma(high.1, words.floats((1u64 << 32) as f64), low.1);
        self.reduce(Sum(words.plus(words.raise(high.0), low.0), rough))
    }

    /// The residue of a sum below `2^48 p`, given modulo `2^64` and as the sum of its terms' high halves.
    #[cfg_attr(optimised, inline(always))]
    pub fn reduce_split(self, wrapped: W::Integers, high: W::Integers) -> W::Integers {
        let (words, low) = (self.words, self.words.minus(wrapped, self.words.raise(high)));
        self.reduce(Sum(
            wrapped,
            words.fma(words.to_floats(high), words.floats((1u64 << 32) as f64), words.to_floats(low)),
        ))
    }

    /// One batch of [`LinearKernels::combine`], whose centred factors are split at bit 32 if `SPLIT`.
    #[cfg_attr(optimised, inline(always))]
    fn combine<const SPLIT: bool>(self, out: &mut [u64], keep: bool, terms: &[Scaled<u64>], factors: &[[i64; 2]]) {
        const T: usize = 4;
        let (words, width) = (self.words, W::WIDTH);
        for (index, out) in out.chunks_mut(T * width).enumerate() {
            let (mut low, mut high) = ([self.zero(); T], [self.zero(); T]);
            if keep {
                for (low, tile) in low.iter_mut().zip(self.tile::<T>(out, 0)) {
                    *low = self.shadowed(tile);
                }
            }
            for (term, factor) in terms.iter().zip(factors) {
                let start = (index * T * width) as isize - term.start as isize;
                if start >= term.values.len() as isize || start <= -((T * width) as isize) {
                    continue;
                }
                let tile = self.tile::<T>(term.values, start);
                for k in 0..T {
                    let values = self.shadowed(tile[k]);
                    low[k] = self.mul_add(low[k], values, self.constant(factor[0]));
                    if SPLIT {
                        high[k] = self.mul_add(high[k], values, self.constant(factor[1]));
                    }
                }
            }
            for k in 0..T {
                if let Some(out) = out.get_mut(k * width..) {
                    words.store(out, if SPLIT { self.reduce_halves(low[k], high[k]) } else { self.reduce(low[k]) });
                }
            }
        }
    }

    /// Adds `values` to `out`, which needs no quotient.
    #[cfg_attr(optimised, inline(always))]
    fn add(self, out: &mut [u64], values: &[u64]) {
        let words = self.words;
        for (out, values) in out.chunks_mut(W::WIDTH).zip(values.chunks(W::WIDTH)) {
            let sum = words.plus(words.minus(self.head(out), self.p), self.head(values));
            words.store(out, words.lift(sum, self.p));
        }
    }

    #[cfg_attr(optimised, inline(always))]
    fn tile<const T: usize>(self, values: &[u64], start: isize) -> [W::Integers; T] {
        let mut tile = [self.p; T];
        if let Some(values) = values.get(start as usize..).and_then(|rest| rest.get(..T * W::WIDTH)) {
            for (k, vector) in tile.iter_mut().enumerate() {
                *vector = self.words.load(&values[k * W::WIDTH..]);
            }
        } else {
            for (k, vector) in tile.iter_mut().enumerate() {
                *vector = self.words.load_padded(values, start + (k * W::WIDTH) as isize);
            }
        }
        tile
    }

    #[cfg_attr(optimised, inline(always))]
    fn head(self, values: &[u64]) -> W::Integers {
        self.tile::<1>(values, 0)[0]
    }
}

impl<W: Words> LinearKernels for W {
    fn combine(&self, modulus: &Modulus, out: &mut [u64], keep: bool, terms: &[Scaled<u64>]) {
        if terms.is_empty() && !keep {
            out.fill(0);
        }
        if keep && let [Scaled { factor: 1, values, start }] = terms {
            return self.enter(
                #[cfg_attr(optimised, inline(always))]
                || Reducer::new(*self, modulus).add(out.get_mut(*start..).unwrap_or_default(), values),
            );
        }
        for (index, batch) in terms.chunks(BATCH).enumerate() {
            let mut factors = [[0; 2]; BATCH];
            for (factor, term) in factors.iter_mut().zip(batch) {
                let centred = modulus.centred(term.factor);
                let low = i64::from(centred as i32);
                *factor = [low, (centred - low) >> 32];
            }
            let (keep, split) = (keep || index > 0, factors[..batch.len()].iter().any(|factor| factor[1] != 0));
            self.enter(
                #[cfg_attr(optimised, inline(always))]
                || match split {
                    true => Reducer::new(*self, modulus).combine::<true>(out, keep, batch, &factors),
                    false => Reducer::new(*self, modulus).combine::<false>(out, keep, batch, &factors),
                },
            );
        }
    }

    fn scale(&self, modulus: &Modulus, out: &mut [u64], factors: &[u64]) {
        self.enter(
            #[cfg_attr(optimised, inline(always))]
            || {
                let (words, field, small) = (*self, Reducer::new(*self, modulus), modulus.value() < 1 << 48);
                for (out, factors) in out.chunks_mut(W::WIDTH).zip(factors.chunks(W::WIDTH)) {
                    let (a, b) = (field.shadowed(field.head(out)), field.head(factors));
                    let product = if small {
                        field.reduce(field.mul_add(field.zero(), a, field.shadowed(b)))
                    } else {
                        let high = words.high(b);
                        let low = field.mul_add(field.zero(), a, field.shadowed(words.minus(b, words.raise(high))));
                        field.reduce_halves(low, field.mul_add(field.zero(), a, field.shadowed(high)))
                    };
                    words.store(out, product);
                }
            },
        );
    }

    fn scale_by_index(&self, modulus: &Modulus, out: &mut [u64], values: &[u64], first: u64) {
        self.enter(
            #[cfg_attr(optimised, inline(always))]
            || {
                let (words, field) = (*self, Reducer::new(*self, modulus));
                let mut index = words.plus(words.load(&[0, 1, 2, 3, 4, 5, 6, 7]), words.integers(first));
                for (out, values) in out.chunks_mut(W::WIDTH).zip(values.chunks(W::WIDTH)) {
                    let product =
                        field.mul_add(field.zero(), field.shadowed(field.head(values)), field.shadowed(index));
                    words.store(out, field.reduce(product));
                    index = words.plus(index, words.integers(W::WIDTH as u64));
                }
            },
        );
    }

    fn spread(&self, modulus: &Modulus, out: &mut [u64], rule: &Recurrence<u64>) {
        self.enter(
            #[cfg_attr(optimised, inline(always))]
            || super::spreading::spread(*self, modulus, out, rule),
        );
    }

    fn slides(&self, modulus: &Modulus) -> bool {
        W::WIDTH >= if modulus.value() >> 32 == 0 { 2 } else { 8 }
    }

    fn slide(&self, modulus: &Modulus, out: &mut [u64], multipliers: &[Multiplier], values: &[u64]) {
        self.enter(
            #[cfg_attr(optimised, inline(always))]
            || match (modulus.value() >> 32, out.len() <= W::WIDTH) {
                (0, _) => slide::<W, false, 2>(*self, modulus, out, multipliers, values),
                (_, false) => slide::<W, true, 2>(*self, modulus, out, multipliers, values),
                (_, true) => slide::<W, true, 1>(*self, modulus, out, multipliers, values),
            },
        );
    }

    fn middle(&self, modulus: &Modulus, out: &mut [u64; RUN], parts: &[Middle]) {
        self.enter(
            #[cfg_attr(optimised, inline(always))]
            || super::middle::narrow(*self, modulus, out, parts),
        );
    }

    fn dot(&self, a: &[u64], b: &[u64]) -> u128 {
        self.enter(
            #[cfg_attr(optimised, inline(always))]
            || {
                // The high halves add up exactly, and with the wrapped total they give the low halves.
                let words = *self;
                let (mut wrapped, mut high) = (words.integers(0), words.integers(0));
                let (a, b) = (a.chunks_exact(W::WIDTH), b.rchunks_exact(W::WIDTH));
                let rest = a.remainder().iter().zip(b.remainder().iter().rev());
                let rest: u128 = rest.map(|(a, b)| u128::from(a * b)).sum();
                for (a, b) in a.zip(b) {
                    let product = words.times_low(words.load(a), words.load_reversed(b));
                    (wrapped, high) = (words.plus(wrapped, product), words.plus(high, words.high(product)));
                }
                let high = words.total(high);
                (u128::from(high) << 32) + u128::from(words.total(wrapped).wrapping_sub(high << 32)) + rest
            },
        )
    }
}
