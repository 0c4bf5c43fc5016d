//! Out of a transform: the last level, the scale and the Chinese remainders, in one pass.

use std::sync::Arc;

use bytemuck::cast_slice;

use super::field::{Field, LAZY};
use super::lanes::{Format, Lanes};
use super::{Constant, Prime, Remainders};

/// The explicit Chinese remainder theorem modulo `p < 2^63`: `x = Σ t_i M/p_i - round(Σ t_i/p_i) M`.
///
/// The sum is formed exactly modulo `2^64`, and roughly, divided by `p`, in floats. A constant is a residue
/// `c`, at most `p/2` in size, with `c/p` to within `2^-55`. With three residues below `2^49`, the constants
/// and the roundings put the rough sum off by less than 1/4. Narrow residues are far safer.
pub struct Crt {
    pub modulus: u64,
    /// For each prime, `1/p_i` and the constant `M/p_i`.
    pub primes: Vec<(f64, (i64, f64))>,
    /// The constant `-M`.
    pub product: (i64, f64),
    /// A faster way, for most narrow primes.
    pub remainders: Option<Remainders>,
}

/// Where coefficients are taken from.
#[derive(Clone, Copy)]
pub struct Extraction<'a> {
    /// Primes of one mode, each with its scale and the opposite of that.
    pub primes: &'a [(Arc<Prime>, [Constant; 2])],
    /// Reduced values modulo each prime in turn.
    pub data: &'a [u64],
    /// The factor of the value half a transform on, which is added to each: -1, 0 or 1.
    pub sign: i8,
    /// The index of the first value.
    pub at: usize,
    /// Absent if there is one prime, and the residues modulo it are wanted.
    pub crt: Option<&'a Crt>,
    pub negate: bool,
}

/// The scaled values of one vector, in `0..p`.
#[cfg_attr(optimised, inline(always))]
pub fn residues<L: Lanes, const MODE: u8>(
    field: Field<L, MODE>,
    [low, high]: [L::Vector; 2],
    sign: i8,
    scale: [L::Vector; 2],
) -> L::Vector {
    let sum = match sign {
        0 => low,
        1 => field.add(low, high),
        _ => field.sub(low, high),
    };
    field.canonical(field.mul(sum, scale))
}

/// Stores the words that start at index `start` of `out`, as far as they lie within it.
#[cfg_attr(optimised, inline(always))]
pub fn place<L: Lanes>(lanes: L, out: &mut [u64], start: isize, vectors: &[L::Integers]) {
    let len = vectors.len() * L::WIDTH;
    if let Some(out) = out.get_mut(start as usize..).and_then(|rest| rest.get_mut(..len)) {
        store_all(lanes, out, vectors);
    } else {
        let mut all = [0; 32];
        store_all(lanes, &mut all, vectors);
        place_part(out, start, &all[..len]);
    }
}

#[cfg_attr(optimised, inline(always))]
fn store_all<L: Lanes>(lanes: L, out: &mut [u64], vectors: &[L::Integers]) {
    for (k, &words) in vectors.iter().enumerate() {
        lanes.store(&mut out[k * L::WIDTH..][..L::WIDTH], words);
    }
}

#[inline(never)]
fn place_part(out: &mut [u64], start: isize, words: &[u64]) {
    let (out, words) = (&mut out[start.max(0) as usize..], &words[(-start).max(0) as usize..]);
    let len = out.len().min(words.len());
    out[..len].copy_from_slice(&words[..len]);
}

#[cfg_attr(optimised, inline(always))]
pub fn extract<L: Lanes, const MODE: u8>(lanes: L, out: &mut [u64], from: &Extraction) {
    let (data, sign): (&[L::Vector], _) = (cast_slice(from.data), from.sign);
    let (stride, parts) = (data.len() / from.primes.len(), L::FORMAT.per_word());
    let vectors = from.at / L::COUNT..(from.at + out.len()).div_ceil(L::COUNT);
    let start = |index: usize| (index * L::COUNT).wrapping_sub(from.at) as isize;
    let Some(crt) = from.crt else {
        let (prime, scales) = &from.primes[0];
        let field = Field::<L, MODE>::new(lanes, prime);
        let scale = field.constant(scales[usize::from(from.negate)]);
        let high = &data[if sign == 0 { 0 } else { stride / 2 }..][vectors.clone()];
        for ((index, &low), &high) in vectors.clone().zip(&data[vectors]).zip(high) {
            let t = residues(field, [low, high], sign, scale);
            place(lanes, out, start(index), &[lanes.widen(t, false), lanes.widen(t, true)][..parts]);
        }
        return;
    };
    if const { matches!(L::FORMAT, Format::Narrow) && MODE == LAZY }
        && let Some(remainders) = &crt.remainders
    {
        return remainders.extract(lanes, out, from);
    }
    let p = lanes.integers(crt.modulus);
    // With enough registers, several vectors share the set-up of each prime. A half has at least that many.
    let tile = if size_of::<L::Vector>() == 64 { 4 / parts } else { 1 };
    for index in (vectors.start / tile * tile..vectors.end).step_by(tile) {
        let mut sums = [([lanes.integers(0); 2], lanes.floats(0.0), lanes.floats(0.0)); 4];
        for (channel, ((prime, scales), &(reciprocal, (cofactor, fraction)))) in
            from.primes.iter().zip(&crt.primes).enumerate()
        {
            let field = Field::<L, MODE>::new(lanes, prime);
            let scale = field.constant(scales[usize::from(from.negate)]);
            let low = &data[channel * stride + index..][..tile];
            let high = if sign == 0 { low } else { &data[channel * stride + index + stride / 2..][..tile] };
            for k in 0..tile {
                let t = residues(field, [low[k], high[k]], sign, scale);
                for part in 0..parts {
                    let (exact, rough, wraps) = &mut sums[k * parts + part];
                    let (t, float) = (lanes.widen(t, part == 1), lanes.widen_to_floats(t, part == 1));
                    if L::FORMAT == Format::Narrow {
                        // The constant goes by halves, which needs only the 32-bit multiplier.
                        exact[0] = lanes.plus(exact[0], lanes.times_low(t, lanes.integers(cofactor as u64)));
                        exact[1] = lanes.plus(exact[1], lanes.times_low(t, lanes.integers(cofactor as u64 >> 32)));
                    } else {
                        exact[0] = lanes.plus(exact[0], lanes.times(t, lanes.integers(cofactor as u64)));
                    }
                    *rough = lanes.fma(float, lanes.floats(fraction), *rough);
                    *wraps = lanes.fma(float, lanes.floats(reciprocal), *wraps);
                }
            }
        }
        let mut results = [p; 4];
        for (result, (exact, rough, wraps)) in results.iter_mut().zip(sums).take(tile * parts) {
            let (exact, wraps) = (lanes.plus(exact[0], lanes.raise(exact[1])), lanes.round(wraps));
            let exact = lanes.plus(exact, lanes.times(wraps, lanes.integers(crt.product.0 as u64)));
            let quotient = lanes.round(lanes.fma(lanes.to_floats(wraps), lanes.floats(crt.product.1), rough));
            *result = lanes.lift(lanes.minus(exact, lanes.times(quotient, p)), p);
        }
        place(lanes, out, start(index), &results[..tile * parts]);
    }
}
