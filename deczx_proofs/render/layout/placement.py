"""Places the nodes of all the scenes of a chain together: a first guess, then annealing.

The work is counted, not timed, so the same scenes always give the same pictures.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from itertools import pairwise
from random import Random
from statistics import fmean

from ..scene import Scene
from .board import ROW, Board, Body, Shape
from .energy import clutter
from .geometry import Point
from .lanes import columns, find_lanes
from .moves import adjust_columns, anchors, drop, jostle, likely_spots, rebuild, settle, snap, total_energy

_NARROW, _WIDE = 2 * ROW, 4 * ROW
_WORK = 220_000  # roughly, the pairs of things that all the rounds of one annealing may look at, once each
_ROUNDS = 16
_HOT, _COLD = 1.0, 0.1
_REBUILT = 0.4
_RESTARTS = 30


def place(scenes: Sequence[Scene], shape: Shape) -> Board:
    best = _best_at(scenes, shape, _NARROW)
    may_widen = 1 < max(best.inputs, best.outputs) <= 6 and len(best.bodies) <= 150
    if may_widen and clutter(best.wires) > 8 * len(scenes):
        wide = _best_at(scenes, shape, _WIDE)
        if total_energy(wide) + 2 * len(scenes) < total_energy(best):
            return wide
    return best


def _best_at(scenes: Sequence[Scene], shape: Shape, pitch: float) -> Board:
    """The two ends are laid out first, and keep their rows and columns, as in the statement of the claim."""
    ends = _best_at([scenes[0], scenes[-1]], shape, pitch) if len(scenes) > 2 else None
    known = ends.positions() if ends else {}
    boards = [_attempt(Board(scenes, shape, pitch), known, Random(0))]
    for seed in range(1, min(_RESTARTS // (len(boards[0].bodies) + 1) + 1, len(boards[0].bodies) // 2)):
        boards.append(_attempt(Board(scenes, shape, pitch), known, Random(seed)))
    best = min(boards, key=total_energy)
    best.ends = ends
    if not best.inputs + best.outputs:
        _centre(list(best.bodies.values()))
    return best


def _centre(bodies: list[Body]) -> None:
    """With no boundary wire, nothing else holds a picture level with its signs."""
    middle = fmean([body.y for body in bodies], [body.weight for body in bodies]) if bodies else 0
    for body in bodies:
        body.move(body.x, body.y - snap(0, middle)[1])


def _attempt(board: Board, known: Mapping[int, Point], random: Random) -> Board:
    for key, (x, y) in known.items():
        board.bodies[key].row = y
        drop(board, board.bodies[key], [(x, y)])
    for scene in (board.scenes[0], board.scenes[-1]) if known else ():
        for above, below in pairwise(sorted(scene.nodes, key=known.__getitem__)):
            if known[above][0] == known[below][0]:
                board.bodies[above].column.append(board.bodies[below])
                board.bodies[below].column.append(board.bodies[above])
    for scene in sorted(board.scenes, key=lambda scene: not scene.as_written):
        if scene.as_written:
            _lay_lanes(board, scene)
        _lay_rest(board, [board.bodies[key] for key in scene.nodes], random)
    bodies = list(board.bodies.values())
    _lay_rest(board, bodies, random)

    one_round = sum(len(wire.other_wires) + len(wire.other_bodies) + 30 for wire in board.wires)
    rounds = min(_ROUNDS, _WORK // (one_round + 1), 2 * len(bodies))
    for k in range(rounds):
        temperature = _HOT * (rounds / _ROUNDS) * (_COLD / _HOT) ** (k / rounds)
        for body in bodies:
            jostle(board, body, random, temperature)
            if random.random() < _REBUILT:
                rebuild(board, body, random, temperature)
        if k in (rounds // 3, rounds - 1) and rounds > 3:
            adjust_columns(board)
    for _ in range(min(rounds, 3)):
        if not settle(board):
            break
    return board


def _lay_lanes(board: Board, scene: Scene) -> None:
    lanes = find_lanes(scene)
    xs = columns(scene, lanes, {key: board.bodies[key].outline().reach for key in scene.nodes})
    if not xs:
        return
    known = [board.bodies[key].x - x for key, x in xs.items() if board.bodies[key].is_placed]
    shift, _ = snap(fmean(known) if known else -(min(xs.values()) + max(xs.values())) / 2, 0)
    for u, v in scene.edges if lanes.is_circuit else ():
        if u != v and u in xs and xs[u] == xs.get(v):
            board.bodies[u].gate.append(board.bodies[v])
            board.bodies[v].gate.append(board.bodies[u])
    for lane, path in enumerate(lanes.paths):
        height = board.port(lane)[1] if scene.inputs else ((len(lanes.paths) - 1) / 2 - lane) * board.pitch
        for key in path:
            body = board.bodies[key]
            if not body.is_placed:
                body.row = height if lanes.is_circuit else None
                drop(board, body, [(xs[key] + shift, height)])


def _lay_rest(board: Board, bodies: list[Body], random: Random) -> None:
    """Each in turn, those first that have most to hold on to."""
    waiting = [body for body in bodies if not body.is_placed]
    while waiting:
        body = max(waiting, key=lambda body: len(anchors(body)))
        waiting.remove(body)
        drop(board, body, likely_spots(body, random, 30 if len(board.bodies) < 200 else 10))
