"""Each job of an `Ode` in one call."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any

from . import _errors, _ode
from ._approximant import Approximant
from ._general import General
from ._numbers import Number
from ._ode import Ode
from ._ring import chosen
from ._statement import Equation
from ._trajectory import Trajectory

# Short texts that have been read with nothing given, so that a loop compiles each once.
_KNOWN: dict[str, Ode] = {}
_MOST_KNOWN = 64
_LONGEST_KNOWN = 10_000


def _read(
    equation: Equation,
    ics: Mapping[Any, Any] | None,
    params: Mapping[Any, Any] | None,
    symbols: str | Iterable[Any] = (),
    algebraic: bool = False,
) -> Ode:
    if ics or params or symbols or algebraic or not isinstance(equation, str) or len(equation) > _LONGEST_KNOWN:
        return Ode(equation, ics=ics, params=params, symbols=symbols, algebraic=algebraic)
    if (ode := _KNOWN.get(equation)) is None:
        notes, ode = _errors.notes, Ode(equation)
        if len(_KNOWN) >= _MOST_KNOWN:
            _KNOWN.clear()
        # A text that has a note must give it each time.
        if notes == _errors.notes:
            _KNOWN[equation] = ode
    return ode


def solve(
    equation: Equation,
    terms: int | None = None,
    *,
    ics: Mapping[Any, Any] | None = None,
    params: Mapping[Any, Any] | None = None,
    symbols: str | Iterable[Any] = (),
    algebraic: bool = False,
    mod: int | None = None,
    digits: int | None = None,
    float: bool = False,
    egf: bool = False,
    check: bool = False,
) -> Any:
    """The first terms: a `Series`, or for several unknowns a `System`. `Ode` and `Ode.solve` explain the arguments.

    >>> odeseries.solve("y' = a*y^2; y(0) = 1", 4, params={"a": 3}).coefficients
    [1, 3, 9, 27]
    >>> odeseries.solve("B = exp(exp(x) - 1)", 8, egf=True, mod=100).coefficients
    [1, 1, 2, 5, 15, 52, 3, 77]
    >>> from sympy import Eq, Function, Symbol
    >>> f, x = Function("f"), Symbol("x")
    >>> odeseries.solve(Eq(f(x).diff(x, 2), -f(x)), 6, ics={f(0): 0, f(x).diff(x).subs(x, 0): 1}).to_sympy()
    x - x**3/6 + x**5/120 + O(x**6)
    """
    ode = _read(equation, ics, params, symbols, algebraic)
    return ode.solve(terms, mod=mod, digits=digits, float=float, egf=egf, check=check)


def term(
    equation: Equation,
    index: int,
    *,
    ics: Mapping[Any, Any] | None = None,
    params: Mapping[Any, Any] | None = None,
    symbols: str | Iterable[Any] = (),
    algebraic: bool = False,
    mod: int | None = None,
    digits: int | None = None,
    float: bool = False,
    egf: bool = False,
    unknown: str | None = None,
) -> Number:
    """One coefficient, as by `Ode.term`.

    >>> odeseries.term("a(n) = a(n-1) + a(n-2); a(0) = 0; a(1) = 1", 100)
    354224848179261915075
    """
    ode = _read(equation, ics, params, symbols, algebraic)
    return ode.term(index, mod=mod, digits=digits, float=float, egf=egf, unknown=unknown)


def general(
    equation: Equation,
    terms: int | None = None,
    *,
    ics: Mapping[Any, Any] | None = None,
    params: Mapping[Any, Any] | None = None,
    symbols: str | Iterable[Any] = (),
    about: Any = None,
    mod: int | None = None,
    float: bool = False,
    check: bool = False,
) -> General:
    """All solutions about a point, as by `Ode.general`.

    >>> odeseries.general("y = 1/tan(x)", 4)
    x^(-1) - 1/3*x + O(x^3)
    """
    return _ode.general(_ode.statement(equation, ics, params, symbols), terms, about, chosen(mod, None, float), check)


def integrate(
    equation: Equation,
    to: Number,
    *,
    ics: Mapping[Any, Any] | None = None,
    params: Mapping[Any, Any] | None = None,
    points: int | None = None,
    until: Equation = None,
    digits: int | None = None,
    tolerance: Number = None,
    steps: int | None = None,
) -> Trajectory:
    """The values of the solution, as by `Ode.integrate`.

    >>> odeseries.integrate("y' = y; y(0) = 1", 1, digits=30).values
    [Decimal('2.71828182845904523536028747135')]
    """
    if until is None:
        reading = _read(equation, ics, params)._reading
    else:
        reading = _ode.statement(equation, ics, params).read(until=until)
    return _ode.integrate(reading, to, points, until is not None, digits, tolerance, steps)


def pade(
    equation: Equation,
    numerator: int,
    denominator: int,
    *,
    ics: Mapping[Any, Any] | None = None,
    params: Mapping[Any, Any] | None = None,
    mod: int | None = None,
    float: bool = False,
) -> Approximant:
    """The Padé approximant with at most these degrees, as by `Ode.pade`.

    >>> round(odeseries.pade("y' = 1 + y^2; y(0) = 0", 7, 8, float=True)(1.5), 6)
    14.10142
    """
    return _read(equation, ics, params).pade(numerator, denominator, mod=mod, float=float)
