//! The rational numbers.

mod crt;
mod denominator;
mod digits;
mod fraction;
mod lift;
mod limbs;
mod number;
pub(crate) mod primes;
mod real_roots;
mod roots;
mod strand;
mod sums;
mod support;
mod window;

use dashu_int::ops::BitTest;
use dashu_int::{IBig, UBig};
pub(crate) use lift::{CURE, lift, lift_one};
pub use number::Rational;
pub(crate) use primes::Reducer;
pub(crate) use window::Window;

use super::{Backend, Cutoffs, Decimal, Family, Kind, Pairs, Ring, Roots};

/// The rational numbers, exactly. Elements are [`Rational`] values.
///
/// Long series are solved and multiplied modulo many word primes, and then reconstructed. Each coefficient
/// is confirmed modulo a further prime of 49 bits, which is drawn at random.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Rationals;

impl Ring for Rationals {
    type Element = Rational;

    fn integer(&self, value: i64) -> Rational {
        value.into()
    }

    fn add(&self, a: &Rational, b: &Rational) -> Rational {
        a + b
    }

    fn sub(&self, a: &Rational, b: &Rational) -> Rational {
        a - b
    }

    fn mul(&self, a: &Rational, b: &Rational) -> Rational {
        a * b
    }

    fn inverse(&self, a: &Rational) -> Option<Rational> {
        a.inverse()
    }

    fn neg(&self, a: &Rational) -> Rational {
        -a
    }

    fn is_zero(&self, a: &Rational) -> bool {
        a.numerator.is_zero()
    }

    /// The rational root, and of two the positive one.
    fn root(&self, a: &Rational, degree: u64) -> Option<Rational> {
        let (degree, (sign, size)) = (usize::try_from(degree).ok()?, a.numerator.clone().into_parts());
        if degree == 0 || degree.is_multiple_of(2) && a.numerator < IBig::ZERO {
            return None;
        }
        let root = |size: &UBig| match size.bit_len() {
            ..=1 => Some(size.clone()),
            bits => (degree < bits).then(|| size.nth_root(degree)).filter(|root| root.pow(degree) == *size),
        };
        Some(Rational { numerator: IBig::from_parts(sign, root(&size)?), denominator: root(&a.denominator)? })
    }

    #[inline]
    fn is_exact(&self) -> bool {
        true
    }

    const FAMILY: Family = Family::Rationals;

    fn kind() -> impl Kind<Self> {
        Hooks
    }

    #[inline(always)]
    fn backend() -> impl Backend<Self> {
        Hooks
    }
}

struct Hooks;

impl Kind<Rationals> for Hooks {
    fn decimal(&self, _: &Rationals, decimal: &Decimal) -> Option<Rational> {
        Rational::from_decimal(decimal)
    }

    fn bits(&self, _: &Rationals, a: &Rational) -> [usize; 2] {
        a.bits()
    }

    /// A number of hundreds of digits would bury the message.
    fn describe(&self, _: &Rationals, a: &Rational) -> String {
        let shortened = |digits: String| match digits.trim_start_matches('-').len() {
            count @ 201.. => format!("{}…({count} digits)", &digits[..12]),
            _ => digits,
        };
        let numerator = shortened(a.numerator());
        if a.is_integer() { numerator } else { format!("{numerator}/{}", shortened(a.denominator())) }
    }

    fn roots(&self, _: &Rationals, polynomial: &[Rational]) -> Roots<Rational> {
        roots::roots(polynomial).unwrap_or(Roots { found: Vec::new(), incomplete: true })
    }
}

impl Backend<Rationals> for Hooks {
    /// There is no transform, but long products are fast enough for the series functions to use Newton's iteration.
    fn cutoffs(&self, _: &Rationals) -> Cutoffs {
        Cutoffs { start: 32, recurrence: 64, relaxed: 64, function: 64, ..Cutoffs::QUADRATIC }
    }

    fn sum_of_products<'a>(&self, _: &Rationals, pairs: impl Pairs<'a, Rational>) -> Rational {
        sums::sum_of_products(pairs)
    }
}
