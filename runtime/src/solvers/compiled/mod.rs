//! Taylor's recurrence as `ode!` compiled it, for a regular system modulo a word prime.
//!
//! The compiled code finds a run of coefficients one by one, and multiplies only the pairs with a small index.
//! Between runs, the other pairs are summed in vectors, and in a long series by the tiles of a relaxed product.

mod arithmetic;
mod far;

use std::any::Any;
use std::ops::Range;

pub use arithmetic::Arithmetic;
use arithmetic::{Narrow, Wide};

use super::recurrence::{Engine, Regular, System};
use super::relaxed::{Place, Relaxed};
use crate::kernels::middle::RUN;
use crate::product::Buffer;
use crate::program::NodeId;
use crate::program::newton::Newton;
use crate::program::taylor::{Constant, Row};
use crate::ring::{Bulk, Family, same};
use crate::{Error, Ring, Zp};

/// The code of a recurrence, and what it works on.
#[derive(Debug)]
pub struct Compiled {
    /// The series.
    pub rows: &'static [Row],
    /// The two rows of each product.
    pub products: &'static [[usize; 2]],
    /// The numbers.
    pub constants: &'static [Constant],
    /// The code for a prime below `2^30`.
    pub narrow: fn(Narrow, Block<u64>),
    /// The code for one below `2^62`.
    pub wide: fn(Wide, Block<u64>),
}

/// A run of coefficients for the code to find.
pub struct Block<'a, E> {
    terms: Range<usize>,
    values: &'a mut [E],
    stride: usize,
    far: &'a [[E; RUN]],
    constants: &'a [E],
    reciprocals: &'a [E],
}

/// The indices of a run, the rows, the far pairs of each product, the constants, and the table of `1/t`.
type Opened<'a, E, const N: usize> = (Range<usize>, [&'a mut [E]; N], &'a [[E; RUN]], &'a [E], &'a [E]);

impl<'a, E> Block<'a, E> {
    /// Its parts. The rows are of one length, so that one check of an index serves them all.
    #[inline(always)]
    pub fn open<const N: usize>(self) -> Opened<'a, E, N> {
        let (mut rest, stride) = (self.values, self.stride);
        let rows = std::array::from_fn(|_| {
            let row;
            (row, rest) = std::mem::take(&mut rest).split_at_mut(stride);
            row
        });
        (self.terms, rows, self.far, self.constants, self.reciprocals)
    }
}

// These lengths were measured on Riccati's, Painlevé's and Lorenz's equations.

/// Up to this many terms there are no tiles.
const QUADRATIC: usize = 512;

/// The smallest tile.
const BLOCK: usize = 64;

/// From this many terms on, Newton's iteration is faster where it applies.
fn newton_cutoff(ring: &Zp) -> usize {
    if ring.modulus() >> 31 == 0 { 800 } else { 448 }
}

/// Whether so many terms are better left to Newton's iteration, which skips the zeros of a symmetry.
pub(crate) fn yields_to_newton<R: Ring>(ring: &R, plan: &Newton, terms: usize) -> bool {
    let step = plan.stride.map_or(1, |stride| stride.step as usize);
    (ring as &dyn Any).downcast_ref().is_none_or(|ring| terms * step >= newton_cutoff(ring))
}

type Solution<E> = Option<Result<Vec<Vec<E>>, Error>>;
type Solver<R> = fn(&System<R>, &Regular<R>, &Compiled, usize) -> Solution<<R as Ring>::Element>;

/// The first `terms` coefficients of each unknown, unless the interpreter has to find them or to say what is wrong.
pub(crate) fn solve<R: Ring>(
    system: &System<R>,
    regular: &Regular<R>,
    code: &Compiled,
    terms: usize,
) -> Solution<R::Element> {
    if const { !matches!(R::FAMILY, Family::Zp) } {
        return None;
    }
    same::<Solver<Zp>, Solver<R>>(modulo_word)(system, regular, code, terms)
}

fn modulo_word(system: &System<Zp>, regular: &Regular<Zp>, code: &Compiled, terms: usize) -> Solution<u64> {
    let p = system.ring.modulus();
    let has_further_values = system.given.iter().zip(&system.orders).any(|(given, top)| given.len() > top + 1);
    let is_short = system.parameters.iter().any(|known| !known.complete && known.coefficients.len() < terms);
    if p >> 62 != 0 || p <= terms as u64 + 1 || terms < 2 || has_further_values || is_short {
        return None;
    }
    let tile = terms > QUADRATIC;
    let constants = code.constants.iter().map(|&constant| value(system, regular, constant));
    let constants = constants.collect::<Option<Vec<_>>>()?;
    Some(
        system
            .make_room(terms, || system.footprint(terms, tile))
            .and_then(|()| run(system, code, &constants, terms, tile)),
    )
}

