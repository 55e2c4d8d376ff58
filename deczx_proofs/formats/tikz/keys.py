"""The TikZ keys that are accepted. tests/figures/ink compares every row of these tables with pdflatex."""

from __future__ import annotations

import re
from enum import Enum, auto

from ...exact.errors import InputError
from .source import Option, quoted


class Role(Enum):
    TRANSFORM = auto()
    UNIT = auto()
    CURVE = auto()
    PLACE = auto()  # of one node
    TIME = auto()  # of one node along a path
    POSE = auto()  # how nodes are placed, which a scope or a path may say too
    SHAPE = auto()
    SIZE = auto()
    PAINT = auto()
    TEXT = auto()
    LOOK = auto()  # changes neither what is shown nor where


SHAPES = ("circle", "ellipse", "rounded rectangle", "rectangle", "coordinate")
DASHES = {
    f"{spacing}{pattern}"
    for spacing in ("", "densely ", "loosely ")
    for pattern in ("dashed", "dotted", "dash dot", "dashdotted")
} | {"dash pattern"}
WIDTHS = {"ultra thin": 0.1, "very thin": 0.2, "thin": 0.4, "semithick": 0.6, "thick": 0.8, "very thick": 1.2}  # in pt
WAYS = {"above": 1j, "below": -1j, "left": -1 + 0j, "right": 1 + 0j}
WAYS |= {f"{a} {b}": WAYS[a] + WAYS[b] for a in ("above", "below") for b in ("left", "right")}
LOOPS = {"loop above": (105, 75), "loop right": (15, -15), "loop left": (195, 165), "loop below": (285, 255)}
TIMES = {
    "at start": "0",
    "very near start": "0.125",
    "near start": "0.25",
    "midway": "0.5",
    "near end": "0.75",
    "very near end": "0.875",
    "at end": "1",
}
OPACITIES = ("opacity", "draw opacity", "fill opacity", "text opacity")
FONTS = ("font", "node font")

_ROWS = {
    Role.TRANSFORM: ["scale", "xscale", "yscale", "shift", "xshift", "yshift", "rotate"],
    Role.UNIT: ["x", "y"],
    Role.CURVE: [
        *("in", "out", "bend left", "bend right", "bend angle", "relative", "loop", *LOOPS),
        *(f"{end}looseness" for end in ("", "in ", "out ")),
        *(f"{end}{bound}distance" for end in ("", "in ", "out ") for bound in ("", "min ", "max ")),
    ],
    Role.PLACE: ["at", "name", "anchor", *WAYS, *(f"{way} of" for way in WAYS)],
    Role.TIME: ["pos", *TIMES],
    Role.POSE: ["node distance", "on grid", "transform shape", "auto", "swap", "'", "sloped"],
    Role.SHAPE: ["shape", *SHAPES],
    Role.SIZE: [
        *(f"minimum {side}" for side in ("size", "width", "height")),
        *(f"{side} {axis}sep" for side in ("inner", "outer") for axis in ("", "x", "y")),
        *("text width", "text height", "text depth", "line width", *WIDTHS, *FONTS),
    ],
    Role.PAINT: [
        *("draw", "fill", "color", "text", "tikzit fill", "solid", *DASHES, "rounded corners", "sharp corners"),
        "on background layer",
    ],
    Role.TEXT: ["label", "pin", "node contents", '"'],
    Role.LOOK: [
        *("tikzit draw", "tikzit shape", "tikzit category", "deczx match", "text centered", "align", "label distance"),
        *("line cap", "line join", "dash phase", "shorten <", "shorten >", ">", "-", *OPACITIES),
        *("baseline", "overlay", "remember picture", "trim left", "trim right", "use as bounding box"),
    ],
}
KEYS = {key: role for role, keys in _ROWS.items() for key in keys}

# The styles that TikZ applies by itself and that are followed. Any other must hold nothing but looks.
HOOKS = ("picture", "scope", "path", "node", "to", "edge", "loop", "label", "pin")

_TIPS = re.compile(r"[^=]*[<>|][^=]*|.*-(?:latex|stealth|to|\{.*)|(?:latex|stealth|.*\})-.*", re.IGNORECASE)


def role(key: str) -> Role | None:
    return KEYS.get('"' if key.startswith('"') else key)


def is_tip(option: Option) -> bool:
    key, value = option
    return key == "arrows" or bool(not value and not role(key) and _TIPS.fullmatch(key[:200]))


def style_option(style: str, meaning: str = "MEANING") -> str:
    """For a message, ready for a shell. Windows knows only double quotes."""
    option = f"{quoted(style or 'NAME')[1:-1]}={meaning}"
    return f"`--style {option}`" if re.fullmatch(r"[\w.=-]+", option) else f'`--style "{option}"`'


def not_understood(key: str, style: str = "") -> InputError:
    """`style` is the one that holds the key, if any does."""
    remedy = "Say what its style means" if style else "Remove it, or move it into a style and say what that means"
    return InputError(
        f"the option {quoted(key)} is not understood{' here' * (key in KEYS)}, and it may change what the picture "
        f"shows. {remedy} with {style_option(style)}."
    )
