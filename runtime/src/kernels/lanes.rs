//! Vectors of residues modulo a transform prime.

use bytemuck::Pod;

use super::words::Words;

/// Proof that the CPU has an instruction set.
pub trait Token: Copy + Send + Sync + 'static {
    /// Runs `code` with the instruction set enabled. Only what is inlined into `code` benefits.
    fn enter<T>(self, code: impl FnOnce() -> T) -> T;
}

/// How residues and twiddle factors are stored.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    /// In 32 bits.
    Narrow,
    /// In the low 52 bits of a word, which is what IFMA multiplies.
    Ifma,
    /// In 64 bits.
    Word,
}

impl Format {
    /// The number of bits that a lazily reduced residue may fill.
    pub const fn bits(self) -> u32 {
        match self {
            Format::Narrow => 32,
            Format::Ifma => 52,
            Format::Word => 64,
        }
    }

    /// The number of residues in a 64-bit word.
    pub const fn per_word(self) -> usize {
        if matches!(self, Format::Narrow) { 2 } else { 1 }
    }

    /// The bit at which [`Lanes::split`] cuts a coefficient.
    pub const fn cut(self) -> u32 {
        if matches!(self, Format::Narrow) { 32 } else { 49 }
    }
}

/// The primitives that an instruction set supplies for one format. `R` is `2^FORMAT.bits()`.
pub trait Lanes: Words {
    type Lane: Pod;
    type Vector: Pod;
    const FORMAT: Format;
    const COUNT: usize = size_of::<Self::Vector>() / size_of::<Self::Lane>();

    fn splat(self, value: u64) -> Self::Vector;
    /// The first `K` values, each in the lanes where [`Lanes::deal`] leaves its block: after a perfect shuffle,
    /// over and over. `K` is a power of two up to `COUNT`.
    fn repeat<const K: usize>(self, values: &[Self::Lane]) -> Self::Vector;
    /// The bits of the first `COUNT` coefficients below and above [`Format::cut`].
    fn split(self, coefficients: &[u64]) -> [Self::Vector; 2];
    /// The first `COUNT` coefficients, which fit a lane.
    fn pack(self, coefficients: &[u64]) -> Self::Vector;
    fn add(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn sub(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// `a - bound` if that is not negative, else `a`; for `a < 2 bound`.
    fn reduce(self, a: Self::Vector, bound: Self::Vector) -> Self::Vector;
    /// Shoup's product: `a w mod p` in `0..2p`, for any `a < R`, given `[w, floor(w R / p)]`.
    fn mul(self, a: Self::Vector, w: [Self::Vector; 2], p: Self::Vector) -> Self::Vector;
    /// Adds `a b` to a double-width sum.
    fn mul_add(self, sum: [Self::Vector; 2], a: Self::Vector, b: Self::Vector) -> [Self::Vector; 2];
    /// Montgomery's reduction: `sum / R mod p`, in `0..=sum / R + p`, given `1/p mod R`.
    fn montgomery(self, sum: [Self::Vector; 2], p: Self::Vector, inverse: Self::Vector) -> Self::Vector;
    /// [`Lanes::montgomery`] of the first `COUNT` coefficients, for narrow lanes.
    #[inline(always)]
    fn divided(self, coefficients: &[u64], p: Self::Vector, inverse: Self::Vector) -> Self::Vector {
        let [low, high] = self.split(coefficients);
        self.add(high, self.montgomery(self.mul_add([self.splat(0); 2], low, self.splat(1)), p, inverse))
    }
    /// The perfect shuffle `a0 b0 a1 b1 ...`.
    fn zip(self, pair: [Self::Vector; 2]) -> [Self::Vector; 2];
    /// The inverse of [`Lanes::zip`].
    fn unzip(self, pair: [Self::Vector; 2]) -> [Self::Vector; 2];
    /// Regroups a pair that holds `K` blocks, so that the first vector has the lower half of each.
    #[inline(always)]
    fn deal<const K: usize>(self, pair: [Self::Vector; 2]) -> [Self::Vector; 2] {
        self.zip(pair)
    }
    /// The inverse of [`Lanes::deal`].
    #[inline(always)]
    fn gather<const K: usize>(self, pair: [Self::Vector; 2]) -> [Self::Vector; 2] {
        self.unzip(pair)
    }
    /// The lanes as whole words: the lower or, of narrow ones, the `upper` half.
    fn widen(self, a: Self::Vector, upper: bool) -> Self::Integers;
    /// The same as floats, for lanes below `R/2`.
    #[inline(always)]
    fn widen_to_floats(self, a: Self::Vector, upper: bool) -> Self::Floats {
        self.to_floats(self.widen(a, upper))
    }

    /// What only IFMA has, for [`ROOMY`](super::field::ROOMY) primes: `sum + a b` modulo `R`.
    fn mul_low(self, _sum: Self::Vector, _a: Self::Vector, _b: Self::Vector) -> Self::Vector {
        unreachable!("only IFMA lanes take roomy primes")
    }
    /// `a + table[i]`, where `i` is the top three of `a`'s 52 bits.
    fn fold(self, _a: Self::Vector, _table: Self::Vector) -> Self::Vector {
        unreachable!("only IFMA lanes take roomy primes")
    }
    /// `a mod R`.
    #[inline(always)]
    fn trim(self, a: Self::Vector) -> Self::Vector {
        a
    }
}

/// The first bytes of `values`, as a vector.
#[inline(always)]
pub fn read<T: Pod, V: Pod>(values: &[T]) -> V {
    bytemuck::pod_read_unaligned(bytemuck::cast_slice(&values[..size_of::<V>() / size_of::<T>()]))
}
