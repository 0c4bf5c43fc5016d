//! The rings in which an equation can be integrated.

use odeseries_plan::flow::LANES;
use odeseries_runtime::internals::{Bulk, Fusion, Work};
use odeseries_runtime::{Floats, Ring};

use crate::doubles::{Doubles, Vector};
use crate::long::{BigFloat, BigFloats};

mod sealed {
    pub trait Sealed {}
    impl Sealed for odeseries_runtime::Floats {}
    impl Sealed for crate::long::BigFloats {}
}

/// `Floats` or [`BigFloats`].
pub trait Real: Ring<Element: PartialOrd> + sealed::Sealed {
    /// Minus the logarithm to base 2 of the distance from 1 to the next number.
    #[doc(hidden)]
    fn accuracy(&self) -> f64;

    /// The logarithm to base 2 of the largest size, to two places. It is not below infinity if one is not finite.
    #[doc(hidden)]
    fn log_size(&self, values: &[Self::Element]) -> f64;

    /// 2 to this power, to two places.
    #[doc(hidden)]
    fn power_of_two(&self, log: f64) -> Self::Element;

    /// The nearest `f64`.
    fn to_f64(&self, a: &Self::Element) -> f64;

    /// The columns of `table` at `h`, where `low` is what rounding took from its first row, and then from `out`.
    #[doc(hidden)]
    fn advance(
        &self,
        _: Fusion,
        table: &[Self::Element],
        h: &Self::Element,
        _low: &mut [Self::Element],
        out: &mut [Self::Element],
    ) {
        let (width, count) = (out.len(), table.len() / out.len());
        let powers: Vec<_> =
            std::iter::successors(Some(self.one()), |power| Some(self.mul(power, h))).take(count).collect();
        out.iter_mut()
            .enumerate()
            .for_each(|(column, out)| *out = self.sum_of_products(table[column..].iter().step_by(width).zip(&powers)));
    }
}

impl Real for BigFloats {
    fn accuracy(&self) -> f64 {
        self.bits() as f64 - 1.0
    }

    fn log_size(&self, values: &[BigFloat]) -> f64 {
        values.iter().map(BigFloat::log2).fold(f64::NEG_INFINITY, f64::max)
    }

    fn power_of_two(&self, log: f64) -> BigFloat {
        BigFloats::power_of_two(self, log)
    }

    fn to_f64(&self, a: &BigFloat) -> f64 {
        a.to_f64()
    }
}

impl Real for Floats {
    #[inline]
    fn accuracy(&self) -> f64 {
        52.0
    }

    /// A step waits for this, and a parabola through each octave is several times faster than `log2`.
    #[inline(always)]
    fn log_size(&self, values: &[f64]) -> f64 {
        let (groups, rest) = values.as_chunks::<LANES>();
        let size = |value: &f64| value.abs().to_bits();
        let bits = groups.iter().fold(0, |bits, [a, b, c, d]| size(a).max(size(b)).max(size(c).max(size(d))).max(bits));
        let bits = rest.iter().map(size).fold(bits, u64::max);
        let (exponent, part) = ((bits >> 52) as i32, f64::from_bits(bits & u64::MAX >> 12 | 1f64.to_bits()) - 1.0);
        match exponent {
            0 | 2047 => f64::from_bits(bits).log2(),
            _ => f64::from(exponent - 1023) + part * (1.3466 - 0.3466 * part),
        }
    }

    #[inline]
    fn power_of_two(&self, log: f64) -> f64 {
        let shifted = log.clamp(-1022.0, 1023.0) + 1023.0;
        let part = shifted - f64::from(shifted as i32);
        f64::from_bits((shifted as i32 as u64) << 52) * (1.0 + part * (0.6565 + 0.3435 * part))
    }

    fn to_f64(&self, a: &f64) -> f64 {
        *a
    }

    #[inline]
    fn advance(&self, fusion: Fusion, table: &[f64], h: &f64, low: &mut [f64], out: &mut [f64]) {
        fusion.run(Advance {
            table: table.as_chunks().0,
            h: *h,
            low: low.as_chunks_mut().0,
            out: out.as_chunks_mut().0,
        });
    }
}

struct Advance<'a> {
    table: &'a [Vector],
    h: f64,
    low: &'a mut [Vector],
    out: &'a mut [Vector],
}

impl Work for Advance<'_> {
    /// Horner's rule in two chains, and a compensated last sum.
    #[inline(always)]
    fn run(self, a: impl Doubles) {
        let (width, [h, square, minus_one]) = (self.out.len(), [self.h, self.h * self.h, -1.0].map(|c| [c; LANES]));
        let (h, square, minus_one) = (a.vector(h), a.vector(square), a.vector(minus_one));
        for (group, (low, out)) in self.low.iter_mut().zip(self.out).enumerate() {
            let (mut newer, mut older, mut place) =
                (a.vector([0.0; LANES]), a.vector([0.0; LANES]), self.table.len() - width + group);
            while place > group {
                (newer, older) = (a.fmas(older, square, a.vector(self.table[place])), newer);
                place -= width;
            }
            let (first, change) = (a.vector(self.table[group]), a.fmas(a.fmas(older, h, newer), h, a.vector(*low)));
            let sum = a.adds(first, change);
            (*out, *low) = (a.lanes(sum), a.lanes(a.adds(change, a.fmas(minus_one, sum, first))));
        }
    }
}
