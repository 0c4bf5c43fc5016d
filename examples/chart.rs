//! Draws time per term against length, ours and FLINT's, from the table that `benches/flint/compare --csv` saves.
//!
//! `cargo run --example chart [CSV [SVG]]` reads `docs/performance.csv` and writes `docs/performance.svg` by default.

use std::process::ExitCode;
use std::{env, fs};

const COLUMNS: &str = "job,p,n,threads,flint_seconds,odeseries_seconds";
const JOBS: [&str; 3] = ["isogeny", "implicit", "riccati"];

/// The name, colour and dashes of each side, in the table's order.
///
/// These colours and [`INK`] have a contrast above 3:1 on white and on near-black, so one drawing suits both.
const SIDES: [(&str, &str, &str); 2] = [("FLINT", "#c8690f", "6 3"), ("odeseries", "#2f81f7", "none")];
const INK: &str = "#767d86";

/// The size of a plot, the distance from one to the next, and the corner of the first.
const PLOT: [f64; 2] = [230.0, 190.0];
const PITCH: [f64; 2] = [290.0, 255.0];
const CORNER: [f64; 2] = [60.0, 70.0];

struct Row<'a> {
    job: &'a str,
    prime: &'a str,
    terms: f64,
    /// Nanoseconds per term, for each side.
    times: [f64; 2],
}

impl<'a> Row<'a> {
    fn parse(line: &'a str) -> Option<Self> {
        let [job, prime, terms, _, flint, ours] = line.split(',').collect::<Vec<_>>()[..] else { return None };
        let positive = |text: &str| text.parse().ok().filter(|value: &f64| value.is_normal() && *value > 0.0);
        prime.parse::<u64>().ok()?;
        let terms = positive(terms)?;
        Some(Row { job, prime, terms, times: [positive(flint)?, positive(ours)?].map(|time| time * 1e9 / terms) })
    }
}

/// A logarithmic axis between two powers of ten.
struct Axis {
    low: i32,
    high: i32,
}

impl Axis {
    fn around(values: impl Iterator<Item = f64> + Clone) -> Self {
        let low = values.clone().fold(f64::MAX, f64::min).log10().floor() as i32;
        Axis { low, high: (values.fold(0.0, f64::max).log10().ceil() as i32).max(low + 1) }
    }

    /// From 0 at one end to 1 at the other.
    fn place(&self, value: f64) -> f64 {
        (value.log10() - f64::from(self.low)) / f64::from(self.high - self.low)
    }

    fn ticks(&self) -> impl Iterator<Item = f64> {
        (self.low..=self.high).map(|exponent| 10_f64.powi(exponent))
    }
}

fn abbreviated(value: f64) -> String {
    match value {
        1e6.. => format!("{}M", value / 1e6),
        1e3.. => format!("{}k", value / 1e3),
        _ => value.to_string(),
    }
}

