//! The first coefficients at any point, by undetermined coefficients.
//!
//! Every coefficient that is not given is a symbol. The equations are expanded order by order, and each
//! order is a constraint on the symbols. That is slow and fully general, and it is needed only until
//! the constraints turn linear: what is free, what has several values and what fails is decided here.

mod choice;
mod constraints;
mod expand;
mod polynomial;

use polynomial::Polynomial;

use super::messages::Open;
use super::{Failure, System};
use crate::program::{Node, NodeId};
use crate::{Error, ErrorKind, Ring};

/// Numbers of more bits than this are what exhausts the budget.
const LONG: usize = 1 << 14;

/// How far to go.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Goal {
    /// Until the highest derivatives are known at the point.
    HighestDerivatives,
    /// Until the singular solver can take over, or else until so many coefficients are known.
    Linear(usize),
}

#[derive(Clone, Copy)]
enum Symbol {
    /// An unknown and a degree.
    Coefficient(usize, usize),
    /// The constant term of a function whose argument is not yet known.
    Value(usize),
    /// The inverse of the constant that a quotient or a square root divides by.
    Inverse(usize),
    /// Replaced everywhere.
    Gone,
}

/// The coefficient of degree `order` in an equation, which must vanish.
#[derive(Clone)]
struct Constraint<R: Ring> {
    residual: Polynomial<R>,
    equation: usize,
    order: usize,
}

#[derive(Clone)]
pub(crate) struct Startup<'a, R: Ring> {
    system: &'a System<'a, R>,
    symbols: Vec<Symbol>,
    /// The coefficients of each unknown and of each node so far.
    unknowns: Vec<Vec<Polynomial<R>>>,
    series: Vec<Vec<Polynomial<R>>>,
    /// By how many orders each node may trail the equations.
    delays: Vec<usize>,
    /// For each quotient and square root, the inverse of what it divides by.
    inverses: Vec<Polynomial<R>>,
    constraints: Vec<Constraint<R>>,
    /// The next order to expand.
    order: usize,
    /// The most by which that order has led the first unknown coefficient.
    lead: usize,
    /// How many coefficients were given, and so say nothing of that lead.
    given: usize,
    /// The order at which the last coefficient was found, and how many more may pass without one.
    progress: usize,
    pub horizon: usize,
    /// For each equation, the degree of the last constraint from it that was solved.
    multiplicities: Vec<usize>,
    /// Each leading coefficient that the unknown of a radical may have, in any branch so far.
    pub leads: Vec<(usize, R::Element)>,
    /// How many more products of terms it may take.
    pub budget: usize,
}

impl<'a, R: Ring> Startup<'a, R> {
    pub fn new(system: &'a System<'a, R>, budget: usize) -> Self {
        Startup {
            system,
            symbols: Vec::new(),
            unknowns: vec![Vec::new(); system.orders.len()],
            series: vec![Vec::new(); system.live.len()],
            delays: expand::delays(system),
            inverses: vec![Polynomial::default(); system.live.len()],
            constraints: Vec::new(),
            order: 0,
            lead: 0,
            given: system.given.iter().map(Vec::len).fold(0, usize::max),
            progress: 0,
            horizon: horizon(system),
            multiplicities: vec![1; system.program.equations.len()],
            leads: Vec::new(),
            budget,
        }
    }

    /// Takes the first coefficients of each unknown as given.
    pub fn beginning_with(mut self, prefix: Vec<Vec<R::Element>>) -> Self {
        for (coefficients, prefix) in self.unknowns.iter_mut().zip(prefix) {
            self.given = self.given.max(prefix.len());
            coefficients.extend(prefix.into_iter().map(|c| Polynomial::constant(self.system.ring, c)));
        }
        self
    }

    fn spend(&mut self, work: usize) -> Result<(), Failure> {
        self.budget = self.budget.checked_sub(work).ok_or_else(|| self.stuck(true))?;
        Ok(())
    }

    /// The order and the coefficient of a node's first term, if that is known.
    pub fn leading_term(&self, node: NodeId) -> Option<(usize, R::Element)> {
        let (order, first) = self.series[node as usize].iter().enumerate().find(|(_, c)| c.size() > 0)?;
        Some((order, first.as_constant(self.system.ring)?))
    }

    /// Whether a denominator is zero as far as it is known, with at least so many coefficients found.
    pub fn divides_by_zero(&self, least: usize) -> bool {
        let (known, top) = (self.known(), self.system.top_order());
        let is_zero = |&id: &NodeId| {
            let (series, extent) = (&self.series[id as usize], self.system.extents[id as usize]);
            let is_cut_off = series.len() < extent && extent < usize::MAX;
            let first = series.iter().position(|c| c.size() > 0);
            !is_cut_off && first.is_none_or(|order| order + top >= known && self.leading_term(id).is_none())
        };
        known >= least && self.system.divisors.iter().any(is_zero)
    }

    /// Each equation whose last coefficient was a multiple root, and the multiplicity.
    pub fn multiples(&self) -> impl Iterator<Item = (usize, usize)> {
        self.multiplicities.iter().copied().enumerate().filter(|&(_, multiplicity)| multiplicity > 1)
    }

    /// How many coefficients all of the user's unknowns have.
    pub fn solved(&self) -> usize {
        self.counts().take(self.system.rewriting.unknowns).fold(usize::MAX, usize::min)
    }

    /// Whether products of two open coefficients lie beyond every order that the next one needs.
    pub fn is_linear(&self) -> bool {
        let (system, known) = (self.system, self.known());
        let has_begun = |unknown: usize| self.unknowns[unknown][..known].iter().any(|c| c.size() > 0);
        known >= self.lag() + 2 * system.top_order() + 2
            && known + 1 >= self.given + 2 * system.rewriting.stride
            && self.multiples().next().is_none()
            && (known >= self.horizon || system.rewriting.radicals.iter().all(|radical| has_begun(radical.unknown)))
    }

