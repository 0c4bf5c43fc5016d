//! Linear recurrences with polynomial coefficients, term by term.

mod form;
mod solve;

use form::{Atom, Reader};
use odeseries_plan::functional::PartId;
use odeseries_runtime::internals::polynomials::shifted;
use odeseries_runtime::internals::{Inspect, Recurrence, refusals, scalars};
use odeseries_runtime::{Error, ErrorKind, Ring};
pub use solve::solve;

use crate::evaluate::{Evaluator, Rests};
use crate::setting::Setting;

/// The highest order for which a factor is held for every lag.
const DENSE: usize = 256;

/// `Σ factor(j) a(j - lag) + Σ factor(j) ratio^j + Σ factor(j) part = 0`, for polynomials in the index `j`.
pub struct Relation<E> {
    /// By rising lag, from 0.
    pub lags: Vec<(usize, Vec<E>)>,
    pub geometric: Vec<(E, Vec<E>)>,
    /// These are functions of the text's own index, which is `j - top`.
    pub others: Vec<(PartId, Vec<E>)>,
    top: i64,
    /// From this index on it always holds, reads no term below 0, and meets no given value.
    pub first: usize,
}

pub fn horner<R: Ring>(ring: &R, polynomial: &[R::Element], index: i64) -> R::Element {
    let point = ring.integer(index);
    polynomial.iter().rev().fold(ring.zero(), |value, c| ring.add(&ring.mul(&value, &point), c))
}

impl<E: Clone> Relation<E> {
    pub fn order(&self) -> usize {
        self.lags.last().map_or(0, |last| last.0)
    }

    /// The form in which the runtime derives recurrences, unless it has a source or a high order.
    pub fn homogeneous(&self) -> Option<Recurrence<E>> {
        let is_plain = self.geometric.is_empty() && self.others.is_empty() && !self.lags[0].1.is_empty();
        let mut factors =
            (is_plain && (1..=DENSE).contains(&self.order())).then(|| vec![Vec::new(); self.order() + 1])?;
        self.lags.iter().for_each(|(lag, factor)| factors[*lag] = factor.clone());
        Some(Recurrence { factors, first: self.first })
    }

    pub fn derived(Recurrence { factors, first }: Recurrence<E>) -> Self {
        let lags = factors.into_iter().enumerate().filter(|(lag, factor)| *lag == 0 || !factor.is_empty());
        Relation { lags: lags.collect(), geometric: Vec::new(), others: Vec::new(), top: 0, first }
    }
}

/// The recurrence of a text, in one ring.
pub struct Sequence<'a, R: Ring> {
    pub setting: Setting<'a, R>,
    pub relation: Relation<R::Element>,
    /// The index of the first term.
    pub offset: i64,
    /// The first index whose term the relation is said to give.
    stated: Option<i64>,
}

impl<'a, R: Ring> Sequence<'a, R> {
    pub fn new(setting: Setting<'a, R>) -> Result<Self, Error> {
        let (ring, context) = (setting.ring, setting.context());
        let evaluator = &mut Evaluator::new(&setting, &context, (&[], Rests::Neglected), 1);
        let summands = Reader { setting: &setting, evaluator }.equation(setting.functional.equations[0])?;
        let shifts =
            summands.iter().filter_map(|(atom, _)| if let Atom::Term(shift) = *atom { Some(shift) } else { None });
        let top = shifts.max().ok_or_else(|| {
            Error::new(ErrorKind::Syntax, "the recurrence has no term with its index")
                .with_help("write one, as in a(n) = 2*a(n-1)")
        })?;
        let mut relation = Relation { lags: Vec::new(), geometric: Vec::new(), others: Vec::new(), top, first: 0 };
        for (atom, factor) in summands {
            let factor = shifted(ring, factor, &ring.integer(-top));
            match atom {
                Atom::Term(shift) => relation.lags.push(((top - shift) as usize, factor)),
                _ if factor.is_empty() => {}
                Atom::Geometric(ratio) => {
                    let scale = signed_power(ring, &ratio, -top)?;
                    relation.geometric.push((ratio, factor.iter().map(|c| ring.mul(c, &scale)).collect()));
                }
                Atom::Other(part) => relation.others.push((part, factor)),
            }
        }
        relation.lags.sort_by_key(|(lag, _)| *lag);
        let (given, order) = (&setting.given[0], relation.order() as i64);
        let stated = setting.functional.sequence.as_ref().and_then(|sequence| Some(sequence.first? + top));
        let offset = given.keys().next().copied().into_iter().chain(stated).min().unwrap_or(0);
        let after = given.keys().next_back().map(|last| last + 1).into_iter().chain(stated);
        relation.first = after.fold(offset.max(0) + order, i64::max) as usize + 1;
        Ok(Sequence { setting, relation, offset, stated })
    }

    fn name(&self, index: i64) -> String {
        format!("{}({index})", self.setting.functional.unknowns[0])
    }

