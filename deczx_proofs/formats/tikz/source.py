"""Moves through TeX source: groups, options and comments, with the place of each."""

from __future__ import annotations

import os
import re
from bisect import bisect_right
from collections.abc import Callable
from typing import NamedTuple

from ...exact.errors import InputError, Location
from ...exact.expr import brief
from ..text import read_text
from .limits import MAX_SOURCE_BYTES

COMMAND = re.compile(r"\\(?:[A-Za-z@]+|.)", re.DOTALL)

_SPACE = re.compile(r"\s*")
_UNSEEN = re.compile(
    r"%[^\n]*(?:\n(?![ \t]*\n))?"
    r"|\\begin\{(verbatim\*?|Verbatim|lstlisting|minted|comment|filecontents\*?)\}.*?(?:\\end\{\1\}|\Z)"
    r"|\\(?:verb\*?|lstinline)([^\sA-Za-z{\[])[^\n]{0,500}?\2"
    r"|\\(?:url|href|lstinline(?:\[[^\]\n]*\])?|mintinline\{\w*\})\{[^{}\n]*\}"
    r"|(?P<escaped>\\[\\%])",
    re.DOTALL,
)
_DIRECTIVE = re.compile(r"%+[ \t]*deczx[ \t]*:(.*)", re.IGNORECASE)
_DELIMITERS = re.compile(r"\\.|[{}\[\]();,=:!]", re.DOTALL)
_CLOSERS = {"{": "}", "[": "]", "(": ")"}

Option = tuple[str, str | None]


class Directive(NamedTuple):
    """A `% deczx:` comment."""

    offset: int
    text: str
    where: Location


class Cursor:
    """A position in text that has no comments left."""

    def __init__(self, text: str, locate: Callable[[int], Location]) -> None:
        self.text, self.locate, self.position = text, locate, 0

    @staticmethod
    def pinned(text: str, where: Location) -> Cursor:
        """For text that is not in a file as it stands, such as the body of a macro."""
        return Cursor(text, lambda _: where)

    def part(self, start: int, end: int) -> Cursor:
        return Cursor(self.text[start:end], lambda offset: self.locate(start + offset))

    @property
    def where(self) -> Location:
        self.peek()
        return self.locate(self.position)

    def peek(self) -> str:
        """The next character that is not a space, or "" at the end."""
        self.position = _SPACE.match(self.text, self.position).end()  # type: ignore[union-attr]
        return self.text[self.position : self.position + 1]

    def take(self, word: str) -> bool:
        self.peek()
        found = self.text.startswith(word, self.position)
        self.position += len(word) * found
        return found

    def match(self, pattern: re.Pattern[str]) -> re.Match[str] | None:
        self.peek()
        if found := pattern.match(self.text, self.position):
            self.position = found.end()
        return found

    def group(self, opener: str = "{") -> str:
        """What stands between `opener` and its partner."""
        if self.peek() != opener:
            raise InputError(f"`{opener}` is expected here, not {self.upcoming()}. Check the syntax.", self.where)
        start, closer, braces, depth = self.position, _CLOSERS[opener], 0, 0
        for found in _DELIMITERS.finditer(self.text, start):
            mark = found[0]
            braces += (mark == "{") - (mark == "}")
            if braces < 0:
                break
            if braces == 0:
                depth += (mark == opener != "{") - (mark == closer != "}")
                if mark == closer and depth == 0:
                    self.position = found.end()
                    return self.text[start + 1 : found.start()]
        raise InputError(f"this `{opener}` is never closed. Add `{closer}`.", self.locate(start))

    def optional(self, opener: str = "[") -> str | None:
        """The group that comes next, if one does. Otherwise nothing is consumed, not even a blank line."""
        before = self.position
        if self.peek() == opener:
            return self.group(opener)
        self.position = before
        return None

    def argument(self) -> str:
        """A group, or the single token that TeX takes in place of one."""
        if self.peek() == "{":
            return self.group()
        if command := self.match(COMMAND):
            return command[0]
        token = self.peek()
        self.position += len(token)
        return token

    def statement(self) -> str:
        """Everything up to and including the next semicolon outside braces."""
        start, depth = self.position, 0
        for found in _DELIMITERS.finditer(self.text, start):
            depth += (found[0] == "{") - (found[0] == "}")
            if found[0] == ";" and depth == 0:
                self.position = found.end()
                return self.text[start : self.position]
        raise InputError("this command never ends. Add `;`.", self.where)

    def upcoming(self) -> str:
        return quoted(self.text[self.position : self.position + 24].split("\n")[0]) if self.peek() else "the end"


def open_source(path: str | os.PathLike[str]) -> tuple[Cursor, list[Directive]]:
    """The file with its comments and verbatim text blanked, and its `% deczx:` comments."""
    file, text = os.fspath(path), read_text(path, MAX_SOURCE_BYTES)
    starts = [0, *(found.end() for found in re.finditer("\n", text))]
    directives: list[Directive] = []

    def locate(offset: int) -> Location:
        line = bisect_right(starts, offset)
        return Location(file, line, offset - starts[line - 1] + 1)

    def blank(found: re.Match[str]) -> str:
        if directive := _DIRECTIVE.match(found[0]):
            directives.append(Directive(found.start(), directive[1], locate(found.start() + directive.start(1))))
        return found["escaped"] or " " * len(found[0])

    return Cursor(_UNSEEN.sub(blank, text), locate), directives


def split(text: str, separator: str, at_most: int = -1, nesting: str = "{}") -> list[str]:
    """The stripped pieces between the separators that stand outside all brackets of `nesting`."""
    pieces: list[str] = []
    start = depth = 0
    for found in _DELIMITERS.finditer(text):
        if found[0] in nesting:
            depth += 1 if found[0] in _CLOSERS else -1
        elif found[0] == separator and depth == 0 and len(pieces) != at_most:
            pieces.append(text[start : found.start()].strip())
            start = found.end()
    return [*pieces, text[start:].strip()]


def unbraced(text: str) -> str:
    text = text.strip()
    if not (text.startswith("{") and text.endswith("}")):
        return text
    depth = 0
    for found in _DELIMITERS.finditer(text):
        depth += (found[0] == "{") - (found[0] == "}")
        if depth == 0:
            return text[1:-1].strip() if found.end() == len(text) else text
    return text


def outside_brackets(text: str, brackets: str = "{}") -> str:
    """The text with everything between these brackets left out."""
    depth, kept = 0, []
    for character in text:
        depth -= character in brackets[1::2]
        kept.append(character * (depth <= 0))
        depth += character in brackets[::2]
    return "".join(kept)


def options(text: str | None) -> list[Option]:
    """The keys and values of a TikZ option list."""
    found: list[Option] = []
    for item in filter(None, split(text or "", ",")):
        key, *value = [item] if item.startswith('"') else split(item, "=", 1)
        found.append((" ".join(unbraced(key).split()).removeprefix("/tikz/"), unbraced(value[0]) if value else None))
    return found


def quoted(text: str) -> str:
    return f"`{brief(' '.join(text.split()))}`"
