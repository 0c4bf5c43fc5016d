//! The rest of a series at a singular point, once its first `K` coefficients are known.
//!
//! Below order `2(K - r)`, for equations of order `r`, each residual coefficient is affine in the
//! coefficients that are still open, and its slopes come from the first terms of the partial derivatives.
//! So each step evaluates one more order with the open coefficients at zero, adds its equations to a
//! small echelon form, and takes out whichever coefficients that determines. For one equation this
//! divides by the indicial polynomial; for a system it needs no normal form.

use super::{Engine, Failure, System};
use crate::product::Footprint;
use crate::program::Node;
use crate::ring::scalars::{cancelling_sum, falling};
use crate::{Error, Ring};

/// An equation is followed at least this far, so that an early contradiction shows however few terms are asked for.
const CHECKED: usize = 24;

/// One equation is also followed to the first root of its indicial polynomial below this, where it may fail.
const RESONANCES: usize = 1024;

/// A coefficient: its degree, and its unknown.
type Key = (usize, usize);

/// `constant + Σ factor × coefficient`, with the keys in increasing order.
struct Affine<E> {
    constant: E,
    terms: Vec<(Key, E)>,
}

impl<E> Affine<E> {
    /// Replaces the coefficient `key` by `value`, which involves earlier ones only.
    fn substitute<R: Ring<Element = E>>(&mut self, ring: &R, key: Key, value: &Affine<E>) {
        let Ok(index) = self.terms.binary_search_by_key(&key, |term| term.0) else { return };
        let (_, factor) = self.terms.remove(index);
        self.constant = ring.add(&self.constant, &ring.mul(&factor, &value.constant));
        for (key, slope) in &value.terms {
            match self.terms.binary_search_by_key(key, |term| term.0) {
                Ok(index) => {
                    self.terms[index].1 = cancelling_sum(ring, &self.terms[index].1, &ring.mul(&factor, slope))
                }
                Err(index) => self.terms.insert(index, (*key, ring.mul(&factor, slope))),
            }
        }
        self.terms.retain(|term| !ring.is_zero(&term.1));
    }
}

/// The first terms of the derivative of one equation with respect to each derivative of one unknown.
struct Partial<E> {
    unknown: usize,
    /// By the order of the derivative.
    series: Vec<Vec<E>>,
    /// Order `t` of the equation involves the unknown's coefficients up to `t + reach`.
    reach: isize,
}

impl<E> Partial<E> {
    /// The slope of order `t` of the equation with respect to the unknown's coefficient of this `degree`.
    fn slope<R: Ring<Element = E>>(&self, ring: &R, t: usize, degree: usize) -> E {
        let parts = self
            .series
            .iter()
            .enumerate()
            .filter_map(|(order, series)| Some((order, series.get((t + order).checked_sub(degree)?)?)));
        let parts =
            parts.filter(|(_, c)| !ring.is_zero(c)).map(|(order, c)| ring.mul(c, &falling(ring, degree, order)));
        parts.fold(ring.zero(), |sum, part| cancelling_sum(ring, &sum, &part))
    }
}

struct Solver<'a, R: Ring> {
    system: &'a System<'a, R>,
    engine: Engine<'a, R>,
    /// The coefficients of each unknown, absent while open, and how many lead without a gap.
    coefficients: Vec<Vec<Option<R::Element>>>,
    counts: Vec<usize>,
    /// Open coefficients in terms of earlier open ones.
    echelon: Vec<(Key, Affine<R::Element>)>,
}

/// The first `terms` coefficients of each unknown, from the `prefix` and the `lag` that the start-up found.
pub(crate) fn solve<R: Ring>(
    system: &System<R>,
    prefix: &[Vec<R::Element>],
    lag: usize,
    terms: usize,
    tile: bool,
) -> Result<Vec<Vec<R::Element>>, Error> {
    follow(system, prefix, lag, terms, terms.max(CHECKED), tile)
}

