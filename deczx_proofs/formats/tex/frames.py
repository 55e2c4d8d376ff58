"""A file or a macro's body that is being read, and where in the files its text was written."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from ...exact.errors import Location
from ..tikz.source import Cursor, Directive

_MAX_PIECES = 100


class Span(NamedTuple):
    file: str
    start: int
    end: int


class Piece(NamedTuple):
    """The text of `span` stands at `offset` in a frame."""

    offset: int
    span: Span


@dataclass
class Frame:
    """A figure file has `included_at`, and keeps its declarations to itself."""

    cursor: Cursor
    pieces: list[Piece]
    calls: frozenset[Span] = frozenset()  # the commands that it stands for
    directives: list[Directive] = field(default_factory=list)  # last first
    is_file: bool = False
    included_at: Location | None = None
    token_start: int = 0  # of the last token that was read from it
    folder: str = ""  # where \import has the file's own paths start

    def pieces_within(self, start: int, end: int) -> Iterator[Piece]:
        """With their offsets counted from `start`."""
        for offset, (file, first, last) in self.pieces:
            low, high = max(start, offset), min(end, offset + last - first)
            if low < high:
                yield Piece(low - start, Span(file, first + low - offset, first + high - offset))

    def spans(self, start: int, end: int) -> list[Span]:
        return [piece.span for piece in self.pieces_within(start, end)]

    def arguments_since(self, start: int) -> list[tuple[int, str]]:
        """The place and the text of each argument between `start` and the cursor."""
        cursor, found = self.cursor.part(start, self.cursor.position), []
        while opener := cursor.peek():
            first = cursor.position
            text = cursor.group("[") if opener == "[" and "]" in cursor.text[first:] else cursor.argument()
            found.append((start + first + (cursor.position - first > len(text)), text))
        return found

    def pieces_in(self, expansion: str, arguments: list[tuple[int, str]]) -> list[Piece]:
        """Where these arguments, which stand in this frame, turn up in the text that a macro makes of them."""
        pieces: list[Piece] = []
        for start, text in arguments:
            own, at = list(self.pieces_within(start, start + len(text))), expansion.find(text)
            for _ in range(1 + _MAX_PIECES // len(arguments) // len(own) if own else 0):
                if at >= 0:
                    pieces += [Piece(at + offset, span) for offset, span in own]
                    at = expansion.find(text, at + len(text))
        return pieces[: 2 * _MAX_PIECES]
