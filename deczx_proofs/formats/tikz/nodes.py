"""Reads one node: its name, style, text and labels."""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import NamedTuple

from ...exact.errors import InputError, Location
from .coordinates import distance, number
from .drawing import Node, exact_point
from .geometry import ORIGIN, Point, heading
from .keys import WAYS, Role, not_understood, role
from .labels import is_blank
from .looks import SMALL_GAP, Look, StrangeLook, look_of, node_meaning, require_seen
from .meanings import Meaning
from .placement import Spot, pose_of
from .setting import Setting
from .shapes import COMPASS, Body
from .sizes import body_of, least_body
from .source import Cursor, Option, options, quoted, split, unbraced

_HALF_BOX = 0.25  # in centimetres: a smaller box still takes the wires that come this near
_AT = re.compile(r"at\b")
_QUOTES = re.compile(r'"(.*)"(.*)', re.DOTALL)
_ON_LABEL = (Role.POSE, Role.SHAPE, Role.SIZE, Role.PAINT)


class NodeSpec(NamedTuple):
    """A node as it is written. Where it goes may depend on what follows it in the path."""

    options: list[Option]
    text: str
    where: Location
    is_coordinate: bool


def read_node(cursor: Cursor, is_coordinate: bool, where: Location) -> NodeSpec:
    given: list[Option] = [("shape", "coordinate")] * is_coordinate
    while True:
        if cursor.peek() == "[":
            given += options(cursor.group("["))
            if (contents := dict(given).get("node contents")) is not None:
                return NodeSpec([option for option in given if option[0] != "node contents"], contents, where, False)
        elif cursor.peek() == "(" and not (is_coordinate and "name" in dict(given)):
            given.append(("name", cursor.group("(").strip()))
        elif cursor.match(_AT):
            given.append(("at", f"({cursor.group('(')})"))
        else:
            return NodeSpec(given, "" if is_coordinate else cursor.group().strip(), where, is_coordinate)


def place(spec: NodeSpec, setting: Setting, spot_at: Callable[[float | None], Spot]) -> Node:
    """Add the node to the picture."""
    given = dict(spec.options)
    node = Node(ORIGIN, spec.where, given.get("name") or "", text=spec.text or " ", written_at=given.get("at") or "")
    try:
        if not node.written_at:
            node.z = spot_at(None).at.z
        look = _look(spec, setting)
        node.name = look.inked("name") or ""
        fault = _dress(node, look, setting)
        _put(node, look, setting, spot_at)
    except InputError as error:
        raise type(error)(f"{node}: {error.message}", spec.where) from None
    if fault:
        setting.canvas.drawing.refuse(node.refusal(fault.message), node.z)
    setting.canvas.drawing.nodes.append(node)
    if node.name:
        setting.canvas.named[node.name] = node
    return node


def _look(spec: NodeSpec, setting: Setting) -> Look:
    look = look_of(setting.sheet, setting.every("node") + spec.options, False, spec.where)
    if spec.is_coordinate:  # `every node` moves it, and does not make it a spider
        own = look_of(setting.sheet, spec.options, False, spec.where)
        look = Look(own.meaning, own.style, own.options, look.ink)
    look.inherited = setting.for_nodes()
    return look


def _dress(node: Node, look: Look, setting: Setting) -> StrangeLook | None:
    sheet, shape = setting.sheet, look.inked("shape") or "rectangle"
    try:
        (node.meaning, is_inferred), fault = node_meaning(sheet, look), None
    except StrangeLook as error:
        node.meaning, is_inferred, fault = Meaning.EMPTY, False, error  # a mark, so that it holds its side together
    node.text = "" if shape == "coordinate" else sheet.macros.expanded(node.text, node.where).strip()
    if node.meaning == Meaning.CAPTION or fault:
        return fault
    if shape == "coordinate" and node.is_mark:
        raise InputError("it has the shape `coordinate`, so the picture does not show it. Remove that.")
    for hook in (f"{shape} node", "text node part"):
        setting.require_idle(hook, node.where)
    require_seen(sheet, look, node.meaning, not is_blank(node.text))
    if is_inferred:
        subject = f"the style {quoted(look.style)}" if look.style else "a node without a style"
        setting.canvas.drawing.notes.append(f"{subject} is read as `{node.meaning}`, from its shape and colour")
    for key, value in look.ink:
        if key == "node contents":
            raise InputError("a style gives it a text, with `node contents`. Write the text in the node.")
        if role(key) == Role.TEXT:
            node.labels.append(_label(key, value, setting, node.where))
        elif role(key) in (None, Role.UNIT, Role.CURVE) or key == "on background layer":
            raise not_understood(key, look.style * (key in dict(sheet.flattened(look.style))))
    return None


