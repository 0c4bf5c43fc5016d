//! Transforms of one length modulo several primes at once, whatever the coefficients come from.

use std::sync::Arc;

use super::channel::{Channel, Factor, Source};
use super::{SMALLEST_TRANSFORM, Spectrum};
use crate::kernels::{Aligned, Constant, Crt, Extraction, Input, Modulus, Prime, Summand, TransformKernels};
use crate::threads;

/// How many coefficients leave the transform at a time, through a buffer that stays in cache.
const CHUNK: usize = 512;

/// The words of each spectrum that several sums work on at a time: a hundred stay in the second-level cache.
const PIECE: usize = 1024;

/// The primes of a transform. A spectrum is the transforms modulo each, one after another.
pub(crate) struct Bank {
    size: usize,
    /// The words in the transform modulo one prime.
    words: usize,
    kernels: &'static dyn TransformKernels,
    /// Each prime, with the factor that undoes the transform's scale and divides by the other primes, and its opposite.
    primes: Vec<(Arc<Prime>, [Constant; 2])>,
    input: Input,
}

/// The result of an inverse transform, for [`Bank::finish`].
pub(crate) struct Coefficients {
    data: Aligned,
    /// Whether the last level is done.
    complete: bool,
}

/// The product of the `primes` other than `skip`.
pub(super) fn cofactor(primes: &[Arc<Prime>], modulus: &Modulus, skip: u64) -> u64 {
    let values = primes.iter().map(|prime| prime.value()).filter(|&value| value != skip);
    values.fold(modulus.reduce(1), |product, value| modulus.mul(product, modulus.reduce(value)))
}

impl Bank {
    pub(super) fn new(
        size: usize,
        kernels: &'static dyn TransformKernels,
        primes: &[Arc<Prime>],
        input: Input,
    ) -> Bank {
        let with_scale = |prime: &Arc<Prime>| {
            let own = &prime.scaler.modulus;
            let divisor = own.mul(own.reduce(size as u64), cofactor(primes, own, prime.value()));
            let inverse = own.inverse(divisor).expect("the primes are odd and distinct");
            // A pointwise product is divided by `R`, and each of its factors may have been.
            let scale = own.mul(own.pow(prime.scaler.radix, if input == Input::Divided { 3 } else { 1 }), inverse);
            (prime.clone(), [scale, own.neg(scale)].map(|scale| prime.scaler.constant(scale)))
        };
        let (words, primes) = (size / kernels.format().per_word(), primes.iter().map(with_scale).collect());
        Bank { size, words, kernels, primes, input }
    }

    pub fn size(&self) -> usize {
        self.size
    }

    pub fn spectrum_words(&self) -> usize {
        self.words * self.primes.len()
    }

