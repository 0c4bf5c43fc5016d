//! Systems whose Jacobian with respect to the highest derivatives is invertible at the expansion point.
//!
//! Coefficient `t >= 1` of every node is then an affine function of coefficient `t` of those derivatives,
//! with slopes that do not depend on `t`. So each step evaluates the program once, with them at zero,
//! solves for them by a fixed matrix, and corrects the nodes that they reach.

use super::{Engine, System};
use crate::program::{Node, Operation};
use crate::ring::{Bulk, Gauge, refusals, scalars};
use crate::solvers::relaxed::Place;
use crate::{Error, ErrorKind, Ring};

pub(crate) struct Regular<R: Ring> {
    /// For each unknown, the slope of each node.
    pub slopes: Vec<Vec<R::Element>>,
    /// The inverse of the Jacobian: a row for each unknown.
    pub inverse: Vec<Vec<R::Element>>,
}

impl<R: Ring> Regular<R> {
    /// Recognises a regular system, and finds its highest derivatives if they enter linearly and are not given.
    pub fn new(system: &mut System<R>) -> Result<Option<Self>, Error> {
        let (ring, count) = (system.ring, system.orders.len());
        let has = |unknown: usize, order: usize| system.value(unknown, order).is_some();
        if !(0..count).all(|unknown| (0..system.orders[unknown]).all(|order| has(unknown, order))) {
            return Ok(None);
        }
        if (0..count).all(|unknown| has(unknown, system.orders[unknown])) {
            let residuals = system.program.equations.iter().map(|&id| system.origins[id as usize].as_ref());
            let misfit = residuals
                .enumerate()
                .find_map(|(index, value)| Some((index, value.filter(|value| !ring.is_zero(value))?)));
            return match (misfit, Regular::linearise(system)) {
                (Some(_), Some(regular)) if regular.nearly_fits(system) => Ok(Some(regular)),
                (Some((index, value)), _) => Err(system.contradiction(index, 0, value)),
                (None, regular) => Ok(regular),
            };
        }
        if (0..count).any(|unknown| has(unknown, system.orders[unknown])) || !is_affine(system) {
            return Ok(None);
        }
        let origins = system.origins.clone();
        (0..count).for_each(|unknown| system.give(unknown, system.orders[unknown], ring.zero()));
        system.evaluate_origins()?;
        let trial = Regular::linearise(system);
        for unknown in 0..count {
            let value = trial.as_ref().map(|trial| ring.neg(&trial.excess(system, unknown)));
            system.given[unknown][system.orders[unknown]] = value;
        }
        system.origins = origins;
        system.evaluate_origins()?;
        Ok(trial.and_then(|_| Regular::linearise(system)))
    }

    /// By how much the highest derivative of an unknown is too large at the point, to the first order.
    fn excess(&self, system: &System<R>, unknown: usize) -> R::Element {
        let residuals = system.program.equations.iter().filter_map(|&id| system.origins[id as usize].as_ref());
        let (ring, terms) = (system.ring, self.inverse[unknown].iter().zip(residuals));
        terms.fold(ring.zero(), |sum, (entry, residual)| ring.add(&sum, &ring.mul(entry, residual)))
    }

    /// Whether the highest derivatives were given to enough digits, in a ring that rounds.
    fn nearly_fits(&self, system: &System<R>) -> bool {
        system.orders.iter().enumerate().all(|(unknown, &top)| {
            let fits = |given| scalars::is_negligible(system.ring, &self.excess(system, unknown), given, scalars::FIT);
            system.value(unknown, top).is_some_and(fits)
        })
    }

    /// The slopes and the inverse Jacobian at the system's origins, if all exist.
    pub fn linearise(system: &System<R>) -> Option<Self> {
        if system.origins.iter().zip(&system.live).any(|(origin, &live)| live && origin.is_none()) {
            return None;
        }
        let seeds = system.orders.iter().enumerate().map(|(unknown, &top)| Node::Unknown(unknown as u32, top as u32));
        let slopes = seeds
            .map(|seed| system.tangents(seed, 1, |id| system.origins[id].as_slice()))
            .collect::<Option<Vec<_>>>()?;
        let jacobian = system
            .program
            .equations
            .iter()
            .map(|&id| slopes.iter().map(|slopes| slopes[id as usize].clone()).collect());
        Some(Regular { inverse: invert(system.ring, jacobian.collect())?, slopes })
    }

