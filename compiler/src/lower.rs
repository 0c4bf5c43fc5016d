//! From the parsed tree to the graph.

use crate::dag::{Dag, Node, NodeId, ONE, Term, ZERO};
use crate::syntax::{Expression, ExpressionId, Source, Span, limits};
use crate::{Diagnostic, Fraction};

/// Bounds the size of the numbers that a short text can denote.
const MAX_EXPONENT: u64 = 1_000_000;

/// The digits in a limb of a long literal.
const LIMB: usize = 18;

/// A power of ten that a float holds, and as many limbs.
const FLOAT_DIGITS: u64 = 300;
const PLAIN_LIMBS: usize = FLOAT_DIGITS as usize / LIMB;

/// The text's statements as nodes, in the order of the [`Source`].
pub(crate) struct System {
    pub dag: Dag,
    /// The left and the right side of each equation.
    pub sides: Vec<(NodeId, NodeId)>,
    /// Each left side less its right side.
    pub equations: Vec<NodeId>,
    /// The value of each condition.
    pub values: Vec<NodeId>,
    pub point: NodeId,
}

pub(crate) fn lower(source: &Source, dag: Dag) -> Result<System, Diagnostic> {
    let mut pass = Lowering { source, dag, nodes: Vec::new(), point: ZERO, differentiated: 0 };
    // The variable is `point + h`, and the point is written after the equations that use it.
    if let Some(point) = source.point {
        pass.run(&parts_of(source, point))?;
        pass.point = pass.nodes[point];
    }
    pass.run(&vec![true; source.expressions.len()])?;
    let Lowering { mut dag, nodes, point, .. } = pass;
    let sides: Vec<_> = source
        .equations
        .iter()
        .map(|equation| (nodes[equation.left], equation.right.map_or(ZERO, |right| nodes[right])))
        .collect();
    let equations = sides.iter().map(|&(left, right)| dag.subtract(left, right)).collect();
    let values = source.conditions.iter().map(|given| nodes[given.value]).collect();
    Ok(System { dag, sides, equations, values, point })
}

/// Marks `root` and its subexpressions.
fn parts_of(source: &Source, root: ExpressionId) -> Vec<bool> {
    let mut marked = vec![false; root + 1];
    let mut pending = vec![root];
    while let Some(id) = pending.pop() {
        marked[id] = true;
        pending.extend(source.expressions[id].0.operands());
    }
    marked
}

struct Lowering<'a> {
    source: &'a Source,
    dag: Dag,
    nodes: Vec<NodeId>,
    point: NodeId,
    differentiated: usize,
}

