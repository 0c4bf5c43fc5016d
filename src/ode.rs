//! A compiled equation and the values that it is solved with.

use std::sync::Arc;

use odeseries_plan::Program;
use odeseries_plan::newton::Newton;
use odeseries_runtime::internals::{Compiled, Problem, Progress, solve};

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
}

#[derive(Clone, Debug)]
pub(crate) enum Code {
    Expanded(&'static Program, Option<&'static Newton>, Option<&'static Compiled>),
    #[cfg(feature = "parse")]
    Parsed(Arc<(Program, Option<Newton>)>),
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
        }
    }

    /// Gives the initial values `y(0)`, `y'(0)`, … at run time, in place of any from an earlier call.
    pub fn initial(mut self, values: impl IntoIterator<Item = impl Into<Value>>) -> Self {
        self.initial = values.into_iter().map(Into::into).collect();
        self
    }

    /// Changes the value of a parameter. If `name` was not declared, solving returns an error.
    pub fn set(mut self, name: &str, value: impl Into<Value>) -> Self {
        let index = self.program().parameters.iter().position(|declared| declared == name);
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
        self.program().unknowns.iter().map(AsRef::as_ref).collect()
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
        if let Some(name) = &self.undeclared {
            let cure = match self.program().parameters.join(", ") {
                declared if declared.is_empty() => "declare it with the equation".to_owned(),
                declared => format!("set one of those that are declared: {declared}"),
            };
            let message = format!("the equation has no parameter `{name}`; {cure}");
            return Err(Error::new(ErrorKind::Parameter, message));
        }
        let (program, newton, taylor) = self.plan();
        let (parameters, initial, progress) = (&self.parameters, &self.initial, self.progress.as_deref());
        solve(ring, &Problem { program, newton, taylor, parameters, initial, method: self.method, progress }, terms)
    }

    fn program(&self) -> &Program {
        self.plan().0
    }

    fn plan(&self) -> (&Program, Option<&Newton>, Option<&Compiled>) {
        match &self.code {
            Code::Expanded(program, newton, taylor) => (program, *newton, *taylor),
            #[cfg(feature = "parse")]
            Code::Parsed(parsed) => (&parsed.0, parsed.1.as_ref(), None),
        }
    }
}
