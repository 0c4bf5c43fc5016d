//! Files as people write them: with titles, trailing commas and wrapped sums.

use odeseries_compiler::compile;

const PENDULUM: &str = "theta'' = -g*sin(theta)\ntheta(0) = 0\ntheta'(0) = 1";

fn assert_same(text: &str, clean: &str) {
    let plan = |text| compile(text, &["g"]).unwrap_or_else(|error| panic!("{}", error.render(text)));
    assert_eq!(plan(text), plan(clean), "{text}");
}

#[test]
fn a_title_is_skipped() {
    for title in [
        "Tangent numbers\n",
        "Pendulum\n",
        "Pendulum equation:\r\n",
        "Pendulum: ",
        "\u{feff}# notes\n\nA pendulum with friction, and no drive.  # draft\n\n",
        "Example 2.1 (OEIS A000182)\nAiry's equation\n",
        "Lane–Emden and Lotka-Volterra\n",
        "Équation de Painlevé II\n",
        "Sine and cosine\n",
    ] {
        assert_same(&format!("{title}{PENDULUM}"), PENDULUM);
    }
}

#[test]
fn what_may_be_an_equation_is_never_skipped() {
    let clean = compile(PENDULUM, &["g"]).unwrap();
    for line in [
        "theta",
        "θ squared",
        "2theta plus one",
        "gtheta",
        "sin omega",
        "omega x",
        "omega g",
        "omega - alpha",
        "omega'",
        "omega(0)",
        "omega = 1",
        "omega := 1",
        "omega²",
        "u v",
        "12",
    ] {
        assert_ne!(compile(&format!("{line}\n{PENDULUM}"), &["g"]).as_ref(), Ok(&clean), "{line}");
    }
    assert_ne!(compile(&format!("{PENDULUM}\nTangent numbers\n"), &["g"]), Ok(clean));
    assert_same("drag\ndv/dt = drag", "drag = 0; dv/dt = drag");
}

#[test]
fn an_error_below_a_title_keeps_its_place() {
    let text = "Growth\ny' = k*y";
    assert_eq!(&text[compile(text, &[]).unwrap_err().span], "k");
}

#[test]
fn a_trailing_comma_is_nothing() {
    for text in ["y' = y, y(0) = 1,", "y' = y,\ny(0) = 1,\n", "{y' = y, y(0) = 1,},", "y' = y, # rate\ny(0) = 1 , \r\n"]
    {
        assert_same(text, "y' = y; y(0) = 1");
    }
}

#[test]
fn a_leading_operator_continues_a_line_unless_that_is_an_equation() {
    assert_same("y' = 1\n  + x\n\n  - y^2\n  * x\ny(0) = 1", "y' = 1 + x - y^2*x; y(0) = 1");
    assert_same("y''\n- y\n= x", "y'' - y = x");
    assert_same("u' = v\n+ x\n-v' = u", "u' = v + x; -v' = u");
    assert_same("u' = v\n-u + v^2", "u' = v; -u + v^2 = 0");
}