impl Lowering<'_> {
    fn run(&mut self, wanted: &[bool]) -> Result<(), Diagnostic> {
        self.nodes.clear();
        for (id, &wanted) in wanted.iter().enumerate() {
            let node = if wanted { self.expression(id)? } else { ZERO };
            self.nodes.push(node);
        }
        Ok(())
    }

    fn span(&self, id: ExpressionId) -> Span {
        self.source.expressions[id].1.clone()
    }

    fn expression(&mut self, id: ExpressionId) -> Result<NodeId, Diagnostic> {
        let (dag, nodes) = (&mut self.dag, &self.nodes);
        Ok(match self.source.expressions[id].0 {
            Expression::Number { exponent, .. } if u64::from(exponent.unsigned_abs()) > MAX_EXPONENT => {
                return Err(large_exponent(self.span(id)));
            }
            Expression::Number { ref digits, exponent } => number(dag, digits, exponent),
            Expression::Variable => {
                dag.sum(vec![Term::new(Fraction::ONE, 0, self.point), Term::new(Fraction::ONE, 1, ONE)])
            }
            Expression::Parameter(index) => dag.intern(Node::Parameter(index)),
            Expression::Unknown { index, order } => dag.intern(Node::Unknown(index, order)),
            Expression::Sum(ref terms) => {
                let sign = |subtracted| Fraction::integer(if subtracted { -1 } else { 1 });
                dag.sum(terms.iter().map(|&(minus, f)| Term::new(sign(minus), 0, nodes[f])).collect())
            }
            Expression::Product(f, g) => dag.product(nodes[f], nodes[g]),
            Expression::Quotient(_, g) if nodes[g] == ZERO => {
                return Err(zero_divisor(self.span(g)));
            }
            Expression::Quotient(f, g) => dag.quotient(nodes[f], nodes[g]),
            Expression::Power(base, exponent) => self.power(base, exponent)?,
            Expression::Call(name, f) if nodes[f] == ZERO && crate::functions::has_pole_at_zero(name) => {
                return Err(zero_divisor(self.span(f)));
            }
            Expression::Call(name, f) => dag.call(name, nodes[f]),
            Expression::Derivative(f) => self.derivative(nodes[f], self.span(id))?,
            Expression::Operation(..) => {
                return Err(Diagnostic::new("this is no part of a differential equation", self.span(id))
                    .help("solve it as a functional equation"));
            }
        })
    }

    fn power(&mut self, base: ExpressionId, exponent: ExpressionId) -> Result<NodeId, Diagnostic> {
        let (u, v) = (self.nodes[base], self.nodes[exponent]);
        match self.dag.as_constant(v) {
            Some(value) if value.numerator() < 0 && u == ZERO => Err(zero_divisor(self.span(base))),
            Some(value) if value.numerator().unsigned_abs() / value.denominator() <= MAX_EXPONENT => {
                Ok(self.dag.power(u, value))
            }
            _ if self.dag.degree(v) == Some(0) => Err(large_exponent(self.span(exponent))),
            _ => {
                let logarithm = self.dag.call("log", u);
                let argument = self.dag.product(v, logarithm);
                Ok(self.dag.call("exp", argument))
            }
        }
    }

    fn derivative(&mut self, f: NodeId, span: Span) -> Result<NodeId, Diagnostic> {
        let parts = self.dag.reachable(f);
        for &part in &parts {
            if let Node::Parameter(index) = self.dag[part]
                && index + self.source.symbols < self.source.parameters.len()
            {
                let name = &self.source.parameters[index];
                return Err(Diagnostic::new(format!("cannot differentiate the parameter `{name}`"), span)
                    .label(format!("`{name}` may be a series"))
                    .help("move it out of the derivative, or pass its derivative as another parameter"));
            }
        }
        self.differentiated += parts.len();
        if self.differentiated > limits::DIFFERENTIATED {
            return Err(limits::derivative_too_large(span));
        }
        Ok(self.dag.total(f))
    }
}

/// A number within the range of floats is built without leaving it, however many digits it has.
fn number(dag: &mut Dag, digits: &str, exponent: i32) -> NodeId {
    let value = |limb: &[u8]| Fraction::integer(limb.iter().fold(0, |high, digit| 10 * high + i64::from(digit - b'0')));
    let mut limbs = Vec::from_iter(digits.trim_start_matches('0').as_bytes().rchunks(LIMB).map(value));
    let (mut base, mut exponent) = (Fraction::integer(10_i64.pow(LIMB as u32)), exponent);
    if exponent < 0 && limbs.len() > PLAIN_LIMBS {
        // From the low end, as a mantissa with its point after the first limb.
        (base, exponent) = (base.inverse().expect("not zero"), exponent + (LIMB * (limbs.len() - 1)) as i32);
    } else {
        limbs.reverse();
    }
    let horner = |rest, limb| dag.sum(vec![Term::new(base, 0, rest), Term::new(limb, 0, ONE)]);
    let mantissa = limbs.into_iter().fold(ZERO, horner);
    let (ten, size) = (dag.constant(Fraction::integer(10)), u64::from(exponent.unsigned_abs()));
    [size.min(FLOAT_DIGITS), size.saturating_sub(FLOAT_DIGITS)].into_iter().fold(mantissa, |number, size| {
        let scale = dag.natural_power(ten, size);
        if exponent < 0 { dag.quotient(number, scale) } else { dag.product(number, scale) }
    })
}

fn zero_divisor(span: Span) -> Diagnostic {
    Diagnostic::new("division by zero", span).label("this is 0").help("correct the divisor, or remove the term")
}

fn large_exponent(span: Span) -> Diagnostic {
    Diagnostic::new("this exponent is too large", span)
        .help(format!("keep it between -{MAX_EXPONENT} and {MAX_EXPONENT}, with a denominator below 2^64"))
}
