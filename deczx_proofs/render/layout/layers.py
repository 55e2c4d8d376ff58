"""A symmetric layout for small, regular scenes such as the sides of a rule: columns by distance from the boundary."""

from __future__ import annotations

from statistics import fmean

from ..scene import Scene
from .board import Board

_GAP = 0.9


def lay_in_layers(board: Board, scene: Scene) -> None:
    neighbours = scene.neighbours()
    side = 1 if scene.outputs or not scene.inputs else -1
    layer = [port for port in range(scene.ports) if board.port(port)[0] == side]
    heights = {port: board.port(port)[1] for port in layer}
    fed = {v for port in range(scene.ports) if port not in layer for v in neighbours[port]}  # on top on both sides
    x = 0.0
    while waiting := [v for v in scene.nodes if v not in heights]:
        wanted = {v: fmean(ys) for v in waiting if (ys := [heights[u] for u in neighbours[v] if u in layer])}
        layer = sorted(wanted or waiting[:1], key=lambda v: (v not in fed, -wanted.get(v, 0)))
        half = max(board.bodies[v].outline().reach for v in layer)
        heights |= {v: ((len(layer) - 1) / 2 - k) * board.pitch for k, v in enumerate(layer)}
        rise = max((abs(heights[v] - heights.get(u, heights[v])) for v in layer for u in neighbours[v]), default=0)
        x -= side * round(4 * (half + _GAP / 2 + max(rise - board.pitch, 0))) / 4
        for v in layer:
            board.bodies[v].move(x, heights[v])
        x -= side * round(4 * (half + _GAP / 2)) / 4
