//! Sums, differences and products.

use std::ops::{Add, AddAssign, Mul, MulAssign, Neg, Sub, SubAssign};

use super::Series;
use crate::product::{self, Buffer, Scaled};
use crate::ring::scalars::trimmed;
use crate::ring::{Bulk, Inspect};
use crate::{Ring, threads};

impl<R: Ring> Series<R> {
    fn combined(&self, len: usize, terms: &[Scaled<R::Element>]) -> Self {
        let mut sum = Buffer::new(&self.ring, len).into_vec();
        self.ring.combine(&mut sum, false, terms);
        self.with_coefficients(sum)
    }

    fn operands<'a>(&'a self, other: &'a Self) -> [&'a [R::Element]; 2] {
        self.common(other).unwrap_or_else(|error| panic!("{error}"))
    }

    fn plus(&self, sign: i64, other: &Self) -> Self {
        let [f, g] = self.operands(other);
        self.combined(f.len(), &[Scaled::new(self.ring.one(), 0, f), Scaled::new(self.ring.integer(sign), 0, g)])
    }

    fn times(&self, other: &Self) -> Self {
        let [f, g] = self.operands(other);
        let mut out = Buffer::new(&self.ring, f.len()).into_vec();
        let [f, g] = [f, g].map(|f| trimmed(&self.ring, f));
        threads::install(out.len(), || product::window(&self.ring, &mut out, 0, f, g));
        self.with_coefficients(out)
    }

    /// The series times a constant.
    #[must_use]
    pub fn scaled(&self, factor: &R::Element) -> Self {
        let mut factor = [factor.clone()];
        self.ring.normalise(&mut factor);
        let [factor] = factor;
        self.combined(self.len(), &[Scaled::new(factor, 0, &self.coefficients)])
    }
}

macro_rules! operator {
    ($trait:ident $method:ident, $assign_trait:ident $assign:ident, |$a:ident, $b:ident| $body:expr) => {
        impl<R: Ring> $trait<&Series<R>> for &Series<R> {
            type Output = Series<R>;
            fn $method(self, other: &Series<R>) -> Series<R> {
                let ($a, $b) = (self, other);
                $body
            }
        }

        impl<R: Ring> $trait<Series<R>> for &Series<R> {
            type Output = Series<R>;
            fn $method(self, other: Series<R>) -> Series<R> {
                self.$method(&other)
            }
        }

        impl<R: Ring, T: std::borrow::Borrow<Series<R>>> $trait<T> for Series<R> {
            type Output = Series<R>;
            fn $method(self, other: T) -> Series<R> {
                (&self).$method(other.borrow())
            }
        }

        impl<R: Ring, T: std::borrow::Borrow<Series<R>>> $assign_trait<T> for Series<R> {
            fn $assign(&mut self, other: T) {
                *self = (&*self).$method(other.borrow());
            }
        }
    };
}

operator!(Add add, AddAssign add_assign, |a, b| a.plus(1, b));
operator!(Sub sub, SubAssign sub_assign, |a, b| a.plus(-1, b));
operator!(Mul mul, MulAssign mul_assign, |a, b| a.times(b));

impl<R: Ring> Neg for &Series<R> {
    type Output = Series<R>;

    fn neg(self) -> Series<R> {
        self.scaled(&self.ring.integer(-1))
    }
}

impl<R: Ring> Neg for Series<R> {
    type Output = Series<R>;

    fn neg(self) -> Series<R> {
        -&self
    }
}
