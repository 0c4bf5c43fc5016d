"""Results as objects."""

import copy
import json
import pickle
import random
from fractions import Fraction

import numpy
import odeseries
import pytest
from odeseries import Error, Series, solve

EXPONENTIAL = "y' = y; y(0) = 1"
RINGS = [{}, {"mod": 101}, {"mod": 2**89 - 1}, {"mod": 3}, {"mod": 1000}, {"float": True}, {"digits": 30}]


@pytest.mark.parametrize("ring", RINGS, ids=str)
def test_arithmetic_agrees_with_the_schoolbook(ring):
    generator = random.Random(2)
    for _ in range(10):
        a, b = ([1] + [generator.randint(-3, 3) for _ in range(generator.randint(4, 9))] for _ in range(2))
        f, g, n = Series(a, **ring), Series(b, **ring), min(len(a), len(b))
        assert f * g == f * Series(b) == Series([sum(a[j] * b[k - j] for j in range(k + 1)) for k in range(n)], **ring)
        assert 2 - f + g * 3 == Series([2 * (k == 0) - a[k] + 3 * b[k] for k in range(n)], **ring)
        assert f / g * g == f.truncated(n) and -f * -f * f == f**3 and f**-2 * f == 1 / f


def test_functions_of_a_series():
    y = solve(EXPONENTIAL, 8)
    assert y.log() == Series([0, 1, 0, 0, 0, 0, 0, 0]) and y.log().exp() == y
    assert y.sqrt() == y ** Fraction(1, 2) == solve("y = exp(x/2)", 8)
    assert y.derivative().integral() + 1 == y
    assert numpy.int64(2) * y == y + y


def test_series_of_different_equations_share_their_symbols():
    f, g = solve("y = exp(a*x)", 5, symbols="a"), solve("y = exp(b*x)", 5, symbols="b")
    assert [c.expand() for c in (f * g)[1:]] == [c.expand() for c in solve("y = exp((a+b)*x)", 5, symbols="a b")[1:]]


@pytest.mark.parametrize(
    "mistake",
    [
        lambda y: y + solve("y' = y; y(1) = 1", 4),
        lambda y: y + Series([1], variable="t"),
        lambda y: Series([1], mod=5) * Series([1], mod=7),
        lambda y: y / 0,
        lambda y: y * solve(EXPONENTIAL, 4, egf=True),
        lambda y: Series([2, 2], mod=4) / 2,
        lambda y: Series([0, 2], mod=4).integral(),
        lambda y: solve("y = f", 2, params={"f": solve("y' = y; y(1) = 1", 4)}),
    ],
)
def test_arithmetic_without_a_meaning_is_refused(mistake):
    with pytest.raises(Error):
        mistake(solve(EXPONENTIAL, 4))


def test_indexing_is_that_of_a_list():
    y = solve(EXPONENTIAL, 6)
    for key in [0, -1, 5, slice(None), slice(2, 99), slice(4, 1), slice(None, None, -2)]:
        assert y[key] == list(y)[key]
    with pytest.raises(IndexError):
        y[6]


def results():
    yield from (solve("y' = 3*y^2; y(3) = 1", 5, **ring) for ring in RINGS)
    yield solve(EXPONENTIAL, 2000)
    yield solve(EXPONENTIAL, 100_000, mod=998244353, egf=True)
    yield solve("y' = lambda*y; y(0) = sqrt(2)", 5, symbols="lambda")
    yield solve("u' = v; v' = -u; u(0) = 0; v(0) = 1", 300)
    yield odeseries.general("x^2*y'' + x*y' + x^2*y = 0", 300)
    yield odeseries.integrate(EXPONENTIAL, 1, points=5000)
    yield odeseries.integrate(EXPONENTIAL, 1, digits=40)
    yield odeseries.pade(EXPONENTIAL, 60, 60)
    yield odeseries.guess([2**k for k in range(20)])


@pytest.mark.parametrize("result", list(results()), ids=lambda result: type(result).__name__)
def test_a_result_is_pickled_whole_and_shown_in_short(result):
    for twin in [pickle.loads(pickle.dumps(result)), copy.deepcopy(result)]:
        assert twin == result and str(twin) == str(result) and type(twin) is type(result)
    latex = result._repr_latex_()
    assert len(repr(result)) < 4000 and len(latex) < 4000
    assert latex[0] == latex[-1] == "$" and latex.count("{") == latex.count("}")


def test_an_equation_and_a_refusal_are_pickled():
    ode = odeseries.Ode("y' = f; y(0) = a", params={"f": Series([1, 2]), "a": 5})
    assert pickle.loads(pickle.dumps(ode)).solve(3).coefficients == [5, 1, 1]
    assert pickle.loads(pickle.dumps(Error("cause", "limit"))).kind == "limit"


def test_formulas():
    y = solve("y = 1/(1 - x)", 1000)
    assert repr(y).endswith("x^23 + ... + O(x^1000)") and str(y).endswith("x^999 + O(x^1000)")
    assert json.loads(y.format("json"))["terms"] == 1000
    assert solve(EXPONENTIAL, 3)._repr_latex_() == f"$\\displaystyle {solve(EXPONENTIAL, 3).format('latex')}$"


@pytest.mark.parametrize(
    ("ring", "kind"),
    [({}, object), ({"mod": 2**64 - 59}, "u8"), ({"mod": 10}, "u8"), ({"float": True}, "f8"), ({"digits": 9}, "f8")],
)
def test_numpy_takes_the_coefficients(ring, kind):
    coefficients = solve("y = 1/(1 + 3*x)", 9, **ring).coefficients
    # The series is gone before its array is read.
    array = numpy.asarray(solve("y = 1/(1 + 3*x)", 9, **ring))
    solve("y = 1/(1 - 5*x)", 9, **ring)
    assert array.dtype == kind and array.tolist() == coefficients
    assert numpy.array(Series([], **ring)).shape == (0,) and numpy.array(Series([1], **ring)).flags.writeable


def test_numpy_takes_a_trajectory_and_gives_parameters():
    table = numpy.asarray(odeseries.integrate("y' = a*y; y(0) = 1", 2, points=50, params={"a": numpy.float32(0.1)}))
    numpy.testing.assert_allclose(table[:, 1], numpy.exp(table[:, 0] / 10), rtol=1e-15)
    assert solve("y = f^2", 3, params={"f": numpy.arange(1, 4)}).coefficients == [1, 4, 10]
