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