/// [`solve`], with the equations followed to `wanted` terms.
fn follow<R: Ring>(
    system: &System<R>,
    prefix: &[Vec<R::Element>],
    lag: usize,
    terms: usize,
    wanted: usize,
    tile: bool,
) -> Result<Vec<Vec<R::Element>>, Error> {
    let (known, top) = (prefix.iter().map(Vec::len).fold(usize::MAX, usize::min), system.top_order());
    let wanted = wanted.max(known);
    // An open coefficient is an `Option`, which may be twice as large.
    system.make_room(wanted, || system.footprint(wanted, tile) + Footprint::series(prefix.len(), wanted))?;
    let roots = system.program.equations.iter().chain(&system.divisors).copied();
    let padded =
        |prefix: &Vec<R::Element>| (0..wanted + lag + top + 1).map(|k| prefix[..known].get(k).cloned()).collect();
    let mut solver = Solver {
        system,
        engine: Engine::new(system, roots, wanted + lag + 1, lag + top + 1, tile)?,
        coefficients: prefix.iter().map(padded).collect(),
        counts: vec![known; prefix.len()],
        echelon: Vec::new(),
    };
    match solver.run(known, lag, wanted) {
        Err(Failure::Stuck(_)) if solver.known() >= terms => {}
        // Rounding leaves a trace where an exact residual would vanish.
        Err(_) if solver.known() >= terms && !system.ring.is_exact() => {}
        Ok(Some(resonance)) => return follow(system, prefix, lag, terms, resonance + 1, tile),
        outcome => drop(outcome?),
    }
    let vanishes = |&id: &u32| {
        let series = solver.engine.series(id as usize);
        let is_cut_off = series.len() < system.extents[id as usize] && system.extents[id as usize] < usize::MAX;
        !is_cut_off && series.iter().all(|c| system.ring.is_zero(c))
    };
    if system.divisors.iter().any(vanishes) {
        return Err(system.zero_divisor());
    }
    Ok(solver.coefficients.into_iter().map(|series| series.into_iter().flatten().take(terms).collect()).collect())
}

