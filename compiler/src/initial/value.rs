//! Constant terms over Q, as polynomials in one value that is not given.

use odeseries_plan::{Node, Operation, Term};

use crate::Fraction;
use crate::dag::{Dag, NodeId};

/// Past this degree the roots are left to the runtime.
const MAX_DEGREE: usize = 32;

/// What is certain about a series at the expansion point.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Value {
    /// A polynomial in the open value, lowest degree first, with no leading zero.
    Exact(Vec<Fraction>),
    /// It is a power series, but its constant term is out of reach.
    Finite,
    /// It may have a pole or a branch point.
    Unsure,
}

impl Value {
    pub fn constant(value: Fraction) -> Self {
        Self::exact(Some(vec![value]))
    }

    /// The open value itself.
    pub fn open() -> Self {
        Self::Exact(vec![Fraction::ZERO, Fraction::ONE])
    }

    fn exact(coefficients: Option<Vec<Fraction>>) -> Self {
        let Some(mut coefficients) = coefficients else {
            return Self::Finite;
        };
        while coefficients.last() == Some(&Fraction::ZERO) {
            coefficients.pop();
        }
        if coefficients.len() > MAX_DEGREE + 1 { Self::Finite } else { Self::Exact(coefficients) }
    }

    pub fn as_constant(&self) -> Option<Fraction> {
        match self {
            Self::Exact(coefficients) if coefficients.len() <= 1 => {
                Some(coefficients.first().copied().unwrap_or(Fraction::ZERO))
            }
            _ => None,
        }
    }

    fn combine(&self, other: &Self, operation: fn(&[Fraction], &[Fraction]) -> Option<Vec<Fraction>>) -> Self {
        match (self, other) {
            (Self::Exact(f), Self::Exact(g)) => Self::exact(operation(f, g)),
            (Self::Unsure, _) | (_, Self::Unsure) => Self::Unsure,
            _ => Self::Finite,
        }
    }

    fn plus(&self, other: &Self) -> Self {
        self.combine(other, |f, g| {
            let at = |f: &[Fraction], k| f.get(k).copied().unwrap_or(Fraction::ZERO);
            (0..f.len().max(g.len())).map(|k| at(f, k).plus(at(g, k))).collect()
        })
    }

    fn times(&self, other: &Self) -> Self {
        self.combine(other, |f, g| {
            let mut product = vec![Fraction::ZERO; f.len() + g.len()];
            for (i, a) in f.iter().enumerate() {
                for (j, &b) in g.iter().enumerate() {
                    product[i + j] = product[i + j].plus(a.times(b)?)?;
                }
            }
            Some(product)
        })
    }
}

/// The value of `root`, where each derivative of an unknown that `given` lacks is merely finite.
pub(super) fn evaluate(dag: &Dag, root: NodeId, given: impl Fn(usize, usize) -> Option<Value>) -> Value {
    let program = dag.program(root);
    let mut values = program.fold(|id, operation: Operation<Value>| match operation {
        Operation::One => Value::constant(Fraction::ONE),
        Operation::Parameter(_) => Value::Finite,
        Operation::Unknown(index, order) => given(index, order).unwrap_or(Value::Finite),
        Operation::Sum(terms) => {
            terms.fold(Value::Exact(Vec::new()), |sum, (_, Term(above, below, shift, _), value)| match value {
                Value::Unsure => Value::Unsure,
                _ if shift > 0 => sum,
                _ => sum.plus(&value.times(&Value::exact(Fraction::new(above.into(), below.into()).map(|c| vec![c])))),
            })
        }
        Operation::Product(f, g) => f.times(g),
        Operation::Quotient(f, g) => g
            .as_constant()
            .and_then(Fraction::inverse)
            .map_or(Value::Unsure, |inverse| f.times(&Value::constant(inverse))),
        Operation::Function(argument) => function(program.nodes[id], argument),
    });
    values.pop().unwrap_or(Value::Unsure)
}

fn function(node: Node, argument: &Value) -> Value {
    let constant = argument.as_constant();
    match node {
        Node::Sqrt(_) => constant.and_then(Fraction::sqrt).map_or(Value::Unsure, Value::constant),
        Node::Call { function, .. } => {
            let rule = crate::functions::rule(function.name());
            match constant.and_then(|at| rule.value(at)) {
                Some(value) => Value::constant(value),
                None if rule.entire && *argument != Value::Unsure => Value::Finite,
                None => Value::Unsure,
            }
        }
        _ if constant == Some(Fraction::ONE) => argument.clone(),
        _ => Value::Unsure,
    }
}
