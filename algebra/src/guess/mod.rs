//! From the first terms of a series to an equation that it satisfies.

mod equation;
mod lift;
mod order_basis;
mod search;
mod shape;

use std::any::Any;
use std::fmt;

use odeseries_runtime::{Rationals, Ring, Series};

use equation::Equation;
pub use shape::EquationKind;
use shape::{Products, Shape};

/// An equation in `x` and `y` that fits every given term. It prints in the language of `ode!`.
#[derive(Clone, Debug)]
pub struct Guess<'a, R: Ring> {
    y: &'a Series<R>,
    kind: EquationKind,
    equation: Equation<R>,
    terms_used: usize,
}

impl<R: Ring> Guess<'_, R> {
    /// The class in which the equation was found.
    pub fn kind(&self) -> EquationKind {
        self.kind
    }

    /// The highest derivative in the equation, or the first index at which a recurrence holds.
    pub fn order(&self) -> usize {
        self.equation.order()
    }

    /// How many non-zero terms agree that served neither to find the equation nor as one of
    /// `initial_values`, unless they are too few to confirm it.
    pub fn spare_terms(&self, initial_values: usize) -> Option<usize> {
        let spare = search::spare(self.y, self.terms_used.max(initial_values));
        (spare >= search::spare_needed(self.y.ring())).then_some(spare)
    }

    /// The equation, followed by the values at 0 of the first `count` of `y`, `y'`, `y''` and so on.
    /// A recurrence is followed by its range and the first `count` terms.
    pub fn with_initial_values(&self, count: usize) -> String {
        if self.kind == EquationKind::Recurrence {
            let terms = self.y.coefficients().iter().take(count).enumerate();
            return terms
                .fold(format!("{self} for n >= {count}"), |text, (n, term)| format!("{text}; a({n}) = {term}"));
        }
        let ring = self.y.ring();
        let (mut text, mut factorial) = (self.to_string(), ring.one());
        for (k, term) in self.y.coefficients().iter().take(count).enumerate() {
            factorial = ring.mul(&factorial, &ring.integer(k.max(1) as i64));
            text += &format!("; {}(0) = {}", equation::derivative(k), ring.mul(term, &factorial));
        }
        text
    }
}

impl<R: Ring> fmt::Display for Guess<'_, R> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.equation.fmt(f)
    }
}

/// No equation was found. The message says what was searched.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct NoGuess(String);

impl fmt::Display for NoGuess {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for NoGuess {}

/// Offers `accept` equations that fit all of `y` and are confirmed by spare terms, the simplest first,
/// until it returns a value. Pass `Some` to take the first.
///
/// In the equation, `x` is the distance from the series' point. Over the rationals the coefficients are coprime
/// integers. Equations are sought in the first 600 terms, so a longer series adds only the cost of
/// checking them.
///
/// # Errors
/// Nothing fits or is accepted, or the ring rounds.
pub fn guess<'a, R: Ring, T>(y: &'a Series<R>, accept: impl FnMut(Guess<'a, R>) -> Option<T>) -> Result<T, NoGuess> {
    among(y, &search::KINDS, accept)
}

/// Like [`guess`], for linear recurrences of the terms `a(n)`, with coefficients that are polynomials in `n`.
///
/// # Errors
/// Nothing fits or is accepted, or the ring rounds.
pub fn guess_recurrence<'a, R: Ring, T>(
    y: &'a Series<R>,
    accept: impl FnMut(Guess<'a, R>) -> Option<T>,
) -> Result<T, NoGuess> {
    among(y, &[EquationKind::Recurrence], accept)
}

fn among<'a, R: Ring, T>(
    y: &'a Series<R>,
    kinds: &[EquationKind],
    mut accept: impl FnMut(Guess<'a, R>) -> Option<T>,
) -> Result<T, NoGuess> {
    let ring = y.ring();
    if !ring.is_exact() {
        return Err(NoGuess("guessing needs exact terms: use the rationals or a prime modulus".into()));
    }
    let mut offer = |kind, equation, terms_used| accept(Guess { y, kind, equation, terms_used });
    let found = match (y as &dyn Any).downcast_ref::<Series<Rationals>>() {
        Some(exact) => lift::images(exact).next().and_then(|(_, image)| {
            let mut products = Products::new(y.clone());
            search::search(&image, kinds, |kind, candidate| {
                let entries = lift::lift(exact, candidate)?;
                let entries = (&entries as &dyn Any).downcast_ref::<Vec<R::Element>>()?;
                let equation = Equation::new(ring, &candidate.shape, entries);
                equation.holds(&mut products).then(|| offer(kind, equation, candidate.terms_used()))?
            })
        }),
        None => search::search(y, kinds, |kind, candidate| {
            offer(kind, Equation::new(ring, &candidate.shape, &candidate.entries), candidate.terms_used())
        }),
    };
    found.ok_or_else(|| {
        let [.., widest] = search::WINDOWS;
        NoGuess(format!(
            "no equation fits with {} non-zero terms to spare\n  searched: {}, as far as {} of {} terms can determine them",
            search::spare_needed(ring),
            Shape::limits(kinds),
            y.len().min(widest),
            y.len(),
        ))
    })
}
