//! Why an equation has no series, or more than one, in the user's own names.

use super::System;
use crate::ring::Inspect;
use crate::ring::refusals::modulo;
use crate::{Error, ErrorKind, Ring};

/// Why a solver stopped.
pub(crate) enum Failure {
    /// No series begins like this, so even the coefficients found so far mean nothing.
    Contradiction(Error),
    /// The coefficients found so far stand, but the next cannot be told.
    Stuck(Error),
}

impl From<Failure> for Error {
    fn from(failure: Failure) -> Error {
        match failure {
            Failure::Contradiction(error) | Failure::Stuck(error) => error,
        }
    }
}

impl<R: Ring> System<'_, R> {
    /// The expansion point.
    pub fn point(&self) -> String {
        let value = self.program.point.and_then(|id| self.origins[id as usize].as_ref());
        value.map_or_else(|| "0".into(), |value| self.ring.describe(value))
    }

    /// An initial value as it would be typed: `y''(0)`.
    pub fn name(&self, unknown: usize, order: usize) -> String {
        let (name, point) = (&self.program.unknowns[unknown], self.point());
        match order {
            ..=8 => format!("{name}{}({point})", "'".repeat(order)),
            _ => format!("diff({name}, {}, {order})({point})", self.program.variable),
        }
    }

    fn equation(&self, index: usize) -> String {
        if self.program.equations.len() == 1 { "the equation".into() } else { format!("equation {}", index + 1) }
    }

    pub(super) fn place(&self) -> String {
        format!("{} = {}", self.program.variable, self.point())
    }

    /// The coefficient of degree `order` of an equation's residual is `value`, whatever else is chosen.
    pub(super) fn contradiction(&self, equation: usize, order: usize, value: &R::Element) -> Error {
        let (equation, modulo, value) = (self.equation(equation), modulo(self.ring), self.ring.describe(value));
        let has_values = self.given.iter().flatten().any(Option::is_some);
        if order == 0 && self.divisors.is_empty() && has_values {
            let message = format!(
                "the initial values do not satisfy {equation}{modulo}: at {} its sides differ by {value}",
                self.place()
            );
            return Error::new(ErrorKind::InitialValues, message)
                .with_help("correct them, or leave out those that the equation determines");
        }
        let cleared = if self.divisors.is_empty() { "" } else { " with its denominators cleared" };
        let message = format!(
            "no power series at {} fits{modulo}: {equation}{cleared} fails at order {order}, where its sides differ by {value}",
            self.place()
        );
        Error::new(ErrorKind::NoSeries, message).with_help(if has_values {
            "check the initial values; if the solution has a pole, a logarithm or a root here, expand about another point"
        } else {
            "if the solution has a pole, a logarithm or a root here, expand about another point"
        })
    }

    /// The equation does not determine this coefficient.
    pub(super) fn free(&self, unknown: usize, order: usize) -> Error {
        let name = self.name(unknown, order);
        let error = Error::new(
            ErrorKind::InitialValues,
            format!("{name} is free: the equation does not determine it{}", modulo(self.ring)),
        );
        match order > self.top_order() && self.may_blame_modulus(order) {
            true => error.with_help(format!(
                "give it, as in `{name} = 1`; or ask for at most {order} terms, or use a larger prime"
            )),
            false => error.with_help(format!("give it, as in `{name} = 1`")),
        }
    }

    /// Whether the prime is so small that it may divide the polynomial in `order` that a recurrence divides by.
    pub(super) fn may_blame_modulus(&self, order: usize) -> bool {
        let reach = (order as f64 + 2.0).powi(self.orders.iter().sum::<usize>().min(64) as i32);
        order > 0 && self.ring.characteristic().is_some_and(|p| p.to_f64() <= 4.0 * reach)
    }

    /// A contradiction that appears when `terms` coefficients are known.
    ///
    /// A small prime may have caused it only if that order `is_open`: if it involves a later coefficient, whose
    /// factor may have vanished. Otherwise the known terms themselves fail.
    pub(super) fn failure(&self, error: Error, terms: usize, is_open: bool) -> Failure {
        if !is_open || !self.may_blame_modulus(terms) {
            return Failure::Contradiction(error);
        }
        let message =
            format!("only {terms} terms exist{}: the next coefficient would divide by zero", modulo(self.ring));
        Failure::Stuck(
            Error::new(ErrorKind::TooManyTerms, message)
                .with_help(format!("ask for at most {terms} terms, or try a larger prime")),
        )
    }

    pub(super) fn not_analytic(&self, what: &str) -> Error {
        let message = format!(
            "no power series at {} fits{}: {what} is taken at a singular value",
            self.place(),
            modulo(self.ring)
        );
        Error::new(ErrorKind::NoSeries, message)
            .with_help("expand about another point, or rewrite the equation without it, by squaring for instance")
    }

    pub(super) fn short_parameter(&self, index: usize) -> Error {
        let (name, terms) = (&self.program.parameters[index], self.parameters[index].coefficients.len());
        Error::new(
            ErrorKind::Parameter,
            format!("the series `{name}` has only {terms} terms, and the solution needs more"),
        )
        .with_help("give more of its terms, or ask for fewer")
    }

    pub(super) fn zero_divisor(&self) -> Error {
        Error::new(
            ErrorKind::NoSeries,
            format!(
                "no power series at {} fits{}: a denominator would be zero throughout",
                self.place(),
                modulo(self.ring)
            ),
        )
        .with_help("change the initial values, or multiply the equation through if that solution is meant")
    }
}
