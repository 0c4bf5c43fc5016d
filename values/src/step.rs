//! One step with its polynomials, and the values at one time.

use crate::real::Real;

/// The most places at which a polynomial is evaluated in the search for its first zero.
const MOST_SAMPLES: f64 = 4096.0;

/// The solution at one value of the variable.
#[derive(Clone, Debug)]
pub struct State<R: Real> {
    pub(crate) time: R::Element,
    pub(crate) values: Vec<R::Element>,
}

impl<R: Real> State<R> {
    /// The value of the variable.
    pub fn time(&self) -> &R::Element {
        &self.time
    }

    /// Each unknown, followed by its derivatives below its order.
    pub fn values(&self) -> &[R::Element] {
        &self.values
    }
}

/// One step of the integrator.
#[derive(Clone, Debug)]
pub struct Step<R: Real> {
    pub(crate) ring: R,
    /// Its start, and what rounding took from that.
    pub(crate) start: [R::Element; 2],
    pub(crate) end: R::Element,
    pub(crate) polynomials: Vec<Vec<R::Element>>,
}

impl<R: Real> Step<R> {
    /// Where it starts.
    pub fn start(&self) -> &R::Element {
        &self.start[0]
    }

    /// Where it ends.
    pub fn end(&self) -> &R::Element {
        &self.end
    }

    /// For each of [`State::values`], its Taylor coefficients at the start.
    pub fn polynomials(&self) -> &[Vec<R::Element>] {
        &self.polynomials
    }

    /// The solution at a time within the step.
    pub fn at(&self, time: &R::Element) -> State<R> {
        let (ring, h) = (&self.ring, self.ring.sub(&self.ring.sub(time, &self.start[0]), &self.start[1]));
        State {
            time: time.clone(),
            values: self.polynomials.iter().map(|polynomial| horner(ring, polynomial, &h)).collect(),
        }
    }
}

pub fn horner<R: Real>(ring: &R, polynomial: &[R::Element], h: &R::Element) -> R::Element {
    polynomial.iter().rev().fold(ring.zero(), |sum, c| ring.add(&ring.mul(&sum, h), c))
}

/// The first place after 0, and up to `h`, at which a polynomial changes its sign.
///
/// A bound on its slope says how far it keeps its sign from any place, and bisection does the rest.
pub fn first_zero<R: Real>(ring: &R, polynomial: &[R::Element], h: &R::Element) -> Option<R::Element> {
    let powers = std::iter::successors(Some(ring.one()), |power| Some(ring.mul(power, h)));
    let scaled: Vec<_> =
        polynomial.iter().skip_while(|c| ring.is_zero(c)).zip(powers).map(|(c, power)| ring.mul(c, &power)).collect();
    let is_negative = *scaled.first()? < ring.zero();
    let unit = ring.power_of_two(-ring.log_size(&scaled));
    let rough: Vec<_> = scaled.iter().map(|c| ring.to_f64(&ring.mul(c, &unit))).collect();
    let slope: f64 = rough.iter().zip(0..).map(|(c, degree)| c.abs() * f64::from(degree)).sum();
    let has_crossed = |part: &R::Element| {
        Some(horner(ring, &scaled, part))
            .is_some_and(|value| ring.is_zero(&value) || (value < ring.zero()) != is_negative)
    };
    let exactly = |part: f64| ring.div(&ring.integer((part * MOST_SAMPLES) as i64), &ring.integer(MOST_SAMPLES as i64));
    let at = |part: f64| rough.iter().rev().fold(0.0, |sum, c| sum * part + c);
    let mut part = 0.0;
    let (mut low, mut high) = loop {
        let next = (part + (at(part).abs() / slope * MOST_SAMPLES).floor().max(1.0) / MOST_SAMPLES).min(1.0);
        let may_have_crossed = (at(next) < 0.0) != is_negative || at(next).abs() < 1e-12;
        if may_have_crossed && has_crossed(&exactly(next)?) {
            break (exactly(part)?, exactly(next)?);
        }
        part = Some(next).filter(|&next| next < 1.0)?;
    };
    let half = ring.inverse(&ring.integer(2))?;
    for _ in 0..2 * ring.accuracy() as usize + 64 {
        let middle = ring.mul(&ring.add(&low, &high), &half);
        if middle == low || middle == high {
            break;
        }
        (low, high) = if has_crossed(&middle) { (low, middle) } else { (middle, high) };
    }
    Some(ring.mul(&high, h))
}
