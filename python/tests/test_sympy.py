"""SymPy's objects in and out, against SymPy's own series."""

import odeseries
import pytest
import sympy
from odeseries import Error, Note, solve
from sympy import Eq, Function, I, O, Rational, Symbol, cos, exp, pi, sin, sqrt, symbols

f, g = Function("f"), Function("g")
x, t = Symbol("x"), Symbol("t", positive=True)
a, gamma, lamda = symbols("a gamma lambda", real=True)


@pytest.mark.parametrize(
    ("equation", "ics", "solution", "variable", "point"),
    [
        (Eq(f(x).diff(x, 2), -f(x)), {f(0): 0, f(x).diff(x).subs(x, 0): 1}, sin(x), x, 0),
        (f(t).diff(t) - f(t) ** 2, {f(0): Rational(1, 3)}, 1 / (3 - t), t, 0),
        (Eq(f(x).diff(x) * x, 1), {f(1): 0}, sympy.log(x), x, 1),
        (Eq(f(x).diff(x), gamma * lamda * f(x)), {f(0): a}, a * exp(gamma * lamda * x), x, 0),
        (Eq(f(x).diff(x), 2 * x), {f(a): 0}, x**2 - a**2, x, a),
        (Eq(f(x).diff(x), I * f(x)), {f(0): 1}, exp(I * x), x, 0),
        (Eq(f(x).diff(x), sqrt(2) * f(x)), {f(0): pi}, pi * exp(sqrt(2) * x), x, 0),
        (Eq(f(x).diff(x), 0.1 * f(x)), {f(0): sympy.E}, exp(1 + x / 10), x, 0),
        (Eq(f(x), 1 + sympy.Integral(f(t), (t, 0, x))), {}, exp(x), x, 0),
        (Eq(f(x).diff(x, 3), 0), {f(-2): 1, f(x).diff(x).subs(x, -2): 0, f(x).diff(x, 2).subs(x, -2): 0}, 1, x, -2),
    ],
)
def test_an_equation_is_taken_as_dsolve_takes_it(equation, ics, solution, variable, point):
    ours = solve(equation, 6, ics=ics).to_sympy()
    assert ours.getO() == O((variable - point) ** 6, (variable, point))
    assert sympy.expand(ours.removeO() - sympy.series(solution, variable, point, 6).removeO()) == 0


def test_the_sum_is_the_one_that_sympy_builds():
    for formula in [sympy.tan(x), exp(x), 1 / (1 - 2 * x), x**9]:
        assert solve(Eq(f(x), formula), 8).to_sympy() == formula.series(x, 0, 8)
    assert solve("y = exp(2*x)", 5, egf=True).to_sympy() == exp(2 * x).series(x, 0, 5)


def test_a_system_with_parameters():
    equations = [Eq(f(t).diff(t), a * g(t)), Eq(g(t).diff(t), -a * f(t))]
    solution = solve(equations, 5, ics={f(0): 0, g(0): 1}, params={a: Rational(1, 2)})
    assert solution[g].to_sympy() == solution[g(t)].to_sympy() == cos(t / 2).series(t, 0, 5)
    assert [equation.lhs for equation in solution.to_sympy()] == [f(t), g(t)]


def test_long_numbers_stay_exact():
    long = Rational(3**20000, 2**20000 + 1)
    y = solve(Eq(f(x).diff(x), long * a * f(x)), 2, ics={f(0): -long})
    assert y.coefficients == [-long, -(long**2) * a]
    assert solve(Eq(f(x), sympy.Float("0." + "3" * 50, 50) * x), 2, digits=45)[1].as_tuple().digits == (3,) * 45


def test_what_was_assumed_is_reported():
    with pytest.warns(Note, match="assumed not to vanish: a"):
        assert solve(Eq(a * f(x).diff(x), 1), 2, ics={f(0): 0})[1] == 1 / a


def test_a_basis_with_a_logarithm_satisfies_its_equation():
    def bessel(y):
        return x**2 * y.diff(x, 2) + x * y.diff(x) + x**2 * y

    basis = odeseries.general(bessel(f(x)), 6, check=True)
    assert basis.is_basis and [len(y.logs) for y in basis] == [1, 2]
    left = sympy.expand(bessel(basis.to_sympy().replace(sympy.Order, lambda *_: 0)))
    assert left != 0 and sympy.cancel(left / x**6).subs(sympy.log(x), a).is_polynomial(x)


def test_solutions_at_infinity_and_branches():
    airy = odeseries.general("y'' = x*y", 4, about=sympy.oo)
    leading = {y.to_sympy().replace(sympy.Order, lambda *_: 0).subs(x, 1) for y in airy}
    assert leading == {exp(Rational(2, 3)) * Rational(53, 48), exp(Rational(-2, 3)) * Rational(43, 48)}
    branches = odeseries.general("y^2 = x*(1 + x)^2", 4).to_sympy()
    assert {sympy.expand(y).removeO() for y in branches} == {sign * sqrt(x) + sign * x * sqrt(x) for sign in (1, -1)}


def test_other_results_convert():
    assert sympy.cancel(odeseries.pade("y = 1/(1 - x - x^2)", 2, 2).to_sympy() - 1 / (1 - x - x**2)) == 0
    for formula in [exp(x) + sin(x), 1 / sqrt(1 - 4 * x)]:
        equation = odeseries.guess(solve(Eq(f(x), formula), 40)).to_sympy()
        assert sympy.simplify((equation.lhs - equation.rhs).subs(Function("y")(x), formula).doit()) == 0
    recurrence = odeseries.guess([sympy.factorial(k) for k in range(20)], recurrence=True).to_sympy()
    assert sympy.simplify((recurrence.lhs - recurrence.rhs).replace(Function("a"), sympy.factorial)) == 0
    end = odeseries.integrate(Eq(f(t).diff(t), f(t)), pi, ics={f(0): 1}, until=Eq(f(t), 2), digits=30).to_sympy()
    assert abs(end[0, 0] - sympy.log(2)).n(40) < 1e-29


def test_what_text_cannot_hold_is_refused():
    with pytest.raises(Error, match="cannot be a name"):
        solve(Eq(f(x), Symbol("a + b") * x), 3)
    with pytest.raises(Error, match="two different symbols"):
        solve(Eq(f(x), a + Symbol("a")), 3)
    with pytest.raises(TypeError):
        solve(Eq(x, x), 3)
