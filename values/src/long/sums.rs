//! Sums of products of long floats with one rounding. Exponents count whole words, so no operand is shifted.

/// The words of a number, the most significant first, and the power of 2^64 that the first one counts.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Words {
    pub is_negative: bool,
    pub exponent: i64,
    /// None for zero. Else as many as [`Precision::words`], of which the first is not zero.
    pub words: Vec<u64>,
}

/// How many bits a result keeps.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Precision(pub usize);

/// The products of words that have one weight: their sum, and how often that overflowed.
#[derive(Clone, Copy, Default)]
struct Column(u128, u64);

/// Adds the columns of `a b` that have a place. Those beyond change the sum by under 2^-12 of its last bit, for each word.
#[inline(always)]
fn accumulate(columns: &mut [Column], a: &[u64], b: &[u64], len: usize) {
    let (a, b) = (&a[..len], &b[..len]);
    for place in 0..len + 1 {
        let Some(Column(sum, overflows)) = columns.get_mut(place) else { return };
        for i in place.saturating_sub(len - 1)..len.min(place + 1) {
            let (total, has_overflowed) = sum.overflowing_add(u128::from(a[i]) * u128::from(b[place - i]));
            (*sum, *overflows) = (total, *overflows + u64::from(has_overflowed));
        }
    }
}

impl Precision {
    /// The first word may hold a single bit.
    pub fn words(self) -> usize {
        (self.0 + 12).div_ceil(64) + 1
    }

    /// `Σ a b`.
    pub fn sum<'a>(self, pairs: impl Iterator<Item = (&'a Words, &'a Words)> + Clone) -> Words {
        let (len, pairs) = (self.words(), pairs.filter(|(a, b)| !a.words.is_empty() && !b.words.is_empty()));
        let Some(top) = pairs.clone().map(|(a, b)| a.exponent.saturating_add(b.exponent)).max() else {
            return Words::default();
        };
        let mut columns = vec![Column::default(); 2 * (len + 1)];
        for (a, b) in pairs {
            let own = &mut columns[(len + 1) * usize::from(a.is_negative != b.is_negative)..][..len + 1];
            let Some(own) = own.get_mut(top.abs_diff(a.exponent.saturating_add(b.exponent)) as usize..) else {
                continue;
            };
            macro_rules! unrolled {
                ($($len:literal)*) => {
                    match len {
                        $($len => accumulate(own, &a.words, &b.words, $len),)*
                        _ => accumulate(own, &a.words, &b.words, len),
                    }
                };
            }
            unrolled!(3 4 5 6 7 8);
        }
        let (mut words, mut carry) = (vec![0; len + 3], 0i128);
        for place in (0..len + 3).rev() {
            for (columns, sign) in columns.chunks(len + 1).zip([1, -1]) {
                let at = |place: usize| columns.get(place).copied().unwrap_or_default();
                let parts =
                    [at(place.wrapping_sub(2)).0 as u64, (at(place.wrapping_sub(1)).0 >> 64) as u64, at(place).1];
                carry += sign * parts.into_iter().map(i128::from).sum::<i128>();
            }
            (words[place], carry) = (carry as u64, carry >> 64);
        }
        let is_negative = carry < 0;
        if is_negative {
            words.iter_mut().for_each(|word| *word = !*word);
            increment(&mut words, 1);
        }
        self.rounded(Words { is_negative, exponent: top.saturating_add(2), words })
    }

    /// Any words, rounded to the nearest.
    pub fn rounded(self, Words { is_negative, exponent, mut words }: Words) -> Words {
        let Some(first) = words.iter().position(|&word| word != 0) else { return Words::default() };
        let (mut exponent, end) =
            (exponent.saturating_sub(first as i64), words[first].leading_zeros() as usize + self.0);
        words.drain(..first);
        words.resize(words.len().max(self.words() + 1), 0);
        let has_overflowed = increment(&mut words[..=end / 64], 1 << (63 - end % 64));
        words[end / 64] &= !(u64::MAX >> (end % 64));
        words[end / 64 + 1..].fill(0);
        if has_overflowed {
            words.insert(0, 1);
            exponent += 1;
        }
        words.truncate(self.words());
        Words { is_negative, exponent, words }
    }
}

/// Adds to the last word, and tells whether the first overflowed.
fn increment(words: &mut [u64], amount: u64) -> bool {
    let carry = words.iter_mut().rev().fold(amount, |carry, word| {
        let has_overflowed;
        (*word, has_overflowed) = word.overflowing_add(carry);
        has_overflowed.into()
    });
    carry > 0
}
