//! A text that has been read, and can be solved again and again.

use std::sync::{Arc, OnceLock};

use odeseries::internals::{Progress, bind, planned, watched};
use odeseries::{Error, ErrorKind, Ode, Ring, Series};
use odeseries_compiler::syntax::{Expression, Source};
use odeseries_compiler::{Diagnostic, Form};

use crate::audience::{Audience, Silence, Stage};
use crate::failure::Failure;
use crate::parameters::Parameters;

pub struct Problem {
    pub text: String,
    pub parameters: Parameters,
    pub source: Source,
    /// The equation without its parameters' values, and why its initial values do not fit over Q, if they do not.
    compiled: OnceLock<(Ode, Option<Diagnostic>)>,
}

impl Problem {
    pub fn read(text: String, parameters: Parameters, audience: &dyn Audience) -> Result<Self, Failure> {
        let source = parameters.parse(&text)?;
        if let Some(name) = source.factors.first().and_then(|name| text.get(name.clone())) {
            let (variable, name) = (&source.variable, name.trim_end_matches('\''));
            audience.note(format!(
                "the bracket after `{name}` is a factor; for a composition, put it right after the name, and write {name}({variable}) somewhere too"
            ));
        }
        parameters.check_use(&source)?;
        Ok(Problem { text, parameters, source, compiled: OnceLock::new() })
    }

    /// The number that a `formula` stands for. It may have the `symbols` of a ring that has any.
    pub fn constant<R: Ring>(ring: &R, symbols: Option<&[String]>, formula: &str) -> Option<R::Element> {
        let parameters = Parameters { symbols: symbols.map(<[_]>::to_vec), ..Parameters::default() };
        let text = format!("constant = {formula}");
        let source = parameters.parse(&text).ok()?;
        if source.unknowns.len() > 1 || source.expressions.iter().any(|(part, _)| *part == Expression::Variable) {
            return None;
        }
        Problem { text, parameters, source, compiled: OnceLock::new() }
            .solve(ring, &Silence, |ode| ode.term(ring, 0))
            .ok()
    }

    /// The same about a point, for a text that names none.
    pub(crate) fn about(&self, point: f64) -> Self {
        let (mut source, size) = (self.source.clone(), point.abs().to_string());
        let places = size.split_once('.').map_or(0, |(_, places)| places.len());
        let number = Expression::Number { digits: size.replace('.', ""), exponent: -(places as i32) };
        let place = source.expressions.len();
        source.expressions.extend([number, Expression::Sum(vec![(point < 0.0, place)])].map(|part| (part, 0..0)));
        source.point = Some(place + 1);
        Problem { text: self.text.clone(), parameters: self.parameters.clone(), source, compiled: OnceLock::new() }
    }

    pub fn form(&self) -> Result<Form, Failure> {
        Form::new(&self.text, self.source.clone()).map_err(|error| Failure::syntax(error, &self.text))
    }

    fn compiled(&self) -> Result<&(Ode, Option<Diagnostic>), Failure> {
        if let Some(compiled) = self.compiled.get() {
            return Ok(compiled);
        }
        let mut form = self.form()?;
        let objection = if let Form::Differential(_, objection) = &mut form { objection.take() } else { None };
        let ode = planned(form, Vec::new())?;
        Ok(self.compiled.get_or_init(|| (ode, objection)))
    }

    /// Runs `solve` on the equation, with its parameters' values in `ring`.
    pub(crate) fn solve<T>(
        &self,
        ring: &impl Ring,
        audience: &dyn Audience,
        solve: impl FnOnce(Ode) -> Result<T, Error>,
    ) -> Result<T, Failure> {
        self.run("solving".into(), ring, audience, solve)
    }

    /// The same, in any stage.
    ///
    /// Initial values may fit in one ring alone. If they fit there no better, the error over Q has a caret.
    pub(crate) fn run<T>(
        &self,
        stage: Stage,
        ring: &impl Ring,
        audience: &dyn Audience,
        solve: impl FnOnce(Ode) -> Result<T, Error>,
    ) -> Result<T, Failure> {
        self.parameters.files().for_each(|file| file.caveats(ring, false, audience));
        let ((ode, over_rationals), progress) = (self.compiled()?, Arc::<Progress>::default());
        let ode = watched(bind(ode.clone(), self.parameters.values_in(ring, &self.source)), progress.clone());
        let outcome = audience.during(stage, Some(&progress), || solve(ode));
        if let (Ok(_), Some(convention)) = (&outcome, progress.convention()) {
            audience.note(convention.into());
        }
        outcome.map_err(|error| match (over_rationals, error.kind()) {
            (None, _) | (_, ErrorKind::Method | ErrorKind::TooManyTerms | ErrorKind::Limit) => error.into(),
            (Some(objection), _) => Failure::at(objection.clone(), &self.text).of_kind(ErrorKind::InitialValues),
        })
    }

    /// Notes each file that names another point than that of the `solution`.
    pub(crate) fn compare_points<R: Ring>(&self, solution: &Series<R>, audience: &dyn Audience) {
        self.parameters.files().for_each(|file| file.compare(solution, audience));
    }
}
