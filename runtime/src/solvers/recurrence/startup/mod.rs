//! The first coefficients at any point, by undetermined coefficients.
//!
//! Every coefficient that is not given is a symbol. The equations are expanded order by order, and each
//! order is a constraint on the symbols. That is slow and fully general, and it is needed only until
//! the constraints turn linear: what is free, what has several values and what fails is decided here.

mod constraints;
mod expand;
mod polynomial;

use polynomial::Polynomial;

use super::{Failure, System};
use crate::program::{Node, NodeId};
use crate::{Error, ErrorKind, Ring};

/// How many products of terms the expansion may take, in all its branches: about a second's work.
const BUDGET: usize = 3_000_000;

/// Numbers of more bits than this are what exhausts the budget.
const LONG: usize = 1 << 14;

/// How far to go.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Goal {
    /// Until the highest derivatives are known at the point.
    HighestDerivatives,
    /// Until the singular solver can take over.
    Linear,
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
    /// For each quotient and square root, the inverse of what it divides by.
    inverses: Vec<Polynomial<R>>,
    constraints: Vec<Constraint<R>>,
    /// The next order to expand.
    order: usize,
    /// The most by which that order has led the first unknown coefficient.
    lead: usize,
    budget: usize,
}

impl<'a, R: Ring> Startup<'a, R> {
    pub fn new(system: &'a System<'a, R>) -> Self {
        Startup {
            system,
            symbols: Vec::new(),
            unknowns: vec![Vec::new(); system.orders.len()],
            series: vec![Vec::new(); system.live.len()],
            inverses: vec![Polynomial::default(); system.live.len()],
            constraints: Vec::new(),
            order: 0,
            lead: 0,
            budget: BUDGET,
        }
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
        let (system, horizon) = (self.system, self.horizon());
        loop {
            self.solve_constraints()?;
            let known = self.known();
            self.lead = self.lead.max(self.order.saturating_sub(known));
            let is_reached = match goal {
                Goal::HighestDerivatives => {
                    self.order > 0 && self.counts().zip(&system.orders).all(|(count, &top)| count > top)
                }
                // Then products of two unknown coefficients lie beyond every order that the next one needs.
                Goal::Linear => {
                    known >= self.lag() + 2 * system.top_order() + 2
                        && system.given.iter().all(|given| given.len() <= known)
                }
            };
            if is_reached {
                return Ok(());
            } else if self.order > known + horizon {
                return Err(self.stuck(false));
            }
            self.expand()?;
        }
    }

    /// How many orders may pass without a new coefficient before it counts as free: a margin beyond the
    /// degree of the equations, with the variable and the unknowns all counted as vanishing once.
    fn horizon(&self) -> usize {
        let (program, mut degrees) = (&self.system.program, Vec::<usize>::new());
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
        12 + 2 * self.system.top_order()
            + 2 * program.equations.iter().map(|&id| degrees[id as usize]).fold(0, usize::max)
    }

    /// Names the first coefficient that is still open, after the horizon or, if `exhausted`, the budget.
    fn stuck(&self, exhausted: bool) -> Failure {
        let system = self.system;
        if exhausted && self.series.iter().flatten().any(|c| c.bits(system.ring) > LONG) {
            let error = Error::new(ErrorKind::Limit, "the numbers are too long to search for the first terms");
            return Failure::Stuck(error.with_help("use smaller numbers, or solve modulo a prime (`--mod P`, `Zp`)"));
        }
        let open = self.symbols.iter().filter_map(|symbol| match *symbol {
            Symbol::Coefficient(unknown, degree) => Some((degree, unknown)),
            _ => None,
        });
        // A symbol that a function hides was replaced, so then the first open coefficient is the one to give.
        let is_hidden = self.symbols.iter().any(|symbol| matches!(symbol, Symbol::Value(_) | Symbol::Inverse(_)));
        let first = self.counts().zip(0..).min().unwrap_or((0, 0));
        let (degree, unknown) =
            open.min().filter(|&(degree, _)| !is_hidden && degree <= first.0 + system.top_order()).unwrap_or(first);
        if self.constraints.is_empty() && (degree < system.orders[unknown] || !(exhausted || is_hidden)) {
            return Failure::Stuck(system.free(unknown, degree));
        }
        let name = system.name(unknown, degree);
        let error = Error::new(
            ErrorKind::InitialValues,
            format!("{name} is not given, and could not be found from the equation"),
        );
        Failure::Stuck(error.with_help(format!("give it, as in `{name} = 0`")))
    }
}
