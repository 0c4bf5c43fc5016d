//! The advice of a refusal works: on the fuzzer's equations, following it gives a series or a later refusal.

#[path = "../../fuzz/targets/solve/grammar.rs"]
mod grammar;

use std::process::Command;

use grammar::Case;

const LARGE: u64 = 1_152_921_504_606_846_883;

/// Advice that leaves the user to think, so that no test can follow it.
const OPEN_ENDED: [&str; 11] = [
    "one equation for each",
    "put `y =` before it",
    "expand about another point",
    "change the initial values",
    "change the values",
    "correct them",
    "correct the divisor",
    "divide only by what is not zero",
    "give a finite value",
    "use smaller",
    "remove it",
];

struct Refusal {
    cause: String,
    help: String,
}

fn run(case: &Case, options: &[&str]) -> Result<[String; 2], Refusal> {
    let mut command = Command::new(env!("CARGO_BIN_EXE_odeseries"));
    command.args(["solve", "-n", &case.terms.to_string()]).args(options);
    match case.modulus {
        Some(p) => command.args(["--mod", &p.to_string()]),
        None => command.args(case.floats.then_some("--float")),
    };
    let output = command.args(["--", &case.text]).output().unwrap();
    let [printed, told] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    if output.status.success() {
        return Ok([printed, told]);
    }
    assert_eq!(output.status.code(), Some(1), "{case:?}: {told}");
    let (cause, help) = told.split_once("= help: ").unwrap_or_else(|| panic!("{case:?}: {told}"));
    // A label may tell apart two refusals of one kind, but the quoted text is no part of the cause.
    let lines = cause.lines().filter(|line| !line.starts_with("1 |"));
    let cause = Vec::from_iter(lines.map(|line| line.trim_start_matches([' ', '|', '^']))).join(" ");
    Err(Refusal { cause, help: help.trim().to_owned() })
}

fn between<'a>(text: &'a str, before: &str, after: &str) -> Option<&'a str> {
    Some(text.split_once(before)?.1.split_once(after)?.0)
}

/// Each change that the help proposes, with words that the next refusal may then not have.
fn cures(case: &Case, Refusal { cause, help }: &Refusal) -> Vec<(Case, String)> {
    let with = |statement: &str| Case { text: format!("{}; {statement}", case.text), ..case.clone() };
    let without = |name: &str| {
        let kept = case.text.split("; ").filter(|statement| !statement.starts_with(&format!("{name} =")));
        Vec::from_iter(kept).join("; ")
    };
    let name = |statement: &str| statement.split(" = ").next().unwrap_or_default().to_owned();
    let mut cures = Vec::new();
    if let Some(statement) = between(help, "as in `", "`").or(between(help, "such as `; ", "`")) {
        let banned =
            if cause.contains("is free") { "no power series".into() } else { format!(" {} ", name(statement)) };
        cures.push((with(statement), banned));
    } else if let Some(statements) = help.strip_prefix("add ").filter(|_| cause.contains("choice")) {
        cures.extend(statements.split(" or ").map(|statement| (with(statement), "no power series".into())));
    } else if let Some(statements) = help.strip_suffix(" would fit") {
        let replaced = |statement| Case { text: format!("{}; {statement}", without(&name(statement))), ..case.clone() };
        cures.extend(statements.split(" or ").map(|statement| (replaced(statement), cause.clone())));
    } else if let Some(name) = between(help, "correct ", " or leave it out").or(between(help, "leave ", " out, or use"))
    {
        cures.push((Case { text: without(name), ..case.clone() }, format!(" {name} ")));
    }
    if let Some(terms) = between(help, "ask for at most ", " terms") {
        cures.push((Case { terms: terms.parse().unwrap(), ..case.clone() }, cause.clone()));
    }
    if help.contains("--float") {
        cures.push((Case { modulus: None, floats: true, ..case.clone() }, "does not exist".into()));
    }
    if help.contains("larger prime") || help.contains("a prime that does not divide it") {
        cures.push((Case { modulus: Some(LARGE), ..case.clone() }, "prime that does not divide".into()));
    }
    cures
}

