"""Follows the open wires of a proof from graph to graph."""

from __future__ import annotations

from contextlib import suppress
from typing import Any

from ...exact.errors import InputError
from ..pyzx.boundary import position, read_boundary
from ..pyzx.fields import BOUNDARY


class Wires:
    """As long as each graph lists all its inputs and outputs, those lists hold. One that is drawn by hand lists none.

    Positions cannot stand in after the first graph, because a rewrite moves the spiders beside the boundary.
    Nor can a later list, which ZXLive makes from positions, nor names, which it renumbers. But it keeps their order.
    """

    def __init__(self) -> None:
        self._ranks: tuple[list[int], list[int]] | None = None  # among the boundary vertices of the last graph
        self._all_listed = True
        self._last: tuple[list[int], list[int]] = [], []

    def __call__(
        self, record: dict[str, Any], vertices: dict[int, Any], edges: list[tuple[int, int, bool]]
    ) -> tuple[list[int], list[int]]:
        ports = [name for name, vertex in vertices.items() if vertex["t"] == BOUNDARY]
        self._all_listed &= _lists_all(record, ports) and not self._is_relisted(record, vertices, edges)
        if self._ranks is None or self._all_listed:
            inputs, outputs = _first_reading(record, vertices, edges, ports)
            rank = {port: k for k, port in enumerate(ports)}
            self._ranks = [rank[port] for port in inputs], [rank[port] for port in outputs]
        before = sum(map(len, self._ranks))
        if len(ports) != before:
            raise InputError(f"it has {len(ports)} open wires, and the graph before it has {before}.")
        self._last = [ports[k] for k in self._ranks[0]], [ports[k] for k in self._ranks[1]]
        return self._last

    def _is_relisted(
        self, record: dict[str, Any], vertices: dict[int, Any], edges: list[tuple[int, int, bool]]
    ) -> bool:
        """Showing the matrix makes ZXLive list the same vertices afresh, in the order that they were dragged into."""
        listed = inputs, outputs = record["inputs"], record["outputs"]
        with suppress(InputError):
            is_permuted = listed != self._last and {*inputs, *outputs} == {*self._last[0], *self._last[1]}
            return is_permuted and listed == read_boundary({}, vertices, edges)
        return False


def _lists_all(record: dict[str, Any], ports: list[int]) -> bool:
    inputs, outputs = record.get("inputs"), record.get("outputs")
    listed = [*inputs, *outputs] if isinstance(inputs, list) and isinstance(outputs, list) else []
    return all(type(name) is int for name in listed) and sorted(listed) == sorted(ports)


def _first_reading(
    record: dict[str, Any], vertices: dict[int, Any], edges: list[tuple[int, int, bool]], ports: list[int]
) -> tuple[list[int], list[int]]:
    try:
        return read_boundary(record, vertices, edges)
    except InputError:
        # Bending a wire on both sides of a step does not change whether it holds, so any choice will do.
        return [], sorted(ports, key=lambda port: position(vertices[port])[::-1])
