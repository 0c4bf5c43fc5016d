//! The linear equations of one Newton step, such as `a h + b h(g) = r`, solved in halves.
//!
//! The term `n` of a rest first shows in an equation at the order `n + lag`. Call that time `n`. The equations of
//! the first half of the times give the first half of the terms, whose effect on the second half is then one
//! application of the tangent. Where leading terms cancel, a term is determined only some times later: this is
//! the delay, by which the blocks at the bottom overlap.

mod dense;

use dense::Elimination;
use odeseries_runtime::Ring;

use crate::dual::Dual;
use crate::laurent::{Arithmetic, Context, EXACT, FAR, Laurent, plus};
use crate::stop::{Outcome, Stop};

/// The times in a block that is solved by elimination.
const BLOCK: i64 = 16;

/// The longest block that is tried when a shorter one determines nothing.
const LONGEST_BLOCK: i64 = 256;

/// What the equations say.
pub enum Answer<E> {
    /// For each unknown, the further terms that they determine.
    Terms(Vec<Vec<E>>),
    /// This equation fails at this order, whatever the further terms are.
    Contradiction(usize, i64),
}

struct System<'a, R: Ring> {
    context: &'a Context<'a, R>,
    residuals: &'a [Dual<R::Element>],
    lags: Vec<i64>,
    /// How many terms of each unknown are known.
    known: Vec<i64>,
    delay: i64,
}

/// Rests that satisfy the equations of some times.
struct Block<E> {
    rests: Vec<Laurent<E>>,
    /// For each unknown, the first term that may be another in the true solution.
    certain: Vec<i64>,
    contradiction: Option<(usize, i64)>,
}

impl<E> Block<E> {
    fn reach(&self) -> i64 {
        self.certain.iter().copied().fold(EXACT, i64::min)
    }
}

/// The terms after the `known` ones and before `target` that make the `residuals` vanish.
pub fn solve<'a, R: Ring>(
    context: &'a Context<'a, R>,
    residuals: &'a [Dual<R::Element>],
    known: Vec<i64>,
    target: i64,
) -> Outcome<Answer<R::Element>> {
    let first = known.iter().copied().fold(EXACT, i64::min);
    let is_broken =
        |residual: &Dual<_>| !residual.value.terms.is_empty() && residual.value.start < residual.tangent.order();
    if let Some(equation) = residuals.iter().position(is_broken).filter(|_| context.ring.is_exact()) {
        return Ok(Answer::Contradiction(equation, residuals[equation].value.start));
    }
    let lags = residuals.iter().map(|residual| residual.tangent.shift()).collect();
    let mut system = System { context, residuals, lags, known, delay: 0 };
    let block = system.run(first, target)?;
    if let Some((equation, order)) = block.contradiction {
        return Ok(Answer::Contradiction(equation, order));
    }
    let on = Arithmetic::new(context, 1);
    let terms = block
        .rests
        .iter()
        .zip(system.known)
        .zip(block.certain)
        .map(|((rest, from), to)| (from..to.min(target)).map(|order| on.coefficient(rest, order)).collect());
    Ok(Answer::Terms(terms.collect()))
}

