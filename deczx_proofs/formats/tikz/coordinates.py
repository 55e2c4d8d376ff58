"""TikZ's lengths, coordinates and transforms, in exact centimetres."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import lru_cache

from ...exact.errors import InputError, Location
from ...exact.expr import Expr
from ...exact.reading import read_expr
from .drawing import Anchor, Node
from .geometry import IDENTITY, ORIGIN, Point, Transform, bounded, polar, rotation, scaling
from .limits import require_shallow
from .source import Cursor, Option, options, quoted, split, unbraced

ONE = Fraction(1)
POINT = Fraction(254, 7227)
_UNITS = {
    "cm": ONE,
    "mm": ONE / 10,
    "in": Fraction(254, 100),
    "pt": POINT,
    "bp": Fraction(254, 7200),
    "em": 10 * POINT,
    "ex": Fraction(431, 100) * POINT,
}
_DECIMAL = re.compile(r"[0-9]{1,20}(?:\.[0-9]{0,20})?|\.[0-9]{1,20}")
_PLAIN = re.compile(rf"([-+]?(?:{_DECIMAL.pattern})(?:e-?[0-9]{{1,2}})?)\s*({'|'.join(_UNITS)})?")
_SIDES = {"north": (0, 1), "south": (0, -1), "east": (1, 0), "west": (-1, 0), "center": (0, 0)}
_FACTOR = re.compile(r"([^()*]+)\*")
_SHARE = re.compile(r"!([^!]+)!")


@lru_cache(maxsize=4096)
def measure(text: str) -> tuple[Fraction, bool]:
    """The value, and whether it has a unit, in which case it is in centimetres."""
    text = unbraced(text)
    if plain := _PLAIN.fullmatch(text):
        return bounded(Fraction(plain[1]) * _UNITS.get(plain[2], ONE)), bool(plain[2])
    unreadable = InputError(f"{quoted(text)} cannot be read as a number or a length. Write its value.")
    unit = text[-2:] if text[-2:] in _UNITS and not re.search(r".[-+]", text) else ""
    arithmetic = text.removesuffix(unit).strip()
    if len(text) > 200 or not re.fullmatch(r"[-+*/(). 0-9]+", arithmetic):
        raise unreadable
    try:
        value = exact_value(read_expr(_DECIMAL.sub(lambda found: f"({Fraction(found[0])})", arithmetic)))
    except InputError:
        raise unreadable from None
    if value is None:
        raise unreadable
    return bounded(value * _UNITS.get(unit, ONE)), bool(unit)


def exact_value(expr: Expr) -> Fraction | None:
    """The value of a short expression made of numbers, +, -, * and /; None for any other."""
    if expr.size > 200 or any(node.op in ("var", "^", "xor") for node in expr.nodes()):
        return None

    def combine(node: Expr, operands: list[Fraction]) -> Fraction:
        if not operands:
            return node.value
        a, b = operands[0], operands[-1]
        return a / b if node.op == "/" else {"neg": -a, "+": a + b, "-": a - b, "*": a * b}[node.op]

    try:
        return expr.fold(combine)
    except ZeroDivisionError:
        return None


def number(text: str | None) -> Fraction:
    value, has_unit = measure(text or "")
    if has_unit:
        raise InputError(f"{quoted(text or '')} has a unit where a plain number is needed. Remove the unit.")
    return value


def distance(text: str | None, unit: Fraction = POINT) -> Fraction:
    value, has_unit = measure(text or "")
    return value if has_unit else value * unit


@dataclass(frozen=True)
class Frame:
    """The coordinate system in force, and the nodes that have a name so far."""

    nodes: Mapping[str, Node]
    transform: Transform = IDENTITY
    units: Point = Point(ONE, ONE)

    def changed(self, option: Option, where: Location) -> Frame | None:
        """The frame after this option, or None if the option is not a transform."""
        key, value = option
        if key in ("x", "y"):
            return replace(self, units=self.units._replace(**{key: distance(value)}))
        if key in ("scale", "xscale", "yscale"):
            step = scaling(ONE if key == "yscale" else number(value), ONE if key == "xscale" else number(value))
        elif key in ("xshift", "yshift"):
            step = Transform(shift=ORIGIN._replace(**{key[0]: distance(value)}))
        elif key == "shift":
            target = self.anchor(Cursor.pinned(value or "", where).group("("), where).at
            return replace(self, transform=self.transform._replace(shift=target))
        elif key == "rotate":
            step = rotation(number(value))
        else:
            return None
        return replace(self, transform=self.transform.after(step))

    def anchor(self, text: str, where: Location, depth: int = 0) -> Anchor:
        """What the coordinate `(text)` refers to."""
        require_shallow(depth, "coordinates", where)
        text = text.strip()
        if text in self.nodes:
            return Anchor(self.nodes[text], self.nodes[text].at, on_border=True)
        if text.startswith("["):
            return self._shifted(text, where, depth)
        if text.startswith("$") and text.endswith("$"):
            at = self._calculated(Cursor.pinned(text[1:-1], where), where, depth)
        elif len(corner := re.split(r"(\|-|-\|)", text)) == 3:
            back = self.transform.inverse()
            a, b = (back.point(self.anchor(part, where, depth + 1).at) for part in corner[::2])
            at = self.transform.point(Point(a.x, b.y) if corner[1] == "|-" else Point(b.x, a.y))
        elif "," in text and len(pair := split(text, ",", nesting="{}()")) == 2:
            at = self.transform.point(Point(distance(pair[0], self.units.x), distance(pair[1], self.units.y)))
        elif ":" in text and len(pair := split(text, ":", nesting="{}()")) == 2:
            unit = polar(number(pair[0]))
            radii = distance(pair[1], self.units.x), distance(pair[1], self.units.y)
            at = self.transform.point(Point(bounded(unit.x * radii[0]), bounded(unit.y * radii[1])))
        else:
            return self._on_node(text)
        return Anchor(Node(at, where, written_at=f"({text})"), at)

    def _on_node(self, text: str) -> Anchor:
        name, _, side = (part.strip() for part in text.partition("."))
        if name not in self.nodes:
            raise InputError(f"no node is called {quoted(name)} at this point. Check the name, and define it first.")
        node = self.nodes[name]
        if side == "center":
            return Anchor(node, node.at)
        if side and all(word in _SIDES for word in side.split()):
            x, y = (Fraction(sum(_SIDES[word][axis] for word in side.split())) for axis in (0, 1))
            return Anchor(node, node.at.plus(Point(x * node.half_size.x, y * node.half_size.y)))
        if not _PLAIN.fullmatch(side):
            raise InputError(
                f"the anchor {quoted(text)} is not understood. Use the centre, a compass point or an angle."
            )
        unit = polar(number(side))
        reach = min(half / abs(part) for half, part in zip(node.half_size, unit, strict=True) if part)
        return Anchor(node, node.at.plus(unit, reach))

    def _shifted(self, text: str, where: Location, depth: int) -> Anchor:
        cursor, frame = Cursor.pinned(text, where), self
        for option in options(cursor.group("[")):
            if not option[0].endswith("shift") or (moved := frame.changed(option, where)) is None:
                raise InputError(f"the option {quoted(option[0])} in a coordinate is not understood. Remove it.")
            frame = moved
        base = self.anchor(text[cursor.position :], where, depth + 1)
        at = base.at.plus(frame.transform.shift).plus(self.transform.shift, -1)
        # A shifted anchor still belongs to its node while it stays on it.
        offset = at.plus(base.node.at, -1)
        is_on_node = all(abs(part) <= half for part, half in zip(offset, base.node.half_size, strict=True))
        return Anchor(base.node if is_on_node else Node(at, where, written_at=f"({text})"), at)

    def _calculated(self, cursor: Cursor, where: Location, depth: int) -> Point:
        """The calc library's sums, multiples and partway points."""
        total, sign = self.transform.shift, 1
        while True:
            factor = cursor.match(_FACTOR)
            term = self.anchor(cursor.group("("), where, depth + 1).at
            while share := cursor.match(_SHARE):
                target = self.anchor(cursor.group("("), where, depth + 1).at
                term = term.plus(target.plus(term, -1), number(share[1]))
            total = total.plus(term.plus(self.transform.shift, -1), sign * (number(factor[1]) if factor else 1))
            if not cursor.peek():
                return total
            sign = 1 if cursor.take("+") else -1 if cursor.take("-") else 0
            if not sign:
                raise InputError(f"{cursor.upcoming()} is not understood in a calculation. Write the coordinates.")
