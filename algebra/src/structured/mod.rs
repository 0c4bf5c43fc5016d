//! Matrices held as displacement generators (Jeannerod and Mouilleron, ISSAC 2010).

mod batch;
mod block;
mod columns;
mod dense;
mod fractions;
mod inverse;
mod invert;
mod precondition;
mod side;
mod square;
mod sums;

use odeseries_runtime::internals::Inspect;
use odeseries_runtime::{Error, ErrorKind, Ring};

use columns::{Columns, Vector, flipped, negated, negative, unit};
pub use inverse::StructuredInverse;
use side::{Side, names};
use square::Square;
use sums::Factors;

/// What the benchmark's compressing inversion shares with ours; outside the compatibility promise.
pub mod internals {
    pub use super::block::Block;
    pub use super::columns::{added, negated, rows, stacked};
    pub use super::dense::invert as invert_densely;
    pub use super::invert::BASE;
    pub use super::side::Side;
    pub use super::square::Square;
}

/// A square matrix `A` over an exact field, held as a generator `(G, H)` with `M A - A N = G Hᵀ`.
///
/// `G` and `H` are each given as `α ≥ 1` columns of length `n ≥ 1`; any other shape is an error. The constructor
/// chooses `M` and `N`. Below, `Z_φ` has ones just under its diagonal and `φ` in its top right corner.
#[derive(Clone, Debug)]
pub struct StructuredMatrix<R: Ring> {
    ring: R,
    square: Square<R>,
    /// The length of the user's generator, to which a Hankel-like matrix adds a column.
    length: usize,
    /// Whether the columns of `square` are in reverse order, which makes Toeplitz of Hankel.
    reflected: bool,
}

fn refusal(message: impl Into<String>, help: &str) -> Error {
    Error::new(ErrorKind::Parameter, message).with_help(help)
}

/// The columns in the ring's normal form, if each has `order` entries.
fn checked<R: Ring>(ring: &R, what: &str, columns: &[Vector<R>], order: usize) -> Result<Columns<R>, Error> {
    if let Some(column) = columns.iter().find(|column| column.len() != order) {
        let message = format!("{what} has {} entries, but the matrix has order {order}", column.len());
        return Err(refusal(message, "give one entry for each row"));
    }
    let mut columns = columns.to_vec();
    columns.iter_mut().for_each(|column| ring.normalise(column));
    Ok(columns)
}

impl<R: Ring> StructuredMatrix<R> {
    fn new(ring: &R, sides: [Side<R>; 2], g: &[Vector<R>], h: &[Vector<R>]) -> Result<Self, Error> {
        let (n, m) = (sides[0].order(), sides[1].order());
        if !ring.is_exact() {
            let message = "structured matrices need exact arithmetic";
            return Err(refusal(message, "work over the rationals or modulo a prime"));
        }
        if g.is_empty() || g.len() != h.len() {
            let message = format!("G has {} columns and H has {}", g.len(), h.len());
            return Err(refusal(message, "give both the same number of columns, at least one"));
        }
        if n == 0 || n != m {
            let message = format!("the matrix has {n} rows and {m} columns");
            return Err(refusal(message, "give a square matrix with at least one row"));
        }
        let left = [checked(ring, "a column of G", g, n)?, negated(ring, &checked(ring, "a column of H", h, n)?)];
        let square = Square { sides, left, last: Default::default() };
        Ok(StructuredMatrix { ring: ring.clone(), square, length: g.len(), reflected: false })
    }

    /// The matrix with `diag(x) A - A diag(y) = G Hᵀ`. A point in both `x` and `y` is an error.
    ///
    /// Products save a factor `log n` if `x` and `y` are geometric progressions with the same ratio.
    pub fn cauchy_like(
        ring: &R,
        x: &[R::Element],
        y: &[R::Element],
        g: &[Vec<R::Element>],
        h: &[Vec<R::Element>],
    ) -> Result<Self, Error> {
        let matrix = Self::new(ring, [x, y].map(|points| Side::diagonal(ring, points)), g, h)?;
        let [x, y] = &matrix.square.sides;
        let x = names(x.points());
        if let Some(point) = y.points().iter().find(|point| x.contains(&point.to_string())) {
            let help = "entry (i, j) is divided by x[i] - y[j], so keep the two lists apart";
            return Err(refusal(format!("the point {point} is in both x and y"), help));
        }
        Ok(matrix)
    }

    /// The matrix with `diag(x) A - A Z_0ᵀ = G Hᵀ`. A point that is zero is an error.
    ///
    /// With `G = x` and `H` the first unit vector, entry `(i, j)` is `1 / x[i]^j`.
    pub fn vandermonde_like(
        ring: &R,
        x: &[R::Element],
        g: &[Vec<R::Element>],
        h: &[Vec<R::Element>],
    ) -> Result<Self, Error> {
        let matrix = Self::new(ring, [Side::diagonal(ring, x), Side::Shift(x.len())], g, h)?;
        if let Some(i) = matrix.square.sides[0].points().iter().position(|point| ring.is_zero(point)) {
            return Err(refusal(format!("x[{i}] is zero"), "row i is divided by x[i], so give nonzero points"));
        }
        Ok(matrix)
    }

    /// The matrix with `Z_1 A - A Z_0ᵀ = G Hᵀ`.
    pub fn hankel_like(ring: &R, g: &[Vec<R::Element>], h: &[Vec<R::Element>]) -> Result<Self, Error> {
        let n = g.first().map_or(0, Vec::len);
        let mut matrix = Self::new(ring, [Side::Shift(n), Side::Shift(n)], g, h)?;
        // The recursion needs the triangular `Z_0` for `Z_1`, and they differ by what they do with the last row.
        let square = &mut matrix.square;
        let last_row = Factors::new(ring, &square.left[0], n, 0, n).sum(&square.right(ring, 0));
        square.left[0].push(negative(ring, &unit(ring, n, 0)));
        square.left[1].push(negative(ring, &last_row));
        square.last[0] = last_row;
        square.last[1] = square.blocks(ring)[0].apply(ring, &unit(ring, n, n - 1));
        Ok(matrix)
    }

    /// The matrix with `Z_1 A - A Z_0 = G Hᵀ`.
    pub fn toeplitz_like(ring: &R, g: &[Vec<R::Element>], h: &[Vec<R::Element>]) -> Result<Self, Error> {
        Ok(StructuredMatrix { reflected: true, ..Self::hankel_like(ring, g, &flipped(true, h))? })
    }

    /// The number of rows, and of columns.
    pub fn order(&self) -> usize {
        self.square.order()
    }

    /// `A v`. A vector of the wrong length is an error.
    pub fn multiply(&self, vector: &[R::Element]) -> Result<Vec<R::Element>, Error> {
        Ok(self.multiply_block(&[vector.to_vec()])?.remove(0))
    }

    /// `A v` for each `v`, with the generators transformed once.
    pub fn multiply_block(&self, vectors: &[Vec<R::Element>]) -> Result<Vec<Vec<R::Element>>, Error> {
        let vectors = flipped(self.reflected, &checked(&self.ring, "a vector", vectors, self.order())?);
        let [matrix, _] = self.square.blocks(&self.ring);
        Ok(matrix.multiply(&self.ring, &vectors))
    }
}