fn text(x: f64, y: f64, anchor: &str, content: &str) -> String {
    format!(r#"<text x="{x:.1}" y="{y:.1}" text-anchor="{anchor}">{content}</text>"#)
}

fn line(points: &[[f64; 2]], style: &str) -> String {
    let points: Vec<_> = points.iter().map(|[x, y]| format!("{x:.1},{y:.1}")).collect();
    format!(r#"<polyline points="{}" fill="none" {style}/>"#, points.join(" "))
}

fn curve(points: &[[f64; 2]], side: usize) -> String {
    let (_, colour, dashes) = SIDES[side];
    let dots = points.iter().map(|[x, y]| format!(r#"<circle cx="{x:.1}" cy="{y:.1}" r="2.5" fill="{colour}"/>"#));
    line(points, &format!(r#"stroke="{colour}" stroke-width="2" stroke-dasharray="{dashes}""#))
        + &String::from_iter(dots)
}

fn panel(title: &str, rows: &[&Row], [across, up]: &[Axis; 2]) -> Vec<String> {
    let [width, height] = PLOT;
    let (x, y) = (|terms| width * across.place(terms), |time| height * (1.0 - up.place(time)));
    let rule = format!(r#"stroke="{INK}" stroke-opacity="0.35""#);
    let mut parts = vec![text(width / 2.0, -12.0, "middle", title)];
    for tick in across.ticks() {
        parts.push(line(&[[x(tick), 0.0], [x(tick), height]], &rule));
        parts.push(text(x(tick), height + 18.0, "middle", &abbreviated(tick)));
    }
    for tick in up.ticks() {
        parts.push(line(&[[0.0, y(tick)], [width, y(tick)]], &rule));
        parts.push(text(-8.0, y(tick) + 4.0, "end", &abbreviated(tick)));
    }
    for side in 0..SIDES.len() {
        parts.push(curve(&Vec::from_iter(rows.iter().map(|row| [x(row.terms), y(row.times[side])])), side));
    }
    parts
}

/// A row of panels for each prime, all on the same axes.
fn chart(rows: &[Row]) -> String {
    let axes = [Axis::around(rows.iter().map(|row| row.terms)), Axis::around(rows.iter().flat_map(|row| row.times))];
    let mut primes: Vec<_> = rows.iter().map(|row| row.prime).collect();
    primes.sort_by_key(|prime| (prime.len(), *prime));
    primes.dedup();
    let (width, height) = (CORNER[0] + PITCH[0] * JOBS.len() as f64 - 35.0, PITCH[1] * primes.len() as f64 + 40.0);
    let title = "Nanoseconds per term against the number of terms (lower is faster)";
    let mut parts = vec![format!("<title>{title}</title>"), text(CORNER[0], 24.0, "start", title)];
    for (side, (name, ..)) in SIDES.iter().enumerate() {
        let x = width - 240.0 + 110.0 * side as f64;
        parts.extend([curve(&[[x, 20.0], [x + 33.0, 20.0]], side), text(x + 41.0, 24.0, "start", name)]);
    }
    for (down, prime) in primes.into_iter().enumerate() {
        for (along, job) in JOBS.into_iter().enumerate() {
            let mut own: Vec<_> = rows.iter().filter(|row| (row.job, row.prime) == (job, prime)).collect();
            own.sort_by(|a, b| a.terms.total_cmp(&b.terms));
            let (x, y) = (CORNER[0] + PITCH[0] * along as f64, CORNER[1] + PITCH[1] * down as f64);
            parts.push(format!(r#"<g transform="translate({x} {y})">"#));
            parts.extend(panel(&format!("{job}, p = {prime}"), &own, &axes));
            parts.push("</g>".to_owned());
        }
    }
    let size = format!(r#"width="{width}" height="{height}" viewBox="0 0 {width} {height}""#);
    let style = format!(r#"font-family="sans-serif" font-size="13" fill="{INK}""#);
    format!("<svg xmlns=\"http://www.w3.org/2000/svg\" {size} {style}>\n{}\n</svg>\n", parts.join("\n"))
}

fn redraw(source: &str, target: &str) -> Result<(), String> {
    let table = fs::read_to_string(source).map_err(|error| format!("cannot read {source}: {error}"))?;
    let mut lines = table.lines();
    if lines.next() != Some(COLUMNS) {
        return Err(format!("{source} does not begin with `{COLUMNS}`"));
    }
    let rows = lines.map(|line| Row::parse(line).ok_or_else(|| format!("{source} has a malformed row: `{line}`")));
    let mut rows = rows.collect::<Result<Vec<_>, _>>()?;
    rows.retain(|row| JOBS.contains(&row.job));
    if rows.is_empty() {
        return Err(format!("{source} has none of the jobs {}", JOBS.join(", ")));
    }
    fs::write(target, chart(&rows)).map_err(|error| format!("cannot write {target}: {error}"))
}

fn main() -> ExitCode {
    let path = |index, default: &str| env::args().nth(index).unwrap_or_else(|| default.to_owned());
    match redraw(&path(1, "docs/performance.csv"), &path(2, "docs/performance.svg")) {
        Ok(()) => ExitCode::SUCCESS,
        Err(message) => {
            eprintln!("error: {message}");
            ExitCode::FAILURE
        }
    }
}
