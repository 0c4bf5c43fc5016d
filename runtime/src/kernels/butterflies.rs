//! The passes of a transform.
//!
//! Block `j` of any size `2s` holds a polynomial modulo `x^2s - w_j²`, and a butterfly with `w_j`
//! splits it into blocks `2j` and `2j + 1`. So one twiddle factor serves a whole block, one table
//! serves every size, and nothing is ever bit-reversed.

use super::derived::{self, Derived};
use super::field::{Field, ROOMY};
use super::lanes::Lanes;
use super::{Prime, Twiddles};

/// A run of twiddle factors and of their quotients.
type Run<'a, L> = [&'a [<L as Lanes>::Lane]; 2];

/// The values at each position of the four quarters.
#[cfg_attr(optimised, inline(always))]
pub fn quarters<V>(data: &mut [V]) -> impl Iterator<Item = (((&mut V, &mut V), &mut V), &mut V)> {
    let quarter = data.len() / 4;
    let (low, high) = data.split_at_mut(2 * quarter);
    let ((q0, q1), (q2, q3)) = (low.split_at_mut(quarter), high.split_at_mut(quarter));
    q0.iter_mut().zip(q1).zip(q2).zip(q3)
}

impl<L: Lanes, const MODE: u8> Field<L, MODE> {
    #[cfg_attr(optimised, inline(always))]
    fn twiddle<const K: usize>(self, run: Run<L>, index: usize) -> [L::Vector; 2] {
        [self.lanes.repeat::<K>(&run[0][K * index..]), self.lanes.repeat::<K>(&run[1][K * index..])]
    }

    /// One level of block `block`, whose halves are `low` and `high`.
    #[cfg_attr(optimised, inline(always))]
    pub fn radix2<const FORWARD: bool>(
        self,
        low: &mut [L::Vector],
        high: &mut [L::Vector],
        table: &Twiddles,
        block: usize,
    ) {
        let w = self.twiddle::<1>(table.run(block, 1), 0);
        for (a, b) in low.iter_mut().zip(high) {
            [*a, *b] = if FORWARD { self.forward([*a, *b], w, true) } else { self.inverse([*a, *b], w, true) };
        }
    }

    /// The twiddle factors of a block and of its halves.
    #[cfg_attr(optimised, inline(always))]
    pub fn twiddles4(self, outer: Run<L>, inner: Run<L>, index: usize) -> [[L::Vector; 2]; 3] {
        [self.twiddle::<1>(outer, index), self.twiddle::<1>(inner, 2 * index), self.twiddle::<1>(inner, 2 * index + 1)]
    }

    #[cfg_attr(optimised, inline(always))]
    pub fn butterfly4<const FORWARD: bool>(
        self,
        [a, b, c, d]: [L::Vector; 4],
        [w, left, right]: [[L::Vector; 2]; 3],
    ) -> [L::Vector; 4] {
        if FORWARD {
            let ([a, c], [b, d]) = (self.forward([a, c], w, true), self.forward([b, d], w, false));
            let ([a, b], [c, d]) = (self.forward([a, b], left, false), self.forward([c, d], right, false));
            [a, b, c, d]
        } else {
            let ([a, b], [c, d]) = (self.inverse([a, b], left, false), self.inverse([c, d], right, false));
            let ([a, c], [b, d]) = (self.inverse([a, c], w, true), self.inverse([b, d], w, true));
            [a, b, c, d]
        }
    }

    /// Two levels of each block of `size` vectors; the first is block `first`.
    #[cfg_attr(optimised, inline(always))]
    pub fn radix4<const FORWARD: bool>(self, data: &mut [L::Vector], size: usize, table: &Twiddles, first: usize) {
        let count = data.len() >> size.trailing_zeros();
        let (outer, inner) = (table.run(first, count), table.run(2 * first, 2 * count));
        for index in 0..count {
            let w = self.twiddles4(outer, inner, index);
            for (((a, b), c), d) in quarters(&mut data[index * size..][..size]) {
                [*a, *b, *c, *d] = self.butterfly4::<FORWARD>([*a, *b, *c, *d], w);
            }
        }
    }

