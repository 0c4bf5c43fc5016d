//! The vector loops and the calls to the system: the only `unsafe` code in the project.
//!
//! Each instruction set has one file, which implements the few primitives of [`lanes::Lanes`] and
//! [`words::Words`] on a token that exists only if the CPU has the instructions. The loops are written
//! once over those traits, in safe code, and reach the rest of the crate as trait objects, so they
//! are compiled here and not in the user's crate.

/// Runs intrinsics that touch no memory, in a method of a token.
#[allow(unused_macros, reason = "some targets have only the scalar path")]
macro_rules! simd {
    ($($code:tt)*) => {
        // SAFETY: the token exists, so the CPU has these instructions.
        unsafe { $($code)* }
    };
}

mod allocator;
#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "x86_64")]
mod avx512;
mod buffers;
mod butterflies;
#[cfg(feature = "big")]
pub(crate) mod columns;
mod convert;
mod derived;
mod extract;
mod field;
#[cfg(any(target_os = "linux", target_os = "macos"))]
mod fork;
pub(crate) mod fused;
mod lanes;
mod linear;
pub(crate) mod middle;
mod modulus;
#[cfg(all(target_arch = "aarch64", target_endian = "little", target_feature = "neon"))]
mod neon;
mod operands;
mod pages;
mod path;
mod pointwise;
mod prime;
pub(crate) mod recurrence;
mod remainders;
mod scalar;
mod slabs;
pub(crate) mod sliding;
mod spreading;
#[cfg(target_arch = "x86_64")]
mod sse2;
mod transforms;
pub(crate) mod twiddles;
mod words;

pub use allocator::Budgeted;
pub use buffers::Aligned;
pub(crate) use buffers::take;
pub(crate) use convert::{Input, Mix};
pub(crate) use extract::{Crt, Extraction};
pub(crate) use lanes::Format;
pub(crate) use linear::LinearKernels;
pub use modulus::Modulus;
pub use operands::{Recurrence, Scaled, Summand};
pub use path::Path;
#[cfg(feature = "big")]
pub(crate) use prime::word_inverse;
pub use prime::{Constant, LARGEST_TRANSFORM, Prime};
pub(crate) use remainders::Remainders;
pub(crate) use transforms::TransformKernels;
pub use twiddles::Twiddles;
