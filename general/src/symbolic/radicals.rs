//! Roots of `z^n - a`, with every perfect power taken out of `a`.

use std::f64::consts::TAU;

use dashu_int::{IBig, UBig};
use num_complex::Complex64;
use odeseries_plan::notation::Notation;
use odeseries_runtime::internals::scalars;
use odeseries_runtime::{Rational, Rationals, Ring};

use super::ratio::Ratio;
use super::table::{Meaning, Variable};
use super::{Exact, Symbolic};
use crate::excess::{Excess, MOST_DEGREE, Within};
use crate::polynomial::Polynomial;

/// Perfect powers of larger primes stay under the root.
const TRIAL_DIVISORS: u32 = 1000;

fn is_real(value: Complex64) -> bool {
    value.im.abs() <= 1e-12 * value.re.abs()
}

/// The root with the least argument from 0 up.
fn principal(value: Complex64, degree: usize) -> Complex64 {
    (if is_real(value) { value.re.into() } else { value }).powf(1.0 / degree as f64)
}

impl Symbolic {
    /// See [`Ring::root`].
    pub(super) fn principal_root(&self, a: &Exact, degree: usize) -> Within<Ratio> {
        if let Some(root) = a.as_rational().and_then(|a| Rationals.root(a, degree as u64)) {
            return Ok(root.into());
        }
        if degree == 1 || degree > MOST_DEGREE {
            return if degree == 1 { a.value.clone() } else { Err(Excess::Degree) };
        }
        let value = self.table.approximation(a.ratio()?).ok_or(Excess::Radicals)?;
        let target = if degree % 2 == 1 && is_real(value) && value.re < 0.0 {
            -principal(-value, degree)
        } else {
            principal(value, degree)
        };
        let mut binomial = vec![self.zero(); degree + 1];
        (binomial[0], binomial[degree]) = (self.neg(a), self.one());
        let at = |c: &Exact| c.ratio().ok().and_then(|c| self.table.approximation(c)).unwrap_or(f64::NAN.into());
        let misfit = |f: &Vec<Exact>| {
            let terms = || f.iter().zip(0..).map(|(c, k)| at(c) * target.powi(k));
            terms().sum::<Complex64>().norm() / terms().map(Complex64::norm).sum::<f64>()
        };
        let factor = self.quiet().factors(&binomial)?.into_iter().min_by(|f, g| misfit(f).total_cmp(&misfit(g)));
        let root = match factor.as_deref() {
            Some([c, _]) => self.neg(c),
            Some([c, middle @ .., _]) if middle.iter().all(|c| self.is_zero(c)) => {
                self.element(self.radical(&self.neg(c), middle.len() + 1, None))
            }
            _ => return Err(Excess::Radicals),
        };
        root.ratio()?;
        let is_target = |root: &Exact| (at(root) - target).norm() < 1e-6 * target.norm();
        [self.neg(&root), root].into_iter().find(is_target).ok_or(Excess::Radicals)?.value
    }

    /// A root of an irreducible `z^degree - a`: the one of this number, or else a real or principal one.
    pub(super) fn radical(&self, a: &Exact, degree: usize, conjugate: Option<usize>) -> Within<Ratio> {
        let (mut outer, inner) = split(&self.table.factored(a.ratio()?, usize::MAX), degree);
        let mut inner = inner.numerator()?.map(|c| c * inner.scale.parts().0);
        let mut value = self.table.approximation(&inner.clone().into());
        if degree % 2 == 1 && value.is_some_and(|value| is_real(value) && value.re < 0.0) {
            (outer.scale, inner, value) = (-outer.scale, inner.map(|c| -c), value.map(|value| -value));
        }
        let mut turn = conjugate.unwrap_or(0);
        if degree.is_multiple_of(2) && turn >= degree / 2 {
            (outer.scale, turn) = (-outer.scale, turn - degree / 2);
        }
        let mut minimal = vec![Polynomial::default(); degree];
        minimal[0] = inner.map(|c| -c);
        let root = self.table.push(Variable {
            names: [Notation::Text, Notation::Latex]
                .map(|notation| self.radical_name(inner.clone().into(), degree, turn, notation)),
            meaning: conjugate.map_or(Meaning::Radical, |_| Meaning::Conjugate(turn)),
            minimal,
            approximation: value
                .map(|value| principal(value, degree) * Complex64::cis(TAU * turn as f64 / degree as f64)),
        })?;
        self.table.product(&outer, &root)
    }

    fn radical_name(&self, inner: Ratio, degree: usize, turn: usize, notation: Notation) -> String {
        let (is_text, text) = (notation == Notation::Text, self.table.text(&inner, notation));
        if let Some(size) = text.strip_prefix('-').filter(|_| degree == 2 && inner.factors.is_empty()) {
            return match (size, is_text) {
                ("1", _) => if is_text { "I" } else { "i" }.into(),
                (_, true) => format!("sqrt({size})*I"),
                (_, false) => format!("\\sqrt{{{size}}} i"),
            };
        }
        let root = match (degree, is_text) {
            (2, true) => format!("sqrt({text})"),
            (2, false) => format!("\\sqrt{{{text}}}"),
            (_, true) if text.chars().all(char::is_alphanumeric) => format!("{text}^(1/{degree})"),
            (_, true) => format!("({text})^(1/{degree})"),
            (_, false) => format!("\\sqrt[{degree}]{{{text}}}"),
        };
        match scalars::ratio(&Rationals, 2 * turn as i128, degree as i128).filter(|_| turn > 0) {
            Some(angle) if is_text => format!("(-1)^({angle})*{root}"),
            Some(angle) => format!("(-1)^{{{angle}}} {root}"),
            None => root,
        }
    }
}

/// `outer` and a polynomial `inner` with `a = outer^degree × inner`.
fn split(a: &Ratio, degree: usize) -> (Ratio, Ratio) {
    let (above, below) = a.scale.parts();
    let (mut whole, mut root) = (above * IBig::from(below.pow(degree - 1)), IBig::ONE);
    for divisor in (2..TRIAL_DIVISORS).map(IBig::from) {
        let power = divisor.pow(degree);
        while (&whole % &power).is_zero() {
            (whole, root) = (whole / &power, root * &divisor);
        }
    }
    let (mut outer, mut inner) =
        (Ratio::from(Rational::of(root, below.clone())), Ratio::from(Rational::of(whole, UBig::ONE)));
    for (polynomial, exponent) in &a.factors {
        outer.merge(polynomial.clone(), exponent.div_euclid(degree as i32));
        inner.merge(polynomial.clone(), exponent.rem_euclid(degree as i32));
    }
    (outer, inner)
}
