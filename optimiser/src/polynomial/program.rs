//! The straight-line program that the optimiser returns.

use std::ops::Range;

use super::Atom;
use super::circuit::{Circuit, Edge, Gate};

/// Where an operand comes from.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Source {
    /// An index into [`Program::variables`].
    Variable(usize),
    /// The index of an earlier line.
    Line(usize),
    /// Decimal digits.
    Integer(String),
}

/// A source with a sign.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Operand {
    /// Whether it has a leading `-`.
    pub negative: bool,
    /// What follows the sign.
    pub source: Source,
}

/// The operation of a line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    /// `+`
    Add,
    /// `-`
    Subtract,
    /// `*`
    Multiply,
}

/// One operation.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Line {
    /// The first operand.
    pub left: Operand,
    /// What is done with the two.
    pub operator: Operator,
    /// The second operand, which is never negative.
    pub right: Operand,
}

/// Lines of which the last is the result. There is always at least one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Program {
    variables: Vec<String>,
    lines: Vec<Line>,
    processors: Vec<Range<usize>>,
}

impl Program {
    /// The names in the text, in the order of their first appearance.
    pub fn variables(&self) -> &[String] {
        &self.variables
    }

    /// Every line, those of the join last.
    pub fn lines(&self) -> &[Line] {
        &self.lines
    }

    /// The lines of each processor; the rest are the join. A serial program has no processors.
    pub fn processors(&self) -> &[Range<usize>] {
        &self.processors
    }

    pub(super) fn serial(atoms: &[Atom], circuit: &Circuit) -> Self {
        Self { processors: Vec::new(), ..Self::parallel(atoms, std::slice::from_ref(circuit)) }
    }

    pub(super) fn parallel(atoms: &[Atom], parts: &[Circuit]) -> Self {
        let mut program = Self { variables: Vec::new(), lines: Vec::new(), processors: Vec::new() };
        let source = |atom: &Atom| match atom {
            Atom::Digits(digits) => Source::Integer(digits.clone()),
            Atom::Variable(name) => {
                program.variables.push(name.clone());
                Source::Variable(program.variables.len() - 1)
            }
        };
        let atoms: Vec<Source> = atoms.iter().map(source).collect();
        let zero = Operand { negative: false, source: Source::Integer("0".into()) };
        let mut results: Vec<Operand> = parts.iter().map(|part| program.append(&atoms, part)).collect();
        results.retain(|result| result.source != zero.source);
        let add = |total, next| Operand { negative: false, source: program.push(total, Operator::Add, next) };
        let result = results.into_iter().reduce(add).unwrap_or_else(|| zero.clone());
        if !matches!(result.source, Source::Line(_)) {
            program.push(result, Operator::Add, zero);
        }
        program
    }

    /// Adds a processor, and returns its result.
    fn append(&mut self, atoms: &[Source], circuit: &Circuit) -> Operand {
        let start = self.lines.len();
        let mut sources: Vec<Source> = Vec::new();
        for (index, &gate) in circuit.gates.iter().enumerate() {
            let operand = |edge: Edge| Operand { negative: edge.is_negative(), source: sources[edge.index()].clone() };
            // The last line takes the sign of the result, to save a line for it.
            let signed = |edge: Edge| operand(edge.negated_if(circuit.result == -Edge::to(index)));
            sources.push(match gate {
                Gate::Atom(atom) => atoms[atom as usize].clone(),
                Gate::Constant(value) => Source::Integer(value.to_string()),
                Gate::Sum(a, b) => self.push(signed(a), Operator::Add, signed(b)),
                Gate::Product(a, b) => self.push(signed(a), Operator::Multiply, operand(b)),
            });
        }
        self.processors.push(start..self.lines.len());
        let negative = circuit.result.is_negative() && start == self.lines.len();
        Operand { negative, source: sources.swap_remove(circuit.result.index()) }
    }

    fn push(&mut self, mut left: Operand, mut operator: Operator, mut right: Operand) -> Source {
        if operator == Operator::Add && left.negative && !right.negative {
            std::mem::swap(&mut left, &mut right);
        }
        if std::mem::take(&mut right.negative) {
            if operator == Operator::Add { operator = Operator::Subtract } else { left.negative ^= true }
        }
        self.lines.push(Line { left, operator, right });
        Source::Line(self.lines.len() - 1)
    }
}
