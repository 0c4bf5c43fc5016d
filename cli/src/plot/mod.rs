//! `--plot`. That of `solve` has partial sums, the growth of the coefficients, and the radius of convergence.

mod canvas;
mod clip;
mod destination;
mod draw;
mod fit;
mod labels;
mod radius;
mod sums;
mod terms;
mod trajectory;

use std::path::Path;

use odeseries::{Ring, Series};
use odeseries_front::Failure;

use self::destination::Destination;
use self::terms::Terms;
pub use self::trajectory::Trajectory;
use crate::output;

/// A series that is to be drawn, and where to.
pub struct Plot {
    destination: Destination,
    unknown: String,
    /// What the powers are of, such as `(x - 1)`.
    base: String,
    terms: Terms,
}

impl Plot {
    /// Refuses whatever can be refused before the solving starts.
    pub fn prepare(path: &Path) -> Result<Destination, Failure> {
        if path == Path::new("-") || path.extension().is_some_and(|end| !end.eq_ignore_ascii_case("svg")) {
            let cause = format!("--plot writes an SVG file, and {} is not the name of one", path.display());
            return Err(Failure::new(cause, "give a name such as plot.svg"));
        }
        Destination::probe(path)
    }

    /// The plot of `series`.
    pub fn new<R: Ring>(destination: Destination, unknown: &str, series: &Series<R>) -> Self {
        Self { destination, unknown: unknown.into(), base: series.variable().into(), terms: Terms::of(series) }
    }

    /// Notes the radius of convergence on standard error, and writes the picture.
    pub fn save(&self) -> Result<(), Failure> {
        let estimate = radius::estimate(&self.terms);
        output::note(&format!("plot: {}", estimate.verdict(&self.terms)));
        let picture = draw::picture(self, &estimate)
            .map_err(|error| Failure::new(format!("cannot draw the plot: {error}"), "leave out --plot"))?;
        self.destination.write(picture.as_bytes())
    }
}
