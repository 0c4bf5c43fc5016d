"""General solutions."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING, Any, NamedTuple

from . import _display, _sympy
from ._numbers import Number
from ._ring import Ring

if TYPE_CHECKING:
    from ._native import _Expansion, _Raw


class _Place(NamedTuple):
    """What the expansions of one solution share. At infinity there is no point."""

    variable: str
    point: _Raw | None
    symbols: tuple[str, ...]
    own: Mapping[str, Any]

    def number(self, raw: _Raw) -> Number:
        return Ring(symbols=self.symbols).number(raw, self.own)


class Expansion:
    """`exp(exponential[0]/s + exponential[1]/s**2 + ...) * t**exponent * sum(log(t)**j * logs[j][k] * s**k)`.

    Here `t` is the distance from the point, or `1/x` at infinity, and `s = t**(1/ramification)`.
    """

    def __init__(self, parts: _Expansion, place: tuple[Any, ...]) -> None:
        self._parts, self._place = parts, _Place(*place)

    def __reduce__(self) -> tuple[Any, ...]:
        return Expansion, (self._parts, tuple(self._place))

    @property
    def unknown(self) -> str:
        return self._parts[0]

    @property
    def exponential(self) -> list[Number]:
        return [self._place.number(c) for c in self._parts[1]]

    @property
    def exponent(self) -> Number:
        return self._place.number(self._parts[2])

    @property
    def ramification(self) -> int:
        return self._parts[3]

    @property
    def logs(self) -> list[list[Number]]:
        """For each power of the logarithm, its coefficients."""
        return [[self._place.number(c) for c in row] for row in self._parts[4]]

    def __eq__(self, other: object) -> bool:
        return self.__reduce__() == other.__reduce__() if isinstance(other, Expansion) else NotImplemented

    def __repr__(self) -> str:
        rows = self._parts[4]
        shape = f"exponent={self.exponent}, ramification={self.ramification}, logs={len(rows)} x {len(rows[0])}"
        return f"<Expansion of {self.unknown}: {shape}>"

    def to_sympy(self) -> Any:
        """The formula. Each power of the logarithm has a series with its own `O`."""
        sympy, place = _sympy.optional("sympy"), self._place
        x = _sympy.symbol(place.variable, place.own)
        point = sympy.oo if place.point is None else _sympy.number(place.number(place.point))
        base, sign = (x, -1) if place.point is None else (x - point, 1)
        step, series = sympy.Rational(sign, self.ramification), []
        for power, row in enumerate(self.logs):
            terms = _sympy.polynomial(row, base**step)
            order = sympy.Order(base ** (step * len(row)), (x, point))
            series.append((sign * sympy.log(base)) ** power * _sympy.truncated_sum(terms, order))
        growth = sympy.exp(sympy.Add(*_sympy.polynomial([0, *self.exponential], base**-step)))
        return growth * base ** (sign * _sympy.number(self.exponent)) * sympy.Add(*series)


class General:
    """All solutions about a point: a list of `Expansion`s, which are a basis or else branches.

    >>> bessel = odeseries.general("x^2*y'' + x*y' + (x^2 - 1/4)*y = 0", 3)
    >>> bessel
    C1*x^(1/2)*(1 - 1/6*x^2 + O(x^3)) + C2*x^(-1/2)*(1 - 1/2*x^2 + O(x^3))
    >>> bessel[1].exponent, bessel[1].logs
    (Fraction(-1, 2), [[1, 0, Fraction(-1, 2)]])
    """

    def __init__(self, parts: tuple[Any, ...], symbols: tuple[str, ...], own: Mapping[str, Any]) -> None:
        self._arguments = parts, symbols, own
        variable, point, self._first_constant, solutions, particular, self._assumptions, self._texts = parts
        self._place = _Place(variable, point, symbols, own)
        self._solutions = [Expansion(y, self._place) for y in solutions]
        self._particular = [Expansion(y, self._place) for y in particular]

    def __reduce__(self) -> tuple[Any, ...]:
        return General, self._arguments

    @property
    def is_basis(self) -> bool:
        """Whether every linear combination, plus the particular solution, is a solution."""
        return self._first_constant is not None

    @property
    def particular(self) -> list[Expansion]:
        """The summands of a particular solution."""
        return list(self._particular)

    @property
    def assumptions(self) -> list[Number]:
        """The expressions in the symbols that are taken not to vanish."""
        return [self._place.number(c) for c in self._assumptions]

    def __getitem__(self, index: int) -> Expansion:
        return self._solutions[index]

    def __iter__(self) -> Iterator[Expansion]:
        return iter(self._solutions)

    def __len__(self) -> int:
        return len(self._solutions)

    def __eq__(self, other: object) -> bool:
        return self._arguments == other._arguments if isinstance(other, General) else NotImplemented

    def __str__(self) -> str:
        return str(self._texts[0])

    def __repr__(self) -> str:
        return _display.shortened(self._texts[1], False)

    def _repr_latex_(self) -> str:
        return _display.displayed(_display.shortened(self._texts[2], True).split("\n"))

    def to_sympy(self) -> Any:
        """One expression in `C1`, `C2`, ... for a basis or a single branch, and else a list of them."""
        sympy, solutions = _sympy.optional("sympy"), [y.to_sympy() for y in self]
        if not self.is_basis:
            return solutions[0] if len(solutions) == 1 else solutions
        multiples = [sympy.Symbol(f"C{k}") * y for k, y in enumerate(solutions, self._first_constant)]
        # Evaluated, the `O` of one summand would swallow terms of another.
        return sympy.Add(*multiples, *(y.to_sympy() for y in self._particular), evaluate=False)
