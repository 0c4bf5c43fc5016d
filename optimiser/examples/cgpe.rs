//! The nine functions of table 8.1 in Mouilleron's thesis, at its degrees and delays, on the ST231.
//!
//! `cargo run --release --example cgpe`. The thesis does not print its error bounds. Here the evaluation may lose
//! 2^-25, half the last bit of a single-precision float below 1.

use std::time::Instant;

use odeseries_optimiser::fixed::{Code, Degree, Factor, Machine, Request, approximate, grid, least_latency};

const RESULT_FRACTION: i32 = 29;
const EVALUATION_ERROR: f64 = 1.0 / (1 << 25) as f64;

struct Case {
    name: &'static str,
    /// Of an argument from 0 to 1. For a root that is the significand less 1.
    function: fn(f64) -> f64,
    degree: usize,
    interval: [f64; 2],
    /// The largest `y`, and its delay.
    y: Option<(f64, u32)>,
    /// On unbounded parallelism, and on the ST231.
    thesis: [u32; 2],
}

fn cases() -> [Case; 9] {
    let case = |name, function, degree, interval, y, thesis| Case { name, function, degree, interval, y, thesis };
    let (unit, square, cube) = ([0.0, 1.0], 2f64.sqrt(), 4f64.cbrt());
    [
        case("x^(1/2)", (|x| (1.0 + x).sqrt()) as fn(f64) -> f64, 8, unit, Some((square, 2)), [13, 13]),
        case("x^(-1/2)", |x| (1.0 + x).sqrt().recip(), 9, unit, Some((square, 3)), [13, 14]),
        case("x^(1/3)", |x| (1.0 + x).cbrt(), 8, unit, Some((cube, 9)), [16, 16]),
        case("x^(-1/3)", |x| (1.0 + x).cbrt().recip(), 9, unit, Some((cube, 9)), [16, 16]),
        case("log2(1+x)", |x| (1.0 + x).log2(), 6, [0.5, 1.0], None, [11, 11]),
        case("1/sqrt(1+x^2)", |x| x.hypot(1.0).recip(), 7, [0.0, 0.5], None, [11, 11]),
        case("exp(1+x)/(1+x)", |x| (1.0 + x).exp() / (1.0 + x), 10, unit, None, [13, 13]),
        case("sin(1+x)/(1+x) + 1", |x| (1.0 + x).sin() / (1.0 + x) + 1.0, 5, unit, None, [10, 10]),
        case("exp(cos(1+x))", |x| (1.0 + x).cos().exp(), 8, unit, None, [13, 13]),
    ]
}

impl Case {
    /// As in the thesis, `x` comes as an unsigned word with 32 fractional bits, and so stays below 1.
    fn code(&self) -> Option<Code> {
        let scale = 2f64.powi(32);
        let words = self.interval.map(|end| ((end * scale) as i64).min(u32::MAX.into()));
        let factor = |(most, delay): (f64, u32)| {
            let words = [1 << 31, (most * scale / 2.0).ceil() as i64];
            Factor { alpha: 2f64.powi(-25), words, fraction: 31, delay }
        };
        let mut request = Request {
            samples: grid(words).into_iter().map(|x| (x, (self.function)(x as f64 / scale))).collect(),
            argument_fraction: 32,
            result_fraction: RESULT_FRACTION,
            error: 0.0,
            degree: Degree::Exactly(self.degree),
            factor: self.y.map(factor),
            machine: Machine::ST231,
        };
        request.error = request.least_approximation_error()? + EVALUATION_ERROR;
        approximate(&request).ok()
    }
}

fn main() {
    println!(
        "| function | degree | least latency | the thesis's | on the ST231 | the thesis's | evaluation error | seconds |"
    );
    println!("|---|---|---|---|---|---|---|---|");
    for case in cases() {
        let (start, [least, achieved]) = (Instant::now(), case.thesis);
        let Some(code) = case.code() else {
            println!("| `{}` | no code was found |", case.name);
            continue;
        };
        let (ours, error) = ([least_latency(&code), code.latency()], code.evaluation_error().log2());
        println!(
            "| `{}` | {} | {} | {least} | {} | {achieved} | 2^{error:.1} | {:.1} |",
            case.name,
            code.degree(),
            ours[0],
            ours[1],
            start.elapsed().as_secs_f64()
        );
    }
}

#[test]
fn no_latency_is_longer_than_the_thesis_has() {
    for case in cases() {
        let code = case.code().unwrap();
        assert_eq!((code.degree() as usize, least_latency(&code)), (case.degree, case.thesis[0]), "{}", case.name);
        assert!(code.latency() <= case.thesis[1] && code.evaluation_error() <= EVALUATION_ERROR, "{}", case.name);
    }
}
