//! The transform loops of one instruction set and format, as a trait object.

use bytemuck::{cast_slice, cast_slice_mut};

use super::convert::Input;
use super::lanes::{Field, Format, Lanes};
use crate::ntt::{Constant, Prime};
use crate::product::Summand;

/// Every slice of residues is aligned to, and a whole number of, vectors. See [`Field`] for each loop.
pub trait TransformKernels: Send + Sync {
    fn format(&self) -> Format;
    fn load(&self, prime: &Prime, out: &mut [u64], coefficients: &[u64], input: Input, upper: bool);
    fn forward_radix2(&self, prime: &Prime, low: &mut [u64], high: &mut [u64], block: usize);
    fn forward_radix4(&self, prime: &Prime, data: &mut [u64], block: usize);
    fn forward_leaf(&self, prime: &Prime, data: &mut [u64], block: usize);
    fn sum(&self, prime: &Prime, out: &mut [u64], offset: usize, summands: &[Summand], upper: bool);
    fn inverse_leaf(&self, prime: &Prime, data: &mut [u64], block: usize);
    fn inverse_radix4(&self, prime: &Prime, data: &mut [u64], block: usize);
    fn inverse_radix2(&self, prime: &Prime, low: &mut [u64], high: &mut [u64], block: usize);
    fn mix(&self, prime: &Prime, low: &mut [u64], high: &mut [u64], matrix: [[Constant; 2]; 2]);
    fn finish(&self, prime: &Prime, out: &mut [u64], halves: [&[u64]; 2], sign: i8, scale: Constant);
}

/// Runs `$body` with the instruction set enabled and `$field` bound to the prime.
macro_rules! with_field {
    ($lanes:ident, $prime:ident, |$field:ident| $body:expr) => {
        if const { matches!(L::FORMAT, Format::Narrow) } && $prime.is_strict() {
            $lanes.enter(
                #[inline(always)]
                || {
                    let $field = Field::<L, true>::new(*$lanes, $prime);
                    $body
                },
            )
        } else {
            $lanes.enter(
                #[inline(always)]
                || {
                    let $field = Field::<L, false>::new(*$lanes, $prime);
                    $body
                },
            )
        }
    };
}

impl<L: Lanes> TransformKernels for L {
    fn format(&self) -> Format {
        L::FORMAT
    }

    fn load(&self, prime: &Prime, out: &mut [u64], coefficients: &[u64], input: Input, upper: bool) {
        with_field!(self, prime, |field| field.load(prime, cast_slice_mut(out), coefficients, input, upper));
    }

    fn forward_radix2(&self, prime: &Prime, low: &mut [u64], high: &mut [u64], block: usize) {
        let (low, high) = (cast_slice_mut(low), cast_slice_mut(high));
        with_field!(self, prime, |field| field.radix2::<true>(low, high, &prime.forward, block));
    }

    fn forward_radix4(&self, prime: &Prime, data: &mut [u64], block: usize) {
        let data = cast_slice_mut(data);
        with_field!(self, prime, |field| field.radix4::<true>(data, data.len(), &prime.forward, block));
    }

    fn forward_leaf(&self, prime: &Prime, data: &mut [u64], block: usize) {
        with_field!(self, prime, |field| field.forward_leaf(cast_slice_mut(data), &prime.forward, block));
    }

    fn sum(&self, prime: &Prime, out: &mut [u64], offset: usize, summands: &[Summand], upper: bool) {
        with_field!(self, prime, |field| field.sum(prime, cast_slice_mut(out), offset, summands, upper));
    }

    fn inverse_leaf(&self, prime: &Prime, data: &mut [u64], block: usize) {
        with_field!(self, prime, |field| field.inverse_leaf(cast_slice_mut(data), &prime.backward, block));
    }

    fn inverse_radix4(&self, prime: &Prime, data: &mut [u64], block: usize) {
        let data = cast_slice_mut(data);
        with_field!(self, prime, |field| field.radix4::<false>(data, data.len(), &prime.backward, block));
    }

    fn inverse_radix2(&self, prime: &Prime, low: &mut [u64], high: &mut [u64], block: usize) {
        let (low, high) = (cast_slice_mut(low), cast_slice_mut(high));
        with_field!(self, prime, |field| field.radix2::<false>(low, high, &prime.backward, block));
    }

    fn mix(&self, prime: &Prime, low: &mut [u64], high: &mut [u64], matrix: [[Constant; 2]; 2]) {
        with_field!(self, prime, |field| field.mix(cast_slice_mut(low), cast_slice_mut(high), matrix));
    }

    fn finish(&self, prime: &Prime, out: &mut [u64], [a, b]: [&[u64]; 2], sign: i8, scale: Constant) {
        with_field!(self, prime, |field| field.finish(cast_slice_mut(out), cast_slice(a), cast_slice(b), sign, scale));
    }
}