    /// One level of `P` pairs of vectors that hold `K` blocks each.
    ///
    /// A perfect shuffle brings the next bit of the index to the top and leaves the block number in
    /// the low bits of the lane, so the twiddle factors are a plain broadcast from the table.
    #[cfg_attr(optimised, inline(always))]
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
            let w = self.twiddle::<K>(run, index);
            *pair = match (FORWARD, K) {
                (true, 1) => self.forward(*pair, w, false),
                (true, _) => self.forward(self.lanes.deal::<K>(*pair), w, K == 2),
                (false, 1) => self.inverse(*pair, w, true),
                (false, _) => self.lanes.gather::<K>(self.inverse(*pair, w, K == 4)),
            };
        }
    }

    /// The twiddle factors of the levels within `count` pairs of vectors, from pair `first` on, but for the last few.
    #[cfg_attr(optimised, inline(always))]
    fn runs(table: &Twiddles, first: usize, count: usize, derived: usize) -> [Run<'_, L>; 5] {
        let mut runs: [Run<L>; 5] = [[&[], &[]]; 5];
        for (level, run) in runs.iter_mut().enumerate().take(L::COUNT.ilog2() as usize + 1) {
            if level + derived <= L::COUNT.ilog2() as usize {
                *run = table.run(first << level, count << level);
            }
        }
        runs
    }

    /// The factors of a level with `K` blocks in a pair, and the place in them of pair `at`.
    #[cfg_attr(optimised, inline(always))]
    fn source<'a, const K: usize>(
        self,
        derived: &Option<Derived<L>>,
        stored: Run<'a, L>,
        at: usize,
        buffer: &'a mut [[L::Vector; K]; 2],
    ) -> (Run<'a, L>, usize) {
        match derived {
            Some(derived) if MODE == ROOMY => (derived.run(self, K * at, buffer), 0),
            _ => (stored, at),
        }
    }

    /// The levels within each pair of vectors, `P` pairs at a time to hide the latency.
    ///
    /// Forwards and backwards together, the values are multiplied by `factor` without leaving the registers.
    #[cfg_attr(optimised, inline(always))]
    fn pairs<const FORWARD: bool, const BACKWARD: bool, const P: usize>(
        self,
        data: &mut [L::Vector],
        prime: &Prime,
        first: usize,
        factor: &[L::Vector],
    ) {
        let (pairs, factors) = (data.as_chunks_mut::<2>().0, factor.as_chunks::<2>().0.as_chunks::<P>().0);
        // The last level takes values up to `6p` either way, and so does the one before it forwards.
        let (count, is_far) = (pairs.len(), MODE == ROOMY && P == 8 && 8 * first >= derived::FROM);
        let (down, up, none) = (&prime.forward, &prime.backward, [[&[][..]; 2]; 5]);
        let forward = if FORWARD { Self::runs(down, first, count, 2 * usize::from(is_far)) } else { none };
        let backward = if BACKWARD { Self::runs(up, first, count, usize::from(is_far)) } else { none };
        let down_fours = Derived::new(down, 4 * first, 4 * count, is_far && FORWARD);
        let down_eights = Derived::new(down, 8 * first, 8 * count, is_far && FORWARD);
        let up_eights = Derived::new(up, 8 * first, 8 * count, is_far && BACKWARD);
        let (mut fours, mut eights) = ([[self.p; 4]; 2], [[self.p; 8]; 2]);
        for (index, stored) in pairs.as_chunks_mut::<P>().0.iter_mut().enumerate() {
            let (mut group, at) = (*stored, P * index);
            if FORWARD {
                self.level::<true, P, 1>(&mut group, forward[0], at);
                self.level::<true, P, 2>(&mut group, forward[1], at);
                let (run, from) = self.source(&down_fours, forward[2], at, &mut fours);
                self.level::<true, P, 4>(&mut group, run, from);
                let (run, from) = self.source(&down_eights, forward[3], at, &mut eights);
                self.level::<true, P, 8>(&mut group, run, from);
                self.level::<true, P, 16>(&mut group, forward[4], at);
                for (k, value) in group.as_flattened_mut().iter_mut().enumerate() {
                    *value = if BACKWARD {
                        self.pointwise(*value, factors[index][k / 2][k % 2])
                    } else {
                        self.stored(*value)
                    };
                }
            }
            if BACKWARD {
                self.level::<false, P, 16>(&mut group, backward[4], at);
                let (run, from) = self.source(&up_eights, backward[3], at, &mut eights);
                self.level::<false, P, 8>(&mut group, run, from);
                self.level::<false, P, 4>(&mut group, backward[2], at);
                self.level::<false, P, 2>(&mut group, backward[1], at);
                self.level::<false, P, 1>(&mut group, backward[0], at);
            }
            *stored = group;
        }
    }

    /// One level of each block of `size` vectors.
    #[cfg_attr(optimised, inline(always))]
    fn odd_level<const FORWARD: bool>(self, data: &mut [L::Vector], size: usize, table: &Twiddles, first: usize) {
        for index in 0..data.len() >> size.trailing_zeros() {
            let (low, high) = data[index * size..][..size].split_at_mut(size / 2);
            self.radix2::<FORWARD>(low, high, table, first + index);
        }
    }

    /// Every level of `blocks` blocks from `first` on, at least 256 bytes that fit the first-level cache:
    /// forwards to stored values, or backwards from reduced ones, or both with a product by `factor` between.
    #[cfg_attr(optimised, inline(always))]
    pub fn leaf<const FORWARD: bool, const BACKWARD: bool>(
        self,
        data: &mut [L::Vector],
        prime: &Prime,
        [first, blocks]: [usize; 2],
        factor: &[L::Vector],
    ) {
        let top = data.len() >> blocks.trailing_zeros();
        let (is_odd, first_of) = (top.ilog2().is_multiple_of(2), |size: usize| first * (top >> size.trailing_zeros()));
        if FORWARD {
            if is_odd {
                self.odd_level::<true>(data, top, &prime.forward, first);
            }
            let mut size = if is_odd { top / 2 } else { top };
            while size > 2 {
                self.radix4::<true>(data, size, &prime.forward, first_of(size));
                size /= 4;
            }
        }
        // A roomy butterfly is short beside its latency, so it takes more of them to fill the time.
        if const { MODE == ROOMY } && data.len() >= 16 {
            self.pairs::<FORWARD, BACKWARD, 8>(data, prime, first_of(2), factor);
        } else if const { L::COUNT > 1 } && (size_of::<L::Vector>() < 64 || data.len() >= 8) {
            // Four of the widest vectors are at least eight of any other.
            self.pairs::<FORWARD, BACKWARD, 4>(data, prime, first_of(2), factor);
        } else {
            self.pairs::<FORWARD, BACKWARD, 2>(data, prime, first_of(2), factor);
        }
        if BACKWARD {
            let mut size = 8;
            while size <= top {
                self.radix4::<false>(data, size, &prime.backward, first_of(size));
                size *= 4;
            }
            if is_odd {
                self.odd_level::<false>(data, top, &prime.backward, first);
            }
        }
    }
}
