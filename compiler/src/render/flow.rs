//! One step of the integrator as a Rust module.

use odeseries_plan::flow::{Flow, Jet, LANES, Row, Scalar, ScalarId, Source};

use super::rust::joined;

/// A longer flow is left to the interpreter, so that it stays quick to compile.
const MOST_ROWS: usize = 400;

struct Writer<'a>(&'a Flow);

/// The lines of a block whose value is the `Compiled` step, if the flow is explicit and not too long.
pub(super) fn rust(flow: &Flow) -> Option<Vec<String>> {
    (flow.is_explicit() && flow.rows.len().max(flow.scalars.len() / 2) <= MOST_ROWS).then(|| Writer(flow).module())
}

impl Writer<'_> {
    fn scalar(&self, id: ScalarId) -> String {
        if self.0.is_fixed[id] { format!("_c[{id}]") } else { format!("_s{id}") }
    }

    /// A sum of numbers times values. Only what is not 1 or -1 is multiplied by.
    fn sum(&self, terms: impl IntoIterator<Item = (ScalarId, String)>) -> String {
        let add = |sum: Option<String>, (factor, value): (ScalarId, String)| {
            Some(match (&self.0.scalars[factor], sum) {
                (Scalar::Fraction(1, 1), None) => value,
                (Scalar::Fraction(-1, 1), None) => format!("-{value}"),
                (_, None) => format!("mul({}, {value})", self.scalar(factor)),
                (Scalar::Fraction(1, 1), Some(sum)) => format!("{sum} + {value}"),
                (Scalar::Fraction(-1, 1), Some(sum)) => format!("{sum} - {value}"),
                (_, Some(sum)) => format!("_a.fma({}, {value}, {sum})", self.scalar(factor)),
            })
        };
        terms.into_iter().fold(None, add).unwrap_or_else(|| "0.0".into())
    }

    fn origins(&self) -> impl Iterator<Item = String> {
        self.0.scalars.iter().enumerate().filter(|(id, _)| !self.0.is_fixed[*id]).map(|(id, scalar)| {
            let value = match *scalar {
                Scalar::Column(column) => format!("y[0][{column}]"),
                Scalar::Sum(ref terms) => self.sum(terms.iter().map(|&[f, g]| (f, self.scalar(g)))),
                Scalar::Quotient(f, g) => format!("{} / {}", self.scalar(f), self.scalar(g)),
                Scalar::Power(f, numerator, denominator) => {
                    format!("power({}, {numerator}, {denominator})", self.scalar(f))
                }
                Scalar::Call(function, f) => format!("call(Function::{function:?}, {})", self.scalar(f)),
                Scalar::Time | Scalar::Fraction(..) | Scalar::Parameter(_) => "_time".into(),
            };
            format!("let _s{id} = {value};")
        })
    }

    fn rows(&self) -> impl Iterator<Item = String> {
        self.0.rows.iter().enumerate().map(|(id, row)| {
            let value = match *row {
                Row::Column(column) => format!("now[{column}]"),
                Row::Time => "f64::from(u8::from(k == 1))".into(),
                Row::Inner(pair) => format!("inner[{}][{}]", pair / LANES, pair % LANES),
                Row::Linear(ref terms) => self.sum(terms.iter().map(|&(factor, row)| (factor, format!("_r{row}")))),
                Row::Euler(row) => format!("mul(_r{row}, INDICES[k][0])"),
                Row::Over(row) => format!("mul(_r{row}, INDICES[k][1])"),
            };
            format!("    let _r{id} = {value};")
        })
    }

    /// An array of `len` with an item for each of the first places, and zeros.
    fn padded(items: impl Iterator<Item = String>, len: usize) -> String {
        format!("[{}]", joined(items.chain(std::iter::repeat("0.0".into())).take(len)))
    }

    fn module(&self) -> Vec<String> {
        let (flow, width, groups) = (self.0, self.0.width(), self.0.pairs.len().div_ceil(LANES));
        let rates = || {
            flow.columns
                .iter()
                .filter_map(|column| if let Source::Rate(rate) = column.source { Some(rate) } else { None })
        };
        let later = |rate: Jet| rate.row.map_or("0.0".into(), |row| format!("mul(_r{row}, INDICES[k + 1][1])"));
        let sums = flow.pairs.chunks(LANES).enumerate().map(|(group, pairs)| {
            let [f, g] = [0, 1].map(|side| Self::padded(pairs.iter().map(|pair| format!("_r{}", pair[side])), LANES));
            format!("    inner[{group}] = _factors[{group}].push(_a, k, {f}, {g});")
        });
        let sizes = format!("{}, {width}, {groups}", flow.scalars.len());
        let mut body = vec![format!(
            "let (_time, Some((_c, y, _factors))) = (job.time, job.open::<{sizes}>()) else {{ return }};"
        )];
        body.extend(self.origins());
        body.push(format!("let mut now = {};", Self::padded(rates().map(|rate| self.scalar(rate.origin)), width)));
        body.extend((groups > 0).then(|| format!("let mut inner = [[0.0; {LANES}]; {groups}];")));
        body.extend(["y[1] = now;", "for k in 1..y.len() - 1 {"].map(String::from));
        body.extend(self.rows().chain(sums));
        body.extend([
            format!("    now = {};", Self::padded(rates().map(later), width)),
            "    y[k + 1] = now;".into(),
            "}".into(),
        ]);
        let head = [
            "mod flow {",
            "    use odeseries::expansion::flow::*;",
            "    pub struct System;",
            "    impl Rates for System {",
            "        #[inline(always)]",
            "        fn expand(_a: impl Doubles, job: Job<'_>) {",
        ];
        let tail = ["        }", "    }", "}", "flow_of::<flow::System>"];
        let body = body.into_iter().map(|line| format!("            {line}"));
        head.map(String::from).into_iter().chain(body).chain(tail.map(String::from)).collect()
    }
}
