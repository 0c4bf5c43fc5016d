//! The order and the length of each step (Jorba and Zou), and why a run ends early.

use std::f64::consts::{LN_2, LOG2_E};

use odeseries_plan::flow::{Flow, LANES, Source};
use odeseries_runtime::internals::{Progress, scalars};
use odeseries_runtime::{Error, ErrorKind, Value};

use super::Course;
use crate::doubles::ORDER;
use crate::long::BigFloats;
use crate::machine::Machine;
use crate::real::Real;
use crate::step::{first_zero, horner};

/// The most steps in `f64`, unless more are asked for. Longer floats have fewer, by the square of their length.
const MOST_STEPS: f64 = 1e7;

/// The most digits. A step's time grows as their fourth power.
const MOST_DIGITS: usize = 1100;

/// The parts into which a run is divided for its [`Progress`].
const PARTS: usize = 1000;

pub struct Run<R: Real> {
    pub machine: Machine<R>,
    variable: String,
    order: usize,
    /// The logarithm of the tolerance, like every logarithm here to base 2.
    tolerance: f64,
    limit: usize,
    until: Option<usize>,
    to: R::Element,
    is_backwards: bool,
    has_branches: bool,
    /// The logarithm of the size of the farther end.
    span: f64,
    /// The time, and what rounding took from it.
    pub time: [R::Element; 2],
    /// The last step's coefficients, by degree and then by column.
    table: Vec<R::Element>,
    /// The values at its end, and what rounding took from them.
    pub next: Vec<R::Element>,
    low: Vec<R::Element>,
    /// The logarithm of its length.
    length: f64,
    pub count: usize,
    pub is_over: bool,
    pub has_met_zero: bool,
}

impl<R: Real> Run<R> {
    /// The first polynomials are the series at the initial point, which may be singular.
    pub fn new(
        course: &Course<R>,
        tolerance: Option<&Value>,
        limit: Option<usize>,
        until: Option<usize>,
    ) -> Result<Self, Error> {
        let (ring, flow) = (&course.ring, Flow::of(course.program));
        let refusal = |cause: &str, help: String| Err(Error::new(ErrorKind::Parameter, cause).with_help(help));
        BigFloats::check_digits(
            (ring.accuracy() * std::f64::consts::LOG10_2).ceil() as usize,
            MOST_DIGITS,
            "an integration",
        )?;
        let tolerance = match tolerance.map(|value| value.scalar(ring, &|| "the tolerance".into())).transpose()? {
            None => -ring.accuracy(),
            Some(value) => {
                Some(ring.log_size(std::slice::from_ref(&value))).filter(|_| value > ring.zero()).unwrap_or(0.0)
            }
        };
        if !(-ring.accuracy() - 2.5..0.0).contains(&tolerance) {
            return refusal(
                "the tolerance is not between the unit roundoff and 1",
                "give another, or use more digits".into(),
            );
        }
        if until.is_some_and(|place| place >= flow.shown) {
            return refusal("no value has the place that is to vanish", format!("give one below {}", flow.shown));
        }
        let order = ((1.0 - tolerance * LN_2 / 2.0).ceil() as usize).max(4);
        let (order, width) = (if ring.accuracy() <= 52.0 { order.min(ORDER) } else { order }, flow.width());
        let series = (course.solver)(order + 1 + flow.columns.iter().map(|column| column.order).fold(0, usize::max))?;
        let mut table = vec![ring.zero(); (order + 1) * width];
        for (place, column) in flow.columns.iter().enumerate() {
            for (k, c) in series[column.unknown].coefficients().iter().enumerate().skip(column.order).take(order + 1) {
                table[(k - column.order) * width + place] = ring.mul(c, &scalars::falling(ring, k, column.order));
            }
        }
        let parameters: Vec<_> = course.program.parameters.iter().map(AsRef::as_ref).zip(course.parameters).collect();
        let machine = Machine::new(ring, flow, course.compiled, &parameters, order)?;
        let (start, to) = (machine.point().clone(), course.to.scalar(ring, &|| "the end".into())?);
        if ring.log_size(std::slice::from_ref(&to)) == f64::INFINITY {
            return refusal("the end is beyond the range of floats", "give a smaller one".into());
        }
        course.progress.inspect(|progress| progress.begin(PARTS));
        Ok(Run {
            variable: course.program.variable.to_string(),
            limit: limit.unwrap_or((MOST_STEPS * (52.0 / ring.accuracy().max(52.0)).powi(2)) as usize),
            is_backwards: to < start,
            has_branches: machine.flow.has_branches(),
            span: ring.log_size(&[start.clone(), to.clone()]),
            is_over: to == start,
            time: [start, ring.zero()],
            next: table[..width].to_vec(),
            low: vec![ring.zero(); width],
            length: f64::NEG_INFINITY,
            count: 0,
            has_met_zero: false,
            machine,
            order,
            tolerance,
            until,
            to,
            table,
        })
    }

