"""Writes a diagram as `.dzx` text."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from itertools import count, islice, repeat

from ...diagram.diagram import Diagram, Spider, Wiring
from ...diagram.table import DECOHERENCE, GENERATORS, Calculus

_EDGES_PER_LINE = 8
_QUANTUM_ONE = "scalar(1/2) * zspider(0, 0)"  # wires and scalars alone would read back as decohered


def write_diagram(diagram: Diagram) -> str:
    """Text that reads back as the same diagram, where its parameters are declared.

    The wiring is the same too, unless `embed` or `decohere` made it.
    """
    if diagram.calculus is Calculus.MEASURED:
        return f"decohere({_among_qubits(_unmeasured(diagram.wiring))})"
    return _product(diagram.wiring) if diagram.is_decohered else _among_qubits(diagram.wiring)


def _among_qubits(wiring: Wiring) -> str:
    """A graph cannot hold what `embed` made. Those nodes follow it as effects, on further outputs."""
    ports = wiring.inputs + wiring.outputs
    if not wiring.spiders:
        return f"{_product(wiring)} * {_QUANTUM_ONE}"
    nodes = dict(enumerate(wiring.spiders, ports))
    degree = Counter(end for edge in wiring.edges for end in edge)
    embedded = [v for v, node in nodes.items() if GENERATORS[node.colour].on_bits]
    if not embedded:
        return _product(wiring)
    kept = sorted(nodes.keys() - embedded)
    numbers = count()
    renamed: dict[int, Iterator[int]] = {v: repeat(next(numbers)) for v in range(ports)}
    renamed |= {v: iter(list(islice(numbers, degree[v]))) for v in embedded}
    renamed |= {v: repeat(next(numbers)) for v in kept}
    opened = wiring._replace(
        outputs=wiring.outputs + sum(degree[v] for v in embedded),
        spiders=tuple(nodes[v] for v in kept),
        edges=tuple((next(renamed[u]), next(renamed[v])) for u, v in wiring.edges),
    )
    effects = " * ".join(_effect(nodes[v], degree[v]) for v in embedded)
    return f"({_product(opened)} ; id({wiring.outputs}) * {effects})"


def _effect(node: Spider, legs: int) -> str:
    return "embed(cap)" if node.colour == DECOHERENCE else f"embed({node.colour}({legs}, 0, {node.parameter}))"


def _unmeasured(wiring: Wiring) -> Wiring:
    """Without the decoherence that `decohere` puts on each open wire."""
    ports = wiring.inputs + wiring.outputs
    neighbours: list[list[int]] = [[] for _ in range(ports + len(wiring.spiders))]
    for u, v in wiring.edges:
        neighbours[u].append(v)
        neighbours[v].append(u)
    removed = set()
    for port in range(ports):
        (node,) = neighbours[port]
        if node >= ports and wiring.spiders[node - ports].colour == DECOHERENCE:
            neighbours[node].remove(port)
            (far,) = neighbours[port] = neighbours[node]
            neighbours[far][neighbours[far].index(node)] = port
            removed.add(node)
    number = {v: k for k, v in enumerate(v for v in range(len(neighbours)) if v not in removed)}
    edges = [(u, v) for u, v in wiring.edges if u >= ports and u in number and v in number]
    edges += [(port, far) for port in range(ports) for far in neighbours[port] if port < far]
    return wiring._replace(
        spiders=tuple(wiring.spiders[v - ports] for v in number if v >= ports),
        edges=tuple(sorted((number[u], number[v]) for u, v in edges)),
    )


def _product(wiring: Wiring) -> str:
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
