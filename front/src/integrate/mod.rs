//! The values of a solution along an interval.

mod samples;
mod table;

use odeseries::internals::Inspect;
use odeseries::{BigFloats, ErrorKind, Real, State, Steps, Value};
use odeseries_compiler::syntax::{Expression, Source};

pub use self::table::{Layout, Table};
use crate::audience::{Audience, Stage};
use crate::failure::Failure;
use crate::numbers::long_floats;
use crate::problem::Problem;

const MOST_DIGITS: usize = 1000;
const MOST_POINTS: usize = 10_000_000;

/// The unknown that holds the expression whose zero ends the run.
const EVENT: &str = "until_";

pub struct Options {
    pub to: Value,
    /// How many equally spaced points are wanted, with both ends. Without this, only the end is.
    pub points: Option<usize>,
    pub tolerance: Option<Value>,
    /// The most steps.
    pub steps: Option<usize>,
    /// Whether the text has been through [`with_event`].
    pub has_event: bool,
    /// Whether the table is to have a curve.
    pub plot: bool,
}

/// The text with one more equation, for an expression such as `y` or `y = 1/2` that ends the run.
pub fn with_event(text: &str, until: &str) -> String {
    let (left, right) = until.split_once('=').unwrap_or((until, "0"));
    format!("{text}\n{EVENT} = ({left}) - ({})", right.trim_start_matches('='))
}

/// The ring in which to integrate to so many digits.
pub fn ring(digits: usize) -> Result<BigFloats, Failure> {
    if !(1..=MOST_DIGITS).contains(&digits) {
        let cause = format!("an integration has from 1 to {MOST_DIGITS} digits");
        return Err(Failure::new(cause, "give --digits such a number").of_kind(ErrorKind::Limit));
    }
    Ok(long_floats(digits))
}

/// The value of the formula that an `option` has.
pub fn number<R: Real>(ring: &R, option: &str, formula: &str) -> Result<Value, Failure> {
    Problem::constant(ring, None, formula).map(Value::element).ok_or_else(|| {
        let help = format!("give {option} one such as 100, 1e-9 or 2*pi");
        Failure::usage(format!("`{formula}` is not a real number"), &help)
    })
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

pub fn table<R: Real>(
    problem: &Problem,
    ring: &R,
    options: &Options,
    audience: &dyn Audience,
) -> Result<Table<R>, Failure> {
    if options.points.is_some_and(|points| !(2..=MOST_POINTS).contains(&points)) {
        return Err(Failure::usage(format!("there are from 2 to {MOST_POINTS} points"), "give --points such a number"));
    }
    let (mut names, variable) = (names(&problem.source), &problem.source.variable);
    let event = names.iter().position(|name| options.has_event && name == EVENT);
    event.into_iter().for_each(|place| _ = names.remove(place));
    names.insert(0, variable.clone());
    let row = |state: &State<R>| {
        let values = state.values().iter().enumerate().filter(|(place, _)| Some(*place) != event);
        Vec::from_iter([state.time()].into_iter().chain(values.map(|(_, value)| value)).cloned())
    };
    let table = problem.run(Stage::Integrating, ring, audience, |ode| {
        let steps = || {
            let steps = options.tolerance.iter().cloned().fold(ode.steps(ring, options.to.clone()), Steps::tolerance);
            event.into_iter().fold(options.steps.into_iter().fold(steps, Steps::limit), Steps::until)
        };
        let mut all = steps();
        let end = all.finish()?;
        let rows = match options.points {
            Some(count) => samples::spaced(ring, steps(), &end, count)?.iter().map(row).collect(),
            None => vec![row(&end)],
        };
        let drawn = options.plot.then(|| samples::drawn(ring, steps(), all.taken())).transpose()?;
        let in_floats = |state| row(state).iter().map(|value| ring.to_f64(value)).collect();
        let curve = drawn.as_ref().map(|states| states.iter().chain([&end]).map(in_floats).collect());
        Ok(Table { ring: ring.clone(), names, rows, steps: all.taken(), has_met_zero: all.has_met_zero(), curve })
    })?;
    if let Some(end) = table.rows.last().filter(|_| event.is_some() && !table.has_met_zero) {
        audience.note(format!("the expression keeps its sign up to {variable} = {}", ring.describe(&end[0])));
    }
    Ok(table)
}
