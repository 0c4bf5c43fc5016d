//! Solves the constraints as far as they go: by elimination, by inverting a function, or by trying each root.

use super::{Constraint, Polynomial, Startup, Symbol};
use crate::Ring;
use crate::program::Node;
use crate::ring::refusals;
use crate::solvers::recurrence::Failure;

/// The highest degree of a constraint whose roots are sought.
const MAX_DEGREE: usize = 256;

impl<R: Ring> Startup<'_, R> {
    pub(super) fn solve_constraints(&mut self) -> Result<(), Failure> {
        let ring = self.system.ring;
        loop {
            self.evaluate_functions()?;
            self.check_signs()?;
            self.constraints.retain(|constraint| constraint.residual.size() > 0);
            if let Some((constraint, value)) =
                self.constraints.iter().find_map(|c| Some((c, c.residual.as_constant(ring)?)))
            {
                let error = self.system.contradiction(constraint.equation, constraint.order, &value);
                // Nothing is divided by at order 0, so there the prime is not to blame.
                let is_open = constraint.order >= self.precision(constraint.equation).max(1);
                return Err(self.system.failure(error, self.known(), is_open));
            }
            self.spend(self.constraints.iter().map(|c| c.residual.size()).sum::<usize>() / 8)?;
            if !(self.eliminate()? || self.invert_function()? || self.choose_root()?) {
                return Ok(());
            }
        }
    }

    pub(super) fn substitute(&mut self, symbol: usize, value: &Polynomial<R>) -> Result<(), Failure> {
        // Every term is searched for the symbol, which takes far less than a product.
        self.spend(self.series.iter().flatten().map(|c| c.size() + 1).sum::<usize>() / 64)?;
        let coefficients = self.unknowns.iter_mut().chain(&mut self.series).flatten().chain(&mut self.inverses);
        let mut all = coefficients.chain(self.constraints.iter_mut().map(|constraint| &mut constraint.residual));
        all.try_for_each(|polynomial| polynomial.substitute(self.system.ring, symbol, value, &mut self.budget))
            .ok_or_else(|| self.stuck(true))?;
        self.symbols[symbol] = Symbol::Gone;
        Ok(())
    }

    /// The constant term of a node's last operand, which is its argument or its divisor.
    fn argument(&self, id: usize) -> &Polynomial<R> {
        &self.series[self.system.program.operands(id).last().expect("a function has an argument")][0]
    }

    /// Replaces the symbols of functions whose arguments have become known, innermost first.
    fn evaluate_functions(&mut self) -> Result<(), Failure> {
        let (system, ring) = (self.system, self.system.ring);
        for symbol in 0..self.symbols.len() {
            let (Symbol::Value(id) | Symbol::Inverse(id)) = self.symbols[symbol] else { continue };
            let Some(argument) = self.argument(id).as_constant(ring) else { continue };
            let is_quotient = matches!(system.program.nodes[id], Node::Quotient(..));
            if system.is_branch_point(id, &argument) || is_quotient && ring.is_zero(&argument) {
                return Err(Failure::Vanishing(system.not_analytic("a function")));
            }
            let value = match (self.symbols[symbol], system.program.nodes[id]) {
                (Symbol::Value(_), _) => system.function_value(id, &argument),
                (_, Node::Quotient(..)) => {
                    ring.inverse(&argument).ok_or_else(|| refusals::vanishes(ring, "a denominator"))
                }
                _ => system.function_value(id, &argument).and_then(|root| {
                    ring.inverse(&ring.add(&root, &root)).ok_or_else(|| refusals::vanishes(ring, "twice a square root"))
                }),
            };
            // A constant that the ring lacks leaves a branch unfinished; it does not refute it.
            self.substitute(symbol, &Polynomial::constant(ring, value.map_err(Failure::Stuck)?))?;
        }
        Ok(())
    }

    /// Solves one constraint for a coefficient that enters it linearly, the latest one.
    fn eliminate(&mut self) -> Result<bool, Failure> {
        let ring = self.system.ring;
        let lateness = |symbol: usize| match self.symbols[symbol] {
            Symbol::Coefficient(unknown, degree) => {
                // A radical is kept to the last, since its sign is chosen by its own constraint.
                let is_plain = self.system.rewriting.radicals.iter().all(|radical| radical.unknown != unknown);
                Some((is_plain, degree as isize - self.system.orders[unknown] as isize, unknown))
            }
            _ => None,
        };
        let solution = self.constraints.iter().enumerate().find_map(|(index, Constraint { residual, .. })| {
            let candidates =
                residual.linear_symbols().filter_map(|(symbol, factor)| Some((lateness(symbol)?, symbol, factor)));
            let (_, symbol, factor) = candidates.max_by_key(|candidate| candidate.0)?;
            let rest = residual.in_powers_of(symbol, 1)?.swap_remove(0);
            Some((index, symbol, rest.scaled(ring, &ring.neg(&ring.inverse(factor)?))))
        });
        let Some((index, symbol, value)) = solution else { return Ok(false) };
        self.multiplicities[self.constraints.remove(index).equation] = 1;
        self.substitute(symbol, &value).map(|()| true)
    }

    /// A constraint in one symbol: its index, the symbol, and the coefficients of its powers.
    pub(super) fn univariate(&self) -> impl Iterator<Item = (usize, usize, Vec<R::Element>)> {
        self.constraints.iter().enumerate().filter_map(|(index, Constraint { residual, .. })| {
            let (symbol, _) =
                residual.powers().next().filter(|(first, _)| residual.powers().all(|(symbol, _)| symbol == *first))?;
            let coefficients = residual
                .in_powers_of(symbol, MAX_DEGREE)?
                .iter()
                .map(|c| c.as_constant(self.system.ring))
                .collect::<Option<_>>()?;
            Some((index, symbol, coefficients))
        })
    }

    /// Where a constraint fixes a one-to-one function at a value whose argument the ring has, solves for the argument.
    fn invert_function(&mut self) -> Result<bool, Failure> {
        let ring = self.system.ring;
        let inverted = self.univariate().find_map(|(index, symbol, coefficients)| {
            let (Symbol::Value(id), [b, a]) = (self.symbols[symbol], &coefficients[..]) else { return None };
            let value = ring.neg(&ring.div(b, a)?);
            let argument = match self.system.program.nodes[id] {
                Node::Sqrt(_) => ring.mul(&value, &value),
                Node::Call { function, .. }
                    if function.is_one_to_one() && value == ring.integer(function.exact_point().1) =>
                {
                    ring.integer(function.exact_point().0)
                }
                _ => return None,
            };
            let mut residual = Polynomial::constant(ring, ring.neg(&argument));
            residual.add_scaled(ring, &ring.one(), self.argument(id));
            // Unless it can be solved at once, it would be added again and again.
            let is_solvable =
                residual.linear_symbols().any(|(symbol, _)| matches!(self.symbols[symbol], Symbol::Coefficient(..)));
            is_solvable.then(|| Constraint { residual, ..self.constraints[index].clone() })
        });
        let Some(constraint) = inverted else { return Ok(false) };
        self.constraints.push(constraint);
        self.eliminate()
    }
}
