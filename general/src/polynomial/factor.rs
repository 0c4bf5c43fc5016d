//! Factors in many variables. All variables but one become integers so far apart that digits give them back.

use dashu_int::IBig;
use dashu_int::ops::{BitTest, UnsignedAbs};

use super::univariate::{self, Dense, balanced, recombine, times};
use super::{Monomial, Polynomial};
use crate::excess::{Excess, Within};

/// The longest integers that stand for polynomials.
const MOST_BITS: usize = 1 << 15;

impl Polynomial {
    /// The irreducible factors of a primitive polynomial, each as often as it divides.
    pub fn factors(&self) -> Within<Vec<Polynomial>> {
        let (mut rest, mut found) = (self.clone(), Vec::new());
        for variable in self.variables().filter(|&variable| self.0.iter().all(|(m, _)| m.degree(variable) > 0)) {
            rest.take_out(&Polynomial::variable(variable), &mut found);
        }
        let Some(main) = rest.variables().max_by_key(|&variable| (rest.degree(variable) == 1, rest.degree(variable)))
        else {
            return Ok(found);
        };
        rest.take_content(main, &mut found)?;
        let others: Vec<_> = rest.variables().filter(|&variable| variable != main).collect();
        if rest.degree(main) == 1 || (!others.is_empty() && rest.stays_whole(main)?) {
            found.push(rest);
        } else {
            rest.take_by_digits(main, &others, &mut found)?;
        }
        Ok(found)
    }

    /// Divides by `factor` as often as it goes, and tells whether it did.
    fn take_out(&mut self, factor: &Polynomial, found: &mut Vec<Polynomial>) -> bool {
        let before = found.len();
        while let Some(quotient) = self.divide(factor) {
            *self = quotient;
            found.push(factor.clone());
        }
        found.len() > before
    }

    /// Takes out the factors that lack the variable `main`. They divide each of its coefficients.
    fn take_content(&mut self, main: usize, found: &mut Vec<Polynomial>) -> Within<()> {
        let shortest = self.coefficients(main).into_iter().filter(|c| !c.is_zero()).min_by_key(|c| c.0.len());
        for factor in shortest.map_or(Ok(Vec::new()), |c| c.primitive().1.factors())? {
            self.take_out(&factor, found);
        }
        Ok(())
    }

    /// As a polynomial in `main`, where each other variable has a value.
    fn specialised(&self, main: usize, value: impl Fn(usize) -> IBig) -> Dense {
        let mut dense = vec![IBig::ZERO; self.degree(main) + 1];
        for (m, c) in &self.0 {
            dense[m.degree(main)] +=
                m.without(main).powers().fold(c.clone(), |c, (variable, exponent)| c * value(variable).pow(exponent));
        }
        dense
    }

    /// Whether some small values of the other variables leave it irreducible, and of its degree.
    fn stays_whole(&self, main: usize) -> Within<bool> {
        for trial in [3, 10] {
            let image = self.specialised(main, |variable| (trial + variable * (variable + trial + 1)).into());
            if !image[image.len() - 1].is_zero() && univariate::factors(image.clone())?[0].len() == image.len() {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// For one with no content in `main`.
    fn take_by_digits(mut self, main: usize, others: &[usize], found: &mut Vec<Polynomial>) -> Within<()> {
        let degrees: Vec<_> = others.iter().map(|&variable| self.degree(variable)).collect();
        // Gelfond's bound on a factor, times the part of the leading coefficient that the other factors have.
        let size = self.0.iter().map(|(_, c)| c.unsigned_abs()).sum::<dashu_int::UBig>().bit_len();
        let bits = size + degrees.iter().sum::<usize>() + self.degree(main) + 2;
        if !others.is_empty() && degrees.iter().fold(bits, |bits, degree| bits.saturating_mul(degree + 1)) > MOST_BITS {
            return Err(Excess::Factors);
        }
        let base: IBig = (IBig::ONE << bits) + 3;
        let stride = |variable: usize| {
            others
                .iter()
                .zip(&degrees)
                .take_while(|other| *other.0 != variable)
                .map(|(_, degree)| degree + 1)
                .product::<usize>()
        };
        let image = self.specialised(main, |variable| base.pow(stride(variable)));
        let monomial = |place: usize| -> Monomial {
            others.iter().zip(&degrees).fold(Monomial::ONE, |m, (&variable, degree)| {
                m.times(Monomial::power(variable, place / stride(variable) % (degree + 1)))
            })
        };
        let (lead, places) =
            (image[image.len() - 1].clone(), degrees.iter().map(|degree| degree + 1).product::<usize>());
        let from_digits = |mut value: IBig| {
            Polynomial::new((0..places).map(|place| {
                let digit = if place + 1 < places { balanced(&value, &base) } else { value.clone() };
                value = (&value - &digit) / &base;
                (monomial(place), digit)
            }))
        };
        recombine(univariate::factors(image)?, false, |parts| {
            let part = parts.iter().fold(vec![IBig::ONE], |all, part| times(&all, part));
            let scale = &lead / &part[part.len() - 1];
            let mut candidate = Polynomial::join(main, part.iter().map(|c| from_digits(c * &scale))).primitive().1;
            Ok(candidate.take_content(main, &mut Vec::new()).is_ok()
                && !candidate.is_constant()
                && self.take_out(&candidate, found))
        })?;
        if self.is_constant() { Ok(()) } else { Err(Excess::Factors) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// One of degree 1 in the first variable with a constant coefficient there, which is irreducible.
    fn irreducible(random: &mut fastrand::Rng, first: usize) -> Polynomial {
        let others = (1..4).map(|degree| {
            let monomial =
                Monomial::power((first + 1) % 3, degree).times(Monomial::power((first + 2) % 3, random.usize(..2)));
            (monomial, random.i64(-9..10).into())
        });
        Polynomial::new(others.chain([(Monomial::power(first, 1), IBig::ONE), (Monomial::ONE, 7.into())])).primitive().1
    }

    #[test]
    fn a_product_gives_its_factors_back() {
        let mut random = fastrand::Rng::with_seed(14);
        for round in 0..40 {
            let mut factors: Vec<_> =
                (0..2 + round % 2).map(|place| irreducible(&mut random, (place + round) % 3)).collect();
            factors.extend((round % 5 == 0).then(|| factors[0].clone()));
            let product = factors.iter().fold(Polynomial::constant(1), |all, factor| all.times(factor).unwrap());
            let mut found = product.factors().unwrap();
            found.sort();
            factors.sort();
            assert_eq!(found, factors);
        }
    }

    #[test]
    fn powers_of_one_variable_split_into_cyclotomic_factors() {
        for n in 1..=36 {
            let f = Polynomial::new([(Monomial::power(0, n), IBig::ONE), (Monomial::ONE, -IBig::ONE)]);
            assert_eq!(f.factors().unwrap().len(), (1..=n).filter(|divisor| n % divisor == 0).count(), "{n}");
        }
    }
}
