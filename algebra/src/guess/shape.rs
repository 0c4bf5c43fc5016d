//! Which products of `y` and its derivatives an equation may hold.

use std::collections::HashMap;
use std::fmt;

use odeseries_runtime::{Ring, Series};

const ALGEBRAIC_DEGREE: usize = 12;
const LINEAR_ORDER: usize = 12;
const NONLINEAR_ORDER: usize = 4;
const NONLINEAR_DEGREE: usize = 6;
/// The cost of a shape is proportional to its number of monomials.
const MOST_MONOMIALS: usize = 36;

/// A class of equations. The earlier ones are the simpler.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum EquationKind {
    /// `y` is a quotient of polynomials.
    Rational,
    /// A polynomial in `x` and `y` vanishes.
    Algebraic,
    /// A linear differential equation, homogeneous or not.
    Linear,
    /// A polynomial in `x`, `y` and derivatives of `y` vanishes.
    Nonlinear,
    /// A linear recurrence of the terms, with polynomial coefficients.
    Recurrence,
}

impl fmt::Display for EquationKind {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self {
            Self::Rational => "rational function",
            Self::Algebraic => "algebraic equation",
            Self::Linear => "linear differential equation",
            Self::Nonlinear => "non-linear differential equation",
            Self::Recurrence => "linear recurrence",
        })
    }
}

/// The order of derivation of each factor, from the highest down: `[1, 0, 0]` is `y' y²`.
pub type Monomial = Vec<usize>;

/// Monomials in increasing order, each to be multiplied by a polynomial in `x`.
#[derive(Clone, Debug, PartialEq)]
pub struct Shape {
    pub monomials: Vec<Monomial>,
    /// Whether the derivation is `x d/dx`, which multiplies term `n` by `n`.
    pub is_euler: bool,
}

impl Shape {
    /// Every shape of a kind that is searched.
    pub fn all(kind: EquationKind) -> Vec<Self> {
        match kind {
            EquationKind::Rational => vec![Self::full(0, 1)],
            EquationKind::Algebraic => (2..=ALGEBRAIC_DEGREE).map(|degree| Self::full(0, degree)).collect(),
            EquationKind::Linear => (1..=LINEAR_ORDER)
                .map(|order| Self::full(order, 1))
                .flat_map(|full| [Self { monomials: full.monomials[1..].to_vec(), ..full }, full])
                .collect(),
            EquationKind::Nonlinear => (1..=NONLINEAR_ORDER)
                .flat_map(|order| (2..=NONLINEAR_DEGREE).map(move |degree| Self::full(order, degree)))
                .filter(|shape| shape.monomials.len() <= MOST_MONOMIALS)
                .collect(),
            EquationKind::Recurrence => {
                (0..=LINEAR_ORDER).map(|degree| Self { is_euler: true, ..Self::full(degree, 1) }).collect()
            }
        }
    }

    /// The limits of [`Shape::all`], in words.
    pub fn limits(kinds: &[EquationKind]) -> String {
        if kinds == [EquationKind::Recurrence] {
            return format!("linear recurrences of any order with coefficients to degree {LINEAR_ORDER}");
        }
        format!(
            "rational functions, algebraic equations to degree {ALGEBRAIC_DEGREE}, linear differential equations to \
             order {LINEAR_ORDER}, and non-linear ones to order {NONLINEAR_ORDER}, degree {NONLINEAR_DEGREE} and \
             {MOST_MONOMIALS} monomials"
        )
    }

    fn full(order: usize, degree: usize) -> Self {
        let mut monomials = vec![Monomial::new()];
        let mut next = 0;
        while let Some(shorter) = monomials.get(next).filter(|monomial| monomial.len() < degree).cloned() {
            let highest = shorter.last().copied().unwrap_or(order);
            monomials.extend((0..=highest).map(|factor| [&shorter[..], &[factor]].concat()));
            next += 1;
        }
        monomials.sort();
        Self { monomials, is_euler: false }
    }

    /// How many terms the derivations lose.
    pub fn order(&self) -> usize {
        self.monomials.iter().flatten().copied().max().filter(|_| !self.is_euler).unwrap_or(0)
    }
}

/// The monomials of one series, each computed once.
pub struct Products<R: Ring> {
    pub y: Series<R>,
    known: HashMap<(Monomial, bool), Series<R>>,
}

impl<R: Ring> Products<R> {
    pub fn new(y: Series<R>) -> Self {
        Self { y, known: HashMap::new() }
    }

    /// The monomial's value, which each plain derivation makes one term shorter than `y`.
    pub fn get(&mut self, monomial: &[usize], is_euler: bool) -> Series<R> {
        let key = (monomial.to_vec(), is_euler);
        if let Some(series) = self.known.get(&key) {
            return series.clone();
        }
        let series = match monomial {
            [] => {
                let ring = self.y.ring();
                self.y.with_coefficients((0..self.y.len()).map(|k| ring.integer((k == 0).into())).collect())
            }
            [0] => self.y.clone(),
            [order] if is_euler => {
                let (lower, ring) = (self.get(&[order - 1], true), self.y.ring());
                lower.with_coefficients(
                    lower.coefficients().iter().zip(0..).map(|(c, n)| ring.mul(c, &ring.integer(n))).collect(),
                )
            }
            [order] => self.get(&[order - 1], false).derivative(),
            [first, rest @ ..] => self.get(&[*first], is_euler) * self.get(rest, is_euler),
        };
        self.known.insert(key, series.clone());
        series
    }
}
