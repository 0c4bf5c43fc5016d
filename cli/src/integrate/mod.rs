//! `odeseries integrate`.

mod table;

use std::path::PathBuf;

use odeseries::internals::Inspect;
use odeseries::{BigFloats, Error, Floats, Ode, Real, State, Steps, Value};
use odeseries_compiler::syntax::{Expression, Source};
use table::{Format, Table};

use crate::failure::Failure;
use crate::input::Input;
use crate::parameters::Settings;
use crate::plot::{Plot, Trajectory};
use crate::progress::Stage;
use crate::{integer, output};

/// The digits that are computed beyond those that are printed.
const GUARD: usize = 10;
const MOST_DIGITS: usize = 1000;
const MOST_POINTS: usize = 10_000_000;

/// About how many points of a trajectory are drawn, and the most in one step.
const DRAWN: [usize; 2] = [20_000, 32];

/// The unknown that holds the expression of `--until`.
const EVENT: &str = "until_";

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    input: Input,
    /// Where to end, as in 100, -1/2 or 2*pi
    #[arg(long, value_name = "T", allow_hyphen_values = true)]
    to: String,
    /// Print the values at so many equally spaced points, with both ends
    #[arg(long, value_name = "K", value_parser = integer::terms)]
    points: Option<usize>,
    /// End earlier where this expression first changes its sign, as in y or "y = 1/2"
    #[arg(long, value_name = "EXPRESSION", allow_hyphen_values = true)]
    until: Option<String>,
    /// Print so many digits, and compute with ten more [default: double precision]
    #[arg(long, value_name = "D", value_parser = integer::terms)]
    digits: Option<usize>,
    /// The error of one step [default: the unit roundoff]
    #[arg(long, value_name = "E", allow_hyphen_values = true)]
    tolerance: Option<String>,
    /// The most steps [default: 10^7, and fewer with --digits]
    #[arg(long, value_name = "N", value_parser = integer::terms)]
    steps: Option<usize>,
    #[command(flatten)]
    settings: Settings,
    /// How to print the values
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
    /// Also draw the trajectory
    #[arg(long, value_name = "FILE.svg")]
    plot: Option<PathBuf>,
}

pub fn run(arguments: &Arguments) -> Result<(), Failure> {
    if arguments.points.is_some_and(|points| !(2..=MOST_POINTS).contains(&points)) {
        return Err(Failure::usage(format!("there are from 2 to {MOST_POINTS} points"), "give --points such a number"));
    }
    if arguments.points.is_some() && matches!(arguments.format, Format::List) {
        return Err(Failure::usage("a list has only the values at the end", "use --format csv, or leave out --points"));
    }
    match arguments.digits {
        None => arguments.run(&Floats),
        Some(digits @ 1..=MOST_DIGITS) => arguments.run(&BigFloats::new(digits + GUARD).printing(digits)),
        Some(_) => Err(Failure::new(
            format!("an integration has from 1 to {MOST_DIGITS} digits"),
            "give --digits such a number",
        )),
    }
}

/// The name of each value.
fn names(source: &Source) -> Vec<String> {
    let mut orders = vec![1; source.unknowns.len()];
    for (expression, _) in &source.expressions {
        if let Expression::Unknown { index, order } = *expression {
            orders[index] = orders[index].max(order);
        }
    }
    source
        .unknowns
        .iter()
        .zip(orders)
        .flat_map(|(name, order)| (0..order).map(move |k| format!("{name}{}", "'".repeat(k))))
        .collect()
}

/// The states at the `times` that each step calls for, which are given its number, its start and its end.
fn sampled<R: Real>(
    steps: Steps<R>,
    mut times: impl FnMut(usize, &R::Element, &R::Element) -> Vec<R::Element>,
) -> Result<Vec<State<R>>, Error> {
    steps.enumerate().try_fold(Vec::new(), |mut states, (number, step)| {
        let step = step?;
        states.extend(times(number, step.start(), step.end()).iter().map(|time| step.at(time)));
        Ok(states)
    })
}

/// The place `part` of `parts` of the way.
fn between<R: Real>(ring: &R, [from, to]: [&R::Element; 2], part: usize, parts: usize) -> R::Element {
    let distance = ring.div(&ring.mul(&ring.sub(to, from), &ring.integer(part as i64)), &ring.integer(parts as i64));
    ring.add(from, &distance.unwrap_or_else(|| ring.zero()))
}

