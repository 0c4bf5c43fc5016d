//! Twiddle factors, computed on first use.

use bytemuck::Pod;

use super::prime::Scaler;
use super::{Format, pages};
use crate::memory::{self, Once};

/// The first segment holds `2^FIRST` factors, all that the first leaf of any transform reads.
pub const FIRST: u32 = 11;

/// The roots of unity in bit-reversed order: `w_0 = 1`, `w_2j² = w_j` and `w_(2j+1)² = -w_j`.
///
/// Each segment after the first doubles the table, so a larger transform never moves or locks it.
pub struct Twiddles {
    scaler: Scaler,
    /// `w_(2^k)`, a root of order `2^(k+2)`.
    roots: Vec<u64>,
    segments: [Once<[Table; 2]>; 16],
}

impl Twiddles {
    /// The table for a `root` of order `2^order`.
    pub(crate) fn new(scaler: Scaler, root: u64, order: u32) -> Self {
        let squares = std::iter::successors(Some(root), |&root| Some(scaler.modulus.mul(root, root)));
        let mut roots: Vec<u64> = squares.take(order as usize - 1).collect();
        roots.reverse();
        Twiddles { scaler, roots, segments: Default::default() }
    }

    /// The factors `first..first + count`, which lie in one segment, and their Shoup quotients.
    #[inline(always)]
    pub fn run<T: Pod>(&self, first: usize, count: usize) -> [&[T]; 2] {
        let segment = (usize::BITS - (first >> FIRST).leading_zeros()) as usize;
        let start = if segment == 0 { first } else { first - (1 << first.ilog2()) };
        let [values, quotients] = self.segments[segment].get_or_init(|| self.segment(segment));
        [&values.lanes()[start..start + count], &quotients.lanes()[start..start + count]]
    }

    /// The factor `w_index`.
    pub fn get(&self, index: usize) -> u64 {
        match self.scaler.format {
            Format::Narrow => self.run::<u32>(index, 1)[0][0].into(),
            _ => self.run::<u64>(index, 1)[0][0],
        }
    }

    /// `w_index / p` to two digits of base `R`, the higher first, without the table.
    pub fn fraction(&self, index: usize) -> [u64; 2] {
        let Scaler { modulus, radix, .. } = &self.scaler;
        let bits = (index.trailing_zeros()..usize::BITS - index.leading_zeros()).filter(|bit| index >> bit & 1 == 1);
        let factor = bits.fold(1, |factor, bit| modulus.mul(factor, self.roots[bit as usize]));
        [factor, modulus.mul(factor, *radix)].map(|rest| self.scaler.constant(rest).quotient)
    }

    #[cold]
    fn segment(&self, segment: usize) -> [Table; 2] {
        let levels = (FIRST as usize + segment.saturating_sub(1)).min(self.roots.len());
        let mut values = memory::reserved(1 << levels);
        values.push(if segment == 0 { 1 } else { self.roots[levels] });
        for &root in &self.roots[..levels] {
            for index in 0..values.len() {
                values.push(self.scaler.modulus.mul(values[index], root));
            }
        }
        let table = |lane: &dyn Fn(u64) -> u64| match self.scaler.format {
            Format::Narrow => {
                Table::new(values.chunks(2).map(|pair| bytemuck::cast([0, 1].map(|k| lane(pair[k]) as u32))))
            }
            _ => Table::new(values.iter().map(|&value| lane(value))),
        };
        [table(&|value| value), table(&|value| self.scaler.constant(value).quotient)]
    }
}

/// Words that start on a cache line, so that no vector straddles two, and lie on huge pages.
struct Table {
    words: Vec<u64>,
    start: usize,
}

impl Table {
    /// A segment is as long as a transform, so a failure to allocate it is treated alike.
    fn new(values: impl ExactSizeIterator<Item = u64>) -> Table {
        let mut words = memory::reserved(values.len() + 7);
        pages::prefer_huge(words.spare_capacity_mut());
        let start = (words.as_ptr() as usize).wrapping_neg() % 64 / 8;
        words.extend(std::iter::repeat_n(0, start).chain(values));
        Table { words, start }
    }

    #[inline(always)]
    fn lanes<T: Pod>(&self) -> &[T] {
        bytemuck::cast_slice(&self.words[self.start..])
    }
}
