//! Functional equations modulo a prime: how the time grows with ten times the terms, and PARI's fixed-point loop.
//!
//! `cargo bench --bench generating`, on one thread. PARI is the program `gp`, and is left out where that is missing.

use std::error::Error;
use std::io::Write;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use odeseries::{Ode, Zp};

const P: u64 = 998_244_353;
const PARI_TERMS: usize = 300;

/// An equation, the shorter length, and its right side for PARI, where `n` terms are wanted.
const ROWS: [(&str, usize, &str); 4] = [
    ("A(x) = 1 + x*A(x)*A(x^2)^3", 30_000, "1 + x*A*subst(A, x, x^2)^3"),
    ("A(x) = x*exp(Sum_{k>=1} A(x^k)/k)", 30_000, "x*exp(sum(k = 1, n, subst(A + O(x^(n\\k + 1)), x, x^k)/k))"),
    ("A(x) = 1 + x*A(x/(1-x))/(1-x)", 10_000, "1 + x*subst(A, x, x/(1 - x) + O(x^n))/(1 - x)"),
    ("A(x) = 1 + x*A(x*A(x))^2", 3_000, "1 + x*subst(A, x, x*A)^2"),
];

/// The best seconds of a warm solve, and the last term.
fn ours(ode: &Ode, ring: &Zp, terms: usize) -> Result<(f64, u64), odeseries::Error> {
    let (start, mut best, mut runs) = (Instant::now(), f64::MAX, 0);
    loop {
        let begun = Instant::now();
        let last = ode.solve(ring, terms)?.coefficients()[terms - 1];
        (best, runs) = (best.min(begun.elapsed().as_secs_f64()), runs + 1);
        if runs >= 3 && start.elapsed() > Duration::from_millis(300) {
            return Ok((best, last));
        }
    }
}

/// The same for the loop that an entry of the OEIS gives, in which each round settles one more term.
fn pari(right: &str, first: u64) -> Option<(f64, u64)> {
    let mut gp =
        Command::new("gp").args(["-q", "-f", "-s", "1G"]).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().ok()?;
    let program = format!(
        "n = {PARI_TERMS}; one = Mod(1, {P}); A = one*({first} + x); t = getabstime(); \
         for(i = 1, n, A = one*({right}) + O(x^n)); print(getabstime() - t, \" \", lift(polcoef(A, n - 1)))\n"
    );
    gp.stdin.take()?.write_all(program.as_bytes()).ok()?;
    let output = String::from_utf8(gp.wait_with_output().ok()?.stdout).ok()?;
    let (milliseconds, last) = output.trim().split_once(' ')?;
    Some((milliseconds.parse::<f64>().ok()? / 1e3, last.parse().ok()?))
}

fn main() -> Result<(), Box<dyn Error>> {
    rayon::ThreadPoolBuilder::new().num_threads(1).use_current_thread().build_global()?;
    let ring = Zp::new(P)?;
    println!(
        "| equation | n | ms | 10 n, ms | grows | {PARI_TERMS} terms, ms | PARI over ours |\n|---|---|---|---|---|---|---|"
    );
    for (text, terms, right) in ROWS {
        let ode = Ode::parse(text)?;
        let [short, long, (few, last)] =
            [ours(&ode, &ring, terms)?, ours(&ode, &ring, 10 * terms)?, ours(&ode, &ring, PARI_TERMS)?];
        let ratio = match pari(right, ode.term(&ring, 0)?) {
            Some((_, other)) if other != last => return Err(format!("{text}: PARI has another series").into()),
            Some((seconds, _)) => format!("{:.0}", seconds / few),
            None => "no `gp`".into(),
        };
        let [short, long, few] = [short.0, long.0, few].map(|seconds| 1e3 * seconds);
        println!("| `{text}` | {terms} | {short:.1} | {long:.0} | {:.1} | {few:.2} | {ratio} |", long / short);
    }
    Ok(())
}
