"""Reads a PyZX graph as the decohered diagram with the same matrix, where it is one.

Hadamards on all its legs change a spider's colour. So the graph is one if some changes of colour remove all Hadamard
edges, and leave each green spider a weight and each red spider a probability.
"""

from __future__ import annotations

from functools import cache

from ...diagram.diagram import Diagram, Spider
from ...diagram.table import GREEN, H_BOX, RED
from ...exact.expr import num
from ...exact.field import Field
from ...exact.number import product
from ...exact.spelling import to_expr
from .graph import PyzxGraph, Vertex
from .normalisation import root_two_excess
from .numbers import is_whole, simplified
from .scalar import ROOT_TWO

_Neighbours = list[list[tuple[int, bool]]]


def as_decohered(graph: PyzxGraph) -> Diagram | None:
    scalar = graph.scalar.non_negative_value()
    if scalar is None or any(v.ground or v.colour == H_BOX or not is_whole(v.phase) for v in graph.spiders):
        return None
    ports = graph.inputs + graph.outputs
    neighbours: _Neighbours = [[] for _ in range(ports + len(graph.spiders))]
    for u, v, hadamard in graph.edges:
        neighbours[u].append((v, hadamard))
        neighbours[v].append((u, hadamard))
    vertices = dict(enumerate(graph.spiders, ports))
    # A Z-box with no leg is the scalar 1 + label.
    factors = {v: simplified(1 + z.label) for v, z in vertices.items() if z.label is not None and not neighbours[v]}
    spiders = _recoloured({v: vertex for v, vertex in vertices.items() if v not in factors}, ports, neighbours)
    constants = [Field().evaluate(factor) for factor in factors.values() if factor.is_constant]
    if spiders is None or any(constant.sign < 0 for constant in constants):
        return None
    _fuse_coins(spiders, vertices, neighbours)
    number = {v: k for k, v in enumerate([*range(ports), *sorted(spiders)])}
    edges = [(number[u], number[v]) for u, v, _ in graph.edges if u in number and v in number]
    ordered = [spiders[v] for v in sorted(spiders)]
    excess = root_two_excess(graph.inputs, graph.outputs, [spider.colour for spider in ordered], edges)
    scalar *= product(constants) / ROOT_TWO**excess
    scalars = [to_expr(scalar)] * (not scalar.is_one) + [
        factor for factor in factors.values() if not factor.is_constant
    ]
    return Diagram.of(graph.inputs, graph.outputs, ordered, edges, scalars)


def _recoloured(vertices: dict[int, Vertex], ports: int, neighbours: _Neighbours) -> dict[int, Spider] | None:
    """The boundary settles the colours of all that it reaches. A closed part has two choices."""
    spiders: dict[int, Spider] = {}
    spider_of = cache(_spider)  # most vertices differ by name only

    def settle(start: dict[int, bool]) -> bool:
        changed = _colour_changes(start, neighbours)
        if changed is None:
            return False
        part = {v: spider_of(vertices[v]._replace(name=0), change) for v, change in changed.items() if v >= ports}
        found = {v: spider for v, spider in part.items() if spider is not None}
        if len(found) == len(part):
            spiders.update(found)
        return len(found) == len(part)

    if not settle(dict.fromkeys(range(ports), False)):
        return None
    for vertex in sorted(vertices, key=lambda v: vertices[v].label is not None):
        if not (vertex in spiders or settle({vertex: False}) or settle({vertex: True})):
            return None
    return spiders


def _colour_changes(start: dict[int, bool], neighbours: _Neighbours) -> dict[int, bool] | None:
    """Which vertices must change colour, given those in `start`, so that exactly one end of each Hadamard edge does."""
    changed, pending = dict(start), list(start)
    while pending:
        vertex = pending.pop()
        for far, hadamard in neighbours[vertex]:
            if far not in changed:
                changed[far] = changed[vertex] ^ hadamard
                pending.append(far)
            elif changed[far] != changed[vertex] ^ hadamard:
                return None
    return changed


def _spider(vertex: Vertex, change: bool) -> Spider | None:
    """None if the parameter is a constant out of range. The label a is the weight a, or the probability (1 - a)/2."""
    is_green = (vertex.colour == GREEN) != change
    amplitude = num(-1 if vertex.phase else 1) if vertex.label is None else vertex.label
    parameter = simplified(amplitude if is_green else (1 - amplitude) / 2)
    if parameter.is_constant:
        value = Field().evaluate(parameter)
        if value.sign < 0 or (not is_green and value.complement().sign < 0):
            return None
    return Spider(GREEN if is_green else RED, parameter)


def _fuse_coins(spiders: dict[int, Spider], vertices: dict[int, Vertex], neighbours: _Neighbours) -> None:
    """A Z-box that became a one-legged red spider gives its probability to a plain red neighbour."""
    plain = Spider(RED, num(0))
    for coin, vertex in vertices.items():
        if vertex.label is not None and len(neighbours[coin]) == 1 and spiders[coin].colour == RED:
            ((far, _),) = neighbours[coin]
            if spiders.get(far) == plain and vertices[far].label is None:
                spiders[far] = spiders.pop(coin)
