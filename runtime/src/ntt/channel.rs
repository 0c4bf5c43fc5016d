//! The transform modulo one prime: a recursion down to cache-sized leaves, whole or truncated.

use crate::kernels::{Aligned, Input, Mix, Prime, Summand, TransformKernels, twiddles};
use crate::threads;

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
    /// The word of the spectra that the block starts at, and the one that the prime's upper half does.
    pub offset: usize,
    pub upper: usize,
}

/// The other factor of a product.
#[derive(Clone, Copy)]
pub(super) enum Factor<'a> {
    Spectrum(&'a [u64]),
    Coefficients(&'a [u64]),
}

/// A block of the other factor: transformed already, or on its way down with the first.
enum Partner<'a> {
    Transformed(&'a [u64]),
    Alongside(&'a mut [u64]),
}

impl<'a> Partner<'a> {
    fn chunks(self, len: usize) -> impl Iterator<Item = Partner<'a>> {
        let (transformed, alongside) = match self {
            Partner::Transformed(factor) => (factor, &mut [][..]),
            Partner::Alongside(factor) => (&[][..], factor),
        };
        transformed.chunks(len).map(Partner::Transformed).chain(alongside.chunks_mut(len).map(Partner::Alongside))
    }
}

impl Source<'_> {
    fn skip(self, words: usize) -> Self {
        Source { offset: self.offset + words, ..self }
    }
}

