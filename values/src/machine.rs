//! The coefficients of one step, for any flow in any real ring.

use std::any::Any;

use odeseries_plan::flow::{Flow, Jet, LANES, Row, Scalar, Source};
use odeseries_runtime::internals::{Bulk, Fusion, refusals, scalars};
use odeseries_runtime::{Error, ErrorKind, Value};

use crate::doubles::{Compiled, Factors, Interpretation, Interpreter, Job};
use crate::real::Real;

/// Newton's iteration on the highest derivatives starts from the last step's values, and needs one or two rounds.
const MOST_ROUNDS: usize = 12;

/// The faster ways for an explicit system in `f64`.
enum Shortcut {
    Compiled(Compiled),
    Interpreted(Box<Interpreter>),
}

pub struct Machine<R: Real> {
    pub ring: R,
    pub flow: Flow,
    pub fusion: Fusion,
    /// Whether the Jacobian of an implicit system had a negative determinant at the last expansion.
    pub orientation: bool,
    scalars: Vec<R::Element>,
    /// Each row's coefficients, of which the first is not used.
    series: Vec<Vec<R::Element>>,
    /// `k` and `1/k`.
    indices: Vec<[R::Element; 2]>,
    /// The columns whose source is [`Source::Solved`].
    solved: Vec<usize>,
    shortcut: Option<(Shortcut, Vec<Factors>)>,
}

impl<R: Real> Machine<R> {
    pub fn new(
        ring: &R,
        flow: Flow,
        compiled: Option<Compiled>,
        parameters: &[(&str, &Value)],
        order: usize,
    ) -> Result<Self, Error> {
        let index = |k| [ring.integer(k), ring.inverse(&ring.integer(k)).unwrap_or_else(|| ring.zero())];
        let mut machine = Machine {
            ring: ring.clone(),
            fusion: Fusion::chosen()?,
            orientation: false,
            scalars: vec![ring.zero(); flow.scalars.len()],
            series: vec![vec![ring.zero(); order + 1]; flow.rows.len()],
            indices: (0..=order as i64 + 1).map(index).collect(),
            solved: (0..flow.columns.len()).filter(|&column| flow.columns[column].source == Source::Solved).collect(),
            shortcut: None,
            flow,
        };
        for id in (0..machine.scalars.len()).filter(|&id| machine.flow.is_fixed[id]) {
            machine.scalars[id] = match machine.flow.scalars[id] {
                Scalar::Parameter(index) => {
                    parameters[index].1.scalar(ring, &|| format!("`{}`", parameters[index].0))?
                }
                _ => machine.scalar(id, &ring.zero(), &[]).ok_or_else(|| {
                    Error::new(ErrorKind::Constant, "a constant of the equation is not a real number")
                        .with_help("correct it")
                })?,
            };
        }
        if let Some(constants) =
            (&machine.scalars as &dyn Any).downcast_ref::<Vec<f64>>().filter(|_| machine.flow.is_explicit())
        {
            let interpreted = || {
                Interpreter::new(&machine.flow, constants).map(|interpreter| Shortcut::Interpreted(interpreter.into()))
            };
            let factors = vec![Factors::default(); machine.flow.pairs.len().div_ceil(LANES)];
            machine.shortcut =
                compiled.map(Shortcut::Compiled).or_else(interpreted).map(|shortcut| (shortcut, factors));
        }
        Ok(machine)
    }

    pub fn point(&self) -> &R::Element {
        &self.scalars[self.flow.point]
    }

    /// Fills `table` up to this degree from its first row, unless something has no value. In `f64` it may give NaN instead.
    #[inline]
    #[expect(clippy::ptr_arg, reason = "only a sized type can be told by `Any`")]
    pub fn expand(&mut self, time: &R::Element, table: &mut Vec<R::Element>, order: usize) -> Option<()> {
        let Some((shortcut, factors)) = &mut self.shortcut else { return self.in_general(time, table, order) };
        let job = Job {
            constants: (&self.scalars as &dyn Any).downcast_ref::<Vec<f64>>()?,
            time: *(time as &dyn Any).downcast_ref()?,
            order,
            table: (table as &mut dyn Any).downcast_mut::<Vec<f64>>()?,
            factors,
        };
        match shortcut {
            Shortcut::Compiled(code) => code(self.fusion, job),
            Shortcut::Interpreted(interpreter) => self.fusion.run(Interpretation(interpreter, job)),
        }
        Some(())
    }

    fn scalar(&self, id: usize, time: &R::Element, state: &[R::Element]) -> Option<R::Element> {
        let (ring, known) = (&self.ring, &self.scalars);
        match self.flow.scalars[id] {
            Scalar::Fraction(numerator, denominator) => scalars::ratio(ring, numerator.into(), denominator.into()),
            Scalar::Parameter(_) => None,
            Scalar::Time => Some(time.clone()),
            Scalar::Column(column) => Some(state[column].clone()),
            Scalar::Sum(ref terms) => Some(ring.sum_of_products(terms.iter().map(|&[f, g]| (&known[f], &known[g])))),
            Scalar::Quotient(f, g) => ring.div(&known[f], &known[g]),
            Scalar::Power(f, numerator, denominator) => refusals::power(ring, &known[f], numerator, denominator).ok(),
            Scalar::Call(function, f) => refusals::function(ring, function, &known[f]).ok(),
        }
    }

