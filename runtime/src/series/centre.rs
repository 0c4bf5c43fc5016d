//! The point that a series is expanded about.

use std::sync::Arc;

use crate::Ring;
use crate::program::notation::Notation;
use crate::ring::{Inspect, scalars};

/// Where a series is, and what its variable is called.
#[derive(Clone, Debug)]
pub enum Centre<E> {
    /// Coefficients that a user gave. They are in powers of `x`, and fit any point.
    Unnamed,
    /// `x = 0`, which takes no allocation.
    Usual,
    /// A point, and the text of the distance from it.
    Other(Arc<(E, String)>),
}

impl<E: Clone> Centre<E> {
    /// This point of this variable.
    pub fn new<R: Ring<Element = E>>(ring: &R, variable: &str, point: E) -> Self {
        if variable == "x" && ring.is_zero(&point) {
            return Centre::Usual;
        }
        let distance = Notation::Text.distance(variable, &point_text(ring, &point));
        Centre::Other(Arc::new((point, distance)))
    }

    pub(crate) fn point<R: Ring<Element = E>>(&self, ring: &R) -> Option<E> {
        match self {
            Centre::Unnamed => None,
            Centre::Usual => Some(ring.zero()),
            Centre::Other(centre) => Some(centre.0.clone()),
        }
    }

    pub(crate) fn distance(&self) -> &str {
        if let Centre::Other(centre) = self { &centre.1 } else { "x" }
    }
}

/// A point in full. Modulo a prime it is the small fraction that was typed, where the residue shows that.
pub fn point_text<R: Ring>(ring: &R, point: &R::Element) -> String {
    let mut text = String::new();
    match ring.characteristic() {
        _ if ring.is_zero(point) => text.push('0'),
        Some(_) => text = ring.describe(point),
        None => ring.write(point, &mut text),
    }
    text
}

/// Whether two points differ by more than their rounding.
pub(crate) fn differ<R: Ring>(ring: &R, a: &R::Element, b: &R::Element) -> bool {
    a != b && !ring.is_zero(&scalars::cancelling_sum(ring, a, &ring.neg(b)))
}
