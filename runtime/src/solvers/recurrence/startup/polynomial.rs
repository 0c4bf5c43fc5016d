//! Polynomials in the coefficients that are not yet known.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

use crate::Ring;
use crate::ring::Inspect;
use crate::ring::scalars::cancelling_sum;

/// Symbols in increasing order, each with its exponent.
type Monomial = Vec<(usize, u32)>;

/// A sparse polynomial with no zero coefficient.
#[derive(Clone)]
pub(super) struct Polynomial<R: Ring>(BTreeMap<Monomial, R::Element>);

impl<R: Ring> Default for Polynomial<R> {
    fn default() -> Self {
        Polynomial(BTreeMap::new())
    }
}

impl<R: Ring> Polynomial<R> {
    pub fn constant(ring: &R, value: R::Element) -> Self {
        let mut constant = Self::default();
        constant.add_term(ring, Vec::new(), value);
        constant
    }

    pub fn symbol(ring: &R, symbol: usize) -> Self {
        Polynomial(BTreeMap::from([(vec![(symbol, 1)], ring.one())]))
    }

    /// The number of terms.
    pub fn size(&self) -> usize {
        self.0.len()
    }

    /// The length in bits of its longest coefficient.
    pub fn bits(&self, ring: &R) -> usize {
        self.0.values().flat_map(|value| ring.bits(value)).fold(0, usize::max)
    }

    /// Its value, if it involves no symbol.
    pub fn as_constant(&self, ring: &R) -> Option<R::Element> {
        match self.0.last_key_value() {
            None => Some(ring.zero()),
            Some((monomial, value)) => monomial.is_empty().then(|| value.clone()),
        }
    }

    /// Each occurrence of a symbol, with its exponent.
    pub fn powers(&self) -> impl Iterator<Item = (usize, u32)> {
        self.0.keys().flatten().copied()
    }

    fn add_term(&mut self, ring: &R, monomial: Monomial, value: R::Element) {
        match self.0.entry(monomial) {
            Entry::Vacant(_) if ring.is_zero(&value) => {}
            Entry::Vacant(entry) => drop(entry.insert(value)),
            Entry::Occupied(mut entry) => {
                *entry.get_mut() = cancelling_sum(ring, entry.get(), &value);
                if ring.is_zero(entry.get()) {
                    entry.remove();
                }
            }
        }
    }

    /// Adds `factor × other`.
    pub fn add_scaled(&mut self, ring: &R, factor: &R::Element, other: &Self) {
        other.0.iter().for_each(|(monomial, value)| self.add_term(ring, monomial.clone(), ring.mul(factor, value)));
    }

    pub fn scaled(&self, ring: &R, factor: &R::Element) -> Self {
        let mut scaled = Self::default();
        scaled.add_scaled(ring, factor, self);
        scaled
    }

    /// Adds `a × b`, charging its products to `budget`; nothing is returned if that runs out.
    pub fn add_product(&mut self, ring: &R, a: &Self, b: &Self, budget: &mut usize) -> Option<()> {
        *budget = budget.checked_sub(a.size().saturating_mul(b.size()))?;
        for ((left, x), (right, y)) in a.0.iter().flat_map(|a| b.0.iter().map(move |b| (a, b))) {
            // Long numbers count as the many short products that they take.
            let [m, n] = [x, y].map(|number| ring.bits(number).iter().sum::<usize>() / 64);
            *budget = budget.checked_sub(m.saturating_mul(n) / 1024 + (m + n) / 64)?;
            let mut monomial = left.clone();
            for &(symbol, exponent) in right {
                match monomial.binary_search_by_key(&symbol, |power| power.0) {
                    Ok(index) => monomial[index].1 = monomial[index].1.checked_add(exponent)?,
                    Err(index) => monomial.insert(index, (symbol, exponent)),
                }
            }
            self.add_term(ring, monomial, ring.mul(x, y));
        }
        Some(())
    }

    /// The coefficients of the powers of `symbol`, from the 0th up, unless its degree is beyond `limit`.
    pub fn in_powers_of(&self, symbol: usize, limit: usize) -> Option<Vec<Self>> {
        let mut coefficients = Vec::new();
        for (monomial, value) in &self.0 {
            let (own, others): (Monomial, Monomial) = monomial.iter().partition(|power| power.0 == symbol);
            let exponent =
                Some(own.first().map_or(0, |power| power.1 as usize)).filter(|&exponent| exponent <= limit)?;
            coefficients.resize_with(coefficients.len().max(exponent + 1), Self::default);
            coefficients[exponent].0.insert(others, value.clone());
        }
        Some(coefficients)
    }

    /// Replaces `symbol` by `value`, within `budget`.
    pub fn substitute(&mut self, ring: &R, symbol: usize, value: &Self, budget: &mut usize) -> Option<()> {
        if self.powers().any(|power| power.0 == symbol) {
            let mut horner = Self::default();
            for mut coefficient in self.in_powers_of(symbol, *budget)?.into_iter().rev() {
                coefficient.add_product(ring, &horner, value, budget)?;
                horner = coefficient;
            }
            *self = horner;
        }
        Some(())
    }

    /// The symbols that occur only once, alone and to the first power, with their coefficients.
    pub fn linear_symbols(&self) -> impl Iterator<Item = (usize, &R::Element)> {
        let mut entangled = Vec::new();
        for monomial in self.0.keys().filter(|monomial| !matches!(monomial[..], [(_, 1)])) {
            for &(symbol, _) in monomial {
                entangled.resize(entangled.len().max(symbol + 1), false);
                entangled[symbol] = true;
            }
        }
        self.0.iter().filter_map(move |(monomial, value)| match monomial[..] {
            [(symbol, 1)] if entangled.get(symbol) != Some(&true) => Some((symbol, value)),
            _ => None,
        })
    }
}
