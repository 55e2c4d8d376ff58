"""Boxes that an equation defines. A use of one is replaced by the picture that defines it."""

from __future__ import annotations

import re
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from ...exact.errors import InputError, Location
from ..scope import Skip
from ..scope.conventions import Convention
from .boxes import Box, is_turned_alike
from .dirac.tokens import tokens_of
from .limits import MAX_PICTURE_ITEMS, Budget
from .sketch import Sketch
from .source import COMMAND, quoted
from .totals import require_no_total

_WORDS = ("NOT", "CNOT", "CCNOT", "SWAP", "TOF", "Toffoli")
_ARGUMENT = r"\s*(?:\{([^{}]*)\}|([-+0-9]|\\[a-z]+))"
ROTATION = re.compile(r"(R_?[XYZxyz]|[XYZP])(?:[(\[]|_\\)")
_BASIS_STATE = re.compile(r"(?:\|(?=[^|⟨]*⟩)|⟨)([-+01i,]+)(?:⟩|(?=\|))\|?")


class Definition(NamedTuple):
    """`body` has no defined box left in it. If it is None, `fault` says why."""

    box: Box
    body: Sketch | None
    where: Location
    fault: str = "has a definition that cannot be read"


def box_name(label: str) -> str:
    """One spelling for a name, whatever its font and however a ket is typed."""
    text = re.sub(rf"\\ket{_ARGUMENT}", r"|\1\2⟩", re.sub(rf"\\bra{_ARGUMENT}", r"⟨\1\2|", label))
    return "".join(token + " " * (len(token) > 2) for token in tokens_of(text) if token not in "{}").strip()


def mentions(label: str, name: str) -> bool:
    """As T^\\dagger mentions T, which then cannot be taken for the usual gate."""
    if turn := ROTATION.match(name):  # whatever its angle is called
        return any(found[1] == turn[1] for found in ROTATION.finditer(box_name(label)))
    if state := _BASIS_STATE.fullmatch(name):  # as a bra, and among other wires
        return any(state[1] in found for found in _BASIS_STATE.findall(box_name(label)))
    # +i is also a part of many numbers, and NOT has nothing to do with T.
    if not re.match(r"[^\W\d]|[\\|⟨]", name) or (len(name) == 1 and box_name(label) in _WORDS):
        return name == box_name(label)
    return name in (box_name(label) if "\\" in name else COMMAND.sub("", box_name(label)))


def fits(first: Box, second: Box) -> bool:
    """Whether two boxes with one name are drawn as one and the same."""
    one, other = ((box.inputs, box.outputs, box.is_controlled) for box in (first, second))
    return one == other and is_turned_alike(first, second)


@dataclass
class Definitions:
    by_name: dict[str, Definition] = field(default_factory=dict)
    subjects: set[str] = field(default_factory=set)  # the names that an equation sets out to define
    doubted: dict[str, Location] = field(default_factory=dict)  # names that may be defined otherwise at that place

    def copy(self) -> Definitions:
        return Definitions(dict(self.by_name), set(self.subjects), dict(self.doubted))

    def of(self, box: Box) -> Definition | None:
        name = box_name(box.label)
        found = self.by_name.get(name)
        if found is None:
            if inner := next((inner for inner in self.by_name if mentions(box.label, inner)), None):
                raise _unusable(box, self.by_name[inner], f"is built on {quoted(inner)}, which is defined")
        elif found.body is None:
            raise _unusable(box, found, found.fault)
        elif not fits(found.box, box):
            raise _unusable(box, found, "has other wires or another outline than the one that is defined")
        return found

    def expanded(self, sketch: Sketch) -> tuple[Sketch, list[Definition]]:
        """With the defined boxes written out, and their definitions. A `let` outweighs a definition."""
        used = []
        for index, box in reversed(list(enumerate(sketch.boxes if self.by_name else []))):
            if not box.let_in(sketch.scope) and (definition := self.of(box)) and definition.body:
                _require_same_sense(box, definition, definition.body, sketch)
                sketch = _spliced(sketch, index, definition.body)
                used.append(definition)
        return sketch, used


def _unusable(box: Box, definition: Definition, why: str) -> Skip:
    cause, name = f"the box {quoted(box.label)} {why}", box_name(box.label)
    setting = f"let {name} = …" * name.isidentifier()
    return Skip(f"{box.node}: {cause} at {definition.where}. Bind it with `let`.", box.node.where, cause, setting)


def _require_same_sense(box: Box, definition: Definition, body: Sketch, user: Sketch) -> None:
    """The labels of the body are read where it is used, so they must mean there what they meant at home."""
    names = body.names

    def sense(sketch: Sketch) -> object:
        scope, conventions = sketch.scope, sketch.conventions
        bound = [diagram and diagram.wiring for diagram in (inner.let_in(scope) for inner in body.boxes)]
        answers = conventions.answer(Convention.RADIANS), conventions.answer(Convention.ANGLES) if names else None
        return sketch.bridge, bound, answers, {name: scope.kinds.get(name) for name in names}

    assumed = body.scope.domain.around(names).assumptions
    if sense(body) != sense(user) or not set(assumed) <= set(user.scope.assumptions):
        raise _unusable(box, definition, "is defined under other declarations")


def _spliced(outer: Sketch, index: int, body: Sketch) -> Sketch:
    """`body` in place of a box. Where the two meet, each wire passes a negative vertex, which is then taken out."""
    ports = body.inputs + body.outputs
    start = outer.inputs + outer.outputs + sum(box.inputs + box.outputs for box in outer.boxes[:index])
    after_boxes, body_items = outer.first_item, body.first_item
    added = body_items - ports  # the ports of the body's own boxes

    def of_outer(vertex: int) -> int:
        if vertex < start + ports:
            return vertex if vertex < start else ~(vertex - start)
        return vertex - ports + added

    def of_body(vertex: int) -> int:
        if vertex < body_items:
            return ~vertex if vertex < ports else start + vertex - ports
        return after_boxes - ports + added + len(outer.items) + vertex - body_items

    Budget(MAX_PICTURE_ITEMS, "edges in a picture with its boxes written out").spend(
        len(outer.edges) + len(body.edges) + len(outer.items) + len(body.items) + len(body.scalars), outer.where
    )
    edges = [[of_outer(u), of_outer(v)] for u, v in outer.edges] + [[of_body(u), of_body(v)] for u, v in body.edges]
    loops = outer.loops + body.loops
    for joint in range(-ports, 0):
        meeting = [edge for edge in edges if joint in edge]
        far = [end for edge in meeting for end in edge if end != joint]
        edges = [edge for edge in edges if joint not in edge] + [far] * bool(far)
        loops += not far
    return replace(
        outer,
        boxes=[*outer.boxes[:index], *body.boxes, *outer.boxes[index + 1 :]],
        items=outer.items + body.items,
        edges=[(u, v) for u, v in edges],
        scalars=outer.scalars + body.scalars,
        loops=loops,
        notes=outer.notes + body.notes,
    )


def require_definable(body: Sketch) -> None:
    require_no_total(body.names, body.where)
    if body.tie:
        raise body.tie
    if body.dots or any(body.side_legs):
        raise InputError("a box can only be defined by a picture with no ellipsis and no wire that leaves it sideways.")
