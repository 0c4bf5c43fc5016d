"""The solution of several equations."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from . import _display, _sympy
from ._series import Series


class System:
    """One series for each unknown, by its name or its place. It unpacks into the series.

    >>> solution = odeseries.solve("u' = v; v' = -u; u(0) = 0; v(0) = 1", 4)
    >>> u, v = solution
    >>> solution["v"]
    1 - 1/2*x^2 + O(x^4)
    >>> u * u + v * v
    1 + O(x^4)
    """

    def __init__(self, unknowns: dict[str, Series]) -> None:
        self._unknowns = unknowns

    def keys(self) -> list[str]:
        """The names of the unknowns. With them, `dict` takes a system."""
        return list(self._unknowns)

    def __getitem__(self, key: Any) -> Series:
        """`key` is a place, a name, or SymPy's `f` or `f(x)`."""
        return list(self)[key] if isinstance(key, int) else self._unknowns[getattr(key, "name", key)]

    def __iter__(self) -> Iterator[Series]:
        return iter(self._unknowns.values())

    def __len__(self) -> int:
        return len(self._unknowns)

    def __eq__(self, other: object) -> bool:
        return self._unknowns == other._unknowns if isinstance(other, System) else NotImplemented

    def __str__(self) -> str:
        return "\n".join(f"{name} = {series}" for name, series in self._unknowns.items())

    def __repr__(self) -> str:
        return "\n".join(f"{name} = {series!r}" for name, series in self._unknowns.items())

    def _repr_latex_(self) -> str:
        lines = [f"{_display.name(name)} = {series._formula(True)}" for name, series in self._unknowns.items()]
        return _display.displayed(lines)

    def to_sympy(self) -> list[Any]:
        """An `Eq` for each unknown, as `dsolve` gives."""
        sympy = _sympy.optional("sympy")
        x = _sympy.symbol(self[0].variable, self[0]._own)
        return [sympy.Eq(sympy.Function(name)(x), y.to_sympy(), evaluate=False) for name, y in self._unknowns.items()]
