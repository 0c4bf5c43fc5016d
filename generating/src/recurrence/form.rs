//! The equation of a recurrence as a linear form with polynomial coefficients.

use odeseries_plan::functional::{Part, PartId};
use odeseries_runtime::internals::polynomials::{divide, product, sum, trimmed};
use odeseries_runtime::internals::{refusals, scalars};
use odeseries_runtime::{ErrorKind, Ring};

use crate::evaluate::Evaluator;
use crate::setting::Setting;
use crate::stop::{Outcome, Stop};

/// The highest degree of a coefficient.
const MOST_DEGREE: usize = 256;

/// What a polynomial in `n` multiplies.
#[derive(Clone, PartialEq)]
pub enum Atom<E> {
    /// `a(n + shift)`.
    Term(i64),
    /// `ratio^n`.
    Geometric(E),
    /// Any other function of `n`.
    Other(PartId),
}

/// An atom and its polynomial.
type Summand<E> = (Atom<E>, Vec<E>);

/// Polynomials times atoms, over one polynomial.
#[derive(Clone)]
pub struct Form<E> {
    pub summands: Vec<Summand<E>>,
    denominator: Vec<E>,
}

pub struct Reader<'a, 'b, R: Ring> {
    pub setting: &'a Setting<'a, R>,
    pub evaluator: &'b mut Evaluator<'a, R>,
}

type Value<R> = Form<<R as Ring>::Element>;

impl<R: Ring> Reader<'_, '_, R> {
    /// The summands of the equation with no denominator. Where that vanished, so do they all.
    pub fn equation(&mut self, id: PartId) -> Outcome<Vec<Summand<R::Element>>> {
        let (ring, Form { mut summands, denominator }) = (self.setting.ring, self.form(id)?);
        let lead = summands
            .iter()
            .filter_map(|(atom, factor)| if let Atom::Term(shift) = atom { Some((shift, factor)) } else { None });
        let rest = lead.max_by_key(|lead| lead.0).and_then(|(_, lead)| divide(ring, lead.clone(), &denominator));
        if rest.is_some_and(|[_, rest]| !rest.is_empty()) {
            summands.iter_mut().for_each(|(_, factor)| *factor = product(ring, factor, &denominator));
        }
        Ok(summands)
    }

    fn single(&self, atom: Atom<R::Element>, factor: Vec<R::Element>) -> Value<R> {
        Form { summands: vec![(atom, trimmed(self.setting.ring, factor))], denominator: vec![self.setting.ring.one()] }
    }

    fn polynomial(&self, factor: Vec<R::Element>) -> Value<R> {
        self.single(Atom::Geometric(self.setting.ring.one()), factor)
    }

    fn add(&self, a: Value<R>, b: Value<R>) -> Value<R> {
        let (ring, one) = (self.setting.ring, [self.setting.ring.one()]);
        let [left, right] =
            if a.denominator == b.denominator { [&one[..]; 2] } else { [&b.denominator[..], &a.denominator[..]] };
        let mut summands: Vec<(Atom<_>, Vec<_>)> = Vec::new();
        for ((atom, factor), scale) in a.summands.iter().map(|s| (s, left)).chain(b.summands.iter().map(|s| (s, right)))
        {
            let factor = product(ring, factor, scale);
            match summands.iter_mut().find(|(other, _)| other == atom) {
                Some((_, total)) => *total = sum(ring, total, &factor),
                None => summands.push((atom.clone(), factor)),
            }
        }
        Form { summands, denominator: product(ring, &a.denominator, left) }
    }

    fn mul(&self, a: &Value<R>, b: &Value<R>) -> Option<Value<R>> {
        let (ring, mut total) = (self.setting.ring, self.polynomial(Vec::new()));
        total.summands.clear();
        for ((first, f), (second, g)) in a.summands.iter().flat_map(|f| b.summands.iter().map(move |g| (f, g))) {
            let atom = match (first, second) {
                (Atom::Geometric(a), Atom::Geometric(b)) => Atom::Geometric(ring.mul(a, b)),
                (Atom::Geometric(one), atom) | (atom, Atom::Geometric(one)) if *one == ring.one() => atom.clone(),
                _ => return None,
            };
            total = self.add(total, self.single(atom, product(ring, f, g)));
        }
        total.denominator = product(ring, &a.denominator, &b.denominator);
        Some(total)
    }

    fn inverse(&self, a: &Value<R>) -> Outcome<Option<Value<R>>> {
        let (ring, [(Atom::Geometric(ratio), factor)]) = (self.setting.ring, &a.summands[..]) else { return Ok(None) };
        let ratio =
            ring.inverse(ratio).filter(|_| !factor.is_empty()).ok_or_else(|| refusals::vanishes(ring, "a divisor"))?;
        Ok(Some(Form { summands: vec![(Atom::Geometric(ratio), a.denominator.clone())], denominator: factor.clone() }))
    }

