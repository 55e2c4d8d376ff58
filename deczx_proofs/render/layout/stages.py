"""An order from left to right for the nodes of a graph, which has no order of composition."""

from __future__ import annotations

from collections.abc import Collection, Hashable, Mapping, Sequence
from typing import TypeVar

Vertex = TypeVar("Vertex", bound=Hashable)


def stages_of(
    near: Mapping[Vertex, Sequence[Vertex]],
    inputs: Sequence[Vertex],
    outputs: Sequence[Vertex],
    grounds: Collection[Vertex],
    family: Mapping[Vertex, int],
) -> dict[Vertex, float]:
    """Numbers from 0 to below 1. Nodes of different families never share one, so they are not joined in a column."""
    inner = [v for v in near if v not in inputs and v not in outputs]

    def distances(starts: Sequence[Vertex]) -> dict[Vertex, int]:
        found, waiting = dict.fromkeys(starts, 0), list(starts)
        for v in waiting:
            new = [u for u in dict.fromkeys(near[v]) if u not in found and u in inner]
            found |= dict.fromkeys(new, found[v] + 1)
            waiting += new
        return found

    since, until = distances(inputs), distances(outputs)
    for v in sorted(inner, key=lambda v: v in grounds):
        if v not in since and v not in until:
            since |= distances([v])
    place: dict[Vertex, float] = {v: since.get(v, len(near)) - until.get(v, len(near)) for v in inner}
    place |= {v: place[u] + 0.5 for v in grounds for u in near[v] if u in place and u not in grounds}
    keys = {v: (place[v], family.get(v, 0)) for v in inner}
    order: list[object] = [*inputs, *sorted(set(keys.values())), *outputs]
    return {v: order.index(keys.get(v, v)) / len(order) for v in near}