    fn missing(&self, index: i64, reason: &str) -> Error {
        let name = self.name(index);
        Error::new(ErrorKind::InitialValues, format!("{name} is missing{reason}"))
            .with_help(format!("add its value, as in {name} = 1"))
    }

    fn contradiction(&self, index: i64, fitting: Option<R::Element>) -> Error {
        let (ring, name) = (self.setting.ring, self.name(index));
        let letter = self.setting.functional.sequence.as_ref().map_or("n", |sequence| &sequence.index);
        let (n, modulo) = (index - self.relation.top, refusals::modulo(ring));
        let later = format!("give {name} and end the recurrence with `for {letter} >= {}`", n + 1);
        let (cause, help) = match fitting {
            Some(value) => (
                format!("{name} contradicts the recurrence"),
                format!("{name} = {} would fit; or {later}", ring.describe(&value)),
            ),
            None => {
                (format!("no value of {name} fits the recurrence"), format!("correct the earlier values, or {later}"))
            }
        };
        Error::new(ErrorKind::InitialValues, format!("{cause}{modulo} at {letter} = {n}")).with_help(help)
    }

    /// The first `terms` terms, from index 0.
    pub fn unroll(&self, terms: usize) -> Result<Vec<R::Element>, Error> {
        let (setting, relation, ring) = (&self.setting, &self.relation, self.setting.ring);
        let (given, context, base) = (&setting.given[0], setting.context(), self.offset.min(0));
        let mut evaluator = Evaluator::new(setting, &context, (&[], Rests::Neglected), 1);
        let powers = relation.geometric.iter().map(|(ratio, _)| signed_power(ring, ratio, self.offset));
        let (mut powers, mut inverse) = (powers.collect::<Result<Vec<_>, _>>()?, None);
        let mut found = vec![ring.zero(); (self.offset - base) as usize];
        let end = given.keys().next_back().map_or(0, |last| last + 1).max(terms as i64);
        for index in self.offset..end {
            let mut rest = ring.zero();
            for ((ratio, factor), power) in relation.geometric.iter().zip(&mut powers) {
                rest = ring.add(&rest, &ring.mul(&horner(ring, factor, index), power));
                *power = ring.mul(power, ratio);
            }
            let is_early = index < self.stated.unwrap_or(self.offset + relation.order() as i64);
            if is_early && (self.stated.is_some() || given.contains_key(&index)) {
                found.push(given.get(&index).cloned().ok_or_else(|| self.missing(index, ""))?);
                continue;
            }
            for (lag, factor) in &relation.lags[1..] {
                let (factor, earlier) = (horner(ring, factor, index), index - *lag as i64);
                if earlier >= self.offset {
                    rest = ring.add(&rest, &ring.mul(&factor, &found[(earlier - base) as usize]));
                } else if !ring.is_zero(&factor) {
                    return Err(self.missing(if self.stated.is_some() { earlier } else { index }, ""));
                }
            }
            evaluator.bind(0, index - relation.top);
            for (part, factor) in &relation.others {
                rest = ring.add(&rest, &ring.mul(&horner(ring, factor, index), &evaluator.scalar(*part)?));
            }
            if inverse.is_none() || relation.lags[0].1.len() > 1 {
                inverse = ring.inverse(&horner(ring, &relation.lags[0].1, index));
            }
            found.push(self.choose(index, inverse.as_ref(), &rest)?);
            setting.progress.inspect(|progress| progress.reach(index.max(0) as usize));
        }
        found.drain(..-base as usize);
        found.resize(terms, ring.zero());
        Ok(found)
    }

    /// The term that its factor, whose `inverse` this is, turns into `-rest`.
    fn choose(&self, index: i64, inverse: Option<&R::Element>, rest: &R::Element) -> Result<R::Element, Error> {
        let ring = self.setting.ring;
        let value = inverse.map(|inverse| ring.neg(&ring.mul(inverse, rest)));
        let fits = |a: &R::Element, b| a == b || scalars::is_negligible(ring, &ring.sub(a, b), b, scalars::FIT);
        match (value, self.setting.given[0].get(&index)) {
            (Some(value), None) => Ok(value),
            (Some(value), Some(given)) if fits(&value, given) => Ok(given.clone()),
            (None, Some(given)) if ring.is_zero(rest) => Ok(given.clone()),
            (None, _) if ring.characteristic().is_some() => {
                Err(refusals::vanishes(ring, &format!("the factor of {}", self.name(index))))
            }
            (None, None) if ring.is_zero(rest) => {
                Err(self.missing(index, ", since its factor in the recurrence vanishes"))
            }
            (fitting, _) => Err(self.contradiction(index, fitting)),
        }
    }
}

pub fn signed_power<R: Ring>(ring: &R, base: &R::Element, exponent: i64) -> Result<R::Element, Error> {
    let base = if exponent < 0 { ring.inverse(base) } else { Some(base.clone()) };
    Ok(scalars::power(ring, &base.ok_or_else(|| refusals::vanishes(ring, "a base"))?, exponent.unsigned_abs()))
}
