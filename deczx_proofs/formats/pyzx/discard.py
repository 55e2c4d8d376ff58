"""Reads a PyZX graph with matrix M as the discard ZX diagram of rho -> M rho M*."""

from __future__ import annotations

from fractions import Fraction

from ...diagram.diagram import Diagram, Spider
from ...diagram.table import GREEN, GROUND, H_BOX, HADAMARD_BOX, NO_PARAMETER, X_SPIDER, Z_SPIDER, Calculus
from ...exact.expr import Expr, num
from ...exact.field import Field
from ...exact.number import ONE, TWO
from ...exact.spelling import to_expr
from .graph import PyzxGraph, Vertex
from .normalisation import map_excess
from .numbers import as_angle, simplified

_PHASE_OF_LABEL = {num(1): Fraction(0), num(-1): Fraction(1)}


def as_discard(graph: PyzxGraph) -> Diagram:
    ports = graph.inputs + graph.outputs
    joined = {end for edge in graph.edges for end in edge[:2]}
    number = dict(enumerate(range(ports)))
    nodes: list[Spider] = []
    scalar, factors = ONE, []
    for k, vertex in enumerate(graph.spiders, ports):
        if k in joined or vertex.label is None or vertex.colour == H_BOX:
            number[k] = ports + len(nodes)
            nodes.append(_node(vertex))
        elif vertex.label.is_constant:
            scalar *= Field().evaluate(1 + vertex.label) ** 2
        else:
            factors.append(simplified(1 + vertex.label) ** 2)
    edges: list[tuple[int, int]] = []

    def attach(kind: str, *ends: int, parameter: Expr = NO_PARAMETER) -> None:
        edges.extend((end, ports + len(nodes)) for end in ends)
        nodes.append(Spider(kind, parameter))

    for u, v, hadamard in graph.edges:
        if hadamard:
            attach(HADAMARD_BOX, number[u], number[v])
        else:
            edges.append((number[u], number[v]))
    for k, vertex in enumerate(graph.spiders, ports):
        if vertex.ground:
            attach(GROUND, number[k])
        # A Z-box is a Z spider that takes its label from an H-box with one leg.
        if k in joined and vertex.colour == GREEN and vertex.label is not None and vertex.label not in _PHASE_OF_LABEL:
            attach(H_BOX, number[k], parameter=vertex.label)
    nodes += [Spider(Z_SPIDER, as_angle(phase)) for phase in graph.scalar.nodes]
    scalar *= graph.scalar.squared_modulus_without_nodes() / TWO ** map_excess(
        graph.inputs, graph.outputs, [node.colour for node in nodes], edges
    )
    scalars = factors if scalar.is_one else [to_expr(scalar), *factors]
    return Diagram.of(graph.inputs, graph.outputs, nodes, edges, scalars, Calculus.DISCARD)


def _node(vertex: Vertex) -> Spider:
    if vertex.colour == H_BOX and vertex.label is not None:
        return Spider(H_BOX, vertex.label)
    phase = vertex.phase if vertex.label is None else _PHASE_OF_LABEL.get(vertex.label, Fraction(0))
    return Spider(Z_SPIDER if vertex.colour == GREEN else X_SPIDER, as_angle(phase))
