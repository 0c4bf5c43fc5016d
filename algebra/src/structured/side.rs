//! The operator that acts on the rows, or on the columns, of a matrix.

use std::collections::HashSet;
use std::ops::Range;

use odeseries_runtime::Ring;
use odeseries_runtime::internals::Inspect;

use super::columns::Vector;

/// A lower triangular operator.
#[derive(Clone, Debug)]
pub enum Side<R: Ring> {
    /// A diagonal matrix.
    Points {
        /// The diagonal.
        values: Vector<R>,
        /// Present if the values are a geometric progression without zeros.
        ratio: Option<R::Element>,
        /// Whether no value repeats, here or in the operator that this is a part of.
        distinct: bool,
    },
    /// The matrix of this order with ones just below the diagonal.
    Shift(usize),
}

/// Elements have neither order nor hash, but those of an exact ring print alike only if they are equal.
pub fn names<E: ToString>(values: &[E]) -> HashSet<String> {
    values.iter().map(E::to_string).collect()
}

impl<R: Ring> Side<R> {
    /// The diagonal matrix of these values.
    pub fn diagonal(ring: &R, values: &[R::Element]) -> Self {
        let mut values = values.to_vec();
        ring.normalise(&mut values);
        let ratio = values.get(1).and_then(|second| ring.div(second, &values[0]));
        let ratio = ratio.filter(|q| !ring.is_zero(q) && values.windows(2).all(|w| ring.mul(&w[0], q) == w[1]));
        Side::Points { distinct: names(&values).len() == values.len(), values, ratio }
    }

    /// The number of rows.
    pub fn order(&self) -> usize {
        match self {
            Side::Points { values, .. } => values.len(),
            Side::Shift(order) => *order,
        }
    }

    /// Whether this is the shift.
    pub fn is_shift(&self) -> bool {
        matches!(self, Side::Shift(_))
    }

    /// The diagonal, or nothing for a shift.
    pub fn points(&self) -> &[R::Element] {
        match self {
            Side::Points { values, .. } => values,
            Side::Shift(_) => &[],
        }
    }

    /// A diagonal block.
    pub fn part(&self, range: Range<usize>) -> Self {
        match self {
            Side::Points { values, ratio, distinct } => {
                Side::Points { values: values[range].to_vec(), ratio: ratio.clone(), distinct: *distinct }
            }
            Side::Shift(_) => Side::Shift(range.len()),
        }
    }
}
