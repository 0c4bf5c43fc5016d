//! Cauchy-like inversion against the compressing algorithm of Morf and of Bitmead and Anderson.
//!
//! Both use the same products and the same dense base case, on points in geometric progression.

#[allow(dead_code, reason = "the benchmarks share this module")]
mod support;

use std::ops::Range;
use std::time::Duration;

use odeseries_algebra::StructuredMatrix;
use odeseries_algebra::structured_internals::{BASE, Block, Side, Square, invert_densely, negated, rows, stacked};
use odeseries_runtime::internals::Bulk;
use odeseries_runtime::product::Scaled;
use odeseries_runtime::{Ring, Zp};

const PRIME: u64 = 999_999_937;
const LENGTH: usize = 10;

type Columns = Vec<Vec<u64>>;
type Matrix = Block<Zp>;

fn matrix(rows: &Side<Zp>, columns: &Side<Zp>, g: Columns, h: Columns) -> Matrix {
    Block { rows: rows.clone(), columns: columns.clone(), g, h, last_row: Vec::new() }
}

fn part(a: &Matrix, i: Range<usize>, j: Range<usize>) -> Matrix {
    matrix(&a.rows.part(i.clone()), &a.columns.part(j.clone()), rows(&a.g, i), rows(&a.h, j))
}

fn minus(ring: &Zp, a: &Matrix) -> Matrix {
    matrix(&a.rows, &a.columns, negated(ring, &a.g), a.h.clone())
}

fn sum(a: &Matrix, b: &Matrix) -> Matrix {
    matrix(&a.rows, &a.columns, [&a.g[..], &b.g].concat(), [&a.h[..], &b.h].concat())
}

/// The displacement of `A B` is that of `A` times `B`, plus `A` times that of `B`.
fn product(ring: &Zp, a: &Matrix, b: &Matrix) -> Matrix {
    let transpose = matrix(&b.columns, &b.rows, negated(ring, &b.h), b.g.clone());
    let (g, h) = ([a.g.clone(), a.multiply(ring, &b.g)], [transpose.multiply(ring, &a.h), b.h.clone()]);
    matrix(&a.rows, &b.columns, g.concat(), h.concat())
}

/// Makes the columns of `g` independent, and keeps `g hᵀ`.
fn eliminate(ring: &Zp, g: Columns, h: Columns) -> (Columns, Columns) {
    let (mut basis, mut partners, mut pivots) = (Columns::new(), Columns::new(), Vec::<(usize, u64)>::new());
    for (mut g, h) in g.into_iter().zip(h) {
        for ((vector, partner), (row, scale)) in basis.iter().zip(&mut partners).zip(&pivots) {
            let factor = ring.mul(&g[*row], scale);
            ring.combine(&mut g, true, &[Scaled::new(ring.neg(&factor), 0, vector)]);
            ring.combine(partner, true, &[Scaled::new(factor, 0, &h)]);
        }
        if let Some(row) = g.iter().position(|&entry| entry != 0) {
            pivots.push((row, ring.inverse(&g[row]).unwrap()));
            basis.push(g);
            partners.push(h);
        }
    }
    (basis, partners)
}

fn compress(ring: &Zp, a: Matrix) -> Matrix {
    let (g, h) = eliminate(ring, a.g, a.h);
    let (h, g) = eliminate(ring, h, g);
    Block { g, h, ..a }
}

/// Six products a level. The classical method compresses the Schur complement and the inverse. If `eager`, each
/// product is compressed too, which is this method at its best.
fn compressing_inverse(ring: &Zp, a: &Matrix, eager: bool) -> Matrix {
    let (n, half) = (a.rows.order(), a.rows.order().div_ceil(2));
    if n <= BASE {
        let (sides, left) = ([a.rows.clone(), a.columns.clone()], [a.g.clone(), negated(ring, &a.h)]);
        let [y, z] = invert_densely(ring, &Square { sides, left, last: Default::default() }).unwrap().generators;
        return matrix(&a.columns, &a.rows, y, z);
    }
    let shorten = |a: Matrix| if eager { compress(ring, a) } else { a };
    let times = |a: &Matrix, b: &Matrix| shorten(product(ring, a, b));
    let (upper, lower) = (part(a, 0..half, half..n), part(a, half..n, 0..half));
    let top = compressing_inverse(ring, &part(a, 0..half, 0..half), eager);
    let (right, left) = (minus(ring, &times(&top, &upper)), minus(ring, &times(&lower, &top)));
    let schur = compress(ring, sum(&part(a, half..n, half..n), &product(ring, &lower, &right)));
    let bottom = compressing_inverse(ring, &schur, eager);
    let (upper, lower) = (times(&right, &bottom), times(&bottom, &left));
    let corner = shorten(sum(&top, &product(ring, &upper, &left)));
    let pad = |columns: &Columns, below: bool| {
        let zeros = vec![vec![0; if below { half } else { n - half }]; columns.len()];
        if below { stacked(&zeros, columns) } else { stacked(columns, &zeros) }
    };
    let quarters = [(corner, false, false), (upper, false, true), (lower, true, false), (bottom, true, true)];
    let g = quarters.iter().flat_map(|(block, below, _)| pad(&block.g, *below)).collect();
    let h = quarters.iter().flat_map(|(block, _, right)| pad(&block.h, *right)).collect();
    compress(ring, matrix(&a.columns, &a.rows, g, h))
}

fn example(ring: &Zp, n: usize) -> (StructuredMatrix<Zp>, Matrix) {
    let mut rng = fastrand::Rng::with_seed(1);
    let points: Vec<_> = std::iter::successors(Some(1), |x| Some(ring.mul(x, &11))).take(2 * n).collect();
    let [g, h]: [Columns; 2] =
        [(); 2].map(|()| (0..LENGTH).map(|_| (0..n).map(|_| rng.u64(..PRIME)).collect()).collect());
    let (x, y) = points.split_at(n);
    let ours = StructuredMatrix::cauchy_like(ring, x, y, &g, &h).unwrap();
    (ours, matrix(&Side::diagonal(ring, x), &Side::diagonal(ring, y), g, h))
}

/// The result, and the least time in seconds.
fn timed<T>(job: impl Fn() -> T) -> (T, f64) {
    (job(), support::race(1, Duration::from_secs(1), |_| drop(job()))[0])
}

fn main() {
    let ring = Zp::new(PRIME).unwrap();
    let (ours, theirs) = example(&ring, 4096);
    let (inverse, fast) = timed(|| ours.inverse().unwrap());
    let vector: Vec<u64> = (0..4096).collect();
    let image = ours.multiply(&vector).unwrap();
    assert!(inverse.multiply(&image).unwrap() == vector);
    for (name, eager) in [("classical", false), ("eager", true)] {
        let (compressed, slow) = timed(|| compressing_inverse(&ring, &theirs, eager));
        assert!(compressed.g.len() == LENGTH && compressed.apply(&ring, &image) == vector);
        println!("n = 4096: {fast:.3} s, {name} compression {slow:.3} s, {:.2} times as fast", slow / fast);
    }
    let [small, large] = [2000, 20_000].map(|n| {
        let matrix = example(&ring, n).0;
        timed(|| matrix.inverse().unwrap()).1
    });
    println!("n = 2000: {small:.3} s, n = 20000: {large:.3} s, {:.1} times as long", large / small);
}
