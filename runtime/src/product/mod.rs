//! Products. Every one is a window of `f g`; the ring and the sizes choose the kernel.

mod blocks;
mod convolution;
mod footprint;
mod prepared;
#[cfg(feature = "big")]
mod rationals;
mod schemes;
mod schoolbook;
mod window;

pub(crate) use blocks::{Buffer, Grid, Operand, Spectra, Track};
pub(crate) use convolution::{Convolution, Product};
pub(crate) use footprint::Footprint;
pub use prepared::Prepared;
pub use schemes::{Kernels, SCHEMES};
pub use window::window;

pub use crate::kernels::{LARGEST_TRANSFORM, Recurrence, Scaled, Summand};
pub use crate::ntt::{SMALLEST_TRANSFORM, Spectrum, Transform};
pub use crate::ring::scalars::coefficient;

/// The part of `f` in `from..to`.
pub(crate) fn part<E>(f: &[E], from: usize, to: usize) -> &[E] {
    &f[from.min(f.len())..to.min(f.len())]
}
