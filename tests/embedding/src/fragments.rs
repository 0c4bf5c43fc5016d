//! The user's own macros, which pass on each kind of fragment.

use series::Ode;

/// Reaches `ode!` through this crate's re-export, as it would from a crate that lacks the dependency.
#[macro_export]
macro_rules! from_one {
    ($($equation:tt)*) => {
        $crate::equation!($($equation)*).initial([1])
    };
}

macro_rules! literals {
    ($text:literal) => { series::ode!($text) };
    ($rate:literal, $start:literal) => { series::ode!(D(y) = $rate^2*y/2; y(0) = $start) };
}

macro_rules! expressions {
    ($text:expr) => { series::ode!($text) };
    ($equation:expr; $value:expr) => { series::ode!($equation; $value) };
    ($left:expr, $half:expr, $at:expr) => { series::ode!($left = 2*$half; $at = 1) };
}

macro_rules! names {
    ($y:ident($x:ident), $rate:ident = $value:expr) => {
        series::ode!(diff($y($x), $x) = $rate*$y($x); $y(0) = 1, $rate = $value)
    };
}

macro_rules! twice_removed {
    ($text:expr) => {
        expressions!($text)
    };
}

/// Each is `exp(2*x)`.
#[must_use]
pub fn doublings() -> Vec<Ode> {
    let rate = 2;
    vec![
        literals!("y' = 2*y; y(0) = 1"),
        literals!(-2, 1),
        expressions!("y' = 2*y; y(0) = 1"),
        expressions!(dy / dx = 2 * y; y(0) = 1),
        expressions!(dy / dx, 3 * y - 2 * y, y(0)),
        twice_removed!("y' = 2*y; y(0) = 1"),
        names!(u(t), rate = rate),
        from_one!(dy / dx = 2 * y),
        from_one!("y' = k*y", k = rate),
    ]
}
