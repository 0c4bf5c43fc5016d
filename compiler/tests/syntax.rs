//! The equation language, through `syntax::parse`.

use odeseries_compiler::syntax::{Expression, ExpressionId, Source, limits, parse};

fn show(source: &Source, id: ExpressionId) -> String {
    let show = |id| show(source, id);
    match &source.expressions[id].0 {
        Expression::Number { digits, exponent: 0 } => digits.clone(),
        Expression::Number { digits, exponent } => format!("{digits}e{exponent}"),
        Expression::Variable => "X".into(),
        Expression::Parameter(index) => source.parameters[*index].clone(),
        Expression::Unknown { index, order } => format!("u{index}{}", "'".repeat(*order)),
        Expression::Sum(terms) => {
            let term = |&(negative, id): &(bool, _)| [if negative { "-" } else { "+" }, &show(id)].concat();
            format!("({})", terms.iter().map(term).collect::<String>())
        }
        Expression::Product(a, b) => format!("({}*{})", show(*a), show(*b)),
        Expression::Quotient(a, b) => format!("({}/{})", show(*a), show(*b)),
        Expression::Power(a, b) => format!("({}^{})", show(*a), show(*b)),
        Expression::Call(name, a) => format!("{name}[{}]", show(*a)),
        Expression::Operation(operator, _) => format!("{operator:?}"),
        Expression::Derivative(a) => format!("D[{}]", show(*a)),
    }
}

fn parsed(text: &str) -> Source {
    parse(text, &["a", "b", "ab2", "alpha"]).unwrap_or_else(|error| panic!("{}", error.render(text)))
}

/// The statements, fully bracketed and free of the user's names.
fn shape(text: &str) -> String {
    let source = parsed(text);
    let or_zero = |id: Option<_>| id.map_or("0".into(), |id| show(&source, id));
    let equations = source.equations.iter().map(|e| format!("{}={}", show(&source, e.left), or_zero(e.right)));
    let conditions = source.conditions.iter().map(|c| {
        format!("u{}{}({})={}", c.unknown, "'".repeat(c.order), or_zero(source.point), show(&source, c.value))
    });
    equations.chain(conditions).collect::<Vec<_>>().join("; ")
}

fn refusal(text: &str) -> String {
    parse(text, &["a", "b", "ax"]).expect_err(text).render(text)
}

#[test]
fn precedence() {
    for (text, expected) in [
        ("y' = -y^2", "u0'=(-(u0^2))"),
        ("y'^2 - x/2/3", "(+(u0'^2)-((X/2)/3))=0"),
        ("y = x^-2^3*-y", "u0=((X^(-(2^3)))*(-u0))"),
        ("y = 0.01 + 1e-3 + .5 + 2.", "u0=(+001e-2+1e-3+5e-1+2)"),
        ("(x*y')' = 2xy^2", "D[(X*u0')]=((2*X)*(u0^2))"),
        ("y' = e^x + e + pi", "u0'=(+exp[X]+exp[1]+(4*atan[1]))"),
        ("y' = y; y(1) = a", "u0'=u0; u0(1)=a"),
    ] {
        assert_eq!(shape(text), expected);
    }
}

