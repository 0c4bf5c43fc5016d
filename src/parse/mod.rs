//! Equations compiled at run time, to the same plan as in `ode!`.

mod program;
mod replay;

use std::sync::Arc;

use odeseries_compiler::newton::Newton;
use odeseries_compiler::{compile_source, syntax};
use odeseries_runtime::expansion::Program;

use crate::ode::Code;
use crate::{Error, ErrorKind, Ode, Value};
pub(crate) use replay::replay;

#[derive(Debug)]
pub(crate) struct Parsed {
    pub program: Program,
    pub newton: Option<Newton>,
}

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
        match Self::parse_in_ring(text, parameters)? {
            // With no literal value, `initial` may yet settle the choice.
            (ode, Some(objection)) if !ode.program().conditions.is_empty() => Err(objection),
            (ode, _) => Ok(ode),
        }
    }

    /// Like [`Ode::parse_with`], but returns what is wrong with the initial values over Q beside
    /// the equation, since they may hold in the ring.
    #[doc(hidden)]
    pub fn parse_in_ring<'a>(
        text: &str,
        parameters: impl IntoIterator<Item = (&'a str, Value)>,
    ) -> Result<(Self, Option<Error>), Error> {
        Self::parse_defining(text, parameters, &[])
    }

    /// Like [`Ode::parse_in_ring`], with names that stand for the text of an expression.
    #[doc(hidden)]
    pub fn parse_defining<'a>(
        text: &str,
        parameters: impl IntoIterator<Item = (&'a str, Value)>,
        definitions: &[(&str, &str)],
    ) -> Result<(Self, Option<Error>), Error> {
        Self::compile(text, parameters, definitions, true)
    }

    /// [`Ode::parse`] with the optimiser off, to measure what that gains.
    #[doc(hidden)]
    pub fn parse_as_typed(text: &str) -> Result<Self, Error> {
        Self::compile(text, [], &[], false).map(|(ode, _)| ode)
    }

    fn compile<'a>(
        text: &str,
        parameters: impl IntoIterator<Item = (&'a str, Value)>,
        definitions: &[(&str, &str)],
        optimise: bool,
    ) -> Result<(Self, Option<Error>), Error> {
        let (names, values): (Vec<_>, Vec<_>) = parameters.into_iter().unzip();
        let (plan, objection) = syntax::parse_defining(text, &names, definitions)
            .and_then(|source| compile_source(text, source, optimise))
            .map_err(|diagnostic| Error::new(ErrorKind::Syntax, diagnostic.render(text)))?;
        let parsed = Parsed { program: program::program(&plan), newton: plan.newton };
        let ode = crate::expansion::bind(Self::new(Code::Parsed(Arc::new(parsed))), values);
        Ok((ode, objection.map(|objection| Error::new(ErrorKind::InitialValues, objection.render(text)))))
    }
}
