//! Constructors that simplify. Whatever would overflow a word stays a node.

use super::{Dag, Node, NodeId, ONE, Term, ZERO};
use crate::{Fraction, functions};

/// Longer sums are never copied into their readers, so that nested sums take linear time.
const MAX_COPIED_TERMS: usize = 32;

/// Leaves room for the runtime to add a length to a shift.
const MAX_SHIFT: u32 = 1 << 30;

impl Dag {
    pub fn constant(&mut self, value: Fraction) -> NodeId {
        self.scale(value, ONE)
    }

    pub fn scale(&mut self, factor: Fraction, f: NodeId) -> NodeId {
        self.sum(vec![Term::new(factor, 0, f)])
    }

    pub fn add(&mut self, f: NodeId, g: NodeId) -> NodeId {
        self.sum(vec![Term::new(Fraction::ONE, 0, f), Term::new(Fraction::ONE, 0, g)])
    }

    pub fn subtract(&mut self, f: NodeId, g: NodeId) -> NodeId {
        self.sum(vec![Term::new(Fraction::ONE, 0, f), Term::new(-Fraction::ONE, 0, g)])
    }

    pub fn sum(&mut self, terms: Vec<Term>) -> NodeId {
        if self.rounds {
            return self.rounded_sum(terms);
        }
        let terms = collect_like(terms);
        if let Some(node) = bare_node(&terms) {
            return node;
        }
        let mut flat = Vec::with_capacity(terms.len());
        for run in terms.chunk_by(|a, b| a.node == b.node) {
            match self.distribute(run) {
                Some(inner) => flat.extend(inner),
                None => flat.extend(run),
            }
        }
        let flat = collect_like(flat);
        bare_node(&flat).unwrap_or_else(|| self.intern(Node::Sum(flat)))
    }

    /// Multiplies out terms that all scale the same short sum.
    pub(super) fn distribute(&self, run: &[Term]) -> Option<Vec<Term>> {
        let Node::Sum(inner) = &self[run[0].node] else {
            return None;
        };
        // One polynomial times a sum of several series is cheaper than one for each series.
        let cheap = run.iter().all(|term| term.shift == 0) || on_one_node(inner);
        if inner.len() > MAX_COPIED_TERMS || !cheap {
            return None;
        }
        let pairs = run.iter().flat_map(|a| inner.iter().map(move |b| (a, b)));
        pairs
            .map(|(a, b)| {
                let shift = a.shift.checked_add(b.shift).filter(|&shift| shift <= MAX_SHIFT)?;
                Some(Term::new(a.coefficient.times(b.coefficient)?, shift, b.node))
            })
            .collect()
    }

    pub fn product(&mut self, f: NodeId, g: NodeId) -> NodeId {
        match (f, g) {
            (ZERO, _) | (_, ZERO) => return ZERO,
            (ONE, other) | (other, ONE) => return other,
            _ => {}
        }
        let (f_factor, f) = self.split(f);
        let (g_factor, g) = self.split(g);
        let core = match (f, g) {
            (ONE, other) | (other, ONE) => other,
            _ => match (self.as_polynomial(f), self.as_polynomial(g)) {
                (Some(polynomial), None) => self.apply(polynomial, g),
                (None, Some(polynomial)) => self.apply(polynomial, f),
                _ => self.intern(Node::Product(f.min(g), f.max(g))),
            },
        };
        let scaled = self.apply(f_factor, core);
        self.apply(g_factor, scaled)
    }

    /// Writes `f` as a short literal polynomial times a node.
    fn split(&self, f: NodeId) -> (Vec<Term>, NodeId) {
        match &self[f] {
            Node::Sum(terms) if terms.len() <= MAX_COPIED_TERMS && on_one_node(terms) => {
                (terms.clone(), terms.first().map_or(ONE, |term| term.node))
            }
            _ => (vec![Term::new(Fraction::ONE, 0, ONE)], f),
        }
    }

