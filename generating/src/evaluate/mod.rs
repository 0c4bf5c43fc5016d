//! The value of each part, at what is known of the unknowns.

mod constants;
mod growth;
mod iterated;

use std::collections::HashMap;
use std::rc::Rc;

use odeseries_plan::functional::{Functional, Part, PartId};
use odeseries_runtime::{ErrorKind, Function, Ring};

use crate::dual::{Calculus, Dual, Tangent};
use crate::laurent::{Arithmetic, Context, EXACT, Laurent};
use crate::setting::Setting;
use crate::stop::{Outcome, Stop};

pub type Shared<R> = Rc<Dual<<R as Ring>::Element>>;

/// How the terms of the unknowns that are not known yet enter.
#[derive(Clone, Copy, PartialEq)]
pub enum Rests {
    /// To the first order.
    Linearised,
    /// Only as the end of what is known.
    Neglected,
}

/// The value of an index, and a number that no other assignment of an index has.
#[derive(Clone, Copy, Default)]
struct Binding {
    value: i64,
    stamp: u64,
}

pub struct Evaluator<'a, R: Ring> {
    setting: &'a Setting<'a, R>,
    functional: &'a Functional,
    pub calculus: Calculus<'a, R>,
    known: &'a [Vec<R::Element>],
    rests: Rests,
    indices: [Binding; u32::BITS as usize],
    assignments: u64,
    /// Each part's last value, which holds while its innermost index keeps that stamp.
    values: Vec<Option<(u64, Shared<R>)>>,
    partial: HashMap<PartId, iterated::Partial<R::Element>>,
    factorials: Vec<R::Element>,
}