    fn form(&mut self, id: PartId) -> Outcome<Value<R>> {
        let (functional, one) = (self.setting.functional, self.setting.ring.one());
        let has_term = functional.within(id).any(|(_, part)| matches!(part, Part::Term(_)));
        if !has_term && self.setting.free[id as usize] == 0 {
            return self.evaluator.scalar(id).map(|constant| self.polynomial(vec![constant]));
        }
        let is_short =
            |form: &Value<R>| form.summands.iter().all(|(_, f)| f.len().max(form.denominator.len()) <= MOST_DEGREE + 1);
        match self.structure(id)?.filter(is_short) {
            Some(form) => Ok(form),
            None if !has_term => Ok(self.single(Atom::Other(id), vec![one])),
            None => Err(Stop::refusal(
                ErrorKind::Syntax,
                format!(
                    "`{}` is not linear with polynomial coefficients of degree up to {MOST_DEGREE}",
                    functional.formula(id)
                ),
                "only such recurrences are solved; write an equation for the generating function instead",
            )),
        }
    }

    fn structure(&mut self, id: PartId) -> Outcome<Option<Value<R>>> {
        let ring = self.setting.ring;
        Ok(match *self.setting.functional.part(id) {
            Part::Index(_) => Some(self.polynomial(vec![ring.zero(), ring.one()])),
            Part::Term(index) => Some(self.term(id, index)?),
            Part::Sum(ref terms) => {
                let mut total = Form { summands: Vec::new(), denominator: vec![ring.one()] };
                for &(minus, term) in terms.iter() {
                    let (term, sign) =
                        (self.form(term)?, self.polynomial(vec![ring.integer(if minus { -1 } else { 1 })]));
                    let Some(term) = self.mul(&sign, &term).filter(|_| total.denominator.len() <= MOST_DEGREE) else {
                        return Ok(None);
                    };
                    total = self.add(total, term);
                }
                Some(total)
            }
            Part::Product(f, g) => {
                let (f, g) = (self.form(f)?, self.form(g)?);
                self.mul(&f, &g)
            }
            Part::Quotient(f, g) => {
                let (f, g) = (self.form(f)?, self.form(g)?);
                self.inverse(&g)?.and_then(|inverse| self.mul(&f, &inverse))
            }
            Part::Power(base, exponent) if self.setting.free[exponent as usize] == 0 => {
                let (Some(count), base) = (self.small(exponent), self.form(base)?) else { return Ok(None) };
                let base = if count < 0 { self.inverse(&base)? } else { Some(base) };
                base.and_then(|base| self.product(count.abs(), |_| Some(base.clone())))
            }
            Part::Power(base, exponent) if self.setting.free[base as usize] == 0 => self.geometric(base, exponent)?,
            Part::Binomial(n, k) if self.setting.free[k as usize] == 0 => {
                let (Some(count @ 0..), n) = (self.small(k), self.form(n)?) else { return Ok(None) };
                self.product(count, |i| {
                    let factor = self.add(n.clone(), self.polynomial(vec![ring.integer(-i)]));
                    self.mul(&factor, &self.polynomial(vec![ring.inverse(&ring.integer(i + 1))?]))
                })
            }
            _ => None,
        })
    }

    fn small(&mut self, id: PartId) -> Option<i64> {
        self.evaluator.whole(id).ok().filter(|count| count.unsigned_abs() <= MOST_DEGREE as u64)
    }

    fn product(&self, count: i64, factor: impl Fn(i64) -> Option<Value<R>>) -> Option<Value<R>> {
        (0..count).try_fold(self.polynomial(vec![self.setting.ring.one()]), |product, i| {
            self.mul(&product, &factor(i)?)
                .filter(|form| form.summands.iter().map(|s| s.1.len()).sum::<usize>() <= MOST_DEGREE + 1)
        })
    }

    /// The whole value of a part where the index is `n`.
    fn at(&mut self, id: PartId, n: i64) -> Outcome<i64> {
        self.evaluator.bind(0, n);
        self.evaluator.whole(id)
    }

    fn term(&mut self, id: PartId, index: PartId) -> Outcome<Value<R>> {
        let shift = self.at(index, 0)?;
        if self.setting.free[index as usize] != 0 {
            return Ok(self.single(Atom::Term(shift), vec![self.setting.ring.one()]));
        }
        let value = self.setting.given[0].get(&shift).ok_or_else(|| {
            let name = self.setting.functional.formula(id);
            Stop::refusal(
                ErrorKind::InitialValues,
                format!("{name} is missing"),
                format!("add its value, as in {name} = 1"),
            )
        })?;
        Ok(self.polynomial(vec![value.clone()]))
    }

    /// `base^(slope n + offset)`, for whole numbers.
    fn geometric(&mut self, base: PartId, exponent: PartId) -> Outcome<Option<Value<R>>> {
        let (ring, form) = (self.setting.ring, self.form(exponent)?);
        let is_linear = matches!(&form.summands[..], [(Atom::Geometric(one), f)] if *one == ring.one() && f.len() <= 2);
        let (Ok(offset), Ok(next), true) =
            (self.at(exponent, 0), self.at(exponent, 1), is_linear && form.denominator.len() == 1)
        else {
            return Ok(None);
        };
        let base = self.evaluator.scalar(base)?;
        let power = |exponent: i64| {
            let base = if exponent < 0 { ring.inverse(&base)? } else { base.clone() };
            (exponent.unsigned_abs() <= 1 << 16).then(|| scalars::power(ring, &base, exponent.unsigned_abs()))
        };
        let both = power(next - offset).zip(power(offset)).filter(|_| !ring.is_zero(&base));
        Ok(both.map(|(ratio, factor)| self.single(Atom::Geometric(ratio), vec![factor])))
    }
}
