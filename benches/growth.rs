//! How time and memory grow from 10 000 to 100 000 terms, for each class of equation.
//!
//! `cargo bench --bench growth [-- P]`, on one thread. Memory is the peak of the heap during a first solve.

use std::error::Error;
use std::time::Instant;

use odeseries::{Ode, Zp};

#[global_allocator]
static HEAP: peak_alloc::PeakAlloc = peak_alloc::PeakAlloc;

const CLASSES: [(&str, &str); 12] = [
    ("first order", "y' = 1 + x*y + y^2; y(0) = 1"),
    ("first order, functions", "y' = exp(y) + sin(x*y)/sqrt(1 + y); y(0) = 0"),
    ("second order", "y'' = -sin(y); y(0) = 0; y'(0) = 1"),
    ("implicit, third order", "y'''^2 + y*y'' = 1 + x; y(0) = 0; y'(0) = 1; y''(0) = 1; y'''(0) = 1"),
    ("system", "x' = 10*(y - x); y' = x*(28 - z) - y; z' = x*y - 8/3*z; x(0) = 1; y(0) = 1; z(0) = 1"),
    ("constrained system", "u'' = -L*u; v'' = -L*v - 1; u^2 + v^2 = 1; u(0) = 3/5; v(0) = -4/5; u'(0) = 0"),
    ("no derivative", "y = x*exp(y)"),
    ("singular", "y'' + 2*y'/x = -exp(y); y(0) = 0"),
    ("divergent", "y = 1 + x*y^2 + x^2*y*y'"),
    ("singular system", "x*P' = (P^2-Q)/12; x*Q' = (P*Q-R)/3; x*R' = (P*R-Q^2)/2; P(0) = 1; P'(0) = -24"),
    ("linear", "(1 - x^2)*y'' = x*y' + y; y(0) = 1; y'(0) = 1"),
    ("linear, singular", "x^2*(1-34*x+x^2)*y''' + 3*x*(1-51*x+2*x^2)*y'' + (1-112*x+7*x^2)*y' + (x-5)*y = 0; y(0) = 1"),
];

/// The best seconds of a warm solve, and the bytes of a first one.
fn measure(ode: &Ode, p: u64, terms: usize) -> Result<(f64, f64), odeseries::Error> {
    odeseries::release_memory();
    HEAP.reset_peak_usage();
    let (before, ring) = (HEAP.current_usage(), Zp::new(p)?);
    ode.solve_all(&ring, terms)?;
    let (bytes, mut best) = (HEAP.peak_usage() - before, f64::MAX);
    for _ in 0..5 {
        let start = Instant::now();
        ode.solve_all(&ring, terms)?;
        best = best.min(start.elapsed().as_secs_f64());
    }
    Ok((best, bytes as f64))
}

fn main() -> Result<(), Box<dyn Error>> {
    let p = std::env::args().skip(1).find(|argument| argument != "--bench").map_or(Ok(998_244_353), |p| p.parse())?;
    rayon::ThreadPoolBuilder::new().num_threads(1).use_current_thread().build_global()?;
    println!("| class | ms, 10 000 terms | ms, 100 000 terms | time grows | memory grows |\n|---|---|---|---|---|");
    for (class, text) in CLASSES {
        let ode = Ode::parse(text)?;
        let (small, large) = (measure(&ode, p, 10_000)?, measure(&ode, p, 100_000)?);
        println!(
            "| {class} | {:.2} | {:.1} | {:.1} | {:.1} |",
            1e3 * small.0,
            1e3 * large.0,
            large.0 / small.0,
            large.1 / small.1
        );
    }
    Ok(())
}
