//! The passes of a transform.
//!
//! Block `j` of any size `2s` holds a polynomial modulo `x^2s - w_j²`, and a butterfly with `w_j`
//! splits it into blocks `2j` and `2j + 1`. So one twiddle factor serves a whole block, one table
//! serves every size, and nothing is ever bit-reversed.

use super::lanes::{Field, Lanes};
use crate::ntt::Twiddles;

/// A run of twiddle factors and of their quotients.
type Run<'a, L> = [&'a [<L as Lanes>::Lane]; 2];

impl<L: Lanes, const STRICT: bool> Field<L, STRICT> {
    #[inline(always)]
    fn twiddle<const K: usize>(self, run: Run<L>, index: usize) -> [L::Vector; 2] {
        [self.lanes.repeat::<K>(&run[0][K * index..]), self.lanes.repeat::<K>(&run[1][K * index..])]
    }

    #[inline(always)]
    fn butterfly<const FORWARD: bool>(self, pair: [L::Vector; 2], w: [L::Vector; 2]) -> [L::Vector; 2] {
        if FORWARD { self.forward(pair, w) } else { self.inverse(pair, w) }
    }

    /// One level of block `block`, whose halves are `low` and `high`.
    #[inline(always)]
    pub fn radix2<const FORWARD: bool>(
        self,
        low: &mut [L::Vector],
        high: &mut [L::Vector],
        table: &Twiddles,
        block: usize,
    ) {
        let w = self.twiddle::<1>(table.run(block, 1), 0);
        for (a, b) in low.iter_mut().zip(high) {
            [*a, *b] = self.butterfly::<FORWARD>([*a, *b], w);
        }
    }

    /// Two levels of each block of `size` vectors; the first is block `first`.
    #[inline(always)]
    pub fn radix4<const FORWARD: bool>(self, data: &mut [L::Vector], size: usize, table: &Twiddles, first: usize) {
        let count = data.len() >> size.trailing_zeros();
        let (outer, inner) = (table.run(first, count), table.run(2 * first, 2 * count));
        for index in 0..count {
            let w = self.twiddle::<1>(outer, index);
            let (left, right) = (self.twiddle::<1>(inner, 2 * index), self.twiddle::<1>(inner, 2 * index + 1));
            let (low, high) = data[index * size..][..size].split_at_mut(size / 2);
            let ((q0, q1), (q2, q3)) = (low.split_at_mut(size / 4), high.split_at_mut(size / 4));
            for (((a, b), c), d) in q0.iter_mut().zip(q1).zip(q2).zip(q3) {
                if FORWARD {
                    let ([a1, c1], [b1, d1]) = (self.forward([*a, *c], w), self.forward([*b, *d], w));
                    ([*a, *b], [*c, *d]) = (self.forward([a1, b1], left), self.forward([c1, d1], right));
                } else {
                    let ([a1, b1], [c1, d1]) = (self.inverse([*a, *b], left), self.inverse([*c, *d], right));
                    ([*a, *c], [*b, *d]) = (self.inverse([a1, c1], w), self.inverse([b1, d1], w));
                }
            }
        }
    }

    /// One level of `P` pairs of vectors that hold `K` blocks each.
    ///
    /// A perfect shuffle brings the next bit of the index to the top and leaves the block number in
    /// the low bits of the lane, so the twiddle factors are a plain broadcast from the table.
    #[inline(always)]
    fn level<const FORWARD: bool, const P: usize, const K: usize>(
        self,
        pairs: &mut [[L::Vector; 2]; P],
        run: Run<L>,
        first: usize,
    ) {
        if K > L::COUNT {
            return;
        }
        let run = [&run[0][K * first..][..K * P], &run[1][K * first..][..K * P]];
        for (index, pair) in pairs.iter_mut().enumerate() {
            let before = if FORWARD && K > 1 { self.lanes.zip(*pair) } else { *pair };
            let after = self.butterfly::<FORWARD>(before, self.twiddle::<K>(run, index));
            *pair = if !FORWARD && K > 1 { self.lanes.unzip(after) } else { after };
        }
    }

    /// The levels within each pair of vectors, `P` pairs at a time to hide the latency.
    #[inline(always)]
    fn pairs<const FORWARD: bool, const P: usize>(self, data: &mut [L::Vector], table: &Twiddles, first: usize) {
        let pairs = data.as_chunks_mut::<2>().0;
        let mut runs: [Run<L>; 5] = [[&[], &[]]; 5];
        for (level, run) in runs.iter_mut().enumerate().take(L::COUNT.ilog2() as usize + 1) {
            *run = table.run(first << level, pairs.len() << level);
        }
        for (index, stored) in pairs.as_chunks_mut::<P>().0.iter_mut().enumerate() {
            let (mut group, at) = (*stored, P * index);
            if FORWARD {
                self.level::<FORWARD, P, 1>(&mut group, runs[0], at);
                self.level::<FORWARD, P, 2>(&mut group, runs[1], at);
                self.level::<FORWARD, P, 4>(&mut group, runs[2], at);
                self.level::<FORWARD, P, 8>(&mut group, runs[3], at);
                self.level::<FORWARD, P, 16>(&mut group, runs[4], at);
                for value in group.as_flattened_mut() {
                    *value = self.canonical(self.reduce(*value));
                }
            } else {
                self.level::<FORWARD, P, 16>(&mut group, runs[4], at);
                self.level::<FORWARD, P, 8>(&mut group, runs[3], at);
                self.level::<FORWARD, P, 4>(&mut group, runs[2], at);
                self.level::<FORWARD, P, 2>(&mut group, runs[1], at);
                self.level::<FORWARD, P, 1>(&mut group, runs[0], at);
            }
            *stored = group;
        }
    }

    #[inline(always)]
    fn last_levels<const FORWARD: bool>(self, data: &mut [L::Vector], table: &Twiddles, block: usize) {
        let first = block * data.len() / 2;
        match data.len() {
            2 => self.pairs::<FORWARD, 1>(data, table, first),
            8.. if size_of::<L::Vector>() == 64 => self.pairs::<FORWARD, 4>(data, table, first),
            _ => self.pairs::<FORWARD, 2>(data, table, first),
        }
    }

    /// Every level of a block that fits the first-level cache, from lazy values to `0..p`.
    #[inline(always)]
    pub fn forward_leaf(self, data: &mut [L::Vector], table: &Twiddles, block: usize) {
        let (mut size, mut first) = (data.len(), block);
        if size.ilog2().is_multiple_of(2) {
            let (low, high) = data.split_at_mut(size / 2);
            self.radix2::<true>(low, high, table, block);
            (size, first) = (size / 2, 2 * first);
        }
        while size > 2 {
            self.radix4::<true>(data, size, table, first);
            (size, first) = (size / 4, 4 * first);
        }
        self.last_levels::<true>(data, table, block);
    }

    /// The inverse of [`Field::forward_leaf`], times the size, from and to reduced values.
    #[inline(always)]
    pub fn inverse_leaf(self, data: &mut [L::Vector], table: &Twiddles, block: usize) {
        self.last_levels::<false>(data, table, block);
        let (len, mut size) = (data.len(), 8);
        while size <= len {
            self.radix4::<false>(data, size, table, block * (len >> size.trailing_zeros()));
            size *= 4;
        }
        if len.ilog2().is_multiple_of(2) {
            let (low, high) = data.split_at_mut(len / 2);
            self.radix2::<false>(low, high, table, block);
        }
    }
}
