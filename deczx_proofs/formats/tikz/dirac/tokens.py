"""The LaTeX of a formula as a stack of tokens, with one spelling for each bracket and operator."""

from __future__ import annotations

import re
from collections.abc import Container

from ....exact.errors import InputError, Location
from ..labels import formula
from ..limits import require_shallow
from ..source import quoted

ROW, MATRIX, END_MATRIX = r"\cr", r"\matrix", r"\endmatrix"

_SPELLINGS = (
    (r"\\(?:mathbb|mathbf|mathds|mathbbm)\s*(?:\{\s*[1I]\s*\}|[1I])|\\openone", " I "),
    (r"\\begin\s*\{[pb]?(?:small)?matrix(?:\}|\*\}(?:\[[lcr]\])?)|\\begin\s*\{array\}\s*\{[lcr ]*\}", MATRIX + " "),
    (r"\\end\s*\{(?:[pb]?(?:small)?matrix\*?|array)\}", END_MATRIX + " "),
    (r"\\(?:math(?:rm|sf|tt|it|bf)|text(?:rm|sf|tt|it|bf|sc|up|normal)?|operatorname|mbox|xspace)(?![A-Za-z])", " "),
)
_SYNONYMS = {
    **dict.fromkeys((r"\vert", r"\lvert", r"\rvert", r"\mid"), "|"),
    **dict.fromkeys((r"\rangle", ">"), "⟩"),
    **dict.fromkeys((r"\langle", "<"), "⟨"),
    **dict.fromkeys((r"\tfrac", r"\dfrac", r"\nicefrac", r"\sfrac"), r"\frac"),
    **dict.fromkeys((r"\times", "×", "·", "⋅"), r"\cdot"),
    **dict.fromkeys((r"\dag", "†"), r"\dagger"),
    **{r"\Ket": r"\ket", r"\Bra": r"\bra", r"\Braket": r"\braket", r"\dyad": r"\ketbra", r"\ast": "*"},
    **{"⊗": r"\otimes", "∘": r"\circ", "⊕": r"\oplus", "√": r"\sqrt", "−": "-", "∑": r"\sum", r"\imath": "i"},
}
_TOKEN = re.compile(r"\\[A-Za-z]+|\\.|\S", re.DOTALL)
_ROW_BREAK = re.compile(r"\\\\(?:\[[-0-9. ]+[a-z]{2}\])?")
CLOSERS = {"{": "}", "(": ")", "[": "]", MATRIX: END_MATRIX}


def tokens_of(text: str) -> list[str]:
    text = formula(_ROW_BREAK.sub(lambda _: ROW + " ", text))
    for pattern, spelling in _SPELLINGS:
        text = re.sub(pattern, spelling.replace("\\", "\\\\"), text)
    return [_SYNONYMS.get(token, token) for token in _TOKEN.findall(text)]


class Tokens:
    """`pending` has the next token last."""

    def __init__(self, tokens: list[str], where: Location) -> None:
        self.pending, self.where = tokens[::-1], where

    def peek(self) -> str:
        """Braces that are no argument show nothing, so they group nothing."""
        while self.pending[-1:] == ["{"]:
            self.pending += self.enclosed()[::-1]
        return self.pending[-1] if self.pending else ""

    def take(self, wanted: Container[str]) -> str:
        return self.pending.pop() if self.peek() and self.peek() in wanted else ""

    def enclosed(self) -> list[str]:
        """What stands between the next token and its partner."""
        opener, depth, inside = self.pending[-1], 0, []
        while self.pending:
            inside.append(self.pending.pop())
            depth += (inside[-1] == opener) - (inside[-1] == CLOSERS[opener])
            require_shallow(depth, "the groups of this formula", self.where)
            if depth == 0:
                return inside[1:-1]
        raise InputError(f"{quoted(opener)} is never closed")

    def argument(self) -> list[str]:
        if not self.pending:
            raise InputError("an argument is missing at the end")
        return self.enclosed() if self.pending[-1] == "{" else [self.pending.pop()]

    def until(self, closer: str) -> list[str]:
        inside = []
        while self.pending and self.pending[-1] != closer:
            inside.append(self.pending.pop())
        if not self.pending:
            raise InputError("a ket or a bra is never closed")
        self.pending.pop()
        return inside

    def first_of(self, wanted: Container[str]) -> str:
        return next((token for token in reversed(self.pending) if token in wanted), "")


def split(tokens: list[str], separator: str) -> list[list[str]]:
    """At the separators that stand outside all brackets."""
    pieces: list[list[str]] = [[]]
    depth = 0
    for token in tokens:
        depth += (token in CLOSERS) - (token in CLOSERS.values())
        if token == separator and not depth:
            pieces.append([])
        else:
            pieces[-1].append(token)
    return pieces


def unbraced(tokens: list[str]) -> list[str]:
    return [token for token in tokens if token not in "{}"]


def text_of(tokens: list[str]) -> str:
    return "".join(token + " " * (len(token) > 2) for token in tokens)
