//! Any window as a sum of plain, short and transposed products and squares (Ding, algorithms 18 to 22).
//!
//! The pairs of indices in a window form a rectangle with two opposite corners cut off. It is split until
//! each piece is nearly a square (plain), half of one (short) or a parallelogram (transposed).

use super::Kernels;
use crate::Ring;
use crate::product::schoolbook::schoolbook;
use crate::product::{Buffer, coefficient};
use crate::ring::Bulk;

/// The coefficients of `f g` from `from` on, by whichever of the ring's schemes pay.
pub fn by_pieces<R: Ring>(ring: &R, out: &mut [R::Element], from: usize, f: &[R::Element], g: &[R::Element]) {
    let (cutoffs, size) = (ring.cutoffs().schemes, f.len().min(g.len()).min(out.len()));
    if cutoffs.iter().any(|&cutoff| cutoff <= size) {
        // A scheme that is out of reach is not worth the inversion of its constants.
        let kernels =
            Kernels::new(ring, cutoffs.iter().map(|&cutoff| if cutoff <= size { cutoff } else { usize::MAX }));
        if kernels.cutoff() <= size {
            out.fill(ring.zero());
            return kernels.add_window(out, from, f, g);
        }
    }
    schoolbook(ring, out, from, f, g);
}

/// Whether padding the smaller length to the larger costs less than another piece.
fn near(a: usize, b: usize) -> bool {
    4 * a.max(b) <= 5 * a.min(b)
}

impl<R: Ring> Kernels<'_, R> {
    fn add_window(&self, out: &mut [R::Element], from: usize, f: &[R::Element], g: &[R::Element]) {
        let end = (from + out.len()).min((f.len() + g.len()).saturating_sub(1));
        if end <= from || f.is_empty() || g.is_empty() {
            return;
        }
        let (out, f, g) = (&mut out[..end - from], &f[..f.len().min(end)], &g[..g.len().min(end)]);
        let (skip_f, skip_g) = ((from + 1).saturating_sub(g.len()), (from + 1).saturating_sub(f.len()));
        let (f, g, from) = (&f[skip_f..], &g[skip_g..], from - skip_f - skip_g);
        let (f, g) = if f.len() <= g.len() { (f, g) } else { (g, f) };
        // Now `from` and `above`, the sides of the two corners, are both less than `n`.
        let (n, width, is_square) = (f.len(), out.len(), std::ptr::eq(f, g));
        let above = n + g.len() - 1 - from - width;
        if n.min(width) < self.cutoff() {
            let add = |(out, index): (&mut _, _)| *out = self.ring.add(out, &coefficient(self.ring, index, f, g));
            out.iter_mut().zip(from..).for_each(add);
        } else if 4 * from <= n && near(from + width, n) {
            self.add_short(out, from, f, g);
        } else if 4 * above <= n && near(above + width, n) {
            self.add_reverse_short(out, above, f, g);
        } else if near(n, g.len()) && (width >= n || is_square && near(n, width)) {
            self.add_piece(out, from, n + g.len() - 1, g.len(), |all, scratch| match is_square {
                true => self.square(all, f, scratch),
                false => self.plain(all, f, g, scratch),
            });
        } else if near(n, width) {
            self.add_transposed(out, from, f, g);
        } else if is_square {
            let (low, high) = f.split_at(n.div_ceil(2));
            // The cross term comes twice, which in a quarter square saves the middle product.
            self.add_piece(out, 0, width, 0, |cross, _| {
                cross.fill(self.ring.zero());
                self.add_shifted(cross, from, low.len(), low, high);
                cross.iter_mut().for_each(|value| *value = self.ring.add(value, value));
            });
            self.add_window(out, from, low, low);
            self.add_shifted(out, from, 2 * low.len(), high, high);
        } else if width < n || 2 * from < n {
            let (unit, whole, other) = if width < n { (width, f, g) } else { (n, g, f) };
            let (low, high) = whole.split_at(middle(whole.len(), unit));
            self.add_window(out, from, low, other);
            self.add_shifted(out, from, low.len(), high, other);
        } else {
            let (low, high) = out.split_at_mut(middle(width, n));
            self.add_window(low, from, f, g);
            self.add_window(high, from + low.len(), f, g);
        }
    }

    /// Adds a window of `x^shift f g`.
    fn add_shifted(&self, out: &mut [R::Element], from: usize, shift: usize, f: &[R::Element], g: &[R::Element]) {
        if let Some(out) = out.get_mut(shift.saturating_sub(from)..) {
            self.add_window(out, from.saturating_sub(shift), f, g);
        }
    }

    /// Adds those from `from` on of the `len` values that `kernel` makes with the scratch for length `size`.
    fn add_piece(
        &self,
        out: &mut [R::Element],
        from: usize,
        len: usize,
        size: usize,
        kernel: impl FnOnce(&mut [R::Element], &mut [R::Element]),
    ) {
        let mut buffer = Buffer::new(self.ring, len + self.scratch(size));
        let (values, scratch) = buffer.split_at_mut(len);
        kernel(values, scratch);
        out.iter_mut().zip(&values[from..]).for_each(|(out, value)| *out = self.ring.add(out, value));
    }

    fn add_short(&self, out: &mut [R::Element], from: usize, f: &[R::Element], g: &[R::Element]) {
        let end = from + out.len();
        self.add_piece(out, from, end, end, |low, scratch| match std::ptr::eq(f, g) {
            true => self.short_square(low, f, scratch),
            false => self.short(low, f, g, scratch),
        });
    }

    /// The window ends `above` coefficients below the top of the product.
    fn add_reverse_short(&self, out: &mut [R::Element], above: usize, f: &[R::Element], g: &[R::Element]) {
        let (left, right) = (reversed(f), (!std::ptr::eq(f, g)).then(|| reversed(g)));
        out.reverse();
        self.add_short(out, above, &left, right.as_ref().unwrap_or(&left));
        out.reverse();
    }

    fn add_transposed(&self, out: &mut [R::Element], from: usize, f: &[R::Element], g: &[R::Element]) {
        let missing = f.len() - 1 - from;
        let padded = (missing > 0).then(|| [&vec![self.ring.zero(); missing], g].concat());
        self.add_piece(out, 0, out.len(), out.len().max(f.len()), |values, scratch| {
            self.transposed(values, &reversed(f), padded.as_deref().unwrap_or(g), scratch);
        });
    }
}

/// A multiple of `unit < len` near the middle of `len`, which keeps the recursion shallow.
fn middle(len: usize, unit: usize) -> usize {
    unit * (len / unit / 2).max(1)
}

fn reversed<E: Clone>(values: &[E]) -> Vec<E> {
    values.iter().rev().cloned().collect()
}
