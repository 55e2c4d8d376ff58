"""Places the nodes of all the scenes of a chain together: a first guess, then annealing.

The work is counted, not timed, so the same scenes always give the same pictures.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import count
from math import inf, log, sqrt
from random import Random
from statistics import fmean

from ..scene import Scene
from .board import COLUMN, ROW, Board, Body, Shape, move
from .energy import clutter, energy
from .geometry import Point
from .lanes import columns, find_lanes

_WORK = 2_500_000  # roughly, the pairs of things that one annealing may compare
_SWEEPS, _TRIES = 26, 7
_HOT, _COLD = 1.6, 0.08
_NEARBY = [(dx * COLUMN, dy * ROW) for dx in range(-3, 4) for dy in range(-2, 3) if abs(dx) + abs(dy) <= 3]
_BESIDE = [(dx, dy * ROW) for dx in (-1.5, -1, -0.5, 0, 0.5, 1, 1.5) for dy in range(-2, 3)]
_BESIDE += [(dx, 0) for dx in (-2.5, -2, -1.5, -1, 1, 1.5, 2, 2.5)] * 2 + [(0, -2 * ROW), (0, 2 * ROW)] * 2


def place(scenes: Sequence[Scene], shape: Shape) -> Board:
    best = _attempt(scenes, shape, 2 * ROW, 0)
    size = len(best.bodies)
    rivals = [(2 * ROW, seed) for seed in range(1, 3 if 2 < size <= 12 else 1)]
    if best.half_height and max(best.inputs, best.outputs) <= 6 and size <= 150 and _is_cramped(best):
        rivals.append((4 * ROW, 0))
    return min([best, *(_attempt(scenes, shape, *rival) for rival in rivals)], key=_total)


def _is_cramped(board: Board) -> bool:
    return clutter(board.wires) > 6 * len(board.scenes)


def _total(board: Board) -> float:
    return energy(board.bodies.values(), board.half_height, pairs=0.5) + board.pitch * len(board.scenes)


def _attempt(scenes: Sequence[Scene], shape: Shape, pitch: float, seed: int) -> Board:
    board = Board(scenes, shape, pitch)
    for scene in sorted(scenes, key=lambda scene: not scene.as_written):
        if scene.as_written:
            _lay_lanes(board, scene)
        _lay_rest(board, [board.bodies[key] for key in scene.nodes])
    _lay_rest(board, list(board.bodies.values()))
    sweep = _TRIES * sum(len(wire.other_wires) + len(wire.other_bodies) + 30 for wire in board.wires)
    sweeps = min(_SWEEPS, _WORK // (sweep + 1), 4 + 5 * len(board.bodies))
    random = Random(seed)
    for k in range(sweeps if sweeps > 3 else 0):
        _sweep(board, random, _HOT * (sweeps / _SWEEPS) * (_COLD / _HOT) ** (k / sweeps))
        if k in (sweeps // 3, sweeps - 2) and sweeps > 8:
            _adjust_columns(board)
    for _ in range(min(sweeps, 2)):
        _settle(board)
    return board


def _snap(x: float, y: float) -> Point:
    return round(x / COLUMN) * COLUMN, round(y / ROW) * ROW


def _lay_lanes(board: Board, scene: Scene) -> None:
    lanes = find_lanes(scene)
    xs = columns(scene, lanes, {key: board.bodies[key].outline().reach for key in scene.nodes})
    if not xs:
        return
    known = [board.bodies[key].x - x for key, x in xs.items() if board.bodies[key].is_placed]
    shift = fmean(known) if known else -(min(xs.values()) + max(xs.values())) / 2
    shift = _snap(shift, 0)[0]
    for lane, path in enumerate(lanes.paths):
        for key in path:
            body, height = board.bodies[key], board.port(lane)[1]
            if not body.is_placed:
                body.row = height if lanes.is_circuit else None
                _drop(board, body, (xs[key] + shift, height), choices=1)


def _lay_rest(board: Board, bodies: list[Body]) -> None:
    """Each in turn, those first that have most to hold on to."""
    waiting = [body for body in bodies if not body.is_placed]
    choices = 24 if len(board.bodies) < 200 else 6
    while waiting:
        body = max(waiting, key=lambda body: len(_anchors(body)))
        waiting.remove(body)
        anchors = _anchors(body) or [(0.0, 0.0)]
        _drop(board, body, _snap(fmean(x for x, _ in anchors), fmean(y for _, y in anchors)), choices)


def _anchors(body: Body) -> list[Point]:
    """The places that pull at a body."""
    found = [(other.x, other.y) for other in body.kin if other.is_placed]
    for wire in body.wires:
        if (other := wire.far_end(body)) is None:
            found.append((body.x + wire.side if body.is_placed else wire.side * 1.5, wire.height))
        elif other.is_placed:
            found.append((other.x, other.y))
    return found


def _spiral(centre: Point, row: float | None) -> Iterator[Point]:
    x, y = centre
    yield x, y if row is None else row
    for ring in count(1):
        if row is not None:
            yield from ((x + ring * COLUMN, row), (x - ring * COLUMN, row))
            continue
        for dy in range(-(ring // 2), ring // 2 + 1):
            for dx in {ring - 2 * abs(dy), 2 * abs(dy) - ring}:
                yield x + dx * COLUMN, y + dy * ROW


def _drop(board: Board, body: Body, target: Point, choices: int) -> None:
    """Put a body at the best of the first few free places around `target`."""
    best, lowest = target, inf
    for spot in _spiral(target, body.row):
        move(body, *spot)
        cost = energy([body], board.half_height, lowest)
        if cost < lowest:
            best, lowest = spot, cost
        choices -= lowest < inf
        if not choices:
            break
    move(body, *best)


def _company(body: Body, kind: int) -> list[Body]:
    """What moves with a body: by the bits of `kind`, its kin at the same place, its leaves, and its column."""
    group = [body]
    for member in group:
        joining = [other for other in member.kin if (other.x, other.y) == (member.x, member.y)] if kind & 1 else []
        for wire in member.wires if kind & 6 else ():
            other = wire.far_end(member)
            if other and (
                kind & 2 and wire.is_stalk and _is_leaf(other, wire.scenes) or kind & 4 and other.x == member.x
            ):
                joining.append(other)
        group += [other for other in dict.fromkeys(joining) if other not in group]
        if len(group) > 12:
            break
    return group


def _is_leaf(body: Body, scenes: int) -> bool:
    return sum(bool(wire.scenes & scenes) for wire in body.wires) == 1


def _try_shifts(board: Board, group: list[Body], shifts: Sequence[tuple[Point, float]]) -> None:
    """Each shift is from where the group stands now, and comes with the rise in energy that is tolerated."""
    origins = [(body.x, body.y) for body in group]
    on_rails = any(body.row is not None for body in group)
    current, kept = energy(group, board.half_height), (0.0, 0.0)

    def shift_by(dx: float, dy: float) -> None:
        for body, (x, y) in zip(group, origins, strict=True):
            move(body, x + dx, y + dy)

    for (dx, dy), tolerance in shifts:
        shift = dx, 0.0 if on_rails else dy
        if shift != kept:
            shift_by(*shift)
            cost = energy(group, board.half_height, current + tolerance)
            if cost < current + tolerance:
                current, kept = cost, shift
    shift_by(*kept)


def _sweep(board: Board, random: Random, temperature: float) -> None:
    for body in board.bodies.values():
        anchors = _anchors(body) or [(0.0, 0.0)]
        warmth = temperature * sqrt(body.scenes.bit_count())
        shifts = []
        for _ in range(_TRIES):
            if random.random() < 0.4:
                shift = random.choice(_NEARBY)
            else:
                (x, y), (dx, dy) = random.choice(anchors), random.choice(_BESIDE)
                x, y = _snap(x + dx, y + dy)
                shift = x - body.x, y - body.y
            shifts.append((shift, -warmth * log(1 - random.random())))
        _try_shifts(board, _company(body, random.choice((0, 1, 1, 2, 3, 3, 3, 5, 7))), shifts)
        if body.other_bodies and random.random() < 0.4:
            _try_exchange(board, body, random.choice(body.other_bodies)[0], warmth)


def _try_exchange(board: Board, first: Body, second: Body, tolerance: float) -> None:
    if first.y != second.y and (first.row, second.row) != (None, None):
        return
    here, there = (first.x, first.y), (second.x, second.y)
    groups = _company(first, 1), _company(second, 1)
    both = groups[0] + groups[1]
    if first.y != second.y and any(body.row is not None for body in both):
        return
    limit = energy(both, board.half_height) + tolerance
    for places in ((there, here), (here, there)):
        for group, spot in zip(groups, places, strict=True):
            for body in group:
                move(body, *spot)
        if places[0] is here or energy(both, board.half_height, limit) < limit:
            return


def _settle(board: Board) -> None:
    for body in board.bodies.values():
        groups = {len(group): group for group in (_company(body, 3), [body])}
        for group in groups.values():
            homing = [(other.x - body.x, other.y - body.y) for other in body.kin]
            _try_shifts(board, group, [(shift, -1e-9) for shift in _NEARBY + homing])


def _adjust_columns(board: Board) -> None:
    """Open or close a gap at each vertical line, which no move of a few nodes can do."""
    bodies = list(board.bodies.values())
    lowest = _total(board)
    for cut in sorted({body.x for body in bodies}, key=abs, reverse=True)[-16:]:
        outwards = COLUMN if cut > 0 else -COLUMN
        beyond = [body for body in bodies if (body.x - cut) * outwards >= 0]
        for shift in (-outwards, outwards, 2 * outwards):
            for body in beyond:
                move(body, body.x + shift, body.y)
            if (cost := _total(board)) < lowest:
                lowest = cost
                break
            for body in beyond:
                move(body, body.x - shift, body.y)
