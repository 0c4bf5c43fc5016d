"""From an equation as Python gives it to a problem that has been read."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias

from . import _native, _numbers, _sympy
from ._ring import symbol_names
from ._series import Series, scalar

if TYPE_CHECKING:
    from ._native import _Input

# Text, SymPy's `Eq` or an expression that is to vanish, or a list of those.
Equation: TypeAlias = Any


class Statement(NamedTuple):
    """An equation with all that it is given."""

    equation: Equation
    ics: Mapping[Any, Any]
    params: Mapping[str, Any]
    symbols: Any
    algebraic: bool

    def read(self, *, is_algebraic: bool = False, until: Equation = None, about: Any = None) -> Reading:
        writer = _sympy.Writer()
        is_list = isinstance(self.equation, list | tuple | set | frozenset)
        lines = [writer.statement(line) for line in (self.equation if is_list else [self.equation])]
        bound = set(writer.bound)
        lines += [f"{writer.write(key)} = {writer.write(value)}" for key, value in self.ics.items()]
        event = None if until is None else writer.statement(until)
        point = None if about is None else "infinity" if about == float("inf") else writer.write(about)

        definitions: list[tuple[str, str]] = []
        values: list[tuple[str, _Input]] = []
        for name, value in self.params.items():
            if isinstance(value, Series):
                values.append((name, value._as_parameter()))
            elif isinstance(value, os.PathLike):
                values.append((name, _native.File(value)))
            elif isinstance(value, Iterable) and not isinstance(value, str):
                values.append((name, [scalar(c) for c in value]))
            elif (number := _numbers.raw(value)) is not None and _numbers.spelt(number) is None:
                values.append((name, number))
            else:
                # Only what is written into the text can be an exponent, or the limit of a sum.
                definitions.append((name, writer.write(value)))
        values += writer.values.items()

        declared = (
            [self.symbols] if isinstance(self.symbols, str) or _sympy.is_expression(self.symbols) else self.symbols
        )
        own = {**{symbol.name: symbol for symbol in declared if _sympy.is_expression(symbol)}, **writer.symbols}
        free = sorted(writer.symbols.keys() - bound - self.params.keys()) if bound else []
        names = symbol_names([*declared, *free])
        symbols = names if names or self.algebraic or is_algebraic or writer.has_unit else None
        problem = _native.Problem(
            ";\n".join(lines), event, definitions, values, None if symbols is None else list(symbols)
        )
        return Reading(problem, symbols, own, point, writer.has_expressions)


class Reading(NamedTuple):
    problem: _native.Problem
    # The names that stay letters. With none but a tuple, algebraic numbers are allowed.
    symbols: tuple[str, ...] | None
    # The user's SymPy symbols.
    own: Mapping[str, Any]
    about: str | None
    is_sympy: bool
