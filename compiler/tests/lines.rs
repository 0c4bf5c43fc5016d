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

#[test]
fn what_other_systems_put_around_an_equation_is_dropped() {
    let (tangent, catalan) = ("y' = 1 + y^2; y(0) = 0", "A = 1 + x*A^2");
    for (text, clean) in [
        ("DSolve[{y'[x] == 1 + y[x]^2, y[0] == 0}, y[x], x]", tangent),
        ("sol = DSolveValue[y'[x] == 1 + y[x]^2 && y[0] == 0, y, x];", tangent),
        ("eqn = y'[x] == 1 + y[x]^2; ic = y[0] == 0", tangent),
        ("dsolve({diff(y(x), x) = 1 + y(x)^2,\n y(0) = 0}, y(x), type = series);", tangent),
        ("ode := diff(y(x), x) = 1 + y(x)^2:\nics := y(0) = 0:", tangent),
        ("G.f. A(x) satisfies: A(x) = 1 + x*A(x)^2.", catalan),
        ("G.f.: A(x) satisfies A(x) = 1 + x*A(x)^2. - _N. N. Other_, Jan 01 2020", catalan),
        ("O.g.f. satisfies the functional equation A(x) = 1 + A(x)^2*x. - _Other_", catalan),
        ("G.f.: A(x) = 1 + x*A(x)^2", catalan),
        ("E.g.f. A(x) satisfies A'(x) - A(x), A(0) = 1.", "A' = A; A(0) = 1"),
        ("G.f.: x/(1 - x - x^2).", "gf = x/(1 - x - x^2)"),
        ("G.f.: x*C(x), where C(x) = 1 + x*C(x)^2.", "gf = x*C; C = 1 + x*C^2"),
        ("y := 1 + x*y^2", "y = 1 + x*y^2"),
        ("ÿ = -y; y(0) = 0; ẏ(0) = 1", "y'' = -y; y(0) = 0; y'(0) = 1"),
        ("θ\u{308} = -θ; θ(0) = 0; θ\u{307}(0) = 1", "θ'' = -θ; θ(0) = 0; θ'(0) = 1"),
        ("ẋ = y, ẏ = -x", "x' = y, y' = -x"),
    ] {
        assert_same(text, clean);
    }
    for text in
        ["G.f.: x*A(x)", "G.f. satisfies: 1 + x", "y = x = 1 + x", "dsolve()", "2*DSolve[y' == y, y, x]", "1/(1 - x)"]
    {
        assert!(compile(text, &[]).is_err(), "{text}");
    }
}
