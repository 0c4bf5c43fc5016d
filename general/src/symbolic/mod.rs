//! The field of algebraic numbers and symbols.

mod functions;
mod image;
mod print;
mod radicals;
mod ratio;
mod roots;
mod table;

use std::fmt;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

pub use image::Image;
use odeseries_plan::names;
use odeseries_plan::notation::Notation;
use odeseries_runtime::internals::{Backend, Bulk, Cutoffs, Inspect, Kind, Pairs, Roots, scalars};
use odeseries_runtime::{Error, Function, Rational, Rationals, Ring, Value};
use ratio::Ratio;
use table::{Meaning, Table, Variable};

use crate::excess::{Excess, Within};
use crate::polynomial::Polynomial;

/// Rational functions of symbols, over the algebraic numbers.
///
/// It takes in each root, and each value such as `sin(a)`, when that is first needed. A clone is the same ring.
#[derive(Clone, Debug, Default)]
pub struct Symbolic {
    table: Arc<Table>,
    record: Arc<Mutex<Record>>,
}

#[derive(Debug, Default)]
struct Record {
    /// The irreducible polynomials that have been divided by.
    divisors: Vec<Exact>,
    /// The first limit that was passed since the last solution.
    excess: Option<Excess>,
}

/// An element of [`Symbolic`], in lowest terms. It prints as SymPy reads it: `1/2 + sqrt(5)/2`, `a*(a + 1)/(2*c)`.
///
/// Past a limit of the ring it has no value, as a float may be NaN. A solver returns that as an error.
#[derive(Clone)]
pub struct Exact {
    value: Within<Ratio>,
    table: Arc<Table>,
}

impl Symbolic {
    /// The rationals, so far.
    pub fn new() -> Self {
        Self::default()
    }

    /// The symbol of this name.
    pub fn symbol(&self, name: &str) -> Exact {
        let approximation = Some(table::generic(self.table.variables().count()));
        let names = [name.into(), names::latex(name)];
        self.element(self.table.push(Variable { names, meaning: Meaning::Symbol, minimal: Vec::new(), approximation }))
    }

    /// `I`, whose square is -1.
    pub fn imaginary_unit(&self) -> Exact {
        self.element(self.principal_root(&self.integer(-1), 2))
    }

    /// A fraction.
    pub fn rational(&self, value: Rational) -> Exact {
        self.element(Ok(value.into()))
    }

    /// The irreducible expressions that have been divided by. Every result so far holds where none of them vanishes.
    pub fn assumptions(&self) -> Vec<Exact> {
        self.record().divisors.clone()
    }

    fn record(&self) -> MutexGuard<'_, Record> {
        self.record.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn element(&self, value: Within<Ratio>) -> Exact {
        odeseries_runtime::internals::checkpoint();
        if let Err(excess) = value {
            self.record().excess.get_or_insert(excess);
        }
        Exact { value, table: self.table.clone() }
    }

    /// A copy that can grow on its own. It takes the elements that were made before it.
    pub(crate) fn fork(&self) -> Self {
        Symbolic { table: Arc::new((*self.table).clone()), record: self.record.clone() }
    }

    /// The same ring, where divisions assume nothing, since they only serve to find factors.
    fn quiet(&self) -> Self {
        Symbolic { table: self.table.clone(), record: Arc::default() }
    }

    pub(crate) fn has_name(&self, name: &str) -> bool {
        self.table.variables().any(|variable| variable.names[0] == name)
    }

    /// Whether `a` has only variables of this ring.
    fn admits(&self, a: &Exact) -> bool {
        let is_shared = |variable| {
            self.table.get(variable).zip(a.table.get(variable)).is_some_and(|(one, other)| Arc::ptr_eq(one, other))
        };
        a.variables().all(is_shared)
    }

    /// The coefficients of the numerator of `a` in a `symbol` of a fork, if they are of this ring.
    pub(crate) fn coefficients(&self, a: &Exact, symbol: &Exact) -> Option<Vec<Exact>> {
        let coefficients = a.value.as_ref().ok()?.numerator().ok()?.coefficients(symbol.variables().next()?);
        let coefficients = coefficients.into_iter().map(|c| Exact { value: Ok(c.into()), table: a.table.clone() });
        coefficients.map(|c| self.admits(&c).then(|| self.element(c.value))).collect()
    }

    fn sum(&self, terms: &[&Exact]) -> Exact {
        let terms: Within<Vec<_>> = terms.iter().map(|term| term.ratio()).collect();
        self.element(terms.and_then(|terms| match terms.iter().all(|term| term.factors.is_empty()) {
            true => Ok(terms.iter().fold(Rationals.zero(), |sum, term| sum + &term.scale).into()),
            false => self.table.sum(&terms),
        }))
    }

    fn assume(&self, inverse: &Ratio) {
        let divisors = &mut self.record().divisors;
        let is_constant = |variable| {
            self.table
                .get(variable)
                .is_some_and(|own| matches!(own.meaning, Meaning::Pi | Meaning::Value(Function::Exp, _)))
        };
        for (polynomial, _) in inverse.factors.iter().filter(|factor| factor.1 < 0) {
            let is_known = |known: &Exact| known.ratio().is_ok_and(|known| known.exponent(polynomial) != 0);
            let never_vanishes = polynomial.terms().len() == 1 && polynomial.variables().all(is_constant);
            if !never_vanishes && !divisors.iter().any(is_known) {
                divisors
                    .push(self.element(Ok(Ratio { scale: Rationals.one(), factors: vec![(polynomial.clone(), 1)] })));
            }
        }
    }
}

