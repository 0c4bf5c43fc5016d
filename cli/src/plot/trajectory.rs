//! `integrate --plot`: the values against the variable, and the first two against each other.

use odeseries_front::Failure;
use plotters::prelude::*;

use super::canvas::{self, Area, COLOURS, Drawn, INK, MARK, frame, key, pen};
use super::destination::Destination;
use super::{labels, sums};

/// The most values that get a curve.
const MOST_CURVES: usize = 6;

/// Larger values would overflow the axes' arithmetic.
const HUGE: f64 = 1e150;

pub struct Trajectory {
    /// The variable's name comes first, as its value does in each point.
    pub names: Vec<String>,
    pub points: Vec<Vec<f64>>,
}

impl Trajectory {
    pub fn save(&self, destination: &Destination) -> Result<(), Failure> {
        if self.points.iter().flatten().any(|value| value.abs() > HUGE) {
            return Err(Failure::new(
                format!("values above {HUGE:e} cannot be drawn"),
                "end earlier, or leave out --plot",
            ));
        }
        let (shown, ends) = (self.names.len().min(1 + MOST_CURVES), [self.points.first(), self.points.last()]);
        let [from, to] = ends.map(|point| point.map_or(0.0, |point| point[0]));
        let names: Vec<_> = self.names[..shown].iter().map(|name| labels::shortened(name)).collect();
        let title = names[1..].join(", ") + if shown < self.names.len() { ", and more that are not drawn" } else { "" };
        let span = format!("{} from {} to {}", names[0], from as f32, to as f32);
        let picture = canvas::picture([title, span], |area| match shown {
            ..=2 => self.history(area, &names, ""),
            _ => {
                let (left, right) = canvas::halves(area);
                self.history(&left, &names, "(a) The values")?;
                self.phase(&right, &names)
            }
        });
        destination.write(
            picture
                .map_err(|error| Failure::new(format!("cannot draw the plot: {error}"), "leave out --plot"))?
                .as_bytes(),
        )
    }

    fn range(&self, columns: std::ops::Range<usize>, margin: f64) -> std::ops::Range<f64> {
        sums::range(self.points.iter().flat_map(move |point| &point[columns.clone()]).copied(), margin)
    }

    fn path(&self, [x, y]: [usize; 2]) -> Vec<(f64, f64)> {
        self.points.iter().map(|point| (point[x], point[y])).collect()
    }

    fn history(&self, area: &Area, names: &[String], caption: &str) -> Drawn {
        let titles = [names[0].clone(), if let [_, name] = names { name.clone() } else { "value".into() }];
        let mut chart =
            frame(area, caption, [&self.range(0..1, 0.01), &self.range(1..names.len(), 0.04)], titles, false)?;
        let pens = [INK, MARK].into_iter().chain(COLOURS.into_iter().cycle().skip(1)).map(|colour| pen(colour, 1));
        let legend: Vec<_> = names[1..].iter().cloned().zip(pens).collect();
        for (place, (_, pen)) in legend.iter().enumerate().rev() {
            chart.draw_series([PathElement::new(self.path([0, place + 1]), *pen)])?;
        }
        key(area, &legend, 3)
    }

    fn phase(&self, area: &Area, names: &[String]) -> Drawn {
        let (caption, path) = (format!("(b) {} against {}", names[2], names[1]), self.path([1, 2]));
        let mut chart = frame(
            area,
            &caption,
            [&self.range(1..2, 0.04), &self.range(2..3, 0.04)],
            [names[1].clone(), names[2].clone()],
            false,
        )?;
        let start = path.first().map(|&point| Circle::new(point, 4 * canvas::FINE, MARK.filled()));
        chart.draw_series([PathElement::new(path, pen(INK, 1))])?;
        chart.draw_series(start)?;
        key(area, &[("the start".into(), MARK.filled())], 1)
    }
}
