//! An explicit flow as one flat list of multiply-adds, which each degree runs through with no decision.

use odeseries_plan::flow::{Flow, LANES, Row, Scalar, ScalarId, Source};
use odeseries_runtime::internals::Work;

use super::{Doubles, INDICES, Job, Vector, call, power};

/// The most places. An index of 16 bits then needs no check.
const PLACES: usize = 1 << 16;

/// Three terms of a row: the places of their factors, and of their values. Longer rows take several.
#[derive(Clone, Copy)]
struct Operation {
    to: u16,
    terms: [[u16; 2]; 3],
}

pub struct Interpreter {
    /// The scalars that change with each step.
    changing: Vec<(ScalarId, Scalar)>,
    operations: Vec<Operation>,
    /// The places of the factors of the inner sums.
    pairs: Vec<[[u16; LANES]; 2]>,
    /// Those of the constant terms of the columns' rates, and of their later coefficients.
    rates: Vec<[[u16; LANES]; 2]>,
    layout: Layout,
    values: Box<[f64; PLACES]>,
}

/// The scalars come first, then these, and then the other rows.
#[derive(Clone, Copy)]
struct Layout {
    /// Zero, the time's row, `k` and `1/k`.
    special: usize,
    columns: usize,
    inner: usize,
    rows: usize,
}

impl Interpreter {
    /// `None` if the flow is too long.
    pub fn new(flow: &Flow, constants: &[f64]) -> Option<Self> {
        let special = constants.len().next_multiple_of(LANES);
        let (columns, inner) = (special + LANES, special + LANES + flow.width());
        let layout = Layout { special, columns, inner, rows: inner + flow.pairs.len().next_multiple_of(LANES) };
        (layout.rows + flow.rows.len() <= PLACES).then_some(())?;
        let place = |id: usize| match flow.rows[id] {
            Row::Column(column) => columns + column,
            Row::Inner(pair) => inner + pair,
            Row::Time => special + 1,
            _ => layout.rows + id,
        } as u16;
        let (zero, mut operations) = (special as u16, Vec::new());
        for (id, row) in flow.rows.iter().enumerate() {
            let mut terms = match *row {
                Row::Linear(ref terms) => terms.iter().map(|&(factor, row)| [factor as u16, place(row)]).collect(),
                Row::Euler(row) => vec![[zero + 2, place(row)]],
                Row::Over(row) => vec![[zero + 3, place(row)]],
                _ => continue,
            };
            while !terms.is_empty() {
                let taken: Vec<_> = terms.drain(..terms.len().min(3)).collect();
                let terms_of = |slot: usize| (slot + taken.len()).checked_sub(3).map_or([zero; 2], |term| taken[term]);
                operations.push(Operation { to: place(id), terms: std::array::from_fn(terms_of) });
                // The first scalar is 1.
                terms.splice(..0, (!terms.is_empty()).then_some([0, place(id)]).into_iter().collect::<Vec<_>>());
            }
        }
        let grouped = |pairs: Vec<[u16; 2]>| {
            let sides = |group: &[[u16; 2]]| {
                [0, 1].map(|side| std::array::from_fn(|lane| group.get(lane).map_or(zero, |pair| pair[side])))
            };
            pairs.chunks(LANES).map(sides).collect()
        };
        let rates = flow.columns.iter().filter_map(|column| match column.source {
            Source::Rate(rate) => Some([rate.origin as u16, rate.row.map_or(zero, place)]),
            _ => None,
        });
        let mut values: Box<[f64; PLACES]> = vec![0.0; PLACES].into_boxed_slice().try_into().ok()?;
        values[..constants.len()].copy_from_slice(constants);
        Some(Interpreter {
            changing: flow.scalars.iter().cloned().enumerate().filter(|(id, _)| !flow.is_fixed[*id]).collect(),
            pairs: grouped(flow.pairs.iter().map(|pair| pair.map(place)).collect()),
            rates: grouped(rates.collect()),
            operations,
            layout,
            values,
        })
    }
}

pub struct Interpretation<'a>(pub &'a mut Interpreter, pub Job<'a>);

#[inline(always)]
fn gathered(values: &[f64; PLACES], [a, b, c, d]: [u16; LANES]) -> Vector {
    [values[usize::from(a)], values[usize::from(b)], values[usize::from(c)], values[usize::from(d)]]
}

impl Work for Interpretation<'_> {
    #[inline(always)]
    fn run(self, a: impl Doubles) {
        let Interpretation(Interpreter { changing, operations, pairs, rates, layout, values }, job) = self;
        let (Layout { special, columns, inner, rows }, values) = (*layout, &mut **values);
        for (id, scalar) in &*changing {
            values[*id] = match *scalar {
                Scalar::Column(column) => job.table[column],
                Scalar::Sum(ref terms) => terms.iter().fold(0.0, |sum, &[f, g]| a.fma(values[f], values[g], sum)),
                Scalar::Quotient(f, g) => values[f] / values[g],
                Scalar::Power(f, numerator, denominator) => power(values[f], numerator, denominator),
                Scalar::Call(function, f) => call(function, values[f]),
                Scalar::Time | Scalar::Fraction(..) | Scalar::Parameter(_) => job.time,
            };
        }
        let (table, width) = (job.table.as_chunks_mut::<LANES>().0, rates.len());
        for (group, rates) in rates.iter().enumerate() {
            table[width + group] = gathered(values, rates[0]);
        }
        values[inner..rows].fill(0.0);
        values[special + 1] = 1.0;
        for k in 1..job.order {
            [values[special + 2], values[special + 3]] = INDICES[k];
            for group in 0..width {
                values.as_chunks_mut().0[columns / LANES + group] = table[k * width + group];
            }
            for &Operation { to, terms: [[p, q], [r, s], [t, u]] } in &*operations {
                let at = |place: u16| values[usize::from(place)];
                values[usize::from(to)] = a.fma(at(t), at(u), a.fma(at(r), at(s), at(p) * at(q)));
            }
            let (over, zero) = (a.vector([INDICES[k + 1][1]; LANES]), a.vector([0.0; LANES]));
            for (group, rates) in rates.iter().enumerate() {
                table[(k + 1) * width + group] = a.lanes(a.fmas(a.vector(gathered(values, rates[1])), over, zero));
            }
            // No factor is an inner sum, so these can be replaced at once.
            for (group, (factors, &[f, g])) in job.factors.iter_mut().zip(&*pairs).enumerate() {
                values.as_chunks_mut().0[inner / LANES + group] =
                    factors.push(a, k, gathered(values, f), gathered(values, g));
            }
            values[special + 1] = 0.0;
        }
    }
}
