//! Long integers in decimal, with no long division.
//!
//! A number is a sum of its limbs times powers of two, and those powers are kept in base `10^15`. A short number is
//! then one matrix product. A longer one is cut into up to eight pieces, which meet in one sum of transforms.

use std::io::Write;
use std::sync::Arc;

use dashu_int::{UBig, Word};

use super::limbs::{self, Factor, LIMB, Matrix, Multiplier};
use crate::kernels::columns::COLUMNS;
use crate::ntt::DECIMAL_TABLES;

/// The digits in a place, and the base that they make.
const DIGITS: usize = 15;
const BASE: u64 = 10u64.pow(DIGITS as u32);

/// The limbs of a piece at the first level. They make fewer places than a block has.
const PIECE: usize = 240;
const BLOCK: usize = 256;

/// The pieces in a piece of the next level.
const ARITY: usize = 8;

/// The tables of two levels take 4 MB and serve 240 000 digits. Beyond those, and up to a few words, `dashu` converts.
const LEVELS: u32 = 2;
const SHORTEST: usize = 16;

/// What is kept from one number for the next.
struct Tables {
    /// Row `i` has the places of `2^(52 i)`.
    powers: Matrix,
    levels: Vec<Level>,
}

/// The powers of two that the pieces of one length stand at, from the second piece on.
struct Level {
    multiplier: Multiplier,
    powers: Vec<Factor>,
}

/// Appends the digits of the number that has these `words`.
pub fn write(words: &[Word], text: &mut Vec<u8>) {
    if words.len() < SHORTEST || words.len() > PIECE * ARITY.pow(LEVELS) * LIMB / Word::BITS as usize {
        return write!(text, "{}", UBig::from_words(words)).expect("a vector takes any text");
    }
    let limbs = limbs::split(words);
    let places = tables(depth(&limbs)).convert(&limbs);
    let top = places.iter().rposition(|&place| place != 0).unwrap_or(0);
    write!(text, "{}", places[top]).expect("a vector takes any text");
    let start = text.len();
    text.resize(start + top * DIGITS, 0);
    for (digits, &place) in text[start..].as_chunks_mut::<DIGITS>().0.iter_mut().rev().zip(&places) {
        // The first half has seven digits, and a blank that the second overwrites.
        digits[..8].copy_from_slice(&(eight_digits(place / 100_000_000) >> 8).to_le_bytes());
        digits[7..].copy_from_slice(&eight_digits(place % 100_000_000).to_le_bytes());
    }
}

/// The places that so many limbs take at most: `52 log 2 / 15 log 10` is below `23/22`.
fn places(limbs: usize) -> usize {
    limbs + limbs / 22 + 1
}

impl Tables {
    fn new(depth: usize) -> Tables {
        let (mut powers, mut power) = (Matrix::new(PIECE), vec![1]);
        powers.widen(BLOCK);
        for row in 0..PIECE {
            power.iter().enumerate().for_each(|(column, &place)| *powers.at(row, column) = place);
            power.resize(places(row + 1), 0);
            power = carried(power.iter().map(|&place| u128::from(place) << LIMB));
        }
        let level = |scale: usize| {
            let (multiplier, first, mut powers) = (Multiplier::new(BLOCK * scale, ARITY), power.clone(), Vec::new());
            for count in 2..=ARITY {
                powers.push(multiplier.prepare(&power));
                let mut sums = vec![0; places(count * PIECE * scale)];
                multiplier.add_products(&mut sums, [&first[..]].into_iter().zip(powers.last()));
                power = carried(sums.into_iter());
            }
            Level { multiplier, powers }
        };
        Tables { powers, levels: (0..depth as u32).map(|level| ARITY.pow(level)).map(level).collect() }
    }

    /// The places of a number, lowest first.
    fn convert(&self, limbs: &[u64]) -> Vec<u64> {
        let mut sums = vec![0; places(limbs.len())];
        if let Some(level) = depth(limbs).checked_sub(1) {
            let pieces: Vec<_> =
                limbs.chunks(PIECE * ARITY.pow(level as u32)).map(|piece| self.convert(piece)).collect();
            let Level { multiplier, powers } = &self.levels[level];
            sums.iter_mut().zip(&pieces[0]).for_each(|(sum, &place)| *sum = place.into());
            multiplier.add_products(&mut sums, pieces[1..].iter().map(Vec::as_slice).zip(powers));
        } else {
            for (strip, sums) in self.powers.strips().zip(sums.chunks_mut(COLUMNS)) {
                // The powers in the rows before this one end below the strip.
                let first = (strip.start * 22 / 23).saturating_sub(1).min(limbs.len());
                sums.copy_from_slice(&self.powers.times(limbs, first, &strip)[..sums.len()]);
            }
        }
        carried(sums.into_iter())
    }
}

