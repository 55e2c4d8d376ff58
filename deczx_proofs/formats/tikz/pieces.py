"""Groups what touches in a picture, before any of it is read. A fault in one diagram then leaves the others whole."""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable
from dataclasses import dataclass, field
from itertools import pairwise

from .contacts import OFF_WIRE, Surveyor, comparison_budget
from .drawing import Drawing, Node, Stroke
from .geometry import Extent, flattened, nearest
from .meanings import BOXES


@dataclass(eq=False)
class Piece:
    marks: list[Node] = field(default_factory=list)
    strokes: list[Stroke] = field(default_factory=list)
    extent: Extent = Extent(0, 0, 0, 0)
    open_ends: list[complex] = field(default_factory=list)

    @property
    def is_open(self) -> bool:
        return bool(self.open_ends)

    @property
    def node(self) -> Node:
        return self.marks[0] if self.marks else self.strokes[0].start


class Groups:
    def __init__(self) -> None:
        self.parent: dict[Hashable, Hashable] = {}

    def root(self, member: Hashable) -> Hashable:
        while (above := self.parent.get(member, member)) != member:
            self.parent[member] = self.parent.get(above, above)
            member = self.parent[member]
        return member

    def join(self, a: Hashable, b: Hashable) -> None:
        self.parent[self.root(a)] = self.root(b)


def _spot(at: complex) -> complex:
    return complex(round(at.real, 2), round(at.imag, 2))


def pieces(drawing: Drawing) -> list[Piece]:
    budget, groups = comparison_budget(), Groups()
    marks = [node for node in drawing.nodes if node.is_mark]
    boxes = {mark: mark.extent() for mark in marks if mark.meaning in BOXES}
    surveyor, lines = Surveyor(marks, budget), [flattened(stroke.controls) for stroke in drawing.strokes]
    loose: Counter[complex] = Counter()
    for stroke, points in zip(drawing.strokes, lines, strict=True):
        budget.spend(len(boxes) * len(points), stroke.where)
        touched = [near.node for near in surveyor.passes(points, OFF_WIRE)]
        touched += [
            box for box, extent in boxes.items() if any(extent.holds(nearest(*ab, box.z)) for ab in pairwise(points))
        ]
        for node, at in ((stroke.start, points[0]), (stroke.end, points[-1])):
            groups.join(stroke, node if node.is_mark else _spot(at))
            loose[_spot(at)] += not node.is_mark and all(abs(mark.z - at) > OFF_WIRE for mark in touched)
        for mark in touched:
            groups.join(stroke, mark)
    found: dict[Hashable, Piece] = {}
    corners: dict[Piece, list[complex]] = {}
    for mark in marks:
        piece = found.setdefault(groups.root(mark), Piece())
        piece.marks.append(mark)
        corners.setdefault(piece, []).extend(mark.outline or [mark.z])
    for stroke, points in zip(drawing.strokes, lines, strict=True):
        piece = found.setdefault(groups.root(stroke), Piece())
        piece.strokes.append(stroke)
        piece.open_ends += [at for at in (points[0], points[-1]) if loose[_spot(at)] == 1]
        corners.setdefault(piece, []).extend(points)
    for piece, points in corners.items():
        piece.extent = Extent.of(points)
    return list(corners)
