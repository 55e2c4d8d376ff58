"""The control points of TikZ's curved paths."""

from __future__ import annotations

import cmath
import math
from dataclasses import dataclass, field

from .coordinates import distance, number
from .drawing import Anchor
from .geometry import Transform, heading
from .keys import LOOPS, Role, role
from .source import Option

_TO_PATH_REACH = 0.3915  # of a control point, as a share of the distance between the ends
_ENDS = ("out", "in")


@dataclass
class Bend:
    """The state of TikZ's `to` operation. Each pair is for the start and then the end."""

    angles: list[float] = field(default_factory=lambda: [45, 135])
    looseness: list[float] = field(default_factory=lambda: [1, 1])
    least: list[float] = field(default_factory=lambda: [0, 0])
    most: list[float] = field(default_factory=lambda: [math.inf, math.inf])
    amount: float = 30
    is_relative: bool = False
    is_curved: bool = False
    is_loop: bool = False

    @staticmethod
    def of(given: list[Option]) -> Bend:
        bend = Bend()
        for key, value in given:
            if role(key) == Role.CURVE:
                bend.set(key, value)
        return bend

    def set(self, key: str, value: str | None) -> None:
        first = key.split()[0]
        if key not in ("bend angle", "relative"):  # any other key after `loop` makes it a plain curve again
            self.is_curved, self.is_loop = True, first == "loop"
        if first == "bend":
            self.amount = float(number(value)) if value else self.amount
            if key != "bend angle":
                out = self.amount if key == "bend left" else -self.amount
                self.angles, self.is_relative = [out, 180 - out], True
        elif first == "loop":
            self.angles = list(LOOPS.get(key, self.angles))
        elif key == "relative":
            self.is_relative = value != "false"
        else:
            for end in [_ENDS.index(first)] if first in _ENDS else [0, 1]:
                if key in _ENDS:
                    self.angles[end] = float(number(value))
                elif key.endswith("looseness"):
                    self.looseness[end] = float(number(value))
                else:
                    for bound, other in ((self.least, "max"), (self.most, "min")):
                        bound[end] = bound[end] if other in key else float(distance(value))

    def tips(self, start: Anchor, end: Anchor, transform: Transform) -> list[complex]:
        """The points from which the controls are measured."""
        if not self.is_relative:
            return [
                tip.at.z + (tip.node.body.at_angle(angle) if tip.on_border and tip.node.body else 0)
                for tip, angle in zip((start, end), self.angles, strict=True)
            ]
        chord = transform.inverse().measured(end.at.z - start.at.z)
        return [
            tip.toward(tip.at.z + transform.measured(chord * heading(angle)))
            for tip, angle in zip((start, end), self.angles, strict=True)
        ]

    def pulls(self, start: Anchor, end: Anchor, transform: Transform) -> list[complex]:
        """The two control points."""
        tips = self.tips(start, end, transform)
        chord = transform.inverse().measured(tips[1] - tips[0])
        turn = cmath.rect(1, cmath.phase(chord)) if self.is_relative else 1
        reaches = [
            min(max(_TO_PATH_REACH * abs(chord) * self.looseness[k], self.least[k]), self.most[k]) for k in (0, 1)
        ]
        return [tips[k] + transform.measured(turn * heading(self.angles[k])) * reaches[k] for k in (0, 1)]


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
