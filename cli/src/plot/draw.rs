//! The two panels, as SVG.

use plotters::prelude::*;

use super::canvas::{self, Area, COLOURS, Drawn, FINE, GREY, INK, MARK, frame, key, pen};
use super::fit::Model;
use super::radius::{Estimate, Radius};
use super::sums::{self, Sums};
use super::terms::{Term, Terms};
use super::{Plot, clip, labels};

/// The most coefficients that get a dot.
const MOST_DOTS: usize = 300;

pub fn picture(plot: &Plot, estimate: &Estimate) -> Drawn<String> {
    let (len, name) = (plot.terms.len, labels::shortened(&plot.unknown));
    let title =
        format!("{name}: {len} term{} in powers of {}", if len == 1 { "" } else { "s" }, labels::shortened(&plot.base));
    canvas::picture([title, estimate.verdict(&plot.terms)], |area| {
        let (left, right) = canvas::halves(area);
        partial_sums(&left, plot, estimate.radius)?;
        growth(&right, &plot.terms, estimate)
    })
}

fn partial_sums(area: &Area, plot: &Plot, radius: Radius) -> Drawn {
    let Sums { sums, x, y, units, without_constant } = Sums::new(&plot.terms.nonzero, radius);
    let height = labels::shortened(&plot.unknown) + if without_constant { " less its constant term" } else { "" };
    let titles = [labels::axis(&labels::shortened(&plot.base), units[0]), labels::axis(&height, units[1])];
    let mut chart = frame(area, "(a) Partial sums", [&x, &y], titles, false)?;
    let mut legend = Vec::new();
    if let Radius::Finite { log, .. } = radius {
        let radius = 10f64.powf(log - units[0]);
        for (edge, end) in [(-radius, x.start), (radius, x.end)] {
            chart.draw_series([Rectangle::new([(edge, y.start), (end, y.end)], GREY.mix(0.12).filled())])?;
            chart.draw_series([PathElement::new([(edge, y.start), (edge, y.end)], pen(GREY, 1))])?;
        }
        legend.push(("± radius".to_owned(), pen(GREY, 1)));
    }
    for (place, sum) in sums.iter().enumerate().filter(|_| plot.terms.len > 0) {
        let pen = pen(if place + 1 == sums.len() { INK } else { COLOURS[place] }, 2);
        chart.draw_series(clip::pieces(&sum.points, &y).into_iter().map(|piece| PathElement::new(piece, pen)))?;
        legend.push((format!("to degree {}", sum.degree), pen));
    }
    key(area, &legend, 3)
}

fn growth(area: &Area, terms: &Terms, estimate: &Estimate) -> Drawn {
    let run = terms.nonzero.len().div_ceil(MOST_DOTS).max(1);
    let highest =
        |run: &[Term]| run.iter().map(|term| (term.degree as f64, term.log)).max_by(|a, b| a.1.total_cmp(&b.1));
    let dots = Vec::from_iter(terms.nonzero.chunks(run).filter_map(highest));
    let last = terms.nonzero.last().filter(|_| terms.underflowed).map_or(terms.len.max(2) - 1, |term| term.degree);
    let x = sums::range([0.0, last as f64].into_iter(), 0.03);
    // A decade at least, or rounding errors in equal coefficients would fill the panel.
    let y = sums::range(dots.iter().flat_map(|&(_, log)| [log - 0.5, log + 0.5]), 0.04);
    let titles = ["degree k".into(), "log₁₀ |aₖ|".into()];
    let mut chart = frame(area, "(b) Growth of the coefficients", [&x, &y], titles, true)?;

    let mut meaning =
        if run == 1 { "non-zero coefficients".into() } else { format!("largest of every {run} non-zero coefficients") };
    if terms.underflowed {
        meaning += &format!("; floats underflow after k = {last}");
    }
    let size = if dots.len() > 60 { 2 } else { 3 } * FINE;
    chart.draw_series(dots.iter().map(|&dot| Circle::new(dot, size, INK.filled())))?;
    let mut legend = vec![(meaning, INK.filled())];
    if let Some(fit) = &estimate.fit {
        let [first, last] = [fit.degrees[0], terms.nonzero.last().map_or(0, |term| term.degree)].map(|k| k as f64);
        let line = Vec::from_iter(
            (0..=60).map(|step| first + (last - first) * f64::from(step) / 60.0).map(|k| (k, fit.at(k))),
        );
        chart.draw_series(clip::pieces(&line, &y).into_iter().map(|piece| PathElement::new(piece, pen(MARK, 2))))?;
        let rest = match fit.model {
            Model::Geometric => "k log R".into(),
            Model::Algebraic => format!("k log R + α log k, with α = {:.2}", fit.alpha().value),
            Model::Factorial => format!("b k + α log k + β k log k, with β = {:.2}", fit.beta().value),
        };
        legend.push((format!("fit: c − {rest}"), pen(MARK, 2)));
    }
    key(area, &legend, 1)
}
