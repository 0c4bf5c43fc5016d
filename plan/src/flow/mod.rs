//! An equation as the integrator runs it: numbers at the start of a step, and rows of later coefficients.
//!
//! Coefficient `k >= 1` of any node is linear in its operands' coefficients `k`, beside sums over earlier ones.
//! So each row is a sum of rows times numbers, and all those sums over earlier coefficients are independent.

mod build;

use crate::Function;

/// An index into [`Flow::scalars`].
pub type ScalarId = usize;

/// An index into [`Flow::rows`].
pub type RowId = usize;

/// A number, which comes after its operands.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Scalar {
    /// A numerator and a denominator.
    Fraction(i64, u64),
    /// The parameter of this index.
    Parameter(usize),
    /// The distance from the initial point.
    Time,
    /// The value of this column.
    Column(usize),
    /// A sum of products.
    Sum(Vec<[ScalarId; 2]>),
    /// A dividend and a divisor.
    Quotient(ScalarId, ScalarId),
    /// A base, and the numerator and the denominator of its exponent.
    Power(ScalarId, i64, u64),
    /// An elementary function.
    Call(Function, ScalarId),
}

/// Coefficient `k >= 1` of a series. It comes after the rows whose coefficient `k` it reads.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Row {
    /// That of a column.
    Column(usize),
    /// 1 for `k = 1`, and then 0.
    Time,
    /// `Σ f[j] g[k - j]` for `0 < j < k`, where `f` and `g` are this one of the [`Flow::pairs`].
    Inner(usize),
    /// Numbers times rows.
    Linear(Vec<(ScalarId, RowId)>),
    /// `k` times a row.
    Euler(RowId),
    /// A row over `k`.
    Over(RowId),
}

/// A number at the start of a step, and the later coefficients.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Jet {
    /// The constant term.
    pub origin: ScalarId,
    /// Absent for a constant.
    pub row: Option<RowId>,
}

/// Where a column's coefficients come from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Source {
    /// It is the integral of this.
    Rate(Jet),
    /// It is this.
    Formula(Jet),
    /// With the others of its kind, it makes the residuals vanish.
    Solved,
}

/// One of the series that a step gives.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Column {
    /// The index of its unknown.
    pub unknown: usize,
    /// Which derivative of that it is.
    pub order: usize,
    /// How it is found.
    pub source: Source,
}

/// A system, solved for its highest derivatives if each stands alone in an equation.
#[derive(Clone, Debug, Default)]
pub struct Flow {
    /// The numbers.
    pub scalars: Vec<Scalar>,
    /// For each, whether it is the same at every step.
    pub is_fixed: Vec<bool>,
    /// The rows.
    pub rows: Vec<Row>,
    /// The factors of each [`Row::Inner`].
    pub pairs: Vec<[RowId; 2]>,
    /// Each unknown and its derivatives below its order. In an implicit system, the highest derivatives follow.
    pub columns: Vec<Column>,
    /// How many columns there are without those.
    pub shown: usize,
    /// The equations of an implicit system.
    pub residuals: Vec<Jet>,
    /// The initial point.
    pub point: ScalarId,
}

/// How many sums of products, or columns, share a vector.
pub const LANES: usize = 4;

impl Flow {
    /// Whether every column is an integral.
    pub fn is_explicit(&self) -> bool {
        self.columns.iter().all(|column| matches!(column.source, Source::Rate(_)))
    }

    /// Whether some function has a finite value at a branch point, so that a series can pass on to its other branch.
    pub fn has_branches(&self) -> bool {
        self.scalars.iter().zip(&self.is_fixed).any(|(scalar, is_fixed)| match scalar {
            Scalar::Power(_, numerator, denominator) => !is_fixed && *numerator > 0 && denominator % 2 == 0,
            Scalar::Call(Function::Asin | Function::Acos, _) => !is_fixed,
            _ => false,
        })
    }

    /// The number of columns, rounded up to whole vectors.
    pub fn width(&self) -> usize {
        self.columns.len().next_multiple_of(LANES)
    }
}
