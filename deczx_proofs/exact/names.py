"""Which spellings are one name. Claims files and certificates both go by this."""

from __future__ import annotations

import unicodedata

PI = "pi"

_LETTERS = "αβγδεζηθικλμνξοπρστυφχψω"
_NAMES = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho sigma tau upsilon phi chi "
    "psi omega"
)
GREEK = dict(zip(f"{_NAMES} {_NAMES.title()} varsigma".split(), f"{_LETTERS}{_LETTERS.upper()}ς", strict=True))
_SPELLED_OUT = str.maketrans({letter: name for name, letter in GREEK.items()})


def canonical_name(name: str) -> str:
    """λ is `lambda`, μ₁ is `mu_1`, and a letter in a mathematical font is that letter."""
    if name.isascii():
        return name
    letters, in_subscript = [], False
    for letter in name:
        lowered = unicodedata.decomposition(letter).startswith("<sub>")
        letters.append("_" + letter if lowered and not in_subscript else letter)
        in_subscript = lowered or letter == "_"
    spelled = unicodedata.normalize("NFKC", "".join(letters)).translate(_SPELLED_OUT)
    # An accent that stood on a Greek letter now stands on a Latin one.
    return unicodedata.normalize("NFKC", spelled)


def is_canonical(name: str) -> bool:
    return name.isidentifier() and canonical_name(name) == name
