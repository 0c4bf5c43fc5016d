//! Forty terms with symbols beside python-flint, and how general solutions grow modulo a prime.
//!
//! `cargo bench --bench symbols`, on one thread. The peer is `benches/peers/symbols`, which needs `python-flint`.

use std::error::Error;
use std::process::Command;
use std::time::{Duration, Instant};

use odeseries::general::{Equation, Symbolic};
use odeseries::{Ode, Zp};

const TERMS: usize = 40;

const WITH_SYMBOLS: [(&str, &str); 2] = [
    ("painleve", "y'' = 6*y^2 + x; y(0) = a; y'(0) = b"),
    ("hypergeometric", "x*(1 - x)*y'' + (c - (a + b + 1)*x)*y' = a*b*y; y(0) = 1"),
];

const GENERAL: [&str; 2] = ["x^2*y'' + x*y' + x^2*y = 0", "x^3 + y^3 = 4*x*y"];

/// The best milliseconds of several runs.
fn time<T>(job: impl Fn() -> Result<T, odeseries::Error>) -> Result<f64, odeseries::Error> {
    let (start, mut best, mut runs) = (Instant::now(), f64::MAX, 0);
    while runs < 3 || start.elapsed() < Duration::from_millis(500) {
        let begun = Instant::now();
        job()?;
        (best, runs) = (best.min(1e3 * begun.elapsed().as_secs_f64()), runs + 1);
    }
    Ok(best)
}

/// The peer's milliseconds, once it has found `last` to be its own last term.
fn peer(job: &str, last: &str) -> Result<f64, Box<dyn Error>> {
    let script = concat!(env!("CARGO_MANIFEST_DIR"), "/benches/peers/symbols");
    let output = Command::new(script).args([job, &TERMS.to_string(), last]).output()?;
    Ok(String::from_utf8(output.stdout)?.trim().parse().map_err(|_| String::from_utf8_lossy(&output.stderr))?)
}

fn main() -> Result<(), Box<dyn Error>> {
    rayon::ThreadPoolBuilder::new().num_threads(1).use_current_thread().build_global()?;
    println!("| {TERMS} terms | ms | python-flint, ms | its time over ours |\n|---|---|---|---|");
    for (job, text) in WITH_SYMBOLS {
        let ring = Symbolic::new();
        let ode = Ode::parse_with(text, ["a", "b", "c"].map(|name| (name, ring.symbol(name).into())))?;
        let (ours, theirs) = (time(|| ode.solve(&ring, TERMS))?, peer(job, &ode.term(&ring, TERMS - 1)?.to_string())?);
        println!("| `{text}` | {ours:.2} | {theirs:.2} | {:.1} |", theirs / ours);
    }
    println!("\n| modulo 998244353 | ms, 10 000 terms | ms, 100 000 terms | grows |\n|---|---|---|---|");
    for text in GENERAL {
        let (ring, equation) = (Zp::new(998_244_353)?, Equation::parse(text, &[])?);
        let (short, long) = (time(|| equation.solve_in(&ring, 10_000))?, time(|| equation.solve_in(&ring, 100_000))?);
        println!("| `{text}` | {short:.1} | {long:.0} | {:.1} |", long / short);
    }
    Ok(())
}
