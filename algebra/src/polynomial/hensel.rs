//! Hensel lifting of a factorisation from `x = 0` to series in `x`.

use odeseries_runtime::{Error, ErrorKind, Ring, Series};

use super::Polynomial;

/// A polynomial in `y` from its constant term up, whose coefficients are polynomials in `x`.
type Bivariate<R> = Vec<Polynomial<R>>;

/// Arithmetic on polynomials in `y`, modulo `x^terms`.
struct Truncated<'a, R: Ring> {
    ring: &'a R,
    terms: usize,
}

impl<R: Ring> Truncated<'_, R> {
    /// The first `len` coefficients of `f g`, by Kronecker's substitution.
    fn product(&self, f: &[Polynomial<R>], g: &[Polynomial<R>], len: usize) -> Bivariate<R> {
        let (ring, stride) = (self.ring, 2 * self.terms - 1);
        let [f, g] = [f, g].map(|f| {
            let mut packed = Vec::new();
            for (index, c) in f.iter().take(len).enumerate() {
                packed.resize(index * stride, ring.zero());
                packed.extend(c.coefficients.iter().take(self.terms).cloned());
            }
            Polynomial::trimmed(ring, packed)
        });
        let packed = f.low_product(&g, len * stride).coefficients;
        let slot = |index| packed.iter().skip(index * stride).take(self.terms).cloned().collect();
        (0..len).map(|index| Polynomial::trimmed(ring, slot(index))).collect()
    }

    /// The quotient of `f` by a monic `g`, by Newton's iteration on their reversals.
    fn quotient(&self, f: &[Polynomial<R>], g: &[Polynomial<R>]) -> Bivariate<R> {
        let len = (f.len() + 1).saturating_sub(g.len());
        let [f, g] = [f, g].map(|f| f.iter().rev().cloned().collect::<Vec<_>>());
        let mut inverse = vec![g[0].clone()];
        while inverse.len() < len {
            let known = inverse.len();
            let excess = self.product(&g, &inverse, len.min(2 * known)).split_off(known);
            inverse.extend(self.product(&inverse, &excess, excess.len()).iter().map(|c| -c));
        }
        self.product(&f, &inverse, len).into_iter().rev().collect()
    }

    fn remainder(&self, f: &[Polynomial<R>], g: &[Polynomial<R>]) -> Bivariate<R> {
        f.iter().zip(self.product(&self.quotient(f, g), g, g.len() - 1)).map(|(f, multiple)| f - multiple).collect()
    }

    fn product_modulo(&self, f: &[Polynomial<R>], g: &[Polynomial<R>], modulus: &[Polynomial<R>]) -> Bivariate<R> {
        self.remainder(&self.product(f, g, f.len() + g.len()), modulus)
    }

    /// Appends the factors of a monic `f` that are the monic `factors` at `x = 0`.
    fn split(&self, f: Bivariate<R>, factors: &[Polynomial<R>], out: &mut Vec<Bivariate<R>>) -> Result<(), Error> {
        if factors.len() == 1 {
            out.push(f);
            return Ok(());
        }
        let (ring, (left, right)) = (self.ring, factors.split_at(factors.len() / 2));
        let (factor, cofactor) = (product_of(ring, left), product_of(ring, right));
        let constants = |f: Polynomial<R>| f.coefficients.into_iter().map(|c| Polynomial::trimmed(ring, vec![c]));
        let mut inverse: Bivariate<R> = constants(cofactor.inverse_modulo(&factor)?).collect();
        let mut factor: Bivariate<R> = constants(factor).collect();
        inverse.resize(factor.len() - 1, Polynomial::trimmed(ring, Vec::new()));
        for level in (0..self.terms.next_power_of_two().ilog2()).rev() {
            let step = Truncated { ring, terms: self.terms.div_ceil(1 << level) };
            let correction = step.product_modulo(&inverse, &step.remainder(&f, &factor), &factor);
            factor.iter_mut().zip(correction).for_each(|(c, correction)| *c = &*c + correction);
            if level > 0 {
                let unit = step.product_modulo(&inverse, &step.quotient(&f, &factor), &factor);
                let excess = step.product_modulo(&inverse, &unit, &factor);
                inverse.iter_mut().zip(excess).for_each(|(c, excess)| *c = &*c + &*c - excess);
            }
        }
        let cofactor = self.quotient(&f, &factor);
        self.split(factor, left, out)?;
        self.split(cofactor, right, out)
    }
}

fn product_of<R: Ring>(ring: &R, factors: &[Polynomial<R>]) -> Polynomial<R> {
    match factors.split_at(factors.len() / 2) {
        (_, []) => Polynomial::trimmed(ring, vec![ring.one()]),
        ([], [only]) => only.clone(),
        (left, right) => product_of(ring, left) * product_of(ring, right),
    }
}

impl<R: Ring> Polynomial<R> {
    /// Lifts a factorisation of `f(0, y)` to one of `f(x, y) = Σ f[i](x) y^i`, as far as every `f[i]` is known.
    ///
    /// The results are monic in `y`, are given as `f` is, and are multiples of the `factors` at `x = 0`. Their product
    /// is `f` over its leading coefficient. Costs `O(M(nd) log k)` for `n` terms, degree `d` and `k` factors.
    ///
    /// # Errors
    /// If the leading coefficient vanishes at `x = 0`, or the factors are constant, are not pairwise coprime, or do
    /// not multiply to a constant times `f(0, y)`.
    pub fn hensel_lift(f: &[Series<R>], factors: &[Self]) -> Result<Vec<Vec<Series<R>>>, Error> {
        let refusal = |message: &str, help: &str| Err(Error::new(ErrorKind::Parameter, message).with_help(help));
        let terms = f.iter().map(Series::len).min().unwrap_or(0);
        let Some(lead) = f.last().filter(|lead| terms > 0 && !lead.ring().is_zero(&lead.coefficients()[0])) else {
            return refusal(
                "the leading coefficient vanishes at x = 0, or a coefficient has no terms",
                "give every series a term, and the last a nonzero constant term",
            );
        };
        if factors.is_empty() || factors.iter().any(|factor| factor.coefficients.len() < 2) {
            return refusal("a factor is constant, or there is none", "give factors of degree 1 or more");
        }
        let (ring, inverse) = (lead.ring(), Polynomial::from(&lead.truncated(terms).inverse()?));
        let monic: Bivariate<R> = f.iter().map(|c| Polynomial::from(c).low_product(&inverse, terms)).collect();
        let factors: Vec<_> =
            factors.iter().map(|factor| Ok(factor.scaled(&factor.monic_factor()?))).collect::<Result<_, Error>>()?;
        let at_zero = monic.iter().map(|c| c.coefficients.first().cloned().unwrap_or_else(|| ring.zero()));
        if !at_zero.eq(product_of(ring, &factors).coefficients) {
            return match ring.is_exact() {
                true => refusal("the factors do not multiply to f(0, y)", "give a whole factorisation at x = 0"),
                false => refusal(
                    "the rounded product of the factors is not f(0, y)",
                    "give a whole factorisation at x = 0, over the rationals or modulo a prime",
                ),
            };
        }
        let mut lifted = Vec::new();
        Truncated { ring, terms }.split(monic, &factors, &mut lifted)?;
        let series = |c: &Self| lead.with_coefficients(c.to_series(terms).into_coefficients());
        Ok(lifted.iter().map(|factor| factor.iter().map(series).collect()).collect())
    }
}
