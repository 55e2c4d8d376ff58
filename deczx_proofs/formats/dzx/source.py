"""Cuts text into tokens, and knows where each one stands.

A token is a plain string, referred to by its index, so millions of them are cut out with no Python loop.
"""

from __future__ import annotations

import re
from array import array
from bisect import bisect_right
from collections.abc import Callable, Sequence
from functools import partial
from itertools import accumulate, islice

from ...exact.errors import InputError, Location
from ...exact.expr import brief
from ...exact.names import canonical_name
from ..scope.limits import MAX_TOKENS
from ..scope.names import FAMILY_DECLARATIONS, is_name
from ..text import plain_text

END = ""
DIGITS = frozenset("0123456789")
QUOTES = '"“”„'

# Superscripts and fractions count as letters in \w, but p² is not a name.
_NOT_LETTERS = "\xaa\xb2\xb3\xb9\xba\xbc-\xbe\u02b0-\u02ff\u1d2c-\u1d61\u2070-\u207f\u2150-\u218f"
_STRING = rf"[{QUOTES}][^{QUOTES}\n]*[{QUOTES}]"
_TOKEN = re.compile(
    rf"([(),;]|[^\W\d{_NOT_LETTERS}][^\W{_NOT_LETTERS}]*|(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?"
    rf"|--|\*\*|[<>!=~]=|=[<>]|<>|->|>>|//|{_STRING}|\S)"
)
_STRING_OR_COMMENT = re.compile(rf"({_STRING})|#.*")
_SIGNS = {"≤": "<=", "⩽": "<=", "≥": ">=", "⩾": ">=", "≠": "!=", "∼": "~", "∝": "~", "⊕": "xor", "⨾": ";"}
_SIGNS |= {"∗": "*", "÷": "/", "∕": "/", "⁄": "/", "⋅": "·", "∙": "·"}


def _located(start: Location, offsets: Sequence[int], lines: Sequence[int], indices: Sequence[int], k: int) -> Location:
    offset = offsets[min(indices[k], len(offsets) - 1)]
    row = bisect_right(lines, offset) - 1
    return Location(start.file, start.line + row, offset - lines[row] + (1 if row else start.column))


class Source:
    """`tokens` has each name and sign in its canonical spelling, and ends with END."""

    def __init__(self, text: str, start: Location) -> None:
        self.start = start
        self._text = text = _without_comments(plain_text(text))
        self._line_starts = array("I", accumulate((len(line) + 1 for line in text.split("\n")), initial=0))
        parts = _TOKEN.split(text, MAX_TOKENS + 1)
        if len(parts) > 2 * MAX_TOKENS + 1:
            raise InputError(f"this text is past the limit of {MAX_TOKENS:,} words and signs. Split it.", start)
        self._offsets = array("I", islice(accumulate(map(len, parts)), 0, None, 2))
        self._offsets[-1] -= len(parts[-1])  # END stands right after the last token
        self.gaps = parts[::2]  # the space before each token
        self._written = self.tokens = [*parts[1::2], END, END, END]  # spare ones, to look ahead
        if not text.isascii():
            respelled = {token: _canonical(token) for token in set(self._written) if not token.isascii()}
            self.tokens = list(map(respelled.get, self._written, self._written))

    def where(self, index: int) -> Location:
        return _located(self.start, self._offsets, self._line_starts, (index,), 0)

    def places(self, indices: Sequence[int]) -> Callable[[int], Location]:
        """Where the k-th of these tokens is. It does not keep the text in memory."""
        return partial(_located, self.start, self._offsets, self._line_starts, indices)

    def error(self, index: int, message: str) -> InputError:
        return InputError(message, self.where(index))

    def written(self, start: int, stop: int) -> str:
        """These tokens as the user typed them."""
        return self._text[self._offsets[start] : self._offsets[stop - 1] + len(self._written[stop - 1])]

    def quoted(self, start: int, stop: int | None = None) -> str:
        """The same, fit for a message. Without `stop`, one token."""
        if self.tokens[start] == END:
            return "the end of the text"
        text = brief(" ".join(self.written(start, stop or start + 1).split()))
        return f"`{text}`" if text.isprintable() else ascii(text)

    def starts_line(self, index: int) -> bool:
        return index == 0 or self.tokens[index] == END or "\n" in self.gaps[index]

    def declares_family(self, index: int) -> bool:
        """Two names in a row are no expression, so `size n` declares even where `size` is also a name."""
        return self.tokens[index] in FAMILY_DECLARATIONS and is_name(self.tokens[index + 1])

    def is_attached(self, index: int) -> bool:
        """Whether this token follows the one before it with no space."""
        return index > 0 and self.tokens[index] != END and not self.gaps[index]


def is_numeral(token: str) -> bool:
    return token[:1] in DIGITS or (token[:1] == "." and len(token) > 1)


def is_string(token: str) -> bool:
    return len(token) > 1 and token[0] in QUOTES


def _canonical(token: str) -> str:
    return canonical_name(token) if token[0].isalpha() or token[0] == "_" else _SIGNS.get(token, token)


def _without_comments(text: str) -> str:
    return _STRING_OR_COMMENT.sub(lambda found: found[1] or "", text) if "#" in text else text
