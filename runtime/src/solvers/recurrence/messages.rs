//! Why an equation has no series, or more than one, in the user's own names.

use super::System;
use crate::ring::Inspect;
use crate::ring::refusals;
use crate::ring::scalars::falling;
use crate::{Error, ErrorKind, Ring};

/// Why a solver stopped.
pub(crate) enum Failure {
    /// No series begins like this, so even the coefficients found so far mean nothing.
    Contradiction(Error),
    /// The coefficients found so far stand, but the next cannot be told.
    Stuck(Error),
    /// The same, where the next has not been determined and may be free.
    Open(Error, Open),
    /// The base of a root, or a divisor within a function, vanishes at the point.
    Vanishing(Error),
}

/// A derivative of one of the user's unknowns that has not been determined.
#[derive(Clone, Copy)]
pub(crate) struct Open {
    pub unknown: usize,
    pub order: usize,
    /// How many terms can be had without it.
    pub terms: usize,
}

/// What the image of a system over the rationals says of a value that it knows only as a residue.
#[derive(Clone, Copy)]
#[cfg_attr(not(feature = "big"), expect(dead_code, reason = "only the rationals have images"))]
pub enum Quotes {
    /// The small fraction that it seems to be, which other primes must confirm.
    Residues,
    /// Only that it is not zero.
    Nothing,
}

impl From<Failure> for Error {
    fn from(failure: Failure) -> Error {
        match failure {
            Failure::Contradiction(error)
            | Failure::Stuck(error)
            | Failure::Open(error, _)
            | Failure::Vanishing(error) => error,
        }
    }
}

