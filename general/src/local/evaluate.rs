//! The parts of an equation as rational functions of the unknown and its derivatives.

use odeseries_generating::laurent::EXACT;
use odeseries_plan::functional::{Part, PartId};
use odeseries_runtime::{Error, ErrorKind, Ring, Value};

use super::{Attempt, Blocks, Halt, Local, Point, Problem, ramified};
use crate::excess::Excess;
use crate::symbolic::Exact;

/// The highest degree in the unknown, and the most monomials.
const MOST_DEGREE: usize = 128;

/// Monomials, each as the sorted orders of the derivatives in it, with their coefficients.
pub type Terms = Vec<(Vec<u32>, Blocks)>;

/// A numerator and a denominator. Polynomial divisors stay in the latter, so that the former stays a polynomial.
#[derive(Clone)]
pub struct Quotient(pub Terms, pub Terms);

pub struct Evaluator<'a> {
    local: &'a Local<'a>,
    problem: &'a Problem<'a>,
    /// The value of each unknown, or none if the one unknown is left open.
    unknowns: &'a [Blocks],
    values: Vec<Option<Quotient>>,
}

fn free(value: Blocks) -> Terms {
    Vec::from_iter((!value.is_empty()).then_some((Vec::new(), value)))
}

fn as_free(terms: &Terms) -> Option<&[super::Block]> {
    match &terms[..] {
        [] => Some(&[]),
        [(monomial, value)] => monomial.is_empty().then_some(value),
        _ => None,
    }
}

impl<'a> Evaluator<'a> {
    pub fn new(local: &'a Local<'a>, problem: &'a Problem<'a>, unknowns: &'a [Blocks]) -> Self {
        Evaluator { local, problem, unknowns, values: vec![None; problem.functional.parts.len()] }
    }

    pub fn value(&mut self, id: PartId) -> Attempt<Quotient> {
        if let Some(value) = &self.values[id as usize] {
            return Ok(value.clone());
        }
        let value = self.compute(id)?;
        Ok(self.values[id as usize].insert(value).clone())
    }

    /// The value of a part that has no open unknown.
    pub fn function(&mut self, id: PartId) -> Attempt<Blocks> {
        let Quotient(above, below) = self.value(id)?;
        let (above, below) = as_free(&above).zip(as_free(&below)).ok_or(Halt::Nonlinear)?;
        self.local.div(above, below)
    }

    /// The value of a part, if it is a number.
    pub fn constant(&mut self, id: PartId) -> Attempt<Option<Exact>> {
        let series = self.function(id).map(|value| self.local.as_series(&value))?;
        let is_constant =
            |series: &super::Series| series.end >= EXACT && series.step == 0 && matches!(series.start, 0 | EXACT);
        Ok(series.filter(is_constant).map(|series| self.local.on.coefficient(&series, 0)))
    }

    fn whole(&self, above: Terms) -> Quotient {
        Quotient(above, free(self.local.integer(1)))
    }

    fn plus(&self, mut sum: Terms, terms: Terms) -> Attempt<Terms> {
        for (monomial, value) in terms {
            let known = sum.iter().position(|term| term.0 == monomial).map(|place| sum.swap_remove(place).1);
            let total = self.local.add(known.unwrap_or_default(), &value)?;
            sum.extend((!total.is_empty()).then_some((monomial, total)));
        }
        Ok(sum)
    }

    fn times(&self, f: &Terms, g: &Terms) -> Attempt<Terms> {
        f.iter().flat_map(|f| g.iter().map(move |g| (f, g))).try_fold(Vec::new(), |sum, (f, g)| {
            let mut monomial = [&f.0[..], &g.0].concat();
            monomial.sort_unstable();
            match monomial[..] {
                [_, .., top] if top > 0 => Err(Halt::Nonlinear),
                _ if monomial.len() > MOST_DEGREE => Err(Excess::Degree.into()),
                _ => self.plus(sum, vec![(monomial, self.local.mul(&f.1, &g.1)?)]),
            }
        })
    }

    fn negated(&self, terms: Terms) -> Terms {
        terms.into_iter().map(|(monomial, value)| (monomial, self.local.negated(value))).collect()
    }

    fn add(&self, a: Quotient, b: Quotient) -> Attempt<Quotient> {
        if self.plus(self.negated(a.1.clone()), b.1.clone())?.is_empty() {
            return Ok(Quotient(self.plus(a.0, b.0)?, a.1));
        }
        Ok(Quotient(self.plus(self.times(&a.0, &b.1)?, self.times(&b.0, &a.1)?)?, self.times(&a.1, &b.1)?))
    }

    fn mul(&self, a: &Quotient, b: &Quotient) -> Attempt<Quotient> {
        Ok(Quotient(self.times(&a.0, &b.0)?, self.times(&a.1, &b.1)?))
    }

