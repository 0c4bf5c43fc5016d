//! Cyclic products modulo a word: through the prime itself, or through as few others as its size needs.

use std::sync::{Arc, OnceLock};

use super::channel::{Channel, Source};
use super::{Constant, Prime};
use crate::kernels::{Crt, Format, Input, LinearKernels, Path, Residues, TransformKernels};
use crate::memory::Aligned;
use crate::parallel;
use crate::product::{LARGEST_TRANSFORM, SMALLEST_TRANSFORM, Spectrum, Summand, Transform};
use crate::ring::Modulus;

/// The most primes in a plan; six narrow ones cover two words and a long sum.
const MOST: usize = 6;

/// The whole bits in the product of the first 1, 2, ... auxiliary primes.
fn capacities(format: Format) -> &'static [u32] {
    if format == Format::Narrow { &[29, 59, 89, 118, 148, 177] } else { &[49, 99, 149, 199] }
}

/// By kernels, then by the number of auxiliary primes.
type OfOneSize = [[OnceLock<Plan>; MOST + 1]; 2];

/// The plans of one modulus, made on first use.
pub(crate) struct Plans {
    modulus: Modulus,
    path: &'static Path,
    /// The modulus as a transform prime, with the kernels that it fits and their cost.
    direct: OnceLock<Option<(Arc<Prime>, usize)>>,
    /// By the logarithm of the size.
    plans: [OnceLock<Box<OfOneSize>>; LARGEST_TRANSFORM.ilog2() as usize + 1],
}

impl Plans {
    pub fn new(modulus: Modulus, path: &'static Path) -> Plans {
        Plans { modulus, path, direct: OnceLock::new(), plans: Default::default() }
    }

    /// The cheapest plan of length `size` whose results may add up `summands` products of coefficients.
    pub fn get(&self, size: usize, summands: usize) -> &Plan {
        let (p, transforms) = (self.modulus.value(), &self.path.transforms);
        let bits = 2 * (u64::BITS - (p - 1).leading_zeros()) + summands.next_power_of_two().ilog2() + 2;
        let direct = ((p - 1).trailing_zeros() >= size.ilog2()).then(|| self.direct()).flatten();
        let through_others = transforms.iter().enumerate().filter_map(|(index, (kernels, _))| {
            Some((index, 1 + capacities(kernels.format()).iter().position(|&capacity| capacity >= bits)?))
        });
        let choices = direct.map(|&(_, index)| (index, 0)).into_iter().chain(through_others);
        let (index, count) = choices
            .min_by_key(|&(index, count)| transforms[index].1 * count.max(1) as u32)
            .expect("four wide primes cover two words and any sum");
        self.plans[size.ilog2() as usize].get_or_init(Default::default)[index][count].get_or_init(|| {
            let kernels = transforms[index].0;
            let primes = match direct {
                Some((prime, _)) if count == 0 => vec![prime.clone()],
                _ => Prime::auxiliary(kernels.format(), count),
            };
            Plan::new(self.modulus, size, kernels, self.path.linear, primes)
        })
    }

    fn direct(&self) -> Option<&(Arc<Prime>, usize)> {
        let (p, transforms) = (self.modulus.value(), &self.path.transforms);
        let set_up = || {
            let index = transforms.iter().position(|(kernels, _)| Prime::fits(p, kernels.format()))?;
            Some((Arc::new(Prime::new(p, transforms[index].0.format())), index))
        };
        self.direct.get_or_init(set_up).as_ref()
    }
}

/// A transform of one length. A spectrum is the transforms modulo each prime, one after another.
pub(crate) struct Plan {
    modulus: Modulus,
    size: usize,
    /// The words in the transform modulo one prime.
    words: usize,
    kernels: &'static dyn TransformKernels,
    linear: &'static dyn LinearKernels,
    /// Each prime, with the factor that undoes the transform's scale and divides by the other primes.
    primes: Vec<(Arc<Prime>, Constant)>,
    input: Input,
    /// Absent if the modulus is the one prime.
    crt: Option<Crt>,
}

