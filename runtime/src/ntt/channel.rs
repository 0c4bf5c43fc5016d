//! The transform modulo one prime: a recursion down to cache-sized leaves, whole or truncated.

use super::{Constant, Prime, twiddles};
use crate::kernels::{Input, TransformKernels};
use crate::parallel;
use crate::product::Summand;

/// The most words in a leaf: 16 KiB, half the smallest first-level cache that we tune for.
const LEAF: usize = 2048;
const _: () = assert!(LEAF <= 1 << twiddles::FIRST);

/// One prime and its kernels. Lengths are in words.
#[derive(Clone, Copy)]
pub(super) struct Channel<'a> {
    pub kernels: &'a dyn TransformKernels,
    pub prime: &'a Prime,
}

/// Where an inverse transform finds its input.
#[derive(Clone, Copy)]
pub(super) struct Source<'a> {
    pub summands: &'a [Summand<'a>],
    /// The word of the spectra that the block starts at.
    pub offset: usize,
    /// Whether the block lies in the upper half.
    pub upper: bool,
}

impl Source<'_> {
    fn skip(self, words: usize) -> Self {
        Source { offset: self.offset + words, ..self }
    }
}

impl Channel<'_> {
    /// The first `needed` words of the lower or `upper` half of the transform of `coefficients`.
    pub fn forward_half(self, half: &mut [u64], coefficients: &[u64], input: Input, upper: bool, needed: usize) {
        self.kernels.load(self.prime, half, coefficients, input, upper);
        self.forward(half, upper.into(), needed);
    }

    fn forward(self, data: &mut [u64], block: usize, needed: usize) {
        let len = data.len();
        if needed < len {
            let (low, high) = data.split_at_mut(len / 2);
            self.kernels.forward_radix2(self.prime, low, high, block);
            self.forward(low, 2 * block, needed);
            if needed > len / 2 {
                self.forward(high, 2 * block + 1, needed - len / 2);
            }
        } else if len <= LEAF {
            self.kernels.forward_leaf(self.prime, data, block);
        } else {
            self.kernels.forward_radix4(self.prime, data, block);
            let quarters = data.chunks_mut(len / 4).enumerate();
            parallel::for_each(len / 4, quarters, |(index, quarter)| self.forward(quarter, 4 * block + index, len));
        }
    }

    /// Sets `data` to the sum of the source, a leaf at a time.
    pub fn sum(self, data: &mut [u64], source: Source) {
        for (index, leaf) in data.chunks_mut(LEAF).enumerate() {
            self.kernels.sum(self.prime, leaf, source.offset + index * LEAF, source.summands, source.upper);
        }
    }

    /// The coefficients of a block, times their number. Each leaf is summed just before its first pass.
    pub fn inverse(self, data: &mut [u64], block: usize, source: Source) {
        let len = data.len();
        if len <= LEAF {
            self.sum(data, source);
            self.kernels.inverse_leaf(self.prime, data, block);
        } else {
            parallel::for_each(len / 4, data.chunks_mut(len / 4).enumerate(), |(index, quarter)| {
                self.inverse(quarter, 4 * block + index, source.skip(index * len / 4));
            });
            self.kernels.inverse_radix4(self.prime, data, block);
        }
    }

    /// Van der Hoeven's truncated inverse: from the first `known` words of the source and the scaled
    /// coefficients in the rest of `data`, finds the first `known` words of scaled coefficients.
    pub fn inverse_truncated(self, data: &mut [u64], block: usize, source: Source, known: usize) {
        if known == data.len() {
            return self.inverse(data, block, source);
        }
        let (half, modulus) = (data.len() / 2, &self.prime.scaler.modulus);
        let (low, high) = data.split_at_mut(half);
        let w = self.prime.forward.get(block);
        if known > half {
            let rest = known - half;
            self.inverse(low, 2 * block, source);
            self.mix(&mut low[rest..], &mut high[rest..], [[2, modulus.neg(w)], [1, modulus.neg(w)]]);
            self.inverse_truncated(high, 2 * block + 1, source.skip(half), rest);
            self.kernels.inverse_radix2(self.prime, &mut low[..rest], &mut high[..rest], block);
        } else {
            let one_half = modulus.value().div_ceil(2);
            self.mix(&mut low[known..], &mut high[known..], [[one_half, modulus.mul(one_half, w)], [0, 1]]);
            self.inverse_truncated(low, 2 * block, source, known);
            self.mix(&mut low[..known], &mut high[..known], [[2, modulus.neg(w)], [0, 1]]);
        }
    }

    fn mix(self, low: &mut [u64], high: &mut [u64], matrix: [[u64; 2]; 2]) {
        let matrix: [[Constant; 2]; 2] = matrix.map(|row| row.map(|entry| self.prime.scaler.constant(entry)));
        self.kernels.mix(self.prime, low, high, matrix);
    }
}
