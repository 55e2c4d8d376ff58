"""The source of a passage as its author wrote it, in a form that TeX can set by itself."""

from __future__ import annotations

import re
from typing import NamedTuple

from .frames import Frame

_DELIMITER = re.compile(r"\\(begin|end)\s*\{([^{}]*)\}|\\.|\$\$?|[{}]", re.DOTALL)
_PAIRS = {"{": "}", r"\[": r"\]", r"\(": r"\)", "$": "$", "$$": "$$"}
_MAX_CHARACTERS = 200_000


class Mark(NamedTuple):
    """Where the command that is being read stands in one of the open files."""

    frame: Frame
    start: int
    end: int


def excerpt(first: list[Mark], last: list[Mark]) -> str:
    """From the innermost file that holds both places."""
    shared = [(a, b) for a, b in zip(first, last, strict=False) if a.frame is b.frame]
    if not shared or shared[-1][1].end - shared[-1][0].start > _MAX_CHARACTERS:
        return ""
    start, end = shared[-1]
    return _balanced(start.frame.cursor.text[start.start : end.end])


def _balanced(text: str) -> str:
    """What it closes without having opened is left out, and what it leaves open is closed."""
    closers: list[str] = []

    def kept(found: re.Match[str]) -> str:
        token = f"\\{found[1]}{{{found[2]}}}" if found[1] else found[0]
        while (token == "}" or found[1] == "end") and closers[-1:] in (["$"], ["$$"]) and token in closers:
            closers.pop()  # as in {$$}, which is an empty formula
        if closers[-1:] == [token]:
            closers.pop()
        elif token == "$$" and closers[-1:] == ["$"]:
            pass  # one formula ends, and the next starts
        elif found[1] == "begin" or token in _PAIRS:
            closers.append(_PAIRS.get(token) or f"\\end{{{found[2]}}}")
        elif token == "}" or (found[1] == "end" and token not in closers):
            return ""
        return found[0]

    return _DELIMITER.sub(kept, text) + "".join(reversed(closers))
