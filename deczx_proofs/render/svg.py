"""Diagrams and derivations as SVG, which needs no TeX."""

from __future__ import annotations

import textwrap
from collections.abc import Iterable, Sequence
from math import ceil
from typing import TYPE_CHECKING, NamedTuple

from ..diagram.diagram import Diagram
from ..exact.expr import brief, var
from ..kernel.checker import Checked
from ..kernel.records import DERIVATION
from .formulas import plain
from .grouping import shown_name
from .labels import Labels, plain_label
from .limits import ALONE, MAX_PRINTED_NUMBER, WIDEST_ALONE
from .marks import Picture
from .options import RUNS, require_detail
from .story import Link, Story, as_drawn, tell
from .strip import Strip, draw_story
from .templating import fill

if TYPE_CHECKING:
    from ..kernel.checker import Checked

_SIGNS = {"=": "=", "~": "∼", "!=": "≠"}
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


def diagram_svg(diagram: Diagram) -> str:
    return chain_svg([diagram], [])


def chain_svg(diagrams: Sequence[Diagram], relations: Sequence[str]) -> str:
    """Diagrams with these signs between them, whether or not they hold."""
    story = as_drawn(diagrams, relations) if all(map(ALONE.holds, diagrams)) else None
    return _svg(story, diagrams, [], [])


def story_svg(story: Story) -> str:
    return _svg(story, [], [], [])


def derivation_svg(checked: Checked, detail: str = RUNS, highlight: bool = False) -> str:
    require_detail(detail)
    claim = checked.claim
    sides = claim.lhs, claim.rhs
    entries, point, ranges = checked.entries, checked.at, claim.describe_domain()
    if checked.method == DERIVATION:
        story, method = tell([checked], detail, highlight), ""
    else:
        method = " by evaluation"
        holds = "!=" if entries else "=" if claim.relation == "!=" else claim.relation
        story = as_drawn(sides, [holds]) if all(map(ALONE.holds, sides)) else None
    scope = (
        f" for {', '.join(ranges)}".replace("<=", "≤").replace(">=", "≥").replace("!=", "≠")
        if ranges and not entries
        else ""
    )
    place = (
        f"At {', '.join(f'{plain(var(name))} = {plain(value)}' for name, value in point.items())}, entry"
        if point
        else "Entry"
    )
    notes = [
        f"{place} {entry['inputs'] or '()'} → {entry['outputs'] or '()'} is {brief(entry['left'])} on the left and "
        f"{brief(entry['right'])} on the right."
        for entry in entries
    ]
    return _svg(story, sides, [f"{brief(claim.name).replace('_', ' ')}: {checked.verdict}{method}{scope}"], notes)


def _svg(story: Story | None, diagrams: Sequence[Diagram], headings: list[str], notes: list[str]) -> str:
    labels = Labels(plain_label, [name for diagram in diagrams for name in diagram.variables()], leeway=1.4)
    strip = draw_story(story, labels, WIDEST_ALONE)
    if strip is None:
        sizes = " and ".join(f"{len(diagram.wiring.spiders):,}" for diagram in diagrams)
        notes = [f"Too large to draw: {diagrams[0].inputs} → {diagrams[0].outputs} wires, {sizes} spiders.", *notes]
    else:
        names = labels.abbreviations(strip.pictures).items()
        notes = [f"{plain(name)} = {brief(plain(value), MAX_PRINTED_NUMBER)}" for name, value in names] + notes
        notes += [f"Pictures left out as too large: {strip.left_out}."] * bool(strip.left_out)
    above, below = _wrapped(headings), _wrapped(notes)
    panels, width, bottom = (
        _flow(strip, _MARGIN + _TEXT_HEIGHT * len(above)) if strip else ([], 0.0, _MARGIN + _TEXT_HEIGHT * len(above))
    )
    lines = [(text, _MARGIN + _TEXT_HEIGHT * (k + 0.45)) for k, text in enumerate(above)]
    lines += [(text, bottom + _TEXT_HEIGHT * (k + 1)) for k, text in enumerate(below)]
    width = max([width, *(_LETTER_WIDTH * len(text) for text, _ in lines)]) + 2 * _MARGIN
    height = bottom + _TEXT_HEIGHT * len(below) + _MARGIN
    return fill(
        "picture.svg.j2",
        unit=_PIXELS,
        panels=panels,
        lines=lines,
        width=_whole_pixels(width),
        height=_whole_pixels(height),
        margin=_MARGIN,
        name_height=_NAME_HEIGHT,
    )


def _whole_pixels(length: float) -> float:
    """Otherwise the page shows through along the last row of pixels."""
    return ceil(length * _PIXELS) / _PIXELS


def _wrapped(paragraphs: Iterable[str]) -> list[str]:
    printable = (
        "".join(c if c.isprintable() else " " for c in text) for text in paragraphs
    )  # XML has no control codes
    return [line for text in printable for line in textwrap.wrap(text, int(_LINE_WIDTH / _LETTER_WIDTH))]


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
    return _SIGNS[link.relation] if link else ""


def _cited(name: str) -> str:
    return "".join(_wrapped([brief(shown_name(name), 24)]))
