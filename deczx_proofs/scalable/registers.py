"""Spiders on registers of wires, and matrix arrows, as ordinary diagrams."""

from __future__ import annotations

from collections.abc import Sequence

from ..diagram.diagram import GREEN, RED, Diagram, Spider, require_within_limits
from ..diagram.generators import DEFAULT_PARAMETER
from ..exact.errors import InputError
from ..exact.expr import Operand, as_expr
from .binary import bit_matrix

PLAIN_GREEN, PLAIN_RED = (Spider(colour, DEFAULT_PARAMETER[colour]) for colour in (GREEN, RED))


def register_spider(colour: str, inputs: int, outputs: int, parameters: Sequence[Operand]) -> Diagram:
    """One spider for each parameter. Every leg is a register with a wire from each, and legs follow one another."""
    size = len(parameters)
    require_within_limits(max(inputs, outputs) * size, size)
    ports = (inputs + outputs) * size
    spiders = [Spider(colour, as_expr(parameter)) for parameter in parameters]
    return Diagram.of(inputs * size, outputs * size, spiders, [(port, ports + port % size) for port in range(ports)])


def arrow(rows: Sequence[Sequence[int]], columns: int | None = None) -> Diagram:
    """|x> to |Ax>: a green copies each input, and a red sums each output. `columns` is for a matrix with no row."""
    matrix = bit_matrix(rows)
    inputs, outputs = len(matrix[0]) if matrix else columns or 0, len(matrix)
    if columns not in (None, inputs):
        raise InputError(f"this matrix has {inputs} columns, not {columns}.")
    ports = inputs + outputs
    require_within_limits(max(inputs, outputs), ports, ports + sum(map(sum, matrix)))
    edges = [(port, ports + port) for port in range(ports)]
    edges += [(ports + j, ports + inputs + i) for i, row in enumerate(matrix) for j, bit in enumerate(row) if bit]
    return Diagram.of(inputs, outputs, [PLAIN_GREEN] * inputs + [PLAIN_RED] * outputs, edges)


def register_cup(size: int) -> Diagram:
    """Two registers as outputs, with wire i of the first joined to wire i of the second."""
    require_within_limits(2 * size)
    return Diagram.of(0, 2 * size, edges=[(wire, size + wire) for wire in range(size)])


def register_cap(size: int) -> Diagram:
    return transposed(register_cup(size))


def transposed(diagram: Diagram) -> Diagram:
    """The mirror image. With the normalised cup and cap, its matrix is 2^(outputs - inputs) times the transpose."""
    inputs, outputs, spiders, edges, scalars = diagram.wiring

    def mirrored(vertex: int) -> int:
        return vertex + outputs if vertex < inputs else vertex - inputs if vertex < inputs + outputs else vertex

    return Diagram.of(outputs, inputs, spiders, [(mirrored(u), mirrored(v)) for u, v in edges], scalars)


def as_state(diagram: Diagram) -> Diagram:
    """Map/state duality: the inputs are bent round by cups to be the first outputs. Each cup halves the entries."""
    inputs, outputs, spiders, edges, scalars = diagram.wiring
    return Diagram.of(0, inputs + outputs, spiders, edges, scalars)


def as_map(state: Diagram, inputs: int) -> Diagram:
    """The inverse of `as_state`: the first `inputs` outputs are bent back by caps."""
    if state.inputs or not 0 <= inputs <= state.outputs:
        raise InputError(
            f"to get {inputs} inputs, start from a state with at least as many outputs, "
            f"not from a diagram {state.inputs} -> {state.outputs}."
        )
    _, outputs, spiders, edges, scalars = state.wiring
    return Diagram.of(inputs, outputs - inputs, spiders, edges, scalars)
