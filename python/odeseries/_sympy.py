"""SymPy's objects, to and from ours. SymPy is imported only when one is asked for."""

from __future__ import annotations

import functools
import importlib
import re
import sys
from collections.abc import Iterable, Mapping
from decimal import Decimal
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from . import _numbers
from ._errors import refusal

if TYPE_CHECKING:
    from ._native import _Raw

# A name or a long run of digits.
_WORD = re.compile(r"[^\W\d]\w*|\d{600,}")


def optional(name: str) -> Any:
    """The module, or an error that says how to get it."""
    try:
        return importlib.import_module(name)
    except ImportError as error:
        raise ImportError(f"this needs {name}: pip install {name}") from error


@functools.cache
def is_installed() -> bool:
    try:
        return bool(optional("sympy"))
    except ImportError:
        return False


def is_expression(value: object) -> bool:
    module = sys.modules.get("sympy")
    return module is not None and isinstance(value, module.Basic)


class Writer:
    """Writes expressions as text, and gathers what text cannot hold."""

    def __init__(self) -> None:
        # The user's own symbols, with their assumptions, by name.
        self.symbols: dict[str, Any] = {}
        # Those that an unknown depends on.
        self.bound: set[str] = set()
        # Numbers that are too long to print, under names of ours.
        self.values: dict[str, _Raw] = {}
        self.has_expressions = self.has_unit = False

    def write(self, value: object) -> str:
        """Text, a number or an expression."""
        if isinstance(value, str):
            return value
        if (number := _numbers.raw(value)) is not None:
            return self._number(number)
        if not is_expression(value):
            raise TypeError(f"expected text, a real number or a SymPy expression, not {type(value).__name__}")
        return self._expression(value)

    def statement(self, value: Any) -> str:
        if isinstance(value, str):
            return value
        if is_expression(value) and value.is_Equality:
            return f"{self.write(value.lhs)} = {self.write(value.rhs)}"
        if not is_expression(value) or not hasattr(value, "as_expr"):
            raise TypeError(f"an equation is text, a SymPy `Eq` or an expression, not {type(value).__name__}")
        return f"{self.write(value)} = 0"

    def _number(self, number: _Raw) -> str:
        if (text := _numbers.spelt(number)) is not None:
            return text
        self.values[name := f"long_{len(self.values)}_"] = number
        return name

    def _expression(self, expression: Any) -> str:
        sympy = optional("sympy")
        self.has_expressions, self.has_unit = True, self.has_unit or expression.has(sympy.I)
        expression = expression.as_expr() if expression.is_Poly else expression
        for call in expression.atoms(sympy.core.function.AppliedUndef):
            self.bound.update(symbol.name for symbol in call.args if symbol.is_Symbol)
        for symbol in expression.free_symbols:
            if not symbol.is_Symbol or not re.fullmatch(r"[^\W\d]\w*", symbol.name):
                raise refusal("syntax", f"`{symbol}` cannot be a name", cure="use letters, digits and `_`")
            if self.symbols.setdefault(symbol.name, symbol) != symbol:
                raise refusal("syntax", f"two different symbols are named `{symbol.name}`", cure="use one of them")
        return str(_printer()(self._number).doprint(expression))


@functools.cache
def _printer() -> Any:
    """SymPy's own printer, with every digit of a number, and primes for a derivative at a point."""

    class Printer(optional("sympy").printing.StrPrinter):  # type: ignore[misc]
        def __init__(self, number: Any) -> None:
            super().__init__()
            self.number = number

        def _print_Rational(self, value: Any) -> str:
            text = str(self.number(_numbers.raw(value)))
            return f"({text})" if value.is_Float and "/" in text else text

        _print_Integer = _print_Float = _print_Rational

        def _print_Exp1(self, _: Any) -> str:
            return "exp(1)"

        def _print_Dummy(self, symbol: Any) -> str:
            return str(symbol.name)

        def _print_Subs(self, value: Any) -> str:
            inner, variables, point = value.args
            if not (inner.is_Derivative and inner.expr.args == tuple(variables) and len(point) == 1):
                return str(super()._print_Subs(value))
            primes = "'" * int(inner.derivative_count)
            return f"{inner.expr.func.__name__}{primes}({self._print(point[0])})"

    return Printer


def symbol(name: str, own: Mapping[str, Any]) -> Any:
    return own[name] if name in own else optional("sympy").Symbol(name)


def read(text: str, names: Iterable[str], own: Mapping[str, Any], others: Mapping[str, Any] | None = None) -> Any:
    """A formula of ours. Its `names` may be ones that Python or SymPy keep, such as `lambda` and `gamma`."""
    sympy, names = optional("sympy"), set(names)
    meanings = dict(others or {})

    def stand_in(match: re.Match[str]) -> str:
        word = match[0]
        if word not in names and not word.isdigit():
            return word
        meanings[name := f"_{len(meanings)}"] = (
            symbol(word, own) if word in names else sympy.Integer(int(Decimal(word)))
        )
        return name

    return sympy.parse_expr(_WORD.sub(stand_in, text).replace("^", "**"), meanings)


def number(value: _numbers.Number) -> Any:
    sympy = optional("sympy")
    if isinstance(value, Fraction):
        return sympy.Rational(value.numerator, value.denominator)
    if isinstance(value, Decimal):
        return sympy.Float(value, max(15, len(value.as_tuple().digits)))
    return sympy.sympify(value, strict=True)


def point(value: _numbers.Number) -> Any:
    """A whole float is taken as the integer, so that the usual point is the usual 0."""
    return number(int(value) if isinstance(value, float | Decimal) and value == int(value) else value)


def polynomial(coefficients: Iterable[_numbers.Number], base: Any) -> list[Any]:
    """The terms that are not zero."""
    return [number(c) * base**k for k, c in enumerate(coefficients) if c != 0]


def truncated_sum(terms: list[Any], order: Any) -> Any:
    """The sum of terms that are all below the `order`. SymPy would take a limit of each to find that out."""
    add = optional("sympy").Add
    parts = [part for part in add.make_args(add(*terms)) if part != 0]
    numbers = [part for part in parts if part.is_Number]
    others = sorted([*parts[len(numbers) :], order], key=functools.cmp_to_key(add.compare))
    return add(*numbers, *others, evaluate=False)
