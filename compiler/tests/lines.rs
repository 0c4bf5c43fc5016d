//! Files as people write them: with titles, trailing commas and wrapped sums, or as scripts for other systems.

use odeseries_compiler::syntax::{limits, parse, parse_defining};
use odeseries_compiler::{compile, compile_source};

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

/// The message and the help.
fn refusal(text: &str) -> String {
    let error = parse(text, &["g"]).expect_err(text);
    format!("{}: {}", error.message, error.help.unwrap())
}

const SINE: &str = "y'' = -y; y(0) = 0; y'(0) = 1";

#[test]
fn sympy_is_read() {
    for text in [
        "Eq(Derivative(y(x), (x, 2)), -y(x)); y(0) = 0; y'(0) = 1",
        "[Eq(Derivative(y(x), x, x), -y(x)), Eq(y(0), 0), Eq(Subs(Derivative(y(x), x), x, 0), 1)]",
        "dsolve(Eq(y(x).diff(x, 2), -y(x)), y(x), ics={y(0): 0, y(x).diff(x).subs(x, 0): 1})",
        "sp.dsolve(sp.Eq(y(x).diff(x).diff(x), -y(x)), func=y(x), hint='best', x0=0,\n ics={y(0): S.Zero, sp.diff(y(x), x).subs({x: 0}): S(1)})",
        "from sympy import *\nx, t = symbols('x t', real=True)\ny = Function(\"y\")\neq = Eq(y(x).diff(x, x), -y(x))\n\
         ics = {y(0): 0, y(x).diff(x).subs(x, 0): 1}\nsol = dsolve(eq, y(x), ics=ics)\nprint(sol.rhs)",
        ">>> import sympy as s\n>>> x = s.Symbol('x')\n>>> y = s.Function('y')(x)\n>>> v = y.diff(x)\n\
         >>> print(s.dsolve(s.Eq(v.diff(x), -y), y,\n...   ics={y.subs(x, 0): 0, v.subs(x, 0): 1}))",
    ] {
        assert_same(text, SINE);
    }
    for (text, clean) in [
        ("y' = Rational(1, 2)**2*y + E**x", "y' = (1/2)^2*y + exp(x)"),
        ("y' = S(1)/2 + S.Half*y + Integer(3)*x + S('1/3')*y^2", "y' = 1/2 + (1/2)*y + 3*x + (1/3)*y^2"),
        ("(x*y(x)).diff(x) - sin(x).diff(x)", "(x*y)' - sin(x)'"),
        ("eq = y(x).diff(x) - y(x)", "y' - y"),
        ("k = 3\neq = y(x).diff(x) - k*y(x)\ndsolve(eq)", "y' - 3*y"),
        (
            "dsolve([Eq(S(t).diff(t), -E(t)), Eq(E(t).diff(t), S(t))], ics={S(0): 1, E(0): 2})",
            "S'(t) = -E; E' = S; S(0) = 1; E(0) = 2",
        ),
        ("dS/dt = t; S(1) = 2", "S' = t; S(1) = 2"),
    ] {
        assert_same(text, clean);
    }
}

#[test]
fn maxima_maple_and_mathematica_are_read() {
    for text in [
        "eq: 'diff(y,x,2) = -y$ sol: ode2(eq, y, x)$ ic2(sol, x=0, y=0, 'diff(y,x)=1);",
        "(%i1) depends(y, x)$ /* a spring */\n(%i2) ode: diff(y,x,2) = -y;\n(%i3) ode2(%, y, x);\n(%i4) ic2(%o3, x=0, y=0, diff(y,x)=1);",
        "ic2(ode2('diff(y,x,2) = -y, y, x), x=0, y=0, 'diff(y,x)=1)",
        "eqn: 'diff(y(x),x,2) = -y(x)$ atvalue(y(x), x=0, 0)$ atvalue('diff(y(x),x), x=0, 1)$ desolve(eqn, y(x));",
        "'diff(y(x),x,2) = -y(x); y(0) = 0; at('diff(y(x),x), x=0) = 1",
        "> restart;\n> with(DEtools): with(plots):\n> ode := diff(y(x), x$2) = -y(x):\n> ics := y(0)=0, D(y)(0)=1:\n\
         > sol := dsolve({ode, ics}, y(x), type=series);\n> convert(rhs(sol), polynom);",
        "restart: Order := 8: n := 2: de := diff(y(x), x$n) = -y(x): ic1 := y(0)=0: ic2 := D(y)(0)=1: dsolve({de} union {ic1, ic2}, y(x), 'series', x=0);",
        "dsolve(y'' = -y, [y(0) = 0, y'(0) = 1])",
        "In[1]:= k = 1; (* a spring *) eqn = y''[x] == -y[x] k; NDSolve[{eqn, y[0] == 0, y'[0] == 1}, y, {x, 0, 9}, MaxSteps -> 99]",
    ] {
        assert_same(text, SINE);
    }
    assert_same("'diff(y,x) = %e^-x*sin(%pi*y)", "y' = exp(-x)*sin(pi*y)");
    assert_same(
        "a := 1/2; ode := diff(y(x), x) - a*y(x); dsolve({ode, y(a) = 1}, y(x), series, x = 0.5)",
        "y' - (1/2)*y; y(1/2) = 1",
    );
    assert_same("ode := diff(y(x), x) - y(x); ic := y(0) = 1;", "y' - y; y(0) = 1");
    assert_same("z = y^2; dsolve({y' = y}, {y, z}, [separable])", "z = y^2; y' = y");
    assert_same("z = y^2; dsolve(y' = y)", "z = y^2; y' = y");
    assert_same("DSolve[y' == y, y, t]", "y'(t) = y");
    assert_eq!(parse("DSolveValue[{u' == v, v' == -u}, v, x]", &[]).unwrap().unknowns, ["v", "u"]);
    assert_eq!(parse("a := 2; y' = a*y", &[]).unwrap().unknowns, ["a", "y"]);
}

