//! What each node of a program is to Taylor's recurrence.

use odeseries_plan::{Node, Program};

pub(super) struct Survey {
    /// For each unknown, its highest derivative.
    pub orders: Vec<usize>,
    pub nodes: Vec<Role>,
    /// For each equation, the term that is all it has of the highest derivatives, if every equation has one of its own.
    pub explicit: Option<Vec<usize>>,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Role {
    /// It involves no unknown.
    pub is_given: bool,
    /// How often the equations' nodes read it.
    pub uses: usize,
    /// Its earlier coefficients are read too.
    pub is_kept: bool,
    /// The residuals need its newest coefficient.
    pub is_early: bool,
    /// A node that they do not need reads its newest coefficient.
    pub is_read_late: bool,
    /// A bit for each unknown whose highest derivative changes its newest coefficient.
    pub tops: u128,
}

/// The operands whose newest coefficient a node reads.
fn immediate(program: &Program, id: usize) -> Vec<usize> {
    match program.nodes[id] {
        Node::Sum(first, end) => {
            program.sum(first, end).iter().filter(|term| term.2 == 0).map(|term| term.3 as usize).collect()
        }
        _ => program.operands(id).collect(),
    }
}

impl Survey {
    /// `None` if some highest derivative does not enter the residuals at the expansion point.
    pub fn of(program: &Program) -> Option<Self> {
        let orders = program.orders();
        let mut survey = Survey { orders, nodes: Vec::new(), explicit: None };
        for (id, &node) in program.nodes.iter().enumerate() {
            let operands = || program.operands(id).map(|operand| survey.nodes[operand]);
            let tops = immediate(program, id).into_iter().fold(0, |tops, operand| tops | survey.nodes[operand].tops);
            survey.nodes.push(Role {
                is_given: !matches!(node, Node::Unknown(..)) && operands().all(|role| role.is_given),
                tops: survey.top(node).map_or(tops, |unknown| 1 << unknown),
                ..Role::default()
            });
        }
        survey.mark_uses(program);
        let entering = program.equations.iter().map(|&id| survey.nodes[id as usize].tops);
        if entering.clone().any(|tops| tops == 0)
            || entering.fold(0, |all, tops| all | tops).count_ones() as usize != survey.orders.len()
        {
            return None;
        }
        survey.explicit = program.equations.iter().map(|&id| survey.lone_top(program, id as usize)).collect();
        Some(survey)
    }

    /// The unknown whose highest derivative this is.
    pub fn top(&self, node: Node) -> Option<usize> {
        match node {
            Node::Unknown(unknown, order) if self.orders[unknown as usize] == order as usize => Some(unknown as usize),
            _ => None,
        }
    }

    fn mark_uses(&mut self, program: &Program) {
        let mut pending: Vec<_> = program.equations.iter().map(|&id| id as usize).collect();
        pending.iter().for_each(|&id| self.nodes[id].is_early = true);
        while let Some(id) = pending.pop() {
            self.nodes[id].uses += 1;
            if self.nodes[id].uses > 1 || self.nodes[id].is_given {
                continue;
            }
            let kept = match program.nodes[id] {
                Node::Sum(first, end) => {
                    program.sum(first, end).iter().filter(|term| term.2 > 0).map(|term| term.3 as usize).collect()
                }
                Node::Product(f, g) => vec![f as usize, g as usize],
                Node::Quotient(_, g) => vec![g as usize, id],
                Node::Sqrt(_) => vec![id],
                node => Vec::from_iter(node.chain_rule().map(|(_, rate)| rate)),
            };
            kept.into_iter().for_each(|id| self.nodes[id].is_kept = true);
            pending.extend(program.operands(id).chain(program.nodes[id].chain_rule().map(|(_, rate)| rate)));
        }
        for id in (0..self.nodes.len()).rev() {
            let Role { uses: 1.., is_given: false, is_early, .. } = self.nodes[id] else { continue };
            for operand in immediate(program, id) {
                let role = &mut self.nodes[operand];
                *(if is_early { &mut role.is_early } else { &mut role.is_read_late }) = true;
            }
        }
    }

    /// The term `±y'` of a residual in which nothing else changes with a highest derivative.
    fn lone_top(&self, program: &Program, residual: usize) -> Option<usize> {
        let (Node::Sum(first, end), 1) = (program.nodes[residual], self.nodes[residual].uses) else { return None };
        let terms = program.sum(first, end).iter().zip(first as usize..);
        let mut changing = terms.filter(|(term, _)| term.2 == 0 && self.nodes[term.3 as usize].tops != 0);
        let (term, index) = changing.next().filter(|_| changing.next().is_none())?;
        self.top(program.nodes[term.3 as usize]).filter(|_| term.0.abs() == 1 && term.1 == 1).map(|_| index)
    }
}
