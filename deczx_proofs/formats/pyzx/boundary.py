"""Which boundary vertices of a record are inputs and which are outputs, and in what order."""

from __future__ import annotations

import math
from collections import Counter
from typing import Any

from ...exact.errors import InputError
from .fields import BOUNDARY, SAVE_AGAIN, expect


def read_boundary(
    record: dict[str, Any], vertices: dict[int, Any], edges: list[tuple[int, int, bool]]
) -> tuple[list[int], list[int]]:
    inputs, outputs = (
        [expect(name, int, f"each of the {key}") for name in expect(record.get(key, []), list, f"`{key}`")]
        for key in ("inputs", "outputs")
    )
    ports = {name for name, vertex in vertices.items() if vertex["t"] == BOUNDARY}
    listed = Counter(inputs + outputs)
    for name, times in listed.items():
        if name not in ports or times > 1:
            fault = "twice" if name in ports else "and is not a boundary"
            raise InputError(f"vertex {name} is listed in the inputs or outputs {fault}. Call auto_detect_io in PyZX.")
    if len(listed) == len(ports):
        return inputs, outputs
    # ZXLive does not list the boundaries that are drawn in it.
    drawn = _boundary_as_drawn(ports, vertices, edges)
    if tuple([name for name in side if name in listed] for side in drawn) != (inputs, outputs):
        raise InputError(
            f"vertex {min(ports - listed.keys())} is neither an input nor an output, and the others are not listed as "
            "they are drawn. List them all, with set_inputs and set_outputs."
        )
    return drawn


def _boundary_as_drawn(
    ports: set[int], vertices: dict[int, Any], edges: list[tuple[int, int, bool]]
) -> tuple[list[int], list[int]]:
    """An input is to the left of its neighbour and an output to the right. Both are in order from the top."""
    sides: tuple[dict[float, int], dict[float, int]] = {}, {}
    for port, neighbour in (ends for u, v, _ in edges for ends in ((u, v), (v, u)) if ends[0] in ports):
        (x, y), (neighbour_x, _) = position(vertices[port]), position(vertices[neighbour])
        if x == neighbour_x:
            raise InputError(
                f"vertex {port} is neither left nor right of its neighbour. Move it, to make it an input or an output."
            )
        if (rival := sides[x > neighbour_x].setdefault(y, port)) != port:
            raise InputError(f"the boundaries {rival} and {port} are at one height, so they have no order. Move one.")
    return [sides[0][y] for y in sorted(sides[0])], [sides[1][y] for y in sorted(sides[1])]


def position(vertex: dict[str, Any]) -> tuple[float, float]:
    position = expect(vertex.get("pos"), list, f"the position of vertex {vertex['id']}")
    if len(position) != 2 or not all(type(x) is int or (isinstance(x, float) and math.isfinite(x)) for x in position):
        raise InputError(f"the position of vertex {vertex['id']} is not two numbers. {SAVE_AGAIN}")
    return position[0], position[1]
