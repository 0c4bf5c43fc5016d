//! The visible pieces of a curve. Left to itself, `plotters` would draw the rest along the frame.

use std::ops::Range;

type Point = (f64, f64);

/// The runs of points whose height is in `window`, each continued to the edge. NaN breaks a run.
pub fn pieces(points: &[Point], window: &Range<f64>) -> Vec<Vec<Point>> {
    let towards = |(x, y): Point, &(far_x, far_y): &Point| {
        let edge = far_y.clamp(window.start, window.end);
        (!far_y.is_nan()).then(|| (x + (far_x - x) * (edge - y) / (far_y - y), edge))
    };
    let is_inside = |&(_, y): &Point| (window.start..=window.end).contains(&y);
    let (mut pieces, mut start) = (Vec::new(), 0);
    for run in points.chunk_by(|a, b| is_inside(a) == is_inside(b)) {
        if is_inside(&run[0]) {
            let entry = points[..start].last().and_then(|before| towards(run[0], before));
            let exit = points.get(start + run.len()).and_then(|after| towards(run[run.len() - 1], after));
            pieces.push(entry.into_iter().chain(run.iter().copied()).chain(exit).collect());
        }
        start += run.len();
    }
    pieces
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_curve_ends_at_the_edge_and_breaks_at_nan() {
        let points = [(0.0, -2.0), (2.0, 0.0), (3.0, f64::NAN), (4.0, 0.0), (8.0, 4.0), (9.0, 5.0)];
        assert_eq!(pieces(&points, &(-1.0..1.0)), [[(1.0, -1.0), (2.0, 0.0)], [(4.0, 0.0), (5.0, 1.0)]]);
    }
}