impl Channel<'_> {
    /// Runs `task` on the two halves of a transform, blocks 0 and 1, with the first block and the number
    /// that it covers: on both at once if they make one leaf and need not be kept `apart`, so that short transforms take few calls.
    #[inline]
    fn by_halves(data: &mut [u64], apart: bool, task: impl Fn(&mut [u64], [usize; 2]) + Sync) {
        let half = data.len() / 2;
        if data.len() <= LEAF && !apart {
            task(data, [0, 2]);
        } else {
            threads::for_each(half, data.chunks_mut(half).enumerate(), |(index, data)| task(data, [index, 1]));
        }
    }

    /// Loads a leaf, or any longer half along with its first two levels, and says whether it did the latter.
    fn load(self, data: &mut [u64], coefficients: &[u64], input: Input, blocks: [usize; 2], split: bool) -> bool {
        if split || data.len() > LEAF {
            self.kernels.load_radix4(self.prime, data, coefficients, input, blocks[0]);
            return true;
        }
        self.kernels.load(self.prime, data, coefficients, input, blocks);
        false
    }

    /// At least the first `needed` words of the transform of `coefficients`, which is more than half.
    pub fn forward(self, data: &mut [u64], coefficients: &[u64], input: Input, needed: usize) {
        Self::by_halves(data, needed < data.len(), |data, blocks| {
            let needed = needed - blocks[0] * data.len();
            match self.load(data, coefficients, input, blocks, needed < data.len()) {
                true => self.descend(data, blocks[0], needed),
                false => self.kernels.forward_leaf(self.prime, data, blocks),
            }
        });
    }

    /// Finishes those quarters of a block that are needed.
    fn descend(self, data: &mut [u64], block: usize, needed: usize) {
        let len = data.len() / 4;
        threads::for_each(len, data.chunks_mut(len).take(needed.div_ceil(len)).enumerate(), |(index, data)| {
            if len <= LEAF {
                return self.kernels.forward_leaf(self.prime, data, [4 * block + index, 1]);
            }
            self.kernels.forward_radix4(self.prime, data, 4 * block + index);
            self.descend(data, 4 * block + index, needed - index * len);
        });
    }

    /// The product of `coefficients` by a `factor`, as [`Channel::inverse`] leaves it; or, if fewer words are
    /// `needed`, as [`Channel::inverse_truncated`] does.
    ///
    /// Each block goes down, is multiplied and comes back up while it is in cache.
    pub fn convolve(self, data: &mut [u64], coefficients: &[u64], input: Input, factor: Factor, needed: usize) {
        Self::by_halves(data, needed < data.len(), |data, blocks| {
            let (needed, mut buffer) = (needed - blocks[0] * data.len(), None);
            let is_split = self.load(data, coefficients, input, blocks, needed < data.len());
            let factor = match factor {
                Factor::Spectrum(spectrum) => Partner::Transformed(&spectrum[blocks[0] * data.len()..][..data.len()]),
                Factor::Coefficients(coefficients) => {
                    let buffer = buffer.insert(Aligned::new(data.len()));
                    self.load(buffer, coefficients, input, blocks, is_split);
                    Partner::Alongside(buffer)
                }
            };
            self.round_trip(data, blocks, factor, is_split, needed);
        });
        if needed < data.len() {
            self.inverse_truncated(data, None, needed);
        }
    }

    /// Only the blocks that lie wholly within the first `needed` words come back up.
    fn round_trip(self, data: &mut [u64], blocks: [usize; 2], mut partner: Partner, is_split: bool, needed: usize) {
        let (len, block, is_whole) = (data.len() / 4, blocks[0], needed >= data.len());
        if data.len() <= LEAF && is_whole {
            let factor = match partner {
                Partner::Transformed(factor) => factor,
                Partner::Alongside(factor) => {
                    self.kernels.forward_leaf(self.prime, factor, blocks);
                    factor
                }
            };
            return self.kernels.convolve_leaf(self.prime, data, blocks, factor);
        }
        if !is_split {
            self.kernels.forward_radix4(self.prime, data, block);
            if let Partner::Alongside(factor) = &mut partner {
                self.kernels.forward_radix4(self.prime, factor, block);
            }
        }
        let quarters = data.chunks_mut(len).zip(partner.chunks(len)).take(needed.div_ceil(len));
        threads::for_each(len, quarters.enumerate(), |(index, (data, partner))| {
            self.round_trip(data, [4 * block + index, 1], partner, false, needed - index * len);
        });
        if is_whole {
            self.kernels.inverse_radix4(self.prime, data, block);
        }
    }

    /// Sets `data` to the sum of the source, a leaf at a time.
    pub fn sum(self, data: &mut [u64], source: Source) {
        Self::by_halves(data, false, |data, [half, _]| {
            let source = source.skip(half * data.len());
            data.chunks_mut(LEAF).enumerate().for_each(|(index, leaf)| self.sum_leaf(leaf, source.skip(index * LEAF)));
        });
    }

    pub fn sum_leaf(self, data: &mut [u64], Source { summands, offset, upper }: Source) {
        self.kernels.sum(self.prime, data, offset, summands, upper.saturating_sub(offset));
    }

    /// The sum of the source modulo `x^s - 1` and `x^s + 1`, times `s`: all of the inverse but its last level.
    pub fn inverse(self, data: &mut [u64], source: Source) {
        Self::by_halves(data, false, |data, blocks| self.ascend(data, blocks, source.skip(blocks[0] * data.len())));
    }

    /// The coefficients of a block, times their number. Each leaf is summed just before its first pass.
    fn ascend(self, data: &mut [u64], blocks @ [block, _]: [usize; 2], source: Source) {
        let len = data.len();
        if len <= LEAF {
            self.sum_leaf(data, source);
            return self.kernels.inverse_leaf(self.prime, data, blocks);
        }
        threads::for_each(len / 4, data.chunks_mut(len / 4).enumerate(), |(index, quarter)| {
            self.ascend(quarter, [4 * block + index, 1], source.skip(index * len / 4));
        });
        self.kernels.inverse_radix4(self.prime, data, block);
    }

    /// Van der Hoeven's truncated inverse: the scaled coefficients of a polynomial that fills at most `known` words,
    /// from so many of the source. Without one, [`Channel::round_trip`] has left them in `data`.
    pub fn inverse_truncated(self, data: &mut [u64], source: Option<Source>, known: usize) {
        data[known..].fill(0);
        self.untangle(data, 0, source, known);
    }

    /// Finds the first `known` words of scaled coefficients of a block, given the others in the rest of `data`.
    fn untangle(self, data: &mut [u64], block: usize, source: Option<Source>, known: usize) {
        let (half, modulus) = (data.len() / 2, &self.prime.scaler.modulus);
        if let Some(source) = source.filter(|_| known == data.len()) {
            return self.ascend(data, [block, 1], source);
        }
        let (low, high) = data.split_at_mut(half);
        if known == 2 * half {
            // A round trip goes two levels at a time from blocks 0 and 1, and leaves those between to be joined.
            if block.max(1).ilog2() % 2 == 1 {
                self.kernels.inverse_radix2(self.prime, low, high, block);
            }
            return;
        }
        let w = self.prime.forward.get(block);
        if known > half {
            let rest = known - half;
            self.untangle(low, 2 * block, source, half);
            self.mix(&mut low[rest..], &mut high[rest..], Mix::Unfold, modulus.neg(w));
            self.untangle(high, 2 * block + 1, source.map(|source| source.skip(half)), rest);
            self.kernels.inverse_radix2(self.prime, &mut low[..rest], &mut high[..rest], block);
        } else {
            self.mix(&mut low[known..], &mut high[known..], Mix::Average, w);
            self.untangle(low, 2 * block, source, known);
            self.mix(&mut low[..known], &mut high[..known], Mix::Restore, modulus.neg(w));
        }
    }

    fn mix(self, low: &mut [u64], high: &mut [u64], mix: Mix, w: u64) {
        let constants = [w, self.prime.value().div_ceil(2)].map(|value| self.prime.scaler.constant(value));
        self.kernels.mix(self.prime, low, high, mix, constants);
    }
}
