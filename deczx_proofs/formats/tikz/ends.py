"""The direction of a picture, and the order of the wires that end at its edge or on a box."""

from __future__ import annotations

import cmath
from collections.abc import Mapping, Sequence
from contextlib import suppress
from itertools import pairwise
from typing import NamedTuple

from ...exact.errors import InputError
from ..scope.conventions import Convention, Conventions, Doubt
from .contacts import SAME_POINT, End, comparison_budget

# The sines of angles between a wire and the line across the direction of the picture.
_ACROSS = 0.05  # within this, it leaves its end neither forwards nor backwards
_STEEP = 0.6
_ALONG = 0.4
_DIAGONAL = 0.7
_IN_LINE = 0.6  # a distance, from the line of an ellipsis


class Ends(NamedTuple):
    """Each list from first to last. `above` and `below` point across the direction of the picture."""

    inputs: list[End]
    outputs: list[End]
    above: list[End]
    below: list[End]
    tie: InputError | None  # two of them are level, and are in the order from which their wires come


class Flow(NamedTuple):
    direction: Convention
    has_side_legs: bool = False

    def turned(self, point: complex) -> complex:
        """Where it is once the picture reads from left to right, with the first wire at the top."""
        if self.direction == Convention.RIGHTWARD:
            return point
        return complex(point.imag if self.direction == Convention.UPWARD else -point.imag, -point.real)

    def forwardness(self, end: End) -> float:
        return self.turned(end.way).real

    def open_ends(self, ends: list[End]) -> Ends:
        across = [end for end in ends if self.has_side_legs and abs(self.forwardness(end)) < _DIAGONAL]
        above, below = ([end for end in across if self.turned(end.way).imag * way > 0] for way in (-1, 1))
        inputs, outputs = self._parted([end for end in ends if end not in across])
        lists, ties = [], []
        for border, turn in ((inputs, 1), (outputs, 1), (above, -1j), (below, -1j)):
            heights = {end: [round((self.turned(at) * turn).imag, 6) for at in (end.at, end.onward)] for end in border}
            lists.append(_ordered(heights))
            ties += [_level(a, b) for a, b in pairwise(lists[-1]) if heights[a][0] - heights[b][0] <= SAME_POINT]
        return Ends(lists[0], lists[1], lists[2], lists[3], ties[0] if ties else None)

    def ports(self, legs: list[End]) -> tuple[list[End], list[End]]:
        """The inputs and the outputs of a box. Wires that meet it at one point are told apart by how they leave it."""

        def heights(end: End) -> tuple[float, ...]:
            at, way, onward = map(self.turned, (end.at, end.way, end.onward))
            return round(at.imag, 6), round(cmath.phase(complex(abs(way.real), way.imag)), 6), onward.imag

        outputs, inputs = (_ordered({end: heights(end) for end in ends}) for ends in self._parted(legs))
        return inputs, outputs

    def _parted(self, ends: list[End]) -> tuple[list[End], list[End]]:
        """Those whose wires leave forwards, and those whose wires leave backwards."""
        for end in ends:
            if abs(self.forwardness(end)) < _ACROSS:
                raise self.refusal(end)
        return [end for end in ends if self.forwardness(end) > 0], [end for end in ends if self.forwardness(end) < 0]

    def refusal(self, end: End) -> InputError:
        way, remedy = (
            ("vertically", "Bend it to the left or right, or use `--upward` for a figure read from the bottom")
            if self.direction == Convention.RIGHTWARD
            else ("sideways", f"Bend it up or down, or do not read the figure {self.direction}")
        )
        return end.node.refusal(f"a wire leaves it {way}, so that is neither an input nor an output. {remedy}.")


def _ordered(heights: Mapping[End, Sequence[float]]) -> list[End]:
    ends = sorted(heights, key=lambda end: tuple(heights[end]), reverse=True)
    for upper, lower in pairwise(ends):
        if all(abs(a - b) <= SAME_POINT for a, b in zip(heights[upper], heights[lower], strict=True)):
            raise _level(upper, lower)
    return ends


def _level(upper: End, lower: End) -> InputError:
    other = "another of its wires" if upper.node is lower.node else upper.node
    return lower.node.refusal(f"its wire is level with {other}, so their order is unclear. Move one of them.")


def find_flow(
    sides: Sequence[list[End]], ports: list[End], dots: list[complex], conventions: Conventions, notes: list[str]
) -> Flow:
    """`sides` holds the open ends of each diagram, `ports` the ends on its boxes, and `dots` its level ellipses."""
    opened = [end for side in sides for end in side]
    comparison_budget().spend(len(dots) * len(opened), opened[0].node.where if opened else None)
    is_fan = any(_is_in_fan(at, side) for at in dots for side in sides)
    direction = conventions.answer(Convention.RIGHTWARD) or _direction(sides, ports, is_fan, conventions, notes)
    slopes = [abs(Flow(direction).forwardness(end)) for end in opened]
    is_aligned = any(abs(Flow(direction).forwardness(end)) >= _ACROSS for end in opened + ports)
    return Flow(direction, is_aligned and any(slope < _ACROSS for slope in slopes))


def _is_in_fan(dots: complex, ends: list[End]) -> bool:
    """Whether the dots are midway between two legs that would be an input and an output, read from left to right."""
    level = sorted((end for end in ends if abs(end.at.imag - dots.imag) <= _IN_LINE), key=lambda end: end.at.real)
    return len({end.way.imag > 0 for end in level}) == 1 and any(
        a.way.real > 0 > b.way.real and 2 * abs((a.at + b.at - 2 * dots).real) < (b.at - a.at).real
        for a, b in pairwise(level)
    )


def _direction(
    sides: Sequence[list[End]], ports: list[End], is_fan: bool, conventions: Conventions, notes: list[str]
) -> Convention:
    ends = [end for side in sides for end in side] + ports
    is_steep = all(abs(end.way.imag) > _ALONG for end in ends)
    if not ends or not (is_steep or (ports and all(abs(end.way.real) < _ACROSS for end in ports))):
        return Convention.RIGHTWARD
    if _fits(Flow(Convention.RIGHTWARD), sides, ports) and not (is_fan and not ports):
        if not _fits(Flow(Convention.UPWARD), sides, ports):
            return Convention.RIGHTWARD
        about = f"no wire is level at {ends[0].node} or at any other end, so the picture may read upward"
        is_even = all(abs(end.way.real) < _STEEP for end in ends)
        return conventions.choose(Doubt(about, Convention.RIGHTWARD, Convention.UPWARD, is_even), notes)
    about = "the wires run up and down, and the picture is read from the bottom"
    return conventions.choose(Doubt(about, Convention.UPWARD, Convention.DOWNWARD, even=True), notes)


def _fits(flow: Flow, sides: Sequence[list[End]], ports: list[End]) -> bool:
    with suppress(InputError):
        flow.ports(ports[:1])
        return not any(flow.open_ends(side).tie for side in sides)
    return False
