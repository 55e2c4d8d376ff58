"""Names: which spellings are one name, and which name a typo was meant to be."""

from __future__ import annotations

import unicodedata
from collections.abc import Iterable

PI = "pi"
DECLARATIONS = ("prob", "weight", "angle")
STATEMENTS = (*DECLARATIONS, "assume", "let", "prove")
FOR_LATER = ("import", "option", "rule")
RESERVED = frozenset((*STATEMENTS, *FOR_LATER, "by", "lemma", "xor", "graph", "in", "out"))

_GREEK = "αβγδεζηθικλμνξοπρστυφχψω"
_GREEK_NAMES = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho sigma tau upsilon phi chi "
    "psi omega"
)
_SPELLED_OUT = str.maketrans(
    dict(zip(f"{_GREEK}{_GREEK.upper()}ς", f"{_GREEK_NAMES} {_GREEK_NAMES.title()} varsigma".split(), strict=True))
)


def canonical_name(name: str) -> str:
    """λ is `lambda`, μ₁ is `mu_1`, and a letter in a mathematical font is that letter."""
    if name.isascii():
        return name
    letters, in_subscript = [], False
    for letter in name:
        lowered = unicodedata.decomposition(letter).startswith("<sub>")
        letters.append("_" + letter if lowered and not in_subscript else letter)
        in_subscript = lowered or letter == "_"
    return unicodedata.normalize("NFKC", "".join(letters)).translate(_SPELLED_OUT)


def is_name(token: str) -> bool:
    return token.isidentifier() and token not in RESERVED


def closest(word: str, known: Iterable[str]) -> str | None:
    from difflib import get_close_matches

    folded = {_folded(name): name for name in known}
    matches = get_close_matches(_folded(word[:100]), folded, n=1, cutoff=0.66)
    return folded[matches[0]] if matches else None


def _folded(name: str) -> str:
    return name.casefold().replace("_", "")


def did_you_mean(word: str, known: Iterable[str]) -> str:
    """A sentence with a space before it, or nothing."""
    match = closest(word, known)
    return f" Did you mean `{match}`?" if match else ""
