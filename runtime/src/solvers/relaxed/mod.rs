//! Relaxed products (van der Hoeven): coefficient `t` of `f g` from those of `f` and `g` up to `t`, in quasi-linear time.
//!
//! The pairs `(i, j)` with a small index are summed directly. The others are tiled by squares: level `l`
//! has blocks of `B r^l` terms and takes the pairs whose smaller index is in its blocks `1..r`. Each block
//! is transformed once for all the products that it is in, and each output block costs one inverse.
//!
//! The tiling starts `slack` coefficients in, so that the newest `slack` may still be revised.

use crate::Ring;
use crate::product::part;
use crate::product::{Buffer, Footprint, Grid, LARGEST_TRANSFORM, Scaled, Spectrum, Summand, coefficient, window};
use crate::ring::Bulk;

/// Where a series lies among the engine's values. It is zero past its length.
#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) struct Place {
    pub offset: usize,
    pub len: usize,
}

impl Place {
    #[cfg_attr(optimised, inline(always))]
    pub fn of<E>(self, values: &[E]) -> &[E] {
        &values[self.offset..self.offset + self.len]
    }
}

/// One product of two series.
#[derive(Clone, Copy)]
pub(crate) struct Online {
    left: Place,
    right: Place,
    /// Its index among the tiled products, unless all its pairs are summed directly.
    tiled: Option<usize>,
}

impl Online {
    pub fn factors(&self) -> [Place; 2] {
        [self.left, self.right]
    }
}

/// The smallest block, `B`, where the pairs beside it are summed one coefficient at a time.
const BLOCK: usize = 32;

struct Level<'a, R: Ring> {
    grid: Grid<'a, R>,
    ratio: usize,
    /// For each operand, the transforms of its blocks from 1 on, while they are needed and unless they are empty.
    spectra: Vec<Vec<Option<Spectrum>>>,
}

/// The tiled parts of all the products of one engine.
pub(crate) struct Relaxed<'a, R: Ring> {
    ring: &'a R,
    capacity: usize,
    slack: usize,
    /// The pairs with an index below this are summed directly.
    width: usize,
    operands: Vec<Place>,
    /// Two operands, and what the tiles have added to each coefficient so far.
    products: Vec<([usize; 2], Buffer<R>)>,
    levels: Vec<Level<'a, R>>,
}

impl<'a, R: Ring> Relaxed<'a, R> {
    /// Products of up to `capacity` terms, which are plain Taylor sums unless `tile`.
    pub fn new(ring: &'a R, capacity: usize, slack: usize, tile: bool) -> Self {
        Relaxed::with_block(ring, capacity, slack, tile.then_some(BLOCK))
    }

    /// The same with a smallest block of another length, which is a power of two, or with no tiles.
    pub fn with_block(ring: &'a R, capacity: usize, slack: usize, block: Option<usize>) -> Self {
        let (tile, width) = (block.is_some(), block.map_or(capacity, |block| block + slack));
        let (mut levels, mut block) = (Vec::new(), block.unwrap_or(0));
        while tile && 2 * (block + slack) < capacity {
            let grid = Grid::new(ring, block, capacity);
            // A wide tree trades transforms for pointwise products; with no transforms it gains nothing.
            let ratio = if grid.transform.is_some() { 16 } else { 2 };
            let ratio = if ratio * block > LARGEST_TRANSFORM / 2 { capacity } else { ratio };
            levels.push(Level { grid, ratio, spectra: Vec::new() });
            block = block.saturating_mul(ratio).min(capacity);
        }
        Relaxed { ring, capacity, slack, width, operands: Vec::new(), products: Vec::new(), levels }
    }

    /// Whether a product of factors this long has tiles.
    pub fn is_tiled(&self, left: usize, right: usize) -> bool {
        left.min(right) > 2 * self.width
    }

    /// What the transforms of operands of these lengths take, with the twiddle factors and the work space of a tile.
    pub fn footprint(&self, operands: &[usize]) -> Footprint {
        let levels = self.levels.iter().filter(|_| !operands.is_empty()).map(|Level { grid, ratio, .. }| {
            let most = (self.capacity.div_ceil(grid.block) - 2).min(2 * ratio);
            let blocks: usize = operands.iter().map(|len| most.min(len / grid.block)).sum();
            Footprint::spectra(blocks + 2, grid) + Footprint::series(2, grid.block)
        });
        levels.fold(Footprint::default(), |total, level| total + level)
    }

