//! Sums of products in the transform domain, with one reduction for several products.

use bytemuck::cast_slice;

use super::lanes::{Field, Lanes};
use crate::ntt::{Constant, Prime};
use crate::product::Summand;

/// A weight and the two factors of a product, or a weight of ±1 and an earlier sum twice.
#[derive(Clone, Copy)]
struct Entry<'a, V> {
    weight: i32,
    factor: Constant,
    left: &'a [V],
    right: &'a [V],
}

const GROUP: usize = 8;

impl<L: Lanes, const STRICT: bool> Field<L, STRICT> {
    /// How many times `p²` a sum may reach while Montgomery's reduction still gives a lazy value:
    /// `8p²/R + p < 4p` if `4p < R`, and `2p²/R + p < 2p` if `2p < R`.
    const CAPACITY: usize = if STRICT { 2 } else { GROUP };

    /// Sets `out` to the reduced sum of the `summands` from word `offset` on, products divided by `R`.
    ///
    /// In the `upper` half of a spectrum, a shift by half the length is a change of sign.
    #[inline(always)]
    pub fn sum(self, prime: &Prime, out: &mut [L::Vector], offset: usize, summands: &[Summand], upper: bool) {
        let words = offset..offset + size_of_val(out) / 8;
        let empty = Entry { weight: 0, factor: prime.one, left: &[], right: &[] };
        let (mut rest, mut first) = (summands, true);
        while first || !rest.is_empty() {
            let (mut products, mut sums) = ([empty; GROUP], [empty; 2]);
            let (mut product_count, mut sum_count, mut load) = (0, 0, 0);
            while let [summand, others @ ..] = rest {
                let weight = if summand.shifted && upper { -summand.weight } else { summand.weight };
                let left = cast_slice(&summand.left[words.clone()]);
                if let Some(right) = summand.right {
                    load += if weight.abs() == 2 { 2 } else { 1 };
                    if load > Self::CAPACITY {
                        break;
                    }
                    let factor = if matches!(weight.abs(), 1 | 2) { prime.one } else { prime.signed(weight) };
                    products[product_count] = Entry { weight, factor, left, right: cast_slice(&right[words.clone()]) };
                    product_count += 1;
                } else if let Some(place) = sums.get_mut(sum_count) {
                    *place = Entry { weight, left, ..empty };
                    sum_count += 1;
                } else {
                    break;
                }
                rest = others;
            }
            let (products, sums) = (&products[..product_count], &sums[..sum_count]);
            if out.len() >= 4 {
                self.add_group::<4>(prime, out, products, sums, first);
            } else {
                self.add_group::<2>(prime, out, products, sums, first);
            }
            first = false;
        }
    }

    #[inline(always)]
    fn add_group<const T: usize>(
        self,
        prime: &Prime,
        out: &mut [L::Vector],
        products: &[Entry<L::Vector>],
        sums: &[Entry<L::Vector>],
        first: bool,
    ) {
        let lanes = self.lanes;
        let (zero, inverse) = (lanes.splat(0), lanes.splat(prime.inverse));
        for (index, out) in out.as_chunks_mut::<T>().0.iter_mut().enumerate() {
            let mut wide = [[zero; 2]; T];
            for entry in products {
                let mut left = entry.left.as_chunks::<T>().0[index];
                let right = &entry.right.as_chunks::<T>().0[index];
                if entry.weight != 1 {
                    self.weigh(&mut left, entry);
                }
                for k in 0..T {
                    wide[k] = lanes.mul_add(wide[k], left[k], right[k]);
                }
            }
            let mut total = [zero; T];
            for k in 0..T {
                total[k] = self.reduce(lanes.montgomery(wide[k], self.p, inverse));
            }
            for entry in sums {
                self.add_tile(&mut total, &entry.left.as_chunks::<T>().0[index], entry.weight < 0);
            }
            if !first {
                self.add_tile(&mut total, out, false);
            }
            *out = total;
        }
    }

    /// Multiplies values in `0..p` by the weight, leaving them at most `2p` for ±2 and `p` otherwise.
    #[inline(always)]
    fn weigh<const T: usize>(self, tile: &mut [L::Vector; T], entry: &Entry<L::Vector>) {
        if !matches!(entry.weight.abs(), 1 | 2) {
            for value in tile {
                *value = self.canonical(self.mul(*value, self.constant(entry.factor)));
            }
            return;
        }
        if entry.weight < 0 {
            for value in &mut *tile {
                *value = self.lanes.sub(self.p, *value);
            }
        }
        if entry.weight != -1 {
            for value in tile {
                *value = self.add(*value, *value);
            }
        }
    }

    #[inline(always)]
    fn add_tile<const T: usize>(self, total: &mut [L::Vector; T], tile: &[L::Vector; T], negative: bool) {
        for (total, &value) in total.iter_mut().zip(tile) {
            *total = self.reduce(if negative { self.sub(*total, value) } else { self.add(*total, value) });
        }
    }
}
