//! A rectangular structured matrix, and its products with vectors.

use odeseries_runtime::Ring;
use odeseries_runtime::internals::Bulk;

use super::columns::{Columns, Vector, add_to, flipped, pointwise, reciprocals, reversed};
use super::side::Side;
use super::sums::Factors;
use super::{batch, fractions};

/// The matrix `A` with `rows A - A columnsᵀ = g hᵀ`.
#[derive(Clone, Debug)]
pub struct Block<R: Ring> {
    /// The operator on the left.
    pub rows: Side<R>,
    /// The transpose of the operator on the right.
    pub columns: Side<R>,
    /// The left generator.
    pub g: Columns<R>,
    /// The right generator.
    pub h: Columns<R>,
    /// Two shifts leave the last row free, and then make no use of the first row of `g`. Otherwise this is unused.
    pub last_row: Vector<R>,
}

impl<R: Ring> Block<R> {
    /// `A v`.
    pub fn apply(&self, ring: &R, vector: &[R::Element]) -> Vector<R> {
        self.multiply(ring, &[vector.to_vec()]).remove(0)
    }

    /// `A v` for each `v`.
    pub fn multiply(&self, ring: &R, vectors: &[Vector<R>]) -> Columns<R> {
        match (&self.rows, &self.columns) {
            (Side::Shift(_), Side::Shift(_)) => self.hankel(ring, vectors),
            (Side::Shift(_), _) => self.transposed_vandermonde(ring, vectors),
            (_, Side::Shift(_)) => self.vandermonde(ring, vectors),
            (Side::Points { ratio: Some(p), .. }, Side::Points { ratio: Some(q), .. }) if p == q => {
                self.geometric_cauchy(ring, vectors)
            }
            _ => self.cauchy(ring, vectors),
        }
    }

    /// `Σ_k diag(g[k]) parts[k]`.
    fn weighted(&self, ring: &R, parts: impl IntoIterator<Item = Vector<R>>) -> Vector<R> {
        let mut sum = vec![ring.zero(); self.rows.order()];
        for (mut part, g) in parts.into_iter().zip(&self.g) {
            ring.scale(&mut part, g);
            add_to(ring, &mut sum, &part);
        }
        sum
    }

    /// `diag(h[k]) v` for each `v` and then each `k`.
    fn spread(&self, ring: &R, vectors: &[Vector<R>]) -> Columns<R> {
        vectors.iter().flat_map(|v| self.h.iter().map(|h| pointwise(ring, h, v))).collect()
    }

    fn cauchy(&self, ring: &R, vectors: &[Vector<R>]) -> Columns<R> {
        let parts = fractions::at_points(ring, self.columns.points(), &self.spread(ring, vectors), self.rows.points());
        parts.chunks(self.g.len()).map(|parts| self.weighted(ring, parts.to_vec())).collect()
    }

    /// With one ratio for both progressions, `y[j] / (x[i] - y[j])` depends on `i - j` alone.
    fn geometric_cauchy(&self, ring: &R, vectors: &[Vector<R>]) -> Columns<R> {
        let (x, y) = (self.rows.points(), self.columns.points());
        let pairs = || y.iter().rev().map(|y| (&x[0], y)).chain(x[1..].iter().map(|x| (x, &y[0])));
        let (gaps, numerators): (Vec<_>, Vec<_>) = pairs().map(|(x, y)| (ring.sub(x, y), y.clone())).unzip();
        let diagonals = [pointwise(ring, &reciprocals(ring, &gaps), &numerators)];
        let toeplitz = Factors::new(ring, &diagonals, y.len(), y.len() - 1, x.len());
        let scale = reciprocals(ring, y);
        let apply = |v: &Vector<R>| {
            let v = pointwise(ring, v, &scale);
            self.weighted(ring, self.h.iter().flat_map(|h| toeplitz.each(&pointwise(ring, h, &v))))
        };
        vectors.iter().map(apply).collect()
    }

    /// `A[i][j] = Σ_k Σ_{l ≤ j} g[k][i] h[k][l] / x[i]^(j - l + 1)`.
    fn vandermonde(&self, ring: &R, vectors: &[Vector<R>]) -> Columns<R> {
        let (m, h, points) = (self.columns.order(), flipped(true, &self.h), reciprocals(ring, self.rows.points()));
        let h = Factors::new(ring, &h, m, m - 1, m);
        let parts = fractions::values(ring, vectors.iter().flat_map(|v| h.each(v)).collect(), &points);
        parts.chunks(self.g.len()).map(|parts| pointwise(ring, &self.weighted(ring, parts.to_vec()), &points)).collect()
    }

    /// Column `j` is the series `Σ_k g[k](t) h[k][j] / (t - y[j])`.
    fn transposed_vandermonde(&self, ring: &R, vectors: &[Vector<R>]) -> Columns<R> {
        let n = self.rows.order();
        let parts = fractions::as_series(ring, self.columns.points(), &self.spread(ring, vectors), n);
        let g = Factors::new(ring, &self.g, n, 0, n);
        parts.chunks(self.g.len()).map(|parts| g.sum(parts)).collect()
    }

    /// `A[i][j] = A[i + 1][j - 1] + (g hᵀ)[i + 1][j]`, down to the last row. Upside down, that is a sum of
    /// products of two triangular Toeplitz matrices.
    fn hankel(&self, ring: &R, vectors: &[Vector<R>]) -> Columns<R> {
        let (n, m) = (self.rows.order(), self.columns.order());
        let h: Columns<R> = self.h.iter().chain([&self.last_row]).map(|h| reversed(h)).collect();
        let g: Columns<R> = self.g.iter().map(|g| reversed(&g[1..])).collect();
        if batch::pays(ring, g.len(), vectors.len(), m - 1) {
            let (h, last) = h.split_at(g.len());
            let (sums, last) =
                (batch::upper_sums(ring, [&g, h, vectors], m - 1, n - 1), Factors::new(ring, last, m, m - 1, n));
            let finish = |(v, sum): (&Vector<R>, Vector<R>)| {
                let mut out = last.each(v).remove(0);
                add_to(ring, &mut out[1..], &sum);
                reversed(&out)
            };
            return vectors.iter().zip(sums).map(finish).collect();
        }
        let (h, g) = (Factors::new(ring, &h, m, m - 1, n), Factors::new(ring, &g, n, 0, n - 1));
        let apply = |v: &Vector<R>| {
            let mut parts = h.each(v);
            let mut out = parts.remove(self.h.len());
            if n > 1 {
                add_to(ring, &mut out[1..], &g.sum(&parts));
            }
            reversed(&out)
        };
        vectors.iter().map(apply).collect()
    }
}