impl<'a, R: Ring> Evaluator<'a, R> {
    /// Keeps `width` orders of each value, where `known` has the first terms of each unknown.
    pub fn new(
        setting: &'a Setting<'a, R>,
        context: &'a Context<'a, R>,
        (known, rests): (&'a [Vec<R::Element>], Rests),
        width: usize,
    ) -> Self {
        let (functional, least) = (setting.functional, known.iter().map(Vec::len).min().unwrap_or(0));
        let [values, tangents] =
            [width, width.saturating_sub(least)].map(|width| Arithmetic::new(context, width as i64));
        Evaluator {
            setting,
            functional,
            calculus: Calculus { values, tangents },
            known,
            rests,
            indices: Default::default(),
            assignments: 0,
            values: vec![None; functional.parts.len()],
            partial: HashMap::new(),
            factorials: Vec::new(),
        }
    }

    pub fn bind(&mut self, level: u32, value: i64) {
        self.assignments += 1;
        self.indices[level as usize] = Binding { value, stamp: self.assignments };
    }

    /// Changes whenever one of these indices does.
    fn stamp(&self, levels: u32) -> u64 {
        levels.checked_ilog2().map_or(0, |innermost| self.indices[innermost as usize].stamp)
    }

    pub fn value(&mut self, id: PartId) -> Outcome<Shared<R>> {
        let stamp = self.stamp(self.setting.free[id as usize]);
        if let Some((_, value)) = self.values[id as usize].as_ref().filter(|(made, _)| *made == stamp) {
            return Ok(value.clone());
        }
        let value = Rc::new(self.compute(id).map_err(|stop| stop.blaming(|| self.functional.formula(id)))?);
        self.values[id as usize] = Some((stamp, value.clone()));
        Ok(value)
    }

    /// The value of a part that must be a number.
    pub fn scalar(&mut self, id: PartId) -> Outcome<R::Element> {
        let (value, on) = (self.value(id)?, &self.calculus.values);
        if value.value.end < EXACT || value.value.step != 0 || !matches!(value.value.start, 0 | EXACT) {
            let cause = format!("`{}` is a series, where a number is needed", self.functional.formula(id));
            return Err(Stop::refusal(ErrorKind::Parameter, cause, "give its parameters numbers as their values"));
        }
        Ok(on.coefficient(&value.value, 0))
    }

    fn constant(&self, value: R::Element) -> Dual<R::Element> {
        Dual::plain(self.calculus.values.monomial(value, 0))
    }

    /// A part's distance from the expansion point.
    fn distance(&mut self, id: PartId) -> Outcome<Shared<R>> {
        let (value, point) = (self.value(id)?, self.constant(self.setting.point.clone()));
        Ok(if point.value.is_zero() { value } else { Rc::new(self.calculus.add((*value).clone(), &point, true)) })
    }

    fn unknown(&self, index: usize, order: usize) -> Dual<R::Element> {
        let (on, known) = (&self.calculus.values, &self.known[index]);
        let (end, tangent) = match self.rests {
            Rests::Linearised => (EXACT, Tangent::rest(on, index, order, known.len())),
            Rests::Neglected => (known.len() as i64, Tangent::ZERO),
        };
        let value = (0..order).fold(on.series(0, 1, known.clone(), end), |value, _| on.derivative(&value));
        Dual { value, tangent }.cut(EXACT)
    }

    fn compute(&mut self, id: PartId) -> Outcome<Dual<R::Element>> {
        let (ring, setting) = (self.calculus.values.ring, self.setting);
        Ok(match *self.functional.part(id) {
            Part::Integer(value) => self.calculus.integer(value),
            Part::Index(level) => self.calculus.integer(self.indices[level as usize].value),
            Part::Decimal(ref text) => {
                self.constant(text.parse::<odeseries_runtime::Value>()?.scalar(ring, &|| "a number".into())?)
            }
            Part::Variable => {
                Dual::plain(self.calculus.values.series(0, 1, vec![setting.point.clone(), ring.one()], EXACT))
            }
            Part::Parameter(index) => {
                let (on, known) = (&self.calculus.values, &setting.parameters[index as usize]);
                let end = if known.complete { EXACT } else { known.coefficients.len() as i64 };
                Dual::plain(on.series(0, 1, known.coefficients.clone(), end))
            }
            Part::Unknown(index, order) => self.unknown(index as usize, order as usize),
            Part::Sum(ref terms) => terms.iter().try_fold(Dual::plain(Laurent::ZERO), |sum, &(minus, term)| {
                self.value(term).map(|term| self.calculus.add(sum, &term, minus))
            })?,
            Part::Product(f, g) => self.binary(f, g, |on, f, g| Ok(on.mul(f, g)))?,
            Part::Quotient(f, g) => self.binary(f, g, Calculus::div)?,
            Part::Power(base, exponent) => match self.exact(exponent)? {
                Some(exponent) => self.unary(base, |on, base| on.power(base, &exponent))?,
                None => self.binary(base, exponent, |on, base, exponent| {
                    on.function(Function::Exp, &on.mul(exponent, &on.function(Function::Log, base)?))
                })?,
            },
            Part::Call(function, f) => self.unary(f, |on, f| on.function(function, f))?,
            Part::Derivative(f) => self.unary(f, |on, f| Ok(on.derivative(f)))?,
            Part::Integral(f) => self.unary(f, Calculus::integral)?,
            Part::Convolution(f, g) => self.binary(f, g, Calculus::convolution)?,
            Part::Compose(f, g) => self.compose(f, g)?,
            Part::Reversion(f) => {
                let distance = self.distance(f)?;
                self.calculus.add(self.calculus.revert(&distance)?, &self.constant(setting.point.clone()), false)
            }
            Part::Factorial(n) => self.factorial(id, n).map(|value| self.constant(value))?,
            Part::Binomial(n, k) => self.binomial(n, k)?,
            Part::Term(_) => return Err(Stop::Unsettled),
            Part::Iterated(iterated) => self.iterated(id, iterated)?,
        })
    }

    fn compose(&mut self, f: PartId, g: PartId) -> Outcome<Dual<R::Element>> {
        if let Part::Parameter(index) = *self.functional.part(f)
            && let known = &self.setting.parameters[index as usize]
            && known.complete
        {
            if known.coefficients.len() == 1 {
                let name = &self.functional.parameters[index as usize];
                let help = format!("write `{name}*(…)` for a product");
                return Err(Stop::refusal(ErrorKind::Parameter, "it applies a number as if it were a series", help));
            }
            // A polynomial has a value anywhere.
            let inner = self.distance(g)?;
            if inner.order() <= 0 {
                let horner = |sum, c: &R::Element| {
                    self.calculus.add(self.calculus.mul(&sum, &inner), &self.constant(c.clone()), false)
                };
                return Ok(known.coefficients.iter().rev().fold(Dual::plain(Laurent::ZERO), horner));
            }
        }
        let (outer, inner) = (self.value(f)?, self.distance(g)?);
        self.calculus.compose(&outer, &inner)
    }

    fn unary<T>(&mut self, f: PartId, apply: impl Fn(&Calculus<'a, R>, &Dual<R::Element>) -> Outcome<T>) -> Outcome<T> {
        let f = self.value(f)?;
        apply(&self.calculus, &f)
    }

    fn binary<T>(
        &mut self,
        f: PartId,
        g: PartId,
        apply: impl Fn(&Calculus<'a, R>, &Dual<R::Element>, &Dual<R::Element>) -> Outcome<T>,
    ) -> Outcome<T> {
        let (f, g) = (self.value(f)?, self.value(g)?);
        apply(&self.calculus, &f, &g)
    }
}
