//! The roots of a polynomial, each in a field that has it. Factors over a tower come from norms (Trager).

use odeseries_plan::notation::Notation;
use odeseries_runtime::internals::Roots;
use odeseries_runtime::internals::polynomials::{derivative, divide, gcd, product, shifted};
use odeseries_runtime::{Rational, Rationals, Ring};

use super::ratio::Ratio;
use super::table::{Meaning, SPARE, Variable};
use super::{Exact, Symbolic};
use crate::excess::{Excess, MOST_DEGREE, Within};
use crate::polynomial::Polynomial;

/// Nearly every shift gives a square-free norm, so this many are plenty.
const SHIFTS: i64 = 8;

/// From the constant term up.
type Dense = Vec<Exact>;

pub struct Root {
    pub field: Symbolic,
    pub value: Exact,
    pub multiplicity: usize,
}

impl Symbolic {
    /// All the roots of a trimmed polynomial.
    pub(crate) fn all_roots(&self, f: &[Exact]) -> Within<Vec<Root>> {
        let mut roots = Vec::new();
        for factor in self.quiet().factors(f)? {
            let divided = |rest: &Dense| {
                divide(self, rest.clone(), &factor).filter(|[_, rest]| rest.is_empty()).map(|[quotient, _]| quotient)
            };
            let multiplicity = std::iter::successors(divided(&f.to_vec()), divided).count();
            for conjugate in 0..factor.len() - 1 {
                let field = self.fork();
                let value = field.adjoin(&factor, conjugate)?;
                roots.push(Root { field, value, multiplicity });
            }
        }
        Ok(roots)
    }

    /// The roots that need no more than square roots, in this field.
    pub(super) fn roots_by_radicals(&self, f: &[Exact]) -> Roots<Exact> {
        let (factors, mut found) = (self.quiet().factors(f), Vec::new());
        for factor in factors.iter().flatten() {
            match &factor[..] {
                [c, _] => found.push(self.neg(c)),
                [c, b, _] => {
                    found.extend([0, 1].map(|sign| self.quadratic(b, c, sign, |square| self.principal_root(square, 2))))
                }
                _ => {}
            }
        }
        Roots { found, incomplete: !factors.is_ok_and(|factors| factors.iter().all(|factor| factor.len() <= 3)) }
    }

    /// The roots that are whole numbers from 0 up.
    pub(crate) fn natural_roots(&self, f: &[Exact]) -> Within<Vec<usize>> {
        // Such a root makes the coefficient of each monomial in the other variables vanish.
        let all = self.numerator(f)?;
        let Some(&(first, _)) = all.terms().first() else { return Ok(Vec::new()) };
        let terms = all.terms().iter().filter(|(m, _)| m.without(SPARE) == first.without(SPARE));
        let part = Polynomial::new(
            terms.map(|(m, c)| (crate::polynomial::Monomial::power(SPARE, m.degree(SPARE)), c.clone())),
        );
        let linear = part
            .primitive()
            .1
            .factors()?
            .into_iter()
            .map(|factor| self.monic(&factor))
            .filter(|factor| factor.len() == 2);
        let mut roots: Vec<usize> =
            linear.filter_map(|factor| (-factor[0].as_rational()?).small()?.as_integer()?.try_into().ok()).collect();
        roots.sort_unstable();
        roots.dedup();
        Ok(roots)
    }

    fn quadratic(&self, b: &Exact, c: &Exact, sign: usize, root: impl Fn(&Exact) -> Within<Ratio>) -> Exact {
        let middle = self.mul(b, &self.rational(Rationals.integer(-1) / Rational::from(2)));
        let distance = self.element(root(&self.sub(&self.mul(&middle, &middle), c)));
        if sign == 0 { self.add(&middle, &distance) } else { self.sub(&middle, &distance) }
    }

    /// One root of a monic irreducible polynomial.
    fn adjoin(&self, f: &[Exact], conjugate: usize) -> Within<Exact> {
        let degree = f.len() - 1;
        let root = match f {
            [c, _] => self.neg(c),
            [c, b, _] => self.quadratic(b, c, conjugate, |square| self.radical(square, 2, None)),
            [c, middle @ .., _] if middle.iter().all(|c| self.is_zero(c)) => {
                self.element(self.radical(&self.neg(c), degree, Some(conjugate)))
            }
            _ if f.iter().all(|c| c.as_rational().is_some()) => {
                // The leading coefficient times the root is an algebraic integer.
                let coefficients = self.numerator(f)?.coefficients(SPARE);
                let lead = coefficients[degree].terms()[0].1.clone();
                let minimal: Vec<_> =
                    (0..degree).map(|k| coefficients[k].map(|c| c * lead.pow(degree - 1 - k))).collect();
                let whole = Polynomial::join(SPARE, minimal.iter().cloned().chain([Polynomial::constant(1)])).into();
                let [text, latex] = [Notation::Text, Notation::Latex].map(|notation| self.table.text(&whole, notation));
                let names = [
                    format!("CRootOf({text}, {conjugate})"),
                    format!("\\operatorname{{CRootOf}}\\left({latex}, {conjugate}\\right)"),
                ];
                let root = self.table.push(Variable {
                    names,
                    meaning: Meaning::Conjugate(conjugate),
                    minimal,
                    approximation: None,
                });
                self.mul(&self.element(root), &self.rational(Rationals.one() / Rational::of(lead, 1u8.into())))
            }
            _ => return Err(Excess::Radicals),
        };
        root.ratio()?;
        Ok(root)
    }

