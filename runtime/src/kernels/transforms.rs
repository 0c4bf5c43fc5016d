//! The transform loops of one instruction set and format, as a trait object.

use bytemuck::{cast_slice, cast_slice_mut};

use super::Summand;
use super::convert::{Input, Mix};
use super::extract::{Extraction, extract};
use super::field::{Field, LAZY, ROOMY, STRICT};
use super::lanes::{Format, Lanes};
use super::{Constant, Prime};

/// Every slice of residues is aligned to, and a whole number of, vectors. See [`Field`] for each loop.
///
/// `blocks` is the number of the first block in `data` and how many there are.
pub trait TransformKernels: Send + Sync {
    fn format(&self) -> Format;
    fn load(&self, prime: &Prime, out: &mut [u64], coefficients: &[u64], input: Input, blocks: [usize; 2]);
    fn load_radix4(&self, prime: &Prime, out: &mut [u64], coefficients: &[u64], input: Input, block: usize);
    fn forward_radix4(&self, prime: &Prime, data: &mut [u64], block: usize);
    fn forward_leaf(&self, prime: &Prime, data: &mut [u64], blocks: [usize; 2]);
    fn convolve_leaf(&self, prime: &Prime, data: &mut [u64], blocks: [usize; 2], factor: &[u64]);
    /// `upper` is the word of `out` at which the upper half of the spectrum starts.
    fn sum(&self, prime: &Prime, out: &mut [u64], offset: usize, summands: &[Summand], upper: usize);
    fn inverse_leaf(&self, prime: &Prime, data: &mut [u64], blocks: [usize; 2]);
    fn inverse_radix4(&self, prime: &Prime, data: &mut [u64], block: usize);
    fn inverse_radix2(&self, prime: &Prime, low: &mut [u64], high: &mut [u64], block: usize);
    fn mix(&self, prime: &Prime, low: &mut [u64], high: &mut [u64], mix: Mix, constants: [Constant; 2]);
    fn extract(&self, out: &mut [u64], from: &Extraction);
}

/// Runs `$body` with the instruction set enabled and the constant `$mode` set for the prime.
macro_rules! with_mode {
    ($lanes:ident, $prime:ident, $mode:ident => $body:expr) => {
        if const { matches!(L::FORMAT, Format::Narrow) } && $prime.is_strict() {
            with_mode!(@$lanes, $mode = STRICT, $body)
        } else if const { matches!(L::FORMAT, Format::Ifma) } && $prime.is_roomy() {
            with_mode!(@$lanes, $mode = ROOMY, $body)
        } else {
            with_mode!(@$lanes, $mode = LAZY, $body)
        }
    };
    (@$lanes:ident, $mode:ident = $value:ident, $body:expr) => {{
        const $mode: u8 = $value;
        $lanes.enter(#[inline(always)] || $body)
    }};
}

/// The same with `$field` bound to the prime.
macro_rules! with_field {
    ($lanes:ident, $prime:ident, |$field:ident| $body:expr) => {
        with_mode!($lanes, $prime, MODE => {
            let $field = Field::<L, MODE>::new(*$lanes, $prime);
            $body
        })
    };
}

impl<L: Lanes> TransformKernels for L {
    fn format(&self) -> Format {
        L::FORMAT
    }

    fn load(&self, prime: &Prime, out: &mut [u64], coefficients: &[u64], input: Input, blocks: [usize; 2]) {
        with_field!(self, prime, |field| field.load(prime, cast_slice_mut(out), coefficients, input, blocks));
    }

    fn load_radix4(&self, prime: &Prime, out: &mut [u64], coefficients: &[u64], input: Input, block: usize) {
        with_field!(self, prime, |field| field.load_radix4(prime, cast_slice_mut(out), coefficients, input, block));
    }

    fn forward_radix4(&self, prime: &Prime, data: &mut [u64], block: usize) {
        let data = cast_slice_mut(data);
        with_field!(self, prime, |field| field.radix4::<true>(data, data.len(), &prime.forward, block));
    }

    fn forward_leaf(&self, prime: &Prime, data: &mut [u64], blocks: [usize; 2]) {
        with_field!(self, prime, |field| field.leaf::<true, false>(cast_slice_mut(data), prime, blocks, &[]));
    }

    fn convolve_leaf(&self, prime: &Prime, data: &mut [u64], blocks: [usize; 2], factor: &[u64]) {
        with_field!(self, prime, |field| field.leaf::<true, true>(
            cast_slice_mut(data),
            prime,
            blocks,
            cast_slice(factor)
        ));
    }

    fn sum(&self, prime: &Prime, out: &mut [u64], offset: usize, summands: &[Summand], upper: usize) {
        let upper = upper * 8 / size_of::<L::Vector>();
        with_field!(self, prime, |field| field.sum(prime, cast_slice_mut(out), offset, summands, upper));
    }

    fn inverse_leaf(&self, prime: &Prime, data: &mut [u64], blocks: [usize; 2]) {
        with_field!(self, prime, |field| field.leaf::<false, true>(cast_slice_mut(data), prime, blocks, &[]));
    }

    fn inverse_radix4(&self, prime: &Prime, data: &mut [u64], block: usize) {
        let data = cast_slice_mut(data);
        with_field!(self, prime, |field| field.radix4::<false>(data, data.len(), &prime.backward, block));
    }

    fn inverse_radix2(&self, prime: &Prime, low: &mut [u64], high: &mut [u64], block: usize) {
        let (low, high) = (cast_slice_mut(low), cast_slice_mut(high));
        with_field!(self, prime, |field| field.radix2::<false>(low, high, &prime.backward, block));
    }

    fn mix(&self, prime: &Prime, low: &mut [u64], high: &mut [u64], mix: Mix, constants: [Constant; 2]) {
        with_field!(self, prime, |field| field.mix(cast_slice_mut(low), cast_slice_mut(high), mix, constants));
    }

    fn extract(&self, out: &mut [u64], from: &Extraction) {
        let prime = &from.primes[0].0;
        with_mode!(self, prime, MODE => extract::<L, MODE>(*self, out, from));
    }
}
