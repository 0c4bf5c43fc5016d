//! The rule for a polynomial in one variable whose coefficients are unrelated inputs.

use std::{fmt, iter};

use super::{Decomposition, Operation, Powers, Rule};

/// A subexpression of `a0 + a1*x + a2*x^2 + ...`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Part {
    /// `x` to a positive exponent.
    Power(u32),
    /// The sum of `a[i + shift] * x^i` over the bits `i` of `support`.
    Terms {
        /// The exponents that occur, of which there is at least one.
        support: u64,
        /// The power of `x` that has been factored out.
        shift: u32,
    },
}

impl Part {
    /// The polynomial with every term up to `degree`.
    ///
    /// # Panics
    /// The degree is above 63.
    pub fn dense(degree: u32) -> Self {
        assert!(degree < u64::BITS, "the degree is at most 63");
        Self::Terms { support: u64::MAX >> (63 - degree), shift: 0 }
    }
}

impl fmt::Display for Part {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Power(1) => f.write_str("x"),
            Self::Power(n) => write!(f, "x^{n}"),
            Self::Terms { support, shift } => {
                let term = |i| if i == 0 { format!("a{shift}") } else { format!("a{}*{}", i + shift, Self::Power(i)) };
                let terms: Vec<_> = (0..u64::BITS).filter(|i| support >> i & 1 == 1).map(term).collect();
                f.write_str(&terms.join(" + "))
            }
        }
    }
}

/// Polynomials, taken apart by splitting their terms in two or by factoring out a power of `x`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Polynomials {
    /// Any split: about `3^n` decompositions in all at degree `n`.
    AnySplit,
    /// Splits into low and high terms: about `n^3` decompositions, which still yield the schemes
    /// of Horner, of Estrin, and of Paterson and Stockmeyer.
    LowHigh,
}

impl Rule for Polynomials {
    type Expression = Part;

    fn decompose(&self, part: Part) -> impl Iterator<Item = Decomposition<Part>> {
        // `x` and a lone coefficient are inputs, so each stands for the case that does not apply.
        let (exponent, support, shift) = match part {
            Part::Power(n) => (n, 1, 0),
            Part::Terms { support, shift } => (1, support, shift),
        };
        let powers = Powers.decompose(exponent).map(|(product, operands)| (product, operands.map(Part::Power)));
        // The leading term stays on the right, so that no split is listed twice.
        let lower = support ^ (1 << support.ilog2());
        let next = move |left: u64| match self {
            Self::AnySplit => (left - 1) & lower,
            Self::LowHigh => left ^ (1 << left.ilog2()),
        };
        let sums = iter::successors(Some(lower), move |&left| (left != 0).then(|| next(left)))
            .filter(|&left| left != 0)
            .map(move |left| (Operation::Add, [left, support ^ left].map(|support| Part::Terms { support, shift })));
        let products = (1..=support.trailing_zeros()).map(move |n| {
            (Operation::Multiply, [Part::Terms { support: support >> n, shift: shift + n }, Part::Power(n)])
        });
        powers.chain(sums).chain(products)
    }

    fn shape(&self, part: Part) -> Part {
        match part {
            Part::Terms { support, .. } => Part::Terms { support, shift: 0 },
            Part::Power(_) => part,
        }
    }

    fn is_scalar(&self, part: Part) -> bool {
        matches!(part, Part::Terms { support: 1, .. })
    }

    fn is_shared(&self, part: Part) -> bool {
        matches!(part, Part::Power(_))
    }
}
