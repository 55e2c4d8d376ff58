"""Tells a green from a red in the ways that xcolor writes them."""

from __future__ import annotations

import colorsys
import re

from .limits import MAX_NESTING

Rgb = tuple[float, float, float]

_NAMED: dict[str, Rgb] = {
    "red": (1, 0, 0),
    "green": (0, 1, 0),
    "blue": (0, 0, 1),
    "cyan": (0, 1, 1),
    "magenta": (1, 0, 1),
    "yellow": (1, 1, 0),
    "black": (0, 0, 0),
    "white": (1, 1, 1),
    "gray": (0.5, 0.5, 0.5),
    "darkgray": (0.25, 0.25, 0.25),
    "lightgray": (0.75, 0.75, 0.75),
    "brown": (0.75, 0.5, 0.25),
    "lime": (0.75, 1, 0),
    "olive": (0.5, 0.5, 0),
    "orange": (1, 0.5, 0),
    "pink": (1, 0.75, 0.75),
    "purple": (0.75, 0, 0.25),
    "teal": (0, 0.5, 0.5),
    "violet": (0.5, 0, 0.5),
}
_NUMBER = r"\d{1,9}(?:\.\d{0,9})?|\.\d{1,9}"
# A colour that is not defined here, such as zx_green or ForestGreen, is taken at its word.
_TELLING_NAME = re.compile(r"(?i:(?:d?zx|my|light|dark|pale|forest|brick)?[ _-]?(green|red|blue|yellow|gr[ae]y))")


class Palette:
    def __init__(self) -> None:
        self.colours = dict(_NAMED)

    def define(self, name: str, model: str, value: str) -> None:
        numbers = [float(number) for number in re.findall(_NUMBER, value)]
        if model == "HTML" and re.fullmatch("[0-9A-Fa-f]{6}", value):
            model, numbers = "RGB", [float(part) for part in bytes.fromhex(value)]
        elif model == "gray":
            model, numbers = "rgb", numbers * 3
        if model in ("rgb", "RGB") and len(numbers) == 3:
            red, green, blue = (min(1, number / (255 if model == "RGB" else 1)) for number in numbers)
            self.colours[name] = red, green, blue

    def alias(self, name: str, colour: str) -> None:
        if rgb := self.rgb(colour):
            self.colours[name] = rgb

    def rgb(self, colour: str) -> Rgb | None:
        if tikzit := re.fullmatch(r"rgb,255:red,(\d{1,3});green,(\d{1,3});blue,(\d{1,3})", colour.replace(" ", "")):
            red, green, blue = (min(1, int(part) / 255) for part in tikzit.groups())
            return red, green, blue
        first, *rest = (part.strip() for part in colour.split("!", MAX_NESTING))
        mixed = self._named(first)
        for share, name in zip(rest[::2], [*rest[1::2], "white"], strict=False):
            other = self._named(name)
            if mixed is None or other is None or not re.fullmatch(_NUMBER, share):
                return None
            part = min(1, float(share) / 100)
            red, green, blue = (part * a + (1 - part) * b for a, b in zip(mixed, other, strict=True))
            mixed = red, green, blue
        return mixed

    def _named(self, name: str) -> Rgb | None:
        if name not in self.colours and (telling := _TELLING_NAME.fullmatch(name)):
            return _NAMED[telling[1].lower().replace("grey", "gray")]
        return self.colours.get(name)

    def hue(self, colour: str) -> str | None:
        """green, red, blue, yellow, white, grey, black or other; None if `colour` is not a known colour."""
        rgb = self.rgb(colour)
        if rgb is None:
            return None
        if max(rgb) - min(rgb) < 0.04:
            return "white" if min(rgb) > 0.97 else "black" if max(rgb) < 0.2 else "grey"
        degrees = 360 * colorsys.rgb_to_hsv(*rgb)[0]
        if 85 <= degrees <= 155:
            return "green"
        if 180 <= degrees <= 255:
            return "blue"
        return "red" if degrees <= 15 or degrees >= 345 else "yellow" if 48 <= degrees <= 65 else "other"
