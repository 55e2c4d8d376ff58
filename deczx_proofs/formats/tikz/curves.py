"""The control points of TikZ's curved paths."""

from __future__ import annotations

import cmath
import math
from dataclasses import dataclass, field

from .coordinates import distance, number
from .drawing import Anchor
from .geometry import Transform, heading
from .setting import CURVE_KEYS
from .source import Option

_TO_PATH_REACH = 0.3915  # of a control point, as a share of the distance between the ends
_LOOPS = {"above": (105, 75), "right": (15, -15), "left": (195, 165), "below": (285, 255)}
_ENDS = ("out", "in")


@dataclass
class _Bend:
    """The state of TikZ's `to` operation. Each pair is for the start and then the end."""

    angles: list[float] = field(default_factory=lambda: [45, 135])
    looseness: list[float] = field(default_factory=lambda: [1, 1])
    least: list[float] = field(default_factory=lambda: [0, 0])
    most: list[float] = field(default_factory=lambda: [math.inf, math.inf])
    amount: float = 30
    is_relative: bool = False

    def set(self, key: str, value: str | None) -> None:
        first, *rest = key.split()
        ends = [_ENDS.index(first)] if first in _ENDS else [0, 1]
        if first == "bend":
            self.amount = float(number(value)) if value else self.amount
            if rest != ["angle"]:
                out = self.amount if rest == ["left"] else -self.amount
                self.angles, self.is_relative = [out, 180 - out], True
        elif first == "loop":
            self.looseness, self.least = [8, 8], [0.5, 0.5]
            self.angles = list(_LOOPS[rest[0]]) if rest else self.angles
        elif key == "relative":
            self.is_relative = value != "false"
        else:
            for end in ends:
                if key in _ENDS:
                    self.angles[end] = float(number(value))
                elif key.endswith("looseness"):
                    self.looseness[end] = float(number(value))
                else:
                    for bound, other in ((self.least, "max"), (self.most, "min")):
                        bound[end] = bound[end] if other in key else float(distance(value))


def is_loop(given: list[Option]) -> bool:
    return any(key.startswith("loop") for key, _ in given)


def to_path(start: Anchor, end: Anchor, given: list[Option], transform: Transform) -> tuple[complex, ...]:
    shaping = [option for option in given if option[0] in CURVE_KEYS]
    if all(key in ("bend angle", "relative") for key, _ in shaping):
        return start.at.z, end.at.z
    bend = _Bend()
    for key, value in shaping:
        bend.set(key, value)
    back, chord = transform.inverse(), end.at.z - start.at.z
    turn = cmath.rect(1, cmath.phase(back.measured(chord))) if bend.is_relative else 1
    ways = [transform.measured(turn * heading(angle)) for angle in bend.angles]
    a, b = (
        anchor.at.z
        + way / abs(way) * min(float(min(anchor.node.half_size)), abs(chord) / 3 or math.inf) * anchor.on_border
        for anchor, way in zip((start, end), ways, strict=True)
    )
    reach = _TO_PATH_REACH * abs(back.measured(b - a))
    pulls = [ways[k] * min(max(reach * bend.looseness[k], bend.least[k]), bend.most[k]) for k in (0, 1)]
    return a, a + pulls[0], b + pulls[1], b


def arc(start: complex, first: float, last: float, radii: complex, transform: Transform) -> list[tuple[complex, ...]]:
    """The arc that leaves `start` at the angle `first` of an ellipse, as curves of at most a quarter turn."""

    def on_ellipse(unit: complex) -> complex:
        return transform.measured(complex(unit.real * radii.real, unit.imag * radii.imag))

    count = max(1, math.ceil(abs(last - first) / 90))
    step = (last - first) / count
    pull = 4j / 3 * math.tan(math.radians(step) / 4)
    centre = start - on_ellipse(heading(first))
    stops = [heading(first + k * step) for k in range(count + 1)]
    return [
        tuple(centre + on_ellipse(unit) for unit in (a, a + pull * a, b - pull * b, b))
        for a, b in zip(stops, stops[1:], strict=False)
    ]
