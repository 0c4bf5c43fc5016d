//! Sparse polynomials in a few variables over the integers, and their factors.

mod factor;
mod modular;
mod monomial;
mod univariate;

use std::collections::BTreeMap;

use dashu_int::ops::{DivRem, Gcd, UnsignedAbs};
use dashu_int::{IBig, UBig};
pub use monomial::{Monomial, VARIABLES};
use rustc_hash::FxHashMap;

use crate::excess::{Excess, MOST_PRODUCTS, MOST_TERMS, Within};

/// Terms from the highest monomial down, none of them zero.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Polynomial(Vec<(Monomial, IBig)>);

/// A sum of products that is being formed.
#[derive(Default)]
pub struct Accumulator {
    terms: FxHashMap<Monomial, IBig>,
    products: usize,
}

impl Accumulator {
    pub fn add_product(&mut self, f: &Polynomial, g: &Polynomial) -> Within<()> {
        odeseries_runtime::internals::checkpoint();
        self.products += f.0.len() * g.0.len();
        if self.products > MOST_PRODUCTS {
            return Err(Excess::Size);
        }
        for (m, a) in &f.0 {
            g.0.iter().for_each(|(n, b)| *self.terms.entry(m.times(*n)).or_default() += a * b);
        }
        Ok(())
    }

    pub fn finish(self) -> Within<Polynomial> {
        let sum = Polynomial::new(self.terms);
        if sum.0.len() > MOST_TERMS || sum.0.iter().any(|(m, _)| m.has_overflowed()) {
            Err(Excess::Size)
        } else {
            Ok(sum)
        }
    }
}

impl Polynomial {
    /// From terms whose monomials differ.
    pub fn new(terms: impl IntoIterator<Item = (Monomial, IBig)>) -> Self {
        let mut terms: Vec<_> = terms.into_iter().filter(|(_, c)| !c.is_zero()).collect();
        terms.sort_unstable_by_key(|term| std::cmp::Reverse(term.0));
        Polynomial(terms)
    }

    pub fn constant(c: impl Into<IBig>) -> Self {
        Self::new([(Monomial::ONE, c.into())])
    }

    pub fn variable(variable: usize) -> Self {
        Self::new([(Monomial::power(variable, 1), IBig::ONE)])
    }

    /// From its coefficients in a variable that they lack.
    pub fn join(variable: usize, coefficients: impl IntoIterator<Item = Polynomial>) -> Self {
        let raised = |(degree, c): (usize, Polynomial)| {
            c.0.into_iter().map(move |(m, c)| (m.times(Monomial::power(variable, degree)), c))
        };
        Self::new(coefficients.into_iter().enumerate().flat_map(raised))
    }

    pub fn terms(&self) -> &[(Monomial, IBig)] {
        &self.0
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    pub fn is_constant(&self) -> bool {
        self.0.first().is_none_or(|(m, _)| *m == Monomial::ONE)
    }

    pub fn degree(&self, variable: usize) -> usize {
        self.0.iter().map(|(m, _)| m.degree(variable)).fold(0, usize::max)
    }

    /// Those that it has, from the first on.
    pub fn variables(&self) -> impl DoubleEndedIterator<Item = usize> + use<> {
        let support = self.0.iter().fold(Monomial::ONE, |support, (m, _)| support.union(*m));
        (0..VARIABLES).filter(move |&variable| support.degree(variable) > 0)
    }

    /// From the constant term up.
    pub fn coefficients(&self, variable: usize) -> Vec<Polynomial> {
        let mut coefficients = vec![Polynomial::default(); self.degree(variable) + 1];
        self.0.iter().for_each(|(m, c)| coefficients[m.degree(variable)].0.push((m.without(variable), c.clone())));
        coefficients
    }

    /// Each coefficient through a map that keeps it from zero.
    pub fn map(&self, map: impl Fn(&IBig) -> IBig) -> Self {
        Polynomial(self.0.iter().map(|(m, c)| (*m, map(c))).collect())
    }

    pub fn times(&self, other: &Self) -> Within<Self> {
        Self::default().plus_product(self, other)
    }

    /// `self + f g`.
    pub fn plus_product(self, f: &Self, g: &Self) -> Within<Self> {
        let mut sum = Accumulator { terms: self.0.into_iter().collect(), products: 0 };
        sum.add_product(f, g)?;
        sum.finish()
    }

    /// The content, and the rest, whose first coefficient is positive. It must not be zero.
    pub fn primitive(mut self) -> (IBig, Self) {
        let mut content = UBig::ZERO;
        for (_, c) in &self.0 {
            content = if content.is_one() { content } else { content.gcd(c.unsigned_abs()) };
        }
        let content = IBig::from_parts(self.0[0].1.sign(), content);
        if !content.is_one() {
            self.0.iter_mut().for_each(|(_, c)| *c /= &content);
        }
        (content, self)
    }

    /// The quotient by a primitive `divisor`, if it leaves no remainder.
    pub fn divide(&self, divisor: &Self) -> Option<Self> {
        let quotient = |(m, a): (Monomial, &IBig), (n, b): &(Monomial, IBig)| {
            let (monomial, (c, rest)) = (m.over(*n)?, a.div_rem(b));
            rest.is_zero().then_some((monomial, c))
        };
        for (own, other) in [(self.0.first()?, divisor.0.first()?), (self.0.last()?, divisor.0.last()?)] {
            quotient((own.0, &own.1), other)?;
        }
        // A quotient's value at 1 is whole too, which most false divisors fail at a glance.
        let [above, below] = [self, divisor].map(|f| f.0.iter().map(|term| &term.1).sum::<IBig>());
        if !(if below.is_zero() { above } else { above % below }).is_zero() {
            return None;
        }
        let (mut rest, mut terms) = (BTreeMap::from_iter(self.0.iter().cloned()), Vec::new());
        while let Some((m, c)) = rest.pop_last() {
            if c.is_zero() {
                continue;
            }
            let (m, c) =
                quotient((m, &c), &divisor.0[0]).filter(|(m, _)| !m.has_overflowed() && terms.len() < MOST_TERMS)?;
            divisor.0[1..].iter().for_each(|(n, b)| *rest.entry(m.times(*n)).or_default() -= &c * b);
            terms.push((m, c));
        }
        Some(Polynomial(terms))
    }
}