    fn inverse(&self, Quotient(above, below): Quotient) -> Attempt<Quotient> {
        let is_polynomial = |value: &&[_]| {
            self.local.as_series(value).is_some_and(|series| series.end >= EXACT && series.terms.len() > 1)
        };
        match as_free(&above).filter(|value| !is_polynomial(value)) {
            Some(value) => Ok(self.whole(self.times(&below, &free(self.local.div(&self.local.integer(1), value)?))?)),
            None => Ok(Quotient(below, above)),
        }
    }

    fn derived(&self, terms: &Terms) -> Attempt<Terms> {
        terms.iter().try_fold(Vec::new(), |sum, (monomial, value)| {
            let raised = match monomial[..] {
                [] => None,
                [order] => Some((vec![order + 1], value.clone())),
                _ => return Err(Halt::Nonlinear),
            };
            self.plus(sum, [(monomial.clone(), self.local.derivative(value))].into_iter().chain(raised).collect())
        })
    }

    fn parameter(&self, index: usize) -> Attempt<Blocks> {
        let (on, name) = (&self.local.on, &self.problem.functional.parameters[index]);
        let known = self.problem.parameters[index].known(on.ring, &|| format!("`{name}`"))?;
        match self.local.point {
            Point::At(point) => self.problem.parameters[index].check_point(on.ring, point, name)?,
            Point::Infinity if known.complete && known.coefficients.len() <= 1 => {}
            Point::Infinity => {
                let cause = format!("`{name}` is a series, which says nothing of infinity");
                return Err(Error::new(ErrorKind::Parameter, cause)
                    .with_help("write its formula in the equation")
                    .into());
            }
        }
        let end = if known.complete { EXACT } else { known.coefficients.len() as i64 };
        Ok(self.local.plain(ramified(&on.series(0, 1, known.coefficients, end), self.local.ramification)))
    }

    fn power(&mut self, base: PartId, exponent: PartId) -> Attempt<Quotient> {
        let local = self.local;
        let Some(constant) = self.constant(exponent)? else {
            let logarithm = local.log(&self.function(base)?)?;
            let argument = local.mul(&self.function(exponent)?, &logarithm)?;
            return Ok(self.whole(free(local.exp(&argument)?)));
        };
        let whole = constant.as_rational().and_then(|exponent| exponent.small()?.as_integer());
        let Some(count) = whole.filter(|count| count.unsigned_abs() <= MOST_DEGREE as u64) else {
            return self.function(base).and_then(|base| Ok(self.whole(free(local.power(&base, &constant)?))));
        };
        let base = self.value(base)?;
        let power =
            (0..count.abs()).try_fold(self.whole(free(local.integer(1))), |power, _| self.mul(&power, &base))?;
        if count < 0 { self.inverse(power) } else { Ok(power) }
    }

    fn compute(&mut self, id: PartId) -> Attempt<Quotient> {
        let (local, ring) = (self.local, self.local.on.ring);
        let value = match *self.problem.functional.part(id) {
            Part::Integer(value) => local.integer(value),
            Part::Decimal(ref text) => local.constant(text.parse::<Value>()?.scalar(ring, &|| "a number".into())?),
            Part::Variable => local.variable(),
            Part::Parameter(index) => self.parameter(index as usize)?,
            Part::Unknown(index, order) => match self.unknowns.get(index as usize) {
                Some(value) => (0..order).fold(value.clone(), |value, _| local.derivative(&value)),
                None => return Ok(self.whole(vec![(vec![order], local.constant(ring.one()))])),
            },
            Part::Call(function, f) => local.function(function, &self.function(f)?)?,
            Part::Sum(ref terms) => {
                return terms.iter().try_fold(self.whole(Vec::new()), |sum, &(minus, term)| {
                    let Quotient(above, below) = self.value(term)?;
                    self.add(sum, Quotient(if minus { self.negated(above) } else { above }, below))
                });
            }
            Part::Product(f, g) => return self.value(f).and_then(|f| self.value(g).and_then(|g| self.mul(&f, &g))),
            Part::Quotient(f, g) => {
                return self.value(f).and_then(|f| self.value(g).and_then(|g| self.mul(&f, &self.inverse(g)?)));
            }
            Part::Power(base, exponent) => return self.power(base, exponent),
            Part::Derivative(f) => {
                let Quotient(above, below) = self.value(f)?;
                let (first, second) =
                    (self.times(&self.derived(&above)?, &below)?, self.times(&above, &self.derived(&below)?)?);
                return Ok(Quotient(self.plus(first, self.negated(second))?, self.times(&below, &below)?));
            }
            _ => return Err(Halt::Nonlinear),
        };
        Ok(self.whole(free(value)))
    }
}
