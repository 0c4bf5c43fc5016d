//! Sums, differences and products.

use std::borrow::Borrow;
use std::ops::{Add, Mul, Neg, Sub};

use odeseries_runtime::internals::Bulk;
use odeseries_runtime::product::{self, Scaled};
use odeseries_runtime::{Ring, threads};

use super::Polynomial;

impl<R: Ring> Polynomial<R> {
    /// The ring of both.
    pub(crate) fn common_ring(&self, other: &Self) -> &R {
        assert!(
            self.ring == other.ring,
            "the polynomials are over different rings: {:?} and {:?}",
            self.ring,
            other.ring
        );
        &self.ring
    }

    fn combined(ring: &R, terms: &[Scaled<R::Element>]) -> Self {
        let mut sum = vec![ring.zero(); terms.iter().map(|term| term.values.len()).fold(0, usize::max)];
        ring.combine(&mut sum, false, terms);
        Polynomial::trimmed(ring, sum)
    }

    fn plus(&self, sign: i64, other: &Self) -> Self {
        let ring = self.common_ring(other);
        Polynomial::combined(
            ring,
            &[Scaled::new(ring.one(), 0, &self.coefficients), Scaled::new(ring.integer(sign), 0, &other.coefficients)],
        )
    }

    fn times(&self, other: &Self) -> Self {
        let (ring, f, g) = (self.common_ring(other), &self.coefficients, &other.coefficients);
        let mut out = vec![ring.zero(); (f.len() + g.len()).saturating_sub(1)];
        threads::install(out.len(), || product::window(ring, &mut out, 0, f, g));
        Polynomial::trimmed(ring, out)
    }

    /// The polynomial times a constant.
    #[must_use]
    pub fn scaled(&self, factor: &R::Element) -> Self {
        self * Polynomial::new(&self.ring, vec![factor.clone()])
    }
}

macro_rules! operator {
    ($trait:ident $method:ident, |$a:ident, $b:ident| $body:expr) => {
        impl<R: Ring, T: Borrow<Polynomial<R>>> $trait<T> for &Polynomial<R> {
            type Output = Polynomial<R>;
            fn $method(self, other: T) -> Polynomial<R> {
                let ($a, $b) = (self, other.borrow());
                $body
            }
        }

        impl<R: Ring, T: Borrow<Polynomial<R>>> $trait<T> for Polynomial<R> {
            type Output = Polynomial<R>;
            fn $method(self, other: T) -> Polynomial<R> {
                (&self).$method(other)
            }
        }
    };
}

operator!(Add add, |a, b| a.plus(1, b));
operator!(Sub sub, |a, b| a.plus(-1, b));
operator!(Mul mul, |a, b| a.times(b));

impl<R: Ring> Neg for &Polynomial<R> {
    type Output = Polynomial<R>;

    fn neg(self) -> Polynomial<R> {
        self.scaled(&self.ring.integer(-1))
    }
}

impl<R: Ring> Neg for Polynomial<R> {
    type Output = Polynomial<R>;

    fn neg(self) -> Polynomial<R> {
        -&self
    }
}
