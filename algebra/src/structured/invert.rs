//! Inversion without compression: GenInvLT and GenInvHL of Jeannerod and Mouilleron, with Cardinal's trick.
//!
//! The two are one recursion. GenInvHL also carries the last row of the matrix and the first of its inverse.

use std::array::from_fn;

use odeseries_runtime::Ring;

use super::block::Block;
use super::columns::{Columns, add_to, added, flipped, negated, negative, rows, stacked, unit};
use super::dense;
use super::side::Side;
use super::square::{Specified, Square};

/// The largest order that is inverted densely. The halves of anything larger are long enough for transforms.
pub const BASE: usize = 32;

/// The specified generators of the inverse, unless one of the leading blocks on the way is singular.
pub fn invert<R: Ring>(ring: &R, matrix: &Square<R>) -> Option<Specified<R>> {
    let n = matrix.order();
    if n <= BASE {
        return dense::invert(ring, matrix);
    }
    let half = n.div_ceil(2);
    let (sides, hankel) = (&matrix.sides, matrix.sides[0].is_shift());
    let whole = matrix.blocks(ring);
    let border = [0, 1].map(|s| {
        let row = sides[s].is_shift().then(|| whole[1 - s].apply(ring, &unit(ring, n, half - 1)));
        row.map_or(Vec::new(), |row| row[..half].to_vec())
    });
    let leading = Square {
        sides: from_fn(|s| sides[s].part(0..half)),
        left: from_fn(|s| rows(&matrix.left[s], 0..half)),
        last: if hankel { border.clone() } else { Default::default() },
    };
    let top = invert(ring, &leading)?;

    let lower = [0, 1].map(|s| lower_left(ring, &whole[s], half, &border[s]));
    let schur_last = |s: usize| {
        let (first, second) = matrix.last[s].split_at(half);
        let solved = top.solve(ring, &leading.sides, 1 - s, &[negative(ring, first)]);
        let mut row = lower[1 - s].apply(ring, &solved[0]);
        add_to(ring, &mut row, second);
        row
    };
    let schur = Square {
        sides: from_fn(|s| sides[s].part(half..n)),
        left: from_fn(|s| added(ring, rows(&matrix.left[s], half..n), &lower[s].multiply(ring, &top.generators[s]))),
        last: if hankel { from_fn(schur_last) } else { Default::default() },
    };
    let bottom = invert(ring, &schur)?;

    // What elimination leaves of the first unit vector, which is also the first row of the other `-A₁₁⁻¹A₁₂`.
    let reduced = [0, 1].map(|s| sides[s].is_shift().then(|| negative(ring, &lower[s].apply(ring, &top.first[s]))));
    let back_substitute = |s: usize, below: &Columns<R>| {
        let (rows, columns) = (leading.sides[1 - s].clone(), schur.sides[1 - s].clone());
        if matches!(rows, Side::Points { distinct: false, .. }) {
            // A point in both halves leaves `A₁₁⁻¹A₁₂` undetermined by its generator.
            let upper = whole[s].multiply(ring, &stacked(&vec![vec![ring.zero(); half]; below.len()], below));
            return top.solve(ring, &leading.sides, s, &negated(ring, &self::rows(&upper, 0..half)));
        }
        // Cardinal's trick: `-A₁₁⁻¹A₁₂` has a generator at hand, so that one product does for two.
        let (flip, last_row) = (rows.is_shift(), reduced[1 - s].clone().unwrap_or_default());
        let quotient = Block { rows, columns, g: flipped(flip, &top.generators[s]), h: schur.right(ring, s), last_row };
        flipped(flip, &quotient.multiply(ring, below))
    };
    let mut first: [Vec<_>; 2] = Default::default();
    let generators = from_fn(|s| {
        let (mut above, mut below) = (top.generators[s].clone(), bottom.generators[s].clone());
        if let Some(reduced) = &reduced[s] {
            above.push(top.first[s].clone());
            below.extend(bottom.solve(ring, &schur.sides, s, std::slice::from_ref(reduced)));
        }
        let mut columns = stacked(&added(ring, above, &back_substitute(s, &below)), &below);
        first[s] = columns.split_off(matrix.left[s].len()).pop().unwrap_or_default();
        columns
    });
    Some(Specified { generators, first })
}

/// `A₂₁`, where `border` is the last row of `A₁₁` if a shift carries that row into it.
fn lower_left<R: Ring>(ring: &R, whole: &Block<R>, half: usize, border: &[R::Element]) -> Block<R> {
    let n = whole.rows.order();
    let (mut g, mut h) = (rows(&whole.g, half..n), rows(&whole.h, 0..half));
    if whole.rows.is_shift() && !whole.columns.is_shift() {
        g.push(unit(ring, n - half, 0));
        h.push(negative(ring, border));
    }
    let last_row = whole.last_row.get(..half).unwrap_or_default().to_vec();
    Block { rows: whole.rows.part(half..n), columns: whole.columns.part(0..half), g, h, last_row }
}
