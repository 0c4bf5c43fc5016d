"""Refusals and notes, whose advice names Python's arguments."""

from __future__ import annotations

import inspect
import re
import warnings


class Error(ValueError):
    """A refusal. Its message gives the cause and the cure.

    `kind` is one of `syntax`, `parameter`, `initial_values`, `no_series`, `modulus`, `too_many_terms`, `constant`,
    `method`, `limit`, `usage` and `other`. Later releases may add more.

    >>> try:
    ...     odeseries.solve("y' = 1/x; y(0) = 0", 5)
    ... except odeseries.Error as error:
    ...     print(error.kind)
    no_series
    """

    def __init__(self, message: str, kind: str = "other") -> None:
        super().__init__(message)
        self.kind = kind


class Note(UserWarning):
    """A remark on a result, such as what was assumed not to vanish."""


# The command's options, and the names in Rust that some messages add to them.
_SPELLINGS = [
    (r"`(--[a-z]+)(?: [A-Z]+)?`, `[\w:]+`", r"\1"),
    (r"`(--[a-z]+)(?: [A-Z]+)?`", r"\1"),
    (r"--set NAME=VALUE", "params={NAME: VALUE}"),
    (r"(?:solve )?--symbols (\w+)", r'symbols="\1"'),
    (r"(?:solve )?--general", "odeseries.general"),
    (r"guess --egf", "guess(egf=True)"),
    (r"(?:solve )?--(algebraic|float|egf|check|recurrence)\b", r"\1=True"),
    (r"--(mod|digits|steps|points|about|unknown|tolerance|symbols|until)\b", r"\1="),
    (r"give -n (\d+)", r"ask for \1 terms"),
]


# How many notes have been given.
notes = 0


def _respelt(text: str) -> str:
    for option, argument in _SPELLINGS:
        text = re.sub(option, argument, text)
    return text


def refusal(kind: str, cause: str, excerpt: str = "", cure: str | None = None, note: str | None = None) -> Error:
    """The `excerpt` is the user's own text, with a mark under it."""
    advice = [f"\n  {label}: {line}" for label, line in [("help", cure), ("note", note)] if line]
    return Error(_respelt(cause) + excerpt + _respelt("".join(advice)), kind)


def misuse(cause: str, cure: str) -> Error:
    return refusal("usage", cause, cure=cure)


def warn(note: str) -> None:
    """Warns at the first caller outside the package."""
    global notes
    notes += 1
    frame, level = inspect.currentframe(), 1
    while frame and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(_respelt(note), Note, level)
