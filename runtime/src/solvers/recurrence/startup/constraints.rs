//! Solves the constraints as far as they go: by elimination, by inverting a function, or by trying each root.

use super::{Constraint, Goal, Polynomial, Startup, Symbol};
use crate::program::Node;
use crate::ring::{Inspect, Roots, refusals, scalars};
use crate::solvers::recurrence::Failure;
use crate::{Error, ErrorKind, Ring};

/// The highest degree of a constraint whose roots are sought.
const MAX_DEGREE: usize = 256;

impl<R: Ring> Startup<'_, R> {
    pub(super) fn solve_constraints(&mut self) -> Result<(), Failure> {
        let ring = self.system.ring;
        loop {
            self.evaluate_functions()?;
            self.constraints.retain(|constraint| constraint.residual.size() > 0);
            if let Some((constraint, value)) =
                self.constraints.iter().find_map(|c| Some((c, c.residual.as_constant(ring)?)))
            {
                let error = self.system.contradiction(constraint.equation, constraint.order, &value);
                // Nothing is divided by at order 0, so there the prime is not to blame.
                let is_open = constraint.order >= self.precision(constraint.equation).max(1);
                return Err(self.system.failure(error, self.known(), is_open));
            }
            if !(self.eliminate()? || self.invert_function()? || self.choose_root()?) {
                return Ok(());
            }
        }
    }

    fn substitute(&mut self, symbol: usize, value: &Polynomial<R>) -> Result<(), Failure> {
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
            let value = match (self.symbols[symbol], system.program.nodes[id]) {
                (Symbol::Value(_), _) => system.function_value(id, &argument),
                (_, Node::Quotient(..)) => {
                    ring.inverse(&argument).ok_or_else(|| system.not_analytic("a function or a quotient within one"))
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
                Some((degree as isize - self.system.orders[unknown] as isize, unknown))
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
        self.constraints.remove(index);
        self.substitute(symbol, &value).map(|()| true)
    }

    /// A constraint in one symbol: its index, the symbol, and the coefficients of its powers.
    fn univariate(&self) -> impl Iterator<Item = (usize, usize, Vec<R::Element>)> {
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

    /// Solves a constraint in one coefficient. Several roots are a choice, unless later orders refute all but one.
    fn choose_root(&mut self) -> Result<bool, Failure> {
        let ring = self.system.ring;
        let is_coefficient = |(index, symbol, polynomial)| match self.symbols[symbol] {
            Symbol::Coefficient(unknown, degree) => Some((index, symbol, unknown, degree, polynomial)),
            _ => None,
        };
        let Some((index, symbol, unknown, degree, polynomial)) = self.univariate().find_map(is_coefficient) else {
            return Ok(false);
        };
        let zeros = polynomial.iter().take_while(|c| ring.is_zero(c)).count();
        let mut roots = match &polynomial[zeros..] {
            [_] => Roots { found: Vec::new(), incomplete: false },
            [b, a] => Roots { found: ring.div(&ring.neg(b), a).into_iter().collect(), incomplete: false },
            rest => ring.roots(rest),
        };
        roots.found.extend((zeros > 0).then(|| ring.zero()));
        let mut refutation = None;
        if roots.found.len() > 1 {
            roots.found.retain(|root| {
                let mut branch = self.clone();
                // Each branch may spend only a share, so that the search ends however it forks.
                branch.budget /= 8;
                let share = branch.budget;
                branch.constraints.remove(index);
                let outcome = branch
                    .substitute(symbol, &Polynomial::constant(ring, root.clone()))
                    .and_then(|()| branch.run(Goal::Linear));
                self.budget -= share - branch.budget;
                let Err(Failure::Contradiction(error)) = outcome else { return true };
                refutation = Some(error);
                false
            });
        }
        match (&roots.found[..], roots.incomplete, refutation) {
            ([root], false, _) => {
                self.constraints.remove(index);
                self.substitute(symbol, &Polynomial::constant(ring, root.clone())).map(|()| true)
            }
            ([], false, Some(error)) => Err(Failure::Contradiction(error)),
            _ => Err(Failure::Stuck(self.choice(unknown, degree, &polynomial, &roots))),
        }
    }

    /// Lists the values that a derivative may have, or the polynomial whose roots the ring lacks.
    fn choice(&self, unknown: usize, degree: usize, polynomial: &[R::Element], roots: &Roots<R::Element>) -> Error {
        let (ring, name) = (self.system.ring, self.system.name(unknown, degree));
        let factorial = scalars::falling(ring, degree, degree);
        let values: Vec<_> = roots.found.iter().map(|root| ring.describe(&ring.mul(root, &factorial))).collect();
        let Some(first) = values.first() else {
            let terms = polynomial.iter().enumerate().rev().filter(|(_, c)| !ring.is_zero(c)).map(|(power, c)| {
                let c = ring
                    .describe(&ring.mul(c, &scalars::power(ring, &factorial, (polynomial.len() - 1 - power) as u64)));
                match (power, c.as_str()) {
                    (0, _) => c,
                    (1, _) => format!("{c}*u"),
                    (_, "1") => format!("u^{power}"),
                    _ => format!("{c}*u^{power}"),
                }
            });
            let equation = terms.collect::<Vec<_>>().join(" + ").replace("+ -", "- ");
            return refusals::lacks(ring, &format!("a root u = {name} of {equation} = 0"), true);
        };
        let others = if roots.incomplete { ", or a value that this ring lacks" } else { "" };
        Error::new(
            ErrorKind::InitialValues,
            format!("the equation leaves a choice: {name} may be {}{others}", values.join(" or ")),
        )
        .with_help(format!("say which, as in `{name} = {first}`"))
    }
}
