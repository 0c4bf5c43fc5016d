//! A linear equation with polynomial coefficients that the solution satisfies.
//!
//! The derivatives of the solution are written in a few products of functions: those of the equation's right side,
//! or the powers of an algebraic solution. The first that depends on the earlier ones gives the equation.

use super::ratio::Ratio;
use super::span::{Atom, Echelon, Monomial, Span};
use crate::Ring;
use crate::program::{Node, NodeId};
use crate::ring::polynomials::{divide, gcd, product};
use crate::ring::scalars;
use crate::solvers::recurrence::System;

/// The most nodes in a program that is tried.
const MOST_NODES: usize = 200;

const Y: Atom = Atom::Unknown(0);

/// `Σ operator[j] y^(j) = source`, for polynomials.
pub(super) struct Linear<E> {
    pub operator: Vec<Vec<E>>,
    pub source: Vec<E>,
}

/// A numerator and, unless it is 1, a denominator.
type Quotient<E> = (Span<E>, Option<Span<E>>);

struct Derivation<'a, R: Ring> {
    system: &'a System<'a, R>,
    /// Each node, unless it is not needed or of another kind.
    values: Vec<Option<Quotient<R::Element>>>,
}

/// The equation, if the system is one equation that is linear or algebraic, and the result is small.
///
/// `room` bounds the degree of an algebraic solution, and by how much the order may exceed the equation's own.
pub(super) fn linear_equation<R: Ring>(system: &System<R>, room: usize) -> Option<Linear<R::Element>> {
    let (ring, &[top], &[residual]) = (system.ring, &system.orders[..], &system.program.equations[..]) else {
        return None;
    };
    if system.program.nodes.len() > MOST_NODES || !system.rewriting.is_plain() || !may_be_holonomic(system, top) {
        return None;
    }
    let mut derivation = Derivation { system, values: Vec::new() };
    for id in 0..system.program.nodes.len() {
        derivation.values.push(system.live[id].then(|| derivation.value(id)).flatten());
    }
    let (equation, _) = derivation.values[residual as usize].clone()?;
    let degree = equation.0.keys().filter_map(|monomial| monomial.get(&Y).copied()).max().unwrap_or(0);
    let relation = if top == 0 && degree > 1 {
        algebraic(ring, &equation, degree, room)
    } else {
        derivation.solved(&equation, top, room)
    };
    without_denominators(ring, relation?)
}

/// Whether no function is applied to the unknown, and a differential equation is linear. This is quick.
fn may_be_holonomic<R: Ring>(system: &System<R>, top: usize) -> bool {
    let (program, mut has_unknown) = (&system.program, [false; MOST_NODES]);
    program.nodes.iter().enumerate().filter(|(id, _)| system.live[*id]).all(|(id, node)| {
        has_unknown[id] = matches!(node, Node::Unknown(..)) || program.operands(id).any(|operand| has_unknown[operand]);
        match *node {
            Node::Product(f, g) => top == 0 || !(has_unknown[f as usize] && has_unknown[g as usize]),
            Node::Quotient(_, g) => top == 0 || !has_unknown[g as usize],
            Node::Sqrt(_) | Node::Power { .. } | Node::Call { .. } => !has_unknown[id],
            _ => true,
        }
    })
}

