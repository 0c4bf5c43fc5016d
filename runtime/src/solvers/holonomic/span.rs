//! Sums of products of functions, with rational functions as their coefficients.

use std::collections::BTreeMap;

use super::ratio::Ratio;
use crate::Ring;

/// A sum with more products than this leads to no small recurrence.
const MOST_PRODUCTS: usize = 40;

/// A function that is not rational.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Atom {
    /// The derivative of the unknown of this order.
    Unknown(usize),
    /// A root or an elementary function, by its node.
    Function(usize),
}

/// The exponent of each atom, which is not zero.
pub(super) type Monomial = BTreeMap<Atom, i64>;

/// The coefficient of each monomial, which is not zero.
#[derive(Clone)]
pub(super) struct Span<E>(pub BTreeMap<Monomial, Ratio<E>>);

/// Each operation gives `None` if its result is too large.
impl<E: Clone> Span<E> {
    pub const ZERO: Self = Span(BTreeMap::new());

    pub fn term(monomial: Monomial, ratio: Ratio<E>) -> Self {
        Span((!ratio.is_zero()).then_some((monomial, ratio)).into_iter().collect())
    }

    /// `factor x^degree`.
    pub fn rational<R: Ring<Element = E>>(ring: &R, factor: E, degree: usize) -> Option<Self> {
        Some(Span::term(Monomial::new(), Ratio::monomial(ring, factor, degree)?))
    }

    pub fn power<R: Ring<Element = E>>(ring: &R, atom: Atom, exponent: i64) -> Option<Self> {
        let monomial = (exponent != 0).then_some((atom, exponent)).into_iter().collect();
        Some(Span::term(monomial, Ratio::monomial(ring, ring.one(), 0)?))
    }

    pub fn plus<R: Ring<Element = E>>(mut self, ring: &R, other: Self) -> Option<Self> {
        for (monomial, ratio) in other.0 {
            let sum = self.0.remove(&monomial).map_or(Some(ratio.clone()), |own| own.plus(ring, &ratio))?;
            self.0.append(&mut Span::term(monomial, sum).0);
        }
        (self.0.len() <= MOST_PRODUCTS).then_some(self)
    }

    pub fn times<R: Ring<Element = E>>(&self, ring: &R, other: &Self) -> Option<Self> {
        let mut pairs = self.0.iter().flat_map(|left| other.0.iter().map(move |right| (left, right)));
        pairs.try_fold(Span::ZERO, |sum, ((left, a), (right, b))| {
            let mut monomial = left.clone();
            for (&atom, &exponent) in right {
                let own = monomial.entry(atom).or_default();
                *own = own.checked_add(exponent)?;
            }
            monomial.retain(|_, exponent| *exponent != 0);
            sum.plus(ring, Span::term(monomial, a.times(ring, b)?))
        })
    }

    pub fn scaled<R: Ring<Element = E>>(&self, ring: &R, ratio: Ratio<E>) -> Option<Self> {
        self.times(ring, &Span::term(Monomial::new(), ratio))
    }

    /// The inverse of a single product of known functions.
    pub fn inverse<R: Ring<Element = E>>(&self, ring: &R) -> Option<Self> {
        let (monomial, ratio) = self.0.first_key_value().filter(|_| self.0.len() == 1 && self.is_known())?;
        Some(Span::term(monomial.iter().map(|(&atom, exponent)| (atom, -exponent)).collect(), ratio.inverse(ring)?))
    }

    /// Whether it is free of the unknown.
    pub fn is_known(&self) -> bool {
        self.0.keys().flat_map(Monomial::keys).all(|atom| matches!(atom, Atom::Function(_)))
    }

    /// The derivative, where `rate` gives that of an atom.
    pub fn derivative<R: Ring<Element = E>>(&self, ring: &R, rate: &dyn Fn(Atom) -> Option<Self>) -> Option<Self> {
        let mut sum = Span::ZERO;
        for (monomial, ratio) in &self.0 {
            sum = sum.plus(ring, Span::term(monomial.clone(), ratio.derivative(ring)?))?;
            for (&atom, &exponent) in monomial {
                let factor = ratio.times(ring, &Ratio::monomial(ring, ring.integer(exponent), 0)?)?;
                let lowered = Span::term(monomial.clone(), factor).times(ring, &Span::power(ring, atom, -1)?)?;
                sum = sum.plus(ring, lowered.times(ring, &rate(atom)?)?)?;
            }
        }
        Some(sum)
    }
}

/// Gauss's elimination on sums that come one by one.
pub(super) struct Echelon<E> {
    /// Sums whose last monomials differ and have the coefficient -1, and how each combines those that were given.
    rows: Vec<[Span<E>; 2]>,
}

impl<E: Clone> Echelon<E> {
    pub const EMPTY: Self = Echelon { rows: Vec::new() };

    /// Takes a sum and its `label`. Gives the combination of labels that is left with no monomial beyond `floor`,
    /// and what is left, if there is one now.
    pub fn add<R: Ring<Element = E>>(
        &mut self,
        ring: &R,
        mut pair: [Span<E>; 2],
        floor: Option<&Monomial>,
    ) -> Option<Option<[Span<E>; 2]>> {
        while let Some((last, ratio)) = pair[0].0.last_key_value().filter(|(last, _)| Some(*last) > floor) {
            let (ratio, [sum, label]) = (ratio.clone(), &pair);
            match self.rows.iter().find(|row| row[0].0.keys().next_back() == Some(last)) {
                Some([other, its_label]) => {
                    let plus =
                        |own: &Span<E>, other: &Span<E>| own.clone().plus(ring, other.scaled(ring, ratio.clone())?);
                    pair = [plus(sum, other)?, plus(label, its_label)?];
                }
                None => {
                    let unit = ratio.inverse(ring)?.opposite(ring);
                    self.rows.push([sum.scaled(ring, unit.clone())?, label.scaled(ring, unit)?]);
                    return Some(None);
                }
            }
        }
        Some(Some(pair))
    }
}
