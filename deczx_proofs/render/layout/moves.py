"""Ways to improve a placement. Each keeps nodes apart, and leaves the board as it was if it finds nothing better."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import count
from math import inf, log, sqrt
from random import Random

from .board import COLUMN, FAR, ROW, Board, Body
from .energy import energy
from .geometry import Point

_NEARBY = [(dx * COLUMN, dy * ROW) for dx in range(-3, 4) for dy in range(-2, 3) if abs(dx) + abs(dy) <= 3]
_NUDGES = [(COLUMN, 0.0), (-COLUMN, 0.0), (2 * COLUMN, 0.0), (-2 * COLUMN, 0.0), (0.0, ROW), (0.0, -ROW)]
_STRAIGHT = [(dx * COLUMN, 0.0) for dx in (-2, 2, -3, 3, -4, 4, -5, 5)] + [(0.0, 2 * ROW), (0.0, -2 * ROW)]
_BESIDE = _STRAIGHT + [(dx * COLUMN, dy * ROW) for dx in (-3, -2, 2, 3) for dy in (-1, 1)]
_BESIDE += [(dx * COLUMN, dy * ROW) for dx in (-2, 2) for dy in (-2, 2)]
_LARGEST_COMPANY, _TRIES = 12, 7
_KIN, _LEAVES, _COLUMN, _ROW = 1, 2, 4, 8
_BOTH = _KIN | _LEAVES


def total_energy(board: Board) -> float:
    return energy(board.bodies.values(), board.half_height)


def snap(x: float, y: float) -> Point:
    return round(x / COLUMN) * COLUMN, round(y / ROW) * ROW


def anchors(body: Body) -> list[Point]:
    """The places that pull at a body."""
    found = [(other.x, other.y) for other in body.kin if other.is_placed]
    for wire in body.wires:
        if (other := wire.far_end(body)) is None:
            found.append((wire.side * 2 * COLUMN, wire.height))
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


def drop(board: Board, body: Body, spots: Sequence[Point]) -> None:
    """Put a body at the best of these places; or, if none is free, at the free one nearest to the first."""
    best, lowest = spots[0], inf
    for spot in dict.fromkeys(spots if body.row is None else [(x, body.row) for x, _ in spots]):
        body.move(*spot)
        cost = energy([body], board.half_height, lowest)
        if cost < lowest:
            best, lowest = spot, cost
    if lowest < inf:
        body.move(*best)
        return
    for spot in _spiral(spots[0], body.row):
        body.move(*spot)
        if energy([body], board.half_height) < inf:
            return


def likely_spots(body: Body, random: Random, most: int) -> list[Point]:
    """The middle of what pulls at a body, the places of its kin, and some places beside its neighbours."""
    pulls = anchors(body) or [(0.0, 0.0)]
    x, y = snap(sum(x for x, _ in pulls) / len(pulls), sum(y for _, y in pulls) / len(pulls))
    first = [(x, y), *((other.x, other.y) for other in body.kin + body.gate if other.is_placed)]
    rows = [wire.height for wire in body.wires if wire.end is None]
    rest = [(u + dx, v + dy) for u, v in pulls for dx, dy in _BESIDE] + [(x + dx, y + dy) for dx, dy in _NEARBY[3:-3]]
    rest += [(u + dx * COLUMN, row) for row in rows[:2] for u, _ in pulls for dx in range(-3, 4)]
    return first + (rest if len(rest) <= most else random.sample(rest, most))


def rebuild(board: Board, body: Body, random: Random, temperature: float) -> None:
    """Lift out a few bodies around this one, and put them back one by one."""
    lifted = [body]
    for _ in range(random.choice((1, 2, 3, 4, 6, 8))):
        member = random.choice(lifted)
        near = [wire.far_end(member) for wire in member.wires] + member.kin * 2 + [None]
        other = random.choice(near) or (random.choice(member.other_bodies)[0] if member.other_bodies else member)
        lifted += [other] * (other not in lifted)
    lifted = list(dict.fromkeys(other for member in lifted for other in _company(member, _LEAVES)))
    limit = energy(lifted, board.half_height) - temperature * log(1 - random.random())
    origins = [(member, member.x, member.y) for member in lifted]
    for member in lifted:
        member.move(FAR, FAR)
    waiting = random.sample(lifted, len(lifted))
    while waiting:
        member = max(waiting, key=lambda member: min(len(anchors(member)), 2))
        waiting.remove(member)
        drop(board, member, likely_spots(member, random, 10))
    if not energy(lifted, board.half_height, limit) < limit:
        for member, x, y in origins:
            member.move(x, y)


def _company(body: Body, kinds: int) -> list[Body]:
    """What moves with a body: its kin at the same place, its leaves, or the nodes joined to it in line."""
    group = [body]
    for member in group:
        joining = [other for other in member.kin if kinds & _KIN and (other.x, other.y) == (member.x, member.y)]
        joining += [other for other in member.gate + member.column * bool(kinds & _COLUMN) if other.x == member.x]
        for wire in member.wires:
            other = wire.far_end(member)
            if other and (
                (kinds & _LEAVES and wire.is_stalk and _is_leaf(other, wire.scenes))
                or (kinds & _COLUMN and other.x == member.x)
                or (kinds & _ROW and other.y == member.y)
            ):
                joining.append(other)
        group += [other for other in dict.fromkeys(joining) if other not in group]
        if len(group) > _LARGEST_COMPANY:
            break
    return group


def _is_leaf(body: Body, scenes: int) -> bool:
    return sum(bool(wire.scenes & scenes) for wire in body.wires) == 1


def _try_shifts(board: Board, group: list[Body], shifts: Sequence[tuple[Point, float]]) -> bool:
    """Each shift is from where the group stands now, and comes with the rise in energy that is tolerated."""
    origins = [(body, body.x, body.y) for body in group]
    on_rails = any(body.row is not None for body in group)
    current, kept = energy(group, board.half_height), (0.0, 0.0)
    for (dx, dy), tolerance in shifts:
        if (dx, dy) != kept and not (on_rails and dy):
            for body, x, y in origins:
                body.move(x + dx, y + dy)
            cost = energy(group, board.half_height, current + tolerance)
            if cost < current + tolerance:
                current, kept = cost, (dx, dy)
    for body, x, y in origins:
        body.move(x + kept[0], y + kept[1])
    return kept != (0, 0)


def jostle(board: Board, body: Body, random: Random, temperature: float) -> None:
    """Try a few random places for a body, alone or in company."""
    warmth = temperature * sqrt(body.weight)
    pulls = anchors(body) or [(0.0, 0.0)]
    shifts = []
    for _ in range(_TRIES):
        if random.random() < 0.45:
            dx, dy = random.choice(_NEARBY)
        else:
            (x, y), (dx, dy) = random.choice(pulls), random.choice(_BESIDE)
            dx, dy = x + dx - body.x, y + dy - body.y
        shifts.append(((dx, dy if body.row is None else 0.0), -warmth * log(1 - random.random())))
    kinds = random.choice((0, _KIN, _KIN, _LEAVES, _BOTH, _BOTH, _BOTH | _COLUMN, _BOTH | _ROW))
    _try_shifts(board, _company(body, kinds), shifts)


def settle(board: Board) -> bool:
    """Take every small move that helps. Returns whether there was one."""
    has_moved = False
    for body in board.bodies.values():
        kinds = (_BOTH | _ROW, _BOTH | _COLUMN, _BOTH, 0)
        for group in {len(group): group for group in (_company(body, kind) for kind in kinds)}.values():
            homing = [(other.x - body.x, other.y - body.y) for other in body.kin]
            shifts = homing + (_NEARBY if len(group) < 4 else _NUDGES)
            has_moved |= _try_shifts(board, group, [(shift, -1e-9) for shift in shifts])
    return has_moved


def adjust_columns(board: Board) -> None:
    """Open or close a gap at each vertical line, which no move of a few nodes can do."""
    bodies = list(board.bodies.values())
    for cut in sorted({body.x for body in bodies}, key=abs, reverse=True)[-12:]:
        outwards = COLUMN if cut > 0 else -COLUMN
        if beyond := [body for body in bodies if (body.x - cut) * outwards >= 0]:
            _try_shifts(board, beyond, [((times * outwards, 0.0), -1e-9) for times in (-1, -2, 1, 2)])
    _try_shifts(board, bodies, [((times * COLUMN, 0.0), -1e-9) for times in (-2, -1, 1, 2)])
