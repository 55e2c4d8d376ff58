"""Reads one node: its name, place, style, text and labels."""

from __future__ import annotations

import re
from collections.abc import Callable
from fractions import Fraction
from typing import NamedTuple

from ...exact.errors import InputError, Location
from .coordinates import ONE, Frame, distance, number
from .drawing import Node
from .geometry import ORIGIN, Point, heading
from .keys import DASHES
from .labels import is_blank
from .looks import Look, look_of, node_meaning, require_seen
from .meanings import Meaning
from .setting import Setting, not_understood
from .source import Cursor, Option, options, quoted, split, unbraced

# Half the size of a node on the page, in centimetres, as far as it can be known without TeX.
_HALF_SPIDER, _HALF_BOX = Fraction(3, 20), Fraction(1, 4)

_AT = re.compile(r"at\b")
_QUOTES = re.compile(r'"(.*)"(.*)', re.DOTALL)
_COMPASS = {"north": "below", "south": "above", "east": "left", "west": "right"}
_WAYS = {"above": (0, 1), "below": (0, -1), "left": (-1, 0), "right": (1, 0), "center": (0, 0)}
_PLACEMENT = re.compile(r"((?:above|below)(?: left| right)?|left|right)( of)?")
_TIMES = {
    "at start": "0",
    "very near start": "0.125",
    "near start": "0.25",
    "midway": "0.5",
    "near end": "0.75",
    "very near end": "0.875",
    "at end": "1",
}
_SETTLED = {"shape", "draw", "fill", "color", "rounded corners", "tikzit fill", "node distance", "on grid", "pos"}
_SETTLED |= {"minimum size", "minimum width", "minimum height", "scale", "name", "at", "node contents", *_TIMES}
_SETTLED |= {"text", "inner sep", "inner xsep", "inner ysep"}


class NodeSpec(NamedTuple):
    """A node as it is written. Where it goes may depend on what follows it in the path."""

    name: str
    at: str | None
    options: list[Option]
    text: str
    where: Location


def read_node(cursor: Cursor, is_coordinate: bool, where: Location) -> NodeSpec:
    name, at = "", None
    given: list[Option] = [("coordinate", None)] * is_coordinate
    while True:
        if cursor.peek() == "[":
            given += options(cursor.group("["))
        elif cursor.peek() == "(" and not name:
            name = cursor.group("(").strip()
        elif cursor.match(_AT):
            at = cursor.group("(")
        else:
            contents = dict(given).get("node contents")
            text = "" if is_coordinate else cursor.group() if contents is None else contents
            return NodeSpec(name or dict(given).get("name") or "", at, given, text.strip(), where)


def place(spec: NodeSpec, setting: Setting, position: Callable[[float | None], Point]) -> Node:
    """Add the node to the picture. `position` gives the point of the path at a time, or the current one for None."""
    node = Node(ORIGIN, spec.where, spec.name, text=spec.text or " ", written_at=f"({spec.at})" if spec.at else "")
    try:
        is_coordinate = spec.options[:1] == [("coordinate", None)]
        look = look_of(
            setting.sheet, ([] if is_coordinate else setting.every("node")) + spec.options, False, spec.where
        )
        at = spec.at or (look.last("at") and Cursor.pinned(look.last("at") or "", spec.where).group("("))
        node.at = setting.frame.anchor(at, spec.where).at if at else position(_time(look))
        node.z = node.at.z
        _dress(node, look, setting)
    except InputError as error:
        raise type(error)(f"{node}: {error.message}", spec.where) from None
    node.z = node.at.z
    setting.canvas.drawing.nodes.append(node)
    if spec.name:
        setting.canvas.named[spec.name] = node
    return node


def _time(look: Look) -> float | None:
    times = [_TIMES.get(key, value) for key, value in look.options if key in _TIMES or key == "pos"]
    return float(number(times[-1])) if times else None


