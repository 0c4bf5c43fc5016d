//! Inversion of small matrices by Gauss–Jordan elimination.

use odeseries_runtime::Ring;
use odeseries_runtime::internals::Bulk;
use odeseries_runtime::product::Scaled;

use super::columns::{Columns, Vector, add_to, negated, pointwise, reciprocals, unit};
use super::square::{Specified, Square};

/// `Σ_k weights[k] vectors[k]`.
fn combination<R: Ring>(ring: &R, weights: impl Iterator<Item = R::Element>, vectors: &[Vector<R>]) -> Vector<R> {
    let terms: Vec<_> = weights.zip(vectors).map(|(weight, vector)| Scaled::new(weight, 0, vector)).collect();
    let mut out = vec![ring.zero(); vectors[0].len()];
    ring.combine(&mut out, false, &terms);
    out
}

/// The rows of the matrix.
fn entries<R: Ring>(ring: &R, matrix: &Square<R>) -> Columns<R> {
    let (n, h) = (matrix.order(), matrix.right(ring, 0));
    let displaced = |i: usize| combination(ring, matrix.left[0].iter().map(|g| g[i].clone()), &h);
    let (x, y) = (matrix.sides[0].points(), matrix.sides[1].points());
    if x.is_empty() {
        let mut rows = vec![matrix.last[0].clone(); n];
        for i in (1..n).rev() {
            let mut row = displaced(i);
            add_to(ring, &mut row[1..], &rows[i][..n - 1]);
            rows[i - 1] = row;
        }
        rows
    } else if y.is_empty() {
        let row = |(i, scale): (usize, &R::Element)| {
            let mut entry = ring.zero();
            let next = |term: &R::Element| {
                entry = ring.mul(&ring.add(&entry, term), scale);
                entry.clone()
            };
            displaced(i).iter().map(next).collect()
        };
        reciprocals(ring, x).iter().enumerate().map(row).collect()
    } else {
        let gaps: Vector<R> = x.iter().flat_map(|x| y.iter().map(|y| ring.sub(x, y))).collect();
        reciprocals(ring, &gaps).chunks(n).enumerate().map(|(i, row)| pointwise(ring, &displaced(i), row)).collect()
    }
}

/// The specified generators in `O(n³)` operations, unless the matrix is singular.
pub fn invert<R: Ring>(ring: &R, matrix: &Square<R>) -> Option<Specified<R>> {
    let (n, mut rows, mut swaps) = (matrix.order(), entries(ring, matrix), Vec::new());
    // In place: each column that is cleared makes room for a column of the inverse.
    for k in 0..n {
        let (found, scale) = (k..n).find_map(|i| Some((i, ring.inverse(&rows[i][k])?)))?;
        rows.swap(k, found);
        swaps.push(found);
        rows[k][k] = ring.one();
        let pivot = combination(ring, std::iter::once(scale), &rows[k..=k]);
        for row in &mut rows {
            let factor = ring.neg(&std::mem::replace(&mut row[k], ring.zero()));
            ring.combine(row, true, &[Scaled::new(factor, 0, &pivot)]);
        }
        rows[k] = pivot;
    }
    for (k, &found) in swaps.iter().enumerate().rev() {
        rows.iter_mut().for_each(|row| row.swap(k, found));
    }
    let columns: Columns<R> = (0..n).map(|j| rows.iter().map(|row| row[j].clone()).collect()).collect();
    let apply = |s: usize, v: &Vector<R>| combination(ring, v.iter().cloned(), [&columns, &rows][s]);
    Some(Specified {
        generators: [0, 1].map(|s| negated(ring, &matrix.left[s]).iter().map(|v| apply(s, v)).collect()),
        first: [0, 1].map(|s| if matrix.sides[s].is_shift() { apply(s, &unit(ring, n, 0)) } else { Vec::new() }),
    })
}
