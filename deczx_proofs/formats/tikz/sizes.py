"""How large TeX makes a node. Its keys are followed; its text and any style that is not defined are guessed."""

from __future__ import annotations

import math
import re
from dataclasses import replace

from .coordinates import POINT, distance
from .geometry import Transform
from .keys import FONTS, SHAPES, WIDTHS, Role, role
from .looks import Look
from .meanings import BOXES, SPIDERS, Meaning
from .shapes import Body, Guess

_PT = float(POINT)
_GLYPH = re.compile(r"\\[A-Za-z]+|[^\s{}$^_]")
_LARGE = re.compile(r"\\(?:large|huge|fontsize)", re.IGNORECASE)
_STRUT = re.compile(r"\\(?:strut|vphantom)")
_FONT_UNIT = re.compile(r"[\d.]\s*e[mx]$")
_TALL = re.compile(r"\\(?:[dc]?frac|\\|sqrt|sum|begin)")
_TEXT_BOX = {"text width", "text height", "text depth"}


def body_of(look: Look, meaning: Meaning, text: str, axes: Transform, guess: Guess) -> Body | None:
    """None for a coordinate. `text` is what the node prints."""
    shape = look.inked("shape") or ("rounded rectangle" if look.is_vague and meaning in SPIDERS else "rectangle")
    if shape == "coordinate":
        return None
    lengths = _lengths(look, meaning, guess)
    is_vague = look.is_vague or any(
        role(key) == Role.SIZE and _FONT_UNIT.search(value or "") for key, value in look.inherited + look.ink
    )
    font = "".join(look.inked(key) or "" for key in FONTS)
    text += "." * bool(_STRUT.search(font))
    width, height = _text_size(text, font, guess)
    width = lengths.get("text width", width)
    rise, depth = lengths.get("text height", height), lengths.get("text depth", 0)
    inner = complex(width / 2 + lengths["inner xsep"], (rise + depth) / 2 + lengths["inner ysep"])
    least = complex(lengths["minimum width"], lengths["minimum height"]) / 2
    outer = complex(lengths["outer xsep"], lengths["outer ysep"])
    if shape == "circle":
        half = (1 + 1j) * (max(abs(inner), least.real, least.imag) + max(outer.real, outer.imag))
    else:
        if shape == "ellipse":
            inner *= math.sqrt(2)
        elif shape == "rounded rectangle":  # its round ends take some of the room of the text, and some of `least`
            inner += guess.between(-lengths["inner xsep"], max(inner.imag, least.imag))
            least -= guess.between(2 * lengths["inner xsep"], 0)
        half = complex(max(inner.real, least.real), max(inner.imag, least.imag))
        half = half * (1 if shape in SHAPES else guess.between(0.5, 2.5)) + outer
    is_known = shape in ("circle", "ellipse", "rectangle") and not is_vague and (not text or set(lengths) >= _TEXT_BOX)
    baseline = (depth - rise) / 2 * (1 if is_known else guess.size)
    return Body(shape, complex(max(0, half.real), max(0, half.imag)), baseline, axes, None if is_known else guess)


def least_body(look: Look, meaning: Meaning, text: str, body: Body) -> Body:
    """The part of `body` that the node covers whatever TeX makes of its text."""
    return (body.guess and body_of(look, meaning, text, body.axes, replace(body.guess, size=0))) or body


def _lengths(look: Look, meaning: Meaning, guess: Guess) -> dict[str, float]:
    inner, least, line = 3.333 * _PT, 1 * _PT, 0.4 * _PT
    if look.is_vague and meaning in BOXES:
        least = guess.between(0.4, 0.6)
    elif look.is_vague:
        inner, least = guess.between(0, 2 * _PT), guess.between(0.2, 0.4) * (meaning != Meaning.NONE)
    lengths = {"inner xsep": inner, "inner ysep": inner, "minimum width": least, "minimum height": least}
    outer, is_auto = {"outer xsep": "auto", "outer ysep": "auto"}, False
    for key, value in [*look.inherited, *look.ink]:
        if key in WIDTHS or key == "line width":
            line = WIDTHS[key] * _PT if key in WIDTHS else _length(value, line, guess)
        elif key == "outer sep" or key in outer:
            is_auto |= value == "auto"  # and stays so
            outer |= dict.fromkeys([key] if key in outer else outer, value or "")
        elif key == "inner sep":
            lengths |= dict.fromkeys(("inner xsep", "inner ysep"), _length(value, line, guess))
        elif key == "minimum size":
            lengths |= dict.fromkeys(("minimum width", "minimum height"), _length(value, line, guess))
        elif key in lengths or key in _TEXT_BOX:
            lengths[key] = _length(value, line, guess)
    return lengths | {
        key: line / 2 if is_auto or value == "auto" else _length(value, line, guess) for key, value in outer.items()
    }


def _length(value: str | None, line: float, guess: Guess) -> float:
    factor, is_relative, rest = (value or "0").partition(r"\pgflinewidth")
    if not is_relative or rest:
        return float(distance(value or "0")) * (guess.between(0.5, 1.5) if _FONT_UNIT.search(factor) else 1)
    factor = factor.strip(" *")
    return float(distance(factor + "1" * (factor in ("", "-")))) / _PT * line


def _text_size(text: str, font: str, guess: Guess) -> tuple[float, float]:
    """From \\tiny scripts to capitals of the normal size."""
    if not text:
        return 0, 0
    glyphs, growth = len(_GLYPH.findall(text)), 2.5 if _LARGE.search(font + text) else 1
    tallest = 0.8 if _TALL.search(text) else 0.4
    return guess.between(0.03 * min(glyphs, 10), 0.37 * glyphs * growth), guess.between(0.05, tallest * growth)