    fn origins(&mut self, time: &R::Element, state: &[R::Element]) -> Option<()> {
        for id in (0..self.scalars.len()).filter(|&id| !self.flow.is_fixed[id]) {
            self.scalars[id] = self.scalar(id, time, state)?;
        }
        Some(())
    }

    fn coefficient(&self, jet: Jet, k: usize) -> R::Element {
        match jet.row {
            _ if k == 0 => self.scalars[jet.origin].clone(),
            Some(row) => self.series[row][k].clone(),
            None => self.ring.zero(),
        }
    }

    /// Coefficient `k` of each row, from that of the columns. The inner sums are kept unless `anew`.
    fn rows(&mut self, k: usize, columns: &[R::Element], time: i64, anew: bool) {
        for (id, row) in self.flow.rows.iter().enumerate() {
            let (ring, series) = (&self.ring, &self.series);
            self.series[id][k] = match *row {
                Row::Column(column) => columns[column].clone(),
                Row::Time => ring.integer(time),
                Row::Inner(_) if !anew => continue,
                Row::Inner(_) if k == 1 => ring.zero(),
                Row::Inner(pair) => {
                    let [f, g] = self.flow.pairs[pair].map(|row| &series[row][1..k]);
                    scalars::coefficient(ring, k - 2, f, g)
                }
                Row::Linear(ref terms) => {
                    ring.sum_of_products(terms.iter().map(|&(factor, row)| (&self.scalars[factor], &series[row][k])))
                }
                Row::Euler(row) => ring.mul(&series[row][k], &self.indices[k][0]),
                Row::Over(row) => ring.mul(&series[row][k], &self.indices[k][1]),
            };
        }
    }

    /// The inverse of the residuals' Jacobian in the solved columns, by elimination with pivots.
    fn inverse_jacobian(&mut self) -> Option<Vec<Vec<R::Element>>> {
        let (ring, size) = (self.ring.clone(), self.solved.len());
        let unit = |len, place| Vec::from_iter((0..len).map(|other| ring.integer((other == place).into())));
        let mut rows: Vec<_> = (0..size).map(|row| unit(2 * size, size + row)).collect();
        for place in 0..size {
            self.rows(1, &unit(self.flow.columns.len(), self.solved[place]), 0, true);
            rows.iter_mut()
                .zip(&self.flow.residuals)
                .for_each(|(row, &residual)| row[place] = self.coefficient(residual, 1));
        }
        self.orientation = false;
        for place in 0..size {
            let log = |row: usize| ring.log_size(&rows[row][place..=place]);
            let pivot = (place..size).max_by(|&a, &b| log(a).total_cmp(&log(b)))?;
            rows.swap(place, pivot);
            self.orientation ^= (pivot != place) != (rows[place][place] < ring.zero());
            let inverse = ring.inverse(&rows[place][place])?;
            let scaled: Vec<_> = rows[place].iter().map(|c| ring.mul(c, &inverse)).collect();
            for row in &mut rows {
                let factor = row[place].clone();
                row.iter_mut().zip(&scaled).for_each(|(c, other)| *c = ring.sub(c, &ring.mul(&factor, other)));
            }
            rows[place] = scaled;
        }
        Some(rows.into_iter().map(|mut row| row.split_off(size)).collect())
    }

    /// Corrects coefficient `k` of the solved columns, and gives the logarithm of the largest correction.
    fn correct(&self, inverse: &[Vec<R::Element>], k: usize, columns: &mut [R::Element]) -> f64 {
        let residuals: Vec<_> = self.flow.residuals.iter().map(|&residual| self.coefficient(residual, k)).collect();
        let corrections: Vec<_> =
            inverse.iter().map(|row| self.ring.sum_of_products(row.iter().zip(&residuals))).collect();
        self.solved
            .iter()
            .zip(&corrections)
            .for_each(|(&column, c)| columns[column] = self.ring.sub(&columns[column], c));
        self.ring.log_size(&corrections)
    }

    /// The constant terms, and the inverse Jacobian there.
    fn settle(&mut self, time: &R::Element, state: &mut [R::Element]) -> Option<Vec<Vec<R::Element>>> {
        let mut is_settled = self.solved.is_empty();
        for _ in 0..MOST_ROUNDS {
            self.origins(time, state)?;
            let inverse = self.inverse_jacobian()?;
            if is_settled {
                return Some(inverse);
            }
            is_settled =
                self.correct(&inverse, 0, state) < self.ring.log_size(state).max(0.0) - 0.7 * self.ring.accuracy();
        }
        None
    }

    fn in_general(&mut self, time: &R::Element, table: &mut [R::Element], order: usize) -> Option<()> {
        let width = self.flow.width();
        let inverse = self.settle(time, &mut table[..width])?;
        for k in 0..=order - usize::from(self.flow.is_explicit()) {
            let (now, later) = table[k * width..].split_at_mut(width);
            if k > 0 {
                self.solved.iter().for_each(|&column| now[column] = self.ring.zero());
                self.rows(k, now, (k == 1).into(), true);
            }
            if k > 0 && !self.solved.is_empty() {
                self.correct(&inverse, k, now);
                self.rows(k, now, (k == 1).into(), false);
            }
            for (place, column) in self.flow.columns.iter().enumerate() {
                match column.source {
                    Source::Rate(rate) if k < order => {
                        later[place] = self.ring.mul(&self.coefficient(rate, k), &self.indices[k + 1][1])
                    }
                    Source::Formula(formula) => now[place] = self.coefficient(formula, k),
                    _ => {}
                }
            }
        }
        Some(())
    }
}
