//! A vector times a strip of a matrix, exactly, for entries of 52 bits.

/// The width of a strip.
pub const COLUMNS: usize = 16;

/// The most rows in a strip: so many halves of products add up within a word.
const ROWS: usize = 1 << 10;

/// One row of a strip, in two cache lines.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
pub struct Row(pub [u64; COLUMNS]);

/// `Σ values[i] × rows[i]`, as far as both go, in at least the first `width` columns. All entries are below `2^52`.
pub fn column_sums(values: &[u64], rows: &[Row], width: usize) -> [u128; COLUMNS] {
    debug_assert!(rows.len() <= ROWS);
    #[cfg(target_arch = "x86_64")]
    if let Some(sums) = x86::chosen(values, rows) {
        return sums;
    }
    by_words(values, rows, width)
}

/// Four sums at a time, which is what the registers hold.
fn by_words(values: &[u64], rows: &[Row], width: usize) -> [u128; COLUMNS] {
    let mut sums = [0; COLUMNS];
    for (group, out) in sums.as_chunks_mut::<4>().0.iter_mut().enumerate().take(width.div_ceil(4)) {
        let mut four = [0; 4];
        for (&value, Row(row)) in values.iter().zip(rows) {
            for (sum, &entry) in four.iter_mut().zip(&row[4 * group..]) {
                *sum += u128::from(value) * u128::from(entry);
            }
        }
        *out = four;
    }
    sums
}

#[cfg(target_arch = "x86_64")]
mod x86 {
    use std::arch::x86_64::*;

    use bytemuck::cast;

    use super::{COLUMNS, Row};
    use crate::kernels::lanes::{Lanes, Token, read};
    use crate::kernels::words::{ROUNDER, Words};
    use crate::kernels::{Path, avx2::Avx2, avx512::Avx512};
    use crate::memory::Once;

    /// The sums on the vectors of the chosen path, if it has any that help.
    pub fn chosen(values: &[u64], rows: &[Row]) -> Option<[u128; COLUMNS]> {
        static TOKENS: Once<(Option<&Avx512<52>>, Option<&Avx2>)> = Once::new();
        let is_chosen = |name| Path::chosen().is_ok_and(|path| path.name == name);
        let detect =
            || (Avx512::detect().filter(|_| is_chosen("avx512")), Avx2::detect().filter(|_| is_chosen("avx2")));
        match *TOKENS.get_or_init(detect) {
            (Some(&lanes), _) => Some(by_ifma(lanes, values, rows)),
            (_, words) => words.map(|&words| by_floats(words, values, rows)),
        }
    }

    pub fn by_ifma(lanes: Avx512<52>, values: &[u64], rows: &[Row]) -> [u128; COLUMNS] {
        let [low, high]: [[u64; COLUMNS]; 2] = lanes.enter(
            #[inline(always)]
            || {
                let (mut left, mut right) = ([lanes.splat(0); 2], [lanes.splat(0); 2]);
                for (&value, Row(row)) in values.iter().zip(rows) {
                    left = lanes.mul_add(left, lanes.splat(value), read(row));
                    right = lanes.mul_add(right, lanes.splat(value), read(&row[COLUMNS / 2..]));
                }
                cast([left[0], right[0], left[1], right[1]])
            },
        );
        std::array::from_fn(|column| u128::from(low[column]) + (u128::from(high[column]) << 52))
    }

    /// Added to `2^104`, a product is rounded to a multiple of `2^52`, and a second fused product gives the error
    /// exactly. Both are added up as the bits of floats, whose fixed exponents are taken off at the end.
    pub fn by_floats(words: Avx2, values: &[u64], rows: &[Row]) -> [u128; COLUMNS] {
        const UNIT: f64 = (1u64 << 52) as f64;
        let [low, high]: [[u64; COLUMNS]; 2] = words.enter(
            #[inline(always)]
            || {
                let (unit, square, rounder) = (words.floats(UNIT), words.floats(UNIT * UNIT), words.floats(ROUNDER));
                let [mut low, mut high] = [[words.integers(0); COLUMNS / 4]; 2];
                for (&value, Row(row)) in values.iter().zip(rows) {
                    let value = words.floats(value as i64 as f64);
                    for index in 0..COLUMNS / 4 {
                        let entry = simd!(_mm256_sub_pd(_mm256_or_pd(read(&row[4 * index..]), unit), unit));
                        let rounded = words.fma(value, entry, square);
                        let error = words.fma(value, entry, simd!(_mm256_sub_pd(square, rounded)));
                        high[index] = words.plus(high[index], cast(rounded));
                        low[index] = words.plus(low[index], cast(simd!(_mm256_add_pd(error, rounder))));
                    }
                }
                cast([low, high])
            },
        );
        let count = values.len().min(rows.len()) as u64;
        let without = |sum: u64, offset: f64| i128::from(sum.wrapping_sub(count.wrapping_mul(offset.to_bits())) as i64);
        std::array::from_fn(|at| (without(low[at], ROUNDER) + (without(high[at], UNIT * UNIT) << 52)) as u128)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sums_are_exact_up_to_the_most_rows() {
        let mut random = fastrand::Rng::with_seed(1);
        for (len, least) in [(0, 0), (1, 0), (37, 0), (ROWS, 0), (ROWS, (1 << 52) - 2)] {
            let mut entry = || random.u64(least..1 << 52);
            let values: Vec<_> = (0..len).map(|_| entry()).collect();
            let rows: Vec<_> = (0..len).map(|_| Row(std::array::from_fn(|_| entry()))).collect();
            let expected = std::array::from_fn(|column| {
                values.iter().zip(&rows).map(|(&value, row)| u128::from(value) * u128::from(row.0[column])).sum()
            });
            assert_eq!(column_sums(&values, &rows, COLUMNS), expected);
            #[cfg(target_arch = "x86_64")]
            if let Some(&words) = crate::kernels::avx2::Avx2::detect() {
                assert_eq!(x86::by_floats(words, &values, &rows), expected);
            }
            assert_eq!(by_words(&values, &rows, 5)[..5], expected[..5]);
        }
    }
}