    pub fn polynomial(&self, column: usize) -> Vec<R::Element> {
        self.table[column..].iter().step_by(self.next.len()).cloned().collect()
    }

    /// The logarithm of the size of the coefficients of this degree.
    #[inline(always)]
    fn size(&self, degree: usize) -> f64 {
        self.machine.ring.log_size(&self.table[degree * self.next.len()..][..self.next.len()])
    }

    fn log(&self, a: &R::Element) -> f64 {
        self.machine.ring.log_size(std::slice::from_ref(a))
    }

    #[inline]
    fn elapsed(&self) -> R::Element {
        let ring = &self.machine.ring;
        ring.add(&ring.sub(&self.time[0], self.machine.point()), &self.time[1])
    }

    pub fn step(&mut self, progress: Option<&Progress>) -> Result<(), Error> {
        let (ring, orientation) = (self.machine.ring.clone(), self.machine.orientation);
        if self.count >= self.limit {
            return Err(self.exhausted());
        }
        if self.count > 0 {
            self.table
                .as_chunks_mut::<LANES>()
                .0
                .iter_mut()
                .zip(self.next.as_chunks().0)
                .for_each(|(first, next)| first.clone_from(next));
            self.machine.expand(&self.elapsed(), &mut self.table, self.order).ok_or_else(|| self.blocked())?;
            if self.count > 1 && self.machine.orientation != orientation {
                return Err(self.folded());
            }
        }
        let (scale, lower, upper) = (self.size(0), self.size(self.order - 1), self.size(self.order));
        if !(scale < f64::INFINITY && lower < f64::INFINITY && upper < f64::INFINITY) {
            return Err(self.blocked());
        }
        let least = |a: f64, b: f64| if a < b { a } else { b };
        let (scale, [below, top]) = (-least(-scale, 0.0), [1.0 / (self.order - 1) as f64, 1.0 / self.order as f64]);
        let radius = least((scale - lower) * below, (scale - upper) * top);
        let mut length = least(radius - (2.0 + 0.7 * below) * LOG2_E, self.span + 2.0);
        let rest = ring.sub(&ring.sub(&self.to, &self.time[0]), &self.time[1]);
        let signed = |length: f64| {
            if self.is_backwards { ring.neg(&ring.power_of_two(length)) } else { ring.power_of_two(length) }
        };
        let within = |h: R::Element| if (h < rest) == self.is_backwards || h == rest { None } else { Some(h) };
        let mut h = within(signed(length));
        // The last coefficients may vanish by a symmetry, or the polynomial may pass a branch point.
        if length > self.length + 1.0 || self.has_branches {
            length = length.min(self.log(&rest));
            while !self.confirms(h.as_ref().unwrap_or(&rest), scale) && length > self.floor() {
                length -= 1.0;
                h = Some(if self.is_backwards {
                    ring.neg(&ring.power_of_two(length))
                } else {
                    ring.power_of_two(length)
                });
            }
        }
        self.length = length;
        if length < self.span - 50.0 && h.is_some() && length <= self.floor() {
            return Err(self.blocked());
        }
        let zero =
            self.until.and_then(|column| first_zero(&ring, &self.polynomial(column), h.as_ref().unwrap_or(&rest)));
        (self.has_met_zero, self.is_over) = (zero.is_some(), zero.is_some() || h.is_none());
        let h = zero.or(h);
        ring.advance(self.machine.fusion, &self.table, h.as_ref().unwrap_or(&rest), &mut self.low, &mut self.next);
        self.time = h.map_or_else(
            || [self.to.clone(), ring.zero()],
            |h| {
                let change = ring.add(&h, &self.time[1]);
                let time = ring.add(&self.time[0], &change);
                let low = ring.sub(&change, &ring.sub(&time, &self.time[0]));
                [time, low]
            },
        );
        self.count += 1;
        if let Some(progress) = progress {
            let [done, all] = [self.elapsed(), ring.sub(&self.to, self.machine.point())].map(|span| ring.to_f64(&span));
            progress.reach((done / all * PARTS as f64) as usize);
        }
        if self.is_over && !self.machine.ring.log_size(&self.next).lt(&f64::INFINITY) {
            Err(self.blocked())
        } else {
            Ok(())
        }
    }