    /// Registers a product.
    pub fn product(&mut self, left: Place, right: Place) -> Online {
        if !self.is_tiled(left.len, right.len) {
            return Online { left, right, tiled: None };
        }
        let operands = [left, right].map(|place| {
            self.operands.iter().position(|&other| other == place).unwrap_or_else(|| {
                self.operands.push(place);
                self.levels.iter_mut().for_each(|level| level.spectra.push(Vec::new()));
                self.operands.len() - 1
            })
        });
        let mut sums = Buffer::new(self.ring, self.capacity);
        sums.fill(self.ring.zero());
        self.products.push((operands, sums));
        Online { left, right, tiled: Some(self.products.len() - 1) }
    }

    /// Coefficient `t` of a product, from the operands as they stand. [`Relaxed::advance`] must have reached `t`.
    #[cfg_attr(optimised, inline(always))]
    pub fn coefficient(&self, product: &Online, values: &[R::Element], t: usize) -> R::Element {
        let (ring, width, f, g) = (self.ring, self.width, product.left.of(values), product.right.of(values));
        let Some(index) = product.tiled.filter(|_| t >= 2 * width) else {
            return coefficient(ring, t, f, g);
        };
        let edge = coefficient(ring, t, &f[..width], g);
        let other = if product.left == product.right { edge.clone() } else { coefficient(ring, t, &g[..width], f) };
        ring.add(&ring.add(&edge, &other), &self.products[index].1[t])
    }

    /// The pairs with an index below this are in no tile.
    pub fn width(&self) -> usize {
        self.width
    }

    /// What the tiles have added to a product from coefficient `t` on, if they reach that.
    #[inline]
    pub fn tiles(&self, product: &Online, t: usize) -> Option<&[R::Element]> {
        product.tiled.filter(|_| t >= 2 * self.width).map(|index| &self.products[index].1[t..])
    }

    /// Adds the tiles that reach coefficient `t`, for `t = 1, 2, ...`. Operands must be final below `t - slack`.
    #[cfg_attr(optimised, inline(always))]
    pub fn advance(&mut self, values: &[R::Element], t: usize) {
        if t >= 2 * self.width && (t - 2 * self.slack) & (self.width - self.slack - 1) == 0 && !self.products.is_empty()
        {
            self.add_tiles(values, t);
        }
    }

    fn add_tiles(&mut self, values: &[R::Element], t: usize) {
        let (ring, shifted) = (self.ring, t - 2 * self.slack);
        for level in self
            .levels
            .iter_mut()
            .take_while(|level| shifted.is_multiple_of(level.grid.block) && shifted > level.grid.block)
        {
            let (size, ratio, k) = (level.grid.block, level.ratio, shifted / level.grid.block);
            let block = |operand: usize, i: usize| {
                part(self.operands[operand].of(values), self.slack + i * size, self.slack + (i + 1) * size)
            };
            if let Some(transform) = level.grid.transform {
                for (operand, spectra) in level.spectra.iter_mut().enumerate() {
                    spectra.push(
                        Some(block(operand, k - 1))
                            .filter(|block| !block.is_empty())
                            .map(|block| transform.forward(block)),
                    );
                    if k >= 2 * ratio {
                        spectra[k - ratio - 1] = None;
                    }
                }
            }
            let (mut sum, mut summands) =
                (Buffer::new(ring, (2 * size - 1).min(self.capacity - t)), Vec::with_capacity(2 * ratio.min(k)));
            for ([f, g], sums) in &mut self.products {
                let mut add = |weight: i32, sum: &[R::Element]| {
                    ring.combine(&mut sums[t..t + sum.len()], true, &[Scaled::new(ring.integer(weight.into()), 0, sum)])
                };
                // Blocks `i` and `k - i` exist, and one of them is below the ratio.
                let [own, other] = [*f, *g].map(|operand| (self.operands[operand].len - self.slack).div_ceil(size));
                let (first, end) = ((k + 1).saturating_sub(other).max(1), own.min(if f == g { k / 2 + 1 } else { k }));
                let ranges = [first..end.min(ratio), first.max(ratio).max((k + 1).saturating_sub(ratio))..end];
                let weight = |i: usize| if f == g && 2 * i < k { 2 } else { 1 };
                if let Some(transform) = level.grid.transform {
                    let spectrum = |operand: usize, i: usize| {
                        level.spectra[operand][i - 1].as_deref().expect("a block is kept while tiles need it")
                    };
                    summands.clear();
                    for range in ranges {
                        summands
                            .extend(range.map(|i| Summand::product(weight(i), spectrum(*f, i), spectrum(*g, k - i))));
                    }
                    if !summands.is_empty() {
                        transform.inverse(&mut sum, 0, &summands);
                        add(1, &sum);
                    }
                } else {
                    for i in ranges.into_iter().flatten() {
                        window(ring, &mut sum, 0, block(*f, i), block(*g, k - i));
                        add(weight(i), &sum);
                    }
                }
            }
        }
    }
}