fn value(system: &System<Zp>, regular: &Regular<Zp>, constant: Constant) -> Option<u64> {
    let ring = system.ring;
    match constant {
        Constant::Factor(term) => Some(system.factors[term]),
        Constant::Opposite(term) => Some(ring.neg(&system.factors[term])),
        Constant::Inverse(node) => ring.inverse(&system.origins[node]?),
        Constant::HalfInverse(node) => ring.inverse(&ring.mul(&2, &system.origins[node]?)),
        Constant::Slope(node, unknown) => Some(regular.slopes[unknown][node]),
        Constant::Solver(unknown, equation) => Some(ring.neg(&regular.inverse[unknown][equation])),
    }
}

fn run(
    system: &System<Zp>,
    code: &Compiled,
    constants: &[u64],
    terms: usize,
    tile: bool,
) -> Result<Vec<Vec<u64>>, Error> {
    let (ring, modulus) = (system.ring, system.ring.arithmetic());
    // An odd number of cache lines keeps the rows from competing for the same sets.
    let (capacity, reciprocals) = (terms.next_multiple_of(RUN), ring.reciprocals(terms + 1));
    let stride = (capacity + RUN) | RUN;
    let mut values = Buffer::new(ring, code.rows.len() * stride + code.products.len() * RUN);
    values.fill(0);
    let (values, far) = values.split_at_mut(code.rows.len() * stride);
    let far = far.as_chunks_mut().0;
    start(system, code, values.chunks_mut(stride), terms)?;

    let place = |row: usize| match code.rows[row] {
        Row::Given(id) | Row::Euler(id) => Place { offset: row * stride, len: system.extents[id].min(capacity) },
        _ => Place { offset: row * stride, len: capacity },
    };
    let mut relaxed = Relaxed::with_block(ring, capacity, 0, tile.then_some(BLOCK));
    let products: Vec<_> = code.products.iter().map(|&[f, g]| relaxed.product(place(f), place(g))).collect();
    for t in (0..terms).step_by(RUN) {
        if t >= 2 * arithmetic::EDGE {
            relaxed.advance(values, t);
            far.iter_mut().zip(&products).for_each(|(out, product)| far::sum(ring, out, values, &relaxed, product, t));
        }
        let terms = t.max(1)..terms.min(t + RUN);
        let block = Block { terms, values, stride, far, constants, reciprocals: &reciprocals };
        if modulus.value() >> 30 == 0 {
            (code.narrow)(Narrow(modulus), block)
        } else {
            (code.wide)(Wide(modulus), block)
        }
        system.reach(t);
    }
    let copy = |row: &[u64]| {
        let mut series = Buffer::new(ring, terms).into_vec();
        series.copy_from_slice(&row[..terms]);
        series
    };
    Ok(values.chunks(stride).take(system.orders.len()).map(copy).collect())
}

/// Fills in the rows that involve no unknown, and what the initial values give of the others.
fn start<'a>(
    system: &System<Zp>,
    code: &Compiled,
    rows: impl Iterator<Item = &'a mut [u64]>,
    terms: usize,
) -> Result<(), Error> {
    let given = code.rows.iter().filter_map(|row| match *row {
        Row::Given(id) if system.extents[id] > 1 => Some(id as NodeId),
        _ => None,
    });
    let engine = Engine::evaluated(system, given, terms)?;
    for (row, values) in code.rows.iter().zip(rows) {
        match (*row, &engine) {
            (Row::Derivative(unknown, order), _) => {
                values
                    .iter_mut()
                    .zip(system.given[unknown][order..].iter().flatten().take(2))
                    .for_each(|(c, value)| *c = *value);
            }
            (Row::Given(id), Some(engine)) if system.extents[id] > 1 => {
                values[..engine.series(id).len()].copy_from_slice(engine.series(id));
            }
            (Row::Given(id) | Row::Kept(id), _) => values[0] = system.origins[id].unwrap_or(0),
            (Row::Euler(_), _) => {}
        }
    }
    Ok(())
}
