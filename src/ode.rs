//! A compiled equation and the values that it is solved with.

use std::borrow::Cow;
use std::sync::Arc;

#[cfg(feature = "generating")]
use odeseries_generating as generating;
use odeseries_plan::Program;
use odeseries_plan::newton::Newton;
use odeseries_runtime::internals::{Compiled, Inspect, Problem, Progress, solve};

use crate::{Error, ErrorKind, Method, Ring, Series, Value};

/// Equations that are ready to solve, from [`ode!`](crate::ode) or `Ode::parse`.
///
/// It belongs to no ring, and can be stored, cloned, reused and shared between threads.
#[derive(Clone, Debug)]
#[must_use = "an equation does nothing until it is solved"]
pub struct Ode {
    code: Code,
    pub(crate) parameters: Vec<Value>,
    initial: Vec<Value>,
    method: Method,
    /// The first name given to [`Ode::set`] that is not a parameter.
    undeclared: Option<String>,
    pub(crate) progress: Option<Arc<Progress>>,
    #[cfg(feature = "values")]
    pub(crate) flow: Option<odeseries_values::doubles::Compiled>,
}

#[derive(Clone, Debug)]
pub(crate) enum Code {
    Expanded(&'static Program, Option<&'static Newton>, Option<&'static Compiled>),
    #[cfg(feature = "parse")]
    Parsed(Arc<(Program, Option<Newton>)>),
    #[cfg(feature = "generating")]
    Tabulated(&'static odeseries_plan::functional::Functional),
    #[cfg(all(feature = "generating", feature = "parse"))]
    Functional(Arc<odeseries_plan::functional::Functional>),
}

/// An equation with all its values, as its solver takes it.
pub(crate) enum Posed<'a> {
    Differential(Problem<'a>),
    #[cfg(feature = "generating")]
    Functional(generating::Problem<'a>),
}

impl Ode {
    pub(crate) fn new(code: Code) -> Self {
        Self {
            code,
            parameters: Vec::new(),
            initial: Vec::new(),
            method: Method::Auto,
            undeclared: None,
            progress: None,
            #[cfg(feature = "values")]
            flow: None,
        }
    }

    /// Gives the initial values `y(0)`, `y'(0)`, … at run time, in place of any from an earlier call.
    pub fn initial(mut self, values: impl IntoIterator<Item = impl Into<Value>>) -> Self {
        self.initial = values.into_iter().map(Into::into).collect();
        self
    }

    /// Changes the value of a parameter. If `name` was not declared, solving returns an error.
    pub fn set(mut self, name: &str, value: impl Into<Value>) -> Self {
        let index = self.names().1.iter().position(|declared| declared == name);
        match index {
            Some(index) => self.parameters[index] = value.into(),
            None => self.undeclared = self.undeclared.or_else(|| Some(name.to_owned())),
        }
        self
    }

    /// Chooses the method. Every method that applies gives the same series.
    pub fn method(mut self, method: Method) -> Self {
        self.method = method;
        self
    }

    /// The names of the unknowns, in the order of [`Ode::solve_all`].
    pub fn unknowns(&self) -> Vec<&str> {
        self.names().0.iter().map(AsRef::as_ref).collect()
    }

    /// The first `terms` coefficients of the first unknown.
    ///
    /// # Errors
    /// As for [`Ode::solve_all`].
    pub fn solve<R: Ring>(&self, ring: &R, terms: usize) -> Result<Series<R>, Error> {
        // The parser refuses a text with no unknown.
        Ok(self.solve_all(ring, terms)?.swap_remove(0))
    }

    /// The first `terms` coefficients of every unknown.
    ///
    /// # Errors
    /// The initial values do not determine a solution in `ring`, a divisor vanishes there, or the
    /// solution has fewer than `terms` coefficients there, as it may modulo a small prime. Also
    /// if the estimate of the memory is above what is available, or a fraction would pass 2^22 bits.
    pub fn solve_all<R: Ring>(&self, ring: &R, terms: usize) -> Result<Vec<Series<R>>, Error> {
        self.check_names()?;
        let solution = match self.posed() {
            Posed::Differential(problem) => solve(ring, &problem, terms),
            #[cfg(feature = "generating")]
            Posed::Functional(problem) => generating::solve(ring, &problem, terms),
        };
        solution.map_err(|error| ring.failure(&[]).unwrap_or(error))
    }

    /// Coefficient `n` of the first unknown.
    ///
    /// A recurrence, or an equation that has one, skips the earlier terms: it takes about `√n` operations modulo a
    /// prime, and `log n` with constant coefficients. Any other equation is solved up to `n`.
    ///
    /// ```
    /// use odeseries::{Zp, ode};
    ///
    /// let exponential = ode!("y' = y; y(0) = 1");
    /// assert_eq!(exponential.term(&Zp::new(101)?, 3)?, 17);
    /// # Ok::<(), odeseries::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`Ode::solve_all`].
    pub fn term<R: Ring>(&self, ring: &R, n: usize) -> Result<R::Element, Error> {
        self.check_names()?;
        #[cfg(feature = "generating")]
        if let Some(term) = match self.posed() {
            Posed::Differential(problem) => generating::derived_term(ring, &problem, n)?,
            Posed::Functional(problem) => generating::term(ring, &problem, n)?,
        } {
            return ring.failure(std::slice::from_ref(&term)).map_or(Ok(term), Err);
        }
        Ok(self.solve(ring, n.saturating_add(1))?.into_coefficients().swap_remove(n))
    }

    fn check_names(&self) -> Result<(), Error> {
        let Some(name) = &self.undeclared else { return Ok(()) };
        let cure = match self.names().1.join(", ") {
            declared if declared.is_empty() => "declare it with the equation".to_owned(),
            declared => format!("set one of those that are declared: {declared}"),
        };
        Err(Error::new(ErrorKind::Parameter, format!("the equation has no parameter `{name}`; {cure}")))
    }

    /// The unknowns and the parameters.
    fn names(&self) -> (&[Cow<'static, str>], &[Cow<'static, str>]) {
        match self.posed() {
            Posed::Differential(Problem { program, .. }) => (&program.unknowns, &program.parameters),
            #[cfg(feature = "generating")]
            Posed::Functional(generating::Problem { functional, .. }) => (&functional.unknowns, &functional.parameters),
        }
    }

    pub(crate) fn posed(&self) -> Posed<'_> {
        let (parameters, initial, method, progress) =
            (&self.parameters, &self.initial, self.method, self.progress.as_deref());
        let differential = |program, newton, taylor| {
            Posed::Differential(Problem { program, newton, taylor, parameters, initial, method, progress })
        };
        #[cfg(feature = "generating")]
        let functional =
            |functional| Posed::Functional(generating::Problem { functional, parameters, initial, method, progress });
        match &self.code {
            Code::Expanded(program, newton, taylor) => differential(*program, *newton, *taylor),
            #[cfg(feature = "parse")]
            Code::Parsed(parsed) => differential(&parsed.0, parsed.1.as_ref(), None),
            #[cfg(feature = "generating")]
            Code::Tabulated(tables) => functional(*tables),
            #[cfg(all(feature = "generating", feature = "parse"))]
            Code::Functional(tables) => functional(tables),
        }
    }
}
