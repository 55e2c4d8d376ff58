"""Finds layouts under which the wires of a family meet piece by piece."""

from __future__ import annotations

from collections import Counter, deque
from collections.abc import Callable, Iterator
from functools import lru_cache
from math import lcm
from typing import TypeVar

from ...families.claim import FamilyClaim
from ...families.flattening import Layout, Misfit, Piece, pattern_of
from ...families.pattern import Pattern
from ...kernel.untrusted import Json, Rejected

_TRIES = 100
T = TypeVar("T")


@lru_cache(maxsize=64)
def laid_out(claim: FamilyClaim) -> tuple[Json, Pattern]:
    return fitted(claim, pattern_of)


def fitted(claim: FamilyClaim, read: Callable[[FamilyClaim, Json], T]) -> tuple[Json, T]:
    """Where two rows differ, one of them is rearranged from there on to start as the other does. Raises Rejected."""
    waiting: deque[Json] = deque([{}])
    seen: set[str] = set()
    while waiting and len(seen) < _TRIES:
        layouts = waiting.pop()
        try:
            return layouts, read(claim, layouts)
        except Misfit as misfit:
            for own, other in (misfit.pieces, misfit.pieces[::-1]):
                for layout in _rearranged(misfit.used.get(own.place, []), own, other):
                    changed = layouts | {own.place: list(map(list, layout))}
                    if (key := repr(sorted(changed.items()))) not in seen:
                        seen.add(key)
                        waiting.append(changed)
        except Rejected:
            if not layouts:
                raise
    raise Rejected("its wires do not meet piece by piece")


def _rearranged(layout: Layout, own: Piece, other: Piece) -> Iterator[Layout]:
    if not layout:
        return
    name, wires = other.over.name if other.over else None, len(own.items) // layout[own.position][1]
    width = lcm(len(own.items) if own.over == other.over else wires, len(other.items)) // wires if name else 1
    left: Counter[str | None] = Counter()
    for size, times in layout[own.position :]:
        left[size] += times
    left[name] -= width
    if left[name] >= 0:
        yield [*layout[: own.position], (name, width), *((size, 1) for size in left.elements())]
