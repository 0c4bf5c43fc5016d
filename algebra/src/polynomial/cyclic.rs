//! Sums of cyclic products whose operands are transformed once.

use odeseries_runtime::Ring;
use odeseries_runtime::internals::Bulk;
use odeseries_runtime::product::{LARGEST_TRANSFORM, SMALLEST_TRANSFORM, Scaled, Spectrum, Summand, Transform, window};

/// Whether long products in the ring go through transforms.
pub(super) fn has_transforms<R: Ring>(ring: &R) -> bool {
    ring.transform(SMALLEST_TRANSFORM, 1).is_some()
}

/// At most `size` coefficients, made ready by [`Cyclic::operand`].
pub(super) enum Operand<E> {
    Transformed(Spectrum),
    Plain(Vec<E>),
}

/// Arithmetic modulo `x^size - 1`, by a transform if the ring has one of that size.
pub(super) struct Cyclic<'a, R: Ring> {
    ring: &'a R,
    pub size: usize,
    transform: Option<&'a dyn Transform<R::Element>>,
}

impl<'a, R: Ring> Cyclic<'a, R> {
    /// The least size that is at least `len`.
    pub fn new(ring: &'a R, len: usize) -> Self {
        let size = len.next_power_of_two().max(SMALLEST_TRANSFORM);
        // Callers add at most two products, each with a factor of at most `size/2 + 1` terms.
        let transform = (size <= LARGEST_TRANSFORM).then(|| ring.transform(size, size + 2)).flatten();
        Cyclic { ring, size, transform }
    }

    pub fn operand(&self, coefficients: &[R::Element]) -> Operand<R::Element> {
        match self.transform {
            Some(transform) => Operand::Transformed(transform.forward(coefficients)),
            None => Operand::Plain(coefficients.to_vec()),
        }
    }

    /// Writes the coefficients of the sum of the products from `from` on.
    pub fn sum(&self, out: &mut [R::Element], from: usize, products: &[[&Operand<R::Element>; 2]]) {
        let (ring, mut summands) = (self.ring, Vec::new());
        if self.transform.is_none() {
            out.fill(ring.zero());
        }
        for product in products {
            match product {
                [Operand::Transformed(f), Operand::Transformed(g)] => summands.push(Summand::product(1, f, g)),
                [Operand::Plain(f), Operand::Plain(g)] => {
                    let mut part = vec![ring.zero(); out.len()];
                    for from in [from, from + self.size] {
                        window(ring, &mut part, from, f, g);
                        ring.combine(out, true, &[Scaled::new(ring.one(), 0, &part)]);
                    }
                }
                _ => unreachable!("operands of one size are of one kind"),
            }
        }
        if let Some(transform) = self.transform {
            transform.inverse(out, from, &summands);
        }
    }

    /// The `len` coefficients of a sum of products. The last, `top`, may wrap around and is then put back.
    pub fn whole(&self, len: usize, top: R::Element, products: &[[&Operand<R::Element>; 2]]) -> Vec<R::Element> {
        let mut out = vec![self.ring.zero(); len];
        self.sum(&mut out[..len.min(self.size)], 0, products);
        if len > self.size {
            out[0] = self.ring.sub(&out[0], &top);
            out[self.size] = top;
        }
        out
    }
}
