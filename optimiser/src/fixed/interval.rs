//! Intervals of doubles, which round outwards.

use std::ops::{Add, Mul};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Interval {
    pub low: f64,
    pub high: f64,
}

/// The value of the last bit of a word that has so many fractional bits.
pub fn unit(fraction: i32) -> f64 {
    2f64.powi(-fraction)
}

/// The least and the greatest word.
pub fn word_limits(is_signed: bool) -> [i64; 2] {
    if is_signed { [i32::MIN, i32::MAX].map(i64::from) } else { [0, u32::MAX.into()] }
}

impl Interval {
    pub const ZERO: Interval = Interval::point(0.0);

    pub const fn point(value: f64) -> Self {
        Interval { low: value, high: value }
    }

    /// The numbers that these words stand for.
    pub fn of_words([low, high]: [i64; 2], fraction: i32) -> Self {
        Interval { low: low as f64 * unit(fraction), high: high as f64 * unit(fraction) }
    }

    /// A sum that comes out as zero is exact, and so is such a product: none of ours is near underflow.
    fn outwards(low: f64, high: f64) -> Self {
        Interval {
            low: if low == 0.0 { 0.0 } else { low.next_down() },
            high: if high == 0.0 { 0.0 } else { high.next_up() },
        }
    }

    pub fn hull(self, other: Self) -> Self {
        Interval { low: self.low.min(other.low), high: self.high.max(other.high) }
    }

    pub fn size(self) -> f64 {
        self.low.abs().max(self.high.abs())
    }

    pub fn radius(self) -> f64 {
        (self.high - self.low) / 2.0
    }

    pub fn square(self) -> Self {
        let product = self * self;
        Interval { low: product.low.max(0.0), ..product }
    }

    pub fn power(self, exponent: u32) -> Self {
        match exponent {
            0 => Interval::point(1.0),
            1 => self,
            _ if exponent.is_multiple_of(2) => self.power(exponent / 2).square(),
            _ => self.power(exponent - 1) * self,
        }
    }

    /// What is left when all but so many fractional bits are dropped.
    pub fn truncated(self, fraction: i32) -> Self {
        let floor = |value: f64| (value / unit(fraction)).floor() * unit(fraction);
        Interval { low: floor(self.low), high: floor(self.high) }
    }

    /// What that adds to a number.
    pub fn truncation(fraction: i32) -> Self {
        Interval { low: -unit(fraction), high: 0.0 }
    }

    /// The numbers in a word.
    pub fn word(is_signed: bool, fraction: i32) -> Self {
        Interval::of_words(word_limits(is_signed), fraction)
    }

    pub fn is_within(self, other: Self) -> bool {
        other.low <= self.low && self.high <= other.high
    }

    /// Whether a word with so many fractional bits holds it, with or without a sign.
    pub fn fits(self, fraction: i32) -> bool {
        self.is_within(Interval::word(self.low < 0.0, fraction))
    }

    /// The most fractional bits with which a signed word holds it, with some room for errors.
    pub fn room(self) -> i32 {
        (30.999 - self.size().log2()).floor().clamp(-900.0, 900.0) as i32
    }
}

impl Add for Interval {
    type Output = Interval;

    fn add(self, other: Self) -> Self {
        Interval::outwards(self.low + other.low, self.high + other.high)
    }
}

impl Mul for Interval {
    type Output = Interval;

    fn mul(self, other: Self) -> Self {
        let [a, b, c, d] = [self.low * other.low, self.low * other.high, self.high * other.low, self.high * other.high];
        Interval::outwards(a.min(b).min(c).min(d), a.max(b).max(c).max(d))
    }
}

/// A range of words in so many parts, each of which shares its ends with its neighbours.
pub fn slices([low, high]: [i64; 2], count: usize) -> impl Iterator<Item = [i64; 2]> {
    let count = (count as i64).min(high - low).max(1);
    (0..count).map(move |k| [k, k + 1].map(|k| low + (high - low) * k / count))
}