#[test]
fn a_call_gives_its_point_and_its_order() {
    for (text, point, terms) in [
        ("dsolve(diff(y(x), x) = y(x), y(x), series, x = 1)", "1", None),
        ("Order := 6; dsolve(y' = y, y(x), series, x = -1/2)", "-1/2", Some(6)),
        ("N = 7\ndsolve(y(x).diff(x) - y(x), x0=Rational(1, 3), n=N)", "Rational(1, 3)", Some(7)),
        ("AsymptoticDSolveValue[y'[x] == y[x], y[x], {x, 2, 5}]", "2", Some(6)),
        ("AsymptoticDSolveValue[y'[x] == y[x], y[x], x -> g]", "g", None),
    ] {
        let source = parse(text, &["g"]).unwrap();
        assert_eq!(&text[source.expressions[source.point.unwrap()].1.clone()], point);
        assert_eq!(source.length.map(|length| length.terms), terms, "{text}");
        assert!(compile(text, &["g"]).unwrap().point.is_some(), "{text}");
    }
}

#[test]
fn what_bears_on_the_answer_is_never_skipped() {
    for (text, cause) in [
        ("dsolve({y' = y, y(0) = 1}, y(x), series, x = 1)", "not that of the initial values"),
        ("dsolve(y(x).diff(x) - y(x), ics={y(1): 1}, x0=0)", "not that of the initial values"),
        ("dsolve(y' = y, y(x), series, x = infinity)", "about infinity"),
        ("dsolve(y' = y, y(x), series, x = x)", "must be a constant"),
        ("dsolve(y' = g*y, y(x), g = 2)", "not understood"),
        ("dsolve(y' = y, y(x), series, wobble)", "not understood"),
        ("dsolve(y' = y, y(x), 'x = 1')", "not understood"),
        ("dsolve(y' = y, y(x), n = 1/2)", "whole number"),
        ("dsolve(y' = y, w(x))", "not an unknown"),
        ("DSolve[y'[x] == y[x], y[x], t]", "both `x` and `t`"),
        ("DSolve[y'[x] == y[x], y[x], x, Assumptions -> g == 1]", "not understood"),
        ("DSolveValue[y'[x] == y[x], y[x]^2, x]", "only an unknown"),
        ("ode2('diff(y,x,2) = y, y, x); bc2(%, x=0, y=1, x=1, y=2)", "two points"),
        ("sol := dsolve(y' = y); eval(sol, x = 1)", "earlier result"),
        ("eq = Eq(y(x).diff(x), k*y(x)); dsolve(eq.subs(k, 2))", "stands for an equation"),
        ("(y(x).diff(x) - g*y(x)).subs(g, 2)", "can be substituted for"),
        ("k := 1; k := 2; dsolve(y' = k*y)", "assigned twice"),
        ("p := q + 1; q := p + 1; dsolve(y' = p*y)", "through itself"),
        ("x, E = symbols('x E')\ny(x).diff(x) - E*y(x)", "undeclared name `E`"),
        ("y' = x*y; y(a) = 1", "the point `a` has no value"),
        ("y' = x*y; y(t) = 1", "the point `t` has no value"),
        ("y'' = y; y(x0) = c; y'(x0) = 1", "the point `x0` has no value"),
        ("y' = x*y; y(a + 1) = 1", "the point `a` has no value"),
        ("y' != y", "only equations"),
        ("y^2 = 1 + x; y(a) = 1", "the point `a` has no value"),
        ("ic1(ode2('diff(y,x) = y, y, x), x=a, y=1)", "the point `a` has no value"),
    ] {
        assert!(refusal(text).contains(cause), "{text}: {}", refusal(text));
    }
    for text in ["y(t) = 1", "u(s) = 2; y' = u*y", "y(s) = s^2; w = y'", "u'(r) = v; v'(r) = -u"] {
        assert!(parse(text, &[]).is_ok(), "{text}");
    }
}

