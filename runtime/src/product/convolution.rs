//! A sum of products, block by block, from the transforms of the operands' blocks.
//!
//! With `S_k = Σ F_i G_(k-i)`, block `k` is the low half of `S_k + x^m S_(k-1)` modulo `x^2m - 1`: one
//! inverse transform for the whole sum. The part of `S_k` that avoids the newest blocks is kept, since
//! block `k` may be asked for again with other newest blocks, and block `k + 1` needs it too.

use std::ops::Range;

use super::{Grid, Operand, Scaled, Spectrum, Summand, Transform};
use crate::Ring;
use crate::ring::Bulk;

/// The words of spectra that can be expected to stay in cache from one block to the next.
const CACHED: usize = 1 << 18;

/// A small integer weight and two factors.
pub(crate) struct Product<'a, R: Ring>(pub i32, pub Operand<'a, R>, pub Operand<'a, R>);

impl<'a, R: Ring> Product<'a, R> {
    fn is_square(&self) -> bool {
        std::ptr::eq(self.1.coefficients, self.2.coefficients)
    }

    /// Lists `F_i G_(k-i)` for those of the `indices` `i` for which both exist.
    fn pairs(&self, k: usize, indices: impl Iterator<Item = usize>, shifted: bool, out: &mut Vec<Summand<'a>>) {
        let Product(weight, f, g) = self;
        for i in indices.filter(|i| !self.is_square() || 2 * i <= k) {
            if let (Some(left), Some(right)) = (f.spectra.get(i), g.spectra.get(k - i)) {
                let weight = if self.is_square() && 2 * i < k { 2 * weight } else { *weight };
                out.push(Summand { shifted, ..Summand::product(weight, left, right) });
            }
        }
    }

    /// Lists what the untransformed coefficients of the operands' block `k` add to that of the product.
    fn heads(&self, grid: &Grid<R>, k: usize, out: &mut Vec<Scaled<'a, R::Element>>) {
        let (sides, weight) = if self.is_square() { (1, 2 * self.0) } else { (2, self.0) };
        for (f, g) in [(self.1, self.2), (self.2, self.1)].into_iter().take(sides).filter(|(f, _)| f.spectra.len() == k)
        {
            let head = f.coefficients.iter().skip(k * grid.block).enumerate().filter(|(_, c)| !grid.ring.is_zero(c));
            let weight = grid.ring.integer(weight.into());
            out.extend(head.map(|(shift, c)| Scaled::new(grid.ring.mul(c, &weight), shift, g.coefficients)));
        }
    }
}

/// What one sum of products keeps from block to block. Blocks before the one asked for must not change.
#[derive(Default)]
pub(crate) struct Convolution {
    /// By the parity of `k`: the grid, `k`, and the sum of `F_i G_(k-i)` for `0 < i < k`.
    histories: [Option<(usize, usize, Spectrum)>; 2],
    /// The grid, a block `j`, and what the blocks before it add to the histories of the next few, last first.
    ahead: (usize, usize, Vec<Spectrum>),
    /// The block that the last of those is for.
    next: usize,
}

impl Convolution {
    /// Writes the sum from the start of block `k` on, for at most two blocks, which must be prepared.
    pub fn blocks<R: Ring>(&mut self, grid: &Grid<R>, out: &mut [R::Element], k: usize, products: &[Product<R>]) {
        self.blocks_plus(grid, out, k, products, Vec::new());
    }