impl Exact {
    /// The same as a fraction, if it is one.
    pub fn as_rational(&self) -> Option<&Rational> {
        self.ratio().ok().filter(|ratio| ratio.factors.is_empty()).map(|ratio| &ratio.scale)
    }

    /// Its text in LaTeX.
    pub fn latex(&self) -> String {
        self.text(Notation::Latex)
    }

    /// Whether it is negative where the symbols are positive and below 1.
    pub(crate) fn is_negative(&self) -> bool {
        self.ratio().ok().and_then(|ratio| self.table.approximation(ratio)).is_some_and(|value| value.re < 0.0)
    }

    fn ratio(&self) -> Within<&Ratio> {
        self.value.as_ref().map_err(|excess| *excess)
    }

    fn variables(&self) -> impl Iterator<Item = usize> {
        self.value.iter().flat_map(|ratio| &ratio.factors).flat_map(|factor| Polynomial::variables(&factor.0))
    }

    fn text(&self, notation: Notation) -> String {
        self.ratio().map_or_else(|_| "a value past a limit".into(), |ratio| self.table.text(ratio, notation))
    }
}

impl fmt::Display for Exact {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.text(Notation::Text))
    }
}

impl fmt::Debug for Exact {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl PartialEq for Exact {
    fn eq(&self, other: &Self) -> bool {
        let (Ok(a), Ok(b)) = (&self.value, &other.value) else { return false };
        // The numerators may be split in different ways.
        a.scale == b.scale
            && (a == b
                || self.table.sum(&[a, &Ratio { scale: -&b.scale, ..b.clone() }]).is_ok_and(|rest| rest.is_zero()))
    }
}

impl From<Exact> for Value {
    fn from(exact: Exact) -> Value {
        Value::element(exact)
    }
}

impl PartialEq for Symbolic {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.table, &other.table)
    }
}

impl Ring for Symbolic {
    type Element = Exact;

    fn integer(&self, value: i64) -> Exact {
        self.rational(value.into())
    }

    fn add(&self, a: &Exact, b: &Exact) -> Exact {
        self.sum(&[a, b])
    }

    fn neg(&self, a: &Exact) -> Exact {
        self.element(a.ratio().map(|a| Ratio { scale: -&a.scale, factors: a.factors.clone() }))
    }

    fn sub(&self, a: &Exact, b: &Exact) -> Exact {
        self.add(a, &self.neg(b))
    }

    fn mul(&self, a: &Exact, b: &Exact) -> Exact {
        self.element(a.ratio().and_then(|a| self.table.product(a, b.ratio()?)))
    }

    fn inverse(&self, a: &Exact) -> Option<Exact> {
        (!self.is_zero(a)).then(|| {
            self.element(a.ratio().and_then(|a| self.table.inverse(a)).inspect(|inverse| self.assume(inverse)))
        })
    }

    fn is_zero(&self, a: &Exact) -> bool {
        a.ratio().is_ok_and(Ratio::is_zero)
    }

    fn is_exact(&self) -> bool {
        true
    }

    /// The real root of a real number, where it has one, and else the principal root.
    fn root(&self, a: &Exact, degree: u64) -> Option<Exact> {
        Some(self.element(self.principal_root(a, degree as usize)))
    }

    fn function(&self, function: Function, a: &Exact) -> Option<Exact> {
        scalars::trivial_value(self, function, a).or_else(|| self.value(function, a))
    }

    fn kind() -> impl Kind<Self> {
        Hooks
    }

    fn backend() -> impl Backend<Self> {
        Hooks
    }
}

struct Hooks;

impl Kind<Symbolic> for Hooks {
    fn normalise(&self, ring: &Symbolic, values: &mut [Exact]) {
        for value in values {
            *value = ring.element(if ring.admits(value) { value.value.clone() } else { Err(Excess::Foreign) });
        }
    }

    fn bits(&self, _: &Symbolic, a: &Exact) -> [usize; 2] {
        a.ratio().map_or([0, 0], |a| Rationals.bits(&a.scale))
    }

    fn roots(&self, ring: &Symbolic, polynomial: &[Exact]) -> Roots<Exact> {
        ring.roots_by_radicals(polynomial)
    }

    fn latex(&self, _: &Symbolic, a: &Exact) -> Option<String> {
        Some(a.latex())
    }

    fn failure(&self, ring: &Symbolic, values: &[Exact]) -> Option<Error> {
        let earlier = ring.record().excess.take().filter(|_| values.is_empty());
        values.iter().find_map(|value| value.ratio().err()).or(earlier).map(Error::from)
    }

    fn swells(&self) -> bool {
        true
    }
}

impl Backend<Symbolic> for Hooks {
    /// The sums in a fast product would undo the factored forms.
    fn cutoffs(&self, _: &Symbolic) -> Cutoffs {
        Cutoffs::QUADRATIC
    }

    fn sum_of_products<'a>(&self, ring: &Symbolic, pairs: impl Pairs<'a, Exact>) -> Exact {
        let pairs: Vec<_> = pairs.filter(|(a, b)| !ring.is_zero(a) && !ring.is_zero(b)).collect();
        if let Some(fractions) =
            pairs.iter().map(|(a, b)| a.as_rational().zip(b.as_rational())).collect::<Option<Vec<_>>>()
        {
            return ring.rational(Rationals.sum_of_products(fractions.into_iter()));
        }
        let products: Vec<_> = pairs.into_iter().map(|(a, b)| ring.mul(a, b)).collect();
        ring.sum(&Vec::from_iter(&products))
    }

    fn schoolbook(&self, ring: &Symbolic, out: &mut [Exact], from: usize, f: &[Exact], g: &[Exact]) {
        out.iter_mut().zip(from..).for_each(|(c, index)| *c = scalars::coefficient(ring, index, f, g));
    }
}
