//! A general solution, as plain data.

use std::sync::Arc;

use odeseries::Rationals;
use odeseries::general::{Expansion, Family, General, Point, Symbolic};
use odeseries_front::general::Options;
use odeseries_front::{Numbers, Problem, each};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;

use crate::number::{Exported, Object};
use crate::worker::run;

/// The most terms of each solution in a formula for the screen.
const SHOWN: usize = 12;

/// The whole text, and the abridged text and LaTeX.
type Texts = (String, String, String);

pub fn solve(py: Python, problem: Arc<Problem>, numbers: Numbers, options: Options) -> PyResult<Object> {
    let (any, texts) = run(py, move |audience| {
        let any = odeseries_front::general::solve(&problem, &numbers, &options, audience)?.general;
        let texts = each!(&any, all => {
            let short = all.truncated(SHOWN);
            (all.to_string(), short.to_string(), short.latex())
        });
        Ok((any, texts))
    })?;
    each!(&any, general => export(py, general, texts))
}

fn export<'py, R: Exported>(py: Python<'py>, general: &General<R>, texts: Texts) -> PyResult<Object<'py>> {
    let all = |list: &[Expansion<R>]| list.iter().map(|y| expansion(py, general, y)).collect::<PyResult<Vec<_>>>();
    let point = if let Point::At(point) = general.point() { Some(Symbolic::export(py, point)?) } else { None };
    let first_constant = (general.family() == Family::Basis).then(|| general.first_constant());
    let (solutions, particular) = (all(general.solutions())?, all(general.particular())?);
    let assumptions = Symbolic::export_all(py, general.assumptions())?;
    (general.variable(), point, first_constant, solutions, particular, assumptions, texts).into_bound_py_any(py)
}

fn expansion<'py, R: Exported>(py: Python<'py>, general: &General<R>, y: &Expansion<R>) -> PyResult<Object<'py>> {
    let exponent = match y.rational_exponent() {
        Some(fraction) => Rationals::export(py, fraction)?,
        None => R::export(py, y.exponent())?,
    };
    let logs = y.logs().iter().map(|list| R::export_all(py, list)).collect::<PyResult<Vec<_>>>()?;
    let (unknown, exponential) = (&general.unknowns()[y.unknown()], R::export_all(py, y.exponential())?);
    (unknown, exponential, exponent, y.ramification(), logs).into_bound_py_any(py)
}
