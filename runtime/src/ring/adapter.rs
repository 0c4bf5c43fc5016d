//! A ring from any number type.

use std::fmt::{self, Debug, Display};

use num_traits::Num;

use super::Ring;
use crate::Function;

/// The ring of a [`num_traits::Num`] type, such as `Complex<f64>` or `BigRational`.
///
/// It finds out by trial whether the type rounds, and then uses only Taylor recurrences. Overflow is
/// the type's own affair, so prefer `BigRational` to `Ratio<i64>`.
pub struct NumRing<T> {
    is_exact: bool,
    roots: Option<fn(&T, u64) -> Option<T>>,
    functions: Option<fn(Function, &T) -> Option<T>>,
}

impl<T: Num + Clone> NumRing<T> {
    /// The ring with no irrational constants.
    pub fn new() -> Self {
        let mut integers = std::iter::successors(Some(T::one()), |k| Some(k.clone() + T::one()))
            .take(super::rounding::TRIALS)
            .take_while(|k| !k.is_zero());
        let is_exact = integers.all(|k| {
            Some(T::one() / k.clone())
                .filter(|inverse| !inverse.is_zero())
                .is_none_or(|inverse| inverse * k == T::one())
        });
        NumRing { is_exact, roots: None, functions: None }
    }

    /// Supplies [`Ring::root`].
    #[must_use]
    pub fn with_roots(self, roots: fn(&T, u64) -> Option<T>) -> Self {
        NumRing { roots: Some(roots), ..self }
    }

    /// Supplies [`Ring::function`].
    #[must_use]
    pub fn with_functions(self, functions: fn(Function, &T) -> Option<T>) -> Self {
        NumRing { functions: Some(functions), ..self }
    }
}

impl<T: Num + Clone> Default for NumRing<T> {
    fn default() -> Self {
        NumRing::new()
    }
}

impl<T> Clone for NumRing<T> {
    fn clone(&self) -> Self {
        NumRing { ..*self }
    }
}

impl<T> Debug for NumRing<T> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "NumRing<{}>", std::any::type_name::<T>())
    }
}

/// The arithmetic is the type's, so all its rings are one.
impl<T> PartialEq for NumRing<T> {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl<T: Num + Clone + Debug + Display + Send + Sync + 'static> Ring for NumRing<T> {
    type Element = T;

    fn integer(&self, value: i64) -> T {
        let size = value.unsigned_abs();
        let size = (0..u64::BITS - size.leading_zeros()).rev().fold(T::zero(), |sum, bit| {
            let twice = sum.clone() + sum;
            if size >> bit & 1 == 1 { twice + T::one() } else { twice }
        });
        if value < 0 { T::zero() - size } else { size }
    }

    fn add(&self, a: &T, b: &T) -> T {
        a.clone() + b.clone()
    }

    fn sub(&self, a: &T, b: &T) -> T {
        a.clone() - b.clone()
    }

    fn mul(&self, a: &T, b: &T) -> T {
        a.clone() * b.clone()
    }

    /// An integer type truncates `1/a`, which the product shows.
    fn inverse(&self, a: &T) -> Option<T> {
        (!a.is_zero())
            .then(|| T::one() / a.clone())
            .filter(|inverse| !self.is_exact || self.mul(inverse, a) == T::one())
    }

    fn is_zero(&self, a: &T) -> bool {
        a.is_zero()
    }

    fn is_exact(&self) -> bool {
        self.is_exact
    }

    fn root(&self, a: &T, degree: u64) -> Option<T> {
        super::scalars::trivial_root(self, a, degree).or_else(|| self.roots?(a, degree))
    }

    fn function(&self, function: Function, a: &T) -> Option<T> {
        super::scalars::trivial_value(self, function, a).or_else(|| self.functions?(function, a))
    }
}
