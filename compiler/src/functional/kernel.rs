//! Integrals whose integrand has both a dummy `t` and the variable `x`, as in Volterra's equations.

use odeseries_plan::functional::{Part, PartId};

use super::{Lowered, Lowering, PARAMETER, Reading};
use crate::syntax::{Expression, ExpressionId, Operator};

/// The most summands that an integrand is multiplied out to.
const MOST_SUMMANDS: usize = 256;

/// The highest power that is multiplied out.
const MOST_POWER: usize = 4;

/// `f(x) g(t) h(x - t)`. An absent factor is 1.
#[derive(Clone, Copy, Default)]
struct Summand {
    is_negative: bool,
    outer: Option<PartId>,
    inner: Option<PartId>,
    kernel: Option<PartId>,
}

impl Lowering<'_> {
    /// The integral `id` of `integrand` in the dummy of this level, from the expansion point to `upper`.
    pub(super) fn definite(
        &mut self,
        id: ExpressionId,
        level: u32,
        upper: ExpressionId,
        integrand: ExpressionId,
    ) -> Lowered {
        if self.reads[upper] & !PARAMETER == 0 {
            let help = "a series says nothing of values away from its point: integrate up to the variable";
            return Err(self.refusal(id, "both limits of this integral are constants", help));
        }
        let (upper, mut terms) = (self.part(upper, Reading::Plain)?, Vec::new());
        for Summand { is_negative, outer, inner, kernel } in self.separated(integrand, 1 << level)? {
            let inner = inner.unwrap_or_else(|| self.push(Part::Integer(1)));
            let integral = match kernel {
                None => self.push(Part::Integral(inner)),
                Some(kernel) if self.source.point.is_none() && self.parts[upper as usize] == Part::Variable => {
                    self.push(Part::Convolution(inner, kernel))
                }
                Some(_) => {
                    return Err(self.refusal(
                        id,
                        "a convolution must run from 0 to the variable",
                        "shift the variable",
                    ));
                }
            };
            let integral = self.composed(integral, upper);
            terms.extend(self.times(outer, Some(integral)).map(|term| (is_negative, term)));
        }
        Ok(if let [(false, term)] = terms[..] { term } else { self.push(Part::Sum(terms.into())) })
    }

    /// Whether it is `t - x` or `x - t`, if it is either.
    pub(super) fn difference(&self, id: ExpressionId) -> Option<bool> {
        let Expression::Sum(terms) = self.expression(id) else { return None };
        let sign = |wanted: fn(&Expression) -> bool| {
            terms.iter().find(|term| wanted(self.expression(term.1))).map(|term| term.0)
        };
        let variable = sign(|term| *term == Expression::Variable)?;
        let dummy = sign(|term| matches!(term, Expression::Operation(Operator::Dummy(_), _)))?;
        (terms.len() == 2 && variable != dummy).then_some(variable)
    }

    /// Whether the variable and the dummy enter only through their difference.
    fn is_kernel(&self, id: ExpressionId) -> bool {
        match self.expression(id) {
            _ if self.reads[id] & !PARAMETER == 0 || self.difference(id).is_some() => true,
            Expression::Operation(Operator::Compose, operands) => self.is_kernel(operands[1]),
            Expression::Variable
            | Expression::Unknown { .. }
            | Expression::Derivative(_)
            | Expression::Operation(..) => false,
            other => other.operands().iter().all(|&operand| self.is_kernel(operand)),
        }
    }

    fn separated(&mut self, id: ExpressionId, dummy: u32) -> Lowered<Vec<Summand>> {
        let (reads, one) = (self.reads[id] & !PARAMETER, Summand::default());
        let summands = match *self.expression(id) {
            _ if reads & dummy == 0 => vec![Summand { outer: Some(self.part(id, Reading::Plain)?), ..one }],
            _ if reads == dummy => vec![Summand { inner: Some(self.part(id, Reading::Plain)?), ..one }],
            Expression::Sum(ref terms) => {
                let mut all = Vec::new();
                for &(minus, term) in terms {
                    let summands = self.separated(term, dummy)?.into_iter();
                    all.extend(
                        summands.map(|summand| Summand { is_negative: summand.is_negative != minus, ..summand }),
                    );
                }
                all
            }
            Expression::Product(f, g) => {
                let (f, g) = (self.separated(f, dummy)?, self.separated(g, dummy)?);
                self.distributed(&f, &g, Self::times)
            }
            Expression::Quotient(f, g) => {
                let divisor = match self.separated(g, dummy)? {
                    summands if summands.len() == 1 => summands,
                    _ => self.kernel(g)?,
                };
                let dividend = self.separated(f, dummy)?;
                self.distributed(&dividend, &divisor, Self::over)
            }
            Expression::Power(base, exponent) => {
                match (self.small(exponent), self.is_kernel(id) && self.source.point.is_none()) {
                    (Some(count), false) => {
                        let base = self.separated(base, dummy)?;
                        (0..count).fold(vec![one], |power, _| self.distributed(&power, &base, Self::times))
                    }
                    _ => self.kernel(id)?,
                }
            }
            _ => self.kernel(id)?,
        };
        if summands.len() > MOST_SUMMANDS {
            return Err(self.refusal(
                id,
                format!("multiplied out, this has more than {MOST_SUMMANDS} terms"),
                "split the integral",
            ));
        }
        Ok(summands)
    }

    fn small(&self, id: ExpressionId) -> Option<usize> {
        let Expression::Number { digits, exponent: 0 } = self.expression(id) else { return None };
        digits.parse().ok().filter(|&count| count <= MOST_POWER)
    }

    fn kernel(&mut self, id: ExpressionId) -> Lowered<Vec<Summand>> {
        if !self.is_kernel(id) {
            let help = "write the integrand as a sum of products f(x)*g(t)*h(x - t)";
            return Err(self.refusal(id, "this does not separate the variable of the integral from its limit", help));
        }
        Ok(vec![Summand { kernel: Some(self.part(id, Reading::Difference)?), ..Summand::default() }])
    }

    /// Each of `f` joined with each of `g`, or one more of those than is allowed.
    fn distributed(
        &mut self,
        f: &[Summand],
        g: &[Summand],
        join: fn(&mut Self, Option<PartId>, Option<PartId>) -> Option<PartId>,
    ) -> Vec<Summand> {
        let pairs = f.iter().flat_map(|f| g.iter().map(move |g| (f, g))).take(MOST_SUMMANDS + 1);
        let joined = pairs.map(|(f, g)| Summand {
            is_negative: f.is_negative != g.is_negative,
            outer: join(self, f.outer, g.outer),
            inner: join(self, f.inner, g.inner),
            kernel: join(self, f.kernel, g.kernel),
        });
        joined.collect()
    }
}
