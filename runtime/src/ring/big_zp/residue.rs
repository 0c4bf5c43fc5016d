//! The elements of [`BigZp`](super::BigZp).

use std::cmp::Ordering;
use std::fmt;

use dashu_int::UBig;

use super::limbs;

/// Up to this many limbs need no allocation, which covers 256 bits.
const INLINE: usize = 4;

/// An integer in `0..p`, for the prime `p` of a [`BigZp`](super::BigZp). It prints in decimal.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Residue(Repr);

/// Each value has one form: no leading zero is counted, and what fits inline is inline.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Repr {
    Inline(u8, [u64; INLINE]),
    Heap(Box<[u64]>),
}

impl Residue {
    /// The least natural number in its class.
    #[doc(hidden)]
    pub fn to_rational(&self) -> crate::Rational {
        crate::Rational::of(self.to_integer().into(), 1u8.into())
    }

    pub(super) const ZERO: Residue = Residue(Repr::Inline(0, [0; INLINE]));

    #[inline]
    pub(super) fn from_limbs(limbs: &[u64]) -> Residue {
        let limbs = limbs::trimmed(limbs);
        Residue(match limbs.len() {
            len @ ..=INLINE => Repr::Inline(len as u8, std::array::from_fn(|i| limbs.get(i).copied().unwrap_or(0))),
            _ => Repr::Heap(limbs.into()),
        })
    }

    /// The memory that a residue of so many limbs takes, with the allocator's own two words.
    pub(super) fn bytes(limbs: usize) -> usize {
        size_of::<Residue>() + if limbs > INLINE { 8 * (limbs + 2) } else { 0 }
    }

    /// The little-endian limbs, without leading zeros.
    #[inline]
    pub(super) fn limbs(&self) -> &[u64] {
        match &self.0 {
            Repr::Inline(len, limbs) => &limbs[..usize::from(*len)],
            Repr::Heap(limbs) => limbs,
        }
    }

    pub(super) fn from_integer(integer: &UBig) -> Residue {
        Residue::from_limbs(&limbs::from_integer(integer))
    }

    pub(super) fn to_integer(&self) -> UBig {
        UBig::from_le_bytes(&self.limbs().iter().flat_map(|limb| limb.to_le_bytes()).collect::<Vec<_>>())
    }
}

/// The order of the integers in `0..p`.
impl Ord for Residue {
    fn cmp(&self, other: &Residue) -> Ordering {
        let (a, b) = (self.limbs(), other.limbs());
        a.len().cmp(&b.len()).then_with(|| a.iter().rev().cmp(b.iter().rev()))
    }
}

impl PartialOrd for Residue {
    fn partial_cmp(&self, other: &Residue) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Residue {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        fmt::Display::fmt(&self.to_integer(), f)
    }
}

impl fmt::Debug for Residue {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
