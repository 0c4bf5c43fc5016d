//! From an equation to its values, and to coefficients whose digits are settled.

use odeseries_values::{Course, Real, Settled, State, Steps, settle};

use crate::ode::Posed;
use crate::{Error, Ode, Value};

impl Ode {
    /// The solution where the variable is `to`, by a Taylor integrator.
    ///
    /// ```
    /// use odeseries::{Floats, ode};
    ///
    /// let end = ode!("y'' = -y; y(0) = 0; y'(0) = 1").integrate(&Floats, 100)?;
    /// assert!((end.values()[0] - 100f64.sin()).abs() < 1e-14);
    /// # Ok::<(), odeseries::Error>(())
    /// ```
    ///
    /// # Errors
    /// There is no series at the initial point, a parameter is a series, the solution meets a singularity on the
    /// way, or the limit on steps is reached.
    pub fn integrate<R: Real>(&self, ring: &R, to: impl Into<Value>) -> Result<State<R>, Error> {
        self.steps(ring, to).finish()
    }

    /// The steps of [`Ode::integrate`] one by one, each with its polynomials.
    pub fn steps<R: Real>(&self, ring: &R, to: impl Into<Value>) -> Steps<'_, R> {
        let own = ring.clone();
        Steps::new(match self.posed() {
            Posed::Differential(problem) => Ok(Course {
                ring: ring.clone(),
                program: problem.program,
                compiled: self.flow,
                parameters: problem.parameters,
                solver: Box::new(move |terms| self.solve_all(&own, terms)),
                to: to.into(),
                progress: problem.progress,
            }),
            #[cfg(feature = "generating")]
            Posed::Functional(_) => {
                Err(Error::new(crate::ErrorKind::Method, "only a differential or algebraic equation can be integrated")
                    .with_help("differentiate it to remove an integral, or solve it as a series"))
            }
        })
    }

    /// The first `terms` coefficients of every unknown to so many `digits`, however many are lost on the way.
    ///
    /// The working precision rises until two solutions agree. If that would take too long, the result says how many
    /// terms are settled.
    ///
    /// # Errors
    /// As for [`Ode::solve_all`], or `digits` is not from 1 to 10 000.
    pub fn solve_settled(&self, digits: usize, terms: usize) -> Result<Settled, Error> {
        settle(digits, terms, |ring| self.solve_all(ring, terms))
    }
}
