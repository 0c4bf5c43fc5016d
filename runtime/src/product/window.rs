//! The choice of kernel for any window of any product.

#[cfg(feature = "big")]
use super::rationals::{self, Window};
use super::schemes::by_pieces;
use super::{
    Buffer, Convolution, Grid, LARGEST_TRANSFORM, Prepared, Product, SMALLEST_TRANSFORM, Scaled, Spectra, Transform,
};
use crate::Ring;
use crate::ring::Bulk;
#[cfg(feature = "big")]
use crate::ring::{Family, same};

/// Writes the coefficients of `f g` from `from` on, with zeros past its degree.
///
/// The operands may have any lengths, and a square is noticed if they are the same slice. With
/// transforms it costs three of the length `max(end, f.len() + g.len() - 1 - from)`, or two for a square.
pub fn window<R: Ring>(ring: &R, out: &mut [R::Element], from: usize, f: &[R::Element], g: &[R::Element]) {
    crate::memory::checkpoint();
    let end = from + out.len();
    let (f, g) = (&f[..f.len().min(end)], &g[..g.len().min(end)]);
    let (f, g) = if f.len() <= g.len() { (f, g) } else { (g, f) };
    let top = if f.is_empty() { 0 } else { f.len() + g.len() - 1 };
    let (out, zeros) = out.split_at_mut(top.clamp(from, end) - from);
    zeros.fill(ring.zero());
    if out.is_empty() {
        return;
    }
    // Coefficients too low to reach the window even with the other factor's last one play no part.
    let (skip_f, skip_g) = ((from + 1).saturating_sub(g.len()), (from + 1).saturating_sub(f.len()));
    let (f, g, from) = (&f[skip_f..], &g[skip_g..], from - skip_f - skip_g);
    #[cfg(feature = "big")]
    if const { matches!(R::FAMILY, Family::Rationals) }
        && let Some(found) = same::<Window<_>, Window<R::Element>>(rationals::window)(out.len(), from, f, g)
    {
        return out.iter_mut().zip(found).for_each(|(out, found)| *out = found);
    }
    if f.len().min(out.len()) < ring.cutoffs().transform {
        return by_pieces(ring, out, from, f, g);
    }
    let size = (from + out.len()).max(f.len() + g.len() - 1 - from).next_power_of_two().max(SMALLEST_TRANSFORM);
    if size >= 16 * f.len() && 4 * f.len() <= LARGEST_TRANSFORM {
        Prepared::new(ring, f, 3 * f.len()).window(out, from, g);
    } else if let Some(transform) = wrapping(ring, size / 2, f, g) {
        wrapped(ring, transform, out, from, f, g);
    } else if size > LARGEST_TRANSFORM {
        by_blocks(ring, out, from, f, g, LARGEST_TRANSFORM / 2);
    } else if from == 0
        && (1 << 12..1 << 17).contains(&size)
        && out.len() == f.len()
        && 8 * out.len() <= 3 * size
        && ring.transform(size, f.len()).is_some()
    {
        // Blocks round a short product up to a sixteenth of the size, as truncation does, and need no extra passes.
        // Beyond the cache, their sums cost more than those.
        by_blocks(ring, out, from, f, g, size / 16);
    } else {
        match ring.transform(size, f.len()) {
            Some(transform) => transform.multiply(out, from, f, g),
            None => by_pieces(ring, out, from, f, g),
        }
    }
}

/// The transform of length `size`, if `f g` is longer by so little that undoing the overlap costs less than avoiding it.
fn wrapping<'a, R: Ring>(
    ring: &'a R,
    size: usize,
    f: &[R::Element],
    g: &[R::Element],
) -> Option<&'a dyn Transform<R::Element>> {
    let fits = (SMALLEST_TRANSFORM..=LARGEST_TRANSFORM).contains(&size)
        && g.len() <= size
        && f.len() + g.len() <= size + size / 8;
    fits.then(|| ring.transform(size, f.len())).flatten()
}

/// [`window`] by a cyclic product, from which the few coefficients that wrap around are found apart and taken away.
fn wrapped<R: Ring>(
    ring: &R,
    transform: &dyn Transform<R::Element>,
    out: &mut [R::Element],
    from: usize,
    f: &[R::Element],
    g: &[R::Element],
) {
    let size = transform.size();
    let mut excess = Buffer::new(ring, (f.len() + g.len() - 1).saturating_sub(size));
    window(ring, &mut excess, size, f, g);
    let (low, high) = out.split_at_mut(out.len().min(size.saturating_sub(from)));
    high.clone_from_slice(&excess[from.saturating_sub(size)..][..high.len()]);
    transform.multiply(low, from, f, g);
    let overlap = Scaled::new(ring.integer(-1), 0, &excess).from(from);
    let end = overlap.values.len().min(low.len());
    ring.combine(&mut low[..end], true, &[overlap]);
}

/// [`window`] in blocks of `block` coefficients.
fn by_blocks<R: Ring>(ring: &R, out: &mut [R::Element], from: usize, f: &[R::Element], g: &[R::Element], block: usize) {
    let grid = Grid::new(ring, block, f.len()).reaching(from + out.len());
    let (mut left, mut right, mut convolution) = (Spectra::default(), Spectra::default(), Convolution::default());
    let (end, g) = (from + out.len(), Some(g).filter(|&g| !std::ptr::eq(f, g)));
    for k in from / block..end.div_ceil(block) {
        let left = left.prepare(&grid, f, k);
        let product = [Product(1, left, g.map_or(left, |g| right.prepare(&grid, g, k)))];
        let (first, last) = (from.max(k * block), end.min((k + 1) * block));
        if first == k * block {
            convolution.blocks(&grid, &mut out[first - from..last - from], k, &product);
        } else {
            let mut values = Buffer::new(ring, last - k * block);
            convolution.blocks(&grid, &mut values, k, &product);
            out[..last - from].clone_from_slice(&values[from - k * block..]);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Zp;
    use crate::product::schoolbook::schoolbook;

    #[test]
    fn blocks_give_the_same_window() {
        let (ring, mut random) = (Zp::new(1_000_000_007).unwrap(), fastrand::Rng::with_seed(5));
        for _ in 0..200 {
            let [f, g] =
                [(); 2].map(|()| (0..random.usize(1..300)).map(|_| random.u64(..ring.modulus())).collect::<Vec<_>>());
            let (from, len) = (random.usize(..400), random.usize(1..300));
            let (mut expected, mut found) = (vec![0; len], vec![1; len]);
            schoolbook(&ring, &mut expected, from, &f, &g);
            by_blocks(&ring, &mut found, from, &f, &g, 32);
            assert_eq!(found, expected);
        }
    }

    #[test]
    fn blocks_that_are_summed_ahead_give_the_same_window() {
        let (ring, mut random) = (Zp::new((1 << 60) - 93).unwrap(), fastrand::Rng::with_seed(8));
        let [f, g] = [70_000, 50_001].map(|len| (0..len).map(|_| random.u64(..ring.modulus())).collect::<Vec<_>>());
        for (from, len, g) in [(0, 70_000, &g), (0, 69_000, &f), (40_003, 75_000, &g)] {
            let (mut expected, mut found) = (vec![0; len], vec![1; len]);
            ring.transform(1 << 18, f.len()).unwrap().multiply(&mut expected, from, &f, g);
            by_blocks(&ring, &mut found, from, &f, g, 2048);
            assert!(found == expected, "{len} from {from}");
        }
    }
}
