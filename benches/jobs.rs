//! Times one job, for comparison with the same job on FLINT.
//!
//! `cargo bench --bench jobs -- JOB P N [THREADS]` prints the seconds of the best warm run and a
//! checksum, the sum of `(i + 1) c_i` modulo `P`. The inputs are `a_0 = 3`, `a_i = a_(i-1)² + i` and
//! `b_0 = 5`, `b_i = b_(i-1)² + a_i`; a job that needs another constant term sets it. The jobs are listed
//! in `flint/src/flint_peer.c`. Those over the rationals or modulo 2^255 - 19 use `P` for the checksum only.
//! A job with `-cold` after its name runs once, in a new process and a new ring.

use std::error::Error;
use std::hint::black_box;
use std::time::{Duration, Instant};

use odeseries::algebra::{Polynomial, compose, revert};
use odeseries::{BigZp, Ode, Rationals, Ring, Series, Value, Zp, ode};
use odeseries_runtime::internals::Bulk;
use odeseries_runtime::{product, threads};

/// 2^255 - 19.
const BIG_PRIME: &str = "57896044618658097711785492504343953926634992332820282019728792003956564819949";

type Job<'a> = Box<dyn Fn() -> Result<Series<Zp>, odeseries::Error> + 'a>;

fn inputs<R: Ring>(ring: &R, n: usize) -> [Vec<R::Element>; 2] {
    let (mut a, mut b) = (vec![ring.integer(3)], vec![ring.integer(5)]);
    for i in 1..n {
        a.push(ring.add(&ring.mul(&a[i - 1], &a[i - 1]), &ring.integer(i as i64)));
        b.push(ring.add(&ring.mul(&b[i - 1], &b[i - 1]), &a[i]));
    }
    [a, b]
}

fn job<'a>(name: &str, ring: &'a Zp, n: usize) -> Option<Job<'a>> {
    let [mut a, mut b] = inputs(ring, n);
    match name {
        "exp" => a[0] = 0,
        "log" | "sqrt" => a[0] = 1,
        "compose" | "revert" => b[0] = 0,
        _ => {}
    }
    let (a, b) = (Series::new(ring, a), Series::new(ring, b));
    macro_rules! series {
        ($series:expr) => {
            Box::new(move || $series)
        };
    }
    Some(match name {
        "mul" => Box::new(move || {
            let mut out = ring.buffer(2 * n - 1);
            out.truncate(2 * n - 1);
            threads::install(n, || product::window(ring, &mut out, 0, a.coefficients(), b.coefficients()));
            Ok(Series::computed(ring, out))
        }),
        "mullow" => series!(Ok(&a * &b)),
        "inv" => series!(a.inverse()),
        "sqrt" => series!(a.sqrt()),
        "exp" => series!(a.exp()),
        "log" => series!(a.log()),
        "compose" => series!(compose(&a, &b)),
        "revert" => series!(revert(&b)),
        "xgcd" => series!(Polynomial::from(&a).extended_gcd(&Polynomial::from(&b)).map(|(_, s, _)| s.to_series(n - 1))),
        "evaluate" => series!(Polynomial::from(&a).evaluate_many(b.coefficients()).map(|y| a.with_coefficients(y))),
        "isogeny" => series!(ode!("(x^6+x^4+1)*y'^2 = 1+75*y^4+16*y^6; y(0) = 0; y'(0) = 1").solve(ring, n)),
        "implicit" => series!(ode!("(1+x+x^2)*y'^2-(2+x)*y'*y^2-y^2+5*y'+3 = 0; y(0) = 1; y'(0) = -2").solve(ring, n)),
        "riccati" => series!(ode!("y' = 1+x*y+y^2; y(0) = 1").solve(ring, n)),
        // These have no counterpart in the baseline.
        "parsed" => {
            let ode = Ode::parse("(1+x+x^2)*y'^2-(2+x)*y'*y^2-y^2+5*y'+3 = 0; y(0) = 1; y'(0) = -2").ok()?;
            series!(ode.solve(ring, n))
        }
        "pendulum" => series!(ode!("y'' = -sin(y); y(0) = 0; y'(0) = 1").solve(ring, n)),
        "painleve" => series!(ode!("y'' = 6*y^2 + x; y(0) = 1; y'(0) = 1").solve(ring, n)),
        "tree" => series!(ode!("y = x*exp(y); y(0) = 0").solve(ring, n)),
        "apery" => series!(
            ode!("x^2*(x^2 - 34*x + 1)*y''' + 3*x*(2*x^2 - 51*x + 1)*y'' + (7*x^2 - 112*x + 1)*y' + (x - 5)*y = 0")
                .initial([1])
                .solve(ring, n)
        ),
        "lorenz" => {
            series!(ode!("x' = 10*(y - x); y' = x*(28 - z) - y; z' = x*y - 8/3*z").initial([1, 1, 1]).solve(ring, n))
        }
        _ => return None,
    })
}

