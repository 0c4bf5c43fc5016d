//! The memory that a solver will take.

use std::ops::Add;

use super::Grid;
use crate::Ring;
use crate::memory::Bytes;
use crate::ring::Inspect;

/// What a solver holds at its peak.
#[derive(Clone, Copy, Default)]
pub struct Footprint {
    /// The number of coefficients.
    pub elements: f64,
    /// The bytes of their transforms.
    spectra: f64,
}

impl Footprint {
    /// `count` series of `len` coefficients.
    pub fn series(count: usize, len: usize) -> Self {
        Footprint { elements: count as f64 * len as f64, spectra: 0.0 }
    }

    /// The transforms of `count` blocks of a grid.
    pub fn spectra<R: Ring>(count: usize, grid: &Grid<R>) -> Self {
        let words = grid.transform.map_or(0, |transform| transform.words());
        Footprint { elements: 0.0, spectra: count as f64 * 8.0 * words as f64 }
    }

    pub fn bytes<R: Ring>(self, ring: &R) -> Bytes {
        // A size class of the pool is up to a quarter larger than what is asked for.
        Bytes(1.125 * self.elements * ring.element_bytes() as f64 + self.spectra)
    }
}

impl Add for Footprint {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Footprint { elements: self.elements + other.elements, spectra: self.spectra + other.spectra }
    }
}
