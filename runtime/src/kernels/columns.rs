//! A vector times a strip of a matrix, exactly, for entries of 52 bits.

#[cfg(target_arch = "x86_64")]
use super::lanes::{Lanes, Token, read};
#[cfg(target_arch = "x86_64")]
use super::{Path, avx512::Avx512};

/// The width of a strip.
pub const COLUMNS: usize = 16;

/// The most rows in a strip: so many halves of products add up within a word.
const ROWS: usize = 1 << 12;

/// One row of a strip, in two cache lines.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
pub struct Row(pub [u64; COLUMNS]);

/// `Σ values[i] × rows[i]`, as far as both go, in at least the first `width` columns. All entries are below `2^52`.
pub fn column_sums(values: &[u64], rows: &[Row], width: usize) -> [u128; COLUMNS] {
    debug_assert!(rows.len() <= ROWS);
    #[cfg(target_arch = "x86_64")]
    {
        static IFMA: crate::memory::Once<Option<&Avx512<52>>> = crate::memory::Once::new();
        let detect = || Avx512::detect().filter(|_| Path::chosen().is_ok_and(|path| path.name == "avx512"));
        if let Some(&lanes) = *IFMA.get_or_init(detect) {
            return by_vectors(lanes, values, rows);
        }
    }
    by_words(values, rows, width)
}

#[cfg(target_arch = "x86_64")]
fn by_vectors(lanes: Avx512<52>, values: &[u64], rows: &[Row]) -> [u128; COLUMNS] {
    let [low, high]: [[u64; COLUMNS]; 2] = lanes.enter(
        #[inline(always)]
        || {
            let (mut left, mut right) = ([lanes.splat(0); 2], [lanes.splat(0); 2]);
            for (&value, Row(row)) in values.iter().zip(rows) {
                left = lanes.mul_add(left, lanes.splat(value), read(row));
                right = lanes.mul_add(right, lanes.splat(value), read(&row[COLUMNS / 2..]));
            }
            bytemuck::cast([left[0], right[0], left[1], right[1]])
        },
    );
    std::array::from_fn(|column| u128::from(low[column]) + (u128::from(high[column]) << 52))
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sums_are_exact_up_to_the_most_rows() {
        let mut random = fastrand::Rng::with_seed(1);
        for (len, least) in [(0, 0), (1, 0), (37, 0), (ROWS, (1 << 52) - 2)] {
            let mut entry = || random.u64(least..1 << 52);
            let values: Vec<_> = (0..len).map(|_| entry()).collect();
            let rows: Vec<_> = (0..len).map(|_| Row(std::array::from_fn(|_| entry()))).collect();
            let expected = std::array::from_fn(|column| {
                values.iter().zip(&rows).map(|(&value, row)| u128::from(value) * u128::from(row.0[column])).sum()
            });
            assert_eq!(column_sums(&values, &rows, COLUMNS), expected);
            assert_eq!(by_words(&values, &rows, 5)[..5], expected[..5]);
        }
    }
}