/// How many coefficients leave the transform at a time, through a buffer that stays in cache.
const CHUNK: usize = 512;

impl Plan {
    fn new(
        modulus: Modulus,
        size: usize,
        kernels: &'static dyn TransformKernels,
        linear: &'static dyn LinearKernels,
        primes: Vec<Arc<Prime>>,
    ) -> Plan {
        let others = |modulus: &Modulus, skip: u64| {
            let values = primes.iter().map(|prime| prime.value()).filter(|&value| value != skip);
            values.fold(modulus.reduce(1), |product, value| modulus.mul(product, modulus.reduce(value)))
        };
        let constant = |residue: u64| (modulus.centred(residue), modulus.fraction(modulus.centred(residue)));
        let is_direct = primes.len() == 1 && primes[0].value() == modulus.value();
        let crt = (!is_direct).then(|| Crt {
            primes: primes
                .iter()
                .map(|prime| (1.0 / prime.value() as f64, constant(others(&modulus, prime.value()))))
                .collect(),
            product: constant(modulus.neg(others(&modulus, 0))),
        });
        let input = match modulus.value() {
            p if primes.iter().all(|prime| p <= 2 * prime.value()) => Input::Reduced,
            p if p >> 32 == 0 => Input::Half,
            _ => Input::Word,
        };
        let with_scale = |prime: &Arc<Prime>| {
            let own = &prime.scaler.modulus;
            let divisor = own.mul(own.reduce(size as u64), others(own, prime.value()));
            let inverse = own.inverse(divisor).expect("the primes are odd and distinct");
            (prime.clone(), prime.scaler.constant(own.mul(prime.scaler.radix, inverse)))
        };
        let (words, primes) = (size / kernels.format().per_word(), primes.iter().map(with_scale).collect());
        Plan { modulus, size, words, kernels, linear, primes, input, crt }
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

    /// The first `needed` words of each prime's transform, which is more than half.
    fn forward_truncated(&self, coefficients: &[u64], needed: usize) -> Spectrum {
        self.by_halves(|channel, data, _, upper| {
            channel.forward_half(data, coefficients, self.input, upper, needed - usize::from(upper) * data.len());
        })
    }

    /// Writes the coefficients from `from` on. `data` lacks the last level unless it is `complete`.
    fn finish(&self, out: &mut [u64], from: usize, data: &[u64], complete: bool) {
        let (first, rest) = out.split_at_mut(out.len().min((self.size / 2).saturating_sub(from)));
        for (out, from) in [(first, from), (rest, from.max(self.size / 2))] {
            parallel::for_chunks(out, |out, start| {
                let mut buffer = Aligned::new((CHUNK + SMALLEST_TRANSFORM) * self.primes.len());
                for (index, out) in out.chunks_mut(CHUNK).enumerate() {
                    self.finish_chunk(out, from + start + index * CHUNK, data, complete, &mut buffer);
                }
            });
        }
    }

    /// [`Plan::finish`] for at most `CHUNK` coefficients within one half.
    fn finish_chunk(&self, out: &mut [u64], from: usize, data: &[u64], complete: bool, buffer: &mut [u64]) {
        const VECTOR: usize = 16;
        let (per_word, half) = (self.kernels.format().per_word(), self.size / 2);
        let (sign, at) = match (complete, from < half) {
            (true, _) => (0, from),
            (false, true) => (1, from),
            (false, false) => (-1, from - half),
        };
        let skip = at % VECTOR;
        let (start, words) = ((at - skip) / per_word, (skip + out.len()).next_multiple_of(VECTOR) / per_word);
        let mut residues = [Residues::Wide(&[]); MOST];
        let channels = data.chunks(self.words).zip(buffer.chunks_mut(CHUNK + SMALLEST_TRANSFORM));
        for (((prime, scale), (data, buffer)), residues) in self.primes.iter().zip(channels).zip(&mut residues) {
            let other = if complete { start } else { start + self.words / 2 };
            self.kernels.finish(prime, &mut buffer[..words], [&data[start..], &data[other..]], sign, *scale);
            *residues = match per_word {
                2 => Residues::Narrow(&bytemuck::cast_slice(buffer)[skip..]),
                _ => Residues::Wide(&buffer[skip..]),
            };
        }
        match (&self.crt, &residues[..self.primes.len()]) {
            (None, [Residues::Narrow(values)]) => self.linear.widen(out, values),
            (None, [Residues::Wide(values)]) => out.copy_from_slice(&values[..out.len()]),
            (Some(crt), residues) if self.modulus.value() >> 63 == 0 && (per_word == 2 || residues.len() <= 3) => {
                self.linear.recombine(&self.modulus, crt, out, residues);
            }
            (crt, residues) => self.recombine(crt.as_ref().expect("there are several primes"), out, residues),
        }
    }

    /// [`LinearKernels::recombine`] in double words, for what its floats cannot cover.
    fn recombine(&self, crt: &Crt, out: &mut [u64], residues: &[Residues]) {
        for (index, out) in out.iter_mut().enumerate() {
            let (mut sum, mut wraps) = (0i128, 0.5);
            for (residues, &(reciprocal, (cofactor, _))) in residues.iter().zip(&crt.primes) {
                let t = match residues {
                    Residues::Narrow(values) => i64::from(values[index]),
                    Residues::Wide(values) => values[index] as i64,
                };
                sum += i128::from(t) * i128::from(cofactor);
                wraps += t as f64 * reciprocal;
            }
            sum += i128::from(wraps as i64) * i128::from(crt.product.0);
            *out = self.modulus.reduce_wide((sum + (i128::from(self.modulus.value()) << 52)) as u128);
        }
    }
}

impl Transform<u64> for Plan {
    fn size(&self) -> usize {
        self.size
    }

