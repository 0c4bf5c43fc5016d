"""The values of a solution."""

from __future__ import annotations

import operator
from array import array
from collections.abc import Iterator
from typing import Any

from . import _display, _sympy
from ._numbers import Number

# The rows that are shown at each end.
_SHOWN = 4


class Trajectory:
    """A table with a row for each point. Its columns are the variable, and each unknown with its lower derivatives.

    A name gives a column and a number gives a row.

    >>> path = odeseries.integrate("y'' = -y; y(0) = 0; y'(0) = 1", "pi", points=3)
    >>> path.names
    ('x', 'y', "y'")
    >>> [round(y, 12) for y in path["y'"][::2]]
    [1.0, -1.0]
    >>> path.to_numpy().shape
    (3, 3)

    `steps` counts the integrator's steps, and `has_met_zero` says whether `until` ended the run.
    """

    def __init__(self, names: list[str], table: array[float] | list[Number], steps: int, has_met_zero: bool) -> None:
        self.names, self._table, self.steps, self.has_met_zero = tuple(names), table, steps, has_met_zero

    @property
    def time(self) -> Number:
        """The variable at the end."""
        return self[-1][0]

    @property
    def values(self) -> list[Number]:
        """The other columns at the end."""
        return self[-1][1:]

    def __len__(self) -> int:
        return len(self._table) // len(self.names)

    def __getitem__(self, key: Any) -> list[Number]:
        width, key = len(self.names), getattr(key, "name", key)
        if isinstance(key, str):
            if key not in self.names:
                raise KeyError(f"{key} is none of {', '.join(self.names)}")
            return list(self._table[self.names.index(key) :: width])
        if isinstance(key, slice):
            return [self[row] for row in range(len(self))[key]]
        row = range(len(self))[operator.index(key)]
        return list(self._table[row * width : (row + 1) * width])

    def __iter__(self) -> Iterator[list[Number]]:
        return (self[row] for row in range(len(self)))

    def __eq__(self, other: object) -> bool:
        return vars(self) == vars(other) if isinstance(other, Trajectory) else NotImplemented

    def _cells(self, dots: str) -> list[list[str]]:
        is_long = len(self) > 2 * _SHOWN + 1
        rows = [*self[:_SHOWN], [dots] * len(self.names), *self[-_SHOWN:]] if is_long else self[:]
        return [[str(value) for value in row] for row in rows]

    def __repr__(self) -> str:
        rows = [list(self.names), *self._cells("...")]
        widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
        return "\n".join("  ".join(map(str.ljust, row, widths)).rstrip() for row in rows)

    def _repr_latex_(self) -> str:
        cells = [[cell if cell == r"\vdots" else rf"\text{{{cell}}}" for cell in row] for row in self._cells(r"\vdots")]
        body = r" \\ ".join(" & ".join(row) for row in [map(_display.name, self.names), *cells])
        return _display.displayed([rf"\begin{{array}}{{{'l' * len(self.names)}}} {body} \end{{array}}"])

    def to_sympy(self) -> Any:
        """The table as a `Matrix`."""
        return _sympy.optional("sympy").Matrix(len(self), len(self.names), [_sympy.number(v) for v in self._table])

    def to_numpy(self) -> Any:
        """The table as a new array: of `float64`, or past 15 digits of `Decimal`s."""
        return _sympy.optional("numpy").array(self._table).reshape(len(self), len(self.names))

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Any:
        table = self.to_numpy()
        return table.astype(dtype or table.dtype, copy=False)
