//! What the Python package adds to a call in Rust, and its speed beside SymPy and mpmath.
//!
//! `cargo bench --bench binding`, where `python3` has the package, NumPy and SymPy. The two sides take turns.

use std::error::Error;
use std::hint::black_box;
use std::process::Command;
use std::time::{Duration, Instant};

use odeseries::{Ode, Rationals, Ring, Zp};

const ROUNDS: usize = 5;
const PRIME: u64 = 998_244_353;

/// The median microseconds of a solve.
fn rust<R: Ring>(ode: &Ode, ring: &R, terms: usize) -> Result<f64, odeseries::Error> {
    let (start, mut times) = (Instant::now(), Vec::new());
    while times.len() < 5 || start.elapsed() < Duration::from_millis(500) {
        let begun = Instant::now();
        black_box(ode.solve(ring, terms)?);
        times.push(1e6 * begun.elapsed().as_secs_f64());
    }
    times.sort_by(f64::total_cmp);
    Ok(times[times.len() / 2])
}

fn python(arguments: &[&str]) -> Result<String, Box<dyn Error>> {
    let output =
        Command::new(concat!(env!("CARGO_MANIFEST_DIR"), "/benches/peers/binding")).args(arguments).output()?;
    if !output.status.success() {
        return Err(String::from_utf8_lossy(&output.stderr).into());
    }
    Ok(String::from_utf8(output.stdout)?)
}

fn compare<R: Ring>(text: &str, ring: &R, modulus: u64, terms: usize) -> Result<(), Box<dyn Error>> {
    let (ode, [mut ours, mut theirs]) = (Ode::parse(text)?, [f64::MAX; 2]);
    for _ in 0..ROUNDS {
        ours = ours.min(rust(&ode, ring, terms)?);
        theirs = theirs.min(python(&[text, &terms.to_string(), &modulus.to_string()])?.trim().parse()?);
    }
    println!(
        "| `{text}` | {modulus} | {terms} | {ours:.1} | {theirs:.1} | {:.1} | {:.2} |",
        theirs - ours,
        theirs / ours
    );
    Ok(())
}

fn main() -> Result<(), Box<dyn Error>> {
    println!("| equation | modulus | terms | Rust, µs | Python, µs | more | ratio |\n|---|---|---|---|---|---|---|");
    let (riccati, ring) = ("y' = 1 + x*y + y^2; y(0) = 1", Zp::new(PRIME)?);
    compare(riccati, &ring, PRIME, 1_000_000)?;
    compare("y' = (1 + x)*y; y(0) = 1", &ring, PRIME, 1_000_000)?;
    compare(riccati, &ring, PRIME, 10)?;
    compare(riccati, &Rationals, 0, 10)?;
    print!("\n{}", python(&[])?);
    Ok(())
}
