"""Truncated power series."""

from __future__ import annotations

import numbers
import operator
import sys
from collections.abc import Iterable, Iterator, Mapping
from types import SimpleNamespace
from typing import TYPE_CHECKING, Any, overload

from . import _display, _native, _numbers, _sympy
from ._errors import misuse, refusal
from ._numbers import Number
from ._ring import Ring, chosen, symbol_names

if TYPE_CHECKING:
    from ._native import _Input, _Raw


def scalar(value: object) -> _Raw:
    """A number, or the formula of one."""
    if (number := _numbers.raw(value)) is not None:
        return number
    writer = _sympy.Writer()
    text = writer.write(value)
    if writer.values:
        raise refusal("limit", "a number in this formula is too long", cure="give it as a parameter of its own")
    return text


class Series:
    """A power series up to `O(x^n)`, where `n` is its length. It never changes.

    It is indexed as a list of its coefficients. Arithmetic keeps as many terms as the shorter operand has.

    >>> y = odeseries.solve("y' = 1 + y^2; y(0) = 0", 8)
    >>> y[3], len(y)
    (Fraction(1, 3), 8)
    >>> y.derivative() - y**2
    1 + O(x^7)
    >>> 1 / odeseries.Series([1, -1, -1, 0, 0, 0], mod=7)
    1 + x + 2*x^2 + 3*x^3 + 5*x^4 + x^5 + O(x^6)
    """

    __slots__ = ("_native", "_own", "_ring")
    # NumPy's scalars leave arithmetic to us.
    __array_ufunc__ = None

    def __init__(
        self,
        coefficients: Iterable[Number],
        *,
        mod: int | None = None,
        digits: int | None = None,
        float: bool = False,
        symbols: str | Iterable[Any] | None = None,
        variable: str = "x",
        point: Number = 0,
    ) -> None:
        ring = chosen(mod, digits, float, None if symbols is None else symbol_names(symbols))
        if ring.symbols is not None and ring != Ring(symbols=ring.symbols):
            raise misuse("symbols are always exact", "leave out `mod`, `digits` and `float`")
        self.__setstate__(
            (tuple(ring), [scalar(c) for c in coefficients], ("y", str(variable), scalar(point), False, False), {})
        )

    @staticmethod
    def _of(native: _native.Series, ring: Ring, own: Mapping[str, Any]) -> Series:
        series = Series.__new__(Series)
        series._native, series._ring, series._own = native, ring, own
        return series

    def __getstate__(self) -> tuple[Any, ...]:
        return tuple(self._ring), self._raw(), self._native.setting, dict(self._own)

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        ring, coefficients, setting, own = state
        self._ring, self._own = Ring(*ring), own
        self._native = _native.Series(self._ring.native(), self._ring.names(), coefficients, setting)

    def _raw(self) -> list[_Raw]:
        return self._native.numbers(0, len(self))

    def _numbers(self, start: int, stop: int) -> list[Number]:
        raw = self._native.numbers(start, stop)
        return raw if self._ring.mod or self._ring.float else [self._ring.number(c, self._own) for c in raw]

    @property
    def coefficients(self) -> list[Number]:
        """From the constant term up: `int`, `Fraction`, `float`, `Decimal` past 15 digits, or SymPy's expressions."""
        return self._numbers(0, len(self))

    @property
    def variable(self) -> str:
        return self._native.setting[1]

    @property
    def point(self) -> Number:
        """Where it is expanded."""
        return self._ring.number(self._native.setting[2], self._own)

    @property
    def egf(self) -> bool:
        """Whether coefficient k has been multiplied by k!."""
        return self._native.setting[3]

    @property
    def mod(self) -> int | None:
        return self._ring.mod

    def __len__(self) -> int:
        return len(self._native)

    def __iter__(self) -> Iterator[Number]:
        return iter(self.coefficients)

    @overload
    def __getitem__(self, index: int) -> Number: ...
    @overload
    def __getitem__(self, index: slice) -> list[Number]: ...
    def __getitem__(self, index: int | slice) -> Number:
        if isinstance(index, slice):
            places = range(len(self))[index]
            if places.step == 1:
                return self._numbers(places.start, places.stop)
            return [self[place] for place in places]
        if not -len(self) <= (index := operator.index(index)) < len(self):
            raise IndexError(f"the series has {len(self)} terms")
        return self._numbers(index % len(self), index % len(self) + 1)[0]

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Series):
            return NotImplemented
        if (self.mod, self.variable, self.point, self.egf) != (other.mod, other.variable, other.point, other.egf):
            return False
        return self._raw() == other._raw() or self.coefficients == other.coefficients

    def __hash__(self) -> int:
        return hash((self.mod, self.variable, len(self)))

    def format(self, format: str = "text") -> str:
        """All of it as the command prints it: `text`, `list`, `json`, `bfile` or `latex`."""
        return self._native.write(format).removesuffix("\n")

    def __str__(self) -> str:
        return self.format()

    def _formula(self, is_latex: bool, is_series: bool = True) -> str:
        return _display.abridged(lambda terms: self._native.formula(is_latex, terms, is_series), is_latex)

    def __repr__(self) -> str:
        return self._formula(False)

    def _repr_latex_(self) -> str:
        return _display.displayed([self._formula(True)])

    def _sympy_terms(self) -> list[Any]:
        base = _sympy.symbol(self.variable, self._own) - _sympy.point(self.point)
        coefficients = self.coefficients
        if self.egf:
            factorial = _sympy.optional("sympy").factorial
            coefficients = [_sympy.number(c) / factorial(k) for k, c in enumerate(coefficients)]
        return _sympy.polynomial(coefficients, base)

    def to_sympy(self) -> Any:
        """The sum with its `O`. With `egf` each power stands over its factorial, so that it is still the solution.

        >>> odeseries.solve("y' = y; y(0) = 1", 3).to_sympy()
        1 + x + x**2/2 + O(x**3)
        """
        sympy = _sympy.optional("sympy")
        x, point = _sympy.symbol(self.variable, self._own), _sympy.point(self.point)
        return _sympy.truncated_sum(self._sympy_terms(), sympy.Order((x - point) ** len(self), (x, point)))

    def to_numpy(self) -> Any:
        """An array of `uint64` for residues below 2**64, of `float64` for floats, and else of objects.

        Doubles and the residues of a prime are not copied, so their array is read-only.

        >>> odeseries.solve("y' = y; y(0) = 1", 4, mod=101).to_numpy()
        array([ 1,  1, 51, 17], dtype=uint64)
        """
        numpy = _sympy.optional("numpy")
        if (address := self._native.address) is not None and len(self):
            kind = ("<" if sys.byteorder == "little" else ">") + ("f8" if self._ring.float else "u8")
            layout = {"version": 3, "shape": (len(self),), "typestr": kind, "data": (address, True)}
            return numpy.asarray(SimpleNamespace(__array_interface__=layout, owner=self._native))
        coefficients = self.coefficients
        if self.mod and self.mod <= 2**64:
            return numpy.array(coefficients, numpy.uint64)
        is_float = self._ring.float or self._ring.digits and all(isinstance(c, float) for c in coefficients)
        return numpy.array(coefficients, float if is_float else object)

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Any:
        array = self.to_numpy()
        return array.astype(dtype or array.dtype, copy=bool(copy))

    def _require_plain(self) -> None:
        if self.egf:
            raise misuse("these coefficients have been multiplied by factorials", "solve without egf=True")

    def _as_parameter(self) -> _Input:
        self._require_plain()
        if self._native.ring in ("digits", "symbolic") or self.mod and self._native.ring == "rationals":
            cause = "only a series over the rationals, in doubles or in the field of a prime can be a parameter"
            raise refusal("parameter", cause, cure="solve it in one of those, or add its equation to the text")
        return self._native

    def _over(self, ring: Ring) -> Series:
        """The same coefficients in a ring that has them."""
        if ring == self._ring:
            return self
        return Series._of(
            _native.Series(ring.native(), ring.names(), self._raw(), self._native.setting), ring, self._own
        )

    def _common_ring(self, other: Series) -> Ring:
        own, theirs = self._ring, other._ring
        if Ring() in (own, theirs) or own == theirs:
            return theirs if own == Ring() else own
        if own.symbols is not None and theirs.symbols is not None:
            return Ring(symbols=symbol_names(own.symbols + theirs.symbols))
        if own.digits and theirs.digits:
            return Ring(digits=min(own.digits, theirs.digits))
        raise refusal("parameter", "the series are over different numbers", cure="solve both with the same arguments")

    def _binary(self, sign: str, other: object, is_left: bool = False) -> Series:
        self._require_plain()
        ring, own = self._ring, self._own
        operand: _Input
        if isinstance(other, Series):
            other._require_plain()
            ring, own = self._common_ring(other), {**other._own, **own}
            host, guest = self._over(ring), other._over(ring)
            if (host.variable, host.point) != (guest.variable, guest.point):
                cause = "the series are in different variables, or about different points"
                raise refusal("parameter", cause, cure="solve both about one point of one variable")
            # Each series of symbols has a field of its own, and residues are in one only below the prime.
            is_alike = ring.symbols is None and host._native.ring == guest._native.ring
            operand = guest._native if is_alike else guest._raw()
        elif isinstance(other, numbers.Number) or _sympy.is_expression(other):
            operand = scalar(other)
            if _sympy.is_expression(other) and isinstance(operand, str):
                letters = {symbol.name: symbol for symbol in other.free_symbols}  # type: ignore[attr-defined]
                if self.variable in letters:
                    raise misuse("a SymPy expression in the variable is no constant", "combine it with to_sympy()")
                if ring == Ring(symbols=ring.symbols):
                    ring, own = Ring(symbols=symbol_names([*(ring.symbols or ()), *letters])), {**letters, **own}
            host = self._over(ring)
        else:
            return NotImplemented  # type: ignore[no-any-return]
        return Series._of(host._native.apply((sign, operand, is_left, ring.names())), ring, own)

    def _unary(self, name: str, number: int = 0) -> Series:
        if name != "truncated":
            self._require_plain()
        return Series._of(self._native.apply((name, number)), self._ring, self._own)

    def __add__(self, other: Series | Number) -> Series:
        return self._binary("+", other)

    def __sub__(self, other: Series | Number) -> Series:
        return self._binary("-", other)

    def __mul__(self, other: Series | Number) -> Series:
        return self._binary("*", other)

    def __truediv__(self, other: Series | Number) -> Series:
        return self._binary("/", other)

    __radd__, __rmul__ = __add__, __mul__

    def __rsub__(self, other: Number) -> Series:
        return self._binary("-", other, True)

    def __rtruediv__(self, other: Number) -> Series:
        return self._binary("/", other, True)

    def __neg__(self) -> Series:
        return self * -1

    def __pow__(self, exponent: Number) -> Series:
        """Any power but a whole one needs a constant term that has a logarithm, such as 1."""
        if not isinstance(whole := _numbers.raw(exponent), int):
            logarithm: Series = self.log() * exponent
            return logarithm.exp()
        return (self if whole >= 0 else 1 / self)._unary("power", _numbers.index(abs(whole)))

    def truncated(self, terms: int) -> Series:
        """The first terms, or all if there are fewer."""
        return self._unary("truncated", _numbers.count(terms, "terms"))

    def derivative(self) -> Series:
        """It has one term fewer."""
        return self._unary("derivative")

    def integral(self) -> Series:
        """From the point. It has one term more."""
        return self._unary("integral")

    def sqrt(self) -> Series:
        return self._unary("root")

    def exp(self) -> Series:
        return self._unary("exponential")

    def log(self) -> Series:
        return self._unary("logarithm")
