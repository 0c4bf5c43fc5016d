//! A problem with its constants read in one ring.

use std::collections::BTreeMap;

use odeseries_plan::functional::{Functional, Given, Part};
use odeseries_runtime::internals::{Inspect, Known, Progress, point_text, refusals, scalars};
use odeseries_runtime::{Error, ErrorKind, Method, Rational, Rationals, Ring, Value};

use crate::evaluate::{Evaluator, Rests};
use crate::laurent::{Context, Root};

/// An equation with everything but the ring.
#[derive(Clone, Copy)]
pub struct Problem<'a> {
    /// The equations.
    pub functional: &'a Functional,
    /// One value for each parameter.
    pub parameters: &'a [Value],
    /// Initial values by position, which take the place of those in the text.
    pub initial: &'a [Value],
    /// The method asked for.
    pub method: Method,
    /// Where to report how far the solver has come.
    pub progress: Option<&'a Progress>,
}

pub(crate) struct Setting<'a, R: Ring> {
    pub ring: &'a R,
    pub functional: &'a Functional,
    pub progress: Option<&'a Progress>,
    /// The result of [`Functional::free_indices`].
    pub free: Vec<u32>,
    pub point: R::Element,
    pub parameters: Vec<Known<R::Element>>,
    /// The parameters that are rational numbers, and so can be exponents and limits.
    pub exact_parameters: Vec<Option<Rational>>,
    /// For each unknown, the given derivatives by their order, or the given terms by their index.
    pub given: Vec<BTreeMap<i64, R::Element>>,
    /// The roots to take, where the ring has several.
    pub roots: Vec<Root<R::Element>>,
}

impl<'a, R: Ring> Setting<'a, R> {
    pub fn new(ring: &'a R, problem: &Problem<'a>, roots: Vec<Root<R::Element>>) -> Result<Self, Error> {
        let functional = problem.functional;
        let named = || problem.parameters.iter().zip(functional.parameters.iter());
        let parameters = named().map(|(value, name)| value.known(ring, &|| format!("`{name}`")));
        let mut setting = Setting {
            ring,
            functional,
            progress: problem.progress,
            free: functional.free_indices(),
            point: ring.zero(),
            parameters: parameters.collect::<Result<_, _>>()?,
            exact_parameters: named().map(|(value, _)| value.scalar(&Rationals, &String::new).ok()).collect(),
            given: Vec::new(),
            roots,
        };
        let mut given = vec![BTreeMap::new(); functional.unknowns.len()];
        let context = setting.context();
        let mut evaluator = Evaluator::new(&setting, &context, (&[], Rests::Neglected), 1);
        let point = functional.point.map_or(Ok(ring.zero()), |point| evaluator.scalar(point))?;
        for &Given(unknown, order, value) in functional.conditions.iter().filter(|_| problem.initial.is_empty()) {
            given[unknown as usize].insert(order, evaluator.scalar(value)?);
        }
        for (value, (unknown, order)) in problem.initial.iter().zip(places(functional, problem.initial.len())?) {
            given[unknown].insert(order, value.scalar(ring, &|| "an initial value".into())?);
        }
        named().try_for_each(|(value, name)| value.check_point(ring, &point, name))?;
        (setting.point, setting.given) = (point, given);
        Ok(setting)
    }

    /// The same in a ring that contains this one.
    pub fn within<S: Ring>(&self, ring: &'a S, embed: impl Fn(&R::Element) -> S::Element) -> Setting<'a, S> {
        let known = |known: &Known<_>| Known {
            coefficients: known.coefficients.iter().map(&embed).collect(),
            complete: known.complete,
        };
        Setting {
            ring,
            functional: self.functional,
            progress: None,
            free: self.free.clone(),
            point: embed(&self.point),
            parameters: self.parameters.iter().map(known).collect(),
            exact_parameters: self.exact_parameters.clone(),
            given: Vec::new(),
            roots: Vec::new(),
        }
    }

    pub fn context(&self) -> Context<'a, R> {
        Context::new(self.ring, self.roots.clone())
    }

    /// The name of a derivative at the point, such as `A'(0)`.
    pub fn name(&self, unknown: usize, order: usize) -> String {
        format!("{}({})", self.functional.derivative_name(unknown, order), point_text(self.ring, &self.point))
    }

    /// A coefficient as the statement that would give it, such as `A''(0) = 2`.
    pub fn statement(&self, unknown: usize, order: usize, coefficient: &R::Element) -> String {
        let value = self.ring.mul(coefficient, &scalars::falling(self.ring, order, order));
        format!("{} = {}", self.name(unknown, order), self.ring.describe(&value))
    }

    /// The coefficient that an initial value gives, if one does.
    pub fn given_coefficient(&self, unknown: usize, order: usize) -> Result<Option<R::Element>, Error> {
        let Some(value) = self.given[unknown].get(&(order as i64)) else { return Ok(None) };
        let coefficient = self.ring.div(value, &scalars::falling(self.ring, order, order));
        coefficient.map(Some).ok_or_else(|| refusals::vanishes(self.ring, &format!("{order}!")))
    }
}

/// The unknown and the order of each of `count` values that are given by position.
fn places(functional: &Functional, count: usize) -> Result<Vec<(usize, i64)>, Error> {
    let mut orders = vec![if functional.unknowns.len() == 1 { count } else { 1 }; functional.unknowns.len()];
    for part in functional.parts.iter() {
        if let Part::Unknown(unknown, order) = *part {
            orders[unknown as usize] = orders[unknown as usize].max(order as usize);
        }
    }
    let places: Vec<_> =
        orders.iter().enumerate().flat_map(|(unknown, &top)| (0..top as i64).map(move |k| (unknown, k))).collect();
    if count > places.len() {
        let cause = format!("{count} initial values are given, and the system takes {}", places.len());
        return Err(Error::new(ErrorKind::InitialValues, cause)
            .with_help("give each unknown's value, and its derivatives below its order, or write them in the text"));
    }
    Ok(places)
}
