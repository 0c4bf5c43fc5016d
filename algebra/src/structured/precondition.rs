//! Inversion of a matrix with a singular leading block, by way of `P A Qᵀ` for random structured `P` and `Q`.

use std::collections::{HashMap, HashSet};

use fastrand::Rng;
use odeseries_runtime::Ring;

use super::block::Block;
use super::columns::{Columns, Vector, negated, negative, product, reversed, unit};
use super::invert::invert;
use super::side::{Side, names};
use super::square::{Specified, Square};

fn drawn<R: Ring>(ring: &R, len: usize, random: &mut Rng) -> Vector<R> {
    (0..len).map(|_| ring.integer(random.i64(0..1 << 30))).collect()
}

/// A matrix `P` with `side P - P M = g hᵀ`, where `M` is the operator that `side` replaces.
struct Multiplier<R: Ring> {
    side: Side<R>,
    g: Columns<R>,
    h: Columns<R>,
    shape: Shape<R>,
}

enum Shape<R: Ring> {
    /// Upper triangular Toeplitz, with this first row.
    Triangular(Vector<R>),
    /// Cauchy-like, with its transpose.
    Cauchy(Box<[Block<R>; 2]>),
}

impl<R: Ring> Multiplier<R> {
    /// Fails if the field has too few points that are not `taken`.
    fn new(ring: &R, old: &Side<R>, taken: &mut HashSet<String>, random: &mut Rng) -> Option<Self> {
        let n = old.order();
        if old.is_shift() {
            let tail = drawn(ring, n - 1, random);
            let g = vec![negative(ring, &unit(ring, n, 0)), [vec![ring.zero()], reversed(&tail)].concat()];
            let h = vec![[&tail[..], &[ring.zero()]].concat(), unit(ring, n, n - 1)];
            let shape = Shape::Triangular([vec![ring.one()], tail].concat());
            return Some(Multiplier { side: old.clone(), g, h, shape });
        }
        let candidates = (1..=(taken.len() + n) as i64).map(|k| ring.integer(k));
        let fresh: Vector<R> = candidates.filter(|point| taken.insert(point.to_string())).take(n).collect();
        let side = (fresh.len() == n).then(|| Side::diagonal(ring, &fresh))?;
        // The columns that share a point are independent only if the generator is as long as they are many.
        let mut counts = HashMap::<_, usize>::new();
        old.points().iter().for_each(|point| *counts.entry(point.to_string()).or_default() += 1);
        let length = counts.into_values().max()?;
        let [g, h]: [Columns<R>; 2] = [(); 2].map(|()| (0..length).map(|_| drawn(ring, n, random)).collect());
        let left = [g.clone(), negated(ring, &h)];
        let blocks = Square { sides: [side.clone(), old.clone()], left, last: Default::default() }.blocks(ring);
        Some(Multiplier { side, g, h, shape: Shape::Cauchy(Box::new(blocks)) })
    }

    fn multiply(&self, ring: &R, transposed: bool, vectors: &[Vector<R>]) -> Columns<R> {
        let n = self.side.order();
        match &self.shape {
            Shape::Cauchy(blocks) => blocks[usize::from(transposed)].multiply(ring, vectors),
            Shape::Triangular(row) if transposed => vectors.iter().map(|v| product(ring, 0, n, row, v)).collect(),
            Shape::Triangular(row) => vectors.iter().map(|v| product(ring, n - 1, n, &reversed(row), v)).collect(),
        }
    }
}

/// The checked inverse, unless the matrix is singular or this seed is unlucky.
pub fn invert_preconditioned<R: Ring>(ring: &R, matrix: &Square<R>, seed: u64) -> Option<Specified<R>> {
    let (n, length, whole) = (matrix.order(), matrix.left[0].len(), matrix.blocks(ring));
    let mut taken = names(&[matrix.sides[0].points(), matrix.sides[1].points(), &[ring.zero()]].concat());
    let mut random = Rng::with_seed(seed);
    let mut draw = |s: usize| Multiplier::new(ring, &matrix.sides[s], &mut taken, &mut random);
    let p = [draw(0)?, draw(1)?];
    let through = |s: usize, vectors: &[Vector<R>]| p[s].multiply(ring, false, &whole[s].multiply(ring, vectors));
    // A column paired with zeros leaves the matrix alone, and is solved for with the others.
    let (zero, start) = (vec![ring.zero(); n], negative(ring, &unit(ring, n, 0)));
    let extra = [[start.clone(), zero.clone()], [zero, start]];
    let targets = [0, 1].map(|s| [&matrix.left[s][..], &extra[s]].concat());
    let [g, minus_h] = [0, 1].map(|s| p[s].multiply(ring, false, &targets[s]));
    let left = [
        [g, p[0].g.clone(), through(0, &p[1].h)].concat(),
        [minus_h, negated(ring, &through(1, &p[0].h)), p[1].g.clone()].concat(),
    ];
    let last_row = |s: usize| through(1 - s, &p[s].multiply(ring, true, &[unit(ring, n, n - 1)])).remove(0);
    let last = if matrix.sides[0].is_shift() { [0, 1].map(last_row) } else { Default::default() };
    let found = invert(ring, &Square { sides: [0, 1].map(|s| p[s].side.clone()), left, last })?;
    let solved = [0, 1].map(|s| p[1 - s].multiply(ring, true, &found.generators[s][..length + 2]));
    (0..2).all(|s| whole[s].multiply(ring, &solved[s]) == negated(ring, &targets[s])).then(|| Specified {
        generators: [0, 1].map(|s| solved[s][..length].to_vec()),
        first: [0, 1].map(|s| solved[s][length + s].clone()),
    })
}