    /// The first `terms` coefficients of each unknown, by relaxed products if `tile`.
    pub fn solve(&self, system: &System<R>, terms: usize, tile: bool) -> Result<Vec<Vec<R::Element>>, Error> {
        let ring = system.ring;
        // Derivatives that are given beyond the highest order are checked against the series.
        let wanted = system
            .given
            .iter()
            .zip(&system.orders)
            .filter(|(given, top)| given.len() > **top + 1)
            .fold(terms, |wanted, (given, _)| wanted.max(given.len()));
        system.make_room(wanted, || system.footprint(wanted, tile))?;
        let mut engine = Engine::new(system, system.program.equations.iter().copied(), wanted.max(1), 0, tile)?;
        if system.top_order() > 0 && engine.reciprocals.len() < wanted {
            return Err(refusals::too_many_terms(ring, engine.reciprocals.len()));
        }
        let evaluated = wanted.saturating_sub(system.orders.iter().copied().fold(usize::MAX, usize::min));
        engine.check(evaluated.saturating_sub(1))?;
        let mut integrals = Vec::new();
        for (places, given) in engine.derivatives.iter().zip(&system.given) {
            places
                .iter()
                .zip(given.iter().flatten())
                .for_each(|(place, value)| engine.values[place.offset] = value.clone());
            integrals.extend(places.windows(2).map(|pair| (pair[0].offset, pair[1].offset)));
        }
        let corrections = self.corrections(system, &engine);
        let mut tops = vec![ring.zero(); self.slopes.len()];
        for t in 1..wanted {
            for &(integral, derivative) in &integrals {
                engine.values[integral + t] = ring.mul(&engine.values[derivative + t - 1], &engine.reciprocals[t]);
            }
            if t < evaluated {
                engine.advance(t);
                corrections.apply(ring, &mut engine, &mut tops, t);
            }
            system.reach(t);
        }
        let series = engine.derivatives.iter().map(|places| places[0].of(&engine.values));
        series
            .enumerate()
            .map(|(unknown, series)| check_given(system, unknown, series).map(|()| series[..terms].to_vec()))
            .collect()
    }

    fn corrections(&self, system: &System<R>, engine: &Engine<R>) -> Corrections<R> {
        let ring = system.ring;
        let rows = self.inverse.iter().zip(&engine.derivatives).map(|(row, places)| {
            let entries = row.iter().zip(system.program.equations.iter()).filter(|(entry, _)| !ring.is_zero(entry));
            (
                places[places.len() - 1].offset,
                entries.map(|(entry, &id)| (ring.neg(entry), engine.places[id as usize])).collect(),
            )
        });
        // A residual that no node reads is not needed again. A quotient and a root read their own earlier terms.
        let mut is_read = vec![false; system.live.len()];
        for (id, node) in system.program.nodes.iter().enumerate().filter(|(id, _)| system.live[*id]) {
            system
                .program
                .operands(id)
                .chain(node.chain_rule().map(|(_, derivative)| derivative))
                .for_each(|operand| is_read[operand] = true);
            is_read[id] |= matches!(node, Node::Quotient(..) | Node::Sqrt(_));
        }
        let is_derived = |id: usize| {
            is_read[id] && engine.places[id].len > 1 && !matches!(system.program.nodes[id], Node::Unknown(..))
        };
        let nodes = self.slopes.iter().enumerate().flat_map(|(unknown, slopes)| {
            let reached = slopes.iter().enumerate().filter(|(id, slope)| !ring.is_zero(slope) && is_derived(*id));
            reached.map(move |(id, slope)| (engine.places[id].offset, unknown, slope.clone()))
        });
        let is_reached = |node: usize| {
            system.program.operands(node).any(|id| self.slopes.iter().any(|slopes| !ring.is_zero(&slopes[id])))
        };
        let eulers = engine
            .eulers()
            .filter(|(node, ..)| is_reached(*node))
            .map(|(_, argument, euler)| (argument.offset, euler.offset));
        Corrections { rows: rows.collect(), nodes: nodes.collect(), eulers: eulers.collect() }
    }
}

/// What a step does once the program has been evaluated, in offsets of the engine's values.
struct Corrections<R: Ring> {
    /// Each highest derivative, and its combination of the residuals.
    rows: Vec<(usize, Row<R::Element>)>,
    /// A node, an unknown, and the slope of the one with respect to the other's highest derivative.
    nodes: Vec<(usize, usize, R::Element)>,
    /// An argument that is corrected, and its `x d/dx`.
    eulers: Vec<(usize, usize)>,
}

type Row<E> = Vec<(E, Place)>;

