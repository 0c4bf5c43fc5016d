"""Each job, against values that are known by other means."""

import math
import random
import subprocess
import sys
from decimal import Decimal
from fractions import Fraction

import mpmath
import odeseries
import pytest
from odeseries import Error, Note, Ode, Series, solve

TANGENT = "y' = 1 + y^2; y(0) = 0"
EXPONENTIAL = "y' = y; y(0) = 1"


def test_coefficients_have_the_plainest_type():
    coefficients = solve(TANGENT, 6).coefficients
    assert coefficients == [0, 1, 0, Fraction(1, 3), 0, Fraction(2, 15)]
    assert [type(c) for c in coefficients] == [int, int, int, Fraction, int, Fraction]
    assert solve(TANGENT, 4, float=True).coefficients == [0.0, 1.0, 0.0, 1 / 3]
    assert solve(TANGENT, 4, digits=5)[3] == 0.33333
    assert solve(TANGENT, 4, digits=40)[3] == Decimal("0." + "3" * 40)
    assert solve(EXPONENTIAL, 301, digits=5)[300] == Decimal("3.2674e-615")
    assert (len(solve(TANGENT)), len(solve(TANGENT, 0))) == (10, 0)


@pytest.mark.parametrize("mod", [101, 998244353, 2**64 - 59, 2**127 - 1, 2**4423 - 1], ids=int.bit_length)
def test_residues_are_the_fractions_reduced(mod):
    assert solve(EXPONENTIAL, 50, mod=mod).coefficients == [pow(math.factorial(k), -1, mod) for k in range(50)]


