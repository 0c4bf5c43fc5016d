//! One series, over any ring.

use std::fmt::Write;
use std::sync::Arc;

use clap::ValueEnum;
use odeseries::general::Symbolic;
use odeseries::internals::notation::{Notation, Sum};
use odeseries::internals::{Centre, Ending, Terms, point_text};
use odeseries::{Rational, Rationals, Ring};
use odeseries_front::format::{Format, OfSolution, Solution};
use odeseries_front::rings::{Any, Offered};
use odeseries_front::{Failure, Task, each, long_floats};
use pyo3::prelude::*;
use pyo3::types::PyList;

use crate::arithmetic;
use crate::input::{Input, Numbers};
use crate::number::{Exported, Object, bytes, export};
use crate::worker::run;

/// A solution with one unknown.
#[pyclass(frozen, module = "odeseries._native")]
pub struct Series(pub Arc<Any<OfSolution>>);

impl Series {
    pub fn of<R: Offered>(solution: Solution<R>) -> Self {
        Series(Arc::new(R::wrap::<OfSolution>(solution)))
    }
}

/// The name, the variable, the point, whether the coefficients have factorials, and whether they are whole numbers
/// that stand for residues.
type Setting = (String, String, Input, bool, bool);

struct Parts {
    coefficients: std::cell::Cell<Option<(Input, Setting)>>,
    symbols: Option<Vec<String>>,
}

impl Parts {
    fn assemble<R: Offered>(&self, ring: &R) -> Result<Solution<R>, Failure> {
        let (coefficients, (name, variable, point, egf, _)) = self.coefficients.take().expect("a series is made once");
        let (symbols, subject) = (self.symbols.as_deref(), || "a value".into());
        let coefficients = coefficients.value(ring, symbols)?.known(ring, &subject)?.coefficients;
        let centre = Centre::new(ring, &variable, point.value(ring, symbols)?.scalar(ring, &subject)?);
        let unknowns = vec![(name, odeseries::Series::about(ring, coefficients, centre))];
        Ok(Solution { unknowns, variable, egf, modulus: None })
    }

    fn reduced(&self, modulus: &Rational) -> Result<Series, Failure> {
        let mut solution = Solution { modulus: Some(modulus.clone()), ..self.assemble(&Rationals)? };
        solution.unknowns[0].1 = odeseries_front::solve::reduced(&solution.unknowns[0].1, modulus)?;
        Ok(Series::of(solution))
    }
}

impl Task for Parts {
    type Output = Series;

    fn run<R: Offered>(&self, ring: &R) -> Result<Series, Failure> {
        self.assemble(ring).map(Series::of)
    }
}

fn name<R: Exported>(_: &Solution<R>) -> &'static str {
    R::NAME
}

fn numbers<'py, R: Exported>(
    py: Python<'py>,
    solution: &Solution<R>,
    start: usize,
    stop: usize,
) -> PyResult<Bound<'py, PyList>> {
    R::export_all(py, solution.unknowns[0].1.coefficients().get(start..stop).unwrap_or_default())
}

fn formula<R: Ring>(solution: &Solution<R>, notation: Notation, terms: usize, is_series: bool) -> String {
    let series = &solution.unknowns[0].1;
    let (ring, coefficients) = (series.ring(), &series.coefficients()[..terms.min(series.len())]);
    let base = &match notation {
        Notation::Text => series.variable().to_owned(),
        Notation::Latex => odeseries_front::format::latex::base(series, &solution.variable),
    };
    let ending = match (is_series, solution.egf && notation == Notation::Latex) {
        (false, _) => Ending::Polynomial,
        (true, false) => Ending::Series,
        (true, true) => Ending::Exponential,
    };
    let mut text = Terms { ring, coefficients, base, notation, ending }.to_string();
    if terms < series.len() {
        let dots = if notation == Notation::Text { "..." } else { "\\cdots" };
        let order = |terms: usize| {
            let mut order = String::new();
            _ = Sum::new(&mut order, notation).end_at(base, terms as u64);
            order
        };
        _ = match is_series {
            true => {
                text.truncate(text.len() - order(terms).len());
                write!(text, "{dots} + {}", order(series.len()))
            }
            false => write!(text, " + {dots}"),
        };
    }
    text
}