impl<R: Ring> Solver<'_, R> {
    fn known(&self) -> usize {
        self.counts.iter().copied().fold(usize::MAX, usize::min)
    }

    /// Finds `wanted` coefficients, and returns a later degree at which the equation may still fail.
    fn run(&mut self, known: usize, lag: usize, wanted: usize) -> Result<Option<usize>, Failure> {
        let (system, top) = (self.system, self.system.top_order());
        for t in 1..known - top {
            self.advance(t, usize::MAX)?;
        }
        let partials =
            self.partials(lag + top + 1).ok_or_else(|| Failure::Contradiction(system.not_analytic("a function")))?;
        let mut changed = usize::MAX;
        for t in known - top.. {
            if self.known() >= wanted {
                break;
            } else if t > self.known() + lag {
                let unknown = self.counts.iter().position(|&count| count == self.known()).unwrap_or(0);
                return Err(Failure::Stuck(system.free(unknown, self.known())));
            }
            self.advance(t, changed)?;
            for (equation, partials) in partials.iter().enumerate() {
                let residual = self.residual(equation, partials, t);
                // The start-up has verified what involves no open coefficient, and floats would leave a trace there.
                if !residual.terms.is_empty() || t >= known + lag - 2 || system.ring.is_exact() {
                    self.impose(residual).map_err(|value| {
                        let is_open = |p: &Partial<_>| t as isize + p.reach >= self.counts[p.unknown] as isize;
                        system.failure(
                            system.contradiction(equation, t, &value),
                            self.known(),
                            partials.iter().any(is_open),
                        )
                    })?;
                }
            }
            changed = self.collect();
            system.reach(t);
        }
        let ([partials], true) = (&partials[..], system.ring.is_exact()) else { return Ok(None) };
        let is_root = |partial: &Partial<_>, degree: usize| {
            system.ring.is_zero(&partial.slope(system.ring, degree.wrapping_add_signed(-partial.reach), degree))
        };
        Ok(partials.first().and_then(|partial| (wanted..RESONANCES).find(|&degree| is_root(partial, degree))))
    }

    /// Brings the engine up to order `t`, after coefficients from degree `changed` on have been found.
    fn advance(&mut self, t: usize, changed: usize) -> Result<(), Failure> {
        let (ring, engine) = (self.system.ring, &mut self.engine);
        engine.check(t).map_err(Failure::Stuck)?;
        for (places, coefficients) in engine.derivatives.iter().zip(&self.coefficients) {
            for (order, place) in places.iter().enumerate() {
                let first = changed.min(t + order);
                for (degree, coefficient) in (first..).zip(&coefficients[first..=t + order]) {
                    if let Some(coefficient) = coefficient {
                        engine.values[place.offset + degree - order] =
                            ring.mul(coefficient, &falling(ring, degree, order));
                    }
                }
            }
        }
        (changed.saturating_sub(self.system.top_order())..t)
            .for_each(|earlier| engine.revise(earlier, changed as isize));
        engine.advance(t);
        Ok(())
    }

    /// For each equation, `depth` terms of its partial derivatives that are not zero.
    fn partials(&self, depth: usize) -> Option<Vec<Vec<Partial<R::Element>>>> {
        let system = self.system;
        let mut partials: Vec<Vec<_>> = system.program.equations.iter().map(|_| Vec::new()).collect();
        for (unknown, &top) in system.orders.iter().enumerate() {
            let tangent = |order: usize| {
                system.tangents(Node::Unknown(unknown as u32, order as u32), depth, |id| self.engine.series(id))
            };
            let tangents = (0..=top).map(tangent).collect::<Option<Vec<_>>>()?;
            for (partials, &id) in partials.iter_mut().zip(system.program.equations.iter()) {
                let series: Vec<_> =
                    tangents.iter().map(|tangents| tangents[id as usize * depth..][..depth].to_vec()).collect();
                let valuation = |series: &Vec<R::Element>| series.iter().position(|c| !system.ring.is_zero(c));
                let reach = series
                    .iter()
                    .zip(0..)
                    .filter_map(|(series, order)| Some(order - valuation(series)? as isize))
                    .max();
                partials.extend(reach.map(|reach| Partial { unknown, series, reach }));
            }
        }
        Some(partials)
    }

    /// Order `t` of an equation, in the open coefficients.
    fn residual(&self, equation: usize, partials: &[Partial<R::Element>], t: usize) -> Affine<R::Element> {
        let (ring, mut terms) = (self.system.ring, Vec::new());
        for partial @ Partial { unknown, reach, .. } in partials {
            let degrees = self.counts[*unknown]..(t + 1).saturating_add_signed(*reach);
            for degree in degrees.filter(|&degree| self.coefficients[*unknown][degree].is_none()) {
                let slope = partial.slope(ring, t, degree);
                terms.extend((!ring.is_zero(&slope)).then_some(((degree, *unknown), slope)));
            }
        }
        terms.sort_by_key(|term| term.0);
        let place = self.engine.places[self.system.program.equations[equation] as usize];
        Affine { constant: self.engine.get(place, t).clone(), terms }
    }

    /// Adds `row = 0` to the echelon form, or returns the constant that contradicts it.
    fn impose(&mut self, mut row: Affine<R::Element>) -> Result<(), R::Element> {
        let ring = self.system.ring;
        self.echelon.iter().for_each(|(key, value)| row.substitute(ring, *key, value));
        let Some((key, pivot)) = row.terms.pop() else {
            return if ring.is_zero(&row.constant) { Ok(()) } else { Err(row.constant) };
        };
        let Some(inverse) = ring.inverse(&ring.neg(&pivot)) else { return Err(row.constant) };
        row.terms
            .iter_mut()
            .map(|term| &mut term.1)
            .chain([&mut row.constant])
            .for_each(|c| *c = ring.mul(c, &inverse));
        self.echelon.iter_mut().for_each(|(_, value)| value.substitute(ring, key, &row));
        self.echelon.push((key, row));
        Ok(())
    }

    /// Moves the determined coefficients out of the echelon form, and returns the least of their degrees.
    fn collect(&mut self) -> usize {
        let mut changed = usize::MAX;
        for ((degree, unknown), value) in self.echelon.extract_if(.., |(_, value)| value.terms.is_empty()) {
            self.coefficients[unknown][degree] = Some(value.constant);
            changed = changed.min(degree);
        }
        for (count, coefficients) in self.counts.iter_mut().zip(&self.coefficients) {
            *count += coefficients[*count..].iter().take_while(|c| c.is_some()).count();
        }
        changed
    }
}
