//! Coefficient rings.

mod adapter;
#[cfg(feature = "big")]
mod big_zp;
mod cutoffs;
mod floats;
pub(crate) mod lengths;
mod modulus;
#[cfg(feature = "big")]
mod rationals;
pub(crate) mod refusals;
mod roots;
pub(crate) mod scalars;
mod small;
mod zp;

use std::fmt::{Debug, Display, Write};
use std::sync::Arc;

pub use adapter::NumRing;
#[cfg(feature = "big")]
pub use big_zp::{BigZp, Residue};
pub use cutoffs::Cutoffs;
pub use floats::Floats;
pub use modulus::Modulus;
#[cfg(feature = "big")]
pub use rationals::{Rational, Rationals};
pub use roots::Roots;
pub(crate) use small::{Fraction, Small};
pub use zp::Zp;

use crate::Series;
use crate::product::{Recurrence, Scaled, Transform};
use crate::solve::{Problem, Task, solve_in};
use crate::value::Decimal;
use crate::{Error, Function, memory};

/// A commutative ring of coefficients, in practice a field. The ring is a value, so it can hold a modulus.
///
/// Five methods are required. With them alone, any equation that needs no irrational constant is solved.
pub trait Ring: Clone + Debug + PartialEq + Send + Sync + 'static {
    /// A coefficient, as users see it.
    type Element: Clone + Debug + Display + PartialEq + Send + Sync + 'static;

    /// The image of an integer.
    fn integer(&self, value: i64) -> Self::Element;
    /// `a + b`.
    fn add(&self, a: &Self::Element, b: &Self::Element) -> Self::Element;
    /// `a - b`.
    fn sub(&self, a: &Self::Element, b: &Self::Element) -> Self::Element;
    /// `a b`.
    fn mul(&self, a: &Self::Element, b: &Self::Element) -> Self::Element;
    /// `1/a`, if there is one.
    fn inverse(&self, a: &Self::Element) -> Option<Self::Element>;

    /// 0.
    fn zero(&self) -> Self::Element {
        self.integer(0)
    }

    /// 1.
    fn one(&self) -> Self::Element {
        self.integer(1)
    }

    /// `-a`.
    fn neg(&self, a: &Self::Element) -> Self::Element {
        self.sub(&self.zero(), a)
    }

    /// `a/b`, if `b` has an inverse.
    fn div(&self, a: &Self::Element, b: &Self::Element) -> Option<Self::Element> {
        Some(self.mul(a, &self.inverse(b)?))
    }

    /// Whether `a` is 0.
    fn is_zero(&self, a: &Self::Element) -> bool {
        *a == self.zero()
    }

    /// False if the arithmetic rounds. Fast products would then destroy small coefficients, and are not used.
    fn is_exact(&self) -> bool {
        true
    }

    /// A root of `a` of the given degree, always the same one, if the ring has any.
    fn root(&self, a: &Self::Element, degree: u64) -> Option<Self::Element> {
        scalars::trivial_root(self, a, degree)
    }

    /// The value of a function, if the ring has it. Every ring has `exp(0)`, `log(1)` and their like.
    fn function(&self, function: Function, a: &Self::Element) -> Option<Self::Element> {
        scalars::trivial_value(self, function, a)
    }

    /// The prime modulus in decimal, if there is one.
    #[doc(hidden)]
    fn characteristic(&self) -> Option<String> {
        None
    }

    /// Brings values that a user made into the form that the arithmetic expects.
    #[doc(hidden)]
    fn normalise(&self, _: &mut [Self::Element]) {}

    /// The value of a decimal, unless its denominator has no inverse.
    #[doc(hidden)]
    fn decimal(&self, decimal: &Decimal) -> Option<Self::Element> {
        decimal.evaluate(self)
    }

    /// The size of `a`, in a ring that rounds.
    #[doc(hidden)]
    fn magnitude(&self, _: &Self::Element) -> Option<f64> {
        None
    }

    /// The lengths in bits of the numerator and the denominator of `a`, in a ring whose numbers grow.
    #[doc(hidden)]
    fn bits(&self, _: &Self::Element) -> [usize; 2] {
        [0, 0]
    }

    /// The memory that an element takes, if that is bounded.
    #[doc(hidden)]
    fn element_bytes(&self) -> usize {
        size_of::<Self::Element>()
    }

    /// `a` as it reads best in a message.
    #[doc(hidden)]
    fn describe(&self, a: &Self::Element) -> String {
        let mut text = String::new();
        self.write(a, &mut text);
        text
    }

    /// Appends `a` as it is printed in a series.
    #[doc(hidden)]
    fn write(&self, a: &Self::Element, text: &mut String) {
        write!(text, "{a}").expect("a string takes any text");
    }

    /// The distinct roots of a polynomial of degree 2 or more, given from its constant term up.
    #[doc(hidden)]
    fn roots(&self, polynomial: &[Self::Element]) -> Roots<Self::Element> {
        roots::by_radicals(self, polynomial)
    }

    #[doc(hidden)]
    fn cutoffs(&self) -> Cutoffs {
        // Numbers on the heap tend to grow, and to cost as much to add as to multiply.
        match (self.is_exact(), std::mem::needs_drop::<Self::Element>()) {
            (true, false) => cutoffs::GENERIC,
            (true, true) => cutoffs::GENERIC_HEAP,
            (false, _) => Cutoffs::QUADRATIC,
        }
    }

    /// A cyclic transform of a length that is a power of two, in which each result may be a signed
    /// sum of `summands` products. A ring that has any has all from the smallest to the largest.
    #[doc(hidden)]
    fn transform(&self, _size: usize, _summands: usize) -> Option<&dyn Transform<Self::Element>> {
        None
    }

    #[doc(hidden)]
    #[inline]
    fn sum_of_products<'a>(
        &self,
        pairs: impl ExactSizeIterator<Item = (&'a Self::Element, &'a Self::Element)>,
    ) -> Self::Element {
        pairs.fold(self.zero(), |sum, (a, b)| self.add(&sum, &self.mul(a, b)))
    }

    /// `Σ a[i] b[len - 1 - i]`, for slices of one length.
    #[doc(hidden)]
    #[inline]
    fn dot(&self, a: &[Self::Element], b: &[Self::Element]) -> Self::Element {
        self.sum_of_products(a.iter().zip(b.iter().rev()))
    }

    /// The `len` coefficients of `f g` from `from` on, if the ring has a better way than transforms or sums.
    #[doc(hidden)]
    #[inline]
    fn window(
        &self,
        _len: usize,
        _from: usize,
        _f: &[Self::Element],
        _g: &[Self::Element],
    ) -> Option<Vec<Self::Element>> {
        None
    }

    /// The whole solver. Our rings repeat this default, so that it is compiled once, here, and optimised.
    #[doc(hidden)]
    fn solve(&self, problem: &Problem, terms: usize) -> Result<Vec<Series<Self>>, Error> {
        solve_in(self, problem, terms)
    }

    /// The first `terms` coefficients of each unknown, which a ring may find by way of other rings.
    #[doc(hidden)]
    fn finish(&self, task: &impl Task<Self>, terms: usize) -> Result<Vec<Vec<Self::Element>>, Error> {
        task.directly(terms)
    }

    /// Sets `out` to the sum of the `terms`, plus itself if `keep`.
    #[doc(hidden)]
    fn combine(&self, out: &mut [Self::Element], keep: bool, terms: &[Scaled<Self::Element>]) {
        scalars::combine(self, out, keep, terms);
    }

    /// Fills `w` from its first coefficient, by a quadratic recurrence.
    #[doc(hidden)]
    fn recur(&self, w: &mut [Self::Element], rule: &Recurrence<Self::Element>) {
        rule.by_sums(self, w);
    }

    /// Multiplies `out` by `factors`, one by one.
    #[doc(hidden)]
    fn scale(&self, out: &mut [Self::Element], factors: &[Self::Element]) {
        scalars::scale(self, out, factors);
    }

    /// Sets `out[i]` to `(first + i) values[i]`.
    #[doc(hidden)]
    fn scale_by_index(&self, out: &mut [Self::Element], values: &[Self::Element], first: usize) {
        scalars::scale_by_index(self, out, values, first);
    }

    /// A zero and then `1/1, 1/2, ...`: at least `len` entries, or all up to the first that does not exist.
    #[doc(hidden)]
    fn reciprocals(&self, len: usize) -> Arc<Vec<Self::Element>> {
        let inverses = (1..len).map_while(|k| self.inverse(&self.integer(k as i64)));
        Arc::new(std::iter::once(self.zero()).chain(inverses).collect())
    }

    /// At least `len` elements of unspecified value.
    #[doc(hidden)]
    fn buffer(&self, len: usize) -> Vec<Self::Element> {
        memory::filled(self.zero(), len)
    }

    /// Takes back what [`Ring::buffer`] gave.
    #[doc(hidden)]
    fn recycle(_: Vec<Self::Element>) {}
}
