//! What every picture has: its size, its colours, a heading, axes and a legend.

use std::ops::Range;

use plotters::coord::Shift;
use plotters::coord::types::RangedCoordf64;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::labels;

pub type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;
pub type Chart<'a, 'b> = ChartContext<'a, SVGBackend<'b>, Cartesian2d<RangedCoordf64, RangedCoordf64>>;
pub type Drawn<T = ()> = Result<T, DrawingAreaErrorKind<std::io::Error>>;

/// In pixels, like every length here.
const SIZE: [i32; 2] = [1200, 580];
/// `plotters` rounds to whole units, which makes curves ragged unless a pixel has several.
pub const FINE: i32 = 8;

/// Okabe and Ito's colours, which colour-blind readers can tell apart.
pub const COLOURS: [RGBColor; 4] =
    [RGBColor(230, 159, 0), RGBColor(86, 180, 233), RGBColor(0, 158, 115), RGBColor(204, 121, 167)];
pub const INK: RGBColor = RGBColor(20, 40, 90);
pub const GREY: RGBColor = RGBColor(110, 110, 110);
pub const MARK: RGBColor = RGBColor(213, 94, 0);

/// The SVG of what `draw` puts under a title and a second line.
pub fn picture([title, line]: [String; 2], draw: impl FnOnce(&Area) -> Drawn) -> Drawn<String> {
    let (mut svg, [width, height]) = (String::new(), SIZE.map(|side| (side * FINE) as u32));
    {
        let root = SVGBackend::with_string(&mut svg, (width, height)).into_drawing_area();
        root.fill(&WHITE)?;
        for (text, size, y) in [(title, 24, 26), (line, 20, 56)] {
            let style = font(size).pos(Pos::new(HPos::Center, VPos::Center));
            root.draw_text(&text, &style, (SIZE[0] / 2 * FINE, y * FINE))?;
        }
        draw(&root.margin(80 * FINE, 0, 0, 0))?;
        root.present()?;
    }
    let size = |width, height| format!("width=\"{width}\" height=\"{height}\"");
    Ok(svg.replacen(&size(SIZE[0] * FINE, SIZE[1] * FINE), &size(SIZE[0], SIZE[1]), 1))
}

/// The left and the right half.
pub fn halves<'a>(area: &Area<'a>) -> (Area<'a>, Area<'a>) {
    area.split_horizontally(SIZE[0] * FINE / 2)
}

pub fn frame<'a, 'b>(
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
pub fn key(area: &Area, entries: &[(String, ShapeStyle)], columns: i32) -> Drawn {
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

pub fn pen(colour: RGBColor, width: i32) -> ShapeStyle {
    colour.stroke_width((width * FINE) as u32)
}
