//! Functions near a point: sums of `exp(Q) s^α Σ log(t)^j S_j`, where `t = s^r` is the distance from the point.

mod evaluate;
mod functions;
pub mod polygon;

pub use evaluate::{Evaluator, Terms};
use odeseries_generating::laurent::{Arithmetic, EXACT, Laurent, times};
use odeseries_generating::stop::Stop;
use odeseries_plan::functional::{Functional, PartId};
use odeseries_runtime::{Error, ErrorKind, Ring, Value};

use crate::excess::Excess;
use crate::symbolic::{Exact, Symbolic};

/// Where to expand.
#[derive(Clone, Debug)]
pub enum Point<T = Value> {
    /// In powers of the distance from a number, on its right.
    At(T),
    /// In powers of `1/x`, for positive `x`.
    Infinity,
}

/// An equation with everything but the ring of its result.
#[derive(Clone, Copy)]
pub struct Problem<'a> {
    /// The equations.
    pub functional: &'a Functional,
    /// The unknowns whose leading terms are given, and those terms.
    pub leading: &'a [(usize, PartId)],
    /// One value for each parameter.
    pub parameters: &'a [Value],
    /// The ring that has their symbols.
    pub field: &'a Symbolic,
    /// The point, unless it is the text's own.
    pub about: Option<&'a Point>,
}

/// Why an attempt ends.
pub enum Halt {
    /// It needs this root of `s`.
    Ramify(i64),
    /// It needs more terms.
    Imprecise,
    /// The unknown enters in another way than by the four operations.
    Nonlinear,
    Refused(Error),
}

pub type Attempt<T> = Result<T, Halt>;

impl From<Stop> for Halt {
    fn from(stop: Stop) -> Halt {
        if matches!(stop, Stop::Unsettled) { Halt::Imprecise } else { Halt::Refused(stop.into()) }
    }
}

impl From<Error> for Halt {
    fn from(error: Error) -> Halt {
        Halt::Refused(error)
    }
}

impl From<Excess> for Halt {
    fn from(excess: Excess) -> Halt {
        Halt::Refused(excess.into())
    }
}

/// The refusal of something whose expansion, if it has one, is not of our kind.
pub fn unsupported(cause: &str) -> Halt {
    Halt::Refused(Error::new(ErrorKind::NoSeries, cause).with_help("expand about another point"))
}

/// A Laurent series in `s`.
pub type Series = Laurent<Exact>;

/// The same series in the `degree`-th root of `s`.
pub fn ramified(series: &Series, degree: i64) -> Series {
    let [start, end] = [series.start, series.end].map(|order| times(order, degree));
    Laurent { start, step: series.step * degree, terms: series.terms.clone(), end }
}

/// `exp(exponential) s^exponent Σ logs[j] log(t)^j`.
#[derive(Clone, Debug)]
pub struct Block {
    /// It has only negative powers.
    pub exponential: Series,
    /// Zero, or else not rational.
    pub exponent: Exact,
    /// At least one. All have the same end, which holds for higher powers of the logarithm too.
    pub logs: Vec<Series>,
}

/// Blocks of which no two can be joined.
pub type Blocks = Vec<Block>;

impl Block {
    pub fn order(&self) -> i64 {
        self.logs.iter().map(|series| series.start).fold(EXACT, i64::min)
    }

    /// Whether it is its sum of logarithms alone.
    pub fn is_bare(&self) -> bool {
        self.exponential.terms.is_empty() && self.exponent.as_rational().is_some()
    }
}

/// The operations on [`Blocks`].
pub struct Local<'a> {
    pub on: Arithmetic<'a, Symbolic>,
    pub point: &'a Point<Exact>,
    pub ramification: i64,
}

