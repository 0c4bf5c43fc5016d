//! Hermite–Padé approximation by Beckermann and Labahn's iterative order basis.

use odeseries_runtime::Ring;
use odeseries_runtime::internals::Bulk;
use odeseries_runtime::product::Scaled;

use super::shape::{Products, Shape};

/// Polynomials `p[j]` such that `Σ p[j] f[j]` vanishes to the order reached.
#[derive(Clone)]
pub struct Row<E> {
    /// Coefficient `k` of `p[j]` is at `k m + j` for `m` series, so that a row operation is one vector operation.
    pub entries: Vec<E>,
    /// The order at which the row took this value. It has predicted every later coefficient.
    pub settled: usize,
    residual: Vec<E>,
}

/// A basis of least degrees for the relations modulo `x^order` among the monomials of a shape.
///
/// For `m` monomials it costs `O(m order²)` and covers every degree in `x` at once, where dense
/// elimination costs `O(order³)`.
pub fn order_basis<R: Ring>(products: &mut Products<R>, shape: &Shape, order: usize) -> Vec<Row<R::Element>> {
    let (ring, width) = (products.y.ring().clone(), shape.monomials.len());
    let unit = |j| (0..width).map(|i| ring.integer((i == j).into())).collect();
    let mut rows: Vec<_> = (shape.monomials.iter().enumerate())
        .map(|(j, monomial)| {
            let residual = products.get(monomial, shape.is_euler).coefficients()[..order].to_vec();
            Row { entries: unit(j), settled: 0, residual }
        })
        .collect();
    for k in 0..order {
        let failing = (0..width).filter(|&i| !ring.is_zero(&rows[i].residual[k]));
        // The shortest row can be added to the others without raising their degrees.
        let Some(place) = failing.min_by_key(|&i| rows[i].entries.len()) else { continue };
        let mut pivot = rows.remove(place);
        let inverse = ring.neg(&ring.inverse(&pivot.residual[k]).unwrap_or_else(|| ring.zero()));
        for row in rows.iter_mut().filter(|row| !ring.is_zero(&row.residual[k])) {
            let factor = ring.mul(&row.residual[k], &inverse);
            ring.combine(&mut row.entries, true, &[Scaled::new(factor.clone(), 0, &pivot.entries)]);
            ring.combine(&mut row.residual[k..], true, &[Scaled::new(factor, 0, &pivot.residual[k..])]);
            row.settled = k + 1;
        }
        pivot.entries.splice(..0, vec![ring.zero(); width]);
        pivot.residual.rotate_right(1);
        pivot.settled = k + 1;
        rows.insert(place, pivot);
    }
    rows
}

impl<E: Clone> Row<E> {
    /// The entries, scaled so that the lowest coefficient of the highest monomial is 1.
    pub fn normalised<R: Ring<Element = E>>(&self, ring: &R, width: usize) -> Option<Vec<E>> {
        let mut places = (0..width).rev().flat_map(|j| (j..self.entries.len()).step_by(width));
        let inverse = places.find_map(|place| ring.inverse(&self.entries[place]))?;
        Some(self.entries.iter().map(|entry| ring.mul(entry, &inverse)).collect())
    }
}
