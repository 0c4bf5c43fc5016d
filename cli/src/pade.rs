//! `odeseries pade`.

use std::io::Write;

use odeseries::internals::Inspect;
use odeseries::{Floats, Ring};
use odeseries_front::pade::{Approximant, MOST_DEGREE, approximant};
use odeseries_front::{Failure, Problem, each};

use crate::input::Input;
use crate::output::{self, Terminal};
use crate::ring::Choice;
use crate::settings::Settings;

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
    let problem = Problem::read(arguments.input.text()?, arguments.settings.read(None)?, &Terminal)?;
    let any = approximant(&problem, &arguments.ring.numbers(), arguments.degrees, &Terminal)?;
    each!(&any, approximant => print(approximant, &problem.source.variable))
}

fn print<R: Ring>(approximant: &Approximant<R>, name: &str) -> Result<(), Failure> {
    let (Approximant { numerator, denominator, poles, .. }, base) = (approximant, approximant.series.variable());
    output::print(|output| {
        writeln!(output, "({})/({})", numerator.in_variable(base), denominator.in_variable(base))?;
        poles.iter().try_for_each(|&(re, im)| writeln!(output, "pole at {name} = {}", complex(re, im)))
    })
}

fn complex(re: f64, im: f64) -> String {
    let [real, imaginary] = [re, im.abs()].map(|part| Floats.describe(&part));
    if im == 0.0 { real } else { format!("{real} {} {imaginary}*i", if im < 0.0 { '-' } else { '+' }) }
}
