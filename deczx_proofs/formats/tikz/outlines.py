"""Finds the boxes, states and effects that are drawn as plain lines around a text."""

from __future__ import annotations

import cmath
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from .contacts import ON_WIRE, SAME_POINT, comparison_budget
from .drawing import Drawing, Node, Stroke
from .geometry import cross, encloses, nearest
from .labels import is_blank
from .meanings import Meaning
from .signs import read_sign

_MAX_SIDES = 24
_STRAIGHT = 0.02  # radians

_Side = tuple[complex, complex]


def read_outlines(drawing: Drawing) -> None:
    """Replace each convex outline that holds one text, and nothing else, by a box."""
    shown = [node for node in drawing.nodes if node.is_mark or not is_blank(node.text)]
    texts = [node for node in shown if node.meaning == Meaning.NONE and not read_sign(node.text, node.where)]
    sides: dict[_Side, list[Stroke]] = defaultdict(list)
    for stroke in filter(_is_plain, drawing.strokes if texts else ()):
        a, b = (complex(round(at.real, 2), round(at.imag, 2)) for at in (stroke.controls[0], stroke.controls[-1]))
        if abs(a - b) > SAME_POINT:
            sides[a, b].append(stroke)
            sides[b, a].append(stroke)
    onward: dict[complex, list[complex]] = defaultdict(list)
    for a, b in sides:
        onward[a].append(b)
    budget, used, boxes = comparison_budget(), set[int](), dict[Node, Node]()
    for text in texts if sides else ():
        budget.spend(len(sides) // 4, text.where)
        ring = _ring(_side_below(text.z, list(sides)), onward)
        if ring and encloses(ring, text.z):
            budget.spend(len(shown), text.where)
            if not any(node is not text and encloses(ring, node.z, ON_WIRE) for node in shown):
                used.update(id(stroke) for side in pairwise([*ring, ring[0]]) for stroke in sides[side])
                boxes[text] = replace(text, meaning=Meaning.BOX, outline=_corners(ring))
    drawing.nodes = [boxes.get(node, node) for node in drawing.nodes]
    drawing.strokes = [stroke for stroke in drawing.strokes if id(stroke) not in used]


def _is_plain(stroke: Stroke) -> bool:
    a, *between, b = stroke.controls
    is_straight = all(abs(nearest(a, b, control) - control) <= SAME_POINT for control in between)
    return is_straight and not (stroke.start.is_mark or stroke.end.is_mark or stroke.is_hadamard)


def _side_below(at: complex, sides: list[_Side]) -> _Side | None:
    """The nearest one, from left to right. A corner that is just below the text belongs to the side on its right."""
    under = [(a, b) for a, b in sides if a.real <= at.real < b.real and cross(b - a, at - a) > 0]
    return min(under, key=lambda side: cross(side[1] - side[0], at - side[0]) / (side[1] - side[0]).real, default=None)


def _ring(first: _Side | None, onward: dict[complex, list[complex]]) -> list[complex]:
    """The points of a convex outline, anticlockwise. The wires that leave it all turn to the right."""
    ring = list(first or ())
    while 1 < len(ring) <= _MAX_SIDES:
        before, here = ring[-2:]
        turns = {to: cmath.phase((to - here) / (here - before)) for to in onward[here] if to != before}
        following = max(turns, key=lambda to: turns[to], default=None)
        if following is None or not -_STRAIGHT < turns[following] < cmath.pi - _STRAIGHT:
            break
        if here == ring[0]:
            return ring[:-1] if following == ring[1] else []
        ring.append(following)
    return []


def _corners(ring: Sequence[complex]) -> tuple[complex, ...]:
    triples = zip([ring[-1], *ring], ring, [*ring[1:], ring[0]], strict=False)
    return tuple(here for before, here, after in triples if cmath.phase((after - here) / (here - before)) > _STRAIGHT)
