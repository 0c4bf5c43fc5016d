//! Linear equations. Newton's polygon gives the exponential parts, and what is left has Frobenius's recurrence.

mod frobenius;

pub use frobenius::Recurrence;
use odeseries_generating::laurent::{Arithmetic, Context, EXACT, Laurent};
use odeseries_runtime::{Rational, Rationals, Ring};

use crate::local::polygon::edges;
use crate::local::{Attempt, Block, Halt, Local, Series, euler, ramified};
use crate::symbolic::{Exact, Symbolic};

/// A width that no polynomial reaches, so that only the ends of the operands cut a result.
pub const WIDE: i64 = 1 << 40;

/// `Σ coefficients[i] θ^i` with `θ = s d/ds`, which acts on what is left beside `exp(exponential)`.
#[derive(Clone)]
pub struct Operator {
    coefficients: Vec<Series>,
    ramification: i64,
    exponential: Series,
}

/// A solution `exp(exponential) s^exponent Σ …`, up to its recurrence.
pub struct Start {
    pub field: Symbolic,
    pub ramification: i64,
    pub exponential: Series,
    pub exponent: Exact,
    pub recurrence: Recurrence,
}

/// `Σ coefficients[k] (factor (θ + shift))^k`, in powers of `θ`.
fn substituted(on: &Arithmetic<Symbolic>, coefficients: &[Series], factor: &Series, shift: &Series) -> Vec<Series> {
    let (mut sum, mut power) = (vec![Laurent::ZERO; coefficients.len()], vec![on.integer(1)]);
    for coefficient in coefficients {
        sum.iter_mut().zip(&power).for_each(|(sum, c)| *sum = on.add(sum.clone(), &on.mul(coefficient, c), false));
        let next = (0..=power.len()).map(|i| {
            let own = power.get(i).map_or(Laurent::ZERO, |c| on.add(euler(on, c), &on.mul(shift, c), false));
            on.mul(factor, &on.add(own, power.get(i.wrapping_sub(1)).unwrap_or(&Laurent::ZERO), false))
        });
        power = next.collect();
    }
    sum
}

impl Operator {
    /// From the coefficients of the derivatives in the variable.
    pub fn new(local: &Local, coefficients: &[Series]) -> Self {
        let coefficients =
            substituted(&Arithmetic::new(local.on.context, WIDE), coefficients, &local.rate(), &Laurent::ZERO);
        Operator { coefficients, ramification: local.ramification, exponential: Laurent::ZERO }
    }

    /// The same in the `degree`-th root of `s`.
    fn ramified(&self, on: &Arithmetic<Symbolic>, degree: i64) -> Self {
        let shares = std::iter::successors(Some(Rationals.one()), |share| Some(share / Rational::from(degree)));
        let coefficients = self
            .coefficients
            .iter()
            .zip(shares)
            .map(|(c, share)| on.scaled(ramified(c, degree), &on.ring.rational(share)));
        Operator {
            coefficients: coefficients.collect(),
            ramification: self.ramification * degree,
            exponential: ramified(&self.exponential, degree),
        }
    }

    /// What acts on the rest, once `exp(exponential)` is taken out too.
    fn beside(&self, on: &Arithmetic<Symbolic>, exponential: &Series) -> Self {
        Operator {
            coefficients: substituted(on, &self.coefficients, &on.integer(1), &euler(on, exponential)),
            ramification: self.ramification,
            exponential: on.add(self.exponential.clone(), exponential, false),
        }
    }

    /// The lowest order of a coefficient, if `terms` orders from there are known.
    fn order(&self, terms: usize) -> Attempt<i64> {
        let order = self.coefficients.iter().map(|c| c.start).fold(EXACT, i64::min);
        if self.coefficients.iter().all(|c| c.end - order >= terms as i64) { Ok(order) } else { Err(Halt::Imprecise) }
    }

    fn start(&self, field: &Symbolic, exponent: Exact, recurrence: Recurrence) -> Start {
        Start {
            field: field.clone(),
            ramification: self.ramification,
            exponential: self.exponential.clone(),
            exponent,
            recurrence,
        }
    }

    /// Adds the solutions whose further exponential part has a pole of an order below `bound`.
    pub fn basis(&self, field: &Symbolic, bound: i64, terms: usize, basis: &mut Vec<Start>) -> Attempt<()> {
        let (context, order) = (Context::new(field, Vec::new()), self.order(terms)?);
        let on = Arithmetic::new(&context, WIDE);
        let regular = self.coefficients.iter().rposition(|c| c.start == order).unwrap_or(0);
        let indicial: Vec<_> = self.coefficients[..=regular].iter().map(|c| on.coefficient(c, order)).collect();
        let mut roots = field.all_roots(&indicial)?;
        roots.sort_by(|a, b| b.value.as_rational().cmp(&a.value.as_rational()));
        // Textbooks begin with the larger exponent, but at an ordinary point with the constant term.
        if roots.iter().rev().zip(0..).all(|(root, k)| root.value == field.integer(k * self.ramification)) {
            roots.reverse();
        }
        for root in roots {
            let recurrence = Recurrence::new(&root.field, &self.coefficients, order, &root.value, terms)?;
            let solutions = (0..root.multiplicity).map(|power| recurrence.homogeneous(&root.field, power));
            basis.extend(solutions.map(|recurrence| self.start(&root.field, root.value.clone(), recurrence)));
        }
        for edge in edges(&self.coefficients, regular).iter().filter(|edge| edge.rise / edge.run < bound) {
            let finer = self.ramified(&on, edge.run);
            for root in field.all_roots(&edge.polynomial(&on, &finer.coefficients)?)? {
                let context = Context::new(&root.field, Vec::new());
                let on = Arithmetic::new(&context, WIDE);
                let part = on.div(&on.monomial(root.value, -edge.rise), &on.integer(-edge.rise))?;
                finer.beside(&on, &part).basis(&root.field, edge.rise, terms, basis)?;
            }
        }
        Ok(())
    }

    /// A solution for the right side `source`.
    pub fn particular(&self, local: &Local, source: &Block, terms: usize) -> Attempt<Start> {
        let (on, first) = (Arithmetic::new(local.on.context, WIDE), source.order());
        let operator = self.beside(&on, &source.exponential);
        let order = operator.order(terms)?;
        if source.logs[0].end - first < terms as i64 {
            return Err(Halt::Imprecise);
        }
        let exponent = on.ring.add(&source.exponent, &on.ring.integer(first - order));
        let recurrence = Recurrence::new(on.ring, &operator.coefficients, order, &exponent, terms)?;
        Ok(operator.start(on.ring, exponent, recurrence.driven(on.ring, source, self.ramification, terms)))
    }
}
