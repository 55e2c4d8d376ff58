"""Joins stretches into whole wires, and groups wires and nodes into connected parts."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field
from itertools import pairwise

from ..scope.conventions import Convention, Conventions
from .contacts import OFF_WIRE, OTHER_POINT, SAME_POINT, End, Stretch, Surveyor, comparison_budget, connect
from .drawing import Drawing, Node, Stroke, exact_point
from .geometry import Extent, Grid, departure, flattened, halfway, length, nearest
from .limits import Budget
from .looks import ask_of_line
from .meanings import Meaning

_FORK = "Put a spider where wires meet, or draw them apart."


@dataclass(eq=False)
class Part:
    """A connected piece of a picture. A wire end that is not on one of `marks` is open."""

    marks: list[Node] = field(default_factory=list)
    wires: list[Stretch] = field(default_factory=list)
    is_loop: bool = False
    extent: Extent = Extent(0, 0, 0, 0)

    @property
    def node(self) -> Node:
        return self.marks[0] if self.marks else self.wires[0].ends[0].node

    @property
    def open_ends(self) -> list[End]:
        return [] if self.is_loop else [end for wire in self.wires for end in wire.ends if not end.node.is_mark]


def connected_parts(drawing: Drawing, ports: Callable[[Node], int | None], conventions: Conventions) -> list[Part]:
    budget = comparison_budget()
    marks, stretches = connect(drawing, drawing.strokes, ports, conventions, budget)
    stretches = _without_twins(stretches, conventions, budget)
    joints = _joints(_loose_ends(stretches), budget)
    partner = {a: b for joint in joints for pair in _pairs(joint) for a, b in (pair, pair[::-1])}
    wires, loops = _followed(stretches, partner)
    _require_clear_ends(wires + loops, joints, budget)
    parts = _grouped(marks, wires) + [Part([], [loop], is_loop=True) for loop in loops]
    for part in parts:
        part.extent = Extent.of([mark.z for mark in part.marks] + [at for wire in part.wires for at in wire.points])
        if part.is_loop:
            _require_plain_loop(part, wires, drawing, budget)
    return parts


def _joints(ends: list[End], budget: Budget) -> list[list[End]]:
    """The ends, grouped by the point where they meet."""
    by_point: dict[complex, list[End]] = defaultdict(list)
    for end in ends:
        by_point[end.at].append(end)
    grid, joints = Grid((at, at) for at in by_point), []
    for at in list(by_point):
        if at in by_point:
            near = [other for other, _ in grid.around(at, at, SAME_POINT) if abs(other - at) <= SAME_POINT]
            joints.append([end for other in near for end in by_point.pop(other, [])])
            budget.spend(grid.work, joints[-1][0].node.where)
            grid.work = 0
    return joints


def _sine(a: complex, b: complex) -> float:
    return abs((a * b.conjugate()).imag)


def _pairs(joint: list[End]) -> list[list[End]]:
    """Two ends make one wire. Four are a crossing only if each wire runs straight through a point of its own."""
    if len(joint) <= 2:
        return [joint] * (len(joint) - 1)
    pairs = [[end for end in joint[:5] if end.node is node] for node in dict.fromkeys(end.node for end in joint[:5])]
    is_straight = all(len(pair) == 2 and abs(pair[0].way + pair[1].way) < 0.3 for pair in pairs)
    if len(joint) == 4 and is_straight and _sine(pairs[0][0].way, pairs[1][0].way) > 0.3:
        return pairs
    node = next((end.node for end in joint if end.node.name), joint[0].node)
    raise node.refusal(f"the wire forks here: {len(joint)} lines meet with no spider. {_FORK}")


def _loose_ends(stretches: list[Stretch]) -> list[End]:
    return [end for stretch in stretches for end in stretch.ends if not end.node.is_mark]


def _without_twins(stretches: list[Stretch], conventions: Conventions, budget: Budget) -> list[Stretch]:
    """A line that is drawn twice shows once. It is refused where two wires would mean something else."""
    place = {end: id(joint[0]) for joint in _joints(_loose_ends(stretches), budget) for end in joint}
    seen: dict[frozenset[int], list[tuple[complex, Stretch]]] = defaultdict(list)
    kept = []
    for stretch in stretches:
        a, b = stretch.ends
        middle, others = halfway(stretch.points), seen[frozenset(place.get(end, id(end.node)) for end in (a, b))]
        budget.spend(len(others), a.node.where)
        twin = next((other for at, other in others if abs(middle - at) <= 2 * SAME_POINT), None)
        if twin is None:
            others.append((middle, stretch))
            kept.append(stretch)
            continue
        is_bare_line = not (a.node.is_mark or b.node.is_mark) and length(stretch.points) < abs(a.at - b.at) + SAME_POINT
        is_idle_loop = a.node is b.node and a.node.meaning in (Meaning.Z, Meaning.X)
        is_copy = stretch.is_hadamard == twin.is_hadamard
        if is_copy and Convention.DRAWN_ONCE in conventions.stated:
            continue
        if stretch.is_hadamard or twin.is_hadamard or not (is_bare_line or is_idle_loop):
            raise a.node.refusal(
                f"two lines to {b.node} lie on each other and show as one wire. Bend them apart, or remove one"
                + (f", or write `% deczx: {Convention.DRAWN_ONCE}`." if is_copy else ".")
            )
    return kept


def _followed(stretches: list[Stretch], partner: dict[End, End]) -> tuple[list[Stretch], list[Stretch]]:
    """The wires that have ends, and the closed ones."""
    unused = {end: stretch for stretch in stretches for end in stretch.ends}

    def follow(start: End) -> Stretch:
        points, hadamards, here = list[complex](), 0, start
        while True:
            stretch = unused.pop(here)
            is_forward = here is stretch.ends[0]
            far = stretch.ends[is_forward]
            del unused[far]
            points += (stretch.points if is_forward else stretch.points[::-1])[bool(points) :]
            hadamards += stretch.is_hadamard
            if hadamards > 1:
                raise here.node.refusal(
                    "two Hadamard edges meet here, which may be one Hadamard or two. Draw one edge."
                )
            if far not in partner or partner[far] is start:
                return Stretch((start, far), points, bool(hadamards))
            here = partner[far]

    wires = [follow(end) for end in list(unused) if end in unused and end not in partner]
    return wires, [follow(end) for end in list(unused) if end in unused]


def _require_clear_ends(wires: list[Stretch], joints: list[list[End]], budget: Budget) -> None:
    """An open end on another wire is a fork, and so is a corner from which a wire runs along another."""
    spots = {Node(exact_point(joint[0].at), joint[0].node.where): joint for joint in joints if len(joint) <= 2}
    surveyor, visits = Surveyor(spots, budget), Counter[Node]()
    parallel_visits = Counter[Node]()
    for wire in wires:
        last = len(wire.points) - 2
        for near in surveyor.passes(wire.points, OTHER_POINT):
            joint = spots[near.node]
            if len(joint) == 1:
                own = [k for k, end in zip((0, last), wire.ends, strict=True) if end is joint[0]]
                if not any(k in near.segments for k in own):
                    cause = (
                        "the wire forks here: it ends on" if near.distance <= SAME_POINT else "its wire almost meets"
                    )
                    raise joint[0].node.refusal(f"{cause} another wire, with no spider. {_FORK}")
            elif near.distance <= SAME_POINT and not any(end in wire.ends for end in joint):
                way = departure(wire.points[near.segment : near.segment + 2])
                visits[near.node] += 1
                is_own = any(end.at in wire.points[near.segment : near.segment + 2] for end in joint)
                parallel_visits[near.node] += not is_own and any(_sine(way, end.way) < 0.02 for end in joint)
    for spot, count in parallel_visits.items():
        if count and visits[spot] > 1:
            raise spots[spot][0].node.refusal(f"the wire forks here: it runs along another and then leaves it. {_FORK}")


def _grouped(marks: list[Node], wires: list[Stretch]) -> list[Part]:
    legs: dict[Node, list[Stretch]] = {mark: [] for mark in marks}
    for wire in wires:
        for end in wire.ends:
            legs.get(end.node, []).append(wire)
    parts = [Part([], [wire]) for wire in wires if not any(end.node.is_mark for end in wire.ends)]
    seen: set[Node] = set()
    for mark in marks:
        if mark not in seen:
            seen.add(mark)
            members = [mark]
            for member in members:
                for node in (end.node for wire in legs[member] for end in wire.ends):
                    if node.is_mark and node not in seen:
                        seen.add(node)
                        members.append(node)
            parts.append(Part(members, list(dict.fromkeys(wire for member in members for wire in legs[member]))))
    return parts


def _inside(extent: Extent, drawing: Drawing, budget: Budget) -> bool:
    budget.spend(len(drawing.nodes), drawing.where)
    return any(extent.holds(node.z) for node in drawing.nodes if node.is_mark or node.text)


def _require_plain_loop(loop: Part, wires: list[Stretch], drawing: Drawing, budget: Budget) -> None:
    points = loop.wires[0].points
    is_square = all(a.real == b.real or a.imag == b.imag for a, b in zip(points, points[1:], strict=False))
    centre = sum(loop.extent.corners) / 2
    budget.spend(sum(len(wire.points) for wire in wires), drawing.where)
    is_on_wire = any(loop.extent.holds(nearest(a, b, centre)) for wire in wires for a, b in pairwise(wire.points))
    if is_square or is_on_wire or _inside(loop.extent, drawing, budget) or loop.wires[0].is_hadamard:
        raise loop.node.refusal(
            "the closed line through it may be a frame, a box or a ⊕, and not a wire. Give a frame the style "
            "`caption`, draw a box as one node, and draw a loop round and empty."
        )


def read_frames(drawing: Drawing) -> None:
    """A closed dashed line is the empty diagram, or it only points out what it encloses."""
    budget, stretches = comparison_budget(), {_bare(stroke): stroke for stroke in drawing.strokes if stroke.is_dashed}
    styles = {end: stroke.style for stretch, stroke in stretches.items() for end in stretch.ends}
    drawing.strokes = [stroke for stroke in drawing.strokes if not stroke.is_dashed]
    joints = _joints([end for stretch in stretches for end in stretch.ends], budget)
    corners = [joint for joint in joints if len(joint) == 2 and not any(end.node.is_mark for end in joint)]
    lines, frames = _followed(list(stretches), {a: b for joint in corners for a, b in (joint, joint[::-1])})
    for line in lines:
        error = line.ends[0].node.refusal(
            "the dashed or dotted line from it may be a wire, a Hadamard edge or a mere guide. "
            + ask_of_line(styles[line.ends[0]])
        )
        drawing.refuse(error, *(end.at for end in line.ends), halfway(line.points))
    for frame in frames:
        extent = Extent.of(frame.points)
        wired = Extent.of(
            corner + OFF_WIRE * way for corner, way in zip(extent.corners, (-1 - 1j, 1 + 1j), strict=True)
        )
        budget.spend(len(drawing.strokes), drawing.where)
        has_wires = any(wired.holds(halfway(stroke.controls)) for stroke in drawing.strokes)
        if has_wires or _inside(extent, drawing, budget):
            drawing.notes.append(f"the dashed frame at {frame.ends[0].node} is not part of the diagram")
        else:
            drawing.nodes.append(
                Node(exact_point(sum(extent.corners) / 2), frame.ends[0].node.where, meaning=Meaning.EMPTY)
            )


def _bare(stroke: Stroke) -> Stretch:
    ends = End(stroke.start, stroke.controls[0], 0j), End(stroke.end, stroke.controls[-1], 0j)
    return Stretch(ends, flattened(stroke.controls), False)
