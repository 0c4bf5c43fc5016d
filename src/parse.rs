//! Equations compiled at run time, to the same plan as in `ode!`.

use std::sync::Arc;

use odeseries_compiler::{Diagnostic, Form, syntax};

use crate::ode::Code;
use crate::{Error, ErrorKind, Ode, Value};

impl Ode {
    /// Compiles equations and their initial values, written as in the string form of `ode!`.
    ///
    /// ```
    /// use odeseries::{Ode, Zp};
    ///
    /// let y = Ode::parse("y' = y^2; y(0) = 1")?.solve(&Zp::new(101)?, 3)?;
    /// assert_eq!(y.to_string(), "1 + x + x^2 + O(x^3)");
    /// # Ok::<(), odeseries::Error>(())
    /// ```
    ///
    /// # Errors
    /// Whatever is a compile error in `ode!`, with the same message.
    pub fn parse(text: &str) -> Result<Self, Error> {
        Self::parse_with(text, [])
    }

    /// Like [`Ode::parse`], with the names and the values of parameters.
    ///
    /// # Errors
    /// Whatever is a compile error in `ode!`, with the same message.
    pub fn parse_with<'a>(text: &str, parameters: impl IntoIterator<Item = (&'a str, Value)>) -> Result<Self, Error> {
        let (names, values): (Vec<_>, Vec<_>) = parameters.into_iter().unzip();
        let refusal = |kind, diagnostic: Diagnostic| Error::new(kind, diagnostic.render(text));
        let form = syntax::parse(text, &names).and_then(|source| Form::new(text, source));
        let form = form.map_err(|diagnostic| refusal(ErrorKind::Syntax, diagnostic))?;
        planned(form.checked().map_err(|objection| refusal(ErrorKind::InitialValues, objection))?, values)
    }
}

/// The equation of a compiled text, with one value for each of its parameters.
///
/// # Errors
/// It needs a feature that is off.
pub fn planned(form: Form, values: Vec<Value>) -> Result<Ode, Error> {
    let code = match form {
        Form::Differential(plan, _) => Code::Parsed(Arc::new((plan.program(), plan.newton))),
        #[cfg(feature = "generating")]
        Form::Functional(functional) => Code::Functional(Arc::new(functional)),
        #[cfg(not(feature = "generating"))]
        Form::Functional(_) => {
            return Err(Error::new(
                ErrorKind::Syntax,
                "composition, integrals, sums and recurrences have no solver in this build",
            )
            .with_help("turn on the feature `generating` of odeseries"));
        }
    };
    Ok(crate::expansion::bind(Ode::new(code), values))
}