def _dress(node: Node, look: Look, setting: Setting) -> None:
    macros = setting.sheet.macros
    node.meaning, is_inferred = node_meaning(setting.sheet, look)
    node.text = macros.expanded(node.text, node.where).strip()
    if node.meaning == Meaning.CAPTION:
        return
    require_seen(setting.sheet, look, node.meaning, not is_blank(node.text))
    if is_inferred:
        subject = f"the style {quoted(look.style)}" if look.style else "a node without a style"
        setting.canvas.drawing.notes.append(f"{subject} is read as `{node.meaning}`, from its shape and colour")
    node.half_size = _half_size(node, look, setting.canvas.unit)
    for key, value in look.options:
        if key in ("label", "pin") or key.startswith('"'):
            side, text = _label(key, value)
            node.labels.append((side, macros.expanded(text, node.where).strip()))
        elif key in ("xshift", "yshift"):
            node.at = node.at.plus(ORIGIN._replace(**{key[0]: distance(value)}), 1 / setting.canvas.unit)
        elif key == "shift":
            page = Frame({}, units=setting.frame.units)  # the picture's transform does not act inside a node
            step = page.anchor(Cursor.pinned(value or "", node.where).group("("), node.where).at
            node.at = node.at.plus(step, 1 / setting.canvas.unit)
        elif key == "anchor":
            _step_aside(node, [_COMPASS.get(word, "center") for word in (value or "").split()], Fraction(0))
        elif placement := _PLACEMENT.fullmatch(key):
            _put_beside(node, placement[1].split(), value, bool(placement[2]), look, setting)
        elif key == "rotate" and node.meaning != Meaning.BOX:
            continue
        elif key not in _SETTLED and not DASHES.fullmatch(key):
            raise not_understood(key)


def _half_size(node: Node, look: Look, unit: Fraction) -> Point:
    if node.meaning == Meaning.NONE:
        return Point(_HALF_BOX / unit, _HALF_BOX / unit) if node.text else ORIGIN
    scale = abs(number(look.last("scale") or "1"))
    if scale < Fraction(1, 10):
        raise InputError("it is scaled down until it cannot be seen. Remove `scale`.")
    if node.meaning != Meaning.BOX:
        return Point(_HALF_SPIDER / unit, _HALF_SPIDER / unit)
    width, height = (look.last(f"minimum {side}") or look.last("minimum size") or "0" for side in ("width", "height"))
    return Point(*(max(_HALF_BOX, distance(size) / 2) * scale / unit for size in (width, height)))


def _label(key: str, value: str | None) -> tuple[complex, str]:
    if quotes := _QUOTES.fullmatch(key):
        return 1j, unbraced(quotes[1])
    cursor = Cursor.pinned(value or "", Location("", 1, 1))
    cursor.optional()
    *side, text = split(cursor.text[cursor.position :], ":", 1)
    words = side[0].split() if side else ["above"]
    if all(word in _WAYS for word in words):
        return _way(words).z, unbraced(text)
    if all(word in _COMPASS for word in words):
        return -_way([_COMPASS[word] for word in words]).z, unbraced(text)
    return heading(float(number(side[0]))), unbraced(text)


def _way(words: list[str]) -> Point:
    return Point(*(Fraction(sum(_WAYS[word][axis] for word in words)) for axis in (0, 1)))


def _step_aside(node: Node, words: list[str], gap: Fraction) -> None:
    way = _way(words)
    node.at = node.at.plus(Point(way.x * (node.half_size.x + gap), way.y * (node.half_size.y + gap)))


def _put_beside(node: Node, words: list[str], value: str | None, is_old: bool, look: Look, setting: Setting) -> None:
    """`above`, `above=2mm`, the positioning library's `above=1cm of a`, and the older `above of=a`."""
    gap, *other = ["", value or ""] if is_old else re.split(r"(?:^|\s)of\s", value or "", maxsplit=1)
    if not other:
        _step_aside(node, words, distance(gap or "0") / setting.canvas.unit)
        return
    base, way = setting.frame.anchor(other[0], node.where), _way(words)
    usual = look.last("node distance") or setting.line.last("node distance") or ("1cm" if is_old else "1cm and 1cm")
    gaps = (gap.strip() or usual).split(" and ")
    up, across = (distance(text, ONE) / setting.canvas.unit for text in (gaps[0], gaps[-1]))
    slant = Fraction(7071, 10000) if len(words) == 2 and len(gaps) == 1 else ONE
    node.at = base.at.plus(Point(way.x * across, way.y * up), slant)
    if not is_old and look.last("on grid") is None and setting.line.last("on grid") is None:
        _step_aside(node, words, Fraction(0))
        if base.on_border:
            node.at = node.at.plus(Point(way.x * base.node.half_size.x, way.y * base.node.half_size.y))
