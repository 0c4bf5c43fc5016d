//! Calculus and the elementary functions of a series.

use super::Series;
use crate::product::{Buffer, Grid};
use crate::ring::scalars::trimmed;
use crate::ring::{Bulk, refusals};
use crate::series::update::{Exp, Quotient, Schedule, SinCos, Sqrt, Update, part};
use crate::{Error, ErrorKind, Function, Ring, threads};

/// Runs an update to the end of the first output. The second is as long, or empty.
fn run<R: Ring>(ring: &R, update: &mut impl Update<R>, [first, second]: [&mut [R::Element]; 2], f: &[R::Element]) {
    let (terms, f) = (first.len(), trimmed(ring, f));
    if terms <= ring.cutoffs().function {
        return update.start(ring, [first, second], [f, &[]]);
    }
    let (schedule, paired) = (Schedule::new(ring, terms, update.costs(), 2), usize::from(!second.is_empty()));
    update.start(ring, [&mut first[..schedule.known], &mut second[..paired * schedule.known]], [f, &[]]);
    threads::install(terms, || {
        for step in schedule {
            update.extend(&step, [&mut first[..step.to], &mut second[..paired * step.to]], [f, &[]]);
        }
    });
}

/// `f / g` to `out.len()` terms. Only the inverse is doubled; the quotient starts with a whole block.
fn divide<R: Ring>(ring: &R, out: &mut [R::Element], f: &[R::Element], g: &[R::Element], inverse: R::Element) {
    let (terms, f, g, mut quotient) = (out.len(), trimmed(ring, f), trimmed(ring, g), Quotient::new(inverse));
    if terms <= ring.cutoffs().function {
        return quotient.start(ring, [out, &mut []], [f, g]);
    }
    let mut schedule = Schedule::new(ring, terms, quotient.costs(), 1);
    schedule.known = schedule.block.min(terms);
    threads::install(terms, || {
        let grid = Grid::new(ring, schedule.known, terms).reaching(terms);
        let (inverse, first) = (quotient.inverse.block(&grid, g), &mut out[..grid.block]);
        if f.len() < ring.cutoffs().transform {
            crate::product::window(ring, first, 0, f, inverse.coefficients);
        } else {
            let (given, zeros) = first.split_at_mut(f.len().min(grid.block));
            given.clone_from_slice(&f[..given.len()]);
            zeros.fill(ring.zero());
            grid.multiply(first, 1, inverse);
        }
        schedule.for_each(|step| quotient.extend(&step, [&mut out[..step.to], &mut []], [f, g]));
    });
}

impl<R: Ring> Series<R> {
    /// Fills as many terms as `self` has by `fill`, which is given the constant term.
    fn mapped(&self, fill: impl FnOnce(&mut [R::Element], &R::Element) -> Result<(), Error>) -> Result<Self, Error> {
        let mut out = Buffer::new(&self.ring, self.len()).into_vec();
        if let Some(constant) = self.coefficients.first() {
            fill(&mut out, constant)?;
        }
        refusals::check_finite(&self.ring, &out)?;
        Ok(self.with_coefficients(out))
    }

    fn needs_unit(&self, what: &str) -> Error {
        Error::new(
            ErrorKind::NoSeries,
            format!("{what} is no power series: the constant term has no inverse{}", refusals::modulo(&self.ring)),
        )
        .with_help("divide out the lowest power of the variable first")
    }

    /// The derivative, which has one term fewer.
    #[must_use]
    pub fn derivative(&self) -> Self {
        let mut out = vec![self.ring.zero(); self.len().saturating_sub(1)];
        self.ring.scale_by_index(&mut out, part(&self.coefficients, 1, self.len()), 1);
        self.with_coefficients(out)
    }

    /// The integral with constant term 0, which has one term more.
    ///
    /// # Errors
    /// If that would be more than `p` terms modulo `p`.
    pub fn integral(&self) -> Result<Self, Error> {
        let mut out = [&[self.ring.zero()], &self.coefficients[..]].concat();
        self.ring.scale(&mut out, &refusals::reciprocals(&self.ring, self.len() + 1)?);
        Ok(self.with_coefficients(out))
    }

    /// `1 / self`.
    ///
    /// # Errors
    /// If the constant term has no inverse.
    pub fn inverse(&self) -> Result<Self, Error> {
        self.mapped(|out, constant| {
            let inverse = self.ring.inverse(constant).ok_or_else(|| self.needs_unit("the inverse"))?;
            divide(&self.ring, out, &[self.ring.one()], &self.coefficients, inverse);
            Ok(())
        })
    }