    fn forward(&self, coefficients: &[u64]) -> Spectrum {
        self.forward_truncated(coefficients, self.words)
    }

    fn sum(&self, summands: &[Summand]) -> Spectrum {
        self.by_halves(|channel, data, offset, upper| channel.sum(data, Source { summands, offset, upper }))
    }

    fn inverse(&self, out: &mut [u64], from: usize, summands: &[Summand]) {
        let data = self.by_halves(|channel, data, offset, upper| {
            channel.inverse(data, upper.into(), Source { summands, offset, upper });
        });
        self.finish(out, from, &data, false);
    }

    fn multiply(&self, out: &mut [u64], from: usize, f: &[u64], g: &[u64]) {
        // Finer steps would cost more in extra passes than they save.
        let step = (self.size / 16).max(SMALLEST_TRANSFORM);
        let needed = (f.len() + g.len() - 1).max(from + out.len()).next_multiple_of(step);
        let needed =
            needed.clamp(self.size / 2 + step.min(self.size / 2), self.size) / self.kernels.format().per_word();
        let left = self.forward_truncated(f, needed);
        let right = (!std::ptr::eq(f, g)).then(|| self.forward_truncated(g, needed));
        let summands = &[Summand::product(1, &left, right.as_ref().unwrap_or(&left))];
        if needed == self.words {
            return self.inverse(out, from, summands);
        }
        let mut data = Aligned::new(left.len());
        parallel::for_each(self.words, data.chunks_mut(self.words).enumerate(), |(index, data)| {
            data[needed..].fill(0);
            let source = Source { summands, offset: index * self.words, upper: false };
            self.channel(index).inverse_truncated(data, 0, source, needed);
        });
        self.finish(out, from, &data, true);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_auxiliary_primes_have_the_stated_capacities() {
        for format in [Format::Narrow, Format::Ifma] {
            for (index, &capacity) in capacities(format).iter().enumerate() {
                let bits: f64 =
                    Prime::auxiliary(format, index + 1).iter().map(|prime| (prime.value() as f64).log2()).sum();
                assert_eq!(bits as u32, capacity);
            }
        }
    }
}
