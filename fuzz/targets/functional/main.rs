//! A functional equation gives the series that plain iteration does, and passes `--check`.
#![no_main]

mod grammar;

use libfuzzer_sys::arbitrary::Unstructured;
use odeseries::{Ode, Zp};
use odeseries_cli::fuzzing::command;

use grammar::{Formula, P};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut bytes = Unstructured::new(bytes);
    let mut below = |bound| bytes.choose_index(bound).unwrap_or(0);
    let (terms, formula) = (below(16), Formula::draw(&mut below, 3, false));
    let text = formula.equation();
    let solution = Ode::parse(&text).unwrap().solve(&Zp::new(P).unwrap(), terms).unwrap();
    assert_eq!(solution.coefficients(), formula.fixed_point(terms), "{text}");
    command(&["solve", &text, "--check", "-n", &terms.to_string()]).unwrap();
});
