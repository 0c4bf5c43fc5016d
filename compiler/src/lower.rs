//! From the parsed tree to the graph.

use crate::dag::{Dag, Node, NodeId, ONE, Term, ZERO};
use crate::syntax::{Expression, ExpressionId, Source, Span, limits};
use crate::{Diagnostic, Rational};

/// Bounds the size of the numbers that a short text can denote.
const MAX_EXPONENT: u64 = 1_000_000;

/// The digits in a limb of a long literal.
const LIMB: usize = 18;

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

pub(crate) fn lower(source: &Source) -> Result<System, Diagnostic> {
    let mut pass = Lowering { source, dag: Dag::new(), nodes: Vec::new(), point: ZERO, differentiated: 0 };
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
        match source.expressions[id].0 {
            Expression::Sum(ref terms) => pending.extend(terms.iter().map(|term| term.1)),
            Expression::Product(f, g) | Expression::Quotient(f, g) | Expression::Power(f, g) => pending.extend([f, g]),
            Expression::Call(_, f) | Expression::Derivative(f) => pending.push(f),
            _ => {}
        }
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
                dag.sum(vec![Term::new(Rational::ONE, 0, self.point), Term::new(Rational::ONE, 1, ONE)])
            }
            Expression::Parameter(index) => dag.intern(Node::Parameter(index)),
            Expression::Unknown { index, order } => dag.intern(Node::Unknown(index, order)),
            Expression::Sum(ref terms) => {
                let sign = |subtracted| Rational::integer(if subtracted { -1 } else { 1 });
                dag.sum(terms.iter().map(|&(minus, f)| Term::new(sign(minus), 0, nodes[f])).collect())
            }
            Expression::Product(f, g) => dag.product(nodes[f], nodes[g]),
            Expression::Quotient(_, g) if nodes[g] == ZERO => {
                return Err(zero_divisor(self.span(g)));
            }
            Expression::Quotient(f, g) => dag.quotient(nodes[f], nodes[g]),
            Expression::Power(base, exponent) => self.power(base, exponent)?,
            Expression::Call(name, f) => dag.call(name, nodes[f]),
            Expression::Derivative(f) => self.derivative(nodes[f], self.span(id))?,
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
            if let Node::Parameter(index) = self.dag[part] {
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

fn number(dag: &mut Dag, digits: &str, exponent: i32) -> NodeId {
    let base = Rational::integer(10_i64.pow(LIMB as u32));
    let mantissa = digits.as_bytes().rchunks(LIMB).rev().fold(ZERO, |high, limb| {
        let limb = limb.iter().fold(0, |value, digit| 10 * value + i64::from(digit - b'0'));
        dag.sum(vec![Term::new(base, 0, high), Term::new(Rational::integer(limb), 0, ONE)])
    });
    if exponent == 0 {
        return mantissa;
    }
    let ten = dag.constant(Rational::integer(10));
    let scale = dag.natural_power(ten, exponent.unsigned_abs().into());
    if exponent < 0 { dag.quotient(mantissa, scale) } else { dag.product(mantissa, scale) }
}

fn zero_divisor(span: Span) -> Diagnostic {
    Diagnostic::new("division by zero", span).label("this is 0").help("correct the divisor, or remove the term")
}

fn large_exponent(span: Span) -> Diagnostic {
    Diagnostic::new("this exponent is too large", span)
        .help(format!("keep it between -{MAX_EXPONENT} and {MAX_EXPONENT}, with a denominator below 2^64"))
}