    /// [`Convolution::blocks`], plus `linear` terms that are placed relative to `out`.
    pub fn blocks_plus<'a, R: Ring>(
        &mut self,
        grid: &Grid<R>,
        out: &mut [R::Element],
        k: usize,
        products: &[Product<'a, R>],
        mut linear: Vec<Scaled<'a, R::Element>>,
    ) {
        let last = k + usize::from(out.len() > grid.block);
        if grid.transform.is_none() {
            let pairs = products.iter().map(|Product(weight, f, g)| (*weight, f.coefficients, g.coefficients));
            grid.sum_windows(out, k * grid.block, pairs);
        } else {
            // A product of first blocks alone does not wrap around, so one transform gives both its halves.
            let is_plain =
                k == 0 && products.iter().all(|Product(_, f, g)| f.spectra.len() <= 1 && g.spectra.len() <= 1);
            for (out, k) in out.chunks_mut(if is_plain { 2 * grid.block } else { grid.block }).zip(k..) {
                self.transformed(grid, out, k, products);
            }
            let first_head = linear.len();
            products.iter().filter(|_| last > 0).for_each(|product| product.heads(grid, last, &mut linear));
            linear[first_head..].iter_mut().for_each(|head| head.start += (last - k) * grid.block);
        }
        // Terms that all lie in the second block spare a pass over the first.
        linear.retain(|term| !term.values.is_empty());
        if let Some(start) = linear.iter().map(|term| term.start).min().filter(|&start| start < out.len()) {
            linear.iter_mut().for_each(|term| term.start -= start);
            let end =
                linear.iter().map(|term| start + term.start + term.values.len()).fold(0, usize::max).min(out.len());
            grid.ring.combine(&mut out[start..end], true, &linear);
        }
    }

    /// The sum of `F_i G_(k-i)` for `0 < i < k`.
    ///
    /// Spectra that outgrow the cache are read once for about `√k` blocks, each of which later adds the pairs that
    /// have a newer block in them.
    fn history<R: Ring>(
        &mut self,
        grid: &Grid<R>,
        transform: &dyn Transform<R::Element>,
        k: usize,
        products: &[Product<R>],
    ) -> Spectrum {
        let pairs = |k: usize, [low, high]: [Range<usize>; 2]| {
            let mut summands = Vec::with_capacity(products.len() * k + 1);
            products.iter().for_each(|product| product.pairs(k, low.clone().chain(high.clone()), false, &mut summands));
            summands
        };
        let (key, first, partial) = &mut self.ahead;
        if *key == grid.key()
            && self.next == k
            && let Some(earlier) = partial.pop()
        {
            let mut summands = pairs(k, [1..k - *first + 1, *first..k]);
            summands.push(Summand::sum(&earlier));
            self.next += 1;
            return transform.sum(&summands);
        }
        let summands = pairs(k, [1..k, 0..0]);
        let count = k.isqrt().min(grid.count.saturating_sub(k));
        if count < 2 || 2 * summands.len() * transform.words() < CACHED {
            return transform.sum(&summands);
        }
        let lists: Vec<_> = (1..count).rev().map(|d| pairs(k + d, [d + 1..k, 0..0])).chain([summands]).collect();
        let mut sums = transform.sums(&lists);
        let own = sums.pop().expect("there is a sum for each list");
        (self.ahead, self.next) = ((grid.key(), k, sums), k + 1);
        own
    }

    fn transformed<R: Ring>(&mut self, grid: &Grid<R>, out: &mut [R::Element], k: usize, products: &[Product<R>]) {
        let Some(transform) = grid.transform else { return };
        let mut summands = Vec::with_capacity(4 * products.len() + 2);
        for k in k.saturating_sub(1).max(2)..=k {
            if !matches!(self.histories[k % 2], Some((key, index, _)) if (key, index) == (grid.key(), k)) {
                self.histories[k % 2] = None;
                self.histories[k % 2] = Some((grid.key(), k, self.history(grid, transform, k, products)));
            }
        }
        for (k, shifted) in [(k, false), (k.wrapping_sub(1), true)].into_iter().take(k + 1) {
            let ends = [0, k].into_iter().take(k + 1);
            products.iter().for_each(|product| product.pairs(k, ends.clone(), shifted, &mut summands));
            if let Some((_, _, history)) = self.histories[k % 2].as_ref().filter(|_| k >= 2) {
                summands.push(Summand { shifted, ..Summand::sum(history) });
            }
        }
        transform.inverse(out, 0, &summands);
    }
}
