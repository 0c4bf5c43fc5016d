//! Where one algorithm hands over to the next.

const NEVER: usize = usize::MAX;

/// The lengths at which a ring changes algorithm. `usize::MAX` means never.
#[derive(Clone, Copy, Debug)]
pub struct Cutoffs {
    /// Newton's iteration starts from at most this many terms of a recurrence.
    pub start: usize,
    /// Up to this many terms, the recurrence does the work of Newton's iteration on an equation.
    pub recurrence: usize,
    /// The same for relaxed products.
    pub relaxed: usize,
    /// The same for the functions of a series.
    pub function: usize,
    /// A product goes through a transform if its shorter factor has this many terms.
    pub transform: usize,
    /// Blocks, whose transforms serve many products, go through one if they are this many times shorter.
    pub reuse: usize,
    /// The length from which each of [`SCHEMES`](crate::product::SCHEMES) is used, if it has an entry.
    pub schemes: &'static [usize],
}

impl Cutoffs {
    /// Recurrences and schoolbook products at every length.
    pub const QUADRATIC: Cutoffs = Cutoffs {
        start: NEVER,
        recurrence: NEVER,
        relaxed: NEVER,
        function: NEVER,
        transform: NEVER,
        reuse: 1,
        schemes: &[],
    };
}

// The rest of this file is written by `cargo bench --bench tune`.
// CPU: AMD EPYC, path avx512. Schemes: karatsuba, toom3, winograd.

/// `Zp` below `2^32`, measured at 998244353.
#[rustfmt::skip]
pub(super) const NARROW_ZP: Cutoffs =
    Cutoffs { start: 64, recurrence: 255, relaxed: 2047, function: 191,
    transform: 32, reuse: 2, schemes: &[NEVER, NEVER, NEVER] };

/// `Zp` above `2^32`, measured at `2^60 - 93`.
#[rustfmt::skip]
pub(super) const WIDE_ZP: Cutoffs =
    Cutoffs { start: 128, recurrence: 383, relaxed: 383, function: 191,
    transform: 128, reuse: 2, schemes: &[NEVER, NEVER, NEVER] };

/// `BigZp` up to 512 bits, measured at `2^255 - 19`.
#[cfg(feature = "big")]
#[rustfmt::skip]
pub(super) const BIG_ZP: Cutoffs =
    Cutoffs { start: 32, recurrence: 191, relaxed: 191, function: 95,
    transform: 24, reuse: 2, schemes: &[NEVER, NEVER, NEVER] };

/// `BigZp` above 512 bits, measured at `2^1279 - 1`.
#[cfg(feature = "big")]
#[rustfmt::skip]
pub(super) const HUGE_ZP: Cutoffs =
    Cutoffs { start: 16, recurrence: 95, relaxed: 127, function: 47,
    transform: 12, reuse: 1, schemes: &[NEVER, NEVER, NEVER] };

/// Other exact rings, measured in a scalar field of 32 bits.
#[rustfmt::skip]
pub(super) const GENERIC: Cutoffs =
    Cutoffs { start: 16, recurrence: 3071, relaxed: 511, function: 255,
    transform: NEVER, reuse: 1, schemes: &[48, 192, NEVER] };

/// Other exact rings whose elements own memory, measured with `BigRational`.
#[rustfmt::skip]
pub(super) const GENERIC_HEAP: Cutoffs =
    Cutoffs { start: 16, recurrence: NEVER, relaxed: NEVER, function: 95,
    transform: NEVER, reuse: 1, schemes: &[24, NEVER, NEVER] };
