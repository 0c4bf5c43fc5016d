//! From a text that has been read to the series or the term that is printed.

use std::any::Any;

use odeseries::{BigFloat, BigFloats, ErrorKind, Floats, Rational, Ring, Series, ode};
use odeseries_compiler::syntax::Source;

use super::{Arguments, settled};
use crate::failure::Failure;
use crate::format::Solution;
use crate::parameters::Parameters;
use crate::{check, egf, output};

/// How many further terms `--check` asks for. An equation such as `z = y'` ties the last printed
/// coefficient of one unknown to a later one of another.
const LOOK_AHEAD: usize = 8;

type Unknowns<R> = Vec<Series<R>>;

/// The text as it is read with the parameters of one ring.
pub struct Reading<'a> {
    pub arguments: &'a Arguments,
    pub text: &'a str,
    pub parameters: Parameters<'a>,
    pub source: Source,
    /// The places of the unknowns to print.
    pub printed: std::ops::Range<usize>,
}

const OTHERS: &str = "--general gives solutions with free constants, poles, logarithms and fractional powers";

impl Reading<'_> {
    /// At least `terms` terms of every unknown.
    pub fn solve<R: Ring>(&self, ring: &R, terms: usize) -> Result<Vec<Series<R>>, Failure> {
        let Reading { arguments, text, parameters, source, .. } = self;
        let solution = parameters.solve(text, source.clone(), |ode| {
            let ode = ode.method(arguments.method.into());
            // The further terms need not exist, as modulo a small prime.
            let longer = arguments.check.then(|| ode.solve_all(ring, terms.saturating_add(LOOK_AHEAD)).ok()).flatten();
            let mut solution = longer.map_or_else(|| ode.solve_all(ring, terms), Ok);
            if let Some(floats) = (&mut solution as &mut dyn Any).downcast_mut() {
                let settled =
                    settled::floats(&ode, terms, &source.variable, std::mem::replace(floats, Ok(Vec::new())))?;
                settled::note(settled.1, terms);
                *floats = Ok(settled.0);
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
        if source.conditions.is_empty()
            && source.order() > 0
            && solution.iter().flat_map(Series::coefficients).all(|c| ring.is_zero(c))
            && terms > 0
        {
            output::note(&format!("note: no other solution is a power series; {OTHERS}"));
        }
        self.confirm(ring, &solution).map(|()| solution)
    }

    fn confirm<R: Ring>(&self, ring: &R, solution: &[Series<R>]) -> Result<(), Failure> {
        let Reading { arguments, text, parameters, source, .. } = self;
        parameters.points.iter().for_each(|point| point.compare(&solution[0]));
        if arguments.check {
            check::verify(ring, &check::Problem { text, source, parameters }, solution)?;
            output::note("check: the result satisfies the equation and the initial values");
        }
        Ok(())
    }

    /// Every unknown to so many digits, and in floats, in which it is checked and drawn.
    pub fn solve_to(&self, digits: usize, terms: usize) -> Result<(Unknowns<BigFloats>, Unknowns<Floats>), Failure> {
        let (method, variable) = (self.arguments.method.into(), &self.source.variable);
        let settled = self
            .parameters
            .solve(self.text, self.source.clone(), |ode| ode.method(method).solve_settled(digits, terms))?;
        settled::note(settled.terms(), terms);
        let (all, ring) = (settled.series().iter(), settled.series()[0].ring().printing(digits));
        let floats: Vec<_> =
            all.clone().map(|series| settled::converted(&Floats, series, variable, BigFloat::to_f64)).collect();
        self.confirm(&Floats, &floats)?;
        Ok((all.map(|series| settled::converted(&ring, series, variable, |c| ring.round(c))).collect(), floats))
    }

    /// The series that are printed.
    pub fn shown<R: Ring>(&self, mut solution: Vec<Series<R>>, terms: usize) -> Result<Vec<Series<R>>, Failure> {
        let truncated = solution
            .drain(self.printed.clone())
            .map(|series| if series.len() > terms { series.truncated(terms) } else { series });
        truncated.map(|series| if self.arguments.egf { egf::times_factorials(&series) } else { Ok(series) }).collect()
    }

    pub fn print<R: Ring>(&self, shown: Vec<Series<R>>, modulus: Option<&Rational>) -> Result<(), Failure> {
        let names = self.source.unknowns[self.printed.clone()].iter().map(String::as_str);
        let solution = Solution {
            unknowns: names.zip(shown).collect(),
            variable: &self.source.variable,
            egf: self.arguments.egf,
            modulus,
        };
        output::print(|output| self.arguments.format.write(output, &solution))
    }

    /// One coefficient of the first unknown that is printed. A check needs all those before it.
    pub fn term<R: Ring>(&self, ring: &R, index: usize) -> Result<R::Element, Failure> {
        let Arguments { check, egf, method, .. } = *self.arguments;
        if check || self.printed.start > 0 || !ring.is_exact() {
            let shown = self.shown(self.solve(ring, index + 1)?, index + 1)?;
            return Ok(shown[0].coefficients()[index].clone());
        }
        self.parameters.solve(self.text, self.source.clone(), |ode| {
            let term = ode.method(method.into()).term(ring, index)?;
            Ok(if egf { ring.mul(&term, &ode!("a(n) = n*a(n-1); a(0) = 1").term(ring, index)?) } else { term })
        })
    }
}
