//! Equations compiled at run time, to the same plan as in `ode!`.

use std::sync::Arc;

use odeseries_compiler::{Diagnostic, Plan, compile_leniently};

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
        match compile_leniently(text, &names).map_err(|diagnostic| refusal(ErrorKind::Syntax, diagnostic))? {
            // With no literal value, `initial` may yet settle the choice.
            (plan, Some(objection)) if !plan.conditions.is_empty() => Err(refusal(ErrorKind::InitialValues, objection)),
            (plan, _) => Ok(planned(plan, values)),
        }
    }
}

/// The equation of a plan, with one value for each of its parameters.
pub fn planned(plan: Plan, values: Vec<Value>) -> Ode {
    let parsed = (plan.program(), plan.newton);
    crate::expansion::bind(Ode::new(Code::Parsed(Arc::new(parsed))), values)
}
