"""Finds what each line touches: the spiders and boxes that it ends on, and those that are laid on it."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

from ..scope.conventions import Convention, Conventions, Doubt
from .drawing import Drawing, Node, Stroke
from .geometry import Grid, departure, encloses, flattened, halfway, length, nearest
from .limits import MAX_COMPARISONS, Budget
from .meanings import BOXES, SPIDERS, Meaning

# Distances in the units of the picture. Between the two of a pair, the figure is refused.
ON_WIRE, OFF_WIRE = 0.08, 0.2
SAME_POINT, OTHER_POINT = 0.02, 0.13
_GRID_STEP = 0.26  # a spider that lacks legs, one step of TikZiT's grid from a wire, was probably meant to be on it
_EXPORTED_PLACE = re.compile(r"\(-?\d+\.\d\d, -?\d+\.\d\d\)")  # as PyZX and ZXLive write every coordinate


@dataclass(eq=False)
class End:
    """An end of a stretch of wire, which leaves `at` in the direction `way` and later passes `onward`."""

    node: Node
    at: complex
    way: complex
    onward: complex = 0j


@dataclass(eq=False)
class Stretch:
    ends: tuple[End, End]
    points: list[complex]
    is_hadamard: bool

    def __post_init__(self) -> None:
        for end in self.ends:
            end.onward = end.onward or halfway(self.points)


class Pass(NamedTuple):
    """Where a line comes closest to a node, on one of the times that it comes near."""

    segment: int
    at: complex
    distance: float
    node: Node
    segments: range


class Surveyor:
    """Measures lines against a fixed set of nodes."""

    def __init__(self, nodes: Iterable[Node], budget: Budget) -> None:
        self.grid, self.budget = Grid((node.z, node) for node in nodes), budget

    def passes(self, points: Sequence[complex], margin: float) -> list[Pass]:
        found: list[Pass] = []
        latest: dict[Node, int] = {}
        for segment, (a, b) in enumerate(zip(points, points[1:], strict=False)):
            for centre, node in self.grid.around(a, b, margin):
                at = nearest(a, b, centre)
                if abs(at - centre) >= margin:
                    continue
                new = Pass(segment, at, abs(at - centre), node, range(segment, segment + 1))
                if node in latest and (old := found[latest[node]]).segments.stop == segment:
                    best = new if new.distance < old.distance else old
                    found[latest[node]] = best._replace(segments=range(old.segments.start, segment + 1))
                else:
                    latest[node] = len(found)
                    found.append(new)
        self.budget.spend(self.grid.work, None)
        self.grid.work = 0
        return found


def comparison_budget() -> Budget:
    return Budget(MAX_COMPARISONS, "comparisons of a node with a wire in one picture")


def connect(
    drawing: Drawing,
    strokes: list[Stroke],
    ports: Callable[[Node], int | None],
    conventions: Conventions,
    budget: Budget,
) -> tuple[list[Node], list[Stretch]]:
    """The visible nodes, and the stretches of wire between them. `ports` gives the number of wires of a box."""
    marks, shown_as = _distinct([node for node in drawing.nodes if node.is_mark], drawing, budget)
    stretches = list(_stretches(strokes, shown_as))
    for box in marks:
        if box.meaning in BOXES:
            budget.spend(sum(len(stretch.points) for stretch in stretches), box.where)
            stretches = _with_box(box, ports(box), stretches, drawing.shrink > 1)
    small = [mark for mark in marks if mark.meaning not in BOXES]
    clearance = min(0.5, max(OFF_WIRE, 0.1 * drawing.shrink))
    return marks, _with_marks(small, stretches, clearance, _Overlaps(drawing, stretches, conventions), budget)


class _Overlaps:
    """A person lays a spider on a wire to join it. A program lists every edge, and lets one run behind a spider."""

    def __init__(self, drawing: Drawing, stretches: list[Stretch], conventions: Conventions) -> None:
        self.notes, self.conventions = drawing.notes, conventions
        self.legs = Counter(end.node for stretch in stretches for end in stretch.ends)
        self.is_exported = all(_EXPORTED_PLACE.fullmatch(node.written_at) for node in self.legs)
        self.is_graph = all(self.legs[node] for node in drawing.nodes if node.meaning in SPIDERS)

    def is_behind(self, stretch: Stretch, near: Pass) -> bool:
        mark, (a, b) = near.node, (end.node for end in stretch.ends)
        about = f"the edge from {a} to {b} runs through {mark}, which has edges of its own"
        if self.is_exported and self.legs[mark]:
            doubt = Doubt(about, Convention.BEHIND, Convention.JOINED)
        elif near.distance <= ON_WIRE and self.legs[mark] > 1 and a.name and b.name:
            doubt = Doubt(about, Convention.JOINED, Convention.BEHIND, self.is_graph and (a.is_mark or b.is_mark))
        else:
            return self.legs[mark] > 0 and Convention.BEHIND in self.conventions.stated
        is_behind = self.conventions.choose(doubt, self.notes) == Convention.BEHIND
        if is_behind and near.distance <= ON_WIRE:
            self.notes.append(f"the edge from {a} to {b} is read as passing behind {mark}, though it looks joined")
        return is_behind


def _distinct(marks: list[Node], drawing: Drawing, budget: Budget) -> tuple[list[Node], dict[Node, Node]]:
    """Of nodes that lie exactly on top of each other, the last one shows, and it takes all their wires."""
    surveyor, shown_as = Surveyor(marks, budget), dict[Node, Node]()
    for mark in reversed(marks):
        for near in surveyor.passes([mark.z, mark.z], OFF_WIRE) if mark not in shown_as else ():
            other = near.node
            if other is mark:
                continue
            is_copy = (other.meaning, other.text, other.labels) == (mark.meaning, mark.text, mark.labels)
            if near.distance > SAME_POINT or not (is_copy or _hides(mark, other)):
                raise mark.refusal(f"it overlaps {other}, and both may show. Move them apart, or remove one.")
            shown_as[other] = mark
            reading = "the two are read as one" if is_copy else f"hides it, so {other} is left out"
            drawing.notes.append(f"{mark} lies exactly on {other}, and {reading}")
    return [mark for mark in marks if mark not in shown_as], shown_as


def _hides(later: Node, earlier: Node) -> bool:
    is_as_large = all(a >= b for a, b in zip(later.half_size, earlier.half_size, strict=True))
    is_as_large &= len(later.text) >= len(earlier.text)
    is_alike = later.meaning == earlier.meaning or {later.meaning, earlier.meaning} <= set(SPIDERS)
    return later.is_filled and later.layer == earlier.layer and is_as_large and is_alike and not earlier.labels


def _stretches(strokes: list[Stroke], shown_as: dict[Node, Node]) -> Iterator[Stretch]:
    for stroke in strokes:
        controls = stroke.controls
        if length(controls) <= SAME_POINT and (stroke.start.is_mark or stroke.end.is_mark):
            controls = (stroke.start.z, stroke.end.z)  # a curve between two borders that touch
        if length(controls) > SAME_POINT:
            start = End(shown_as.get(stroke.start, stroke.start), controls[0], departure(controls))
            end = End(shown_as.get(stroke.end, stroke.end), controls[-1], departure(controls[::-1]))
            points = flattened(controls)
            for tip, index in ((end, len(points)), (start, 0)):
                if tip.node.body and not tip.node.is_mark and tip.at != tip.node.z:  # it stops at the node's border
                    tip.at = tip.node.z
                    points.insert(index, tip.at)
            yield Stretch((start, end), points, stroke.is_hadamard)
        elif stroke.start is stroke.end and stroke.start.is_mark:
            raise stroke.start.refusal(
                "a line from it to itself has no length, so it does not show. Draw it with `loop`."
            )


def _cut(stretch: Stretch, cuts: list[Pass]) -> list[Stretch]:
    if cuts and stretch.is_hadamard:
        raise cuts[0].node.refusal(
            "it is laid on a Hadamard edge, so it is unclear which side has the Hadamard. Draw two edges."
        )
    points, pieces = stretch.points, []
    start, head, done = stretch.ends[0], points[:1], 0
    for cut in sorted(cuts, key=lambda cut: (cut.segment, abs(cut.at - points[cut.segment]))):
        way = departure(points[cut.segment : cut.segment + 2])
        pieces.append(((start, End(cut.node, cut.at, -way)), [*head, *points[done + 1 : cut.segment + 1], cut.at]))
        start, head, done = End(cut.node, cut.at, way), [cut.at], cut.segment
    pieces.append(((start, stretch.ends[1]), head + points[done + 1 :]))
    return [Stretch(ends, path, False) for ends, path in pieces] if cuts else [stretch]


def _with_box(box: Node, wanted: int | None, stretches: list[Stretch], is_scaled: bool) -> list[Stretch]:
    """A box takes the wires that it covers. Unless `is_scaled`, \\tikzfig may yet halve the picture around it."""
    joined = sum(end.node is box for stretch in stretches for end in stretch.ends)
    for reach in (1.1,) if is_scaled else (1.1, 2.2):
        covers = partial(encloses, box.outline, margin=ON_WIRE) if box.outline else box.extent(reach).holds
        ending: list[End] = []
        crossing: dict[Stretch, Pass] = {}
        for stretch in stretches:
            inside = [end for end in stretch.ends if not end.node.is_mark and covers(end.at)]
            ending += inside
            if not inside and all(end.node is not box for end in stretch.ends):
                closest = _closest(stretch.points, box)
                if covers(closest.at) and closest.at not in (stretch.points[0], stretch.points[-1]):
                    crossing[stretch] = closest
        if joined + len(ending) + 2 * len(crossing) >= (1 if wanted is None else wanted):
            break
    for end in ending:
        end.node = box
    return [
        piece for stretch in stretches for piece in _cut(stretch, [crossing[stretch]] if stretch in crossing else [])
    ]


def _closest(points: list[complex], node: Node) -> Pass:
    spots = [nearest(a, b, node.z) for a, b in zip(points, points[1:], strict=False)]
    segment = min(range(len(spots)), key=lambda k: abs(spots[k] - node.z))
    return Pass(segment, spots[segment], abs(spots[segment] - node.z), node, range(0))


def _with_marks(
    marks: list[Node], stretches: list[Stretch], clearance: float, overlaps: _Overlaps, budget: Budget
) -> list[Stretch]:
    surveyor = Surveyor(marks, budget)
    # The far end of a spider's own short leg is near that spider without being in doubt.
    legs = {(a.node, b.at) for stretch in stretches for a, b in (stretch.ends, stretch.ends[::-1])}
    result: list[Stretch] = []
    doubts: list[Pass] = []
    for stretch in stretches:
        cuts, own = [], [end.node for end in stretch.ends]
        for near in surveyor.passes(stretch.points, max(clearance, _GRID_STEP)):
            mark = near.node
            end = min(stretch.ends, key=lambda end: abs(end.at - mark.z))
            gap = abs(end.at - mark.z)
            is_past_end = gap <= near.distance + 1e-9
            if mark in own or (is_past_end and (end.node.is_mark or (gap > ON_WIRE and (mark, end.at) in legs))):
                continue
            if gap >= OFF_WIRE and overlaps.is_behind(stretch, near):
                continue
            if gap <= ON_WIRE and not end.node.is_mark:
                for touching in (end for end in stretch.ends if not end.node.is_mark):
                    touching.node = mark if abs(touching.at - mark.z) <= ON_WIRE else touching.node
            elif near.distance <= ON_WIRE and gap >= OFF_WIRE:
                cuts.append(near)
            else:
                doubts.append(near._replace(distance=gap) if near.distance <= ON_WIRE else near)
        result += _cut(stretch, cuts)
    degree = Counter(end.node for stretch in result for end in stretch.ends)
    for near in doubts:
        is_wired = near.node.meaning not in (Meaning.SCALAR, Meaning.EMPTY)
        if is_wired and (near.distance < clearance or degree[near.node] < 2):
            raise near.node.refusal(
                f"a wire comes within {near.distance:.2g} of it without clearly joining it. Put it on the wire, "
                f"or move it clear."
            )
    return result
