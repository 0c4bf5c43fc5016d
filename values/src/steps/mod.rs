//! The integrator, as users drive it.

mod run;

use odeseries_plan::Program;
use odeseries_runtime::internals::Progress;
use odeseries_runtime::{Error, Series, Value};
use run::Run;

use crate::doubles::Compiled;
use crate::real::Real;
use crate::step::{State, Step};

/// The first so many terms of each unknown, about the initial point.
type Solver<'a, R> = Box<dyn Fn(usize) -> Result<Vec<Series<R>>, Error> + Send + 'a>;

/// What the steps are made from.
#[doc(hidden)]
pub struct Course<'a, R: Real> {
    pub ring: R,
    pub program: &'a Program,
    pub compiled: Option<Compiled>,
    pub parameters: &'a [Value],
    pub solver: Solver<'a, R>,
    pub to: Value,
    pub progress: Option<&'a Progress>,
}

/// The steps from the initial point to a given time. After an error there are no more.
#[must_use = "steps do nothing until they are taken"]
pub struct Steps<'a, R: Real> {
    course: Result<Course<'a, R>, Error>,
    tolerance: Option<Value>,
    limit: Option<usize>,
    until: Option<usize>,
    run: Option<Run<R>>,
    has_failed: bool,
}

impl<'a, R: Real> Steps<'a, R> {
    #[doc(hidden)]
    pub fn new(course: Result<Course<'a, R>, Error>) -> Self {
        Steps { course, tolerance: None, limit: None, until: None, run: None, has_failed: false }
    }

    /// Sets the error of one step: relative where the values are above 1, and else absolute. By default it is the
    /// ring's unit roundoff.
    pub fn tolerance(self, tolerance: impl Into<Value>) -> Self {
        Steps { tolerance: Some(tolerance.into()), ..self }
    }

    /// Sets the most steps. By default they are 10^7 in `f64`, and fewer in longer floats.
    pub fn limit(self, steps: usize) -> Self {
        Steps { limit: Some(steps), ..self }
    }

    /// Ends early where this one of [`State::values`] first changes its sign.
    pub fn until(self, place: usize) -> Self {
        Steps { until: Some(place), ..self }
    }

    /// Takes all the steps that are left, without keeping their polynomials.
    ///
    /// # Errors
    /// As for `Ode::integrate`.
    pub fn finish(&mut self) -> Result<State<R>, Error> {
        let progress = self.course.as_ref().ok().and_then(|course| course.progress);
        let run = self.run()?;
        while !run.is_over {
            run.step(progress)?;
        }
        Ok(State { time: run.time[0].clone(), values: run.next[..run.machine.flow.shown].to_vec() })
    }

    /// How many steps have been taken.
    pub fn taken(&self) -> usize {
        self.run.as_ref().map_or(0, |run| run.count)
    }

    /// Whether the zero of [`Steps::until`] has been reached.
    pub fn has_met_zero(&self) -> bool {
        self.run.as_ref().is_some_and(|run| run.has_met_zero)
    }

    fn run(&mut self) -> Result<&mut Run<R>, Error> {
        let run = match self.run.take() {
            Some(run) => run,
            None => {
                Run::new(self.course.as_ref().map_err(Clone::clone)?, self.tolerance.as_ref(), self.limit, self.until)?
            }
        };
        Ok(self.run.insert(run))
    }
}

impl<R: Real> Iterator for Steps<'_, R> {
    type Item = Result<Step<R>, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        if self.has_failed {
            return None;
        }
        let progress = self.course.as_ref().ok().and_then(|course| course.progress);
        let step = self.run().and_then(|run| {
            let start = run.time.clone();
            (!run.is_over).then(|| run.step(progress)).transpose().map(|taken| {
                let polynomials = (0..run.machine.flow.shown).map(|column| run.polynomial(column)).collect();
                taken.map(|()| Step { ring: run.machine.ring.clone(), start, end: run.time[0].clone(), polynomials })
            })
        });
        self.has_failed = step.is_err();
        step.transpose()
    }
}
