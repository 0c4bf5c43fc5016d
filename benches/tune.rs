//! Measures every cut-off on one thread and rewrites `runtime/src/ring/cutoffs.rs`.
//!
//! Run it as `cargo bench --bench tune` on an idle machine.

mod support;

use std::error::Error;
use std::hint::black_box;
use std::time::Duration;

use num_rational::BigRational;
use odeseries::{BigZp, NumRing, Ring, Series, Zp, ode};
use odeseries_runtime::internals::{Backend, Bulk, Cutoffs, Path};
use odeseries_runtime::product::{self, SCHEMES};
use support::{Scalar, dense, race};

const NEVER: usize = usize::MAX;
const MARKER: &str = "// The rest of this file is written by `cargo bench --bench tune`.\n";
const BUDGET: Duration = Duration::from_millis(25);
/// A search ends at the first job that takes this many seconds, which bounds the time of the command.
const LONGEST: f64 = 0.12;

/// `NumRing<BigRational>` with given cut-offs.
#[derive(Clone, Debug)]
struct Fractions(NumRing<BigRational>, Cutoffs);

impl PartialEq for Fractions {
    fn eq(&self, _: &Fractions) -> bool {
        true
    }
}

impl Ring for Fractions {
    type Element = BigRational;

    fn integer(&self, value: i64) -> BigRational {
        self.0.integer(value)
    }

    fn add(&self, a: &BigRational, b: &BigRational) -> BigRational {
        self.0.add(a, b)
    }

    fn sub(&self, a: &BigRational, b: &BigRational) -> BigRational {
        self.0.sub(a, b)
    }

    fn mul(&self, a: &BigRational, b: &BigRational) -> BigRational {
        self.0.mul(a, b)
    }

    fn inverse(&self, a: &BigRational) -> Option<BigRational> {
        self.0.inverse(a)
    }

    #[inline]
    fn is_exact(&self) -> bool {
        true
    }

    #[inline(always)]
    fn backend() -> impl Backend<Self> {
        Hooks
    }
}

struct Hooks;

impl Backend<Fractions> for Hooks {
    fn cutoffs(&self, ring: &Fractions) -> Cutoffs {
        ring.1
    }
}

/// The least length of 4, 6, 8, 12, ... `limit` at which the second time is the better, and at the next too.
fn crossover(limit: usize, mut times: impl FnMut(usize) -> Vec<f64>) -> usize {
    let mut candidate = NEVER;
    for n in (1..).flat_map(|k| [2 << k, 3 << k]).take_while(|&n| n <= limit) {
        let times = times(n);
        // A tie goes to the simpler algorithm, so that noise does not decide.
        candidate = if times[1] < 0.98 * times[0] { candidate.min(n) } else { NEVER };
        if candidate < n || times[0].max(times[1]) > LONGEST {
            break;
        }
    }
    candidate
}

/// The times in each ring of a plain, a short and a transposed product of `n` terms of the `values`.
fn products<R: Ring>(rings: &[R], n: usize, values: &[R::Element]) -> Vec<f64> {
    let (a, b, mut out) = (&values[..n], &values[1..2 * n], vec![rings[0].zero(); 2 * n - 1]);
    race(rings.len(), BUDGET, |index| {
        product::window(&rings[index], black_box(&mut out), 0, a, &b[..n]);
        product::window(&rings[index], black_box(&mut out[..n]), 0, a, &b[..n]);
        product::window(&rings[index], black_box(&mut out[..n]), n - 1, a, b);
    })
}

/// The times in each ring of an equation that has Newton's iteration.
fn solutions<R: Ring>(rings: &[R], n: usize) -> Vec<f64> {
    let equation = ode!("y' = 1 + x*y + y^2; y(0) = 1");
    race(rings.len(), BUDGET, |index| drop(black_box(equation.solve(&rings[index], n)).expect("it is regular")))
}

/// The same of an equation that has not.
fn relaxed<R: Ring>(rings: &[R], n: usize) -> Vec<f64> {
    let equation = ode!("y'' = x + y*y'; y(0) = 1; y'(0) = 1");
    race(rings.len(), BUDGET, |index| drop(black_box(equation.solve(&rings[index], n)).expect("it is regular")))
}

/// The same of an inverse and a square root of the series that goes on from 1 with the `values`.
fn functions<R: Ring>(rings: &[R], values: &[R::Element]) -> Vec<f64> {
    let series: Vec<_> = rings.iter().map(|ring| Series::new(ring, [&[ring.one()], &values[1..]].concat())).collect();
    race(rings.len(), BUDGET, |index| {
        drop(black_box(series[index].inverse().and(series[index].sqrt())).expect("1 is a unit"))
    })
}