#[test]
fn spellings_agree() {
    let groups: [&[&str]; 14] = [
        &[
            "y' = 3*x*y - y^2/5; y(0) = 2",
            "\u{feff}y′ = 3·x·y − y²/5, y(0) = 2.",
            "y’ = 3×x×y – y**2/5 with y(0.0) = 2;",
            "dy / dt = 3 t y - y ^ 2 / 5 ; y (0) = 2",
            "{diff(f(z), z) = 3*z*f(z) - f(z)^2/5, f(0) = 2};",
            "{\\[Theta]'[t] == 3 t \\[Theta][t] - θ[t]^2/5, θ[0] == 2}",
            r"$\frac{\mathrm{d}y}{\mathrm{d}x} = 3 \cdot x\,y - \frac{y^{2}}{5}, \quad y\left(0\right) = 2$",
            "A'(x) = 3xA(x) - A^2(x)/5, A(0) = 2.",
            "# title\r\n\r\ny(0) = 2\r\ny' = 3xy - # more\r\n y^2/5\r\n",
            "y_1' = 3t y_{1} - y₁^2/5; y_1(0) = 2",
        ],
        &[
            "y'' = y; y(0) = 1; y'(0) = 1",
            "y″ = y; y(0) = y'(0) = 1",
            "d ^ 2 y / dx ^ 2 = y ; y (0) = 1 ; D (y) (0) = 1",
            "d²y/dx² = y; y(0) = 1; dy/dx(0) = 1",
            "diff (y, x, 2) = y; y(0) = 1; y^(1)(0) = 1",
            "diff(y(x), x$2) = y(x); y(0) = 1; (D@@1)(y)(0) = 1",
            "diff(diff(y(x), x), x) = y(x); y(0) = 1; y'(0) = 1",
            "D[y[x], {x, 2}] == y[x] && y[0] == 1 && Derivative[1][y][0] == 1",
            "D(D(y)) = y; y(0) = 1; y'(0) = 1",
            r"\frac{d^{2}y}{dx^{2}} = y \\ y(0) = 1 \\ y^{\prime}(0) = 1",
            r"y^{(2)} = y; y(0) = 1; \dot{y}(0) = 1",
        ],
        &["(x*y')' = y", "d/dx (x dy/dx) = y", "diff(x*diff(y(x), x), x) = y(x)"],
        &["x*y'' + y' + x*y", "xy'' + y' + xy", "(xy'' + y' +\n xy)"],
        &["y' = sin(x)*cos(2*y)", "y' = Sin[x] Cos[2 y]", r"y' = \sin x \cos 2y"],
        &["y' = sin(y)^2", "y' = sin^2 y", r"y' = \sin^{2}(y)", "y' = sin²y"],
        &["y' = log(atan(y))", "y' = ln arctan y", "y' = Log[ArcTan[y]]"],
        &["y' = x*exp(-y)", "y' = xe^-y", "y' = x E^(-y)", "y' = x e^{-y}", "y' = xexp(-y)"],
        &["y' = a*y*(1 - y)", "y' = ay(1 - y)", "y' = a(x) y (1 - y)"],
        &["y' = alpha*y", "y' = αy", r"y' = \alpha y"],
        &["y' = sec(x)", "y' = sec x", "y' = Sec[x]"],
        &["y' = y^(1/3)", r"y' = \sqrt[3]{y}"],
        &["y' = sqrt(y)", "y' = √y", "y' = Sqrt[y]"],
        &["y*y' = x", "yy' = x"],
    ];
    for group in groups {
        for text in &group[1..] {
            assert_eq!(shape(text), shape(group[0]), "{text}");
        }
    }
}

#[test]
fn names_find_their_roles() {
    for (text, variable, unknowns) in [
        ("y = x*exp(y)", "x", "y"),
        ("t = z/(1 - t); t(0) = 0", "z", "t"),
        ("t = z/(1 - t)", "z", "t"),
        ("L = z^2 + z^2*L + z^4*L'", "z", "L"),
        ("x' = 10(y - x); y' = x(28 - z) - y; z' = xy - 8z/3", "t", "x y z"),
        ("c(0) = 1; s(0) = 0; s' = c; c' = -s", "x", "s c"),
        ("u' = w + v; v' = u; w = u^2", "x", "u v w"),
        ("u' = v; u^2 + v^2 = 1", "x", "u v"),
        ("y' = 2ty", "t", "y"),
        ("w'(r) = r*w", "r", "w"),
        ("S' = -S*E; E' = S - D; D' = E; D(0) = 0", "x", "S E D"),
        ("dog' = dog/deer; deer' = 1", "x", "dog deer"),
        ("theta'' = -sin(θ)", "x", "theta"),
    ] {
        let source = parsed(text);
        assert_eq!((&*source.variable, &*source.unknowns.join(" ")), (variable, unknowns), "{text}");
    }
}

#[test]
fn ambiguities_show_both_readings() {
    for (text, readings) in [
        ("y' = 1/2x", "(1/2)*x or 1/(2*x)"),
        ("y' = y/x(1 + x)", "(y/x)*(1 + x) or y/(x*(1 + x))"),
        ("y' = sin x y", "sin(x)*y or sin(x*y)"),
        ("y' = sin x/2", "sin(x)/2 or sin(x/2)"),
        ("y' = sin^2 x y", "sin^2(x)*y or sin^2(x*y)"),
        ("y = d^2/dx^2 x y", "d^2/dx^2(x)*y or d^2/dx^2(x*y)"),
        ("y' = e^2x", "exp(2)*x or exp(2*x)"),
        ("y' = axy", "ax*y or a*x*y"),
        ("y' = y(2x)", "y*(2x) for a product; for a composition"),
        ("A(x) = 1 + x*A(2)", "for a product; the value of A at"),
        ("y^(4)(x) = y", "y^(4) for a power, or y^{(4)} for a derivative"),
        ("y' = sin^-1 x", "for a power, or name the inverse"),
    ] {
        assert!(refusal(text).contains(readings), "{}", refusal(text));
    }
}

