"""Padé approximants."""

from __future__ import annotations

from fractions import Fraction
from typing import Any

from . import _display, _sympy
from ._errors import refusal
from ._numbers import Number
from ._series import Series


class Approximant:
    """A quotient of two polynomials in the distance from the point. Call it for a value.

    >>> quotient = odeseries.pade("y' = y; y(0) = 1", 1, 1)
    >>> quotient
    (1 + 1/2*x)/(1 - 1/2*x)
    >>> quotient.denominator, quotient(1)
    ([1, Fraction(-1, 2)], Fraction(3, 1))

    In floats, `poles` lists the values of the variable where the denominator vanishes.
    """

    def __init__(self, numerator: Series, denominator: Series, poles: list[complex]) -> None:
        self._parts, self.poles = (numerator, denominator), poles

    @property
    def numerator(self) -> list[Number]:
        """From the constant term up."""
        return self._parts[0].coefficients

    @property
    def denominator(self) -> list[Number]:
        return self._parts[1].coefficients

    def __getitem__(self, index: int) -> list[Number]:
        """So it unpacks into its numerator and its denominator."""
        return self._parts[index].coefficients

    def __call__(self, x: Number) -> Number:
        mod, point = self._parts[0].mod, self._parts[0].point
        if mod:
            distance = Series([x - point], mod=mod)[0]
            top, bottom = (_horner(part, distance, mod) for part in self._parts)
            if not bottom:
                raise refusal("modulus", "the denominator vanishes there", cure="give another point")
            return top * pow(bottom, -1, mod) % mod
        top, bottom = (_horner(part, x - point, None) for part in self._parts)
        return (Fraction(top) if isinstance(top, int) else top) / bottom

    def __eq__(self, other: object) -> bool:
        return self._parts == other._parts if isinstance(other, Approximant) else NotImplemented

    def __str__(self) -> str:
        return "/".join(f"({part._native.formula(False, len(part), False)})" for part in self._parts)

    def __repr__(self) -> str:
        return "/".join(f"({part._formula(False, is_series=False)})" for part in self._parts)

    def _repr_latex_(self) -> str:
        top, bottom = (part._formula(True, is_series=False) for part in self._parts)
        return _display.displayed([rf"\frac{{{top}}}{{{bottom}}}"])

    def to_sympy(self) -> Any:
        top, bottom = (_sympy.optional("sympy").Add(*part._sympy_terms()) for part in self._parts)
        return top / bottom


def _horner(polynomial: Series, x: Number, mod: int | None) -> Number:
    value = 0
    for c in reversed(polynomial.coefficients):
        value = (value * x + c) % mod if mod else value * x + c
    return value
