//! The inverse of a structured matrix, and the choice of a way to it.

use odeseries_runtime::{Error, ErrorKind, Ring};

use super::columns::{Columns, flipped};
use super::invert::{BASE, invert};
use super::precondition::invert_preconditioned;
use super::side::Side;
use super::square::Specified;
use super::{StructuredMatrix, checked, dense};

/// How many preconditioners are tried. Each fails on an invertible matrix with odds of about `n / 16p`.
const ATTEMPTS: u64 = 4;

/// Up to this order, dense elimination settles what the preconditioners could not.
const LARGEST_DENSE: usize = 1024;

/// The inverse of a [`StructuredMatrix`] `A` with `M A - A N = G Hᵀ`. It satisfies `N A⁻¹ - A⁻¹ M = Y Zᵀ`.
#[derive(Clone, Debug)]
pub struct StructuredInverse<R: Ring> {
    ring: R,
    sides: [Side<R>; 2],
    specified: Specified<R>,
    reflected: bool,
    y: Columns<R>,
    z: Columns<R>,
}

impl<R: Ring> StructuredMatrix<R> {
    /// The inverse, in `O(α² log n)` products of the matrix's kind with a generator of length 1.
    ///
    /// A singular leading minor costs a preconditioning. A singular matrix is an error, and so, past order
    /// 1024, is one with a singular leading minor over a field too small to precondition it.
    pub fn inverse(&self) -> Result<StructuredInverse<R>, Error> {
        let (ring, matrix, n) = (&self.ring, &self.square, self.order());
        let attempts = if n > BASE { ATTEMPTS } else { 0 };
        let specified = invert(ring, matrix)
            .or_else(|| (0..attempts).find_map(|seed| invert_preconditioned(ring, matrix, seed)))
            .or_else(|| (n <= LARGEST_DENSE).then(|| dense::invert(ring, matrix)).flatten())
            .ok_or_else(|| singular(n))?;
        let y = flipped(self.reflected, &specified.generators[0][..self.length]);
        let z = specified.generators[1][..self.length].to_vec();
        Ok(StructuredInverse {
            ring: ring.clone(),
            sides: matrix.sides.clone(),
            specified,
            reflected: self.reflected,
            y,
            z,
        })
    }

    /// The solution of `A x = b`. For several right-hand sides, keep the [`inverse`](Self::inverse).
    pub fn solve(&self, b: &[R::Element]) -> Result<Vec<R::Element>, Error> {
        self.inverse()?.multiply(b)
    }
}

fn singular(order: usize) -> Error {
    if order <= LARGEST_DENSE {
        Error::new(ErrorKind::Parameter, "the matrix is singular")
            .with_help("check the generators; modulo a prime that divides the determinant, take another prime")
    } else {
        Error::new(ErrorKind::Parameter, "the matrix is singular, or the field is too small to precondition it")
            .with_help(format!("check the generators, or take a prime well above {}", 4 * order))
    }
}

impl<R: Ring> StructuredInverse<R> {
    /// The columns of `Y = -A⁻¹G`.
    pub fn y(&self) -> &[Vec<R::Element>] {
        &self.y
    }

    /// The columns of `Z = A⁻ᵀH`.
    pub fn z(&self) -> &[Vec<R::Element>] {
        &self.z
    }

    /// `A⁻¹ v`. A vector of the wrong length is an error.
    pub fn multiply(&self, vector: &[R::Element]) -> Result<Vec<R::Element>, Error> {
        Ok(self.multiply_block(&[vector.to_vec()])?.remove(0))
    }

    /// `A⁻¹ v` for each `v`, with the generators transformed once.
    pub fn multiply_block(&self, vectors: &[Vec<R::Element>]) -> Result<Vec<Vec<R::Element>>, Error> {
        let vectors = checked(&self.ring, "a vector", vectors, self.sides[0].order())?;
        Ok(flipped(self.reflected, &self.specified.solve(&self.ring, &self.sides, 0, &vectors)))
    }
}
