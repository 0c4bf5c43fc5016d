//! Schoolbook products, a tile of coefficients at a time, with one reduction for each.

use bytemuck::cast_slice_mut;

use super::linear::{Reducer, Sum};
use super::words::Words;
use super::{Aligned, LinearKernels, Modulus};

/// The coefficients that are summed side by side.
pub const TILE: usize = 16;

/// The most products in a sum. Divided by `p`, a rough sum stays below `2^40`, and its error below `2^-4`.
pub const LONGEST: usize = 256;

/// The two halves of a word, and the same as the bits of floats.
pub type Multiplier = [u64; 4];

#[inline(always)]
pub fn multiplier(value: u64) -> Multiplier {
    let (low, high) = (value as u32, (value >> 32) as u32);
    [low.into(), high.into(), f64::from(low).to_bits(), f64::from(high).to_bits()]
}

/// See [`LinearKernels::slide`], which goes `T` vectors at a time. Unless `WIDE`, the modulus is below `2^32`.
#[cfg_attr(optimised, inline(always))]
pub fn slide<W: Words, const WIDE: bool, const T: usize>(
    words: W,
    modulus: &Modulus,
    out: &mut [u64],
    multipliers: &[Multiplier],
    values: &[u64],
) {
    let (field, width) = (Reducer::new(words, modulus), W::WIDTH);
    for (index, out) in out.chunks_mut(T * width).enumerate() {
        let mut sums = [[field.zero(); 2]; T];
        let values = &values[T * width * index..][..multipliers.len() + T * width - 1];
        for (multiplier, values) in multipliers.iter().zip(values.windows(T * width).rev()) {
            let half = |k: usize| Sum(words.integers(multiplier[k]), words.floats(f64::from_bits(multiplier[k + 2])));
            for (k, [low, high]) in sums.iter_mut().enumerate() {
                let values = words.load(&values[k * width..]);
                if WIDE {
                    let values = field.shadowed(values);
                    (*low, *high) = (field.mul_add(*low, values, half(0)), field.mul_add(*high, values, half(1)));
                } else {
                    // The high halves add up exactly, and are all that the rough sum needs beside the low ones.
                    let product = words.times_low(values, words.integers(multiplier[0]));
                    (low.0, high.0) = (words.plus(low.0, product), words.plus(high.0, words.high(product)));
                }
            }
        }
        for (k, [low, high]) in sums.into_iter().enumerate() {
            let residues = if WIDE {
                field.reduce_halves(low, high)
            } else {
                let rest = words.to_floats(words.minus(low.0, words.raise(high.0)));
                field.reduce(Sum(low.0, words.fma(words.to_floats(high.0), words.floats((1u64 << 32) as f64), rest)))
            };
            if let Some(out) = out.get_mut(k * width..) {
                words.store(out, residues);
            }
        }
    }
}

/// `values` at index [`TILE`] of `len + 2 TILE` words that are otherwise zero.
pub fn padded(values: &[u64], len: usize) -> Aligned {
    let mut buffer = Aligned::new(len + 2 * TILE);
    buffer[..TILE].fill(0);
    buffer[TILE..][..values.len()].copy_from_slice(values);
    buffer[TILE + values.len()..].fill(0);
    buffer
}

/// The coefficients of `f g` from `from` on, where `f` has at most [`LONGEST`].
pub fn window(linear: &dyn LinearKernels, modulus: &Modulus, out: &mut [u64], from: usize, f: &[u64], g: &[u64]) {
    let (mut buffer, values) = (Aligned::new(4 * f.len()), padded(g, g.len()));
    let multipliers: &mut [Multiplier] = cast_slice_mut(&mut buffer);
    multipliers.iter_mut().zip(f).for_each(|(out, &value)| *out = multiplier(value));
    for (out, at) in out.chunks_mut(TILE).zip((from..).step_by(TILE)) {
        let (first, end) = ((at + 1).saturating_sub(g.len()), f.len().min(at + out.len()));
        if first < end {
            linear.slide(modulus, out, &multipliers[first..end], &values[TILE + at + 1 - end..]);
        } else {
            out.fill(0);
        }
    }
}