/// How many levels a number takes.
fn depth(limbs: &[u64]) -> usize {
    (0..LEVELS).take_while(|&level| PIECE * ARITY.pow(level) < limbs.len()).count()
}

/// Tables of at least `depth` levels. They are made outside the lock, since a transform may wait for other threads.
fn tables(depth: usize) -> Arc<Tables> {
    let kept = DECIMAL_TABLES.with(|kept| kept.clone()).and_then(|kept| kept.downcast::<Tables>().ok());
    kept.filter(|kept| kept.levels.len() >= depth).unwrap_or_else(|| {
        let tables = Arc::new(Tables::new(depth));
        DECIMAL_TABLES.with(|kept| kept.replace(tables.clone()));
        tables
    })
}

/// The places of `Σ sums[i] 10^(15 i)`, which must take no more than the sums do. Each is below `2^113.7`.
fn carried(sums: impl Iterator<Item = u128>) -> Vec<u64> {
    const RECIPROCAL: u128 = (1 << 113) / BASE as u128;
    // A rough quotient, which is at most 3 short, needs no carry. So only short sums wait for each other.
    let (mut middle, mut carry) = (0, 0);
    let place = |sum: u128| {
        let quotient = ((u128::from((sum >> 50) as u64) * RECIPROCAL) >> 63) as u64;
        let rest = (sum as u64).wrapping_sub(quotient.wrapping_mul(BASE));
        let total = rest + middle + carry;
        (middle, carry) = (quotient, total / BASE);
        total % BASE
    };
    sums.map(place).collect()
}

/// A number below `10^8` in ASCII, from the lowest byte on. Each step halves all its fields at once.
fn eight_digits(number: u64) -> u64 {
    let fours = (number / 10_000) | ((number % 10_000) << 32);
    let hundreds = ((fours * 10_486) >> 20) & 0x7F_0000_007F;
    let twos = hundreds | ((fours - 100 * hundreds) << 16);
    let tens = ((twos * 103) >> 10) & 0x000F_000F_000F_000F;
    tens | ((twos - 10 * tens) << 8) | u64::from_le_bytes([b'0'; 8])
}

#[cfg(test)]
mod tests {
    use super::*;

    fn check(number: &UBig) {
        let mut text = Vec::new();
        write(number.as_words(), &mut text);
        assert!(text == number.to_string().as_bytes(), "{} words", number.as_words().len());
    }

    #[test]
    fn digits_agree_with_dashu() {
        let mut random = fastrand::Rng::with_seed(1);
        let edges = [1, 2, 8, 9, 64].map(|pieces| pieces * PIECE * LIMB);
        let lengths = edges.into_iter().flat_map(|edge| [edge - 64, edge, edge + 1]).chain((0..14_000).step_by(127));
        for bits in lengths {
            let (power, ten) = (UBig::ONE << bits, UBig::from(10u8).pow(bits * 3 / 10));
            for number in [limbs::random_number(&mut random, bits), &power - 1u8, power, &ten - 1u8, ten] {
                check(&number);
            }
        }
    }

    #[test]
    fn each_field_of_four_digits_prints() {
        for number in (0..10_000).map(|field| field * 10_000 + 9_999 - field) {
            assert_eq!(eight_digits(number).to_le_bytes(), format!("{number:08}").as_bytes());
        }
    }

    #[test]
    fn the_largest_sums_carry() {
        let largest = (ARITY as u128 - 1) * places(PIECE * ARITY.pow(LEVELS - 1)) as u128 * u128::from(BASE).pow(2);
        let found = carried([largest, largest, largest, 0, 0].into_iter());
        let value = found.iter().rev().fold(UBig::ZERO, |value, &place| value * BASE + place);
        assert_eq!(value, UBig::from(largest) * (UBig::from(BASE).pow(2) + BASE + 1u8));
    }
}
