//! The compiler's result, with only the nodes that are in use.

use std::collections::BTreeMap;

use crate::Products;
use crate::dag::{Node, NodeId, ONE, Term, ZERO};
use crate::lower::System;
use crate::newton::{Costed, Newton};
use crate::syntax::Source;

/// A checked system of equations, and how to solve it.
#[derive(Clone, Debug, PartialEq)]
pub struct Plan {
    /// Each node after its operands. Node 0 is [`Node::One`].
    pub nodes: Vec<Node>,
    /// For each [`Node::Power`] and [`Node::Call`], its derivative with respect to its operand.
    pub derivatives: BTreeMap<NodeId, NodeId>,
    /// The nodes that must vanish.
    pub equations: Vec<NodeId>,
    /// Each initial value: an unknown's index, the order of its derivative, and a constant node.
    pub conditions: Vec<(usize, usize, NodeId)>,
    /// The expansion point, if it is not zero.
    pub point: Option<NodeId>,
    /// The name of the independent variable.
    pub variable: String,
    /// The names of the unknowns.
    pub unknowns: Vec<String>,
    /// The names of the parameters.
    pub parameters: Vec<String>,
    /// The products in the equations as they were typed, and as they are now.
    pub products: [Products; 2],
    /// The Newton iteration, for one equation of order 1.
    pub newton: Option<Newton>,
    /// Its transforms for each block as typed and as it is, apart from those of functions and of low windows.
    pub transforms: [usize; 2],
    /// The same equations for rings that round, with no rewriting that adds a cancellation, if that is another graph.
    pub rounded: Option<Box<Plan>>,
    /// What stands before the number in a label such as `n3`, so that no label is one of the user's names.
    pub(crate) separator: &'static str,
}

impl Plan {
    pub(crate) fn new(source: &Source, system: System, products: [Products; 2], newton: Option<Costed>) -> Self {
        let (mut newton, transforms) = newton.unzip();
        let System { mut dag, equations, values, point, .. } = system;
        let point = (point != ZERO).then_some(point);
        let mentions = newton.as_mut().map(Newton::nodes_mut).unwrap_or_default();
        let mut pending: Vec<_> = [ONE].iter().chain(&equations).chain(&values).chain(&point).copied().collect();
        pending.extend(mentions.iter().map(|node| **node));

        let (mut ids, mut derivatives) = (BTreeMap::new(), Vec::new());
        while let Some(id) = pending.pop() {
            if ids.insert(id, ONE).is_some() {
                continue;
            }
            pending.extend(dag[id].operands());
            if matches!(dag[id], Node::Power(..) | Node::Call(..))
                && let Some(derivative) = dag.outer_derivative(id)
            {
                derivatives.push((id, derivative));
                pending.push(derivative);
            }
        }
        ids.values_mut().enumerate().for_each(|(index, id)| *id = index);

        mentions.into_iter().for_each(|node| *node = ids[node]);
        let conditions = source.conditions.iter().zip(&values);
        let is_label = |name: &String| name.strip_prefix(['n', 's']).is_some_and(|rest| rest.parse::<usize>().is_ok());
        let is_taken = source.unknowns.iter().chain(&source.parameters).chain([&source.variable]).any(is_label);
        Self {
            separator: if is_taken { "#" } else { "" },
            nodes: ids.keys().map(|&id| renumbered(&dag[id], |f| ids[&f])).collect(),
            derivatives: derivatives.iter().map(|(id, rate)| (ids[id], ids[rate])).collect(),
            equations: equations.iter().map(|id| ids[id]).collect(),
            conditions: conditions.map(|(given, id)| (given.unknown, given.order, ids[id])).collect(),
            point: point.map(|id| ids[&id]),
            variable: source.variable.clone(),
            unknowns: source.unknowns.clone(),
            parameters: source.parameters.clone(),
            products,
            newton,
            transforms: transforms.unwrap_or_default(),
            rounded: None,
        }
    }

    /// Keeps a form for rings that round, unless it is this one, or has a higher order because less cancels in it.
    pub(crate) fn offer_rounded(&mut self, rounded: Plan) {
        let is_other = (&rounded.nodes, &rounded.derivatives) != (&self.nodes, &self.derivatives);
        self.rounded = (is_other && rounded.orders() == self.orders()).then(|| Box::new(rounded));
    }

    fn orders(&self) -> Vec<usize> {
        let mut orders = vec![0; self.unknowns.len()];
        for node in &self.nodes {
            if let Node::Unknown(index, order) = *node {
                orders[index] = orders[index].max(order);
            }
        }
        orders
    }
}

fn renumbered(node: &Node, new: impl Fn(NodeId) -> NodeId) -> Node {
    match *node {
        Node::One | Node::Parameter(_) | Node::Unknown(..) => node.clone(),
        Node::Sum(ref terms) => Node::Sum(terms.iter().map(|&term| Term { node: new(term.node), ..term }).collect()),
        Node::Product(f, g) => Node::Product(new(f), new(g)),
        Node::Quotient(f, g) => Node::Quotient(new(f), new(g)),
        Node::Sqrt(f) => Node::Sqrt(new(f)),
        Node::Power(f, exponent) => Node::Power(new(f), exponent),
        Node::Call(name, f) => Node::Call(name, new(f)),
    }
}