    /// The logarithm of a step that is too short to count as progress.
    #[inline]
    fn floor(&self) -> f64 {
        self.log(&self.time[0]).max(self.log(self.machine.point())).max(-900.0) - self.machine.ring.accuracy().min(64.0)
    }

    /// Whether the equation gives the slopes that the polynomials have at `h`, or just before a zero that ends the
    /// run: beyond that, it may have no value.
    #[inline(never)]
    fn confirms(&mut self, h: &R::Element, scale: f64) -> bool {
        let (ring, width, orientation) = (self.machine.ring.clone(), self.next.len(), self.machine.orientation);
        let polynomials: Vec<_> = (0..width).map(|column| self.polynomial(column)).collect();
        let zero = self.until.and_then(|column| first_zero(&ring, &polynomials[column], h));
        let h = &zero.map_or_else(|| h.clone(), |zero| ring.mul(&zero, &ring.power_of_two(-0.01)));
        let mut trial: Vec<_> = polynomials.iter().map(|polynomial| horner(&ring, polynomial, h)).collect();
        trial.resize(2 * width, ring.zero());
        let has_values = self.machine.expand(&ring.add(&self.elapsed(), h), &mut trial, 1).is_some();
        self.machine.orientation = orientation;
        let defects =
            polynomials.iter().zip(&self.machine.flow.columns).enumerate().map(|(place, (polynomial, column))| {
                match column.source {
                    Source::Rate(_) => {
                        let slope: Vec<_> =
                            polynomial.iter().zip(0..).skip(1).map(|(c, k)| ring.mul(c, &ring.integer(k))).collect();
                        ring.mul(&ring.sub(&trial[width + place], &horner(&ring, &slope, h)), h)
                    }
                    _ => ring.sub(&trial[place], &horner(&ring, polynomial, h)),
                }
            });
        has_values
            && ring.log_size(&Vec::from_iter(defects))
                < self.tolerance + scale.max(ring.log_size(&trial[..width])) + (8.0 * self.order as f64).log2()
    }

    fn place(&self) -> String {
        let time = format!("{:.12e}", self.machine.ring.to_f64(&self.time[0]));
        format!("{} = {}", self.variable, time.parse().unwrap_or(f64::NAN))
    }

    #[cold]
    fn blocked(&self) -> Error {
        let (cause, help) = match self.machine.ring.log_size(&self.next) {
            size if size > 900.0 && self.length > self.floor() + 16.0 => {
                ("the solution leaves the range of floats", ", or use long floats (`--digits`, `BigFloats`)")
            }
            _ if self.length > self.floor() + 24.0 => ("the equation has no real value, or no finite one,", ""),
            _ => ("the steps vanish: the solution seems to have a pole or another singularity", ""),
        };
        Error::new(ErrorKind::NoSeries, format!("{cause} near {}", self.place()))
            .with_help(format!("end before that{help}"))
    }

    #[cold]
    fn folded(&self) -> Error {
        Error::new(ErrorKind::NoSeries, format!("the equation is singular in the step before {}", self.place()))
            .with_help(
                "end before that, or differentiate the equation, so that it gives its highest derivative everywhere",
            )
    }

    #[cold]
    fn exhausted(&self) -> Error {
        let more = "allow more steps (`--steps`, `Steps::limit`)";
        let cause = format!("the limit of {} steps is reached at {}", self.limit, self.place());
        match self.size(1) + self.length < self.size(0).max(0.0) - 8.0 {
            true => Error::new(
                ErrorKind::Limit,
                format!("{cause}: the problem looks stiff, since a step hardly changes the solution"),
            )
            .with_help(format!("use a tool with an implicit method, or {more}")),
            false => Error::new(ErrorKind::Limit, cause).with_help(format!("end earlier, or {more}")),
        }
    }
}
