//! The integrator beside heyoka, on one thread, each at its unit roundoff.
//!
//! `cargo bench --bench heyoka`. The peer is `benches/peers/heyoka-run`, which needs the Python package of that name.

use std::error::Error;
use std::process::Command;
use std::time::Instant;

use odeseries::{BigFloat, BigFloats, Floats, Ode, Real, Ring, Value, ode};

/// The two sides take turns so often, and each keeps its best time, since a machine's speed drifts.
const ROUNDS: usize = 4;

struct Problem {
    name: &'static str,
    compiled: Ode,
    text: &'static str,
    /// The end of a timed run in `f64`, and that of the runs that are compared and of those with 100 digits.
    ends: [i64; 2],
}

macro_rules! problem {
    ($name:literal, $ends:expr, $text:literal) => {
        Problem { name: $name, compiled: ode!($text), text: $text, ends: $ends }
    };
}

fn problems() -> [Problem; 4] {
    [
        problem!("pendulum", [10_000, 100], "u' = v; v' = -sin(u); u(0) = 0; v(0) = 1.5"),
        problem!(
            "Lorenz",
            [1000, 10],
            "u' = 10*(v - u); v' = u*(28 - w) - v; w' = u*v - 8/3*w; u(0) = 1; v(0) = 1; w(0) = 1"
        ),
        problem!(
            "Kepler",
            [6000, 100],
            "p' = u; q' = v; u' = -p*(p^2 + q^2)^(-3/2); v' = -q*(p^2 + q^2)^(-3/2); p(0) = 0.5; q(0) = 0; u(0) = 0; v(0) = 1.75"
        ),
        problem!(
            "Hénon–Heiles",
            [10_000, 50],
            "p' = u; q' = v; u' = -p - 2*p*q; v' = -q - p^2 + q^2; p(0) = 0; q(0) = 0.125; u(0) = 0.375; v(0) = 0"
        ),
    ]
}

fn best<T>(runs: usize, job: impl Fn() -> Result<T, odeseries::Error>) -> Result<f64, odeseries::Error> {
    (0..runs).try_fold(f64::MAX, |best, _| {
        let begun = Instant::now();
        job().map(|_| best.min(begun.elapsed().as_secs_f64()))
    })
}

/// The seconds of its compilation and of a run, and its values at the second end.
fn peer(problem: &Problem, bits: i64, end: i64, ring: &BigFloats) -> Result<([f64; 2], Vec<BigFloat>), Box<dyn Error>> {
    let statements: Vec<_> = problem.text.split("; ").filter_map(|statement| statement.split_once(" = ")).collect();
    let (rates, starts) = statements.split_at(statements.len() / 2);
    let system = rates
        .iter()
        .zip(starts)
        .map(|((name, rate), (_, start))| format!("{}={start}:{rate}", name.trim_end_matches('\'')));
    let mut command = Command::new(concat!(env!("CARGO_MANIFEST_DIR"), "/benches/peers/heyoka-run"));
    let output = command.args([bits, end, problem.ends[1]].map(|number| number.to_string())).args(system).output()?;
    let text = String::from_utf8(output.stdout)?;
    let [compilation, run, values @ ..] = &Vec::from_iter(text.split_whitespace())[..] else {
        return Err(String::from_utf8_lossy(&output.stderr).into());
    };
    let values = values.iter().map(|value| ode!("y = a", a = value.parse::<Value>()?).term(ring, 0));
    Ok(([compilation.parse()?, run.parse()?], values.collect::<Result<_, _>>()?))
}

fn main() -> Result<(), Box<dyn Error>> {
    let (long, exact) = (BigFloats::new(100), BigFloats::new(120));
    println!(
        "| | heyoka | its compilation | `ode!` | `Ode::parse` | errors | heyoka, 100 digits | `BigFloats` | errors |"
    );
    println!("|---|---|---|---|---|---|---|---|---|");
    for problem in problems() {
        let ([end, check], ode) = (problem.ends, &problem.compiled);
        let truth = ode.integrate(&exact, check)?;
        let error = |values: &[BigFloat]| {
            let errors =
                values.iter().zip(truth.values()).map(|(a, b)| exact.to_f64(&exact.sub(&exact.round(a), b)).abs());
            format!("{:.0e}", errors.fold(0.0, f64::max))
        };
        let doubles = ode.integrate(&Floats, check)?;
        let doubles = doubles
            .values()
            .iter()
            .map(|&value| ode!("y = a", a = value).term(&exact, 0))
            .collect::<Result<Vec<_>, _>>()?;
        let (mut times, mut rough, mut fine) = ([f64::MAX; 6], Vec::new(), Vec::new());
        for _ in 0..ROUNDS {
            let (compilation, theirs, slow);
            ([compilation, theirs], rough) = peer(&problem, 53, end, &exact)?;
            let compiled = best(15, || ode.integrate(&Floats, end))?;
            let parsed = best(15, || Ode::parse(problem.text)?.integrate(&Floats, end))?;
            ([_, slow], fine) = peer(&problem, 333, check, &exact)?;
            let round = [compilation, theirs, compiled, parsed, slow, best(2, || ode.integrate(&long, check))?];
            times.iter_mut().zip(round).for_each(|(least, time)| *least = least.min(time));
        }
        let [compilation, theirs, compiled, parsed, slow, big] = times;
        let (compiled, parsed, big) = (theirs / compiled, theirs / parsed, slow / big);
        print!(
            "| {} | {:.1} ms | {:.0} ms | {compiled:.1} | {parsed:.2} ",
            problem.name,
            1e3 * theirs,
            1e3 * compilation
        );
        println!(
            "| {}, {} | {slow:.2} s | {big:.1} | {}, {} |",
            error(&doubles),
            error(&rough),
            error(ode.integrate(&long, check)?.values()),
            error(&fine)
        );
    }
    Ok(())
}
