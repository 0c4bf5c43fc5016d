//! The [recurrence](super::recurrence) for an odd `p < 2^31`, whose sums fit a word.
//!
//! Each new coefficient adds its multiples to all later sums at once. Only its product with the next
//! factor is left to the scalar unit, so the vector work is off the path from one coefficient to the next.

use super::recurrence::Chain;
use super::sliding::LONGEST;
use super::words::Words;
use super::{Modulus, Recurrence};

/// Room for a vector on either side.
const MARGIN: usize = 8;

#[inline(always)]
pub fn spread<W: Words>(words: W, modulus: &Modulus, out: &mut [u64], rule: &Recurrence<u64>) {
    let (len, p) = (out.len(), modulus.value());
    let (mut sums, mut factors) = ([0; LONGEST + MARGIN], [0; LONGEST + 2 * MARGIN]);
    sums.iter_mut().zip(rule.source).take(len).for_each(|(sum, source)| *sum = *source);
    let given = rule.factor.unwrap_or_default();
    factors[MARGIN..].iter_mut().zip(given).take(len).skip(1).for_each(|(factor, given)| *factor = p - given);
    let degree = rule.factor.map(|given| given.len().saturating_sub(1));
    // A sum stays below `2p² < 2^63`, since a term adds at most that much.
    let bound = words.integers(2 * p * p);
    let (chain, mut next, mut scale) = (Chain::new(*modulus), 0, 0);
    for t in 0..len {
        if let Some(&own) = rule.scales.get(t) {
            scale = chain.factor(own);
        }
        if t > 0 {
            out[t] = chain.scaled_word(next, scale);
        }
        if t > 0 && degree.is_none() {
            // The square has each earlier coefficient twice beside this one, and this one once.
            factors[MARGIN + t - 1] *= 2;
            factors[MARGIN + t] = p - out[t];
        }
        next = sums[t + 1] + out[t] * factors[MARGIN + 1];
        let (value, end) = (words.integers(out[t]), len.min(t + degree.unwrap_or(t) + 1));
        let first = (t + 2) / W::WIDTH * W::WIDTH;
        let multiples = factors[MARGIN + first - t..].chunks_exact(W::WIDTH);
        for (sum, factor) in
            sums[first..end.max(first).next_multiple_of(W::WIDTH)].chunks_exact_mut(W::WIDTH).zip(multiples)
        {
            let total = words.plus(words.minus(words.load(sum), bound), words.times_low(value, words.load(factor)));
            words.store(sum, words.lift(total, bound));
        }
    }
}
