//! An explicit flow as one flat list of multiply-adds, which each degree runs through with no decision.

use odeseries_plan::flow::{Flow, LANES, Row, Scalar, ScalarId, Source};
use odeseries_runtime::internals::Work;

use super::{Doubles, INDICES, Job};

/// `values[to] = scalars[factor] × values[from] + the previous result`, or without that unless it `goes_on`.
#[derive(Clone, Copy)]
struct Operation {
    to: u32,
    from: u32,
    factor: u32,
    goes_on: bool,
}

pub struct Interpreter {
    flow: Flow,
    operations: Vec<Operation>,
    /// The places of the factors of the inner sums, and of the columns' rates.
    pairs: Vec<[[usize; LANES]; 2]>,
    rates: Vec<(ScalarId, usize)>,
    /// Those of the flow, and then `k` and `1/k`.
    scalars: Vec<f64>,
    /// The newest coefficient of each row: first the columns, then the inner sums, the time, a zero, and the rest.
    values: Vec<f64>,
}

impl Interpreter {
    pub fn new(flow: &Flow, constants: &[f64]) -> Self {
        let (width, index) = (flow.width(), flow.scalars.len());
        let time = width + flow.pairs.len().next_multiple_of(LANES);
        let place = |(id, row): (usize, &Row)| match *row {
            Row::Column(column) => column,
            Row::Inner(pair) => width + pair,
            Row::Time => time,
            _ => time + 2 + id,
        };
        let (places, zero): (Vec<_>, _) = (flow.rows.iter().enumerate().map(place).collect(), time + 1);
        let mut operations = Vec::new();
        for (row, &to) in flow.rows.iter().zip(&places) {
            let terms = match *row {
                Row::Linear(ref terms) => terms.clone(),
                Row::Euler(row) => vec![(index, row)],
                Row::Over(row) => vec![(index + 1, row)],
                _ => continue,
            };
            let operation = |(place, (factor, from)): (usize, (usize, usize))| Operation {
                to: to as u32,
                from: places[from] as u32,
                factor: factor as u32,
                goes_on: place > 0,
            };
            operations.extend(terms.into_iter().enumerate().map(operation));
        }
        let side = |pairs: &[[usize; 2]], side: usize| {
            std::array::from_fn(|lane| pairs.get(lane).map_or(zero, |pair| places[pair[side]]))
        };
        let rates = flow.columns.iter().filter_map(|column| match column.source {
            Source::Rate(rate) => Some((rate.origin, rate.row.map_or(zero, |row| places[row]))),
            _ => None,
        });
        Interpreter {
            pairs: flow.pairs.chunks(LANES).map(|pairs| [side(pairs, 0), side(pairs, 1)]).collect(),
            rates: rates.collect(),
            scalars: [constants, &[0.0; 2]].concat(),
            values: vec![0.0; time + 2 + places.len()],
            flow: flow.clone(),
            operations,
        }
    }
}

pub struct Interpretation<'a>(pub &'a mut Interpreter, pub Job<'a>);

impl Work for Interpretation<'_> {
    type Output = ();

    #[inline(always)]
    fn run<const FUSED: bool>(self) {
        let (a, (Interpreter { flow, operations, pairs, rates, scalars, values }, job)) =
            (Doubles::<FUSED>, (self.0, self.1));
        let (width, index) = (flow.width(), flow.scalars.len());
        let time = width + LANES * pairs.len();
        for (id, scalar) in flow.scalars.iter().enumerate().filter(|(id, _)| !flow.is_fixed[*id]) {
            scalars[id] = match *scalar {
                Scalar::Column(column) => job.table[column],
                Scalar::Sum(ref terms) => terms.iter().fold(0.0, |sum, &[f, g]| a.fma(scalars[f], scalars[g], sum)),
                Scalar::Quotient(f, g) => scalars[f] / scalars[g],
                Scalar::Power(f, numerator, denominator) => a.power(scalars[f], numerator, denominator),
                Scalar::Call(function, f) => a.call(function, scalars[f]),
                Scalar::Time | Scalar::Fraction(..) | Scalar::Parameter(_) => job.time,
            };
        }
        for (column, &(origin, _)) in rates.iter().enumerate() {
            (job.table[width + column], values[column]) = (scalars[origin], scalars[origin]);
        }
        values[width..time].fill(0.0);
        values[time] = 1.0;
        for (k, next) in (1..job.order).zip(job.table.chunks_exact_mut(width).skip(2)) {
            [scalars[index], scalars[index + 1]] = INDICES[k];
            let mut last = 0.0;
            for &Operation { to, from, factor, goes_on } in operations.iter() {
                last = a.fma(scalars[factor as usize], values[from as usize], if goes_on { last } else { 0.0 });
                values[to as usize] = last;
            }
            next.iter_mut().zip(rates.iter()).for_each(|(next, &(_, rate))| *next = values[rate] * INDICES[k + 1][1]);
            for (group, (factors, [f, g])) in job.factors.iter_mut().zip(pairs.iter()).enumerate() {
                let gathered = |places: &[usize; LANES]| {
                    [values[places[0]], values[places[1]], values[places[2]], values[places[3]]]
                };
                let sums = factors.push(a, k, gathered(f), gathered(g));
                values[width + LANES * group..][..LANES].copy_from_slice(&sums);
            }
            values.iter_mut().zip(&next[..rates.len()]).for_each(|(value, next)| *value = *next);
            values[time] = 0.0;
        }
    }
}
