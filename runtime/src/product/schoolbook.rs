//! Quadratic products, by the ring's own loop, or one coefficient at a time.

use super::coefficient;
use crate::Ring;
use crate::ring::Bulk;

/// The coefficients of `f g` from `from` on, in `out.len() × f.len()` operations.
pub(super) fn schoolbook<R: Ring>(ring: &R, out: &mut [R::Element], from: usize, f: &[R::Element], g: &[R::Element]) {
    if out.len() < 4 || !ring.is_exact() {
        out.iter_mut().zip(from..).for_each(|(out, index)| *out = coefficient(ring, index, f, g));
    } else {
        ring.schoolbook(out, from, f, g);
    }
}
