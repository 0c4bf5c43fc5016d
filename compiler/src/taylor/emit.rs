//! The statements of Taylor's recurrence.

use odeseries_plan::taylor::{Constant, Row};
use odeseries_plan::{Node, Program, Term};

use super::Taylor;
use super::survey::{Role, Survey};

/// An expression: an element, or a sum that is not yet reduced.
enum Code {
    Element(String),
    Sum(String),
}

impl Code {
    fn element(self) -> String {
        match self {
            Code::Element(code) => code,
            Code::Sum(code) => format!("a.reduce({code})"),
        }
    }

    fn sum(self) -> String {
        match self {
            Code::Element(code) => format!("a.widen({code})"),
            Code::Sum(code) => code,
        }
    }

    /// The sum of the `terms`, in their order.
    fn total(mut terms: Vec<Code>) -> Code {
        match terms.len() {
            0 => Code::Element("a.zero()".into()),
            1 => terms.remove(0),
            _ => Code::Sum(format!("a.total([{}])", Vec::from_iter(terms.into_iter().map(Code::sum)).join(", "))),
        }
    }
}

/// The place of `item` in a list that it is added to if need be.
fn place<T: PartialEq>(list: &mut Vec<T>, item: T) -> usize {
    list.iter().position(|other| *other == item).unwrap_or_else(|| {
        list.push(item);
        list.len() - 1
    })
}

struct Emitter<'a> {
    program: &'a Program,
    survey: &'a Survey,
    taylor: Taylor,
    /// Whether the highest derivatives have been solved for.
    is_solved: bool,
    /// The arguments whose `x d/dx` has its newest coefficient.
    eulers: Vec<usize>,
}

pub(super) fn emit(program: &Program, survey: &Survey) -> Taylor {
    let rows = (0..survey.orders.len()).map(|unknown| Row::Derivative(unknown, 0)).collect();
    let taylor = Taylor { rows, ..Taylor::default() };
    let mut emitter = Emitter { program, survey, taylor, is_solved: false, eulers: Vec::new() };
    let is_solved_for = |id| survey.explicit.is_some() && program.equations.contains(&(id as u32));
    let (early, late): (Vec<_>, Vec<_>) = (0..program.nodes.len())
        .filter(|&id| emitter.has_statement(id) && !is_solved_for(id))
        .partition(|&id| survey.nodes[id].is_early);
    early.iter().for_each(|&id| emitter.evaluate(id));
    emitter.solve();
    emitter.correct(&early);
    late.iter().for_each(|&id| emitter.evaluate(id));
    emitter.integrate();
    emitter.taylor
}

