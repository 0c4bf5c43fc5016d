//! The two panels, as SVG.

use std::ops::Range;

use plotters::coord::Shift;
use plotters::coord::types::RangedCoordf64;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::fit::Model;
use super::radius::{Estimate, Radius};
use super::sums::{self, MOST_SUMS, Sums};
use super::terms::{Term, Terms};
use super::{Plot, clip, labels};

type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;
type Chart<'a, 'b> = ChartContext<'a, SVGBackend<'b>, Cartesian2d<RangedCoordf64, RangedCoordf64>>;
type Drawn<T = ()> = Result<T, DrawingAreaErrorKind<std::io::Error>>;

/// In pixels, like every length here.
const SIZE: [i32; 2] = [1200, 580];
/// `plotters` rounds to whole units, which makes curves ragged unless a pixel has several.
const FINE: i32 = 8;
/// The most coefficients that get a dot.
const MOST_DOTS: usize = 300;

/// Okabe and Ito's colours, which colour-blind readers can tell apart.
const COLOURS: [RGBColor; MOST_SUMS - 1] =
    [RGBColor(230, 159, 0), RGBColor(86, 180, 233), RGBColor(0, 158, 115), RGBColor(204, 121, 167)];
const INK: RGBColor = RGBColor(20, 40, 90);
const GREY: RGBColor = RGBColor(110, 110, 110);
const MARK: RGBColor = RGBColor(213, 94, 0);

pub fn picture(plot: &Plot, estimate: &Estimate) -> Drawn<String> {
    let (mut svg, [width, height]) = (String::new(), SIZE.map(|side| (side * FINE) as u32));
    {
        let root = SVGBackend::with_string(&mut svg, (width, height)).into_drawing_area();
        root.fill(&WHITE)?;
        let (len, name) = (plot.terms.len, labels::shortened(&plot.unknown));
        let title = format!(
            "{name}: {len} term{} in powers of {}",
            if len == 1 { "" } else { "s" },
            labels::shortened(&plot.base)
        );
        for (text, size, y) in [(title, 24, 26), (estimate.verdict(&plot.terms), 20, 56)] {
            let style = font(size).pos(Pos::new(HPos::Center, VPos::Center));
            root.draw_text(&text, &style, (SIZE[0] / 2 * FINE, y * FINE))?;
        }
        let (left, right) = root.margin(80 * FINE, 0, 0, 0).split_horizontally(width / 2);
        partial_sums(&left, plot, estimate.radius)?;
        growth(&right, &plot.terms, estimate)?;
        root.present()?;
    }
    let size = |width, height| format!("width=\"{width}\" height=\"{height}\"");
    Ok(svg.replacen(&size(SIZE[0] * FINE, SIZE[1] * FINE), &size(SIZE[0], SIZE[1]), 1))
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

fn frame<'a, 'b>(
    area: &'a Area<'b>,
    caption: &str,
    [x, y]: [&Range<f64>; 2],
    [x_title, y_title]: [String; 2],
    whole_x: bool,
) -> Drawn<Chart<'a, 'b>> {
    area.draw_text(caption, &font(19).pos(Pos::new(HPos::Left, VPos::Center)), (92 * FINE, 14 * FINE))?;
    let mut chart = ChartBuilder::on(area)
        .margin_top(34 * FINE)
        .margin_left(12 * FINE)
        .margin_right(28 * FINE)
        .margin_bottom(62 * FINE)
        .x_label_area_size(46 * FINE)
        .y_label_area_size(80 * FINE)
        .build_cartesian_2d(x.clone(), y.clone())?;
    chart
        .configure_mesh()
        .x_labels(if whole_x { 8.min(x.end as usize + 1) } else { 9 })
        .y_labels(9)
        .x_label_formatter(&|&value| labels::tick(value, x))
        .y_label_formatter(&|&value| labels::tick(value, y))
        .x_desc(x_title)
        .y_desc(y_title)
        .label_style(font(15))
        .axis_desc_style(font(17))
        .axis_style(pen(BLACK, 1))
        .set_all_tick_mark_size(4 * FINE)
        .bold_line_style(pen(RGBColor(228, 228, 228), 1))
        .max_light_lines(0)
        .draw()?;
    Ok(chart)
}

/// The legend stands below the axes, where it hides no curve. A filled style is that of the dots.
fn key(area: &Area, entries: &[(String, ShapeStyle)], columns: i32) -> Drawn {
    let top = area.dim_in_pixel().1 as i32 / FINE - 42;
    for ((text, style), place) in entries.iter().zip(0..) {
        let (x, y) = ((92 + 160 * (place % columns)) * FINE, (top + 22 * (place / columns)) * FINE);
        if style.filled {
            area.draw(&Circle::new((x + 10 * FINE, y), 3 * FINE, *style))?;
        } else {
            area.draw(&PathElement::new([(x, y), (x + 20 * FINE, y)], *style))?;
        }
        area.draw_text(text, &font(15).pos(Pos::new(HPos::Left, VPos::Center)), (x + 27 * FINE, y))?;
    }
    Ok(())
}

fn font(size: i32) -> TextStyle<'static> {
    ("sans-serif", size * FINE).into()
}

fn pen(colour: RGBColor, width: i32) -> ShapeStyle {
    colour.stroke_width((width * FINE) as u32)
}
