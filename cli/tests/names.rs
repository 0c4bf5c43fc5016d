//! A user's names stay text in every language that the command writes.

use std::fs;
use std::path::Path;
use std::process::Command;

/// Keywords, macros and generated names of JSON, LaTeX, DOT, XML, C and Rust, and letters beyond ASCII.
const NAMES: &str = "fn self Self crate _ int double return NULL linux main polynomial t1 t_1 x x_1 node graph edge \
                     digraph label n1 s2 null input end frac O amp script θ Δ θ_1 é ж 名";

fn output(directory: &Path, arguments: &[&str]) -> String {
    let output = Command::new(env!("CARGO_BIN_EXE_odeseries")).current_dir(directory).args(arguments).output().unwrap();
    assert!(output.status.success(), "{arguments:?}: {}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

/// Each name as an unknown, with the next one as its variable.
fn equations() -> impl Iterator<Item = (&'static str, &'static str, String)> {
    let pairs = NAMES.split_whitespace().zip(NAMES.split_whitespace().cycle().skip(1));
    pairs.map(|(y, x)| (y, x, format!("{y}'({x}) = {x} + {y}^2; {y}(0) = 1")))
}

#[test]
fn json_and_svg_give_the_names_back() {
    let directory = tempfile::tempdir().unwrap();
    for (unknown, variable, equation) in equations() {
        let json = output(directory.path(), &["solve", &equation, "--format", "json", "--plot", "plot.svg"]);
        let json: serde_json::Value = serde_json::from_str(&json).unwrap();
        assert_eq!([&json["unknowns"][0]["name"], &json["variable"]], [unknown, variable]);
        let svg = fs::read_to_string(directory.path().join("plot.svg")).unwrap();
        let svg = roxmltree::Document::parse(&svg).unwrap();
        let is_shown = |name| svg.descendants().any(|node| node.text().map(str::trim) == Some(name));
        assert!(is_shown(unknown) && is_shown(variable), "{equation}");
    }
}

#[test]
fn latex_has_only_its_own_commands_and_reads_back() {
    let directory = tempfile::tempdir().unwrap();
    let solve = |arguments: &[&str]| output(directory.path(), &[&["solve", "-n", "4"], arguments].concat());
    for (_, _, equation) in equations() {
        let latex = solve(&[&equation, "--format", "latex"]);
        let commands = ["frac{", "left(", "right)", "mathit{", "textit{", "_", "theta", "Delta"];
        assert!(latex.split('\\').skip(1).all(|rest| commands.iter().any(|known| rest.starts_with(known))), "{latex}");
        assert!(!latex.replace("\\_", "").contains('_'), "{latex}");
        assert!(latex.char_indices().all(|(at, c)| c.is_ascii() || latex[..at].ends_with("\\textit{")), "{latex}");
        for file in [latex, solve(&[&equation])] {
            fs::write(directory.path().join("terms"), file).unwrap();
            assert_eq!(solve(&["y = f", "--set", "f=@terms", "--format", "list"]), "1\n1\n3/2\n4/3\n", "{equation}");
        }
    }
}

#[test]
fn dot_has_names_only_within_quotes() {
    let unquoted = |equation: &str| {
        let dot = output(Path::new("."), &["explain", equation, "--format", "dot"]);
        dot.split('"').step_by(2).collect::<String>()
    };
    // The first is drawn as Newton's iteration, and the second as a graph.
    for pattern in ["Y'(X) = X + Y^2; Y(0) = 1", "Y''(X) = X + Y^2; Y(0) = 1; Y'(0) = 0"] {
        let plain = unquoted(pattern);
        for (unknown, variable, _) in equations() {
            assert_eq!(unquoted(&pattern.replace('Y', unknown).replace('X', variable)), plain, "{unknown}");
        }
    }
}

#[test]
fn dot_breaks_a_label_that_graphviz_would_reject() {
    let name = "y".repeat(17_000);
    let dot = output(Path::new("."), &["explain", &format!("{name} = x"), "--format", "dot"]);
    assert!(dot.split("\\n").all(|run| run.len() < 16_384) && dot.replace("\\n", "").contains(&name));
}

/// A polynomial in all the names, and its value where they are 1, 2, 3 and so on.
fn polynomial() -> (String, Vec<String>, usize) {
    let names = Vec::from_iter(NAMES.split_whitespace());
    let terms = Vec::from_iter(names.windows(2).map(|pair| format!("{}*{}^2", pair[0], pair[1])));
    let value = (1..names.len()).map(|k| k * (k + 1) * (k + 1)).sum();
    (terms.join(" + "), (1..=names.len()).map(|k| format!("{k}.0")).collect(), value)
}

#[test]
fn optimised_functions_compile_and_give_the_value() {
    let directory = tempfile::tempdir().unwrap();
    let (directory, (text, arguments, value)) = (directory.path(), polynomial());
    let (input, arguments) = ("fn main() {} & 'é'.txt", arguments.join(", "));
    fs::write(directory.join(input), text).unwrap();
    let rust = format!("fn main() {{ print!(\"{{}}\", polynomial(&[{arguments}])) }}");
    let c = format!(
        "#include <stdio.h>\nint main(void) {{ double x[] = {{{arguments}}}; printf(\"%.0f\", polynomial(x)); }}\n"
    );
    for (format, source, compiler, strict, main) in
        [("rust", "p.rs", "rustc", "-Dwarnings", rust), ("c", "p.c", "cc", "-Werror", c)]
    {
        if compiler == "cc" && Command::new(compiler).arg("--version").output().is_err() {
            continue;
        }
        let function = output(directory, &["optimize", "-f", input, "--steps", "1000", "--format", format]);
        fs::write(directory.join(source), function + &main).unwrap();
        assert!(
            Command::new(compiler)
                .current_dir(directory)
                .args([source, strict, "-o", "p.exe"])
                .status()
                .unwrap()
                .success()
        );
        assert_eq!(Command::new(directory.join("p.exe")).output().unwrap().stdout, value.to_string().as_bytes());
    }
}

#[test]
fn a_label_in_a_plan_is_never_a_name() {
    let mut command = Command::new(env!("CARGO_BIN_EXE_odeseries"));
    let output = command.args(["explain", "s2' = x + s2^2; s2(0) = 1"]).output().unwrap();
    let plan = String::from_utf8(output.stdout).unwrap();
    assert!(plan.contains("s#2 = ") && !plan.contains(" s2 = "), "{plan}");
}