/// `count` equally spaced states, of which the last is `end`.
fn spaced<R: Real>(ring: &R, steps: Steps<R>, end: &State<R>, count: usize) -> Result<Vec<State<R>>, Error> {
    let (mut first, mut next) = (None, 0);
    let mut states = sampled(steps, |_, from, to| {
        let ends = [&*first.get_or_insert_with(|| from.clone()), end.time()];
        let times = (next..count - 1).map(|part| between(ring, ends, part, count - 1));
        let times: Vec<_> = times.take_while(|time| if from < to { time <= to } else { time >= to }).collect();
        next += times.len();
        times
    })?;
    states.resize(count, end.clone());
    Ok(states)
}

/// Enough states to draw a run of `count` steps.
fn drawn<R: Real>(ring: &R, steps: Steps<R>, count: usize) -> Result<Vec<State<R>>, Error> {
    let (parts, stride) =
        ((DRAWN[0] / count.max(1)).clamp(1, DRAWN[1].max(400 / count.max(1))), count.div_ceil(DRAWN[0]).max(1));
    sampled(steps, |number, from, to| {
        (0..parts).filter(|_| number % stride == 0).map(|part| between(ring, [from, to], part, parts)).collect()
    })
}

impl Arguments {
    fn run<R: Real>(&self, ring: &R) -> Result<(), Failure> {
        let destination = self.plot.as_deref().map(|path| Plot::prepare(ring, path)).transpose()?;
        let (mut text, parameters) = (self.input.text()?, self.settings.read(ring)?);
        let number = |option: &str, text: &str| {
            let refusal = || {
                Failure::usage(
                    format!("`{text}` is not a real number"),
                    &format!("give {option} one such as 100, 1e-9 or 2*pi"),
                )
            };
            parameters.constant(ring, text).map(Value::element).ok_or_else(refusal)
        };
        let (to, tolerance) =
            (number("--to", &self.to)?, self.tolerance.as_deref().map(|text| number("--tolerance", text)).transpose()?);
        if let Some(until) = &self.until {
            let (left, right) = until.split_once('=').unwrap_or((until, "0"));
            text += &format!("\n{EVENT} = ({left}) - ({})", right.trim_start_matches('='));
        }
        let source = parameters.source(&text)?;
        let (mut names, variable) = (names(&source), source.variable.clone());
        let event = self.until.as_ref().and_then(|_| names.iter().position(|name| name == EVENT));
        let (end, taken, has_met_zero, rows, curve) =
            parameters.run(Stage::Integrating, &text, source, |ode: Ode| {
                let steps = || {
                    let steps = tolerance.iter().cloned().fold(ode.steps(ring, to.clone()), Steps::tolerance);
                    event.into_iter().fold(self.steps.into_iter().fold(steps, Steps::limit), Steps::until)
                };
                let mut all = steps();
                let end = all.finish()?;
                let rows = self.points.map(|count| spaced(ring, steps(), &end, count)).transpose()?;
                let curve = destination.as_ref().map(|_| drawn(ring, steps(), all.taken())).transpose()?;
                Ok((end, all.taken(), all.has_met_zero(), rows, curve))
            })?;
        if event.is_some() && !has_met_zero {
            output::note(&format!(
                "note: the expression keeps its sign up to {variable} = {}",
                ring.describe(end.time())
            ));
        }
        let row = |state: &State<R>| {
            let values =
                state.values().iter().enumerate().filter(|(place, _)| Some(*place) != event).map(|(_, value)| value);
            Vec::from_iter([state.time()].into_iter().chain(values).cloned())
        };
        event.into_iter().for_each(|place| _ = names.remove(place));
        names.insert(0, variable);
        let curve = curve.map(|states| {
            states
                .iter()
                .chain([&end])
                .map(|state| row(state).iter().map(|value| ring.to_f64(value)).collect())
                .collect()
        });
        let table = Table {
            ring,
            names: &names,
            rows: rows.unwrap_or_else(|| vec![end.clone()]).iter().map(row).collect(),
            steps: taken,
            has_met_zero,
        };
        output::print(|output| table.write(output, self.format))?;
        destination.zip(curve).map_or(Ok(()), |(destination, points)| Trajectory { names, points }.save(&destination))
    }
}