@pytest.mark.parametrize("mod", [7, 10**6, 2**200], ids=int.bit_length)
def test_any_modulus_reduces_the_exact_series(mod):
    catalan = [math.comb(2 * k, k) // (k + 1) % mod for k in range(200)]
    assert solve("C = 1 + x*C^2", 200, mod=mod, check=True).coefficients == catalan


def test_long_integers_cross_both_ways():
    long = Fraction(-(7**9000), 11**5000)
    assert solve("y' = a*y; y(0) = 1", 3, params={"a": long}, check=True).coefficients == [1, long, long**2 / 2]
    assert solve("y' = y", 2, ics={"y(0)": long})[1] == long
    assert odeseries.term("a(n) = n*a(n-1); a(0) = 1", 5000) == math.factorial(5000)
    generator = random.Random(1)
    edges = [sign * (2**bits + step) for bits in (62, 63, 64, 128) for step in (-1, 0, 1) for sign in (1, -1)]
    edges += [generator.getrandbits(bits) - 2 ** (bits - 1) for bits in range(1, 3000, 37)]
    assert Series(edges).coefficients == edges


def test_a_parameter_is_any_real_number_a_formula_or_a_series(tmp_path):
    def integral(f, **options):
        return solve("y' = f; y(0) = 0", 3, params={"f": f}, **options).coefficients

    for tenth in [0.1, Decimal("0.1"), Fraction(1, 10), "1/10", mpmath.mpf(0.1)]:
        assert integral(tenth) == [0, Fraction(1, 10), 0]
    (file := tmp_path / "terms.txt").write_text("1, 4, 9")
    for series in ["1 + 4*x", [1, 4, 9], (k * k for k in range(1, 4)), Series([1, 4, 9]), file]:
        assert integral(series) == [0, 1, 2]
    assert integral(solve(EXPONENTIAL, 5), mod=7) == integral(solve(EXPONENTIAL, 5, mod=7), mod=7) == [0, 1, 4]
    assert solve("y = (1 + x)^n", 4, params={"n": -2}).coefficients == [1, -2, 3, -4]
    with mpmath.workdps(60):
        assert str(integral(+mpmath.pi, digits=50)[1]) == mpmath.nstr(mpmath.pi, 50)


def test_an_ode_is_reused():
    ode = Ode("u' = a*v; v' = -u; u(0) = 0; v(0) = 1", params={"a": 1})
    assert ode.unknowns == ["u", "v"]
    assert ode.set(a=4).solve(4)["u"].coefficients == [0, 4, 0, Fraction(-8, 3)]
    assert dict(ode.solve(3))["v"].coefficients == [1, 0, Fraction(-1, 2)]
    assert ode.term(4, unknown="v", egf=True) == 1
    assert ode.integrate(1).values == pytest.approx([math.sin(1), math.cos(1)], abs=1e-15)
    assert ode.pade(1, 2).denominator == [1, 0, Fraction(1, 6)]


def test_a_far_term():
    assert odeseries.term("a(n) = 3*a(n-1); a(0) = 1", 10**18, mod=10**9 + 7) == pow(3, 10**18, 10**9 + 7)


def test_a_trajectory():
    path = odeseries.integrate("y'' = -y; y(0) = 0; y'(0) = 1", 10, points=101)
    assert path["y"] == pytest.approx([math.sin(x) for x in path["x"]], abs=1e-14)
    assert (len(path), path.time, path[0]) == (101, 10, [0, 0, 1])
    emden = odeseries.integrate("y'' + 2/x*y' + y^3 = 0; y(0) = 1; y'(0) = 0", 20, until="y", digits=20)
    assert emden.has_met_zero and str(emden.time).startswith("6.8968486193")


def test_pade_finds_a_pole():
    quotient = odeseries.pade(TANGENT, 9, 10, float=True)
    assert min(abs(pole - math.pi / 2) for pole in quotient.poles) < 1e-9
    assert odeseries.pade("y = 1/(1 - x - x^2)", 1, 2, mod=101)(2) == pow(-5, -1, 101)


@pytest.mark.parametrize("options", [{}, {"recurrence": True}, {"mod": 998244353}])
def test_a_guess_gives_further_terms(options):
    central = [math.comb(2 * k, k) for k in range(60)]
    mod = options.get("mod")
    assert solve(odeseries.guess(central[:25], **options), 60, mod=mod) == Series(central, mod=mod, variable="x")


REFUSALS = [
    ("syntax", "^", lambda: solve("y' = (1 +", 3)),
    ("syntax", 'symbols="a"', lambda: solve("y' = a*y; y(0) = 1", 3)),
    ("parameter", "not in the equation", lambda: solve(TANGENT, 3, params={"a": [1]})),
    ("parameter", "finite", lambda: solve("y = a", 3, params={"a": math.nan})),
    ("initial_values", "odeseries.general", lambda: solve("y'' = y", 3)),
    ("constant", "algebraic=True", lambda: solve("y = sqrt(2 + x)", 3)),
    ("limit", "mod=", lambda: solve(TANGENT, 10**7)),
    ("limit", "", lambda: solve(TANGENT, 10**30, mod=2**127 - 1)),
    ("usage", "names", lambda: solve("y = a", 3, symbols="a+b")),
    ("usage", "negative", lambda: solve(TANGENT, -1)),
    ("usage", "exclude", lambda: solve(TANGENT, 3, mod=7, digits=5)),
    ("usage", "at least 2", lambda: solve(TANGENT, 3, mod=1)),
    ("usage", "exact", lambda: solve("y = a", 3, symbols="a", mod=7)),
    ("usage", "format", lambda: solve(TANGENT, 3).format("xml")),
    ("modulus", "prime", lambda: odeseries.pade(TANGENT, 1, 1, mod=100)),
    ("other", "more terms", lambda: odeseries.guess([2, 3, 5, 7, 11, 13, 17, 19, 23])),
]


@pytest.mark.parametrize(("kind", "words", "call"), REFUSALS)
def test_a_refusal_has_a_kind_and_speaks_python(kind, words, call):
    with pytest.raises(ValueError) as caught:
        call()
    assert isinstance(caught.value, Error) and caught.value.kind == kind
    assert words in str(caught.value) and "--" not in str(caught.value)


def test_a_note_is_a_warning_at_the_caller_each_time():
    for _ in range(2):
        with pytest.warns(Note, match="is a factor") as notes:
            solve("A = 1 + x*A(x*A)^2", 3)
        assert [note.filename for note in notes] == [__file__]


def test_the_command_is_installed():
    def run(*arguments):
        return subprocess.run(
            [sys.executable, "-m", "odeseries", *arguments], capture_output=True, text=True, check=False
        )

    assert run("solve", TANGENT, "-n", "4").stdout == "x + 1/3*x^3 + O(x^4)\n"
    assert [run("solve", "y' = 1/x; y(0) = 0").returncode, run("--nothing").returncode] == [1, 2]


def test_no_optional_package_is_needed():
    script = """
import sys
sys.modules.update(sympy=None, numpy=None, mpmath=None)
import odeseries
y = odeseries.solve("y' = a*y; y(0) = 1", 3, symbols="a")
assert (y * y).coefficients == [1, "2*a", "2*a^2"]
assert odeseries.integrate("y' = 1; y(0) = 0", 2).values == [2]
y.to_sympy()
"""
    errors = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=False).stderr
    assert errors.endswith("pip install sympy\n"), errors
