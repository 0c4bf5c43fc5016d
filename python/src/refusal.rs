//! Failures and notes, which `odeseries/_errors.py` words for Python.

use odeseries::ErrorKind;
use odeseries_front::Failure;
use pyo3::prelude::*;

const MODULE: &str = "odeseries._errors";

fn kind(failure: &Failure) -> &'static str {
    match failure.kind {
        Some(ErrorKind::Syntax) => "syntax",
        Some(ErrorKind::Parameter) => "parameter",
        Some(ErrorKind::InitialValues) => "initial_values",
        Some(ErrorKind::NoSeries) => "no_series",
        Some(ErrorKind::Modulus) => "modulus",
        Some(ErrorKind::TooManyTerms) => "too_many_terms",
        Some(ErrorKind::Constant) => "constant",
        Some(ErrorKind::Method) => "method",
        Some(ErrorKind::Limit) => "limit",
        _ if failure.is_usage => "usage",
        _ => "other",
    }
}

pub fn raise(py: Python, failure: &Failure) -> PyErr {
    let mut diagnostic = failure.diagnostic.clone();
    let (help, cause) = (diagnostic.help.take(), diagnostic.message.clone());
    let rendered = diagnostic.render(&failure.text);
    let excerpt = rendered.strip_prefix(&cause).filter(|_| !failure.text.is_empty()).unwrap_or_default();
    let parts = (kind(failure), &cause, excerpt, help, failure.note);
    let error = py.import(MODULE).and_then(|module| module.call_method1("refusal", parts));
    error.map_or_else(|error| error, PyErr::from_value)
}

pub fn warn(py: Python, note: &str) -> PyResult<()> {
    py.import(MODULE)?.call_method1("warn", (note,)).map(drop)
}