impl<R: Ring> Derivation<'_, R> {
    fn value(&self, id: usize) -> Option<Quotient<R::Element>> {
        let (system, ring, of) = (self.system, self.system.ring, |id: NodeId| self.values[id as usize].as_ref());
        let times = |f: &Span<_>, g: &Option<Span<_>>| g.as_ref().map_or(Some(f.clone()), |g| f.times(ring, g));
        let both =
            |f: &Option<Span<_>>, g: &Option<Span<_>>| f.as_ref().map_or(Some(g.clone()), |f| times(f, g).map(Some));
        let whole = match system.program.nodes[id] {
            _ if system.extents[id] == 1 => Span::rational(ring, system.origins[id].clone()?, 0)?,
            Node::One => Span::rational(ring, ring.one(), 0)?,
            Node::Parameter(index) => {
                let known = Some(&system.parameters[index as usize]).filter(|known| known.complete)?;
                Span::term(Monomial::new(), Ratio::new(ring, known.coefficients.clone(), vec![ring.one()])?)
            }
            Node::Unknown(_, order) => Span::power(ring, Atom::Unknown(order as usize), 1)?,
            Node::Sqrt(_) | Node::Power { .. } | Node::Call { .. } => Span::power(ring, Atom::Function(id), 1)?,
            Node::Product(f, g) => return Some((of(f)?.0.times(ring, &of(g)?.0)?, both(&of(f)?.1, &of(g)?.1)?)),
            Node::Quotient(f, g) => {
                let (above, below) = (times(&of(f)?.0, &of(g)?.1)?, times(&of(g)?.0, &of(f)?.1)?);
                let Some(inverse) = below.inverse(ring) else { return Some((above, Some(below))) };
                above.times(ring, &inverse)?
            }
            Node::Sum(first, end) => {
                let mut terms = system.program.sum(first, end).iter().zip(&system.factors[first as usize..]);
                return terms.try_fold((Span::ZERO, None), |(a, b), (term, factor)| {
                    let (c, d) = of(term.3)?;
                    let c = c.scaled(ring, Ratio::monomial(ring, factor.clone(), term.2 as usize)?)?;
                    Some((times(&a, d)?.plus(ring, times(&c, &b)?)?, both(&b, d)?))
                });
            }
        };
        Some((whole, None))
    }

    /// A node that has no denominator.
    fn whole(&self, id: usize) -> Option<&Span<R::Element>> {
        self.values[id].as_ref().filter(|value| value.1.is_none()).map(|value| &value.0)
    }

    /// The derivative of a root or a function.
    fn rate(&self, id: usize) -> Option<Span<R::Element>> {
        let (ring, node) = (self.system.ring, self.system.program.nodes[id]);
        let argument = self.whole(self.system.program.operands(id).next()?)?;
        let (numerator, denominator) = match node {
            Node::Power { numerator, denominator, .. } => (numerator, denominator),
            _ => (1, 2),
        };
        let outer = match node {
            Node::Call { derivative, .. } => self.whole(derivative as usize)?.clone(),
            _ => {
                let exponent = Span::rational(ring, scalars::ratio(ring, numerator.into(), denominator.into())?, 0)?;
                self.whole(id)?.times(ring, &argument.inverse(ring)?)?.times(ring, &exponent)?
            }
        };
        let inner = |atom| if let Atom::Function(id) = atom { self.rate(id) } else { None };
        outer.times(ring, &argument.derivative(ring, &inner)?)
    }

    /// The relation for an equation that is linear in its highest derivative, which is of order `top`.
    fn solved(&self, equation: &Span<R::Element>, top: usize, room: usize) -> Option<[Span<R::Element>; 2]> {
        let (ring, highest) = (self.system.ring, Atom::Unknown(top));
        let (leading, rest) = equation.0.clone().into_iter().partition(|(monomial, _)| monomial.contains_key(&highest));
        let factor = Span(leading).times(ring, &Span::power(ring, highest, -1)?)?.inverse(ring)?;
        let solved = Span(rest).times(ring, &factor)?.times(ring, &Span::rational(ring, ring.integer(-1), 0)?)?;
        let unknown =
            |order| if order == top { Some(solved.clone()) } else { Span::power(ring, Atom::Unknown(order), 1) };
        let rates: Vec<_> = (0..self.values.len()).map(|_| std::cell::OnceCell::new()).collect();
        let rate = |atom| match atom {
            Atom::Unknown(order) => unknown(order + 1),
            Atom::Function(id) => rates[id].get_or_init(|| self.rate(id)).clone(),
        };
        relation(ring, unknown(0)?, top + room, &|span| span.derivative(ring, &rate))
    }
}

