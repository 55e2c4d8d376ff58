"""Typesets the sentences of a finding."""

from __future__ import annotations

import re
from collections.abc import Collection

from ..render.chains import safe_name
from ..render.escaping import escape

_MARKED = re.compile(r"(\$[^$]*\$|`[^`]*`|\b[a-z]+:[\w/-]+)")
_ATOM = r"(?:\b(?:alpha|mu|pi|[kmnpuxAλμ]|\d+(?:\^n)?)\b|\([\d/, Ax]+\)|\{[\d, ]+\})"
_FORMULA = re.compile(rf"({_ATOM}(?:(?: (?:<=|[-+=→]) |/){_ATOM})*)")
_SYMBOLS = {"alpha": r"\alpha ", "mu": r"\mu ", "pi": r"\pi ", "λ": r"\lambda ", "μ": r"\mu "}
_SYMBOLS |= {"<=": r"\leq ", "→": r"\to ", "{": r"\{", "}": r"\}"}
_SYMBOL = re.compile("|".join(map(re.escape, _SYMBOLS)))


def prose(text: str, names: Collection[str], find_formulas: bool = False) -> str:
    """Dollar signs hold mathematics and backquotes hold code. The name of a statement becomes a link.

    Scopes and counterexamples are written for a terminal, so their formulas have to be found.
    """

    def typeset(part: str) -> str:
        if part.startswith("$"):
            return part
        if part.startswith("`"):
            return rf"\texttt{{{escape(part.strip('`'))}}}"
        if part in names:
            return link(part)
        pieces = _FORMULA.split(part) if find_formulas else [part]
        return "".join(_formula(piece) if k % 2 else escape(piece) for k, piece in enumerate(pieces))

    return "".join(map(typeset, _MARKED.split(text)))


def _formula(text: str) -> str:
    return f"${{{_SYMBOL.sub(lambda found: _SYMBOLS[found[0]], text)}}}$"


def link(name: str) -> str:
    shown = "".join(escape(letter) + r"\allowbreak{}" * (letter == "/") for letter in name)
    return rf"\hyperlink{{result.{safe_name(name)}}}{{\texttt{{{shown}}}}}"