impl Emitter<'_> {
    fn say(&mut self, statement: String) {
        self.taylor.statements.push(statement);
    }

    fn constant(&mut self, constant: Constant) -> String {
        format!("c[{}]", place(&mut self.taylor.constants, constant))
    }

    fn has_statement(&self, id: usize) -> bool {
        let role = self.survey.nodes[id];
        role.uses > 0 && !role.is_given && !matches!(self.program.nodes[id], Node::Unknown(..)) && !self.is_fused(id)
    }

    /// Whether it is a product that is written out in its one reader, where a sum takes it unreduced.
    fn is_fused(&self, id: usize) -> bool {
        let Role { uses: 1, is_given: false, is_kept: false, .. } = self.survey.nodes[id] else { return false };
        let is_argument = self.program.nodes.iter().any(|node| node.chain_rule().is_some_and(|(f, _)| f == id));
        let is_residual = self.program.equations.contains(&(id as u32));
        matches!(self.program.nodes[id], Node::Product(..)) && !is_argument && !is_residual
    }

    fn row(&mut self, id: usize) -> usize {
        let row = match self.program.nodes[id] {
            Node::Unknown(unknown, order) => Row::Derivative(unknown as usize, order as usize),
            _ if self.survey.nodes[id].is_given => Row::Given(id),
            _ => Row::Kept(id),
        };
        place(&mut self.taylor.rows, row)
    }

    fn product(&mut self, rows: [usize; 2]) -> Code {
        let index = place(&mut self.taylor.products, rows);
        Code::Sum(match rows {
            [f, g] if f == g => format!("a.square(far[{index}], r{f}, t)"),
            [f, g] => format!("a.product(far[{index}], r{f}, r{g}, t)"),
        })
    }

    /// The newest coefficient of a node, unless that is zero for now or always.
    fn newest(&mut self, id: usize) -> Option<Code> {
        let node = self.program.nodes[id];
        Some(match (node, self.survey.top(node)) {
            (Node::One, _) => return None,
            (_, Some(unknown)) => Code::Element(self.is_solved.then(|| format!("top{unknown}"))?),
            (Node::Product(f, g), _) if self.is_fused(id) => {
                let rows = [f, g].map(|id| self.row(id as usize));
                self.product(rows)
            }
            _ if self.has_statement(id) => Code::Element(format!("n{id}")),
            _ => Code::Element(format!("r{}[t]", self.row(id))),
        })
    }

    fn element(&mut self, id: usize) -> String {
        Code::total(Vec::from_iter(self.newest(id))).element()
    }

    /// The sum of a range of terms or its opposite, oldest first, so that what was just found is waited for last.
    fn sum(&mut self, terms: std::ops::Range<u32>, is_opposite: bool) -> Code {
        let mut indices: Vec<_> = terms.map(|index| index as usize).collect();
        indices.sort_by_key(|&index| std::cmp::Reverse(self.program.terms[index].2));
        Code::total(indices.into_iter().filter_map(|index| self.term(index, is_opposite)).collect())
    }

    fn term(&mut self, index: usize, is_opposite: bool) -> Option<Code> {
        let Term(numerator, denominator, shift, node) = self.program.terms[index];
        let value = match shift {
            0 => self.newest(node as usize)?,
            _ => Code::Element(format!("a.earlier(r{}, t, {shift})", self.row(node as usize))),
        };
        Some(match (if is_opposite { -numerator } else { numerator }, denominator, value) {
            (1, 1, value) => value,
            (-1, 1, Code::Element(code)) => Code::Element(format!("a.neg({code})")),
            (-1, 1, Code::Sum(code)) => Code::Sum(format!("a.opposite({code})")),
            (_, _, value) => {
                let factor = if is_opposite { Constant::Opposite(index) } else { Constant::Factor(index) };
                Code::Sum(format!("a.times({}, {})", self.constant(factor), value.element()))
            }
        })
    }

    fn evaluate(&mut self, id: usize) {
        let code = match self.program.nodes[id] {
            Node::Sum(first, end) => self.sum(first..end, false).element(),
            Node::Product(f, g) => {
                let rows = [f, g].map(|id| self.row(id as usize));
                self.product(rows).element()
            }
            Node::Quotient(f, g) => self.divide(id, f as usize, g as usize, Constant::Inverse(g as usize)),
            Node::Sqrt(f) => self.divide(id, f as usize, id, Constant::HalfInverse(id)),
            node => {
                let (argument, rate) = node.chain_rule().expect("the other nodes have no statement");
                let rows = [self.euler(argument), self.row(rate)];
                format!("a.mul({}, reciprocals[t])", self.product(rows).element())
            }
        };
        self.assign(id, code);
    }

    fn assign(&mut self, id: usize, code: String) {
        self.say(format!("let n{id} = {code};"));
        if self.survey.nodes[id].is_kept {
            let row = self.row(id);
            self.say(format!("r{row}[t] = n{id};"));
        }
    }

    /// From `id × other = source`. The newest coefficient of `id` is still zero in its row.
    fn divide(&mut self, id: usize, source: usize, other: usize, inverse: Constant) -> String {
        let rows = [self.row(other), self.row(id)];
        let known = Code::Sum(format!("a.opposite({})", self.product(rows).sum()));
        let rest = Code::total([known].into_iter().chain(self.newest(source)).collect());
        format!("a.mul({}, {})", rest.element(), self.constant(inverse))
    }

    /// The row of `x d/dx` of a node, brought up to date.
    fn euler(&mut self, argument: usize) -> usize {
        let row = place(&mut self.taylor.rows, Row::Euler(argument));
        if !self.eulers.contains(&argument) {
            self.eulers.push(argument);
            let value = self.element(argument);
            self.say(format!("r{row}[t] = a.mul({value}, a.index(t));"));
        }
        row
    }

    fn solve(&mut self) {
        let (program, survey) = (self.program, self.survey);
        for (index, &residual) in program.equations.iter().enumerate() {
            let (unknown, code) = match (&survey.explicit, program.nodes[residual as usize]) {
                (Some(terms), Node::Sum(first, end)) => {
                    let Term(sign, _, _, top) = program.terms[terms[index]];
                    (survey.top(program.nodes[top as usize]).unwrap_or(index), self.sum(first..end, sign > 0))
                }
                _ => {
                    let residuals = program.equations.iter().enumerate().map(|(equation, &id)| {
                        let factor = self.constant(Constant::Solver(index, equation));
                        Code::Sum(format!("a.times({factor}, {})", self.element(id as usize)))
                    });
                    (index, Code::total(residuals.collect()))
                }
            };
            self.say(format!("let top{unknown} = {};", code.element()));
        }
        self.is_solved = true;
        for (id, &node) in program.nodes.iter().enumerate() {
            if let Some(unknown) = survey.top(node).filter(|&top| survey.nodes[id].is_kept || survey.orders[top] == 0) {
                let row = self.row(id);
                self.say(format!("r{row}[t] = top{unknown};"));
            }
        }
    }

    /// Brings the `early` nodes that are read again in line with the highest derivatives.
    fn correct(&mut self, early: &[usize]) {
        let survey = self.survey;
        let stale: Vec<_> = self.eulers.extract_if(.., |&mut argument| survey.nodes[argument].tops != 0).collect();
        for &id in early {
            let Role { tops, is_kept, is_read_late, .. } = survey.nodes[id];
            if tops != 0 && (is_kept || is_read_late || stale.contains(&id)) {
                let unknowns = (0..survey.orders.len()).filter(|unknown| tops >> unknown & 1 == 1);
                let changes = unknowns.map(|unknown| {
                    Code::Sum(format!("a.times({}, top{unknown})", self.constant(Constant::Slope(id, unknown))))
                });
                let code = Code::total([Code::Element(format!("n{id}"))].into_iter().chain(changes).collect());
                self.assign(id, code.element());
            }
        }
        for argument in stale {
            self.euler(argument);
        }
    }

    /// The next coefficient of each lower derivative.
    fn integrate(&mut self) {
        for (unknown, &top) in self.survey.orders.iter().enumerate() {
            let mut rate = format!("top{unknown}");
            for order in (0..top).rev() {
                let row = place(&mut self.taylor.rows, Row::Derivative(unknown, order));
                self.say(format!("r{row}[t + 1] = a.mul({rate}, reciprocals[t + 1]);"));
                rate = format!("r{row}[t]");
            }
        }
    }
}
