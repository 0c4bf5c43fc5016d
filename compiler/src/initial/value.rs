//! Constant terms over Q, as polynomials in one value that is not given.

use crate::Rational;
use crate::dag::{Dag, Map, Node, NodeId};

/// Past this degree the roots are left to the runtime.
const MAX_DEGREE: usize = 32;

/// What is certain about a series at the expansion point.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Value {
    /// A polynomial in the open value, lowest degree first, with no leading zero.
    Exact(Vec<Rational>),
    /// It is a power series, but its constant term is out of reach.
    Finite,
    /// It may have a pole or a branch point.
    Unsure,
}

impl Value {
    pub fn constant(value: Rational) -> Self {
        Self::exact(Some(vec![value]))
    }

    /// The open value itself.
    pub fn open() -> Self {
        Self::Exact(vec![Rational::ZERO, Rational::ONE])
    }

    fn exact(coefficients: Option<Vec<Rational>>) -> Self {
        let Some(mut coefficients) = coefficients else {
            return Self::Finite;
        };
        while coefficients.last() == Some(&Rational::ZERO) {
            coefficients.pop();
        }
        if coefficients.len() > MAX_DEGREE + 1 { Self::Finite } else { Self::Exact(coefficients) }
    }

    pub fn as_constant(&self) -> Option<Rational> {
        match self {
            Self::Exact(coefficients) if coefficients.len() <= 1 => {
                Some(coefficients.first().copied().unwrap_or(Rational::ZERO))
            }
            _ => None,
        }
    }

    fn combine(&self, other: &Self, operation: fn(&[Rational], &[Rational]) -> Option<Vec<Rational>>) -> Self {
        match (self, other) {
            (Self::Exact(f), Self::Exact(g)) => Self::exact(operation(f, g)),
            (Self::Unsure, _) | (_, Self::Unsure) => Self::Unsure,
            _ => Self::Finite,
        }
    }

    fn plus(&self, other: &Self) -> Self {
        self.combine(other, |f, g| {
            let at = |f: &[Rational], k| f.get(k).copied().unwrap_or(Rational::ZERO);
            (0..f.len().max(g.len())).map(|k| at(f, k).plus(at(g, k))).collect()
        })
    }

    fn times(&self, other: &Self) -> Self {
        self.combine(other, |f, g| {
            let mut product = vec![Rational::ZERO; f.len() + g.len()];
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
    let mut values: Map<NodeId, Value> = Map::default();
    for id in dag.reachable(root) {
        let constant = |f: NodeId| values[&f].as_constant();
        let value = match dag[id] {
            Node::One => Value::constant(Rational::ONE),
            Node::Parameter(_) => Value::Finite,
            Node::Unknown(index, order) => given(index, order).unwrap_or(Value::Finite),
            Node::Sum(ref terms) => {
                terms.iter().fold(Value::Exact(Vec::new()), |sum, term| match &values[&term.node] {
                    Value::Unsure => Value::Unsure,
                    _ if term.shift > 0 => sum,
                    value => sum.plus(&value.times(&Value::constant(term.coefficient))),
                })
            }
            Node::Product(f, g) => values[&f].times(&values[&g]),
            Node::Quotient(f, g) => match constant(g).and_then(Rational::inverse) {
                Some(inverse) => values[&f].times(&Value::constant(inverse)),
                None => Value::Unsure,
            },
            Node::Sqrt(f) => constant(f).and_then(Rational::sqrt).map_or(Value::Unsure, Value::constant),
            Node::Power(f, _) if constant(f) == Some(Rational::ONE) => values[&f].clone(),
            Node::Power(..) => Value::Unsure,
            Node::Call(name, f) => {
                let rule = crate::functions::rule(name);
                match constant(f).and_then(|at| rule.value(at)) {
                    Some(value) => Value::constant(value),
                    None if rule.entire && values[&f] != Value::Unsure => Value::Finite,
                    None => Value::Unsure,
                }
            }
        };
        values.insert(id, value);
    }
    values.remove(&root).unwrap_or(Value::Unsure)
}