/// Each cut-off is measured with the earlier ones in force. `values` makes typical coefficients.
fn tune<R: Ring>(ring: impl Fn(Cutoffs) -> R, values: impl Fn(&R, usize) -> Vec<R::Element>) -> Cutoffs {
    let mut best = Cutoffs { schemes: &[NEVER; SCHEMES.len()], ..Cutoffs::QUADRATIC };
    let base = ring(best);
    let against = |old, new, n| products(&[ring(old), ring(new)], n, &values(&base, 2 * n));
    if base.transform(product::SMALLEST_TRANSFORM, 1).is_some() {
        best.transform = crossover(1024, |n| against(best, Cutoffs { transform: n, ..best }, n));
    }
    for index in 0..SCHEMES.len() {
        let with = |cutoff| {
            let schemes = best.schemes.to_vec().leak();
            schemes[index] = cutoff;
            Cutoffs { schemes, ..best }
        };
        best = with(crossover(1024.min(best.transform - 1), |n| against(best, with(n), n)));
    }
    if best.transform != NEVER && best.schemes.iter().any(|&cutoff| cutoff != NEVER) {
        let without = Cutoffs { transform: NEVER, ..best };
        best.transform = crossover(1024, |n| against(without, Cutoffs { transform: n, ..best }, n));
    }
    let probe = [ring(Cutoffs { start: 8, recurrence: 0, ..best })];
    let is_slow = |&n: &usize| solutions(&probe, n)[0] > LONGEST / 16.0;
    let n = [16, 32, 64, 128, 256].into_iter().find(is_slow).unwrap_or(512);
    let fastest = |candidates: Vec<Cutoffs>| {
        let rings: Vec<_> = candidates.iter().map(|&cutoffs| ring(Cutoffs { recurrence: 0, ..cutoffs })).collect();
        let times = solutions(&rings, n).into_iter().zip(solutions(&rings, 2 * n)).map(|(a, b)| a * b);
        times.zip(candidates).min_by(|a, b| a.0.total_cmp(&b.0)).expect("there are candidates").1
    };
    if best.transform != NEVER {
        // Larger factors would only admit blocks too short to be worth trying.
        let factors = [1, 2, 4, 8, 16].into_iter().filter(|&reuse| reuse == 1 || best.transform > 8 * reuse);
        best = fastest(factors.map(|reuse| Cutoffs { start: 16, reuse, ..best }).collect());
    }
    let starts = [8, 16, 32, 64, 128].into_iter().filter(|&start| start < n);
    best = fastest(starts.map(|start| Cutoffs { start, ..best }).collect());
    let rings = [ring(best), ring(Cutoffs { recurrence: 0, relaxed: 0, function: 0, ..best })];
    // Up to twice the start, both rings run much the same recurrence.
    let last_short = |times: &dyn Fn(usize) -> Vec<f64>| {
        let first = crossover(16384, |n| if n <= 2 * best.start { vec![0.0; 2] } else { times(n) });
        if first == NEVER { NEVER } else { first - 1 }
    };
    Cutoffs {
        recurrence: last_short(&|n| solutions(&rings, n)),
        relaxed: last_short(&|n| relaxed(&rings, n)),
        function: last_short(&|n| functions(&rings, &values(&base, n))),
        ..best
    }
}

fn constant(name: &str, about: &str, cutoffs: Cutoffs) -> String {
    let text = |n: usize| if n == NEVER { "NEVER".into() } else { n.to_string() };
    let [start, recurrence, relaxed, function, transform, reuse] =
        [cutoffs.start, cutoffs.recurrence, cutoffs.relaxed, cutoffs.function, cutoffs.transform, cutoffs.reuse]
            .map(text);
    let schemes = cutoffs.schemes.iter().map(|&cutoff| text(cutoff)).collect::<Vec<_>>().join(", ");
    let feature = if about.starts_with("`BigZp`") { "#[cfg(feature = \"big\")]\n" } else { "" };
    let value = format!(
        "start: {start}, recurrence: {recurrence}, relaxed: {relaxed}, function: {function},\n    transform: {transform}, reuse: {reuse}, schemes: &[{schemes}]"
    );
    eprintln!("{name}: {value}");
    format!(
        "\n/// {about}.\n{feature}#[rustfmt::skip]\npub(super) const {name}: Cutoffs =\n    Cutoffs {{ {value} }};\n"
    )
}

fn main() -> Result<(), Box<dyn Error>> {
    rayon::ThreadPoolBuilder::new().num_threads(1).use_current_thread().build_global()?;
    let file = concat!(env!("CARGO_MANIFEST_DIR"), "/runtime/src/ring/cutoffs.rs");
    let old = std::fs::read_to_string(file)?;
    let (head, _) = old.split_once(MARKER).ok_or("cutoffs.rs has lost the line that marks its measured part")?;
    let (path, cpus) = (&Path::available()[0], std::fs::read_to_string("/proc/cpuinfo").unwrap_or_default());
    let cpu = cpus.lines().find_map(|line| line.strip_prefix("model name")?.split_once(": "));
    let cpu = cpu.map_or(std::env::consts::ARCH, |(_, name)| name);

    let word = |p| tune(|cutoffs| Zp::with_kernels(p, path, Some(cutoffs)).expect("a prime"), dense);
    let big = |p: String| tune(|cutoffs| BigZp::with_kernels(&p, path, Some(cutoffs)).expect("a prime"), dense);
    let series = |ring: &Fractions, n| {
        let ring = Fractions(ring.0.clone(), Cutoffs::QUADRATIC);
        ode!("y' = 1 + x*y + y^2; y(0) = 1").solve(&ring, n).expect("the equation is regular").into_coefficients()
    };
    let constants = [
        constant("NARROW_ZP", "`Zp` below `2^32`, measured at 998244353", word(998_244_353)),
        constant("WIDE_ZP", "`Zp` above `2^32`, measured at `2^60 - 93`", word((1 << 60) - 93)),
        constant("BIG_ZP", "`BigZp` up to 512 bits, measured at `2^255 - 19`", big(format!("0x7{}ed", "f".repeat(61)))),
        constant("HUGE_ZP", "`BigZp` above 512 bits, measured at `2^1279 - 1`", big(format!("0x7{}", "f".repeat(319)))),
        constant("GENERIC", "Other exact rings, measured in a scalar field of 32 bits", tune(Scalar, dense)),
        constant(
            "GENERIC_HEAP",
            "Other exact rings whose elements own memory, measured with `BigRational`",
            tune(|cutoffs| Fractions(NumRing::new(), cutoffs), series),
        ),
    ];
    let origin = format!("// CPU: {cpu}, path {}. Schemes: {}.\n", path.name, SCHEMES.join(", "));
    Ok(std::fs::write(file, [head, MARKER, &origin, &constants.concat()].concat())?)
}
