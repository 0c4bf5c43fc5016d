"""An equation that is read once."""

from __future__ import annotations

from array import array
from collections.abc import Callable, Iterable, Mapping
from typing import Any, TypeVar

from . import _numbers
from ._approximant import Approximant
from ._errors import Error, misuse
from ._general import General
from ._numbers import Number, optional_count
from ._ring import Ring, chosen
from ._series import Series, scalar
from ._statement import Equation, Reading, Statement
from ._system import System
from ._trajectory import Trajectory

_Result = TypeVar("_Result")


def statement(
    equation: Equation,
    ics: Mapping[Any, Any] | None,
    params: Mapping[Any, Any] | None,
    symbols: str | Iterable[Any] = (),
    algebraic: bool = False,
) -> Statement:
    """A copy of the arguments, which the caller may go on to change."""

    def kept(value: Any) -> Any:
        return list(value) if isinstance(value, Iterable) and not isinstance(value, str | Series) else value

    if any(isinstance(value, Mapping | set | frozenset | bytes) for value in (params or {}).values()):
        raise TypeError("the coefficients of a parameter come in a list")
    named = {getattr(name, "name", name): kept(value) for name, value in (params or {}).items()}
    return Statement(kept(equation), dict(ics or {}), named, kept(symbols), bool(algebraic))