/// Follows the advice for a few steps, and returns how many cures it tried.
fn follow(case: &Case, refusal: &Refusal, steps: usize, faults: &mut Vec<String>) -> usize {
    let (Refusal { cause, help }, cures) = (refusal, cures(case, refusal));
    if cures.is_empty() && !OPEN_ENDED.iter().any(|words| help.contains(words)) {
        faults.push(format!("{case:?}\n  {cause}\n  advice that cannot be followed: {help}"));
    }
    let mut tried = cures.len();
    for (cured, banned) in cures {
        let Err(next) = run(&cured, &[]) else { continue };
        if next.cause == *cause || next.cause.contains(&banned) {
            faults.push(format!("{case:?}\n  {cause}\n  {help}\n  and then: {}", next.cause));
        } else if steps > 1 {
            tried += follow(&cured, &next, steps - 1, faults);
        }
    }
    tried
}

#[test]
fn following_the_advice_leads_on() {
    let cases = std::env::var("ADVICE_CASES").map_or(300, |cases| cases.parse().unwrap());
    let (mut tried, mut faults) = (0, Vec::new());
    for seed in 0..cases {
        let mut random = fastrand::Rng::with_seed(seed as u64);
        let case = Case::draw(&mut |bound| random.usize(..bound));
        let case = Case { terms: case.terms % 40, ..case };
        if let Err(refusal) = run(&case, &[]) {
            tried += follow(&case, &refusal, 3, &mut faults);
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
    assert!(tried > cases / 4, "only {tried} cures were tried");
}

fn rings(text: &str) -> [Case; 3] {
    [(None, false), (Some(998_244_353), false), (None, true)].map(|(modulus, floats)| Case {
        text: text.into(),
        terms: 12,
        modulus,
        floats,
    })
}

#[test]
fn advice_that_once_failed_leads_on() {
    let mut faults = Vec::new();
    for (text, modulus) in [
        ("y' = x; y(0) = 3; y'(0) = 0; y''(0) = 1", Some(2)),
        ("y/(y + tanh(x)) = 0.1; y'(0) = 4", Some(7)),
        ("tan(cos(y')*y' - y) = 0; y(1) = 1/2", Some(7)),
        ("x*y' = 7*y + x*y; y(0) = 0", Some(7)),
        ("z'' = y; 11*y' = z''; y(0) = 1; y'(0) = 3; z(0) = 0; z'(0) = 0; z''(0) = 1", None),
        ("y' = tan(y/x); y(0) = 0", None),
        ("y' = sqrt(y); y(0) = 0", None),
        ("y'^2 = x^300; y(0) = 0", None),
        ("x*y'' - 29*y' + x*y = 0", None),
    ] {
        let case = Case { text: text.into(), terms: 160, modulus, floats: false };
        assert!(follow(&case, &run(&case, &[]).expect_err(text), 3, &mut faults) > 0, "{text}");
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn floats_are_advised_only_if_they_have_the_constant() {
    for text in
        ["y' = log(x - 1); y(0) = 0", "y = asin(2 + x)", "y = sqrt(x - 3)", "y = exp(1) + atanh(3)", "y^2 = x - 3"]
    {
        for case in rings(text) {
            let refusal = run(&case, &[]).expect_err(text);
            assert!(!refusal.help.contains("--float"), "{case:?}: {}", refusal.help);
        }
    }
}

#[test]
fn the_sign_of_a_vanishing_root_is_told_and_checked() {
    for (text, side) in [
        ("y = sqrt(x^4/4 + x^5)", "right"),
        ("y' = sqrt(y); y(0) = 0; y''(0) = 1/2", "right"),
        ("(x*y)' = sin(sqrt(x))/sqrt(x) + x^(1/3)*x^(2/3)", "right"),
        ("y = cos(sqrt(-2*x))", "left"),
    ] {
        for case in rings(text) {
            let [_, told] = run(&case, &["--check"]).unwrap_or_else(|refusal| panic!("{case:?}: {}", refusal.cause));
            assert!(told.contains(&format!("just to the {side}")) && told.contains("satisfies"), "{case:?}: {told}");
        }
    }
}
