//! The reciprocals of the circular and hyperbolic functions.

use crate::dag::{Dag, NodeId, ONE};

/// A name, a dividend unless that is 1, and a divisor.
///
/// `cot` is not `1/tan`: the poles of `tan` would cancel in exact arithmetic alone.
const QUOTIENTS: [(&str, Option<&str>, &str); 6] = [
    ("sec", None, "cos"),
    ("csc", None, "sin"),
    ("cot", Some("cos"), "sin"),
    ("sech", None, "cosh"),
    ("csch", None, "sinh"),
    ("coth", Some("cosh"), "sinh"),
];

pub(super) fn names() -> impl Iterator<Item = &'static str> {
    QUOTIENTS.into_iter().map(|(name, ..)| name)
}

/// Whether the function of this name has a pole at 0.
pub(crate) fn has_pole_at_zero(name: &str) -> bool {
    QUOTIENTS.iter().any(|&(known, _, divisor)| known == name && divisor.starts_with("sin"))
}

/// The functions above and below the bar, if it is one of these.
pub(crate) fn as_quotient(name: &str) -> Option<(Option<&'static str>, &'static str)> {
    QUOTIENTS.into_iter().find(|&(known, ..)| known == name).map(|(_, dividend, divisor)| (dividend, divisor))
}

/// The function at `u` as a quotient, if it is one of these.
pub(crate) fn quotient(dag: &mut Dag, name: &str, u: NodeId) -> Option<NodeId> {
    let (dividend, divisor) = as_quotient(name)?;
    let (dividend, divisor) = (dividend.map_or(ONE, |dividend| dag.call(dividend, u)), dag.call(divisor, u));
    Some(dag.quotient(dividend, divisor))
}