def _put(node: Node, look: Look, setting: Setting, spot_at: Callable[[float | None], Spot]) -> None:
    anchor, axes = pose_of(look, setting, spot_at, node.where)
    node.body = body = body_of(look, node.meaning, node.text, axes, setting.canvas.guess)
    node.at = axes.shift.plus(exact_point(body.anchor(anchor)), -1) if body and anchor != "center" else axes.shift
    node.z, node.layer = node.at.z, setting.layer
    node.is_filled = look.inked("fill") != "none" and any(key == "fill" for key, _ in look.ink)
    if body and node.meaning != Meaning.CAPTION and (node.is_mark or node.text):
        _require_legible(node, body, float(setting.canvas.drawing.unit))
        half = least_body(look, node.meaning, node.text, body).half
        floor = _HALF_BOX * (node.meaning in (Meaning.BOX, Meaning.NONE))
        across, up = axes.across.z * max(floor, half.real), axes.up.z * max(floor, half.imag)
        node.half_size = _reach(across, up)


def _reach(across: complex, up: complex) -> Point:
    return exact_point(complex(abs(across.real) + abs(up.real), abs(across.imag) + abs(up.imag)))


def _require_legible(node: Node, body: Body, unit: float) -> None:
    across, up = body.axes.across.z, body.axes.up.z
    if min(abs(across), abs(up)) < min(0.1, 0.1 / unit):
        raise InputError("it is scaled down until it cannot be seen. Remove `scale`.")
    is_mirrored = (across.conjugate() * up).imag < 0
    is_turned = abs(across.imag) > 1e-6 or across.real < 0
    if node.text and (is_mirrored or (is_turned and node.meaning == Meaning.BOX)):
        raise InputError(
            "it is mirrored or turned, which may stand for a transpose. Remove `rotate`, `sloped`, `transform shape` "
            "or the negative scale."
        )


def _label(key: str, value: str | None, setting: Setting, where: Location) -> tuple[complex, str]:
    """The side of the node that it stands on, and its text."""
    if quotes := _QUOTES.fullmatch(key):
        setting.require_idle("label quotes", where)
        side, text, given = [], quotes[1], options(unbraced(quotes[2].lstrip("'")) + f"={value}" * bool(value))
    else:
        cursor = Cursor.pinned(value or "", where)
        given = options(cursor.optional())
        *side, text = split(cursor.text[cursor.position :], ":", 1)
    look = look_of(
        setting.sheet, setting.every("node") + setting.every("pin" if key == "pin" else "label") + given, False, where
    )
    look.inherited = setting.for_nodes()
    if look.fault:
        raise look.fault
    require_seen(setting.sheet, look, Meaning.SCALAR, True)
    for name, amount in look.ink:
        if quotes and name in WAYS and not amount:
            side = [name]
        elif not (role(name) in _ON_LABEL or _is_slight(name, amount)) or amount == "coordinate":
            raise not_understood(name)
    word = " ".join(side[0].split()) if side else "above"
    way = (WAYS | COMPASS | {"center": 0j}).get(word)
    text = setting.sheet.macros.expanded(unbraced(text), where).strip()
    return heading(float(number(word))) if way is None else way, text


def _is_slight(key: str, value: str | None) -> bool:
    """Whether the key leaves a label beside its node."""
    if key in ("xshift", "yshift"):
        return abs(distance(value)) <= SMALL_GAP
    return key in ("anchor", "name", "rotate") or (key == "scale" and number(value) * 10 >= 1)