#[test]
fn refusals_name_a_cause_and_a_cure() {
    for (text, cause) in [
        ("", "there is no equation"),
        ("y(0) = 1", "there is no equation"),
        ("y' = k*y", "undeclared name `k`"),
        ("k*y = 1 + x*y^2", "undeclared name `k`"),
        ("y' = erf(x)", "unknown function `erf`"),
        ("y' = u'", "1 equation for 2 unknowns (y, u)"),
        ("y' = y; y = 1", "2 equations for 1 unknown (y)"),
        ("y'' = y; y(0) = 1; y'(1) = 0", "different points"),
        ("y' = y; y(0) = 1; y(0) = 2", "given twice"),
        ("y' = y; y(0) = x", "must be a constant"),
        ("y' = y; y(0) =", "expected a number"),
        ("dy/dx = y(t)", "both `x` and `t`"),
        ("y' = t*z", "either `t` or `z`"),
        ("d^2y/dx = 1", "orders above and below"),
        ("y' = (1 + y", "never closed"),
        ("y' = 1 + y)", "never opened"),
        ("y' = (1 + y]", "do not match"),
        ("y' = y 2", "expected an operator"),
        ("y' = y = 1", "unexpected `=`"),
        ("y' < y", "unexpected character `<`"),
        (r"y' = \oint y", "LaTeX command"),
        ("y' = 1e99999999999", "exponent of this number"),
        ("diff(y, x, 99999999999999999999999) = y", "order of a derivative"),
    ] {
        let shown = refusal(text);
        assert!(shown.contains(cause) && shown.contains("help: "), "{shown}");
    }
}

#[test]
fn carets_sit_under_the_place() {
    let shown = refusal("y(0) = 1\ny′ = y² − κκ\n");
    assert_eq!(shown.lines().take(3).collect::<Vec<_>>(), ["undeclared name `κκ`", "  y′ = y² − κκ", "            ^^"]);
    let shown = refusal(&format!("y' = {0}?{0}1", "y + ".repeat(1000)));
    let lines: Vec<_> = shown.lines().collect();
    assert!(lines[1].len() < 120);
    assert_eq!(lines[1].find('?'), lines[2].find('^'));
}

#[test]
fn depth_is_bounded_and_length_is_not() {
    let nested = |open: &str, close: &str, n| format!("y' = {}y{}", open.repeat(n), close.repeat(n));
    for (open, close) in [("(", ")"), ("sin(", ")"), ("sin ", ""), ("x^", ""), ("D(x*", ")")] {
        assert_eq!(parsed(&nested(open, close, limits::NESTING)).equations.len(), 1);
        assert!(refusal(&nested(open, close, 100_000)).contains("nesting"));
    }
    for link in ["2*x*y + ", "y*", "-"] {
        assert_eq!(parsed(&nested(link, "", 100_000)).unknowns, ["y"]);
    }
    assert!(refusal(&" ".repeat(limits::TEXT + 1)).contains("longer than"));
}

#[test]
fn any_text_gives_a_sound_tree_or_a_diagnostic() {
    let pieces: Vec<_> = r"y y x a xy ' ' ( ) (x) (0) (y) {2} = = ; , + - * / ^ 2 0.5 ² ⁽ e sin D diff d dy /dx \frac \ $ θ _ . y(0)= y'= (D@@2)".split(' ').collect();
    assert!(accepted(&pieces, |text| text) > 1000);
}

#[test]
fn any_script_gives_a_sound_tree_or_a_diagnostic() {
    let pieces = "y x k y(x) y' 1 , , ; = := : $ % ! -> 'k' .diff(x) .subs(x,0) .subs() .diff() S.Half S() Eq(y,k) Eq(,) \
                  Rational(,1) at(,) at(y,x=1) {y(0):k} {} x=1 x0= n= ics= k:=x+1; k:=y=1; starting~[1,] series print(%)";
    let pieces: Vec<_> = pieces.split(' ').collect();
    let mut turn = 0;
    let frames = [
        "@",
        "@; dsolve(y' = k)",
        "dsolve(y' = y, @)",
        "dsolve(@)",
        "ic1(ode2(y' = y, y, x), @)",
        "AsymptoticDSolveValue[y' == y, y, {@}]",
    ];
    let framed = |text: String| {
        turn += 1;
        frames[turn % frames.len()].replace('@', &text.replace('~', " "))
    };
    assert!(accepted(&pieces, framed) > 1000);
}

/// How many random runs of `pieces` are read, each in its `frame`.
fn accepted(pieces: &[&str], mut frame: impl FnMut(String) -> String) -> usize {
    let mut random = fastrand::Rng::with_seed(1);
    let mut draw = |bound: usize| random.usize(..bound);
    let mut accepted = 0;
    for _ in 0..100_000 {
        let text: String = (0..draw(9)).map(|_| [pieces[draw(pieces.len())], [" ", ""][draw(2)]].concat()).collect();
        let text = frame(text);
        match parse(&text, &["a"]) {
            Ok(source) => {
                accepted += 1;
                assert_eq!(source.equations.len(), source.unknowns.len(), "{text}");
                assert!(source.expressions.iter().all(|(_, span)| text.get(span.clone()).is_some()), "{text}");
            }
            Err(error) => assert!(error.render(&text).contains("help: "), "{text}"),
        }
    }
    accepted
}
