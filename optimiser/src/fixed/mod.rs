//! Fixed-point code for a function, with a proved bound on its rounding errors, after CGPE (Mouilleron's thesis, 4.2 and 8.1).
//!
//! Words have 32 bits, with or without a sign, and a product keeps its high word.
//!
//! ```
//! use odeseries_optimiser::fixed::{Degree, Machine, Request, approximate, grid};
//!
//! let samples = grid([0, 1 << 28]).into_iter().map(|x| (x, (x as f64 / 2f64.powi(28)).exp())).collect();
//! let request = Request {
//!     samples,
//!     argument_fraction: 28,
//!     result_fraction: 28,
//!     error: 2e-6,
//!     degree: Degree::Least,
//!     factor: None,
//!     machine: Machine::ST231,
//! };
//! assert_eq!(approximate(&request).unwrap().degree(), 5);
//! ```

mod code;
mod coefficients;
mod gappa;
mod generate;
mod interval;
mod layout;
mod machine;
mod minimax;
mod piece;
mod print;
mod program;
mod proof;
mod search;

use std::f64::consts::PI;

pub use self::code::Code;
use self::coefficients::Polynomial;
use self::interval::Interval;
pub use self::machine::Machine;
use self::minimax::minimax;
pub use self::search::least_latency;

/// Past this degree, the coefficients of a function that needs it are too large for a word.
pub const MOST_DEGREE: usize = 32;

/// The steps of a [`grid`]. At the highest degree, its points miss less than 10^-4 of a peak of the error.
const GRID: i64 = 4096;

/// Which polynomial to take.
#[derive(Clone, Debug)]
pub enum Degree {
    /// The best of the least degree that meets the bound.
    Least,
    /// The best of this degree, which is at most [`MOST_DEGREE`] and below the number of samples.
    Exactly(usize),
    /// The one with these coefficients, from the constant term up. There are from 1 to `MOST_DEGREE + 1`.
    Given(Vec<f64>),
}

/// The second argument `y` of `alpha + y·p(x)`.
#[derive(Clone, Copy, Debug)]
pub struct Factor {
    /// What is added to the product.
    pub alpha: f64,
    /// The least and the greatest word of `y`.
    pub words: [i64; 2],
    /// Its fractional bits.
    pub fraction: i32,
    /// How many cycles after `x` it is known.
    pub delay: u32,
}

impl Factor {
    fn range(self) -> Interval {
        Interval::of_words(self.words, self.fraction)
    }
}

/// The code that is wanted.
#[derive(Clone, Debug)]
pub struct Request {
    /// At least two ascending words of the argument, each with the function's finite value. The outer two end the interval.
    pub samples: Vec<(i64, f64)>,
    /// The fractional bits of the argument.
    pub argument_fraction: i32,
    /// Those of the result, which has a sign.
    pub result_fraction: i32,
    /// The bound on the whole absolute error.
    pub error: f64,
    /// Which polynomial `p` stands for the function.
    pub degree: Degree,
    /// With this, the code computes `alpha + y·p(x)`.
    pub factor: Option<Factor>,
    /// The processor.
    pub machine: Machine,
}

/// No code was found within the bound.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Unmet {
    /// The least bound that a request does meet, to two digits. There is none if some word may always overflow.
    pub best: Option<f64>,
}

/// The words at which to sample a function: all of them, or else more of them towards the ends, where errors peak.
pub fn grid([low, high]: [i64; 2]) -> Vec<i64> {
    if high - low <= GRID {
        return (low..=high).collect();
    }
    let part = |k: i64| (1.0 - (PI * k as f64 / GRID as f64).cos()) / 2.0;
    let mut words: Vec<_> = (0..=GRID).map(|k| low + ((high - low) as f64 * part(k)).round() as i64).collect();
    words.dedup();
    words
}

impl Request {
    fn arguments(&self) -> [i64; 2] {
        [self.samples[0].0, self.samples[self.samples.len() - 1].0]
    }

    /// Plain code for each polynomial in turn, but for those that are further than `most` from the function.
    fn attempts(&self, most: f64) -> Box<dyn Iterator<Item = Vec<Code>> + '_> {
        let degrees = match &self.degree {
            Degree::Given(terms) => return Box::new([search::plain_codes(self, Polynomial::Given(terms))].into_iter()),
            Degree::Exactly(degree) => *degree..=*degree,
            Degree::Least => 0..=MOST_DEGREE.min(self.samples.len() - 1),
        };
        let [low, high] = self.arguments();
        let points: Vec<_> =
            self.samples.iter().map(|&(x, y)| ((2 * x - low - high) as f64 / (high - low) as f64, y)).collect();
        // Further degrees gain nothing once the error is far below the last bit of the values.
        let (floor, mut spare) = (points.iter().map(|point| point.1.abs()).fold(0.0, f64::max) * 1e-12, 2);
        let fits = degrees.map(move |degree| minimax(&points, degree)).take_while(move |fit| {
            spare -= i32::from(fit.error <= floor);
            spare > 0
        });
        Box::new(
            fits.filter(move |fit| fit.error <= most)
                .map(|fit| search::plain_codes(self, Polynomial::Fitted(&fit.coefficients))),
        )
    }

    /// The least error that a polynomial with representable coefficients has, before it is evaluated.
    pub fn least_approximation_error(&self) -> Option<f64> {
        self.attempts(f64::INFINITY).flatten().map(|code| code.approximation_error()).reduce(f64::min)
    }

    /// The least bound that is met, to two digits, unless some word may always overflow.
    pub fn best_bound(&self) -> Option<f64> {
        let strict = Request { error: 0.0, ..self.clone() };
        let least = strict.attempts(f64::INFINITY).flatten().map(|code| code.error()).reduce(f64::min)?;
        Some(code::rounded_up(least, 2))
    }
}

/// The fastest code that is found for the first polynomial that meets the bound.
///
/// # Errors
/// None does.
pub fn approximate(request: &Request) -> Result<Code, Unmet> {
    let code = request.attempts(request.error).find_map(|plain| search::fastest(request, plain));
    code.ok_or_else(|| Unmet { best: request.best_bound() })
}
