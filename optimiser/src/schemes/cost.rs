//! The measures of a scheme.

use std::collections::HashSet;

use super::{Operation, Rule, Scheme};

/// What to minimise.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cost {
    /// Products, of which a repeated one counts once.
    Products,
    /// Like `Products`, but a product by a scalar is free.
    NonScalarProducts,
    /// The time to the result on unboundedly many processors.
    Latency {
        /// The time of a sum.
        add: u16,
        /// The time of a product.
        multiply: u16,
    },
}

impl Cost {
    /// The cost of `scheme`, which follows `rule`.
    pub fn of<R: Rule>(self, rule: &R, scheme: &Scheme<R::Expression>) -> u64 {
        self.of_unpaid(rule, scheme, &mut HashSet::new())
    }

    fn of_unpaid<'a, R: Rule>(
        self,
        rule: &R,
        scheme: &'a Scheme<R::Expression>,
        paid: &mut HashSet<&'a Scheme<R::Expression>>,
    ) -> u64 {
        let Some((operation, [a, b])) = &scheme.last else { return 0 };
        if self.is_count() && !paid.insert(scheme) {
            return 0;
        }
        let scalar = rule.is_scalar(a.expression) || rule.is_scalar(b.expression);
        self.weight(*operation, scalar) + self.join(self.of_unpaid(rule, a, paid), self.of_unpaid(rule, b, paid))
    }

    /// Whether it adds up over operations, so that sharing lowers it.
    pub(super) fn is_count(self) -> bool {
        !matches!(self, Self::Latency { .. })
    }

    /// The cost of one operation.
    pub(super) fn weight(self, operation: Operation, scalar: bool) -> u64 {
        match (self, operation) {
            (Self::Latency { add, .. }, Operation::Add) => add.into(),
            (Self::Latency { multiply, .. }, Operation::Multiply) => multiply.into(),
            (_, Operation::Add) => 0,
            (Self::Products, Operation::Multiply) => 1,
            (Self::NonScalarProducts, Operation::Multiply) => (!scalar).into(),
        }
    }

    /// The cost of having both operands.
    pub(super) fn join(self, a: u64, b: u64) -> u64 {
        if self.is_count() { a + b } else { a.max(b) }
    }
}
