"""The numbers that a result is in."""

from __future__ import annotations

import functools
import operator
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, NamedTuple

from . import _native, _numbers, _sympy
from ._errors import misuse

if TYPE_CHECKING:
    from ._native import _Raw

_MOST_DIGITS = 10_000


class Ring(NamedTuple):
    """With `symbols`, even none, it has the algebraic numbers. With nothing set it is the rationals."""

    mod: int | None = None
    digits: int | None = None
    float: bool = False
    symbols: tuple[str, ...] | None = None

    def native(self) -> _native.Numbers:
        return _native_numbers(self.mod, self.digits, self.float)

    def names(self) -> list[str] | None:
        return None if self.symbols is None else list(self.symbols)

    def number(self, raw: _Raw, own: Mapping[str, Any]) -> _numbers.Number:
        """Python's form of a number. `own` has the user's SymPy symbols."""
        if isinstance(raw, tuple):
            return _numbers.fraction(raw)
        if not isinstance(raw, str):
            return raw
        if self.digits is not None:
            return _numbers.rounded(raw, self.digits)
        return _sympy.read(raw, self.symbols or (), own) if _sympy.is_installed() else raw


def chosen(mod: int | None, digits: int | None, floats: bool, symbols: tuple[str, ...] | None = None) -> Ring:
    """The ring that these arguments ask for."""
    if (mod is not None) + (digits is not None) + bool(floats) > 1:
        raise misuse("`mod`, `digits` and `float` exclude each other", "give one of them")
    if mod is not None and (mod := operator.index(mod)) < 2:
        raise misuse("a modulus is at least 2", "give one such as 998244353")
    if digits is not None and not 1 <= (digits := operator.index(digits)) <= _MOST_DIGITS:
        raise misuse(f"there are from 1 to {_MOST_DIGITS} digits", "ask for so many")
    return Ring(mod, digits, bool(floats), symbols)


def symbol_names(symbols: Any) -> tuple[str, ...]:
    """The names in `"a, b"`, in a symbol, or in a list of either."""
    if isinstance(symbols, str):
        names = tuple(dict.fromkeys(symbols.replace(",", " ").split()))
        if not all(name.isidentifier() for name in names):
            raise misuse(f"`{symbols}` is not a list of names", 'give one such as "a, b"')
        return names
    if _sympy.is_expression(symbols):
        return (str(symbols),)
    return tuple(dict.fromkeys(name for item in symbols for name in symbol_names(item)))


# A prime's field keeps the tables of its transforms.
@functools.lru_cache(maxsize=8)
def _native_numbers(mod: int | None, digits: int | None, floats: bool) -> _native.Numbers:
    return _native.Numbers(mod, digits, floats)
