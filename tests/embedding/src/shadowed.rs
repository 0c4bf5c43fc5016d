//! A module with no prelude, in which every name that the expansion uses means something else.

#![no_implicit_prelude]
#![allow(dead_code, non_camel_case_types, non_upper_case_globals, reason = "these items exist only to be in the way")]

mod core {}
mod odeseries {}
mod std {}

struct Borrowed;
struct Condition;
struct From;
struct Function;
struct Node;
struct None;
struct Option;
struct Program;
struct Some;
struct Step;
struct Term;
struct Value;
struct Window;
struct compiled;

const DY: i8 = 0;
const PROGRAM: i8 = 1;
const Y: i8 = 2;
const newton: i8 = 3;
const w: i8 = 4;

/// Each is `exp(2*x)`, about its own point.
pub fn doublings() -> [::series::Ode; 4] {
    [
        ::series::ode!("y' = 2*y; y(0) = 1"),
        ::series::ode!("y' = a*b*y; y(1) = 1", a = w - newton, b = Y * PROGRAM),
        ::series::ode!("y' = 2*exp(log(y)); y(0) = 1"),
        ::series::ode!("y'' = 4*y; y(0) = 1; y'(0) = 2"),
    ]
}
