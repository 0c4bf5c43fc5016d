//! The parsed text, with every name resolved.

/// A range of bytes in the text as the user gave it.
pub type Span = std::ops::Range<usize>;

/// An index into [`Source::expressions`].
pub type ExpressionId = usize;

/// Equations and initial values as they were written: nothing is folded or shared.
#[derive(Clone, Debug, PartialEq)]
pub struct Source {
    /// Every subexpression, after its operands, so that no pass needs recursion.
    pub expressions: Vec<(Expression, Span)>,
    /// The name of the independent variable.
    pub variable: String,
    /// The unknowns, the one that `solve` returns first.
    pub unknowns: Vec<String>,
    /// The declared parameters, in the order of their declaration.
    pub parameters: Vec<String>,
    /// At least one equation.
    pub equations: Vec<Equation>,
    /// The initial values, all at [`Source::point`].
    pub conditions: Vec<Condition>,
    /// The expansion point, free of the variable and the unknowns; zero if absent.
    pub point: Option<ExpressionId>,
    /// The number of terms that a pasted script asks for.
    pub length: Option<Length>,
    /// Present if the equation is a recurrence.
    pub sequence: Option<Sequence>,
    /// Each name before a bracket that is read as a factor, though it could be composed.
    pub factors: Vec<Span>,
    /// For each statement `y ~ 1/x^2`, the unknown and the term.
    pub leading: Vec<(usize, ExpressionId)>,
    /// How many of the last parameters are known to be numbers, and so can stand within a derivative.
    pub symbols: usize,
}

impl Source {
    /// The sum of the unknowns' orders.
    pub fn order(&self) -> usize {
        let mut orders = vec![0; self.unknowns.len()];
        for (expression, _) in &self.expressions {
            if let Expression::Unknown { index, order } = *expression {
                orders[index] = orders[index].max(order);
            }
        }
        orders.iter().sum()
    }

    /// Whether it has anything that a differential equation has not.
    pub fn is_functional(&self) -> bool {
        self.expressions.iter().any(|(expression, _)| matches!(expression, Expression::Operation(..)))
    }
}

/// What only a recurrence has.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Sequence {
    /// The name of its index, which has level 0.
    pub index: String,
    /// The least index for which it is said to hold.
    pub first: Option<i64>,
    /// The index and the value of each term that is given.
    pub terms: Vec<(i64, ExpressionId)>,
}

/// The number of terms in `Order := 6`, `n=6` or `{x, 0, 5}`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Length {
    /// How many.
    pub terms: usize,
    /// False for a call that holds the whole problem in the plain language. Programs rely on the
    /// command's usual number of terms for those.
    pub binding: bool,
}

/// One subexpression.
#[derive(Clone, Debug, PartialEq)]
pub enum Expression {
    /// The exact number `digits × 10^exponent`.
    Number {
        /// Decimal digits, as many as the user typed.
        digits: String,
        /// The power of ten.
        exponent: i32,
    },
    /// The independent variable.
    Variable,
    /// An index into [`Source::parameters`].
    Parameter(usize),
    /// A derivative of an unknown, or for order 0 the unknown itself.
    Unknown {
        /// An index into [`Source::unknowns`].
        index: usize,
        /// How many times it is differentiated.
        order: usize,
    },
    /// A sum of terms, each with `true` if it is subtracted.
    Sum(Vec<(bool, ExpressionId)>),
    /// A product.
    Product(ExpressionId, ExpressionId),
    /// A dividend and a divisor.
    Quotient(ExpressionId, ExpressionId),
    /// A base and an exponent.
    Power(ExpressionId, ExpressionId),
    /// An elementary function, by the name of its rule, and its argument.
    Call(&'static str, ExpressionId),
    /// The derivative of a subexpression that is not a bare unknown, as in `(x*y')'`.
    Derivative(ExpressionId),
    /// What only a functional equation or a recurrence has, and its operands.
    Operation(Operator, Vec<ExpressionId>),
}

/// An operation beyond those of differential equations. A level counts the names that are bound further out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Operator {
    /// The index of this level.
    Index(u32),
    /// The variable of the [`Operator::Definite`] of this level.
    Dummy(u32),
    /// Of `f` and `g`: `f(g)`.
    Compose,
    /// Of an integrand and the variable: the integral from the expansion point.
    Integral,
    /// Of an upper limit and an integrand in the dummy of this level: the same.
    Definite(u32),
    /// The inverse under composition.
    Reversion,
    /// A factorial that depends on an index.
    Factorial,
    /// A binomial coefficient.
    Binomial,
    /// The term of the unknown sequence at an index.
    Term,
    /// Of its finite limits and its body: a sum or a product.
    Iterated {
        /// Whether it multiplies.
        is_product: bool,
        /// The level of its index.
        level: u32,
        /// Whether its one limit is the upper one.
        descends: bool,
    },
}

impl Expression {
    /// The subexpressions that it reads.
    pub fn operands(&self) -> Vec<ExpressionId> {
        match *self {
            Expression::Sum(ref terms) => terms.iter().map(|term| term.1).collect(),
            Expression::Product(f, g) | Expression::Quotient(f, g) | Expression::Power(f, g) => vec![f, g],
            Expression::Call(_, f) | Expression::Derivative(f) => vec![f],
            Expression::Operation(_, ref operands) => operands.clone(),
            _ => Vec::new(),
        }
    }
}

/// `left = right`.
#[derive(Clone, Debug, PartialEq)]
pub struct Equation {
    /// The left side.
    pub left: ExpressionId,
    /// The right side; zero if absent.
    pub right: Option<ExpressionId>,
    /// The whole statement.
    pub span: Span,
}

/// An initial value, such as `y'(0) = 1`.
#[derive(Clone, Debug, PartialEq)]
pub struct Condition {
    /// An index into [`Source::unknowns`].
    pub unknown: usize,
    /// Which derivative is given.
    pub order: usize,
    /// The value, free of the variable and the unknowns.
    pub value: ExpressionId,
    /// The whole statement.
    pub span: Span,
}