/// The best of several warm runs, or else the time of the first, and the result.
fn time<T>(is_cold: bool, job: impl Fn() -> Result<T, odeseries::Error>) -> Result<(Duration, T), odeseries::Error> {
    let (start, mut best, mut runs) = (Instant::now(), Duration::MAX, 0);
    loop {
        let begun = Instant::now();
        let result = black_box(job()?);
        (best, runs) = (best.min(begun.elapsed()), runs + 1);
        if is_cold || runs >= 3 && start.elapsed() >= Duration::from_millis(200) {
            return Ok((best, result));
        }
    }
}

/// A timed result in another ring, with the numbers that it prints read modulo `P`.
fn reduced<R: Ring>((best, y): (Duration, Series<R>), ring: &Zp) -> Result<(Duration, Series<Zp>), odeseries::Error> {
    let terms = y.coefficients().iter().map(|c| c.to_string().parse()).collect::<Result<Vec<Value>, _>>()?;
    Ok((best, ode!("y = f", f = Value::series(terms)).solve(ring, y.len())?))
}

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).filter(|argument| argument != "--bench").collect();
    let [name, p, n, threads @ ..] = &arguments[..] else {
        eprintln!("usage: cargo bench --bench jobs -- JOB P N [THREADS]");
        return Ok(());
    };
    rayon::ThreadPoolBuilder::new()
        .num_threads(threads.first().map_or(Ok(1), |count| count.parse())?)
        .use_current_thread()
        .build_global()?;
    let ring = Zp::new(p.parse()?)?;
    let n = n.parse()?;
    let (name, is_cold) = name.strip_suffix("-cold").map_or((name.as_str(), false), |name| (name, true));
    let exactly = |ode: Ode| reduced(time(is_cold, || ode.solve(&Rationals, n))?, &ring);
    let (best, result) = match name {
        "tanq" => exactly(ode!("y' = 1 + y^2; y(0) = 0"))?,
        "riccatiq" => exactly(ode!("y' = 1+x*y+y^2; y(0) = 1"))?,
        "expq" => exactly(ode!("y = exp(x/(1 - x))"))?,
        "catalanq" => exactly(ode!("y = 1 + x*y^2"))?,
        "mullow255" | "inv255" => {
            let field = BigZp::new(BIG_PRIME)?;
            let [a, b] = inputs(&field, n).map(|terms| Series::new(&field, terms));
            reduced(time(is_cold, || if name == "inv255" { a.inverse() } else { Ok(&a * &b) })?, &ring)?
        }
        _ => time(is_cold, job(name, &ring, n).ok_or_else(|| format!("unknown job {name}"))?)?,
    };
    let checksum = result
        .coefficients()
        .iter()
        .zip(1..)
        .fold(0, |sum, (c, index)| ring.add(&sum, &ring.mul(c, &ring.integer(index))));
    println!("{:.9} {checksum}", best.as_secs_f64());
    Ok(())
}
