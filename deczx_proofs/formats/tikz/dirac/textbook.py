"""Diagrams for what linear algebra does to matrices, and the normalisation that textbooks and PyZX give a graph."""

from __future__ import annotations

from fractions import Fraction

from ....diagram.diagram import Diagram, Wiring
from ....diagram.generators import scalar
from ....diagram.table import ANGLE, GENERATORS, H_BOX, NO_PARAMETER


def times_power_of_two(diagram: Diagram, exponent: int) -> Diagram:
    return diagram @ scalar(Fraction(2) ** exponent) if exponent else diagram


def as_in_textbooks(diagram: Diagram, doublings: int = 0) -> Diagram:
    """This discard ZX graph, scaled to the map of sqrt(2)^doublings times the matrix that a textbook gives it."""
    return times_power_of_two(diagram, doublings - excess(diagram))


def excess(diagram: Diagram) -> int:
    """The power of 2 by which the map of its graph exceeds that of the textbook's matrix."""
    inputs, outputs, nodes, edges, _ = diagram.wiring
    ports = inputs + outputs
    # Here a node has a factor 1/2, and an H-box one for each leg. An input, or an edge between nodes, has a factor 2.
    box_legs = sum(end >= ports and nodes[end - ports].colour == H_BOX for edge in edges for end in edge)
    halvings = box_legs + sum(node.colour != H_BOX for node in nodes)
    return inputs + sum((u >= ports) + (v >= ports) - 1 for u, v in edges) - halvings


def transposed(diagram: Diagram) -> Diagram:
    """The diagram of the transposed matrix. It is not the mere mirror image, since a cup and a cap differ in scale."""
    inputs, outputs = diagram.inputs, diagram.outputs
    turned = _renumbered(diagram.wiring, [*range(outputs, outputs + inputs), *range(outputs)])
    reading = diagram.quantum_reading and transposed(diagram.quantum_reading)
    return times_power_of_two(Diagram.of(outputs, inputs, *turned[2:], diagram.calculus, reading), inputs - outputs)


def reversed_wires(diagram: Diagram) -> Diagram:
    """With its inputs, and its outputs, in the opposite order."""
    inputs, outputs = diagram.inputs, diagram.outputs
    places = [*reversed(range(inputs)), *reversed(range(inputs, inputs + outputs))]
    return Diagram.of(*_renumbered(diagram.wiring, places), diagram.calculus)


def _renumbered(wiring: Wiring, places: list[int]) -> Wiring:
    new = dict(enumerate(places))
    return wiring._replace(edges=tuple((new.get(u, u), new.get(v, v)) for u, v in wiring.edges))


def conjugated(diagram: Diagram) -> Diagram:
    wiring = diagram.wiring
    nodes = [
        node._replace(parameter=-node.parameter)
        if GENERATORS[node.colour].takes == ANGLE and node.parameter != NO_PARAMETER
        else node
        for node in wiring.spiders
    ]
    reading = diagram.quantum_reading and conjugated(diagram.quantum_reading)
    return Diagram.of(*wiring._replace(spiders=tuple(nodes)), diagram.calculus, reading)
