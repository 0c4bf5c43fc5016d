//! Twiddle factors of the last levels of a long transform, which cost less to make than to fetch from memory.
//!
//! If `j` is a multiple of a power of two above `i`, then `w_(j+i) = w_j w_i`. The fractional part of `w_i × w_j/p`
//! is Shoup's quotient of that, and `p` times the quotient gives the factor. The quotient may be `9/8` short and
//! not just 1, so products stay reduced only for values up to `7p`.

use bytemuck::cast_slice;

use super::Twiddles;
use super::field::Field;
use super::lanes::{Lanes, read};

/// From this index on, the tables of three primes outgrow the second-level cache.
pub const FROM: usize = 1 << 14;

/// The source of one run of factors of a roomy prime.
pub struct Derived<'a, L: Lanes> {
    first: &'a [L::Lane],
    fraction: [u64; 2],
}

impl<'a, L: Lanes> Derived<'a, L> {
    /// For the factors `first..first + count`, if they lie so far out.
    #[inline(always)]
    pub fn new(table: &'a Twiddles, first: usize, count: usize, is_far: bool) -> Option<Self> {
        is_far.then(|| Derived { first: table.run(0, count)[0], fraction: table.fraction(first) })
    }

    /// The `N` vectors of factors from `at` on, and their quotients, made in `buffer`.
    #[cfg_attr(optimised, inline(always))]
    pub fn run<'b, const MODE: u8, const N: usize>(
        &self,
        field: Field<L, MODE>,
        at: usize,
        [values, quotients]: &'b mut [[L::Vector; N]; 2],
    ) -> [&'b [L::Lane]; 2] {
        let (lanes, first) = (field.lanes, &self.first[at..][..N * L::COUNT]);
        let (zero, high, low) = (lanes.splat(0), lanes.splat(self.fraction[0]), lanes.splat(self.fraction[1]));
        for k in 0..N {
            let factor = read(&first[k * L::COUNT..]);
            quotients[k] = lanes.mul_low(lanes.mul_add([zero; 2], factor, low)[1], factor, high);
            values[k] = lanes.mul_add([zero, lanes.splat(1)], quotients[k], field.p)[1];
        }
        [cast_slice(values), cast_slice(quotients)]
    }
}
