//! Products. Every one is a window of `f g`; the ring and the sizes choose the kernel.

mod blocks;
mod convolution;
mod footprint;
mod kinds;
mod prepared;
mod schemes;
mod schoolbook;
mod transform;
mod window;

pub(crate) use blocks::{Buffer, Grid, Operand, Spectra, Track};
pub(crate) use convolution::{Convolution, Product};
pub(crate) use footprint::Footprint;
pub use kinds::*;
pub use prepared::Prepared;
pub use schemes::{Kernels, SCHEMES};
pub use schoolbook::{Recurrence, Scaled, coefficient};
pub use transform::{LARGEST_TRANSFORM, SMALLEST_TRANSFORM, Spectrum, Summand, Transform};
pub use window::window;
