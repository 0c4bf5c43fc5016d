//! A real number as two floats, with a bound on its error.
//!
//! The values at the expansion point are worked out in these. A difference of close numbers then keeps its digits,
//! and the bound tells one that is small, as `1 - y` at `y = 1 - 2^-50`, from one that is nothing but rounding,
//! as `y² - 2` at `y = √2`. The bounds are of the first order.

use std::f64::consts::FRAC_PI_4;

use crate::Function;

const EPSILON: f64 = f64::EPSILON;

/// What `FRAC_PI_4` leaves out. An equation's π is `4 atan(1)`.
const QUARTER_PI_LOW: f64 = 3.061_616_997_868_383e-17;

/// Beyond this error in an angle, the slope of its sine no longer says what the error does.
const SMALL_ANGLE: f64 = 1e-4;

/// The numbers within `radius` of `high + low`, where `high` is the float nearest to that sum.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Ball {
    pub high: f64,
    low: f64,
    radius: f64,
}

/// Knuth's sum: the rounded one, and exactly what it lacks.
fn two_sum(a: f64, b: f64) -> (f64, f64) {
    let sum = a + b;
    let part = sum - a;
    (sum, (a - (sum - part)) + (b - part))
}

impl Ball {
    fn new(large: f64, small: f64, radius: f64) -> Ball {
        let (high, low) = two_sum(large, small);
        if low.is_finite() && radius.is_finite() { Ball { high, low, radius } } else { Ball::exact(large) }
    }

    pub fn exact(value: f64) -> Ball {
        Ball { high: value + 0.0, low: 0.0, radius: 0.0 }
    }

    pub fn ratio(numerator: i64, denominator: u64) -> Ball {
        let whole = |n: i128| Ball::new(n as f64, (n - n as f64 as i128) as f64, 0.0);
        if denominator == 1 { whole(numerator.into()) } else { whole(numerator.into()).over(whole(denominator.into())) }
    }

    /// The same, but uncertain by at least this part of itself.
    pub fn doubted(self, part: f64) -> Ball {
        Ball { radius: self.radius.max(part * self.high.abs()), ..self }
    }

    /// Whether one float holds it.
    pub fn is_float(self) -> bool {
        self.low == 0.0
    }

    pub fn holds_zero(self) -> bool {
        self.high.is_finite() && self.high.abs() <= self.radius
    }

    pub fn plus(self, other: Ball) -> Ball {
        let (sum, error) = two_sum(self.high, other.high);
        let rounding = EPSILON * (self.low.abs() + other.low.abs() + error.abs());
        Ball::new(sum, error + (self.low + other.low), self.radius + other.radius + rounding)
    }

    pub fn times(self, other: Ball) -> Ball {
        let product = self.high * other.high;
        let parts = [self.high.mul_add(other.high, -product), self.high * other.low, self.low * other.high];
        let rounding = 2.0 * EPSILON * parts.iter().map(|part| part.abs()).sum::<f64>();
        let carried = self.high.abs() * other.radius + other.high.abs() * self.radius;
        Ball::new(product, parts.iter().sum(), carried + rounding)
    }

    pub fn over(self, divisor: Ball) -> Ball {
        let quotient = self.high / divisor.high;
        Ball::corrected(quotient, self.plus(divisor.times(Ball::exact(-quotient))), divisor.high)
    }

    /// The square root that is near `root`.
    pub fn sqrt(self, root: f64) -> Ball {
        Ball::corrected(root, self.plus(Ball::exact(root).times(Ball::exact(-root))), 2.0 * root)
    }

    /// One step of Newton's method.
    fn corrected(guess: f64, rest: Ball, slope: f64) -> Ball {
        let step = rest.high / slope;
        Ball::new(guess, step, rest.radius / slope.abs() + 2.0 * EPSILON * step.abs())
    }

    /// The power that is near `value`, which is a power of a root.
    pub fn power(self, numerator: i64, denominator: u64, value: f64) -> Ball {
        let (exponent, logarithm) = (Ball::ratio(numerator, denominator), self.high.abs().ln());
        // The numerator multiplies the root's error, and that of 0.123456789 is large.
        let (value, shift, ulps) = match numerator.unsigned_abs() {
            size @ ..=16 => (value, 0.0, 2.0 * size as f64 + (exponent.high * logarithm).abs()),
            _ => (self.high.abs().powf(exponent.high).copysign(value), exponent.low * logarithm, 1.0),
        };
        let ulps = if logarithm == 0.0 { 0.0 } else { ulps };
        let [low, radius] = [self.low, self.radius].map(|part| exponent.high * part / self.high);
        Ball::new(value, value * (shift + low), value.abs() * (radius.abs() + ulps * EPSILON))
    }

    /// The function whose value at `high` is `value`.
    pub fn call(self, function: Function, value: f64) -> Ball {
        use Function::*;
        let a = self.high;
        let complement = (1.0 - a) * (1.0 + a);
        // The slope, and how far the standard library may be from the true value.
        let (slope, ulps) = match function {
            Sin | Cos | Tan if self.low.abs() + self.radius > SMALL_ANGLE => (0.0, 1.0),
            Exp => (value, 1.0),
            Log => (a.recip(), 1.0),
            Sin => (a.cos(), 1.0),
            Cos => (-a.sin(), 1.0),
            Tan => (1.0 + value * value, 1.0),
            Asin => (complement.sqrt().recip(), 1.0),
            Acos => (-complement.sqrt().recip(), 1.0),
            Atan => (a.hypot(1.0).powi(-2), 1.0),
            Sinh => (a.cosh(), 2.0),
            Cosh => (a.sinh(), 2.0),
            Tanh => (a.cosh().powi(-2), 2.0),
            Asinh => (a.hypot(1.0).recip(), 2.0),
            Atanh => (complement.recip(), 2.0),
            Sech => (-value * a.tanh(), 3.0),
            Csch => (-value / a.tanh(), 3.0),
            Coth => (-a.sinh().powi(-2), 3.0),
            // Any other keeps the value that the ring gave it.
            _ => (0.0, 0.0),
        };
        let (low, error) = match function {
            Atan if value.abs() == FRAC_PI_4 && a.abs() == 1.0 => (QUARTER_PI_LOW * a, EPSILON * EPSILON),
            Exp | Cos | Cosh | Sech if a == 0.0 => (0.0, 0.0),
            _ => (0.0, ulps * EPSILON * value.abs()),
        };
        // At the end of a domain the slope is infinite, and says nothing.
        let slope = if slope.is_finite() { slope } else { 0.0 };
        Ball::new(value, low + slope * self.low, error + slope.abs() * (self.radius + EPSILON * self.low.abs()))
    }
}
