//! Any text compiles, or is refused with a cure. Whatever compiles can be shown, and solved or refused.
#![no_main]

use odeseries::{Ode, Value, Zp};
use odeseries_cli::fuzzing::command;
use odeseries_compiler::{Form, syntax};
use odeseries_optimiser::polynomial::Polynomial;

libfuzzer_sys::fuzz_target!(|text: &str| {
    match syntax::parse(text, &["a"]).and_then(|source| Form::new(text, source)).and_then(Form::checked) {
        Ok(plan) => {
            assert!([plan.explain(), plan.dot(), plan.rust()].iter().all(|shown| !shown.is_empty()));
            let ode = Ode::parse_with(text, [("a", Value::from(3))]).expect("it has compiled");
            if let Ok(solution) = ode.solve_all(&Zp::new(998_244_353).unwrap(), 4) {
                assert!(solution.iter().all(|series| series.len() == 4));
            }
        }
        Err(diagnostic) => {
            assert!(diagnostic.help.is_some() && diagnostic.span.end <= text.len(), "{}", diagnostic.render(text));
            let _ = command(&["explain", "--", text]);
        }
    }
    if let Err(diagnostic) = Polynomial::read(text) {
        assert!(diagnostic.render(text).contains("help:"));
    }
});