impl<R: Ring> System<'_, R> {
    /// `" modulo p"`, if the user chose a prime.
    fn modulo(&self) -> String {
        if self.original.is_some() { String::new() } else { refusals::modulo(self.ring) }
    }

    /// A number that was computed.
    pub(super) fn describe(&self, value: &R::Element) -> String {
        match self.original {
            Some((_, Quotes::Nothing)) if !self.ring.is_zero(value) => "a number other than 0".into(),
            _ => self.ring.describe(value),
        }
    }

    /// The expansion point.
    pub fn point(&self) -> String {
        if let Some((point, _)) = &self.original {
            return point.clone();
        }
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
        if self.program.unknowns.len() > self.rewriting.unknowns {
            return self.none_found();
        }
        let (equation, modulo, value) = (self.equation(equation), self.modulo(), self.describe(value));
        let has_values = self.given.iter().flatten().any(Option::is_some);
        if order == 0 && self.divisors.is_empty() && !self.rewriting.has_lost_power && has_values {
            let message = format!(
                "the initial values do not satisfy {equation}{modulo}: at {} its sides differ by {value}",
                self.place()
            );
            return Error::new(ErrorKind::InitialValues, message)
                .with_help("correct them, or leave out those that the equation determines");
        }
        let cleared = match (self.divisors.is_empty(), self.rewriting.has_lost_power) {
            (true, false) => "",
            (true, true) => " with each factor taken once",
            (false, false) => " with its denominators cleared",
            (false, true) => " with its denominators cleared and each factor taken once",
        };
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

    /// A contradiction that rests on what the added unknowns assume.
    pub(super) fn none_found(&self) -> Error {
        let assumption = match self.rewriting.radicals[..] {
            [] => "the arguments of its functions are finite there",
            _ => "its roots and the arguments of its functions are finite there, and no even root is negative",
        };
        let message = format!(
            "no series was found at {}{}: the equation has none for which {assumption}",
            self.place(),
            self.modulo()
        );
        Error::new(ErrorKind::NoSeries, message).with_help(
            "check the initial values; if the solution has a pole, a logarithm or a root here, expand about another point",
        )
    }

    /// Whether a derivative of this order tells its coefficient, as it does below the characteristic.
    pub(super) fn can_give(&self, order: usize) -> bool {
        self.ring.characteristic().is_none() || !self.ring.is_zero(&falling(self.ring, order, order))
    }

    /// A derivative has not been determined. It `is_free` if that is proved, and `value` is one that leads on.
    pub(super) fn open(&self, Open { unknown, order, terms }: Open, is_free: bool, value: Option<i64>) -> Error {
        let (name, modulo) = (self.name(unknown, order), self.modulo());
        let message = match is_free {
            true => format!("{name} is free: the equation does not determine it{modulo}"),
            false => format!("{name} is not given, and the search could not find it from the equation{modulo}"),
        };
        let give = value.filter(|_| self.can_give(order)).map(|value| format!("give it, as in `{name} = {value}`"));
        let may_blame = !self.can_give(order) || terms > 0 && self.may_blame_modulus(order);
        let fewer = (terms > 0 && (may_blame || !is_free)).then(|| format!("ask for at most {terms} terms"));
        let cures = Vec::from_iter(give.into_iter().chain(fewer).chain(may_blame.then(|| "use a larger prime".into())));
        Error::new(ErrorKind::InitialValues, message).with_help(match cures[..] {
            [] => format!("give a value of {name} that fits the equation, or expand about another point"),
            _ => cures.join("; or "),
        })
    }

    /// The search cannot divide by `order`, and has found so many terms.
    pub(super) fn prime_stops(&self, order: usize, terms: usize) -> Error {
        if terms >= order {
            return refusals::too_many_terms(self.ring, order);
        }
        let message = format!("the search gave up{} after {terms} terms: it would divide by {order}", self.modulo());
        let fewer = if terms > 0 { format!("ask for at most {terms} terms, or ") } else { String::new() };
        Error::new(ErrorKind::TooManyTerms, message).with_help(format!("{fewer}use a larger prime"))
    }

    /// Where a given derivative lies beyond the terms that exist, asking for fewer is no cure.
    pub fn blame_late_value(&self, error: Error) -> Error {
        let last = self.given.iter().zip(&self.orders).enumerate().filter(|(_, (given, top))| given.len() > **top + 1);
        match last.map(|(unknown, (given, _))| (given.len() - 1, unknown)).max() {
            Some((order, unknown)) if error.kind() == ErrorKind::TooManyTerms && !self.can_give(order) => {
                let name = self.name(unknown, order);
                Error::new(error.kind(), format!("{name} lies beyond the terms that exist{}", self.modulo()))
                    .with_help(format!("leave {name} out, or use a larger prime"))
            }
            _ => error,
        }
    }

    /// Only so many terms of a candidate are proved to be those of the solution.
    pub(super) fn unconfirmed(&self, terms: usize) -> Error {
        let message = format!("the search gave up after {terms} terms: branches that coincide so far may part there");
        Error::new(ErrorKind::Limit, message).with_help(format!("ask for at most {terms} terms"))
    }

    /// Leaves out the numbers of an error that counts terms in a root of the variable.
    pub(super) fn in_users_terms(&self, error: Error) -> Error {
        if self.rewriting.stride == 1 || !matches!(error.kind(), ErrorKind::TooManyTerms | ErrorKind::Modulus) {
            return error;
        }
        let message =
            format!("the series cannot be found{}: a root at {} calls for a larger prime", self.modulo(), self.place());
        Error::new(error.kind(), message).with_help("use a larger prime")
    }

    /// Whether the prime is so small that it may divide the polynomial in `order` that a recurrence divides by.
    pub(super) fn may_blame_modulus(&self, order: usize) -> bool {
        let reach = (order as f64 + 2.0).powi(self.orders.iter().sum::<usize>().min(64) as i32);
        order > 0 && self.original.is_none() && self.ring.characteristic().is_some_and(|p| p.to_f64() <= 4.0 * reach)
    }

    /// A contradiction that appears when `terms` coefficients are known.
    ///
    /// A small prime may have caused it only if that order `is_open`: if it involves a later coefficient, whose
    /// factor may have vanished. Otherwise the known terms themselves fail.
    pub(super) fn failure(&self, error: Error, terms: usize, is_open: bool) -> Failure {
        if !is_open || !self.may_blame_modulus(terms) {
            return Failure::Contradiction(error);
        }
        let message = format!("only {terms} terms exist{}: the next coefficient would divide by zero", self.modulo());
        Failure::Stuck(
            Error::new(ErrorKind::TooManyTerms, message)
                .with_help(format!("ask for at most {terms} terms, or try a larger prime")),
        )
    }

    /// The solver has no series for a part of the equation, which proves nothing of the whole.
    pub(super) fn not_analytic(&self, what: &str) -> Error {
        let (place, modulo) = (self.place(), self.modulo());
        let message = format!("no series was found at {place}{modulo}: {what} is taken at a singular value");
        Error::new(ErrorKind::NoSeries, message)
            .with_help("change the initial values, expand about another point, or rewrite the equation without it")
    }

    pub(super) fn short_parameter(&self, index: usize) -> Error {
        let (name, terms) =
            (&self.program.parameters[index], self.parameters[index].coefficients.len() / self.rewriting.stride);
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
                "no series was found at {}{}: a denominator is zero in every term that was computed",
                self.place(),
                self.modulo()
            ),
        )
        .with_help("change the initial values, or multiply the equation through if that solution is meant")
    }
}
