//! `odeseries approximate`.

use std::io::Write;

use odeseries::{Floats, Rational, Rationals};
use odeseries_front::function::{self, Obstacle};
use odeseries_front::{Failure, Problem};
use odeseries_optimiser::fixed::{self, Degree, MOST_DEGREE, Machine, Request, Unmet};
use odeseries_optimiser::polynomial::Language;

use crate::input::Input;
use crate::output::{self, Terminal};
use crate::progress;
use crate::settings::Settings;

/// The part of the way to a singularity that is offered instead.
const SAFE: f64 = 0.875;

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    input: Input,
    /// The interval of the argument, as in 0,4 or -pi/2,pi/2
    #[arg(long, value_name = "A,B", allow_hyphen_values = true, value_parser = interval)]
    on: [f64; 2],
    /// The bound on the absolute error of the result, as in 1e-6 or 2^-20
    #[arg(long, value_name = "E", allow_hyphen_values = true, value_parser = error)]
    error: f64,
    /// The fractional bits of the argument and of the result
    #[arg(long, value_name = "F", allow_negative_numbers = true, value_parser = clap::value_parser!(u32).range(0..=31))]
    fraction: u32,
    #[command(flatten)]
    settings: Settings,
    /// What to print
    #[arg(long, value_enum, default_value_t = Format::C)]
    format: Format,
    /// The most operations that start in one cycle
    #[arg(long, help_heading = "Machine", value_name = "N", default_value_t = Machine::ST231.issue_width, value_parser = small())]
    issue_width: u32,
    /// The most products that start in one cycle
    #[arg(long, help_heading = "Machine", value_name = "N", default_value_t = Machine::ST231.multipliers, value_parser = small())]
    multipliers: u32,
    /// The cycles of a sum or a shift
    #[arg(long, help_heading = "Machine", value_name = "N", default_value_t = Machine::ST231.add, value_parser = small())]
    add_cost: u32,
    /// The cycles of a product
    #[arg(long, help_heading = "Machine", value_name = "N", default_value_t = Machine::ST231.multiply, value_parser = small())]
    multiply_cost: u32,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    /// A file that defines int32_t approximate(int32_t x)
    C,
    /// The same function in Rust
    Rust,
    /// A script from which Gappa proves the evaluation error
    Gappa,
}

fn small() -> clap::builder::RangedI64ValueParser<u32> {
    clap::value_parser!(u32).range(1..=64)
}

fn number(formula: &str) -> Option<f64> {
    let exact = Problem::constant(&Rationals, None, formula).as_ref().map(Rational::to_f64);
    exact.or_else(|| Problem::constant(&Floats, None, formula)).filter(|number| number.is_finite())
}

fn interval(text: &str) -> Result<[f64; 2], &'static str> {
    let ends = text.split_once(',').and_then(|(a, b)| Some([number(a)?, number(b)?]));
    ends.filter(|[a, b]| a < b).ok_or("give two real numbers, the smaller first, as in 0,4 or -pi/2,pi/2")
}

fn error(text: &str) -> Result<f64, &'static str> {
    number(text).filter(|&error| error > 0.0).ok_or("give a positive number, such as 1e-6 or 2^-20")
}

pub fn run(arguments: &Arguments) -> Result<(), Failure> {
    let problem = Problem::read(arguments.input.text()?, arguments.settings.read(None)?, &Terminal)?;
    let request = arguments.request(&problem, arguments.on).map_err(|obstacle| arguments.avoid(&problem, obstacle))?;
    let code = progress::during("searching", None, || fixed::approximate(&request));
    let code = code.map_err(|unmet| arguments.refusal(&request, unmet))?;
    let definitions = problem.parameters.definitions.iter().map(|(name, value)| format!("\nwhere {name} = {value}"));
    let (name, equation) = (&problem.source.unknowns[0], problem.text.clone() + &definitions.collect::<String>());
    let subject = format!("{name}, to within {:e}, for\n{equation}", arguments.error);
    let text = match arguments.format {
        Format::C => code.source(Language::C, &subject),
        Format::Rust => code.source(Language::Rust, &subject),
        Format::Gappa => code.certificate(&subject),
    };
    output::print(|output| output.write_all(text.as_bytes()))?;
    code.report().iter().for_each(|line| output::note(line));
    Ok(())
}

