//! Equations with composition, integrals, sums or shifted indices, as their solver reads them.

use std::borrow::Cow;

use crate::Function;

/// An index into [`Functional::parts`].
pub type PartId = u32;

/// A system of functional equations, or one recurrence, with its initial values.
#[derive(Clone, Debug, Default)]
pub struct Functional {
    /// Each part comes after its operands, and no two are equal.
    pub parts: Cow<'static, [Part]>,
    /// The parts that must vanish, one for each unknown.
    pub equations: Cow<'static, [PartId]>,
    /// The initial values that the text gives.
    pub conditions: Cow<'static, [Given]>,
    /// The constant part that holds the expansion point, if that is not zero.
    pub point: Option<PartId>,
    /// Present if the equation is a recurrence, whose index has level 0.
    pub sequence: Option<Sequence>,
    /// The name of the independent variable.
    pub variable: Cow<'static, str>,
    /// The names of the unknowns.
    pub unknowns: Cow<'static, [Cow<'static, str>]>,
    /// The names of the parameters.
    pub parameters: Cow<'static, [Cow<'static, str>]>,
}

/// What only a recurrence has.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Sequence {
    /// The name of its index.
    pub index: Cow<'static, str>,
    /// The least index for which it is said to hold.
    pub first: Option<i64>,
}

/// An unknown, the order of its derivative at the point or else the index of its term, and the constant value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Given(pub u32, pub i64, pub PartId);

/// One series, which may depend on the indices of the sums around it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Part {
    /// A whole number.
    Integer(i64),
    /// Any other number, as in `25e-3`.
    Decimal(Cow<'static, str>),
    /// The independent variable.
    Variable,
    /// The parameter of this index.
    Parameter(u32),
    /// An unknown's index and the order of its derivative.
    Unknown(u32, u32),
    /// The index that is bound inside so many others.
    Index(u32),
    /// Terms, each with `true` if it is subtracted.
    Sum(Cow<'static, [(bool, PartId)]>),
    /// A product.
    Product(PartId, PartId),
    /// A dividend and a divisor.
    Quotient(PartId, PartId),
    /// A base and an exponent.
    Power(PartId, PartId),
    /// An elementary function and its argument.
    Call(Function, PartId),
    /// A derivative.
    Derivative(PartId),
    /// The integral from the expansion point.
    Integral(PartId),
    /// The integral of `f(t) g(x - t)` from 0 to `x`.
    Convolution(PartId, PartId),
    /// `f(g)`.
    Compose(PartId, PartId),
    /// The inverse under composition.
    Reversion(PartId),
    /// The factorial of a whole number.
    Factorial(PartId),
    /// A binomial coefficient, whose second operand is a whole number.
    Binomial(PartId, PartId),
    /// The term of the unknown sequence at an index.
    Term(PartId),
    /// A sum or a product over an index.
    Iterated(Iterated),
}

/// `Σ weight × body` or `Π body`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Iterated {
    /// Whether it multiplies.
    pub is_product: bool,
    /// The level of its [`Part::Index`].
    pub level: u32,
    /// The values of the index.
    pub range: Range,
    /// The factors of a summand that are numbers. They may vanish, so convergence is judged without them.
    pub weight: Option<PartId>,
    /// The other factors.
    pub body: PartId,
}

/// Consecutive whole numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Range {
    /// The first and the last.
    Between(PartId, PartId),
    /// This one and all above it.
    Upwards(PartId),
    /// This one and all below it.
    Downwards(PartId),
}

impl Part {
    /// The parts that it reads.
    pub fn operands(&self) -> Vec<PartId> {
        use Part::*;
        match *self {
            Integer(_) | Decimal(_) | Variable | Parameter(_) | Unknown(..) | Index(_) => Vec::new(),
            Sum(ref terms) => terms.iter().map(|term| term.1).collect(),
            Product(f, g) | Quotient(f, g) | Power(f, g) | Convolution(f, g) | Compose(f, g) | Binomial(f, g) => {
                vec![f, g]
            }
            Call(_, f) | Derivative(f) | Integral(f) | Reversion(f) | Factorial(f) | Term(f) => vec![f],
            Iterated(iterated) => {
                let (first, last) = match iterated.range {
                    Range::Between(first, last) => (first, Some(last)),
                    Range::Upwards(first) | Range::Downwards(first) => (first, None),
                };
                [Some(first), last, iterated.weight, Some(iterated.body)].into_iter().flatten().collect()
            }
        }
    }
}

impl Functional {
    /// One of the parts.
    pub fn part(&self, id: PartId) -> &Part {
        &self.parts[id as usize]
    }

    /// For each part, a bit for the level of each index that it depends on.
    pub fn free_indices(&self) -> Vec<u32> {
        let mut free: Vec<u32> = Vec::with_capacity(self.parts.len());
        for part in self.parts.iter() {
            let read = part.operands().iter().fold(0, |read, &operand| read | free[operand as usize]);
            free.push(match *part {
                Part::Index(level) => 1 << level,
                Part::Iterated(iterated) => read & !(1 << iterated.level),
                _ => read,
            });
        }
        free
    }

    /// `root`, and what it reads at any depth.
    pub fn within(&self, root: PartId) -> impl Iterator<Item = (PartId, &Part)> {
        let mut marks = vec![false; root as usize + 1];
        marks[root as usize] = true;
        (0..=root).rev().filter_map(move |id| {
            let part = marks[id as usize].then(|| self.part(id))?;
            part.operands().iter().for_each(|&operand| marks[operand as usize] = true);
            Some((id, part))
        })
    }
}
