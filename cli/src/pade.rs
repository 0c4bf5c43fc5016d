//! `odeseries pade`.

use std::any::Any;
use std::io::Write;

use odeseries::algebra::{Polynomial, pade};
use odeseries::internals::Inspect;
use odeseries::{Floats, Ring, Series};

use crate::failure::Failure;
use crate::input::Input;
use crate::parameters::Settings;
use crate::ring::{Choice, Task};
use crate::{output, progress};

/// Keeps the series within what memory holds.
const MOST_DEGREE: usize = 10_000_000;

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    input: Input,
    /// The highest degrees of the numerator and the denominator
    #[arg(long, value_name = "L,M", value_parser = degrees)]
    degrees: (usize, usize),
    #[command(flatten)]
    ring: Choice,
    #[command(flatten)]
    settings: Settings,
}

fn degrees(text: &str) -> Result<(usize, usize), String> {
    let degree = |text: &str| text.trim().parse().ok().filter(|&degree| degree <= MOST_DEGREE);
    let degrees = text.split_once(',').and_then(|(l, m)| degree(l).zip(degree(m)));
    degrees.ok_or_else(|| format!("give two whole numbers up to {MOST_DEGREE}, as in 3,4"))
}

pub fn run(arguments: &Arguments) -> Result<(), Failure> {
    arguments.ring.run(arguments)
}

impl Task for Arguments {
    fn run<R: Ring>(&self, ring: &R) -> Result<(), Failure> {
        let (text, parameters, (l, m)) = (self.input.text()?, self.settings.read(ring)?, self.degrees);
        let source = parameters.source(&text)?;
        let name = source.variable.clone();
        let series = parameters.solve(&text, source, |ode| ode.solve(ring, l + m + 1))?;
        parameters.points.iter().for_each(|point| point.compare(&series));
        let (top, bottom) = progress::during("approximating", None, || pade(&series, l, m))?;
        let in_floats = (&bottom as &dyn Any).downcast_ref::<Polynomial<Floats>>();
        let poles = in_floats.map(Polynomial::complex_roots).transpose()?.unwrap_or_default();
        let point = (&series as &dyn Any).downcast_ref::<Series<Floats>>().and_then(Series::point).unwrap_or(0.0);
        let variable = series.variable();
        output::print(|output| {
            writeln!(output, "({})/({})", top.in_variable(variable), bottom.in_variable(variable))?;
            poles.iter().try_for_each(|&(re, im)| writeln!(output, "pole at {name} = {}", complex(point + re, im)))
        })
    }
}

fn complex(re: f64, im: f64) -> String {
    let [real, imaginary] = [re, im.abs()].map(|part| Floats.describe(&part));
    if im == 0.0 { real } else { format!("{real} {} {imaginary}*i", if im < 0.0 { '-' } else { '+' }) }
}
