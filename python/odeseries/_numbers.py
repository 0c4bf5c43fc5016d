"""Python's numbers, to and from those of the compiled part."""

from __future__ import annotations

import math
import numbers
import operator
import sys
from decimal import Decimal
from fractions import Fraction
from typing import TYPE_CHECKING, Any, TypeAlias

from ._errors import misuse, refusal

if TYPE_CHECKING:
    from ._native import _Raw

# A coefficient: `int`, `Fraction`, `float`, `Decimal`, or an expression of SymPy's.
Number: TypeAlias = Any

# Python may be set to refuse to print an integer of more than 640 digits.
_PRINTABLE_BITS = 2000
_LARGEST_COUNT = 2**63 - 1


class _Reduced:
    """A fraction in lowest terms, which `Fraction` copies without a quadratic gcd."""

    def __init__(self, numerator: int, denominator: int) -> None:
        self.numerator, self.denominator = numerator, denominator


numbers.Rational.register(_Reduced)


def fraction(pair: tuple[int, int]) -> Fraction:
    return Fraction(_Reduced(*pair))  # type: ignore[call-overload,no-any-return]


def rounded(text: str, digits: int) -> float | Decimal:
    """A `float`, if that holds the number to so many digits."""
    number = Decimal(text)
    return float(number) if digits <= sys.float_info.dig and abs(number.adjusted()) < 307 else number


def count(value: int, name: str) -> int:
    """A natural number. One beyond any word is as good as the largest, which is refused later."""
    if (value := operator.index(value)) < 0:
        raise misuse(f"`{name}` is negative", "give a natural number")
    return min(value, _LARGEST_COUNT)


def optional_count(value: int | None, name: str) -> int | None:
    return None if value is None else count(value, name)


def index(value: int) -> int:
    if not 0 <= (value := operator.index(value)) <= _LARGEST_COUNT:
        raise misuse("the index is out of range", "give a natural number below 2**63")
    return value


def raw(value: object) -> _Raw | None:
    """Any real number of Python, NumPy, SymPy, mpmath or Sage, with nothing lost. Anything else gives `None`."""
    if isinstance(value, numbers.Integral):
        return int(value)
    if isinstance(value, numbers.Rational):
        # Sage has methods where the others have attributes.
        parts: list[Any] = [value.numerator, value.denominator]
        top, bottom = (int(part() if callable(part) else part) for part in parts)
        return top if bottom == 1 else (top, bottom)
    if isinstance(value, Decimal):
        _require_finite(value.is_finite(), value)
        return str(value)
    if hasattr(value, "_mpf_"):
        return _binary(value)
    if isinstance(value, numbers.Real):
        _require_finite(math.isfinite(value), value)
        return float(str(value)) if hasattr(value, "dtype") else float(value)
    return None


def _binary(value: Any) -> _Raw:
    """A float of mpmath or SymPy. One that is a double stands for its shortest decimal, as a `float` does."""
    is_negative, mantissa, exponent, bits = value._mpf_
    _require_finite(bool(mantissa) or not exponent, value)
    if bits <= sys.float_info.mant_dig and abs(exponent) < 900 and getattr(value, "_prec", 53) <= 53:
        return float(value)
    if abs(exponent) > 2**22:
        raise refusal("limit", "a float's exponent is beyond 2**22", cure="scale the equation")
    top = -int(mantissa) if is_negative else int(mantissa)
    return top << exponent if exponent >= 0 else (top, 1 << -exponent)


def _require_finite(is_finite: bool, value: object) -> None:
    if not is_finite:
        raise refusal("parameter", f"{value} is not a finite number", cure="give one that is")


def spelt(number: _Raw) -> str | None:
    """The text of a number, unless it is long."""
    if isinstance(number, float | str):
        return str(number)
    parts = number if isinstance(number, tuple) else (number,)
    return "/".join(map(str, parts)) if all(part.bit_length() <= _PRINTABLE_BITS for part in parts) else None