impl<R: Ring> System<'_, R> {
    fn run(&mut self, first: i64, target: i64) -> Outcome<Block<R::Element>> {
        if let [residual] = self.residuals
            && let Some(factor) = residual.tangent.as_factor()
        {
            let on = Arithmetic::new(self.context, target - first);
            let rest = on.div(&on.window(&residual.value, first + factor.start, EXACT), factor)?;
            let rest = on.scaled(rest, &on.ring.integer(-1));
            return Ok(Block { certain: vec![rest.end], rests: vec![rest], contradiction: None });
        }
        let ends = self.residuals.iter().zip(&self.lags);
        let ends: Vec<_> =
            ends.map(|(residual, &lag)| if lag < EXACT { plus(residual.value.end, -lag) } else { -FAR }).collect();
        let values: Vec<_> = self.residuals.iter().map(|residual| residual.value.clone()).collect();
        let mut length = BLOCK;
        let probe = loop {
            let probe = self.eliminate(&values, first, first + length)?;
            let is_last = length >= LONGEST_BLOCK || ends.iter().all(|&end| end <= first + length);
            if probe.reach() > first || probe.contradiction.is_some() || is_last {
                break probe;
            }
            length *= 2;
        };
        self.delay = first + length - probe.reach();
        let end = ends.into_iter().fold(target + self.delay, i64::min);
        if probe.reach() == first || probe.contradiction.is_some() || end <= first + length {
            return Ok(probe);
        }
        self.halves(&values, first, end)
    }

    /// Solves the equations of the times `from..to`, where what is left of the residuals is `values`.
    fn halves(&self, values: &[Laurent<R::Element>], from: i64, to: i64) -> Outcome<Block<R::Element>> {
        if to - from <= BLOCK.max(2 * self.delay) {
            return self.eliminate(values, from, to);
        }
        let (middle, on) = (from + (to - from) / 2, Arithmetic::new(self.context, to - from + self.delay));
        let early = self.halves(values, from, middle)?;
        if early.contradiction.is_some() || early.reach() < middle - self.delay {
            return Ok(early);
        }
        let left = self.residuals.iter().zip(values).zip(&self.lags).map(|((residual, value), lag)| {
            let effect = on.window(&residual.tangent.apply(&on, &early.rests)?, middle + lag, to + lag);
            Ok(on.add(on.window(value, middle + lag, to + lag), &effect, false))
        });
        let late = self.halves(&left.collect::<Outcome<Vec<_>>>()?, middle, to)?;
        let rests = early.rests.into_iter().zip(&late.rests).map(|(early, late)| on.add(early, late, false));
        Ok(Block { rests: rests.collect(), ..late })
    }

    /// The same by elimination. It may also correct the terms that the delay left open before `from`.
    fn eliminate(&self, values: &[Laurent<R::Element>], from: i64, to: i64) -> Outcome<Block<R::Element>> {
        let (ring, first) = (self.context.ring, from - self.delay);
        let on = Arithmetic::new(self.context, to - first);
        let orders = |unknown: usize| first.max(self.known[unknown])..to;
        let mut columns = Vec::new();
        for unknown in 0..self.known.len() {
            let mut rests = vec![Laurent::ZERO; self.known.len()];
            for order in orders(unknown) {
                rests[unknown] = on.monomial(ring.one(), order);
                let column = self.residuals.iter().map(|residual| residual.tangent.apply(&on, &rests));
                columns.push((order, unknown, column.collect::<Result<Vec<_>, Stop>>()?));
            }
        }
        columns.sort_by_key(|column| (column.0, column.1));
        let (mut elimination, mut contradiction) = (Elimination::new(ring, columns.len()), None);
        for time in first..to {
            for (equation, value) in values.iter().enumerate() {
                let order = plus(time, self.lags[equation]);
                if order >= value.end || columns.iter().any(|column| order >= column.2[equation].end) {
                    continue;
                }
                let row = columns.iter().map(|column| on.coefficient(&column.2[equation], order)).collect();
                let constant = if time < from { ring.zero() } else { on.coefficient(value, order) };
                if !elimination.add(row, constant) && ring.is_exact() {
                    contradiction = contradiction.or(Some((equation, order)));
                }
            }
        }
        let mut certain: Vec<_> = self.known.iter().map(|&known| known.max(to)).collect();
        let mut terms = vec![Vec::new(); self.known.len()];
        for (variable, &(order, unknown, _)) in columns.iter().enumerate() {
            let (value, is_certain) = elimination.value(variable);
            terms[unknown].push(value);
            certain[unknown] = if is_certain { certain[unknown] } else { certain[unknown].min(order) };
        }
        let rests =
            terms.into_iter().enumerate().map(|(unknown, terms)| on.series(orders(unknown).start, 1, terms, EXACT));
        Ok(Block { rests: rests.collect(), certain, contradiction })
    }
}