#[test]
fn an_unknown_function_is_called_one() {
    for text in [
        "y' = frobnicate(y)",
        "y' = erf(x)",
        "y = Gamma(x)",
        "y^2 = abs(y) + x",
        "y'(t) = erf(x)",
        "y' = besselj(0, x)",
        "y' = f(y)",
        "y' = y; y(0) = zeta(3)",
    ] {
        assert!(
            refusal(text).starts_with("unknown function") && !refusal(text).contains("parameter"),
            "{}",
            refusal(text)
        );
    }
}

#[test]
fn factorials_and_first_terms_are_numbers() {
    assert_same("y = x^2/2! + 2^3!*x^3 + (1 + 2)!^2 + factorial(0)*x", "y = x^2/2 + 2^6*x^3 + 6^2 + 1*x");
    assert_same("y = 25!", "y = 15511210043330985984000000");
    assert!(parse("y = 1000!", &[]).is_ok());
    for text in ["y = 1001!", "y = x!", "y = g!", "y = (1/2)!", "y = (-1)!", "y = 5!!"] {
        assert!(refusal(text).contains("factorial"), "{text}");
    }
    let values = "A'' = A; A(0) = 2; A'(0) = -1; A''(0) = 2";
    assert_same("G.f. satisfies A''(x) = A(x), starting with [2, -1, 1].", values);
    assert_same("E.g.f. satisfies A''(x) = A(x) starting 2,-1,2, ... . - _Other_", values);
}

#[test]
fn a_defined_name_is_an_order_in_every_notation() {
    let plan = |text: &str, definitions: &[_]| {
        let source = parse_defining(text, &[], definitions).unwrap_or_else(|error| panic!("{}", error.render(text)));
        compile_source(text, source, true).unwrap().0
    };
    for derivative in [
        "diff(y, x, n)",
        "diff(y(x), x$n)",
        "diff(y, x, x$(n - 1))",
        "D[y[x], {x, n}]",
        "Derivative[n][y][x]",
        "Derivative(y(x), (x, n))",
        "y(x).diff(x, 2*n - 3)",
        "(D@@n)(y)(x)",
        "d^ny/dx^n",
        "dⁿy/dxⁿ",
        r"\frac{d^{n} y}{dx^{n}}",
        "y^{(n)}",
        "y⁽ⁿ⁾",
    ] {
        assert_eq!(plan(&format!("{derivative} = y"), &[("n", "3")]), plan("y''' = y", &[]), "{derivative}");
    }
    assert_eq!(plan("y' = x^{(n)} + y^(n); y^(n-3)(0) = 1", &[("n", "3")]), plan("y' = x^3 + y^3; y(0) = 1", &[]));
    for text in ["diff(y, x, g) = y", "d^n y/dx^n = y", "Derivative[n][y][x] == y", "diff(y, x, 1/2) = y"] {
        assert!(refusal(text).contains("not a known natural number"), "{text}");
    }
}

#[test]
fn a_script_is_bounded_in_depth_and_size() {
    let chain = |links, value: &str| {
        let assignments: String =
            (0..links).map(|k| format!("k{} := {};", k + 1, value.replace('K', &format!("k{k}")))).collect();
        format!("k0 := 1; {assignments} dsolve(y' = k{links})")
    };
    assert!(parse(&chain(limits::NESTING - 10, "K + 1"), &[]).is_ok());
    assert!(refusal(&chain(10_000, "K + 1")).contains("more than 200"));
    assert!(refusal(&chain(100, "K + K")).contains("too long"));
    assert!(refusal(&chain(100, "(((K)))")).contains("nesting"));
    assert!(parse(&format!("(x*y(x)){}", ".diff(x, 0)".repeat(20_000)), &[]).is_ok());
}
