//! Telling our own rings apart in generic code, at compile time.

use std::any::Any;

/// Code for one of our own rings is compiled once, optimised, in this crate, and not in each user's.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Family {
    /// `Zp`.
    Zp,
    /// `BigZp`.
    #[cfg(feature = "big")]
    BigZp,
    /// `Rationals`.
    #[cfg(feature = "big")]
    Rationals,
    /// `Floats`.
    Floats,
    /// Any other ring.
    Other,
}

/// A function for one of our rings, as the function for the generic ring that its [`Family`] shows to be that one.
#[inline(always)]
pub fn same<Own: Any, Generic: Any + Copy>(function: Own) -> Generic {
    *(&function as &dyn Any).downcast_ref().expect("only our own rings name a family")
}
