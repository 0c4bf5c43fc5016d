//! A well-formed equation is refused, or gives a series that passes `--check` and that every method,
//! every length and every ring agrees on.
#![no_main]

mod grammar;

use libfuzzer_sys::arbitrary::{Arbitrary, Unstructured};
use odeseries::{ErrorKind, Method, Ode, Rationals, Ring, Zp};
use odeseries_cli::fuzzing::command;

use grammar::Case;

/// No small constant is a multiple of it, so it is as good as the rationals.
const LARGE: u64 = 1_152_921_504_606_846_883;

impl Arbitrary<'_> for Case {
    fn arbitrary(bytes: &mut Unstructured) -> libfuzzer_sys::arbitrary::Result<Self> {
        Ok(Case::draw(&mut |bound| bytes.choose_index(bound).unwrap_or(0)))
    }
}

/// Some of the cases also go to the slower jobs, which must end, and pass their check if they have one.
fn try_other_job(Case { text, terms, .. }: &Case) {
    let (job, text, options) = match terms % 64 {
        1..=4 => ("solve", text.split(';').next().unwrap_or(text), "--general -n 3 --check"),
        5..=8 => ("solve", &**text, "--algebraic -n 4 --check"),
        9..=12 => ("integrate", &**text, "--to 1/2 --steps 200 --points 3"),
        13 => ("approximate", &**text, "--on 0,1/8 --error 1e-3 --fraction 20"),
        _ => return,
    };
    if let Err(message) = command(&Vec::from_iter([job, text].into_iter().chain(options.split(' ')))) {
        assert!(message.contains("help") && !message.contains("the check failed"), "{message}");
    }
}

libfuzzer_sys::fuzz_target!(|case: Case| {
    try_other_job(&case);
    let (text, terms) = (&case.text, case.terms);
    let options = match case.modulus {
        Some(p) => format!("-n {terms} --mod {p}"),
        None => format!("-n {}{}", terms % 40, if case.floats { " --float" } else { "" }),
    };
    let arguments = Vec::from_iter(["solve", text, "--check"].into_iter().chain(options.split(' ')));
    if let Err(message) = command(&arguments) {
        // In a system of floats, rounding alone can fail the check.
        let is_excused = message.contains("rounding") && text.contains('z');
        assert!(message.contains("help") && (is_excused || !message.contains("the check failed")), "{message}");
    }

    let Ok(ode) = Ode::parse(text) else { return };
    let ring = Zp::new(case.modulus.unwrap_or(LARGE)).unwrap();
    let terms = if case.modulus.is_none() { terms % 40 } else { terms };
    let (solution, exact) =
        (ode.solve_all(&ring, terms), case.modulus.is_none().then(|| ode.solve_all(&Rationals, terms)));
    if let (Ok(_), Some(Err(error))) | (Err(error), Some(Ok(_))) = (&solution, &exact) {
        // Only a root can exist, or be unique, in one of the two rings alone.
        assert!(error.kind() == ErrorKind::Constant || error.to_string().contains("choice"), "{error}");
    }
    let Ok(solution) = solution else { return };
    for method in [Method::Newton, Method::Taylor, Method::Relaxed] {
        match ode.clone().method(method).solve_all(&ring, terms) {
            Ok(other) => assert_eq!(other, solution, "{method:?}"),
            Err(error) => assert!(matches!(error.kind(), ErrorKind::Method | ErrorKind::TooManyTerms), "{error}"),
        }
    }
    let start = |terms: usize| Vec::from_iter(solution.iter().map(|series| series.truncated(terms)));
    assert_eq!(ode.solve_all(&ring, terms / 2), Ok(start(terms / 2)));
    if let Some(Ok(exact)) = exact {
        for (exact, residues) in exact.iter().zip(&solution) {
            let residue = |digits: String| {
                let size = digits
                    .bytes()
                    .filter(u8::is_ascii_digit)
                    .fold(0, |high, digit| ring.add(&ring.mul(&high, &10), &u64::from(digit - b'0')));
                if digits.starts_with('-') { ring.neg(&size) } else { size }
            };
            for (exact, found) in exact.coefficients().iter().zip(residues.coefficients()) {
                assert_eq!(residue(exact.numerator()), ring.mul(found, &residue(exact.denominator())));
            }
        }
    }
});
