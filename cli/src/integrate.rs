//! `odeseries integrate`.

use std::path::PathBuf;

use odeseries::{Floats, Real};
use odeseries_front::integrate::{self, Layout, Options, number};
use odeseries_front::{Failure, Problem};

use crate::input::Input;
use crate::integer;
use crate::output::{self, Terminal};
use crate::plot::{Plot, Trajectory};
use crate::settings::Settings;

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
    #[arg(long, value_enum, default_value_t = Layout::Text)]
    format: Layout,
    /// Also draw the trajectory
    #[arg(long, value_name = "FILE.svg")]
    plot: Option<PathBuf>,
}

pub fn run(arguments: &Arguments) -> Result<(), Failure> {
    if arguments.points.is_some() && matches!(arguments.format, Layout::List) {
        return Err(Failure::usage("a list has only the values at the end", "use --format csv, or leave out --points"));
    }
    match arguments.digits {
        None => arguments.run(&Floats),
        Some(digits) => arguments.run(&integrate::ring(digits)?),
    }
}

impl Arguments {
    fn run<R: Real>(&self, ring: &R) -> Result<(), Failure> {
        let destination = self.plot.as_deref().map(Plot::prepare).transpose()?;
        let (text, parameters) = (self.input.text()?, self.settings.read(None)?);
        let options = Options {
            to: number(ring, "--to", &self.to)?,
            points: self.points,
            tolerance: self.tolerance.as_deref().map(|text| number(ring, "--tolerance", text)).transpose()?,
            steps: self.steps,
            has_event: self.until.is_some(),
            plot: destination.is_some(),
        };
        let text = self.until.iter().fold(text, |text, until| integrate::with_event(&text, until));
        let table = integrate::table(&Problem::read(text, parameters, &Terminal)?, ring, &options, &Terminal)?;
        output::print(|output| table.write(output, self.format))?;
        let Some((destination, points)) = destination.zip(table.curve) else { return Ok(()) };
        Trajectory { names: table.names, points }.save(&destination)
    }
}
