"""Finds the horizontal wires of a circuit, which composition forgets, and the column of each gate."""

from __future__ import annotations

from collections import deque
from collections.abc import Mapping
from math import ceil
from typing import NamedTuple

from ..scene import RED_STYLE, Scene
from .board import COLUMN

_GATE_GAP = 0.5


class Lanes(NamedTuple):
    """The nodes along each input's wire. In a circuit every lane is forced, and reaches an output."""

    paths: list[list[int]]
    is_circuit: bool


def find_lanes(scene: Scene) -> Lanes:
    """Advance along any wire that has only one way on, as when looking for a causal flow."""
    neighbours = scene.neighbours()
    taken = _hanging(neighbours, scene.ports)
    hubs = {v for v in scene.nodes if scene.nodes[v].style == RED_STYLE and taken.intersection(neighbours[v])}
    taken.update(range(scene.inputs))
    order = {v: k for k, v in enumerate(scene.nodes)}
    paths: list[list[int]] = [[] for _ in range(scene.inputs)]
    heads = {lane: lane for lane in range(scene.inputs)}
    is_circuit = scene.inputs == scene.outputs > 1
    while heads:
        ways = {lane: [v for v in neighbours[head] if v not in taken] for lane, head in heads.items()}
        lane = min(ways, key=lambda lane: (len(ways[lane]), sum(v not in hubs for v in ways[lane])))
        is_circuit &= len(ways[lane]) == 1 or sum(v not in hubs for v in ways[lane]) == 1
        way = min(ways[lane], key=lambda v: (v in hubs, order.get(v, -1)), default=None)
        if way is not None:
            taken.add(way)
        if way is None or way < scene.ports:
            del heads[lane]
        else:
            heads[lane] = way
            paths[lane].append(way)
    return Lanes(paths, is_circuit)


def _hanging(neighbours: Mapping[int, list[int]], ports: int) -> set[int]:
    """The nodes of trees that lead to no boundary."""
    degree = {v: len(ends) for v, ends in neighbours.items()}
    leaves = [v for v in neighbours if v >= ports and degree[v] <= 1]
    for leaf in leaves:
        for v in neighbours[leaf]:
            degree[v] -= 1
            if degree[v] == 1 and v >= ports:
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
