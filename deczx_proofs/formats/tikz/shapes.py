"""The outline of a node: where its anchors are, and where a line meets it."""

from __future__ import annotations

import math
from dataclasses import dataclass
from fractions import Fraction

from .geometry import Transform, heading

COMPASS = {"north": 1j, "south": -1j, "east": 1 + 0j, "west": -1 + 0j}
COMPASS |= {f"{a} {b}": COMPASS[a] + COMPASS[b] for a in ("north", "south") for b in ("east", "west")}
_ON_LINE = {
    f"{line}{side}": (line, COMPASS.get(side.strip(), 0j))
    for line in ("base", "mid")
    for side in ("", " east", " west")
}
ANCHORS = ("center", *COMPASS, *_ON_LINE)

_HALF_EX = 0.0757  # in centimetres


@dataclass
class Guess:
    """What the source of a picture does not tell, and whether the place of anything has depended on it."""

    size: float = 0.5  # of texts and of styles that are not defined, from 0 for the least to 1 for the most
    has_positioning: bool = True  # the library, which changes what `above=1` means
    size_matters: bool = False
    positioning_matters: bool = False
    needs_positioning: bool = False

    def between(self, least: float, most: float) -> float:
        return least + self.size * (most - least)


@dataclass(frozen=True)
class Body:
    """Lengths are the node's own centimetres, which `axes` takes to the picture. `guess` is None if they are known."""

    shape: str
    half: complex
    baseline: float
    axes: Transform
    guess: Guess | None

    def note_use(self) -> None:
        if self.guess:
            self.guess.size_matters = True

    def anchor(self, name: str | Fraction) -> complex:
        """The step from the centre to one of ANCHORS, or to the border at an angle."""
        if name == "center":
            return 0j
        self.note_use()
        if isinstance(name, Fraction):
            return self.at_angle(float(name))
        if name in _ON_LINE:
            line, way = _ON_LINE[name]
            return self.axes.measured(complex(way.real * self.half.real, self.baseline + _HALF_EX * (line == "mid")))
        way = COMPASS[name]
        step = complex(way.real * self.half.real, way.imag * self.half.imag)
        if way.real and way.imag and self.shape in ("circle", "ellipse"):
            step /= math.sqrt(2)
        elif way.real and way.imag and self.shape == "rounded rectangle":
            step -= way.real * min(self.half.real, self.half.imag)
        return self.axes.measured(step)

    def at_angle(self, degrees: float) -> complex:
        return self.axes.measured(self._border(heading(degrees)))

    def toward(self, way: complex) -> complex:
        """The step from the centre to the border, in a direction of the picture."""
        return self.axes.measured(self._border(self.axes.inverse().measured(way)))

    def holds(self, step: complex, margin: float = 0) -> bool:
        return abs(step) <= abs(self.toward(step)) + margin

    def _border(self, way: complex) -> complex:
        width, height = self.half.real, self.half.imag
        if min(abs(way), width, height) < 1e-9:
            return 0j
        if self.shape in ("circle", "ellipse") or (self.shape == "rounded rectangle" and width < height):
            return way / math.hypot(way.real / width, way.imag / height)
        point = way / max(abs(way.real) / width, abs(way.imag) / height)
        straight = max(0, width - height)
        if self.shape == "rounded rectangle" and abs(point.real) > straight:
            unit = way / abs(way)
            return unit * (straight * abs(unit.real) + math.sqrt(max(0, height**2 - (straight * unit.imag) ** 2)))
        return point
