//! Vectors, and thin matrices held as their columns.

use std::ops::Range;

use odeseries_runtime::Ring;
use odeseries_runtime::internals::Bulk;
use odeseries_runtime::product::{Scaled, window};

pub type Vector<R> = Vec<<R as Ring>::Element>;
pub type Columns<R> = Vec<Vector<R>>;

/// Some rows of a thin matrix.
pub fn rows<E: Clone>(columns: &[Vec<E>], range: Range<usize>) -> Vec<Vec<E>> {
    columns.iter().map(|column| column[range.clone()].to_vec()).collect()
}

pub fn reversed<E: Clone>(vector: &[E]) -> Vec<E> {
    vector.iter().rev().cloned().collect()
}

/// The columns, upside down if `flip`.
pub fn flipped<E: Clone>(flip: bool, columns: &[Vec<E>]) -> Vec<Vec<E>> {
    columns.iter().map(|column| if flip { reversed(column) } else { column.clone() }).collect()
}

/// One thin matrix on top of another.
pub fn stacked<E: Clone>(top: &[Vec<E>], bottom: &[Vec<E>]) -> Vec<Vec<E>> {
    top.iter().zip(bottom).map(|(top, bottom)| [&top[..], bottom].concat()).collect()
}

pub fn negative<R: Ring>(ring: &R, vector: &[R::Element]) -> Vector<R> {
    vector.iter().map(|a| ring.neg(a)).collect()
}

/// The opposite of a thin matrix.
pub fn negated<R: Ring>(ring: &R, columns: &[Vector<R>]) -> Columns<R> {
    columns.iter().map(|column| negative(ring, column)).collect()
}

pub fn add_to<R: Ring>(ring: &R, out: &mut [R::Element], values: &[R::Element]) {
    ring.combine(out, true, &[Scaled::new(ring.one(), 0, values)]);
}

/// The sum of two thin matrices.
pub fn added<R: Ring>(ring: &R, mut a: Columns<R>, b: &[Vector<R>]) -> Columns<R> {
    a.iter_mut().zip(b).for_each(|(a, b)| add_to(ring, a, b));
    a
}

pub fn pointwise<R: Ring>(ring: &R, a: &[R::Element], b: &[R::Element]) -> Vector<R> {
    let mut product = a.to_vec();
    ring.scale(&mut product, b);
    product
}

pub fn unit<R: Ring>(ring: &R, len: usize, index: usize) -> Vector<R> {
    (0..len).map(|i| ring.integer((i == index).into())).collect()
}

/// The `len` coefficients of `f g` from `from` on.
pub fn product<R: Ring>(ring: &R, from: usize, len: usize, f: &[R::Element], g: &[R::Element]) -> Vector<R> {
    let mut out = vec![ring.zero(); len];
    window(ring, &mut out, from, f, g);
    out
}

/// The inverses of nonzero values, for one inversion and three products each (Montgomery).
pub fn reciprocals<R: Ring>(ring: &R, values: &[R::Element]) -> Vector<R> {
    let mut running = ring.one();
    let mut advance = |value| {
        let next = ring.mul(&running, value);
        std::mem::replace(&mut running, next)
    };
    let mut out: Vector<R> = values.iter().map(&mut advance).collect();
    running = ring.inverse(&running).expect("the points were checked, and the ring is a field");
    for (out, value) in out.iter_mut().zip(values).rev() {
        *out = ring.mul(out, &running);
        running = ring.mul(&running, value);
    }
    out
}
