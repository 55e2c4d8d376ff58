"""Writes a diagram as `.dzx` text."""

from __future__ import annotations

from collections.abc import Iterator

from ...diagram.diagram import Diagram, Wiring
from ...diagram.table import GENERATORS

_EDGES_PER_LINE = 8


def write_diagram(diagram: Diagram) -> str:
    """Text that reads back with the same wiring, where the diagram's parameters are declared."""
    wiring = diagram.wiring
    factors = [f"scalar({value})" for value in wiring.scalars]
    if wiring.spiders or wiring.edges:
        factors.append("\n  ".join(["graph {", *_items(wiring)]) + "\n}")
    return " * ".join(factors) or "empty"


def _items(wiring: Wiring) -> Iterator[str]:
    inputs = [f"i{k + 1}" for k in range(wiring.inputs)]
    outputs = [f"o{k + 1}" for k in range(wiring.outputs)]
    spiders = [f"{spider.colour[0]}{k + 1}" for k, spider in enumerate(wiring.spiders)]
    for keyword, wires in (("in", inputs), ("out", outputs)):
        if wires:
            yield f"{keyword} {', '.join(wires)}"
    for name, (colour, parameter) in zip(spiders, wiring.spiders, strict=True):
        yield f"{name} = {colour}" if parameter == GENERATORS[colour].default else f"{name} = {colour}({parameter})"
    names = inputs + outputs + spiders
    for path in _paths(wiring.edges, len(names)):
        yield " -- ".join(names[vertex] for vertex in path)


def _paths(edges: tuple[tuple[int, int], ...], vertices: int) -> Iterator[list[int]]:
    """Walks that cover each edge once. They start at the boundary where they can, so a wire reads from end to end."""
    incident: list[list[int]] = [[] for _ in range(vertices)]
    for number in reversed(range(len(edges))):
        for end in edges[number]:
            incident[end].append(number)
    used: set[int] = set()
    for start in range(vertices):
        while incident[start]:
            path = [start]
            while len(path) <= _EDGES_PER_LINE and incident[path[-1]]:
                number = incident[path[-1]].pop()
                if number not in used:
                    used.add(number)
                    path.append(sum(edges[number]) - path[-1])
            if len(path) > 1:
                yield path
