//! The rest of a series at a singular point, once its first `K` coefficients are known.
//!
//! Below order `2(K - r)`, for equations of order `r`, each residual coefficient is affine in the
//! coefficients that are still open, and its slopes come from the first terms of the partial derivatives.
//! So each step evaluates one more order with the open coefficients at zero, adds its equations to a
//! small echelon form, and takes out whichever coefficients that determines. For one equation this
//! divides by the indicial polynomial; for a system it needs no normal form.

use super::messages::Open;
use super::{Engine, Failure, System};
use crate::product::Footprint;
use crate::program::Node;
use crate::ring::Inspect;
use crate::ring::scalars::{cancelling_sum, falling};
use crate::{Error, ErrorKind, Ring};

/// An equation is followed at least this far, so that an early contradiction shows however few terms are asked for.
pub(super) const CHECKED: usize = 24;

/// One equation is also followed to the first root of its indicial polynomial below this, where it may fail.
pub(super) const RESONANCES: usize = 1024;

/// To show that a solution exists, an equation with products is followed to a resonance below this.
const AFFORDABLE: usize = 64;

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
    /// How far beyond its own degree the coefficients lie that one rests on.
    margin: usize,
}

/// The first `terms` coefficients of each unknown, from the `prefix` and the `lag` that the start-up found.
pub(crate) fn solve<R: Ring>(
    system: &System<R>,
    prefix: &[Vec<R::Element>],
    lag: usize,
    terms: usize,
    tile: bool,
) -> Result<Vec<Vec<R::Element>>, Error> {
    let mut wanted = terms.max(if system.ring.swells() { CHECKED / 4 } else { CHECKED });
    loop {
        match follow(system, prefix, lag, terms, wanted, tile)? {
            (_, Outlook::Resonance(degree)) => wanted = degree + 1,
            (solution, _) => return Ok(solution),
        }
    }
}

/// Whether a solution that begins with `prefix` is shown to exist. It is an error if none does.
pub(super) fn exists<R: Ring>(system: &System<R>, prefix: &[Vec<R::Element>], lag: usize) -> Result<bool, Error> {
    let mut wanted = CHECKED;
    loop {
        match follow(system, prefix, lag, 0, wanted, false)?.1 {
            Outlook::Resonance(degree) if degree < AFFORDABLE || system.is_linear_recurrence() => wanted = degree + 1,
            outlook => return Ok(matches!(outlook, Outlook::Clear)),
        }
    }
}

/// What lies beyond the terms that have been found.
enum Outlook {
    /// No obstacle is in sight.
    Clear,
    /// The equation may fail at this degree.
    Resonance(usize),
    Unknown,
}

type Solution<R> = Vec<Vec<<R as Ring>::Element>>;