    /// `f` in the spare variable, without denominators or content.
    fn numerator(&self, f: &[Exact]) -> Within<Polynomial> {
        let z = self.element(Ok(Polynomial::variable(SPARE).into()));
        let mut sum = f.iter().rev().fold(self.zero(), |sum, c| self.add(&self.mul(&sum, &z), c)).value?;
        sum.factors.retain(|factor| factor.0.degree(SPARE) > 0);
        sum.numerator()
    }

    fn monic(&self, f: &Polynomial) -> Dense {
        self.normalised(f.coefficients(SPARE).into_iter().map(|c| self.element(Ok(c.into()))).collect())
    }

    fn normalised(&self, f: Dense) -> Dense {
        product(self, &f, &Vec::from_iter(f.last().and_then(|lead| self.inverse(lead))))
    }

    /// The distinct monic irreducible factors.
    pub(super) fn factors(&self, f: &[Exact]) -> Within<Vec<Dense>> {
        if f.len() > 2 * MOST_DEGREE + 1 {
            return Err(Excess::Degree);
        }
        let numerator = self.numerator(f)?;
        let factors = if self.table.is_algebraic(&numerator) {
            let common = gcd(self, f.to_vec(), derivative(self, f)).ok_or(Excess::Factors)?;
            self.over_tower(self.normalised(divide(self, f.to_vec(), &common).ok_or(Excess::Factors)?[0].clone()))?
        } else {
            let mut factors = numerator.factors()?;
            factors.retain(|factor| factor.degree(SPARE) > 0);
            factors.sort();
            factors.dedup();
            let split = factors.iter().map(|factor| {
                match odeseries_plan::gcd(factor.degree(SPARE) as u128, self.table.degree() as u128) {
                    1 => Ok(vec![self.monic(factor)]),
                    _ => self.over_tower(self.monic(factor)),
                }
            });
            split.collect::<Within<Vec<_>>>()?.concat()
        };
        factors.iter().flatten().try_for_each(|c| c.ratio().map(drop))?;
        Ok(factors)
    }

    /// The same for a rational quadratic, where the tower has only square roots of integers. Its norm would
    /// split modulo every prime, but a root in such a field is a multiple of a product of the generators.
    fn among_square_roots(&self, f: &[Exact]) -> Option<Vec<Dense>> {
        let [c, b, _] = f else { return None };
        let mut products = vec![self.one()];
        for variable in (0..SPARE).filter(|&variable| !self.table.minimal(variable).is_empty()) {
            matches!(self.table.minimal(variable), [c, b] if c.is_constant() && b.is_zero()).then_some(())?;
            let generator = self.element(Ok(Polynomial::variable(variable).into()));
            products.extend(products.clone().iter().map(|product| self.mul(product, &generator)));
        }
        let square = b.as_rational()? * b.as_rational()? / Rational::from(4) - c.as_rational()?;
        let root = products.iter().find_map(|product| {
            let multiple = Rationals.root(&(&square / self.mul(product, product).as_rational()?), 2)?;
            Some(self.mul(product, &self.rational(multiple)))
        });
        let linear =
            |root: &Exact, sign| vec![self.neg(&self.quadratic(b, c, sign, |_| root.value.clone())), self.one()];
        Some(root.map_or_else(|| vec![f.to_vec()], |root| vec![linear(&root, 0), linear(&root, 1)]))
    }

    /// The same as [`Symbolic::factors`], for a monic square-free polynomial.
    fn over_tower(&self, f: Dense) -> Within<Vec<Dense>> {
        if f.len() <= 2 {
            return Ok(vec![f]);
        }
        if let Some(factors) = self.among_square_roots(&f) {
            return Ok(factors);
        }
        if (f.len() - 1) * self.table.degree() > 2 * MOST_DEGREE {
            return Err(Excess::Degree);
        }
        let algebraic: Vec<_> = (0..SPARE).rev().filter(|&variable| !self.table.minimal(variable).is_empty()).collect();
        for trial in 1..=SHIFTS {
            let shift = algebraic.iter().fold(self.zero(), |shift, &variable| {
                self.mul(
                    &self.add(&shift, &self.element(Ok(Polynomial::variable(variable).into()))),
                    &self.integer(trial),
                )
            });
            let moved = shifted(self, f.clone(), &shift);
            let norm = algebraic.iter().try_fold(self.numerator(&moved)?, |norm, &variable| {
                Ok(self.table.norm(&norm, variable)?.0.primitive().1)
            })?;
            let mut factors = norm.factors()?;
            factors.retain(|factor| factor.degree(SPARE) > 0);
            factors.sort();
            if factors.len() == 1 {
                return Ok(vec![f]);
            }
            if factors.windows(2).all(|pair| pair[0] != pair[1]) {
                let common = |factor| gcd(self, self.monic(factor), moved.clone()).ok_or(Excess::Factors);
                return factors
                    .iter()
                    .map(|factor| Ok(shifted(self, self.normalised(common(factor)?), &self.neg(&shift))))
                    .collect();
            }
        }
        Err(Excess::Factors)
    }
}
