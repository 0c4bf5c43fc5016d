//! From a problem to its series or its term, in one ring.

use std::ops::Range;

use odeseries::{BigFloat, BigFloats, ErrorKind, Floats, Rational, Ring, Series, ode};
use odeseries_compiler::syntax::same_name;

use super::{Options, Wanted, settled};
use crate::audience::Audience;
use crate::failure::Failure;
use crate::format::{OfSolution, Solution};
use crate::problem::Problem;
use crate::rings::{Any, OfSeries, Offered};
use crate::{check, egf};

/// How many further terms a check asks for. An equation such as `z = y'` ties the last wanted
/// coefficient of one unknown to a later one of another.
const LOOK_AHEAD: usize = 8;

const OTHERS: &str = "--general gives solutions with free constants, poles, logarithms and fractional powers";

type Unknowns<R> = Vec<Series<R>>;

pub struct Job<'a> {
    pub problem: &'a Problem,
    options: &'a Options,
    pub audience: &'a dyn Audience,
    /// The places of the unknowns that are wanted.
    wanted: Range<usize>,
}

impl<'a> Job<'a> {
    pub fn new(problem: &'a Problem, options: &'a Options, audience: &'a dyn Audience) -> Result<Self, Failure> {
        let unknowns = &problem.source.unknowns;
        let wanted = match &options.wanted {
            Wanted::All => 0..unknowns.len(),
            Wanted::First => 0..1,
            Wanted::Named(wanted) => {
                let place = unknowns.iter().position(|name| same_name(name, wanted)).ok_or_else(|| {
                    let help = format!("give --unknown one of: {}", unknowns.join(", "));
                    Failure::new(format!("the equation has no unknown `{wanted}`"), &help)
                })?;
                place..place + 1
            }
        };
        Ok(Job { problem, options, audience, wanted })
    }

    /// At least `terms` terms of every unknown.
    pub fn solve<R: Ring>(&self, ring: &R, terms: usize) -> Result<Unknowns<R>, Failure> {
        let (&Job { problem, options, audience, .. }, source, mut settled) = (self, &self.problem.source, terms);
        let solution = problem.solve(ring, audience, |ode| {
            let ode = ode.method(options.method);
            // The further terms need not exist, as modulo a small prime.
            let longer = options.check.then(|| ode.solve_all(ring, terms.saturating_add(LOOK_AHEAD)).ok()).flatten();
            let mut solution = longer.map_or_else(|| ode.solve_all(ring, terms), Ok);
            if let Some(floats) = (&mut solution as &mut dyn std::any::Any).downcast_mut() {
                let (all, count) =
                    settled::floats(&ode, terms, &source.variable, std::mem::replace(floats, Ok(Vec::new())))?;
                (*floats, settled) = (Ok(all), count);
            }
            solution
        });
        let solution = solution.map_err(|failure| match failure.kind {
            Some(ErrorKind::InitialValues | ErrorKind::NoSeries)
                if !source.is_functional() && source.conditions.len() < source.order().max(1) =>
            {
                failure.noting(OTHERS)
            }
            _ => failure,
        })?;
        settled::note(settled, terms, audience);
        if source.conditions.is_empty()
            && source.order() > 0
            && solution.iter().flat_map(Series::coefficients).all(|c| ring.is_zero(c))
            && terms > 0
        {
            audience.note(format!("no other solution is a power series; {OTHERS}"));
        }
        self.confirm(ring, &solution).map(|()| solution)
    }

    fn confirm<R: Ring>(&self, ring: &R, solution: &[Series<R>]) -> Result<(), Failure> {
        self.problem.compare_points(&solution[0], self.audience);
        if !self.options.check {
            return Ok(());
        }
        self.audience.during("checking", None, || check::verify(ring, self.problem, solution))
    }

    /// Every unknown to so many digits, and in floats, in which it is checked and drawn.
    pub fn solve_to(&self, digits: usize, terms: usize) -> Result<(Unknowns<BigFloats>, Unknowns<Floats>), Failure> {
        let (method, variable) = (self.options.method, &self.problem.source.variable);
        let settled =
            self.problem.solve(&Floats, self.audience, |ode| ode.method(method).solve_settled(digits, terms))?;
        settled::note(settled.terms(), terms, self.audience);
        let (all, ring) = (settled.series().iter(), crate::numbers::long_floats(digits));
        let floats: Vec<_> =
            all.clone().map(|series| settled::converted(&Floats, series, variable, BigFloat::to_f64)).collect();
        self.confirm(&Floats, &floats)?;
        Ok((all.map(|series| settled::converted(&ring, series, variable, |c| ring.round(c))).collect(), floats))
    }

    /// The series that are wanted.
    pub fn shown<R: Ring>(&self, mut solution: Unknowns<R>, terms: usize) -> Result<Unknowns<R>, Failure> {
        let truncated = solution
            .drain(self.wanted.clone())
            .map(|series| if series.len() > terms { series.truncated(terms) } else { series });
        truncated.map(|series| if self.options.egf { egf::times_factorials(&series) } else { Ok(series) }).collect()
    }

    pub fn drawn<R: Offered>(&self, solution: &[Series<R>], terms: usize) -> Option<Any<OfSeries>> {
        self.options.plot.then(|| R::wrap::<OfSeries>(solution[self.wanted.start].truncated(terms)))
    }

    pub fn named<R: Offered>(&self, shown: Unknowns<R>, modulus: Option<&Rational>) -> Any<OfSolution> {
        let source = &self.problem.source;
        R::wrap::<OfSolution>(Solution {
            unknowns: source.unknowns[self.wanted.clone()].iter().cloned().zip(shown).collect(),
            variable: source.variable.clone(),
            egf: self.options.egf,
            modulus: modulus.cloned(),
        })
    }

    /// One coefficient of the first unknown that is wanted. A check needs all those before it.
    pub fn term<R: Ring>(&self, ring: &R, index: usize) -> Result<R::Element, Failure> {
        let Options { check, egf, method, .. } = *self.options;
        if check || self.wanted.start > 0 || !ring.is_exact() {
            let shown = self.shown(self.solve(ring, index + 1)?, index + 1)?;
            return Ok(shown[0].coefficients()[index].clone());
        }
        self.problem.solve(ring, self.audience, |ode| {
            let term = ode.method(method).term(ring, index)?;
            Ok(if egf { ring.mul(&term, &ode!("a(n) = n*a(n-1); a(0) = 1").term(ring, index)?) } else { term })
        })
    }
}