/// [`solve`], with the equations followed to `wanted` terms.
fn follow<R: Ring>(
    system: &System<R>,
    prefix: &[Vec<R::Element>],
    lag: usize,
    terms: usize,
    wanted: usize,
    tile: bool,
) -> Result<(Solution<R>, Outlook), Error> {
    let (known, top) = (prefix.iter().map(Vec::len).fold(usize::MAX, usize::min), system.top_order());
    let wanted = wanted.max(known);
    // An open coefficient is an `Option`, which may be twice as large.
    system.make_room(wanted, || system.footprint(wanted, tile) + Footprint::series(prefix.len(), wanted))?;
    let roots = system.program.equations.iter().chain(&system.divisors).copied();
    let padded = |(unknown, prefix): (usize, &Vec<R::Element>)| {
        let zero = |k| system.rewriting.skips(unknown, k).then(|| system.ring.zero());
        (0..wanted + lag + top + 1).map(|k| prefix[..known].get(k).cloned().or_else(|| zero(k))).collect()
    };
    let mut solver = Solver {
        system,
        engine: Engine::new(system, roots, wanted + lag + 1, lag + top + 1, tile)?,
        coefficients: prefix.iter().enumerate().map(padded).collect(),
        counts: vec![known; prefix.len()],
        echelon: Vec::new(),
        margin: lag + top,
    };
    let outlook = match solver.run(known, lag, wanted) {
        Err(Failure::Open(..)) if solver.known() >= terms => Outlook::Clear,
        Err(Failure::Stuck(_)) if solver.known() >= terms => Outlook::Unknown,
        // Rounding leaves a trace where an exact residual would vanish.
        Err(_) if solver.known() >= terms && !system.ring.is_exact() => Outlook::Unknown,
        Ok(Some(degree)) if system.ring.is_exact() || terms == 0 && wanted < AFFORDABLE => {
            return Ok((vec![Vec::new(); prefix.len()], Outlook::Resonance(degree)));
        }
        outcome => outcome?.map_or(Outlook::Clear, |_| Outlook::Unknown),
    };
    let vanishes = |&id: &u32| {
        let series = solver.engine.series(id as usize);
        let is_cut_off = series.len() < system.extents[id as usize] && system.extents[id as usize] < usize::MAX;
        !is_cut_off && series.iter().all(|c| system.ring.is_zero(c))
    };
    if system.divisors.iter().any(vanishes) {
        return Err(system.zero_divisor());
    }
    let solution = solver.coefficients.into_iter().map(|series| series.into_iter().flatten().take(terms).collect());
    Ok((solution.collect(), outlook))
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
                return Err(self.open(&partials));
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
        Ok(self.resonances(&partials, wanted..if system.ring.swells() { AFFORDABLE } else { RESONANCES }).next())
    }

    /// For one equation, the roots of its indicial polynomial among these `degrees`.
    fn resonances(
        &self,
        partials: &[Vec<Partial<R::Element>>],
        degrees: std::ops::Range<usize>,
    ) -> impl Iterator<Item = usize> {
        let ring = self.system.ring;
        let partial = partials.first().filter(|_| partials.len() == 1).and_then(|partials| partials.first());
        partial.into_iter().flat_map(move |partial| {
            let slope = move |degree: usize| partial.slope(ring, degree.wrapping_add_signed(-partial.reach), degree);
            // The slope is a polynomial in the degree, so in an exact ring its differences give it with no product.
            let samples = if ring.is_exact() { partial.series.len() } else { 0 };
            let mut differences = Vec::from_iter((degrees.start..).take(samples).map(slope));
            for order in 1..samples {
                (order..samples).rev().for_each(|k| differences[k] = ring.sub(&differences[k], &differences[k - 1]));
            }
            degrees.clone().filter(move |&degree| {
                let is_root =
                    differences.first().map_or_else(|| ring.is_zero(&slope(degree)), |value| ring.is_zero(value));
                (1..samples).for_each(|k| differences[k - 1] = ring.add(&differences[k - 1], &differences[k]));
                is_root
            })
        })
    }

    /// The next coefficient has not been determined. That is [`Failure::Open`] only if it is free: if it
    /// lies at a root of the indicial polynomial, and no later root may set a condition on it.
    fn open(&self, partials: &[Vec<Partial<R::Element>>]) -> Failure {
        let (system, ring, known) = (self.system, self.system.ring, self.known());
        let users = self.counts.iter().zip(0..system.rewriting.unknowns);
        let (degree, unknown) = users.min().map_or((known, 0), |(&count, unknown)| (count, unknown));
        let stride = system.rewriting.stride;
        let open = Open { unknown, order: degree.div_ceil(stride), terms: known.div_ceil(stride) };
        // Modulo a prime the roots repeat, and the series ends before they do.
        let mut later = known + 1..known + RESONANCES;
        let end = later.find(|&k| ring.is_zero(&ring.integer(k as i64))).unwrap_or(known + RESONANCES);
        if !system.rewriting.multiples.is_empty() {
            Failure::Stuck(system.unconfirmed(open.terms.saturating_sub(if partials.len() > 1 {
                self.margin
            } else {
                0
            })))
        } else if self.resonances(partials, known..end).eq([known]) {
            Failure::Open(system.open(open, true, Some(1)), open)
        } else {
            Failure::Stuck(system.open(open, false, Some(0)))
        }
    }

    /// Brings the engine up to order `t`, after coefficients from degree `changed` on have been found.
    fn advance(&mut self, t: usize, changed: usize) -> Result<(), Failure> {
        self.engine.check(t).map_err(|error| match error.kind() {
            ErrorKind::TooManyTerms => Failure::Stuck(self.system.prime_stops(t, self.known())),
            _ => Failure::Stuck(error),
        })?;
        let (ring, engine) = (self.system.ring, &mut self.engine);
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
