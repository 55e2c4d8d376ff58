"""TikZ's lengths, coordinates and transforms, in exact centimetres."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import lru_cache

from ...exact.errors import InputError, Location
from ...exact.expr import Expr
from ...exact.reading import read_expr
from .drawing import Anchor, Node, exact_point
from .geometry import IDENTITY, ORIGIN, Point, Transform, bounded, polar, rotation, scaling
from .limits import require_shallow
from .shapes import ANCHORS
from .source import Cursor, Option, options, quoted, split, unbraced

ONE = Fraction(1)
POINT = Fraction(254, 7227)
UNITS = {
    "cm": ONE,
    "mm": ONE / 10,
    "in": Fraction(254, 100),
    "pt": POINT,
    "bp": Fraction(254, 7200),
    "em": 10 * POINT,
    "ex": Fraction(431, 100) * POINT,
}
_DECIMAL = re.compile(r"[0-9]{1,20}(?:\.[0-9]{0,20})?|\.[0-9]{1,20}")
_PLAIN = re.compile(rf"([-+]?(?:{_DECIMAL.pattern})(?:e-?[0-9]{{1,2}})?)\s*({'|'.join(UNITS)})?")
_TOUCHING = 0.08
_CORNER = re.compile(r"(\|-|-\|)")
_FACTOR = re.compile(r"([^()*]+)\*")
_SHARE = re.compile(r"!([^!]+)!")


@lru_cache(maxsize=4096)
def measure(text: str) -> tuple[Fraction, bool]:
    """The value, and whether it has a unit, in which case it is in centimetres."""
    text = unbraced(text)
    if plain := _PLAIN.fullmatch(text):
        return bounded(Fraction(plain[1]) * UNITS.get(plain[2], ONE)), bool(plain[2])
    unreadable = InputError(f"{quoted(text)} cannot be read as a number or a length. Write its value.")
    unit = text[-2:] if text[-2:] in UNITS and not re.search(r".[-+]", text) else ""
    arithmetic = text.removesuffix(unit).strip()
    if unit and re.search(r"/[^*]*$|\)$", arithmetic):  # the unit belongs to the last number, so 1/2cm is 1/(2cm)
        raise unreadable
    if len(text) > 200 or not re.fullmatch(r"[-+*/(). 0-9]+", arithmetic):
        raise unreadable
    try:
        value = exact_value(read_expr(_DECIMAL.sub(lambda found: f"({Fraction(found[0])})", arithmetic)))
    except InputError:
        raise unreadable from None
    if value is None:
        raise unreadable
    return bounded(value * UNITS.get(unit, ONE)), bool(unit)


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


def anchor_name(text: str) -> str | Fraction:
    """One of ANCHORS, or an angle."""
    name = " ".join(text.split())
    if name not in ANCHORS and not _PLAIN.fullmatch(name):
        raise InputError(f"the anchor {quoted(text)} is not understood. Use the centre, a compass point or an angle.")
    return name if name in ANCHORS else number(name)


@dataclass(frozen=True)
class Frame:
    """The coordinate system in force, and the nodes that have a name so far."""

    nodes: Mapping[str, Node]
    transform: Transform = IDENTITY
    units: Point = Point(ONE, ONE)

    def changed(self, option: Option, where: Location) -> Frame:
        """The frame after a transform, or after `x` or `y`."""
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
        else:
            step = rotation(number(value))
        return replace(self, transform=self.transform.after(step))

    def anchor(self, text: str, where: Location, depth: int = 0) -> Anchor:
        """What the coordinate `(text)` refers to."""
        require_shallow(depth, "coordinates", where)
        text = text.strip()
        return FORMS[form_of(text)](self, text, where, depth + 1)

    def _cartesian(self, text: str, where: Location, depth: int) -> Anchor:
        x, y = split(text, ",", 1, nesting="{}()")
        return _bare(self.transform.point(Point(distance(x, self.units.x), distance(y, self.units.y))), text, where)

    def _polar(self, text: str, where: Location, depth: int) -> Anchor:
        angle, radius = split(text, ":", 1, nesting="{}()")
        parts = (
            bounded(part * distance(radius, unit)) for part, unit in zip(polar(number(angle)), self.units, strict=True)
        )
        return _bare(self.transform.point(Point(*parts)), text, where)

    def _corner(self, text: str, where: Location, depth: int) -> Anchor:
        first, sign, second = _CORNER.split(text, maxsplit=1)
        if _CORNER.search(second):
            raise InputError(f"{quoted(text)} has more than one corner. Name a coordinate for the first.")
        a, b = (self.transform.inverse().point(self.anchor(part, where, depth).at) for part in (first, second))
        return _bare(self.transform.point(Point(a.x, b.y) if sign == "|-" else Point(b.x, a.y)), text, where)

    def _on_node(self, text: str, where: Location, depth: int) -> Anchor:
        name, has_anchor, side = text.partition(".")
        if name not in self.nodes:
            raise InputError(f"no node is called {quoted(name)} at this point. Check the name, and define it first.")
        node, anchor = self.nodes[name], anchor_name(side) if has_anchor else "center"
        if node.body is None or anchor == "center":
            return Anchor(node, node.at, on_border=bool(node.body) and not has_anchor)
        return _tied(Anchor(node, node.at.plus(exact_point(node.body.anchor(anchor)))), text, where)

    def _shifted(self, text: str, where: Location, depth: int) -> Anchor:
        cursor, frame = Cursor.pinned(text, where), replace(self, nodes={})  # TikZ would misplace a node in the shift
        for option in options(cursor.group("[")):
            if option[0] not in ("shift", "xshift", "yshift"):
                raise InputError(f"the option {quoted(option[0])} in a coordinate is not understood. Remove it.")
            frame = frame.changed(option, where)
        base = self.anchor(text[cursor.position :], where, depth)
        moved = base._replace(at=base.at.plus(frame.transform.shift).plus(self.transform.shift, -1))
        return moved if base.on_border else _tied(moved, text, where)

    def _calculated(self, text: str, where: Location, depth: int) -> Anchor:
        """The calc library's sums, multiples and partway points."""
        cursor, total, sign = Cursor.pinned(text[1:-1], where), self.transform.shift, 1
        while True:
            factor = cursor.match(_FACTOR)
            term = self.anchor(cursor.group("("), where, depth).at
            while share := cursor.match(_SHARE):
                target = self.anchor(cursor.group("("), where, depth).at
                term = term.plus(target.plus(term, -1), number(share[1]))
            total = total.plus(term.plus(self.transform.shift, -1), sign * (number(factor[1]) if factor else 1))
            if not cursor.peek():
                return _bare(total, text, where)
            sign = 1 if cursor.take("+") else -1 if cursor.take("-") else 0
            if not sign:
                raise InputError(f"{cursor.upcoming()} is not understood in a calculation. Write the coordinates.")


def _bare(at: Point, text: str, where: Location) -> Anchor:
    return Anchor(Node(at, where, written_at=f"({text})"), at)


def _tied(anchor: Anchor, text: str, where: Location) -> Anchor:
    """A place belongs to its node if it is on it, and the node is seen. Otherwise it is a mere point."""
    node = anchor.node
    is_on_node = node.body and (node.is_mark or node.text) and node.body.holds(anchor.at.z - node.z, _TOUCHING)
    return anchor if is_on_node or anchor.at == node.at else _bare(anchor.at, text, where)


def form_of(text: str) -> str:
    """Which of FORMS a coordinate has."""
    if text.startswith("["):
        return "shifted"
    if text.startswith("$") and text.endswith("$"):
        return "calculated"
    if _CORNER.search(text):
        return "corner"
    for form, separator in (("cartesian", ","), ("polar", ":")):
        if separator in text and len(split(text, separator, nesting="{}()")) > 1:
            return form
    return "node"


FORMS: dict[str, Callable[[Frame, str, Location, int], Anchor]] = {
    "cartesian": Frame._cartesian,
    "polar": Frame._polar,
    "node": Frame._on_node,
    "corner": Frame._corner,
    "shifted": Frame._shifted,
    "calculated": Frame._calculated,
}
