"""Reads a PyZX graph with matrix M as the discard ZX diagram of rho -> M rho M*."""

from __future__ import annotations

from fractions import Fraction

from ...diagram.diagram import Diagram, Spider
from ...diagram.table import GREEN, GROUND, HADAMARD_BOX, NO_PARAMETER, X_SPIDER, Z_SPIDER, Calculus
from ...exact.errors import InputError
from ...exact.expr import brief, num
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
        if k in joined or vertex.label is None:
            number[k] = ports + len(nodes)
            nodes.append(_node(vertex))
        elif vertex.label.is_constant:
            scalar *= Field().evaluate(1 + vertex.label) ** 2
        else:
            factors.append(simplified(1 + vertex.label) ** 2)
    edges: list[tuple[int, int]] = []

    def attach(kind: str, *ends: int) -> None:
        edges.extend((end, ports + len(nodes)) for end in ends)
        nodes.append(Spider(kind, NO_PARAMETER))

    for u, v, hadamard in graph.edges:
        if hadamard:
            attach(HADAMARD_BOX, number[u], number[v])
        else:
            edges.append((number[u], number[v]))
    for k, vertex in enumerate(graph.spiders, ports):
        if vertex.ground:
            attach(GROUND, number[k])
    nodes += [Spider(Z_SPIDER, as_angle(phase)) for phase in graph.scalar.nodes]
    scalar *= graph.scalar.squared_modulus_without_nodes() / TWO ** map_excess(
        graph.inputs, graph.outputs, len(nodes), edges
    )
    scalars = factors if scalar.is_one else [to_expr(scalar), *factors]
    return Diagram.of(graph.inputs, graph.outputs, nodes, edges, scalars, Calculus.DISCARD)


def _node(vertex: Vertex) -> Spider:
    phase = vertex.phase if vertex.label is None else _PHASE_OF_LABEL.get(vertex.label)
    if phase is None:
        raise InputError(
            f"vertex {vertex.name}: the Z-box labelled {brief(vertex.label)} is out of range for a weight or a "
            "probability, or stands in a graph that needs discard ZX, which has no Z-box. Remove it, or the phases and "
            "Hadamard edges around it."
        )
    return Spider(Z_SPIDER if vertex.colour == GREEN else X_SPIDER, as_angle(phase))