    /// The leading coefficients of each unknown that are determined.
    pub fn coefficients(&self) -> Vec<Vec<R::Element>> {
        self.unknowns
            .iter()
            .map(|series| series.iter().map_while(|c| c.as_constant(self.system.ring)).collect())
            .collect()
    }

    /// A bound on how many orders after its own a coefficient is determined.
    pub fn lag(&self) -> usize {
        self.lead + 2
    }

    fn counts(&self) -> impl Iterator<Item = usize> {
        self.unknowns.iter().map(|series| series.iter().take_while(|c| c.powers().next().is_none()).count())
    }

    /// How many coefficients all unknowns have.
    fn known(&self) -> usize {
        self.counts().fold(usize::MAX, usize::min)
    }

    /// How many orders of an equation the known coefficients settle, even where a derivative's factor vanishes.
    fn precision(&self, equation: usize) -> usize {
        let (program, counts) = (&self.system.program, Vec::from_iter(self.counts()));
        let mut precisions: Vec<usize> = Vec::new();
        for (id, &node) in program.nodes.iter().enumerate() {
            let of = |id: NodeId| precisions[id as usize];
            let valuation =
                |id: NodeId| self.series[id as usize].iter().take_while(|c| c.size() == 0).count().min(of(id));
            precisions.push(match node {
                Node::Unknown(unknown, order) => counts[unknown as usize].saturating_sub(order as usize),
                Node::Sum(first, end) => {
                    let terms = program.sum(first, end).iter().zip(&self.system.factors[first as usize..]);
                    let terms = terms.filter(|(_, factor)| !self.system.ring.is_zero(factor));
                    let terms = terms.map(|(term, _)| of(term.3).saturating_add(term.2 as usize));
                    terms.fold(usize::MAX, usize::min)
                }
                Node::Product(a, b) => of(a).saturating_add(valuation(b)).min(of(b).saturating_add(valuation(a))),
                _ => program.operands(id).map(|operand| precisions[operand]).fold(usize::MAX, usize::min),
            });
        }
        precisions[program.equations[equation] as usize]
    }

    /// Expands and solves until the goal is reached.
    pub fn run(&mut self, goal: Goal) -> Result<(), Failure> {
        let (system, mut before) = (self.system, self.known());
        loop {
            self.solve_constraints()?;
            let known = self.known();
            self.lead = self.lead.max(self.order.saturating_sub(known));
            if std::mem::replace(&mut before, known) < known {
                self.progress = self.order;
            }
            let is_reached = match goal {
                Goal::HighestDerivatives => {
                    self.order > 0 && self.counts().zip(&system.orders).all(|(count, &top)| count > top)
                }
                Goal::Linear(terms) => self.is_linear() || known >= terms && known > self.given,
            };
            if is_reached {
                return Ok(());
            } else if self.order > self.progress.max(known) + self.horizon {
                return Err(self.stuck(false));
            }
            self.expand()?;
        }
    }

    /// Names the first of the user's coefficients that is still open, after the horizon or, if `exhausted`, the budget.
    fn stuck(&self, exhausted: bool) -> Failure {
        let (system, rewriting) = (self.system, &self.system.rewriting);
        if exhausted && self.series.iter().flatten().any(|c| c.bits(system.ring) > LONG) {
            let error = Error::new(ErrorKind::Limit, "the numbers are too long to search for the first terms");
            return Failure::Stuck(error.with_help("use smaller numbers, or solve modulo a prime (`--mod P`, `Zp`)"));
        }
        let open = self.symbols.iter().filter_map(|symbol| match *symbol {
            Symbol::Coefficient(unknown, degree) if unknown < rewriting.unknowns => Some((degree, unknown)),
            _ => None,
        });
        // A symbol that a function hides was replaced, so then the first open coefficient is the one to give.
        let is_hidden = rewriting.unknowns < self.unknowns.len()
            || self.symbols.iter().any(|symbol| matches!(symbol, Symbol::Value(_) | Symbol::Inverse(_)));
        let first = self.counts().zip(0..rewriting.unknowns).min().unwrap_or((0, 0));
        let (degree, unknown) =
            open.min().filter(|&(degree, _)| !is_hidden && degree <= first.0 + system.top_order()).unwrap_or(first);
        // Nothing is returned until the highest derivatives are known.
        let has_terms = self.counts().zip(&system.orders).all(|(count, &top)| count > top);
        let terms = if has_terms { first.0.div_ceil(rewriting.stride) } else { 0 };
        let open = Open { unknown, order: degree.div_ceil(rewriting.stride), terms };
        Failure::Open(system.open(open, false, None), open)
    }
}

/// How many orders may pass without a new coefficient before the search ends: a margin beyond the
/// degree of the equations, with the variable and the unknowns all counted as vanishing once.
fn horizon<R: Ring>(system: &System<R>) -> usize {
    let (program, mut degrees) = (&system.program, Vec::<usize>::new());
    for (id, &node) in program.nodes.iter().enumerate() {
        let degree = match node {
            Node::Unknown(..) | Node::Parameter(_) => 1,
            Node::Sum(first, end) => program
                .sum(first, end)
                .iter()
                .map(|term| degrees[term.3 as usize] + term.2 as usize)
                .fold(0, usize::max),
            _ => program.operands(id).map(|operand| degrees[operand]).sum(),
        };
        degrees.push(degree.min(400));
    }
    let degree = program.equations.iter().map(|&id| degrees[id as usize]).fold(0, usize::max);
    (12 + 2 * system.top_order()) * system.rewriting.stride + 2 * degree
}
