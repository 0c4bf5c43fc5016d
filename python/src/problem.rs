//! An equation that has been read, and the jobs on it.

use std::sync::Arc;

use odeseries::{Floats, Method, Real};
use odeseries_front::coefficients::Given;
use odeseries_front::format::Solution;
use odeseries_front::integrate::{self, Table};
use odeseries_front::pade::{self, Approximant};
use odeseries_front::rings::Offered;
use odeseries_front::solve::{self, Options, Wanted};
use odeseries_front::{self as front, Audience, Failure, Parameters, each};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;

use crate::general;
use crate::input::{Input, Numbers};
use crate::number::{Exported, Object, bytes, export};
use crate::series::Series;
use crate::worker::run;

#[pyclass(frozen, module = "odeseries._native")]
pub struct Problem(Arc<front::Problem>);

/// The end, the number of points, the tolerance, the most steps, and whether the problem has an event.
type Course = (Input, Option<usize>, Option<Input>, Option<usize>, bool);

/// The numerator, the denominator and the poles.
type Quotient = (Series, Series, Vec<(f64, f64)>);

fn options(unknown: Option<String>, egf: bool, check: bool) -> Options {
    Options { wanted: unknown.map_or(Wanted::All, Wanted::Named), egf, method: Method::Auto, check, plot: false }
}

#[pymethods]
impl Problem {
    #[new]
    fn new(
        py: Python,
        text: String,
        until: Option<String>,
        definitions: Vec<(String, String)>,
        values: Vec<(String, Input)>,
        symbols: Option<Vec<String>>,
    ) -> PyResult<Self> {
        run(py, move |audience| {
            let values = values.into_iter().map(|(name, value)| Ok((name, value.given()?)));
            let parameters =
                Parameters { definitions, values: values.collect::<Result<Vec<(_, Given)>, Failure>>()?, symbols };
            let text = until.iter().fold(text, |text, until| integrate::with_event(&text, until));
            Ok(Problem(Arc::new(front::Problem::read(text, parameters, audience)?)))
        })
    }

    #[getter]
    fn unknowns(&self) -> Vec<String> {
        self.0.source.unknowns.clone()
    }

    fn solve(
        &self,
        py: Python,
        numbers: &Numbers,
        terms: Option<usize>,
        egf: bool,
        check: bool,
    ) -> PyResult<Vec<Series>> {
        let (problem, numbers) = (self.0.clone(), numbers.0.clone());
        run(py, move |audience| {
            let answer = solve::series(&problem, &numbers, terms, &options(None, egf, check), audience)?;
            Ok(each!(answer.solution, solution => split(solution)))
        })
    }

    fn term<'py>(
        &self,
        py: Python<'py>,
        numbers: &Numbers,
        index: usize,
        unknown: Option<String>,
        egf: bool,
    ) -> PyResult<Object<'py>> {
        let (problem, numbers) = (self.0.clone(), numbers.0.clone());
        let term =
            run(py, move |audience| solve::term(&problem, &numbers, index, &options(unknown, egf, false), audience))?;
        each!(term, (ring, term) => export(py, &ring, &term))
    }

    fn general<'py>(
        &self,
        py: Python<'py>,
        numbers: &Numbers,
        terms: Option<usize>,
        about: Option<String>,
        check: bool,
    ) -> PyResult<Object<'py>> {
        general::solve(py, self.0.clone(), numbers.0.clone(), front::general::Options { terms, about, check })
    }

    fn pade(&self, py: Python, numbers: &Numbers, degrees: (usize, usize)) -> PyResult<Quotient> {
        let (problem, numbers) = (self.0.clone(), numbers.0.clone());
        run(py, move |audience| {
            let any = pade::approximant(&problem, &numbers, degrees, audience)?;
            Ok(each!(any, approximant => quotient(approximant, &problem.source.variable)))
        })
    }

    /// The names, the rows one after another, the number of steps, and whether the event ended the run.
    fn integrate<'py>(&self, py: Python<'py>, digits: Option<usize>, course: Course) -> PyResult<Object<'py>> {
        let problem = self.0.clone();
        let Some(digits) = digits else {
            let (table, doubles) = run(py, move |audience| {
                let mut table = table(&problem, &Floats, course, audience)?;
                let doubles = Vec::from_iter(table.rows.drain(..).flatten().flat_map(f64::to_ne_bytes));
                Ok((table, doubles))
            })?;
            return (table.names, bytes(py, &doubles)?, table.steps, table.has_met_zero).into_bound_py_any(py);
        };
        let (table, numbers) = run(py, move |audience| {
            let mut table = table(&problem, &integrate::ring(digits)?, course, audience)?;
            let numbers = Vec::from_iter(table.rows.drain(..).flatten());
            Ok((table, numbers))
        })?;
        (table.names, odeseries::BigFloats::export_all(py, &numbers)?, table.steps, table.has_met_zero)
            .into_bound_py_any(py)
    }
}

fn split<R: Offered>(Solution { unknowns, variable, egf, modulus }: Solution<R>) -> Vec<Series> {
    let one = |unknown| Solution { unknowns: vec![unknown], variable: variable.clone(), egf, modulus: modulus.clone() };
    unknowns.into_iter().map(|unknown| Series::of(one(unknown))).collect()
}

fn quotient<R: Offered>(
    Approximant { series, numerator, denominator, poles }: Approximant<R>,
    variable: &str,
) -> Quotient {
    let [numerator, denominator] = [numerator, denominator].map(|polynomial| {
        let unknowns = vec![(String::new(), series.with_coefficients(polynomial.coefficients().to_vec()))];
        Series::of(Solution { unknowns, variable: variable.into(), egf: false, modulus: None })
    });
    (numerator, denominator, poles)
}

fn table<R: Real>(
    problem: &front::Problem,
    ring: &R,
    (to, points, tolerance, steps, has_event): Course,
    audience: &dyn Audience,
) -> Result<Table<R>, Failure> {
    let (to, tolerance) = (to.value(ring, None)?, tolerance.map(|tolerance| tolerance.value(ring, None)).transpose()?);
    integrate::table(
        problem,
        ring,
        &integrate::Options { to, points, tolerance, steps, has_event, plot: false },
        audience,
    )
}

/// The equation, its kind, and the number of spare terms.
#[pyfunction]
pub fn guess(
    py: Python,
    terms: Input,
    numbers: &Numbers,
    egf: bool,
    recurrence: bool,
) -> PyResult<(String, String, usize)> {
    let (numbers, options) = (numbers.0.clone(), front::guess::Options { egf, recurrence });
    let found = run(py, move |audience| front::guess::guess(&terms.given()?, &numbers, &options, audience))?;
    Ok((found.text, found.kind, found.spare))
}
