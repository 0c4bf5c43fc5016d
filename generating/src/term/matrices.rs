//! Polynomial coefficients: the product of the steps' matrices.
//!
//! Modulo a prime, a block of about `√n` steps is multiplied out as a matrix of polynomials, which is evaluated
//! at the start of every block (Chudnovsky and Chudnovsky). Fractions are multiplied in a balanced tree.

use std::ops::Range;

use odeseries_algebra::Polynomial;
use odeseries_runtime::internals::{Bytes, Inspect, require};
use odeseries_runtime::{Error, ErrorKind, Ring};

use crate::recurrence::{Relation, horner, signed_power};

/// The last index modulo a prime. The blocks then have millions of steps.
const MOST_STEPS: u64 = 100_000_000_000_000;

/// The most bits in an entry of the product over the rationals.
const MOST_BITS: f64 = (1 << 26) as f64;

/// A square matrix by rows, over one divisor. An absent entry is zero.
struct Matrix<T> {
    rows: Vec<Vec<Option<T>>>,
    divisor: T,
}

impl<T> Matrix<T> {
    fn map<U>(&self, mut map: impl FnMut(&T) -> U) -> Matrix<U> {
        let divisor = map(&self.divisor);
        Matrix {
            rows: self.rows.iter().map(|row| row.iter().map(|entry| entry.as_ref().map(&mut map)).collect()).collect(),
            divisor,
        }
    }
}

/// The sum and the product of entries.
type Operations<'a, T> = [&'a dyn Fn(&T, &T) -> T; 2];

/// The product of `step(index)`, with the later ones on the left.
fn product<T>(steps: Range<usize>, step: &dyn Fn(usize) -> Matrix<T>, operations: Operations<T>) -> Matrix<T> {
    if steps.len() == 1 {
        return step(steps.start);
    }
    let middle = steps.start + steps.len() / 2;
    times(&product(middle..steps.end, step, operations), &product(steps.start..middle, step, operations), operations)
}

/// `a b`, where `b` may be one column.
fn times<T>(a: &Matrix<T>, b: &Matrix<T>, [add, mul]: Operations<T>) -> Matrix<T> {
    odeseries_runtime::internals::checkpoint();
    let entry = |row: &[Option<T>], column: usize| {
        let products = row.iter().zip(&b.rows).filter_map(|(a, b)| Some(mul(a.as_ref()?, b[column].as_ref()?)));
        products.reduce(|sum, product| add(&sum, &product))
    };
    let rows = a.rows.iter().map(|row| (0..b.rows[0].len()).map(|column| entry(row, column)).collect());
    Matrix { rows: rows.collect(), divisor: mul(&a.divisor, &b.divisor) }
}

/// The step that takes the state before index `j` to the next. A state is the last terms, the newest first, and
/// then `ratio^j` for each source.
fn step<R: Ring>(ring: &R, relation: &Relation<R::Element>) -> Matrix<Polynomial<R>> {
    let (order, lead) = (relation.order().max(1), Polynomial::new(ring, relation.lags[0].1.clone()));
    let size = order + relation.geometric.len();
    let mut rows = vec![vec![None; size]; size];
    let lags = relation.lags[1..].iter().map(|(lag, factor)| (lag - 1, factor));
    for (column, factor) in lags.chain((order..).zip(relation.geometric.iter().map(|source| &source.1))) {
        rows[0][column] = Some(-Polynomial::new(ring, factor.clone()));
    }
    (1..order).for_each(|row| rows[row][row - 1] = Some(lead.clone()));
    (order..).zip(&relation.geometric).for_each(|(row, (ratio, _))| rows[row][row] = Some(lead.scaled(ratio)));
    Matrix { rows, divisor: lead }
}

/// Term `n`, unless a leading factor vanishes on the way from the `known` ones.
pub fn term<R: Ring>(
    ring: &R,
    relation: &Relation<R::Element>,
    known: &[R::Element],
    n: usize,
) -> Result<Option<R::Element>, Error> {
    let (step, mut first) = (step(ring, relation), known.len());
    let terms = known.iter().rev().take(relation.order().max(1)).cloned().map(Ok);
    let column = terms.chain(relation.geometric.iter().map(|(ratio, _)| signed_power(ring, ratio, first as i64)));
    let rows = column.map(|entry| Ok(vec![Some(entry?)])).collect::<Result<_, Error>>()?;
    let mut state = Matrix { rows, divisor: ring.one() };
    let on_numbers: Operations<_> = [&|a, b| ring.add(a, b), &|a, b| ring.mul(a, b)];
    let at = |index: usize| step.map(|entry| horner(ring, entry.coefficients(), index as i64));
    if ring.characteristic().is_some() {
        check_steps(n)?;
        // What the blocks leave over is a shorter run of the same kind.
        while let Some((length, blocks)) = giant_steps(ring, &step, first..n + 1)? {
            for block in 0..blocks.divisor.len() {
                state = times(&blocks.map(|values| values[block].clone()), &state, on_numbers);
            }
            first += length * blocks.divisor.len();
        }
    } else {
        let last = at(n);
        let bits = last.rows[0].iter().flatten().chain([&last.divisor]).flat_map(|c| ring.bits(c)).fold(1, usize::max);
        if bits as f64 * n as f64 > MOST_BITS {
            let cause = format!("term {n} would pass through numbers of more than {MOST_BITS} bits");
            return Err(Error::new(ErrorKind::Limit, cause)
                .with_help("ask for an earlier term, or solve modulo a prime (`--mod P`, `Zp`)"));
        }
    }
    if first <= n {
        state = times(&product(first..n + 1, &at, on_numbers), &state, on_numbers);
    }
    Ok(ring.div(&state.rows[0][0].take().unwrap_or_else(|| ring.zero()), &state.divisor))
}

fn check_steps(n: usize) -> Result<(), Error> {
    if n as u64 <= MOST_STEPS {
        return Ok(());
    }
    let cause = format!("term {n} is out of reach, since the recurrence's coefficients are not constant");
    Err(Error::new(ErrorKind::Limit, cause).with_help(format!("ask for a term up to {MOST_STEPS}")))
}

/// The length of a block, and each entry of its product for each block that fits in `steps`.
type Blocks<E> = (usize, Matrix<Vec<E>>);

fn giant_steps<R: Ring>(
    ring: &R,
    step: &Matrix<Polynomial<R>>,
    steps: Range<usize>,
) -> Result<Option<Blocks<R::Element>>, Error> {
    let entries = step.rows.iter().flatten().flatten().chain([&step.divisor]);
    let degree = entries.filter_map(Polynomial::degree).fold(1, usize::max);
    let length = (steps.len() / degree).isqrt();
    if length < 32 {
        return Ok(None);
    }
    let (count, size) = (steps.len() / length, step.rows.len() as f64);
    let elements = count as f64 * (4.0 * size * size + 4.0 * (count as f64).log2());
    require(Bytes(elements * ring.element_bytes() as f64), steps.end, "")?;
    let shifted = |shift: usize| step.map(|entry| entry.taylor_shift(&ring.integer(shift as i64)));
    let block = product(0..length, &shifted, [&|a, b| a + b, &|a, b| a * b]);
    let starts: Vec<_> = steps.step_by(length).take(count).map(|start| ring.integer(start as i64)).collect();
    let mut failure = None;
    let values =
        block.map(|entry| entry.evaluate_many(&starts).map_err(|error| failure = Some(error)).unwrap_or_default());
    failure.map_or(Ok(Some((length, values))), Err)
}
