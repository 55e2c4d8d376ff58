"""What a picture is made of, once everything has a position."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from .layout.curves import Route
from .layout.geometry import POINTS_PER_UNIT, Box, Outline, box_of, heading
from .scene import ARROW_STYLES, DISCARD, EMPTY, Node, Scene

_PLAIN_RADIUS, _PADDING, _ARROW_TIP = 0.25, 2.0, 0.15
_SHAPES = {DISCARD: (0.0, 0.3), "hadamard": (0.0, 0.25), EMPTY: (0.0, 0.5)}


class Label(NamedTuple):
    """The text in a node, with its size in points."""

    text: str = ""
    width: float = 0.0
    height: float = 0.0


Labeller = Callable[[Node], Label]


class Mark(NamedTuple):
    """A node of a picture."""

    style: str
    outline: Outline
    label: Label = Label()


class Brace(NamedTuple):
    """Its tip points left if `side` is -1, and right if it is 1."""

    x: float
    top: float
    bottom: float
    side: int


class Wire(NamedTuple):
    route: Route
    is_grey: bool
    is_thick: bool
    is_hadamard: bool
    is_matched: bool


@dataclass(frozen=True)
class Picture:
    """`marks` has the vertices of the scene, under their own numbers. `extras` are its scalars, dots and sizes."""

    scene: Scene
    marks: dict[int, Mark]
    extras: list[Mark]
    routes: list[Route]
    braces: Sequence[Brace] = ()

    @cached_property
    def box(self) -> Box:
        boxes = [box_of(mark.outline) for mark in (*self.marks.values(), *self.extras)]
        boxes += [route.box for route in self.routes]
        return Box.around([corner for box in boxes for corner in ((box.left, box.bottom), (box.right, box.top))])

    @property
    def everything(self) -> list[tuple[int | None, Mark]]:
        return [*self.marks.items(), *((None, mark) for mark in self.extras)]

    @property
    def wires(self) -> list[Wire]:
        scene, strands, found = self.scene, Counter[tuple[int, int]](), []
        for route in self.routes:
            strands[route.ends] += 1
            is_hadamard = strands[route.ends] <= scene.hadamards.get(route.ends, 0)
            is_thick = not scene.registers.keys().isdisjoint(route.ends)
            found.append(
                Wire(route, scene.is_grey(*route.ends), is_thick, is_hadamard, route.ends in scene.matched_edges)
            )
        return found

    @cached_property
    def turns(self) -> dict[int, int]:
        """For each discard, the direction in which its wire runs into it, in degrees."""
        found = {}
        for route in self.routes:
            for end, points in (
                (route.start, route.strokes[0].controls[::-1]),
                (route.end, route.strokes[-1].controls),
            ):
                if self.marks[end].style == DISCARD:
                    found[end] = heading(*points[-2:])
        return found


def shape(style: str, label: Label) -> tuple[float, float]:
    """The core and the radius of a node's outline."""
    if not label.text:
        return _SHAPES.get(style, (0.0, _PLAIN_RADIUS))
    radius = max(label.height / 2 + _PADDING, 3.5)
    reach = label.width / 2 + 1.6 * _PADDING
    return max(reach - radius, 0) / POINTS_PER_UNIT + _ARROW_TIP * (style in ARROW_STYLES), radius / POINTS_PER_UNIT
