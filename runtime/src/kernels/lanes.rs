//! Lazy arithmetic modulo a transform prime, on whole vectors.

use bytemuck::Pod;

use crate::ntt::{Constant, Prime};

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
        if matches!(self, Format::Narrow) { 32 } else { 50 }
    }
}

/// The primitives that an instruction set supplies for one format. `R` is `2^FORMAT.bits()`.
pub trait Lanes: Token {
    type Lane: Pod;
    type Vector: Pod;
    const FORMAT: Format;
    const COUNT: usize = size_of::<Self::Vector>() / size_of::<Self::Lane>();

    fn splat(self, value: u64) -> Self::Vector;
    /// The first `K` values, over and over; `K` is a power of two up to `COUNT`.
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
    /// The perfect shuffle `a0 b0 a1 b1 ...`.
    fn zip(self, pair: [Self::Vector; 2]) -> [Self::Vector; 2];
    /// The inverse of [`Lanes::zip`].
    fn unzip(self, pair: [Self::Vector; 2]) -> [Self::Vector; 2];
}

/// A prime in vector registers.
///
/// *Reduced* means below `bound`, and *lazy* below twice that. The bound is `2p` if `4p < R`, which
/// spares a reduction in every product (Harvey); a `STRICT` prime has only `2p < R`, and the bound `p`.
#[derive(Clone, Copy)]
pub struct Field<L: Lanes, const STRICT: bool> {
    pub lanes: L,
    pub p: L::Vector,
    bound: L::Vector,
}

impl<L: Lanes, const STRICT: bool> Field<L, STRICT> {
    #[inline(always)]
    pub fn new(lanes: L, prime: &Prime) -> Self {
        let p = prime.value();
        Field { lanes, p: lanes.splat(p), bound: lanes.splat(if STRICT { p } else { 2 * p }) }
    }

    #[inline(always)]
    pub fn constant(self, constant: Constant) -> [L::Vector; 2] {
        [self.lanes.splat(constant.value), self.lanes.splat(constant.quotient)]
    }

    /// From lazy to reduced.
    #[inline(always)]
    pub fn reduce(self, a: L::Vector) -> L::Vector {
        self.lanes.reduce(a, self.bound)
    }

    /// From reduced to `0..p`.
    #[inline(always)]
    pub fn canonical(self, a: L::Vector) -> L::Vector {
        if STRICT { a } else { self.lanes.reduce(a, self.p) }
    }

    /// The reduced product of any `a` by a constant.
    #[inline(always)]
    pub fn mul(self, a: L::Vector, w: [L::Vector; 2]) -> L::Vector {
        let product = self.lanes.mul(a, w, self.p);
        if STRICT { self.reduce(product) } else { product }
    }

    /// The lazy sum of reduced values.
    #[inline(always)]
    pub fn add(self, a: L::Vector, b: L::Vector) -> L::Vector {
        self.lanes.add(a, b)
    }

    /// The lazy difference of reduced values.
    #[inline(always)]
    pub fn sub(self, a: L::Vector, b: L::Vector) -> L::Vector {
        self.lanes.sub(self.lanes.add(a, self.bound), b)
    }

    /// `a ± w b`, lazy to lazy.
    #[inline(always)]
    pub fn forward(self, [a, b]: [L::Vector; 2], w: [L::Vector; 2]) -> [L::Vector; 2] {
        let (a, b) = (self.reduce(a), self.mul(b, w));
        [self.add(a, b), self.sub(a, b)]
    }

    /// `a + b` and `(a - b) w`, reduced to reduced.
    #[inline(always)]
    pub fn inverse(self, [a, b]: [L::Vector; 2], w: [L::Vector; 2]) -> [L::Vector; 2] {
        [self.reduce(self.add(a, b)), self.mul(self.sub(a, b), w)]
    }
}

/// The first bytes of `values`, as a vector.
#[inline(always)]
pub fn read<T: Pod, V: Pod>(values: &[T]) -> V {
    bytemuck::pod_read_unaligned(bytemuck::cast_slice(&values[..size_of::<V>() / size_of::<T>()]))
}