impl Local<'_> {
    pub fn plain(&self, series: Series) -> Blocks {
        self.bare(vec![series])
    }

    fn bare(&self, logs: Vec<Series>) -> Blocks {
        tidy(Block { exponential: Laurent::ZERO, exponent: self.on.ring.zero(), logs })
    }

    pub fn constant(&self, c: Exact) -> Blocks {
        self.plain(self.on.monomial(c, 0))
    }

    pub fn integer(&self, value: i64) -> Blocks {
        self.plain(self.on.integer(value))
    }

    /// The Laurent series that it is, if it is one.
    pub fn as_series(&self, a: &[Block]) -> Option<Series> {
        match a {
            [] => Some(Laurent::ZERO),
            [block] if block.is_bare() && block.logs.len() == 1 => Some(block.logs[0].clone()),
            _ => None,
        }
    }

    pub fn variable(&self) -> Blocks {
        let power = |order| self.on.monomial(self.on.ring.one(), order);
        self.plain(match self.point {
            Point::At(point) => self.on.add(power(self.ramification), &self.on.monomial(point.clone(), 0), false),
            Point::Infinity => power(-self.ramification),
        })
    }

    /// The monomial that turns `s d/ds` into `d/dx`.
    pub fn rate(&self) -> Series {
        let (ring, r) =
            (self.on.ring, if matches!(self.point, Point::Infinity) { -self.ramification } else { self.ramification });
        self.on.monomial(ring.inverse(&ring.integer(r)).unwrap_or_else(|| ring.zero()), -r)
    }

    /// `exp(exponential) s^exponent`.
    pub fn factor(&self, exponential: Series, exponent: Exact) -> Attempt<Blocks> {
        let (ring, shift) = (self.on.ring, whole(&exponent)?);
        let exponent = if shift.is_some() { ring.zero() } else { exponent };
        Ok(tidy(Block { exponential, exponent, logs: vec![self.on.monomial(ring.one(), shift.unwrap_or(0))] }))
    }

    pub fn add(&self, mut a: Blocks, b: &[Block]) -> Attempt<Blocks> {
        let (on, ring) = (&self.on, self.on.ring);
        'blocks: for block in b {
            for place in 0..a.len() {
                let is_alike = on.add(a[place].exponential.clone(), &block.exponential, true).terms.is_empty();
                let Some(shift) =
                    is_alike.then(|| whole(&ring.sub(&block.exponent, &a[place].exponent))).transpose()?.flatten()
                else {
                    continue;
                };
                let mut sum = a.remove(place);
                sum.logs.resize(sum.logs.len().max(block.logs.len()), Laurent::ZERO);
                for (own, other) in sum.logs.iter_mut().zip(&block.logs) {
                    *own = on.add(std::mem::replace(own, Laurent::ZERO), &other.clone().shifted(shift), false);
                }
                a.splice(place..place, tidy(sum));
                continue 'blocks;
            }
            a.push(block.clone());
        }
        if a.len() > MOST_BLOCKS { Err(Excess::Size.into()) } else { Ok(a) }
    }

    pub fn scaled(&self, mut a: Blocks, factor: &Exact) -> Blocks {
        a.iter_mut()
            .flat_map(|block| &mut block.logs)
            .for_each(|series| *series = self.on.scaled(series.clone(), factor));
        a.into_iter().flat_map(tidy).collect()
    }

    pub fn negated(&self, a: Blocks) -> Blocks {
        self.scaled(a, &self.on.ring.integer(-1))
    }

    pub fn mul(&self, a: &[Block], b: &[Block]) -> Attempt<Blocks> {
        let on = &self.on;
        a.iter().flat_map(|a| b.iter().map(move |b| (a, b))).try_fold(Vec::new(), |sum, (a, b)| {
            let mut product = self
                .factor(on.add(a.exponential.clone(), &b.exponential, false), on.ring.add(&a.exponent, &b.exponent))?
                .remove(0);
            let shift = product.order();
            product.logs = vec![Laurent::ZERO; a.logs.len() + b.logs.len() - 1];
            for (i, f) in a.logs.iter().enumerate() {
                for (own, g) in product.logs[i..].iter_mut().zip(&b.logs) {
                    *own = on.add(std::mem::replace(own, Laurent::ZERO), &on.mul(f, g).shifted(shift), false);
                }
            }
            self.add(sum, &tidy(product))
        })
    }

    /// The derivative in the variable.
    pub fn derivative(&self, a: &[Block]) -> Blocks {
        let (on, ring) = (&self.on, self.on.ring);
        let derived = |block: &Block| {
            let rate = on.add(euler(on, &block.exponential), &on.monomial(block.exponent.clone(), 0), false);
            let logs = block.logs.iter().zip(1..).map(|(series, next)| {
                let lowered = on.scaled(
                    block.logs.get(next).cloned().unwrap_or(Laurent::ZERO),
                    &ring.integer(self.ramification * next as i64),
                );
                on.mul(&self.rate(), &on.add(on.add(euler(on, series), &on.mul(&rate, series), false), &lowered, false))
            });
            tidy(Block { logs: logs.collect(), ..block.clone() })
        };
        a.iter().flat_map(derived).collect()
    }
}

/// The most summands with different exponentials or exponents.
const MOST_BLOCKS: usize = 64;

/// No exponent of `s` is larger.
const MOST_ORDER: i64 = 10_000_000;

/// `s d/ds`.
pub fn euler(on: &Arithmetic<Symbolic>, series: &Series) -> Series {
    let terms = series
        .terms
        .iter()
        .zip(0..)
        .map(|(c, place)| on.ring.mul(c, &on.ring.integer(series.start + place * series.step)));
    on.series(series.start, series.step, terms.collect(), series.end)
}

/// The whole number that an exponent of `s` is, unless it is not rational.
fn whole(exponent: &Exact) -> Attempt<Option<i64>> {
    let Some(exponent) = exponent.as_rational() else { return Ok(None) };
    let exponent = exponent.small().filter(|small| small.numerator().abs() <= MOST_ORDER).ok_or_else(|| {
        Error::new(ErrorKind::Limit, format!("an exponent has a numerator beyond {MOST_ORDER}"))
            .with_help("use smaller exponents")
    })?;
    exponent.as_integer().map(Some).ok_or(Halt::Ramify(exponent.denominator().min(MOST_ORDER as u64) as i64))
}

/// The block with one end for all its series, unless it is zero.
pub fn tidy(mut block: Block) -> Blocks {
    let end = block.logs.iter().map(|series| series.end).fold(EXACT, i64::min);
    block.logs = block.logs.into_iter().map(|series| series.cut(end)).collect();
    block.logs.truncate(block.logs.iter().rposition(|series| !series.terms.is_empty()).unwrap_or(0) + 1);
    Vec::from_iter((block.order() < EXACT).then_some(block))
}
