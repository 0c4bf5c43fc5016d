//! A polynomial in words: its variable, its representable coefficients, and where the point is in each subexpression.
//!
//! The polynomial is in `u`, the argument less a centre, scaled so that its word has 32 fractional bits. A product
//! keeps the high word, so one by `u` leaves the point where it was. If all coefficients have one format, nothing is
//! ever shifted. Where that would cost too many bits, formats follow the sizes.

use super::interval::{Interval, slices, unit};
use super::piece::Piece;
use super::{Factor, Request};
use crate::schemes::Part;

/// A subexpression is enclosed on so many parts of the interval.
const SLICES: usize = 32;

/// The word of `u` is `(x - centre) << shift`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Variable {
    pub centre: i64,
    pub shift: i32,
    /// Its least and greatest words.
    pub words: [i64; 2],
}

impl Variable {
    /// Those that are worth trying, the quickest to compute first.
    pub fn all([low, high]: [i64; 2]) -> Vec<Variable> {
        let mut all = Vec::new();
        for centre in [0, low + (high - low + 1) / 2, low] {
            let shifted = |shift| Variable { centre, shift, words: [low, high].map(|end| (end - centre) << shift) };
            let fullest = (0..31).take_while(|&shift| Interval::of_words(shifted(shift).words, 0).fits(0)).last();
            if i32::try_from(-centre).is_ok() {
                all.extend([0, fullest.unwrap_or(0)].map(shifted));
            }
        }
        all.sort_by_key(|variable| (variable.steps(), variable.centre, variable.shift));
        all.dedup();
        all
    }

    /// How many operations compute it.
    pub fn steps(self) -> u32 {
        u32::from(self.centre != 0) + u32::from(self.shift != 0)
    }

    pub fn at(self, argument: i64) -> f64 {
        ((argument - self.centre) << self.shift) as f64 * unit(32)
    }

    pub fn range(self) -> Interval {
        Interval::of_words(self.words, 32)
    }

    /// The sum of `coefficients[i] * u^(i - shift)` over the bits `i - shift` of `support`.
    fn enclosure(self, coefficients: &[f64], support: u64, shift: u32) -> Interval {
        let on = |slice| {
            let (u, terms) = (Interval::of_words(slice, 32), (0..=support.ilog2()).rev());
            let term = |i: u32| if support >> i & 1 == 1 { coefficients[(i + shift) as usize] } else { 0.0 };
            terms.fold(Interval::ZERO, |sum, i| sum * u + Interval::point(term(i)))
        };
        slices(self.words, SLICES).map(on).reduce(Interval::hull).unwrap_or(Interval::ZERO)
    }
}

/// The fractional bits that a product by `y` adds.
fn gain(factor: Option<Factor>) -> i32 {
    factor.map_or(0, |factor| factor.fraction - 32)
}

/// The fractional bits of the subexpressions.
#[derive(Clone, Debug, PartialEq)]
pub struct Formats {
    /// At `s`, of the sums of terms from which `u^s` has been factored out, and so of coefficient `s`.
    pub levels: Vec<i32>,
    /// At `k`, of `u^k`.
    pub powers: Vec<i32>,
}

impl Formats {
    /// Those that are worth trying for these coefficients, the one with the fewest shifts first.
    pub fn all(request: &Request, variable: Variable, coefficients: &[f64]) -> Vec<Formats> {
        let len = coefficients.len();
        let range = |s: usize| {
            let sum = |terms: usize| variable.enclosure(coefficients, u64::MAX >> (64 - terms), s as u32);
            (1..=len - s).map(sum).fold(sum(len - s) + Interval::point(-coefficients[s]), Interval::hull)
        };
        let mut rooms: Vec<_> = (0..len).map(|s| range(s).room()).collect();
        let gain = gain(request.factor);
        if let Some(factor) = request.factor {
            rooms[0] = rooms[0].min((range(0) * factor.range() + Interval::point(factor.alpha)).room() - gain);
        }
        let wanted = request.result_fraction - gain;
        // More bits than this cannot be shifted out of the result.
        rooms[0] = rooms[0].min(wanted + 31);
        let falling: Vec<_> = (0..len).map(|s| rooms[..=s].iter().copied().fold(i32::MAX, i32::min)).collect();
        let even = |bits| Formats { levels: vec![bits; len], powers: vec![32; len + 1] };
        let full = (0..=len as u32).map(|k| {
            let range = variable.range().power(k);
            if k < 2 { 32 } else { (range.room() + i32::from(range.low >= 0.0)).max(32) }
        });
        let mut all = vec![
            // Not every scheme needs the largest of the sums, nor a sign for it.
            even((falling[len - 1] + 1).min(wanted)),
            even(falling[len - 1].min(wanted)),
            even(falling[len - 1]),
            Formats { levels: falling.clone(), ..even(0) },
            Formats { levels: falling, powers: full.collect() },
        ];
        all.dedup();
        all
    }
}

#[derive(Clone, Debug)]
pub struct Layout {
    pub variable: Variable,
    pub formats: Formats,
    /// Each is a word in the format of its level.
    pub coefficients: Vec<f64>,
    /// The terms that are computed. A constant of 0 may be one, to centre the error.
    pub support: u64,
    pub factor: Option<Factor>,
    /// The argument's least and greatest words.
    pub arguments: [i64; 2],
    pub argument_fraction: i32,
    pub result_fraction: i32,
}

impl Layout {
    pub fn root(&self) -> Piece {
        let all = Part::Terms { support: self.support, shift: 0 };
        if self.factor.is_some() { Piece::Whole(all) } else { Piece::Plain(all) }
    }

    fn y(&self) -> Interval {
        self.factor.map_or(Interval::point(1.0), Factor::range)
    }

    pub fn format(&self, piece: Piece) -> i32 {
        let gain = gain(self.factor);
        match piece {
            Piece::Y => 32 + gain,
            Piece::Alpha => self.formats.levels[0] + gain,
            Piece::Plain(Part::Power(k)) => self.formats.powers[k as usize],
            Piece::Plain(Part::Terms { shift, .. }) => self.formats.levels[shift as usize],
            Piece::Scaled(part) | Piece::Whole(part) => self.format(Piece::Plain(part)) + gain,
        }
    }

    /// By how many bits the product of these operands moves to the left, to be in the format of `piece`.
    pub fn shift(&self, piece: Piece, [a, b]: [Piece; 2]) -> i32 {
        self.format(piece) - (self.format(a) + self.format(b) - 32)
    }

    /// The exact values of a subexpression.
    pub fn range(&self, piece: Piece) -> Interval {
        match piece {
            Piece::Y => self.y(),
            Piece::Alpha => Interval::point(self.factor.map_or(0.0, |factor| factor.alpha)),
            Piece::Plain(Part::Power(k)) => self.variable.range().power(k),
            Piece::Plain(Part::Terms { support, shift }) => self.variable.enclosure(&self.coefficients, support, shift),
            Piece::Scaled(part) => self.range(Piece::Plain(part)) * self.y(),
            Piece::Whole(part) => self.range(Piece::Scaled(part)) + self.range(Piece::Alpha),
        }
    }

    /// How much an error in a subexpression counts in the result, at the far end of the interval.
    pub fn weight(&self, piece: Piece) -> f64 {
        match piece {
            Piece::Plain(Part::Terms { shift, .. }) => {
                self.variable.range().size().powi(shift as i32) * self.y().size()
            }
            Piece::Scaled(part @ Part::Terms { .. }) => self.weight(Piece::Plain(part)) / self.y().size(),
            Piece::Whole(_) => 1.0,
            _ => 0.0,
        }
    }
}
