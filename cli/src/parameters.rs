//! `--set NAME=VALUE`.

use std::path::Path;
use std::sync::Arc;

use odeseries::general::{Exact, Symbolic};
use odeseries::internals::{Progress, planned, watched};
use odeseries::{Error, ErrorKind, Ode, Ring, Value};
use odeseries_compiler::Form;
use odeseries_compiler::syntax::{self, Expression, Source};

use crate::coefficients::{self, Coefficient, Point};
use crate::failure::Failure;
use crate::progress::{self, Stage};

#[derive(clap::Args)]
pub struct Settings {
    /// Give a parameter a number, a polynomial in the variable, or @FILE of coefficients
    #[arg(long = "set", value_name = "NAME=VALUE", value_parser = setting)]
    settings: Vec<(String, String)>,
}

fn setting(text: &str) -> Result<(String, String), &'static str> {
    match text.split_once('=').map(|(name, value)| (name.trim(), value.trim())) {
        Some((name, value)) if !name.is_empty() && !matches!(value, "" | "@") => Ok((name.into(), value.into())),
        _ => Err("write a name and a value, as in a=3, f=1+x^2 or f=@terms.txt"),
    }
}

/// The values of the parameters, with the files read.
#[derive(Default)]
pub struct Parameters<'a> {
    /// Names and the expressions that they stand for.
    pub definitions: Vec<(&'a str, &'a str)>,
    /// Names and the first coefficients of their series, in the order of [`Source::parameters`].
    pub series: Vec<(&'a str, Vec<Coefficient>)>,
    /// The points that their files name.
    pub points: Vec<Point>,
    /// The ring of the symbols, if there may be any.
    pub field: Option<Symbolic>,
    /// Their names, which follow those of the series in [`Source::parameters`].
    pub symbols: &'a [String],
}

impl Settings {
    pub fn read(&self, ring: &impl Ring) -> Result<Parameters<'_>, Failure> {
        let mut parameters = Parameters::default();
        for (index, (name, value)) in self.settings.iter().enumerate() {
            if self.settings[..index].iter().any(|(earlier, _)| earlier == name) {
                return Err(Failure::usage(format!("`{name}` is set twice"), "remove one --set"));
            }
            match value.strip_prefix('@') {
                Some(path) => {
                    let (terms, point) = coefficients::read(Path::new(path), ring, false)?;
                    parameters.series.push((name, terms));
                    parameters.points.push(point);
                }
                None => parameters.definitions.push((name, value)),
            }
        }
        Ok(parameters)
    }
}

impl Parameters<'_> {
    /// The parsed text, with the definitions written out.
    pub fn source(&self, text: &str) -> Result<Source, Failure> {
        let names: Vec<_> = self.series.iter().map(|&(name, _)| name).collect();
        let symbols: Vec<_> = self.symbols.iter().map(String::as_str).collect();
        let source = match self.field {
            Some(_) => syntax::parse_symbolic(text, &names, &symbols, &self.definitions),
            None => syntax::parse_defining(text, &names, &self.definitions),
        };
        let source = source.map_err(|mut error| {
            // The parser serves the library too, and knows nothing of options.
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
            Failure::at(error, text)
        })?;
        if let Some(name) = source.factors.first().and_then(|name| text.get(name.clone())) {
            let (variable, name) = (&source.variable, name.trim_end_matches('\''));
            crate::output::note(&format!(
                "note: the bracket after `{name}` is a factor; for a composition, put it right after the name, and write {name}({variable}) somewhere too"
            ));
        }
        let names = [names, symbols].concat();
        let is_used = |index| source.expressions.iter().any(|(part, _)| *part == Expression::Parameter(index));
        match (0..names.len()).find(|&index| !is_used(index)) {
            Some(index) => Err(Failure::new(
                format!(
                    "`{}` is {}, but is not in the equation",
                    names[index],
                    if index < self.series.len() { "given a value" } else { "a symbol" }
                ),
                "correct the name, or leave the value out",
            )),
            None => Ok(source),
        }
    }

    /// The value of a parameter that is no series: a symbol, or after those the imaginary unit.
    pub fn symbol(&self, index: usize) -> Option<Exact> {
        let (field, place) = (self.field.as_ref()?, index.checked_sub(self.series.len())?);
        Some(self.symbols.get(place).map_or_else(|| field.imaginary_unit(), |name| field.symbol(name)))
    }

    /// One for each parameter of `source`.
    pub fn values(&self, source: &Source) -> Vec<Value> {
        let series = |index: usize| Value::series(self.series[index].1.iter().map(|c| c.value.clone()));
        (0..source.parameters.len())
            .map(|index| self.symbol(index).map_or_else(|| series(index), Value::from))
            .collect()
    }

    /// The number that an option's `text` stands for, which may have these parameters' symbols.
    pub fn constant<R: Ring>(&self, ring: &R, text: &str) -> Option<R::Element> {
        let own = Parameters { field: self.field.clone(), symbols: self.symbols, ..Parameters::default() };
        let (formula, symbols) = (format!("constant = {text}"), Vec::from_iter(own.symbols.iter().map(String::as_str)));
        let source = match own.field {
            Some(_) => syntax::parse_symbolic(&formula, &[], &symbols, &[]).ok()?,
            None => syntax::parse(&formula, &[]).ok()?,
        };
        let is_number =
            source.unknowns.len() == 1 && source.expressions.iter().all(|(part, _)| *part != Expression::Variable);
        own.solve(&formula, is_number.then_some(source)?, |ode| ode.term(ring, 0)).ok()
    }

    /// Compiles the `source` of `text` and runs `solve` on it.
    ///
    /// Initial values may fit in one ring alone. If they fit there no better, the error over Q has a caret.
    pub fn solve<T>(
        &self,
        text: &str,
        source: Source,
        solve: impl FnOnce(Ode) -> Result<T, Error>,
    ) -> Result<T, Failure> {
        self.run("solving".into(), text, source, solve)
    }

    /// The same, in any stage.
    pub fn run<T>(
        &self,
        stage: Stage,
        text: &str,
        source: Source,
        solve: impl FnOnce(Ode) -> Result<T, Error>,
    ) -> Result<T, Failure> {
        let values = self.values(&source);
        let (mut form, progress) = (compile(text, source)?, Arc::<Progress>::default());
        let over_rationals = if let Form::Differential(_, objection) = &mut form { objection.take() } else { None };
        let ode = watched(planned(form, values)?, progress.clone());
        let outcome = progress::during(stage, Some(&progress), || solve(ode));
        if let (Ok(_), Some(convention)) = (&outcome, progress.convention()) {
            crate::output::note(&format!("note: {convention}"));
        }
        outcome.map_err(|error| {
            let is_about_options =
                matches!(error.kind(), ErrorKind::Method | ErrorKind::TooManyTerms | ErrorKind::Limit);
            over_rationals.filter(|_| !is_about_options).map_or_else(
                || error.into(),
                |objection| Failure::at(objection, text).of_kind(ErrorKind::InitialValues),
            )
        })
    }
}

pub fn compile(text: &str, source: Source) -> Result<Form, Failure> {
    Form::new(text, source).map_err(|error| Failure::at(error, text))
}
