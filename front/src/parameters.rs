//! The names that a text may use beside its unknowns.

use std::any::Any;

use odeseries::general::{Exact, Symbolic};
use odeseries::{ErrorKind, Ring, Value};
use odeseries_compiler::Diagnostic;
use odeseries_compiler::syntax::{self, Expression, Source};

use crate::coefficients::{Given, Provenance};
use crate::failure::Failure;

#[derive(Clone, Default)]
pub struct Parameters {
    /// Names and the expressions that they stand for.
    pub definitions: Vec<(String, String)>,
    /// Names and their values, in the order of [`Source::parameters`].
    pub values: Vec<(String, Given)>,
    /// The names that stay letters, which follow those. If there is a list, even an empty one, `I` is a number.
    pub symbols: Option<Vec<String>>,
}

impl Parameters {
    fn names(&self) -> [Vec<&str>; 2] {
        [self.values.iter().map(|(name, _)| &**name).collect(), self.symbols.iter().flatten().map(|n| &**n).collect()]
    }

    /// The parsed text, with the definitions written out.
    pub(crate) fn parse(&self, text: &str) -> Result<Source, Failure> {
        let [names, symbols] = self.names();
        let definitions: Vec<_> = self.definitions.iter().map(|(name, value)| (&**name, &**value)).collect();
        let source = match self.symbols {
            Some(_) => syntax::parse_symbolic(text, &names, &symbols, &definitions),
            None => syntax::parse_defining(text, &names, &definitions),
        };
        source.map_err(|error| Failure::syntax(with_options(error, text), text))
    }

    /// Refuses a name that `source` does not use.
    pub(crate) fn check_use(&self, source: &Source) -> Result<(), Failure> {
        let names = self.names().concat();
        let is_used = |index| source.expressions.iter().any(|(part, _)| *part == Expression::Parameter(index));
        let Some(index) = (0..names.len()).find(|&index| !is_used(index)) else { return Ok(()) };
        let role = if index < self.values.len() { "given a value" } else { "a symbol" };
        let cause = format!("`{}` is {role}, but is not in the equation", names[index]);
        Err(Failure::new(cause, "correct the name, or leave the value out").of_kind(ErrorKind::Parameter))
    }

    /// The parameter of this index in a `ring` of symbols, if it is a symbol or, after those, the imaginary unit.
    pub(crate) fn symbol(&self, ring: &impl Ring, index: usize) -> Option<Exact> {
        let field: &Symbolic = (ring as &dyn Any).downcast_ref()?;
        let name = self.symbols.as_ref()?.get(index.checked_sub(self.values.len())?);
        Some(name.map_or_else(|| field.imaginary_unit(), |name| field.symbol(name)))
    }

    /// The value of each parameter of `source`. Only a `ring` of symbols has one for a symbol.
    pub(crate) fn values_in(&self, ring: &impl Ring, source: &Source) -> Vec<Value> {
        let value = |index| match self.values.get(index) {
            Some((_, given)) => Given::clone(given).value,
            None => self.symbol(ring, index).map_or_else(|| Value::element(()), Value::from),
        };
        (0..source.parameters.len()).map(value).collect()
    }

    pub(crate) fn files(&self) -> impl Iterator<Item = &Provenance> {
        self.values.iter().filter_map(|(_, given)| given.provenance.as_ref())
    }
}

/// The parser serves the library too, and knows nothing of options.
fn with_options(mut error: Diagnostic, text: &str) -> Diagnostic {
    let name = text.get(error.span.clone()).filter(|_| error.message.starts_with("undeclared name"));
    error.help = error.help.map(|help| {
        let help = match name {
            Some(syntax::UNIT) => format!("{help}; for the imaginary unit, use solve --algebraic"),
            Some(name) => format!("{help}; to keep it as a letter, use solve --symbols {name}"),
            None => help,
        };
        help.replace("as a parameter", "as a parameter with --set NAME=VALUE")
            .replace("as a whole number", "as a whole number, or give its name one with --set NAME=VALUE")
    });
    error
}
