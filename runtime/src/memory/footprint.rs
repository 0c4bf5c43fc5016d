//! The memory that a solver will take, and the refusal if there is less.

use std::ops::Add;

use super::{Bytes, available, pool};
use crate::product::Grid;
use crate::{Error, ErrorKind, Ring};

/// Less than this is granted unseen: asking the system would take longer than the computation.
pub const SMALL: Bytes = Bytes(16.0 * 1024.0 * 1024.0);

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

/// Refuses `terms` terms if they need more memory than there is. `cure` says what else would help.
pub fn require(needed: Bytes, terms: usize, cure: &str) -> Result<(), Error> {
    if needed < SMALL {
        return Ok(());
    }
    let fits = |available: Bytes| needed.0 <= available.0 + pool::idle().0;
    let limit = match available()? {
        Some(available) if !fits(available) => format!("only {available} is available"),
        // Untouched pages cost nothing, so this only asks whether the allocator would give that many.
        None if Vec::<u8>::new().try_reserve_exact(needed.0 as usize).is_err() => "the system refuses that".into(),
        _ => return Ok(()),
    };
    Err(Error::new(ErrorKind::Limit, format!("{terms} terms need about {needed} of memory, and {limit}"))
        .with_help(format!("ask for fewer terms{cure}; if there is more memory, set ODESERIES_MEMORY to its size")))
}
