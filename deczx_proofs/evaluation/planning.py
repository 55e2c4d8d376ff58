"""Chooses the order in which to multiply a network's factors. The order changes the cost, never the result."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from heapq import heapify, heappop, heappush
from typing import NamedTuple

from ..exact.budget import Budget
from .limits import MAX_OPEN_BITS
from .network import BOTH

_CHEAP_ENOUGH = 64  # entries for each merge, at which a better plan cannot repay the search for it


class Merge(NamedTuple):
    """Multiply two tensors and sum over the bits that no other reads. The result takes the next free number."""

    first: int
    second: int | None
    shared: frozenset[int]
    summed: frozenset[int]
    kept: frozenset[int]


class Plan(NamedTuple):
    cost: int
    merges: list[Merge]

    def positions(self, legs: Sequence[int]) -> dict[int, int]:
        """A small number for each bit, the legs first, such that bits which meet in a merge have different ones."""
        position = {leg: k for k, leg in enumerate(legs)}
        for merge in reversed(self.merges):
            taken = {position[bit] for bit in merge.kept}
            free = (k for k in range(len(taken) + len(merge.summed)) if k not in taken)
            position.update(zip(sorted(merge.summed), free, strict=False))
        return position


def plans(
    scopes: Sequence[frozenset[int]], legs: Collection[int], sides: Mapping[int, int], budget: Budget
) -> list[Plan]:
    """Ways to merge tensors on these bits into one tensor on the legs, cheapest first."""
    found: list[Plan] = []
    tried: list[list[int]] = []
    for order in _orders(scopes, set(legs), sides, budget):
        if order not in tried and (plan := _plan(scopes, set(legs), order, budget)):
            found.append(plan)
            if plan.cost <= _CHEAP_ENOUGH * len(plan.merges):
                break
        tried.append(order)
    return sorted(found, key=lambda plan: plan.cost)


def _orders(
    scopes: Sequence[frozenset[int]], legs: set[int], sides: Mapping[int, int], budget: Budget
) -> Iterator[list[int]]:
    last_use = {bit: k for k, scope in enumerate(scopes) for bit in scope if bit not in legs}
    as_written = sorted(last_use, key=lambda bit: (last_use[bit], bit))
    yield as_written
    # Leaving the discards to the end evaluates a purification, which can be far smaller than the density matrix.
    yield sorted(as_written, key=lambda bit: sides[bit] == BOTH)
    yield as_written[::-1]
    yield _fewest_neighbours_first(scopes, legs, budget)


def _fewest_neighbours_first(scopes: Iterable[frozenset[int]], legs: set[int], budget: Budget) -> list[int]:
    around: dict[int, set[int]] = {}
    for scope in scopes:
        for bit in scope - legs:
            around.setdefault(bit, set()).update(scope)
    queue = [(len(near), bit) for bit, near in around.items()]
    heapify(queue)
    order = []
    while queue:
        count, bit = heappop(queue)
        if bit not in around or count != len(around[bit]):
            continue
        if count > MAX_OPEN_BITS:
            break
        order.append(bit)
        near = around.pop(bit) - {bit}
        budget.spend(len(near) ** 2)
        for other in near - legs:
            around[other] |= near
            around[other].discard(bit)
            heappush(queue, (len(around[other]), other))
    return order + sorted(around)


def _plan(scopes: Sequence[frozenset[int]], legs: set[int], order: list[int], budget: Budget) -> Plan | None:
    """None if a tensor would have too many bits."""
    live = dict(enumerate(scopes))
    readers: dict[int, set[int]] = {}
    for k, scope in live.items():
        for bit in scope:
            readers.setdefault(bit, set()).add(k)
    merges: list[Merge] = []
    cost = 0
    for chosen in [*order, None]:
        group = sorted(live if chosen is None else readers[chosen], key=lambda k: (len(live[k]), k))
        if not group:
            continue
        first = group[0]
        partners: Sequence[int | None] = group[1:]
        for second in partners or [None]:
            a, b = live.pop(first), frozenset[int]() if second is None else live.pop(second)
            bits, result = a | b, len(scopes) + len(merges)
            if len(bits) > MAX_OPEN_BITS:
                return None
            budget.spend(len(bits))
            for bit in bits:
                readers[bit].difference_update((first, second))
            live[result] = kept = frozenset(bit for bit in bits if readers[bit] or bit in legs)
            for bit in kept:
                readers[bit].add(result)
            merges.append(Merge(first, second, a & b, bits - kept, kept))
            # Each value of the shared bits takes a call of its own.
            cost += (1 << len(bits)) + (8 << len(a & b))
            first = result
    return Plan(cost, merges)