    /// `self / divisor`. A power of the variable that both share is cancelled, and costs as many terms.
    ///
    /// # Errors
    /// If the quotient has a pole, the divisor is zero as far as it is known, or the points differ.
    ///
    /// # Panics
    /// If the rings differ.
    pub fn divide(&self, divisor: &Self) -> Result<Self, Error> {
        let [f, g] = self.common(divisor)?;
        let shared = f.iter().zip(g).position(|(f, g)| !self.ring.is_zero(f) || !self.ring.is_zero(g)).unwrap_or(0);
        self.with_coefficients(g[shared..].to_vec()).mapped(|out, constant| {
            let inverse = self.ring.inverse(constant).ok_or_else(|| self.needs_unit("the quotient"))?;
            divide(&self.ring, out, &f[shared..], &g[shared..], inverse);
            Ok(())
        })
    }

    /// The square root whose constant term is [`Ring::root`] of that of `self`.
    ///
    /// # Errors
    /// If the constant term is zero or not a square, or the modulus is 2.
    pub fn sqrt(&self) -> Result<Self, Error> {
        self.mapped(|out, constant| {
            let root = refusals::power(&self.ring, constant, 1, 2)?;
            let refusal = || {
                if self.ring.is_zero(constant) {
                    self.needs_unit("the square root")
                } else {
                    refusals::vanishes(&self.ring, "2")
                }
            };
            run(&self.ring, &mut Sqrt::new(&self.ring, root).ok_or_else(refusal)?, [out, &mut []], &self.coefficients);
            Ok(())
        })
    }

    /// The exponential.
    ///
    /// # Errors
    /// If the ring lacks the exponential of the constant term, or there are more than `p` terms modulo `p`.
    pub fn exp(&self) -> Result<Self, Error> {
        let ring = &self.ring;
        self.mapped(|out, constant| {
            let value = refusals::function(ring, Function::Exp, constant)?;
            let exp = Exp::new(ring, value, out.len(), refusals::reciprocals(ring, out.len())?);
            run(
                ring,
                &mut exp.ok_or_else(|| refusals::vanishes(ring, "the exponential"))?,
                [out, &mut []],
                &self.coefficients,
            );
            Ok(())
        })
    }

    /// The logarithm.
    ///
    /// # Errors
    /// If the ring lacks the logarithm of the constant term, or there are more than `p` terms modulo `p`.
    pub fn log(&self) -> Result<Self, Error> {
        let ring = &self.ring;
        self.mapped(|out, constant| {
            let inverse = ring.inverse(constant).ok_or_else(|| self.needs_unit("the logarithm"))?;
            let (value, reciprocals) =
                (refusals::function(ring, Function::Log, constant)?, refusals::reciprocals(ring, out.len())?);
            let mut euler = Buffer::new(ring, out.len());
            ring.scale_by_index(&mut euler, &self.coefficients, 0);
            divide(ring, out, &euler, &self.coefficients, inverse);
            ring.scale(out, &reciprocals);
            out[0] = value;
            Ok(())
        })
    }

    /// The sine and the cosine.
    ///
    /// # Errors
    /// If the ring lacks those of the constant term, or there are more than `p` terms modulo `p`.
    pub fn sin_cos(&self) -> Result<(Self, Self), Error> {
        let (ring, mut cosine) = (&self.ring, vec![self.ring.zero(); self.len()]);
        let sine = self.mapped(|sine, constant| {
            let values = [
                refusals::function(ring, Function::Sin, constant)?,
                refusals::function(ring, Function::Cos, constant)?,
            ];
            let mut update = SinCos::new(ring, values, sine.len(), refusals::reciprocals(ring, sine.len())?);
            run(ring, &mut update, [sine, &mut cosine], &self.coefficients);
            refusals::check_finite(ring, &cosine)
        })?;
        Ok((sine, self.with_coefficients(cosine)))
    }

    /// The power with a whole exponent, by repeated squaring.
    #[must_use]
    pub fn pow(&self, exponent: u64) -> Self {
        let Some(top) = exponent.checked_ilog2() else {
            return self
                .with_coefficients((0..self.len()).map(|degree| self.ring.integer((degree == 0).into())).collect());
        };
        (0..top).rev().fold(self.clone(), |power, bit| {
            if exponent >> bit & 1 == 1 { &power * &power * self } else { &power * &power }
        })
    }
}
