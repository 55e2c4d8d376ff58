"""Where a node goes: at a point or along a path, and then moved by its own keys in their order."""

from __future__ import annotations

import cmath
import math
import re
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import NamedTuple

from ...exact.errors import InputError, Location
from .coordinates import Frame, anchor_name, distance, measure, number
from .drawing import exact_point
from .geometry import IDENTITY, ORIGIN, Point, Transform, rotation, scaling
from .keys import LOOPS, TIMES, WAYS, Role, role
from .looks import Look
from .setting import Setting
from .shapes import COMPASS
from .source import Cursor, Option, quoted

_SIDE = {way: name for name, way in COMPASS.items()}
_LEVEL = 0.05  # `auto` takes a path that is no steeper than this to be level


class Spot(NamedTuple):
    """A point of a path. `tangent` is given for a node that goes along the path, and not at its current point."""

    at: Point
    tangent: complex | None = None


class Pose(NamedTuple):
    """The node's `anchor` goes to the origin of `axes`, which take its own centimetres to the picture."""

    anchor: str | Fraction
    axes: Transform


def pose_of(look: Look, setting: Setting, spot_at: Callable[[float | None], Spot], where: Location) -> Pose:
    """`spot_at` gives the point of the path at a time, or for None the one that a node gets by default."""
    keys = [*look.inherited, *look.ink]
    placer = _Placer(setting, where, look.inked("node distance"))
    for option in keys:
        placer.obey(option)
    spot = spot_at(placer.time)
    if spot.tangent is not None and placer.at is not None:
        raise InputError("it is placed both along its path and at a point. Keep one.")
    outer = setting.frame.transform
    page = 1 / setting.canvas.drawing.unit
    axes = outer._replace(shift=ORIGIN) if placer.flags["transform shape"] else scaling(page, page)
    anchor = placer.anchor
    if spot.tangent is not None and (placer.flags["sloped"] or placer.auto):
        if abs(spot.tangent) < 1e-6 or (placer.flags["sloped"] and (placer.auto or not _is_uniform(outer))):
            raise InputError("its direction along this path is not understood. Remove `sloped` or `auto`.")
        if placer.flags["sloped"]:
            axes = axes.after(_upright(spot.tangent))
        else:
            anchor = _beside(spot.tangent * (1 if placer.auto == "left" else -1))
    axes = axes._replace(shift=placer.at or spot.at)
    return Pose(anchor, axes.after(Transform(shift=placer.gap)).after(placer.own.transform))


def _is_uniform(transform: Transform) -> bool:
    return transform.across.x == transform.up.y > 0 == transform.across.y


def _upright(tangent: complex) -> Transform:
    way = -tangent if tangent.real < -1e-6 else tangent
    return rotation(Fraction(math.degrees(cmath.phase(way))))


def _beside(tangent: complex) -> str:
    """The anchor that puts a node on the left of a path."""
    way = -1j * tangent / abs(tangent)
    x, y = ((part > _LEVEL) - (part < -_LEVEL) for part in (way.real, way.imag))
    return _SIDE[complex(x, y)]


@dataclass
class _Placer:
    setting: Setting
    where: Location
    last_distance: str | None  # `right of` takes the one that is given last, and `right=of` the one so far
    distance: str = "1cm and 1cm"
    anchor: str | Fraction = "center"
    at: Point | None = None
    time: float | None = None
    gap: Point = ORIGIN  # the positioning library's, which comes before all other transforms
    auto: str = ""
    side: str = "left"
    flags: dict[str, bool] = field(
        default_factory=lambda: dict.fromkeys(("on grid", "transform shape", "sloped"), False)
    )

    def __post_init__(self) -> None:
        self.own = Frame({}, IDENTITY, self.setting.frame.units)

    def obey(self, option: Option) -> None:
        key, value = option
        if role(key) == Role.TRANSFORM:
            self.own = self.own.changed(option, self.where)
        elif role(key) == Role.TIME:
            self.time = float(number(TIMES.get(key, value)))
        elif key in self.flags:
            self.flags[key] = value != "false"
            self.setting.canvas.guess.needs_positioning |= key == "on grid"
        elif key == "node distance":
            self.distance = value or ""
        elif key == "auto":
            self.side = value if value in ("left", "right") else self.side
            self.auto = self.side * (value != "false")
        elif key in ("swap", "'"):
            self.side = "right" if self.side == "left" else "left"
            self.auto = self.auto and self.side
        elif key == "at":
            self.at = self.setting.frame.anchor(Cursor.pinned(value or "", self.where).group("("), self.where).at
        elif key == "anchor":
            self.anchor, self.auto = anchor_name(value or ""), ""
        elif key in LOOPS or key in WAYS:
            self._step_aside(WAYS[key.removeprefix("loop ")], value or "")
        elif key.removesuffix(" of") in WAYS:
            way = WAYS[key.removesuffix(" of")]
            self.anchor, self.auto = "center", ""
            self.at = self.setting.frame.anchor(f"{value}.center", self.where).at
            self._shift(way / abs(way) * float(distance((self.last_distance or "1cm").split("and")[0])))

    def _shift(self, step: complex) -> None:
        self.own = replace(self.own, transform=self.own.transform.after(Transform(shift=exact_point(step))))

    def _step_aside(self, way: complex, value: str) -> None:
        """`above`, `above=2mm`, and the positioning library's `above=1cm of a`."""
        self.anchor, self.auto = _SIDE[-way], ""
        guess, frame = self.setting.canvas.guess, self.setting.frame
        gap, *other = re.split(r"(?:^|\s)of\s", value, maxsplit=1)
        guess.needs_positioning |= bool(other) or "and" in gap
        if other:
            base, gap = frame.anchor(other[0], self.where), gap or self.distance
            self.at, body = base.at, base.node.body
            if base.on_border and base.at != base.node.at:
                raise InputError(f"TikZ ignores the shift in {quoted(other[0])} here. Name an anchor.")
            if base.on_border and self.flags["on grid"]:
                self.anchor = "center"
            elif base.on_border and body:
                self.at = base.at.plus(exact_point(body.anchor(_SIDE[way])))
        if not gap:
            return
        guess.positioning_matters |= not other
        if not guess.has_positioning and not guess.needs_positioning:
            self._shift(way * float(distance(gap)))
            return
        up, *across = gap.split("and", 1)
        x, y = (measure(text) for text in ((across or [up])[0], up))
        step = complex(
            way.real * x[0] * (1 if x[1] else frame.units.x), way.imag * y[0] * (1 if y[1] else frame.units.y)
        )
        self.gap = exact_point(step if across else step / abs(way))
