"""Chooses the order in which hidden bits are summed out, by a dry run that needs no numbers.

The gadgets that one use of rule L leaves fill a vector space over F2, so the dry run keeps only a basis of each.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from heapq import heappop, heappush

from ...exact.limits import MAX_WIDTH

Vector = frozenset[int]
Plan = list[tuple[int, int]]  # each bit, with the rank at which rule L sums it out

_NOT_WORTH_IMPROVING = 4
_MANY_AFFECTED = MAX_WIDTH


def basis(vectors: Iterable[Vector]) -> list[Vector]:
    """Or enough of one to show that it is past every limit."""
    pivots: dict[int, Vector] = {}
    for vector in vectors:
        if len(pivots) > MAX_WIDTH:
            break
        while vector and (known := pivots.get(max(vector))):
            vector ^= known
        if vector:
            pivots[max(vector)] = vector
    return list(pivots.values())


class _DryRun:
    def __init__(self, gadgets: Iterable[Vector], hidden: Iterable[int]) -> None:
        self.spaces: dict[int, dict[int, list[Vector]]] = {bit: {} for bit in hidden}
        self.count = 0
        for gadget in gadgets:
            self._add([gadget])

    def _add(self, space: list[Vector]) -> list[int]:
        self.count += 1
        bits = sorted(bit for bit in frozenset().union(*space) if bit in self.spaces)
        for bit in bits:
            self.spaces[bit][self.count] = space
        return bits

    def result(self, bit: int) -> list[Vector]:
        gone = frozenset([bit])
        return basis(vector - gone for space in self.spaces[bit].values() for vector in space)

    def fill(self, bit: int) -> tuple[int, int, int]:
        """How many gadgets summing out this bit adds, on balance; then its rank."""
        rank = len(self.result(bit))
        return (1 << rank) - sum((1 << len(space)) - 1 for space in self.spaces[bit].values()), rank, bit

    def sum_out(self, bit: int) -> tuple[int, list[int]]:
        """Returns the rank, and the hidden bits that are affected."""
        result = self.result(bit)
        for name, space in self.spaces.pop(bit).items():
            for other in frozenset().union(*space):
                self.spaces.get(other, {}).pop(name, None)
        return len(result), self._add(result)


def _as_composed(run: _DryRun, _: int) -> Iterator[tuple[int, int]]:
    """Spiders are numbered in order of composition, so this sweeps a circuit from one end to the other."""
    for bit in sorted(run.spaces):
        yield bit, run.sum_out(bit)[0]


def _least_fill(run: _DryRun, max_width: int) -> Iterator[tuple[int, int]]:
    """Where a step affects many bits, each is looked at again only when its turn comes, or before giving up."""
    current: dict[int, tuple[int, int, int]] = {}
    queue: list[tuple[int, int, int]] = []
    stale: set[int] = set()

    def look_at(bits: Iterable[int]) -> None:
        for bit in bits:
            stale.discard(bit)
            current[bit] = run.fill(bit)
            heappush(queue, current[bit])

    look_at(run.spaces)
    while queue:
        _, rank, bit = queued = heappop(queue)
        if current.get(bit) != queued:
            continue
        if bit in stale:
            look_at([bit])
        elif rank > max_width and stale:
            look_at([bit, *sorted(stale)])
        else:
            del current[bit]
            rank, affected = run.sum_out(bit)
            yield bit, rank
            if len(affected) > _MANY_AFFECTED:
                stale.update(affected)
            else:
                look_at(affected)


def plan(gadgets: list[Vector], hidden: list[int], max_width: int) -> Plan:
    """The cheaper of two orders. It stops at the first bit whose rank is above `max_width`."""
    plans: list[Plan] = []
    for strategy in (_as_composed, _least_fill):
        plans.append([])
        for bit, rank in strategy(_DryRun(gadgets, hidden), max_width):
            plans[-1].append((bit, rank))
            if rank > max_width:
                break
        if width(plans[-1]) <= min(_NOT_WORTH_IMPROVING, max_width) and len(hidden) > 50:
            return plans[-1]
    feasible = [order for order in plans if width(order) <= max_width]
    return min(reversed(feasible), key=lambda order: sum(4**rank for _, rank in order)) if feasible else plans[-1]


def width(order: Plan) -> int:
    return max((rank for _, rank in order), default=0)
