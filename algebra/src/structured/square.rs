//! A square matrix held together with its transpose.
//!
//! Every step of an inversion is done once for `A` and once for `Aᵀ`. Arrays of two hold the datum of `A` at
//! index 0 and that of `Aᵀ` at index 1, so that each step is written once.

use std::array::from_fn;

use odeseries_runtime::Ring;

use super::block::Block;
use super::columns::{Columns, Vector, flipped, negated, reversed};
use super::side::Side;

/// The matrix with `sides[0] A - A sides[1]ᵀ = G Hᵀ`. Its transpose has the generator `(-H, G)`.
#[derive(Clone, Debug)]
pub struct Square<R: Ring> {
    /// The operators. If the first is a shift, so is the second.
    pub sides: [Side<R>; 2],
    /// `G` and `-H`.
    pub left: [Columns<R>; 2],
    /// The last row and the last column of a Hankel-like matrix; otherwise empty.
    pub last: [Vector<R>; 2],
}

/// What determines an inverse.
#[derive(Clone, Debug)]
pub struct Specified<R: Ring> {
    /// `Y = -A⁻¹G` and `Z = A⁻ᵀH`.
    pub generators: [Columns<R>; 2],
    /// The first column and the first row of the inverse, each where the side of that index is a shift.
    pub first: [Vector<R>; 2],
}

impl<R: Ring> Square<R> {
    /// The number of rows.
    pub fn order(&self) -> usize {
        self.sides[0].order()
    }

    /// The right generator of `A` or of `Aᵀ`.
    pub fn right(&self, ring: &R, s: usize) -> Columns<R> {
        if s == 0 { negated(ring, &self.left[1]) } else { self.left[0].clone() }
    }

    /// `A` and `Aᵀ`.
    pub fn blocks(&self, ring: &R) -> [Block<R>; 2] {
        from_fn(|s| Block {
            rows: self.sides[s].clone(),
            columns: self.sides[1 - s].clone(),
            g: self.left[s].clone(),
            h: self.right(ring, s),
            last_row: self.last[s].clone(),
        })
    }
}

impl<R: Ring> Specified<R> {
    /// `A⁻¹ v` or `A⁻ᵀ v` for each `v`, where `A` has these sides.
    pub fn solve(&self, ring: &R, sides: &[Side<R>; 2], s: usize, vectors: &[Vector<R>]) -> Columns<R> {
        // The inverse has transposed shifts for operators, and a reflection turns them back.
        let (rows, columns) = (sides[1 - s].clone(), sides[s].clone());
        let (flip_rows, flip_columns) = (rows.is_shift(), columns.is_shift());
        let (g, h) = (flipped(flip_rows, &self.generators[s]), flipped(flip_columns, &self.generators[1 - s]));
        let h = if s == 0 { h } else { negated(ring, &h) };
        let inverse = Block { rows, columns, g, h, last_row: reversed(&self.first[1 - s]) };
        flipped(flip_rows, &inverse.multiply(ring, &flipped(flip_columns, vectors)))
    }
}
