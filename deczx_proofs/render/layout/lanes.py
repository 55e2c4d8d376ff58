"""Finds the horizontal wires of a circuit, which composition forgets, and the column of each gate."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterable, Mapping
from itertools import takewhile
from math import ceil
from typing import NamedTuple

from ..scene import RED_STYLE, Scene
from .board import COLUMN

_GATE_GAP = 0.5


class Lanes(NamedTuple):
    """The nodes along each wire. In a circuit there is only one way to choose them."""

    paths: list[list[int]]
    is_circuit: bool


def find_lanes(scene: Scene) -> Lanes:
    """Advance along any wire that has only one way on, as when looking for a causal flow.

    With no inputs, wires start at the states that were written first. With no outputs, they end at the last effects.
    """
    neighbours = scene.neighbours()
    states = [] if scene.inputs else _leading_leaves(scene.nodes, neighbours)
    effects = [] if scene.outputs else _leading_leaves(reversed(scene.nodes), neighbours)
    heads = dict(enumerate(states or range(scene.inputs)))
    paths = [[head] if states else [] for head in heads.values()]
    taken = _hanging(neighbours, {*range(scene.ports), *states, *effects})
    hubs = {v for v, node in scene.nodes.items() if node.style == RED_STYLE and taken.intersection(neighbours[v])}
    taken.update(heads.values())
    order = {v: k for k, v in enumerate(scene.nodes)}
    is_circuit = len(heads) == (scene.outputs or len(effects)) > bool(states)
    while heads:
        ways = {lane: [v for v in neighbours[head] if v not in taken] for lane, head in heads.items()}
        lane = min(ways, key=lambda lane: (len(ways[lane]), sum(v not in hubs for v in ways[lane])))
        is_circuit &= len(ways[lane]) == 1 or (len(paths) > 1 and sum(v not in hubs for v in ways[lane]) == 1)
        way = min(ways[lane], key=lambda v: (v in hubs, order.get(v, -1)), default=None)
        del heads[lane]
        if way is not None:
            taken.add(way)
            if way >= scene.ports:
                paths[lane].append(way)
                if way not in effects:
                    heads[lane] = way
    return Lanes(paths, is_circuit) if is_circuit or not states else Lanes([], False)


def _leading_leaves(nodes: Iterable[int], neighbours: Mapping[int, list[int]]) -> list[int]:
    return list(takewhile(lambda v: len(neighbours[v]) == 1, nodes))


def _hanging(neighbours: Mapping[int, list[int]], ends: set[int]) -> set[int]:
    """The nodes of trees that lead to none of the `ends`."""
    degree = {v: len(near) for v, near in neighbours.items()}
    leaves = [v for v in neighbours if v not in ends and degree[v] <= 1]
    for leaf in leaves:
        for v in neighbours[leaf]:
            degree[v] -= 1
            if degree[v] == 1 and v not in ends:
                leaves.append(v)
    return set(leaves)


def columns(scene: Scene, lanes: Lanes, reach: Mapping[int, float]) -> dict[int, float]:
    """An x for each node on a lane. The nodes of one gate share it, and nothing stands where their wire crosses."""
    neighbours = scene.neighbours()
    order = {v: k for k, v in enumerate(scene.nodes)}
    lane_of = {v: lane for lane, path in enumerate(lanes.paths) for v in path}
    waiting = [deque(path) for path in lanes.paths]
    free_from = [0.0] * len(waiting)
    found: dict[int, float] = {}

    def partners(v: int) -> list[int]:
        near = [u for w in neighbours[v] for u in ([w] if w in lane_of else neighbours[w])]
        return [u for u in near if lane_of.get(u, lane_of[v]) != lane_of[v] and u not in found]

    while heads := sorted((queue[0] for queue in waiting if queue), key=order.__getitem__):
        first = next((v for v in heads if set(partners(v)) <= set(heads)), heads[0])
        gate = {first, *(v for v in partners(first) if v in heads)}
        span = range(min(lane_of[v] for v in gate), max(lane_of[v] for v in gate) + 1)
        half = max(reach[v] for v in gate)
        x = ceil((max(free_from[lane] for lane in span) + half) / COLUMN - 0.1) * COLUMN
        for v in gate:
            found[waiting[lane_of[v]].popleft()] = x
        bears_gadget = any(u not in lane_of and u >= scene.ports for v in gate for u in neighbours[v])
        for lane in span:
            free_from[lane] = x + half + _GATE_GAP + bears_gadget
    return found
