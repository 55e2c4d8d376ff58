"""Refuses a picture whose wiring depends on something that only TeX knows, such as the size of a text."""

from __future__ import annotations

from collections.abc import Callable, Iterator

from .contacts import OFF_WIRE, ON_WIRE, OTHER_POINT, SAME_POINT, Surveyor, comparison_budget
from .drawing import Drawing, Node
from .geometry import flattened, nearest
from .meanings import SPIDERS
from .setting import Canvas
from .shapes import Guess

_REACH = 1.0  # a wire further than this from a spider is not followed as the sizes change
_DEEP = 0.75  # of the radius of a spider
_STEPS = 8
_FAR_MOVE = 0.3
_SLIGHT_ROUNDING = 0.2  # this moves a right angle by less than ON_WIRE

_SIZE = "whether it touches a wire depends on how large TeX makes a node. Place it by coordinates, or join it by name."
_LIBRARY = (
    "its place depends on whether the positioning library is loaded. Give the distance a unit, or use `xshift` and "
    "`yshift`."
)


def refuse_doubtful(canvas: Canvas, read_again: Callable[[Guess], Drawing]) -> None:
    drawing, guess = canvas.drawing, canvas.guess
    for corner, radius in canvas.rounded:
        if radius > _SLIGHT_ROUNDING:
            canvas.budget.spend(len(drawing.nodes) // 100, drawing.where)
            for mark in [node for node in drawing.nodes if node.is_mark and abs(node.z - corner) < radius]:
                raise mark.refusal("`rounded corners` bends a wire beside it. Remove the option, or move the node.")
    if guess.positioning_matters and not guess.needs_positioning:
        other = read_again(Guess(has_positioning=False))
        moved = (a for a, b in zip(drawing.nodes, other.nodes, strict=True) if abs(a.z - b.z) > _FAR_MOVE)
        for node in [*(node for node in moved if node.is_mark or node.text), *_changing_contact(drawing, other)]:
            raise node.refusal(_LIBRARY)
    if guess.size_matters or _lays_marks_on_guessed_curves(drawing):
        doubtful: list[Node] = []
        for size in (0, 1):
            doubtful += _changing_contact(drawing, read_again(Guess(size)))
        for node in dict.fromkeys(doubtful):
            drawing.refuse(node.refusal(_SIZE), node.z)
    _refuse_covering_spiders(drawing)


def _refuse_covering_spiders(drawing: Drawing) -> None:
    """A wire that runs deep into a large spider looks joined to it, though it misses the centre."""
    depths = {node: _DEEP * float(min(node.half_size)) for node in drawing.nodes if node.meaning in SPIDERS}
    large = [node for node, depth in depths.items() if depth > OFF_WIRE]
    surveyor, margin = Surveyor(large, comparison_budget()), max(depths.values(), default=0)
    for stroke in drawing.strokes if large else ():
        for near in surveyor.passes(flattened(stroke.controls), margin):
            if near.node not in (stroke.start, stroke.end) and OFF_WIRE <= near.distance < depths[near.node]:
                cause = "it is so large that it covers a wire off its centre. Put it on the wire, or move it clear."
                drawing.refuse(near.node.refusal(cause), near.node.z)


def _lays_marks_on_guessed_curves(drawing: Drawing) -> bool:
    joined = {node for stroke in drawing.strokes for node in (stroke.start, stroke.end)}
    curved = (node for stroke in drawing.strokes if len(stroke.controls) > 2 for node in (stroke.start, stroke.end))
    return any(node.is_mark and node not in joined for node in drawing.nodes) and any(
        node.body and node.body.guess for node in curved
    )


def _changing_contact(drawing: Drawing, other: Drawing) -> Iterator[Node]:
    """The marks and loose ends that go from on a wire to off it, or back, on the way from one drawing to the other."""
    places = {a: (a.z, b.z) for a, b in zip(drawing.nodes, other.nodes, strict=True) if a.is_mark}
    for a, b in zip(drawing.strokes, other.strokes, strict=True):
        for node, index in ((a.start, 0), (a.end, -1)):
            if not node.is_mark:
                places[node] = (
                    node.z,
                    node.z + b.controls[index] - a.controls[index] if not node.body else (b.start, b.end)[index].z,
                )
    moves = max((abs(after - before) for before, after in places.values()), default=0)
    surveyor = Surveyor(places, comparison_budget())
    for a, b in zip(drawing.strokes, other.strokes, strict=True):
        sway = max(abs(p - q) for p, q in zip(a.controls, b.controls, strict=True))
        for near in surveyor.passes(flattened(a.controls), OFF_WIRE + min(_REACH, moves + sway)):
            before, after = places[near.node]
            if near.node in (a.start, a.end) or abs(after - before) + sway < SAME_POINT:
                continue
            gaps = []
            for share in (step / _STEPS for step in range(_STEPS + 1)):
                at = before + share * (after - before)
                points = flattened([p + share * (q - p) for p, q in zip(a.controls, b.controls, strict=True)])
                gaps.append(min(abs(nearest(p, q, at) - at) for p, q in zip(points, points[1:], strict=False)))
            on, off = (ON_WIRE, OFF_WIRE) if near.node.is_mark else (SAME_POINT, OTHER_POINT)
            if (gaps[0] <= on and max(gaps) >= off) or (gaps[0] >= off and min(gaps) <= on):
                yield near.node
