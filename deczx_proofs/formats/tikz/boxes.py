"""Boxes, and text that stands for one: what each is called, and the diagram that it is bound to."""

from __future__ import annotations

import re
from typing import NamedTuple

from ...diagram.diagram import Diagram
from ...exact.errors import InputError
from ..scope import Scope
from .contacts import OFF_WIRE, ON_WIRE, End
from .drawing import Node
from .ends import Flow
from .geometry import nearest
from .keys import SHAPES
from .labels import formula, read_number
from .limits import PastLimit
from .meanings import Meaning
from .source import quoted
from .wires import Part

_KET = re.compile(r"\\ket(?![A-Za-z])|\\rangle|⟩|\|.*>")
_BRA = re.compile(r"\\bra(?![A-Za-z])|\\langle|⟨|<.*\|")
_BASIS_STATE = re.compile(r"[01+-]+|[+-]?i|[a-z](?:_\w+)?")
_BEFORE_END = 1.3  # how far from the end of its wire the centre of a ket may be


class Box(NamedTuple):
    """It is bound when its equation is built, since an equation before that may define it."""

    node: Node
    label: str
    inputs: int
    outputs: int
    shape: tuple[int, int] = (0, 0)  # the way that its outline leans, along the wires and across them
    is_controlled: bool = False  # by the bit on its first input

    @property
    def own_shape(self) -> str:
        """The name of a shape that may show a direction, such as TikZiT's `NEbox`."""
        return self.node.body.shape if self.node.body and self.node.body.shape not in SHAPES else ""

    def let_in(self, scope: Scope) -> Diagram | None:
        """What the author's `let` binds it to."""
        bound = scope.bindings.get(_plain_name(self.label, self.node, scope))
        return bound if isinstance(bound, Diagram) else None


def _plain_name(label: str, node: Node, scope: Scope) -> str:
    try:
        return read_number(label, node.where, scope.kinds.keys() | scope.bindings.keys()).name
    except PastLimit:
        raise
    except InputError:
        return ""


def drawn_box(node: Node, label: str, inputs: list[End], outputs: list[End], flow: Flow) -> Box:
    """A triangle with its wires on its base is a ket or a bra. Other outlines may show an adjoint by how they lean."""
    corners = [flow.turned(corner) for corner in node.outline]
    centre = sum(corners) / max(1, len(corners))
    along, across = (_lean([(corner - centre) * turn for corner in corners]) for turn in (1, 1j))
    shown = re.sub(r"[\s{}]", "", formula(label))
    is_triangle = len(corners) == 3 and not across and _is_on_one_side(node, inputs + outputs)
    if (is_triangle or node.meaning == Meaning.STATE) and _BASIS_STATE.fullmatch(shown):
        return Box(node, rf"$\langle {shown}|$" if inputs else rf"$|{shown}\rangle$", len(inputs), len(outputs))
    if along < 0 and not across and len(inputs) == len(outputs):
        raise node.refusal(f"its outline narrows along the wires, so it may be the adjoint of {quoted(label)}. Say so.")
    return Box(node, label, len(inputs), len(outputs), (along, across))


def _lean(corners: list[complex]) -> int:
    """0 if the outline is its own mirror image from left to right. Otherwise, the side on which it is taller."""
    if all(any(abs(-corner.conjugate() - other) <= OFF_WIRE for other in corners) for corner in corners):
        return 0
    return 1 if sum(corner.real * abs(corner.imag) for corner in corners) > 0 else -1


def _is_on_one_side(node: Node, ends: list[End]) -> bool:
    sides = zip(node.outline, (*node.outline[1:], node.outline[0]), strict=True)
    is_at_corner = any(abs(end.at - corner) <= ON_WIRE for end in ends for corner in node.outline)
    return not is_at_corner and any(
        all(abs(nearest(a, b, end.at) - end.at) <= ON_WIRE for end in ends) for a, b in sides
    )


def is_turned_alike(first: Box, second: Box) -> bool:
    """A slant that is too slight to measure does not count as a turn."""
    is_same_type = (first.inputs, first.outputs) == (second.inputs, second.outputs)
    if is_same_type and first.own_shape and second.own_shape and first.own_shape != second.own_shape:
        return False
    return all(a * b >= 0 for a, b in zip(first.shape, second.shape, strict=True))


def require_one_shape(boxes: list[Box]) -> None:
    shapes: dict[str, Box] = {}
    for box in (box for box in boxes if box.node.outline or box.own_shape):
        first = shapes.setdefault(box.label, box)
        if not is_turned_alike(first, box):
            raise box.node.refusal(
                f"its outline is not turned as that of {first.node} is, so one of the two may be a transpose or an "
                f"adjoint of {quoted(box.label)}. Write that in the label."
            )


def is_state(text: str) -> bool:
    """Whether it shows a ket or a bra, and not both."""
    return bool(_KET.search(text)) != bool(_BRA.search(text))


def close_ends(parts: list[Part], texts: list[Node]) -> list[Node]:
    """A ket or a bra that stands at an open end becomes a box there. Returns the other texts."""
    ends = [(part, end) for part in parts for end in part.open_ends]
    others = []
    for text in texts:
        facing = [
            (part, end) for part, end in ends if is_state(text.text) and not end.node.is_mark and _faces(end, text)
        ]
        if len(facing) == 1:
            (part, end), box = facing[0], Node(text.at, text.where, text.name, Meaning.BOX, text.text)
            box.written_at, end.node = text.written_at, box
            part.marks.append(box)
        else:
            others.append(text)
    return others


def _faces(end: End, text: Node) -> bool:
    offset = (end.at - text.z) / end.way
    return -ON_WIRE <= offset.real <= _BEFORE_END and abs(offset.imag) <= OFF_WIRE
