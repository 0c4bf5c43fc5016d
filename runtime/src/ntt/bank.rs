//! Transforms of one length modulo several primes at once, whatever the coefficients come from.

use std::sync::Arc;

use super::channel::{Channel, Source};
use super::{Constant, Prime};
use crate::kernels::{Input, Residues, TransformKernels};
use crate::memory::Aligned;
use crate::parallel;
use crate::product::{SMALLEST_TRANSFORM, Spectrum, Summand};
use crate::ring::Modulus;

/// How many coefficients leave the transform at a time, through a buffer that stays in cache.
const CHUNK: usize = 512;

/// The primes of a transform. A spectrum is the transforms modulo each, one after another.
pub(crate) struct Bank {
    size: usize,
    /// The words in the transform modulo one prime.
    words: usize,
    kernels: &'static dyn TransformKernels,
    /// Each prime, with the factor that undoes the transform's scale and divides by the other primes.
    primes: Vec<(Arc<Prime>, Constant)>,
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
            (prime.clone(), prime.scaler.constant(own.mul(prime.scaler.radix, inverse)))
        };
        let (words, primes) = (size / kernels.format().per_word(), primes.iter().map(with_scale).collect());
        Bank { size, words, kernels, primes, input }
    }

    pub fn size(&self) -> usize {
        self.size
    }

    fn channel(&self, index: usize) -> Channel<'_> {
        Channel { kernels: self.kernels, prime: &self.primes[index].0 }
    }

    /// Fills a spectrum, calling `fill` with each half of each prime's transform and its position.
    fn by_halves(&self, fill: impl Fn(Channel, &mut [u64], usize, bool) + Sync) -> Spectrum {
        let (mut spectrum, half) = (Aligned::new(self.words * self.primes.len()), self.words / 2);
        parallel::for_each(half, spectrum.chunks_mut(half).enumerate(), |(index, data)| {
            fill(self.channel(index / 2), data, index * half, index % 2 == 1);
        });
        spectrum
    }

    /// At least the first `needed` values of each prime's transform, which is more than half.
    pub fn forward(&self, coefficients: &[u64], needed: usize) -> Spectrum {
        self.by_halves(|channel, data, _, upper| self.forward_half(channel, data, coefficients, upper, needed))
    }

    fn forward_half(&self, channel: Channel, data: &mut [u64], coefficients: &[u64], upper: bool, needed: usize) {
        let needed = needed / self.kernels.format().per_word() - usize::from(upper) * data.len();
        channel.forward_half(data, coefficients, self.input, upper, needed);
    }

    pub fn sum(&self, summands: &[Summand]) -> Spectrum {
        self.by_halves(|channel, data, offset, upper| channel.sum(data, Source { summands, offset, upper }))
    }

    pub fn inverse(&self, summands: &[Summand]) -> Coefficients {
        let data = self.by_halves(|channel, data, offset, upper| {
            channel.inverse(data, upper.into(), Source { summands, offset, upper });
        });
        Coefficients { data, complete: false }
    }

    /// The coefficients of `f g` up to `end`, by a transform that `forward` truncates as [`Bank::forward`] does.
    pub fn multiply<E>(&self, end: usize, f: &[E], g: &[E], forward: impl Fn(&[E], usize) -> Spectrum) -> Coefficients {
        // Finer steps would cost more in extra passes than they save.
        let step = (self.size / 16).max(SMALLEST_TRANSFORM);
        let needed = (f.len() + g.len() - 1).max(end).next_multiple_of(step);
        let needed = needed.clamp(self.size / 2 + step.min(self.size / 2), self.size);
        let left = forward(f, needed);
        let right = (!std::ptr::eq(f, g)).then(|| forward(g, needed));
        let summands = &[Summand::product(1, &left, right.as_ref().unwrap_or(&left))];
        if needed == self.size {
            return self.inverse(summands);
        }
        let (mut data, needed) = (Aligned::new(left.len()), needed / self.kernels.format().per_word());
        parallel::for_each(self.words, data.chunks_mut(self.words).enumerate(), |(index, data)| {
            data[needed..].fill(0);
            let source = Source { summands, offset: index * self.words, upper: false };
            self.channel(index).inverse_truncated(data, 0, source, needed);
        });
        Coefficients { data, complete: true }
    }

    /// Calls `recombine` on pieces of `out`, with the coefficients from `from` on modulo each prime,
    /// divided by the other primes.
    pub fn finish<E: Send>(
        &self,
        out: &mut [E],
        from: usize,
        data: &Coefficients,
        recombine: impl Fn(&mut [E], &[Residues]) + Sync,
    ) {
        let (first, rest) = out.split_at_mut(out.len().min((self.size / 2).saturating_sub(from)));
        for (out, from) in [(first, from), (rest, from.max(self.size / 2))] {
            parallel::for_chunks(out, |out, start| {
                let mut buffer = Aligned::new((CHUNK + SMALLEST_TRANSFORM) * self.primes.len());
                for (index, out) in out.chunks_mut(CHUNK).enumerate() {
                    // The few primes of a word's products need no allocation.
                    let (mut few, mut many) = ([Residues::Wide(&[]); 8], Vec::new());
                    let residues = few.get_mut(..self.primes.len()).unwrap_or_else(|| {
                        many.resize(self.primes.len(), Residues::Wide(&[]));
                        &mut many
                    });
                    self.finish_chunk(residues, from + start + index * CHUNK, out.len(), data, &mut buffer);
                    recombine(out, residues);
                }
            });
        }
    }

    /// Points `residues` at `len ≤ CHUNK` coefficients within one half, which it writes to `buffer`.
    fn finish_chunk<'a>(
        &self,
        residues: &mut [Residues<'a>],
        from: usize,
        len: usize,
        &Coefficients { ref data, complete }: &Coefficients,
        buffer: &'a mut [u64],
    ) {
        const VECTOR: usize = 16;
        let (per_word, half) = (self.kernels.format().per_word(), self.size / 2);
        let (sign, at) = match (complete, from < half) {
            (true, _) => (0, from),
            (false, true) => (1, from),
            (false, false) => (-1, from - half),
        };
        let skip = at % VECTOR;
        let (start, words) = ((at - skip) / per_word, (skip + len).next_multiple_of(VECTOR) / per_word);
        let channels = data.chunks(self.words).zip(buffer.chunks_mut(CHUNK + SMALLEST_TRANSFORM));
        for (((prime, scale), (data, buffer)), residues) in self.primes.iter().zip(channels).zip(residues) {
            let other = if complete { start } else { start + self.words / 2 };
            self.kernels.finish(prime, &mut buffer[..words], [&data[start..], &data[other..]], sign, *scale);
            *residues = match per_word {
                2 => Residues::Narrow(&bytemuck::cast_slice(buffer)[skip..]),
                _ => Residues::Wide(&buffer[skip..]),
            };
        }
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
        let mut spectrum = Aligned::new(self.words * self.primes.len());
        parallel::for_each(self.words + len, spectrum.chunks_mut(self.words).enumerate(), |(index, data)| {
            let mut coefficients = Aligned::new(len);
            reduce(index, &mut coefficients);
            for (half, upper) in data.chunks_mut(self.words / 2).zip([false, true]) {
                self.forward_half(self.channel(index), half, &coefficients, upper, needed);
            }
        });
        spectrum
    }
}
