//! A prime with many roots of unity, set up for one format of lanes.

use super::Format;
use super::Modulus;
use super::Twiddles;

/// A factor with Shoup's precomputed quotient.
#[derive(Clone, Copy, Debug)]
pub struct Constant {
    /// The factor `w`.
    pub value: u64,
    /// `floor(w R / p)`.
    pub quotient: u64,
}

/// Makes [`Constant`]s without a division.
#[derive(Clone, Copy)]
pub(crate) struct Scaler {
    pub modulus: Modulus,
    pub format: Format,
    /// `R mod p`.
    pub radix: u64,
    /// `1/p mod R`.
    inverse: u64,
}

impl Scaler {
    pub fn constant(&self, value: u64) -> Constant {
        // `w R - (w R mod p)` is a multiple of `p`, so the quotient can be found modulo `R`.
        let quotient = self.modulus.mul(value, self.radix).wrapping_neg().wrapping_mul(self.inverse);
        Constant { value, quotient: quotient & (u64::MAX >> (64 - self.format.bits())) }
    }
}

/// `1/p mod 2^64`, for an odd `p`.
pub(crate) fn word_inverse(p: u64) -> u64 {
    // Newton's iteration doubles the 3 bits that `p p = 1 mod 8` gives.
    (0..5).fold(p, |x, _| x.wrapping_mul(2u64.wrapping_sub(p.wrapping_mul(x))))
}

/// The longest transform, which is what the 30-bit primes allow. Longer products go block by block.
pub const LARGEST_TRANSFORM: usize = 1 << 23;

/// The largest weight of a product: that of a square counts twice.
const WEIGHTS: i32 = 2 * crate::program::newton::MAX_WEIGHT as i32;

/// A transform prime and its tables.
pub struct Prime {
    pub(crate) scaler: Scaler,
    /// `1/p mod R`.
    pub(crate) inverse: u64,
    pub(crate) one: Constant,
    /// `2^cut mod p`, for the cut of the format.
    pub(crate) cut: Constant,
    weights: [Constant; 2 * WEIGHTS as usize + 1],
    /// For a roomy prime, what is added for each value of the top three bits: see `Field`.
    pub(crate) folds: [[u64; 8]; 3],
    pub(crate) forward: Twiddles,
    pub(crate) backward: Twiddles,
}

impl Prime {
    /// Whether the lanes of `format` can hold the lazy residues of `p`.
    pub(crate) fn fits(p: u64, format: Format) -> bool {
        p >> (if format == Format::Narrow { 31 } else { format.bits() - 2 }) == 0
    }

    /// Sets up a prime that fits the format and is 1 modulo 8.
    pub(crate) fn new(p: u64, format: Format) -> Prime {
        let modulus = Modulus::new(p);
        let inverse = word_inverse(p);
        let scaler = Scaler { modulus, format, radix: modulus.reduce_wide(1 << format.bits()), inverse };
        let order = (p - 1).trailing_zeros().min(LARGEST_TRANSFORM.ilog2());
        let root = modulus.pow(modulus.non_residue(), (p - 1) >> order);
        Prime {
            scaler,
            inverse: inverse & (u64::MAX >> (64 - format.bits())),
            one: scaler.constant(1),
            cut: scaler.constant(modulus.reduce(1 << format.cut())),
            weights: std::array::from_fn(|index| scaler.constant(modulus.signed(index as i64 - i64::from(WEIGHTS)))),
            folds: [[3, 2, 1, 0, -1, -2, -3, -4], [0, -1, -2, -3, -4, -5, -6, -7], [-1, -2, -3, -4, 4, 3, 2, 1]]
                .map(|table| table.map(|k: i64| p.wrapping_mul(k as u64))),
            forward: Twiddles::new(scaler, root, order),
            backward: Twiddles::new(scaler, modulus.pow(root, (1 << order) - 1), order),
        }
    }

    #[inline(always)]
    pub(crate) fn value(&self) -> u64 {
        self.scaler.modulus.value()
    }

    /// Whether narrow lanes hold only `2p`, not `4p`.
    #[inline(always)]
    pub(crate) fn is_strict(&self) -> bool {
        self.value() >= 1 << 30
    }

    /// Whether IFMA lanes hold `8p` with so little to spare that the top three bits tell the multiple of `p`.
    #[inline(always)]
    pub(crate) fn is_roomy(&self) -> bool {
        (1u64 << 49).wrapping_sub(self.value()) < 1 << 32
    }

    /// A product's weight as a factor.
    #[inline(always)]
    pub(crate) fn weight(&self, weight: i32) -> Constant {
        self.weights[(weight + WEIGHTS) as usize]
    }
}