class Ode:
    """An equation that is read once, to be solved many times. It never changes, and threads can share it.

    `equation` is text, SymPy's `Eq` or an expression that is to vanish, or a list of those.
    `ics` gives initial values as `dsolve` takes them, or under keys such as `"y'(0)"`.
    `params` gives each name a number, a formula, a `Series`, a list of first coefficients, or the `Path` of a file.
    `symbols` are the names that stay letters, as the free symbols of a SymPy equation do.
    `algebraic` allows exact numbers such as `I` and `sqrt(2)` in text.

    >>> growth = odeseries.Ode("y' = a*y; y(0) = 1", params={"a": 2})
    >>> growth.solve(4)
    1 + 2*x + 2*x^2 + 4/3*x^3 + O(x^4)
    >>> growth.set(a=3).solve(3, mod=7)
    1 + 3*x + x^2 + O(x^3)
    """

    def __init__(
        self,
        equation: Equation,
        *,
        ics: Mapping[Any, Any] | None = None,
        params: Mapping[Any, Any] | None = None,
        symbols: str | Iterable[Any] = (),
        algebraic: bool = False,
    ) -> None:
        self.__setstate__(statement(equation, ics, params, symbols, algebraic))

    def __getstate__(self) -> tuple[Any, ...]:
        return tuple(self._statement)

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        self._statement = Statement(*state)
        self._reading = self._statement.read()

    def __repr__(self) -> str:
        return f"Ode({self._statement.equation!r})"

    @property
    def unknowns(self) -> list[str]:
        return self._reading.problem.unknowns

    def set(self, **params: Any) -> Ode:
        """The same equation with other values of these parameters."""
        equation, ics, earlier, symbols, algebraic = self._statement
        return Ode(equation, ics=ics, params={**earlier, **params}, symbols=symbols, algebraic=algebraic)

    def _exactly(self, ring: Ring, job: Callable[[Reading, Ring], _Result]) -> _Result:
        """SymPy's users expect `sqrt(2)` and `pi` to stay as they are, and not to be refused."""
        try:
            return job(self._reading, ring)
        except Error as error:
            if not (error.kind == "constant" and self._reading.is_sympy and ring == Ring()):
                raise
        return job(self._statement.read(is_algebraic=True), Ring(symbols=()))

    def solve(
        self,
        terms: int | None = None,
        *,
        mod: int | None = None,
        digits: int | None = None,
        float: bool = False,
        egf: bool = False,
        check: bool = False,
    ) -> Any:
        """The first terms: a `Series`, or for several unknowns a `System`.

        They are exact, unless they are modulo `mod`, have so many `digits`, or are doubles by `float`.
        `egf` multiplies coefficient k by k!, and `check` substitutes the result into the equation.
        """
        terms = optional_count(terms, "terms")

        def job(reading: Reading, ring: Ring) -> list[Series]:
            solution = reading.problem.solve(ring.native(), terms, bool(egf), bool(check))
            return [Series._of(series, ring, reading.own) for series in solution]

        solution = self._exactly(chosen(mod, digits, float, self._reading.symbols), job)
        return solution[0] if len(solution) == 1 else System(dict(zip(self.unknowns, solution, strict=True)))

    def term(
        self,
        index: int,
        *,
        mod: int | None = None,
        digits: int | None = None,
        float: bool = False,
        egf: bool = False,
        unknown: str | None = None,
    ) -> Number:
        """One coefficient. A recurrence or a linear equation skips the earlier ones."""
        index = _numbers.index(index)

        def job(reading: Reading, ring: Ring) -> Number:
            name = getattr(unknown, "name", unknown)
            return ring.number(reading.problem.term(ring.native(), index, name, bool(egf)), reading.own)

        return self._exactly(chosen(mod, digits, float, self._reading.symbols), job)

    def general(
        self,
        terms: int | None = None,
        *,
        about: Any = None,
        mod: int | None = None,
        float: bool = False,
        check: bool = False,
    ) -> General:
        """All solutions, with poles, logarithms, fractional powers and free constants.

        `about` is a number, a symbol or `math.inf`. Without it the point is that of the initial values, or 0.
        """
        return general(self._statement, terms, about, chosen(mod, None, float), check)

    def integrate(
        self,
        to: Number,
        *,
        points: int | None = None,
        until: Equation = None,
        digits: int | None = None,
        tolerance: Number = None,
        steps: int | None = None,
    ) -> Trajectory:
        """The values where the variable is `to`, or at so many equally spaced `points` up to there.

        The run ends earlier where `until` first changes its sign. `tolerance` is the error of one step, by default the
        unit roundoff, and `steps` is the most steps.
        """
        reading = self._reading if until is None else self._statement.read(until=until)
        return integrate(reading, to, points, until is not None, digits, tolerance, steps)

    def pade(self, numerator: int, denominator: int, *, mod: int | None = None, float: bool = False) -> Approximant:
        """The Padé approximant of the first unknown, with at most these degrees."""
        _require_numbers(self._reading)
        ring = chosen(mod, None, float)
        degrees = _numbers.count(numerator, "numerator"), _numbers.count(denominator, "denominator")
        top, bottom, poles = self._reading.problem.pade(ring.native(), degrees)
        own = self._reading.own
        return Approximant(Series._of(top, ring, own), Series._of(bottom, ring, own), [complex(*z) for z in poles])


def _require_numbers(reading: Reading) -> None:
    if reading.symbols is not None:
        cause = f"this needs a real number for {', '.join(reading.symbols) or 'every constant'}"
        raise misuse(cause, "give values in `params`, and leave out `symbols` and `algebraic`")


def general(statement: Statement, terms: int | None, about: Any, ring: Ring, check: bool) -> General:
    reading = statement.read(is_algebraic=True, about=about)
    parts = reading.problem.general(ring.native(), optional_count(terms, "terms"), reading.about, bool(check))
    return General(parts, reading.symbols or (), reading.own)


def integrate(
    reading: Reading,
    to: Number,
    points: int | None,
    has_event: bool,
    digits: int | None,
    tolerance: Number,
    steps: int | None,
) -> Trajectory:
    _require_numbers(reading)
    tolerance = None if tolerance is None else scalar(tolerance)
    course = scalar(to), optional_count(points, "points"), tolerance, optional_count(steps, "steps"), has_event
    names, table, taken, has_met_zero = reading.problem.integrate(optional_count(digits, "digits"), course)
    if isinstance(table, bytes):
        return Trajectory(names, array("d", table), taken, has_met_zero)
    return Trajectory(names, [_numbers.rounded(text, digits or 0) for text in table], taken, has_met_zero)