/// Refuses the numbers between these, if a word with so many fractional bits cannot hold them.
fn check_range(what: &str, [low, high]: [f64; 2], fraction: u32) -> Result<(), Failure> {
    let fits = |bits: &u32| -low <= f64::from(31 - bits).exp2() && high < f64::from(31 - bits).exp2();
    let help = match (0..=fraction).rfind(fits) {
        Some(bits) if bits == fraction => return Ok(()),
        Some(bits) => format!("give --fraction {bits} or less"),
        None => "scale the equation, or take another interval".into(),
    };
    let far = if -low > high { low } else { high };
    Err(Failure::new(
        format!("{what} reaches {:?}, which no word with {fraction} fractional bits holds", far as f32),
        &help,
    ))
}

impl Arguments {
    fn request(&self, problem: &Problem, [low, high]: [f64; 2]) -> Result<Request, Obstacle> {
        let (fraction, scale) = (self.fraction, f64::from(self.fraction).exp2());
        let plain = |failure| Obstacle { failure, reached: None };
        check_range("the argument", [low, high], fraction).map_err(plain)?;
        let words = [(low * scale).ceil() as i64, (high * scale).floor() as i64];
        if words[0] >= words[1] {
            let cause = format!("the interval holds fewer than two numbers with {fraction} fractional bits");
            return Err(plain(Failure::new(cause, "give a wider interval, or a larger --fraction")));
        }
        let degree = match function::degree(&problem.source) {
            Some(degree) if degree > MOST_DEGREE => {
                let cause = format!("a polynomial is taken as it is, and the highest degree is {MOST_DEGREE}");
                return Err(plain(Failure::new(cause, "to have it approximated, give an equation for its derivative")));
            }
            Some(degree) => Degree::Given(function::coefficients(problem, degree, &Terminal).map_err(plain)?),
            None => Degree::Least,
        };
        let samples = function::samples(problem, &fixed::grid(words), fraction, &Terminal)?;
        let range = samples.iter().fold([0.0; 2], |[low, high], &(_, y): &(_, f64)| [y.min(low), y.max(high)]);
        check_range("the solution", range, fraction).map_err(plain)?;
        let Arguments { issue_width, multipliers, add_cost: add, multiply_cost: multiply, error, .. } = *self;
        let (machine, fraction) = (Machine { issue_width, multipliers, add, multiply }, fraction as i32);
        Ok(Request {
            samples,
            argument_fraction: fraction,
            result_fraction: fraction,
            error,
            degree,
            factor: None,
            machine,
        })
    }

    /// Adds to the refusal of a singularity what can be had short of it.
    fn avoid(&self, problem: &Problem, Obstacle { failure, reached }: Obstacle) -> Failure {
        let unit = f64::from(self.fraction).exp2().recip();
        let Some([from, to]) = reached.map(|words| words.map(|word| word as f64 * unit)) else { return failure };
        let is_met = |end: f64, wanted: f64| (end - wanted).abs() < unit;
        // Each try backs further off, since the solution may be too large near the singularity.
        let offer = (1..=4).find_map(|tries| {
            let margin = (to - from) * (1.0 - SAFE.powi(tries));
            let short = |end: f64| format!("{end:.*}", (1.0 - margin.log10()).ceil().max(0.0) as usize).parse().ok();
            let low = if is_met(from, self.on[0]) { self.on[0] } else { short(from + margin)? };
            let high = if is_met(to, self.on[1]) { self.on[1] } else { short(to - margin)? };
            let best =
                Some([low, high]).filter(|_| low < high).and_then(|on| self.request(problem, on).ok()?.best_bound())?;
            Some(format!("with --on {low},{high} the best bound that is met is --error {best:e}"))
        });
        let help = offer.unwrap_or_else(|| "take an interval that stays away from there".into());
        failure.reworded("no bound can be met on this interval: ", &help)
    }

    fn refusal(&self, request: &Request, Unmet { best }: Unmet) -> Failure {
        let Some(best) = best else {
            return Failure::new("in all the code that was tried, a word may overflow", "give a smaller --fraction");
        };
        let is_coarse = best < 2.0 * f64::from(-request.result_fraction).exp2();
        let other = if is_coarse { "a larger --fraction, if the words hold it" } else { "a shorter interval" };
        let cause = format!(
            "no 32-bit code was found with an error of at most {:e}; the best bound that is met is {best:e}",
            self.error
        );
        Failure::new(cause, &format!("give --error {best:e}, or try {other}"))
    }
}