/// The relation for a root of a polynomial `P` of this degree in the unknown, by `y' = -P_x / P_y` modulo `P`.
fn algebraic<R: Ring>(
    ring: &R,
    polynomial: &Span<R::Element>,
    degree: i64,
    room: usize,
) -> Option<[Span<R::Element>; 2]> {
    if degree > room as i64 || polynomial.0.keys().flat_map(Monomial::keys).any(|&atom| atom != Y) {
        return None;
    }
    let lowering = polynomial.scaled(ring, polynomial.0.last_key_value()?.1.inverse(ring)?.opposite(ring))?;
    let reduced = |mut span: Span<R::Element>| {
        while let Some((monomial, ratio)) = span.0.last_key_value().filter(|(last, _)| last.get(&Y) >= Some(&degree)) {
            let multiple = Span::power(ring, Y, monomial[&Y] - degree)?.scaled(ring, ratio.clone())?;
            span = span.plus(ring, lowering.times(ring, &multiple)?)?;
        }
        Some(span)
    };
    let along_x = polynomial.derivative(ring, &|_| Some(Span::ZERO))?;
    let total = polynomial.derivative(ring, &|_| Span::power(ring, Y, 0))?;
    let along_y = total.plus(ring, along_x.times(ring, &Span::rational(ring, ring.integer(-1), 0)?)?)?;
    let mut multiples = Echelon::EMPTY;
    for exponent in 0..degree {
        let power = Span::power(ring, Y, exponent)?;
        // A dependence shows a repeated factor, modulo which `P_y` has no inverse.
        multiples.add(ring, [reduced(along_y.times(ring, &power)?)?, power], None)?.is_none().then_some(())?;
    }
    let [_, slope] = multiples.add(ring, [reduced(along_x)?, Span::ZERO], None)??;
    relation(ring, Span::power(ring, Y, 1)?, room, &|span| reduced(span.derivative(ring, &|_| Some(slope.clone()))?))
}

type Differentiate<'a, E> = dyn Fn(&Span<E>) -> Option<Span<E>> + 'a;

/// A rational function, and the combination of `solution` and its derivatives up to `most` that equals it.
fn relation<R: Ring>(
    ring: &R,
    mut solution: Span<R::Element>,
    most: usize,
    differentiate: &Differentiate<R::Element>,
) -> Option<[Span<R::Element>; 2]> {
    let mut derivatives = Echelon::EMPTY;
    for order in 0..=most {
        let pair = [solution.clone(), Span::power(ring, Atom::Unknown(order), 1)?];
        if let Some(found) = derivatives.add(ring, pair, Some(&Monomial::new()))? {
            return Some(found);
        }
        solution = differentiate(&solution)?;
    }
    None
}

fn without_denominators<R: Ring>(ring: &R, [source, operator]: [Span<R::Element>; 2]) -> Option<Linear<R::Element>> {
    let common = source.0.values().chain(operator.0.values()).try_fold(vec![ring.one()], |common, ratio| {
        let [missing, _] =
            divide(ring, ratio.denominator.clone(), &gcd(ring, common.clone(), ratio.denominator.clone())?)?;
        Some(product(ring, &common, &missing))
    })?;
    let polynomial = |ratio: Option<&Ratio<R::Element>>| match ratio {
        Some(ratio) => Some(product(ring, &ratio.numerator, &divide(ring, common.clone(), &ratio.denominator)?[0])),
        None => Some(Vec::new()),
    };
    let Atom::Unknown(top) = *operator.0.last_key_value()?.0.first_key_value()?.0 else { return None };
    let orders = (0..=top).map(|order| polynomial(operator.0.get(&Monomial::from([(Atom::Unknown(order), 1)]))));
    Some(Linear { operator: orders.collect::<Option<_>>()?, source: polynomial(source.0.values().next())? })
}