impl<R: Ring> Corrections<R> {
    #[inline(always)]
    fn apply(&self, ring: &R, engine: &mut Engine<R>, tops: &mut [R::Element], t: usize) {
        for (top, (_, row)) in tops.iter_mut().zip(&self.rows) {
            *top = match &row[..] {
                [(entry, residual)] => ring.mul(entry, engine.get(*residual, t)),
                _ => ring.sum_of_products(row.iter().map(|(entry, residual)| (entry, engine.get(*residual, t)))),
            };
        }
        let values = &mut *engine.values;
        for (top, (offset, _)) in tops.iter().zip(&self.rows) {
            values[offset + t] = top.clone();
        }
        for (offset, unknown, slope) in &self.nodes {
            values[offset + t] = ring.add(&values[offset + t], &ring.mul(slope, &tops[*unknown]));
        }
        for (argument, euler) in &self.eulers {
            values[euler + t] = ring.mul(&values[argument + t], &ring.integer(t as i64));
        }
    }
}

/// Refuses a series whose derivatives beyond the highest order differ from those given.
fn check_given<R: Ring>(system: &System<R>, unknown: usize, series: &[R::Element]) -> Result<(), Error> {
    let ring = system.ring;
    for (order, given) in system.given[unknown].iter().enumerate().skip(system.orders[unknown] + 1) {
        let Some(given) = given else { continue };
        let found = ring.mul(&series[order], &scalars::falling(ring, order, order));
        let excess = ring.sub(&found, given);
        if !ring.is_zero(&excess) && !scalars::is_negligible(ring, &excess, given, scalars::FIT) {
            let name = system.name(unknown, order);
            let message = format!(
                "the initial values do not satisfy the equation: the others make {name} = {}",
                system.describe(&found)
            );
            return Err(
                Error::new(ErrorKind::InitialValues, message).with_help(format!("correct {name} or leave it out"))
            );
        }
    }
    Ok(())
}

/// Whether the residuals' constant terms are affine in the highest derivatives, and no divisor or argument involves those.
fn is_affine<R: Ring>(system: &System<R>) -> bool {
    let mut is_inside = false;
    let degrees = system.program.fold(|_, operation: Operation<u8>| match operation {
        Operation::Unknown(unknown, order) => (order == system.orders[unknown]).into(),
        Operation::Sum(terms) => terms.filter(|(_, term, _)| term.2 == 0).fold(0, |most, (.., &f)| most.max(f)),
        Operation::Product(f, g) => f.saturating_add(*g),
        Operation::Quotient(f, 0) => *f,
        Operation::One | Operation::Parameter(_) | Operation::Function(0) => 0,
        Operation::Quotient(..) | Operation::Function(_) => {
            is_inside = true;
            0
        }
    });
    !is_inside && system.program.equations.iter().all(|&id| degrees[id as usize] <= 1)
}

/// The inverse of a square matrix by Gauss and Jordan's elimination, in place.
fn invert<R: Ring>(ring: &R, mut rows: Vec<Vec<R::Element>>) -> Option<Vec<Vec<R::Element>>> {
    let (mut swaps, gauge) = (Vec::new(), (rows.len() > 1 && !ring.is_exact()).then(|| Gauge::new(ring)));
    for column in 0..rows.len() {
        let size = |row: &usize| gauge.as_ref().map_or(0.0, |gauge| gauge.log_size(&rows[*row][column]));
        let pivot = (column..rows.len())
            .rev()
            .filter(|&row| !ring.is_zero(&rows[row][column]))
            .max_by(|a, b| size(a).total_cmp(&size(b)))?;
        swaps.extend((pivot != column).then_some((pivot, column)));
        rows.swap(pivot, column);
        let mut unit = std::mem::take(&mut rows[column]);
        let inverse = ring.inverse(&std::mem::replace(&mut unit[column], ring.one()))?;
        unit.iter_mut().for_each(|entry| *entry = ring.mul(entry, &inverse));
        for row in rows.iter_mut().filter(|row| row.get(column).is_some_and(|entry| !ring.is_zero(entry))) {
            let factor = ring.neg(&std::mem::replace(&mut row[column], ring.zero()));
            row.iter_mut()
                .zip(&unit)
                .for_each(|(entry, unit)| *entry = scalars::cancelling_sum(ring, entry, &ring.mul(&factor, unit)));
        }
        rows[column] = unit;
    }
    for &(a, b) in swaps.iter().rev() {
        rows.iter_mut().for_each(|row| row.swap(a, b));
    }
    Some(rows)
}
