//! What Python hands over: values, files and the choice of numbers.

use std::path::PathBuf;
use std::sync::Arc;

use dashu_int::ops::UnsignedAbs;
use dashu_int::{IBig, UBig};
use odeseries::{ErrorKind, Rational, Ring, Value};
use odeseries_front::coefficients::{self, Given};
use odeseries_front::format::OfSolution;
use odeseries_front::rings::Any;
use odeseries_front::{Failure, Modulus, Problem, each};
use pyo3::prelude::*;
use pyo3::types::{PyFloat, PyList, PyString, PyTuple};

use crate::number::{Object, integer};
use crate::series::Series;
use crate::worker;

#[pyclass(frozen, module = "odeseries._native")]
pub struct Numbers(pub odeseries_front::Numbers);

#[pymethods]
impl Numbers {
    #[new]
    fn new(py: Python, modulus: Option<Object>, digits: Option<usize>, floats: bool) -> PyResult<Self> {
        use odeseries_front::Numbers::{Digits, Exact, Floats, Modulo};
        Ok(Numbers(match (modulus.as_ref().map(integer).transpose()?, digits) {
            // To test a long prime takes seconds.
            (Some(value), _) => worker::run(py, |_| Ok(Modulo(Modulus::new(Rational::of(value, UBig::ONE)))))?,
            (_, Some(digits)) => Digits(digits),
            _ if floats => Floats,
            _ => Exact,
        }))
    }
}

/// A file of coefficients that has been read.
#[pyclass(frozen, module = "odeseries._native")]
pub struct File(Given);

#[pymethods]
impl File {
    #[new]
    fn new(py: Python, path: PathBuf) -> PyResult<Self> {
        worker::run(py, move |audience| coefficients::read(&path, audience).map(File))
    }
}

/// A value as Python gave it. Whatever takes time is left for the worker.
pub enum Input {
    /// The denominator is positive.
    Quotient(IBig, IBig),
    Float(f64),
    Formula(String),
    /// The first coefficients of a series.
    List(Vec<Input>),
    Series(Arc<Any<OfSolution>>),
    File(Given),
}

impl<'py> FromPyObject<'_, 'py> for Input {
    type Error = PyErr;

    fn extract(object: Borrowed<'_, 'py, PyAny>) -> PyResult<Self> {
        Ok(if let Ok(list) = object.cast::<PyList>() {
            Input::List(list.iter().map(|item| item.extract()).collect::<PyResult<_>>()?)
        } else if let Ok(pair) = object.cast::<PyTuple>() {
            Input::Quotient(integer(&pair.get_item(0)?)?, integer(&pair.get_item(1)?)?)
        } else if let Ok(float) = object.cast::<PyFloat>() {
            Input::Float(float.value())
        } else if let Ok(text) = object.cast::<PyString>() {
            Input::Formula(text.extract()?)
        } else if let Ok(series) = object.cast::<Series>() {
            Input::Series(series.get().0.clone())
        } else if let Ok(file) = object.cast::<File>() {
            Input::File(file.get().0.clone())
        } else {
            Input::Quotient(integer(&object)?, IBig::ONE)
        })
    }
}

impl Input {
    /// The value. A formula that is no plain number is evaluated in `ring`, with these `symbols`.
    pub fn value(self, ring: &impl Ring, symbols: Option<&[String]>) -> Result<Value, Failure> {
        Ok(match self {
            Input::Quotient(numerator, denominator) => Rational::of(numerator, denominator.unsigned_abs()).into(),
            Input::Float(float) => float.into(),
            Input::Formula(text) => match text.parse() {
                Ok(number) => number,
                Err(_) => Value::element(Problem::constant(ring, symbols, &text).ok_or_else(|| {
                    let help = "give a number such as 3 or 2/3, or choose numbers that have this one";
                    Failure::new(format!("`{text}` is not one of these numbers"), help).of_kind(ErrorKind::Parameter)
                })?),
            },
            Input::List(items) => {
                Value::series(items.into_iter().map(|item| item.value(ring, symbols)).collect::<Result<Vec<_>, _>>()?)
            }
            Input::Series(series) => each!(&*series, solution => Value::from(&solution.unknowns[0].1)),
            Input::File(given) => given.value,
        })
    }

    /// The value, before any ring is chosen.
    pub fn given(self) -> Result<Given, Failure> {
        match self {
            Input::File(given) => Ok(given),
            other => Ok(Given { value: other.value(&odeseries::Rationals, None)?, provenance: None }),
        }
    }
}
