//! Sums of products in the transform domain, with one reduction for several products.

use bytemuck::cast_slice;

use super::Prime;
use super::Summand;
use super::field::{Field, LAZY, ROOMY, STRICT};
use super::lanes::Lanes;

/// A weight and the two factors of a product, or a weight of ±1 and an earlier sum twice.
#[derive(Clone, Copy)]
struct Entry<'a, V> {
    weight: i32,
    shifted: bool,
    left: &'a [V],
    right: &'a [V],
}

const GROUP: usize = 12;

/// So many products of one weight are summed apart from others, and weighed once.
const RUN: usize = 4;

impl<L: Lanes, const MODE: u8> Field<L, MODE> {
    /// How many times `p²` a sum may reach while Montgomery's reduction still gives a lazy value:
    /// `12p²/R + p < 4p` if `4p < R`, and `2p²/R + p < 2p` if `2p < R`. A roomy product may be a little over `2p²`.
    const CAPACITY: usize = match MODE {
        STRICT => 2,
        LAZY => GROUP,
        ROOMY => 11,
        _ => 8,
    };

    /// Sets `out` to the reduced sum of the `summands` from word `offset` on, products divided by `R`.
    ///
    /// From vector `upper` on lies the upper half of the spectrum, where a shift by half the length is a change of sign.
    #[cfg_attr(optimised, inline(always))]
    pub fn sum(self, prime: &Prime, out: &mut [L::Vector], offset: usize, summands: &[Summand], upper: usize) {
        let words = offset..offset + size_of_val(out) / 8;
        let empty = Entry { weight: 0, shifted: false, left: &[], right: &[] };
        let (mut rest, mut first) = (summands, true);
        while first || !rest.is_empty() {
            let (mut products, mut sums) = ([empty; GROUP], [empty; 2]);
            let (mut product_count, mut sum_count, mut load) = (0, 0, 0);
            let is_alike = |term: &Summand| term.right.is_some() && !term.shifted && term.weight == rest[0].weight;
            let common = rest.get(..RUN).filter(|run| run.iter().all(is_alike)).map_or(1, |run| run[0].weight);
            while let [Summand { weight, shifted, left, right }, others @ ..] = rest {
                let entry =
                    Entry { weight: *weight, shifted: *shifted, left: cast_slice(&left[words.clone()]), right: &[] };
                if let Some(right) = right {
                    let own = if common == 1 { *weight } else { 1 };
                    load += if own.abs() == 2 { 2 } else { 1 };
                    if load > Self::CAPACITY || own * common != *weight {
                        break;
                    }
                    products[product_count] = Entry { weight: own, right: cast_slice(&right[words.clone()]), ..entry };
                    product_count += 1;
                } else if let Some(place) = sums.get_mut(sum_count) {
                    *place = entry;
                    sum_count += 1;
                } else {
                    break;
                }
                rest = others;
            }
            let (products, sums) = (&products[..product_count], &sums[..sum_count]);
            if out.len() >= 8 {
                self.add_group::<4>(prime, out, upper, [products, sums], common, first);
            } else {
                self.add_group::<2>(prime, out, upper, [products, sums], common, first);
            }
            first = false;
        }
    }

    #[cfg_attr(optimised, inline(always))]
    fn add_group<const T: usize>(
        self,
        prime: &Prime,
        out: &mut [L::Vector],
        upper: usize,
        [products, sums]: [&[Entry<L::Vector>]; 2],
        common: i32,
        first: bool,
    ) {
        let (lanes, zero) = (self.lanes, self.lanes.splat(0));
        for (index, out) in out.as_chunks_mut::<T>().0.iter_mut().enumerate() {
            let weight = |entry: &Entry<L::Vector>| {
                if entry.shifted && T * index >= upper { -entry.weight } else { entry.weight }
            };
            let mut wide = [[zero; 2]; T];
            for entry in products {
                let mut left = entry.left.as_chunks::<T>().0[index];
                let right = &entry.right.as_chunks::<T>().0[index];
                if weight(entry) != 1 {
                    self.weigh(prime, &mut left, weight(entry));
                }
                for k in 0..T {
                    wide[k] = lanes.mul_add(wide[k], left[k], right[k]);
                }
            }
            let mut total = [zero; T];
            for k in 0..T {
                total[k] = self.reduce(lanes.montgomery(wide[k], self.p, self.inverse));
            }
            if common != 1 {
                for total in &mut total {
                    *total = match common {
                        2 => self.reduce(self.add(*total, *total)),
                        _ => self.mul(*total, self.constant(prime.weight(common))),
                    };
                }
            }
            for entry in sums {
                self.add_tile(&mut total, &entry.left.as_chunks::<T>().0[index], weight(entry) < 0);
            }
            if !first {
                self.add_tile(&mut total, out, false);
            }
            *out = total;
        }
    }

    /// Multiplies stored values by the weight, leaving them at most `2p` for ±2 and `p` otherwise.
    /// Roomy ones may be twice that, which their further bit of room covers.
    #[cfg_attr(optimised, inline(always))]
    fn weigh<const T: usize>(self, prime: &Prime, tile: &mut [L::Vector; T], weight: i32) {
        if !matches!(weight.abs(), 1 | 2) {
            for value in tile {
                *value = self.canonical(self.mul(*value, self.constant(prime.weight(weight))));
            }
            return;
        }
        if weight < 0 {
            let multiple = if MODE == ROOMY { self.add(self.p, self.p) } else { self.p };
            for value in &mut *tile {
                *value = self.lanes.sub(multiple, *value);
            }
        }
        if weight != -1 {
            for value in tile {
                *value = self.add(*value, *value);
            }
        }
    }

    #[cfg_attr(optimised, inline(always))]
    fn add_tile<const T: usize>(self, total: &mut [L::Vector; T], tile: &[L::Vector; T], negative: bool) {
        for (total, &value) in total.iter_mut().zip(tile) {
            *total = self.reduce(if negative { self.sub(*total, value) } else { self.add(*total, value) });
        }
    }
}
