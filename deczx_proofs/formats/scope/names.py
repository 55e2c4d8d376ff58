"""Names: which spellings are one name, and which name a typo was meant to be."""

from __future__ import annotations

from collections.abc import Iterable

DECLARATIONS = ("prob", "weight", "angle")
FAMILY_DECLARATIONS = ("size", "bit", "binary")  # not reserved: they declare only where a name follows
STATEMENTS = (*DECLARATIONS, "assume", "let", "prove")
FOR_LATER = ("import", "option", "rule")
RESERVED = frozenset((*STATEMENTS, *FOR_LATER, "by", "lemma", "xor", "graph", "in", "out"))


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
