//! The prime modulus of a ring.

use std::fmt;

/// A prime. It prints in decimal.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Characteristic {
    /// One below `2^64`.
    Word(u64),
    /// Any other.
    #[cfg(feature = "big")]
    Long(dashu_int::UBig),
}

impl Characteristic {
    /// The prime as a count of terms or an index, if it is so small.
    pub fn as_usize(&self) -> Option<usize> {
        match self {
            Characteristic::Word(p) => usize::try_from(*p).ok(),
            #[cfg(feature = "big")]
            Characteristic::Long(_) => None,
        }
    }

    /// The nearest float, which is infinite beyond their range.
    pub fn to_f64(&self) -> f64 {
        match self {
            Characteristic::Word(p) => *p as f64,
            #[cfg(feature = "big")]
            Characteristic::Long(p) => p.to_f64().value(),
        }
    }

    /// The binary digits, from the lowest up.
    pub fn bits(&self) -> Vec<bool> {
        match self {
            Characteristic::Word(p) => (0..=p.ilog2()).map(|place| p >> place & 1 == 1).collect(),
            #[cfg(feature = "big")]
            Characteristic::Long(p) => {
                use dashu_int::ops::BitTest;
                (0..p.bit_len()).map(|place| p.bit(place)).collect()
            }
        }
    }
}

impl fmt::Display for Characteristic {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Characteristic::Word(p) => p.fmt(f),
            #[cfg(feature = "big")]
            Characteristic::Long(p) => p.fmt(f),
        }
    }
}
