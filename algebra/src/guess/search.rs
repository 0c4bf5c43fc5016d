//! The order in which equations are tried, and what counts as confirmation.

use odeseries_runtime::internals::Inspect;
use odeseries_runtime::{Ring, Series};

use super::equation::Equation;
use super::order_basis::order_basis;
use super::shape::{EquationKind, Products, Shape};

/// How many terms each round looks at. The last bounds the work, however many terms there are.
pub const WINDOWS: [usize; 3] = [64, 200, 600];
/// Terms on which a candidate is screened before the costlier check on all of them.
const SCREEN: usize = 4096;
/// Candidates taken from one kind in one round. Later ones are mostly consequences of the first.
const ATTEMPTS: usize = 8;
pub const KINDS: [EquationKind; 4] =
    [EquationKind::Rational, EquationKind::Algebraic, EquationKind::Linear, EquationKind::Nonlinear];

/// A row of an order basis that has predicted enough terms.
pub struct Candidate<E> {
    pub shape: Shape,
    /// The row's place in its basis.
    pub place: usize,
    /// The order at which the row took its value.
    pub settled: usize,
    pub entries: Vec<E>,
}

impl<E> Candidate<E> {
    /// How many terms went into finding it.
    pub fn terms_used(&self) -> usize {
        self.settled + self.shape.order()
    }
}

/// The fewest spare terms that confirm an equation: five, or more if five would agree by chance once in 2³⁰ times.
pub fn spare_needed<R: Ring>(ring: &R) -> usize {
    let prime = ring.characteristic().map_or(f64::INFINITY, |prime| prime.to_f64());
    ((30.0 / prime.log2()).ceil() as usize).max(5)
}

/// How many terms from `first` on are not zero. Zeros confirm nothing, as a sparse series has them anyway.
pub fn spare<R: Ring>(y: &Series<R>, first: usize) -> usize {
    y.coefficients().iter().skip(first).filter(|term| !y.ring().is_zero(term)).count()
}

/// Offers candidates that fit all of `y` to `accept`, the simplest first, until it takes one.
pub fn search<R: Ring, T>(
    y: &Series<R>,
    kinds: &[EquationKind],
    mut accept: impl FnMut(EquationKind, &Candidate<R::Element>) -> Option<T>,
) -> Option<T> {
    let mut screen = Products::new(y.truncated(y.len().min(SCREEN)));
    let mut whole = Products::new(y.clone());
    for window in WINDOWS {
        let mut products = Products::new(y.truncated(y.len().min(window)));
        for &kind in kinds {
            let mut found: Vec<_> = Shape::all(kind).iter().flat_map(|shape| fit(&mut products, shape)).collect();
            found.sort_by_key(|candidate| candidate.entries.len());
            let equations = found.iter().map(|c| (c, Equation::new(y.ring(), &c.shape, &c.entries)));
            let screened = equations.filter(|(_, equation)| equation.holds(&mut screen)).take(ATTEMPTS);
            let mut fitting = screened.filter(|(_, equation)| equation.holds(&mut whole));
            if let Some(result) = fitting.find_map(|(candidate, _)| accept(kind, candidate)) {
                return Some(result);
            }
        }
        if window >= y.len() {
            break;
        }
    }
    None
}

fn fit<R: Ring>(products: &mut Products<R>, shape: &Shape) -> Vec<Candidate<R::Element>> {
    let (ring, width) = (products.y.ring().clone(), shape.monomials.len());
    let (order, needed) = (products.y.len().saturating_sub(shape.order()), spare_needed(&ring));
    if width + needed > order + 1 {
        return Vec::new();
    }
    let rows = order_basis(products, shape, order).into_iter().enumerate();
    rows.filter(|(_, row)| row.settled > 0 && spare(&products.y, row.settled + shape.order()) >= needed)
        .filter_map(|(place, row)| {
            Some(Candidate {
                shape: shape.clone(),
                place,
                settled: row.settled,
                entries: row.normalised(&ring, width)?,
            })
        })
        .collect()
}