    fn channel(&self, index: usize) -> Channel<'_> {
        Channel { kernels: self.kernels, prime: &self.primes[index].0 }
    }

    /// Fills a spectrum, calling `fill` with each prime's part and the word at which that starts.
    #[inline]
    fn by_primes(&self, fill: impl Fn(Channel, &mut [u64], usize) + Sync) -> Spectrum {
        let mut spectrum = Aligned::new(self.spectrum_words());
        threads::for_each(self.words, spectrum.chunks_mut(self.words).enumerate(), |(index, data)| {
            fill(self.channel(index), data, index * self.words);
        });
        spectrum
    }

    fn words_of(&self, values: usize) -> usize {
        if self.words < self.size { values / 2 } else { values }
    }

    fn source<'a>(&self, summands: &'a [Summand], offset: usize) -> Source<'a> {
        Source { summands, offset, upper: offset + self.words / 2 }
    }

    /// At least the first `needed` values of each prime's transform, which is more than half.
    pub fn forward(&self, coefficients: &[u64], needed: usize) -> Spectrum {
        self.by_primes(|channel, data, _| channel.forward(data, coefficients, self.input, self.words_of(needed)))
    }

    pub fn sum(&self, summands: &[Summand]) -> Spectrum {
        self.by_primes(|channel, data, offset| channel.sum(data, self.source(summands, offset)))
    }

    /// Several sums, a piece of each in turn, so that the factors which they share come from memory once.
    pub fn sums(&self, lists: &[Vec<Summand>]) -> Vec<Spectrum> {
        let (piece, total) = (self.words.min(PIECE), self.spectrum_words());
        let mut spectra: Vec<_> = lists.iter().map(|_| Aligned::new(total)).collect();
        let mut pieces: Vec<_> = spectra.iter_mut().map(|spectrum| spectrum.chunks_mut(piece)).collect();
        let rows = (0..total).step_by(piece).map(|at| (at, pieces.iter_mut().filter_map(Iterator::next).collect()));
        threads::for_each(self.words, rows, |(offset, row): (usize, Vec<_>)| {
            let index = offset / self.words;
            for (out, summands) in row.into_iter().zip(lists) {
                self.channel(index).sum_leaf(out, Source { offset, ..self.source(summands, index * self.words) });
            }
        });
        spectra
    }

    pub fn inverse(&self, summands: &[Summand]) -> Coefficients {
        let data = self.by_primes(|channel, data, offset| channel.inverse(data, self.source(summands, offset)));
        Coefficients { data, complete: false }
    }

    /// The product of `coefficients` by a `factor`, from the `needed` values of their transforms.
    pub(super) fn convolve(&self, coefficients: &[u64], factor: Factor, needed: usize) -> Coefficients {
        let data = self.by_primes(|channel, data, offset| {
            let own =
                if let Factor::Spectrum(spectrum) = factor { Factor::Spectrum(&spectrum[offset..]) } else { factor };
            channel.convolve(data, coefficients, self.input, own, self.words_of(needed));
        });
        Coefficients { data, complete: needed < self.size }
    }

    /// How many values of the transform determine the first `len` coefficients of a product that has no more.
    pub fn needed(&self, len: usize) -> usize {
        // Finer steps would cost more in extra passes than they save, and so would any step in a short transform.
        let step = (self.size / 16).max(2 * SMALLEST_TRANSFORM).min(self.size / 2);
        Some(len.next_multiple_of(step).max(self.size / 2 + step))
            .filter(|&needed| 8 * needed < 7 * self.size)
            .unwrap_or(self.size)
    }

    /// The coefficients of `f g` up to `end`, by a transform that `forward` truncates as [`Bank::forward`] does.
    pub fn multiply<E>(&self, end: usize, f: &[E], g: &[E], forward: impl Fn(&[E], usize) -> Spectrum) -> Coefficients {
        let needed = self.needed((f.len() + g.len() - 1).max(end));
        let left = forward(f, needed);
        let right = (!std::ptr::eq(f, g)).then(|| forward(g, needed));
        let summands = &[Summand::product(1, &left, right.as_ref().unwrap_or(&left))];
        if needed == self.size {
            return self.inverse(summands);
        }
        let data = self.by_primes(|channel, data, offset| {
            channel.inverse_truncated(data, Some(self.source(summands, offset)), self.words_of(needed));
        });
        Coefficients { data, complete: true }
    }

    /// Calls `task` on pieces of `out`, for the coefficients from `from` on, that each lie within one half.
    #[inline]
    fn by_pieces<E: Send>(
        &self,
        out: &mut [E],
        from: usize,
        data: &Coefficients,
        task: impl Fn(&mut [E], Extraction) + Sync,
    ) {
        let half = self.size / 2;
        let (first, rest) = out.split_at_mut(out.len().min(half.saturating_sub(from)));
        for (out, sign, at) in [(first, 1, from), (rest, -1, from.saturating_sub(half))] {
            let (sign, at) = if data.complete { (0, if sign < 0 { at + half } else { at }) } else { (sign, at) };
            threads::for_chunks(out, |out, start| {
                task(
                    out,
                    Extraction {
                        primes: &self.primes,
                        data: &data.data,
                        sign,
                        at: at + start,
                        crt: None,
                        negate: false,
                    },
                )
            });
        }
    }

    /// Writes the coefficients from `from` on, or their opposites: recombined by `crt`, or modulo the one prime.
    pub fn extract(&self, out: &mut [u64], from: usize, data: &Coefficients, crt: Option<&Crt>, negate: bool) {
        self.by_pieces(out, from, data, |out, extraction| {
            self.kernels.extract(out, &Extraction { crt, negate, ..extraction })
        });
    }

    /// Calls `recombine` on pieces of `out`, with the coefficients from `from` on modulo each prime,
    /// divided by the other primes.
    pub fn finish<E: Send>(
        &self,
        out: &mut [E],
        from: usize,
        data: &Coefficients,
        recombine: impl Fn(&mut [E], &[&[u64]]) + Sync,
    ) {
        self.by_pieces(out, from, data, |out, extraction| {
            let mut buffer = Aligned::new(CHUNK * self.primes.len());
            for (out, at) in out.chunks_mut(CHUNK).zip((extraction.at..).step_by(CHUNK)) {
                let channels = self.primes.chunks(1).zip(data.data.chunks(self.words));
                for ((primes, data), residues) in channels.zip(buffer.chunks_mut(CHUNK)) {
                    self.kernels.extract(&mut residues[..out.len()], &Extraction { primes, data, at, ..extraction });
                }
                recombine(out, &buffer.chunks(CHUNK).collect::<Vec<_>>());
            }
        });
    }
}

/// For coefficients of many words.
#[cfg(feature = "big")]
impl Bank {
    /// The cheapest bank of length `size` whose primes have a product of at least `2^bits`.
    pub fn covering(path: &crate::kernels::Path, size: usize, bits: usize, input: Input) -> Bank {
        /// What converting a coefficient to and from one prime adds to the relative cost of its kernels.
        const CONVERSION: usize = 15;
        let choices = path.transforms.iter().filter_map(|&(kernels, cost)| {
            let primes = Prime::covering(kernels.format(), size, bits)?;
            Some(((cost as usize + CONVERSION) * primes.len(), kernels, primes))
        });
        let (_, kernels, primes) = choices.min_by_key(|choice| choice.0).expect("there are millions of wide primes");
        let primes: Vec<_> = primes.into_iter().map(|p| Prime::shared(p, kernels.format())).collect();
        Bank::new(size, kernels, &primes, input)
    }

    pub fn primes(&self) -> impl Iterator<Item = u64> {
        self.primes.iter().map(|(prime, _)| prime.value())
    }

    /// [`Bank::forward`] of the `len` words that `reduce` writes for the prime of each index.
    pub fn forward_each(&self, len: usize, needed: usize, reduce: impl Fn(usize, &mut [u64]) + Sync) -> Spectrum {
        let mut spectrum = Aligned::new(self.spectrum_words());
        threads::for_each(self.words + len, spectrum.chunks_mut(self.words).enumerate(), |(index, data)| {
            let mut coefficients = Aligned::new(len);
            reduce(index, &mut coefficients);
            self.channel(index).forward(data, &coefficients, self.input, self.words_of(needed));
        });
        spectrum
    }
}