#[pymethods]
impl Series {
    #[new]
    fn new(
        py: Python,
        numbers: &Numbers,
        symbols: Option<Vec<String>>,
        coefficients: Input,
        setting: Setting,
    ) -> PyResult<Self> {
        use odeseries_front::Numbers::{Digits, Modulo};
        let is_whole = setting.4;
        let (numbers, parts) =
            (numbers.0.clone(), Parts { coefficients: Some((coefficients, setting)).into(), symbols });
        run(py, move |_| match &numbers {
            _ if parts.symbols.is_some() => parts.run(&Symbolic::new()),
            Digits(digits) => parts.run(&long_floats(*digits)),
            Modulo(modulus) => match modulus.value().filter(|_| is_whole || !modulus.is_prime()) {
                Some(value) => parts.reduced(value),
                None => numbers.run(&parts),
            },
            _ => numbers.run(&parts),
        })
    }

    fn __len__(&self) -> usize {
        each!(&*self.0, solution => solution.unknowns[0].1.len())
    }

    #[getter]
    fn ring(&self) -> &'static str {
        each!(&*self.0, solution => name(solution))
    }

    /// Its [`Setting`]. Modulo a prime, the point is the small fraction that was typed.
    #[getter]
    fn setting<'py>(&self, py: Python<'py>) -> PyResult<(&str, &str, Object<'py>, bool, bool)> {
        each!(&*self.0, Solution { unknowns, variable, egf, modulus } => {
            let (name, series) = &unknowns[0];
            let (ring, point) = (series.ring(), series.point().unwrap_or_else(|| series.ring().zero()));
            let typed = matches!(*self.0, Any::Word(_) | Any::Long(_)).then(|| point_text(ring, &point).parse().ok());
            let point = typed.flatten().map_or_else(|| export(py, ring, &point), |typed| Rationals::export(py, &typed));
            Ok((name, variable, point?, *egf, modulus.is_some()))
        })
    }

    fn numbers<'py>(&self, py: Python<'py>, start: usize, stop: usize) -> PyResult<Bound<'py, PyList>> {
        each!(&*self.0, solution => numbers(py, solution, start, stop))
    }

    /// Where the coefficients are, if they are words or doubles. They stay there, unchanged, while this object lives.
    #[getter]
    fn address(&self) -> Option<usize> {
        match &*self.0 {
            Any::Word(solution) => Some(solution.unknowns[0].1.coefficients().as_ptr().expose_provenance()),
            Any::Floats(solution) => Some(solution.unknowns[0].1.coefficients().as_ptr().expose_provenance()),
            _ => None,
        }
    }

    /// The first terms, with dots for any others.
    fn formula(&self, py: Python, is_latex: bool, terms: usize, is_series: bool) -> PyResult<String> {
        let (any, notation) = (self.0.clone(), if is_latex { Notation::Latex } else { Notation::Text });
        run(py, move |_| Ok(each!(&*any, solution => formula(solution, notation, terms, is_series))))
    }

    /// What the command prints in this format.
    fn write<'py>(&self, py: Python<'py>, format: String) -> PyResult<Object<'py>> {
        let any = self.0.clone();
        let text = run(py, move |_| {
            let help = "give one of text, list, json, bfile and latex";
            let format = Format::from_str(&format, true)
                .map_err(|_| Failure::usage(format!("there is no format `{format}`"), help))?;
            let mut text = Vec::new();
            format.write(&mut text, &any).expect("a vector takes any bytes");
            Ok(text)
        })?;
        bytes(py, &text)?.call_method0("decode")
    }

    fn apply(&self, py: Python, operation: arithmetic::Operation) -> PyResult<Series> {
        let any = self.0.clone();
        run(py, move |_| each!(&*any, solution => operation.apply(solution)))
    }
}
