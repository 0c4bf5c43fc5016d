//! The pairs of a product that the compiled code leaves out: those with no index below [`EDGE`].
//!
//! They involve none of the newest [`RUN`] coefficients, so a run of them is found at once, in vectors.

use super::arithmetic::EDGE;
use crate::Zp;
use crate::kernels::middle::{Middle, RUN};
use crate::solvers::relaxed::{Online, Place, Relaxed};

/// Sets `out` to the far pairs of the coefficients from `t` on, a multiple of [`RUN`] from `2 EDGE` up.
#[inline]
pub(super) fn sum(ring: &Zp, out: &mut [u64; RUN], values: &[u64], relaxed: &Relaxed<Zp>, product: &Online, t: usize) {
    let [f, g] = product.factors();
    let (shorter, longer, is_square) = if f.len <= g.len { (f, g, f == g) } else { (g, f, false) };
    let rest = |place: Place| &values[place.offset + EDGE..place.offset + t];
    let (f, g, from) = (rest(shorter), rest(longer), t - 2 * EDGE);
    // Below `split` a factor meets the other whole. What lies above it in both is tiled, or a small triangle.
    let tiles = relaxed.tiles(product, t);
    let split = if tiles.is_some() { relaxed.width() - EDGE } else { from / 2 };
    *out = tiles.and_then(|sums| sums.first_chunk().copied()).unwrap_or([0; RUN]);
    let side = |short, long, len, is_doubled| side(short, long, len, from, is_doubled);
    let extent = shorter.len.saturating_sub(EDGE);
    if extent <= split {
        return ring.add_middles(out, &[side(f, g, extent, false)]);
    }
    let (mut padded, mut triangle) = ([0; 2 * RUN - 1], Middle::default());
    if tiles.is_none() {
        padded[RUN - 1..].copy_from_slice(&g[split..split + RUN]);
        triangle = Middle { short: &f[split..split + RUN], long: &padded, is_doubled: false };
    }
    if is_square {
        ring.add_middles(out, &[side(f, f, split, true), triangle]);
    } else {
        ring.add_middles(out, &[side(f, g, split, false), side(g, f, split, false), triangle]);
    }
}

/// The run from `from` on of the first `len` terms of `short` times `long`.
#[inline(always)]
fn side<'a>(short: &'a [u64], long: &'a [u64], len: usize, from: usize, is_doubled: bool) -> Middle<'a> {
    Middle { short: &short[..len], long: &long[from + 1 - len..], is_doubled }
}
