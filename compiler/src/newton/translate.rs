//! From the graph to a circuit: functions become primitives, and known factors become fixed ones.

use super::circuit::{Circuit, Gate, Part};
use super::{Primitive, Slot};
use crate::dag::{Dag, Map, Node, NodeId, ONE};
use crate::functions::{Recipe, rule};

pub(super) fn translate(dag: &mut Dag, residual: NodeId, a: Option<NodeId>, b: Option<NodeId>) -> Circuit {
    let mut pass = Translation { dag, circuit: Circuit::new(), slots: Map::default() };
    let (residual, a, b) = (pass.run(residual), a.map(|a| pass.run(a)), b.map(|b| pass.run(b)));
    let mut circuit = pass.circuit;
    // A sum of its own, since the slot of G may also be an input, a function or an operand.
    circuit.gates.push(Gate::Sum(vec![Part::Fixed(residual, ONE)]));
    (circuit.residual, circuit.a, circuit.b) = (circuit.gates.len() - 1, a, b);
    circuit
}

struct Translation<'a> {
    dag: &'a mut Dag,
    circuit: Circuit,
    slots: Map<NodeId, Slot>,
}

/// Nodes that must be translated first. Recipes make new nodes, so no fixed order would do.
type Missing = Vec<NodeId>;

impl Translation<'_> {
    fn run(&mut self, root: NodeId) -> Slot {
        let mut pending = vec![root];
        while let Some(id) = pending.pop() {
            if self.slots.contains_key(&id) {
                continue;
            }
            match self.node(id) {
                Ok(slot) => drop(self.slots.insert(id, slot)),
                Err(missing) => pending.extend([id].into_iter().chain(missing)),
            }
        }
        self.slots[&root]
    }

    fn slot(&self, id: NodeId) -> Result<Slot, Missing> {
        self.slots.get(&id).copied().ok_or_else(|| vec![id])
    }

    fn fixed(&mut self, known: NodeId, f: Slot) -> Slot {
        self.circuit.add(Gate::Sum(vec![Part::Fixed(f, known)]))
    }

    fn primitive(&mut self, primitive: Primitive) -> Slot {
        self.circuit.add(Gate::Primitive(primitive))
    }

    fn node(&mut self, id: NodeId) -> Result<Slot, Missing> {
        Ok(match self.dag[id].clone() {
            Node::Unknown(_, order) => {
                if order == 0 {
                    super::Y
                } else {
                    super::DY
                }
            }
            Node::Sum(terms) if !self.dag.is_known(id) => {
                let (known, rest): (Vec<_>, Vec<_>) = terms.into_iter().partition(|term| self.dag.is_known(term.node));
                let missing: Missing =
                    rest.iter().map(|term| term.node).filter(|f| !self.slots.contains_key(f)).collect();
                if !missing.is_empty() {
                    return Err(missing);
                }
                let mut parts: Vec<_> = rest
                    .chunk_by(|a, b| a.node == b.node)
                    .map(|run| Part::Fixed(self.slots[&run[0].node], self.dag.apply(run.to_vec(), ONE)))
                    .collect();
                parts.extend((!known.is_empty()).then(|| Part::Known(self.dag.sum(known))));
                self.circuit.add(Gate::Sum(parts))
            }
            Node::One | Node::Parameter(_) | Node::Sum(_) => self.known(id),
            _ if self.dag.is_known(id) => self.known(id),
            Node::Product(f, g) if self.dag.is_known(f) => self.fixed(f, self.slot(g)?),
            Node::Product(f, g) if self.dag.is_known(g) => self.fixed(g, self.slot(f)?),
            Node::Product(f, g) => {
                let product = Part::product(self.slot(f)?, self.slot(g)?, 1);
                self.circuit.add(Gate::Sum(vec![product]))
            }
            Node::Quotient(f, g) if self.dag.degree(g) == Some(0) => {
                let inverse = self.dag.quotient(ONE, g);
                self.fixed(inverse, self.slot(f)?)
            }
            Node::Quotient(f, g) => self.primitive(Primitive::Quotient(self.slot(f)?, self.slot(g)?)),
            Node::Sqrt(f) => self.primitive(Primitive::Sqrt(self.slot(f)?, id)),
            Node::Power(base, exponent) => {
                let (rate, exponent) = (self.dag.quotient(ONE, base), self.dag.constant(exponent));
                let logarithm = self.primitive(Primitive::Integral(self.slot(rate)?, self.slot(base)?, None));
                let argument = self.fixed(exponent, logarithm);
                self.primitive(Primitive::Exp(argument, id))
            }
            Node::Call(name, argument) => self.call(id, name, argument)?,
        })
    }

    fn known(&mut self, id: NodeId) -> Slot {
        self.circuit.add(Gate::Sum(vec![Part::Known(id)]))
    }

    fn call(&mut self, id: NodeId, name: &str, argument: NodeId) -> Result<Slot, Missing> {
        let (rule, f) = (rule(name), self.slot(argument)?);
        Ok(match rule.recipe {
            Recipe::Exp => self.primitive(Primitive::Exp(f, id)),
            Recipe::Sine => self.primitive(Primitive::SinCos(f)),
            Recipe::Cosine => {
                let pair = self.primitive(Primitive::SinCos(f));
                self.circuit.add(Gate::Cosine(pair))
            }
            Recipe::Integral => {
                let rate = (rule.derivative)(self.dag, argument);
                self.primitive(Primitive::Integral(self.slot(rate)?, f, Some(id)))
            }
            Recipe::Rewrite(formula) => {
                let rewritten = formula(self.dag, argument);
                self.slot(rewritten)?
            }
        })
    }
}
