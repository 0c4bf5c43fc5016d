//! The operations that generated kernels are made of. A value is a slice, and is zero past its end.

use super::kernels::{Kernels, Rung};
use crate::Ring;
use crate::product::part;

/// One level of a recursion. New values are cut off the front of the scratch; deeper levels get the rest.
pub(super) struct Level<'a, R: Ring> {
    kernels: &'a Kernels<'a, R>,
    rung: &'a Rung<R>,
    block: usize,
    scratch: &'a mut [R::Element],
}

impl<'a, R: Ring> Level<'a, R> {
    /// The level that splits `len` terms.
    pub fn new(kernels: &'a Kernels<'a, R>, rung: &'a Rung<R>, len: usize, scratch: &'a mut [R::Element]) -> Self {
        Level { kernels, rung, block: len.div_ceil(rung.scheme.ways), scratch }
    }

    fn take(&mut self, len: usize) -> &'a mut [R::Element] {
        self.scratch.split_off_mut(..len).expect("the scratch is as long as `Kernels::scratch` asks")
    }

    /// Block `i` of a factor.
    pub fn block<'b>(&self, a: &'b [R::Element], i: usize) -> &'b [R::Element] {
        part(a, i * self.block, (i + 1) * self.block)
    }

    /// Where part `i` of a product lies: the transpose of [`Level::overlap`].
    pub fn wide_block<'b>(&self, c: &'b [R::Element], i: usize) -> &'b [R::Element] {
        part(c, i * self.block, (i + 2) * self.block - 1)
    }

    /// The coefficients whose index is `i` modulo the number of ways.
    #[inline(never)]
    pub fn decimated(&mut self, a: &[R::Element], i: usize) -> &'a [R::Element] {
        let values = part(a, i, a.len()).chunks(self.rung.scheme.ways);
        let out = self.take(values.len());
        out.iter_mut().zip(values).for_each(|(out, values)| out.clone_from(&values[0]));
        out
    }

    /// A vertex of a graph.
    #[inline(never)]
    pub fn sum(&mut self, terms: &[(i64, &[R::Element])], divisor: i64) -> &'a [R::Element] {
        let (ring, out) = (self.kernels.ring, self.take(terms.iter().map(|term| term.1.len()).fold(0, usize::max)));
        let (first, rest) = match terms {
            [(1, first), rest @ ..] => (*first, rest),
            _ => (&[][..], terms),
        };
        out[..first.len()].clone_from_slice(first);
        out[first.len()..].fill(ring.zero());
        for &(weight, values) in rest {
            let pairs = out.iter_mut().zip(values);
            match weight {
                1 => pairs.for_each(|(out, value)| *out = ring.add(out, value)),
                -1 => pairs.for_each(|(out, value)| *out = ring.sub(out, value)),
                _ => {
                    let weight = ring.integer(weight);
                    pairs.for_each(|(out, value)| *out = ring.add(out, &ring.mul(&weight, value)));
                }
            }
        }
        if divisor != 1 {
            let inverse = ring.mul(&self.rung.inverse, &ring.integer(self.rung.scheme.denominator / divisor));
            out.iter_mut().for_each(|out| *out = ring.mul(out, &inverse));
        }
        out
    }

    pub fn plain(&mut self, a: &[R::Element], b: &[R::Element]) -> &'a [R::Element] {
        let out = self.take((a.len() + b.len()).saturating_sub(1));
        self.kernels.plain(out, a, b, self.scratch);
        out
    }

    pub fn square(&mut self, a: &[R::Element]) -> &'a [R::Element] {
        let out = self.take((2 * a.len()).saturating_sub(1));
        self.kernels.square(out, a, self.scratch);
        out
    }

    /// As much of a product of decimated values as falls on `span` coefficients of the result.
    pub fn short(&mut self, span: usize, a: &[R::Element], b: &[R::Element]) -> &'a [R::Element] {
        let out = self.take(span.div_ceil(self.rung.scheme.ways));
        self.kernels.short(out, a, b, self.scratch);
        out
    }

    /// [`Level::short`] for a square.
    pub fn short_square(&mut self, span: usize, a: &[R::Element]) -> &'a [R::Element] {
        let out = self.take(span.div_ceil(self.rung.scheme.ways));
        self.kernels.short_square(out, a, self.scratch);
        out
    }

    pub fn transposed(&mut self, len: usize, a: &[R::Element], c: &[R::Element]) -> &'a [R::Element] {
        let out = self.take(len);
        self.kernels.transposed(out, a, c, self.scratch);
        out
    }

    /// Writes `Σ x^(i block) parts[i]`.
    #[inline(never)]
    pub fn overlap(&self, out: &mut [R::Element], parts: &[&[R::Element]]) {
        for (i, out) in out.chunks_mut(self.block).enumerate() {
            let own = parts.get(i).map_or(&[][..], |own| part(own, 0, out.len()));
            out[..own.len()].clone_from_slice(own);
            out[own.len()..].fill(self.kernels.ring.zero());
            if let Some(previous) = parts.get(i.wrapping_sub(1)) {
                let pairs = out.iter_mut().zip(self.block(previous, 1));
                pairs.for_each(|(out, value)| *out = self.kernels.ring.add(out, value));
            }
        }
    }

    /// Writes `Σ x^i parts[i](x^ways)`.
    #[inline(never)]
    pub fn interleave(&self, out: &mut [R::Element], parts: &[&[R::Element]]) {
        let (ring, ways) = (self.kernels.ring, self.rung.scheme.ways);
        for i in 0..ways.min(out.len()) {
            let (own, carried) = (parts[i], parts.get(i + ways).copied().unwrap_or_default());
            for (t, out) in out[i..].chunks_mut(ways).enumerate() {
                out[0] = match (own.get(t), carried.get(t.wrapping_sub(1))) {
                    (Some(own), Some(carried)) => ring.add(own, carried),
                    (own, carried) => own.or(carried).map_or_else(|| ring.zero(), Clone::clone),
                };
            }
        }
    }
}
