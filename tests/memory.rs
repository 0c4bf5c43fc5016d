//! The estimate of memory against the peak of the heap. There is one test, since the heap is shared.
#![cfg(all(feature = "big", feature = "parse"))]

use std::sync::Arc;

use odeseries::internals::{Progress, watched};
use odeseries::{BigZp, Ode, Rationals, Ring, Zp};

#[global_allocator]
static HEAP: peak_alloc::PeakAlloc = peak_alloc::PeakAlloc;

const TANGENT: &str = "y' = 1 + y^2; y(0) = 0";
const RICCATI: &str = "y' = 1 + x*y + y^2; y(0) = 1";
const FUNCTIONS: &str = "y' = exp(y) + sin(x*y)/sqrt(1 + y); y(0) = 0";
const DENSE: &str = "y' = y^2*exp(x) + sin(x); y(0) = 1";
const PENDULUM: &str = "y'' = -sin(y); y(0) = 0; y'(0) = 1";
const LORENZ: &str = "x' = 10*(y - x); y' = x*(28 - z) - y; z' = x*y - 8/3*z; x(0) = 1; y(0) = 1; z(0) = 1";
const DIVERGENT: &str = "y = 1 + x*y^2 + x^2*y*y'";
const LINEAR: &str = "(1 - x^2)*y'' = x*y' + y; y(0) = 1; y'(0) = 1";
const CATALAN: &str = "y = 1 + x*y^2; y(0) = 1";
const EXPONENTIAL: &str = "y' = y; y(0) = 1";
const LOGARITHM: &str = "(1 + x)*y' = 1; y(0) = 0";
const FIBONACCI: &str = "y*(1 - x - x^2) = x";

/// The estimate over the peak.
fn ratio<R: Ring>(ring: R, text: &str, terms: usize) -> f64 {
    let progress = Arc::<Progress>::default();
    let ode = watched(Ode::parse(text).unwrap(), progress.clone());
    odeseries::release_memory();
    HEAP.reset_peak_usage();
    let before = HEAP.current_usage();
    ode.solve_all(&ring, terms).unwrap();
    let (peak, estimate) = ((HEAP.peak_usage() - before) as f64, progress.memory().unwrap().0);
    assert!(progress.terms()[0] + 8 >= terms, "{text}: {progress:?}");
    println!("{:.2} of {:4.0} MB, {terms} terms in {:.14}: {text}", estimate / peak, peak / 1e6, format!("{ring:?}"));
    estimate / peak
}

/// These rings multiply through primes whose tables are static, and each worker keeps buffers too.
fn release_leaves_no_table() {
    // What the pool itself takes is there to stay.
    Ode::parse("y = x").unwrap().solve(&Zp::new(998_244_353).unwrap(), 40_000).unwrap();
    odeseries::release_memory();
    let (ode, before) = (Ode::parse(RICCATI).unwrap(), HEAP.current_usage());
    ode.solve(&Zp::new(1_152_921_504_606_846_883).unwrap(), 100_000).unwrap();
    ode.solve(&BigZp::new("170141183460469231731687303715884105727").unwrap(), 5000).unwrap();
    odeseries::release_memory();
    let kept = HEAP.current_usage().saturating_sub(before);
    assert!(kept < 64 << 10, "{kept} bytes");
}

/// The estimates are checked on one thread, since others would keep buffers from one case to the next.
#[test]
fn estimates_are_near_the_peak() {
    release_leaves_no_table();
    rayon::ThreadPoolBuilder::new().num_threads(1).use_current_thread().build_global().unwrap();
    let mut ratios = Vec::new();
    for p in [998_244_353, 1_152_921_504_606_846_883] {
        for text in [TANGENT, RICCATI, FUNCTIONS, DENSE, PENDULUM, LORENZ, DIVERGENT, LINEAR] {
            ratios.push(ratio(Zp::new(p).unwrap(), text, 100_000));
        }
    }
    let mersenne = format!("0x1{}", "f".repeat(130));
    for text in [RICCATI, PENDULUM] {
        ratios.push(ratio(BigZp::new(&mersenne).unwrap(), text, 5000));
    }
    for (text, terms) in [
        (TANGENT, 4500),
        (CATALAN, 6000),
        (EXPONENTIAL, 5000),
        (LOGARITHM, 100_000),
        (FIBONACCI, 10_000),
        (DIVERGENT, 4500),
        (LINEAR, 5000),
    ] {
        ratios.push(ratio(Rationals, text, terms));
    }
    assert!(ratios.iter().all(|ratio| (0.6..1.8).contains(ratio)), "{ratios:.2?}");
}
