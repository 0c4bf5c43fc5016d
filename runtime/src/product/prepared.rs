//! An operand that is transformed once and multiplied many times.

use super::{LARGEST_TRANSFORM, SMALLEST_TRANSFORM, Spectrum, Transform, window};
use crate::Ring;
use crate::ring::Bulk;

/// A polynomial with its transform.
pub struct Prepared<'a, R: Ring> {
    ring: &'a R,
    coefficients: &'a [R::Element],
    spectrum: Option<(&'a dyn Transform<R::Element>, Spectrum)>,
}

impl<'a, R: Ring> Prepared<'a, R> {
    /// Prepares `f` for windows of about `width` coefficients, each of which then costs two transforms.
    pub fn new(ring: &'a R, f: &'a [R::Element], width: usize) -> Self {
        let size = (f.len() + width.max(1) - 1).next_power_of_two().max(SMALLEST_TRANSFORM);
        let worthwhile = f.len() >= ring.cutoffs().transform.max(1) && size <= LARGEST_TRANSFORM;
        let transform = worthwhile.then(|| ring.transform(size, f.len())).flatten();
        Prepared { ring, coefficients: f, spectrum: transform.map(|transform| (transform, transform.forward(f))) }
    }

    /// Writes the coefficients of `f g` from `from` on. A wider window is made in pieces (overlap-save).
    pub fn window(&self, out: &mut [R::Element], from: usize, g: &[R::Element]) {
        let Some((transform, spectrum)) = &self.spectrum else {
            return window(self.ring, out, from, self.coefficients, g);
        };
        let degree = self.coefficients.len() - 1;
        let end = from + out.len();
        let fits = end <= transform.size() && g.len().min(end) + degree <= transform.size() + from;
        let width = if fits { transform.size() } else { transform.size() - degree };
        for (out, from) in out.chunks_mut(width).zip((from..).step_by(width)) {
            let skip = from.saturating_sub(degree);
            let piece = &g[skip.min(g.len())..(from + out.len()).min(g.len())];
            transform.convolve(out, from - skip, Some(piece), spectrum, false);
        }
    }
}
