"""A sheet of SVG, filled from the top with lines of text and rows of pictures."""

from __future__ import annotations

import textwrap
from math import ceil
from typing import NamedTuple

from ..exact.expr import brief
from .grouping import shown_name
from .marks import Picture
from .story import Link
from .strip import Strip
from .templating import fill

SIGNS = {"=": "=", "~": "∼", "!=": "≠", "<": "<", ">": ">", "<=": "≤", ">=": "≥"}
_PIXELS = 24  # in the layout's unit
_LINE_WIDTH, _MARGIN, _ROW_GAP, _TEXT_HEIGHT, _LETTER_WIDTH, _NAME_HEIGHT = 30.0, 0.6, 0.9, 0.85, 0.3, 0.5


class Panel(NamedTuple):
    """A picture, whose origin is at (x, y), and the sign before it. Here y points down."""

    picture: Picture
    x: float
    y: float
    sign: str
    sign_x: float
    names: list[str]


class Sheet:
    def __init__(self) -> None:
        self._panels: list[Panel] = []
        self._lines: list[tuple[str, float]] = []
        self._width, self._bottom, self._ends_in_a_picture = 0.0, _MARGIN, False

    def say(self, *paragraphs: str) -> None:
        for text in (line for paragraph in paragraphs for line in _wrapped(paragraph)):
            self._bottom += _TEXT_HEIGHT * (1 + 0.55 * self._ends_in_a_picture)
            self._lines.append((text, self._bottom - 0.55 * _TEXT_HEIGHT))
            self._width, self._ends_in_a_picture = max(self._width, _LETTER_WIDTH * len(text)), False

    def show(self, strip: Strip) -> None:
        panels, width, self._bottom = _flow(strip, self._bottom + _ROW_GAP * self._ends_in_a_picture)
        self._panels += panels
        self._width, self._ends_in_a_picture = max(self._width, width), True

    def svg(self) -> str:
        return fill(
            "picture.svg.j2",
            unit=_PIXELS,
            panels=self._panels,
            lines=self._lines,
            width=_whole_pixels(self._width + 2 * _MARGIN),
            height=_whole_pixels(self._bottom + _MARGIN),
            margin=_MARGIN,
            name_height=_NAME_HEIGHT,
        )


def _whole_pixels(length: float) -> float:
    """Otherwise the page shows through along the last row of pixels."""
    return ceil(length * _PIXELS) / _PIXELS


def _wrapped(text: str) -> list[str]:
    printable = "".join(c if c.isprintable() else " " for c in text)  # XML has no control codes
    return textwrap.wrap(printable, int(_LINE_WIDTH / _LETTER_WIDTH))


def _flow(strip: Strip, top: float) -> tuple[list[Panel], float, float]:
    """Rows of equal cells, so that the signs stand in columns. Returns the panels, the width and the bottom."""
    links = [None, *strip.links]
    names = [[_cited(name) for name in link.cites] if link else [] for link in links]
    sign_width = max(2.0, *(0.25 * len(name) + 0.6 for each in names for name in each), 0)
    widths = [picture.box.right - picture.box.left for picture in strip.pictures]
    if sum(widths) + sign_width * len(strip.links) <= _LINE_WIDTH:
        per_row, cells, indent = len(widths), widths, 0.0
    else:
        per_row, cells, indent = (
            max(int(_LINE_WIDTH / (sign_width + max(widths))), 1),
            [max(widths)] * len(widths),
            sign_width,
        )
    panels, right = [], 0.0
    for start in range(0, len(widths), per_row):
        row = range(start, min(start + per_row, len(widths)))
        top += max(max(strip.pictures[k].box.top, _NAME_HEIGHT * len(names[k]) + 0.3) for k in row)
        x = _MARGIN + indent
        for k in row:
            picture, link = strip.pictures[k], links[k]
            origin = x + (cells[k] - widths[k]) / 2 * (per_row > 1) - picture.box.left
            panels.append(Panel(picture, origin, top, _sign(link), x - sign_width / 2, names[k]))
            right = max(right, x + cells[k] - _MARGIN)
            x += cells[k] + sign_width
        top += max(max(-strip.pictures[k].box.bottom, 0.3) for k in row) + _ROW_GAP
    return panels, right, top - _ROW_GAP


def _sign(link: Link | None) -> str:
    return SIGNS[link.relation] if link else ""


def _cited(name: str) -> str:
    return "".join(_wrapped(brief(shown_name(name).partition(" at ")[0], 24)))
