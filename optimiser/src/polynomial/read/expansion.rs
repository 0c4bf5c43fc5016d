//! Multiplying out, within the limits.

use std::collections::BTreeMap;

use odeseries_compiler::Diagnostic;

use super::lexer::Token;
use crate::polynomial::integer::Integer;
use crate::polynomial::limits;
use crate::polynomial::terms::{self, Monomial};

/// Terms, among which a monomial may occur twice until they are collected.
pub type Expansion = Vec<(Monomial, Integer)>;

/// What a term costs beside its powers and limbs, in words.
const OVERHEAD: usize = 16;

pub fn one() -> Expansion {
    vec![(Monomial::new(), Integer::parse("1"))]
}

pub fn collect(terms: impl IntoIterator<Item = (Monomial, Integer)>) -> Expansion {
    let mut sums: BTreeMap<Monomial, Integer> = BTreeMap::new();
    for (monomial, coefficient) in terms {
        sums.entry(monomial).or_default().add(coefficient);
    }
    sums.into_iter().filter(|(_, coefficient)| coefficient.size() > 0).collect()
}

/// The words that may still be computed.
pub struct Budget(pub usize);

impl Budget {
    pub fn product(&mut self, a: &Expansion, b: &Expansion, at: Token) -> Result<Expansion, Diagnostic> {
        let measure =
            |terms: &Expansion| terms.iter().fold((0, 0), |(p, l), (m, c)| (p + m.len() as u128, l + c.size() as u128));
        let ((powers_a, limbs_a), (powers_b, limbs_b)) = (measure(a), measure(b));
        let (m, n) = (a.len() as u128, b.len() as u128);
        let cost = m * n * OVERHEAD as u128 + powers_a * n + powers_b * m + limbs_a * limbs_b;
        self.0 = usize::try_from(cost).ok().and_then(|cost| self.0.checked_sub(cost)).ok_or_else(|| {
            at.error("the polynomial is too large to multiply out", "replace a bracket or a power by a new variable")
        })?;
        let pairs = a.iter().flat_map(|a| b.iter().map(move |b| (terms::product(&a.0, &b.0), a.1.times(&b.1))));
        let product = if m == 1 || n == 1 { pairs.collect() } else { collect(pairs) };
        if product.iter().flat_map(|term| &term.0).any(|&(_, exponent)| exponent > limits::EXPONENT) {
            return Err(exponent_too_large(at));
        }
        Ok(product)
    }

    /// Multiplies in a balanced tree, so that a term of very many factors is not quadratic.
    pub fn product_of(&mut self, factors: &mut [(Expansion, Token)]) -> Result<Expansion, Diagnostic> {
        if let [(only, _)] = factors {
            return Ok(std::mem::take(only));
        }
        let (low, high) = factors.split_at_mut(factors.len() / 2);
        let (a, b) = (self.product_of(low)?, self.product_of(high)?);
        self.product(&a, &b, high[0].1)
    }

    pub fn power(&mut self, base: &Expansion, exponent: u32, at: Token) -> Result<Expansion, Diagnostic> {
        match exponent {
            0 => Ok(one()),
            1 => Ok(base.clone()),
            // In several variables a square costs more than all the products by the base that it saves.
            _ if base.len() > 1 => (1..exponent).try_fold(base.clone(), |power, _| self.product(&power, base, at)),
            _ => {
                let half = self.power(base, exponent / 2, at)?;
                let square = self.product(&half, &half, at)?;
                if exponent % 2 == 1 { self.product(&square, base, at) } else { Ok(square) }
            }
        }
    }
}

pub fn exponent_too_large(at: Token) -> Diagnostic {
    at.error(format!("an exponent is above {}", limits::EXPONENT), "replace a high power by a new variable")
}
