//! What the optimiser gains on `y' = P(y)`, with `P` of degree 12, expanded, and with random coefficients.
//!
//! `cargo bench --bench optimiser`, on one thread.

#[allow(dead_code, reason = "the benchmarks share this module")]
mod support;

use std::error::Error;
use std::time::Duration;

use odeseries::internals::planned;
use odeseries::{Ode, Zp};
use odeseries_compiler::{Form, compile_source, syntax};

fn main() -> Result<(), Box<dyn Error>> {
    rayon::ThreadPoolBuilder::new().num_threads(1).use_current_thread().build_global()?;
    let mut random = fastrand::Rng::with_seed(12);
    let terms: Vec<_> = (0..=12).map(|k| format!("{}*y^{k}", random.u32(1..))).collect();
    let text = format!("y' = {}; y(0) = 1", terms.join(" + "));
    let as_typed = syntax::parse(&text, &[]).and_then(|source| compile_source(&text, source, false));
    let odes = [
        planned(Form::Differential(Box::new(as_typed.map_err(|error| error.message)?.0), None), Vec::new())?,
        Ode::parse(&text)?,
    ];
    println!("| p | terms | as typed, ms | optimised, ms | gain |\n|---|---|---|---|---|");
    for (p, n) in [998_244_353, 1_152_921_504_606_846_883].into_iter().flat_map(|p| [(p, 10_000), (p, 100_000)]) {
        let ring = Zp::new(p)?;
        assert_eq!(odes[0].solve(&ring, n)?, odes[1].solve(&ring, n)?);
        let best = support::race(2, Duration::from_millis(700), |side| drop(odes[side].solve(&ring, n)));
        println!("| {p} | {n} | {:.2} | {:.2} | {:.2} |", 1e3 * best[0], 1e3 * best[1], best[0] / best[1]);
    }
    Ok(())
}
