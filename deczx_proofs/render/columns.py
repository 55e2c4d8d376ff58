"""Draws a scene that is laid out in columns: its wires, the dots between like parts, and the sizes."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import chain, pairwise

from .layout import curves
from .layout.curves import Course, Route, Stroke
from .layout.geometry import POINTS_PER_UNIT, Outline, heading
from .layout.layers import Layers
from .layout.routing import CLEARANCE, SEPARATION
from .layout.stages import stages_of
from .marks import Brace, Label, Labeller, Mark, Picture, shape
from .scene import ARROW_STYLES, BLANK, DISCARD, DOTS, SIZE, Node, Repeat, Scene

_SPREADS = (1, 1.5, 2.25, 3.5)
_DOTS = 0.08  # half their width
_INSET, _OUTSET, _BRACE = 0.2, 0.15, 0.3


def in_stages(scene: Scene) -> Scene:
    """A graph, made ready for this layout."""
    family = {v: k for k, each in enumerate(scene.repeats, 1) for v in each.first + each.last}
    grounds = [key for key, node in scene.nodes.items() if node.style == DISCARD]
    inputs, outputs = range(scene.inputs), range(scene.inputs, scene.ports)
    return replace(scene, stages=stages_of(scene.neighbours(), inputs, outputs, grounds, family))


def in_columns(scene: Scene, labeller: Labeller) -> Picture | None:
    """Without its scalars. None if some wire cannot miss the other nodes."""
    labels = {key: labeller(node) for key, node in scene.nodes.items()}
    shapes = {key: shape(node.style, labels[key]) for key, node in scene.nodes.items() if node.style != BLANK}
    sizes = {v: labeller(Node(SIZE, scene.registers[v])) for v in _sized(scene)}
    inner = {v: repeat for repeat in scene.repeats if not _has_open_ends(repeat, scene) for v in repeat.first[:1]}
    widths = {v: _half(label) for v, label in sizes.items() if v >= scene.ports}
    widths |= {v: 0.1 + _half(labeller(Node(SIZE, repeat.size))) for v, repeat in inner.items()}
    layers = Layers(scene, shapes, widths)
    longest = max((_half(label) for v, label in sizes.items() if v < scene.ports), default=0)
    for spread in _SPREADS:
        at = layers.outlines(spread)
        for port in range(scene.ports):  # so that a size fits over the end of its wire
            at[port] = at[port]._replace(x=at[port].x + max(2 * longest - 0.6, 0) * (-1 if port < scene.inputs else 1))
        marks = {port: Mark(BLANK, at[port]) for port in range(scene.ports)}
        marks |= {key: Mark(node.style, at[key], labels[key]) for key, node in scene.nodes.items()}
        extras, braces = _dots(layers, at, labeller)
        if sum(mark.style == DOTS for mark in extras) < len(scene.repeats):
            return None
        extras += [_size_of_wire(v, label, at[v], scene) for v, label in sizes.items()]
        obstacles = {key: at[key] for key in shapes}
        obstacles |= {-k: mark.outline for k, mark in enumerate(extras, 1) if mark.style == DOTS}
        if (routes := _routes(layers, at, obstacles)) is not None:
            return Picture(scene, marks, extras, routes, braces)
    return None


def _sized(scene: Scene) -> list[int]:
    """Where the size of a register is written: at each open end, or failing that once."""
    near, found = scene.neighbours(), [v for v in scene.registers if v < scene.ports]
    reached, waiting = set(found), list(found)
    for start in sorted(scene.registers):
        for v in waiting:
            waiting += (new := [u for u in near[v] if u in scene.registers and u not in reached])
            reached.update(new)
        waiting = [] if start in reached else [start]
        found += waiting
        reached.update(waiting)
    return found


def _has_open_ends(repeat: Repeat, scene: Scene) -> bool:
    return min(repeat.first) < scene.ports


def _half(label: Label) -> float:
    return label.width / POINTS_PER_UNIT / 2


def _turns(v: int, layers: Layers) -> bool:
    return v >= layers.scene.ports and not (layers.left[v] and layers.right[v])


def _text(label: Label, x: float, y: float) -> Mark:
    return Mark(SIZE, Outline(round(x, 2), round(y, 2), max(_half(label) - 0.2, 0), 0.2), label)


def _size_of_wire(v: int, label: Label, point: Outline, scene: Scene) -> Mark:
    inwards = 0 if v >= scene.ports else 1 if v < scene.inputs else -1
    return _text(label, point.x + inwards * _half(label), point.y + point.radius + 0.4)


def _dots(layers: Layers, at: Mapping[int, Outline], labeller: Labeller) -> tuple[list[Mark], list[Brace]]:
    """Open ends get dots and a brace. Any other family gets dots once, with its size beside them."""
    scene, marks, braces = layers.scene, [], []
    for k, repeat in enumerate(scene.repeats):
        size = labeller(Node(SIZE, repeat.size))
        for column in layers.columns:
            own = [v for v in column if layers.member.get(v, (None,))[0] == k]
            above, below = next((pair for pair in pairwise(own) if layers.are_round_dots(*pair)), (None, None))
            if above is None or below is None:
                continue
            x, y = at[above].x, (at[above].y - at[above].radius + at[below].y + at[below].radius) / 2
            if 0 <= above < scene.ports:
                side = -1 if above < scene.inputs else 1
                marks.append(Mark(DOTS, Outline(x - side * _INSET, y, 0, _DOTS)))
                if size.text:
                    braces.append(Brace(x + side * _OUTSET, at[own[0]].y + 0.1, at[own[-1]].y - 0.1, side))
                    middle = (at[own[0]].y + at[own[-1]].y) / 2
                    marks.append(_text(size, x + side * (_OUTSET + _BRACE + _half(size)), middle))
            elif repeat.first[0] in own and not _has_open_ends(repeat, scene):
                # The dots stay in line with nodes, and the size goes where there are no wires.
                side = -1 if not any(layers.left[v] for v in own) else 1
                shift = _half(size) * side * all(layers.left[v] and layers.right[v] for v in own)
                marks.append(Mark(DOTS, Outline(round(x - shift, 2), y, 0, _DOTS)))
                marks += [_text(size, x - shift + side * (0.25 + _half(size)), y)] * bool(size.text)
    return marks, braces


def _routes(layers: Layers, at: Mapping[int, Outline], obstacles: Mapping[int, Outline]) -> list[Route] | None:
    routes: list[Route] = []
    options: list[tuple[int, int, Iterator[Course]]] = [
        (path[0], path[-1], iter([_through(path, layers, at)])) for path in layers.paths
    ]
    for u, v in layers.direct:
        strands = layers.direct.count((u, v))
        between = chain(_bulges(u, v, layers, at), curves.arcs(at[u], at[v], strands), curves.swerves(at[u], at[v]))
        options.append((u, v, curves.loops(at[u]) if u == v else between))
    for u, v, courses in options:
        twins = [route for route in routes if route.ends == (u, v)]
        for route in (Route(u, v, course) for course in courses):
            near = (outline for key, outline in obstacles.items() if key not in (u, v))
            is_clear = all(outline.gap_to_path(route.path) >= CLEARANCE for outline in near)
            if is_clear and all(route.distance_to(twin) >= SEPARATION for twin in twins):
                routes.append(route if u <= v else Route(v, u, curves.reverse(route.strokes)))
                break
        else:
            return None
    return routes


def _bulges(u: int, v: int, layers: Layers, at: Mapping[int, Outline]) -> Iterator[Course]:
    """Between the first and the last member, a wire goes round the dots on the side that has no other wires."""
    if layers.are_round_dots(u, v):
        side = 0 if layers.left[u] and not layers.right[u] else 180
        turn = 35 if side else -35
        yield (Stroke(at[u], at[v], (side + turn, side - turn), 1.4),)


def _through(path: list[int], layers: Layers, at: Mapping[int, Outline]) -> Course:
    kept = [v for k, v in enumerate(path) if v >= 0 or not at[path[k - 1]].y == at[v].y == at[path[k + 1]].y]
    strokes = []
    for u, v in pairwise(kept):
        start, end = at[u], at[v]
        slope = heading(start.centre, end.centre)
        leaves, arrives = _tilt(u, layers.right, layers, slope), _tilt(v, layers.left, layers, slope)
        is_straight = start.y == end.y or (_is_spider(u, layers.scene) and _is_spider(v, layers.scene))
        strokes.append(Stroke(start, end, None if is_straight else (leaves, 180 + arrives)))
    return tuple(strokes)


def _is_spider(v: int, scene: Scene) -> bool:
    return v in scene.nodes and scene.nodes[v].style not in (BLANK, DISCARD, *ARROW_STYLES)


def _tilt(v: int, near: Mapping[int, list[int]], layers: Layers, slope: int) -> int:
    """Wires fan out from a spider, and are level anywhere else but at the tip of a cup."""
    if len(near[v]) < 2 or not (_is_spider(v, layers.scene) or _turns(v, layers)):
        return 0
    steepest = 75 if _is_spider(v, layers.scene) else 90
    return max(min(5 * round(slope * (0.35 if steepest < 90 else 90)), steepest), -steepest)
