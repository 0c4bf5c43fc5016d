//! The products of the thesis (chapters 3 and 6.1) by name. `M(n)` is the cost of an `n × n` product.

use super::window;
use crate::Ring;

/// All `2n - 1` coefficients of `a b`, each of `n` terms. Costs `M(n)`.
pub fn plain<R: Ring>(ring: &R, out: &mut [R::Element], a: &[R::Element], b: &[R::Element]) {
    window(ring, out, 0, a, b);
}

/// All `2n - 1` coefficients of `a²`, where `a` has `n` terms. Costs `2/3 M(n)` by transforms.
pub fn square<R: Ring>(ring: &R, out: &mut [R::Element], a: &[R::Element]) {
    window(ring, out, 0, a, a);
}

/// Coefficients `0..n` of `a b`, each of `n` terms. Costs at most `M(n)`.
pub fn short<R: Ring>(ring: &R, out: &mut [R::Element], a: &[R::Element], b: &[R::Element]) {
    window(ring, &mut out[..a.len()], 0, a, b);
}

/// Coefficients `0..n` of `a²`, where `a` has `n` terms.
pub fn short_square<R: Ring>(ring: &R, out: &mut [R::Element], a: &[R::Element]) {
    window(ring, &mut out[..a.len()], 0, a, a);
}

/// Coefficients `n - 1..2n - 1` of `a c`, where `a` has `n` terms and `c` has `2n - 1`.
///
/// This is the transpose of the product by `a` reversed, so it costs `M(n)`, half of forming `a c`.
pub fn transposed<R: Ring>(ring: &R, out: &mut [R::Element], a: &[R::Element], c: &[R::Element]) {
    window(ring, &mut out[..a.len()], a.len().saturating_sub(1), a, c);
}

/// Coefficients `n..2n` of `a c`, where `a` has `n` terms and `c` has `2n`. Costs `M(n)`.
pub fn middle<R: Ring>(ring: &R, out: &mut [R::Element], a: &[R::Element], c: &[R::Element]) {
    transposed(ring, out, a, c.get(1..).unwrap_or_default());
}

/// Coefficients `n..2n` of `a b`, each of `2n` terms. Costs a middle and a short product.
pub fn quarter<R: Ring>(ring: &R, out: &mut [R::Element], a: &[R::Element], b: &[R::Element]) {
    window(ring, &mut out[..a.len() / 2], a.len() / 2, a, b);
}

/// Coefficients `0..2n` of `a c`, where `a` has `n` terms and `c` has `2n`. Costs a plain and a short product.
pub fn long_short<R: Ring>(ring: &R, out: &mut [R::Element], a: &[R::Element], c: &[R::Element]) {
    window(ring, &mut out[..c.len()], 0, a, c);
}

/// Coefficients `n..2n - 1` of `a b`, each of `n` terms. Costs a short product.
pub fn reverse_short<R: Ring>(ring: &R, out: &mut [R::Element], a: &[R::Element], b: &[R::Element]) {
    window(ring, &mut out[..a.len().saturating_sub(1)], a.len(), a, b);
}
