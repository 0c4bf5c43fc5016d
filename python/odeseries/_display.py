"""Formulas that fit a screen."""

from __future__ import annotations

import re
from collections.abc import Callable

# The most terms, and the most characters, in a formula for the screen.
_TERMS = 24
_LENGTH = 1200
_LONG_NUMBER = re.compile(r"(?<![\d.])\d{121,}")


def shortened(text: str, is_latex: bool) -> str:
    """The text with only the two ends of each long integer."""
    dots = r"\ldots " if is_latex else "..."
    return _LONG_NUMBER.sub(lambda match: match[0][:20] + dots + match[0][-20:], text)


def abridged(formula: Callable[[int], str], is_latex: bool) -> str:
    """The `formula` of as many terms as fit."""
    terms = _TERMS
    while len(text := shortened(formula(terms), is_latex)) > _LENGTH and terms > 2:
        terms //= 2
    return text


def displayed(lines: list[str]) -> str:
    body = lines[0] if len(lines) == 1 else r"\begin{array}{l} " + r" \\ ".join(lines) + r" \end{array}"
    return rf"$\displaystyle {body}$"


def name(text: str) -> str:
    """A name in LaTeX."""
    return text if len(text.rstrip("'")) == 1 else r"\mathit{" + text.replace("_", r"\_") + "}"