    fn as_polynomial(&self, f: NodeId) -> Option<Vec<Term>> {
        match &self[f] {
            Node::Sum(terms) if terms.iter().all(|term| term.node == ONE) => Some(terms.clone()),
            _ => None,
        }
    }

    /// The coefficients and shifts of `terms`, applied to `node`.
    pub fn apply(&mut self, mut terms: Vec<Term>, node: NodeId) -> NodeId {
        terms.iter_mut().for_each(|term| term.node = node);
        self.sum(terms)
    }

    /// `f / g`. Powers of `h` stay inside, where they may cancel.
    pub fn quotient(&mut self, f: NodeId, g: NodeId) -> NodeId {
        match self.as_constant(g).and_then(Fraction::inverse) {
            Some(inverse) => self.scale(inverse, f),
            None if f == ZERO => ZERO,
            None => self.intern(Node::Quotient(f, g)),
        }
    }

    /// `base^exponent` for an exponent that is not negative.
    pub fn natural_power(&mut self, base: NodeId, exponent: u64) -> NodeId {
        if let Node::Sum(terms) = &self[base]
            && let [Term { node: ONE, shift: 1, coefficient: Fraction::ONE }] = terms[..]
            && let Ok(shift @ ..=MAX_SHIFT) = u32::try_from(exponent)
        {
            return self.sum(vec![Term::new(Fraction::ONE, shift, ONE)]);
        }
        // From the low bit up, so that all powers of one base share their squares.
        let (mut result, mut square, mut rest) = (ONE, base, exponent);
        while rest > 0 {
            if rest % 2 == 1 {
                result = self.product(result, square);
            }
            rest /= 2;
            if rest > 0 {
                square = self.product(square, square);
            }
        }
        result
    }

    pub fn power(&mut self, base: NodeId, exponent: Fraction) -> NodeId {
        if self.rounds
            && let Some(power) = self.rounded_power(base, exponent)
        {
            return power;
        }
        let size = exponent.numerator().unsigned_abs();
        let positive = match exponent.denominator() {
            1 => self.natural_power(base, size),
            2 => {
                let (whole, root) = (self.natural_power(base, size / 2), self.sqrt(base));
                self.product(whole, root)
            }
            _ if base == ZERO || base == ONE => return base,
            _ => return self.intern(Node::Power(base, exponent)),
        };
        if exponent.numerator() < 0 { self.quotient(ONE, positive) } else { positive }
    }

    pub fn sqrt(&mut self, f: NodeId) -> NodeId {
        match self.as_constant(f).and_then(Fraction::sqrt) {
            Some(root) => self.constant(root),
            None if f == ZERO => ZERO,
            None => self.intern(Node::Sqrt(f)),
        }
    }

    /// The function of this canonical name at `argument`.
    pub fn call(&mut self, name: &'static str, argument: NodeId) -> NodeId {
        if name == functions::SQRT {
            return self.sqrt(argument);
        } else if functions::is_kept(self, name, argument) {
            return self.intern(Node::Call(name, argument));
        } else if let Some(quotient) = functions::quotient(self, name, argument) {
            return quotient;
        }
        let rule = functions::rule(name);
        match self.as_constant(argument).and_then(|at| rule.value(at)) {
            Some(value) => self.constant(value),
            None => self.intern(Node::Call(name, argument)),
        }
    }
}

pub(super) fn on_one_node(terms: &[Term]) -> bool {
    terms.iter().all(|term| term.node == terms[0].node)
}

pub(super) fn bare_node(terms: &[Term]) -> Option<NodeId> {
    match *terms {
        [Term { node, shift: 0, coefficient: Fraction::ONE }] => Some(node),
        _ => None,
    }
}

pub(super) fn collect_like(mut terms: Vec<Term>) -> Vec<Term> {
    terms.sort_unstable();
    terms.dedup_by(|next, kept| {
        (next.node, next.shift) == (kept.node, kept.shift)
            && kept.coefficient.plus(next.coefficient).map(|sum| kept.coefficient = sum).is_some()
    });
    terms.retain(|term| term.coefficient != Fraction::ZERO);
    terms
}
