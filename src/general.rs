//! Solutions with poles, logarithms, fractional powers and free constants, and the ring of their numbers.
//!
//! ```
//! use odeseries::general::Equation;
//!
//! let bessel = Equation::parse("x^2*y'' + x*y' + (x^2 - 1/4)*y = 0", &[])?.solve(3)?;
//! assert_eq!(bessel.to_string(), "C1*x^(1/2)*(1 - 1/6*x^2 + O(x^3)) + C2*x^(-1/2)*(1 - 1/2*x^2 + O(x^3))");
//! # Ok::<(), odeseries::Error>(())
//! ```

use odeseries_compiler::syntax::{self, Source};
use odeseries_compiler::{Diagnostic, functional};
use odeseries_general::Problem;
pub use odeseries_general::{Exact, Expansion, Family, General, Point, Symbolic};
use odeseries_plan::functional::{Functional, PartId};
use odeseries_runtime::internals::Inspect;

use crate::{Error, ErrorKind, Ring, Value};

/// An equation whose general solution is wanted.
#[derive(Clone, Debug)]
#[must_use = "an equation does nothing until it is solved"]
pub struct Equation {
    functional: Functional,
    leading: Vec<(usize, PartId)>,
    parameters: Vec<Value>,
    field: Symbolic,
    about: Option<Point>,
}

impl Equation {
    /// Reads a text in which these names are symbols. `I` is the imaginary unit, unless it has another meaning.
    ///
    /// # Errors
    /// The text is malformed.
    pub fn parse(text: &str, symbols: &[&str]) -> Result<Self, Error> {
        let (field, refusal) =
            (Symbolic::new(), |diagnostic: Diagnostic| Error::new(ErrorKind::Syntax, diagnostic.render(text)));
        let source = syntax::parse_symbolic(text, &[], symbols, &[]).map_err(refusal)?;
        let mut values: Vec<_> = symbols.iter().map(|name| field.symbol(name).into()).collect();
        values.resize_with(source.parameters.len(), || field.imaginary_unit().into());
        Self::of_source(&source, field, values).map_err(refusal)
    }

    /// The equation of a parsed text, whose parameters have these values.
    #[doc(hidden)]
    pub fn of_source(source: &Source, field: Symbolic, parameters: Vec<Value>) -> Result<Self, Diagnostic> {
        functional::lower(source).map(|(functional, leading)| Equation {
            functional,
            leading,
            parameters,
            field,
            about: None,
        })
    }

    /// The ring of its symbols.
    pub fn ring(&self) -> &Symbolic {
        &self.field
    }

    /// Chooses the point. Without this it is that of the initial values, or 0.
    pub fn about(mut self, point: Point) -> Self {
        self.about = Some(point);
        self
    }

    /// All solutions about the point, exactly, each with `terms` terms.
    ///
    /// # Errors
    /// The solutions have no such expansions, the search for those of a non-linear equation fails, or a limit is passed.
    pub fn solve(&self, terms: usize) -> Result<General<Symbolic>, Error> {
        self.solve_in(&self.field, terms)
    }

    /// The same in floats, or modulo a prime.
    ///
    /// # Errors
    /// As for [`Equation::solve`], or the solutions have a symbol or a root that the ring lacks.
    pub fn solve_in<R: Ring>(&self, ring: &R, terms: usize) -> Result<General<R>, Error> {
        odeseries_general::solve(ring, &self.problem(), terms).map_err(|error| self.field.failure(&[]).unwrap_or(error))
    }

    /// Whether so many exact terms of every solution satisfy the text.
    #[doc(hidden)]
    pub fn check(&self, terms: usize) -> Result<bool, Error> {
        odeseries_general::check(&self.problem(), terms)
    }

    fn problem(&self) -> Problem<'_> {
        let Equation { functional, leading, parameters, field, about } = self;
        Problem { functional, leading, parameters, field, about: about.as_ref() }
    }
}
