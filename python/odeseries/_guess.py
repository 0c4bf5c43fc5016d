"""From terms to their equation."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable
from typing import Any

from . import _display, _native, _sympy
from ._numbers import Number
from ._ring import chosen
from ._series import Series, scalar


class Guess(str):
    """The text of an equation with its initial values, which `solve` takes.

    `kind` says in words what it is, and `spare_terms` how many terms agreed beyond those that determine it.
    """

    kind: str
    spare_terms: int

    def to_sympy(self) -> Any:
        """The equation as an `Eq` in `y(x)` or `a(n)`, without its initial values."""
        sympy = _sympy.optional("sympy")
        text = re.sub(r"y\^\((\d+)\)", lambda match: "y" + "'" * int(match[1]), re.split(";|,| for ", self)[0])
        text = re.sub(r"y('*)", lambda match: f"diff(y(x), x, {len(match[1])})", text)
        functions = {name: sympy.Function(name) for name in "ay"}
        return sympy.Eq(*(_sympy.read(side, "nx", {}, functions) for side in text.split("=")))

    def _repr_latex_(self) -> str | None:
        return _display.displayed([_sympy.optional("sympy").latex(self.to_sympy())]) if _sympy.is_installed() else None


def guess(
    terms: Iterable[Number] | Series | os.PathLike[str],
    *,
    mod: int | None = None,
    egf: bool = False,
    recurrence: bool = False,
) -> Guess:
    """An equation of the series that has these first terms, or with `recurrence` a recurrence of the terms.

    With `egf`, term k is divided by k! first. A `Path` is read as a file of terms.

    >>> catalan = odeseries.guess([1, 1, 2, 5, 14, 42, 132, 429, 1430, 4862, 16796, 58786, 208012, 742900])
    >>> odeseries.solve(catalan, 20)[19]
    1767263190
    """
    if isinstance(terms, str):
        raise TypeError("the terms are a list of numbers, or the `Path` of a file")
    if isinstance(terms, Series):
        mod = terms.mod if mod is None else mod
    given = _native.File(terms) if isinstance(terms, os.PathLike) else [scalar(term) for term in terms]
    text, kind, spare_terms = _native.guess(given, chosen(mod, None, False).native(), bool(egf), bool(recurrence))
    found = Guess(text)
    found.kind, found.spare_terms = kind, spare_terms
    return found
